//! Connects the client's state machine to a real worker, to timers and to the stores.
//!
//! Every decision is made in `worker/client/`. This file only makes events and performs commands.

use std::mem;

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::prelude::*;

use super::glue::{self, into_function};
use super::state::AppState;
use super::state::fields::*;
use crate::base::StopReason;
use crate::render::drawing::DrawOptions;
use crate::worker::client::{
    Client, Command, Event, Export, FileKind, Incident, Input, Obstacle, TICK, WorkerFailure,
};
use crate::worker::protocol::{Question, Request, Response, TopicOptions, ViewOptions, decode, encode};

/// A worker that runs or is about to. Dropping the handle terminates it.
pub(super) struct WorkerHandle(glue::Worker);

impl WorkerHandle {
    /// Starts a worker, whose messages or failure go to `receive`.
    pub fn start(receive: impl Fn(Result<Response, WorkerFailure>) + Copy + 'static) -> Self {
        let on_message = move |message: JsValue| receive(decode(&message).ok_or(WorkerFailure::Died));
        // The names are those in `www/glue/workers.ts`.
        let on_failure = move |name: String| {
            receive(Err(match name.as_str() {
                "forbidden" => WorkerFailure::NotStarted(Obstacle::Forbidden),
                "unreachable" => WorkerFailure::NotStarted(Obstacle::Unreachable),
                "outdated" => WorkerFailure::NotStarted(Obstacle::Outdated),
                _ => WorkerFailure::Died,
            }));
        };
        Self(glue::start_worker(
            &into_function(Closure::<dyn Fn(JsValue)>::new(on_message)),
            &into_function(Closure::<dyn Fn(String)>::new(on_failure)),
        ))
    }

    pub fn post(&self, request: &Request) {
        self.0.post(&encode(request));
    }
}

impl Drop for WorkerHandle {
    fn drop(&mut self) {
        self.0.terminate();
    }
}

/// The page's connection to the worker that reasons.
#[derive(Clone, Copy)]
pub(super) struct Connection {
    state: AppState,
    client: StoredValue<Client, LocalStorage>,
    worker: StoredValue<Option<WorkerHandle>, LocalStorage>,
}

impl Connection {
    /// From now on, the worker follows the document and the view.
    pub fn start(state: AppState) -> Self {
        let connection = Self {
            state,
            client: StoredValue::new_local(Client::default()),
            worker: StoredValue::new_local(None),
        };
        let question = Memo::new(move |_| read_question(state));
        let view_options = Memo::new(move |_| read_view_options(state));
        Effect::new(move || {
            if !state.has_document() {
                return;
            }
            let input = Input {
                question: question.get(),
                chosen: state.document.chosen().get(),
                view_options: view_options.get(),
            };
            let pace = mem::take(&mut *state.editor.pace().write_untracked());
            untrack(|| connection.dispatch(Event::Input(Box::new(input), pace)));
        });
        set_interval(move || connection.dispatch(Event::Tick), TICK);
        connection
    }

    pub fn dispatch(self, event: Event) {
        let commands = self.client.write_value().step(event);
        for command in commands {
            self.perform(command);
        }
    }

    fn perform(self, command: Command) {
        let state = self.state;
        match command {
            Command::StartWorker => self.start_worker(),
            Command::TerminateWorker => self.worker.set_value(None),
            Command::Post(request) => {
                if let Some(worker) = &*self.worker.read_value() {
                    worker.post(&request);
                }
            }
            Command::SetTimer(timer, delay) => {
                set_timeout(move || self.dispatch(Event::Timeout(timer)), delay)
            }
            Command::ShowActivity(activity) => state.set_activity(activity),
            Command::ShowReport(report) => state.apply_report(*report, || {
                self.dispatch(Event::Renamed(Box::new(untrack(|| read_question(state)))));
            }),
            Command::ShowCancelled => {
                state.results.search_status().write().end.get_or_insert(StopReason::Cancelled.into());
            }
            Command::ShowTopicState { is_pending } => {
                state.results.is_topic_pending().set_if_changed(is_pending)
            }
            Command::ShowIncident(incident) => state.show_message(describe_incident(incident)),
            Command::Download(export, text) => download(state, &export, text),
        }
    }

    fn start_worker(self) {
        let worker = WorkerHandle::start(move |response| {
            self.dispatch(response.map_or_else(Event::WorkerFailed, Event::Response))
        });
        self.worker.set_value(Some(worker));
    }
}

fn read_question(state: AppState) -> Question {
    Question { revision: state.session.read().outline().revision(), ..Question::of(&state.document.read()) }
}

fn read_view_options(state: AppState) -> ViewOptions {
    let document = state.document.read();
    let view = state.view;
    ViewOptions {
        topic: TopicOptions {
            doublings: view.doublings().get(),
            is_patient: view.has_extra_time().get(),
            ..TopicOptions::of(&document)
        },
        view: state.shown_view(),
        draw: DrawOptions {
            scope: document.scope,
            expanded: view.expanded().get(),
            pins: document.pins.clone(),
            space: view.space().get(),
            zoom: view.zoom().get(),
        },
        list_start: view.list_start().get(),
        first_row: view.first_row().get(),
        position: view.position().get(),
        search: view.search().get(),
        attempt: document.exercise.then(|| view.attempt().get()),
    }
}

fn describe_incident(incident: Incident) -> String {
    match incident {
        Incident::Restarted => {
            "The reasoner stopped unexpectedly, and has been restarted. Your text is safe.".into()
        }
        Incident::ExportLost => {
            "The reasoner was stopped before it had written your file. Export it again.".into()
        }
        Incident::ExportRefused(reason) => reason,
    }
}

fn download(state: AppState, export: &Export, text: String) {
    let name = export.file_name();
    match export.kind {
        FileKind::Text(_) => glue::download(&name, &text),
        FileKind::Png => spawn_local(async move {
            if glue::download_png(&name, &text).await.is_err() {
                state.show_message("The browser could not make a PNG of this drawing. Try SVG.");
            }
        }),
    }
}
