//! A still picture of a plan, as wide as its place.

use chart::{Frame, Gantt, Look, Rows};
use leptos::{html, prelude::*};
use model::Plan;

use super::watch_size;

/// A shop with more machines is left to the chart itself, which scrolls.
const MOST_ROWS: usize = 40;

#[component]
pub(crate) fn Figure(plan: Plan, look: Look) -> impl IntoView {
    let (place, width) = (NodeRef::<html::Div>::new(), RwSignal::new(0.0));
    watch_size(place, move |measured, _| width.set(measured));
    let width = Memo::new(move |_| width.get());
    let fits = plan.instance().machine_count() <= MOST_ROWS;
    let gantt = fits.then(|| Gantt::new(&plan, Rows::Machines, true));
    let picture = move || {
        let frame = Frame {
            row_height: 26.0,
            ..Frame::new(width.get())
        };
        let gantt = gantt.as_ref().filter(|_| frame.width > 0.0);
        gantt.map_or(String::new(), |gantt| gantt.figure(&frame, &look))
    };
    view! { <div node_ref=place inner_html=picture></div> }
}
