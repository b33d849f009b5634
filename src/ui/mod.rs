//! Small components that every feature shares. Their looks are in style/base.

mod controls;
mod dialog;
mod time_input;
mod toasts;

pub(crate) use controls::{Button, Icon, IconButton, Select, Switch};
pub(crate) use dialog::Dialog;
pub(crate) use time_input::{Accept, checked_input, length_input, local_time_input, moment_input};
pub(crate) use toasts::Toasts;

/// The first element that fits a CSS selector.
pub(crate) fn element(selector: &str) -> Option<web_sys::HtmlElement> {
    let found = leptos::prelude::document().query_selector(selector).ok()?;
    found.map(wasm_bindgen::JsCast::unchecked_into)
}

pub(crate) fn focus(selector: &str) {
    if let Some(element) = element(selector) {
        let _ = element.focus();
    }
}

/// For `on:focus` of an input.
pub(crate) fn select_all(event: web_sys::FocusEvent) {
    leptos::prelude::event_target::<web_sys::HtmlInputElement>(&event).select();
}

/// `12,345`.
pub(crate) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

pub(crate) fn sentence_case(words: &str) -> String {
    let mut words = words.to_owned();
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    words
}
