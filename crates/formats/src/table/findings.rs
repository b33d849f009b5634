//! Collects every fault, question and notice of one reading.

use super::{Question, cells::Cell};
use crate::{Diagnostic, Place, ReadError};

/// A notice names this many things, and counts the rest.
const LISTED: usize = 40;

#[derive(Default)]
pub(super) struct Findings {
    error: ReadError,
    pub notices: Vec<String>,
}

impl Findings {
    pub fn fault_at(&mut self, place: Place, cause: impl Into<String>, cure: &str) {
        let diagnostic = Diagnostic::new(place, cause, cure);
        if !self.error.diagnostics.contains(&diagnostic) {
            self.error.push(diagnostic);
        }
    }

    pub fn fault(&mut self, cell: Cell, cause: impl Into<String>, cure: &str) {
        self.fault_at(cell.place(), cause, cure);
    }

    /// Every question is put into words, but only the first can be answered in the page.
    pub fn ask(&mut self, question: Question, place: Place, cause: String, cure: &str) {
        self.fault_at(place, cause, cure);
        self.error
            .question
            .get_or_insert_with(|| Box::new(crate::Question::Table(question)));
    }

    pub fn notice(&mut self, notice: impl Into<String>) {
        let notice = notice.into();
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    /// A notice that ends in the items, if there are any.
    pub fn list(&mut self, lead: &str, mut items: impl Iterator<Item = String>) {
        let listed: Vec<_> = items.by_ref().take(LISTED).collect();
        let more = match items.count() {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        if !listed.is_empty() {
            self.notice(format!("{lead}: {}{more}.", listed.join(", ")));
        }
    }

    /// Hands over the faults so far, if there are any.
    pub fn check(&mut self) -> Result<(), ReadError> {
        std::mem::take(&mut self.error).into_result()
    }
}

/// A value for a message, cut short if it is long.
pub(super) fn quoted(text: &str) -> String {
    let shown: String = text
        .chars()
        .take(60)
        .map(|letter| if letter.is_control() { ' ' } else { letter })
        .collect();
    let cut = if text.chars().nth(60).is_some() {
        "…"
    } else {
        ""
    };
    format!("\"{shown}{cut}\"")
}
