//! Opens files that are picked or dropped, and saves the document as a file.
//!
//! A second worker unpacks and decodes the files, so that neither the page nor the reasoner is held up.

use js_sys::{Array, Date, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::connection::WorkerHandle;
use super::glue::{self, into_function};
use super::navigation::Navigation;
use super::state::AppState;
use super::state::fields::*;
use super::widgets::confirm;
use crate::base::to_json;
use crate::document::{Attachment, Document, Draft, Topic};
use crate::kb::stem_and_extension;
use crate::worker::client::WorkerFailure;
use crate::worker::protocol::{File, Opened, Request, Response};

/// What the user wants done with the files.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum FileMode {
    /// They make a new document, unless all are tables, which join the open one.
    Open,
    /// They join the open document.
    Add,
}

impl FileMode {
    /// The name in `www/glue/files.ts`.
    fn name(self) -> &'static str {
        match self {
            Self::Open => "open",
            Self::Add => "add",
        }
    }
}

/// Shows the browser's file picker.
pub(super) fn pick_files(mode: FileMode) {
    glue::pick_files(mode.name());
}

/// Saves the document, with all its files and settings, as one `.wherefore` file.
pub(super) fn save_document(state: AppState) {
    save_as_file(state.document.get_untracked());
}

/// The same for a document that need not be the open one.
pub(super) fn save_as_file(document: Document) {
    let (stem, _) = stem_and_extension(document.file_name());
    let name = format!("{stem}.{}", Draft::EXTENSION);
    glue::download(&name, &to_json(&Draft::new(document, Date::now())));
}

/// From now on, files that are picked or dropped are opened.
pub(super) fn accept_files(state: AppState, navigation: Navigation) {
    let reader = FileReader {
        state,
        navigation,
        worker: StoredValue::new_local(None),
        request: StoredValue::new_local(None),
    };
    let open = move |names: Vec<String>, contents: Array, mode: String| {
        let to_file = |(name, content)| File { name, bytes: Uint8Array::new(&content).to_vec() };
        let mode = if mode == FileMode::Add.name() { FileMode::Add } else { FileMode::Open };
        reader.start(names.into_iter().zip(contents.iter()).map(to_file).collect(), mode);
    };
    glue::on_files(
        &into_function(Closure::<dyn Fn(Vec<String>, Array, String)>::new(open)),
        &into_function(Closure::<dyn Fn(String)>::new(move |reason: String| reader.fail(&reason))),
    );
}

/// Reads one batch of files at a time. A new batch cancels the one before.
#[derive(Clone, Copy)]
struct FileReader {
    state: AppState,
    navigation: Navigation,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
    /// The request, until the worker listens.
    request: StoredValue<Option<Request>, LocalStorage>,
}

impl FileReader {
    fn start(self, files: Vec<File>, mode: FileMode) {
        self.worker.set_value(Some(WorkerHandle::start(move |response| self.receive(response, mode))));
        self.request.set_value(Some(Request::Open(files)));
        self.state.show_message("Reading…");
    }

    fn receive(self, response: Result<Response, WorkerFailure>, mode: FileMode) {
        match response {
            Ok(Response::Opened(Ok(opened))) => {
                self.worker.set_value(None);
                match &opened.remark {
                    Some(remark) => self.state.show_message(remark),
                    None => self.state.page.notice().set(None),
                }
                self.show_files(opened, mode);
            }
            Ok(Response::Opened(Err(reason))) => self.fail(&reason),
            // The worker's first message says that it listens.
            Ok(_) => {
                if let Some(request) = self.request.write_value().take()
                    && let Some(worker) = &*self.worker.read_value()
                {
                    worker.post(&request);
                }
            }
            Err(WorkerFailure::Died) => self.fail("the reader stopped, and may have run out of memory"),
            Err(WorkerFailure::NotStarted(_)) => self.fail("the reasoner, which reads files, cannot start"),
        }
    }

    fn fail(self, reason: &str) {
        self.worker.set_value(None);
        self.request.set_value(None);
        self.state.show_message(format!("Nothing was opened: {reason}."));
    }

    fn show_files(self, opened: Opened, mode: FileMode) {
        let Self { state, navigation, .. } = self;
        if let Some(draft) = opened.saved.as_deref().and_then(Draft::decode) {
            return navigation.open_as_new_draft(draft.document);
        }
        let joins_document = mode == FileMode::Add || opened.files.iter().all(Attachment::is_table);
        if joins_document && !state.document.exercise().get_untracked() {
            return add_files(state, opened.files);
        }
        let title = opened.files.first().map(|file| file.name.clone()).unwrap_or_default();
        let topic = if opened.has_axioms { Topic::Classes } else { Topic::Explanations };
        let mut document = Document { title, topic, ..Document::default() };
        for file in opened.files {
            document.attach(file);
        }
        navigation.open_as_new_draft(document);
    }
}

/// Asks before a file takes the place of an open one that has its name and another text.
fn add_files(state: AppState, mut files: Vec<Attachment>) {
    let document = state.document.get_untracked();
    let overwrites = |file: &Attachment| {
        let old_text = document.text_of(&file.name);
        !old_text.trim_start().is_empty() && *old_text != *file.text
    };
    let names: Vec<_> = files.iter().filter(|file| overwrites(file)).map(|file| file.name.as_str()).collect();
    let question = match names[..] {
        [name] => format!("{name} is open already, with another text. Replace it?"),
        _ => format!("These are open already, with other texts: {}. Replace them?", names.join(", ")),
    };
    if !names.is_empty() && !confirm(&format!("{question} You can undo this.")) {
        files.retain(|file| !overwrites(file));
    }
    let Some(first_name) = files.first().map(|file| file.name.clone()) else { return };
    state.change_document(|document| {
        for file in files {
            document.attach(file);
        }
    });
    let first = state.document.read_untracked().find_file(&first_name);
    state.editor.open_file().set(first.unwrap_or(0));
}
