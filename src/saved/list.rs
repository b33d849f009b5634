//! The dialog that lists the saved plans.

use formats::counted;
use leptos::{ev::SubmitEvent, prelude::*, task::spawn_local};
use wasm_bindgen::JsValue;
use web_sys::HtmlInputElement;

use super::{
    Saved,
    store::{self, Summary},
};
use crate::ui::{Button, Dialog, IconButton, element, focus, select_all};

#[component]
pub(crate) fn PlansButton() -> impl IntoView {
    let open = RwSignal::new(false);
    view! {
        <Button label="Plans" icon="folder" kind="quiet" on_press=move || open.set(true) />
        <Dialog open title="Saved plans">
            {crate::later::view(move |parts| (parts.saved_plans)(open))}
        </Dialog>
    }
}

#[derive(Clone, Copy)]
struct List {
    saved: Saved,
    open: RwSignal<bool>,
    renaming: RwSignal<Option<String>>,
    /// Said inside the dialog, which makes toasts unreachable.
    message: RwSignal<String>,
    /// The titles of the plans that can be brought back, the latest last.
    deleted: RwSignal<Vec<String>>,
}

impl List {
    /// Changes the store. `then` gets the answer, unless the dialog has closed or the store refused.
    fn run(
        self,
        change: impl Future<Output = Result<JsValue, JsValue>> + 'static,
        then: impl FnOnce(JsValue) + 'static,
    ) {
        self.message.set(String::new());
        spawn_local(async move {
            let answer = change.await;
            self.saved.changes.update(|count| *count += 1);
            match answer {
                _ if self.message.is_disposed() => {}
                Ok(answer) => then(answer),
                Err(error) => self.message.set(store::trouble(&error).into()),
            }
        });
    }

    fn rename(self, id: String, title: String) {
        let saved = self.saved;
        let is_open = saved.open_id().as_ref() == Some(&id);
        self.renaming.set(None);
        focus(".dialog[open] .dialog-body");
        if is_open {
            saved.workspace.stop();
        }
        let renamed = async move {
            saved.flushed().await;
            let answer = store::rename(&id, &title).await?;
            if is_open {
                saved.open(Some(id), false);
            } else {
                saved
                    .works
                    .update_value(|all| all.retain(|it| it.id.as_ref() != Some(&id)));
            }
            Ok(answer)
        };
        self.run(renamed, drop);
    }

    fn delete(self, Summary { id, title, .. }: Summary) {
        self.run(async move { store::delete(&id).await }, move |_| {
            self.deleted.update(|titles| titles.push(title));
            request_animation_frame(|| focus(".plans-undo button"));
        });
    }

    fn undo_delete(self) {
        self.run(store::undo_delete(), move |_| {
            self.deleted.update(|titles| drop(titles.pop()));
            focus(".dialog[open] .dialog-body");
        });
    }

    fn export(self) {
        self.run(store::export(), |text| {
            let text = text.as_string().unwrap_or_default();
            bridge::save_file("zeroslack-plans.json", "application/json", text.as_bytes());
        });
    }

    fn import(self, input: HtmlInputElement) {
        let Some(file) = input.files().and_then(|files| files.get(0)) else {
            return;
        };
        input.set_value("");
        self.run(async move { store::import(&file).await }, move |answer| {
            self.message.set(match answer.as_f64() {
                Some(0.0) => "All plans of this file are here already.".into(),
                Some(count) => format!("Imported {}.", counted(count as usize, "plan")),
                None => answer.as_string().unwrap_or_default(),
            });
        });
    }
}

#[component]
pub(crate) fn Plans(open: RwSignal<bool>) -> impl IntoView {
    let saved: Saved = expect_context();
    let list = List {
        saved,
        open,
        renaming: RwSignal::default(),
        message: RwSignal::default(),
        deleted: RwSignal::default(),
    };
    let plans = RwSignal::new(None::<Vec<Summary>>);
    Effect::new(move || {
        saved.changes.track();
        // A run saves all the time, which must not take the field away from a typist.
        if list.renaming.with(Option::is_some) {
            return;
        }
        spawn_local(async move {
            let found = store::list()
                .await
                .inspect_err(|it| saved.trouble.set(Some(it)));
            let found = Some(found.unwrap_or_default());
            if plans.try_with_untracked(|shown| *shown != found) == Some(true) {
                plans.set(found);
            }
        });
    });
    let is_empty = move || plans.with(|plans| plans.as_ref().is_some_and(Vec::is_empty));
    // Rows are keyed by position, so that a button keeps the focus while its plan is saved again.
    let count = Memo::new(move |_| plans.with(|plans| plans.as_ref().map_or(0, Vec::len)));
    let rows = move || {
        let plan_at = move |index: usize| {
            Memo::new(move |_| {
                let plan = plans.with(|plans| plans.as_ref()?.get(index).cloned());
                plan.unwrap_or_default()
            })
        };
        (0..count.get())
            .map(|index| row(list, plan_at(index)))
            .collect_view()
    };
    let undo = move || {
        let title = list.deleted.with(|titles| titles.last().cloned())?;
        Some(view! {
            <div class="note plans-undo">
                <span class="grow">{format!("Deleted “{title}”.")}</span>
                <Button label="Undo" icon="undo" on_press=move || list.undo_delete() />
            </div>
        })
    };
    let choose_file = || element("#plans-file").map_or((), |input| input.click());
    view! {
        {move || saved.trouble.get().map(|trouble| view! { <p class="note warning">{trouble}</p> })}
        <p class="muted" hidden=move || !is_empty()>"No plans yet. Whatever you paste, open or solve is saved here as you work."</p>
        <ul class="plans" hidden=move || count.get() == 0>{rows}</ul>
        <div class="plans-messages" role="status">
            {undo}
            <p class="note" hidden=move || list.message.with(String::is_empty)>{move || list.message.get()}</p>
        </div>
        <p class="muted small">"Plans are kept in this browser only, and browsers may clear them: Safari does after a week without a visit. Export what you must not lose."</p>
        <div class="actions">
            <input id="plans-file" type="file" accept=".json,application/json" hidden on:change=move |event| list.import(event_target(&event)) />
            <Button label="Import" icon="upload" on_press=choose_file />
            <Button label="Export all" icon="download" disabled=Signal::derive(is_empty) on_press=move || list.export() />
        </div>
    }
}

fn row(list: List, plan: Memo<Summary>) -> AnyView {
    let id = move || plan.with_untracked(|plan| plan.id.clone());
    let title = Memo::new(move |_| plan.with(|plan| plan.title.clone()));
    let is_renaming = Memo::new(move |_| {
        plan.with(|plan| list.renaming.with(|it| it.as_ref() == Some(&plan.id)))
    });
    let is_open = move || plan.with(|plan| list.saved.open_id().as_ref() == Some(&plan.id));
    let choose = move |_| {
        if list.saved.open_id() != Some(id()) {
            list.saved.open(Some(id()), true);
        }
        list.open.set(false);
    };
    let start_renaming = move || {
        list.renaming.set(Some(id()));
        request_animation_frame(|| focus("#plan-name"));
    };
    let duplicate = move || {
        let id = id();
        list.run(async move { store::duplicate(&id).await }, drop);
    };
    let content = move || {
        let title = title.get();
        if is_renaming.get() {
            return name_form(list, id(), title);
        }
        view! {
            <button type="button" class="plan-open" aria-current=move || is_open().then_some("true") on:click=choose>
                <span class="plan-title">{title.clone()}</span>
                <span class="muted small">{move || plan.with(|plan| format!("{} · {}", plan.detail, when(plan.saved_at)))}</span>
            </button>
            <IconButton icon="edit" label=format!("Rename {title}") on_press=start_renaming />
            <IconButton icon="copy" label=format!("Duplicate {title}") on_press=duplicate />
            <IconButton icon="trash" label=format!("Delete {title}") on_press=move || list.delete(plan.get_untracked()) />
        }
        .into_any()
    };
    view! { <li>{content}</li> }.into_any()
}

fn name_form(list: List, id: String, title: String) -> AnyView {
    let name = RwSignal::new(title.clone());
    let submit = move |event: SubmitEvent| {
        event.prevent_default();
        match name.get_untracked().trim() {
            "" => list.renaming.set(None),
            name => list.rename(id.clone(), name.into()),
        }
    };
    view! {
        <form class="row grow" on:submit=submit>
            <input
                id="plan-name"
                class="grow"
                aria-label="Name"
                value=title
                on:focus=select_all
                on:input=move |event| name.set(event_target_value(&event))
            />
            <button type="submit" class="button primary">"Save"</button>
            <Button label="Cancel" on_press=move || list.renaming.set(None) />
        </form>
    }
    .into_any()
}

/// `Mon 2 Mar 08:00`, on the device's clock.
fn when(unix_milliseconds: f64) -> String {
    let offset_minutes = js_sys::Date::new(&unix_milliseconds.into()).get_timezone_offset();
    let local = (unix_milliseconds / 1000.0 - offset_minutes * 60.0).clamp(0.0, 2e11);
    model::LocalTime(local as i64 / 60 * 60).label()
}
