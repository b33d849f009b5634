//! Turns a conflict into a clause that rules it out.

use super::branching::Brancher;
use super::clauses::Clauses;
use super::literal::{Literal, members};
use super::problem::Problem;
use super::trail::{Conflict, ROOT, Reason, Trail};

/// How far back to look for a proof that a literal of the clause is redundant.
const DEEPEST_PROOF: u32 = 30;

/// What the analysis has found out about one event.
#[derive(Clone, Copy)]
struct Mark {
    /// How much of the event's bound the conflict relies on.
    needed: Literal,
    /// This much of it follows from the rest of the clause.
    implied: Literal,
    /// This much does not.
    not_implied: Literal,
}

const UNMARKED: Mark = Mark {
    needed: Literal::WEAKEST,
    implied: Literal::WEAKEST,
    not_implied: Literal::STRONGEST,
};

#[derive(Clone, Copy)]
struct Context<'a> {
    problem: &'a Problem,
    trail: &'a Trail,
    clauses: &'a Clauses,
}

#[derive(Default)]
pub(super) struct Analysis {
    /// The learnt clause: the literal that it asserts, then the others, latest first.
    pub clause: Vec<Literal>,
    marks: Vec<Mark>,
    touched: Vec<u32>,
    /// The needed events below the conflict's level.
    earlier: Vec<u32>,
    /// For each variable, its latest event in `earlier`.
    strongest: Vec<u32>,
    /// A stack of explanations.
    premises: Vec<Literal>,
    pub steps: u64,
}

pub(super) struct Lesson {
    /// The level at which the clause asserts its first literal.
    pub level: u32,
    /// How many levels the clause spans.
    pub levels: u32,
}

impl Analysis {
    /// Resolves back to the first unique implication point. `None` if no decision is to blame.
    pub fn learn(
        &mut self,
        problem: &Problem,
        trail: &Trail,
        clauses: &mut Clauses,
        brancher: &mut Brancher,
        conflict: Conflict,
    ) -> Option<Lesson> {
        if trail.level() == 0 {
            return None;
        }
        self.marks
            .resize(self.marks.len().max(trail.events.len()), UNMARKED);
        self.strongest.resize(problem.variables(), ROOT);
        let Conflict(mut literal, mut reason) = conflict;
        if matches!(
            reason,
            Reason::Job { .. } | Reason::Machine { .. } | Reason::Load(_)
        ) {
            literal = !trail.bound(literal.variable() ^ 1);
        }
        let mut index = trail.events.len() as u32;
        self.premises.push(!literal);
        self.explain(
            Context {
                problem,
                trail,
                clauses,
            },
            literal,
            reason,
            index,
        );
        let level_of = |&premise: &Literal| trail.event(trail.cause(premise)).level;
        let level = self
            .premises
            .iter()
            .map(level_of)
            .max()
            .filter(|&level| level > 0)?;

        let mut unresolved = 0;
        loop {
            if let Reason::Clause(clause) = reason {
                clauses.reward(clause);
            }
            while let Some(premise) = self.premises.pop() {
                let cause = trail.cause(premise);
                if cause == ROOT {
                    continue;
                }
                let mark = &mut self.marks[cause as usize];
                if mark.needed == Literal::WEAKEST {
                    self.touched.push(cause);
                    brancher.reward(premise.variable());
                    if trail.event(cause).level == level {
                        unresolved += 1;
                    } else {
                        self.earlier.push(cause);
                    }
                }
                mark.needed = mark.needed.max(premise);
            }
            index -= 1;
            while self.marks[index as usize].needed == Literal::WEAKEST {
                index -= 1;
            }
            literal = self.marks[index as usize].needed;
            unresolved -= 1;
            if unresolved == 0 {
                break;
            }
            reason = trail.event(index).reason;
            self.explain(
                Context {
                    problem,
                    trail,
                    clauses,
                },
                literal,
                reason,
                index,
            );
        }
        let context = Context {
            problem,
            trail,
            clauses,
        };
        let lesson = self.write_clause(context, literal);
        self.reward_reasons(context, brancher);
        for event in self.touched.drain(..) {
            self.marks[event as usize] = UNMARKED;
        }
        Some(lesson)
    }

    /// The orders one step behind the clause are as much a part of the conflict as those in it.
    fn reward_reasons(&mut self, context: Context, brancher: &mut Brancher) {
        for position in 0..self.clause.len() {
            let literal = !self.clause[position];
            let cause = context.trail.cause(literal);
            self.explain(context, literal, context.trail.event(cause).reason, cause);
            for premise in self.premises.drain(..) {
                brancher.reward(premise.variable());
            }
        }
    }

    fn write_clause(&mut self, context: Context, asserted: Literal) -> Lesson {
        let trail = context.trail;
        let mut earlier = std::mem::take(&mut self.earlier);
        earlier.sort_unstable();
        let mut levels = 0u64;
        for &event in &earlier {
            self.strongest[trail.event(event).literal.index()] = event;
            levels |= 1 << (trail.event(event).level % 64);
        }
        self.clause.clear();
        self.clause.push(!asserted);
        let mut lesson = Lesson {
            level: 0,
            levels: 1,
        };
        let mut last_level = 0;
        for &event in earlier.iter().rev() {
            let literal = self.marks[event as usize].needed;
            let has_stronger = self
                .clause
                .iter()
                .any(|kept| kept.variable() == literal.variable() ^ 1);
            if !has_stronger && !self.is_implied(context, literal, event, levels, 0) {
                self.clause.push(!literal);
                let level = trail.event(event).level;
                lesson.level = lesson.level.max(level);
                lesson.levels += u32::from(level != last_level);
                last_level = level;
            }
        }
        for event in earlier.drain(..) {
            self.strongest[trail.event(event).literal.index()] = ROOT;
        }
        self.earlier = earlier;
        lesson
    }

    /// Whether `literal` follows from needed events before its own, which rules out circles.
    fn is_implied(
        &mut self,
        context: Context,
        literal: Literal,
        event: u32,
        levels: u64,
        depth: u32,
    ) -> bool {
        let trail = context.trail;
        let reason = trail.event(event).reason;
        if matches!(reason, Reason::Decision) || depth > DEEPEST_PROOF {
            return false;
        }
        let base = self.premises.len();
        self.explain(context, literal, reason, event);
        let implied = (base..self.premises.len()).all(|position| {
            let premise = self.premises[position];
            let cause = trail.cause(premise);
            let mark = self.marks[cause as usize];
            let strongest = self.strongest[premise.index()];
            cause == ROOT
                || mark.needed.max(mark.implied) >= premise
                || (cause < strongest && strongest < event)
                || (premise < mark.not_implied
                    && levels >> (trail.event(cause).level % 64) & 1 == 1
                    && self.is_implied(context, premise, cause, levels, depth + 1))
        });
        self.premises.truncate(base);
        self.touched.push(event);
        let mark = &mut self.marks[event as usize];
        if implied {
            mark.implied = mark.implied.max(literal);
        } else {
            mark.not_implied = mark.not_implied.min(literal);
        }
        implied
    }

    /// Stacks the weakest literals that held before `event` and imply `literal`.
    fn explain(&mut self, context: Context, literal: Literal, reason: Reason, event: u32) {
        let Context {
            problem,
            trail,
            clauses,
        } = context;
        let premises = &mut self.premises;
        let base = premises.len();
        let to = literal.variable();
        let pushing = |from| Literal::at_least(from, literal.value() - problem.distance(from, to));
        match reason {
            Reason::Decision => {}
            Reason::Job { from, .. } => premises.push(pushing(from)),
            Reason::Machine { from, .. } => {
                let order = problem.before(problem.task(from), problem.task(to).slot);
                premises.extend([order, pushing(from)]);
            }
            Reason::TooLate { late, early } => {
                let distance = problem.distance(late, early);
                // Any slack goes first to reaching an older bound of `early`, and the rest to `late`.
                let loosest = trail.value_before(late, event) + distance - 1;
                let oldest = trail.cause(Literal::at_least(early ^ 1, -loosest));
                let latest = -trail.value_before(early ^ 1, oldest + 1);
                premises.extend([
                    Literal::at_least(early ^ 1, -latest),
                    Literal::at_least(late, latest - distance + 1),
                ]);
            }
            Reason::Transitive(first, second) => {
                premises.extend([first, second].map(Literal::order))
            }
            Reason::Load(set) => {
                let (task, set) = (problem.task(to), trail.sets[set as usize]);
                let load: i64 = members(set)
                    .map(|slot| problem.task(task.neighbour(slot)).duration())
                    .sum();
                let start = literal.value() - task.lead - load;
                for slot in members(set) {
                    premises.extend([
                        !problem.before(task, slot),
                        problem.starts_from(task.neighbour(slot), start),
                    ]);
                }
            }
            Reason::Clause(clause) => {
                let others = clauses
                    .literals(clause)
                    .iter()
                    .filter(|other| other.variable() != to);
                premises.extend(others.map(|&other| !other));
            }
            Reason::Stored { start, length } => {
                premises.extend_from_slice(&trail.stored[start as usize..][..usize::from(length)]);
            }
        }
        self.steps += (premises.len() - base) as u64;
    }
}
