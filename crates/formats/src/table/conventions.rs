//! Settles what a file's values leave open: the decimal mark, the unit, the order of day and month,
//! and time zero. Whatever the file does not prove is asked.

use std::collections::BTreeSet;

use model::{Date, LocalTime, Unit};

use super::{
    DateOrder, DecimalMark, Options, Question, Role,
    cells::Kind,
    date::WrittenDate,
    draft::Field,
    findings::{Findings, quoted},
    heading::Column,
    length::{Length, Measure},
    names::alternatives,
    number::{Amount, Evidence, evidence, numbers_in},
};

const GIVE_UNIT: &str = "Add the unit to the cell or its heading, as in \"Duration (min)\"; on the command line, give --unit s, min or h.";

/// Everything that the values of one file show.
#[derive(Default)]
pub(super) struct Survey<'a> {
    /// Proof of a decimal point, and of a decimal comma.
    marks: [bool; 2],
    open_number: Option<(Field<'a>, DecimalMark)>,
    /// The units of the work, and of waits and moments.
    work_measures: BTreeSet<Measure>,
    other_measures: BTreeSet<Measure>,
    cells_have_units: bool,
    has_clock_lengths: bool,
    bare_work: Option<Field<'a>>,
    bare_other: Option<Field<'a>>,
    /// Proof of day first, and of month first.
    orders: [Option<Field<'a>>; 2],
    open_date: Option<Field<'a>>,
    first_date: Option<Field<'a>>,
    moments: Vec<MomentColumn<'a>>,
}

struct MomentColumn<'a> {
    column: &'a Column,
    /// The first bare number, and the least and greatest in millionths.
    bare: Option<(Field<'a>, i64, i64)>,
    has_dates: bool,
    has_times: bool,
}

/// How to read the values of one file.
pub(super) struct Conventions<'a> {
    pub mark: DecimalMark,
    pub unit: Option<Unit>,
    /// The unit of a number that has none in its cell or heading.
    pub bare: Option<Measure>,
    pub dates: DateOrder,
    /// Columns whose numbers are Excel's count of days.
    pub counting_days: Vec<&'a Column>,
    /// Columns of dates, and whether any has a time other than midnight.
    pub dated: Vec<(&'a Column, bool)>,
    pub first_date: Option<Field<'a>>,
}

/// What is known about the shop's unit from outside its cells.
pub(super) struct Given {
    /// By the workbook's own settings.
    pub stated: Option<Unit>,
    /// By the shop that the table is imported into.
    pub kept: Option<Unit>,
    /// There are shifts or a start, which need a unit.
    pub has_calendar: bool,
}

impl<'a> Survey<'a> {
    pub fn add(&mut self, field: Field<'a>) {
        let role = field.column.role;
        let is_date =
            role.is_moment() && Length::parse(field.cell.text, DecimalMark::Point).is_none();
        if is_date {
            return self.add_date(field);
        }
        if field.cell.kind == Kind::Text {
            for number in numbers_in(field.cell.text) {
                match evidence(number) {
                    Evidence::Decimal(mark) => self.marks[mark as usize] = true,
                    Evidence::Either(mark)
                        if self.open_number.is_none_or(|(_, first)| {
                            first != mark && mark == DecimalMark::Comma
                        }) =>
                    {
                        self.open_number = Some((field, mark))
                    }
                    _ => {}
                }
            }
        }
        if role.is_length() || role.is_moment() {
            for length in alternatives(field.cell.text)
                .filter_map(|text| Length::parse(text, DecimalMark::Point))
            {
                self.add_length(field, length);
            }
        }
    }

    fn add_length(&mut self, field: Field<'a>, length: Length) {
        let role = field.column.role;
        let is_work = matches!(role, Role::Duration | Role::Setup | Role::Run);
        let measures = if is_work {
            &mut self.work_measures
        } else {
            &mut self.other_measures
        };
        match (length, field.measure) {
            (Length::Bare(_), Some(measure)) => drop(measures.insert(measure)),
            (Length::Bare(Amount::ZERO), None) => {}
            (Length::Bare(amount), None) if role.is_moment() => {
                let count = amount
                    .times(1_000_000)
                    .rounded(i64::MAX)
                    .map_or(i64::MAX, |(count, _)| count);
                let (_, least, greatest) = self
                    .moment_column(field)
                    .bare
                    .get_or_insert((field, count, count));
                (*least, *greatest) = (count.min(*least), count.max(*greatest));
            }
            (Length::Bare(_), None) if is_work => self.bare_work = self.bare_work.or(Some(field)),
            (Length::Bare(_), None) => self.bare_other = self.bare_other.or(Some(field)),
            (Length::Measured(_, Some(measure)), _) => {
                measures.insert(measure);
                self.cells_have_units = true;
            }
            _ => {
                self.has_clock_lengths |= is_work;
                self.cells_have_units = true;
            }
        }
    }

    fn add_date(&mut self, field: Field<'a>) {
        let Some(date) = WrittenDate::parse(field.cell.text) else {
            return;
        };
        let column = self.moment_column(field);
        column.has_dates = true;
        column.has_times |= date.second_of_day.is_some_and(|second| second > 0);
        self.first_date.get_or_insert(field);
        if let Some(order) = date.evidence().or(field.column.dates) {
            self.orders[order as usize].get_or_insert(field);
        } else if date.is_ambiguous() {
            self.open_date.get_or_insert(field);
        }
    }

    fn moment_column(&mut self, field: Field<'a>) -> &mut MomentColumn<'a> {
        let known = self
            .moments
            .iter()
            .position(|known| std::ptr::eq(known.column, field.column));
        let index = known.unwrap_or_else(|| {
            self.moments.push(MomentColumn {
                column: field.column,
                bare: None,
                has_dates: false,
                has_times: false,
            });
            self.moments.len() - 1
        });
        &mut self.moments[index]
    }

    pub fn settle(
        mut self,
        given: &Given,
        options: &Options,
        findings: &mut Findings,
    ) -> Conventions<'a> {
        let counting_days = self.find_day_counts(given, findings);
        let bare = self.bare_measure(given, options, findings);
        let measures: BTreeSet<_> = self.work_measures.iter().copied().chain(bare).collect();
        let unit = match measures.first() {
            Some(only) if measures.len() == 1 && !self.cells_have_units => Some(only.unit()),
            None if !self.cells_have_units
                && self.other_measures.is_empty()
                && self.first_date.is_none()
                && !given.has_calendar =>
            {
                None
            }
            _ => Some(Unit::Minutes),
        };
        if self.work_measures.contains(&Measure::Days) {
            findings.notice(
                "A day of work was read as 24 hours of work. If a shift was meant, give hours.",
            );
        }
        let dated = self.moments.iter().filter(|column| column.has_dates);
        Conventions {
            mark: options
                .decimal
                .unwrap_or_else(|| self.decimal_mark(findings)),
            unit: given.stated.or(given.kept).or(unit),
            bare,
            dates: options.dates.unwrap_or_else(|| self.date_order(findings)),
            counting_days,
            dated: dated
                .map(|column| (column.column, column.has_times))
                .collect(),
            first_date: self.first_date,
        }
    }

    /// Numbers such as 46083 are dates if they lie within a few years of each other.
    fn find_day_counts(&mut self, given: &Given, findings: &mut Findings) -> Vec<&'a Column> {
        let has_unit = !self.work_measures.is_empty()
            || self.cells_have_units
            || given.stated.or(given.kept).is_some();
        let mut columns = Vec::new();
        for moment in &self.moments {
            let Some((field, least, greatest)) = moment.bare else {
                continue;
            };
            let day = |count| WrittenDate::from_number(count)?.date(DateOrder::DayFirst, None);
            let are_close = day(least)
                .zip(day(greatest))
                .is_some_and(|(first, last)| last.0 - first.0 < 1100);
            if are_close && (has_unit || moment.has_dates || moment.column.names_date) {
                findings.notice(format!(
                    "Numbers such as {} in column {} were read as dates.",
                    field.cell.text,
                    moment.column.label()
                ));
                self.first_date.get_or_insert(field);
                columns.push(moment.column);
            } else if !moment.has_dates {
                self.bare_other.get_or_insert(field);
            }
        }
        columns
    }

    fn bare_measure(
        &self,
        given: &Given,
        options: &Options,
        findings: &mut Findings,
    ) -> Option<Measure> {
        let bare = self.bare_work.or(self.bare_other);
        if let Some(unit) = options.unit.or(given.stated) {
            return (bare.is_some() || self.work_measures.is_empty()).then_some(Measure::of(unit));
        }
        let field = bare?;
        let (value, column) = (quoted(field.cell.text), field.column.label());
        let is_mixed = self.has_clock_lengths || self.work_measures.len() > 1;
        let source = match (self.work_measures.first(), given.kept) {
            (Some(&only), _) => Some((only, "the other times")),
            (None, kept) => kept.map(|unit| (Measure::of(unit), "the open shop")),
        };
        let reason = match source {
            _ if is_mixed => "other times are in several units",
            Some((measure, model)) => {
                findings.notice(format!("Times without a unit, such as {value} in column {column}, were read as {}, like {model}.", measure.plural()));
                return Some(measure);
            }
            None if self.first_date.is_some() || given.has_calendar => "the plan has dates",
            None if self.cells_have_units || !self.other_measures.is_empty() => {
                "other times have one"
            }
            None => return None,
        };
        let cause = format!("The time {value} in column {column} has no unit, and {reason}.");
        findings.ask(
            Question::Unit {
                example: field.cell.text.into(),
            },
            field.cell.place(),
            cause,
            GIVE_UNIT,
        );
        Some(Measure::Minutes)
    }

    fn decimal_mark(&self, findings: &mut Findings) -> DecimalMark {
        let Some((field, mark)) = self.open_number else {
            return DecimalMark::Point;
        };
        match (self.marks, mark, field.cell.separator()) {
            ([true, false], ..) | ([_, false], DecimalMark::Point, Some(b',')) => {
                DecimalMark::Point
            }
            ([false, true], ..) => DecimalMark::Comma,
            // Spreadsheets separate with semicolons where the comma is taken.
            ([false, false], DecimalMark::Comma, Some(b';')) => {
                findings.notice(format!(
                    "The comma in {} was read as a decimal mark, as is usual with semicolons.",
                    quoted(field.cell.text)
                ));
                DecimalMark::Comma
            }
            _ => {
                findings.ask(
                    Question::Decimal { example: field.cell.text.into() },
                    field.cell.place(),
                    format!("The mark in {} may be a decimal mark or a thousands mark, and nothing else in the table settles it.", quoted(field.cell.text)),
                    "Say which is the decimal mark; on the command line, with --decimal point or --decimal comma.",
                );
                mark
            }
        }
    }

    fn date_order(&self, findings: &mut Findings) -> DateOrder {
        match (self.orders, self.open_date) {
            ([Some(first), Some(second)], _) => findings.fault(
                second.cell,
                format!("The date {} has the month first, but {} on {} has the day first.", quoted(second.cell.text), quoted(first.cell.text), first.cell.row_label()),
                "Write all dates alike, such as 2026-03-02.",
            ),
            ([None, Some(_)], _) => return DateOrder::MonthFirst,
            ([None, None], Some(field)) => findings.ask(
                Question::Dates { example: field.cell.text.into() },
                field.cell.place(),
                format!("The date {} is ambiguous: the day or the month may come first.", quoted(field.cell.text)),
                "Say which, or write dates as 2026-03-02; on the command line, give --dates day-first or --dates month-first.",
            ),
            _ => {}
        }
        DateOrder::DayFirst
    }
}

/// Time zero for a table with dates, when nothing gives it.
pub(super) fn default_start(
    earliest: Option<LocalTime>,
    today: Option<Date>,
    first_date: Field,
    findings: &mut Findings,
) -> LocalTime {
    const CHANGE: &str = "Change it in the Shop tab, or with --start.";
    if let Some(start) = earliest {
        findings.notice(format!(
            "The plan starts with its earliest date, {}. {CHANGE}",
            start.iso()
        ));
        return start;
    }
    match today {
        Some(today) => findings.notice(format!("The plan starts today, {}. {CHANGE}", today.iso())),
        None => findings.ask(
            Question::Start,
            first_date.cell.place(),
            format!(
                "The table has dates such as {}, but the plan has no start.",
                quoted(first_date.cell.text)
            ),
            "Say when it starts; on the command line, as in --start 2026-03-02T08:00.",
        ),
    }
    today.unwrap_or(Date(20_000)).at(0)
}
