//! What is known at this point of the search, in the order it became known, and why.

use super::literal::{Literal, VARIABLES, Variable};
use super::problem::Problem;

/// Stands for the event behind a fact that holds without any decision.
pub(super) const ROOT: u32 = 0;

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Decision,
    /// A bound pushed by the previous task of the job, `depth` pushes after some other cause.
    Job {
        from: Variable,
        depth: u16,
    },
    /// The same, by an earlier task of the machine.
    Machine {
        from: Variable,
        depth: u16,
    },
    /// An order, since `late` ends too late to come before `early`.
    TooLate {
        late: Variable,
        early: Variable,
    },
    /// An order that follows from two others.
    Transitive(Variable, Variable),
    /// A bound, since the tasks in the stored set of slots all come first.
    Load(u32),
    Clause(u32),
    /// A run of `Trail::stored`.
    Stored {
        start: u32,
        length: u16,
    },
}

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub literal: Literal,
    /// The variable's bound before, and the event that set it.
    pub previous: Literal,
    pub previous_event: u32,
    pub level: u32,
    pub reason: Reason,
}

/// A literal that was deduced although it is false.
pub(super) struct Conflict(pub Literal, pub Reason);

struct Level {
    events: usize,
    stored: usize,
    sets: usize,
}

pub(super) struct Trail {
    /// Full size, so that indexing by a variable needs no check.
    bounds: Box<[Literal; VARIABLES]>,
    latest: Vec<u32>,
    pub events: Vec<Event>,
    levels: Vec<Level>,
    /// How many events have had their consequences drawn.
    pub propagated: usize,
    pub stored: Vec<Literal>,
    pub sets: Vec<u64>,
    /// For each task, the slots of its machine that are known to follow it.
    pub after: Vec<u64>,
    /// For each operation, the slots of its machine that are not yet ordered against it.
    pub open: Vec<u64>,
}

impl Trail {
    pub fn new(problem: &Problem) -> Self {
        let bounds: Vec<_> = (0..=Variable::MAX)
            .map(|variable| match variable & 1 {
                0 => Literal::at_least(variable, 0),
                _ if usize::from(variable) >= problem.tasks.len() => {
                    Literal::at_least(variable, -1)
                }
                _ => Literal::at_least(variable, -problem.total_duration),
            })
            .collect();
        let open = problem.machines.iter().flat_map(|operations| {
            let all = u64::MAX >> (64 - operations.len());
            (0..operations.len()).map(move |slot| all ^ (1 << slot))
        });
        let root = Event {
            literal: Literal::WEAKEST,
            previous: Literal::WEAKEST,
            previous_event: ROOT,
            level: 0,
            reason: Reason::Decision,
        };
        Self {
            bounds: bounds.try_into().expect("one bound for each variable"),
            latest: vec![ROOT; problem.variables()],
            events: vec![root],
            levels: Vec::new(),
            propagated: 1,
            stored: Vec::new(),
            sets: Vec::new(),
            after: vec![0; problem.tasks.len()],
            open: open.collect(),
        }
    }

    pub fn bound(&self, variable: Variable) -> Literal {
        self.bounds[usize::from(variable)]
    }

    pub fn value(&self, variable: Variable) -> i64 {
        self.bound(variable).value()
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.bounds[literal.index()] >= literal
    }

    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    pub fn event(&self, index: u32) -> &Event {
        &self.events[index as usize]
    }

    /// The first event after which `literal`, which must hold, held.
    pub fn cause(&self, literal: Literal) -> u32 {
        debug_assert!(self.holds(literal));
        let mut index = self.latest[literal.index()];
        while self.event(index).previous >= literal {
            index = self.event(index).previous_event;
        }
        index
    }

    /// The value that `variable` had just before an event.
    pub fn value_before(&self, variable: Variable, event: u32) -> i64 {
        let mut bound = self.bound(variable);
        let mut index = self.latest[usize::from(variable)];
        while index >= event {
            bound = self.event(index).previous;
            index = self.event(index).previous_event;
        }
        bound.value()
    }

    #[inline]
    pub fn set(
        &mut self,
        problem: &Problem,
        literal: Literal,
        reason: Reason,
    ) -> Result<(), Conflict> {
        if self.holds(literal) {
            Ok(())
        } else if self.holds(!literal) {
            Err(Conflict(literal, reason))
        } else {
            self.push(problem, literal, reason);
            Ok(())
        }
    }

    /// Records a literal that is neither true nor false yet.
    pub fn push(&mut self, problem: &Problem, literal: Literal, reason: Reason) {
        let index = self.events.len() as u32;
        let event = Event {
            literal,
            previous: std::mem::replace(&mut self.bounds[literal.index()], literal),
            previous_event: std::mem::replace(&mut self.latest[literal.index()], index),
            level: self.level(),
            reason,
        };
        self.events.push(event);
        self.toggle_order(problem, literal.variable());
    }

    fn toggle_order(&mut self, problem: &Problem, variable: Variable) {
        if let Some([first, second]) = problem.pair(variable) {
            let (first_bit, second_bit) = (
                1 << problem.task(first).slot,
                1 << problem.task(second).slot,
            );
            let (first, second) = (usize::from(first), usize::from(second));
            self.after[first] ^= second_bit;
            self.after[second ^ 1] ^= first_bit;
            self.open[first / 2] ^= second_bit;
            self.open[second / 2] ^= first_bit;
        }
    }

    pub fn decide(&mut self, problem: &Problem, literal: Literal) {
        if self.levels.is_empty() {
            // Facts need no history.
            for event in self.events.drain(1..) {
                self.latest[event.literal.index()] = ROOT;
            }
            self.propagated = 1;
            self.stored.clear();
            self.sets.clear();
        }
        self.levels.push(Level {
            events: self.events.len(),
            stored: self.stored.len(),
            sets: self.sets.len(),
        });
        self.push(problem, literal, Reason::Decision);
    }

    /// Undoes every level above `level`, telling `undone` of each variable.
    pub fn backtrack(&mut self, problem: &Problem, level: u32, mut undone: impl FnMut(Variable)) {
        let Some(kept) = self.levels.drain(level as usize..).next() else {
            return;
        };
        for index in (kept.events..self.events.len()).rev() {
            let event = self.events[index];
            self.bounds[event.literal.index()] = event.previous;
            self.latest[event.literal.index()] = event.previous_event;
            self.toggle_order(problem, event.literal.variable());
            undone(event.literal.variable());
        }
        self.events.truncate(kept.events);
        self.propagated = kept.events;
        self.stored.truncate(kept.stored);
        self.sets.truncate(kept.sets);
    }

    /// Keeps an explanation for as long as the current level stands.
    pub fn store(&mut self, literals: impl IntoIterator<Item = Literal>) -> Reason {
        let start = self.stored.len();
        self.stored.extend(literals);
        Reason::Stored {
            start: start as u32,
            length: (self.stored.len() - start) as u16,
        }
    }
}
