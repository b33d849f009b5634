//! Schedules around pinned operations by fitting the others into the gaps.
//!
//! Whether the steps that lead to several pins can all be on time is NP-hard. They are tried in
//! the order of their deadlines, and after each failure the late job is moved up and the order is
//! shaken (Joslin and Clements' squeaky wheel).

use model::{Choice, Instance, MachineId, OpId, Schedule, Slot, Ticks};
use rand::{RngExt, SeedableRng};

use crate::{Random, Refusal};

/// Operations placed over all attempts before giving up.
const EFFORT: usize = 400_000;
const MOST_ATTEMPTS: usize = 2_000;
/// Gaps further back than this from a machine's latest filling stay empty, to stay linear.
const LOOK_BACK: usize = 64;

/// No way was found to keep the pin of `op`.
struct PinConflict {
    op: OpId,
    message: String,
}

#[derive(Clone)]
pub(super) struct Timetable {
    instance: Instance,
    slots: Vec<Option<Slot>>,
    /// By machine, in time order.
    rows: Vec<Vec<(OpId, Slot)>>,
    /// By machine, the first gap that is still looked at.
    first_gap: Vec<usize>,
}

/// The pinned operations and all steps before them, placed; `None` in a shop without pins.
pub(super) fn reserve(instance: &Instance) -> Result<Option<Timetable>, Refusal> {
    if instance.op_ids().all(|op| instance.op(op).pin.is_none()) {
        return Ok(None);
    }
    let pinned = Timetable::of_pins(instance).map_err(|conflict| Refusal(conflict.message))?;
    let urgent = latest_starts(instance);
    let mut rng = Random::seed_from_u64(0);
    let mut head_start = vec![0; instance.op_count()];
    let mut attempts_left = (EFFORT / instance.op_count()).clamp(3, MOST_ATTEMPTS);
    let mut shaken = None;
    loop {
        let mut order = urgent.clone();
        let mut floor = (OpId(u32::MAX), 0);
        for (key, op) in &mut order {
            // A step must not overtake the one before it.
            let behind = instance.previous_step(*op) == Some(floor.0);
            *key = key.saturating_sub(head_start[op.index()]);
            *key = if behind { floor.1.max(*key) } else { *key };
            floor = (*op, *key);
        }
        order.sort_unstable();
        let mut timetable = pinned.clone();
        let Err(conflict) = timetable.lead_to_pins(&order, shaken.as_mut()) else {
            return Ok(Some(timetable));
        };
        attempts_left -= 1;
        if attempts_left == 0 {
            return Err(Refusal(conflict.message));
        }
        if rng.random_ratio(1, 32) {
            head_start.fill(0);
        }
        let job = instance.job_of(conflict.op);
        let mut work = 0;
        for op in instance.ops_of(job).rev().filter(|&op| op < conflict.op) {
            work += instance.op(op).shortest_duration().max(1);
            let lead = &mut head_start[op.index()];
            *lead = (*lead + rng.random_range(0..=work.max(*lead))).min(model::MAX_TICKS);
        }
        shaken = rng.random_ratio(1, 2).then(|| Random::from_rng(&mut rng));
    }
}

/// Each operation that is pinned or leads to a pin, in order, with the latest that it could start.
fn latest_starts(instance: &Instance) -> Vec<(Ticks, OpId)> {
    let mut starts = Vec::new();
    for job in instance.job_ids().rev() {
        let mut deadline = None;
        for op in instance.ops_of(job).rev() {
            let operation = instance.op(op);
            let start_on = |choice: &Choice| {
                let working_time = instance.working_time(choice.machine);
                Some(
                    working_time
                        .latest_with(working_time.worked_until(deadline?) - choice.duration),
                )
            };
            let pinned = operation.pin.map(|pin| pin.start);
            let start = pinned.or_else(|| operation.options.iter().filter_map(start_on).max());
            starts.extend(start.map(|start| (start, op)));
            deadline = start.map(|start| start - operation.wait);
        }
    }
    starts.reverse();
    starts
}

impl Timetable {
    fn of_pins(instance: &Instance) -> Result<Self, PinConflict> {
        let mut timetable = Self {
            instance: instance.clone(),
            slots: vec![None; instance.op_count()],
            rows: vec![Vec::new(); instance.machine_count()],
            first_gap: vec![0; instance.machine_count()],
        };
        for op in instance.op_ids() {
            let operation = instance.op(op);
            let Some(pin) = operation.pin else { continue };
            let duration = operation.duration_on(pin.machine).unwrap_or(0);
            let span = instance
                .working_time(pin.machine)
                .place(pin.start, duration);
            if span.from != pin.start {
                return Err(timetable.conflict(op, "the machine does not work then"));
            }
            let slot = Slot {
                machine: pin.machine,
                start: span.from,
                end: span.to,
            };
            timetable.slots[op.index()] = Some(slot);
            timetable.rows[pin.machine.index()].push((op, slot));
        }
        for row in &mut timetable.rows {
            row.sort_unstable_by_key(|&(op, slot)| (slot.start, slot.end, op));
        }
        for pair in timetable.rows.iter().flat_map(|row| row.windows(2)) {
            if pair[0].1.end > pair[1].1.start {
                let cause = format!("{} is pinned there too", instance.op_label(pair[0].0));
                return Err(timetable.conflict(pair[1].0, &cause));
            }
        }
        Ok(timetable)
    }

    /// With `shaken`, an operation sometimes takes a machine at random instead of its best.
    fn lead_to_pins(
        &mut self,
        order: &[(Ticks, OpId)],
        mut shaken: Option<&mut Random>,
    ) -> Result<(), PinConflict> {
        let instance = self.instance.clone();
        for &(_, op) in order {
            if let Some(slot) = self.slots[op.index()] {
                if self.ready(op) > slot.start {
                    return Err(self.conflict(op, "no way was found to have its job ready by then"));
                }
                continue;
            }
            let mut options = &instance.op(op).options[..];
            if let Some(rng) = &mut shaken
                && rng.random_ratio(1, 2)
            {
                options = &options[rng.random_range(0..options.len() as u32) as usize..][..1];
            }
            self.insert(op, options);
        }
        // Room is kept around whatever is inserted, so only two pins can be too close.
        for pair in self.rows.iter().flat_map(|row| row.windows(2)) {
            if self.free_after(pair[0], pair[1].0) > pair[1].1.start {
                let cause = format!(
                    "that leaves no room for the changeover from {}",
                    instance.op_label(pair[0].0)
                );
                return Err(self.conflict(pair[1].0, &cause));
            }
        }
        Ok(())
    }

    /// Places what is left. `order` has every operation, after the steps before it.
    pub(super) fn fill(mut self, order: impl Iterator<Item = OpId>) -> Schedule {
        let instance = self.instance.clone();
        for op in order {
            if self.slots[op.index()].is_none()
                && let Some((machine, gap)) = self.insert(op, &instance.op(op).options)
            {
                let first = &mut self.first_gap[machine.index()];
                *first = gap.saturating_sub(LOOK_BACK).max(*first);
            }
        }
        Schedule {
            slots: self.slots.into_iter().flatten().collect(),
        }
    }

    fn insert(&mut self, op: OpId, options: &[Choice]) -> Option<(MachineId, usize)> {
        let ready = self.ready(op);
        let places = options
            .iter()
            .map(|&choice| self.first_room(op, ready, choice));
        let (gap, slot) = places.min_by_key(|(_, slot)| slot.end)?;
        self.rows[slot.machine.index()].insert(gap, (op, slot));
        self.slots[op.index()] = Some(slot);
        Some((slot.machine, gap))
    }

    fn first_room(
        &self,
        op: OpId,
        ready: Ticks,
        Choice { machine, duration }: Choice,
    ) -> (usize, Slot) {
        let row = &self.rows[machine.index()];
        let mut gap = row.partition_point(|(_, slot)| slot.end <= ready);
        gap = gap.max(self.first_gap[machine.index()]);
        loop {
            let free = gap
                .checked_sub(1)
                .map_or(0, |before| self.free_after(row[before], op));
            let span = self
                .instance
                .working_time(machine)
                .place(ready.max(free), duration);
            let slot = Slot {
                machine,
                start: span.from,
                end: span.to,
            };
            match row.get(gap) {
                Some(&(next, later)) if self.free_after((op, slot), next) > later.start => gap += 1,
                _ => return (gap, slot),
            }
        }
    }

    /// When a machine that has just run `op` is set up for `next`.
    fn free_after(&self, (op, slot): (OpId, Slot), next: OpId) -> Ticks {
        let change = self.instance.changeover(slot.machine, op, next);
        self.instance
            .working_time(slot.machine)
            .place(slot.end, change)
            .to
    }

    fn ready(&self, op: OpId) -> Ticks {
        let previous = self.instance.previous_step(op);
        match previous.and_then(|previous| self.slots[previous.index()]) {
            Some(slot) => slot.end + self.instance.op(op).wait,
            None => self.instance.ready_time(self.instance.job_of(op)),
        }
    }

    fn conflict(&self, op: OpId, cause: &str) -> PinConflict {
        let instance = &self.instance;
        let place = instance.op(op).pin.map_or_else(String::new, |pin| {
            let machine = &instance.machine(pin.machine).name;
            format!(" to {machine} at {}", instance.time_label(pin.start))
        });
        let message = format!(
            "{} is pinned{place}, but {cause}. Move or remove the pin.",
            instance.op_label(op)
        );
        PinConflict { op, message }
    }
}
