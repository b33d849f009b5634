//! Reads the calendar, shifts and spans of time.

use model::{Calendar, Date, LocalTime, Shift, Span, Weekdays};

use super::reader::Reader;
use crate::json::Json;

impl<'a> Reader<'a> {
    pub(super) fn calendar(&mut self, value: Json<'a>) -> Calendar {
        let names = ["start", "zone", "shifts", "holidays"];
        let [start, zone, shifts, holidays] = self.object(value, "The calendar", names);
        let example = "a local date and time such as \"2026-03-02T08:00\"";
        Calendar {
            start: self.parsed(start, "start", example, |start| {
                LocalTime::parse(&start.string()?)
            }),
            zone: self.text(zone, "zone"),
            shifts: self.list(shifts, "shifts", Self::shift),
            holidays: self.list(holidays, "holidays", |reader, day| {
                let example = "dates such as \"2026-04-03\"";
                reader.parsed(Some(day), "holidays", example, |day| {
                    Date::parse(&day.string()?)
                })
            }),
        }
    }

    pub(super) fn shift(&mut self, value: Json<'a>) -> Option<Shift> {
        let [days, from, to] = self.record(value, "A shift", ["days", "from", "to"]);
        let days = self.list(days, "days", |reader, day| {
            let expected = "mon, tue, wed, thu, fri, sat or sun, in double quotes";
            reader.parsed(Some(day), "days", expected, |day| {
                let day = day.string()?;
                Weekdays::KEYS.iter().position(|key| *key == day)
            })
        });
        let [from, to] = [(from, "from"), (to, "to")].map(|(value, field)| {
            self.parsed(value, field, "a time of day such as \"08:00\"", |time| {
                LocalTime::parse_time_of_day(&time.string()?)
            })
        });
        Some(Shift {
            days: Weekdays(days.iter().fold(0, |bits, day| bits | 1 << day)),
            from: from?,
            to: to?,
        })
    }

    pub(super) fn span(&mut self, value: Json<'a>) -> Option<Span> {
        let [from, to] = self.record(value, "A span of time", ["from", "to"]);
        let (from, to) = (self.time(from, "from"), self.time(to, "to"));
        Some(Span {
            from: from?,
            to: to?,
        })
    }
}
