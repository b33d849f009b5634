//! The Shop tab: forms for the calendar and the machines, so that a planner never edits JSON.

mod calendar;
mod changeovers;
mod changes;
mod example;
mod form;
mod machines;
mod shifts;

use leptos::prelude::*;
use model::{Document, Instance};

use crate::{
    device,
    workspace::{Origin, Workspace, use_workspace},
};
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

/// Opens the example machine shop, from today and in the device's time zone, and plans it.
pub(crate) fn open_machine_shop(workspace: Workspace) {
    let shop = example::machine_shop(device::today(), device::zone());
    if let Ok(instance) = Instance::new(shop) {
        workspace.open_document(Document::unsolved(instance), Origin::Example);
        workspace.solve();
    }
}
