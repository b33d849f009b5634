//! The library and its catalogue.

use model::{Instance, Scale};
use zeroslack_formats::library::{CATALOGUE, Entry, find, recognise, search, set};

use crate::shops::{read, routes};

fn names(entries: &[&Entry]) -> Vec<&'static str> {
    entries.iter().map(|entry| entry.name).collect()
}

#[test]
fn every_file_matches_its_entry() {
    assert_eq!(CATALOGUE.len(), 242);
    for entry in CATALOGUE {
        let instance = entry.instance();
        assert_eq!(instance.shop().name.as_deref(), Some(entry.name));
        assert_eq!(
            instance.op_count(),
            usize::from(entry.jobs * entry.machines)
        );
        let mut loads = vec![0; instance.machine_count()];
        for choice in instance.op_ids().map(|op| instance.op(op).options[0]) {
            loads[choice.machine.index()] += choice.duration / Scale::PLAIN.ticks_per_unit();
        }
        assert!(
            loads.iter().all(|&load| load <= entry.lower_bound),
            "{}",
            entry.name
        );
        assert!(entry.lower_bound <= entry.upper_bound && !entry.family().credit.is_empty());
    }
}

#[test]
fn names_sets_and_searches_find_what_they_say() {
    for (asked, name) in [
        ("FT10", "ft10"),
        ("la1", "la01"),
        ("yn04", "yn4"),
        ("mt06", "ft06"),
    ] {
        assert_eq!(find(asked).unwrap().name, name);
    }
    for unknown in ["ta001", "ft", "ft11", "", "é1"] {
        assert_eq!(find(unknown), None);
    }
    for (name, count) in [
        ("paper", 55),
        ("ta", 80),
        ("ta01-ta50", 50),
        ("dmu41-80", 40),
        ("ft10", 1),
    ] {
        assert_eq!(set(name).unwrap().len(), count, "{name}");
    }
    for unknown in ["ta50-ta01", "ta01-la05", "ta01-ta99", "shop.txt"] {
        assert_eq!(set(unknown), None);
    }
    assert_eq!(names(&search("ft")), ["ft06", "ft10", "ft20"]);
    assert_eq!(names(&search("Fisher 10×10")), ["ft10"]);
}

#[test]
fn an_instance_is_recognised_in_any_layout_but_not_once_it_is_changed() {
    let entry = find("ft06").unwrap();
    let typed = routes(&read(entry.text()))
        .replace("; ", "\n")
        .replace("M2/", "Saw/");
    let mut shop = read(&typed).document.instance.shop().clone();
    assert_eq!(
        recognise(&Instance::new(shop.clone()).unwrap()),
        Some(entry)
    );
    shop.jobs[3].release = 1;
    assert_eq!(recognise(&Instance::new(shop.clone()).unwrap()), None);
    shop.jobs[3].release = 0;
    shop.jobs[3].operations[2].options[0].duration += 1;
    assert_eq!(recognise(&Instance::new(shop).unwrap()), None);
}
