//! The sheets beside the operations: machines, shifts, holidays, stops and changeovers.

use model::{Changeover, Entry, MAX_MACHINES, Shift, Shop, Span, Weekdays};

use super::{
    Role::{self, Description, Duration, End, Group, Job, Machine, Quantity, Start, Step},
    cells::{Cell, Table},
    date::{time_of_day, weekday},
    draft::{Field, Record},
    findings::quoted,
    heading::words,
    layout::Layout,
    machines::Machines,
    names::{Name, Register, alternatives},
    values::Values,
    vocabulary::among,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Subject {
    Machines,
    Shifts,
    Holidays,
    Downtime,
    Overtime,
    Changeovers,
    Schedule,
}

/// Each subject's sheet names, and the columns that it needs and may have.
const SHEETS: [(Subject, &str, &[Role], &[Role]); 7] = [
    (
        Subject::Machines,
        "machines resources workcenters workcentres maschinen maquinas",
        &[Machine],
        &[Group, Quantity],
    ),
    (
        Subject::Shifts,
        "shifts schichten turnos equipes horaires",
        &[Description, Start, End],
        &[Machine],
    ),
    (
        Subject::Holidays,
        "holidays feiertage festivos joursferies",
        &[Start],
        &[],
    ),
    (
        Subject::Downtime,
        "downtime maintenance wartung stillstand paradas arrets",
        &[Machine, Start, End],
        &[],
    ),
    (
        Subject::Overtime,
        "overtime uberstunden horasextra",
        &[Machine, Start, End],
        &[],
    ),
    (
        Subject::Changeovers,
        "changeovers umrustzeiten cambios changements",
        &[Machine, Start, End, Duration],
        &[],
    ),
    (
        Subject::Schedule,
        "schedule",
        &[Job, Step, Machine, Start, End],
        &[],
    ),
];

pub(super) struct SideSheet<'a> {
    pub subject: Subject,
    pub layout: Layout<'a>,
}

impl<'a> SideSheet<'a> {
    /// By its name, if it has the columns that such a sheet needs. `From` and `To` take the roles
    /// of a start and an end, and a shift's days that of a description.
    pub fn recognise(table: &'a Table) -> Option<Self> {
        let name = words(table.name()).concat();
        let (subject, _, needed, optional) = SHEETS
            .into_iter()
            .find(|(_, names, ..)| among(&name, names))?;
        let mut layout = Layout::plainly_headed(table);
        if subject == Subject::Machines && layout.has(Job) {
            return None;
        }
        let mut taken = Vec::new();
        for column in &mut layout.columns {
            let role = match &*words(&column.heading)
                .into_iter()
                .next()
                .unwrap_or_default()
            {
                word if among(word, "from von desde de date datum fecha holiday") => Start,
                word if among(word, "to until bis nach hasta a") => End,
                word if among(word, "group gruppe grupo groupe") => Group,
                word if among(word, "count") => Quantity,
                word if among(word, "name") && subject == Subject::Machines => Machine,
                word if among(word, "day days tag tage dias jours") => Description,
                _ if column.role == Description => Role::Ignore,
                _ => column.role,
            };
            let is_used =
                (needed.contains(&role) || optional.contains(&role)) && !taken.contains(&role);
            column.role = if is_used { role } else { Role::Ignore };
            taken.push(column.role);
        }
        needed
            .iter()
            .all(|role| taken.contains(role))
            .then_some(Self { subject, layout })
    }

    pub fn is_name(name: &str) -> bool {
        let name = words(name).concat();
        SHEETS.iter().any(|(_, names, ..)| among(&name, names))
    }

    /// The cells that hold lengths of time or dates.
    pub fn times(&'a self) -> impl Iterator<Item = Field<'a>> {
        let has_moments = !matches!(self.subject, Subject::Shifts | Subject::Changeovers);
        let wanted = move |role: Role| role.is_length() || (has_moments && role.is_moment());
        self.layout
            .records()
            .flat_map(move |record| record.fields(wanted).collect::<Vec<_>>())
    }

    pub fn needs_clock(&self) -> bool {
        matches!(self.subject, Subject::Shifts | Subject::Holidays) && !self.layout.body.is_empty()
    }
}

pub(super) struct SideReader<'r, 'a, 'f> {
    pub shop: &'r mut Shop,
    pub machines: &'r mut Machines,
    pub families: &'r mut Register,
    pub values: &'r mut Values<'a, 'f>,
    pub schedule: Vec<Entry>,
}

impl SideReader<'_, '_, '_> {
    pub fn read(&mut self, sheet: &SideSheet) {
        if sheet.subject == Subject::Shifts && sheet.needs_clock() {
            self.shop.calendar.shifts.clear();
            self.machines
                .list
                .iter_mut()
                .for_each(|machine| machine.shifts = None);
        }
        for record in sheet.layout.records() {
            match sheet.subject {
                Subject::Machines => self.machine(&record),
                Subject::Shifts => self.shift(&record),
                Subject::Holidays => self.holiday(&record),
                Subject::Downtime | Subject::Overtime => self.span(&record, sheet.subject),
                Subject::Changeovers => self.changeover(&record),
                Subject::Schedule => self.entry(&record),
            };
        }
    }

    fn required<'c>(&mut self, record: &Record<'c>, role: Role) -> Option<Field<'c>> {
        let field = record.get(role);
        if field.is_none() {
            self.values.findings.fault(
                record.near(role),
                "This cell is empty.",
                "Fill it in, or remove the row.",
            );
        }
        field
    }

    fn refuse<T>(&mut self, cell: Cell, what: &str, cure: &str) -> Option<T> {
        self.values
            .findings
            .fault(cell, format!("{} is not {what}.", quoted(cell.text)), cure);
        None
    }

    /// The positions of the machines that a cell names, alone or by their group.
    fn listed(&mut self, field: Field) -> Vec<usize> {
        let machines = alternatives(field.cell.text).flat_map(|text| self.machines.named(text));
        machines.map(|machine| machine.index()).collect()
    }

    /// With a count above one, the row stands for a group of numbered machines.
    fn machine(&mut self, record: &Record) -> Option<()> {
        let name = Name::read(self.required(record, Role::Machine)?.cell.text);
        let group = record
            .get(Role::Group)
            .map(|field| Name::read(field.cell.text));
        let count = record.get(Role::Quantity).map_or(Some(1), |field| {
            self.values
                .count(field)
                .map(|count| count.as_whole().unwrap_or(0))
        })?;
        if count < 1 || count as u64 + self.machines.list.len() as u64 > MAX_MACHINES as u64 {
            return self.refuse(
                record.near(Role::Quantity),
                "a number of machines that a shop can have",
                "Write a whole number from 1.",
            );
        }
        for number in 1..=count {
            let numbered = Name {
                text: format!("{} {number}", name.text).into(),
                literal: false,
            };
            let machine = self.machines.add(if count > 1 { &numbered } else { &name });
            if let Some(group) = Some(&name).filter(|_| count > 1).or(group.as_ref()) {
                self.machines.join(machine, group);
            }
        }
        Some(())
    }

    fn shift(&mut self, record: &Record) -> Option<()> {
        let cell = self.required(record, Role::Description)?.cell;
        let days = weekdays(cell.text).or_else(|| {
            self.refuse(
                cell,
                "a list of days",
                "Write days as Mon-Fri or Mon, Wed, Sat.",
            )
        });
        let [from, to] = [Role::Start, Role::End].map(|role| {
            let cell = self.required(record, role)?.cell;
            time_of_day(cell.text)
                .or_else(|| self.refuse(cell, "a time of day", "Write it as 08:00."))
        });
        let shift = Shift {
            days: days?,
            from: from?,
            to: to?,
        };
        match record.get(Role::Machine) {
            None => self.shop.calendar.shifts.push(shift),
            Some(field) => {
                for index in self.listed(field) {
                    self.machines.list[index]
                        .shifts
                        .get_or_insert_default()
                        .push(shift);
                }
            }
        }
        Some(())
    }

    fn holiday(&mut self, record: &Record) -> Option<()> {
        let field = self.required(record, Role::Start)?;
        let written = self
            .values
            .written_date(field)
            .or_else(|| self.refuse(field.cell, "a date", "Write it as 2026-04-03."))?;
        self.shop
            .calendar
            .holidays
            .push(self.values.date(field, written)?);
        Some(())
    }

    fn bounds(&mut self, record: &Record) -> Option<Span> {
        let [from, to] = [Role::Start, Role::End].map(|role| {
            let field = self.required(record, role)?;
            self.values.moment(field)
        });
        Some(Span {
            from: from?,
            to: to?,
        })
    }

    fn span(&mut self, record: &Record, subject: Subject) -> Option<()> {
        let (field, span) = (self.required(record, Role::Machine)?, self.bounds(record)?);
        for index in self.listed(field) {
            let machine = &mut self.machines.list[index];
            if subject == Subject::Downtime {
                &mut machine.downtime
            } else {
                &mut machine.overtime
            }
            .push(span);
        }
        Some(())
    }

    fn changeover(&mut self, record: &Record) -> Option<()> {
        let [machine, from, to, duration] = [Role::Machine, Role::Start, Role::End, Role::Duration]
            .map(|role| self.required(record, role));
        let [from, to] = [from?, to?].map(|field| {
            let index = self.families.add(&Name::read(field.cell.text));
            self.families.names[index].clone()
        });
        let changeover = Changeover {
            from,
            to,
            duration: self.values.ticks(duration?)?,
        };
        for index in self.listed(machine?) {
            self.machines.list[index]
                .changeovers
                .push(changeover.clone());
        }
        Some(())
    }

    fn entry(&mut self, record: &Record) -> Option<()> {
        let [job, step, machine] = [Role::Job, Role::Step, Role::Machine]
            .map(|role| self.required(record, role).map(|field| field.cell));
        let step =
            step?.text.parse().ok().or_else(|| {
                self.refuse(step?, "a step's position", "Write a whole number from 1.")
            })?;
        let [job, machine] = [job?, machine?].map(|cell| Name::read(cell.text).text.into_owned());
        let Span {
            from: start,
            to: end,
        } = self.bounds(record)?;
        self.schedule.push(Entry {
            job,
            step,
            machine,
            start,
            end,
        });
        Some(())
    }
}

/// Reads `Mon-Fri`, `Sat, Sun`, `Mo bis Fr` or `daily`.
fn weekdays(text: &str) -> Option<Weekdays> {
    let words = words(&text.replace(['-', '–'], " to "));
    match &*words.concat() {
        "daily" | "everyday" | "all" | "taglich" => return Some(Weekdays::EVERY_DAY),
        "never" => return Some(Weekdays(0)),
        _ => {}
    }
    let (mut days, mut last, mut is_range) = (0u8, None, false);
    for word in words.iter().filter(|word| !among(word, "and und y et per")) {
        if among(word, "to bis a au") {
            is_range = true;
            continue;
        }
        let day = weekday(word)?;
        let first = if std::mem::take(&mut is_range) {
            last?
        } else {
            day
        };
        days = (0..=(day + 7 - first) % 7)
            .fold(days, |days, offset| days | 1 << ((first + offset) % 7));
        last = Some(day);
    }
    (days != 0 && !is_range).then_some(Weekdays(days))
}
