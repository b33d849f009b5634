//! Tells from its content which reader a text is for.

use crate::{
    Format, ReadError, ReadOptions, Reading,
    bytes::{check_size, refuse_foreign},
    document,
    json::Json,
    layouts::{check_index, foreign_json, lekin, literal, numbers, routes},
    link,
    source::{Faults, lines, offset},
    table,
};

/// Detection looks at this much, so that a large file is passed over only by its own reader.
const HEAD_BYTES: usize = 64 * 1024;

pub fn read_text(text: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    check_size(text.len())?;
    let text = text.trim_start_matches('\u{feff}');
    refuse_foreign(text.trim_start().as_bytes())?;
    if text.trim().is_empty() {
        return Err(ReadError::whole(
            "The input is empty.",
            "Paste or open a shop: rows of machine-time pairs, a table, or a document.",
        ));
    }
    let bare = without_wrapping(text);
    let text = bare.as_deref().unwrap_or(text);
    let input = Input {
        text,
        head: &text[..text.floor_char_boundary(HEAD_BYTES)],
        options,
    };
    let reading = match options.format {
        Some(format) => input.read_as(format),
        None => input.detect(),
    }?;
    check_index(options.index.unwrap_or(1), reading.instances.len().max(1))?;
    Ok(reading)
}

struct Input<'a> {
    text: &'a str,
    head: &'a str,
    options: &'a ReadOptions,
}

type Outcome = Result<Reading, ReadError>;

impl Input<'_> {
    fn detect(&self) -> Outcome {
        let Self {
            text,
            head,
            options,
        } = *self;
        if link::fragment(text).or(link::library_name(text)).is_some() {
            return link::read(text, options);
        }
        if is_json(head) {
            return self.json();
        }
        if (options.table.columns.is_some() || table::has_headings(head))
            && let Some(outcome) = self.table()
        {
            // Comments and D-Wave's tables have such headings too, but a row of a faulty table
            // must not pass for a route.
            let is_other =
                |reading: &Reading| !matches!(reading.format, Format::Routes | Format::TimeFirst);
            return outcome.or_else(|error| self.by_layout().ok().filter(is_other).ok_or(error));
        }
        self.by_layout()
    }

    fn by_layout(&self) -> Outcome {
        let Self {
            text,
            head,
            options,
        } = *self;
        if lekin::recognises(head) {
            return self.located(lekin::read(text));
        }
        if literal::recognises(head) {
            // `job1 = [(0, 3), (1, 2)]` on each line is typed routes, and a cell may start with `=`.
            let typed = || routes::recognises(head).then(|| routes::read(text, head, None).ok())?;
            return literal::read(text, options).or_else(|error| {
                let other = typed().filter(|_| !literal::is_nested(head));
                other.or_else(|| self.table()?.ok()).ok_or(error)
            });
        }
        if numbers::has_size_line(head)
            && let Some(outcome) = numbers::read(text, options)
        {
            return outcome;
        }
        let is_typed = routes::recognises(head);
        let typed = is_typed.then(|| self.located(routes::read(text, head, None)));
        if let Some(Ok(reading)) = typed {
            return Ok(reading);
        }
        match (self.table(), typed) {
            (Some(Ok(reading)), _) => Ok(reading),
            (Some(Err(_)), Some(typed)) if routes::dominate(head) => typed,
            (Some(Err(error)), _) => Err(error),
            (None, Some(typed)) => typed,
            (None, None) => numbers::read(text, options).unwrap_or_else(|| Err(unrecognised())),
        }
    }

    fn table(&self) -> Option<Outcome> {
        table::read_text(self.text, self.options)
    }

    fn read_as(&self, format: Format) -> Outcome {
        let Self {
            text,
            head,
            options,
        } = *self;
        let not_that = || {
            Err(ReadError::whole(
                format!(
                    "The input does not fit the chosen format, {}.",
                    format.label()
                ),
                "Choose another format, or let it be detected.",
            ))
        };
        match format {
            Format::Document => document::read(text, Json::parse(text)?),
            Format::Link => link::read(text, options),
            Format::ScheduleOpt | Format::JobShopLib => {
                foreign_json::read(text, Json::parse(text)?, options).unwrap_or_else(not_that)
            }
            Format::Lekin => self.located(lekin::read(text)),
            Format::MiniZinc | Format::Python => literal::read(text, options),
            Format::TimeFirst if literal::recognises(head) => literal::read(text, options),
            Format::TimeFirst | Format::Routes if routes::recognises(head) => {
                self.located(routes::read(text, head, Some(format)))
            }
            Format::Routes => not_that(),
            Format::Table | Format::Grids => self.table().unwrap_or_else(not_that),
            _ => numbers::read(text, options).unwrap_or_else(not_that),
        }
    }

    fn json(&self) -> Outcome {
        let Self { text, options, .. } = *self;
        let root = Json::parse(text);
        let is_ours = text.contains("\"zeroslack");
        let as_code = || literal::read(text, options).ok().filter(|_| !is_ours);
        let root = match root {
            Ok(root) => root,
            // A Python dictionary with double quotes starts like JSON.
            Err(error) if text.contains('(') => return as_code().ok_or(error),
            Err(error) => return Err(error),
        };
        let field = |name| root.fields().and_then(|fields| fields.get(name));
        if is_ours && field("format").is_some() {
            return document::read(text, root);
        }
        if let Some(outcome) = foreign_json::read(text, root, options) {
            return outcome;
        }
        if ["format", "version", "instance"]
            .into_iter()
            .any(|name| field(name).is_some())
        {
            return document::read(text, root);
        }
        as_code().ok_or_else(|| {
            ReadError::whole(
                "This JSON is not a Zeroslack document, nor a ScheduleOpt or JobShopLib instance.",
                "A document starts {\"format\": \"zeroslack\", \"version\": 1, \"instance\": …}.",
            )
        })
    }

    fn located(&self, result: Result<Reading, Faults>) -> Outcome {
        result.map_err(|faults| faults.locate(self.text))
    }
}

/// An object, or a list of objects. A list of lists is read as Python.
fn is_json(head: &str) -> bool {
    let mut marks = head.chars().filter(|c| !c.is_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some('{'), Some('"' | '}') | None) | (Some('['), Some('{' | ']'))
    )
}

/// JSON as it is pasted from a chat or a script: in a code fence, or under a comment. Those lines
/// are blanked, so that places stay true.
fn without_wrapping(text: &str) -> Option<String> {
    let is_wrapping = |line: &str| {
        ["```", "//", "#"]
            .iter()
            .any(|it| line.trim_start().starts_with(it))
    };
    let first = lines(text).find(|line| !is_wrapping(line) && !line.trim().is_empty())?;
    let (before, json) = text.split_at(offset(text, first));
    (is_json(json) && !before.trim().is_empty()).then(|| {
        let line_ends = before.matches(['\n', '\r']);
        line_ends
            .chain([json.trim_end().trim_end_matches('`')])
            .collect()
    })
}

fn unrecognised() -> ReadError {
    ReadError::whole(
        "No jobs were found: the text is in none of the known formats.",
        "Type a job on each line, such as \"J1 M1/3 M2/4\", or paste a table with the headings \
         Job, Machine and Duration.",
    )
}
