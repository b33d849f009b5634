//! What goes into a reader, and what comes out.

use model::{Document, Shop};
use serde::{Deserialize, Serialize};

use crate::{Format, table};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ReadOptions {
    /// Overrides detection.
    pub format: Option<Format>,
    /// Which instance of a file that holds several, from 1. With none: the first, and a notice.
    pub index: Option<usize>,
    /// The shop whose calendar and machines an imported order list keeps.
    pub base: Option<Shop>,
    /// The library file that [`crate::Question::Library`] asked for.
    pub library_text: Option<String>,
    pub table: table::Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub document: Document,
    pub format: Format,
    /// What was understood: `10 jobs, 10 machines, standard format, machines from 0`.
    pub summary: String,
    /// Sentences on whatever was rounded, merged, assumed or left out.
    pub notices: Vec<String>,
    /// The names of all instances in a file that holds several; otherwise empty.
    pub instances: Vec<String>,
    /// Which of them this is, from 1.
    pub index: usize,
}

impl Reading {
    /// `detail`, such as `machines from 0`, ends the summary.
    pub fn new(document: Document, format: Format, detail: Option<&str>) -> Self {
        let instance = &document.instance;
        let mut parts = vec![
            counted(instance.job_count(), "job"),
            counted(instance.machine_count(), "machine"),
            format.label().into(),
        ];
        parts.extend(detail.map(String::from));
        Self {
            document,
            format,
            summary: parts.join(", "),
            notices: Vec::new(),
            instances: Vec::new(),
            index: 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Written {
    pub text: String,
    /// Sentences on what the format has no room for, such as names.
    pub notices: Vec<String>,
}

/// `1 job`, `3 jobs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
