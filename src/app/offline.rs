//! Has the site stored for use offline, and offers a reload when a newer one is there.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use crate::workspace::Workspace;

#[wasm_bindgen(raw_module = "./offline.js")]
extern "C" {
    #[wasm_bindgen(js_name = workOffline)]
    fn work_offline(on_update: &JsValue);
}

pub(super) fn install(workspace: Workspace) {
    let offer_reload = Closure::<dyn Fn()>::new(move || {
        workspace.offer(
            "A new version of Zeroslack is ready.",
            "Reload",
            None,
            || {
                let _ = window().location().reload();
            },
        );
    });
    work_offline(&offer_reload.into_js_value());
}
