//! Splits CSV, TSV and pasted cells into a table, whatever the separator.

use std::collections::BTreeMap;

use super::{
    cells::{Kind, Table},
    layout::find_header,
};
use crate::{Place, ReadError};

/// Enough to hold the titles, the header and some rows.
const SAMPLE_BYTES: usize = 32_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Separator {
    Mark(u8),
    /// Columns lined up with at least this many spaces.
    Spaces(usize),
}

pub(super) struct Guess {
    pub separator: Separator,
    /// A header names a job, a machine and a time.
    pub names_operations: bool,
}

/// The separator that gives the best header, or failing that the most rows of one width.
pub(super) fn guess(text: &str) -> Option<Guess> {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let declared = declared_separator(text);
    let usual = [b'\t', b';', b',', b'|']
        .map(Separator::Mark)
        .into_iter()
        .chain([2, 1].map(Separator::Spaces));
    let candidates: Vec<_> =
        declared.map_or_else(|| usual.collect(), |mark| vec![Separator::Mark(mark)]);
    let rated = candidates.into_iter().rev().filter_map(|separator| {
        let table = split(sample, separator, false).ok()?;
        let header = find_header(&table.rows().collect::<Vec<_>>());
        let (known_headings, is_whole) =
            header.map_or((0, false), |header| (header.known, header.is_whole));
        let mut widths = BTreeMap::new();
        for row in table.rows().filter(|row| row.width() > 1) {
            *widths.entry(row.width()).or_insert(0) += 1;
        }
        let alike = widths.into_values().max()?;
        let is_mark = matches!(separator, Separator::Mark(_));
        let rows = table.rows().count();
        let plausible = match separator {
            Separator::Mark(_) => known_headings >= 2 || declared.is_some() || alike >= 2,
            Separator::Spaces(_) => {
                !sample.contains('#') && is_whole && known_headings >= 3 && alike * 2 > rows
            }
        };
        plausible.then_some((
            (is_mark && known_headings >= 2, known_headings, alike),
            Guess {
                separator,
                names_operations: is_whole && known_headings >= 3,
            },
        ))
    });
    rated
        .max_by_key(|(rating, _)| *rating)
        .map(|(_, guess)| guess)
}

/// Excel's `sep=;` line.
fn declared_separator(text: &str) -> Option<u8> {
    let line = text.trim_start_matches(['\u{FEFF}', '"']).as_bytes();
    let mark = *line.get(4)?;
    (line[..4].eq_ignore_ascii_case(b"sep=") && (mark == b'\t' || mark.is_ascii_punctuation()))
        .then_some(mark)
}

pub(super) fn read(text: &str, separator: Separator) -> Result<Table, ReadError> {
    split(text, separator, true)
}

/// A sample may end anywhere, so only a `whole` text has its quotes checked.
fn split(text: &str, separator: Separator, whole: bool) -> Result<Table, ReadError> {
    let text = text.trim_start_matches('\u{FEFF}');
    let mut table = Table::default();
    match separator {
        Separator::Mark(mark) => split_at_marks(text, mark, whole, &mut table)?,
        Separator::Spaces(fewest) => {
            table.separator = Some(b' ');
            for (line, number) in text.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
                let cells = line
                    .split(&"  "[..fewest])
                    .filter(|cell| !cell.trim().is_empty());
                for (column, cell) in cells.enumerate() {
                    table.push(number, column, cell, Kind::Text)?;
                }
            }
        }
    }
    Ok(table)
}

fn split_at_marks(text: &str, mark: u8, whole: bool, table: &mut Table) -> Result<(), ReadError> {
    table.separator = Some(mark);
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(mark)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = csv::StringRecord::new();
    let skips_first = declared_separator(text).is_some();
    let (mut line, mut counted, mut end) = (1, 0, 0);
    while reader.read_record(&mut record).is_ok_and(|more| more) {
        let from = std::mem::replace(&mut end, reader.position().byte() as usize);
        let raw = text[from..end].trim_start_matches(['\r', '\n']);
        let start = end - raw.len();
        line += line_breaks(&text[counted..start]);
        counted = start;
        if (skips_first && line == 1) || is_decoration(raw) {
            continue;
        }
        let (mut at, mut offset) = (0, 1);
        for (column, field) in record.iter().enumerate() {
            let is_quoted = raw.as_bytes().get(at) == Some(&b'"');
            if whole && is_quoted && swallows_rows(field, raw, mark, record.len()) {
                return Err(ReadError::new(
                    Place::line(line),
                    "A quotation mark opens a cell here that runs on into the next rows.",
                    "Close or remove it. Inside a quoted cell, a quotation mark is written twice.",
                ));
            }
            let trimmed = field.trim_start();
            let indent = field.len() - trimmed.len() + usize::from(is_quoted);
            // After `, ` the quotes are not seen as quotes.
            let late_quotes = trimmed
                .strip_prefix('"')
                .and_then(|rest| rest.trim_end().strip_suffix('"'));
            let value = late_quotes.filter(|_| !is_quoted).unwrap_or(trimmed);
            table.push_at(line, column, offset + indent, value, Kind::Text)?;
            let quotes = if is_quoted {
                2 + field.matches('"').count()
            } else {
                0
            };
            at += field.len() + quotes + 1;
            offset += field.chars().count() + quotes + 1;
        }
    }
    Ok(())
}

fn line_breaks(text: &str) -> u32 {
    let bytes = text.as_bytes();
    let ends_line = |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    (0..bytes.len()).filter(ends_line).count() as u32
}

/// A code fence, or a rule such as `|---|---|`.
fn is_decoration(raw: &str) -> bool {
    let fence = raw
        .trim()
        .strip_prefix("```")
        .is_some_and(|language| language.chars().all(char::is_alphanumeric));
    fence
        || raw
            .bytes()
            .all(|byte| b"-=+|:,; \t\r\n\x1A".contains(&byte))
}

/// A cell may hold line breaks, but not an unclosed quote or what looks like a whole row.
fn swallows_rows(field: &str, raw: &str, mark: u8, width: usize) -> bool {
    if !field.contains(['\n', '\r']) || field.contains('`') {
        return false;
    }
    raw.matches('"').count() % 2 == 1 || field.matches(char::from(mark)).count() + 1 >= width.max(3)
}
