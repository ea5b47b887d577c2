//! Opens files that are picked or dropped. A worker of its own reads them, so the page stays alive meanwhile.

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::client::WHOLE_WORKER;
use super::glue::{self, function};
use super::navigation::Navigation;
use super::store::{Notice, Store};
use crate::desk::protocol::{Answer, File, Request, decode, encode};
use crate::share::{Document, Topic};

pub(super) fn accept_files(store: Store, navigation: Navigation) {
    let reader = StoredValue::new_local(None::<Worker>);
    let end = move |trouble: Option<String>| {
        reader.write_value().take().inspect(|worker| worker.terminate());
        store.notice.set(trouble.map(|why| Notice::Trouble(format!("Nothing was opened: {why}."))));
    };
    let open = move |names: Vec<String>, contents: Array| {
        end(None);
        let files = names
            .into_iter()
            .zip(contents.iter())
            .map(|(name, bytes)| File { name, bytes: Uint8Array::new(&bytes).to_vec() });
        let request = std::cell::Cell::new(Some(encode(&Request::Open(files.collect()))));
        let Ok(worker) = Worker::new(WHOLE_WORKER) else {
            return end(Some("the reader could not be started".into()));
        };
        let receive = move |event: MessageEvent| match decode(&event.data()) {
            Some(Answer::Opened(Ok(opened))) => {
                end(None);
                let topic = if opened.has_axioms { Topic::Classes } else { Topic::Explanations };
                navigation.open_new(Document {
                    program: opened.program,
                    title: opened.title,
                    topic,
                    ..Document::default()
                });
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
        &function(Closure::<dyn Fn(Vec<String>, Array)>::new(open)),
        &function(Closure::<dyn Fn(String)>::new(move |why| end(Some(why)))),
    );
}
