//! The editor's columns, and what each shows of an operation.

use model::{Instance, Job, LocalTime, MachineId, OpId, Operation, Scale, Ticks, Weight};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Job,
    Machine,
    Duration,
    Description,
    Wait,
    Release,
    Due,
    Weight,
    Family,
    Part,
    Quantity,
    Customer,
}

impl Column {
    pub(super) const ALL: [Self; 12] = [
        Self::Job,
        Self::Machine,
        Self::Duration,
        Self::Description,
        Self::Wait,
        Self::Release,
        Self::Due,
        Self::Weight,
        Self::Family,
        Self::Part,
        Self::Quantity,
        Self::Customer,
    ];

    pub(super) fn name(self) -> &'static str {
        [
            "Job",
            "Machine",
            "Duration",
            "Description",
            "Wait",
            "Release",
            "Due",
            "Weight",
            "Family",
            "Part",
            "Quantity",
            "Customer",
        ][self as usize]
    }

    pub(super) fn heading(self, instance: &Instance) -> String {
        let has_unit = match self {
            Self::Duration | Self::Wait => true,
            Self::Release | Self::Due => instance.clock().is_none(),
            _ => false,
        };
        match instance.shop().unit.filter(|_| has_unit) {
            Some(unit) => format!("{} ({})", self.name(), unit.symbol()),
            None => self.name().into(),
        }
    }

    /// It belongs to the job, and so is shown only beside the first step.
    pub(super) fn is_of_job(self) -> bool {
        !matches!(
            self,
            Self::Machine | Self::Duration | Self::Description | Self::Wait
        )
    }

    /// The position of this column's note among the job's.
    pub(super) fn note(self, job: &Job) -> Option<usize> {
        job.meta
            .iter()
            .position(|(key, _)| key.eq_ignore_ascii_case(self.name()))
    }

    /// Typing this text into the cell changes nothing.
    pub(super) fn text(self, instance: &Instance, op: OpId) -> String {
        let (job, operation, scale) = (
            instance.job(instance.job_of(op)),
            instance.op(op),
            instance.scale(),
        );
        let durations = || operation.options.iter().map(|choice| choice.duration);
        let are_alike = durations().all(|duration| duration == operation.options[0].duration);
        match self {
            Self::Job => job.name.clone(),
            Self::Machine => whole_group(instance, operation)
                .filter(|_| are_alike)
                .map_or_else(
                    || {
                        joined(
                            operation
                                .options
                                .iter()
                                .map(|choice| instance.machine(choice.machine).name.clone()),
                        )
                    },
                    String::from,
                ),
            Self::Duration if are_alike => length(scale, operation.options[0].duration),
            Self::Duration => joined(durations().map(|duration| length(scale, duration))),
            Self::Description => operation.name.clone().unwrap_or_default(),
            Self::Wait if operation.wait != 0 => length(scale, operation.wait),
            Self::Release if job.release != 0 => moment(instance, job.release, false),
            Self::Due => job
                .due
                .map(|due| moment(instance, due, true))
                .unwrap_or_default(),
            Self::Weight if job.weight != Weight::ONE => job.weight.text(),
            Self::Wait | Self::Release | Self::Weight => String::new(),
            Self::Family => job.family.clone().unwrap_or_default(),
            Self::Part | Self::Quantity | Self::Customer => self
                .note(job)
                .map(|note| job.meta[note].1.as_str().into())
                .unwrap_or_default(),
        }
    }
}

fn joined(texts: impl Iterator<Item = String>) -> String {
    texts.collect::<Vec<_>>().join(" | ")
}

fn whole_group<'a>(instance: &'a Instance, operation: &Operation) -> Option<&'a str> {
    let group = instance
        .machine(operation.options.get(1)?.machine)
        .group
        .as_deref()?;
    let members = instance
        .machine_ids()
        .filter(|&id: &MachineId| instance.machine(id).group.as_deref() == Some(group));
    let is_unique = instance
        .shop()
        .machines
        .iter()
        .all(|machine| machine.name != group);
    (is_unique && members.eq(operation.options.iter().map(|choice| choice.machine)))
        .then_some(group)
}

/// A third of an hour is `0:20`, since `0.33` is not.
fn length(scale: Scale, ticks: Ticks) -> String {
    let short = scale.short(ticks);
    if scale
        .parse(&short)
        .is_ok_and(|number| number.ticks == ticks)
    {
        return short;
    }
    let (sign, size) = (if ticks < 0 { "-" } else { "" }, ticks.abs());
    let seconds = if size % 60 == 0 {
        String::new()
    } else {
        format!(":{:02}", size % 60)
    };
    format!("{sign}{}:{:02}{seconds}", size / 3600, size / 60 % 60)
}

fn moment(instance: &Instance, ticks: Ticks, is_due: bool) -> String {
    let Some(clock) = instance.clock() else {
        return length(instance.scale(), ticks);
    };
    match clock.local(ticks) {
        local if local.second_of_day() > 0 => local.iso().replace('T', " "),
        local => LocalTime(local.0 - i64::from(is_due)).date().iso(),
    }
}
