//! A clause-learning prover for the classic job shop.
//!
//! One search tries to refute every makespan below the best known. Another, the ladder, refutes
//! shorter ones, which raises the lower bound and tells how hard the first will be.

mod analysis;
mod branching;
mod clauses;
mod edge_finding;
mod ladder;
mod literal;
mod precedence;
mod problem;
mod search;
#[cfg(test)]
mod tests;
mod trail;

use ladder::{Ladder, TELLING_TICKS};
use problem::Problem;
use search::{Answer, Search};

/// A tabu iteration takes about this long for each operation of the shop.
const TICKS_PER_OPERATION: u64 = 8;
/// How long either search runs before the choice between them is made again.
const TURN_TICKS: u64 = 500_000;
/// While a proof looks within reach, it gets this many times the ladder's work.
const PROOF_SHARE: u64 = 8;
/// Forecasts are rough, so a proof is pursued until it seems this many times too dear.
const OPTIMISM: u64 = 8;

pub(crate) struct Prover {
    problem: Problem,
    proof: Search,
    ladder: Ladder,
    is_proved: bool,
    /// The best schedule known, with its starts by operation.
    makespan: i64,
    starts: Vec<i64>,
    /// Whether that schedule was found here and not yet handed over.
    is_unreported: bool,
    work_left: u64,
}

impl Prover {
    /// `jobs` are rows of machine and duration. `None` if the shop is too big to stand a chance.
    pub(crate) fn new(jobs: &[Vec<(u32, i64)>], lower_bound: i64) -> Option<Self> {
        let problem = Problem::new(jobs)?;
        Some(Self {
            proof: Search::new(&problem, problem.total_duration),
            ladder: Ladder::new(&problem, lower_bound),
            is_proved: false,
            makespan: problem.total_duration + 1,
            starts: vec![0; problem.by_job.len()],
            is_unreported: false,
            work_left: u64::MAX,
            problem,
        })
    }

    /// Tells of a schedule, with its starts job by job. Ignored unless it is the best so far.
    pub(crate) fn set_incumbent(&mut self, makespan: i64, starts: &[i64]) {
        if makespan < self.makespan {
            for (&task, &start) in self.problem.by_job.iter().zip(starts) {
                self.starts[usize::from(task / 2)] = start;
            }
            self.makespan = makespan;
            self.is_unreported = false;
            self.proof.shorten(makespan - 1);
        }
    }

    /// How much more work it can hope for. If a proof will not fit, it raises the bound instead.
    pub(crate) fn set_work_left(&mut self, work: u64) {
        self.work_left = work;
    }

    /// Does about `work` units, or fewer if that completes the proof. Returns the units done.
    pub(crate) fn advance(&mut self, work: u64) -> u64 {
        let before = self.ticks();
        let stop = before.saturating_add(work.saturating_mul(self.ticks_per_unit()));
        while self.ticks() < stop && self.lower_bound() < self.makespan {
            let ticks = TURN_TICKS.min(stop - self.ticks());
            let found = if self.is_ladders_turn() {
                self.ladder
                    .climb(&self.problem, self.makespan, &self.starts, ticks)
            } else {
                match self.proof.run(&self.problem, &self.starts, ticks) {
                    Some(Answer::Found(starts)) => Some(starts),
                    answer => {
                        self.is_proved = answer.is_some();
                        None
                    }
                }
            };
            if let Some(starts) = found {
                self.adopt(starts);
            }
        }
        (self.ticks() - before).div_ceil(self.ticks_per_unit())
    }

    /// No schedule is shorter than this.
    pub(crate) fn lower_bound(&self) -> i64 {
        if self.is_proved {
            self.makespan
        } else {
            self.ladder.lower_bound()
        }
    }

    /// A makespan that beats the incumbent, and its starts job by job.
    pub(crate) fn take_solution(&mut self) -> Option<(i64, Vec<i64>)> {
        let starts = self
            .problem
            .by_job
            .iter()
            .map(|&task| self.starts[usize::from(task / 2)]);
        std::mem::take(&mut self.is_unreported).then(|| (self.makespan, starts.collect()))
    }

    /// A rough forecast of the units that a proof still needs; 0 while it is too soon to tell.
    pub(crate) fn work_to_proof(&self) -> u64 {
        let spent = self.proof.ticks();
        match self.ladder.forecast(&self.problem, self.makespan) {
            None if self.lower_bound() + 1 >= self.makespan && spent > TELLING_TICKS => {
                spent / self.ticks_per_unit()
            }
            None => 0,
            Some(u64::MAX) => u64::MAX,
            Some(ticks) => ticks
                .saturating_sub(spent)
                .max(spent / 2)
                .div_ceil(self.ticks_per_unit()),
        }
    }

    fn is_ladders_turn(&self) -> bool {
        if self.lower_bound() + 1 >= self.makespan {
            return false;
        }
        let needed = self.work_to_proof();
        needed == 0
            || needed == u64::MAX
            || needed / OPTIMISM > self.work_left
            || self.ladder.ticks < self.proof.ticks() / PROOF_SHARE
    }

    fn adopt(&mut self, starts: Vec<i64>) {
        let forward = self.problem.tasks.iter().step_by(2);
        let ends = starts
            .iter()
            .zip(forward)
            .map(|(start, task)| start + task.duration());
        self.makespan = ends.max().unwrap_or(0);
        self.starts = starts;
        self.is_unreported = true;
        self.proof.shorten(self.makespan - 1);
    }

    fn ticks(&self) -> u64 {
        self.proof.ticks() + self.ladder.ticks
    }

    fn ticks_per_unit(&self) -> u64 {
        TICKS_PER_OPERATION * (self.problem.by_job.len() as u64 + 20)
    }
}
