//! The browser's address and history, and what the page stores in a history entry.
//!
//! Safari refuses a page more than 100 writes to the history in 10 seconds, or in older versions in 30. So writes
//! over the current entry are rationed by a token bucket, and of those that have to wait only the last is made.

use std::time::Duration;

use js_sys::Date;
use leptos::prelude::*;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use crate::base::{from_json, to_json};
use crate::document::Document;

/// This many writes in a row are made at once, and after that one in each interval.
const BURST: f64 = 10.0;
const INTERVAL: Duration = Duration::from_millis(500);

/// What a history entry remembers, as JSON.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct HistoryEntry {
    /// The id of the document, which is also that of its draft. It is empty in an entry that has not been visited.
    pub id: String,
    /// The id that this tab's version of the draft gets if another tab changes the draft too.
    pub copy_id: String,
    pub is_draft: bool,
    /// The document without its title, notes and files.
    pub settings: Option<Document>,
}

impl HistoryEntry {
    pub fn current() -> Self {
        current_state().and_then(|state| from_json(&state)).unwrap_or_default()
    }
}

/// Whether to add an entry to the history, or to write over the current one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum HistoryWrite {
    Push,
    Replace,
}

struct Write {
    kind: HistoryWrite,
    state: Option<String>,
    fragment: String,
}

#[derive(Clone, Copy)]
pub(super) struct History {
    /// The time at which the bucket is full again, in milliseconds since 1970.
    refilled_at: StoredValue<f64>,
    deferred: StoredValue<Option<Write>>,
    is_timer_set: StoredValue<bool>,
}

impl History {
    pub fn new() -> Self {
        Self {
            refilled_at: StoredValue::default(),
            deferred: StoredValue::default(),
            is_timer_set: StoredValue::default(),
        }
    }

    /// Writes an entry, now or soon. Nothing else depends on whether the browser takes it.
    pub fn write(self, kind: HistoryWrite, entry: Option<&HistoryEntry>, fragment: String) {
        if kind == HistoryWrite::Push {
            self.flush();
        }
        // An entry that has not been added yet takes the newer content.
        let is_unpushed =
            self.deferred.read_value().as_ref().is_some_and(|write| write.kind == HistoryWrite::Push);
        let write = Write {
            kind: if is_unpushed { HistoryWrite::Push } else { kind },
            state: entry.map(to_json),
            fragment,
        };
        self.deferred.set_value(Some(write));
        let interval = INTERVAL.as_millis() as f64;
        if kind == HistoryWrite::Push || self.refilled_at.get_value() - Date::now() < BURST * interval {
            self.flush();
        }
        self.retry_later();
    }

    /// Makes the write that waits, if there is one and the browser takes it.
    pub fn flush(self) {
        let Some(write) = self.deferred.write_value().take() else { return };
        let is_same_address = current_hash().trim_start_matches('#') == write.fragment;
        if write.kind == HistoryWrite::Replace && is_same_address && current_state() == write.state {
            return;
        }
        let (now, interval) = (Date::now(), INTERVAL.as_millis() as f64);
        let refilled_at = self.refilled_at.get_value().max(now) + interval;
        self.refilled_at.set_value(refilled_at.min(now + (BURST + 1.0) * interval));
        // Handing the browser a long address takes a frame or two, even if it is unchanged.
        let url = (!is_same_address)
            .then(|| if write.fragment.is_empty() { base_url() } else { link_to(&write.fragment) });
        let state = write.state.as_deref().map_or(JsValue::NULL, JsValue::from);
        let result = window().history().and_then(|history| match write.kind {
            HistoryWrite::Push => history.push_state_with_url(&state, "", url.as_deref()),
            HistoryWrite::Replace => history.replace_state_with_url(&state, "", url.as_deref()),
        });
        if result.is_err() {
            self.deferred.set_value(Some(write));
        }
    }

    /// For when the entry that it was meant for is no longer the current one.
    pub fn drop_deferred(self) {
        self.deferred.set_value(None);
    }

    fn retry_later(self) {
        if self.deferred.read_value().is_some() && !self.is_timer_set.get_value() {
            self.is_timer_set.set_value(true);
            let retry = move || {
                self.is_timer_set.set_value(false);
                self.flush();
                self.retry_later();
            };
            set_timeout(retry, INTERVAL);
        }
    }
}

fn current_state() -> Option<String> {
    window().history().and_then(|history| history.state()).ok()?.as_string()
}

/// The fragment of the address with its `#`, or nothing.
pub(super) fn current_hash() -> String {
    window().location().hash().unwrap_or_default()
}

/// The page's address without its fragment.
fn base_url() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

/// The page's address with this fragment.
pub(crate) fn link_to(fragment: &str) -> String {
    format!("{}#{fragment}", base_url())
}
