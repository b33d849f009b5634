//! Changes that come from forms and the chart, which the text then follows.

use std::sync::Arc;

use bridge::{Source, files};
use formats::{ReadOptions, counted};
use leptos::{prelude::*, task::spawn_local};
use model::{Document, Flaw, Instance, Objective, Plan, Run, Shop};

use super::{Progress, Status, Understood, Workspace};

impl Understood {
    pub(super) fn of(instance: &Instance) -> Self {
        let counts = [
            counted(instance.job_count(), "job"),
            counted(instance.machine_count(), "machine"),
            counted(instance.op_count(), "operation"),
        ];
        Self {
            summary: counts.join(", "),
            ..Self::default()
        }
    }
}

impl Workspace {
    /// Replaces the shop by an edited one. The plan stays if it still passes the checker.
    pub(crate) fn edit(self, shop: Shop) -> Result<(), Vec<Flaw>> {
        let instance = Instance::new(shop)?;
        let (plan, run) = self.surviving_plan(&instance).unzip();
        self.apply_edit(instance, plan, run.flatten());
        Ok(())
    }

    /// Shows `plan`, whose instance may differ from the open one.
    pub(crate) fn set_plan(self, plan: Plan, run: Option<Run>) {
        self.apply_edit(plan.instance().clone(), Some(plan), run);
    }

    pub(crate) fn objective_for(self, instance: &Instance) -> Objective {
        let chosen = self.settings.with_untracked(|settings| settings.objective);
        chosen.unwrap_or_else(|| instance.default_objective())
    }

    /// The shown plan as one of `instance`, if it is feasible there and worth keeping.
    pub(super) fn surviving_plan(self, instance: &Instance) -> Option<(Plan, Option<Run>)> {
        let old = self
            .plan
            .get_untracked()
            .filter(|_| !self.provisional.get_untracked())?;
        let run = self.run.get_untracked();
        if old.instance() == instance {
            return Some((old, run));
        }
        let objective = self.objective_for(instance);
        // Bounds and proofs were about the old shop, but work that has begun still has.
        let run = Run {
            now: run.and_then(|run| run.now),
            objective: Some(objective),
            ..Run::default()
        };
        let by_name = Document {
            instance: instance.clone(),
            schedule: Some(old.entries()),
            run: Some(run.clone()),
        };
        let after_renaming = || {
            let same_size = old.instance().op_count() == instance.op_count();
            same_size.then(|| Plan::new(instance, old.schedule().clone(), objective).ok())?
        };
        let plan = by_name.plan()?.ok().or_else(after_renaming)?;
        Some((plan, run.now.is_some().then_some(run)))
    }

    fn apply_edit(self, instance: Instance, plan: Option<Plan>, run: Option<Run>) {
        self.remember();
        let changed = self
            .instance
            .with_untracked(|open| open.as_ref() != Some(&instance));
        let rewrite = changed
            || untrack(|| self.snapshot()).unread
            || self.text.with_untracked(|text| text.is_empty());
        let revision = self.invalidate();
        if rewrite {
            self.understood.set(Understood::of(&instance));
            self.options.set(ReadOptions::default());
            self.adopt_text("".into());
        }
        self.progress.set(Progress::default());
        self.show(Some(instance), plan, run, false);
        self.complete(revision, rewrite);
    }

    /// Takes a text that needs no reading.
    pub(super) fn adopt_text(self, text: Arc<str>) {
        self.source.set(Source::Text(text.clone()));
        self.text.set(text);
        self.read_error.set(None);
        self.arriving.set_value(None);
    }

    /// Has a worker supply a first plan if there is none, and the text if it is wanted.
    pub(super) fn complete(self, revision: u32, write_text: bool) {
        let Some(instance) = self.instance.get_untracked() else {
            return;
        };
        let needs_plan = self.plan.with_untracked(Option::is_none);
        spawn_local(async move {
            if needs_plan {
                let objective = self.objective_for(&instance);
                let schedule = files::first_schedule(instance.clone(), objective).await;
                if self.is_current(revision) && self.plan.with_untracked(Option::is_none) {
                    match schedule {
                        Ok(schedule) => {
                            self.plan
                                .set(Plan::new(&instance, schedule, objective).ok());
                            self.provisional.set(true);
                        }
                        Err(reason) => self.status.set(Status::Error(reason)),
                    }
                }
            }
            if write_text {
                match files::write_text(instance).await {
                    _ if !self.is_current(revision) => {}
                    Ok(text) => self.adopt_text(text.into()),
                    Err(reason) => self.warn(reason),
                }
            }
        });
    }
}
