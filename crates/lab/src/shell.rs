//! What the lab knows of the page, and the frame around its two views.

use js_sys::{Function, Uint8Array};
use leptos::prelude::*;
use model::{Document, Instance, Plan};
use wasm_bindgen::JsValue;

use crate::{experiments::Experiments, learn::Learn};

/// What the page does after opening a document.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Then {
    Stay,
    ShowChart,
}

#[derive(Clone, Copy)]
pub(crate) struct Lab {
    pub(crate) instance: RwSignal<Option<Instance>>,
    /// The page's schedule, which it passes on for small shops only.
    pub(crate) plan: RwSignal<Option<Plan>>,
    /// The name of the page's open view.
    pub(crate) view: RwSignal<String>,
    /// What a link needs to show each view as it is. Both the lab and the page write these.
    pub(crate) learn: RwSignal<String>,
    pub(crate) experiments: RwSignal<String>,
    on_state: StoredValue<Function, LocalStorage>,
    on_open: StoredValue<Function, LocalStorage>,
}

pub(crate) fn use_lab() -> Lab {
    expect_context()
}

impl Lab {
    pub(crate) fn new(on_state: Function, on_open: Function) -> Self {
        let lab = Self {
            instance: RwSignal::default(),
            plan: RwSignal::default(),
            view: RwSignal::default(),
            learn: RwSignal::default(),
            experiments: RwSignal::default(),
            on_state: StoredValue::new_local(on_state),
            on_open: StoredValue::new_local(on_open),
        };
        Effect::new(move || lab.report());
        lab
    }

    fn report(self) {
        for (name, state) in [("learn", self.learn), ("experiments", self.experiments)] {
            let _ =
                self.on_state
                    .get_value()
                    .call2(&JsValue::NULL, &name.into(), &state.get().into());
        }
    }

    /// Opens `document` in the page, where it can be undone.
    pub(crate) fn open(self, document: &Document, then: Then) {
        // The page answers with the states that it has, so they must be the latest.
        untrack(|| self.report());
        let bytes = Uint8Array::from(&bridge::encode(document)[..]);
        let to_chart = then == Then::ShowChart;
        let _ = self
            .on_open
            .get_value()
            .call2(&JsValue::NULL, &bytes, &to_chart.into());
    }

    pub(crate) fn show_document(self, document: Option<Document>) {
        change(
            self.plan,
            document.as_ref().and_then(|document| document.plan()?.ok()),
        );
        change(self.instance, document.map(|document| document.instance));
    }

    pub(crate) fn show_view(self, name: String, learn: String, experiments: String) {
        change(self.view, name);
        change(self.learn, learn);
        change(self.experiments, experiments);
    }
}

/// Sets a signal only if that changes it, which stops a value from echoing between two owners.
pub(crate) fn change<T: PartialEq + Send + Sync + 'static>(signal: RwSignal<T>, value: T) {
    if signal.with_untracked(|old| *old != value) {
        signal.set(value);
    }
}

#[component]
pub(crate) fn Shell() -> impl IntoView {
    view! {
        <Pane name="learn">
            <Learn />
        </Pane>
        <Pane name="experiments">
            <Experiments />
        </Pane>
    }
}

/// Made when it is first shown and only hidden after that, so that its work goes on.
#[component]
fn Pane(name: &'static str, children: ChildrenFn) -> impl IntoView {
    let lab = use_lab();
    let is_shown = move || lab.view.with(|view| view == name);
    let was_shown = Memo::new(move |was: Option<&bool>| was == Some(&true) || is_shown());
    view! {
        <div class="lab-pane" hidden=move || !is_shown()>
            {move || was_shown.get().then(|| children())}
        </div>
    }
}
