//! One run of simulated annealing. Every move is timed exactly, so calendars, changeovers and pins
//! need no estimates of their own. A run may end with some steps of tabu search.

use model::Ticks;
use rand::RngExt;

use super::{
    candidate::{Candidate, Genes},
    graph::Graph,
    hold::Timing,
    moves::{Mover, below, percent, trace},
    problem::Problem,
    tabu::Tabu,
};
use crate::engine::Random;

/// Moves between two changes of temperature.
const STAGE: u64 = 64;
/// What a step of the tabu search costs, in moves.
const TABU_STEP: u64 = 5;
/// Moves that are drawn from one chain while the graph stays the same.
const CHAIN_USES: u32 = 6;
/// The last temperature, as a share of the first.
const COLD: f64 = 0.1;
/// What a tick of overrun costs, in ticks of the objective.
const OVERRUN_COST: f64 = 20.0;

/// What a run lowers. Objectives before it are held by a penalty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    Tardiness,
    Makespan,
    Stability,
}

#[derive(Clone, Copy)]
pub(super) struct Course {
    pub(super) goal: Goal,
    pub(super) length: u64,
    /// The last units of the run, which go to the tabu search.
    pub(super) tabu_length: u64,
    /// The first temperature, in `unit`s.
    pub(super) heat: f64,
    /// About the elapsed time that one task takes.
    pub(super) unit: f64,
    /// Of the best solution so far.
    pub(super) to_beat: Measure,
}

/// The objectives in floating point, which is quick and near enough to steer by.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Measure {
    overrun: Ticks,
    pub(super) tardiness: f64,
    makespan: Ticks,
}

impl Measure {
    pub(super) fn of(problem: &Problem, graph: &Graph) -> Self {
        let (mut tardiness, mut makespan) = (0.0, problem.sunk.1);
        for order in &problem.orders {
            let end = graph.ends[order.last];
            tardiness += (end - order.due).max(0) as f64 * order.importance;
            makespan = makespan.max(end);
        }
        Self {
            overrun: graph.overrun(problem),
            tardiness,
            makespan,
        }
    }
}

pub(super) struct Annealer {
    pub(super) course: Course,
    pub(super) done: u64,
    pub(super) best: Candidate,
    /// `best` has changed since this was last cleared.
    pub(super) improved: bool,
    best_measure: Measure,
    graph: Graph,
    timing: Timing,
    tabu: Option<Tabu>,
    measure: Measure,
    energy: f64,
    temperature: f64,
    /// How dear the objectives before the goal are. It rises as the run cools.
    strictness: f64,
    moved: Vec<usize>,
    chain: Vec<usize>,
    chain_uses: u32,
    kept_since_tidy: u32,
}

impl Annealer {
    pub(super) fn new(problem: &Problem, genes: &Genes, course: Course) -> Self {
        let mut graph = Graph::default();
        graph.load(problem, genes);
        let measure = Measure::of(problem, &graph);
        Self {
            course,
            done: 0,
            best: Candidate {
                value: graph.value(problem),
                genes: genes.clone(),
            },
            improved: true,
            best_measure: measure,
            graph,
            timing: Timing::default(),
            tabu: (course.tabu_length > 0).then(|| Tabu::new(problem)),
            measure,
            energy: 0.0,
            temperature: 0.0,
            strictness: 0.0,
            moved: Vec::new(),
            chain: Vec::new(),
            chain_uses: 0,
            kept_since_tidy: 0,
        }
    }

    pub(super) fn is_over(&self) -> bool {
        self.done >= self.course.length
    }

    pub(super) fn run(&mut self, problem: &Problem, moves: u64, rng: &mut Random) -> u64 {
        let (
            from,
            Course {
                length,
                tabu_length,
                ..
            },
        ) = (self.done, self.course);
        while self.done < length.min(from + moves) {
            if let Some(tabu) = self
                .tabu
                .as_mut()
                .filter(|_| self.done + tabu_length >= length)
            {
                self.done += TABU_STEP;
                if tabu.step(problem, &mut self.graph, self.best_measure.tardiness, rng) {
                    self.measure = Measure::of(problem, &self.graph);
                    self.record(problem);
                }
                continue;
            }
            if self.done.is_multiple_of(STAGE) {
                self.cool(problem);
            }
            self.done += 1;
            self.step(problem, rng);
        }
        self.done - from
    }

    fn cool(&mut self, problem: &Problem) {
        let Course {
            length, heat, unit, ..
        } = self.course;
        let left = 1.0 - self.done as f64 / (length - self.course.tabu_length) as f64;
        self.temperature = unit * heat * (COLD + (1.0 - COLD) * left * left);
        self.strictness = 1.0 / (0.05 + left * left);
        self.energy = self.energy(problem, self.measure, f64::INFINITY);
        self.record(problem);
    }

    fn step(&mut self, problem: &Problem, rng: &mut Random) {
        if self.chain_uses == 0 {
            let last = self.culprit(problem, rng);
            trace(problem, &self.graph, last, rng, &mut self.chain);
            self.chain_uses = CHAIN_USES;
        }
        self.chain_uses -= 1;
        let homesick = !self.moved.is_empty() && percent(rng, 50);
        let stray = homesick.then(|| self.moved[below(rng, self.moved.len())]);
        let kind = stray.map(|task| (task, below(rng, 8)));
        let graph = &mut self.graph;
        let mut mover = Mover {
            problem,
            graph,
            rng,
        };
        let mut toggled = None;
        let possible = match kind {
            None => mover.along(&self.chain),
            Some((task, 0)) => {
                let task = if percent(rng, 70) {
                    task
                } else {
                    below(rng, problem.len())
                };
                toggled = Some(task);
                graph.insists[task] ^= true;
                true
            }
            Some((task, 1 | 2)) => mover.restore_job(task),
            Some((task, 3)) => mover.wander(task),
            Some((task, _)) => mover.restore(task),
        };
        if possible {
            self.graph.retime(problem);
            let limit = self.energy + self.temperature * exponential(rng);
            let measure = Measure::of(problem, &self.graph);
            let energy = self.energy(problem, measure, limit);
            if energy <= limit {
                (self.measure, self.energy, self.chain_uses) = (measure, energy, 0);
                self.graph.keep();
                self.kept_since_tidy += 1;
                if self.kept_since_tidy == 128 {
                    self.kept_since_tidy = 0;
                    self.graph.tidy();
                }
                return self.record(problem);
            }
        }
        self.graph.undo();
        if let Some(task) = toggled {
            self.graph.insists[task] ^= true;
        }
    }

    /// Takes note of the graph, whose energy was the last to be worked out.
    fn record(&mut self, problem: &Problem) {
        let stabilising = self.course.goal == Goal::Stability;
        if stabilising {
            self.moved.clone_from(&self.timing.moved);
        }
        // Rounding may put equal tardiness a hair apart, so near misses are ranked exactly too.
        let near = Measure {
            tardiness: self.measure.tardiness * (1.0 - 1e-12),
            ..self.measure
        };
        if near > self.best_measure {
            return;
        }
        let mut value = self.graph.value(problem);
        if stabilising {
            value.moved = self.moved.len() as u32;
        }
        if value < self.best.value {
            let genes = self.graph.genes();
            self.best = Candidate { value, genes };
            (self.best_measure, self.improved) = (self.measure, true);
        }
    }

    /// Anything above `limit` will do for an energy that is above it.
    fn energy(&mut self, problem: &Problem, measure: Measure, limit: f64) -> f64 {
        let Course {
            goal,
            unit,
            to_beat,
            ..
        } = self.course;
        let overrun = measure.overrun as f64 * OVERRUN_COST * self.strictness;
        let later = (measure.tardiness - to_beat.tardiness).max(0.0);
        let loads = &self.graph.loads;
        let load = || loads.iter().map(|&load| load as f64).sum::<f64>() / loads.len() as f64;
        match goal {
            Goal::Tardiness => {
                overrun + measure.tardiness + 0.02 * measure.makespan as f64 + load()
            }
            Goal::Makespan => {
                // Makespans tie all the time. Less work in all, and less of it on machines that
                // have too much for a new record, leaves more room for the next move.
                let excess = problem.stations.iter().zip(loads).map(|(station, load)| {
                    (station.free + load - to_beat.makespan) as f64 + 0.5 * unit
                });
                let excess: f64 = excess.map(|excess| excess.max(0.0)).sum();
                overrun + later * self.strictness + measure.makespan as f64 + load() + 0.3 * excess
            }
            Goal::Stability => {
                let longer = (measure.makespan - to_beat.makespan).max(0) as f64;
                let worse = overrun + later + longer;
                let step = if worse > 0.0 { 0.3 * unit } else { 0.0 };
                let penalty = (step + 3.0 * worse) * self.strictness;
                if penalty > limit {
                    return penalty;
                }
                self.timing.update(problem, &self.graph);
                // A task near its old place is nearer to being back in it.
                let strays = self.timing.moved.iter().map(|&task| {
                    let old = problem.tasks[task].old.map_or(0, |old| old.start);
                    let drift = (self.timing.starts[task] - old).abs() as f64;
                    let away = problem
                        .home(task, self.graph.nodes[task].machine())
                        .is_none();
                    1.0 + 0.3 * drift / (drift + 2.0 * unit) + if away { 0.1 } else { 0.0 }
                });
                penalty + unit * strays.sum::<f64>()
            }
        }
    }

    /// A task whose end is in the way of the goal.
    fn culprit(&self, problem: &Problem, rng: &mut Random) -> usize {
        let (graph, Course { goal, to_beat, .. }) = (&self.graph, self.course);
        let from = below(rng, problem.orders.len());
        let orders = || problem.orders[from..].iter().chain(&problem.orders[..from]);
        if self.measure.overrun > 0 && percent(rng, 80) {
            let (head, tail) = problem.pinned.split_at(below(rng, problem.pinned.len()));
            let mut pinned = tail.iter().chain(head).copied();
            if let Some(task) = pinned.find(|&task| graph.overrun_of(problem, task) > 0) {
                return task;
            }
        }
        let too_late = self.measure.tardiness > to_beat.tardiness && percent(rng, 60);
        if (goal == Goal::Tardiness || too_late)
            && let Some(late) = orders().find(|order| graph.ends[order.last] > order.due)
        {
            return late.last;
        }
        if self.measure.makespan <= to_beat.makespan && !self.moved.is_empty() {
            return self.moved[below(rng, self.moved.len())];
        }
        let ends = orders().map(|order| order.last);
        ends.max_by_key(|&last| graph.ends[last]).unwrap_or(0)
    }
}

/// About `-ln` of a uniform number, read off its bits, since `ln` differs between platforms.
fn exponential(rng: &mut Random) -> f64 {
    let uniform = f64::from(rng.random::<u32>()) + 1.0;
    let log2 = (uniform.to_bits() >> 32) as u32;
    (1055.0 - f64::from(log2) / f64::from(1 << 20)) * std::f64::consts::LN_2
}
