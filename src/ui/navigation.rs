//! Decides which document is open, from the address, the history entry and the drafts.
//!
//! Each document that is opened gets an id, which its history entries carry. It becomes a draft under
//! that id at its first edit. So opening a link writes nothing, and editing one makes a new draft.

use std::time::Duration;

use leptos::ev;
use leptos::prelude::*;

use crate::ui::effects::on_change;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::drafts::{Drafts, fresh_id};
use super::glue;
use super::store::{Notice, Store, put};
use crate::base::{from_json, to_json};
use crate::document::{Document, Draft, EXAMPLES, Lesson, Link, encode, example};

const LARGEST_KEPT_UP: usize = 100_000;
const SAVE_DELAY: Duration = Duration::from_millis(400);

/// What a history entry remembers.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Entry {
    id: String,
    /// The document without its texts.
    settings: Option<Document>,
}

#[derive(Default)]
struct Place {
    id: String,
    is_draft: bool,
    /// The fragment that opens this document, if there is one.
    fragment: String,
    save_timer: Option<TimeoutHandle>,
    drafts: Drafts,
}

#[derive(Clone, Copy)]
pub(super) struct Navigation {
    store: Store,
    place: StoredValue<Place>,
}

fn settings_of(doc: &Document) -> Document {
    let (program, title, notes, name, format, files) = Default::default();
    let Document { goal, chosen, without, fix, monomial, preview, abducible, .. } = doc;
    let [chosen, without, fix, preview, abducible] =
        [chosen, without, fix, preview, abducible].map(Vec::clone);
    Document {
        program,
        title,
        notes,
        name,
        format,
        files,
        goal: goal.clone(),
        class: doc.class.clone(),
        monomial: monomial.clone(),
        chosen,
        without,
        fix,
        preview,
        abducible,
        ..*doc
    }
}

pub(super) fn step_fragment(lesson: &str, step: usize) -> String {
    format!("lesson={lesson}&step={}", step + 1)
}

/// The page's address without its fragment.
pub(super) fn base_url() -> String {
    window().location().href().unwrap_or_default().split('#').next().unwrap_or_default().to_owned()
}

impl Navigation {
    pub fn start(store: Store) -> Self {
        let this = Self { store, place: StoredValue::new(Place::default()) };
        this.arrive();
        let settings = Memo::new(move |_| (settings_of(&store.doc.read()), store.projector.get()));
        on_change(move || settings.with(|_| ()), move || this.settings_changed());
        window_event_listener(ev::popstate, move |_| this.arrive());
        window_event_listener(ev::pagehide, move |_| this.save_now());
        window_event_listener(ev::beforeunload, move |event| {
            this.save_now();
            if this.place.read_value().drafts.has_unsaved() {
                event.prevent_default();
            }
        });
        this
    }

    /// Opens what the current history entry stands for.
    fn arrive(self) {
        self.save_now();
        let store = self.store;
        let state =
            window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
        let entry: Entry = state.and_then(|json| from_json(&json)).unwrap_or_default();
        let fragment = window().location().hash().unwrap_or_default().trim_start_matches('#').to_owned();
        let link = Link::decode(&fragment);
        let (embed, projector) = link.as_ref().map_or((false, false), |link| (link.embed, link.projector));
        put(store.embed, embed);
        put(store.projector, projector);
        if matches!(*store.notice.read_untracked(), Some(Notice::BadLink(_))) {
            store.notice.set(None);
        }
        let fragment = fragment
            .split('&')
            .filter(|pair| !["embed", "projector"].contains(pair))
            .collect::<Vec<_>>()
            .join("&");
        let draft = self.place.write_value().drafts.load(&entry.id);
        let open_lesson = store.lesson.get_untracked();
        // The card stays from one step to the next, and keeps the focus.
        let stays_in_lesson = draft.is_none() && matches!(&link, Ok(Link { lesson: Some(_), .. }));
        if entry.id != self.place.read_value().id && !stays_in_lesson {
            store.lesson.set(None);
        }
        match (draft, link) {
            (Some(draft), _) => self.open(draft, entry, String::new(), true),
            (_, Ok(Link { document: Some(document), .. })) => self.open(document, entry, fragment, false),
            (_, Ok(Link { lesson: Some((name, step)), .. })) => {
                match open_lesson.filter(|(open, ..)| *open == name) {
                    Some((_, lesson, _)) => self.open_step(name, lesson, step, entry),
                    None => leptos::task::spawn_local(self.fetch_lesson(name, step, entry, fragment)),
                }
            }
            (_, Ok(_)) => self.open_latest(entry, String::new()),
            (_, Err(message)) => self.refuse(message, fragment),
        }
    }

    /// The address keeps the bad link, so that it can be mended.
    fn refuse(self, message: String, fragment: String) {
        self.open_latest(Entry::default(), fragment);
        self.store.notice.set(Some(Notice::BadLink(message)));
    }

    /// The newest draft, or the first example. An entry that has been here before showed the example.
    fn open_latest(self, entry: Entry, fragment: String) {
        let latest = self.drafts().into_iter().next().filter(|_| entry.id.is_empty());
        match latest.and_then(|(id, _)| Some((self.place.write_value().drafts.load(&id)?, id))) {
            Some((document, id)) => self.open(document, Entry { id, ..Entry::default() }, fragment, true),
            None => self.open(example(EXAMPLES[0].0).unwrap_or_default(), entry, fragment, false),
        }
    }

    fn open_step(self, name: String, lesson: Lesson, step: usize, entry: Entry) {
        let step = step.min(lesson.steps.len() - 1);
        let (document, fragment) = (lesson.steps[step].document.clone(), step_fragment(&name, step));
        self.store.lesson.set(Some((name, lesson, step)));
        self.open(document, entry, fragment, false);
    }

    async fn fetch_lesson(self, name: String, step: usize, entry: Entry, fragment: String) {
        let address = window().location().href();
        let is_plain = name.chars().all(|character| {
            character.is_ascii_alphanumeric() || "-_".contains(character) || !character.is_ascii()
        });
        let text = if is_plain {
            glue::fetch_text(&format!("./lessons/{name}.md")).await.ok().and_then(|text| text.as_string())
        } else {
            None
        };
        if window().location().href() != address {
            return;
        }
        match text.as_deref().map(Lesson::read) {
            Some(Ok(lesson)) => self.open_step(name, lesson, step, entry),
            Some(Err(fault)) => {
                self.refuse(format!("The lesson “{name}” cannot be read, at {fault}."), fragment)
            }
            None => self.refuse(format!("The lesson “{name}” could not be loaded."), fragment),
        }
    }

    fn open(self, document: Document, entry: Entry, fragment: String, is_draft: bool) {
        // The editor has one kind of line break, and its offsets must agree with the worker's.
        let program = document.program.replace("\r\n", "\n").replace('\r', "\n");
        let (title, notes, name) = (document.title.clone(), document.notes.clone(), document.name.clone());
        let (format, mut files) = (document.format, document.files.clone());
        for file in files.iter_mut().filter(|own| own.text.contains('\r')) {
            file.text = file.text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        if entry.id.is_empty() || entry.id != self.place.read_value().id {
            put(self.store.tab, 0);
            self.store.is_left_over.set_value(true);
        }
        self.store.reset_screen();
        self.store.is_edited.set_value(false);
        self.store.doc.set(Document {
            program,
            title,
            notes,
            name,
            format,
            files,
            ..entry.settings.unwrap_or(document)
        });
        self.place.update_value(|place| {
            (place.id, place.fragment, place.is_draft) =
                (if entry.id.is_empty() { fresh_id() } else { entry.id }, fragment, is_draft);
        });
        self.record(false);
    }

    /// The address of a fragment, in the current modes.
    fn url(self, fragment: &str) -> String {
        let modes = [("embed", self.store.embed), ("projector", self.store.projector)]
            .into_iter()
            .filter(|(_, mode)| mode.get_untracked());
        let parts: Vec<_> = std::iter::once(fragment)
            .chain(modes.map(|(name, _)| name))
            .filter(|part| !part.is_empty())
            .collect();
        if parts.is_empty() { base_url() } else { format!("#{}", parts.join("&")) }
    }

    /// Writes the current state into the history, as a new entry or over the current one.
    fn record(self, is_new: bool) {
        let (store, place) = (self.store, self.place.read_value());
        let is_bad_link = matches!(*store.notice.read_untracked(), Some(Notice::BadLink(_)));
        let entry = Entry { id: place.id.clone(), settings: Some(settings_of(&store.doc.read_untracked())) };
        let state = JsValue::from((!is_bad_link).then(|| to_json(&entry)));
        // Handing a long address back unchanged would take a frame or two.
        let url =
            Some(self.url(&place.fragment)).filter(|url| window().location().hash().as_ref() != Ok(url));
        // A browser may refuse very frequent or very large entries. Only the back button suffers then.
        let _ = window().history().and_then(|history| match is_new {
            true => history.push_state_with_url(&state, "", url.as_deref()),
            false => history.replace_state_with_url(&state, "", url.as_deref()),
        });
    }

    fn settings_changed(self) {
        // A link in the address bar keeps up, so that copying it from there never sends an older state.
        let is_small = self.store.doc.read_untracked().bytes() < LARGEST_KEPT_UP;
        let is_whole = !matches!(*self.store.notice.read_untracked(), Some(Notice::BadLink(_)));
        if is_small && is_whole && self.place.read_value().fragment.starts_with('v') {
            self.place.write_value().fragment = encode(&self.store.doc.read_untracked());
        }
        self.record(false);
        if self.place.read_value().is_draft {
            self.save_soon();
        }
    }

    /// Changes the program, the title or the notes, which makes the document a draft.
    pub fn edit(self, change: impl FnOnce(&mut Document)) {
        self.store.doc.update(change);
        self.store.is_edited.set_value(true);
        self.leave_bad_link();
        let had_link = {
            let mut place = self.place.write_value();
            place.is_draft = true;
            !std::mem::take(&mut place.fragment).is_empty()
        };
        self.save_soon();
        if had_link {
            self.record(false);
        }
    }

    pub fn leave_bad_link(self) {
        if matches!(*self.store.notice.read_untracked(), Some(Notice::BadLink(_))) {
            self.store.notice.set(None);
            self.place.write_value().fragment.clear();
            self.record(false);
        }
    }

    fn save_soon(self) {
        if self.place.read_value().save_timer.is_none() {
            self.place.write_value().save_timer =
                set_timeout_with_handle(move || self.save_now(), SAVE_DELAY).ok();
        }
    }

    fn save_now(self) {
        let mut place = self.place.write_value();
        let Some(timer) = place.save_timer.take() else { return };
        timer.clear();
        let is_forked = place.drafts.is_taken(&place.id);
        if is_forked {
            place.id = fresh_id();
        }
        let (id, had_unsaved) = (place.id.clone(), place.drafts.has_unsaved());
        if !place.drafts.save(&id, self.store.doc.get_untracked()) && !had_unsaved {
            let message = "The browser's storage is full or blocked, so this draft lasts only as long as the tab. Keep a copy with Export.";
            self.store.notice.set(Some(Notice::Trouble(message.into())));
        }
        drop(place);
        if is_forked {
            self.record(false);
        }
    }

    /// Explains another goal, in a history entry of its own.
    pub fn ask_about(self, goal: String) {
        self.leave_bad_link();
        if self.store.doc.read_untracked().goal != goal && self.store.asked.read_untracked().goal != goal {
            self.record(true);
        }
        self.store.reset_screen();
        self.store.doc.update(|doc| doc.ask(goal));
    }

    /// Goes to a fragment as a link would, but afresh even if it is the current one.
    pub fn go(self, fragment: &str) {
        self.push(&Entry::default(), fragment);
    }

    /// Opens a document as a new draft, in a history entry of its own.
    pub fn open_new(self, document: Document) {
        self.save_now();
        let _ = window().history().and_then(|history| {
            history.push_state_with_url(&wasm_bindgen::JsValue::NULL, "", Some(&self.url("")))
        });
        self.store.lesson.set(None);
        self.open(document, Entry::default(), String::new(), true);
        self.edit(|_| ());
    }

    pub fn go_to_draft(self, id: String) {
        self.push(&Entry { id, ..Entry::default() }, "");
    }

    fn push(self, entry: &Entry, fragment: &str) {
        self.save_now();
        let url = self.url(fragment);
        let _ = window()
            .history()
            .and_then(|history| history.push_state_with_url(&to_json(entry).into(), "", Some(&url)));
        self.arrive();
    }

    /// The fragment that opens what is on screen: the lesson's step if that is untouched, or else the whole document.
    pub fn fragment(self) -> String {
        let (doc, lesson) = (self.store.doc.read(), self.store.lesson.read());
        let step = lesson.as_ref().filter(|(_, lesson, step)| lesson.steps[*step].document == *doc);
        step.map_or_else(|| encode(&doc), |(name, _, step)| step_fragment(name, *step))
    }

    /// Puts a link to the document into the address bar.
    pub fn share(self) {
        self.leave_bad_link();
        self.place.write_value().fragment = untrack(|| self.fragment());
        self.record(false);
    }

    pub fn drafts(self) -> Vec<(String, Draft)> {
        self.save_now();
        self.place.read_value().drafts.all()
    }

    pub fn is_open(self, id: &str) -> bool {
        self.place.read_value().id == id
    }

    pub fn delete_draft(self, id: &str) {
        self.place.write_value().drafts.delete(id);
    }
}
