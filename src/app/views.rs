//! Where each feature joins the frame.

use leptos::prelude::*;

use crate::workspace::View;

pub(super) type Render = fn() -> AnyView;

/// The tabs of the main area, in order.
pub(super) const TABS: &[(View, Render)] = &[
    (View::Chart, || {
        view! { <crate::replan::ReplanBar /><crate::gantt::GanttPanel /> }.into_any()
    }),
    (View::Table, || {
        view! { <crate::schedule_table::ScheduleTable /> }.into_any()
    }),
    (View::Orders, crate::orders::orders),
    (View::Edit, crate::editor::table),
    (View::Shop, crate::shop::forms),
    (View::Learn, || {
        view! { <crate::lab::LabPanel /> }.into_any()
    }),
    (View::Experiments, || {
        view! { <crate::lab::LabPanel /> }.into_any()
    }),
];

/// Takes the whole window.
pub(super) fn floor() -> AnyView {
    view! { <crate::floor::FloorView /> }.into_any()
}

/// In the header, before help and theme.
pub(super) fn header_actions() -> Vec<AnyView> {
    vec![
        view! { <crate::saved::PlansButton /> }.into_any(),
        crate::floor::button(),
        view! { <crate::share::ShareButton /> }.into_any(),
    ]
}

/// Above the views, after the downloads.
pub(super) fn plan_actions() -> Vec<AnyView> {
    vec![crate::export::menu(), crate::print::button()]
}
