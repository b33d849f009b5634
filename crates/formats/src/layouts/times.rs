//! Durations as they are typed in text layouts: `3`, `2.5`, `2,5`, and in routes `90 min` or `1:30`.

use model::{Decimal, NumberError, Scale, Ticks, Unit};

use crate::{
    rounding::Rounding,
    source::{Faults, quoted},
};

pub(super) struct Times<'a> {
    pub(super) scale: Scale,
    rounding: Rounding<'a>,
    /// The first number like `1,250`, which is read as a decimal if another number settles that.
    doubtful: Option<&'a str>,
    decimal_comma_seen: bool,
}

impl<'a> Times<'a> {
    pub(super) fn new(scale: Scale) -> Self {
        Self {
            scale,
            rounding: Rounding::default(),
            doubtful: None,
            decimal_comma_seen: false,
        }
    }

    /// `what` is `duration`, `due date` or the like. After a fault, the result is zero.
    pub(super) fn read(&mut self, text: &'a str, what: &str, faults: &mut Faults<'a>) -> Ticks {
        let (fault, cure) = match (self.scale.0, with_unit(text)) {
            (Some(_), None) if self.decimal(text, Scale::PLAIN).is_ok_and(|n| n.ticks != 0) => (
                "has no unit, though other times have one",
                "Add its unit: s, min or h.",
            ),
            (_, parts) => match self.sum(text, parts) {
                Ok(number) => return self.rounding.take(text, number),
                Err(NumberError::TooLarge) => ("is too large", "Use a larger unit."),
                Err(NumberError::NotANumber) => {
                    ("is not a number", "Write a number such as 12 or 2.5.")
                }
            },
        };
        faults.add(text, format!("The {what} {} {fault}.", quoted(text)), cure);
        0
    }

    fn sum(&mut self, text: &'a str, parts: Option<Parts<'a>>) -> Result<Decimal, NumberError> {
        let Some(parts) = parts.filter(|_| self.scale.0.is_some()) else {
            return self.decimal(text, self.scale);
        };
        let mut total = Decimal {
            ticks: 0,
            rounded: false,
        };
        for (number, unit) in parts {
            let part = self.decimal(number, Scale(Some(unit)))?;
            total.ticks += part.ticks;
            total.rounded |= part.rounded;
        }
        Ok(total)
    }

    fn decimal(&mut self, text: &'a str, scale: Scale) -> Result<Decimal, NumberError> {
        if let Ok(whole) = text.parse::<u32>() {
            return Ok(Decimal {
                ticks: Ticks::from(whole) * scale.ticks_per_unit(),
                rounded: false,
            });
        }
        let Some((head, tail)) = text.split_once(',') else {
            return scale.parse(text);
        };
        let groups = tail.split('.').next().unwrap_or(tail);
        let grouped = (1..=3).contains(&head.len())
            && !head.starts_with('0')
            && !head.contains('.')
            && groups.split(',').all(|group| group.len() == 3);
        if grouped && tail.len() > 3 {
            return scale.parse(&text.replace(',', ""));
        }
        if grouped {
            self.doubtful.get_or_insert(text);
        }
        self.decimal_comma_seen |= !grouped;
        scale.parse(&format!("{head}.{tail}"))
    }

    /// The notice on rounding, if there was any.
    pub(super) fn finish(self, faults: &mut Faults<'a>) -> Option<String> {
        if let Some(text) = self.doubtful.filter(|_| !self.decimal_comma_seen) {
            let (whole, decimal) = (text.replace(',', ""), text.replace(',', "."));
            faults.add(
                text,
                format!("The comma in {text} could be a thousands mark or a decimal mark."),
                format!("Write {whole} or {decimal}, and the like elsewhere."),
            );
        }
        self.rounding.notice(self.scale)
    }
}

type Parts<'a> = Vec<(&'a str, Unit)>;

/// Splits `1:30`, `90 min` or `1h30min` into numbers with their units.
pub(super) fn with_unit(text: &str) -> Option<Parts<'_>> {
    const CLOCK: [Unit; 3] = [Unit::Hours, Unit::Minutes, Unit::Seconds];
    if text.contains(':') {
        let parts: Parts = text.splitn(3, ':').zip(CLOCK).collect();
        let sixty = |(digits, _): &(&str, Unit)| digits.len() == 2 && *digits < "60";
        return (parts[1..].iter().all(sixty) && !text.contains('-')).then_some(parts);
    }
    let mut parts = Parts::new();
    let mut rest = text;
    while !rest.is_empty() && parts.len() < CLOCK.len() {
        let (number, tail) = rest.split_at(rest.find(char::is_alphabetic)?);
        rest = tail.trim_start_matches(char::is_alphabetic);
        let unit = match &*tail[..tail.len() - rest.len()].to_ascii_lowercase() {
            "h" | "hr" | "hrs" | "hour" | "hours" => Unit::Hours,
            "m" | "min" | "mins" | "minute" | "minutes" => Unit::Minutes,
            "s" | "sec" | "secs" | "second" | "seconds" => Unit::Seconds,
            _ => return None,
        };
        parts.push((number.trim(), unit));
    }
    (rest.is_empty() && !parts.is_empty()).then_some(parts)
}
