//! Which cells make up which job and step, before any value is read. Every layout leads here.

use super::{
    Role,
    cells::{Cell, Row},
    heading::Column,
    layout::Layout,
    length::Measure,
    names::{Name, Register},
};

/// A cell, with what its column says about it.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    pub cell: Cell<'a>,
    pub column: &'a Column,
    /// The unit of a bare number here.
    pub measure: Option<Measure>,
}

impl<'a> Field<'a> {
    pub fn new(cell: Cell<'a>, column: &'a Column) -> Self {
        Self {
            cell,
            column,
            measure: column.measure,
        }
    }

    fn in_row(row: Row<'a>, column: &'a Column) -> Self {
        let own = column
            .unit_column
            .and_then(|unit| Measure::read(row.cell(unit).text));
        Self {
            measure: own.or(column.measure),
            ..Self::new(row.cell(column.index), column)
        }
    }

    /// Exports put a dash or a word where there is no value.
    pub fn is_filled(self) -> bool {
        let is_optional_value = self.column.role.is_moment()
            || matches!(
                self.column.role,
                Role::Setup
                    | Role::Wait
                    | Role::WaitAfter
                    | Role::Weight
                    | Role::Alternative
                    | Role::Family
                    | Role::Group
            );
        !(self.cell.is_blank() || (is_optional_value && is_placeholder(self.cell.text)))
    }
}

pub(super) fn is_placeholder(text: &str) -> bool {
    ["-", "--", "–", "—", "n/a", "none", "null", "00.00.0000"]
        .iter()
        .any(|blank| blank.eq_ignore_ascii_case(text))
}

#[derive(Clone)]
pub(super) enum Record<'a> {
    Row(Row<'a>, &'a [Column]),
    /// A machine and a duration from different places.
    Pair(Box<[Field<'a>; 2]>),
}

impl<'a> Record<'a> {
    /// The filled fields whose role is `wanted`.
    pub fn fields(&self, wanted: impl Fn(Role) -> bool + Copy) -> impl Iterator<Item = Field<'a>> {
        let (row, pair) = match self {
            Self::Row(row, columns) => (Some((*row, *columns)), &[][..]),
            Self::Pair(pair) => (None, &pair[..]),
        };
        let in_row = row.into_iter().flat_map(move |(row, columns)| {
            let columns = columns.iter().filter(move |column| wanted(column.role));
            columns.map(move |column| Field::in_row(row, column))
        });
        let in_pair = pair
            .iter()
            .copied()
            .filter(move |field| wanted(field.column.role));
        in_row.chain(in_pair).filter(|field| field.is_filled())
    }

    pub fn get(&self, role: Role) -> Option<Field<'a>> {
        self.fields(move |other| other == role).next()
    }

    /// Where the value of `role` is or should be.
    pub fn cell(&self, role: Role) -> Option<Cell<'a>> {
        match self {
            Self::Row(row, columns) => columns
                .iter()
                .find(|column| column.role == role)
                .map(|column| row.cell(column.index)),
            Self::Pair(pair) => pair
                .iter()
                .find(|field| field.column.role == role)
                .map(|field| field.cell),
        }
    }

    /// The cell of `role` if there is such a column, and otherwise the record's first.
    pub fn near(&self, role: Role) -> Cell<'a> {
        self.cell(role).unwrap_or_else(|| match self {
            Self::Row(row, _) => row.first(),
            Self::Pair(pair) => pair[0].cell,
        })
    }
}

impl Layout<'_> {
    pub fn record<'a>(&'a self, row: Row<'a>) -> Record<'a> {
        Record::Row(row, self.used())
    }

    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.body.iter().map(|&row| self.record(row))
    }
}

#[derive(Clone, Default)]
pub(super) struct DraftJob<'a> {
    /// Rows about the job as a whole.
    pub details: Vec<Record<'a>>,
    pub steps: Vec<Record<'a>>,
}

impl<'a> DraftJob<'a> {
    pub fn records(&self) -> impl Iterator<Item = &Record<'a>> {
        self.details.iter().chain(&self.steps)
    }
}

#[derive(Default)]
pub(super) struct Draft<'a> {
    pub names: Register,
    /// In the order of `names`.
    pub jobs: Vec<DraftJob<'a>>,
    /// Machine 3 is to be called `M3`.
    pub numbers_machines: bool,
}

impl<'a> Draft<'a> {
    pub fn add(&mut self, name: &Name) -> usize {
        let index = self.names.add(name);
        self.jobs
            .resize_with(self.names.names.len(), DraftJob::default);
        index
    }
}
