//! Finds what each sheet is, and reads them together.

use super::{
    Role,
    across::{self, Across},
    assemble,
    cells::Table,
    delimited,
    draft::Draft,
    findings::{Findings, quoted},
    grids::Grids,
    heading::Column,
    layout::Layout,
    mapping,
    number::is_number,
    orders, rows,
    settings::Settings,
    side_sheets::{SideSheet, Subject},
    values::priority,
};
use crate::{Format, Place, ReadError, ReadOptions, Reading};

/// Whether the text opens with the headings of a table of operations.
pub fn has_headings(text: &str) -> bool {
    delimited::guess(text).is_some_and(|guess| guess.names_operations)
}

/// `None` if the text is no delimited table.
pub fn read_text(text: &str, options: &ReadOptions) -> Option<Result<Reading, ReadError>> {
    let is_asked_for = matches!(options.format, Some(Format::Table | Format::Grids))
        || options.table.columns.is_some();
    let separator = delimited::guess(text)
        .map(|guess| guess.separator)
        .or(is_asked_for.then_some(delimited::Separator::Spaces(1)))?;
    Some(delimited::read(text, separator).and_then(|table| read_tables(&[table], options)))
}

/// Reads the sheets of one workbook.
pub fn read_tables(tables: &[Table], options: &ReadOptions) -> Result<Reading, ReadError> {
    let mut findings = Findings::default();
    let (own, tables): (Vec<_>, Vec<_>) = tables
        .iter()
        .filter(|table| table.cell_count() > 0)
        .partition(|table| Settings::are_on(table));
    let settings = own
        .first()
        .map(|table| Settings::read(table, &mut findings))
        .unwrap_or_default();
    let mut sides = Vec::new();
    let mut sheets = Vec::new();
    for &table in &tables {
        let side = SideSheet::recognise(table).filter(|side| {
            tables.len() > 1 && (side.subject != Subject::Schedule || settings.is_whole_shop)
        });
        match side {
            Some(side) => sides.push(side),
            None if settings.is_whole_shop
                && table.name() != "Operations"
                && is_work_list(table) => {}
            None => sheets.push(Sheet::new(table, None)?),
        }
    }
    sides.sort_by_key(|side| side.subject);
    let candidates: Vec<usize> = (0..sheets.len())
        .filter(|&index| sheets[index].holds_operations())
        .collect();
    let wants_grids = options.format == Some(Format::Grids);
    let may_be_grids = wants_grids
        || (options.format.is_none() && candidates.is_empty() && options.table.columns.is_none());
    let grids = may_be_grids.then(|| Grids::find(&tables)).flatten();
    let mut source = Source {
        settings,
        sides,
        findings,
        options,
    };
    if let Some(grids) = grids {
        sheets.retain(|sheet| !grids.uses(sheet.layout.table));
        source.sides.retain(|side| !grids.uses(side.layout.table));
        let draft = grids.draft(&mut source.findings);
        return source.finish(draft, None, &sheets, Format::Grids);
    }
    if wants_grids {
        return Err(ReadError::whole(
            "There is no grid of machines and grid of times here.",
            "Name one sheet Machines and the other Times, each with a row per job.",
        ));
    }
    let index = options.index.unwrap_or(1);
    let main = match candidates.get(index.wrapping_sub(1)) {
        Some(&main) => main,
        None if candidates.is_empty() => {
            if let Some(reading) = sheets
                .iter()
                .find_map(|sheet| read_as_text(sheet.layout.table, &tables, options))
            {
                return reading;
            }
            let likeliest = (0..sheets.len()).max_by_key(|&index| {
                (
                    !orders::is_order_list(&sheets[index].layout),
                    sheets[index].layout.table.cell_count(),
                )
            });
            likeliest.ok_or_else(|| {
                ReadError::whole(
                    "The table is empty: it has no jobs.",
                    "Add a row for each operation.",
                )
            })?
        }
        None => {
            return Err(ReadError::whole(
                format!(
                    "There is no instance {index}: the file holds {}.",
                    candidates.len()
                ),
                "Choose one from 1 to that number.",
            ));
        }
    };
    let names: Vec<String> = candidates
        .iter()
        .map(|&index| sheets[index].layout.table.name().into())
        .collect();
    let mut main = sheets.remove(main);
    let key = main.layout.preview().key();
    let remembered = options
        .table
        .remembered
        .iter()
        .find(|(known, _)| Some(known) == key.as_ref());
    if let Some(spec) = &options.table.columns {
        main = Sheet::new(main.layout.table, Some(spec))?;
    } else if let Some((_, spec)) = remembered {
        main = Sheet::new(main.layout.table, Some(spec))?;
        source
            .findings
            .notice("The columns are as you last chose for these headings.");
    } else if options.table.review_columns {
        main = Sheet::new(main.layout.table, Some(""))?;
    }
    if names.len() > 1 {
        sheets.retain(|sheet| !sheet.holds_operations());
        if options.index.is_none() {
            source.findings.list(
                &format!(
                    "Only sheet {} was read. These hold operations",
                    quoted(&names[0])
                ),
                names.iter().map(|name| quoted(name)),
            );
        }
    }
    let draft = main.draft(options, &mut source.findings)?;
    let mut reading =
        source.finish(draft, main.layout.column(Role::Job), &sheets, Format::Table)?;
    if names.len() > 1 {
        (reading.instances, reading.index) = (names, index);
    }
    Ok(reading)
}

/// One machine's part of an exported schedule, which the Schedule sheet holds too.
fn is_work_list(table: &Table) -> bool {
    table
        .rows()
        .nth(1)
        .is_none_or(|row| row.first().text.starts_with("Start"))
}

/// A sheet may hold any text layout, such as rows of `M1/3`. `None` if it does not.
fn read_as_text(
    table: &Table,
    all: &[&Table],
    options: &ReadOptions,
) -> Option<Result<Reading, ReadError>> {
    if table.separator.is_some()
        || options.format == Some(Format::Table)
        || options.table.columns.is_some()
    {
        return None;
    }
    let mut text = String::new();
    let mut line = 1;
    for row in table.rows() {
        text.extend((std::mem::replace(&mut line, row.line())..row.line()).map(|_| '\n'));
        let cells: Vec<_> = row
            .cells()
            .map(|cell| cell.text.replace(['\n', '\r', '\t'], " "))
            .collect();
        text.push_str(&cells.join("\t"));
    }
    let is_table = |question: &crate::Question| matches!(question, crate::Question::Table(_));
    match crate::read_text(&text, options) {
        Ok(reading) if matches!(reading.format, Format::Table | Format::Grids) => None,
        Ok(mut reading) => {
            let others = all.iter().filter(|other| !std::ptr::eq(**other, table));
            reading
                .notices
                .extend(others.map(|other| format!("Ignored sheet: {}.", quoted(other.name()))));
            Some(Ok(reading))
        }
        Err(error)
            if error.question.as_deref().is_some_and(is_table)
                || (all.len() > 1 && error.question.is_none()) =>
        {
            None
        }
        Err(mut error) => {
            for diagnostic in &mut error.diagnostics {
                if let Place::Text { line, .. } = diagnostic.place {
                    diagnostic.place = Place::Cell {
                        sheet: table.name().into(),
                        row: line,
                        column: 0,
                    };
                }
            }
            Some(Err(error))
        }
    }
}

struct Sheet<'a> {
    layout: Layout<'a>,
    /// Where a row holds a whole job.
    across: Option<Across>,
    doubts: Vec<String>,
}

impl<'a> Sheet<'a> {
    fn new(table: &'a Table, spec: Option<&str>) -> Result<Self, ReadError> {
        let mut layout = Layout::new(table);
        let across = if spec.is_none() {
            Across::take(&mut layout)
        } else {
            None
        };
        // A priority such as A or B has no known worth.
        for index in 0..layout.columns.len() {
            let column = &layout.columns[index];
            if column.role == Role::Weight
                && column.rank > 0
                && !layout
                    .sample(index)
                    .any(|text| is_number(text) || priority(text).is_some())
            {
                layout.columns[index].role = Role::Ignore;
            }
        }
        let doubts = mapping::settle(&mut layout, spec)?;
        Ok(Self {
            layout,
            across,
            doubts,
        })
    }

    fn holds_operations(&self) -> bool {
        let Self { layout, across, .. } = self;
        let has_machines = layout.has(Role::Machine) || layout.has(Role::Group);
        across.is_some() || (layout.has(Role::Job) && has_machines && layout.has_time())
    }

    fn draft(
        &'a self,
        options: &ReadOptions,
        findings: &mut Findings,
    ) -> Result<Draft<'a>, ReadError> {
        let layout = &self.layout;
        if self.across.is_none() {
            mapping::require(layout, self.doubts.clone(), options.table.review_columns)?;
        }
        layout.report_ignored(findings);
        let label = |role| layout.column(role).map(Column::label);
        let product = label(Role::Run).map(|run| {
            format!(
                "{} × {run}",
                label(Role::Quantity).unwrap_or("quantity".into())
            )
        });
        let terms: Vec<_> = [label(Role::Setup), label(Role::Duration), product]
            .into_iter()
            .flatten()
            .collect();
        if terms.len() > 1 || layout.has(Role::Run) {
            findings.notice(format!("Each duration is {}.", terms.join(" + ")));
        }
        let says_duration = |column: &&Column| {
            column.rank == 0
                || ["dur", "dauer"]
                    .iter()
                    .any(|stem| column.heading.to_lowercase().contains(stem))
        };
        if let Some(time) = layout
            .column(Role::Duration)
            .filter(|column| layout.has(Role::Quantity) && !says_duration(column))
        {
            findings.notice(format!(
                "Column {} was read as the time for the whole quantity, and not for one piece.",
                time.label()
            ));
        }
        if let Some(start) = layout
            .column(Role::Release)
            .filter(|column| column.rank > 0)
        {
            findings.notice(format!(
                "Column {} was read as the release: no job starts before it.",
                start.label()
            ));
        }
        Ok(match &self.across {
            Some(across) => across::draft(layout, across, findings),
            None => rows::draft(layout, findings),
        })
    }
}

/// All of a workbook but its operations.
struct Source<'a> {
    settings: Settings,
    sides: Vec<SideSheet<'a>>,
    findings: Findings,
    options: &'a ReadOptions,
}

impl Source<'_> {
    fn finish<'a>(
        mut self,
        mut draft: Draft<'a>,
        jobs: Option<&Column>,
        others: &'a [Sheet<'a>],
        format: Format,
    ) -> Result<Reading, ReadError> {
        let (lists, ignored): (Vec<_>, Vec<_>) = others
            .iter()
            .partition(|sheet| orders::is_order_list(&sheet.layout));
        for (position, list) in lists.into_iter().enumerate() {
            list.layout.report_ignored(&mut self.findings);
            list.doubts.iter().for_each(|doubt| {
                self.findings.fault_at(
                    list.layout.header.map_or(Place::Whole, |row| row.place()),
                    doubt,
                    "Rename or remove one of them.",
                )
            });
            draft = orders::join(
                draft,
                jobs.filter(|_| position == 0),
                &list.layout,
                &mut self.findings,
            );
        }
        let ignored = ignored
            .iter()
            .map(|sheet| sheet.layout.table.name())
            .filter(|&name| name != super::write::HELP_SHEET);
        self.findings.list("Ignored sheets", ignored.map(quoted));
        for side in self
            .sides
            .iter()
            .filter(|side| side.subject != Subject::Schedule)
        {
            side.layout.report_ignored(&mut self.findings);
        }
        let document = assemble::document(
            &draft,
            &self.settings,
            &self.sides,
            self.options,
            &mut self.findings,
        )?;
        let unit = document
            .instance
            .shop()
            .unit
            .map(|unit| format!("times in {}", super::length::Measure::of(unit).plural()));
        Ok(Reading {
            notices: self.findings.notices,
            ..Reading::new(document, format, unit.as_deref())
        })
    }
}
