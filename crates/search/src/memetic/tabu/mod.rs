//! Tabu search on the critical path: the inner loop, where nearly all time goes.
//!
//! This is the one place with unchecked indexing. Nothing from outside reaches it except an order,
//! which is validated, and each table says where it is made why its indices are in range.
#![allow(unsafe_code)]

mod graph;
mod moves;
mod nodes;
mod table;
#[cfg(test)]
mod tests;
mod walk;

use crate::{engine::Random, plain::PlainShop};
use walk::Walk;

pub(super) enum Tabu {
    Narrow(Walk<i32>),
    Wide(Walk<i64>),
}

macro_rules! either {
    ($tabu:expr, $walk:ident => $call:expr) => {
        match $tabu {
            Tabu::Narrow($walk) => $call,
            Tabu::Wide($walk) => $call,
        }
    };
}

impl Tabu {
    pub(super) fn new(shop: &PlainShop, order: &[u32]) -> Self {
        if shop.horizon() < i64::from(i32::MAX / 4) {
            Self::Narrow(Walk::new(shop, order))
        } else {
            Self::Wide(Walk::new(shop, order))
        }
    }

    /// Starts a new search.
    pub(super) fn begin(&mut self, shop: &PlainShop, order: &[u32]) {
        either!(self, walk => walk.begin(shop, order))
    }

    /// Makes at most `most` iterations, and returns how many. Stops at `bound`, and once
    /// [`Self::idle`] reaches `patience`.
    pub(super) fn run(&mut self, most: u64, patience: u64, bound: i64, rng: &mut Random) -> u64 {
        either!(self, walk => walk.run(most, patience, bound, rng))
    }

    /// Iterations since the last gain; `u64::MAX` when no move is left.
    pub(super) fn idle(&self) -> u64 {
        either!(self, walk => walk.idle())
    }

    pub(super) fn best_makespan(&self) -> i64 {
        either!(self, walk => walk.best_makespan())
    }

    pub(super) fn best_order(&self) -> Vec<u32> {
        either!(self, walk => walk.best_order())
    }
}
