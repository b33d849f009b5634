//! What must hold for any input, besides not panicking.

use formats::{
    ReadError, ReadOptions, Reading,
    link::{self, Link, Shared},
    read_text, write_document, write_text,
};
use model::Document;

/// A refusal says why, and whatever is read survives being written.
pub fn examine(outcome: Result<Reading, ReadError>) {
    match outcome {
        Ok(reading) => survives_writing(&reading.document),
        Err(error) => assert!(!error.to_string().is_empty()),
    }
}

fn survives_writing(document: &Document) {
    let read = |text: &str| match read_text(text, &ReadOptions::default()) {
        Ok(reading) => reading.document.instance,
        Err(error) => panic!("{error}\nin:\n{text}"),
    };
    let instance = &document.instance;
    assert_eq!(read(&write_document(document)), *instance);
    assert_eq!(read(&write_text(instance)), *instance);
    match link::decode(&link::encode(&Shared::new(document.clone())), None) {
        Ok(Link::Shared(shared)) => assert_eq!(shared.document.instance, *instance),
        other => panic!("{other:?}"),
    }
}
