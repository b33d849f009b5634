//! What many business systems save under the name `.xls`: an HTML table, or Excel 2003's XML.

use formats::{
    ReadError,
    table::{Kind, MAX_COLUMNS, Merge, Table},
};
use model::{Date, LocalTime};
use quick_xml::{
    Reader,
    escape::resolve_xml_entity,
    events::{BytesStart, Event},
};

use crate::{
    book::{Book, elapsed, iso_moment},
    damaged,
};

const ENTITIES: &str = "nbsp\u{A0},aumlä,oumlö,uumlü,AumlÄ,OumlÖ,UumlÜ,szligß,aacuteá,eacuteé,iacuteí,oacuteó,uacuteú,EacuteÉ,agraveà,egraveè,acircâ,ecircê,ocircô,ccedilç,ntildeñ,OslashØ,deg°";

#[derive(Default)]
struct Parser {
    book: Book,
    /// All of a page's tables make one sheet.
    table: Table,
    merges: Vec<Merge>,
    is_xml: bool,
    line: u32,
    next_column: usize,
    /// Per column, the last row that a cell from above covers.
    covered: Vec<u32>,
    /// The open cell's column, type and text.
    cell: Option<(usize, String, String)>,
    is_in_comment: bool,
}

/// `None` if the text is neither.
pub(crate) fn read(text: &str) -> Result<Option<Book>, ReadError> {
    if !formats::table::is_markup(text.as_bytes()) {
        return Ok(None);
    }
    let mut reader = Reader::from_str(text);
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends) = (false, true);
    (config.allow_dangling_amp, config.expand_empty_elements) = (true, true);
    let mut parser = Parser {
        table: Table::sheet("Table"),
        ..Parser::default()
    };
    loop {
        match reader
            .read_event()
            .map_err(|error| damaged("table", error))?
        {
            Event::Start(element) => parser.open(&element)?,
            Event::End(element) => {
                parser.close(&element.local_name().as_ref().to_ascii_lowercase())?
            }
            Event::Text(text) => parser.append(&text),
            Event::CData(text) => parser.append(&text),
            Event::GeneralRef(entity) => {
                let letter = entity.resolve_char_ref().ok().flatten().map(String::from);
                let named = || {
                    ENTITIES.split(',').find_map(|known| {
                        known
                            .strip_prefix(&*entity)
                            .filter(|rest| rest.chars().count() == 1)
                    })
                };
                let known =
                    letter.or_else(|| resolve_xml_entity(&entity).or_else(named).map(String::from));
                parser.append(&known.unwrap_or_else(|| format!("&{};", &*entity)));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    parser.close("worksheet")?;
    Ok(Some(parser.book))
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element.html_attributes().flatten().find(|attribute| {
        attribute
            .key
            .local_name()
            .as_ref()
            .eq_ignore_ascii_case(name)
    });
    found.map(|attribute| attribute.value.into_owned())
}

impl Parser {
    fn open(&mut self, element: &BytesStart) -> Result<(), ReadError> {
        let number = |name| {
            attribute(element, name)?
                .parse::<u32>()
                .ok()
                .filter(|&number| number > 0)
        };
        match &*element.local_name().as_ref().to_ascii_lowercase() {
            "worksheet" => {
                self.table = Table::sheet(attribute(element, "Name").unwrap_or_default());
                (self.is_xml, self.line, self.covered) = (true, 0, Vec::new());
            }
            "tr" | "row" => {
                self.end_cell()?;
                (self.line, self.next_column) =
                    (number("Index").unwrap_or(self.line.saturating_add(1)), 0);
            }
            "td" | "th" | "cell" => {
                self.end_cell()?;
                let is_covered = |column: &usize| {
                    !self.is_xml
                        && self
                            .covered
                            .get(*column)
                            .is_some_and(|&last| last >= self.line)
                };
                let free = (self.next_column..)
                    .find(|column| !is_covered(column))
                    .unwrap_or_default();
                let column = number("Index")
                    .map_or(free, |index| index as usize - 1)
                    .min(MAX_COLUMNS);
                let beyond = |html, xml| {
                    number(html)
                        .map(|span| span - 1)
                        .or(number(xml))
                        .unwrap_or(0)
                };
                let bottom = self.line.saturating_add(beyond("rowspan", "MergeDown"));
                self.next_column =
                    column + 1 + (beyond("colspan", "MergeAcross") as usize).min(MAX_COLUMNS);
                if bottom > self.line {
                    self.merges.push(Merge {
                        top: self.line,
                        bottom,
                        column,
                    });
                    self.covered
                        .resize(self.covered.len().max(self.next_column), 0);
                    self.covered[column..self.next_column].fill(bottom);
                }
                self.cell = Some((column, String::new(), String::new()));
            }
            "data" if !self.is_in_comment => self
                .cell
                .iter_mut()
                .for_each(|cell| cell.1 = attribute(element, "Type").unwrap_or_default()),
            "comment" => self.is_in_comment = true,
            "br" | "p" | "div" => self.append(" "),
            _ => {}
        }
        Ok(())
    }

    fn append(&mut self, text: &str) {
        if let Some((.., cell)) = self.cell.as_mut().filter(|_| !self.is_in_comment) {
            cell.push_str(text);
        }
    }

    fn close(&mut self, name: &str) -> Result<(), ReadError> {
        match name {
            "comment" => self.is_in_comment = false,
            "td" | "th" | "cell" | "table" => self.end_cell()?,
            "worksheet" => {
                self.end_cell()?;
                self.book.add(
                    std::mem::take(&mut self.table),
                    &std::mem::take(&mut self.merges),
                    false,
                )?;
            }
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), ReadError> {
        let Some((column, kind, text)) = self.cell.take() else {
            return Ok(());
        };
        let (text, kind) = match &*kind {
            "Number" => (text, Kind::Number),
            "Error" => (text, Kind::Broken),
            "DateTime" => date_or_length(&text),
            _ => (
                text.split_whitespace().collect::<Vec<_>>().join(" "),
                Kind::Text,
            ),
        };
        self.table.push(self.line.max(1), column, &text, kind)
    }
}

/// Lengths of time count from the last day of 1899.
fn date_or_length(text: &str) -> (String, Kind) {
    let local = LocalTime::parse(text.split('.').next().unwrap_or_default())
        .filter(|local| local.date().year_month_day().0 < 1903);
    match local.zip(Date::new(1899, 12, 31)) {
        Some((local, origin)) => elapsed((local.0 - origin.at(0).0) as f64),
        None => iso_moment(text),
    }
}
