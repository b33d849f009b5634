//! Delimited text, with and without answers to the table reader's questions.
#![no_main]

use formats::{
    Format, ReadOptions, read_text,
    table::{DateOrder, DecimalMark},
};
use model::{Date, Unit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut options = ReadOptions {
        format: Some(Format::Table),
        ..ReadOptions::default()
    };
    options.table.today = Date::new(2026, 3, 2);
    if text.len() % 2 == 1 {
        options.table.decimal = Some(DecimalMark::Comma);
        options.table.dates = Some(DateOrder::DayFirst);
        options.table.unit = Some(Unit::Hours);
    }
    zeroslack_fuzz::examine(read_text(text, &options));
});
