//! Excel's workbooks: xlsx and xlsb a cell at a time, and the older xls.

use std::io::Cursor;

use calamine::{
    Data, DataRef, Dimensions, ExcelDateTime, Reader, Sheet, SheetType, SheetVisible, Xls,
    XlsOptions, Xlsb, Xlsx,
};
use formats::{
    ReadError,
    table::{Kind, MAX_CELLS, Merge, Table},
};
use model::{DAY, Date};

use crate::{
    book::{Book, elapsed, iso_moment, moment, number_text},
    damaged,
};

/// A cell formatted `h:mm` holds a length, not a date in 1900 or 1904, below this many days.
const LONGEST_LENGTH: f64 = 1000.0;

/// Finding merges takes a second pass over each sheet, so it is made only if there are some.
pub(crate) fn read_xlsx(bytes: &[u8], has_merges: bool) -> Result<Book, ReadError> {
    let fault = |error| damaged("workbook", error);
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(fault)?;
    let mut book = Book::default();
    for (name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        let mut table = Table::sheet(&name);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(fault)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(fault)? {
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => table.push(
                    cell.pos.0.saturating_add(1),
                    cell.pos.1 as usize,
                    "=…",
                    Kind::Broken,
                )?,
                value => push(&mut table, cell.pos, &value.into())?,
            }
        }
        drop(cells);
        let regions = if has_merges {
            workbook.merge_cells_by_sheet_name(&name).map_err(fault)?
        } else {
            Vec::new()
        };
        book.add(table, &merges(&regions), is_hidden)?;
    }
    Ok(book)
}

pub(crate) fn read_xlsb(bytes: &[u8]) -> Result<Book, ReadError> {
    let fault = |error| damaged("workbook", error);
    let mut workbook = Xlsb::new(Cursor::new(bytes)).map_err(fault)?;
    let mut book = Book::default();
    for (name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        let mut table = Table::sheet(&name);
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(fault)?;
        while let Some(cell) = cells.next_cell().map_err(fault)? {
            push(
                &mut table,
                cell.get_position(),
                &cell.get_value().clone().into(),
            )?;
        }
        book.add(table, &[], is_hidden)?;
    }
    Ok(book)
}

pub(crate) fn read_xls(bytes: &[u8]) -> Result<Book, ReadError> {
    let fault = |error| damaged("Office file is no Excel workbook, or it", error);
    let mut limits = XlsOptions::default();
    limits.max_cells = MAX_CELLS / 2;
    let mut workbook = Xls::new_with_options(Cursor::new(bytes), limits).map_err(fault)?;
    let mut book = Book::default();
    for (name, is_hidden) in worksheets(workbook.sheets_metadata()) {
        let mut table = Table::sheet(&name);
        let range = workbook.worksheet_range(&name).map_err(fault)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            push(&mut table, (top + row as u32, left + column as u32), value)?;
        }
        book.add(
            table,
            &merges(&workbook.merge_cells_by_sheet_name(&name).map_err(fault)?),
            is_hidden,
        )?;
    }
    Ok(book)
}

/// Each sheet of cells, and whether it is hidden.
fn worksheets(sheets: &[Sheet]) -> Vec<(String, bool)> {
    let sheets = sheets
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets
        .map(|sheet| (sheet.name.clone(), sheet.visible != SheetVisible::Visible))
        .collect()
}

fn merges(regions: &[Dimensions]) -> Vec<Merge> {
    let merge = |region: &Dimensions| Merge {
        top: region.start.0.saturating_add(1),
        bottom: region.end.0.saturating_add(1),
        column: region.start.1 as usize,
    };
    regions.iter().map(merge).collect()
}

fn push(table: &mut Table, (row, column): (u32, u32), value: &Data) -> Result<(), ReadError> {
    let (line, column) = (row.saturating_add(1), column as usize);
    let (text, kind) = match value {
        Data::Empty => return Ok(()),
        Data::String(text) | Data::DurationIso(text) => {
            return table.push(line, column, text, Kind::Text);
        }
        Data::Int(number) => (number.to_string(), Kind::Number),
        Data::Float(number) => (number_text(*number), Kind::Number),
        Data::Bool(truth) => (truth.to_string(), Kind::Text),
        Data::DateTime(stamp) => date_or_length(stamp),
        Data::DateTimeIso(text) => iso_moment(text),
        Data::Error(error) => (error.to_string(), Kind::Broken),
    };
    table.push(line, column, &text, kind)
}

fn date_or_length(stamp: &ExcelDateTime) -> (String, Kind) {
    let days = stamp.as_f64();
    if stamp.is_duration() || days < LONGEST_LENGTH {
        return elapsed(days * DAY as f64);
    }
    let date = (days < 2_900_000.0)
        .then(|| stamp.to_ymd_hms_milli())
        .and_then(|(year, month, day, hour, minute, second, thousandths)| {
            let seconds = i64::from(hour) * 3600
                + i64::from(minute) * 60
                + i64::from(second)
                + i64::from(thousandths >= 500);
            Some(Date::new(year as i16, month as i8, day as i8)?.at(seconds))
        });
    date.map_or_else(|| (number_text(days), Kind::Number), moment)
}
