//! Icons, buttons and fields.

use leptos::prelude::*;

/// `name` is one of style/base/icons.css.
#[component]
pub(crate) fn Icon(name: &'static str) -> impl IntoView {
    view! { <span class=format!("icon icon-{name}") aria-hidden="true"></span> }
}

/// `kind` is any of `primary`, `quiet` and `danger`.
#[component]
pub(crate) fn Button(
    #[prop(into)] label: String,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional)] icon: Option<&'static str>,
    #[prop(optional)] kind: &'static str,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <button type="button" class=format!("button {kind}") disabled=move || disabled.get() on:click=move |_| on_press.run(())>
            {icon.map(|name| view! { <Icon name /> })}
            <span class="button-label">{label}</span>
        </button>
    }
}

#[component]
pub(crate) fn IconButton(
    icon: &'static str,
    #[prop(into)] label: String,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional, into)] disabled: Signal<bool>,
) -> impl IntoView {
    view! {
        <button
            type="button"
            class="button quiet icon-only"
            title=label.clone()
            aria-label=label
            disabled=move || disabled.get()
            on:click=move |_| on_press.run(())
        >
            <Icon name=icon />
        </button>
    }
}

/// Labels the one control inside it.
#[component]
pub(crate) fn Field(#[prop(into)] label: String, children: Children) -> impl IntoView {
    view! { <label class="field"><span>{label}</span>{children()}</label> }
}

/// `options` are pairs of a value and its label.
#[component]
pub(crate) fn Select(
    #[prop(into)] label: String,
    #[prop(into)] options: Signal<Vec<(String, String)>>,
    #[prop(into)] value: Signal<String>,
    #[prop(into)] on_change: Callback<String>,
) -> impl IntoView {
    let option = move |(key, text): (String, String)| {
        let own = key.clone();
        view! { <option value=key prop:selected=move || value.with(|value| *value == own)>{text}</option> }
    };
    view! {
        <Field label=label.clone()>
            <select aria-label=label on:change=move |event| on_change.run(event_target_value(&event))>
                {move || options.get().into_iter().map(option).collect_view()}
            </select>
        </Field>
    }
}

#[component]
pub(crate) fn Switch(#[prop(into)] label: String, on: RwSignal<bool>) -> impl IntoView {
    view! {
        <label class="switch">
            <input type="checkbox" role="switch" prop:checked=move || on.get() on:change=move |event| on.set(event_target_checked(&event)) />
            {label}
        </label>
    }
}
