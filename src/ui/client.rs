//! The page's end of the worker: asks, cancels stale work, and replaces a worker that dies.
//!
//! The search yields every few milliseconds, so a message stops it. The chase and the layout do not,
//! so a worker that is slow to take up a new question is ended and another is started.

use std::time::Duration;

use leptos::prelude::*;

use crate::ui::effects::{effect, on_change};
use wasm_bindgen::prelude::*;
use web_sys::{MessageEvent, Worker};

use super::glue::{self, function};
use super::store::{Activity, Notice, Store, put};
use crate::base::{Outcome, Progress};
use crate::render::drawing::{Picture, Scope};
use crate::render::export::Format;
use crate::worker::protocol::{Answer, Look, Question, Request, Run, Study, decode, encode};

pub(super) const WORKER: &str = "./worker_loader.js";

/// A pause in typing this long sends the text.
const TYPING_PAUSE: Duration = Duration::from_millis(140);
/// How long a busy worker has to take up a new question.
const PATIENCE: Duration = Duration::from_millis(250);
/// A busy worker that says nothing for this many seconds is taken for dead. Browsers can end one without an event.
const SILENT_SECONDS: u32 = 10;

/// A file that the worker has been asked for.
pub(super) struct Download {
    pub name: String,
    pub as_png: bool,
    pub format: Format,
    pub scope: Option<Scope>,
}

#[derive(Default)]
struct Line {
    worker: Option<Worker>,
    /// Messages to a worker that has not yet said that it listens would be lost.
    is_listening: bool,
    is_busy: bool,
    silent_seconds: u32,
    run: Run,
    /// Whether `run` should be sent, once the worker listens.
    is_due: bool,
    /// The latest run that the worker has begun, and the one on which a worker last died.
    begun: Run,
    died_on: Option<Run>,
    stopped: Option<Run>,
    downloads: std::collections::VecDeque<Download>,
}

#[derive(Clone, Copy)]
pub(super) struct Client {
    store: Store,
    line: StoredValue<Line, LocalStorage>,
    question: Memo<Question>,
    chosen: Memo<Vec<String>>,
    look: Memo<Look>,
}

impl Client {
    pub fn start(store: Store) -> Self {
        let doc = store.doc;
        let question = Memo::new(move |_| Question::of(&doc.read()));
        let study = Memo::new(move |_| Study {
            doublings: store.doublings.get(),
            is_patient: store.is_patient.get(),
            ..Study::of(&doc.read())
        });
        let look = Memo::new(move |_| Look {
            study: study.get(),
            view: store.view.get(),
            picture: Picture { scope: doc.read().scope, expanded: store.expanded.get() },
            start: store.start.get(),
            first_row: store.first_row.get(),
            place: store.place.get(),
            find: store.find.get(),
            attempt: store.is_exercise.get().then(|| store.attempt.get()),
        });
        let chosen = Memo::new(move |_| doc.read().chosen.clone());
        let client = Self { store, line: StoredValue::new_local(Line::default()), question, chosen, look };
        client.spawn();

        let typed = StoredValue::new(false);
        provide_context(Typed(typed));
        effect(move || {
            question.with(|_| ());
            client.ask(if typed.try_update_value(std::mem::take) == Some(true) {
                TYPING_PAUSE
            } else {
                Duration::ZERO
            });
        });
        effect(move || client.post(&Request::Choose(chosen.get())));
        effect(move || client.post(&Request::Look(look.get())));
        let was_patient = StoredValue::new(false);
        on_change(
            move || study.with(|_| ()),
            move || {
                // Long work on a sheet does not yield, so it ends with its worker.
                if was_patient.get_value() && store.is_studying.get() {
                    client.spawn();
                    client.ask(Duration::ZERO);
                }
                was_patient.set_value(store.is_patient.get());
                put(store.is_studying, true);
            },
        );
        set_interval(move || client.watch(), Duration::from_secs(1));
        client
    }

    fn with<T>(self, change: impl FnOnce(&mut Line) -> T) -> T {
        change(&mut self.line.write_value())
    }

    /// Starts a worker in place of the current one.
    fn spawn(self) {
        self.adopt(Worker::new(WORKER).ok());
    }

    fn adopt(self, worker: Option<Worker>) {
        if let Some(worker) = &worker {
            let receive = move |event: MessageEvent| {
                decode(&event.data()).map_or_else(|| self.on_death(), |answer| self.receive(answer))
            };
            worker.set_onmessage(Some(&function(Closure::<dyn Fn(MessageEvent)>::new(receive))));
            worker.set_onerror(Some(&function(Closure::<dyn Fn()>::new(move || self.on_death()))));
        }
        self.with(|line| {
            if let Some(old) = std::mem::replace(&mut line.worker, worker) {
                old.set_onmessage(None);
                old.set_onerror(None);
                old.terminate();
            }
            (line.is_listening, line.is_busy, line.silent_seconds) = (false, true, 0);
            line.downloads.clear();
        });
    }

    fn post(self, request: &Request) {
        self.with(|line| {
            if let Some(worker) = line.worker.as_ref().filter(|_| line.is_listening) {
                line.is_busy = true;
                worker.post_message(&encode(request)).expect_throw("plain data can be posted");
            }
        });
    }

    /// Asks the document's question afresh, after a delay in which a newer one may replace it.
    pub fn ask(self, delay: Duration) {
        let run = self.with(|line| {
            (line.run, line.is_due) = (line.run + 1, false);
            line.run
        });
        put(self.store.activity, Activity::Working(Progress::default()));
        if self.with(|line| line.worker.is_none()) {
            self.spawn();
        }
        let send = move || {
            if self.with(|line| line.run == run && line.stopped != Some(run)) {
                self.send_question();
            }
        };
        if delay.is_zero() { send() } else { set_timeout(send, delay) }
    }

    fn send_question(self) {
        let (run, is_listening, was_busy) = self.with(|line| {
            line.is_due = !line.is_listening;
            (line.run, line.is_listening, line.is_busy)
        });
        if !is_listening {
            return;
        }
        self.post(&Request::Choose(self.chosen.get_untracked()));
        self.post(&Request::Look(self.look.get_untracked()));
        self.post(&Request::Ask(run, self.question.get_untracked()));
        let replace_if_deaf = move || {
            if self.with(|line| {
                line.run == run && line.begun < run && line.is_listening && line.stopped != Some(run)
            }) {
                self.spawn();
                self.send_question();
            }
        };
        if was_busy {
            set_timeout(replace_if_deaf, PATIENCE);
        }
    }

    pub fn stop(self) {
        self.with(|line| (line.stopped, line.is_due) = (Some(line.run), false));
        if self.store.activity.get_untracked() == Activity::Answered {
            self.post(&Request::Stop);
            self.store.tally.write().outcome.get_or_insert(Outcome::Cancelled);
        } else {
            self.spawn();
            self.store.conclude(Activity::Halted);
        }
    }

    pub fn export(self, download: Download) {
        self.post(&Request::Export(download.format, download.scope));
        self.with(|line| line.downloads.push_back(download));
    }

    fn receive(self, answer: Answer) {
        let store = self.store;
        let (current, is_stopped) = self.with(|line| {
            line.silent_seconds = 0;
            (line.run, line.stopped == Some(line.run))
        });
        match answer {
            Answer::Idle => {
                self.with(|line| (line.is_listening, line.is_busy) = (true, false));
                if self.with(|line| line.is_due) {
                    self.send_question();
                }
            }
            Answer::Busy(run, progress) => {
                self.with(|line| (line.begun, line.is_busy) = (run, true));
                if run == current && matches!(*store.activity.read_untracked(), Activity::Working(_)) {
                    put(store.activity, Activity::Working(progress));
                }
            }
            Answer::Invalid { run, program, goal, languages } if run == current => {
                store.conclude(Activity::Invalid { program, goal, languages })
            }
            Answer::Invalid { .. } | Answer::Opened(_) => {}
            // A late report is still taken in: it is the newest result, and later ones build on it.
            Answer::Report(run, mut report) => {
                if let Some(tally) = report.tally.as_mut().filter(|_| is_stopped) {
                    tally.outcome.get_or_insert(Outcome::Cancelled);
                }
                let is_fresh = run == current && report.asked.is_some();
                store.take_in(*report);
                if is_fresh {
                    store.conclude(Activity::Answered);
                }
            }
            Answer::File(Err(why)) => {
                self.with(|line| line.downloads.pop_front());
                store.notice.set(Some(Notice::Trouble(why)));
            }
            Answer::File(Ok(text)) => match self.with(|line| line.downloads.pop_front()) {
                Some(Download { name, as_png: true, .. }) => leptos::task::spawn_local(async move {
                    if glue::download_png(&name, &text).await.is_err() {
                        store.notice.set(Some(Notice::Trouble(
                            "The browser could not make a PNG of this drawing. Try SVG.".into(),
                        )));
                    }
                }),
                Some(Download { name, .. }) => glue::download(&name, &text),
                None => {}
            },
        }
    }

    /// Counts ticks and not time, so that a computer's sleep is not held against the worker.
    fn watch(self) {
        let is_dead = self.with(|line| {
            line.silent_seconds =
                if line.is_busy && line.worker.is_some() { line.silent_seconds + 1 } else { 0 };
            // A first download over a slow line may take much longer.
            line.silent_seconds > SILENT_SECONDS * if line.is_listening { 1 } else { 6 }
        });
        if is_dead {
            self.on_death();
        }
    }

    fn on_death(self) {
        if self.with(|line| line.died_on == Some(line.run)) {
            // The next question starts another worker; one that cannot even load must not be started in a loop.
            self.with(|line| line.worker.take()).inspect(|worker| worker.terminate());
            self.with(|line| line.is_listening = false);
            self.store.conclude(Activity::Crashed);
            return;
        }
        let message = "The reasoner stopped unexpectedly, and has been restarted. Your text is safe.";
        self.store.notice.set(Some(Notice::Trouble(message.into())));
        self.spawn();
        self.ask(Duration::ZERO);
        self.with(|line| line.died_on = Some(line.run));
    }
}

/// Set just before a change that comes from a key, so that its question waits for a pause.
#[derive(Clone, Copy)]
pub(super) struct Typed(pub StoredValue<bool>);
