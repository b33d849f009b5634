//! Random changes to a graph, aimed at the chain of tasks that holds one task back.

use model::{Choice, Ticks};
use rand::RngExt;

use super::{graph::Graph, problem::Problem};
use crate::engine::Random;

/// Machines that a rethreaded task compares.
const OPTIONS_COMPARED: usize = 4;

pub(super) fn below(rng: &mut Random, count: usize) -> usize {
    ((u64::from(rng.random::<u32>()) * count as u64) >> 32) as usize
}

pub(super) fn percent(rng: &mut Random, chance: u32) -> bool {
    below(rng, 100) < chance as usize
}

/// Fills `path` with `last` and the tasks that hold it back, latest first.
pub(super) fn trace(
    problem: &Problem,
    graph: &Graph,
    last: usize,
    rng: &mut Random,
    path: &mut Vec<usize>,
) {
    path.clear();
    let mut coins: u64 = rng.random();
    let mut task = last;
    while task < problem.len() {
        path.push(task);
        let job = graph.job_ready(task, &graph.ends);
        let machine = graph.machine_ready(problem, task, &graph.ends);
        coins = coins.rotate_left(1);
        task = if machine + (coins & 1) as Ticks > job {
            graph.nodes[task].before()
        } else if job > problem.tasks[task].floor {
            problem.tasks[task].previous
        } else {
            return;
        };
    }
}

/// Each move says whether it has left a graph without a cycle.
pub(super) struct Mover<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: &'a mut Graph,
    pub(super) rng: &'a mut Random,
}

/// How many steps before and after a task go with it.
#[derive(Clone, Copy)]
struct Reach {
    back: usize,
    forward: usize,
    choose_machines: bool,
}

impl Mover<'_> {
    /// Mostly reorders two tasks of one machine on `path`, or gives one of them another machine.
    pub(super) fn along(&mut self, path: &[usize]) -> bool {
        let kind = below(self.rng, 100) as u32;
        let mut at = below(self.rng, path.len());
        if kind < 5 {
            let task = below(self.rng, self.problem.len());
            return self.wander(task);
        }
        let many_jobs = self.problem.orders.len() > 30;
        if kind < if many_jobs { 20 } else { 10 } {
            let task = if percent(self.rng, 50) {
                path[0]
            } else {
                path[at]
            };
            return self.shift_job(task);
        }
        if self.problem.options(path[at]).len() > 1 && kind < 55 {
            return self.reassign(path[at]);
        }
        let linked = |at: usize| path.get(at + 1) == Some(&self.graph.nodes[path[at]].before());
        for _ in 0..8 {
            if linked(at) {
                break;
            }
            at = below(self.rng, path.len());
        }
        if !linked(at) {
            return self.wander(path[at]);
        }
        let (mut late, mut early) = (at, at + 1);
        while linked(early) && percent(self.rng, 40) {
            early += 1;
        }
        while late > 0 && linked(late - 1) && percent(self.rng, 40) {
            late -= 1;
        }
        self.reorder(path[early], path[late])
    }

    /// Changes the order of two tasks of one machine, by moving either past the other.
    fn reorder(&mut self, early: usize, late: usize) -> bool {
        let alone = percent(self.rng, 40);
        match below(self.rng, 5) {
            0 if self.graph.nodes[early].after() != late => {
                let (front, back) = (
                    self.graph.nodes[early].before(),
                    self.graph.nodes[late].before(),
                );
                self.put(late, front) && self.put(early, back)
            }
            0..=2 if alone => self.put(late, self.graph.nodes[early].before()),
            _ if alone => self.put(early, late),
            0..=2 => {
                let reach = self.reach();
                self.rethread(late, self.start(early), None, reach)
            }
            _ => {
                let reach = Reach {
                    back: 0,
                    ..self.reach()
                };
                self.rethread(early, self.graph.ends[late], None, reach)
            }
        }
    }

    /// Any task may help by getting out of the way, or by bridging a changeover.
    pub(super) fn wander(&mut self, task: usize) -> bool {
        if self.problem.options(task).len() > 1 && percent(self.rng, 60) {
            return self.reassign(task);
        }
        let other = self.nearby(task, 60);
        other < self.problem.len() && other != task && {
            if self.graph.precedes(other, task) {
                self.reorder(other, task)
            } else {
                self.reorder(task, other)
            }
        }
    }

    /// Sends a whole job through the shop earlier or later.
    fn shift_job(&mut self, task: usize) -> bool {
        let order = &self.problem.orders[self.problem.tasks[task].order];
        let (start, end) = (self.start(order.first), self.graph.ends[order.last]);
        let last = self.graph.sequence[self.problem.len() - 1] as usize;
        let far = (self.graph.ends[last] >> self.rng.random_range(0..5)).max(end - start);
        let time = start + self.rng.random_range(-far..=far);
        let reach = Reach {
            back: 0,
            forward: usize::MAX,
            choose_machines: percent(self.rng, 70),
        };
        self.rethread(order.first, time, None, reach)
    }

    /// Moves a task to another machine, and perhaps one of that machine's tasks out of its way.
    fn reassign(&mut self, task: usize) -> bool {
        let from = self.graph.nodes[task].machine();
        let choice = self.other_option(task);
        if percent(self.rng, 15) {
            let reach = self.reach();
            let time = self.graph.job_ready(task, &self.graph.ends);
            return self.rethread(task, time, Some(choice), reach);
        }
        if !self.transfer(task, choice) {
            return false;
        }
        if !percent(self.rng, 50) {
            return true;
        }
        let onward = if percent(self.rng, 50) { 30 } else { 85 };
        let other = self.nearby(task, onward);
        if other >= self.problem.len() || other == task || self.problem.options(other).len() < 2 {
            return true;
        }
        let exchange = self.problem.option_on(other, from);
        let exchange = exchange.filter(|_| percent(self.rng, 75));
        let choice = exchange.unwrap_or_else(|| self.other_option(other));
        self.transfer(other, choice)
    }

    /// Takes a task back to its place in the old plan.
    pub(super) fn restore(&mut self, task: usize) -> bool {
        let Some(old) = self.problem.tasks[task].old else {
            return false;
        };
        let choice = self.problem.option_on(task, old.machine.index());
        let reach = if percent(self.rng, 50) {
            self.reach()
        } else {
            Reach {
                back: 0,
                forward: 0,
                choose_machines: false,
            }
        };
        self.rethread(task, old.start, choice, reach)
    }

    /// Takes a whole job back to its places in the old plan.
    pub(super) fn restore_job(&mut self, task: usize) -> bool {
        let problem = self.problem;
        let order = &problem.orders[problem.tasks[task].order];
        let homes = || {
            (order.first..=order.last).filter_map(|task| {
                let old = problem.tasks[task].old?;
                Some((
                    task,
                    old.start,
                    problem.option_on(task, old.machine.index())?,
                ))
            })
        };
        homes().for_each(|(task, ..)| self.graph.unlink(problem, task));
        homes().all(|(task, start, choice)| {
            let anchor = self.graph.seek(choice.machine.index(), start, task);
            self.graph.ends[task] = start + choice.duration;
            self.graph.link(problem, task, choice, anchor)
        })
    }

    fn transfer(&mut self, task: usize, choice: Choice) -> bool {
        let ready = self.graph.job_ready(task, &self.graph.ends);
        let next = self.problem.tasks[task].next;
        let mut latest = self.graph.ends[task];
        if next < self.problem.len() {
            latest = latest.max(self.start(next) - choice.duration);
        }
        let time = self.rng.random_range(ready.min(latest)..=latest);
        self.graph.unlink(self.problem, task);
        let anchor = self.graph.seek(choice.machine.index(), time, task);
        self.graph.link(self.problem, task, choice, anchor)
    }

    /// Takes out a task and some steps around it, and puts them back so that it starts at about
    /// `time` and they follow each other closely.
    fn rethread(&mut self, task: usize, time: Ticks, on: Option<Choice>, reach: Reach) -> bool {
        let problem = self.problem;
        let order = &problem.orders[problem.tasks[task].order];
        let (mut first, mut time) = (task, time);
        while first > order.first
            && task - first < reach.back
            && self.graph.job_ready(first, &self.graph.ends) > time
        {
            time -= problem.tasks[first].wait + self.graph.nodes[first - 1].duration;
            first -= 1;
        }
        let last = order.last.min(task.saturating_add(reach.forward));
        let mut present = [self.choice(task); 32];
        let steps = (first..=last).take(present.len());
        for (step, present) in steps.clone().zip(&mut present) {
            *present = self.choice(step);
            self.graph.unlink(problem, step);
        }
        for (step, present) in steps.zip(present) {
            time = time.max(self.graph.job_ready(step, &self.graph.ends));
            let asked = on.filter(|_| step == task);
            let mut best = self.fit(step, asked.unwrap_or(present), time, present);
            let options = problem.options(step);
            if reach.choose_machines && asked.is_none() && options.len() > 1 {
                let from = below(self.rng, options.len());
                for &choice in options
                    .iter()
                    .cycle()
                    .skip(from)
                    .take(OPTIONS_COMPARED.min(options.len()))
                {
                    if choice != present {
                        let other = self.fit(step, choice, time, present);
                        if other.cost < best.cost {
                            best = other;
                        }
                    }
                }
            }
            self.graph.ends[step] = best.end;
            if !self.graph.link(problem, step, best.choice, best.anchor) {
                return false;
            }
        }
        true
    }

    fn fit(&self, task: usize, choice: Choice, time: Ticks, present: Choice) -> Fit {
        let (problem, graph, machine) = (self.problem, &*self.graph, choice.machine.index());
        let anchor = graph.seek(machine, time, task);
        let (mut free, mut time) = (graph.ends[anchor], time);
        if choice == present && free > graph.ends[task] {
            // What the task has jumped over moves up into the room that it left.
            free -= choice.duration;
            time -= choice.duration;
        }
        let after = graph.nodes[anchor].after();
        let change = problem.change(machine, anchor, task);
        let ready = time
            .max(free + change)
            .max(graph.job_ready(task, &graph.ends));
        let end = problem.place(machine, ready, choice.duration).to;
        let added = choice.duration + change + problem.change(machine, task, after)
            - graph.nodes[after].change;
        let push = if after < problem.len() {
            (end - self.start(after)).max(0)
        } else {
            0
        };
        Fit {
            choice,
            anchor,
            end,
            cost: end + added + push,
        }
    }

    fn put(&mut self, task: usize, anchor: usize) -> bool {
        let choice = self.choice(task);
        self.graph.unlink(self.problem, task);
        self.graph.link(self.problem, task, choice, anchor)
    }

    fn reach(&mut self) -> Reach {
        let mut steps = || [0, 1, 2, 16][below(self.rng, 4)];
        Reach {
            back: steps(),
            forward: steps(),
            choose_machines: self.problem.has_choices && percent(self.rng, 30),
        }
    }

    /// Of two other machines drawn at random, the quicker.
    fn other_option(&mut self, task: usize) -> Choice {
        let (options, machine) = (self.problem.options(task), self.graph.nodes[task].machine());
        let mut draw = || match options[below(self.rng, options.len() - 1)] {
            same if same.machine.index() == machine => options[options.len() - 1],
            other => other,
        };
        std::cmp::min_by_key(draw(), draw(), |choice| choice.duration)
    }

    /// A node of the same machine, some steps away.
    fn nearby(&mut self, task: usize, onward: u32) -> usize {
        let (mut at, back) = (task, percent(self.rng, 50));
        loop {
            let node = &self.graph.nodes[at];
            at = if back { node.before() } else { node.after() };
            if at >= self.problem.len() || !percent(self.rng, onward) {
                return at;
            }
        }
    }

    fn choice(&self, task: usize) -> Choice {
        let node = &self.graph.nodes[task];
        Choice {
            machine: model::MachineId::new(node.machine()),
            duration: node.duration,
        }
    }

    /// Later than the true start if the task pauses, which is near enough for aiming a move.
    fn start(&self, task: usize) -> Ticks {
        self.graph.ends[task] - self.graph.nodes[task].duration
    }
}

struct Fit {
    choice: Choice,
    anchor: usize,
    end: Ticks,
    cost: Ticks,
}
