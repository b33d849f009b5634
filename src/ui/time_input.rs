//! Fields for times: on the shop's clock where it has one, and as numbers otherwise.

use std::rc::Rc;

use leptos::prelude::*;
use model::{Instance, LocalTime, Scale, Ticks};
use web_sys::HtmlInputElement;

/// Takes a changed value. An error is shown at the field, which keeps what was typed.
pub(crate) type Accept<T> = Rc<dyn Fn(T) -> Result<(), String>>;

/// A labelled `<input>` of type `kind`; `list` is the id of a `<datalist>` of suggestions.
pub(crate) fn checked_input(
    label: &str,
    kind: &'static str,
    list: Option<&'static str>,
    value: String,
    accept: Accept<String>,
) -> AnyView {
    let changed = move |event| {
        let input: HtmlInputElement = event_target(&event);
        let text = input.value();
        // Date fields report every digit of a year as it is typed.
        let unfinished = kind.starts_with("date") && (text.is_empty() || text.starts_with('0'));
        let fault = if unfinished {
            None
        } else {
            accept(text.trim().into()).err()
        };
        input.set_custom_validity(fault.as_deref().unwrap_or_default());
        if fault.is_some() {
            input.report_validity();
        }
    };
    view! {
        <label class=format!("field field-{kind}")>
            <span>{label.to_owned()}</span>
            <input type=kind list=list autocomplete="off" prop:value=value on:change=changed />
        </label>
    }
    .into_any()
}

/// A length of time, or a moment in a shop without a clock. The label gains the unit.
pub(crate) fn length_input(
    label: &str,
    scale: Scale,
    value: Ticks,
    accept: Accept<Ticks>,
) -> AnyView {
    let label = scale.0.map_or_else(
        || label.into(),
        |unit| format!("{label} ({})", unit.symbol()),
    );
    let read = move |text: String| {
        let number = scale.parse(&text);
        accept(
            number
                .map_err(|_| format!("\"{text}\" is not a number like 2 or 0.75."))?
                .ticks,
        )
    };
    checked_input(&label, "text", None, scale.short(value), Rc::new(read))
}

pub(crate) fn moment_input(
    label: &str,
    instance: &Instance,
    value: Ticks,
    accept: Accept<Ticks>,
) -> AnyView {
    let Some(clock) = instance.clock().cloned() else {
        return length_input(label, instance.scale(), value, accept);
    };
    let shown = clock.local(value);
    local_time_input(
        label,
        Some(shown),
        Rc::new(move |local| accept(clock.ticks(local))),
    )
}

pub(crate) fn local_time_input(
    label: &str,
    value: Option<LocalTime>,
    accept: Accept<LocalTime>,
) -> AnyView {
    let read =
        move |text: String| accept(LocalTime::parse(&text).ok_or("Choose a date and a time.")?);
    let shown = value.map(LocalTime::iso).unwrap_or_default();
    checked_input(label, "datetime-local", None, shown, Rc::new(read))
}
