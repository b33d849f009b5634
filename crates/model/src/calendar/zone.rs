//! A time zone's offset from UTC. The browser already has the zone database, so only native builds
//! carry a copy.

pub(crate) use source::Zone;

/// Unix seconds of the years 1 and 9998: both databases answer between them.
const RANGE: (i64, i64) = (-62_135_000_000, 253_340_000_000);

#[cfg(not(target_arch = "wasm32"))]
mod source {
    use jiff::{Timestamp, tz::TimeZone};

    #[derive(Clone, Debug)]
    pub(crate) struct Zone(TimeZone);

    impl Zone {
        pub(crate) fn named(name: &str) -> Option<Self> {
            TimeZone::get(name)
                .ok()
                .filter(|zone| !zone.is_unknown())
                .map(Self)
        }

        pub(crate) fn offset_at(&self, unix: i64) -> i64 {
            Timestamp::from_second(unix.clamp(super::RANGE.0, super::RANGE.1))
                .map_or(0, |instant| self.0.to_offset(instant).seconds().into())
        }
    }
}

#[cfg(target_arch = "wasm32")]
mod source {
    use std::{cell::RefCell, collections::BTreeMap};

    use js_sys::{Array, Date, Function, Intl, Object, Reflect};
    use wasm_bindgen::{JsCast, JsValue};

    use crate::calendar::DAY;

    /// Asking the browser is slow, so offsets are remembered at the ends of spans in which no zone
    /// changes twice.
    const SPAN: i64 = 4 * DAY;

    struct Known {
        name: String,
        format: Function,
        offsets: BTreeMap<i64, i64>,
    }

    thread_local! {
        static KNOWN: RefCell<Vec<Known>> = const { RefCell::new(Vec::new()) };
    }

    /// A position in `KNOWN`, because JavaScript values cannot be shared as an `Instance` is.
    #[derive(Clone, Debug)]
    pub(crate) struct Zone(usize);

    impl Zone {
        pub(crate) fn named(name: &str) -> Option<Self> {
            KNOWN.with_borrow_mut(|known| {
                if let Some(position) = known.iter().position(|zone| zone.name == name) {
                    return Some(Self(position));
                }
                let format = offset_format(name)?;
                known.push(Known {
                    name: name.into(),
                    format,
                    offsets: BTreeMap::new(),
                });
                Some(Self(known.len() - 1))
            })
        }

        pub(crate) fn offset_at(&self, unix: i64) -> i64 {
            let unix = unix.clamp(super::RANGE.0, super::RANGE.1);
            KNOWN.with_borrow_mut(|known| {
                let Known {
                    format, offsets, ..
                } = &mut known[self.0];
                let mut remembered = |at| *offsets.entry(at).or_insert_with(|| ask(format, at));
                let from = unix.div_euclid(SPAN) * SPAN;
                let offset = remembered(from);
                if offset == remembered(from + SPAN) {
                    offset
                } else {
                    ask(format, unix)
                }
            })
        }
    }

    fn offset_format(name: &str) -> Option<Function> {
        // Browsers take `+01:00` for a zone too, but the command line could not open that file.
        if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            return None;
        }
        let options = Object::new();
        Reflect::set(&options, &"timeZone".into(), &name.into()).ok()?;
        Reflect::set(&options, &"timeZoneName".into(), &"longOffset".into()).ok()?;
        let intl = Reflect::get(&js_sys::global(), &"Intl".into()).ok()?;
        let class = Reflect::get(&intl, &"DateTimeFormat".into()).ok()?;
        // Through `Reflect`, an unknown zone is an `Err` and not an exception.
        let arguments = Array::of2(&"en-US".into(), &options);
        let format = Reflect::construct(class.unchecked_ref::<Function>(), &arguments).ok()?;
        Some(format.unchecked_into::<Intl::DateTimeFormat>().format())
    }

    /// The format gives `3/2/2026, GMT+01:00`, or ends in `GMT` where there is no offset.
    fn ask(format: &Function, unix: i64) -> i64 {
        let instant = Date::new(&JsValue::from_f64(unix as f64 * 1000.0));
        let text = format
            .call1(&JsValue::NULL, &instant)
            .ok()
            .and_then(|text| text.as_string());
        let text = text.unwrap_or_default();
        let offset = text.rsplit_once("GMT").map_or("", |(_, offset)| offset);
        let sign = if offset.starts_with('+') { 1 } else { -1 };
        let parts = offset
            .split(|c: char| !c.is_ascii_digit())
            .flat_map(str::parse::<i64>);
        sign * parts
            .zip([3600, 60, 1])
            .map(|(count, seconds)| count * seconds)
            .sum::<i64>()
    }
}
