//! Opens files that are picked or dropped. A worker of its own reads them, so the page stays alive meanwhile.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::client::WORKER;
use super::glue::{self, function};
use super::navigation::Navigation;
use super::store::{Notice, Store};
use crate::document::{Document, Draft, Topic};
use crate::kb::Language;
use crate::worker::protocol::{Answer, File, Opened, Request, decode, encode};

/// Tables alone join the rules that are open. Anything else is a new document, unless the user asked to add it.
fn take_in(store: Store, navigation: Navigation, opened: Opened, adds: bool) {
    if let Some(draft) = opened.saved.as_deref().and_then(Draft::decode) {
        return navigation.open_new(draft.document);
    }
    let are_tables = opened.files.iter().all(|own| own.language().is_some_and(Language::is_table));
    let title = opened.files.first().map(|own| own.name.clone()).unwrap_or_default();
    let attach = |doc: &mut Document| opened.files.into_iter().for_each(|own| doc.attach(own));
    if (adds || are_tables) && !store.is_exercise.get_untracked() {
        navigation.edit(attach);
        store.tab.set(
            store.doc.read_untracked().files.iter().position(|own| own.name == title).map_or(0, |at| at + 1),
        );
    } else {
        let mut document = Document {
            title,
            topic: if opened.has_axioms { Topic::Classes } else { Topic::Explanations },
            ..Document::default()
        };
        attach(&mut document);
        navigation.open_new(document);
    }
}

/// Saves the document, with all its files and settings, as one file.
pub(super) fn save_all(store: Store) {
    let document = store.doc.get_untracked();
    let name = format!("{}.{}", crate::kb::stem_and_extension(document.file_name()).0, Draft::EXTENSION);
    glue::download(&name, &crate::base::to_json(&Draft::new(document, js_sys::Date::now())));
}

pub(super) fn accept_files(store: Store, navigation: Navigation) {
    let reader = StoredValue::new_local(None::<Worker>);
    let end = move |trouble: Option<String>| {
        reader.write_value().take().inspect(|worker| worker.terminate());
        store.notice.set(trouble.map(|why| Notice::Trouble(format!("Nothing was opened: {why}."))));
    };
    let open = move |names: Vec<String>, contents: Array, adds: bool| {
        end(None);
        let files = names
            .into_iter()
            .zip(contents.iter())
            .map(|(name, bytes)| File { name, bytes: Uint8Array::new(&bytes).to_vec() });
        let request = std::cell::Cell::new(Some(encode(&Request::Open(files.collect()))));
        let Ok(worker) = Worker::new(WORKER) else {
            return end(Some("the reader could not be started".into()));
        };
        let receive = move |event: MessageEvent| match decode(&event.data()) {
            Some(Answer::Opened(Ok(opened))) => {
                end(None);
                if let Some(remark) = &opened.remark {
                    store.notice.set(Some(Notice::Trouble(remark.clone())));
                }
                take_in(store, navigation, opened, adds);
            }
            Some(Answer::Opened(Err(why))) => end(Some(why)),
            // Its first message says that it listens.
            _ => drop(
                request.take().zip(reader.get_value()).map(|(request, worker)| worker.post_message(&request)),
            ),
        };
        let fail = move || end(Some("the reader could not be loaded, or ran out of memory".into()));
        worker.set_onmessage(Some(&function(Closure::<dyn Fn(MessageEvent)>::new(receive))));
        worker.set_onerror(Some(&function(Closure::<dyn Fn()>::new(fail))));
        reader.set_value(Some(worker));
        store.notice.set(Some(Notice::Trouble("Reading…".into())));
    };
    glue::on_files(
        &function(Closure::<dyn Fn(Vec<String>, Array, bool)>::new(open)),
        &function(Closure::<dyn Fn(String)>::new(move |why| end(Some(why)))),
    );
}
