//! Saves the open work on every change, brings it back, and lists the saved plans.

mod list;
mod opening;
mod saving;
mod store;
mod work;

use leptos::prelude::*;
pub(crate) use list::{Plans, PlansButton};

use self::work::Work;
use crate::{share::Links, workspace::Workspace};

/// Copy, like the workspace.
#[derive(Clone, Copy)]
pub(crate) struct Saved {
    workspace: Workspace,
    links: Links,
    /// What this tab has had open lately, the open work last.
    works: StoredValue<Vec<Work>>,
    /// The next work to open is someone else's, and is saved only once it is changed.
    visiting: StoredValue<bool>,
    writing: StoredValue<bool>,
    /// Why the last attempt to save failed.
    trouble: RwSignal<Option<&'static str>>,
    /// Goes up whenever the store has changed.
    changes: RwSignal<u32>,
}

impl Saved {
    pub(crate) fn start(workspace: Workspace, links: Links) -> Self {
        let saved = Self {
            workspace,
            links,
            works: StoredValue::default(),
            visiting: StoredValue::default(),
            writing: StoredValue::default(),
            trouble: RwSignal::default(),
            changes: RwSignal::default(),
        };
        provide_context(saved);
        Effect::new(move || saved.notice_changes());
        saved
    }

    /// Call it before opening a link or the first example.
    pub(crate) fn visit(self) {
        self.visiting.set_value(true);
    }
}
