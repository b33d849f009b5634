//! Where each feature joins the frame.

use leptos::prelude::*;

use crate::{later, workspace::View};

pub(super) type Render = fn() -> AnyView;

/// The tabs of the main area, in order.
pub(super) const TABS: &[(View, Render)] = &[
    (View::Chart, || {
        view! { <crate::replan::ReplanBar /><crate::gantt::GanttPanel /> }.into_any()
    }),
    (View::Table, || later::view(|parts| (parts.table)())),
    (View::Orders, || later::view(|parts| (parts.orders)())),
    (View::Edit, || later::view(|parts| (parts.editor)())),
    (View::Shop, || later::view(|parts| (parts.shop)())),
    (View::Learn, || {
        view! { <crate::lab::LabPanel /> }.into_any()
    }),
    (View::Experiments, || {
        view! { <crate::lab::LabPanel /> }.into_any()
    }),
];

/// Takes the whole window.
pub(super) fn floor() -> AnyView {
    later::view(|parts| (parts.floor)())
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
