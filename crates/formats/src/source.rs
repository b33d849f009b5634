//! Readers keep slices of the text. Only a slice at fault is ever turned into a line and column.

use crate::{Diagnostic, MAX_DIAGNOSTICS, Place, ReadError};

/// The lines that are not empty, whichever way they end.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(['\n', '\r']).filter(|line| !line.is_empty())
}

/// Where `part`, a slice of `text`, begins.
pub(crate) fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr().wrapping_sub(text.as_ptr().addr())
}

/// A value as messages quote it.
pub(crate) fn quoted(value: &str) -> String {
    let line = lines(value).next().unwrap_or("");
    let shown: String = line
        .chars()
        .take(40)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    let cut = line.len() < value.len() || line.chars().nth(40).is_some();
    format!("\"{shown}{}\"", if cut { "…" } else { "" })
}

pub(crate) fn contains_any(text: &str, words: &[&str]) -> bool {
    let lower = text.to_lowercase();
    words.iter().any(|word| lower.contains(word))
}

#[derive(Default)]
pub(crate) struct Faults<'a> {
    found: Vec<Fault<'a>>,
    omitted: usize,
}

struct Fault<'a> {
    at: &'a str,
    whole_line: bool,
    cause: String,
    cure: String,
}

/// Stands for the file as a whole, since it is a slice of no text.
pub(crate) const NOWHERE: &str = "";

impl<'a> Faults<'a> {
    pub(crate) fn one(at: &'a str, cause: impl Into<String>, cure: impl Into<String>) -> Self {
        let mut faults = Self::default();
        faults.add_line(at, cause, cure);
        faults
    }

    pub(crate) fn add(&mut self, at: &'a str, cause: impl Into<String>, cure: impl Into<String>) {
        self.push(at, false, cause.into(), cure.into());
    }

    pub(crate) fn add_line(
        &mut self,
        at: &'a str,
        cause: impl Into<String>,
        cure: impl Into<String>,
    ) {
        self.push(at, true, cause.into(), cure.into());
    }

    fn push(&mut self, at: &'a str, whole_line: bool, cause: String, cure: String) {
        if self.found.len() == MAX_DIAGNOSTICS {
            self.omitted += 1;
            return;
        }
        self.found.push(Fault {
            at,
            whole_line,
            cause,
            cure,
        });
    }

    pub(crate) fn count(&self) -> usize {
        self.found.len() + self.omitted
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// Finds all places in one pass over the text, and lists them in its order.
    pub(crate) fn locate(mut self, text: &str) -> ReadError {
        let start = |fault: &Fault| Some(offset(text, fault.at)).filter(|&at| at <= text.len());
        self.found.sort_by_key(start);
        let (mut reached, mut line, mut column, mut previous) = (0, 1, 1, ' ');
        let mut place_of = |fault: &Fault| {
            let Some(at) = start(fault) else {
                return Place::Whole;
            };
            for character in text[reached..at].chars() {
                match (previous, character) {
                    ('\r', '\n') => {}
                    (_, '\r' | '\n') => (line, column) = (line + 1, 1),
                    _ => column += 1,
                }
                previous = character;
            }
            reached = at;
            if fault.whole_line {
                return Place::line(line);
            }
            let shown = fault.at.chars().take_while(|c| !matches!(c, '\r' | '\n'));
            Place::Text {
                line,
                column,
                length: shown.take(200).count().max(1) as u32,
            }
        };
        let diagnostics = self.found.into_iter();
        ReadError {
            diagnostics: diagnostics
                .map(|fault| Diagnostic::new(place_of(&fault), fault.cause, fault.cure))
                .collect(),
            omitted: self.omitted,
            question: None,
        }
    }
}
