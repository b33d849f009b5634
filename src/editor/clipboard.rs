//! Cells as spreadsheets put them on the clipboard.

use super::columns::Column;

pub(super) enum Pasted {
    /// One value, which the browser inserts as usual.
    Text,
    Block(Vec<Vec<String>>),
    /// It starts with headings, so it is for the reader.
    Table,
}

pub(super) fn classify(text: &str, column: Column) -> Pasted {
    let mut lines = split(text.trim_end_matches(['\r', '\n']));
    let has_digit = |cell: &String| cell.contains(|letter: char| letter.is_ascii_digit());
    if lines.len() == 1 && lines[0].len() == 1 {
        return Pasted::Text;
    }
    if column == Column::Job
        && lines.len() > 1
        && lines[0].len() > 2
        && !lines[0].iter().any(has_digit)
    {
        return Pasted::Table;
    }
    // Job, step, machine, duration: here the order of the rows numbers the steps.
    let has_step = |cells: &Vec<String>| {
        cells.len() > 3
            && cells[1].trim().parse::<u32>().is_ok()
            && cells[2].trim().starts_with(char::is_alphabetic)
    };
    if column == Column::Job && lines.iter().all(has_step) {
        lines.iter_mut().for_each(|cells| drop(cells.remove(1)));
    }
    lines.retain(|cells| cells.len() == 1 || cells.iter().any(|cell| !cell.trim().is_empty()));
    Pasted::Block(lines)
}

/// A cell with a tab or a line break in it comes in quotes.
fn split(text: &str) -> Vec<Vec<String>> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut lines = vec![Vec::new()];
    let mut rest = &*text;
    loop {
        let plain_end = rest.find(['\t', '\n']).unwrap_or(rest.len());
        let is_open = rest.starts_with('"') && rest[..plain_end].matches('"').count() % 2 == 1;
        let mut quotes = 0;
        let closing = is_open.then(|| {
            rest.find(|letter| {
                quotes += usize::from(letter == '"');
                quotes % 2 == 0 && matches!(letter, '\t' | '\n')
            })
            .unwrap_or(rest.len())
        });
        let (cell, tail) = rest.split_at(
            closing
                .filter(|&end| end > 1 && rest[..end].ends_with('"'))
                .unwrap_or(plain_end),
        );
        let cell = if cell.len() > plain_end {
            cell[1..cell.len() - 1]
                .replace("\"\"", "\"")
                .replace(['\t', '\n'], " ")
        } else {
            cell.into()
        };
        let last = lines.len() - 1;
        lines[last].push(cell);
        match tail.chars().next() {
            None => return lines,
            Some('\n') => lines.push(Vec::new()),
            Some(_) => {}
        }
        rest = &tail[1..];
    }
}
