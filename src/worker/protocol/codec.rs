//! A message crosses as one array of bytes, in postcard's encoding, which is quick to copy between threads.

use js_sys::Uint8Array;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

pub(crate) fn encode(message: &impl Serialize) -> JsValue {
    Uint8Array::from(&postcard::to_allocvec(message).expect("a message is plain data")[..]).into()
}

pub(crate) fn decode<T: DeserializeOwned>(message: &JsValue) -> Option<T> {
    postcard::from_bytes(&Uint8Array::new(message).to_vec()).ok()
}
