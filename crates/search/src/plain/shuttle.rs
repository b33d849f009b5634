//! Forward-backward improvement, which on large shops gains far faster than tabu search.

use super::{PlainShop, dispatch::dispatch};

/// Dispatches the shop backwards and forwards in turn. Each pass prefers the operations that the
/// pass before, running the other way, finished last.
pub(crate) struct Shuttle {
    /// The shop with time reversed, and its operations numbered from the other end.
    mirror: PlainShop,
    runs_backwards: bool,
    /// Of the last pass, by the coming pass's numbers.
    ends: Vec<i64>,
    /// How strongly short operations are preferred.
    haste: i64,
    pub(crate) best_order: Vec<u32>,
    best_makespan: i64,
    /// Passes since the last gain.
    pub(crate) idle: u32,
}

impl Shuttle {
    pub(crate) fn new(shop: &PlainShop, order: Vec<u32>, haste: u32) -> Self {
        let route = |job| {
            shop.ops_of(job)
                .rev()
                .map(|op| (shop.machine[op], shop.duration[op]))
        };
        let (starts, best_makespan) = shop.starts(&order);
        Self {
            mirror: PlainShop::new((0..shop.job_count()).rev().map(route)),
            runs_backwards: true,
            ends: mirrored_ends(shop, &starts),
            haste: haste.into(),
            best_order: order,
            best_makespan,
            idle: 0,
        }
    }

    pub(crate) fn pass(&mut self, shop: &PlainShop) {
        let shop = if self.runs_backwards {
            &self.mirror
        } else {
            shop
        };
        let priority = |(end, duration): (&i64, &i64)| end - duration.saturating_mul(self.haste);
        let priorities: Vec<i64> = self.ends.iter().zip(&shop.duration).map(priority).collect();
        let mut order = dispatch(shop, &priorities);
        let (starts, makespan) = shop.starts(&order);
        self.ends = mirrored_ends(shop, &starts);
        self.idle += 1;
        if makespan < self.best_makespan {
            if self.runs_backwards {
                let last = order.len() as u32 - 1;
                order = order.into_iter().rev().map(|op| last - op).collect();
            }
            (self.best_order, self.best_makespan, self.idle) = (order, makespan, 0);
        }
        self.runs_backwards = !self.runs_backwards;
    }
}

fn mirrored_ends(shop: &PlainShop, starts: &[i64]) -> Vec<i64> {
    let ends = starts
        .iter()
        .zip(&shop.duration)
        .map(|(start, duration)| start + duration);
    ends.rev().collect()
}
