//! Children of two orders. Each keeps every job's steps in turn, so none needs repair.

use rand::RngExt;

use crate::{engine::Random, plain::PlainShop};

/// The first parent's schedule up to some moment, and the rest in the second parent's order.
/// Stretches of a schedule that lie apart in time hardly affect each other, so the child can have
/// the good start of one and the good finish of the other.
pub(super) fn splice([own, other]: [&[u32]; 2], rng: &mut Random) -> Vec<u32> {
    let cut = share_of(own.len(), 0.2 + 0.6 * rng.random::<f64>());
    let positions = positions(own);
    let rest = other
        .iter()
        .filter(|&&op| positions[op as usize] >= cut as i64);
    own[..cut].iter().chain(rest).copied().collect()
}

/// A point about half way along a shortest path of swaps from one parent to the other: the
/// operations sorted by a weighted mean of their two positions.
pub(super) fn relink(shop: &PlainShop, parents: [&[u32]; 2], rng: &mut Random) -> Vec<u32> {
    let [own, other] = parents.map(positions);
    let weight = i64::from(rng.random_range(300..500u32));
    shop.order_of(|op| (own[op] * (1000 - weight) + other[op] * weight, 0))
}

/// Some jobs run when they do in the second parent, and the others as in the first. Tabu search
/// is slow to carry a whole job to another time, which shops with stages need most.
pub(super) fn mix_jobs(shop: &PlainShop, parents: [&[u32]; 2], rng: &mut Random) -> Vec<u32> {
    let positions = parents.map(positions);
    let draw = |_| usize::from(rng.random_range(0..5u32) < 2);
    let parent_of_job: Vec<usize> = (0..shop.job_count()).map(draw).collect();
    shop.order_of(|op| (positions[parent_of_job[shop.job[op] as usize]][op], 0))
}

fn positions(order: &[u32]) -> Vec<i64> {
    let mut positions = vec![0; order.len()];
    for (&op, position) in order.iter().zip(0..) {
        positions[op as usize] = position;
    }
    positions
}

fn share_of(count: usize, share: f64) -> usize {
    (count as f64 * share) as usize
}
