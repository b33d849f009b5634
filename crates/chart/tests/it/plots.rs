use roxmltree::Document as Xml;
use zeroslack_chart::*;

use crate::shops::*;

fn series(name: &str, points: &[(f64, f64)]) -> Series {
    Series {
        name: name.into(),
        points: points.into(),
        reference: false,
    }
}

#[test]
fn curves_have_round_ticks_and_a_key() {
    let curves = [
        series("<a>", &[(0.0, 1074.0), (0.4, 960.0), (2.0, 930.0)]),
        series("b", &[(0.01, 1000.0)]),
    ];
    for (log_x, tick) in [(false, "1.0"), (true, "0.1")] {
        let plot = Plot {
            log_x,
            ..Plot::default()
        };
        let svg = line_chart(&plot, &curves);
        let xml = Xml::parse(&svg).unwrap();
        for text in ["950", "<a>", tick] {
            assert!(texts(&xml).contains(&text), "{text}");
        }
    }
}

#[test]
fn odd_data_still_gives_a_small_picture() {
    for points in [&[][..], &[(0.0, 0.0)], &[(1.0, 5e12)], &[(f64::NAN, 1.0)]] {
        for log_x in [false, true] {
            let plot = Plot {
                log_x,
                ..Plot::default()
            };
            let svg = line_chart(&plot, &[series("a", points)]);
            assert!(Xml::parse(&svg).is_ok() && svg.len() < 5000 && !svg.contains("NaN"));
        }
    }
}

#[test]
fn columns_rise_and_fall_from_zero() {
    let values = BarSeries {
        name: "gain".into(),
        values: vec![Some(40.0), None, Some(-20.0)],
    };
    let categories = ["a", "b", "c"].map(String::from);
    let svg = bar_chart(&Plot::default(), &categories, &[values]);
    let xml = Xml::parse(&svg).unwrap();
    assert_eq!(part(&xml, "series").matches('M').count(), 2);
    assert!(
        ["-20", "0", "40", "b"]
            .iter()
            .all(|it| texts(&xml).contains(it))
    );
}
