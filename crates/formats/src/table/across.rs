//! A table with a row per job, and its steps across: in columns such as `Machine 1`, `Time 1`,
//! `Machine 2`, `Time 2`, or listed in two cells.

use super::{
    Role,
    cells::Row,
    draft::{Draft, Field, Record, is_placeholder},
    findings::{Findings, quoted},
    heading::Column,
    layout::Layout,
    listed::Lists,
    names::Name,
    rows::{is_footer, is_total, report_skipped},
};

/// Where a row has its steps.
pub(super) enum Across {
    Pairs(Vec<[Column; 2]>),
    Lists(Box<Lists>),
}

impl Across {
    /// Takes the steps' columns out of the layout; `None` if a row holds no whole job.
    pub fn take(layout: &mut Layout) -> Option<Self> {
        let across = pairs(layout)
            .map(Self::Pairs)
            .or_else(|| Some(Self::Lists(Lists::find(layout)?.into())))?;
        let columns = match &across {
            Self::Pairs(pairs) => pairs.as_flattened(),
            Self::Lists(lists) => &lists.columns,
        };
        for column in columns {
            // Used, and so not to be listed as ignored; but nothing that describes the job.
            layout.columns[column.index].role = Role::Alternative;
        }
        Some(across)
    }

    /// Each step's machine and duration, empty ones included.
    fn fields<'a>(&'a self, row: Row<'a>, findings: &mut Findings) -> Vec<[Field<'a>; 2]> {
        let field = |column: &'a Column| Field::new(row.cell(column.index), column);
        match self {
            Self::Pairs(pairs) => pairs
                .iter()
                .map(|pair| pair.each_ref().map(field))
                .collect(),
            Self::Lists(lists) => lists.split(lists.columns.each_ref().map(field), findings),
        }
    }
}

/// The machine and duration columns of each step, if there are several such pairs.
fn pairs(layout: &Layout) -> Option<Vec<[Column; 2]>> {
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
    let matches = |pair: &[Column; 2]| pair[0].number == pair[1].number && same_heading(pair);
    pairs.iter().all(matches).then_some(pairs)
}

pub(super) fn draft<'a>(
    layout: &'a Layout<'a>,
    across: &'a Across,
    findings: &mut Findings,
) -> Draft<'a> {
    let mut draft = Draft {
        numbers_machines: true,
        ..Draft::default()
    };
    if let Across::Lists(lists) = across {
        let [routes, times] = lists.columns.each_ref().map(Column::label);
        findings.notice(format!(
            "Columns {routes} and {times} were read as lists, with a step for each item."
        ));
    }
    let mut skipped = Vec::new();
    for &row in &layout.body {
        let record = layout.record(row);
        if is_total(row.first().text) {
            skipped.push(row);
            continue;
        }
        let fields = across.fields(row, findings).into_iter();
        let is_empty = |field: &Field| field.cell.is_blank() || is_placeholder(field.cell.text);
        let steps: Vec<_> = fields.filter(|pair| !pair.iter().all(is_empty)).collect();
        let has_machines = steps.iter().any(|pair| !is_empty(&pair[0]));
        if steps.is_empty() || (!has_machines && is_footer(row.first())) {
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
