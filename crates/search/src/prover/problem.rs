//! The shop as variables, seen both forwards and backwards in time.

use std::ops::Range;

use super::literal::{LONGEST_HORIZON, Literal, Variable};

const MOST_OPERATIONS: usize = 2_000;
const MOST_PAIRS: usize = 30_000;
/// A machine's operations are the bits of a `u64`.
pub(super) const MOST_PER_MACHINE: usize = 64;

/// An operation in one direction of time, so that each rule is written once for heads and tails.
///
/// With `x` its variable, it runs from `x - lead` to `x + lag`.
#[derive(Clone, Copy)]
pub(super) struct Task {
    pub lead: i64,
    pub lag: i64,
    /// The next task of its job in this direction.
    pub next: Option<Variable>,
    /// The first task of its machine in this direction.
    first: Variable,
    pub machine: u16,
    /// Its position among its machine's tasks.
    pub slot: u16,
    /// Where its row of `Problem::orders` begins.
    row: u32,
}

impl Task {
    pub fn duration(&self) -> i64 {
        self.lead + self.lag
    }

    /// The task in `slot` of the same machine, in the same direction.
    pub fn neighbour(&self, slot: u16) -> Variable {
        self.first + 2 * slot
    }
}

pub(super) struct Problem {
    /// By variable. Operations are numbered machine by machine.
    pub tasks: Vec<Task>,
    /// The operations of each machine.
    pub machines: Vec<Range<u16>>,
    /// For each order variable, the forward tasks that it puts first and second.
    pairs: Vec<[Variable; 2]>,
    orders: Vec<Variable>,
    /// The forward task of each operation, job by job.
    pub by_job: Vec<Variable>,
    pub total_duration: i64,
}

impl Problem {
    pub fn new(jobs: &[Vec<(u32, i64)>]) -> Option<Self> {
        if jobs.iter().map(Vec::len).sum::<usize>() > MOST_OPERATIONS {
            return None;
        }
        let operations = jobs.concat();
        let total_duration = operations
            .iter()
            .try_fold(0i64, |sum, operation| sum.checked_add(operation.1))
            .filter(|&sum| sum <= LONGEST_HORIZON)?;
        let mut by_machine: Vec<usize> = (0..operations.len()).collect();
        by_machine.sort_by_key(|&operation| operations[operation].0);

        let mut problem = Self {
            tasks: Vec::new(),
            machines: Vec::new(),
            pairs: Vec::new(),
            orders: Vec::new(),
            by_job: vec![0; operations.len()],
            total_duration,
        };
        for group in by_machine.chunk_by(|&a, &b| operations[a].0 == operations[b].0) {
            let pairs = problem.pairs.len() / 2 + group.len() * (group.len() - 1) / 2;
            if group.len() > MOST_PER_MACHINE || pairs > MOST_PAIRS {
                return None;
            }
            problem.add_machine(group, &operations);
        }
        let mut rest = problem.by_job.as_slice();
        for job in jobs {
            let (route, later) = rest.split_at(job.len());
            for step in route.windows(2) {
                problem.tasks[usize::from(step[0])].next = Some(step[1]);
                problem.tasks[usize::from(step[1] ^ 1)].next = Some(step[0] ^ 1);
            }
            rest = later;
        }
        Some(problem)
    }

    fn add_machine(&mut self, group: &[usize], operations: &[(u32, i64)]) {
        let first = self.tasks.len() as Variable;
        let (size, table) = (group.len(), self.orders.len());
        self.orders.resize(table + 2 * size * size, 0);
        let row = |slot: usize, side: usize| table + (2 * slot + side) * size;
        for (slot, &operation) in group.iter().enumerate() {
            let own = self.tasks.len() as Variable;
            self.by_job[operation] = own;
            let duration = operations[operation].1;
            for (side, (lead, lag)) in [(0, duration), (duration, 0)].into_iter().enumerate() {
                self.tasks.push(Task {
                    lead,
                    lag,
                    next: None,
                    first: first + side as Variable,
                    machine: self.machines.len() as u16,
                    slot: slot as u16,
                    row: row(slot, side) as u32,
                });
            }
            for other in 0..slot {
                let order = (2 * operations.len() + self.pairs.len()) as Variable;
                let neighbour = first + 2 * other as Variable;
                self.pairs.extend([[own, neighbour], [neighbour, own]]);
                self.orders[row(slot, 0) + other] = order;
                self.orders[row(other, 1) + slot] = order;
                self.orders[row(other, 0) + slot] = order ^ 1;
                self.orders[row(slot, 1) + other] = order ^ 1;
            }
        }
        self.machines.push(first / 2..first / 2 + size as u16);
    }

    pub fn variables(&self) -> usize {
        self.tasks.len() + self.pairs.len()
    }

    pub fn task(&self, variable: Variable) -> &Task {
        &self.tasks[usize::from(variable)]
    }

    /// The two tasks that `variable` orders, unless it is a start time.
    pub fn pair(&self, variable: Variable) -> Option<[Variable; 2]> {
        let index = usize::from(variable).checked_sub(self.tasks.len())?;
        Some(self.pairs[index])
    }

    /// "`task` comes before the one in `slot`", in the task's direction of time.
    pub fn before(&self, task: &Task, slot: u16) -> Literal {
        Literal::order(self.orders[task.row as usize + usize::from(slot)])
    }

    /// The least difference between the variables of two tasks that follow each other.
    pub fn distance(&self, from: Variable, to: Variable) -> i64 {
        self.task(from).lag + self.task(to).lead
    }

    pub fn starts_from(&self, task: Variable, time: i64) -> Literal {
        Literal::at_least(task, time + self.task(task).lead)
    }

    pub fn ends_by(&self, task: Variable, time: i64) -> Literal {
        Literal::at_least(task ^ 1, self.task(task).lag - time)
    }
}
