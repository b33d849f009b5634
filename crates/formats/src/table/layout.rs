//! Finds a table's header among titles, and the rows that belong to it.

use std::{cell::OnceCell, collections::BTreeSet};

use super::{
    Preview, Role,
    cells::{Row, Table},
    findings::Findings,
    heading::{Column, words},
    length::Measure,
    number::is_number,
};

/// Titles and report details may fill this many rows above the header.
const HEADER_DEPTH: usize = 40;
const PREVIEW_ROWS: usize = 8;

pub(super) struct Header {
    /// A position among the filled rows.
    row: usize,
    /// How many different roles it names.
    pub known: usize,
    /// Those include a machine and a time.
    pub is_whole: bool,
}

pub(super) struct Layout<'a> {
    pub table: &'a Table,
    pub header: Option<Row<'a>>,
    /// One for every column up to the last filled one.
    pub columns: Vec<Column>,
    /// The rows under the header, without repeats of it and of the titles.
    pub body: Vec<Row<'a>>,
    /// The rows above the header.
    titles: Vec<Row<'a>>,
    used: OnceCell<Vec<Column>>,
}

pub(super) fn find_header(rows: &[Row]) -> Option<Header> {
    let mut best: Option<Header> = None;
    for (row, cells) in rows.iter().take(HEADER_DEPTH).enumerate() {
        let texts = cells.cells().filter(|cell| !is_number(cell.text));
        // `Order: 4711` above a table is a detail of the report, and `Job 1` a name.
        let columns: Vec<_> = texts
            .take(400)
            .map(|cell| Column::read(cell.column, cell.text))
            .collect();
        let is_heading = |column: &&Column| {
            column.role != Role::Ignore
                && (column.number.is_none() || columns.len() == cells.filled())
        };
        let roles: BTreeSet<_> = columns
            .iter()
            .filter(is_heading)
            .map(|column| column.role)
            .collect();
        let known = roles.len();
        let is_whole = roles.contains(&Role::Machine)
            && (roles.contains(&Role::Duration) || roles.contains(&Role::Run));
        if known >= 2
            && columns.len() * 2 > cells.filled()
            && best.as_ref().is_none_or(|best| known > best.known)
        {
            best = Some(Header {
                row,
                known,
                is_whole,
            });
            if is_whole && known >= 3 {
                break;
            }
        }
    }
    best
}

/// With no heading that is known: the first row of full width, if it has no numbers.
fn plain_header(rows: &[Row]) -> Option<usize> {
    let top = &rows[..rows.len().min(HEADER_DEPTH)];
    let widest = top.iter().map(|row| row.filled()).max()?;
    let first = top.iter().position(|row| row.filled() * 3 > widest * 2)?;
    (!top[first].cells().any(|cell| is_number(cell.text))).then_some(first)
}

/// `min`, `(h)` or `s/pc`.
fn is_time_unit(text: &str) -> bool {
    words(text)
        .first()
        .is_some_and(|word| Measure::named(word).is_some())
}

impl<'a> Layout<'a> {
    pub fn new(table: &'a Table) -> Self {
        Self::headed_by(table, |rows| {
            find_header(rows)
                .map(|header| header.row)
                .or_else(|| plain_header(rows))
        })
    }

    /// For sheets with headings of their own, where a row of names could pass for a header.
    pub fn plainly_headed(table: &'a Table) -> Self {
        Self::headed_by(table, plain_header)
    }

    fn headed_by(table: &'a Table, find: fn(&[Row]) -> Option<usize>) -> Self {
        let rows: Vec<_> = table.rows().collect();
        let position = find(&rows);
        let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
        let Some(position) = position else {
            let columns = (0..width).map(|index| Column::read(index, "")).collect();
            return Self {
                table,
                header: None,
                columns,
                body: rows,
                titles: Vec::new(),
                used: OnceCell::new(),
            };
        };
        let header = rows[position];
        let adjacent = |row: &Row| row.line().abs_diff(header.line()) == 1;
        let above = position
            .checked_sub(1)
            .map(|above| rows[above])
            .filter(|row| adjacent(row) && row.filled() > 1);
        let is_subheader = |row: &Row| {
            let names_time = |text| Column::read(0, text).role.is_length();
            let has_digits = row
                .cells()
                .any(|cell| cell.text.contains(|letter: char| letter.is_ascii_digit()));
            let is_label = |text| Column::read(0, text).role != Role::Ignore;
            let continues_header = row
                .cells()
                .all(|cell| is_label(cell.text) || cell.text == header.cell(cell.column).text);
            let is_units = row
                .cells()
                .all(|cell| words(cell.text).iter().all(|word| word.len() <= 8))
                && row.cells().any(|cell| {
                    is_time_unit(cell.text) && names_time(header.cell(cell.column).text)
                });
            adjacent(row)
                && !has_digits
                && (is_units || (continues_header && row.cells().any(|cell| names_time(cell.text))))
        };
        let below = rows.get(position + 1).copied().filter(is_subheader);
        let column = |index| {
            let text = |row: Option<Row<'a>>| row.map_or("", |row| row.cell(index).text);
            join_headings(index, text(above), header.cell(index).text, text(below))
        };
        let (top, body) = rows.split_at(position + 1 + usize::from(below.is_some()));
        let is_repeat = |row: &Row| {
            top.iter().any(|above| {
                above.filled() == row.filled()
                    && above
                        .cells()
                        .zip(row.cells())
                        .all(|(a, b)| a.text.eq_ignore_ascii_case(b.text))
            })
        };
        Self {
            table,
            header: Some(header),
            titles: rows[..position].to_vec(),
            used: OnceCell::new(),
            columns: (0..width).map(column).collect(),
            body: body.iter().copied().filter(|row| !is_repeat(row)).collect(),
        }
    }

    pub fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// The columns that are not ignored. Their roles must be settled before the first call.
    pub fn used(&self) -> &[Column] {
        self.used.get_or_init(|| {
            self.columns
                .iter()
                .filter(|column| column.role != Role::Ignore)
                .cloned()
                .collect()
        })
    }

    /// The first columns, for messages.
    pub fn labels(&self) -> String {
        let labels: Vec<_> = self.columns.iter().take(40).map(Column::label).collect();
        labels.join(", ")
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    pub fn has_time(&self) -> bool {
        self.has(Role::Duration) || self.has(Role::Run)
    }

    /// The filled cells near the top of a column.
    pub fn sample(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let cells = self
            .body
            .iter()
            .take(2000)
            .map(move |row| row.cell(column).text);
        cells.filter(|text| !text.is_empty())
    }

    pub fn preview(&self) -> Preview {
        let shown = &self.columns[..self.columns.len().min(200)];
        let texts = |row: &Row| {
            shown
                .iter()
                .map(|column| row.cell(column.index).text.chars().take(60).collect())
                .collect()
        };
        Preview {
            headings: shown.iter().map(|column| column.heading.clone()).collect(),
            roles: shown.iter().map(|column| column.role).collect(),
            rows: self.body.iter().take(PREVIEW_ROWS).map(texts).collect(),
        }
    }

    pub fn report_ignored(&self, findings: &mut Findings) {
        let mut is_filled = vec![false; self.columns.len()];
        for cell in self.body.iter().flat_map(|row| row.cells()) {
            is_filled[cell.column] = true;
        }
        let ignored = self.columns.iter().filter(|column| {
            column.role == Role::Ignore && (is_filled[column.index] || !column.heading.is_empty())
        });
        let lead = match self.table.name() {
            "" => "Ignored columns".into(),
            sheet => format!("Ignored columns of sheet \"{sheet}\""),
        };
        findings.list(&lead, ignored.map(Column::label));
        let notes = self.columns.iter().filter(|column| {
            column.role == Role::Note
                && is_filled[column.index]
                && column.note_heading().of_job.is_none()
        });
        findings.list(
            "Kept as notes, which do not affect the plan",
            notes.map(Column::label),
        );
        // A title is one cell. More than that may be another table.
        let titles = self.titles.iter().filter(|row| row.filled() > 1);
        findings.list("Skipped above the header", titles.map(|row| row.label()));
    }
}

/// A heading may be spread over a row of group names, the header, and a row of units.
fn join_headings(index: usize, above: &str, own: &str, below: &str) -> Column {
    let read = |parts: &[&str]| Column::read(index, parts.join(" ").trim());
    let below = if below == own { "" } else { below };
    let mut candidates = vec![read(&[own, below]), read(&[below]), read(&[own])];
    if above != own {
        candidates.push(read(&[above, own, below]));
    }
    // `Setup` over `time` is a setup, and `Time (min)` over `Setup` gives it a unit.
    let group = Column::read(index, above);
    let joined = candidates
        .last()
        .filter(|joined| group.role.is_length() && joined.role.is_length());
    let chosen = joined
        .filter(|_| above != own)
        .or_else(|| candidates.iter().find(|column| column.role != Role::Ignore));
    let mut column = chosen.unwrap_or(&candidates[0]).clone();
    if column.role.is_length() {
        column.measure = column.measure.or(candidates[0].measure).or(group.measure);
    }
    column
}
