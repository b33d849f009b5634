//! Puts typed or pasted text into the shop. An error is a sentence for the user.

use formats::{
    counted,
    table::{typed_length, typed_moment},
};
use model::{
    Choice, Instance, Job, Machine, MachineId, MetaValue, OpId, Operation, Scale, Shop, Weight,
};

use super::{columns::Column, structure::drop_abandoned_machines};

/// Further faults of a pasted block are only counted.
const FAULTS_SHOWN: usize = 5;

pub(super) fn with_cell(
    instance: &Instance,
    op: OpId,
    column: Column,
    text: &str,
) -> Result<Shop, String> {
    let mut shop = instance.shop().clone();
    let job = &mut shop.jobs[instance.job_of(op).index()];
    if column.is_of_job() {
        set_job(instance, job, column, text.trim())?;
    } else {
        set_step(
            instance.scale(),
            &mut shop.machines,
            &mut job.operations[instance.step_of(op) - 1],
            column,
            text.trim(),
        )?;
    }
    drop_abandoned_machines(instance.shop(), &mut shop);
    Ok(shop)
}

/// Fills cells to the right of and below one cell, adding rows at the end. A pasted job name moves
/// its row to the job of that name.
pub(super) fn with_block(
    instance: &Instance,
    first: OpId,
    column: Column,
    lines: &[Vec<String>],
) -> Result<Shop, String> {
    let mut shop = instance.shop().clone();
    let mut rows: Vec<(usize, Operation)> = Vec::new();
    for (index, job) in shop.jobs.iter_mut().enumerate() {
        rows.extend(job.operations.drain(..).map(|operation| (index, operation)));
    }
    let mut by_name: std::collections::BTreeMap<String, usize> = shop
        .jobs
        .iter()
        .map(|job| job.name.to_lowercase())
        .zip(0..)
        .collect();
    let mut faults = Vec::new();
    for (offset, cells) in lines.iter().enumerate() {
        let row = first.index() + offset;
        let above = rows[row.saturating_sub(1)].0;
        if row == rows.len() {
            rows.push((above, Operation::default()));
        }
        for (&column, text) in Column::ALL[column as usize..].iter().zip(cells) {
            let (job, operation) = &mut rows[row];
            let outcome = match (column, text.trim()) {
                (Column::Job, "") if offset > 0 => {
                    *job = above;
                    continue;
                }
                // A job's cells are filled on one of its rows only.
                (_, "") if column.is_of_job() => continue,
                (Column::Job, name) => {
                    *job = *by_name.entry(name.to_lowercase()).or_insert_with(|| {
                        shop.jobs.push(Job::named(name));
                        shop.jobs.len() - 1
                    });
                    continue;
                }
                (_, text) if column.is_of_job() => {
                    set_job(instance, &mut shop.jobs[*job], column, text)
                }
                (_, text) => set_step(
                    instance.scale(),
                    &mut shop.machines,
                    operation,
                    column,
                    text,
                ),
            };
            faults.extend(
                outcome
                    .err()
                    .map(|fault| format!("Pasted row {}, {}: {fault}", offset + 1, column.name())),
            );
        }
        if cells
            .iter()
            .skip(Column::ALL.len() - column as usize)
            .any(|text| !text.trim().is_empty())
        {
            faults.push(format!(
                "Pasted row {} has more cells than there are columns to its right.",
                offset + 1
            ));
        }
    }
    if !faults.is_empty() {
        let more = faults
            .len()
            .checked_sub(FAULTS_SHOWN)
            .filter(|&more| more > 0)
            .map(|more| format!("And {more} more."));
        faults.truncate(FAULTS_SHOWN);
        faults.extend(more);
        return Err(faults.join(" "));
    }
    let mut unplaced: Vec<_> = std::mem::take(&mut shop.jobs)
        .into_iter()
        .map(|job| (Some(job), 0))
        .collect();
    for (job, operation) in rows {
        let (fresh, position) = &mut unplaced[job];
        if let Some(job) = fresh.take() {
            *position = shop.jobs.len();
            shop.jobs.push(job);
        }
        shop.jobs[*position].operations.push(operation);
    }
    drop_abandoned_machines(instance.shop(), &mut shop);
    Ok(shop)
}

fn optional(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.into())
}

fn set_job(instance: &Instance, job: &mut Job, column: Column, text: &str) -> Result<(), String> {
    let moment = || {
        optional(text)
            .map(|text| typed_moment(&text, instance, column == Column::Due))
            .transpose()
    };
    match column {
        Column::Job => job.name = text.into(),
        Column::Release => job.release = moment()?.unwrap_or(0),
        Column::Due => job.due = moment()?,
        Column::Weight if text.is_empty() => job.weight = Weight::ONE,
        Column::Weight => {
            job.weight = Weight(
                typed_length(text, Scale::PLAIN)
                    .map_err(|_| format!("\"{text}\" is not a number such as 2 or 0.5."))?,
            )
        }
        Column::Family => job.family = optional(text),
        _ => match (column.note(job), optional(text).map(MetaValue::Text)) {
            (Some(note), Some(value)) => job.meta[note].1 = value,
            (Some(note), None) => drop(job.meta.remove(note)),
            (None, value) => job
                .meta
                .extend(value.map(|value| (column.name().into(), value))),
        },
    }
    Ok(())
}

fn set_step(
    scale: Scale,
    machines: &mut Vec<Machine>,
    operation: &mut Operation,
    column: Column,
    text: &str,
) -> Result<(), String> {
    match column {
        Column::Machine => {
            let is_one = machines.iter().any(|machine| machine.name == text);
            let names: Vec<_> = if is_one {
                vec![text]
            } else {
                text.split('|')
                    .map(str::trim)
                    .filter(|name| !name.is_empty())
                    .collect()
            };
            if names.is_empty() {
                return Err(
                    "A step needs a machine. Type one, or alternatives such as Lathe 1 | Lathe 2."
                        .into(),
                );
            }
            let ids: Vec<_> = names
                .into_iter()
                .flat_map(|name| find_or_add(machines, name))
                .collect();
            let old = operation.clone();
            let choice = |(position, machine)| {
                let replaced = old
                    .options
                    .get(position)
                    .or(old.options.first())
                    .map(|choice: &Choice| choice.duration);
                Choice {
                    machine,
                    duration: old.duration_on(machine).or(replaced).unwrap_or(0),
                }
            };
            operation.options = ids.into_iter().enumerate().map(choice).collect();
            operation.pin = old
                .pin
                .filter(|pin| operation.duration_on(pin.machine).is_some());
        }
        Column::Duration if text.is_empty() => {
            return Err("A step needs a duration. Type 0 if it takes no time.".into());
        }
        Column::Duration => {
            let durations = text
                .split('|')
                .map(|part| typed_length(part.trim(), scale))
                .collect::<Result<Vec<_>, _>>()?;
            if durations.len() > 1 && durations.len() != operation.options.len() {
                return Err(format!(
                    "There are {} times for {}. Give one for all, or one for each.",
                    durations.len(),
                    counted(operation.options.len(), "machine")
                ));
            }
            for (choice, &duration) in operation.options.iter_mut().zip(durations.iter().cycle()) {
                choice.duration = duration;
            }
        }
        Column::Wait if text.is_empty() => operation.wait = 0,
        Column::Wait => operation.wait = typed_length(text, scale)?,
        _ => operation.name = optional(text),
    }
    Ok(())
}

/// The machine of that name in any case or spacing, else the group's members, else a new machine.
fn find_or_add(machines: &mut Vec<Machine>, name: &str) -> Vec<MachineId> {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars()
            .filter(|letter| !letter.is_whitespace())
            .flat_map(char::to_lowercase)
    }
    let is_alike = |other: &String| letters(other).eq(letters(name));
    let exact = machines.iter().position(|machine| machine.name == name);
    if let Some(index) =
        exact.or_else(|| machines.iter().position(|machine| is_alike(&machine.name)))
    {
        return vec![MachineId::new(index)];
    }
    let members =
        (0..machines.len()).filter(|&index| machines[index].group.as_ref().is_some_and(is_alike));
    let mut members: Vec<_> = members.map(MachineId::new).collect();
    if members.is_empty() {
        members.push(MachineId::new(machines.len()));
        machines.push(Machine::named(name));
    }
    members
}
