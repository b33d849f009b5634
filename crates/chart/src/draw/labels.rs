//! Text on bars. A label lies wholly inside its bar or is left out, so no two can collide.

use std::borrow::Cow;

use model::{DAY, Span};

use super::{Scene, Shown, chains::Crossings};
use crate::{
    Rect, Rows,
    palette::LABEL_INK,
    svg::{Anchor, Svg},
    text,
};

const PADDING: f64 = 2.5;
const SMALLEST_FONT: f64 = 8.0;

pub(super) fn draw(svg: &mut Svg, scene: &Scene, crossings: &Crossings) {
    let instance = &scene.gantt.instance;
    let usual = scene.view.frame.font - 1.0;
    svg.start("g")
        .set("fill", LABEL_INK)
        .set("text-anchor", "middle")
        .set("pointer-events", "none")
        .number("font-size", usual)
        .children();
    for bar in scene.own().filter(|bar| bar.rect.width >= 10.0) {
        let font = usual.min(bar.rect.height * 0.85);
        if font < SMALLEST_FONT {
            continue;
        }
        let name = match scene.gantt.rows {
            Rows::Machines => &instance.job(instance.job_of(bar.op())).name,
            Rows::Jobs => &instance.machine(bar.placed.bar.slot.machine).name,
        };
        let lines = &crossings[bar.placed.row - scene.view.rows.start];
        let Some((x, label)) = place(working_stretch(scene, bar), name, font, lines) else {
            continue;
        };
        svg.text(x, bar.rect.middle().1, font, Anchor::Start);
        if font < usual {
            svg.number("font-size", font);
        }
        if bar.faded || bar.is_ghost() {
            svg.quiet();
        }
        svg.content(&label);
    }
    svg.close("g");
}

/// The longest stretch of a bar that no pause interrupts, since pauses are veiled and hatched.
fn working_stretch(scene: &Scene, bar: &Shown) -> Rect {
    let (slot, times) = (bar.placed.bar.slot, scene.view.times());
    let working_time = scene.gantt.instance.working_time(slot.machine);
    let shown = Span {
        from: slot.start.max(times.from),
        to: slot.end.min(times.to),
    };
    if working_time.is_continuous()
        || shown.to - shown.from > 60 * DAY && scene.gantt.instance.clock().is_some()
    {
        return bar.rect;
    }
    let spans = working_time.spans(shown).into_iter();
    let mut stretches: Vec<_> = spans
        .filter_map(|span| scene.view.stretch(bar.placed.row, span))
        .collect();
    stretches.dedup_by(|next, kept| {
        let joins = next.x - kept.right() < 8.0;
        if joins {
            kept.width = next.right() - kept.x;
        }
        joins
    });
    let longest = stretches
        .into_iter()
        .max_by(|a, b| a.width.total_cmp(&b.width));
    longest.unwrap_or(bar.rect)
}

/// The number that ends a name, which is what tells most orders apart: `…107` for `WO-2026-107`.
fn last_number(name: &str, font: f64, room: f64) -> Option<Cow<'_, str>> {
    let number = &name[name.trim_end_matches(|it: char| it.is_ascii_digit()).len()..];
    let label = format!("…{number}");
    (number.len() >= 2 && text::width(&label, font) <= room).then(|| label.into())
}

/// In the widest stretch of the bar that no line crosses, or failing that, in its middle.
fn place<'a>(rect: Rect, name: &'a str, font: f64, lines: &[f64]) -> Option<(f64, Cow<'a, str>)> {
    let (from, to) = (rect.x, rect.right());
    let room = rect.width - 2.0 * PADDING;
    let label = text::fitted(name, font, room).or_else(|| last_number(name, font, room))?;
    let inside = || lines.iter().copied().filter(|&x| from < x && x < to);
    let until_next = |left: f64| (left, inside().filter(|&x| x > left).fold(to, f64::min));
    let (left, right) = (inside().take(8).chain([from]).map(until_next))
        .max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
        .filter(|(left, right)| right - left >= text::width(&label, font) + 2.0 * PADDING)
        .unwrap_or((from, to));
    Some((f64::midpoint(left, right), label))
}
