//! Controls that the lab's views share. Their looks are the page's, in style/base.

use leptos::{html, prelude::*};
use wasm_bindgen::prelude::*;
use web_sys::ResizeObserver;

use crate::shell::change;

/// `kind` is any of `primary`, `quiet` and `icon-only`. An unavailable button keeps the focus.
#[component]
pub(crate) fn Button(
    #[prop(into)] label: Signal<String>,
    #[prop(into)] on_press: Callback<()>,
    #[prop(optional, into)] icon: Option<Signal<&'static str>>,
    #[prop(optional)] kind: &'static str,
    #[prop(optional, into)] unavailable: Signal<bool>,
) -> impl IntoView {
    let bare = kind.contains("icon-only");
    let press = move |_| {
        if !unavailable.get_untracked() {
            on_press.run(());
        }
    };
    view! {
        <button
            type="button"
            class=format!("button {kind}")
            title=move || bare.then(|| label.get())
            aria-disabled=move || unavailable.get().then_some("true")
            on:click=press
        >
            {icon.map(|name| view! { <span class=move || format!("icon icon-{}", name.get()) aria-hidden="true"></span> })}
            <span class:visually-hidden=bare>{move || label.get()}</span>
        </button>
    }
}

/// `value` is a position in `options`.
#[component]
pub(crate) fn Select(
    label: &'static str,
    options: Vec<String>,
    #[prop(into)] value: Signal<usize>,
    #[prop(into)] on_change: Callback<usize>,
) -> impl IntoView {
    let option = |(index, text): (usize, String)| {
        view! { <option value=index.to_string() prop:selected=move || value.get() == index>{text}</option> }
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <select aria-label=label on:change=move |event| on_change.run(event_target_value(&event).parse().unwrap_or(0))>
                {options.into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
}

/// `value` is a position in `options`.
#[component]
pub(crate) fn Segmented(
    label: &'static str,
    options: &'static [&'static str],
    #[prop(into)] value: Signal<usize>,
    #[prop(into)] on_change: Callback<usize>,
) -> impl IntoView {
    let option = |(index, &text): (usize, &&'static str)| {
        view! {
            <button type="button" aria-pressed=move || (value.get() == index).to_string() on:click=move |_| on_change.run(index)>
                {text}
            </button>
        }
    };
    view! {
        <div class="field" role="group" aria-label=label>
            <span aria-hidden="true">{label}</span>
            <div class="segmented">{options.iter().enumerate().map(option).collect_view()}</div>
        </div>
    }
}

/// A whole number from 0. Anything else is put back to the last good value on leaving the field.
#[component]
pub(crate) fn NumberField(
    label: &'static str,
    #[prop(into)] value: Signal<u32>,
    #[prop(into)] on_change: Callback<u32>,
) -> impl IntoView {
    let commit = move |event: web_sys::Event| match event_target_value(&event).trim().parse() {
        Ok(number) => on_change.run(number),
        Err(_) => event_target::<web_sys::HtmlInputElement>(&event)
            .set_value(&value.get_untracked().to_string()),
    };
    view! {
        <label class="field lab-number">
            <span>{label}</span>
            <input type="number" min="0" inputmode="numeric" prop:value=move || value.get().to_string() on:change=commit />
        </label>
    }
}

/// A picture as wide as its place. `draw` turns a width into SVG, and may read signals.
#[component]
pub(crate) fn Figure(#[prop(into)] draw: Callback<f64, String>) -> impl IntoView {
    let node = NodeRef::<html::Div>::new();
    let width = RwSignal::new(0);
    let observing = StoredValue::new_local(None::<(ResizeObserver, Closure<dyn Fn()>)>);
    Effect::new(move || {
        let Some(element) = node.get() else { return };
        let measured = element.clone();
        let measure = move || {
            // Hidden, it has no width and keeps its picture.
            if measured.client_width() > 0 && !width.is_disposed() {
                change(width, measured.client_width());
            }
        };
        measure();
        // Drawing changes the height, which inside the observer's call would count as a loop.
        let on_resize = Closure::<dyn Fn()>::new(move || request_animation_frame(measure.clone()));
        if let Ok(observer) = ResizeObserver::new(on_resize.as_ref().unchecked_ref()) {
            observer.observe(&element);
            observing.set_value(Some((observer, on_resize)));
        }
    });
    on_cleanup(move || {
        observing.try_with_value(|pair| pair.as_ref().map(|pair| pair.0.disconnect()));
    });
    let svg = move || {
        Some(width.get())
            .filter(|&width| width > 0)
            .map(|width| draw.run(width.into()))
            .unwrap_or_default()
    };
    view! { <div class="lab-figure" node_ref=node inner_html=svg></div> }
}
