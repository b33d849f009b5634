use proptest::prelude::*;
use zeroslack_model::*;

use crate::shops::seeded;

const HOURS: Scale = Scale(Some(Unit::Hours));

#[test]
fn decimals_are_read_exactly() {
    let read = |scale: Scale, text| {
        scale
            .parse(text)
            .map(|number| (number.ticks, number.rounded))
    };
    assert_eq!(
        read(Scale::PLAIN, "8100000037.000001"),
        Ok((8_100_000_037_000_001, false))
    );
    assert_eq!(read(Scale::PLAIN, "-1.5e2"), Ok((-150_000_000, false)));
    assert_eq!(read(Scale::PLAIN, "0.0000004"), Ok((0, true)));
    assert_eq!(read(HOURS, "0.333333333333333"), Ok((1200, true)));
    assert_eq!(read(HOURS, "0.3333333333333333"), Ok((1200, false)));
    assert_eq!(read(HOURS, "1e400"), Err(NumberError::TooLarge));
    assert_eq!(read(HOURS, "1e-400"), Ok((0, true)));
    for text in ["", ".", "-", "1,5", "1.2.3", "e5", "NaN", "inf", "--1"] {
        assert_eq!(read(HOURS, text), Err(NumberError::NotANumber), "{text}");
    }
}

#[test]
fn numbers_for_people_are_short() {
    assert_eq!(HOURS.label(1200), "0.33 h");
    assert_eq!(HOURS.label(3599), "1 h");
    assert_eq!(HOURS.short(-1), "0");
    assert_eq!(
        Cost::weighted(5400, Weight::parse("0.5").unwrap()).label(HOURS),
        "0.75 h"
    );
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn every_tick_survives_a_file(digits in 0..19u32, ticks in -MAX_TICKS..MAX_TICKS, unit in 0..4usize) {
        let (scale, ticks) = (Scale(Unit::ALL.get(unit).copied()), ticks / 10i64.pow(digits));
        prop_assert_eq!(scale.parse(&scale.exact(ticks)), Ok(Decimal { ticks, rounded: false }));
        let cost = Cost::of_time(ticks);
        prop_assert_eq!(Cost::parse(&cost.exact(scale), scale), Ok(cost));
    }

    #[test]
    fn a_weighted_cost_survives_a_file(cost in 0..1i64 << 50, unit in 1..4usize) {
        let (scale, cost) = (Scale(Some(Unit::ALL[unit - 1])), Cost(cost.into()));
        prop_assert_eq!(Cost::parse(&cost.exact(scale), scale), Ok(cost));
    }
}
