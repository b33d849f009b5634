//! The Shop tab: forms for the calendar and the machines, so that a planner never edits JSON.

mod calendar;
mod changeovers;
mod changes;
mod example;
mod form;
mod machines;
mod shifts;

use leptos::prelude::*;
use model::{Date, Document, Instance};

use crate::workspace::{Origin, Workspace, use_workspace};
use form::Form;

pub(crate) fn forms() -> AnyView {
    let workspace = use_workspace();
    let chosen = RwSignal::new(0);
    // Leptos patches the fields in place when this runs again, so the focus stays where it is.
    let forms = move || {
        let Some(instance) = workspace.instance.get() else {
            return view! { <p class="muted">"Open or paste some orders first."</p> }.into_any();
        };
        let form = Form {
            workspace,
            instance,
        };
        vec![calendar::section(&form), machines::section(&form, chosen)].into_any()
    };
    view! { <div class="shop">{forms}</div> }.into_any()
}

/// Opens the example machine shop, in this week and in the device's time zone, and plans it.
pub(crate) fn open_machine_shop(workspace: Workspace) {
    let shop = example::machine_shop(today(), device_zone());
    if let Ok(instance) = Instance::new(shop) {
        workspace.open_document(Document::unsolved(instance), Origin::Example);
        workspace.solve();
    }
}

fn today() -> Date {
    let now = js_sys::Date::new_0();
    let local_minutes = now.get_time() / 60_000.0 - now.get_timezone_offset();
    Date((local_minutes / 1440.0).floor() as i32)
}

fn device_zone() -> Option<String> {
    let format = js_sys::Intl::DateTimeFormat::new(&js_sys::Array::new(), &js_sys::Object::new());
    js_sys::Reflect::get(&format.resolved_options(), &"timeZone".into())
        .ok()?
        .as_string()
}
