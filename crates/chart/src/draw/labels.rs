//! Text on bars. A label lies wholly inside its bar or is left out, so no two can collide.

use super::{Scene, Shown, chains::Crossings};
use crate::{
    Rows,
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
        let Some((x, label)) = place(bar, name, font, lines) else {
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

/// In the widest stretch of the bar that no line crosses, or failing that, in its middle.
fn place<'a>(
    bar: &Shown,
    name: &'a str,
    font: f64,
    lines: &[f64],
) -> Option<(f64, std::borrow::Cow<'a, str>)> {
    let (from, to) = (bar.rect.x, bar.rect.right());
    let label = text::fitted(name, font, to - from - 2.0 * PADDING)?;
    let inside = || lines.iter().copied().filter(|&x| from < x && x < to);
    let until_next = |left: f64| (left, inside().filter(|&x| x > left).fold(to, f64::min));
    let (left, right) = (inside().take(8).chain([from]).map(until_next))
        .max_by(|a, b| (a.1 - a.0).total_cmp(&(b.1 - b.0)))
        .filter(|(left, right)| right - left >= text::width(&label, font) + 2.0 * PADDING)
        .unwrap_or((from, to));
    Some((f64::midpoint(left, right), label))
}
