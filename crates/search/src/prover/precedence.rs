//! What follows from one new bound or one new order.

use super::literal::{Literal, Variable, members};
use super::problem::Problem;
use super::trail::{Conflict, Reason, Trail};

/// Pushes whatever follows `from`, and orders the neighbours that it can no longer precede.
pub(super) fn bound_raised(
    problem: &Problem,
    trail: &mut Trail,
    from: Variable,
    reason: Reason,
) -> Result<(), Conflict> {
    let depth = match reason {
        Reason::Job { depth, .. } | Reason::Machine { depth, .. } => depth + 1,
        _ => 0,
    };
    if usize::from(depth) > problem.by_job.len() {
        return Err(cycle(problem, trail, from));
    }
    let task = problem.task(from);
    let end = trail.value(from) + task.lag;
    if let Some(next) = task.next {
        trail.set(
            problem,
            problem.starts_from(next, end),
            Reason::Job { from, depth },
        )?;
    }
    for slot in members(trail.after[usize::from(from)]) {
        let pushed = problem.starts_from(task.neighbour(slot), end);
        trail.set(problem, pushed, Reason::Machine { from, depth })?;
    }
    for slot in members(trail.open[usize::from(from / 2)]) {
        let early = task.neighbour(slot);
        if trail.holds(!problem.starts_from(early, end)) {
            trail.push(
                problem,
                !problem.before(task, slot),
                Reason::TooLate { late: from, early },
            );
        }
    }
    Ok(())
}

/// Pushes the two tasks apart, and keeps their machine's order transitive.
pub(super) fn ordered(
    problem: &Problem,
    trail: &mut Trail,
    order: Variable,
    [first, second]: [Variable; 2],
) -> Result<(), Conflict> {
    for (from, to) in [(first, second), (second ^ 1, first ^ 1)] {
        let task = problem.task(from);
        let pushed = problem.starts_from(to, trail.value(from) + task.lag);
        trail.set(problem, pushed, Reason::Machine { from, depth: 0 })?;
        let further = trail.after[usize::from(to)] & !trail.after[usize::from(from)];
        for slot in members(further) {
            let onward = problem.before(problem.task(to), slot).variable();
            trail.set(
                problem,
                problem.before(task, slot),
                Reason::Transitive(order, onward),
            )?;
        }
    }
    Ok(())
}

/// Finds the cycle in a chain of pushes that is longer than the shop has operations.
///
/// Left alone, the cycle would raise its bounds lap by lap up to the horizon, however far that is.
#[cold]
fn cycle(problem: &Problem, trail: &mut Trail, mut task: Variable) -> Conflict {
    let mut event = trail.cause(trail.bound(task));
    let mut orders: Vec<Literal> = Vec::new();
    let mut visited = vec![None; problem.tasks.len()];
    loop {
        if let Some(start) = visited[usize::from(task)].replace(orders.len()) {
            // Routes have no cycle, so this one has an order on it.
            return Conflict(
                !orders[start],
                trail.store(orders[start + 1..].iter().copied()),
            );
        }
        let from = match trail.event(event).reason {
            Reason::Job { from, .. } => from,
            Reason::Machine { from, .. } => {
                orders.push(problem.before(problem.task(from), problem.task(task).slot));
                from
            }
            _ => unreachable!("a chain of pushes this long visits some task twice"),
        };
        let pushed = trail.event(event).literal.value();
        event = trail.cause(Literal::at_least(
            from,
            pushed - problem.distance(from, task),
        ));
        task = from;
    }
}
