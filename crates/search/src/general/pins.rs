//! Says why pins cannot be kept.

use super::{graph::Graph, problem::Problem};
use crate::Refusal;

const CURE: &str = "Remove the pin or move it.";

/// Finds the faults that need no search: in a pin by itself, or between two.
pub(super) fn review(problem: &Problem, now: model::Ticks) -> Result<(), Refusal> {
    let mut places = Vec::new();
    for &index in &problem.pinned {
        let task = &problem.tasks[index];
        let Some(pin) = problem.instance.op(task.op).pin else {
            continue;
        };
        let machine = pin.machine.index();
        let span = problem.place(machine, pin.start, task.shortest);
        let time = |time| problem.instance.time_label(time);
        let fault = if span.from != pin.start {
            "the machine is not working then".into()
        } else if pin.start < now {
            format!("it has not begun and the time is now {}", time(now))
        } else if pin.start < problem.stations[machine].free {
            let free = time(problem.stations[machine].free);
            format!("work that has begun holds the machine until {free}")
        } else if pin.start < task.earliest.from {
            format!(
                "its job cannot be there before {}",
                time(task.earliest.from)
            )
        } else {
            places.push((machine, span, index));
            continue;
        };
        return Err(refusal(problem, index, &fault));
    }
    places.sort_unstable();
    for pair in places.windows(2) {
        let [(machine, early, first), (other, late, second)] = [pair[0], pair[1]];
        if machine == other && late.from < early.to {
            let holder = problem.instance.op_label(problem.tasks[first].op);
            let until = problem.instance.time_label(early.to);
            let fault = format!("{holder} is pinned there until {until}");
            return Err(refusal(problem, second, &fault));
        }
    }
    Ok(())
}

/// `graph` is the best attempt. `proved` says that no other attempt can succeed.
pub(super) fn overrun(problem: &Problem, graph: &Graph, proved: bool) -> Refusal {
    let pinned = problem.pinned.iter().copied();
    let pushed = pinned.filter(|&task| graph.overrun_of(problem, task) > 0);
    let first = pushed.min_by_key(|&task| problem.tasks[task].floor);
    let fault = if proved {
        "the work and changeovers before it do not fit around the other pins and begun work"
    } else {
        "no plan was found that fits the work and changeovers before it around the other pins"
    };
    refusal(problem, first.unwrap_or(problem.pinned[0]), fault)
}

fn refusal(problem: &Problem, task: usize, fault: &str) -> Refusal {
    let (instance, op) = (&problem.instance, problem.tasks[task].op);
    let place = instance.op(op).pin.map_or_else(String::new, |pin| {
        let machine = &instance.machine(pin.machine).name;
        format!(" to {machine} at {}", instance.time_label(pin.start))
    });
    let name = instance.op_label(op);
    Refusal(format!("{name} is pinned{place}, but {fault}. {CURE}"))
}
