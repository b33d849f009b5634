//! Readers and writers of instances, documents and links.
//!
//! Internal to Zeroslack: this crate has no stable interface.

mod bytes;
mod error;
mod format;
mod reading;
pub mod table;

pub use bytes::{Content, MAX_BYTES, check_size, sniff};
pub use error::{
    Candidate, Diagnostic, MAX_DIAGNOSTICS, Place, Question, ReadError, column_letters,
};
pub use format::{Format, Target};
pub use reading::{ReadOptions, Reading, Written, counted};
