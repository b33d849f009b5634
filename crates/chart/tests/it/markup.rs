use model::Shop;
use roxmltree::Document as Xml;
use zeroslack_chart::*;

use crate::shops::*;

#[test]
fn every_character_survives_or_is_replaced() {
    let allowed = |c: char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..);
    let all = || ('\0'..='\u{100}').chain('\u{fff0}'..='\u{10010}');
    let text: String = all().chain("]]>&amp;".chars()).collect();
    let kept = |c| if allowed(c) { c } else { '\u{fffd}' };
    let expected: String = text.chars().map(kept).collect();
    let source = format!("<a b=\"{0}\" c='{0}'>{0}</a>", escape(&text));
    let xml = Xml::parse(&source).unwrap();
    let element = xml.root_element();
    for read in [
        element.attribute("b"),
        element.attribute("c"),
        element.text(),
    ] {
        assert_eq!(read, Some(&*expected));
    }
}

#[test]
fn names_stay_text_and_a_file_stands_alone() {
    let mut shop = Shop::from_routes(&[[(0, 5)]]);
    shop.name = Some("R&D <1>".into());
    shop.jobs[0].name = "\"><b>x</b>".into();
    shop.machines[0].name = "</text>".into();
    let svg = gantt_svg(&plan_of(shop), &Export::default());
    let xml = Xml::parse(&svg).unwrap();
    assert_eq!(bars(&xml)[0].attribute("data-job"), Some("\"><b>x</b>"));
    for text in ["R&D <1>", "</text>", "Critical path"] {
        assert!(texts(&xml).contains(&text), "{text}");
    }
    assert!(xml.root_element().has_attribute("color"));
    for node in xml.descendants() {
        assert!(!node.has_tag_name("b") && !node.has_tag_name("style"));
        assert!(!node.has_attribute("style") && !node.has_attribute("id"));
    }
}
