//! A piece of work that this tab has had open, and how it stands to its record in the store.

use std::sync::Arc;

use formats::counted;
use model::{Document, Plan};

use super::store::{self, Content, Stored, Summary};
use crate::{share::view_pairs, workspace::Snapshot};

pub(super) const UNTITLED: &str = "Untitled shop";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Change {
    None,
    /// Only the view or the settings, which are never worth a copy.
    Looks,
    Content,
}

#[derive(Clone)]
pub(super) struct Work {
    /// Stays the same for as long as this work is open.
    pub(super) number: u32,
    /// `None` while it is only being visited.
    pub(super) id: Option<String>,
    pub(super) revision: f64,
    pub(super) snapshot: Snapshot,
    pub(super) made_at: Option<i64>,
    pub(super) unsaved: Change,
    /// The JSON document of the snapshot, if it has been written.
    pub(super) json: Option<Arc<str>>,
    /// An unchanged example or library instance, whose record the next work may take.
    pub(super) disposable: bool,
}

/// The plan that every shop gets at once is not work, and is made again.
fn own_plan(snapshot: &Snapshot) -> Option<&Plan> {
    snapshot.plan.as_ref().filter(|_| !snapshot.provisional)
}

pub(super) fn same_document(a: &Snapshot, b: &Snapshot) -> bool {
    a.instance == b.instance && own_plan(a) == own_plan(b) && a.run == b.run
}

/// A text that is still being written from the instance differs from none.
pub(super) fn same_content(a: &Snapshot, b: &Snapshot) -> bool {
    let texts = a.text.as_ref().zip(b.text.as_ref());
    same_document(a, b) && texts.is_none_or(|(a, b)| a == b)
}

impl Work {
    pub(super) fn new(number: u32, snapshot: Snapshot, made_at: Option<i64>) -> Self {
        Self {
            number,
            id: None,
            revision: 0.0,
            snapshot,
            made_at,
            unsaved: Change::None,
            json: None,
            disposable: false,
        }
    }

    pub(super) fn update(&mut self, snapshot: Snapshot, made_at: Option<i64>) -> Change {
        if !same_document(&self.snapshot, &snapshot) {
            self.json = None;
        }
        let change = if !same_content(&self.snapshot, &snapshot) {
            self.id.get_or_insert_with(store::new_id);
            self.disposable = false;
            Change::Content
        } else if self.id.is_some() {
            Change::Looks
        } else {
            Change::None
        };
        (self.snapshot, self.made_at) = (snapshot, made_at);
        self.unsaved = self.unsaved.max(change);
        change
    }

    pub(super) fn document(&self) -> Option<Document> {
        match own_plan(&self.snapshot) {
            Some(plan) => Some(Document::solved(plan, self.snapshot.run.clone())),
            None => self.snapshot.instance.clone().map(Document::unsolved),
        }
    }

    pub(super) fn stored(&self) -> Stored {
        let snapshot = &self.snapshot;
        let name = snapshot
            .instance
            .as_ref()
            .and_then(|it| it.shop().name.clone());
        Stored {
            summary: Summary {
                id: self.id.clone().unwrap_or_default(),
                revision: self.revision,
                title: name.unwrap_or_else(|| UNTITLED.into()),
                detail: detail(snapshot),
                saved_at: 0.0,
            },
            content: Content {
                version: store::VERSION,
                document: self.json.clone(),
                text: snapshot.text.clone(),
                unread: snapshot.unread,
                format: snapshot.options.format.map(|format| format.name().into()),
                index: snapshot.options.index.map(|index| index as u32),
                made_at: self.made_at.map(|seconds| seconds as f64),
                settings: snapshot.settings.to_pairs(),
                view: view_pairs(snapshot.view, &snapshot.view_state),
            },
        }
    }
}

fn detail(snapshot: &Snapshot) -> String {
    let Some(instance) = &snapshot.instance else {
        return "Text that has not been read yet".into();
    };
    let result = own_plan(snapshot).map_or("not solved".into(), |plan| {
        format!("makespan {}", instance.scale().label(plan.makespan()))
    });
    let jobs = counted(instance.job_count(), "job");
    let machines = counted(instance.machine_count(), "machine");
    format!("{jobs}, {machines}, {result}")
}
