//! The good and different solutions from which new runs start.

use rand::RngExt;

use super::{
    candidate::{Candidate, Genes},
    moves::{below, percent},
    problem::Problem,
};
use crate::engine::Random;

#[derive(Default)]
pub(super) struct Pool {
    members: Vec<Candidate>,
}

impl Pool {
    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    /// A newcomer competes with a member within `spacing` of it, or else with the worst.
    pub(super) fn admit(
        &mut self,
        problem: &Problem,
        new: Candidate,
        capacity: usize,
        spacing: f64,
    ) {
        let neighbours = machine_neighbours(problem, &new.genes);
        let near = |member: &Candidate| {
            let other = machine_neighbours(problem, &member.genes);
            let different = neighbours.iter().zip(&other).filter(|(a, b)| a != b);
            different.count() as f64 <= spacing * problem.len() as f64
        };
        let near: Vec<bool> = self.members.iter().map(near).collect();
        let mut rivals = self.members.iter().zip(&near).filter(|(_, near)| **near);
        if rivals.any(|(rival, _)| rival.value < new.value) {
            return;
        }
        let mut near = near.into_iter();
        self.members.retain(|_| near.next() == Some(false));
        self.members.push(new);
        self.members.sort_by_key(|member| member.value);
        self.members.truncate(capacity);
    }

    /// Blends the positions of two members, which keeps every order that they agree on. Some
    /// jobs lean to one parent and the rest to the other.
    pub(super) fn child(&self, problem: &Problem, rng: &mut Random) -> Genes {
        let first = below(rng, self.len());
        let second = (first + 1 + below(rng, (self.len() - 1).max(1))) % self.len();
        let parents = [first, second].map(|parent| &self.members[parent].genes);
        let lean = rng.random_range(0..=8);
        let leans: Vec<bool> = problem.orders.iter().map(|_| percent(rng, 50)).collect();
        let mut keys = vec![0u64; problem.len()];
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
        Genes::sorted(problem, keys, machines)
    }
}

/// By task, the node before it on its machine.
fn machine_neighbours(problem: &Problem, genes: &Genes) -> Vec<u32> {
    let mut last: Vec<u32> = (problem.len() as u32..problem.none() as u32).collect();
    let mut before = vec![0; problem.len()];
    for &task in &genes.sequence {
        let last = &mut last[genes.machines[task as usize] as usize];
        before[task as usize] = std::mem::replace(last, task);
    }
    before
}
