//! The sheets of a workbook as they are read, under caps for the whole of it.

use formats::{
    MAX_BYTES, ReadError, ReadOptions, Reading,
    table::{Kind, MAX_CELLS, Merge, Table, read_tables, too_large},
};
use model::{DAY, LocalTime};

const MAX_SHEETS: usize = 2000;

#[derive(Default)]
pub(crate) struct Book {
    visible: Vec<Table>,
    hidden: Vec<Table>,
    cells: usize,
    bytes: usize,
}

impl Book {
    pub fn add(
        &mut self,
        mut table: Table,
        merges: &[Merge],
        is_hidden: bool,
    ) -> Result<(), ReadError> {
        table.finish(merges)?;
        self.cells += table.cell_count();
        self.bytes += table.text_bytes();
        if self.cells > MAX_CELLS || self.bytes > MAX_BYTES {
            return Err(too_large());
        }
        if self.visible.len() + self.hidden.len() >= MAX_SHEETS {
            return Err(ReadError::whole(
                format!("The workbook has more than {MAX_SHEETS} sheets."),
                "Copy the shop's sheets to a new workbook.",
            ));
        }
        if is_hidden {
            &mut self.hidden
        } else {
            &mut self.visible
        }
        .push(table);
        Ok(())
    }

    pub fn sheet(&self, name: &str) -> Option<&Table> {
        self.visible
            .iter()
            .chain(&self.hidden)
            .find(|table| table.name() == name)
    }

    pub fn read(self, options: &ReadOptions) -> Result<Reading, ReadError> {
        if self.visible.iter().all(|table| table.cell_count() == 0) {
            return read_tables(&self.hidden, options);
        }
        let mut reading = read_tables(&self.visible, options)?;
        let hidden = self.hidden.iter().filter(|table| table.cell_count() > 0);
        reading.notices.extend(
            hidden.map(|table| format!("The hidden sheet \"{}\" was ignored.", table.name())),
        );
        Ok(reading)
    }
}

/// To fifteen digits, as spreadsheets show it: 0.1 + 0.2 is 0.3.
pub(crate) fn number_text(number: f64) -> String {
    let text = number.to_string();
    if text.len() <= 16 || number.fract() == 0.0 {
        return text;
    }
    format!("{number:.14e}")
        .parse()
        .unwrap_or(number)
        .to_string()
}

pub(crate) fn elapsed(seconds: f64) -> (String, Kind) {
    let thousandths = (seconds.abs() * 1000.0).round() as u64;
    let (whole, sign) = (thousandths / 1000, if seconds < 0.0 { "-" } else { "" });
    let fraction = match thousandths % 1000 {
        0 => String::new(),
        fraction => format!(".{fraction:03}0"),
    };
    (
        format!(
            "{sign}{}:{:02}:{:02}{fraction}",
            whole / 3600,
            whole / 60 % 60,
            whole % 60
        ),
        Kind::Elapsed,
    )
}

/// A spreadsheet cannot tell midnight from a date alone.
pub(crate) fn moment(local: LocalTime) -> (String, Kind) {
    let text = match local.0.rem_euclid(DAY) {
        0 => local.date().iso(),
        _ => local.iso().replace('T', " "),
    };
    (text, Kind::Date)
}

/// Reads `2026-03-02T08:00:00.000`.
pub(crate) fn iso_moment(text: &str) -> (String, Kind) {
    let local = LocalTime::parse(text.split(['.', 'Z']).next().unwrap_or_default());
    local.map_or_else(|| (text.into(), Kind::Text), moment)
}
