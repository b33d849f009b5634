//! Raises the lower bound by refuting ever longer horizons, and foresees what a proof will cost.

use super::problem::Problem;
use super::search::{Answer, Search};

/// A refutation this quick says nothing about the next one.
const TRIVIAL_TICKS: u64 = 500_000;
/// No forecast is made from less work than this.
pub(super) const TELLING_TICKS: u64 = 20_000_000;

#[derive(Clone, Copy)]
struct Rung {
    horizon: i64,
    ticks: u64,
}

pub(super) struct Ladder {
    search: Search,
    /// The longest horizon refuted.
    top: Rung,
    /// What the search had spent when its horizon was last lowered.
    ticks_before_retreat: u64,
    pub ticks: u64,
}

impl Ladder {
    pub fn new(problem: &Problem, lower_bound: i64) -> Self {
        Self {
            search: Search::new(problem, lower_bound),
            top: Rung {
                horizon: lower_bound - 1,
                ticks: TRIVIAL_TICKS,
            },
            ticks_before_retreat: 0,
            ticks: 0,
        }
    }

    pub fn lower_bound(&self) -> i64 {
        self.top.horizon + 1
    }

    /// Works on a horizon below `makespan - 1`. Returns a schedule if it comes upon one.
    pub fn climb(
        &mut self,
        problem: &Problem,
        makespan: i64,
        guide: &[i64],
        ticks: u64,
    ) -> Option<Vec<i64>> {
        let top = self.top;
        self.search
            .shorten(top.horizon + longest_stride(top.horizon, makespan));
        let before = self.search.ticks();
        let answer = self.search.run(problem, guide, ticks);
        let (horizon, spent) = (self.search.horizon(), self.search.ticks());
        self.ticks += spent - before;
        let stride = horizon - top.horizon;
        match answer {
            Some(Answer::Found(starts)) => return Some(starts),
            Some(Answer::Refuted) => {
                // Each rung should cost about twice the one before, so that the last is most of the work.
                let stride = match spent / top.ticks {
                    0 if spent <= TRIVIAL_TICKS => 2 * stride,
                    0 | 1 => stride + (stride + 1) / 2,
                    2 => stride,
                    _ => (stride + 1) / 2,
                };
                self.top = Rung {
                    horizon,
                    ticks: spent.max(TRIVIAL_TICKS),
                };
                self.search.lengthen(
                    problem,
                    horizon + stride.min(longest_stride(horizon, makespan)),
                );
                self.ticks_before_retreat = 0;
            }
            None if spent - self.ticks_before_retreat > 6 * top.ticks => {
                self.search.shorten(top.horizon + (stride + 1) / 2);
                self.ticks_before_retreat = spent;
            }
            None => {}
        }
        None
    }

    /// The ticks that proving `makespan` might take, from the gap that the work so far has left.
    ///
    /// On the classic instances, each per cent of gap doubles the cost once per 120 operations.
    /// Extrapolating the rungs' own costs does worse: they rise in sudden steps.
    pub fn forecast(&self, problem: &Problem, makespan: i64) -> Option<u64> {
        let gap = (makespan - self.lower_bound()).max(0) as f64 / makespan.max(1) as f64;
        let doublings = 100.0 * gap * problem.by_job.len() as f64 / 120.0;
        let factor = 1u64.checked_shl(doublings as u32).unwrap_or(u64::MAX);
        (self.ticks >= TELLING_TICKS).then(|| self.ticks.saturating_mul(factor))
    }
}

fn longest_stride(refuted: i64, makespan: i64) -> i64 {
    ((makespan - refuted) / 4).max(1)
}
