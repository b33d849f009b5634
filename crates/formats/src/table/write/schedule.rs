//! A schedule as one table, and as a work list for each machine.

use model::{MachineId, OpId, Plan};

use super::{
    operations::Details,
    sheet::{Sheet, Spelling, Value, blank, number, plain},
};
use crate::{ReadError, table::cells::Table};

/// What both tables say about an operation, after its job, machine, start and end.
struct Figures<'a> {
    plan: &'a Plan,
    spelling: &'a Spelling<'a>,
    details: Details<'a>,
    headings: Vec<(String, bool)>,
}

impl<'a> Figures<'a> {
    fn new(plan: &'a Plan, spelling: &'a Spelling<'a>) -> Self {
        let instance = plan.instance();
        let details = Details::new(spelling);
        let mut headings = vec![(spelling.length_heading("Duration"), true)];
        headings.extend(details.headings.iter().cloned());
        headings.extend([
            (
                spelling.length_heading("Changeover before"),
                instance
                    .machine_ids()
                    .any(|id| instance.has_changeovers(id)),
            ),
            (
                spelling.length_heading("Job late by"),
                instance.shop().jobs.iter().any(|job| job.due.is_some()),
            ),
            (spelling.length_heading("Slack"), true),
            ("Critical".into(), true),
        ]);
        Self {
            plan,
            spelling,
            details,
            headings,
        }
    }

    fn header(
        &self,
        first: impl IntoIterator<Item = String>,
    ) -> impl Iterator<Item = (String, bool)> {
        first
            .into_iter()
            .map(|heading| (heading, true))
            .chain(self.headings.clone())
    }

    fn values(&self, op: OpId) -> impl Iterator<Item = Value> {
        let Self { plan, spelling, .. } = *self;
        let (instance, job) = (plan.instance(), plan.instance().job_of(op));
        let duration = instance
            .op(op)
            .duration_on(plan.slot(op).machine)
            .unwrap_or(0);
        let results = [
            spelling.optional_length(plan.changeover_before(op)),
            spelling.optional_length(plan.lateness(job).unwrap_or(0).max(0)),
            spelling.length(plan.slack(op)),
            if plan.is_critical(op) {
                plain("yes")
            } else {
                blank()
            },
        ];
        [spelling.length(duration)]
            .into_iter()
            .chain(self.details.values(instance.job(job), instance.op(op)))
            .chain(results)
    }

    fn job_and_step(&self, op: OpId) -> [Value; 2] {
        let instance = self.plan.instance();
        [
            self.spelling.jobs[instance.job_of(op).index()].clone(),
            number(instance.step_of(op)),
        ]
    }

    fn span_headings(&self) -> [String; 2] {
        ["Start", "End"].map(|name| self.spelling.moment_heading(name))
    }

    fn span(&self, op: OpId) -> [Value; 2] {
        let slot = self.plan.slot(op);
        [
            self.spelling.moment(slot.start),
            self.spelling.end(slot.end),
        ]
    }
}

pub(super) fn table(plan: &Plan, spelling: &Spelling) -> Result<Table, ReadError> {
    let figures = Figures::new(plan, spelling);
    let mut sheet = Sheet::new("Schedule");
    sheet.header(
        figures.header(
            ["Job", "Step", "Machine"]
                .map(String::from)
                .into_iter()
                .chain(figures.span_headings()),
        ),
    )?;
    for op in plan.instance().op_ids() {
        let machine = spelling.machines[plan.slot(op).machine.index()].clone();
        sheet.row(
            figures
                .job_and_step(op)
                .into_iter()
                .chain([machine])
                .chain(figures.span(op))
                .chain(figures.values(op)),
        )?;
    }
    Ok(sheet.finish())
}

/// Each has its machine's full name above the header, because a sheet's name is short.
pub(super) fn work_lists(
    plan: &Plan,
    spelling: &Spelling,
    sheets: Vec<(MachineId, String)>,
) -> Result<Vec<Table>, ReadError> {
    let figures = Figures::new(plan, spelling);
    let list = |(machine, name): (MachineId, String)| {
        let mut sheet = Sheet::new(&name);
        sheet.row([spelling.machines[machine.index()].clone()])?;
        sheet.header(
            figures.header(
                figures
                    .span_headings()
                    .into_iter()
                    .chain(["Job", "Step"].map(String::from)),
            ),
        )?;
        for &op in plan.order(machine) {
            sheet.row(
                figures
                    .span(op)
                    .into_iter()
                    .chain(figures.job_and_step(op))
                    .chain(figures.values(op)),
            )?;
        }
        Ok(sheet.finish())
    };
    sheets.into_iter().map(list).collect()
}
