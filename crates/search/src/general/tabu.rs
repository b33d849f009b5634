//! Tabu search on the tardiness of a shop with few jobs, no calendar and no pins.
//!
//! Every task has a tail to each job's end, from which a swap of two neighbours gets a lower bound
//! in one pass over the jobs. Only the most promising swaps
//! are timed exactly.

use model::{Choice, MachineId};

use super::{anneal::Measure, graph::Graph, moves::below, problem::Problem};
use crate::engine::Random;

const MOST_JOBS: usize = 48;
const MOST_TASKS: usize = 1000;
const SWAPS_TIMED: usize = 3;
/// A swap may not be taken back for one to three times this many steps.
const TENURE: usize = 5;
/// The tail to a job that a task does not hold back.
const NO_PATH: f32 = -1e30;

/// A value for each of four jobs, which compiles to one vector register.
type Lanes = [f32; 4];

fn lanes(value: impl Fn(usize) -> f32) -> Lanes {
    [value(0), value(1), value(2), value(3)]
}

fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// What the estimates need to know of four jobs.
#[derive(Clone, Copy, Default)]
struct Jobs {
    end: Lanes,
    /// The end, less what rounding may lose.
    tight: Lanes,
    due: Lanes,
    importance: Lanes,
}

pub(super) struct Tabu {
    jobs: Vec<Jobs>,
    /// A row per node, from its start. Then a row per job, for the end of its last task.
    tails: Vec<Lanes>,
    /// By task, the row that follows it in its job.
    onward: Vec<usize>,
    /// By task and job: the step until which the task may not pass that job's task.
    forbidden: Vec<u32>,
    steps: u32,
    /// Each with its bound and its later task.
    swaps: Vec<(f32, usize)>,
}

impl Tabu {
    pub(super) fn suits(problem: &Problem) -> bool {
        let small = problem.orders.len() <= MOST_JOBS && problem.len() <= MOST_TASKS;
        small && !problem.has_calendar && problem.pinned.is_empty()
    }

    pub(super) fn new(problem: &Problem) -> Self {
        let (count, ends) = (problem.orders.len(), problem.none() + 1);
        let mut jobs = vec![Jobs::default(); count.div_ceil(4)];
        let mut tails = vec![[NO_PATH; 4]; (ends + count) * jobs.len()];
        let mut onward: Vec<usize> = problem.tasks.iter().map(|task| task.next).collect();
        for (job, order) in problem.orders.iter().enumerate() {
            jobs[job / 4].due[job % 4] = order.due as f32;
            jobs[job / 4].importance[job % 4] = order.importance as f32;
            tails[(ends + job) * jobs.len() + job / 4][job % 4] = 0.0;
            onward[order.last] = ends + job;
        }
        Self {
            jobs,
            tails,
            onward,
            forbidden: vec![0; problem.len() * count],
            steps: 0,
            swaps: Vec::new(),
        }
    }

    /// Makes the best swap that is allowed or beats `record`, and says whether there was one.
    pub(super) fn step(
        &mut self,
        problem: &Problem,
        graph: &mut Graph,
        record: f64,
        rng: &mut Random,
    ) -> bool {
        self.steps += 1;
        self.measure(problem, graph);
        self.swaps.clear();
        for late in 0..problem.len() {
            let node = &graph.nodes[late];
            let tight = graph.ends[node.before()] + node.change + node.duration == graph.ends[late];
            if tight && node.before() < problem.len() && self.delays_a_late_job(graph, late) {
                self.swaps
                    .push((self.bound(problem, graph, node.before(), late), late));
            }
        }
        let spare = self
            .swaps
            .get(below(rng, self.swaps.len()))
            .map(|swap| swap.1);
        let key =
            |task: usize, other: usize| task * problem.orders.len() + problem.tasks[other].order;
        let is_tabu = |graph: &Graph, late: usize| {
            self.forbidden[key(late, graph.nodes[late].before())] > self.steps
        };
        self.swaps
            .retain(|&(bound, late)| !is_tabu(graph, late) || f64::from(bound) < record * 0.99999);
        let mut best = (f64::INFINITY, spare);
        for _ in 0..SWAPS_TIMED {
            let least =
                (0..self.swaps.len()).min_by(|&a, &b| self.swaps[a].0.total_cmp(&self.swaps[b].0));
            let Some((bound, late)) = least.map(|at| self.swaps.swap_remove(at)) else {
                break;
            };
            if f64::from(bound) >= best.0 * 0.99999 {
                break;
            }
            let limit = if is_tabu(graph, late) {
                best.0.min(record)
            } else {
                best.0
            };
            if swap(problem, graph, late) {
                let tardiness = Measure::of(problem, graph).tardiness;
                if tardiness < limit {
                    best = (tardiness, Some(late));
                }
            }
            graph.undo();
        }
        let Some(late) = best.1 else {
            return false;
        };
        self.forbidden[key(graph.nodes[late].before(), late)] =
            self.steps + (TENURE + below(rng, 2 * TENURE)) as u32;
        let possible = swap(problem, graph, late);
        if possible {
            graph.keep()
        } else {
            graph.undo()
        }
        possible
    }

    fn measure(&mut self, problem: &Problem, graph: &Graph) {
        for (job, order) in problem.orders.iter().enumerate() {
            let (jobs, end) = (&mut self.jobs[job / 4], graph.ends[order.last] as f32);
            (jobs.end[job % 4], jobs.tight[job % 4]) = (end, end * 0.999_998);
        }
        let width = self.jobs.len();
        for task in graph.sequence.iter().rev().map(|&task| task as usize) {
            let node = &graph.nodes[task];
            let in_job = (node.duration + wait_after(problem, task)) as f32;
            let on_machine = (node.duration + graph.nodes[node.after()].change) as f32;
            for at in 0..width {
                let next = self.tails[self.onward[task] * width + at];
                let after = self.tails[node.after() * width + at];
                self.tails[task * width + at] =
                    lanes(|job| larger(next[job] + in_job, after[job] + on_machine));
            }
        }
    }

    fn row(&self, node: usize) -> &[Lanes] {
        &self.tails[node * self.jobs.len()..][..self.jobs.len()]
    }

    fn delays_a_late_job(&self, graph: &Graph, task: usize) -> bool {
        let start = (graph.ends[task] - graph.nodes[task].duration) as f32;
        let mut any = false;
        for (tail, jobs) in self.row(task).iter().zip(&self.jobs) {
            for (job, tail) in tail.iter().enumerate() {
                any |= start + tail >= larger(jobs.tight[job], jobs.due[job]);
            }
        }
        any
    }

    /// A job whose longest path avoids both tasks ends no earlier than now. Any job ends no
    /// earlier than the new paths through them.
    fn bound(&self, problem: &Problem, graph: &Graph, early: usize, late: usize) -> f32 {
        let (first, second) = (&graph.nodes[early], &graph.nodes[late]);
        let change = |from, to| problem.change(first.machine(), from, to);
        let free = graph.ends[first.before()] + change(first.before(), late);
        let late_end = free.max(graph.job_ready(late, &graph.ends)) + second.duration;
        let early_end = (late_end + change(late, early)).max(graph.job_ready(early, &graph.ends))
            + first.duration;
        let to_late_next = (late_end + wait_after(problem, late)) as f32;
        let to_early_next = (early_end + wait_after(problem, early)) as f32;
        let to_after = (early_end + change(early, second.after())) as f32;
        let old_start = (graph.ends[late] - second.duration) as f32;
        let (old, after) = (self.row(late), self.row(second.after()));
        let (late_next, early_next) = (self.row(self.onward[late]), self.row(self.onward[early]));
        let mut sums = [0.0; 4];
        for (at, jobs) in self.jobs.iter().enumerate() {
            let (old, after, late_next, early_next) =
                (old[at], after[at], late_next[at], early_next[at]);
            sums = lanes(|job| {
                let in_jobs = larger(
                    to_late_next + late_next[job],
                    to_early_next + early_next[job],
                );
                let through = larger(in_jobs, to_after + after[job]);
                let around = if old_start + old[job] < jobs.tight[job] {
                    jobs.end[job]
                } else {
                    0.0
                };
                sums[job]
                    + larger(larger(through, around) - jobs.due[job], 0.0) * jobs.importance[job]
            });
        }
        sums.iter().sum()
    }
}

fn wait_after(problem: &Problem, task: usize) -> model::Ticks {
    // A job's first task has no wait of its own, so the next number serves for a last task too.
    problem.tasks.get(task + 1).map_or(0, |next| next.wait)
}

/// Puts a task before the one before it. False if that makes a cycle.
fn swap(problem: &Problem, graph: &mut Graph, late: usize) -> bool {
    let node = graph.nodes[late];
    let choice = Choice {
        machine: MachineId::new(node.machine()),
        duration: node.duration,
    };
    let anchor = graph.nodes[node.before()].before();
    graph.unlink(problem, late);
    let possible = graph.link(problem, late, choice, anchor);
    if possible {
        graph.retime(problem);
    }
    possible
}
