//! Builds a schedule one operation at a time. Solving and the stepper both go through here.

use model::{Choice, Instance, MachineId, OpId, Schedule, Slot, Ticks};
use rand::{RngExt, SeedableRng};

use super::queue::{Bid, Queue, Waiting};
use crate::{Random, Rule, Scheme};

const DRAWS: u32 = 1_000_000;

/// What has to be decided next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The earliest completion (active scheme) or the earliest start (non-delay).
    pub time: Ticks,
    /// The operation that attains `time`, and so names the machine.
    pub earliest: OpId,
    pub machine: MachineId,
    /// The rule's choice from the conflict set.
    pub winner: OpId,
}

/// The next step of a job, on one of its machines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub op: OpId,
    /// Its earliest start and completion.
    pub slot: Slot,
    /// What the rule compares: a time, or a count under MOR and random. A job without a due date
    /// has none under EDD, and comes last.
    pub measure: Option<i64>,
    pub in_conflict: bool,
}

/// Pays no heed to pins: [`super::dispatch`] sees to those.
pub struct Dispatcher {
    instance: Instance,
    rule: Rule,
    /// By operation, for the rules that can tell it beforehand.
    measures: Vec<i64>,
    queues: Vec<Queue>,
    offers: Offers,
    /// By job, its next step and when that is ready.
    next: Vec<Option<(OpId, Ticks)>>,
    is_placed: Vec<bool>,
    placed: Vec<(OpId, Slot)>,
}

impl Dispatcher {
    pub fn new(instance: &Instance, rule: Rule, scheme: Scheme, seed: u64) -> Self {
        let queue = |machine| Queue::new(instance, machine, scheme);
        let mut dispatcher = Self {
            instance: instance.clone(),
            rule,
            measures: measures(instance, rule, seed),
            queues: instance.machine_ids().map(queue).collect(),
            offers: Offers(vec![NO_OFFER; 2 * instance.machine_count()]),
            next: vec![None; instance.job_count()],
            is_placed: vec![false; instance.op_count()],
            placed: Vec::with_capacity(instance.op_count()),
        };
        for job in instance.job_ids() {
            dispatcher.arrive(instance.first_op(job), instance.ready_time(job));
        }
        dispatcher
    }

    /// `None` once everything is placed.
    pub fn conflict(&mut self) -> Option<Conflict> {
        let ((time, earliest), machine) = self.offers.best()?;
        let winner = self.queues[machine.index()].winner(time, &self.is_placed)?;
        Some(Conflict {
            time,
            earliest,
            machine,
            winner,
        })
    }

    /// Follows the rule.
    pub fn step(&mut self) -> Option<Slot> {
        let conflict = self.conflict()?;
        self.place(&conflict, conflict.winner)
    }

    /// Schedules `op`, unless it is outside the conflict set. Of its machines on which it could
    /// start in time to compete, it gets the one on which it ends first.
    pub fn place(&mut self, conflict: &Conflict, op: OpId) -> Option<Slot> {
        let instance = self.instance.clone();
        let job = instance.job_of(op);
        let (_, ready) = self.next[job.index()].filter(|next| next.0 == op)?;
        let options = &instance.op(op).options;
        let competing = |choice: &Choice| {
            let (slot, competes) = self.slot(op, ready, *choice, conflict.time);
            competes.then_some(slot)
        };
        competing(
            options
                .iter()
                .find(|choice| choice.machine == conflict.machine)?,
        )?;
        let slot = (options.iter().filter_map(competing))
            .min_by_key(|slot| (slot.end, slot.machine != conflict.machine, slot.machine))?;

        self.is_placed[op.index()] = true;
        self.placed.push((op, slot));
        self.next[job.index()] = None;
        for &choice in options {
            let waiting = self.waiting(op, ready, choice);
            let queue = &mut self.queues[choice.machine.index()];
            queue.withdraw(&waiting);
            if choice.machine == slot.machine {
                queue.occupy(op, slot.end);
            } else if self.offers.of(choice.machine).1 != op {
                continue;
            }
            let offer = queue.offer(&self.is_placed);
            self.offers.set(choice.machine, offer.unwrap_or(NO_OFFER.0));
        }
        if let Some(next) = instance.next_step(op) {
            self.arrive(next, slot.end + instance.op(next).wait);
        }
        Some(slot)
    }

    /// Every job's next step on each of its machines, in job order. For showing, not for solving.
    pub fn candidates(&self, conflict: &Conflict) -> Vec<Candidate> {
        let mut candidates = Vec::new();
        for &(op, ready) in self.next.iter().flatten() {
            for &choice in &self.instance.op(op).options {
                let (slot, competes) = self.slot(op, ready, choice, conflict.time);
                candidates.push(Candidate {
                    op,
                    slot,
                    measure: Some(self.measure(op, ready, choice))
                        .filter(|&measure| measure != i64::MAX),
                    in_conflict: competes && slot.machine == conflict.machine,
                });
            }
        }
        candidates
    }

    /// In the order of the steps.
    pub fn placed(&self) -> &[(OpId, Slot)] {
        &self.placed
    }

    /// Complete once there is no conflict left.
    pub fn schedule(&self) -> Schedule {
        let mut placed = self.placed.clone();
        placed.sort_unstable_by_key(|placed| placed.0);
        Schedule {
            slots: placed.into_iter().map(|placed| placed.1).collect(),
        }
    }

    fn arrive(&mut self, op: OpId, ready: Ticks) {
        self.next[self.instance.job_of(op).index()] = Some((op, ready));
        for &choice in &self.instance.op(op).options {
            let waiting = self.waiting(op, ready, choice);
            let queue = &mut self.queues[choice.machine.index()];
            queue.push(waiting);
            let bid = queue.moment(op, ready, choice.duration);
            if bid < self.offers.of(choice.machine) {
                self.offers.set(choice.machine, bid);
            }
        }
    }

    /// Where `op` would run, and whether that is early enough to compete at `time`.
    fn slot(&self, op: OpId, ready: Ticks, choice: Choice, time: Ticks) -> (Slot, bool) {
        let queue = &self.queues[choice.machine.index()];
        let span = queue.span(op, ready, choice.duration);
        let slot = Slot {
            machine: choice.machine,
            start: span.from,
            end: span.to,
        };
        (slot, queue.competes(span, time))
    }

    fn measure(&self, op: OpId, ready: Ticks, choice: Choice) -> i64 {
        match self.rule {
            Rule::Spt | Rule::Lpt => choice.duration,
            Rule::Fifo => ready,
            _ => self.measures[op.index()],
        }
    }

    fn waiting(&self, op: OpId, ready: Ticks, choice: Choice) -> Waiting {
        let measure = self.measure(op, ready, choice);
        Waiting {
            ready,
            op,
            duration: choice.duration,
            priority: match self.rule {
                Rule::Lpt | Rule::Mwkr | Rule::Mor => -measure,
                _ => measure,
            },
        }
    }
}

/// What remains of a job includes the operation itself, each step at its shortest duration.
fn measures(instance: &Instance, rule: Rule, seed: u64) -> Vec<i64> {
    let mut rng = Random::seed_from_u64(seed);
    let mut measures = vec![0; instance.op_count()];
    for job in instance.job_ids() {
        let mut measure = 0;
        for op in instance.ops_of(job).rev() {
            measure = match rule {
                Rule::Mwkr | Rule::Lwkr => measure + instance.op(op).shortest_duration(),
                Rule::Mor => measure + 1,
                Rule::Edd => instance.job(job).due.unwrap_or(i64::MAX),
                Rule::Random => rng.random_range(0..DRAWS).into(),
                Rule::Spt | Rule::Lpt | Rule::Fifo => 0,
            };
            measures[op.index()] = measure;
        }
    }
    measures
}

const NO_OFFER: (Bid, MachineId) = ((i64::MAX, OpId(u32::MAX)), MachineId(0));

/// A tournament tree: the machines' offers fill its second half, and the best is at index 1.
struct Offers(Vec<(Bid, MachineId)>);

impl Offers {
    fn best(&self) -> Option<(Bid, MachineId)> {
        self.0.get(1).copied().filter(|best| best.0 != NO_OFFER.0)
    }

    fn of(&self, machine: MachineId) -> Bid {
        self.0[self.0.len() / 2 + machine.index()].0
    }

    fn set(&mut self, machine: MachineId, bid: Bid) {
        let mut node = self.0.len() / 2 + machine.index();
        self.0[node] = (bid, machine);
        while node > 1 {
            self.0[node / 2] = self.0[node].min(self.0[node ^ 1]);
            node /= 2;
        }
    }
}
