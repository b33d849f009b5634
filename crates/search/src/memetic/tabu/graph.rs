//! The disjunctive graph of one schedule, with heads and tails kept up to date.

use std::hint::select_unpredictable;

use rand::{Rng, RngExt};

use super::{
    nodes::{Node, Nodes, OwnedNodes, Record},
    table::{Owned, Table, Time},
};
use crate::{engine::Random, plain::PlainShop};

const UNROLLED: usize = 4;

/// Nodes are the operations, with a sentinel of no length before and after each job. So a job's
/// neighbours are the records on either side, and no loop asks whether a neighbour exists.
pub(super) struct Graph<T> {
    pub(super) nodes: OwnedNodes<T>,
    pub(super) makespan: T,
    /// A topological order of the operations' nodes.
    order: Owned<Node<T>>,
    last_nodes: Vec<Node<T>>,
    /// Scratch for [`Self::shift`].
    carried: Owned<Node<T>>,
}

/// One critical path, last operation first, cut into blocks of one machine each.
pub(super) struct Path<T> {
    pub(super) nodes: Owned<Node<T>>,
    /// Per block, the index in `nodes` after it.
    pub(super) block_ends: Owned<u32>,
    pub(super) blocks: usize,
}

impl<T: Time> Path<T> {
    pub(super) fn new(shop: &PlainShop) -> Self {
        // SAFETY: a path in an acyclic graph holds each operation at most once.
        unsafe {
            Self {
                nodes: Table::new(Node::NONE, shop.op_count()),
                block_ends: Table::new(0, shop.op_count()),
                blocks: 0,
            }
        }
    }
}

impl<T: Time> Graph<T> {
    /// Holds no schedule until [`Self::load`].
    pub(super) fn new(shop: &PlainShop) -> Self {
        let count = shop.op_count() + shop.job_count() + 1;
        let last_node = |job| node_of(shop, shop.ops_of(job).end - 1);
        // SAFETY: `load` admits only a permutation of the operations, and moves only permute it.
        // An index is therefore a position in it, and a node is an operation's, the one before
        // that, or `NONE`. The sentinels keep all of these below `count`.
        let mut graph = unsafe {
            Self {
                nodes: Nodes::new(count),
                makespan: T::ZERO,
                order: Table::new(Node::NONE, shop.op_count()),
                last_nodes: (0..shop.job_count()).map(last_node).collect(),
                carried: Table::new(Node::NONE, count),
            }
        };
        for op in 0..shop.op_count() {
            let record = &mut graph.nodes[node_of(shop, op)];
            (record.duration, record.op) = (T::narrow(shop.duration[op]), op as u32);
        }
        graph
    }

    /// `shop` is the one that the graph was made for.
    pub(super) fn load(&mut self, shop: &PlainShop, order: &[u32]) {
        assert!(shop.is_order(order) && order.len() == self.order().len());
        assert_eq!(shop.job_count(), self.last_nodes.len());
        let mut last = vec![Node::NONE; shop.machine_count];
        for (position, &op) in order.iter().enumerate() {
            let node = node_of(shop, op as usize);
            assert_eq!(self.nodes[node].op, op);
            let last = &mut last[shop.machine[op as usize] as usize];
            self.link(*last, node);
            self.link(node, Node::NONE);
            *last = node;
            self.order[position] = node;
            self.nodes[node].position = position as u32;
        }
        self.propagate(0, order.len() - 1);
    }

    /// The topological order.
    pub(super) fn order(&self) -> &[Node<T>] {
        self.order.as_slice()
    }

    /// `nodes` are of this graph.
    pub(super) fn ops_of(&self, nodes: &[Node<T>]) -> Vec<u32> {
        nodes.iter().map(|&node| self.nodes[node].op).collect()
    }

    /// Breaks ties at random.
    #[inline(never)]
    pub(super) fn trace_critical_path(&mut self, path: &mut Path<T>, rng: &mut Random) {
        let records = self.nodes.view();
        let first_job = rng.random_range(0..self.last_nodes.len() as u32);
        let (early, late) = self.last_nodes.split_at(first_job as usize);
        let mut last_nodes = late.iter().chain(early).copied();
        let last = last_nodes.find(|&node| records[node].end == self.makespan);
        let mut node = last.expect("some job ends at the makespan");
        let mut coins = rng.next_u64();
        let (mut nodes, mut block_ends) = (path.nodes.view(), path.block_ends.view());
        let (mut length, mut block) = (0, 0);
        loop {
            nodes[length] = node;
            length += 1;
            block_ends[block] = length as u32;
            let before = records[node].before;
            let (by_machine, by_job) = (records[before].end, records.previous(node).end);
            // Sentinels end at 0, so the path never steps on one.
            if by_machine.max(by_job) == T::ZERO {
                break;
            }
            coins = coins.rotate_left(1);
            let leaves = by_job + T::narrow((coins & 1) as i64) > by_machine;
            block += usize::from(leaves);
            node = select_unpredictable(leaves, node.previous(), before);
        }
        path.blocks = block + 1;
    }

    /// Whether `node` can go directly after `target` without closing a cycle. A path from the
    /// job's next step to `target` would, and each of the three tests rules one out.
    #[inline(always)]
    pub(super) fn can_delay(&self, node: Node<T>, target: Node<T>) -> bool {
        let (next, other) = (self.nodes.next(node), &self.nodes[target]);
        !node.precedes(target)
            & ((other.tail > next.tail - next.duration)
                | (next.end > other.end - other.duration)
                | (next.position > other.position))
    }

    /// The mirror image of [`Self::can_delay`].
    #[inline(always)]
    pub(super) fn can_advance(&self, node: Node<T>, target: Node<T>) -> bool {
        let (previous, other) = (self.nodes.previous(node), &self.nodes[target]);
        !target.precedes(node)
            & ((other.end > previous.end - previous.duration)
                | (previous.tail > other.tail - other.duration)
                | (previous.position < other.position))
    }

    /// Moves `node` directly after `target` if `LATER`, and otherwise directly before it. The
    /// move must have passed [`Self::can_delay`] or [`Self::can_advance`].
    #[inline(never)]
    pub(super) fn shift<const LATER: bool>(&mut self, node: Node<T>, target: Node<T>) {
        self.link(self.nodes[node].before, self.nodes[node].after);
        if LATER {
            self.link(node, self.nodes[target].after);
            self.link(target, node);
        } else {
            self.link(self.nodes[target].before, node);
            self.link(node, target);
        }
        let (mut nodes, mut order) = (self.nodes.view(), self.order.view());
        let mut carried = self.carried.view();
        let (from, to) = (
            nodes[node].position as usize,
            nodes[target].position as usize,
        );
        let onwards = |index: usize, steps| if LATER { index + steps } else { index - steps };
        // Only the order between the two changes: what `node` pushes ahead of it goes along.
        carried[0] = node;
        nodes[node].is_carried = 1;
        let (mut count, mut free) = (1, from);
        for steps in 0..from.abs_diff(to) {
            let other = order[onwards(from, steps + 1)];
            let goes = if LATER {
                nodes.previous(other).is_carried | nodes[nodes[other].before].is_carried
            } else {
                nodes.next(other).is_carried | nodes[nodes[other].after].is_carried
            };
            nodes[other].is_carried = goes;
            // Writing it to both lists is cheaper than a branch. One of them is overwritten.
            carried[count] = other;
            order[free] = other;
            nodes[other].position = free as u32;
            count += goes as usize;
            free = onwards(free, 1 - goes as usize);
        }
        for index in 0..count {
            let other = carried[index];
            nodes[other].is_carried = 0;
            order[onwards(free, index)] = other;
            nodes[other].position = onwards(free, index) as u32;
        }
        self.propagate(from.min(to), from.max(to));
    }

    /// Sorts the order by time. Moves leave chains of dependent operations side by side in it,
    /// which the processor cannot overlap.
    #[inline(never)]
    pub(super) fn tidy(&mut self) {
        // Neighbours on a machine or in a job have rising keys, and ties keep their order.
        let mut order = self.order().to_vec();
        order.sort_by_key(|&node| {
            let record = &self.nodes[node];
            record.end + record.end - record.duration
        });
        for (position, node) in order.into_iter().enumerate() {
            self.order[position] = node;
            self.nodes[node].position = position as u32;
        }
    }

    #[inline(always)]
    fn link(&mut self, first: Node<T>, second: Node<T>) {
        self.nodes[first].after = second;
        self.nodes[second].before = first;
    }

    /// Recomputes heads from position `low` onwards, and tails from `high` back.
    #[inline(never)]
    fn propagate(&mut self, low: usize, high: usize) {
        let (mut nodes, order) = (self.nodes.view(), self.order.as_slice());
        // Each pass mostly waits for its own results, so the two run faster side by side. They are
        // unrolled because a turn of a loop costs much more in WebAssembly than natively.
        let (forward, forward_rest) = order[low..].as_chunks::<UNROLLED>();
        let (backward_rest, backward) = order[..=high].as_rchunks::<UNROLLED>();
        let both = forward.len().min(backward.len());
        let (backward_alone, backward_paired) = backward.split_at(backward.len() - both);
        for (ahead, behind) in forward.iter().zip(backward_paired.iter().rev()) {
            for step in 0..UNROLLED {
                update_end(&mut nodes, ahead[step]);
                update_tail(&mut nodes, behind[UNROLLED - 1 - step]);
            }
        }
        for ahead in &forward[both..] {
            for &node in ahead {
                update_end(&mut nodes, node);
            }
        }
        for &node in forward_rest {
            update_end(&mut nodes, node);
        }
        for behind in backward_alone.iter().rev() {
            for &node in behind.iter().rev() {
                update_tail(&mut nodes, node);
            }
        }
        for &node in backward_rest.iter().rev() {
            update_tail(&mut nodes, node);
        }
        let job_ends = self.last_nodes.iter().map(|&node| nodes[node].end);
        self.makespan = job_ends.fold(T::ZERO, T::max);
    }
}

#[inline(always)]
fn update_end<T: Time>(nodes: &mut Nodes<&mut [Record<T>]>, node: Node<T>) {
    let start = nodes.previous(node).end.max(nodes[nodes[node].before].end);
    nodes[node].end = start + nodes[node].duration;
}

#[inline(always)]
fn update_tail<T: Time>(nodes: &mut Nodes<&mut [Record<T>]>, node: Node<T>) {
    let rest = nodes.next(node).tail.max(nodes[nodes[node].after].tail);
    nodes[node].tail = rest + nodes[node].duration;
}

fn node_of<T>(shop: &PlainShop, op: usize) -> Node<T> {
    Node::numbered(op + shop.job[op] as usize + 1)
}
