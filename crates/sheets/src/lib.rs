//! Workbooks, archives and legacy encodings, to and from plain tables and text.
//!
//! Internal to Zeroslack: this crate has no stable interface.

mod archive;
mod book;
mod encoding;
mod excel;
mod ods;
mod write;

pub use archive::{MAX_EXPANDED_BYTES, MAX_MEMBERS};
pub use encoding::decode_legacy;
use formats::{Content, ReadError, ReadOptions, Reading};
pub use write::{write_template, write_workbook};

/// Reads a file of any kind.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, ReadError> {
    read_nested(bytes, options, 0)
}

/// `depth` counts the archives round the file.
fn read_nested(bytes: &[u8], options: &ReadOptions, depth: u32) -> Result<Reading, ReadError> {
    match formats::sniff(bytes)? {
        Content::Text(text) => formats::read_text(&text, options),
        Content::Zip => archive::read(bytes, options, depth),
        Content::Compound => excel::read_xls(bytes)?.read(options),
        Content::Legacy => {
            let (text, encoding) = decode_legacy(bytes);
            let mut reading = formats::read_text(&text, options)?;
            reading.notices.push(format!(
                "The text was read as {encoding}. If names look wrong, save it as UTF-8."
            ));
            Ok(reading)
        }
    }
}

fn damaged(kind: &str, detail: impl std::fmt::Display) -> ReadError {
    ReadError::whole(
        format!("This {kind} is damaged or protected by a password ({detail})."),
        "Open it in the program that made it, and save a copy without a password.",
    )
}
