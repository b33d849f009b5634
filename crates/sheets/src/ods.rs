//! OpenDocument spreadsheets, a cell at a time. A few bytes of them can repeat a cell millions of
//! times, and calamine would lay those out in memory before any cap of ours applied.

use std::io::BufRead;

use formats::{
    ReadError,
    table::{Kind, MAX_COLUMNS, Merge, Table, too_large},
};
use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_predefined_entity,
    events::{BytesStart, Event},
};

use crate::{
    book::{Book, elapsed, iso_moment, number_text},
    damaged,
};

#[derive(Default)]
struct Parser {
    book: Book,
    /// The styles of hidden sheets, and the style being defined.
    hiding: Vec<String>,
    style: String,
    table: Table,
    is_hidden: bool,
    merges: Vec<Merge>,
    /// Rows before the current one, and how often it repeats.
    line: u32,
    repeats: u32,
    column: usize,
    row: Vec<OpenCell>,
    cell: Option<OpenCell>,
    is_in_comment: bool,
}

struct OpenCell {
    column: usize,
    repeats: usize,
    /// From the attributes, where the cell is not text.
    value: Option<(String, Kind)>,
    text: String,
}

pub(crate) fn read(content: impl BufRead) -> Result<Book, ReadError> {
    let mut reader = Reader::from_reader(content);
    reader.config_mut().expand_empty_elements = true;
    let mut parser = Parser::default();
    let mut buffer = Vec::new();
    loop {
        match reader
            .read_event_into(&mut buffer)
            .map_err(|error| damaged("workbook", error))?
        {
            Event::Start(element) => parser.open(&element),
            Event::End(element) => parser.close(element.name().as_ref())?,
            Event::Text(text) => parser.append(&text.xml10_content()),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(letter)) => parser.append(letter.encode_utf8(&mut [0; 4])),
                _ => parser.append(resolve_predefined_entity(&entity).unwrap_or_default()),
            },
            Event::Eof => return Ok(parser.book),
            _ => {}
        }
        buffer.clear();
    }
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let attribute = element.try_get_attribute(name).ok()??;
    Some(
        attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .ok()?
            .into_owned(),
    )
}

fn count(element: &BytesStart, name: &str) -> u32 {
    attribute(element, name)
        .and_then(|count| count.parse().ok())
        .unwrap_or(1)
}

impl Parser {
    fn open(&mut self, element: &BytesStart) {
        let get = |name| attribute(element, name);
        match element.name().as_ref() {
            "style:style" => self.style = get("style:name").unwrap_or_default(),
            "style:table-properties" if get("table:display").as_deref() == Some("false") => {
                self.hiding.push(self.style.clone())
            }
            "table:table" => {
                self.table = Table::sheet(get("table:name").unwrap_or_default());
                self.is_hidden =
                    get("table:style-name").is_some_and(|style| self.hiding.contains(&style));
                self.line = 0;
            }
            "table:table-row" => {
                (self.column, self.repeats) = (0, count(element, "table:number-rows-repeated"))
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let repeats = count(element, "table:number-columns-repeated") as usize;
                let rows = count(element, "table:number-rows-spanned");
                if rows > 1 {
                    self.merges.push(Merge {
                        top: self.line.saturating_add(1),
                        bottom: self.line.saturating_add(rows),
                        column: self.column,
                    });
                }
                self.cell = Some(OpenCell {
                    column: self.column,
                    repeats,
                    value: value(element),
                    text: String::new(),
                });
                self.column = self.column.saturating_add(repeats);
            }
            "office:annotation" => self.is_in_comment = true,
            "text:p" | "text:line-break" => self.append("\n"),
            "text:tab" => self.append("\t"),
            "text:s" => self.append(&" ".repeat(count(element, "text:c").min(16) as usize)),
            _ => {}
        }
    }

    fn append(&mut self, text: &str) {
        if let Some(cell) = self.cell.as_mut().filter(|_| !self.is_in_comment) {
            cell.text.push_str(text);
        }
    }

    fn close(&mut self, name: &str) -> Result<(), ReadError> {
        match name {
            "office:annotation" => self.is_in_comment = false,
            "table:table-cell" | "table:covered-table-cell" => {
                self.row.extend(
                    self.cell
                        .take()
                        .filter(|cell| cell.value.is_some() || !cell.text.trim().is_empty()),
                );
                if self.row.len() > MAX_COLUMNS {
                    return Err(too_large());
                }
            }
            "table:table-row" => self.end_row()?,
            "table:table" => self.book.add(
                std::mem::take(&mut self.table),
                &std::mem::take(&mut self.merges),
                self.is_hidden,
            )?,
            _ => {}
        }
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), ReadError> {
        let first = self.line;
        self.line = first.saturating_add(self.repeats);
        for cell in self.row.drain(..) {
            let (text, kind) = cell.value.unwrap_or((cell.text, Kind::Text));
            if (cell.repeats as u64) * u64::from(self.repeats) > formats::table::MAX_CELLS as u64 {
                return Err(too_large());
            }
            for line in (first..self.line).filter(|_| cell.repeats > 0) {
                for column in cell.column..cell.column.saturating_add(cell.repeats) {
                    self.table.push(line + 1, column, &text, kind)?;
                }
            }
        }
        Ok(())
    }
}

fn value(element: &BytesStart) -> Option<(String, Kind)> {
    let get = |name| attribute(element, name);
    if get("calcext:value-type").as_deref() == Some("error") {
        return Some(("=…".into(), Kind::Broken));
    }
    match &*get("office:value-type")? {
        "float" | "percentage" | "currency" => Some((
            number_text(get("office:value")?.parse().ok()?),
            Kind::Number,
        )),
        "date" => Some(iso_moment(&get("office:date-value")?)),
        "time" => Some(elapsed(iso_seconds(&get("office:time-value")?)?)),
        _ => get("office:string-value")
            .filter(|text| !text.trim().is_empty())
            .map(|text| (text, Kind::Text)),
    }
}

/// Reads `PT01H30M00S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let (sign, text) = text
        .strip_prefix('-')
        .map_or((1.0, text), |rest| (-1.0, rest));
    let text = text.replace(['P', 'T'], "");
    let seconds = text.split_inclusive(['D', 'H', 'M', 'S']).map(|part| {
        let (number, unit) = part.split_at_checked(part.len() - 1)?;
        Some(number.parse::<f64>().ok()? * [86_400.0, 3600.0, 60.0, 1.0]["DHMS".find(unit)?])
    });
    Some(sign * seconds.sum::<Option<f64>>()?)
}
