//! Links: making them, showing them as text or as a QR code, and opening them.

pub(crate) mod address;
mod bar;
mod embed;
mod making;
mod opening;
mod qr_code;

pub(crate) use bar::{Bar, CopyButton, ShareBar, ShareButton};
use formats::link::Excerpt;
use leptos::prelude::*;
pub(crate) use making::{floor_link, plan_link, view_pairs};
use model::Plan;
pub(crate) use opening::apply_pairs;
pub(crate) use qr_code::QrCode;

use crate::workspace::Workspace;

#[derive(Clone, Copy)]
pub(crate) struct Links {
    /// One machine's operations, while a floor link is open. The workspace holds no shop for it.
    pub(crate) excerpt: RwSignal<Option<Excerpt>>,
    /// When the shown plan was made, in Unix seconds; unknown for one that came in a file.
    pub(crate) made_at: RwSignal<Option<i64>>,
    /// The plan that `made_at` speaks of.
    dated: StoredValue<Option<Plan>>,
    sharing: RwSignal<bool>,
}

pub(crate) fn use_links() -> Links {
    expect_context()
}

impl Links {
    pub(crate) fn start(workspace: Workspace) -> Self {
        let links = Self {
            excerpt: RwSignal::default(),
            made_at: RwSignal::default(),
            dated: StoredValue::default(),
            sharing: RwSignal::default(),
        };
        provide_context(links);
        Effect::new(move |earlier_work: Option<u32>| {
            let (work, plan) = (workspace.opened.get(), workspace.plan.get());
            let came_with_it = earlier_work != Some(work) && !workspace.provisional.get_untracked();
            if links.dated.with_value(|dated| *dated != plan) {
                let now = (js_sys::Date::now() / 1000.0) as i64;
                links.date(plan, (!came_with_it).then_some(now));
            }
            work
        });
        links
    }

    pub(crate) fn date(self, plan: Option<Plan>, made_at: Option<i64>) {
        self.dated.set_value(plan);
        self.made_at.set(made_at);
    }
}
