//! One grid with a row per job, freed of its titles, headings, labels and totals.

use std::collections::BTreeSet;

use super::{
    DecimalMark, Role,
    cells::{Cell, MAX_CELLS, Row, Table},
    draft::is_placeholder,
    heading::{Column, words},
    length::{Length, Measure},
    names::{folded, numbered},
    number::Amount,
    rows::{is_footer, is_total},
    vocabulary::among,
};

/// Titles may fill this many rows above a grid's headings.
pub(super) const HEADER_DEPTH: usize = 12;

pub(super) struct Grid<'a> {
    pub table: &'a Table,
    /// One per step, or none.
    pub headings: Vec<Cell<'a>>,
    /// One per job, or none.
    pub labels: Vec<Cell<'a>>,
    /// By job and step.
    pub cells: Vec<Vec<Cell<'a>>>,
    pub ignored: Vec<Cell<'a>>,
    pub skipped: Vec<Row<'a>>,
    pub measure: Option<Measure>,
}

/// Whether a sheet name or a title announces machines or times.
pub(super) fn announced(title: &str) -> Option<Role> {
    let words = words(title);
    let has = |stems: &str| {
        words
            .iter()
            .any(|word| stems.split(' ').any(|stem| word.contains(stem)))
    };
    if has("time duration zeit dauer tiempo duracion temps duree") {
        Some(Role::Duration)
    } else {
        has("machine maschine maquina rout sequence reihenfolge secuencia ruta gamme")
            .then_some(Role::Machine)
    }
}

pub(super) fn whole(text: &str) -> Option<i64> {
    Amount::parse(text, DecimalMark::Point)?.as_whole()
}

pub(super) fn is_length(cell: Cell) -> bool {
    Length::parse(
        cell.text.split('|').next().unwrap_or_default().trim(),
        DecimalMark::Point,
    )
    .is_some()
}

/// The number of `O3`, `Step 3` or `3`.
pub(super) fn step_number(text: &str) -> Option<u64> {
    let words = words(text);
    let (number, rest): (Vec<_>, Vec<_>) =
        words.iter().partition(|word| word.parse::<u64>().is_ok());
    let is_step_word = |word: &&String| {
        *word == "o"
            || among(word, "st nd rd th")
            || Measure::named(word).is_some_and(|_| word.len() > 1)
            || Column::read(0, word).role == Role::Step
    };
    number
        .first()
        .filter(|_| number.len() == 1 && rest.iter().all(is_step_word))?
        .parse()
        .ok()
}

pub(super) fn is_job_label(text: &str) -> bool {
    numbered(text).is_some_and(|(prefix, _)| {
        folded(prefix) == "j" || Column::read(0, prefix).role == Role::Job
    })
}

fn is_row_of_units(row: Row) -> bool {
    let last = row.cell(row.width() - 1).text;
    Measure::read(last).is_some()
        && row.filled() > 1
        && row.cells().skip(1).all(|cell| cell.text == last)
        && (row.filled() > 2 || last.len() > 1)
}

impl<'a> Grid<'a> {
    /// Names of machines look like headings, so the grid of machines is read beside its `times`.
    pub fn new(rows: &[Row<'a>], times: Option<&Self>) -> Option<Self> {
        let known: BTreeSet<_> = times
            .iter()
            .flat_map(|times| &times.headings)
            .map(|cell| folded(cell.text))
            .collect();
        let is_heading = |cell: Cell| match times {
            None => !is_length(cell),
            Some(_) => {
                whole(cell.text).is_none()
                    && (step_number(cell.text).is_some() || is_job_label(cell.text))
            }
        };
        let rate = |row: Row| {
            let corner = row.first();
            let has_corner = rows
                .last()
                .is_some_and(|last| last.first().column < corner.column)
                || (!is_length(corner)
                    && !corner.text.contains(|letter: char| letter.is_ascii_digit())
                    && (Column::read(0, corner.text).role != Role::Ignore
                        || announced(corner.text).is_some()));
            let numbers: Vec<_> = row.cells().filter_map(|cell| whole(cell.text)).collect();
            let counts = numbers.len() + 1 >= row.filled()
                && numbers.first().is_some_and(|&first| first <= 1)
                && numbers.windows(2).all(|pair| pair[0] + 1 == pair[1]);
            let repeats = has_corner
                && row
                    .cells()
                    .skip(1)
                    .all(|cell| known.contains(&folded(cell.text)));
            let headings = row.cells().skip(1).filter(|&cell| is_heading(cell)).count();
            match row.filled() {
                filled if is_row_of_units(row) || filled < 2 => 0,
                filled if (has_corner && counts) || repeats || headings * 2 >= filled => {
                    filled
                        + row
                            .cells()
                            .filter(|cell| step_number(cell.text).is_some())
                            .count()
                }
                _ => 0,
            }
        };
        let top = rows.iter().take(HEADER_DEPTH).enumerate().rev();
        let header = top
            .map(|(position, &row)| (rate(row), position))
            .filter(|(rating, _)| *rating > 0)
            .max_by_key(|(rating, _)| *rating)
            .map(|(_, position)| position);
        let start = header.map_or_else(
            || rows.iter().position(|row| row.filled() > 1),
            |position| Some(position + 1),
        )?;
        let header = header.map(|position| rows[position]);
        let (units, body): (Vec<Row>, Vec<Row>) = rows[start..]
            .iter()
            .partition(|&&row| row.line() == rows[start].line() && is_row_of_units(row));
        let is_aside = |row: &Row| {
            row.cells().any(|cell| is_total(cell.text))
                || row.cells().all(|cell| is_placeholder(cell.text))
                || (row.filled() == 1 && !is_length(row.first()))
                || (is_footer(row.first()) && row.filled() <= 2)
        };
        let (skipped, body): (Vec<Row>, Vec<Row>) = body.into_iter().partition(is_aside);
        let used: BTreeSet<usize> = body
            .iter()
            .chain(&header)
            .flat_map(|row| row.cells())
            .map(|cell| cell.column)
            .collect();
        if body.is_empty() || used.len().saturating_mul(body.len()) > MAX_CELLS / 4 {
            return None;
        }
        let mut used: Vec<usize> = used.into_iter().collect();
        let is_labels = |column: usize| match (header, times) {
            (Some(header), _) => {
                step_number(header.cell(column).text).is_none()
                    && (times.is_some()
                        || Column::read(0, header.cell(column).text).role == Role::Job
                        || header.cell(column).is_blank()
                        || !is_length(body[0].cell(column)))
            }
            (None, None) => !body.iter().any(|row| is_length(row.cell(column))),
            (None, Some(times)) => used.len() > times.cells[0].len() && !times.labels.is_empty(),
        };
        let by_names = |&column: &usize| body.iter().all(|row| is_job_label(row.cell(column).text));
        let labels = used
            .iter()
            .copied()
            .find(by_names)
            .or(Some(used[0]).filter(|&first| is_labels(first)));
        used.retain(|&column| Some(column) != labels);
        let mut ignored = Vec::new();
        if let Some(header) = header {
            let number = |column: usize| step_number(header.cell(column).text);
            let are_steps = used
                .iter()
                .filter(|&&column| number(column).is_some())
                .count()
                * 2
                > used.len();
            let is_extra = |column: usize| {
                if are_steps {
                    number(column).is_none()
                } else {
                    is_total(header.cell(column).text)
                }
            };
            ignored.extend(
                used.extract_if(.., |column| is_extra(*column))
                    .map(|column| header.cell(column)),
            );
            used.sort_by_key(|&column| number(column));
        }
        let units = units.iter().chain(&header).flat_map(|row| row.cells());
        let grid = Self {
            table: rows[0].table,
            headings: header.map_or(Vec::new(), |header| {
                used.iter().map(|&column| header.cell(column)).collect()
            }),
            labels: labels.map_or(Vec::new(), |column| {
                body.iter().map(|row| row.cell(column)).collect()
            }),
            cells: body
                .iter()
                .map(|row| used.iter().map(|&column| row.cell(column)).collect())
                .collect(),
            ignored,
            skipped,
            measure: units
                .filter(|cell| cell.text.len() > 2 || Measure::read(cell.text).is_some())
                .find_map(|cell| Column::read(0, cell.text).measure),
        };
        let has_jobs_across = !grid.headings.is_empty()
            && grid
                .headings
                .iter()
                .all(|heading| is_job_label(heading.text));
        (!used.is_empty()).then(|| {
            if has_jobs_across {
                grid.transposed()
            } else {
                grid
            }
        })
    }

    fn transposed(self) -> Self {
        let column = |index: usize| self.cells.iter().map(|row| row[index]).collect();
        Self {
            cells: (0..self.headings.len()).map(column).collect(),
            headings: self.labels,
            labels: self.headings,
            ..self
        }
    }
}
