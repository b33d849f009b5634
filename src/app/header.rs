//! The bar at the top: the name, the tabs, and actions on the work as a whole.

use leptos::{ev::KeyboardEvent, prelude::*};

use super::{theme::ThemeButton, views};
use crate::{
    ui::{IconButton, focus},
    workspace::use_workspace,
};

#[component]
pub(super) fn Header(help: RwSignal<bool>, panel: RwSignal<bool>) -> impl IntoView {
    view! {
        <header class="header">
            <h1 class="brand"><span class="brand-mark"></span><span class="brand-name">"Zeroslack"</span></h1>
            <span class="panel-switch">
                <IconButton icon="sidebar" label="Show or hide the side panel" on_press=move || panel.update(|shown| *shown = !*shown) />
            </span>
            <Tabs />
            <div class="header-actions">
                {views::header_actions()}
                <IconButton icon="help" label="Help" on_press=move || help.set(true) />
                <ThemeButton />
            </div>
        </header>
    }
}

#[component]
fn Tabs() -> impl IntoView {
    let open = use_workspace().view;
    let on_key = move |event: KeyboardEvent| {
        let count = views::TABS.len();
        let position = views::TABS
            .iter()
            .position(|tab| tab.0 == open.get_untracked())
            .unwrap_or(0);
        let next = match event.key().as_str() {
            "ArrowRight" => (position + 1) % count,
            "ArrowLeft" => (position + count - 1) % count,
            "Home" => 0,
            "End" => count - 1,
            _ => return,
        };
        event.prevent_default();
        let view = views::TABS[next].0;
        open.set(view);
        focus(&format!("#tab-{}", view.name()));
    };
    let tab = move |&(view, _): &(_, views::Render)| {
        let is_open = move || open.get() == view;
        view! {
            <button
                type="button"
                role="tab"
                id=format!("tab-{}", view.name())
                aria-controls="view"
                aria-selected=move || is_open().to_string()
                tabindex=move || if is_open() { "0" } else { "-1" }
                on:click=move |_| open.set(view)
            >
                {view.label()}
            </button>
        }
    };
    view! {
        <div class="tabs" role="tablist" aria-label="Views" on:keydown=on_key>
            {views::TABS.iter().map(tab).collect_view()}
        </div>
    }
}
