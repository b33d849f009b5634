//! The page's end of public/store.js, and the stored form of a plan.
//!
//! Stored plans must open for ever: fields may be added, with a default, but never changed.

use std::sync::Arc;

use js_sys::Reflect;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;

pub(super) const VERSION: u32 = 1;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Summary {
    pub(super) id: String,
    pub(super) revision: f64,
    pub(super) title: String,
    pub(super) detail: String,
    /// Unix milliseconds.
    pub(super) saved_at: f64,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Content {
    pub(super) version: u32,
    pub(super) document: Option<Arc<str>>,
    pub(super) text: Option<Arc<str>>,
    /// The text is newer than the document, and may have a mistake in it.
    pub(super) unread: bool,
    /// The format and the instance that the user chose for the text.
    pub(super) format: Option<String>,
    pub(super) index: Option<u32>,
    /// Unix seconds.
    pub(super) made_at: Option<f64>,
    pub(super) settings: Vec<(String, String)>,
    pub(super) view: Vec<(String, String)>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    pub(super) summary: Summary,
    pub(super) content: Content,
}

type Answer = Result<JsValue, JsValue>;

#[wasm_bindgen(raw_module = "./store.js")]
extern "C" {
    #[wasm_bindgen(js_name = expectsPlans)]
    pub(super) fn expects_plans() -> bool;

    #[wasm_bindgen(js_name = newId)]
    pub(super) fn new_id() -> String;

    #[wasm_bindgen(js_name = listPlans, catch)]
    async fn list_plans() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = loadPlan, catch)]
    async fn load_plan(id: Option<&str>) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = savePlan, catch)]
    async fn save_plan(plan: JsValue, changed: bool) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = renamePlan, catch)]
    pub(super) async fn rename(id: &str, title: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = duplicatePlan, catch)]
    pub(super) async fn duplicate(id: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = deletePlan, catch)]
    pub(super) async fn delete(id: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = undoDelete, catch)]
    pub(super) async fn undo_delete() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = exportPlans, catch)]
    pub(super) async fn export() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(js_name = importPlans, catch)]
    pub(super) async fn import(file: &web_sys::File) -> Result<JsValue, JsValue>;
}

pub(super) async fn list() -> Result<Vec<Summary>, &'static str> {
    typed(list_plans().await)
}

/// That plan, or else the one saved last.
pub(super) async fn load(id: Option<&str>) -> Result<Option<Stored>, &'static str> {
    typed(load_plan(id).await)
}

/// The answer has another id if the plan was saved as a copy.
pub(super) async fn save(plan: &Stored, changed: bool) -> Result<Summary, &'static str> {
    let plan = serde_wasm_bindgen::to_value(plan).unwrap_or_default();
    typed(save_plan(plan, changed).await)
}

fn typed<T: DeserializeOwned>(answer: Answer) -> Result<T, &'static str> {
    serde_wasm_bindgen::from_value(answer.map_err(|error| trouble(&error))?)
        .map_err(|_| "A saved plan is damaged, so it cannot be opened.")
}

pub(super) fn trouble(error: &JsValue) -> &'static str {
    let name = Reflect::get(error, &"name".into()).ok();
    match name.and_then(|name| name.as_string()).as_deref() {
        Some("QuotaExceededError") => {
            "Your work could not be saved: this browser's storage is full. Delete plans that you \
             no longer need, or download the JSON file to keep it."
        }
        _ => {
            "Your work cannot be saved: this browser blocks storage for this site. Everything else \
             works; download the JSON file to keep it."
        }
    }
}
