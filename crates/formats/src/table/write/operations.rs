//! The table with a row per operation.

use std::collections::HashMap;

use model::{Feature, Job, MachineId, Operation, Weight};

use super::sheet::{NoteColumns, Sheet, Spelling, Value, blank, number, plain, text};
use crate::{
    ReadError,
    table::{
        cells::Table,
        heading::{JOB_NOTE, STEP_NOTE},
    },
};

/// What an operation's row says beyond its machine and times, in every export.
pub(super) struct Details<'a> {
    spelling: &'a Spelling<'a>,
    job_notes: NoteColumns<'a>,
    step_notes: NoteColumns<'a>,
    /// Each heading, and whether any operation has a value for it.
    pub headings: Vec<(String, bool)>,
}

impl<'a> Details<'a> {
    pub fn new(spelling: &'a Spelling<'a>) -> Self {
        let jobs = &spelling.instance.shop().jobs;
        let operations = || jobs.iter().flat_map(|job| &job.operations);
        let job_notes = NoteColumns::new(jobs.iter().map(|job| &job.meta));
        let step_notes = NoteColumns::new(operations().map(|operation| &operation.meta));
        let mut headings = vec![
            (
                "Description".into(),
                operations().any(|operation| operation.name.is_some()),
            ),
            (
                spelling.length_heading("Wait"),
                operations().any(|operation| operation.wait != 0),
            ),
            (
                spelling.moment_heading("Release"),
                jobs.iter().any(|job| job.release != 0),
            ),
            (
                spelling.moment_heading("Due"),
                jobs.iter().any(|job| job.due.is_some()),
            ),
            (
                "Weight".into(),
                jobs.iter().any(|job| job.weight != Weight::ONE),
            ),
            ("Family".into(), jobs.iter().any(|job| job.family.is_some())),
        ];
        headings.extend(
            job_notes
                .headings(JOB_NOTE)
                .chain(step_notes.headings(STEP_NOTE))
                .map(|heading| (heading, true)),
        );
        Self {
            spelling,
            job_notes,
            step_notes,
            headings,
        }
    }

    pub fn values(&self, job: &Job, operation: &Operation) -> Vec<Value> {
        let spelling = self.spelling;
        let fixed = [
            operation.name.as_deref().map_or_else(blank, text),
            spelling.optional_length(operation.wait),
            if job.release == 0 {
                blank()
            } else {
                spelling.moment(job.release)
            },
            job.due.map_or_else(blank, |due| spelling.deadline(due)),
            number(job.weight.text()),
            spelling.family(job.family.as_deref()),
        ];
        fixed
            .into_iter()
            .chain(self.job_notes.values(&job.meta))
            .chain(self.step_notes.values(&operation.meta))
            .collect()
    }
}

/// With `names_groups`, a step that may use any machine of a group names the group.
pub(super) fn table(spelling: &Spelling, names_groups: bool) -> Result<Table, ReadError> {
    let instance = spelling.instance;
    let mut groups: HashMap<&str, Vec<MachineId>> = HashMap::new();
    for id in instance.machine_ids().filter(|_| names_groups) {
        if let Some(group) = instance
            .machine(id)
            .group
            .as_deref()
            .filter(|group| !spelling.is_machine_name(group))
        {
            groups.entry(group).or_default().push(id);
        }
    }
    let details = Details::new(spelling);
    let has_pins = instance.features().contains(&Feature::Pins);
    let mut sheet = Sheet::new("Operations");
    let first = [
        "Job".into(),
        "Step".into(),
        "Machine".into(),
        spelling.length_heading("Duration"),
    ]
    .map(|heading| (heading, true));
    let last = [
        "Pinned machine".into(),
        spelling.moment_heading("Pinned start"),
    ]
    .map(|heading| (heading, has_pins));
    sheet.header(
        first
            .into_iter()
            .chain(details.headings.iter().cloned())
            .chain(last),
    )?;
    for (job, name) in instance.shop().jobs.iter().zip(&spelling.jobs) {
        for (operation, step) in job.operations.iter().zip(1..) {
            let options = &operation.options;
            let machines = || options.iter().map(|choice| choice.machine);
            let joined = |values: Vec<Value>| {
                plain(
                    values
                        .into_iter()
                        .map(|value| value.0)
                        .collect::<Vec<_>>()
                        .join(" | "),
                )
            };
            let are_alike = options
                .iter()
                .all(|choice| choice.duration == options[0].duration);
            let is_whole = |group: &&str| {
                are_alike
                    && options.len() > 1
                    && groups
                        .get(group)
                        .is_some_and(|members| members.iter().copied().eq(machines()))
            };
            let machine = match instance
                .machine(options[0].machine)
                .group
                .as_deref()
                .filter(is_whole)
            {
                Some(group) => spelling.group(Some(group)),
                None => joined(
                    machines()
                        .map(|id| spelling.machines[id.index()].clone())
                        .collect(),
                ),
            };
            let duration = if are_alike {
                spelling.length(options[0].duration)
            } else {
                joined(
                    options
                        .iter()
                        .map(|choice| plain(unmistakable(spelling.length(choice.duration).0)))
                        .collect(),
                )
            };
            let pin = operation.pin.map_or([blank(), blank()], |pin| {
                [
                    spelling.machines[pin.machine.index()].clone(),
                    spelling.moment(pin.start),
                ]
            });
            sheet.row(
                [name.clone(), number(step), machine, duration]
                    .into_iter()
                    .chain(details.values(job, operation))
                    .chain(pin),
            )?;
        }
    }
    Ok(sheet.finish())
}

/// In a cell of text, `1.125` could be taken for a number above a thousand.
fn unmistakable(number: String) -> String {
    let has_three_decimals = number
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals {
        number + "0"
    } else {
        number
    }
}
