use rand::{RngExt, SeedableRng};

use super::{graph::Graph, moves::Move, nodes::Node, walk::Walk};
use crate::{
    engine::Random,
    plain::{Dispatch, PlainShop},
};

/// Few machines and short durations, so that revisits, zeros and ties are everywhere.
fn awkward_shop(rng: &mut Random) -> PlainShop {
    let (machines, longest) = (rng.random_range(1..5u32), rng.random_range(1..9i64));
    let mut route = |_| -> Vec<(u32, i64)> {
        (0..rng.random_range(1..7u32))
            .map(|_| (rng.random_range(0..machines), rng.random_range(0..=longest)))
            .collect()
    };
    let routes: Vec<_> = (0..6).map(&mut route).collect();
    PlainShop::new(routes.into_iter().map(Vec::into_iter))
}

/// The graph equals one built afresh from its order, which a cycle would not allow.
fn assert_consistent(shop: &PlainShop, graph: &Graph<i32>) {
    let order = graph.ops_of(graph.order());
    let mut fresh = Graph::<i32>::new(shop);
    fresh.load(shop, &order);
    // The sentinels too. Only the links of `NONE` are scratch.
    let none = |graph: &Graph<i32>| (graph.nodes[Node::NONE].end, graph.nodes[Node::NONE].tail);
    assert_eq!(none(graph), none(&fresh));
    for node in (1..=shop.op_count() + shop.job_count()).map(Node::numbered) {
        assert_eq!(graph.nodes[node], fresh.nodes[node]);
    }
    assert_eq!(i64::from(graph.makespan), shop.starts(&order).1);
}

/// The estimate as its authors state it: heads and tails recomputed along the moved operations.
fn textbook_estimate(walk: &Walk<i32>, of: &Move<i32>) -> i32 {
    let indices = of.from.min(of.to) as usize..=of.from.max(of.to) as usize;
    let mut nodes: Vec<_> = indices.rev().map(|index| walk.path.nodes[index]).collect();
    let records = &walk.graph.nodes;
    let mut end = records[records[nodes[0]].before].end;
    let rest = records[records[nodes[nodes.len() - 1]].after].tail;
    if of.delays() {
        nodes.rotate_left(1);
    } else {
        nodes.rotate_right(1);
    }
    let mut longest = 0;
    for node in nodes {
        end = end.max(records.previous(node).end) + records[node].duration;
        longest = longest.max(end + records.next(node).tail);
    }
    longest.max(end + rest)
}

#[test]
fn no_move_makes_a_cycle_and_every_estimate_is_the_textbook_one() {
    let mut rng = Random::seed_from_u64(1);
    let mut made = 0;
    for _ in 0..600 {
        let shop = awkward_shop(&mut rng);
        let order = Dispatch::new(&shop).random_order(&shop, &mut rng);
        let mut walk = Walk::<i32>::new(&shop, &order);
        for step in 0..200 {
            walk.graph.trace_critical_path(&mut walk.path, &mut rng);
            walk.moves.list(&mut walk.graph, &mut walk.path);
            let mut moves = walk.moves.as_slice().to_vec();
            for listed in &moves {
                assert_eq!(listed.estimate, textbook_estimate(&walk, listed));
            }
            moves.retain(|listed| walk.is_acyclic(listed));
            if !moves.is_empty() {
                walk.make(
                    moves[rng.random_range(0..moves.len() as u32) as usize],
                    &mut rng,
                );
                made += 1;
            }
            if step % 20 == 0 {
                walk.graph.tidy();
            }
            assert_consistent(&shop, &walk.graph);
        }
    }
    assert!(made > 30_000, "only {made} moves were tried");
}

#[test]
fn both_widths_of_time_take_the_same_walk() {
    let mut rng = Random::seed_from_u64(2);
    for _ in 0..100 {
        let shop = awkward_shop(&mut rng);
        let order = Dispatch::new(&shop).random_order(&shop, &mut rng);
        let (mut narrow, mut wide) = (
            Walk::<i32>::new(&shop, &order),
            Walk::<i64>::new(&shop, &order),
        );
        narrow.run(600, 600, 0, &mut rng.clone());
        wide.run(600, 600, 0, &mut rng);
        assert_eq!(
            narrow.graph.ops_of(narrow.graph.order()),
            wide.graph.ops_of(wide.graph.order())
        );
    }
}
