//! A shop under construction, with the faults found so far.

use model::{
    Choice, Document, Instance, Job, MAX_OPERATIONS, MAX_OPTIONS, MachineId, Operation, Place,
    Scale, Shop, Ticks, Weight,
};

use super::{machines::Machines, times::Times};
use crate::{
    Format, Reading, limits,
    source::{Faults, NOWHERE, quoted},
};

pub(super) struct Draft<'a> {
    pub(super) name: Option<String>,
    pub(super) machines: Machines<'a>,
    pub(super) jobs: Vec<Job>,
    pub(super) faults: Faults<'a>,
    pub(super) notices: Vec<String>,
    times: Times<'a>,
    job_places: Vec<&'a str>,
    operation_count: usize,
    option_count: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn new() -> Self {
        Self::with_scale(Scale::PLAIN)
    }

    pub(super) fn with_scale(scale: Scale) -> Self {
        Self {
            name: None,
            machines: Machines::default(),
            jobs: Vec::new(),
            faults: Faults::default(),
            notices: Vec::new(),
            times: Times::new(scale),
            job_places: Vec::new(),
            operation_count: 0,
            option_count: 0,
        }
    }

    /// Past the limits nothing more is kept, and `finish` refuses.
    fn is_full(&self) -> bool {
        self.operation_count.max(self.jobs.len()) > MAX_OPERATIONS
            || self.option_count > MAX_OPTIONS
    }

    /// Starts a job. Job 7 is named `J7`, and one without a label is named by its position.
    pub(super) fn job(&mut self, at: &'a str, label: Option<&str>) {
        if self.is_full() {
            return;
        }
        let name = match label.filter(|label| !label.is_empty()) {
            Some(number) if number.bytes().all(|b| b.is_ascii_digit()) => format!("J{number}"),
            Some(name) => name.into(),
            None => format!("J{}", self.jobs.len() + 1),
        };
        self.jobs.push(Job::named(name));
        self.job_places.push(at);
    }

    /// Adds an operation to the latest job.
    pub(super) fn step(&mut self, machine: &'a str, time: &'a str) {
        self.empty_step();
        self.option(machine, time);
    }

    pub(super) fn empty_step(&mut self) {
        if !self.is_full()
            && let Some(job) = self.jobs.last_mut()
        {
            self.operation_count += 1;
            job.operations.push(Operation {
                options: Vec::with_capacity(1),
                ..Operation::default()
            });
        }
    }

    /// Adds a machine that the latest operation may use.
    pub(super) fn option(&mut self, machine: &'a str, time: &'a str) {
        if !self.is_full() {
            let machine = self.machines.mention(machine, &mut self.faults);
            self.choice(machine, time);
        }
    }

    /// For layouts in which the position of a time tells its machine.
    pub(super) fn step_on_numbered(&mut self, machine: u64, time: &'a str) {
        self.empty_step();
        if !self.is_full() {
            let machine = self.machines.numbered(machine);
            self.choice(Some(machine), time);
        }
    }

    fn choice(&mut self, machine: Option<MachineId>, time: &'a str) {
        self.option_count += 1;
        let duration = self.time(time, "duration");
        if duration < 0 {
            let cause = format!("The duration {time:.40} is negative.");
            self.faults.add(time, cause, "Use zero or more.");
        }
        let job = self.jobs.last_mut();
        if let Some((operation, machine)) = job.and_then(|it| it.operations.last_mut()).zip(machine)
        {
            operation.options.push(Choice { machine, duration });
        }
    }

    pub(super) fn time(&mut self, text: &'a str, what: &str) -> Ticks {
        self.times.read(text, what, &mut self.faults)
    }

    pub(super) fn set(&mut self, job: usize, field: JobField, text: &'a str) {
        let value = self.time(text, field.name());
        let Some(job) = self.jobs.get_mut(job) else {
            return;
        };
        match field {
            JobField::Release => job.release = value,
            JobField::Due => job.due = Some(value),
            JobField::Weight => job.weight = Weight(value),
        }
    }

    /// Lists what the file has and the shop does not.
    pub(super) fn ignored(&mut self, what: &str, names: &[&str]) {
        if !names.is_empty() {
            let shown: Vec<_> = names.iter().take(12).map(|name| quoted(name)).collect();
            let more = if names.len() > 12 { ", …" } else { "" };
            let notice = format!("Ignored {what}: {}{more}.", shown.join(", "));
            self.notices.push(notice);
        }
    }

    pub(super) fn finish(mut self, format: Format) -> Result<Reading, Faults<'a>> {
        if self.is_full() {
            return Err(limits::too_many_values());
        }
        let unit = self.times.scale.0;
        self.notices.extend(self.times.finish(&mut self.faults));
        let settled = self.machines.settle(&mut self.faults);
        let Some(settled) = settled.filter(|_| self.faults.is_empty()) else {
            return Err(self.faults);
        };
        let operations = self.jobs.iter_mut().flat_map(|job| &mut job.operations);
        for choice in operations.flat_map(|operation| &mut operation.options) {
            choice.machine = settled.final_ids[choice.machine.index()];
        }
        let shop = Shop {
            name: self.name,
            unit,
            machines: settled.machines,
            jobs: self.jobs,
            ..Shop::default()
        };
        let instance = Instance::new(shop).map_err(|flaws| {
            for flaw in flaws {
                let at = match flaw.place {
                    Place::Job(job) | Place::Step(job, _) => self.job_places[job.index()],
                    _ => NOWHERE,
                };
                self.faults.add_line(at, flaw.cause, flaw.cure);
            }
            self.faults
        })?;
        self.notices.extend(settled.notices);
        let detail = settled.detail.as_deref();
        Ok(Reading {
            notices: self.notices,
            ..Reading::new(Document::unsolved(instance), format, detail)
        })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum JobField {
    Release,
    Due,
    Weight,
}

impl JobField {
    /// The field that a key or variable such as `due_dates` stands for.
    pub(super) fn named(key: &str) -> Option<Self> {
        let key = key.to_ascii_lowercase();
        let mut words = key.split(['_', ' ']);
        words.find_map(|word| match word.trim_end_matches('s') {
            "release" => Some(Self::Release),
            "due" | "duedate" => Some(Self::Due),
            "weight" => Some(Self::Weight),
            _ => None,
        })
    }

    fn name(self) -> &'static str {
        match self {
            Self::Release => "release time",
            Self::Due => "due date",
            Self::Weight => "weight",
        }
    }
}
