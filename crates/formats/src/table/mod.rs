//! Spreadsheets and delimited text: a row per operation, or a grid of machines and one of times.

use serde::{Deserialize, Serialize};

/// The user's answers about a table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {}

/// What a table leaves open.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Question {}
