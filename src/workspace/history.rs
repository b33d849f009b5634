//! The whole state as a value, and undo and redo, which are made of such values.

use std::sync::Arc;

use bridge::Source;
use formats::ReadOptions;
use leptos::prelude::*;
use model::{Document, Instance, Plan, Run, Violation};
use search::Settings;

use super::{Origin, Progress, Understood, View, Workspace};

const MOST_STEPS: usize = 100;
/// Over all steps, so that a huge shop cannot fill the memory.
const MOST_OPERATIONS: usize = 1_000_000;

/// Cheap to take and to clone.
#[derive(Clone)]
pub(crate) struct Snapshot {
    pub(crate) instance: Option<Instance>,
    /// Without one, the shop gets a dispatching rule's.
    pub(crate) plan: Option<Plan>,
    pub(crate) run: Option<Run>,
    pub(crate) provisional: bool,
    pub(crate) origin: Origin,
    /// Without one, it is written from the instance.
    pub(crate) text: Option<Arc<str>>,
    /// The text has not become the instance, perhaps for a mistake in it, and is read again.
    pub(crate) unread: bool,
    pub(crate) options: ReadOptions,
    pub(crate) understood: Option<Understood>,
    pub(crate) settings: Settings,
    pub(crate) view: View,
    pub(crate) view_state: Vec<(String, String)>,
}

impl Snapshot {
    /// A schedule that fails the checker is left out, with a notice that says why.
    pub(crate) fn of(document: Document, origin: Origin) -> Self {
        let mut understood = Understood::of(&document.instance);
        let plan = checked_plan(&document, &mut understood.notices);
        let objective = document.objective();
        Self {
            settings: Settings {
                objective: (objective != document.instance.default_objective())
                    .then_some(objective),
                ..Settings::default()
            },
            run: document.run.filter(|_| plan.is_some()),
            instance: Some(document.instance),
            plan,
            understood: Some(understood),
            ..Self::blank(origin)
        }
    }

    pub(crate) fn blank(origin: Origin) -> Self {
        Self {
            instance: None,
            plan: None,
            run: None,
            provisional: false,
            origin,
            text: None,
            unread: false,
            options: ReadOptions::default(),
            understood: None,
            settings: Settings::default(),
            view: View::Chart,
            view_state: Vec::new(),
        }
    }
}

pub(super) fn checked_plan(document: &Document, notices: &mut Vec<String>) -> Option<Plan> {
    let refuse = |violations: Vec<Violation>| {
        let count = formats::counted(violations.len(), "violation");
        notices.push(format!(
            "The schedule that came with this shop has {count}, so a new one is shown."
        ));
        notices.extend(
            violations
                .into_iter()
                .take(20)
                .map(|violation| violation.message),
        );
    };
    document.plan()?.map_err(refuse).ok()
}

#[derive(Default)]
pub(super) struct History {
    past: Vec<Step>,
    future: Vec<Step>,
    /// The last step was typing, which further typing joins.
    typing: bool,
}

impl Workspace {
    /// Tracks all that it reads, so an effect that calls it runs on every change worth saving.
    pub(crate) fn snapshot(self) -> Snapshot {
        let is_text = self.source.with(|source| matches!(source, Source::Text(_)));
        let text = self.text.get();
        let unread = is_text && (self.reading.get() || self.read_error.with(Option::is_some));
        Snapshot {
            instance: self.instance.get(),
            plan: self.plan.get(),
            run: self.run.get(),
            provisional: self.provisional.get(),
            origin: self.origin.get(),
            // It is empty while it is being written from the instance.
            unread: unread && !text.is_empty(),
            text: (!text.is_empty()).then_some(text),
            options: self.options.get(),
            understood: Some(self.understood.get()),
            settings: self.settings.get(),
            view: self.view.get(),
            view_state: self.view_state.get(),
        }
    }

    /// Opens `snapshot` as other work, with its settings and view. It can be undone.
    pub(crate) fn restore(self, snapshot: Snapshot) {
        self.remember();
        self.settings.set(snapshot.settings.clone());
        self.view.set(snapshot.view);
        self.view_state.set(snapshot.view_state.clone());
        self.begin_work(snapshot.origin);
        self.put_back(snapshot);
    }

    /// Opens `document` as other work, keeping the view and the solver's settings.
    pub(crate) fn open_document(self, document: Document, origin: Origin) {
        let mut snapshot = Snapshot::of(document, origin);
        snapshot.settings = Settings {
            objective: snapshot.settings.objective,
            target: None,
            ..self.settings.get_untracked()
        };
        snapshot.view = self.view.get_untracked();
        self.restore(snapshot);
    }

    pub(crate) fn can_undo(self) -> bool {
        self.history.with(|history| !history.past.is_empty())
    }

    pub(crate) fn can_redo(self) -> bool {
        self.history.with(|history| !history.future.is_empty())
    }

    pub(crate) fn undo(self) {
        self.travel(|history| (&mut history.past, &mut history.future));
    }

    pub(crate) fn redo(self) {
        self.travel(|history| (&mut history.future, &mut history.past));
    }

    /// Makes the present state a step to which undo returns.
    pub(super) fn remember(self) {
        let present = self.step();
        let blank = present.0.instance.is_none() && present.0.text.is_none();
        self.history.update(
            |History {
                 past,
                 future,
                 typing,
             }| {
                past.extend((!blank).then_some(present));
                let size = |step: &Step| step.0.instance.as_ref().map_or(0, Instance::op_count);
                while past.len() > MOST_STEPS
                    || (past.len() > 2 && past.iter().map(size).sum::<usize>() > MOST_OPERATIONS)
                {
                    past.remove(0);
                }
                future.clear();
                *typing = false;
            },
        );
    }

    pub(super) fn remember_typing(self) {
        if !self.history.with_untracked(|history| history.typing) {
            self.remember();
            self.history.update(|history| history.typing = true);
        }
    }

    fn step(self) -> Step {
        untrack(|| (self.snapshot(), self.opened.get()))
    }

    fn travel(self, stacks: fn(&mut History) -> (&mut Vec<Step>, &mut Vec<Step>)) {
        let present = self.step();
        let present_work = present.1;
        let step = self.history.try_update(|history| {
            history.typing = false;
            let (from, to) = stacks(history);
            from.pop().inspect(|_| to.push(present))
        });
        let Some((snapshot, work)) = step.flatten() else {
            return;
        };
        if work != present_work {
            self.begin_work(snapshot.origin);
            // The other steps of that work are still edits of it.
            let renamed = self.opened.get_untracked();
            self.history.update(|History { past, future, .. }| {
                let steps = past.iter_mut().chain(future).filter(|step| step.1 == work);
                steps.for_each(|step| step.1 = renamed);
            });
        }
        self.put_back(snapshot);
    }

    fn put_back(self, snapshot: Snapshot) {
        let revision = self.invalidate();
        let Snapshot {
            instance,
            plan,
            text,
            ..
        } = snapshot;
        let understood = snapshot
            .understood
            .or_else(|| instance.as_ref().map(Understood::of));
        self.understood.set(understood.unwrap_or_default());
        self.progress.set(Progress::default());
        self.show(instance, plan, snapshot.run, snapshot.provisional);
        self.adopt_text(text.clone().unwrap_or_default());
        self.options.set(snapshot.options);
        if snapshot.unread {
            self.reread();
        } else {
            self.complete(revision, text.is_none());
        }
    }
}

/// With the value that `opened` had.
type Step = (Snapshot, u32);
