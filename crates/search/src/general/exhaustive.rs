//! Branch and bound for tiny shops: every schedule is built once, in the order of its starts.

use model::{Span, Ticks};

use super::{
    candidate::{Genes, Value},
    problem::{NEVER, Problem},
};

#[derive(Clone, Copy)]
struct Step {
    task: usize,
    machine: usize,
    span: Span,
}

struct Level {
    step: Step,
    /// The machine's last node before the step.
    displaced: usize,
    /// The steps still to try in place of this one.
    others: Vec<Step>,
}

pub(super) enum Progress {
    Searching,
    /// Better than the value to beat.
    Found(Genes),
    Exhausted,
}

pub(super) struct Exhaustive {
    /// Tasks may wait for their old starts, and moving them counts.
    pub(super) holding: bool,
    levels: Vec<Level>,
    /// By job, its first task without a place.
    next: Vec<usize>,
    /// By machine, its last node.
    last: Vec<usize>,
    ends: Vec<Ticks>,
    moved: u32,
}

impl Exhaustive {
    pub(super) fn new(problem: &Problem, holding: bool) -> Self {
        let mut ends = vec![0; problem.len()];
        ends.extend(problem.stations.iter().map(|station| station.free));
        ends.push(0);
        Self {
            holding,
            levels: Vec::new(),
            next: problem.orders.iter().map(|order| order.first).collect(),
            last: (problem.len()..problem.none()).collect(),
            ends,
            moved: 0,
        }
    }

    /// Visits one node of the tree. After `Found`, `to_beat` has to be at least as good as the find.
    pub(super) fn visit(&mut self, problem: &Problem, to_beat: Value) -> Progress {
        let to_beat = Value {
            moved: if self.holding { to_beat.moved } else { 0 },
            ..to_beat
        };
        let promising = self.bound(problem).is_some_and(|bound| bound < to_beat);
        if promising && self.levels.len() == problem.len() {
            return Progress::Found(self.genes(problem));
        }
        let mut steps = if promising {
            self.steps(problem)
        } else {
            Vec::new()
        };
        loop {
            if let Some(step) = steps.pop() {
                self.take(problem, step, steps);
                return Progress::Searching;
            }
            let Some(Level {
                step,
                displaced,
                others,
            }) = self.levels.pop()
            else {
                return Progress::Exhausted;
            };
            self.next[problem.tasks[step.task].order] -= 1;
            self.last[step.machine] = displaced;
            self.moved -= u32::from(self.moves(problem, step));
            steps = others;
        }
    }

    fn take(&mut self, problem: &Problem, step: Step, others: Vec<Step>) {
        self.next[problem.tasks[step.task].order] += 1;
        self.ends[step.task] = step.span.to;
        self.moved += u32::from(self.moves(problem, step));
        let displaced = std::mem::replace(&mut self.last[step.machine], step.task);
        self.levels.push(Level {
            step,
            displaced,
            others,
        });
    }

    fn moves(&self, problem: &Problem, step: Step) -> bool {
        self.holding
            && problem.tasks[step.task].can_stay
            && problem.home(step.task, step.machine) != Some(step.span.from)
    }

    /// The most promising comes last.
    fn steps(&self, problem: &Problem) -> Vec<Step> {
        let mut steps = Vec::new();
        let open = self.next.iter().zip(&problem.orders);
        for (&task, _) in open.filter(|(next, order)| **next <= order.last) {
            let data = &problem.tasks[task];
            let ready = data.floor.max(self.ends[data.previous] + data.wait);
            for choice in problem.options(task) {
                let machine = choice.machine.index();
                let change = problem.change(machine, self.last[machine], task);
                let free = problem
                    .place(machine, self.ends[self.last[machine]], change)
                    .to;
                let span = problem.place(machine, ready.max(free), choice.duration);
                let home = problem.home(task, machine);
                let held = home.filter(|&home| self.holding && home > span.from);
                let held = held.map(|home| problem.place(machine, home, choice.duration));
                let spans = [span].into_iter().chain(held);
                let in_time = spans.filter(|span| data.pinned_end.is_none_or(|end| span.to <= end));
                steps.extend(in_time.map(|span| Step {
                    task,
                    machine,
                    span,
                }));
            }
        }
        // Nothing is gained by idling while a whole task could be done, unless its place in the
        // order changes a changeover or it has an old start to wait for.
        let harmless = |step: &&Step| {
            let mut options = problem.options(step.task).iter();
            !self.holding && options.all(|c| !problem.stations[c.machine.index()].has_changeovers)
        };
        let first_done = steps
            .iter()
            .filter(harmless)
            .map(|step| step.span.to.max(step.span.from + 1));
        let too_late = first_done.min().unwrap_or(NEVER);
        let in_turn = |step: &Step| {
            self.levels.last().is_none_or(|Level { step: last, .. }| {
                let follows = step.machine == last.machine || step.task > last.task;
                step.span.from > last.span.from || (step.span.from == last.span.from && follows)
            })
        };
        steps.retain(|step| step.span.from < too_late && in_turn(step));
        steps.sort_by_key(|step| std::cmp::Reverse(step.span));
        steps
    }

    /// `None` if a pin can no longer be kept.
    fn bound(&self, problem: &Problem) -> Option<Value> {
        let now = self.levels.last().map_or(0, |level| level.step.span.from);
        let (mut tardiness, mut makespan) = problem.sunk;
        let mut moved = self.moved;
        // By machine, of the tasks that only it can do: first start, work, and least time after.
        let mut queues = vec![(NEVER, 0, NEVER); problem.stations.len()];
        for (order, &next) in problem.orders.iter().zip(&self.next) {
            let mut end = if next > order.first {
                self.ends[next - 1]
            } else {
                0
            };
            let rest = &problem.tasks[next..order.last + 1];
            let mut tail: Ticks = rest.iter().map(|task| task.wait + task.shortest).sum();
            for (index, task) in (next..).zip(rest) {
                let ready = task.floor.max(end + task.wait).max(now);
                let mut stays = false;
                end = NEVER;
                tail -= task.wait + task.shortest;
                let options = problem.options(index);
                for choice in options {
                    let machine = choice.machine.index();
                    let from = ready.max(self.ends[self.last[machine]]);
                    end = end.min(problem.place(machine, from, choice.duration).to);
                    stays |= problem
                        .home(index, machine)
                        .is_some_and(|home| home >= from);
                    if options.len() == 1 {
                        let (first, work, after) = queues[machine];
                        queues[machine] =
                            (from.min(first), work + choice.duration, tail.min(after));
                    }
                }
                if task.pinned_end.is_some_and(|pinned| end > pinned) {
                    return None;
                }
                moved += u32::from(self.holding && task.can_stay && !stays);
            }
            (tardiness, makespan) = (order.add_tardiness(tardiness, end), makespan.max(end));
        }
        for (machine, (first, work, after)) in queues.into_iter().enumerate() {
            if work > 0 {
                makespan = makespan.max(problem.place(machine, first, work).to + after);
            }
        }
        Some(Value {
            overrun: 0,
            tardiness,
            makespan,
            moved,
        })
    }

    fn genes(&self, problem: &Problem) -> Genes {
        let mut genes = Genes {
            sequence: Vec::new(),
            machines: vec![0; problem.len()],
            insists: vec![false; problem.len()],
        };
        for &Level { step, .. } in &self.levels {
            genes.sequence.push(step.task as u32);
            genes.machines[step.task] = step.machine as u32;
            genes.insists[step.task] = self.holding && !self.moves(problem, step);
        }
        genes
    }
}
