//! Getting a shop in: pasting, files and the library, and what the reader made of it.

mod drop_zone;
mod faults;
mod library;
mod text_area;
mod understood;

use leptos::{prelude::*, task::spawn_local};
use web_sys::HtmlInputElement;

use crate::{
    later,
    ui::{Button, Icon},
    workspace::use_workspace,
};
pub(crate) use drop_zone::DropZone;
pub(crate) use library::LibrarySearch;

#[component]
pub(crate) fn InstancePanel() -> impl IntoView {
    let workspace = use_workspace();
    let choose_file = move |event| {
        let input: HtmlInputElement = event_target(&event);
        if let Some(file) = input.files().and_then(|files| files.get(0)) {
            workspace.open_file(file);
        }
        // Or choosing the same file again, after mending it, would do nothing.
        input.set_value("");
    };
    let open_machine_shop = move || {
        let revision = workspace.begin_reading();
        spawn_local(async move {
            match later::load().await {
                _ if !workspace.is_current(revision) => {}
                Ok(parts) => (parts.open_machine_shop)(workspace),
                Err(reason) => workspace.fail_reading(formats::ReadError::whole(reason, "")),
            }
        });
    };
    view! {
        <section class="instance card" aria-labelledby="instance-title">
            <h2 id="instance-title" class="step"><span aria-hidden="true">"1"</span>"Paste or open a shop"</h2>
            <div class="instance-sources">
                <label class="button">
                    <Icon name="upload" />
                    "Open file"
                    <input type="file" class="visually-hidden" data-testid="file-input" on:change=choose_file />
                </label>
                <library::Library />
                <Button label="Example shop with due dates" on_press=open_machine_shop />
            </div>
            <text_area::TextArea />
            <div class="instance-report">
                <faults::Faults />
                <understood::Understood />
            </div>
        </section>
    }
}
