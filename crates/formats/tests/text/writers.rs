//! What is written reads back with the same meaning, and without a question.

use model::{Document, Instance, Shop, Span};
use proptest::prelude::*;
use zeroslack_formats::{Target, write, write_text};

use crate::shops::{classic_shop, read, rich_document, seeded};

fn unsolved(shop: Shop) -> Document {
    Document::unsolved(Instance::new(shop).unwrap())
}

fn reads_back(shop: Shop, target: Target) {
    let text = write(&unsolved(shop.clone()), target).unwrap().text;
    let again = read(&text).document.instance;
    assert_eq!(again.shop().jobs, shop.jobs, "{text}");
    assert_eq!(again.machine_count(), shop.machines.len(), "{text}");
}

#[test]
fn ordinary_shops_are_written_as_bare_numbers() {
    let document = unsolved(Shop::from_routes(&[vec![(0, 5), (1, 8)], vec![(1, 6)]]));
    for (target, expected) in [
        (Target::Standard, "2 2\n0 5 1 8\n1 6\n"),
        (Target::Taillard, "2 2\n5 8\n6 -1\n1 2\n2 -1\n"),
        (Target::Fjs, "2 2 1\n2 1 1 5 1 2 8\n1 1 2 6\n"),
    ] {
        assert_eq!(write(&document, target).unwrap().text, expected);
    }
}

#[test]
fn constraints_are_refused_by_name_and_names_are_dropped_with_a_notice() {
    let mut shop = read("Pin: Saw/5 | Mill/6, Mill/2")
        .document
        .instance
        .shop()
        .clone();
    let refusal = write(&unsolved(shop.clone()), Target::Standard).unwrap_err();
    assert!(refusal.contains("alternative machines") && refusal.contains("fjs"));
    let written = write(&unsolved(shop.clone()), Target::Fjs).unwrap();
    assert!(written.notices[0].contains("names"));
    shop.jobs[0].due = Some(1);
    shop.machines[0].downtime.push(Span { from: 1, to: 2 });
    let refusal = write(&unsolved(shop), Target::Fjs).unwrap_err();
    assert!(refusal.contains("due dates and downtime"), "{refusal}");
}

#[test]
fn the_text_of_a_shop_is_as_simple_as_it_can_be() {
    for text in [
        "# instance x1\n2 2\n0 5 1 8\n1 6\n",
        "1 2\n1 5 2 8\n",
        "1 2 2\n1 2 1 5 2 8\n",
        "Big shaft: Saw(5), Lathe 1(2.5) | Lathe 2(3)\nPin: Saw(1)\n",
    ] {
        assert_eq!(write_text(&read(text).document.instance), text);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn classic_shops_survive_every_layout(shop in classic_shop(1)) {
        for target in [Target::Standard, Target::Taillard, Target::Fjs] {
            reads_back(shop.clone(), target);
        }
    }

    #[test]
    fn flexible_shops_survive_fjs(shop in classic_shop(3)) {
        reads_back(shop, Target::Fjs);
    }

}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_text_of_any_shop_reads_back_exactly(document in rich_document()) {
        let instance = document.instance;
        prop_assert_eq!(read(&write_text(&instance)).document.instance, instance);
    }
}
