//! Jackson's lower bound on the makespan.

use std::collections::BinaryHeap;

use super::PlainShop;

/// The longest of the machines' own best schedules, were operations allowed to be interrupted.
pub(crate) fn jackson_bound(shop: &PlainShop) -> i64 {
    let mut machines = vec![Vec::new(); shop.machine_count];
    for (op, (head, tail)) in shop.work_around().into_iter().enumerate() {
        machines[shop.machine[op] as usize].push((head, shop.duration[op], tail));
    }
    machines
        .into_iter()
        .map(preemptive_makespan)
        .max()
        .unwrap_or(0)
}

/// Always runs the released operation with the longest tail. Takes heads, durations and tails.
fn preemptive_makespan(mut ops: Vec<(i64, i64, i64)>) -> i64 {
    ops.sort_unstable();
    let mut released = BinaryHeap::new();
    let mut makespan = 0;
    for (index, &(head, duration, tail)) in ops.iter().enumerate() {
        released.push((tail, duration));
        let mut now = head;
        let next_release = ops.get(index + 1).map_or(i64::MAX, |next| next.0);
        while let Some((tail, left)) = released.pop() {
            if now + left > next_release {
                released.push((tail, now + left - next_release));
                break;
            }
            now += left;
            makespan = makespan.max(now + tail);
        }
    }
    makespan
}
