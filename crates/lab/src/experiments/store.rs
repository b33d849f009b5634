//! What outlives a reload: finished runs, the user's own shops and the last draft.

use study::{Journal, Key, Record};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./experiments.js")]
extern "C" {
    #[wasm_bindgen(catch)]
    async fn load(store: &str, key: Option<&str>) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch)]
    async fn save(store: &str, key: &str, value: Option<&str>) -> Result<JsValue, JsValue>;
}

pub(super) const REFUSED: &str = "This browser will not store more, so a reload would lose work. Download the runs to keep them.";

async fn text(store: &str, key: Option<&str>) -> Option<String> {
    load(store, key)
        .await
        .ok()?
        .as_string()
        .filter(|text| !text.is_empty())
}

fn name(key: &Key) -> String {
    serde_json::to_string(key).unwrap_or_default()
}

pub(super) async fn runs() -> Journal {
    let mut journal = Journal::default();
    for line in text("runs", None).await.unwrap_or_default().lines() {
        // A run that this version cannot read is simply run again.
        let _ = journal.read(line);
    }
    journal
}

pub(super) async fn keep_run(record: &Record) -> bool {
    save("runs", &name(&record.key), Some(&record.line()))
        .await
        .is_ok()
}

pub(super) async fn forget_run(key: &Key) {
    let _ = save("runs", &name(key), None).await;
}

pub(super) async fn shop(fingerprint: &str) -> Option<String> {
    text("shops", Some(fingerprint)).await
}

/// `None` forgets it.
pub(super) async fn keep_shop(fingerprint: &str, document: Option<&str>) -> bool {
    save("shops", fingerprint, document).await.is_ok()
}

pub(super) async fn draft() -> Option<String> {
    text("drafts", Some("last")).await
}

pub(super) async fn keep_draft(draft: &str) {
    let _ = save("drafts", "last", Some(draft)).await;
}
