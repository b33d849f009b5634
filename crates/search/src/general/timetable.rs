//! A machine's working time, laid out so that placing an operation needs no binary search.

use model::{Span, Ticks, WorkingTime};

/// Knows nothing by default, and nothing beyond the reach that it was laid out for.
#[derive(Default)]
pub(super) struct Timetable {
    spans: Vec<Span>,
    /// Per span, and one more: the working time before it.
    worked: Vec<Ticks>,
    by_time: Buckets,
    by_work: Buckets,
}

/// For evenly spaced values, the first span that may hold each.
#[derive(Default)]
struct Buckets {
    shift: u32,
    first: Vec<u32>,
}

impl Buckets {
    fn new(ends: &[Ticks]) -> Self {
        let last = ends.last().copied().unwrap_or(0);
        let shift = (last / (4 * ends.len() as i64 + 1)).max(1).ilog2();
        let first = (0..=last >> shift)
            .map(|bucket| ends.partition_point(|&end| end <= bucket << shift) as u32)
            .collect();
        Self { shift, first }
    }

    #[inline]
    fn get(&self, value: Ticks) -> Option<usize> {
        let bucket = usize::try_from(value >> self.shift).ok()?;
        self.first.get(bucket).map(|&span| span as usize)
    }
}

impl Timetable {
    pub(super) fn new(working_time: &WorkingTime, reach: Ticks) -> Self {
        let spans = working_time.spans(Span { from: 0, to: reach });
        let mut worked = vec![0];
        for span in &spans {
            worked.push(worked[worked.len() - 1] + span.to - span.from);
        }
        let ends: Vec<_> = spans.iter().map(|span| span.to).collect();
        Self {
            by_time: Buckets::new(&ends),
            by_work: Buckets::new(&worked[1..]),
            spans,
            worked,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    /// As [`WorkingTime::place`], for a positive duration.
    #[inline]
    pub(super) fn place(&self, ready: Ticks, duration: Ticks) -> Option<Span> {
        let mut at = self.by_time.get(ready)?;
        while self.spans.get(at)?.to <= ready {
            at += 1;
        }
        let span = self.spans[at];
        let from = ready.max(span.from);
        let mut to = from + duration;
        if to > span.to {
            let work = self.worked[at] + to - span.from;
            at = self.by_work.get(work - 1)?;
            while *self.worked.get(at + 1)? < work {
                at += 1;
            }
            to = self.spans[at].from + work - self.worked[at];
        }
        Some(Span { from, to })
    }
}
