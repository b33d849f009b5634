//! The learnt clauses, each watched by two of its literals.

use super::literal::{Literal, Variable};
use super::problem::Problem;
use super::trail::{Conflict, Reason, Trail};

const FIRST_CAPACITY: usize = 2_000;
const CAPACITY_GROWTH: usize = 200;
const LAST_CAPACITY: usize = 30_000;
/// With this many literals stored, the weaker half of the clauses goes whatever their number.
const MOST_LITERALS: usize = 1_000_000;

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    length: u32,
    /// How many decision levels it spanned when it was learnt.
    levels: u32,
    activity: f32,
}

#[derive(Clone, Copy)]
struct Watch {
    /// Once this holds, the watched literal is false.
    trigger: Literal,
    /// Another literal of the clause: while it holds there is nothing to do.
    blocker: Literal,
    clause: u32,
}

pub(super) struct Clauses {
    literals: Vec<Literal>,
    clauses: Vec<Clause>,
    watches: Vec<Vec<Watch>>,
    capacity: usize,
    reward: f32,
    pub steps: u64,
}

impl Clauses {
    pub fn new(problem: &Problem) -> Self {
        Self {
            literals: Vec::new(),
            clauses: Vec::new(),
            watches: vec![Vec::new(); problem.variables()],
            capacity: FIRST_CAPACITY,
            reward: 1.0,
            steps: 0,
        }
    }

    pub fn literals(&self, clause: u32) -> &[Literal] {
        let Clause { start, length, .. } = self.clauses[clause as usize];
        &self.literals[start as usize..][..length as usize]
    }

    /// Adds a clause of two literals or more, and watches the first two.
    pub fn add(&mut self, literals: &[Literal], levels: u32) -> u32 {
        self.reward *= 1.001;
        self.insert(literals, levels, self.reward)
    }

    fn insert(&mut self, literals: &[Literal], levels: u32, activity: f32) -> u32 {
        let clause = self.clauses.len() as u32;
        self.clauses.push(Clause {
            start: self.literals.len() as u32,
            length: literals.len() as u32,
            levels,
            activity,
        });
        self.literals.extend_from_slice(literals);
        for (watched, blocker) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            let trigger = !watched;
            self.watches[trigger.index()].push(Watch {
                trigger,
                blocker,
                clause,
            });
        }
        clause
    }

    pub fn reward(&mut self, clause: u32) {
        self.clauses[clause as usize].activity += self.reward;
    }

    pub fn propagate(
        &mut self,
        problem: &Problem,
        trail: &mut Trail,
        variable: Variable,
    ) -> Result<(), Conflict> {
        if self.watches[usize::from(variable)].is_empty() {
            return Ok(());
        }
        let mut watches = std::mem::take(&mut self.watches[usize::from(variable)]);
        self.steps += watches.len() as u64;
        let bound = trail.bound(variable);
        let mut outcome = Ok(());
        let mut index = 0;
        while let Some(watch) = watches.get_mut(index) {
            index += 1;
            if (watch.trigger > bound) | trail.holds(watch.blocker) {
                continue;
            }
            self.steps += 16;
            let Clause { start, length, .. } = self.clauses[watch.clause as usize];
            let literals = &mut self.literals[start as usize..][..length as usize];
            if literals[0] == !watch.trigger {
                literals.swap(0, 1);
            }
            watch.blocker = literals[0];
            if trail.holds(literals[0]) {
                continue;
            }
            if let Some(free) = literals[2..]
                .iter()
                .position(|&literal| !trail.holds(!literal))
            {
                if trail.holds(literals[free + 2]) {
                    watch.blocker = literals[free + 2];
                    continue;
                }
                literals.swap(1, free + 2);
                // A clause has one literal a variable, so this is never the list in hand.
                let trigger = !literals[1];
                self.watches[trigger.index()].push(Watch { trigger, ..*watch });
                index -= 1;
                watches.swap_remove(index);
            } else {
                outcome = trail.set(problem, literals[0], Reason::Clause(watch.clause));
                if outcome.is_err() {
                    break;
                }
            }
        }
        self.watches[usize::from(variable)] = watches;
        outcome
    }

    pub fn is_full(&self) -> bool {
        self.clauses.len() >= self.capacity || self.literals.len() >= MOST_LITERALS
    }

    /// Forgets the less useful half. Only for a trail without decisions, fully propagated.
    pub fn reduce(&mut self, trail: &Trail) {
        self.steps += 4 * self.literals.len() as u64;
        let literals = std::mem::take(&mut self.literals);
        let mut clauses = std::mem::take(&mut self.clauses);
        let worth = |clause: &Clause| clause.activity / (clause.levels * clause.levels) as f32;
        clauses.sort_by(|a, b| worth(b).total_cmp(&worth(a)));
        clauses.truncate(clauses.len() / 2);
        self.watches
            .iter_mut()
            .for_each(|watches| *watches = Vec::new());
        let mut open = Vec::new();
        for clause in clauses {
            let all = &literals[clause.start as usize..][..clause.length as usize];
            if !all.iter().any(|&literal| trail.holds(literal)) {
                open.clear();
                open.extend(all.iter().filter(|&&literal| !trail.holds(!literal)));
                self.insert(&open, clause.levels, clause.activity / self.reward);
            }
        }
        self.reward = 1.0;
        self.capacity = (self.capacity + CAPACITY_GROWTH).min(LAST_CAPACITY);
    }
}
