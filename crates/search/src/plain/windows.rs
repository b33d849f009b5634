//! The times at which each operation can run, if the shop is to end by a deadline.
//!
//! Where the jobs and the machines both leave little room, these windows settle most of the order.
//! No priority rule finds it, since one wrong choice there delays everything after it.

use super::PlainShop;

pub(crate) struct Windows {
    deadline: i64,
    /// Per operation, the least time before its start, and the least time after its end.
    margins: [Vec<i64>; 2],
    /// Each machine's operations.
    machines: Vec<Vec<u32>>,
}

impl Windows {
    pub(crate) fn new(shop: &PlainShop, deadline: i64) -> Self {
        let mut machines = vec![Vec::new(); shop.machine_count];
        for (&machine, op) in shop.machine.iter().zip(0..) {
            machines[machine as usize].push(op);
        }
        let (heads, tails) = shop.work_around().into_iter().unzip();
        Self {
            deadline,
            margins: [heads, tails],
            machines,
        }
    }

    /// Narrows the windows from both ends, and says whether that is worth doing again.
    pub(crate) fn narrow(&mut self, shop: &PlainShop) -> bool {
        let before = self.play(shop);
        for backwards in [false, true] {
            if self.play(shop).is_some() {
                self.push_along_machines(shop, backwards);
                self.push_along_jobs(shop, backwards);
            }
        }
        let plays = before.zip(self.play(shop));
        plays.is_some_and(|(before, after)| after < before - before / 50)
    }

    /// The operations by the middles of their windows. It need not meet the deadline.
    pub(crate) fn order(&self, shop: &PlainShop) -> Vec<u32> {
        let [heads, tails] = &self.margins;
        shop.order_of(|op| (heads[op] - tails[op], 0))
    }

    /// How far all operations together can move; `None` if one does not fit its window.
    pub(crate) fn play(&self, shop: &PlainShop) -> Option<u128> {
        let [heads, tails] = &self.margins;
        let play = |op: usize| self.deadline - heads[op] - shop.duration[op] - tails[op];
        let plays = (0..shop.op_count()).map(|op| u128::try_from(play(op)).ok());
        plays.sum()
    }

    /// An operation waits for all those that must start before it can end (Vilím's detectable
    /// precedences).
    fn push_along_machines(&mut self, shop: &PlainShop, backwards: bool) {
        let [heads, tails] = &mut self.margins;
        let (heads, tails) = if backwards {
            (tails, heads)
        } else {
            (heads, tails)
        };
        for ops in &mut self.machines {
            ops.sort_by_key(|&op| heads[op as usize]);
            let (mut by_end, mut by_latest_start) = (Vec::new(), Vec::new());
            let mut loads = Vec::with_capacity(ops.len());
            for (rank, op) in ops.iter().map(|&op| op as usize).enumerate() {
                let (work, end) = (shop.duration[op], heads[op] + shop.duration[op]);
                loads.push(Load { work, end });
                by_end.push((end, rank));
                by_latest_start.push((self.deadline - tails[op] - work, rank));
            }
            by_end.sort_unstable();
            by_latest_start.sort_unstable();
            let mut earlier = LoadTree::new(ops.len());
            let mut others = by_latest_start.into_iter().peekable();
            for (end, rank) in by_end {
                while let Some((_, other)) = others.next_if(|&(start, _)| start < end) {
                    earlier.set(other, loads[other]);
                }
                let head = &mut heads[ops[rank] as usize];
                *head = earlier.end_without(rank).max(*head);
            }
        }
    }

    fn push_along_jobs(&mut self, shop: &PlainShop, backwards: bool) {
        let heads = &mut self.margins[usize::from(backwards)];
        for ops in (0..shop.job_count()).map(|job| shop.ops_of(job)) {
            let mut free = 0;
            let push = |op: usize| {
                heads[op] = heads[op].max(free);
                free = heads[op] + shop.duration[op];
            };
            match backwards {
                true => ops.rev().for_each(push),
                false => ops.for_each(push),
            }
        }
    }
}

/// Some operations of one machine: their work, and the earliest end of it all.
#[derive(Clone, Copy, Default)]
struct Load {
    work: i64,
    end: i64,
}

impl Load {
    fn then(self, next: Self) -> Self {
        Self {
            work: self.work + next.work,
            end: next.end.max(self.end + next.work),
        }
    }
}

/// A set of operations, as the leaves of a binary tree in the order of their heads.
struct LoadTree(Vec<Load>);

impl LoadTree {
    fn new(leaves: usize) -> Self {
        Self(vec![Load::default(); 2 * leaves.next_power_of_two()])
    }

    fn set(&mut self, rank: usize, load: Load) {
        let mut node = self.0.len() / 2 + rank;
        self.0[node] = load;
        while node > 1 {
            node /= 2;
            self.0[node] = self.0[2 * node].then(self.0[2 * node + 1]);
        }
    }

    fn end_without(&self, rank: usize) -> i64 {
        let (mut node, mut load) = (self.0.len() / 2 + rank, Load::default());
        while node > 1 {
            let sibling = self.0[node ^ 1];
            load = match node % 2 {
                0 => load.then(sibling),
                _ => sibling.then(load),
            };
            node /= 2;
        }
        load.end
    }
}
