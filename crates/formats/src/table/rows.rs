//! A table with a row per operation, among headings, subtotals and footers.

use std::collections::BTreeSet;

use super::{
    DecimalMark, Role,
    cells::{Cell, Kind, Row},
    draft::{Draft, DraftJob, Record},
    findings::{Findings, quoted},
    heading::words,
    layout::Layout,
    length::Length,
    names::{Name, folded},
    number::{Amount, is_number},
    steps::{self, step_key},
    vocabulary::{FOOTERS, TOTALS, among},
};

/// Adding up more rows for each lone figure would make reading quadratic.
const LONGEST_SUBTOTAL: usize = 200;

enum Purpose {
    Operation,
    /// Names the job of the rows below, and may give its dates.
    JobHeading,
    Total,
    Remark,
}

pub(super) fn draft<'a>(layout: &'a Layout<'a>, findings: &mut Findings) -> Draft<'a> {
    let mut draft = Draft::default();
    let mut skipped = Vec::new();
    let mut headings: Vec<(usize, Row)> = Vec::new();
    let mut current: Option<usize> = None;
    let mut was_filled_down = false;
    for &row in &layout.body {
        let record = layout.record(row);
        let name = record.get(Role::Job).map(|field| field.cell);
        match purpose(layout, row, current.map(|index| &draft.jobs[index])) {
            Purpose::Remark => skipped.push(row),
            Purpose::Total => {
                skipped.push(row);
                current = None;
            }
            Purpose::JobHeading => {
                let index = draft.add(&Name::read(record.near(Role::Job).text));
                draft.jobs[index].details.push(record);
                headings.push((index, row));
                current = Some(index);
            }
            Purpose::Operation => {
                check_width(layout, row, findings);
                match name {
                    Some(name) if name.kind == Kind::Broken => findings.fault(
                        name,
                        format!("The job is {}.", name.text),
                        "Mend the formula, or type the name.",
                    ),
                    Some(name) => current = Some(draft.add(&Name::read(name.text))),
                    None => was_filled_down = true,
                }
                match current {
                    Some(index) => draft.jobs[index].steps.push(record),
                    None => findings.fault(
                        record.near(Role::Job),
                        "This operation belongs to no job.",
                        "Write its job, or remove the row.",
                    ),
                }
            }
        }
    }
    skipped.extend(
        headings
            .iter()
            .filter(|(index, _)| draft.jobs[*index].steps.is_empty())
            .map(|(_, row)| *row),
    );
    report_skipped(skipped, findings);
    if was_filled_down {
        findings.notice("Rows without a job were given to the job above them.");
    }
    draft.names.report_merges("Job", findings);
    let mut draft = split_by_part(draft, findings);
    steps::sort(&mut draft, findings);
    draft
}

pub(super) fn report_skipped(mut rows: Vec<Row>, findings: &mut Findings) {
    rows.sort_by_key(|row| row.line());

    findings.list(
        "Skipped, as they hold no operation",
        rows.into_iter().map(Row::label),
    );
}

/// `Total`, `Grand total`, `Shaft Total` or `Summe 4711`.
pub(super) fn mentions_total(text: &str) -> bool {
    !text.starts_with('`') && words(text).iter().any(|word| TOTALS.contains(&&**word))
}

/// The same, with nothing else that could make it a name.
pub(super) fn is_total(text: &str) -> bool {
    let is_total_word = |word: &String| {
        TOTALS.contains(&&**word) || ["grand", "sub", "sous", "general", "all"].contains(&&**word)
    };
    mentions_total(text) && words(text).iter().all(is_total_word)
}

/// `Page 2` or `Printed by`, but not `End cap` or `#7`.
pub(super) fn is_footer(cell: Cell) -> bool {
    let words = words(cell.text);
    let is_sentence = cell
        .text
        .contains(|letter: char| letter == ':' || letter.is_ascii_digit())
        || words
            .get(1)
            .is_some_and(|word| among(word, "of by on from von am de du le el par por"));
    ["# ", "* ", "**"]
        .iter()
        .any(|mark| cell.text.starts_with(mark))
        || (is_sentence && words.first().is_some_and(|word| FOOTERS.contains(&&**word)))
}

fn purpose(layout: &Layout, row: Row, above: Option<&DraftJob>) -> Purpose {
    let record = layout.record(row);
    let text = |role| record.get(role).map(|field| field.cell.text);
    let (job, machine) = (text(Role::Job), text(Role::Machine).or(text(Role::Group)));
    let has_step = text(Role::Step).is_some_and(|step| step_key(step).is_some());
    if has_step && machine.is_some() {
        return Purpose::Operation;
    }
    let work = || record.fields(|role| matches!(role, Role::Duration | Role::Setup | Role::Run));
    let has_work = work().any(|field| {
        field.cell.kind == Kind::Broken
            || Length::parse(field.cell.text, DecimalMark::Point).is_some()
    });
    let has_steps = record.cell(Role::Step).is_some();
    let lacks_step = has_steps && !has_step;
    let is_total_row = match machine {
        None => row.cells().any(|cell| {
            if has_step {
                is_total(cell.text)
            } else {
                mentions_total(cell.text)
            }
        }),
        Some(machine) => {
            is_total(machine) || (job.is_some_and(is_total) && (lacks_step || is_number(machine)))
        }
    };
    if is_total_row {
        Purpose::Total
    } else if !has_work
        && !has_step
        && is_footer(row.first())
        && (machine.is_none() || lacks_step || row.first().text.starts_with("# "))
    {
        Purpose::Remark
    } else if machine.is_some() || has_step {
        Purpose::Operation
    } else if has_work {
        // A figure on its own is a total only if it adds up what stands above it.
        let is_sum = job.is_none()
            && (adds_up(
                &record,
                above
                    .iter()
                    .flat_map(|job| job.steps.iter().take(LONGEST_SUBTOTAL))
                    .cloned(),
            ) || (layout
                .body
                .last()
                .is_some_and(|last| last.line() == row.line())
                && adds_up(
                    &record,
                    layout
                        .records()
                        .filter(|other| other.get(Role::Machine).is_some()),
                )));
        if is_sum {
            Purpose::Total
        } else {
            Purpose::Operation
        }
    } else if text(Role::Wait).is_some()
        || (row.filled() > 1
            && (work().next().is_some() || (text(Role::Description).is_some() && !has_steps)))
    {
        Purpose::Operation
    } else if job.is_some() {
        Purpose::JobHeading
    } else {
        Purpose::Remark
    }
}

fn adds_up<'a>(total: &Record, parts: impl Iterator<Item = Record<'a>>) -> bool {
    let Some(total) = total.fields(Role::is_length).next() else {
        return false;
    };
    let amount = |cell: Cell| match Length::parse(cell.text, DecimalMark::Point)? {
        Length::Bare(amount) | Length::Measured(amount, _) | Length::TwoParts(amount) => {
            Some(amount)
        }
    };
    let amounts = parts.filter_map(|part| amount(part.get(total.column.role)?.cell));
    let (count, sum) = amounts.fold((0, Amount::ZERO), |(count, sum), amount| {
        (count + 1, sum.plus(amount))
    });
    let thousandths = |amount: Amount| amount.times(1000).rounded(i64::MAX).map(|(whole, _)| whole);
    count > 1 && amount(total.cell).is_some_and(|total| thousandths(total) == thousandths(sum))
}

/// An unquoted `1,5` in a comma-separated file becomes two cells, and shifts those after it.
fn check_width(layout: &Layout, row: Row, findings: &mut Findings) {
    let Some(separator @ (b',' | b' ')) = layout.table.separator else {
        return;
    };
    let Some(header) = layout.header else { return };
    let extra = row.cell(row.width() - 1);
    if row.width() > header.width() && layout.columns[extra.column].role == Role::Ignore {
        let cause = format!(
            "The row has {} cells and the header {}, so {} has no column.",
            row.width(),
            header.width(),
            quoted(extra.text)
        );
        let cure = match separator {
            b',' => {
                "Put quotes round a value that holds a comma, such as \"1,5\", or give the column a heading."
            }
            _ => "Separate the columns with commas, semicolons or tabs.",
        };
        findings.fault(extra, cause, cure);
    }
}

/// An order for several parts, each with its own route, is several jobs. Jobs without steps go.
fn split_by_part<'a>(draft: Draft<'a>, findings: &mut Findings) -> Draft<'a> {
    let mut split = Draft::default();
    let mut were_split = Vec::new();
    for (job, name) in draft
        .jobs
        .into_iter()
        .zip(&draft.names.names)
        .filter(|(job, _)| !job.steps.is_empty())
    {
        let texts = |role| {
            job.steps
                .iter()
                .filter_map(move |step| Some(step.get(role)?.cell.text))
        };
        let distinct = |role| texts(role).map(folded).collect::<BTreeSet<_>>().len();
        let has_routes = distinct(Role::Part) > 1 && distinct(Role::Step) < job.steps.len();
        if !has_routes {
            let index = split.add(&Name {
                text: name.into(),
                literal: true,
            });
            split.jobs[index].details.extend(job.details);
            split.jobs[index].steps.extend(job.steps);
            continue;
        }
        were_split.push(quoted(name));
        let mut part = "";
        for step in job.steps {
            part = step.get(Role::Part).map_or(part, |field| field.cell.text);
            let index = split.add(&Name::read(&format!("{name} {part}")));
            split.jobs[index].details.clone_from(&job.details);
            split.jobs[index].steps.push(step);
        }
    }
    findings.list(
        "Each part of these orders is a job of its own",
        were_split.into_iter(),
    );
    split
}
