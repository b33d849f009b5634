//! Which pair to order next: the one that has been teaching the most.

use super::literal::{Literal, Variable, members};
use super::problem::Problem;
use super::trail::Trail;

/// The weight of the newest observation in a learning rate.
const STEP: f32 = 0.04;

#[derive(Clone, Copy, Default)]
struct Record {
    /// A moving average of the share of conflicts that the pair took part in while ordered.
    rate: f32,
    ordered_at: u32,
    rewards: u32,
    rewarded_at: u32,
}

pub(super) struct Brancher {
    /// By variable, halved.
    records: Vec<Record>,
    tasks: usize,
    conflicts: u32,
    pub steps: u64,
}

impl Brancher {
    pub fn new(problem: &Problem) -> Self {
        Self {
            records: vec![Record::default(); problem.variables() / 2],
            tasks: problem.tasks.len(),
            conflicts: 0,
            steps: 0,
        }
    }

    pub fn count_conflict(&mut self) {
        self.conflicts = self.conflicts.wrapping_add(1);
    }

    pub fn reward(&mut self, variable: Variable) {
        let record = &mut self.records[usize::from(variable / 2)];
        if record.rewarded_at != self.conflicts {
            record.rewarded_at = self.conflicts;
            record.rewards = record.rewards.wrapping_add(1);
        }
    }

    pub fn ordered(&mut self, variable: Variable) {
        let record = &mut self.records[usize::from(variable / 2)];
        record.ordered_at = self.conflicts;
        record.rewards = 0;
    }

    pub fn unordered(&mut self, variable: Variable) {
        if usize::from(variable) < self.tasks {
            return;
        }
        let record = &mut self.records[usize::from(variable / 2)];
        let interval = self.conflicts.wrapping_sub(record.ordered_at);
        if interval > 0 {
            record.rate += STEP * (record.rewards as f32 / interval as f32 - record.rate);
        }
    }

    /// The next decision, as in the schedule `guide` (starts by operation). `None` once all is ordered.
    pub fn choose(&mut self, problem: &Problem, trail: &Trail, guide: &[i64]) -> Option<Literal> {
        let mut best = None;
        let mut best_score = -1.0;
        for (operation, &open) in trail.open.iter().enumerate() {
            let own = 2 * operation as Variable;
            let task = problem.task(own);
            for slot in members(open & ((1 << task.slot) - 1)) {
                self.steps += 1;
                let order = problem.before(task, slot);
                let score = self.records[order.index() / 2].rate;
                if score > best_score {
                    (best, best_score) = (Some((own, task.neighbour(slot), order)), score);
                }
            }
        }
        let (own, other, order) = best?;
        let is_first = guide[usize::from(own / 2)] < guide[usize::from(other / 2)];
        Some(if is_first { order } else { !order })
    }
}
