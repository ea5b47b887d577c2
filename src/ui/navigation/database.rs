//! The drafts in IndexedDB, through `www/glue/database.ts`, where each function is documented.

use js_sys::Array;
use wasm_bindgen::prelude::*;

use crate::document::{Save, StoredDraft};

#[wasm_bindgen(raw_module = "./glue.js")]
extern "C" {
    #[wasm_bindgen(catch, js_name = listDrafts)]
    async fn list_drafts() -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = readDraft)]
    async fn read_draft(id: &str) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = writeDraft)]
    async fn write_draft(
        id: &str,
        replaces: Vec<String>,
        revision: &str,
        record: &str,
        texts: Array,
    ) -> Result<JsValue, JsValue>;

    #[wasm_bindgen(catch, js_name = deleteDraft)]
    async fn delete_draft(id: &str) -> Result<(), JsValue>;

    #[wasm_bindgen(js_name = askToKeepStorage)]
    pub(super) fn ask_to_keep_storage();
}

/// The storage is full or blocked.
pub(super) struct StorageRefused;

fn strings(array: Result<JsValue, JsValue>) -> impl Iterator<Item = String> {
    let array: Array = array.ok().and_then(|array| array.dyn_into().ok()).unwrap_or_default();
    array.into_iter().map(|string| string.as_string().unwrap_or_default())
}

/// The drafts, with their files empty.
pub(super) async fn list() -> Vec<StoredDraft> {
    strings(list_drafts().await).filter_map(|record| StoredDraft::decode(&record, [])).collect()
}

/// A draft and its revision.
pub(super) async fn read(id: &str) -> Option<(StoredDraft, String)> {
    let mut parts = strings(read_draft(id).await);
    let (revision, record) = (parts.next()?, parts.next()?);
    Some((StoredDraft::decode(&record, parts)?, revision))
}

/// Says whether it was written. It is not if the database has a revision that it may not replace.
pub(super) async fn write(save: &Save) -> Result<bool, StorageRefused> {
    let Save { draft, revision, replaces, unchanged, .. } = save;
    let text = |file| {
        if unchanged.contains(&file) {
            JsValue::UNDEFINED
        } else {
            JsValue::from(&**draft.document.text(file))
        }
    };
    let texts = (0..=draft.document.files.len()).map(text).collect();
    let result = write_draft(&draft.id, replaces.clone(), revision, &draft.record(), texts).await;
    result.map(|is_written| is_written.is_truthy()).map_err(|_| StorageRefused)
}

pub(super) async fn delete(id: &str) {
    let _ = delete_draft(id).await;
}
