//! Turns an order for each machine into the earliest times that keep it.

use crate::{Instance, MachineId, OpId, Schedule, Slot, Ticks, links::Neighbours};

/// Operations that wait for each other: each for the one before it, and the first for the last.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle(pub Vec<OpId>);

/// `orders` goes by machine and lists every operation once, on one of its own machines. No
/// operation starts before `not_before` says, or before its pin. The result is still to be checked.
pub fn earliest_schedule(
    instance: &Instance,
    orders: &[Vec<OpId>],
    not_before: impl Fn(OpId) -> Ticks,
) -> Result<Schedule, Cycle> {
    let neighbours = Neighbours::new(instance, orders);
    if neighbours.forward.len() < instance.op_count() {
        return Err(cycle(instance, &neighbours));
    }
    let mut slots = vec![
        Slot {
            machine: MachineId(0),
            start: 0,
            end: 0
        };
        instance.op_count()
    ];
    for (machine, order) in instance.machine_ids().zip(orders) {
        for op in order {
            slots[op.index()].machine = machine;
        }
    }
    for &op in &neighbours.forward {
        let (operation, machine) = (instance.op(op), slots[op.index()].machine);
        let working_time = instance.working_time(machine);
        let job_ready = match instance.previous_step(op) {
            Some(previous) => slots[previous.index()].end + operation.wait,
            None => instance.ready_time(instance.job_of(op)),
        };
        let machine_ready = neighbours.before[op.index()].map_or(0, |previous| {
            let change = instance.changeover(machine, previous, op);
            working_time.place(slots[previous.index()].end, change).to
        });
        let floor = not_before(op).max(operation.pin.map_or(0, |pin| pin.start));
        let duration = operation.duration_on(machine).unwrap_or(0);
        let span = working_time.place(job_ready.max(machine_ready).max(floor), duration);
        slots[op.index()] = Slot {
            machine,
            start: span.from,
            end: span.to,
        };
    }
    Ok(Schedule { slots })
}

/// Every operation that could not be ordered has a predecessor that could not be either, so
/// walking back from one comes round.
fn cycle(instance: &Instance, neighbours: &Neighbours) -> Cycle {
    let mut stuck = vec![true; instance.op_count()];
    for op in &neighbours.forward {
        stuck[op.index()] = false;
    }
    let mut seen_at = vec![None; instance.op_count()];
    let mut walk = Vec::new();
    let mut next = instance.op_ids().find(|op| stuck[op.index()]);
    while let Some(op) = next {
        if let Some(position) = seen_at[op.index()].replace(walk.len()) {
            walk.drain(..position);
            break;
        }
        walk.push(op);
        let predecessors = [instance.previous_step(op), neighbours.before[op.index()]];
        next = predecessors
            .into_iter()
            .flatten()
            .find(|previous| stuck[previous.index()]);
    }
    walk.reverse();
    Cycle(walk)
}
