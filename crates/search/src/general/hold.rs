//! Turns a graph into times. In a re-plan, tasks wait for their old starts where that costs nothing.

use model::{MachineId, Schedule, Slot, Ticks};

use super::{graph::Graph, problem::Problem};

#[derive(Default)]
pub(super) struct Timing {
    pub(super) starts: Vec<Ticks>,
    ends: Vec<Ticks>,
    latest: Vec<Ticks>,
    /// Tasks that could have kept their old place and have not.
    pub(super) moved: Vec<usize>,
}

impl Timing {
    pub(super) fn update(&mut self, problem: &Problem, graph: &Graph) {
        self.starts.resize(problem.len(), 0);
        self.ends.clone_from(&graph.ends);
        self.moved.clear();
        if problem.has_homes {
            self.find_latest_starts(problem, graph);
        }
        for task in graph.sequence.iter().map(|&task| task as usize) {
            let node = &graph.nodes[task];
            let mut span = graph.span(problem, task, &self.ends);
            match problem.home(task, node.machine()) {
                Some(home) if home == span.from => {}
                Some(home) if (span.from..=self.latest[task]).contains(&home) => {
                    span = problem.place(node.machine(), home, node.duration);
                }
                _ if problem.tasks[task].can_stay => self.moved.push(task),
                _ => {}
            }
            (self.starts[task], self.ends[task]) = (span.from, span.to);
        }
    }

    /// The latest starts with no job late or later, the same makespan, and the pins kept.
    fn find_latest_starts(&mut self, problem: &Problem, graph: &Graph) {
        self.latest.resize(problem.len(), 0);
        let ends = problem.orders.iter().map(|order| graph.ends[order.last]);
        let makespan = ends.fold(problem.sunk.1, Ticks::max);
        for index in graph.sequence.iter().rev().map(|&task| task as usize) {
            let (task, node) = (&problem.tasks[index], &graph.nodes[index]);
            let machine = node.machine();
            let mut end = match problem.tasks.get(task.next) {
                Some(next) => self.latest[task.next] - next.wait,
                None => makespan.min(problem.orders[task.order].due),
            };
            if let Some(&next_start) = self.latest.get(node.after()) {
                let change = graph.nodes[node.after()].change;
                end = end.min(problem.latest_start(machine, next_start, change));
            }
            end = task.pinned_end.unwrap_or(end).max(graph.ends[index]);
            let latest = problem.latest_start(machine, end, node.duration);
            let reachable = |home: &Ticks| {
                graph.insists[index]
                    && (graph.span(problem, index, &graph.ends).from..=latest).contains(home)
            };
            let home = problem.home(index, machine);
            self.latest[index] = home.filter(reachable).unwrap_or(latest);
        }
    }

    /// Begun work and tasks together.
    pub(super) fn schedule(&self, problem: &Problem, graph: &Graph) -> Schedule {
        let mut slots = problem.begun.clone();
        for (index, task) in problem.tasks.iter().enumerate() {
            slots[task.op.index()] = Some(Slot {
                machine: MachineId::new(graph.nodes[index].machine()),
                start: self.starts[index],
                end: self.ends[index],
            });
        }
        Schedule {
            slots: slots.into_iter().flatten().collect(),
        }
    }
}
