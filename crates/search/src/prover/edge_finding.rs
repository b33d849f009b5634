//! What follows from the load on one machine.

use super::literal::{Variable, members};
use super::problem::{MOST_PER_MACHINE, Problem};
use super::trail::{Conflict, Reason, Trail};

#[derive(Clone, Copy, Default)]
struct Window {
    start: i64,
    end: i64,
    duration: i64,
    task: Variable,
    bit: u64,
}

pub(super) struct EdgeFinder {
    /// Each machine's forward tasks by earliest start as last seen, then the backward ones.
    sorted: Vec<Vec<Variable>>,
    windows: Vec<Window>,
    pub steps: u64,
}

impl EdgeFinder {
    pub fn new(problem: &Problem) -> Self {
        let sorted = problem.machines.iter().flat_map(|operations| {
            [0, 1].map(|side| {
                operations
                    .clone()
                    .map(|operation| 2 * operation + side)
                    .collect()
            })
        });
        Self {
            sorted: sorted.collect(),
            windows: Vec::with_capacity(MOST_PER_MACHINE),
            steps: 0,
        }
    }

    pub fn propagate(
        &mut self,
        problem: &Problem,
        trail: &mut Trail,
        machine: u16,
    ) -> Result<(), Conflict> {
        for side in 0..2 {
            self.read_windows(problem, trail, 2 * usize::from(machine) + side);
            self.push_past_predecessors(problem, trail)?;
            for index in 0..self.windows.len() {
                let window = self.windows[index];
                if trail.open[usize::from(window.task / 2)] != 0 {
                    self.find_edges(problem, trail, window.end)?;
                }
            }
        }
        Ok(())
    }

    fn read_windows(&mut self, problem: &Problem, trail: &Trail, list: usize) {
        self.windows.clear();
        for &variable in &self.sorted[list] {
            let task = problem.task(variable);
            let window = Window {
                start: trail.value(variable) - task.lead,
                end: task.lag - trail.value(variable ^ 1),
                duration: task.duration(),
                task: variable,
                bit: 1 << task.slot,
            };
            // An insertion sort, since the order changes little from one call to the next.
            let mut place = self.windows.len();
            self.windows.push(window);
            while place > 0 && self.windows[place - 1].start > window.start {
                self.windows[place] = self.windows[place - 1];
                place -= 1;
            }
            self.windows[place] = window;
        }
        for (task, window) in self.sorted[list].iter_mut().zip(&self.windows) {
            *task = window.task;
        }
        self.steps += 6 * self.windows.len() as u64;
    }

    /// A task starts no sooner than all those before it can be done.
    fn push_past_predecessors(
        &mut self,
        problem: &Problem,
        trail: &mut Trail,
    ) -> Result<(), Conflict> {
        for (index, window) in self.windows.iter().enumerate() {
            let before = trail.after[usize::from(window.task ^ 1)];
            if before & before.wrapping_sub(1) == 0 {
                continue;
            }
            self.steps += index as u64;
            let (mut done, mut set) = (i64::MIN, 0);
            for other in &self.windows[..index] {
                if before & other.bit != 0 {
                    set = if other.start >= done {
                        other.bit
                    } else {
                        set | other.bit
                    };
                    done = done.max(other.start) + other.duration;
                }
            }
            if done > window.start {
                trail.sets.push(set);
                let reason = Reason::Load(trail.sets.len() as u32 - 1);
                trail.set(problem, problem.starts_from(window.task, done), reason)?;
            }
        }
        Ok(())
    }

    /// A task that does not fit in with those due by `deadline` comes after all of them.
    fn find_edges(
        &mut self,
        problem: &Problem,
        trail: &mut Trail,
        deadline: i64,
    ) -> Result<(), Conflict> {
        self.steps += self.windows.len() as u64;
        // The due tasks that start no sooner than the one in hand, and their load.
        let (mut due, mut load) = (0, 0);
        // The longest of the other tasks so far whose place is not yet settled.
        let mut longest = Window::default();
        for window in self.windows.iter().rev() {
            if window.start >= deadline {
                continue;
            }
            if window.end <= deadline {
                due |= window.bit;
                load += window.duration;
                if window.start + load > deadline {
                    return Err(overload(problem, trail, window, due, load));
                }
            } else if window.duration > longest.duration
                && trail.open[usize::from(window.task / 2)] != 0
            {
                longest = *window;
            } else {
                continue;
            }
            if window.start + load + longest.duration > deadline {
                let unordered = due & !trail.after[usize::from(longest.task ^ 1)];
                if unordered != 0 {
                    let task = problem.task(longest.task);
                    let end = window.start + load + longest.duration - 1;
                    let inside = members(due).map(|slot| task.neighbour(slot));
                    let reason = trail.store(
                        inside
                            .flat_map(|other| {
                                [
                                    problem.starts_from(other, window.start),
                                    problem.ends_by(other, end),
                                ]
                            })
                            .chain([problem.starts_from(longest.task, window.start)]),
                    );
                    for slot in members(unordered) {
                        trail.set(problem, !problem.before(task, slot), reason)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// The tasks in `due`, of which `first` may start soonest, have more `load` than time.
fn overload(problem: &Problem, trail: &mut Trail, first: &Window, due: u64, load: i64) -> Conflict {
    let task = problem.task(first.task);
    let end = first.start + load - 1;
    let others = members(due ^ first.bit).map(|slot| task.neighbour(slot));
    let reason = trail.store(
        others
            .flat_map(|other| {
                [
                    problem.starts_from(other, first.start),
                    problem.ends_by(other, end),
                ]
            })
            .chain([problem.starts_from(first.task, first.start)]),
    );
    Conflict(!problem.ends_by(first.task, end), reason)
}
