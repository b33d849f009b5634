//! Any text, with its format detected and then with one forced on it.
#![no_main]

use formats::{Content, Format, ReadOptions, read_text, sniff};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(Content::Text(text)) = sniff(bytes) else {
        return;
    };
    for format in [None, Some(Format::ALL[bytes.len() % Format::ALL.len()])] {
        let options = ReadOptions {
            format,
            ..ReadOptions::default()
        };
        zeroslack_fuzz::examine(read_text(&text, &options));
    }
});
