//! The search for every shop that is not a classic one, and for every re-plan.
//!
//! It is memetic: runs of annealing start from fresh solutions, and then from children of the best
//! so far. Each round has one run per open objective: tardiness, makespan, and operations moved.

mod anneal;
mod bounds;
mod candidate;
mod construct;
mod exhaustive;
mod graph;
mod hold;
mod incumbent;
mod moves;
mod pins;
mod pool;
mod problem;
mod tabu;
#[cfg(test)]
mod tests;
mod timetable;

use anneal::{Annealer, Course, Goal};
use candidate::{Candidate, Genes, Value};
use incumbent::Incumbent;
use model::{Cost, Schedule};
use pool::Pool;
use problem::Problem;
use rand::{RngExt, SeedableRng};
use tabu::Tabu;

use crate::{
    Refusal,
    engine::{self, Budget, Migrant, Random, Setup},
};

/// A unit of work is one move. These are what other steps cost, in moves.
const CONSTRUCTION: u64 = 60;
const LOADING: u64 = 12;
const REFUTATION: u64 = 60;
const TREE_NODE: u64 = 2;

/// A thorough run of annealing, and the tabu search after it.
const MOVES_PER_TASK: u64 = 800;
const TABU_PER_TASK: u64 = 35;

/// Moves between two looks at the best solution and the bounds.
const BATCH: u64 = 4096;

pub(crate) struct Engine {
    problem: Problem,
    incumbent: Incumbent,
    rng: Random,
    pool: Pool,
    /// The best ranking of the jobs for construction, and what it gives.
    queue: (Vec<usize>, Value),
    constructions: u64,
    run: Option<Annealer>,
    /// The runs that are left in this round, with their lengths, the next one last.
    agenda: Vec<(Goal, u64)>,
    /// The present run is its round's first, whose result joins the pool.
    leading: bool,
    rounds: u64,
    budget: Budget,
    /// Work spent on the exhaustive search, which only the first island does.
    exhausting: Option<u64>,
    /// About the elapsed time that one task takes.
    unit: f64,
    reported: u64,
    outbox: Vec<Migrant>,
    shares: bool,
}

impl Engine {
    pub(crate) fn new(setup: &Setup) -> Result<Self, Refusal> {
        let mut problem = Problem::new(setup.instance, setup.objective, setup.replan);
        pins::review(&problem, setup.replan.map_or(0, |replan| replan.now))?;
        let queue = construct::priorities(&problem, 0.9);
        let mut incumbent = Incumbent::new(&problem, construct::insert_jobs(&problem, &queue));
        let first = incumbent.best.value;
        problem.tabulate(2 * first.makespan);
        if let Some(start) = setup.start {
            incumbent.offer(&problem, &construct::from_schedule(&problem, start));
        }
        if setup.replan.is_some() {
            for new_work_first in [false, true] {
                incumbent.offer(
                    &problem,
                    &construct::from_old_plan(&problem, new_work_first),
                );
            }
        }
        let mut engine = Self {
            unit: unit(&problem, first),
            problem,
            incumbent,
            rng: setup.rng(),
            pool: Pool::default(),
            queue: (queue, first),
            constructions: 0,
            run: None,
            agenda: Vec::new(),
            leading: false,
            rounds: 0,
            budget: Budget { done: 0, total: 0 },
            exhausting: (setup.island == 0).then_some(0),
            reported: 0,
            outbox: Vec::new(),
            shares: setup.islands > 1,
        };
        engine.fit_pins()?;
        engine.incumbent.review(&engine.problem);
        Ok(engine)
    }

    /// Searches, alike on every island and for a bounded time, until all pins are kept.
    fn fit_pins(&mut self) -> Result<(), Refusal> {
        let mut rng = Random::seed_from_u64(0);
        let length = 4_000_000 / (self.problem.len() as u64 + 200);
        for attempt in 0..30 {
            if self.incumbent.best.value.overrun == 0 || self.incumbent.objective_is_settled() {
                break;
            }
            let course = self.course(Goal::Makespan, length, f64::from(1 << (attempt % 6)));
            let mut run = Annealer::new(&self.problem, &self.incumbent.best.genes, course);
            while !run.is_over() && run.best.value.overrun > 0 {
                run.run(&self.problem, 16, &mut rng);
            }
            if self.incumbent.offer(&self.problem, &run.best.genes).overrun > 0 {
                self.incumbent.exhaust(&self.problem, length);
            }
        }
        let Candidate { value, genes } = &self.incumbent.best;
        if value.overrun == 0 {
            return Ok(());
        }
        self.incumbent.graph.load(&self.problem, genes);
        let proved = self.incumbent.objective_is_settled();
        Err(pins::overrun(&self.problem, &self.incumbent.graph, proved))
    }

    /// Does one piece of work of about `most` units at most, and returns its cost.
    fn step(&mut self, most: u64) -> u64 {
        if self.incumbent.bounds.tighten(&self.problem) || self.incumbent.review(&self.problem) {
            return REFUTATION;
        }
        if self.constructions < self.constructions_wanted() {
            self.construct();
            return CONSTRUCTION;
        }
        // Most proofs come at once or never, so the search gets its share early.
        let share = (self.budget.done / 2).min(self.budget.done / 16 + 200_000);
        if let Some(spent) = self.exhausting.as_mut().filter(|spent| **spent < share)
            && self.incumbent.can_exhaust()
        {
            let nodes = most.div_ceil(TREE_NODE);
            let work = self.incumbent.exhaust(&self.problem, nodes) * TREE_NODE;
            *spent += work;
            return work;
        }
        let Some(mut run) = self.run.take() else {
            self.run = Some(self.next_run());
            return LOADING;
        };
        let cost = if run.course.goal == Goal::Stability {
            3
        } else {
            1
        };
        let reserved: u64 = self.agenda.iter().map(|(_, length)| length).sum();
        let left = self.left().saturating_sub(reserved).max(self.left() / 2);
        run.course.length = run.course.length.min(run.done + left / cost + 64);
        let mut work = run.run(&self.problem, most.div_ceil(cost), &mut self.rng) * cost;
        let news = std::mem::take(&mut run.improved);
        let contends = Value {
            moved: 0,
            ..run.best.value
        } < self.incumbent.best.value;
        if news && contends {
            self.incumbent.offer(&self.problem, &run.best.genes);
            work += LOADING;
        }
        let outdated = match run.course.goal {
            Goal::Tardiness => self.incumbent.tardiness_is_settled(&self.problem),
            Goal::Makespan => self.incumbent.objective_is_settled(),
            Goal::Stability => self.incumbent.best.value.moved == 0,
        };
        if !run.is_over() && !outdated {
            self.run = Some(run);
        } else if self.leading {
            self.finish_leading_run(run.best);
        }
        work
    }

    fn finish_leading_run(&mut self, result: Candidate) {
        if self.shares {
            self.outbox.push(result.genes.to_migrant());
        }
        self.admit(result.genes);
    }

    fn admit(&mut self, genes: Genes) {
        let value = self.incumbent.offer(&self.problem, &genes);
        let strictness = self.left() as f64 / self.budget.total.max(1) as f64;
        let (graph, capacity) = (&self.incumbent.graph, self.capacity());
        self.pool.admit(
            &self.problem,
            graph,
            Candidate { value, genes },
            capacity,
            strictness,
        );
    }

    /// Where annealing cannot carry jobs far in the time that there is, their ranking matters most.
    fn constructions_wanted(&self) -> u64 {
        let short_of_time = self.budget.total < self.round_length() && !self.problem.has_homes;
        match self.rounds {
            0 if short_of_time => 6 + self.budget.total / 10 / CONSTRUCTION,
            _ => 6,
        }
    }

    fn construct(&mut self) {
        let mut queue = self.queue.0.clone();
        match [1.0, 0.75, 0.6, 0.45, 0.3, 0.05].get(self.constructions as usize) {
            Some(&urgency) => queue = construct::priorities(&self.problem, urgency),
            None => construct::perturb(
                &self.problem,
                &self.incumbent.graph,
                &mut queue,
                &mut self.rng,
            ),
        }
        self.constructions += 1;
        let genes = construct::insert_jobs(&self.problem, &queue);
        let value = self.incumbent.offer(&self.problem, &genes);
        if value <= self.queue.1 {
            self.queue = (queue, value);
        }
    }

    fn left(&self) -> u64 {
        self.budget.total.saturating_sub(self.budget.done)
    }

    /// With few jobs and nothing but their order to choose, the best tardiness lies in a narrow
    /// basin, which many short runs find sooner than a few long ones.
    fn round_length(&self) -> u64 {
        let (problem, total) = (&self.problem, self.budget.total);
        let (tasks, jobs) = (problem.len() as u64, problem.orders.len() as u64);
        let many_short = self.tabu_length() > 0 && !problem.has_choices && !problem.has_homes;
        let (per_task, most_rounds) = match many_short {
            true => (
                TABU_PER_TASK + (jobs.pow(4) / 500).clamp(10, MOVES_PER_TASK),
                2000,
            ),
            false => (MOVES_PER_TASK, 100),
        };
        (tasks * per_task).max((total / most_rounds).min(tasks * 50_000))
    }

    /// The work at the end of a run on tardiness that goes to the tabu search.
    fn tabu_length(&self) -> u64 {
        let problem = &self.problem;
        let useful = Tabu::suits(problem) && !self.incumbent.tardiness_is_settled(problem);
        u64::from(useful) * TABU_PER_TASK * problem.len() as u64
    }

    /// Each member should get a few children.
    fn capacity(&self) -> usize {
        let most = if self.tabu_length() > 0 { 64 } else { 16 };
        (self.budget.total / self.round_length().max(1) / 4).clamp(1, most) as usize
    }

    fn plan_round(&mut self) {
        let full = self.round_length();
        let length = match self.rounds {
            0 => (full / 16).min(self.left() / 16),
            _ if self.left() < full * 3 / 2 => self.left(),
            _ => full,
        };
        let tardiness = !self.incumbent.tardiness_is_settled(&self.problem);
        let parts = [
            (Goal::Stability, 10, self.problem.has_homes),
            (
                Goal::Makespan,
                if tardiness { 1 } else { 15 },
                !self.incumbent.objective_is_settled(),
            ),
            (Goal::Tardiness, 14, tardiness),
        ];
        let open = || parts.into_iter().filter(|part| part.2);
        let total: u64 = open().map(|part| part.1).sum();
        let runs = open().map(|(goal, part, _)| (goal, (length * part / total).max(64)));
        self.agenda = runs.collect();
        self.rounds += 1;
    }

    fn next_run(&mut self) -> Annealer {
        self.leading = self.agenda.is_empty();
        if self.leading {
            self.plan_round();
        }
        let (goal, length) = self.agenda.pop().unwrap_or((Goal::Makespan, 64));
        let (problem, best) = (&self.problem, &self.incumbent.best.genes);
        let heat = match goal {
            Goal::Tardiness => 2.0,
            Goal::Makespan => 0.25,
            Goal::Stability => 0.6,
        };
        // A short run must not melt what it cannot freeze again.
        let thoroughness = (length as f64 / problem.len() as f64 / MOVES_PER_TASK as f64).min(1.0);
        let near_old_plan =
            problem.has_homes && self.rounds.is_multiple_of(2) && thoroughness > 0.2;
        let last_round = self.left() < 2 * length;
        let (genes, warmth) =
            if near_old_plan && !last_round && (self.leading || goal == Goal::Stability) {
                (construct::from_old_plan(problem, self.rng.random()), 0.6)
            } else if !self.leading || goal == Goal::Stability {
                (best.clone(), 0.4)
            } else if self.capacity() == 1 || self.rounds == 1 {
                (best.clone(), 1.0)
            } else if self.pool.arrivals < self.capacity() || self.pool.len() < 2 {
                let mut queue = construct::priorities(problem, self.rng.random());
                for _ in 0..queue.len().min(10) {
                    construct::perturb(problem, &self.incumbent.graph, &mut queue, &mut self.rng);
                }
                (construct::insert_jobs(problem, &queue), 1.0)
            } else {
                (self.pool.child(problem, &mut self.rng), 0.6)
            };
        self.leading &= goal != Goal::Stability;
        let moves = if goal == Goal::Stability {
            length / 3
        } else {
            length
        };
        let course = self.course(goal, moves, heat * warmth * thoroughness.sqrt());
        Annealer::new(problem, &genes, course)
    }

    fn course(&self, goal: Goal, length: u64, heat: f64) -> Course {
        Course {
            goal,
            length,
            tabu_length: u64::from(goal == Goal::Tardiness)
                * self.tabu_length().min(length * 3 / 4),
            heat,
            unit: self.unit,
            to_beat: self.incumbent.measure,
        }
    }
}

/// The mean duration, stretched by the share of the time in which machines do not work.
fn unit(problem: &Problem, first: Value) -> f64 {
    let stretch = |machine: model::MachineId| {
        let worked = problem
            .working_time(machine.index())
            .worked_until(first.makespan);
        ((first.makespan + 1) as f64 / (worked + 1) as f64).min(5.0)
    };
    let tasks = problem.tasks.iter().enumerate();
    let times = tasks
        .map(|(index, task)| task.shortest as f64 * stretch(problem.options(index)[0].machine));
    (times.sum::<f64>() / problem.len().max(1) as f64).max(1.0)
}

impl engine::Engine for Engine {
    fn advance(&mut self, work: u64, budget: Budget) -> u64 {
        let mut done = 0;
        while done < work && !self.is_finished() {
            self.budget = Budget {
                done: budget.done + done,
                ..budget
            };
            done += self.step(BATCH.min(work - done)).max(1);
        }
        done
    }

    fn take_improvement(&mut self) -> Option<Schedule> {
        let seen = std::mem::replace(&mut self.reported, self.incumbent.version);
        (seen < self.reported).then(|| self.incumbent.schedule(&self.problem))
    }

    fn lower_bound(&self) -> Cost {
        self.incumbent.lower_bound(&self.problem)
    }

    fn is_finished(&self) -> bool {
        self.incumbent.is_settled()
    }

    fn emigrate(&mut self) -> Vec<Migrant> {
        std::mem::take(&mut self.outbox)
    }

    fn immigrate(&mut self, migrant: &[u32]) {
        self.admit(Genes::from_migrant(migrant));
    }
}
