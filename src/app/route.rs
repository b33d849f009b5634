//! Opens what the address's fragment names, now and whenever it changes.

use leptos::{ev, prelude::*};

use super::open_example;
use crate::workspace::{Origin, Workspace};

pub(super) fn follow(workspace: Workspace) {
    if !open_fragment(workspace) {
        open_example(workspace);
    }
    window_event_listener(ev::hashchange, move |_| {
        open_fragment(workspace);
    });
}

fn open_fragment(workspace: Workspace) -> bool {
    let fragment = window().location().hash().unwrap_or_default();
    match fragment.strip_prefix("#instance=") {
        Some(name) => workspace.open_library(name.into()),
        None if fragment.len() > 1 => workspace.open_text(fragment.into(), Origin::Link),
        None => return false,
    }
    true
}
