//! JSON to and from plain data. The page uses the browser's own, to keep its download small.

use serde::Serialize;
use serde::de::DeserializeOwned;

#[cfg(all(target_arch = "wasm32", feature = "web"))]
pub(crate) fn to_json(value: &impl Serialize) -> String {
    let value = value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or_default();
    js_sys::JSON::stringify(&value).map(String::from).unwrap_or_default()
}

#[cfg(all(target_arch = "wasm32", feature = "web"))]
pub(crate) fn from_json<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_wasm_bindgen::from_value(js_sys::JSON::parse(json).ok()?).ok()
}

#[cfg(not(all(target_arch = "wasm32", feature = "web")))]
pub(crate) fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("plain data is valid JSON")
}

#[cfg(not(all(target_arch = "wasm32", feature = "web")))]
pub(crate) fn from_json<T: DeserializeOwned>(json: &str) -> Option<T> {
    serde_json::from_str(json).ok()
}
