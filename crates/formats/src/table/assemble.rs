//! Reads the values of a draft and its side sheets into a document.

use model::{Clock, Document, Entry, Instance, LocalTime, MAX_OPERATIONS, Run, Scale, Shop, Ticks};

use super::{
    Role,
    conventions::{Given, Survey, default_start},
    draft::{Draft, Field},
    findings::{Findings, quoted},
    jobs::JobReader,
    machines::Machines,
    names::Register,
    settings::Settings,
    side_sheets::{SideReader, SideSheet},
    values::Values,
};
use crate::{Diagnostic, Place, ReadError, ReadOptions};

pub(super) fn document<'a>(
    draft: &Draft<'a>,
    settings: &Settings,
    sides: &'a [SideSheet<'a>],
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Document, ReadError> {
    check_size(draft, findings)?;
    let base = options.base.as_ref().filter(|_| !settings.is_whole_shop);
    let mut shop = base.map_or_else(Shop::default, |base| Shop {
        jobs: Vec::new(),
        ..base.clone()
    });
    let kept_start = shop.calendar.start;
    shop.name = settings.name.clone().or(shop.name);
    shop.calendar.zone = settings.zone.clone().or(shop.calendar.zone);
    shop.calendar.start = options.table.start.or(settings.start).or(kept_start);
    let mut values = settle(draft, settings, sides, &mut shop, options, findings);
    carry_over(&mut shop, kept_start, &values);

    let mut machines = Machines::new(std::mem::take(&mut shop.machines));
    machines.numbers_machines = draft.numbers_machines;
    let mut families = Register::default();
    for change in machines
        .list
        .iter()
        .flat_map(|machine| &machine.changeovers)
    {
        families.add_exactly(&change.from);
        families.add_exactly(&change.to);
    }
    let mut side_reader = SideReader {
        shop: &mut shop,
        machines: &mut machines,
        families: &mut families,
        values: &mut values,
        schedule: Vec::new(),
    };
    sides.iter().for_each(|sheet| side_reader.read(sheet));
    let schedule = side_reader.schedule;
    machines.declared = machines.list.len();

    let mut reader = JobReader {
        values: &mut values,
        machines: &mut machines,
        families: &mut families,
        disagreeing: [None, None],
        only_setup: Vec::new(),
    };
    let mut origins = Vec::new();
    let mut options_so_far = 0;
    for (job, name) in draft.jobs.iter().zip(&draft.names.names) {
        let (job, origin) = reader.job(name, job);
        options_so_far += job
            .operations
            .iter()
            .map(|operation| operation.options.len())
            .sum::<usize>();
        shop.jobs.push(job);
        origins.push(origin);
        // Groups multiply options. The model words the refusal.
        if options_so_far > model::MAX_OPTIONS {
            break;
        }
    }
    let JobReader {
        disagreeing,
        only_setup,
        ..
    } = reader;
    values.findings.list(
        "With no time per piece, these take only their setup time",
        only_setup.into_iter(),
    );
    for (job, what) in disagreeing
        .iter()
        .zip(["due dates, the latest", "releases, the earliest"])
    {
        if let Some(job) = job {
            values.findings.notice(format!(
                "Where the rows of a job such as {} give different {what} was taken.",
                quoted(job)
            ));
        }
    }
    if let Some(place) = values.rounded.take() {
        let grain = if shop.unit.is_some() {
            "the second"
        } else {
            "six decimals"
        };
        values.findings.notice(format!(
            "Some times were rounded to {grain}, the first on {place}."
        ));
    }
    machines.report(values.findings);
    families.report_merges("Family", values.findings);
    values.findings.check()?;
    shop.machines = machines.finish(&mut shop.jobs);

    let instance = Instance::new(shop).map_err(|flaws| {
        let located = flaws.into_iter().map(|flaw| {
            let record = match flaw.place {
                model::Place::Job(job) => draft.jobs[job.index()].records().next(),
                model::Place::Step(job, step) => draft.jobs[job.index()]
                    .steps
                    .get(origins[job.index()][step - 1]),
                _ => None,
            };
            Diagnostic::new(
                record.map_or(Place::Whole, |record| record.near(Role::Machine).place()),
                flaw.cause,
                flaw.cure,
            )
        });
        located.collect::<ReadError>()
    })?;
    let mut document = Document::unsolved(instance);
    document.run = settings.objective.map(|objective| Run {
        objective: Some(objective),
        ..Run::default()
    });
    if schedule.is_empty() {
        take_planned_times(&mut document, draft, values);
    } else {
        document.schedule = Some(schedule);
    }
    Ok(document)
}

fn check_size(draft: &Draft, findings: &mut Findings) -> Result<(), ReadError> {
    let operations: usize = draft.jobs.iter().map(|job| job.steps.len()).sum();
    if operations > MAX_OPERATIONS {
        return Err(ReadError::whole(
            format!("The table has {operations} operations, and the limit is {MAX_OPERATIONS}."),
            "Split it into smaller shops.",
        ));
    }
    if operations == 0 {
        findings.check()?;
        return Err(ReadError::whole(
            "The table has headings but no jobs.",
            "Add a row for each operation.",
        ));
    }
    Ok(())
}

/// Gives the shop its unit and, if it has dates, a start.
fn settle<'a, 'f>(
    draft: &Draft<'a>,
    settings: &Settings,
    sides: &'a [SideSheet<'a>],
    shop: &mut Shop,
    options: &ReadOptions,
    findings: &'f mut Findings,
) -> Values<'a, 'f> {
    let mut survey = Survey::default();
    for record in draft.jobs.iter().flat_map(|job| job.records()) {
        let multiplies = record.cell(Role::Run).is_some() || record.cell(Role::Machine).is_none();
        let is_planned = |role| matches!(role, Role::Start | Role::End);
        let is_value = |role: Role| {
            role.is_length()
                || (role.is_moment() && !is_planned(role))
                || role == Role::Weight
                || (multiplies && matches!(role, Role::Quantity | Role::Per))
        };
        record.fields(is_value).for_each(|field| survey.add(field));
    }
    sides
        .iter()
        .flat_map(SideSheet::times)
        .for_each(|field| survey.add(field));
    let needs_clock = sides.iter().any(SideSheet::needs_clock);
    let given = Given {
        stated: settings.unit,
        kept: shop.unit,
        has_calendar: needs_clock || options.table.start.is_some(),
    };
    let conventions = survey.settle(&given, &options.table, findings);
    let near = shop
        .calendar
        .start
        .map(LocalTime::date)
        .or(options.table.today);
    let first_date = conventions.first_date;
    let kept_start = options.base.as_ref().and_then(|base| base.calendar.start);
    let is_new_clock = settings.start.or(kept_start).is_none();
    let mut values = Values {
        conventions,
        clock: None,
        near,
        findings,
        rounded: None,
    };
    if shop.calendar.start.is_none() && values.conventions.unit.is_some() {
        let earliest = earliest_date(draft, Role::Start, &mut values)
            .or_else(|| earliest_date(draft, Role::Release, &mut values));
        shop.calendar.start = match first_date {
            Some(field) => Some(default_start(
                earliest,
                options.table.today,
                field,
                values.findings,
            )),
            None => earliest.or(options
                .table
                .today
                .filter(|_| needs_clock)
                .map(|today| today.at(0))),
        };
    }
    let calendar = &mut shop.calendar;
    if is_new_clock && calendar.start.is_some() && calendar.zone.is_none() {
        calendar.zone.clone_from(&options.table.zone);
    }
    // The model names an unknown zone later.
    let clock = |start| {
        Clock::new(start, shop.calendar.zone.as_deref()).or_else(|| Clock::new(start, None))
    };
    values.clock = values
        .conventions
        .unit
        .and(shop.calendar.start)
        .and_then(clock);
    values
}

/// The earliest date in the role's column, if every job has one.
fn earliest_date(draft: &Draft, role: Role, values: &mut Values) -> Option<LocalTime> {
    let read = |field: Field| {
        let written = values
            .written_date(field)
            .filter(|date| role != Role::Start || !date.is_ambiguous())?;
        let date = written.date(
            written.evidence().unwrap_or(values.conventions.dates),
            values.near,
        )?;
        Some(date.at(written.second_of_day.unwrap_or(0).into()))
    };
    let of_jobs = draft.jobs.iter().map(|job| {
        job.records()
            .filter_map(|record| read(record.get(role)?))
            .min()
    });
    of_jobs.collect::<Option<Vec<_>>>()?.into_iter().min()
}

/// Keeps the open shop's stops where they were, if the table brings a unit or another start.
fn carry_over(shop: &mut Shop, kept_start: Option<LocalTime>, values: &Values) {
    let (old, new) = (shop.scale(), values.scale());
    let rescale = |ticks: Ticks| match old {
        Scale::PLAIN => {
            (i128::from(ticks) * i128::from(new.ticks_per_unit())
                / i128::from(old.ticks_per_unit())) as Ticks
        }
        _ => ticks,
    };
    let shift = kept_start
        .zip(values.clock.as_ref())
        .map_or(0, |(start, clock)| clock.ticks(start));
    for machine in &mut shop.machines {
        for span in machine.downtime.iter_mut().chain(&mut machine.overtime) {
            (span.from, span.to) = (rescale(span.from) + shift, rescale(span.to) + shift);
        }
        for change in &mut machine.changeovers {
            change.duration = rescale(change.duration);
        }
    }
    shop.unit = values.conventions.unit;
}

/// Columns of starts and ends may come from any system, so they count only if they pass the checker.
fn take_planned_times(document: &mut Document, draft: &Draft, values: Values) {
    let Some(column) = draft
        .jobs
        .iter()
        .flat_map(|job| &job.steps)
        .find_map(|step| step.get(Role::Start))
        .map(|field| field.column)
    else {
        return;
    };
    let findings = values.findings;
    let mut values = Values {
        findings: &mut Findings::default(),
        ..values
    };
    let instance = &document.instance;
    let steps = draft.jobs.iter().flat_map(|job| &job.steps);
    let entries = instance.op_ids().zip(steps).map(|(op, step)| {
        let [choice] = instance.op(op).options[..] else {
            return None;
        };
        Some(Entry {
            job: instance.job(instance.job_of(op)).name.clone(),
            step: instance.step_of(op) as u32,
            machine: instance.machine(choice.machine).name.clone(),
            start: values.moment(step.get(Role::Start)?)?,
            end: values.moment(step.get(Role::End)?)?,
        })
    });
    document.schedule = entries.collect();
    if document.plan().is_none_or(|plan| plan.is_err()) {
        document.schedule = None;
        findings.notice(format!("The times in column {} and their ends were ignored: they are not a feasible schedule of this shop and its calendar.", column.label()));
    }
}
