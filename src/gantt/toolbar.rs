//! The chart's switches and buttons.

use chart::Rows;
use leptos::prelude::*;

use super::{editing, keyboard::ZOOM_STEP, state::Chart};
use crate::ui::{Icon, IconButton, Switch};

#[component]
pub(super) fn Toolbar(chart: Chart) -> impl IntoView {
    let options = chart.options;
    let rows = move |rows: Rows, label: &'static str| {
        view! {
            <button type="button" aria-pressed=move || (options.rows.get() == rows).to_string() on:click=move |_| options.rows.set(rows)>
                {label}
            </button>
        }
    };
    let can_fold = move || {
        chart
            .gantt
            .read()
            .as_ref()
            .is_some_and(|gantt| gantt.timeline().can_fold())
    };
    let empty = Signal::derive(move || chart.gantt.with(Option::is_none));
    view! {
        <div class="toolbar gantt-toolbar">
            <div class="segmented" role="group" aria-label="Rows">
                {rows(Rows::Machines, "Machines")}
                {rows(Rows::Jobs, "Jobs")}
            </div>
            <div class="gantt-switches">
                <Switch label="Critical path" on=options.critical />
                <Switch label="Dim the rest" on=options.dim />
                <Switch label="Slack" on=options.slack />
                <label class="switch" hidden=move || !can_fold()>
                    <input
                        type="checkbox"
                        role="switch"
                        prop:checked=move || options.fold.get()
                        on:change=move |event| chart.set_fold(event_target_checked(&event))
                    />
                    "Fold nights"
                </label>
            </div>
            <div class="gantt-tools">
                <IconButton icon="minus" label="Zoom out" disabled=empty on_press=move || chart.zoom(1.0 / ZOOM_STEP, None) />
                <IconButton icon="plus" label="Zoom in" disabled=empty on_press=move || chart.zoom(ZOOM_STEP, None) />
                <IconButton icon="fit" label="Fit" disabled=empty on_press=move || chart.fit() />
                <button
                    type="button"
                    class="button"
                    title="Edit mode: move and pin bars"
                    hidden=move || chart.workspace.embedded.get()
                    disabled=move || empty.get()
                    aria-pressed=move || chart.editing.get().to_string()
                    on:click=move |_| editing::toggle(chart)
                >
                    <Icon name="move" />
                    <span class="button-label">"Move bars"</span>
                </button>
            </div>
        </div>
    }
}
