//! When one machine works. Every question comes down to the working time since time zero.

use std::sync::OnceLock;

use super::{Clock, DAY, Date, Shift};
use crate::{Span, Ticks};

/// Shifts are laid out on demand, each level reaching four times as far as the one before.
const LEVELS: usize = 7;
const FIRST_REACH: Ticks = 128 * DAY;

/// Where a calendar ends, after some 1,400 years. The checker refuses anything later.
pub(crate) const HORIZON: Ticks = reach(LEVELS - 1);

const FOREVER: Ticks = Ticks::MAX / 2;

const fn reach(level: usize) -> Ticks {
    FIRST_REACH << (2 * level)
}

#[derive(Debug, Default)]
pub struct WorkingTime {
    clock: Option<Clock>,
    shifts: Vec<Shift>,
    /// Sorted.
    holidays: Vec<Date>,
    overtime: Vec<Span>,
    downtime: Vec<Span>,
    tables: [OnceLock<Table>; LEVELS],
}

/// Sorted, separate working spans, each with the working time before it.
#[derive(Debug)]
struct Table {
    spans: Vec<(Span, Ticks)>,
    /// The table says nothing from here on.
    reach: Ticks,
    /// Working time before the last span, which `reach` may have cut short.
    certain_work: Ticks,
}

impl WorkingTime {
    pub(crate) fn new(
        clock: Option<&Clock>,
        shifts: &[Shift],
        holidays: &[Date],
        overtime: &[Span],
        downtime: &[Span],
    ) -> Self {
        let mut holidays = holidays.to_vec();
        holidays.sort_unstable();
        Self {
            clock: clock.cloned(),
            shifts: shifts.to_vec(),
            holidays,
            overtime: overtime.to_vec(),
            downtime: downtime.to_vec(),
            tables: Default::default(),
        }
    }

    /// The machine never stops, so working time is elapsed time.
    #[inline]
    pub fn is_continuous(&self) -> bool {
        self.shifts.is_empty() && self.holidays.is_empty() && self.downtime.is_empty()
    }

    /// Working time from time zero to `time`.
    #[inline]
    pub fn worked_until(&self, time: Ticks) -> Ticks {
        if self.is_continuous() {
            return time;
        }
        let spans = &self.table(|table| time <= table.reach).spans;
        match spans
            .partition_point(|(span, _)| span.from < time)
            .checked_sub(1)
        {
            Some(last) => spans[last].1 + time.min(spans[last].0.to) - spans[last].0.from,
            None => 0,
        }
    }

    /// The first moment at which `work` has been done: where an operation ends.
    #[inline]
    pub fn earliest_with(&self, work: Ticks) -> Ticks {
        if work <= 0 {
            work
        } else {
            self.latest_with(work - 1) + 1
        }
    }

    /// The last moment at which no more than `work` has been done: where an operation starts.
    #[inline]
    pub fn latest_with(&self, work: Ticks) -> Ticks {
        if self.is_continuous() || work < 0 {
            return work;
        }
        let spans = &self.table(|table| work < table.certain_work).spans;
        let (span, before) = spans[spans.partition_point(|&(_, before)| before <= work) - 1];
        span.from + work - before
    }

    pub fn between(&self, from: Ticks, to: Ticks) -> Ticks {
        self.worked_until(to) - self.worked_until(from)
    }

    /// The earliest span of `duration` working time from `ready`. Zero needs no working time.
    #[inline]
    pub fn place(&self, ready: Ticks, duration: Ticks) -> Span {
        if duration == 0 {
            return Span {
                from: ready,
                to: ready,
            };
        }
        let before = self.worked_until(ready);
        Span {
            from: self.latest_with(before),
            to: self.earliest_with(before + duration),
        }
    }

    /// The working spans that meet `window`, cut to it.
    pub fn spans(&self, window: Span) -> Vec<Span> {
        let spans = &self.table(|table| window.to <= table.reach).spans;
        spans[spans.partition_point(|(span, _)| span.to <= window.from)..]
            .iter()
            .take_while(|(span, _)| span.from < window.to)
            .map(|(span, _)| Span {
                from: span.from.max(window.from),
                to: span.to.min(window.to),
            })
            .collect()
    }

    fn table(&self, suffices: impl Fn(&Table) -> bool) -> &Table {
        let at = |level: usize| self.tables[level].get_or_init(|| self.lay_out(level));
        let enough = |table: &&Table| table.reach == FOREVER || suffices(table);
        (0..LEVELS - 1)
            .map(at)
            .find(enough)
            .unwrap_or_else(|| at(LEVELS - 1))
    }

    fn lay_out(&self, level: usize) -> Table {
        let endless = self.shifts.is_empty() || level == LEVELS - 1;
        let mut open = self.regular_spans(reach(level));
        if endless {
            // Past the horizon too, every question has an answer, for the checker to refuse.
            open.push(Span {
                from: HORIZON,
                to: FOREVER,
            });
        }
        open.extend(&self.overtime);
        let reach = if endless { FOREVER } else { reach(level) };
        let outside = [
            Span {
                from: -FOREVER,
                to: 0,
            },
            Span {
                from: reach,
                to: Ticks::MAX,
            },
        ];
        let mut work = 0;
        let spans: Vec<_> = subtract(
            merged(open),
            &merged([&self.downtime[..], &outside].concat()),
        )
        .into_iter()
        .map(|span| {
            let before = work;
            work += span.to - span.from;
            (span, before)
        })
        .collect();
        Table {
            certain_work: spans.last().map_or(0, |last| last.1),
            spans,
            reach,
        }
    }

    /// Shifts up to `reach`, less holidays; without shifts, all time but the holidays.
    fn regular_spans(&self, reach: Ticks) -> Vec<Span> {
        let always = vec![Span {
            from: 0,
            to: FOREVER,
        }];
        let Some(clock) = &self.clock else {
            return always;
        };
        let span = |day: Date, from, to| Span {
            from: clock.ticks(day.at(from)),
            to: clock.ticks(day.at(to)),
        };
        if self.shifts.is_empty() {
            let holidays = self.holidays.iter().map(|&day| span(day, 0, DAY));
            return subtract(always, &merged(holidays.collect()));
        }
        // The day before time zero may start a night shift.
        let first = clock.local(0).date().0 - 2;
        (first..first + (reach / DAY) as i32 + 5)
            .map(Date)
            .filter(|day| self.holidays.binary_search(day).is_err())
            .flat_map(|day| {
                let shifts = self
                    .shifts
                    .iter()
                    .filter(move |s| s.days.contains(day.weekday()));
                shifts.map(move |shift| span(day, shift.from.into(), shift.end()))
            })
            .collect()
    }
}

/// The working time of an ordinary week, counting overlaps once.
pub(crate) fn weekly_seconds(shifts: &[Shift]) -> Ticks {
    let spans = shifts.iter().flat_map(|shift| {
        let days = (0..7)
            .filter(|&day| shift.days.contains(day))
            .map(|day| day as i64 * DAY);
        days.map(|day| Span {
            from: day + i64::from(shift.from),
            to: day + shift.end(),
        })
    });
    merged(spans.collect())
        .iter()
        .map(|span| span.to - span.from)
        .sum()
}

fn merged(mut spans: Vec<Span>) -> Vec<Span> {
    spans.retain(|span| span.from < span.to);
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let joins = next.from <= kept.to;
        if joins {
            kept.to = kept.to.max(next.to);
        }
        joins
    });
    spans
}

/// Both lists are merged.
fn subtract(open: Vec<Span>, closed: &[Span]) -> Vec<Span> {
    let mut left = Vec::with_capacity(open.len());
    for Span { mut from, to } in open {
        let gaps = &closed[closed.partition_point(|gap| gap.to <= from)..];
        for gap in gaps.iter().take_while(|gap| gap.from < to) {
            if from < gap.from {
                left.push(Span { from, to: gap.from });
            }
            from = gap.to;
        }
        if from < to {
            left.push(Span { from, to });
        }
    }
    left
}
