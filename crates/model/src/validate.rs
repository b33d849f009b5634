//! Everything that can be wrong with a shop, each with its place and its cure.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::{
    DAY, Date, Job, JobId, MAX_TICKS, Machine, MachineId, Operation, Shift, Shop, Ticks, Weekdays,
    Weight,
    calendar::{HORIZON, Zone, weekly_seconds},
};

pub const MAX_OPERATIONS: usize = 500_000;
pub const MAX_OPTIONS: usize = 2_000_000;
pub const MAX_MACHINES: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Flaw {
    pub place: Place,
    /// A sentence that names the job or machine.
    pub cause: String,
    pub cure: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Place {
    Shop,
    Calendar,
    Machine(MachineId),
    Job(JobId),
    /// A job, and a step from 1.
    Step(JobId, usize),
}

pub(crate) fn flaws(shop: &Shop) -> Vec<Flaw> {
    let mut review = Review {
        shop,
        place: Place::Shop,
        flaws: Vec::new(),
    };
    review.size();
    if review.flaws.is_empty() {
        review.calendar();
        review.machines();
        review.jobs();
    }
    if review.flaws.is_empty() {
        review.horizon();
    }
    review.flaws
}

struct Review<'a> {
    shop: &'a Shop,
    place: Place,
    flaws: Vec<Flaw>,
}

impl<'a> Review<'a> {
    /// `fault` completes a sentence whose subject is the current place.
    fn report(&mut self, fault: &str, cure: &str) {
        let Shop { machines, jobs, .. } = self.shop;
        let subject = match self.place {
            Place::Shop => "The shop".into(),
            Place::Calendar => "The calendar".into(),
            Place::Machine(id) => format!("Machine \"{}\"", machines[id.index()].name),
            Place::Job(id) => format!("Job \"{}\"", jobs[id.index()].name),
            Place::Step(id, step) => format!("Job \"{}\" step {step}", jobs[id.index()].name),
        };
        let cause = format!("{subject} {fault}.");
        self.flaws.push(Flaw {
            place: self.place,
            cause,
            cure: cure.into(),
        });
    }

    fn require(&mut self, holds: bool, fault: &str, cure: &str) {
        if !holds {
            self.report(fault, cure);
        }
    }

    fn size(&mut self) {
        let Shop { machines, jobs, .. } = self.shop;
        self.require(
            !jobs.is_empty(),
            "has no jobs",
            "Add a job with at least one operation.",
        );
        let ops = || jobs.iter().flat_map(|job| &job.operations);
        for (count, limit, what) in [
            (ops().count(), MAX_OPERATIONS, "operations"),
            (
                ops().map(|op| op.options.len()).sum(),
                MAX_OPTIONS,
                "machine options",
            ),
            (machines.len(), MAX_MACHINES, "machines"),
        ] {
            if count > limit {
                let fault = format!("has {count} {what}, and the limit is {limit}");
                self.report(&fault, "Split it into smaller shops.");
            }
        }
    }

    fn calendar(&mut self) {
        self.place = Place::Calendar;
        let calendar = &self.shop.calendar;
        if let Some(zone) = calendar
            .zone
            .as_ref()
            .filter(|zone| Zone::named(zone).is_none())
        {
            let fault = format!("names the unknown time zone \"{zone}\"");
            self.report(
                &fault,
                "Use a name such as Europe/Berlin, America/Chicago or UTC.",
            );
        }
        let years = Date(-719_162).at(0)..Date(2_202_410).at(0);
        self.require(
            calendar.start.is_none_or(|start| years.contains(&start)),
            "starts outside the years 1 to 7999",
            "Correct the start date.",
        );
        if !calendar.holidays.is_empty() {
            self.needs_clock("holidays");
        }
        if !calendar.shifts.is_empty() {
            self.shifts(&calendar.shifts);
        }
    }

    fn needs_clock(&mut self, what: &str) {
        if self.shop.unit.is_none() {
            let fault = format!("has {what}, but times have no unit");
            self.report(&fault, "Set the unit to s, min or h.");
        }
        if self.shop.calendar.start.is_none() {
            let fault = format!("has {what}, but the plan has no start date");
            self.report(
                &fault,
                "Set the calendar's start, such as 2026-03-02T08:00.",
            );
        }
    }

    fn shifts(&mut self, shifts: &[Shift]) {
        self.needs_clock("shifts");
        self.require(
            shifts
                .iter()
                .any(|shift| shift.days.0 & Weekdays::EVERY_DAY.0 != 0),
            "never works: it has no shift on any day",
            "Give it a shift with at least one day (00:00 to 00:00 is round the clock), or leave \
             its shifts out.",
        );
        self.require(
            shifts
                .iter()
                .all(|shift| i64::from(shift.from) < DAY && i64::from(shift.to) <= DAY),
            "has a shift outside the 24 hours of a day",
            "Start it between 00:00 and 23:59. An end before the start is on the next day.",
        );
    }

    fn name(&mut self, name: &'a str, taken: &mut BTreeSet<&'a str>) {
        self.require(!name.trim().is_empty(), "has no name", "Give it one.");
        self.require(
            taken.insert(name),
            "occurs twice",
            "Give each its own name.",
        );
    }

    fn machines(&mut self) {
        let mut names = BTreeSet::new();
        for (index, machine) in self.shop.machines.iter().enumerate() {
            self.place = Place::Machine(MachineId::new(index));
            self.name(&machine.name, &mut names);
            self.machine(machine);
        }
    }

    fn machine(&mut self, machine: &Machine) {
        if let Some(shifts) = &machine.shifts {
            self.shifts(shifts);
        }
        let scale = self.shop.scale();
        for (spans, what) in [
            (&machine.downtime, "downtime"),
            (&machine.overtime, "overtime"),
        ] {
            for span in spans {
                self.moment(span.from, what);
                self.moment(span.to, what);
                if span.to < span.from {
                    let (from, to) = (scale.label(span.from), scale.label(span.to));
                    let fault = format!("has {what} from {from} that ends earlier, at {to}");
                    self.report(&fault, "Put the end after the start.");
                }
            }
        }
        let mut pairs = BTreeSet::new();
        for change in &machine.changeovers {
            self.length(change.duration, "changeover");
            if !pairs.insert((&change.from, &change.to)) {
                let (from, to) = (&change.from, &change.to);
                let fault = format!("lists the changeover from \"{from}\" to \"{to}\" twice");
                self.report(&fault, "Keep one of them.");
            }
        }
    }

    fn jobs(&mut self) {
        let mut names = BTreeSet::new();
        // Per machine, the last step that listed it.
        let mut listed_by = vec![Place::Shop; self.shop.machines.len()];
        for (index, job) in self.shop.jobs.iter().enumerate() {
            self.place = Place::Job(JobId::new(index));
            self.name(&job.name, &mut names);
            self.job(job);
            for (op, step) in job.operations.iter().zip(1..) {
                self.place = Place::Step(JobId::new(index), step);
                self.operation(op, &mut listed_by);
            }
        }
    }

    fn job(&mut self, job: &Job) {
        self.require(
            !job.operations.is_empty(),
            "has no operations",
            "Add one, or remove the job.",
        );
        self.moment(job.release, "a release");
        self.moment(job.due.unwrap_or(0), "a due date");
        if !(Weight(0)..=Weight::MAX).contains(&job.weight) {
            let fault = format!("has the weight {}", job.weight.text());
            self.report(
                &fault,
                &format!("Use a weight from 0 to {}.", Weight::MAX.text()),
            );
        }
    }

    fn operation(&mut self, op: &Operation, listed_by: &mut [Place]) {
        self.require(
            !op.options.is_empty(),
            "has no machine",
            "Give it a machine and a duration.",
        );
        self.length(op.wait, "wait");
        for choice in &op.options {
            self.length(choice.duration, "duration");
            match listed_by.get_mut(choice.machine.index()) {
                None => self.report("uses a machine that the shop lacks", "Add the machine."),
                Some(last) if *last == self.place => {
                    let name = &self.shop.machines[choice.machine.index()].name;
                    self.report(
                        &format!("lists machine \"{name}\" twice"),
                        "Keep one of them.",
                    );
                }
                Some(last) => *last = self.place,
            }
        }
        if let Some(pin) = op.pin {
            self.length(pin.start, "pinned start");
            self.require(
                op.duration_on(pin.machine).is_some(),
                "is pinned to a machine that it may not use",
                "Remove the pin, or add that machine to its options.",
            );
        }
    }

    fn length(&mut self, ticks: Ticks, what: &str) {
        if !(-MAX_TICKS..=MAX_TICKS).contains(&ticks) {
            self.report(
                &format!("has a {what} that is too large"),
                "Use a smaller number.",
            );
        } else if ticks < 0 {
            let fault = format!("has the negative {what} {}", self.shop.scale().label(ticks));
            self.report(&fault, "Use zero or more.");
        }
    }

    fn moment(&mut self, ticks: Ticks, what: &str) {
        if !(-MAX_TICKS..=MAX_TICKS).contains(&ticks) {
            self.report(
                &format!("has {what} too far from time zero"),
                "Use a smaller number.",
            );
        }
    }

    /// Even the slowest schedule, one operation at a time, must fit the arithmetic and the calendar.
    fn horizon(&mut self) {
        self.place = Place::Shop;
        let Shop {
            calendar,
            machines,
            jobs,
            ..
        } = self.shop;
        let weekly = |machine: &Machine| {
            Some(machine.shifts.as_ref().unwrap_or(&calendar.shifts))
                .filter(|shifts| !shifts.is_empty())
                .map(|shifts| i128::from(weekly_seconds(shifts)))
        };
        let longest_change = |machine: &Machine| {
            machine
                .changeovers
                .iter()
                .map(|c| c.duration)
                .max()
                .unwrap_or(0)
        };
        let paces: Vec<_> = machines
            .iter()
            .map(|m| (weekly(m), longest_change(m)))
            .collect();
        let ops = || jobs.iter().flat_map(|job| &job.operations);
        let slowest = |op: &Operation| {
            let elapsed = op.options.iter().map(|choice| {
                let (weekly, change) = paces[choice.machine.index()];
                let work = i128::from(choice.duration + change);
                weekly.map_or(work, |weekly| work * i128::from(7 * DAY) / weekly)
            });
            elapsed.max().unwrap_or(0) + i128::from(op.wait)
        };
        let stops = machines
            .iter()
            .flat_map(|machine| &machine.downtime)
            .map(|span| span.to);
        let pins = ops().filter_map(|op| op.pin).map(|pin| pin.start);
        let last_event = jobs
            .iter()
            .map(|job| job.release)
            .chain(stops)
            .chain(pins)
            .max();
        let total = ops().map(slowest).sum::<i128>() + i128::from(last_event.unwrap_or(0).max(0));
        if paces.iter().any(|(weekly, _)| weekly.is_some()) {
            self.require(
                total < i128::from(HORIZON),
                "could take more than 1,400 years with these shifts and this downtime",
                "Check the unit, the release times and the downtime, or add shifts.",
            );
        } else if total > i128::from(MAX_TICKS) {
            let limit = self.shop.scale().label(MAX_TICKS);
            self.report(
                &format!("has times that add up to more than {limit}"),
                "Use a larger unit.",
            );
        }
    }
}
