//! The schedules that breed, kept apart so that they do not all settle in one valley.

use crate::plain::PlainShop;

pub(super) struct Member {
    /// Sorted by start.
    pub(super) order: Vec<u32>,
    pub(super) makespan: i64,
    /// Per operation, its place on its machine.
    places: Vec<u32>,
}

impl Member {
    pub(super) fn new(shop: &PlainShop, order: &[u32]) -> Self {
        let (starts, makespan) = shop.starts(order);
        let order = shop.order_of(|op| (starts[op], starts[op] + shop.duration[op]));
        let mut counts = vec![0; shop.machine_count];
        let mut places = vec![0; order.len()];
        for &op in &order {
            let count = &mut counts[shop.machine[op as usize] as usize];
            places[op as usize] = *count;
            *count += 1;
        }
        Self {
            order,
            makespan,
            places,
        }
    }

    /// How far all operations would have to move on their machines. It lies between one and two
    /// times the number of pairs in opposite order, and takes only linear time.
    pub(super) fn distance(&self, other: &Self) -> u64 {
        let pairs = self.places.iter().zip(&other.places);
        pairs
            .map(|(own, other)| u64::from(own.abs_diff(*other)))
            .sum()
    }
}

#[derive(Default)]
pub(super) struct Population {
    /// Best first, and the newest first among equals, so that the search drifts across plateaus.
    members: Vec<Member>,
    distances: Vec<Vec<u64>>,
}

impl Population {
    pub(super) fn members(&self) -> &[Member] {
        &self.members
    }

    pub(super) fn mean_distance(&self) -> f64 {
        let count = self.members.len() as f64;
        let sum: f64 = self
            .distances
            .iter()
            .flatten()
            .map(|&distance| distance as f64)
            .sum();
        sum / (count * (count - 1.0)).max(1.0)
    }

    pub(super) fn insert(&mut self, member: Member) {
        let at = self
            .members
            .partition_point(|other| other.makespan < member.makespan);
        let mut row: Vec<u64> = self
            .members
            .iter()
            .map(|other| member.distance(other))
            .collect();
        for (other_row, &distance) in self.distances.iter_mut().zip(&row) {
            other_row.insert(at, distance);
        }
        row.insert(at, 0);
        self.distances.insert(at, row);
        self.members.insert(at, member);
    }

    /// Of the members within `spacing` of a better one that stays, the closest goes first. Only
    /// when there is none does the worst go.
    pub(super) fn shrink_to(&mut self, size: usize, spacing: u64) {
        while self.members.len() > size {
            let mut staying: Vec<usize> = Vec::new();
            let (mut closest, mut leaving) = (spacing, self.members.len() - 1);
            for (index, row) in self.distances.iter().enumerate() {
                match staying.iter().map(|&other| row[other]).min() {
                    Some(distance) if distance < spacing => {
                        if distance <= closest {
                            (closest, leaving) = (distance, index);
                        }
                    }
                    _ => staying.push(index),
                }
            }
            self.members.remove(leaving);
            self.distances.remove(leaving);
            for row in &mut self.distances {
                row.remove(leaving);
            }
        }
    }
}
