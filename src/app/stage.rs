//! The main area: what is open, how good its plan is, and the chosen view.

use leptos::prelude::*;

use super::{open_example, views};
use crate::{
    solve::{Downloads, Figures, StatusLine},
    ui::{Button, IconButton, element},
    workspace::{Origin, Status, View, Workspace, use_workspace},
};

#[component]
pub(super) fn Stage() -> impl IntoView {
    let workspace = use_workspace();
    let open = Memo::new(move |_| workspace.view.get());
    let is_lab = move || matches!(open.get(), View::Learn | View::Experiments);
    let is_empty = Memo::new(move |_| {
        workspace.instance.with(Option::is_none)
            && matches!(open.get(), View::Chart | View::Table | View::Orders)
    });
    let content = move || match is_empty.get() {
        true => nothing_open(workspace),
        false => render(open.get()),
    };
    view! {
        <main class="stage" data-reading=move || workspace.reading.get().to_string()>
            <crate::share::ShareBar />
            <div class="stage-head" hidden=is_lab>
                <div class="stage-title">
                    <h2>{move || workspace.title()}</h2>
                    <StatusLine />
                </div>
                <div class="stage-actions">
                    <IconButton icon="undo" label="Undo" disabled=Signal::derive(move || !workspace.can_undo()) on_press=move || workspace.undo() />
                    <IconButton icon="redo" label="Redo" disabled=Signal::derive(move || !workspace.can_redo()) on_press=move || workspace.redo() />
                    <Downloads />
                    {views::plan_actions()}
                </div>
                <Figures />
                <div class="first-step" hidden=move || workspace.origin.get() != Origin::Example>
                    <Button label="Paste or open your own shop" kind="primary" icon="down" on_press=go_to_text />
                </div>
            </div>
            {crate::import::columns_card()}
            <div id="view" class="view" role="tabpanel" tabindex="0" aria-labelledby=move || format!("tab-{}", open.get().name())>
                {content}
            </div>
        </main>
    }
}

/// On a phone the text lies below the fold.
fn go_to_text() {
    if let Some(panel) = element(".instance") {
        panel.scroll_into_view();
    }
}

fn render(view: View) -> AnyView {
    let tab = views::TABS
        .iter()
        .find(|tab| tab.0 == view)
        .unwrap_or(&views::TABS[0]);
    untrack(tab.1)
}

fn nothing_open(workspace: Workspace) -> AnyView {
    view! {
        <div class="empty" hidden=move || workspace.reading.get()>
            <h3>"No shop is open"</h3>
            <p>"Paste one, drop a file on the page, or pick a benchmark from the library."</p>
            <Button label="Show an example" on_press=move || open_example(workspace) />
        </div>
    }
    .into_any()
}

/// The chart alone, for a frame in another site's page.
pub(super) fn embedded(workspace: Workspace) -> AnyView {
    let error = move || match workspace.status.get() {
        Status::Error(message) => Some(view! { <p class="note danger" role="alert">{message}</p> }),
        _ => None,
    };
    view! {
        <main class="embedded" data-reading=move || workspace.reading.get().to_string()>
            <div class="stage-head">
                <h1>{move || workspace.title()}</h1>
                <Figures />
            </div>
            {error}
            <div class="view">{render(View::Chart)}</div>
        </main>
    }
    .into_any()
}
