//! Where each feature joins the frame.

use leptos::prelude::*;

use crate::workspace::View;

pub(super) type Render = fn() -> AnyView;

/// The tabs of the main area, in order.
pub(super) const TABS: &[(View, Render)] = &[
    // chart: replace this line's view with <crate::gantt::GanttPanel />
    (View::Chart, plain_chart),
    // (View::Table, || view! { <crate::schedule_table::ScheduleTable /> }.into_any()),

    // (View::Orders, || view! { <crate::orders::Orders /> }.into_any()),

    // (View::Edit, || view! { <crate::editor::Editor /> }.into_any()),
    (View::Shop, crate::shop::forms),
    // (View::Learn, || …),

    // (View::Experiments, || …),
];

/// Takes the whole window.
pub(super) fn floor() -> AnyView {
    ().into_any()
}

/// In the header, before help and theme.
pub(super) fn header_actions() -> Vec<AnyView> {
    vec![
        // text: Plans

        // chart: Floor view

        // text: Share
    ]
}

/// Above the views, after the downloads.
pub(super) fn plan_actions() -> Vec<AnyView> {
    vec![
        // tables: ExportMenu

        // chart: PrintButton
    ]
}

fn plain_chart() -> AnyView {
    let workspace = crate::workspace::use_workspace();
    let svg = move || {
        let draw = |plan| {
            chart::Gantt::new(&plan, chart::Rows::Machines, true)
                .figure(&chart::Frame::new(860.0), &chart::Look::default())
        };
        workspace.plan.get().map(draw).unwrap_or_default()
    };
    view! { <div class="padded" data-testid="gantt" inner_html=svg></div> }.into_any()
}
