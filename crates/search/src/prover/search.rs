//! The search for a schedule that ends by a given horizon.

use std::collections::VecDeque;

use super::analysis::Analysis;
use super::branching::Brancher;
use super::clauses::Clauses;
use super::edge_finding::EdgeFinder;
use super::literal::Variable;
use super::precedence;
use super::problem::Problem;
use super::trail::{Conflict, Reason, Trail};

const CONFLICTS_PER_RESTART: u32 = 300;

pub(super) enum Answer {
    /// No schedule ends by the horizon.
    Refuted,
    /// The starts, by operation, of one that does.
    Found(Vec<i64>),
}

pub(super) struct Search {
    horizon: i64,
    /// Whether the trail has yet to hear of the horizon.
    is_horizon_new: bool,
    trail: Trail,
    clauses: Clauses,
    analysis: Analysis,
    brancher: Brancher,
    edge_finder: EdgeFinder,
    /// The machines whose bounds have moved since edge finding last saw them.
    changed: VecDeque<u16>,
    is_changed: Vec<bool>,
    until_restart: u32,
    /// Events propagated, plus an allowance for setting up.
    events: u64,
}

impl Search {
    pub fn new(problem: &Problem, horizon: i64) -> Self {
        Self {
            horizon,
            is_horizon_new: true,
            trail: Trail::new(problem),
            clauses: Clauses::new(problem),
            analysis: Analysis::default(),
            brancher: Brancher::new(problem),
            edge_finder: EdgeFinder::new(problem),
            changed: VecDeque::new(),
            is_changed: vec![false; problem.machines.len()],
            until_restart: 0,
            events: 1_000,
        }
    }

    pub fn horizon(&self) -> i64 {
        self.horizon
    }

    /// All that was learnt stays true under a shorter horizon.
    pub fn shorten(&mut self, horizon: i64) {
        if horizon < self.horizon {
            self.horizon = horizon;
            self.is_horizon_new = true;
        }
    }

    /// Begins again under a longer horizon, where only the branching's experience still applies.
    pub fn lengthen(&mut self, problem: &Problem, horizon: i64) {
        self.backtrack(problem, 0);
        let used = std::mem::replace(self, Self::new(problem, horizon));
        self.brancher = used.brancher;
        self.brancher.steps = 0;
    }

    /// The work done so far, weighted so that a tick takes about a nanosecond.
    pub fn ticks(&self) -> u64 {
        75 * self.events
            + 2 * self.clauses.steps
            + 25 * self.analysis.steps
            + 5 * self.brancher.steps
            + 4 * self.edge_finder.steps
    }

    /// Searches for about `ticks` more. A refuted search must not be run again.
    pub fn run(&mut self, problem: &Problem, guide: &[i64], ticks: u64) -> Option<Answer> {
        let stop = self.ticks().saturating_add(ticks);
        if std::mem::take(&mut self.is_horizon_new) && self.impose_horizon(problem).is_err() {
            return Some(Answer::Refuted);
        }
        while self.ticks() < stop {
            if let Err(conflict) = self.propagate(problem) {
                if self.learn(problem, conflict).is_none() {
                    return Some(Answer::Refuted);
                }
            } else if self.trail.level() > 0 && (self.until_restart == 0 || self.clauses.is_full())
            {
                self.backtrack(problem, 0);
            } else {
                if self.clauses.is_full() {
                    self.clauses.reduce(&self.trail);
                }
                if self.until_restart == 0 {
                    self.until_restart = CONFLICTS_PER_RESTART;
                }
                let Some(decision) = self.brancher.choose(problem, &self.trail, guide) else {
                    let forward = (0..problem.tasks.len() as Variable).step_by(2);
                    return Some(Answer::Found(
                        forward.map(|task| self.trail.value(task)).collect(),
                    ));
                };
                self.trail.decide(problem, decision);
            }
        }
        None
    }

    fn impose_horizon(&mut self, problem: &Problem) -> Result<(), Conflict> {
        self.backtrack(problem, 0);
        self.events += problem.variables() as u64;
        for &task in &problem.by_job {
            self.trail.set(
                problem,
                problem.ends_by(task, self.horizon),
                Reason::Decision,
            )?;
            precedence::bound_raised(problem, &mut self.trail, task, Reason::Decision)?;
        }
        Ok(())
    }

    fn propagate(&mut self, problem: &Problem) -> Result<(), Conflict> {
        loop {
            while let Some(&event) = self.trail.events.get(self.trail.propagated) {
                self.trail.propagated += 1;
                self.events += 1;
                let variable = event.literal.variable();
                if let Some(pair) = problem.pair(variable) {
                    self.brancher.ordered(variable);
                    precedence::ordered(problem, &mut self.trail, variable, pair)?;
                } else if self.trail.bound(variable) == event.literal {
                    precedence::bound_raised(problem, &mut self.trail, variable, event.reason)?;
                    self.note_change(problem.task(variable).machine);
                } else {
                    // A later event on the same variable will do all that this one would.
                    continue;
                }
                self.clauses.propagate(problem, &mut self.trail, variable)?;
            }
            let Some(machine) = self.changed.pop_front() else {
                return Ok(());
            };
            self.is_changed[usize::from(machine)] = false;
            self.edge_finder
                .propagate(problem, &mut self.trail, machine)?;
        }
    }

    fn note_change(&mut self, machine: u16) {
        if !std::mem::replace(&mut self.is_changed[usize::from(machine)], true) {
            self.changed.push_back(machine);
        }
    }

    /// Learns from a conflict and jumps back. `None` if there is nowhere to jump to.
    fn learn(&mut self, problem: &Problem, conflict: Conflict) -> Option<()> {
        for event in &self.trail.events[self.trail.propagated..] {
            self.brancher.ordered(event.literal.variable());
        }
        self.brancher.count_conflict();
        self.until_restart = self.until_restart.saturating_sub(1);
        let lesson = self.analysis.learn(
            problem,
            &self.trail,
            &mut self.clauses,
            &mut self.brancher,
            conflict,
        )?;
        self.backtrack(problem, lesson.level);
        let clause = &self.analysis.clause;
        let reason = match clause.len() {
            1 => Reason::Decision,
            _ => Reason::Clause(self.clauses.add(clause, lesson.levels)),
        };
        self.trail.push(problem, clause[0], reason);
        Some(())
    }

    fn backtrack(&mut self, problem: &Problem, level: u32) {
        self.trail
            .backtrack(problem, level, |variable| self.brancher.unordered(variable));
        for machine in self.changed.drain(..) {
            self.is_changed[usize::from(machine)] = false;
        }
    }
}
