//! A grid of machines and one of times, each with a row per job: on two sheets, or one under the other.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Role,
    cells::{Cell, Row, Table},
    draft::{Draft, Field, Record, is_placeholder},
    findings::{Findings, quoted},
    grid::{Grid, HEADER_DEPTH, announced, is_length, step_number, whole},
    heading::Column,
    names::{Name, folded, numbered},
    rows::report_skipped,
    vocabulary::among,
};

pub(super) struct Grids<'a> {
    machines: Grid<'a>,
    times: Grid<'a>,
    columns: [Column; 2],
    /// Nothing but the values said which grid is which.
    guessed: bool,
}

impl<'a> Grids<'a> {
    pub fn find(tables: &[&'a Table]) -> Option<Self> {
        let blocks: Vec<_> = tables.iter().flat_map(|table| blocks(table)).collect();
        let titled = |role| {
            blocks
                .iter()
                .find(|(title, _)| announced(title) == Some(role))
        };
        let (machines, times, guessed) =
            match (titled(Role::Machine), titled(Role::Duration), &blocks[..]) {
                (Some(machines), Some(times), _) => (machines, times, false),
                (_, _, [first, second, ..]) => {
                    match (holds_machines(&first.1)?, holds_machines(&second.1)?) {
                        (true, false) => (first, second, true),
                        (false, true) => (second, first, true),
                        _ => return None,
                    }
                }
                _ => return None,
            };
        let (title, times) = (times.0, Grid::new(&times.1, None)?);
        let machines = Grid::new(&machines.1, Some(&times))?;
        let mut duration = Column::with_role(0, title, Role::Duration);
        duration.measure = times.measure.or(duration.measure);
        let columns = [Column::with_role(0, "", Role::Machine), duration];
        Some(Self {
            machines,
            times,
            columns,
            guessed,
        })
    }

    pub fn uses(&self, table: &Table) -> bool {
        std::ptr::eq(table, self.machines.table) || std::ptr::eq(table, self.times.table)
    }

    pub fn draft(&'a self, findings: &mut Findings) -> Draft<'a> {
        let Self {
            machines,
            times,
            columns,
            ..
        } = self;
        if self.guessed {
            findings.notice(format!(
                "Sheet \"{}\" was read as the machines, and \"{}\" as the times.",
                machines.table.name(),
                times.table.name()
            ));
        }
        for grid in [machines, times] {
            findings.list(
                "Ignored columns",
                grid.ignored.iter().map(|cell| quoted(cell.text)),
            );
            report_skipped(grid.skipped.clone(), findings);
        }
        let filled = machines
            .cells
            .iter()
            .flatten()
            .filter(|cell| !cell.is_blank() && !is_placeholder(cell.text));
        let names = filled
            .clone()
            .filter(|cell| whole(cell.text).is_none() && !cell.text.contains('|'));
        if names.clone().count() * 4 < filled.count() {
            for &cell in names.clone() {
                findings.fault(
                    cell,
                    format!(
                        "The machine {} is no number, as the others are.",
                        quoted(cell.text)
                    ),
                    "Number all machines, or name them all.",
                );
            }
        }
        let mut draft = Draft {
            numbers_machines: true,
            ..Draft::default()
        };
        let Some(by_machine) = self.times_by_machine(findings) else {
            return draft;
        };
        let time_rows: BTreeMap<_, _> = times
            .labels
            .iter()
            .map(|label| folded(label.text))
            .zip(&times.cells)
            .collect();
        let by_label = !machines.labels.is_empty()
            && machines
                .labels
                .iter()
                .any(|label| time_rows.contains_key(&folded(label.text)));
        for (position, route) in machines.cells.iter().enumerate() {
            let label = machines
                .labels
                .get(position)
                .or(times.labels.get(position))
                .map_or("", |label| label.text);
            let name = match label {
                "" => format!("J{}", position + 1),
                _ => label.into(),
            };
            let index = draft.add(&Name::read(&name));
            let row = if by_label {
                time_rows.get(&folded(label)).copied()
            } else {
                times.cells.get(position)
            };
            let Some(row) = row.filter(|_| draft.jobs[index].steps.is_empty()) else {
                findings.fault(
                    route[0],
                    format!("Job {} has no row of times of its own.", quoted(&name)),
                    "Give each job one row in both grids.",
                );
                continue;
            };
            let is_empty =
                |cell: &Cell| cell.is_blank() || is_placeholder(cell.text) || cell.text == "-1";
            for step in 0..route
                .len()
                .max(if by_machine.is_empty() { row.len() } else { 0 })
            {
                let machine = route
                    .get(step)
                    .copied()
                    .unwrap_or_else(|| route[0].blanked());
                let column = if by_machine.is_empty() {
                    Some(step)
                } else {
                    by_machine.get(&machine_key(machine.text)).copied()
                };
                let time = column
                    .and_then(|column| row.get(column))
                    .copied()
                    .unwrap_or_else(|| row[0].blanked());
                if !(is_empty(&machine) && (is_empty(&time) || time.text == "0")) {
                    let pair = [
                        Field::new(machine, &columns[0]),
                        Field::new(time, &columns[1]),
                    ];
                    draft.jobs[index].steps.push(Record::Pair(pair.into()));
                }
            }
        }
        if let Some(extra) = times.cells.get(machines.cells.len()) {
            let cause = format!(
                "There are {} rows of times and {} of machines.",
                times.cells.len(),
                machines.cells.len()
            );
            findings.fault(extra[0], cause, "Give each job one row in both grids.");
        }
        draft
    }

    /// Where the times are headed by machines and not by steps: each machine's column.
    fn times_by_machine(&self, findings: &mut Findings) -> Option<BTreeMap<String, usize>> {
        let headings = &self.times.headings;
        let columns: BTreeMap<_, _> = headings
            .iter()
            .map(|heading| machine_key(heading.text))
            .zip(0..)
            .collect();
        let used = self.machines.cells.iter().flatten();
        let named = used
            .clone()
            .filter(|cell| columns.contains_key(&machine_key(cell.text)))
            .count();
        if headings
            .iter()
            .all(|heading| step_number(heading.text).is_some())
            || named * 2 <= used.filter(|cell| !cell.is_blank()).count()
        {
            return Some(BTreeMap::new());
        }
        if self
            .machines
            .headings
            .iter()
            .any(|heading| step_number(heading.text).is_none())
        {
            findings.fault(
                headings[0],
                format!("Both grids are headed by machines such as {}, so a column may stand for a machine or for a step.", quoted(headings[0].text)),
                "Head the grid of machines Step 1, Step 2 and so on, and the times too if they are in that order.",
            );
            return None;
        }
        findings.notice(
            "The times are headed by machines, so each step takes the time under its machine.",
        );
        Some(columns)
    }
}

/// Equal for `3`, `M3` and `Machine 3`.
fn machine_key(text: &str) -> String {
    let key = folded(text);
    match numbered(&key) {
        Some((prefix, number)) if among(prefix, " m machine maschine máquina maquina") => {
            number.to_string()
        }
        _ => key,
    }
}

/// A table's rows under its name, or the two grids in it under their titles.
fn blocks(table: &Table) -> Vec<(&str, Vec<Row<'_>>)> {
    let rows: Vec<_> = table.rows().collect();
    let title = |row: &Row| {
        announced(row.first().text).filter(|_| {
            !row.first()
                .text
                .contains(|letter: char| letter.is_ascii_digit())
        })
    };
    let first = rows
        .iter()
        .take(HEADER_DEPTH)
        .position(|row| title(row).is_some());
    let Some(first) = first else {
        return vec![(table.name(), rows)];
    };
    let other = |row: &Row| title(row).is_some_and(|role| Some(role) != title(&rows[first]));
    match rows.iter().skip(first + 2).position(other) {
        Some(second) => {
            let (upper, lower) = rows[first..].split_at(second + 2);
            [upper, lower]
                .map(|block| (block[0].first().text, block.to_vec()))
                .into()
        }
        None if announced(table.name()).is_none() => vec![(rows[first].first().text, rows)],
        None => vec![(table.name(), rows)],
    }
}

/// Whether the last rows hold names, or small numbers that never repeat.
fn holds_machines(rows: &[Row]) -> Option<bool> {
    let rows: Vec<_> = rows
        .iter()
        .rev()
        .filter(|row| row.filled() > 2)
        .take(rows.len() / 2)
        .collect();
    let is_route = |row: &&Row| {
        let cells = || row.cells().skip(1);
        let small: BTreeSet<_> = cells()
            .filter_map(|cell| whole(cell.text))
            .filter(|&number| number <= row.filled() as i64)
            .collect();
        small.len() == cells().count() || !cells().any(is_length)
    };
    (!rows.is_empty()).then(|| rows.iter().all(is_route))
}
