//! A solution under change: each machine's order as a ring of links, one topological order of all
//! tasks, and their earliest ends. Changes are tried, timed, and then kept or undone.

use model::{Choice, Span, Ticks};

use super::{
    candidate::{Genes, Value},
    problem::Problem,
};

const UNLINKED: u32 = u32::MAX;

/// All that timing a task reads, side by side.
#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    previous: u32,
    before: u32,
    after: u32,
    machine: u32,
    wait: Ticks,
    floor: Ticks,
    pub(super) change: Ticks,
    pub(super) duration: Ticks,
}

impl Node {
    pub(super) fn before(&self) -> usize {
        self.before as usize
    }

    pub(super) fn after(&self) -> usize {
        self.after as usize
    }

    pub(super) fn machine(&self) -> usize {
        self.machine as usize
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) sequence: Vec<u32>,
    pub(super) ends: Vec<Ticks>,
    /// By machine: durations and changeovers.
    pub(super) loads: Vec<Ticks>,
    pub(super) insists: Vec<bool>,
    positions: Vec<u32>,
    kept_ends: Vec<Ticks>,
    kept_loads: Vec<Ticks>,
    kept_sequence: Vec<u32>,
    /// Nodes as they were before the change.
    journal: Vec<(u32, Node)>,
    /// The stretch of `sequence` that may differ from `kept_sequence`.
    shuffled: (usize, usize),
    marks: Vec<bool>,
    carried: Vec<u32>,
}

impl Graph {
    pub(super) fn load(&mut self, problem: &Problem, genes: &Genes) {
        let (count, none) = (problem.len(), problem.none());
        self.nodes.clear();
        self.nodes.extend(problem.tasks.iter().map(|task| Node {
            previous: task.previous as u32,
            wait: task.wait,
            floor: task.floor,
            ..Node::default()
        }));
        self.nodes.extend((count..=none).map(|ring| Node {
            before: ring as u32,
            after: ring as u32,
            machine: (ring - count) as u32,
            ..Node::default()
        }));
        self.ends = vec![0; count];
        self.ends.extend(problem.stations.iter().map(|s| s.free));
        self.ends.push(0);
        self.loads = vec![0; problem.stations.len()];
        self.marks = vec![false; none + 1];
        self.positions.resize(count, 0);
        self.sequence.clone_from(&genes.sequence);
        self.insists.clone_from(&genes.insists);
        for (position, &task) in genes.sequence.iter().enumerate() {
            let task = task as usize;
            let machine = genes.machines[task] as usize;
            let choice = problem
                .option_on(task, machine)
                .expect("an allowed machine");
            self.positions[task] = position as u32;
            self.splice(problem, task, choice, self.nodes[count + machine].before());
            self.ends[task] = self.span(problem, task, &self.ends).to;
            self.journal.clear();
        }
        self.kept_ends.clone_from(&self.ends);
        self.kept_sequence.clone_from(&self.sequence);
        self.kept_loads.clone_from(&self.loads);
        self.shuffled = (count, 0);
    }

    pub(super) fn genes(&self) -> Genes {
        let tasks = &self.nodes[..self.sequence.len()];
        Genes {
            sequence: self.sequence.clone(),
            machines: tasks.iter().map(|node| node.machine).collect(),
            insists: self.insists.clone(),
        }
    }

    /// Of the earliest times, at which every task with an old place may have left it.
    pub(super) fn value(&self, problem: &Problem) -> Value {
        let (mut tardiness, mut makespan) = problem.sunk;
        for order in &problem.orders {
            tardiness = order.add_tardiness(tardiness, self.ends[order.last]);
            makespan = makespan.max(self.ends[order.last]);
        }
        Value {
            overrun: self.overrun(problem),
            tardiness,
            makespan,
            moved: if problem.has_homes { u32::MAX } else { 0 },
        }
    }

    pub(super) fn overrun(&self, problem: &Problem) -> Ticks {
        let overruns = problem.pinned.iter().map(|&t| self.overrun_of(problem, t));
        overruns.fold(0, Ticks::saturating_add)
    }

    pub(super) fn overrun_of(&self, problem: &Problem, task: usize) -> Ticks {
        let pinned_end = problem.tasks[task].pinned_end;
        pinned_end.map_or(0, |end| self.ends[task] - end)
    }

    #[inline]
    pub(super) fn job_ready(&self, task: usize, ends: &[Ticks]) -> Ticks {
        let node = &self.nodes[task];
        (ends[node.previous as usize] + node.wait).max(node.floor)
    }

    #[inline]
    pub(super) fn machine_ready(&self, problem: &Problem, task: usize, ends: &[Ticks]) -> Ticks {
        let node = &self.nodes[task];
        let free = ends[node.before()];
        match node.change {
            0 => free,
            change => problem.place(node.machine(), free, change).to,
        }
    }

    /// Where a task goes if its predecessors have these ends.
    #[inline]
    pub(super) fn span(&self, problem: &Problem, task: usize, ends: &[Ticks]) -> Span {
        let node = &self.nodes[task];
        let ready = self.machine_ready(problem, task, ends);
        problem.place(
            node.machine(),
            ready.max(self.job_ready(task, ends)),
            node.duration,
        )
    }

    pub(super) fn precedes(&self, task: usize, other: usize) -> bool {
        self.positions[task] < self.positions[other]
    }

    /// The last node of a machine that is half done by `time`. `near` is any task of about then.
    pub(super) fn seek(&self, machine: usize, time: Ticks, near: usize) -> usize {
        let count = self.sequence.len();
        let earlier = self.sequence[..self.positions[near] as usize].iter().rev();
        let mut at = earlier
            .take(4 * self.loads.len())
            .map(|&task| task as usize)
            .find(|&task| self.nodes[task].machine() == machine)
            .unwrap_or(count + machine);
        let half_done = |task: usize| self.ends[task] - self.nodes[task].duration / 2 <= time;
        while at < count && !half_done(at) {
            at = self.nodes[at].before();
        }
        while self.nodes[at].after() < count && half_done(self.nodes[at].after()) {
            at = self.nodes[at].after();
        }
        at
    }

    pub(super) fn unlink(&mut self, problem: &Problem, task: usize) {
        let node = self.nodes[task];
        let change = problem.change(node.machine(), node.before(), node.after());
        self.loads[node.machine()] +=
            change - node.change - node.duration - self.nodes[node.after()].change;
        self.edit(node.before()).after = node.after;
        let after = self.edit(node.after());
        (after.before, after.change) = (node.before, change);
        let alone = self.edit(task);
        let none = problem.none() as u32;
        (alone.before, alone.after, alone.machine) = (none, none, UNLINKED);
    }

    /// Puts an unlinked task after `anchor`. If that makes a cycle the answer is false, and the
    /// change has to be undone.
    pub(super) fn link(
        &mut self,
        problem: &Problem,
        task: usize,
        on: Choice,
        anchor: usize,
    ) -> bool {
        self.splice(problem, task, on, anchor);
        let (own, after) = (self.positions[task], self.nodes[task].after());
        let position = |node: usize| self.positions.get(node).copied();
        match (position(anchor), position(after)) {
            (_, Some(first)) if first < own => self.carry::<true>(problem, own, first),
            (Some(last), _) if last > own => self.carry::<false>(problem, own, last),
            _ => true,
        }
    }

    fn splice(&mut self, problem: &Problem, task: usize, on: Choice, anchor: usize) {
        let (machine, after) = (on.machine.index(), self.nodes[anchor].after());
        let into = problem.change(machine, anchor, task);
        let out = problem.change(machine, task, after);
        self.loads[machine] += into + on.duration + out - self.nodes[after].change;
        self.edit(anchor).after = task as u32;
        let next = self.edit(after);
        (next.before, next.change) = (task as u32, out);
        let node = self.edit(task);
        (node.before, node.after, node.machine) = (anchor as u32, after as u32, on.machine.0);
        (node.change, node.duration) = (into, on.duration);
    }

    /// Carries the task at position `from` past the one at `past`, together with its ancestors
    /// (`BACK`) or descendants in between. False if the one at `past` is among them.
    fn carry<const BACK: bool>(&mut self, problem: &Problem, from: u32, past: u32) -> bool {
        let (from, past) = (from as usize, past as usize);
        let (low, high) = (from.min(past), from.max(past));
        self.shuffled = (self.shuffled.0.min(low), self.shuffled.1.max(high + 1));
        let place = |step: usize| if BACK { from - step } else { from + step };
        let mut filled = 0;
        let mut blocked = false;
        self.carried.clear();
        for step in 0..=high - low {
            let task = self.sequence[place(step)] as usize;
            let node = &self.nodes[task];
            blocked = step == 0
                || if BACK {
                    self.marks[node.after()] || self.marks[problem.tasks[task].next]
                } else {
                    self.marks[node.before()] || self.marks[node.previous as usize]
                };
            if blocked {
                self.marks[task] = true;
                self.carried.push(task as u32);
            } else {
                self.sequence[place(filled)] = task as u32;
                self.positions[task] = place(filled) as u32;
                filled += 1;
            }
        }
        for (step, &task) in (filled..).zip(&self.carried) {
            self.marks[task as usize] = false;
            self.sequence[place(step)] = task;
            self.positions[task as usize] = place(step) as u32;
        }
        !blocked
    }

    fn edit(&mut self, node: usize) -> &mut Node {
        self.journal.push((node as u32, self.nodes[node]));
        &mut self.nodes[node]
    }

    /// Brings the ends up to date with the links.
    pub(super) fn retime(&mut self, problem: &Problem) {
        let (mut first, mut last) = (self.sequence.len(), 0);
        for &(task, old) in &self.journal {
            let node = &self.nodes[task as usize];
            if let Some(&position) = self.positions.get(task as usize)
                && (old.before != node.before || old.machine == UNLINKED)
            {
                first = first.min(position as usize);
                last = last.max(position as usize);
            }
        }
        let mut ends = std::mem::take(&mut self.ends);
        if problem.has_calendar {
            for (position, &task) in self.sequence.iter().enumerate().skip(first) {
                let node = &self.nodes[task as usize];
                let changed = |node: u32| ends[node as usize] != self.kept_ends[node as usize];
                if (position <= last) | changed(node.previous) | changed(node.before) {
                    ends[task as usize] = self.span(problem, task as usize, &ends).to;
                }
            }
        } else {
            for &task in &self.sequence[first..] {
                let node = &self.nodes[task as usize];
                let job = (ends[node.previous as usize] + node.wait).max(node.floor);
                ends[task as usize] = job.max(ends[node.before()] + node.change) + node.duration;
            }
        }
        self.ends = ends;
    }

    pub(super) fn keep(&mut self) {
        let (from, to) = self.take_shuffled();
        self.kept_sequence[from..to].copy_from_slice(&self.sequence[from..to]);
        self.kept_ends.copy_from_slice(&self.ends);
        self.kept_loads.copy_from_slice(&self.loads);
        self.journal.clear();
    }

    pub(super) fn undo(&mut self) {
        let (from, to) = self.take_shuffled();
        for position in from..to {
            let task = self.kept_sequence[position];
            self.sequence[position] = task;
            self.positions[task as usize] = position as u32;
        }
        while let Some((node, old)) = self.journal.pop() {
            self.nodes[node as usize] = old;
        }
        self.ends.copy_from_slice(&self.kept_ends);
        self.loads.copy_from_slice(&self.kept_loads);
    }

    fn take_shuffled(&mut self) -> (usize, usize) {
        let (from, to) = std::mem::replace(&mut self.shuffled, (self.sequence.len(), 0));
        (from.min(to), to)
    }

    /// Puts the sequence in time order, which keeps the stretches to carry and retime short.
    pub(super) fn tidy(&mut self) {
        self.sequence.sort_by_key(|&task| self.ends[task as usize]);
        for (position, &task) in self.sequence.iter().enumerate() {
            self.positions[task as usize] = position as u32;
        }
        self.kept_sequence.copy_from_slice(&self.sequence);
    }
}
