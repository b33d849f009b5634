//! The disjunctive graph of one schedule, with heads and tails kept up to date.

use std::hint::select_unpredictable;

use rand::{Rng, RngExt};

use super::table::{Owned, Table, Time};
use crate::{engine::Random, plain::PlainShop};

/// The neighbour of a machine's first and last operation.
const NONE: usize = 0;
const UNROLLED: usize = 4;

/// Nodes are the operations, with a sentinel of no length before and after each job. So a job's
/// neighbours are `node - 1` and `node + 1`, and no loop asks whether a neighbour exists.
pub(super) struct Graph<T> {
    pub(super) duration: Owned<T>,
    /// The earliest end.
    pub(super) end: Owned<T>,
    /// The longest path from the node's start onwards.
    pub(super) tail: Owned<T>,
    pub(super) before: Owned<u32>,
    pub(super) after: Owned<u32>,
    pub(super) makespan: T,
    /// A topological order of the operations' nodes, and each node's position in it.
    order: Owned<u32>,
    position: Owned<u32>,
    op_of_node: Vec<u32>,
    last_nodes: Vec<u32>,
    /// Scratch for [`Self::shift`]; all marks are 0 between calls.
    carried: Owned<u32>,
    is_carried: Owned<u8>,
}

/// One critical path, last operation first, cut into blocks of one machine each.
pub(super) struct Path {
    pub(super) nodes: Owned<u32>,
    /// Per block, the index in `nodes` after it.
    pub(super) block_ends: Owned<u32>,
    pub(super) blocks: usize,
}

impl Path {
    pub(super) fn new(shop: &PlainShop) -> Self {
        // SAFETY: a path in an acyclic graph holds each operation at most once.
        let table = || unsafe { Table::new(0, shop.op_count()) };
        Self {
            nodes: table(),
            block_ends: table(),
            blocks: 0,
        }
    }

    #[inline(always)]
    pub(super) fn node(&self, index: usize) -> usize {
        self.nodes[index] as usize
    }
}

impl<T: Time> Graph<T> {
    /// Holds no schedule until [`Self::load`].
    pub(super) fn new(shop: &PlainShop) -> Self {
        let nodes = shop.op_count() + shop.job_count() + 1;
        let last_node = |job| node_of(shop, shop.ops_of(job).end - 1) as u32;
        // SAFETY: `load` admits only a permutation of the operations, and moves only permute it.
        // An index is therefore a position in it, an operation's node, the node on either side of
        // that, or `NONE`. The sentinels keep all of these below `nodes`.
        let mut graph = unsafe {
            Self {
                duration: Table::new(T::ZERO, nodes),
                end: Table::new(T::ZERO, nodes),
                tail: Table::new(T::ZERO, nodes),
                before: Table::new(0, nodes),
                after: Table::new(0, nodes),
                makespan: T::ZERO,
                order: Table::new(0, shop.op_count()),
                position: Table::new(0, nodes),
                op_of_node: vec![0; nodes],
                last_nodes: (0..shop.job_count()).map(last_node).collect(),
                carried: Table::new(0, nodes),
                is_carried: Table::new(0, nodes),
            }
        };
        for op in 0..shop.op_count() {
            graph.duration[node_of(shop, op)] = T::narrow(shop.duration[op]);
            graph.op_of_node[node_of(shop, op)] = op as u32;
        }
        graph
    }

    /// `shop` is the one that the graph was made for.
    pub(super) fn load(&mut self, shop: &PlainShop, order: &[u32]) {
        assert!(shop.is_order(order) && order.len() == self.nodes().len());
        let mut last = vec![NONE; shop.machine_count];
        for (position, &op) in order.iter().enumerate() {
            let node = node_of(shop, op as usize);
            assert_eq!(self.op_of_node[node], op);
            let last = &mut last[shop.machine[op as usize] as usize];
            self.link(*last, node);
            self.link(node, NONE);
            *last = node;
            self.order[position] = node as u32;
            self.position[node] = position as u32;
        }
        self.propagate(0, order.len() - 1);
    }

    /// The topological order.
    pub(super) fn nodes(&self) -> &[u32] {
        self.order.as_slice()
    }

    pub(super) fn ops_of(&self, nodes: &[u32]) -> Vec<u32> {
        nodes
            .iter()
            .map(|&node| self.op_of_node[node as usize])
            .collect()
    }

    /// Breaks ties at random.
    #[inline(never)]
    pub(super) fn trace_critical_path(&self, path: &mut Path, rng: &mut Random) {
        let first_job = rng.random_range(0..self.last_nodes.len() as u32);
        let (early, late) = self.last_nodes.split_at(first_job as usize);
        let mut last_nodes = late.iter().chain(early).map(|&node| node as usize);
        let last = last_nodes.find(|&node| self.end[node] == self.makespan);
        let mut node = last.expect("some job ends at the makespan");
        let mut coins = rng.next_u64();
        let (mut nodes, mut block_ends) = (path.nodes.view(), path.block_ends.view());
        let (mut length, mut block) = (0, 0);
        loop {
            nodes[length] = node as u32;
            length += 1;
            block_ends[block] = length as u32;
            let before = self.before[node] as usize;
            let (by_machine, by_job) = (self.end[before], self.end[node - 1]);
            // Sentinels end at 0, so the path never steps on one.
            if by_machine.max(by_job) == T::ZERO {
                break;
            }
            coins = coins.rotate_left(1);
            let leaves = by_job + T::narrow((coins & 1) as i64) > by_machine;
            block += usize::from(leaves);
            node = select_unpredictable(leaves, node - 1, before);
        }
        path.blocks = block + 1;
    }

    /// Whether `node` can go directly after `target` without closing a cycle. A path from the
    /// job's next step to `target` would, and each of the three tests rules one out.
    #[inline(always)]
    pub(super) fn can_delay(&self, node: usize, target: usize) -> bool {
        let next = node + 1;
        (next != target)
            & ((self.tail[target] > self.tail[next] - self.duration[next])
                | (self.end[next] > self.end[target] - self.duration[target])
                | (self.position[next] > self.position[target]))
    }

    /// The mirror image of [`Self::can_delay`].
    #[inline(always)]
    pub(super) fn can_advance(&self, node: usize, target: usize) -> bool {
        let previous = node - 1;
        (previous != target)
            & ((self.end[target] > self.end[previous] - self.duration[previous])
                | (self.tail[previous] > self.tail[target] - self.duration[target])
                | (self.position[previous] < self.position[target]))
    }

    /// Moves `node` directly after `target` if `LATER`, and otherwise directly before it. The
    /// move must have passed [`Self::can_delay`] or [`Self::can_advance`].
    #[inline(never)]
    pub(super) fn shift<const LATER: bool>(&mut self, node: usize, target: usize) {
        self.link(self.before[node] as usize, self.after[node] as usize);
        if LATER {
            self.link(node, self.after[target] as usize);
            self.link(target, node);
        } else {
            self.link(self.before[target] as usize, node);
            self.link(node, target);
        }
        let (from, to) = (self.position[node] as usize, self.position[target] as usize);
        let onwards = |index: usize, steps| if LATER { index + steps } else { index - steps };
        let (mut order, mut position) = (self.order.view(), self.position.view());
        let (mut carried, mut is_carried) = (self.carried.view(), self.is_carried.view());
        let behind = if LATER {
            self.before.view()
        } else {
            self.after.view()
        };
        // Only the order between the two changes: what `node` pushes ahead of it goes along.
        carried[0] = node as u32;
        is_carried[node] = 1;
        let (mut count, mut free) = (1, from);
        for steps in 0..from.abs_diff(to) {
            let other = order[onwards(from, steps + 1)] as usize;
            let in_job = if LATER { other - 1 } else { other + 1 };
            let goes = is_carried[in_job] | is_carried[behind[other] as usize];
            is_carried[other] = goes;
            // Writing it to both lists is cheaper than a branch. One of them is overwritten.
            carried[count] = other as u32;
            order[free] = other as u32;
            position[other] = free as u32;
            count += usize::from(goes);
            free = onwards(free, 1 - usize::from(goes));
        }
        for index in 0..count {
            let other = carried[index] as usize;
            is_carried[other] = 0;
            order[onwards(free, index)] = other as u32;
            position[other] = onwards(free, index) as u32;
        }
        self.propagate(from.min(to), from.max(to));
    }

    /// Sorts the order by time. Moves leave chains of dependent operations side by side in it,
    /// which the processor cannot overlap.
    #[inline(never)]
    pub(super) fn tidy(&mut self) {
        // Neighbours on a machine or in a job have rising keys, and ties keep their order.
        let key = |node: usize| self.end[node] + self.end[node] - self.duration[node];
        let (mut order, mut position) = (self.nodes().to_vec(), 0);
        order.sort_by_key(|&node| key(node as usize));
        for node in order {
            self.order[position] = node;
            self.position[node as usize] = position as u32;
            position += 1;
        }
    }

    #[inline(always)]
    fn link(&mut self, first: usize, second: usize) {
        self.after[first] = second as u32;
        self.before[second] = first as u32;
    }

    /// Recomputes heads from position `low` onwards, and tails from `high` back.
    #[inline(never)]
    fn propagate(&mut self, low: usize, high: usize) {
        let (mut end, mut tail) = (self.end.view(), self.tail.view());
        let (before, after) = (self.before.view(), self.after.view());
        let (duration, order) = (self.duration.view(), self.order.as_slice());
        let mut update_end = |&node: &u32| {
            let node = node as usize;
            end[node] = end[node - 1].max(end[before[node] as usize]) + duration[node];
        };
        let mut update_tail = |&node: &u32| {
            let node = node as usize;
            tail[node] = tail[node + 1].max(tail[after[node] as usize]) + duration[node];
        };
        // Each pass mostly waits for its own results, so the two run faster side by side. They are
        // unrolled because a turn of a loop costs much more in WebAssembly than natively.
        let (forward, forward_rest) = order[low..].as_chunks::<UNROLLED>();
        let (backward_rest, backward) = order[..=high].as_rchunks::<UNROLLED>();
        let both = forward.len().min(backward.len());
        let (backward_alone, backward_paired) = backward.split_at(backward.len() - both);
        for (ahead, behind) in forward.iter().zip(backward_paired.iter().rev()) {
            for step in 0..UNROLLED {
                update_end(&ahead[step]);
                update_tail(&behind[UNROLLED - 1 - step]);
            }
        }
        for ahead in &forward[both..] {
            ahead.iter().for_each(&mut update_end);
        }
        forward_rest.iter().for_each(update_end);
        for behind in backward_alone.iter().rev() {
            behind.iter().rev().for_each(&mut update_tail);
        }
        backward_rest.iter().rev().for_each(update_tail);
        let job_ends = self.last_nodes.iter().map(|&node| end[node as usize]);
        self.makespan = job_ends.fold(T::ZERO, T::max);
    }
}

fn node_of(shop: &PlainShop, op: usize) -> usize {
    op + shop.job[op] as usize + 1
}
