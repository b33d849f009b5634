//! A solution at rest, and how solutions are ranked.

use model::{Cost, Ticks};

use super::problem::Problem;
use crate::engine::Migrant;

/// Smaller is better, field by field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value {
    /// How far pinned tasks are pushed from their pins, in all. Only zero is feasible.
    pub(super) overrun: Ticks,
    /// Zero under the makespan objective.
    pub(super) tardiness: Cost,
    pub(super) makespan: Ticks,
    /// Tasks that could have kept their old place and have not.
    pub(super) moved: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Genes {
    /// Every task, after its previous step. Each machine takes its tasks in this order.
    pub(super) sequence: Vec<u32>,
    pub(super) machines: Vec<u32>,
    /// Tasks that keep their old start even if earlier ones have to give up theirs.
    pub(super) insists: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) value: Value,
    pub(super) genes: Genes,
}

impl Genes {
    /// Sequences the tasks by key, raising any key that is below the previous step's.
    pub(super) fn sorted<Key: Copy + Ord>(
        problem: &Problem,
        mut keys: Vec<Key>,
        machines: Vec<u32>,
    ) -> Self {
        for order in &problem.orders {
            for task in order.first..order.last {
                keys[task + 1] = keys[task + 1].max(keys[task]);
            }
        }
        let mut sequence: Vec<u32> = (0..problem.len() as u32).collect();
        sequence.sort_by_key(|&task| keys[task as usize]);
        Self {
            sequence,
            machines,
            insists: vec![false; problem.len()],
        }
    }

    pub(super) fn to_migrant(&self) -> Migrant {
        let insists = self.insists.iter().map(|&insists| u32::from(insists));
        let numbers = self.sequence.iter().chain(&self.machines).copied();
        numbers.chain(insists).collect()
    }

    pub(super) fn from_migrant(migrant: &[u32]) -> Self {
        let (sequence, rest) = migrant.split_at(migrant.len() / 3);
        let (machines, insists) = rest.split_at(sequence.len());
        Self {
            sequence: sequence.to_vec(),
            machines: machines.to_vec(),
            insists: insists.iter().map(|&insists| insists != 0).collect(),
        }
    }
}
