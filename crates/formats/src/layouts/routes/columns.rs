//! Routes in a spreadsheet, whose headings tell the job and its steps from the other columns.

use model::MAX_OPERATIONS;

use super::{
    Line, Reader,
    cells::{Style, cells},
    content, is_aside, is_step,
};
use crate::{
    Format, Reading,
    layouts::{
        draft::{Draft, JobField},
        machines::stem,
    },
    source::contains_any,
};

const MAX_COLUMNS: usize = 200;

const STEP_WORDS: [&str; 6] = ["op", "step", "phase", "rout", "task", "stage"];
const JOB_WORDS: [&str; 5] = ["job", "order", "name", "part", "product"];

fn fields(line: &str, separator: char) -> Vec<&str> {
    let (mut quoted, mut depth) = (false, 0usize);
    let parts = line.split(move |c| {
        match c {
            '"' => quoted = !quoted,
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        c == separator && !quoted && (depth == 0 || c == '\t')
    });
    let parts = parts.take(MAX_COLUMNS + 1);
    parts.map(|it| it.trim().trim_matches('"')).collect()
}

/// `None` unless the whole table reads without a fault.
pub(super) fn read(text: &str, style: Style) -> Option<Reading> {
    let has_step = |text: &str| cells(text, style).0.iter().any(|it| is_step(it, style));
    let mut lines = content(text).filter(|line| !is_aside(line)).peekable();
    let heading = std::iter::from_fn(|| lines.next_if(|line| !has_step(line))).last()?;
    let separator = ['\t', ';', ',']
        .into_iter()
        .find(|&it| heading.contains(it))?;
    let headings = Some(fields(heading, separator)).filter(|it| it.len() <= MAX_COLUMNS)?;
    let rows = lines.map(|line| fields(line, separator));
    let rows: Vec<_> = rows.take(MAX_OPERATIONS + 1).collect();
    let is_stray = |row: &Vec<&str>| row.iter().skip(headings.len()).any(|it| !it.is_empty());
    let (mut steps, others): (Vec<_>, Vec<_>) = (0..headings.len()).partition(|&column| {
        rows.iter()
            .any(|row| row.get(column).is_some_and(|it| has_step(it)))
    });
    let is_headed = |&column: &usize, words: &[&str]| contains_any(headings[column], words);
    // Machines or times in columns of their own make it an ordinary table.
    let is_plain = |column| is_headed(column, &["machine", "duration", "time"]);
    if rows.iter().any(is_stray)
        || !steps.iter().all(|it| is_headed(it, &STEP_WORDS))
        || others.iter().any(is_plain)
    {
        return None;
    }
    steps.sort_by_key(|&column| stem(headings[column]).1);
    let job = *others.iter().find(|it| is_headed(it, &JOB_WORDS))?;
    let mut reader = Reader {
        draft: Draft::new(),
        known: Default::default(),
        time_first: false,
        pipes_choose: true,
        continues: false,
    };
    for (index, row) in rows.iter().enumerate() {
        let filled = |column: usize| {
            row.get(column)
                .copied()
                .filter(|it| !matches!(*it, "" | "-"))
        };
        reader.draft.job(row[0], Some(filled(job)?));
        for text in steps.iter().filter_map(|&column| filled(column)) {
            let (cells, rest) = cells(text, style);
            let first = cells.first()?;
            if first.machine.is_some() && first.lead.contains(char::is_alphanumeric) {
                return None;
            }
            let machine = first.machine.unwrap_or(first.lead.trim());
            reader.steps(machine, &Line { text, cells, rest });
        }
        for &column in &others {
            if let Some((field, value)) = JobField::named(headings[column]).zip(filled(column)) {
                reader.draft.set(index, field, value);
            }
        }
    }
    let unused = others
        .iter()
        .filter(|&&it| it != job)
        .map(|&it| headings[it]);
    let unused: Vec<_> = unused.filter(|it| JobField::named(it).is_none()).collect();
    reader.draft.ignored("columns", &unused);
    reader.draft.finish(Format::Routes).ok()
}
