use zeroslack_model::*;

use crate::shops::*;

fn causes(shop: Shop) -> Vec<String> {
    Instance::new(shop)
        .unwrap_err()
        .into_iter()
        .map(|flaw| flaw.cause)
        .collect()
}

#[test]
fn all_flaws_are_reported_at_once() {
    let mut shop = Shop::from_routes(&[vec![(0, 2), (1, -3)], vec![], vec![(1, 1)]]);
    shop.machines[1].name = "M1".into();
    shop.jobs[2].weight = Weight(-ONE);
    shop.calendar.zone = Some("Mars/Olympus".into());
    assert_eq!(
        causes(shop),
        [
            "The calendar names the unknown time zone \"Mars/Olympus\".",
            "Machine \"M1\" occurs twice.",
            "Job \"J1\" step 2 has the negative duration -3.",
            "Job \"J2\" has no operations.",
            "Job \"J3\" has the weight -1.",
        ]
    );
}

#[test]
fn a_machine_that_never_works_is_an_error() {
    for shifts in [vec![], vec![shift(Weekdays(0), "08:00", "16:00")]] {
        let mut shop = berlin("2026-03-02T08:00", vec![]);
        shop.machines[0].shifts = Some(shifts);
        assert_eq!(
            causes(shop),
            ["Machine \"M1\" never works: it has no shift on any day."]
        );
    }
}

#[test]
fn shifts_need_a_unit_and_a_start() {
    let mut shop = Shop::from_routes(&[[(0, 1)]]);
    shop.calendar.shifts = vec![shift(Weekdays::EVERY_DAY, "08:00", "16:00")];
    assert_eq!(
        causes(shop),
        [
            "The calendar has shifts, but times have no unit.",
            "The calendar has shifts, but the plan has no start date.",
        ]
    );
}

#[test]
fn times_that_would_overflow_are_refused() {
    let shop = Shop::from_routes(&[[(0, 1_000_000_000_000), (0, 1_000_000_000_000)]]);
    assert!(causes(shop)[0].contains("add up to more than"));
}
