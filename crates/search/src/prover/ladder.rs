//! Raises the lower bound by refuting ever longer horizons, and foresees what a proof will cost.

use super::problem::Problem;
use super::search::{Answer, Search};

/// A refutation this quick says nothing about the next one.
const TRIVIAL_TICKS: u64 = 500_000;
/// No forecast is made from refutations quicker than this.
const TELLING_TICKS: u64 = 8_000_000;

#[derive(Clone, Copy)]
struct Rung {
    horizon: i64,
    ticks: u64,
}

pub(super) struct Ladder {
    search: Search,
    /// The refuted horizons, lowest first, beginning with the one that was known.
    rungs: Vec<Rung>,
    /// What the search had spent when its horizon was last lowered.
    ticks_before_retreat: u64,
    pub ticks: u64,
}

impl Ladder {
    pub fn new(problem: &Problem, lower_bound: i64) -> Self {
        Self {
            search: Search::new(problem, lower_bound),
            rungs: vec![Rung {
                horizon: lower_bound - 1,
                ticks: TRIVIAL_TICKS,
            }],
            ticks_before_retreat: 0,
            ticks: 0,
        }
    }

    fn top(&self) -> Rung {
        self.rungs[self.rungs.len() - 1]
    }

    pub fn lower_bound(&self) -> i64 {
        self.top().horizon + 1
    }

    /// Works on a horizon below `makespan - 1`. Returns a schedule if it comes upon one.
    pub fn climb(
        &mut self,
        problem: &Problem,
        makespan: i64,
        guide: &[i64],
        ticks: u64,
    ) -> Option<Vec<i64>> {
        let top = self.top();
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
                self.rungs.push(Rung {
                    horizon,
                    ticks: spent.max(TRIVIAL_TICKS),
                });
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

    /// The ticks that refuting `horizon` would take if the cost went on growing as it has.
    pub fn forecast(&self, horizon: i64) -> Option<u64> {
        let current = Rung {
            horizon: self.search.horizon(),
            ticks: self.search.ticks(),
        };
        let high = if current.ticks > self.top().ticks {
            current
        } else {
            self.top()
        };
        if high.ticks < TELLING_TICKS {
            return None;
        }
        let low = self
            .rungs
            .iter()
            .rfind(|rung| rung.ticks <= high.ticks / 16)?;
        let reach = (horizon - high.horizon).max(0) as f64 / (high.horizon - low.horizon) as f64;
        let doublings =
            logarithm(high.ticks) + reach * (logarithm(high.ticks) - logarithm(low.ticks));
        Some(if doublings < 63.0 {
            1 << doublings as u32
        } else {
            u64::MAX
        })
    }
}

fn longest_stride(refuted: i64, makespan: i64) -> i64 {
    ((makespan - refuted) / 4).max(1)
}

/// Base two, straight between the powers: unlike `log2`, it is the same on every platform.
fn logarithm(number: u64) -> f64 {
    let whole = number.ilog2();
    f64::from(whole) + number as f64 / (1u64 << whole) as f64 - 1.0
}
