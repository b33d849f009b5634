//! A table with a row per job, and its steps across: `Machine 1`, `Time 1`, `Machine 2`, `Time 2`.

use super::{
    Role,
    draft::{Draft, Field, Record, is_placeholder},
    findings::{Findings, quoted},
    heading::Column,
    layout::Layout,
    names::Name,
    rows::{is_footer, is_total, report_skipped},
};

/// The machine and duration columns of each step, taken out of the layout; `None` if there are not
/// several such pairs.
pub(super) fn take_pairs(layout: &mut Layout) -> Option<Vec<[Column; 2]>> {
    let of = |role| {
        let mut columns: Vec<_> = layout
            .columns
            .iter()
            .filter(|column| column.role == role)
            .cloned()
            .collect();
        columns.sort_by_key(|column| column.number);
        columns
    };
    let (machines, times) = (of(Role::Machine), of(Role::Duration));
    let alike = |columns: &[Column]| columns.iter().all(|column| column.rank == columns[0].rank);
    // With a step on each row, several machines are more likely to be alternatives.
    if machines.len() < 2
        || machines.len() != times.len()
        || !alike(&machines)
        || !alike(&times)
        || layout.has(Role::Step)
        || layout.has(Role::Setup)
        || layout.has(Role::Run)
    {
        return None;
    }
    let pairs: Vec<[Column; 2]> = machines.into_iter().zip(times).map(Into::into).collect();
    let same_heading =
        |pair: &[Column; 2]| pair[0].number.is_some() || pair[0].heading == pairs[0][0].heading;
    if !pairs
        .iter()
        .all(|pair| pair[0].number == pair[1].number && same_heading(pair))
    {
        return None;
    }
    for column in pairs.iter().flatten() {
        // Used, and so not to be listed as ignored; but nothing that describes the job.
        layout.columns[column.index].role = Role::Alternative;
    }
    Some(pairs)
}

pub(super) fn draft<'a>(
    layout: &'a Layout<'a>,
    pairs: &'a [[Column; 2]],
    findings: &mut Findings,
) -> Draft<'a> {
    let mut draft = Draft {
        numbers_machines: true,
        ..Draft::default()
    };
    let mut skipped = Vec::new();
    for &row in &layout.body {
        let record = layout.record(row);
        let fields = pairs.iter().map(|pair| {
            pair.each_ref()
                .map(|column| Field::new(row.cell(column.index), column))
        });
        let is_empty = |field: &Field| field.cell.is_blank() || is_placeholder(field.cell.text);
        let steps: Vec<_> = fields.filter(|pair| !pair.iter().all(is_empty)).collect();
        let has_machines = steps.iter().any(|pair| !is_empty(&pair[0]));
        if steps.is_empty()
            || is_total(row.first().text)
            || (!has_machines && is_footer(row.first()))
        {
            skipped.push(row);
            continue;
        }
        let unnamed = format!("J{}", draft.jobs.len() + 1);
        let name = Name::read(
            record
                .get(Role::Job)
                .map_or(&unnamed, |field| field.cell.text),
        );
        let index = draft.add(&name);
        let job = &mut draft.jobs[index];
        if !job.steps.is_empty() {
            findings.fault(
                record.near(Role::Job),
                format!("Job {} has a second row.", quoted(&name.text)),
                "Give each job one row and its own name.",
            );
        }
        job.steps
            .extend(steps.into_iter().map(|pair| Record::Pair(pair.into())));
        job.details.push(record);
    }
    report_skipped(skipped, findings);
    draft
}
