//! Machine orders: `M1: J2 J1`, or bare job numbers with a line per machine.

use model::{Instance, JobId, MachineId, OpId};

use super::words::{Line, Names, assign};
use crate::learn::parts::listed;

/// A job, and its step from 1 if that was given.
type Mention = (JobId, Option<usize>);

pub(super) fn read(instance: &Instance, lines: &[Line]) -> Result<Vec<Vec<OpId>>, Vec<String>> {
    let jobs = Names::of_jobs(instance);
    let mut faults = Vec::new();
    let machines = (
        "machine",
        instance.machine_count(),
        &*instance.machine(MachineId(0)).name,
    );
    let rows = assign(lines, &Names::of_machines(instance), machines, &mut faults);
    // Every job is somewhere in a full answer, so numbers from 0 always show a 0.
    let first_number = usize::from(!rows.iter().any(|row| row.2.iter().any(|word| word == "0")));
    let mut orders = vec![Vec::new(); instance.machine_count()];
    let mut is_listed = vec![false; instance.op_count()];
    for (machine, line, words) in rows {
        let mentions = mentions(instance, &jobs, words, first_number).unwrap_or_else(|cause| {
            faults.push(line.fault(&cause));
            Vec::new()
        });
        for &mention in &mentions {
            match operation(
                instance,
                MachineId::new(machine),
                mention,
                &mentions,
                &is_listed,
            ) {
                Ok(op) => {
                    is_listed[op.index()] = true;
                    orders[machine].push(op);
                }
                Err(cause) => faults.push(line.fault(&cause)),
            }
        }
    }
    if faults.is_empty() {
        let missing = instance
            .op_ids()
            .filter(|op| !is_listed[op.index()])
            .map(|op| {
                let machines = instance
                    .op(op)
                    .options
                    .iter()
                    .map(|choice| &*instance.machine(choice.machine).name);
                format!(
                    "{} is missing. Add it to the order of {}.",
                    instance.op_label(op),
                    machines.collect::<Vec<_>>().join(" or ")
                )
            });
        faults.extend(missing);
    }
    if faults.is_empty() {
        Ok(orders)
    } else {
        Err(faults)
    }
}

fn mentions(
    instance: &Instance,
    jobs: &Names,
    mut words: &[String],
    first_number: usize,
) -> Result<Vec<Mention>, String> {
    let mut mentions = Vec::new();
    while let Some((word, rest)) = words.split_first() {
        let by_name = jobs.leading(words).map(|(job, rest)| (job, None, rest));
        let with_step = jobs
            .leading_with_step(words)
            .map(|(job, step, rest)| (job, Some(step), rest));
        let by_number = || {
            let (job, step) = match word.split_once(['.', '/']) {
                Some((job, step)) => (job, Some(step.parse().ok()?)),
                None => (&word[..], None),
            };
            let job = job.parse::<usize>().ok()?.checked_sub(first_number)?;
            (job < instance.job_count()).then_some((job, step, rest))
        };
        let longest = by_name
            .into_iter()
            .chain(with_step)
            .min_by_key(|found| found.2.len());
        let (job, step, rest) = longest.or_else(by_number).ok_or_else(|| {
            format!(
                "\"{word}\" is not a job of this shop. Use a name such as {}, or a number from {first_number} to {}.",
                instance.job(JobId(0)).name,
                instance.job_count() + first_number - 1,
            )
        })?;
        mentions.push((JobId::new(job), step));
        words = rest;
    }
    Ok(mentions)
}

/// A job that comes back to a machine takes its steps there in their order.
fn operation(
    instance: &Instance,
    machine: MachineId,
    (job, step): Mention,
    line: &[Mention],
    is_listed: &[bool],
) -> Result<OpId, String> {
    let (job_name, machine_name) = (&instance.job(job).name, &instance.machine(machine).name);
    let here = instance
        .ops_of(job)
        .filter(|&op| instance.op(op).duration_on(machine).is_some());
    let possible: Vec<_> = here
        .filter(|&op| step.is_none_or(|step| step == instance.step_of(op)))
        .collect();
    let flexible = possible.iter().any(|&op| instance.op(op).options.len() > 1);
    if flexible && possible.len() > line.iter().filter(|mention| mention.0 == job).count() {
        let steps = listed(possible.iter().map(|&op| instance.step_of(op).to_string()));
        return Err(format!(
            "steps {steps} of {job_name} may run on {machine_name}. Say which, as in {job_name}.{}.",
            instance.step_of(possible[0])
        ));
    }
    match (
        possible.iter().find(|op| !is_listed[op.index()]),
        possible.last(),
    ) {
        (Some(&op), _) => Ok(op),
        (None, Some(&op)) => Err(format!(
            "{} is listed twice. Remove one.",
            instance.op_label(op)
        )),
        (None, None) => {
            let step = step.map_or(String::new(), |step| format!(" {step}"));
            Err(format!(
                "{job_name} has no step{step} on {machine_name}. Remove it from this line."
            ))
        }
    }
}
