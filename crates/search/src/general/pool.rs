//! The good and different solutions from which new runs start.

use rand::RngExt;

use super::{
    candidate::{Candidate, Genes},
    graph::{Graph, Node},
    moves::{below, percent},
    problem::{Order, Problem},
};
use crate::engine::Random;

/// At first, members differ in this share of their machine neighbours and of their tardiness.
const ORDER_SPACING: f64 = 0.45;
const PENALTY_SPACING: f64 = 0.6;

#[derive(Default)]
pub(super) struct Pool {
    members: Vec<Member>,
    /// Solutions offered so far.
    pub(super) arrivals: usize,
}

struct Member {
    candidate: Candidate,
    /// By task, the node before it on its machine.
    neighbours: Vec<usize>,
    /// By job, its weighted tardiness.
    penalties: Vec<f64>,
}

impl Member {
    /// Two solutions are alike if their machines' orders are, or if they sacrifice the same jobs.
    fn is_like(&self, other: &Self, strictness: f64) -> bool {
        let pairs = self.neighbours.iter().zip(&other.neighbours);
        let different = pairs.filter(|(a, b)| a != b).count() as f64;
        let pairs = self.penalties.iter().zip(&other.penalties);
        let apart: f64 = pairs.map(|(a, b)| (a - b).abs()).sum();
        let total: f64 = self.penalties.iter().sum();
        different <= ORDER_SPACING * strictness * self.neighbours.len() as f64
            || apart < PENALTY_SPACING * strictness * total
    }
}

impl Pool {
    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// A newcomer, which `graph` holds, competes with the members that are like it, or else with
    /// the worst. `strictness` falls from one to zero as the budget runs out.
    pub(super) fn admit(
        &mut self,
        problem: &Problem,
        graph: &Graph,
        candidate: Candidate,
        capacity: usize,
        strictness: f64,
    ) {
        self.arrivals += 1;
        let penalty =
            |order: &Order| (graph.ends[order.last] - order.due).max(0) as f64 * order.importance;
        let new = Member {
            candidate,
            neighbours: graph.nodes[..problem.len()]
                .iter()
                .map(Node::before)
                .collect(),
            penalties: problem.orders.iter().map(penalty).collect(),
        };
        let mut better = self
            .members
            .iter()
            .take_while(|member| member.candidate.value < new.candidate.value);
        if better.any(|member| new.is_like(member, strictness)) {
            return;
        }
        self.members
            .retain(|member| !new.is_like(member, strictness));
        let place = self
            .members
            .partition_point(|member| member.candidate.value < new.candidate.value);
        self.members.insert(place, new);
        self.members.truncate(capacity);
    }

    /// Blends the positions of two members, which keeps every order that they agree on. Some
    /// jobs lean to one parent and the rest to the other.
    pub(super) fn child(&self, problem: &Problem, rng: &mut Random) -> Genes {
        let first = below(rng, self.len());
        let second = (first + 1 + below(rng, (self.len() - 1).max(1))) % self.len();
        let parents = [first, second].map(|parent| &self.members[parent].candidate.genes);
        let lean = rng.random_range(0..=8);
        let leans: Vec<bool> = problem.orders.iter().map(|_| percent(rng, 50)).collect();
        let mut keys = vec![0i64; problem.len()];
        let mut machines = parents[0].machines.clone();
        for (parent, side) in parents.into_iter().zip([false, true]) {
            for (position, &task) in (0..).zip(&parent.sequence) {
                let task = task as usize;
                let favoured = leans[problem.tasks[task].order] == side;
                keys[task] += position * if favoured { 8 + lean } else { 8 - lean };
                if favoured {
                    machines[task] = parent.machines[task];
                }
            }
        }
        // A job that is sent much earlier or later opens a basin that neither parent knows.
        if percent(rng, 40) {
            let order = &problem.orders[below(rng, problem.orders.len())];
            let far = 8 * problem.len() as i64;
            let shift = rng.random_range(-far..=far);
            keys[order.first..=order.last]
                .iter_mut()
                .for_each(|key| *key += shift);
        }
        Genes::sorted(problem, keys, machines)
    }
}
