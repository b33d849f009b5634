//! Spreadsheets and delimited text: a row per operation, or a grid of machines and one of times.

mod options;

pub use options::{DateOrder, DecimalMark, Options, Preview, Question, Role};
