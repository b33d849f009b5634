//! The operations that wait for one machine, kept so that no step has to look at them all.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, BinaryHeap},
};

use model::{Instance, MachineId, OpId, Span, Ticks};

use crate::Scheme;

/// An operation's place in a contest: the smallest wins, so ties go to the lowest job.
pub(super) type Bid = (i64, OpId);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Waiting {
    pub(super) ready: Ticks,
    pub(super) op: OpId,
    pub(super) duration: Ticks,
    /// The rule's number, negated where the rule prefers more.
    pub(super) priority: i64,
}

/// Operations that have arrived and would all start at the same moment. Those that went to
/// another machine are dropped when they come to the top.
#[derive(Default)]
struct Lane {
    by_time: BinaryHeap<Reverse<Bid>>,
    by_priority: BinaryHeap<Reverse<(Bid, Ticks)>>,
}

pub(super) struct Queue {
    instance: Instance,
    machine: MachineId,
    scheme: Scheme,
    /// The last operation on the machine, and its end.
    last: Option<(OpId, Ticks)>,
    /// Families that some changeover of this machine leads to.
    changed_to: BTreeSet<String>,
    /// By family, where it matters, and by whether the operations take any working time.
    lanes: BTreeMap<(Option<u32>, bool), Lane>,
    /// Not yet ready when the machine becomes free.
    coming: BTreeSet<Waiting>,
}

impl Queue {
    pub(super) fn new(instance: &Instance, machine: MachineId, scheme: Scheme) -> Self {
        let changeovers = instance.machine(machine).changeovers.iter();
        Self {
            instance: instance.clone(),
            machine,
            scheme,
            last: None,
            changed_to: changeovers.map(|change| change.to.clone()).collect(),
            lanes: BTreeMap::new(),
            coming: BTreeSet::new(),
        }
    }

    /// When `op` would run if it went next.
    pub(super) fn span(&self, op: OpId, ready: Ticks, duration: Ticks) -> Span {
        let working_time = self.instance.working_time(self.machine);
        let free = match self.last {
            None => 0,
            Some((_, end)) if self.changed_to.is_empty() => end,
            Some((last, end)) => {
                let change = self.instance.changeover(self.machine, last, op);
                working_time.place(end, change).to
            }
        };
        working_time.place(ready.max(free), duration)
    }

    /// The moment by which the scheme finds the next conflict.
    pub(super) fn moment(&self, op: OpId, ready: Ticks, duration: Ticks) -> Bid {
        let span = self.span(op, ready, duration);
        match self.scheme {
            Scheme::Active => (span.to, op),
            Scheme::NonDelay => (span.from, op),
        }
    }

    pub(super) fn push(&mut self, waiting: Waiting) {
        let Waiting {
            ready,
            op,
            duration,
            priority,
        } = waiting;
        if ready > self.last.map_or(0, |last| last.1) {
            self.coming.insert(waiting);
            return;
        }
        let job = self.instance.job_of(op);
        let matters = !self.changed_to.is_empty()
            && (self.instance.job(job).family.as_ref())
                .is_some_and(|name| self.changed_to.contains(name));
        let family = self.instance.family(job).filter(|_| matters);
        let lane = self.lanes.entry((family, duration > 0)).or_default();
        // The non-delay scheme asks only when a lane starts, which one tick tells.
        let length = match self.scheme {
            Scheme::Active => duration,
            Scheme::NonDelay => duration.min(1),
        };
        lane.by_time.push(Reverse((length, op)));
        lane.by_priority.push(Reverse(((priority, op), duration)));
    }

    pub(super) fn withdraw(&mut self, waiting: &Waiting) {
        self.coming.remove(waiting);
    }

    pub(super) fn occupy(&mut self, op: OpId, end: Ticks) {
        self.last = Some((op, end));
        while let Some(&waiting) = self.coming.first().filter(|first| first.ready <= end) {
            self.coming.pop_first();
            self.push(waiting);
        }
    }

    /// The earliest [`Self::moment`] in the queue.
    pub(super) fn offer(&mut self, is_placed: &[bool]) -> Option<Bid> {
        for lane in self.lanes.values_mut() {
            while lane
                .by_time
                .peek()
                .is_some_and(|top| is_placed[top.0.1.index()])
            {
                lane.by_time.pop();
            }
        }
        if self.lanes.len() > 2 {
            self.lanes.retain(|_, lane| !lane.by_time.is_empty());
        }
        let tops = self.lanes.values().filter_map(|lane| lane.by_time.peek());
        let mut best = tops
            .map(|&Reverse((length, op))| self.moment(op, 0, length))
            .min();
        for waiting in &self.coming {
            if best.is_some_and(|best| best < (waiting.ready, waiting.op)) {
                break;
            }
            let bid = self.moment(waiting.op, waiting.ready, waiting.duration);
            best = Some(best.map_or(bid, |best| best.min(bid)));
        }
        best
    }

    /// The member of the conflict set at `time` that the rule prefers.
    pub(super) fn winner(&mut self, time: Ticks, is_placed: &[bool]) -> Option<OpId> {
        for lane in self.lanes.values_mut() {
            while lane
                .by_priority
                .peek()
                .is_some_and(|top| is_placed[top.0.0.1.index()])
            {
                lane.by_priority.pop();
            }
        }
        let arrived = (self.lanes.values())
            .filter_map(|lane| lane.by_priority.peek())
            .map(|&Reverse((bid, duration))| (bid, 0, duration));
        let coming = (self.coming.iter())
            .take_while(|waiting| waiting.ready <= time)
            .map(|waiting| {
                (
                    (waiting.priority, waiting.op),
                    waiting.ready,
                    waiting.duration,
                )
            });
        arrived
            .chain(coming)
            .filter(|&(bid, ready, duration)| {
                self.competes(self.span(bid.1, ready, duration), time)
            })
            .map(|(bid, ..)| bid)
            .min()
            .map(|bid| bid.1)
    }

    pub(super) fn competes(&self, span: Span, time: Ticks) -> bool {
        match self.scheme {
            // An operation of length zero does not start before its own end.
            Scheme::Active => span.from < time || span.to == time,
            Scheme::NonDelay => span.from == time,
        }
    }
}
