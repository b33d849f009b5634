//! What a re-plan inherits from the old plan: the work that has begun.

use model::{Instance, MachineId, OpId, Slot, Ticks};

use crate::Replan;

/// The operations that stay as they are, and the state in which they leave each machine.
pub(crate) struct Begun {
    /// By operation, with the ends worked out again. A job's begun steps are its first ones.
    pub(crate) slots: Vec<Option<Slot>>,
    /// By machine.
    pub(crate) last: Vec<Option<OpId>>,
    /// By machine, what followed `last` in the old plan. The changeover to its family may be under way.
    pub(crate) expected: Vec<Option<OpId>>,
}

impl Begun {
    pub(crate) fn nothing(instance: &Instance) -> Self {
        Self {
            slots: vec![None; instance.op_count()],
            last: vec![None; instance.machine_count()],
            expected: vec![None; instance.machine_count()],
        }
    }

    /// An operation has begun if the old plan started it before now and it could have started
    /// then. One whose machine or job was still busy, because something ran late, could not.
    pub(crate) fn new(instance: &Instance, replan: &Replan) -> Self {
        let mut begun = Self::nothing(instance);
        let old = |op: OpId| replan.old_slot(instance, op);
        let mut due: Vec<bool> = instance
            .op_ids()
            .map(|op| old(op).is_some_and(|slot| slot.start < replan.now))
            .collect();
        for op in &replan.not_started {
            if let Some(due) = due.get_mut(op.index()) {
                *due = false;
            }
        }
        let orders = model::machine_orders(instance, old);
        let mut reached = vec![0; orders.len()];
        let mut open: Vec<MachineId> = instance.machine_ids().collect();
        while let Some(machine) = open.pop() {
            let (order, reached) = (&orders[machine.index()], &mut reached[machine.index()]);
            while let Some(&op) = order.get(*reached) {
                let previous = instance.previous_step(op);
                if due[op.index()] && previous.is_some_and(|previous| due[previous.index()]) {
                    break;
                }
                *reached += 1;
                if !std::mem::take(&mut due[op.index()]) {
                    continue;
                }
                if let Some(slot) = old(op).and_then(|old| begun.kept(instance, op, old)) {
                    begun.slots[op.index()] = Some(slot);
                    begun.last[machine.index()] = Some(op);
                    begun.expected[machine.index()] = order.get(*reached).copied();
                }
                let next = instance.next_step(op).and_then(old);
                open.extend(next.map(|slot| slot.machine));
            }
        }
        begun
    }

    pub(crate) fn end(&self, op: OpId) -> Option<Ticks> {
        self.slots[op.index()].map(|slot| slot.end)
    }

    fn kept(&self, instance: &Instance, op: OpId, old: Slot) -> Option<Slot> {
        let Slot { machine, start, .. } = old;
        let (operation, working_time) = (instance.op(op), instance.working_time(machine));
        let job_ready = match instance.previous_step(op) {
            Some(previous) => self.end(previous)? + operation.wait,
            None => instance.ready_time(instance.job_of(op)),
        };
        let machine_ready = match self.last[machine.index()] {
            Some(last) => {
                let change = instance.changeover(machine, last, op);
                working_time.place(self.end(last)?, change).to
            }
            None => 0,
        };
        let mut stops = instance.machine(machine).downtime.iter();
        let possible = job_ready.max(machine_ready) <= start
            && !stops.any(|stop| (stop.from..stop.to).contains(&start))
            && operation
                .pin
                .is_none_or(|pin| (pin.machine, pin.start) == (machine, start));
        let duration = operation.duration_on(machine).filter(|_| possible)?;
        let span = working_time.place(start, duration);
        (span.from == start).then_some(Slot {
            end: span.to,
            ..old
        })
    }
}

impl Replan {
    pub(crate) fn old_slot(&self, instance: &Instance, op: OpId) -> Option<Slot> {
        let slot = self.previous.get(op.index()).copied().flatten();
        slot.filter(|slot| slot.machine.index() < instance.machine_count())
    }
}
