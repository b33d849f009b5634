//! What holds each operation back, and the chains of tight links that follow from it.

use crate::{Instance, OpId, Schedule, Ticks};

/// What an operation waited for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// It starts with the plan, or with its machine's first working time.
    Start,
    Release,
    /// The previous step of its job, and any wait.
    Job(OpId),
    /// The operation before it on its machine, and any changeover.
    Machine(OpId),
    Pin,
    /// It could have started earlier.
    Nothing,
}

impl Cause {
    pub fn operation(self) -> Option<OpId> {
        match self {
            Self::Job(op) | Self::Machine(op) => Some(op),
            _ => None,
        }
    }
}

/// Every operation's neighbours on its machine.
#[derive(Debug)]
pub(crate) struct Neighbours {
    pub(crate) before: Vec<Option<OpId>>,
    pub(crate) after: Vec<Option<OpId>>,
    /// All operations, each after its predecessors in its job and on its machine.
    pub(crate) forward: Vec<OpId>,
}

impl Neighbours {
    /// `forward` lacks the operations on or behind a cycle.
    pub(crate) fn new(instance: &Instance, orders: &[Vec<OpId>]) -> Self {
        let mut before = vec![None; instance.op_count()];
        let mut after = before.clone();
        for pair in orders.iter().flat_map(|order| order.windows(2)) {
            after[pair[0].index()] = Some(pair[1]);
            before[pair[1].index()] = Some(pair[0]);
        }
        let predecessors = |op: OpId| {
            u8::from(before[op.index()].is_some()) + u8::from(instance.previous_step(op).is_some())
        };
        let mut waiting: Vec<u8> = instance.op_ids().map(predecessors).collect();
        let mut forward: Vec<_> = instance
            .op_ids()
            .filter(|op| waiting[op.index()] == 0)
            .collect();
        let mut done = 0;
        while let Some(&op) = forward.get(done) {
            done += 1;
            for next in [instance.next_step(op), after[op.index()]]
                .into_iter()
                .flatten()
            {
                waiting[next.index()] -= 1;
                if waiting[next.index()] == 0 {
                    forward.push(next);
                }
            }
        }
        Self {
            before,
            after,
            forward,
        }
    }
}

/// The tight links into `op`: only non-working time, a wait or a changeover separates their ends.
pub(crate) fn tight_links(
    instance: &Instance,
    schedule: &Schedule,
    neighbours: &Neighbours,
    op: OpId,
) -> impl Iterator<Item = Cause> + use<> {
    let slot = schedule.slot(op);
    let idle_since = |time: Ticks| {
        instance
            .working_time(slot.machine)
            .between(time, slot.start)
    };
    let by_job = instance
        .previous_step(op)
        .filter(|&previous| idle_since(schedule.slot(previous).end + instance.op(op).wait) <= 0);
    let by_machine = neighbours.before[op.index()].filter(|&previous| {
        idle_since(schedule.slot(previous).end) <= instance.changeover(slot.machine, previous, op)
    });
    by_machine
        .map(Cause::Machine)
        .into_iter()
        .chain(by_job.map(Cause::Job))
}

/// Of two tight links, the cause is the one with less slack, then the one whose chain goes further
/// back, then the job's own.
pub(crate) fn causes(
    instance: &Instance,
    schedule: &Schedule,
    neighbours: &Neighbours,
    slack: &[Ticks],
) -> Vec<Cause> {
    let mut causes = vec![Cause::Nothing; instance.op_count()];
    let mut chain_start: Vec<Ticks> = schedule.slots.iter().map(|slot| slot.start).collect();
    for &op in &neighbours.forward {
        let link = tight_links(instance, schedule, neighbours, op)
            .filter_map(|cause| Some((cause, cause.operation()?.index())))
            .min_by_key(|&(cause, from)| {
                (
                    slack[from] > 0,
                    chain_start[from],
                    matches!(cause, Cause::Machine(_)),
                )
            });
        causes[op.index()] = match link {
            Some((cause, from)) => {
                chain_start[op.index()] = chain_start[from];
                cause
            }
            None => outside_cause(instance, schedule, op),
        };
    }
    causes
}

fn outside_cause(instance: &Instance, schedule: &Schedule, op: OpId) -> Cause {
    let slot = schedule.slot(op);
    let ready = instance.ready_time(instance.job_of(op));
    let prompt = instance
        .working_time(slot.machine)
        .between(ready, slot.start)
        == 0;
    match instance.previous_step(op) {
        _ if instance.op(op).pin.is_some() => Cause::Pin,
        None if prompt && ready > 0 => Cause::Release,
        None if prompt => Cause::Start,
        _ => Cause::Nothing,
    }
}
