//! The frame of the page: the question, the source and the answers on the left, and the views on the right.

use leptos::either::{EitherOf3, EitherOf5};
use leptos::prelude::*;
use wasm_bindgen::prelude::Closure;

use super::alone::{AloneControls, listen_for_presenter_keys};
use super::answers::{Exercise, ExplanationList, ListOrder, RankedList, SwitchBar, TopicSection};
use super::connection::Connection;
use super::files::accept_files;
use super::glue::{self, into_function};
use super::header::Header;
use super::highlight::{highlight_target, sync_highlight_classes};
use super::navigation::{Navigation, use_navigation};
use super::panes::{Divider, Pane, Panes};
use super::question::{GoalHints, Question};
use super::source::{HeaderQuestion, SourceColumn};
use super::state::fields::*;
use super::state::{AppState, Notice, use_state};
use super::undo::listen_for_undo;
use super::views::{StepDetails, Views};
use super::widgets::{IconButton, icons};
use crate::document::Topic;
use crate::worker::client::Activity;

#[component]
pub(super) fn App() -> impl IntoView {
    let state = AppState::new();
    let navigation = Navigation::start(state);
    provide_context(state);
    provide_context(navigation);
    provide_context(Connection::start(state));
    accept_files(state, navigation);
    listen_for_undo(state);
    listen_for_presenter_keys(state);
    let panes = Panes::restore();
    panes.unfold_when(Pane::Source, move || state.page.lesson().read().is_some());
    panes.unfold_when(Pane::Answers, move || state.is_exercise());
    let is_alone = Memo::new(move |_| state.is_alone());
    sync_highlight_classes(state);
    let announce_release = move || state.page.notice().set(Some(Notice::NewRelease));
    glue::work_offline(&into_function(Closure::<dyn Fn()>::new(announce_release)));
    Effect::new(move || match state.document.title().read().as_str() {
        "" => document().set_title("Wherefore"),
        title => document().set_title(&format!("{title} · Wherefore")),
    });

    // The style sheet greys out or hides every `.result` by this.
    let freshness = move || match *state.results.activity().read() {
        _ if !state.results.is_present().get() => "none",
        Activity::Answered => "fresh",
        Activity::Working(_) => "waiting",
        _ if state.results.goal_info().read().goal.is_empty() => "none",
        _ => "stale",
    };
    view! {
        <div
            class="app"
            class:embed=move || state.page.is_embedded().get()
            class:projector=move || state.page.is_projected().get()
            class:alone=is_alone
            class:in-lesson=move || state.page.lesson().read().is_some()
            on:pointerover=move |event| highlight_target(state, event.target())
            on:pointerleave=move |_| highlight_target(state, None)
            on:focusin=move |event| highlight_target(state, event.target())
        >
            <Show when=move || !is_alone.get()>
                <Header />
            </Show>
            <NoticeBar />
            <Show when=move || state.has_document()>
                <main
                    data-freshness=freshness
                    class:source-folded=move || panes.is_folded(Pane::Source)
                    class:answers-folded=move || panes.is_folded(Pane::Answers)
                >
                    <div class="bar">
                        <Question />
                        <Show when=move || is_alone.get()>
                            <AloneControls />
                        </Show>
                    </div>
                    <SourceColumn />
                    <Divider panes=panes pane=Pane::Source />
                    <div class="middle" id="answers-pane">
                        <ListOrder />
                        <HeaderQuestion />
                        <GoalHints />
                        <SwitchBar />
                        <MiddleColumn />
                    </div>
                    <Divider panes=panes pane=Pane::Answers />
                    <Views />
                </main>
            </Show>
        </div>
    }
}

#[component]
fn MiddleColumn() -> impl IntoView {
    let state = use_state();
    let is_stage = Memo::new(move |_| state.document.view().get().is_stage());
    let has_topic_panel = Memo::new(move |_| state.document.topic().get() != Topic::Explanations);
    let is_ranked = Memo::new(move |_| state.document.topic().get() == Topic::Ranking);
    move || {
        if state.is_exercise() {
            EitherOf5::A(Exercise())
        } else if is_stage.get() {
            EitherOf5::B(StepDetails())
        } else if is_ranked.get() {
            EitherOf5::E(RankedList())
        } else if has_topic_panel.get() {
            EitherOf5::C(TopicSection())
        } else {
            EitherOf5::D(ExplanationList())
        }
    }
}

#[component]
fn NoticeBar() -> impl IntoView {
    let state = use_state();
    let navigation = use_navigation();
    let dismiss = move || {
        navigation.leave_bad_link();
        state.page.notice().set(None);
    };
    move || {
        let content = match state.page.notice().get()? {
            Notice::BadLink(message) => EitherOf3::A(message + " What you see below is not from that link."),
            Notice::Message(message) => EitherOf3::B(message),
            Notice::NewRelease => EitherOf3::C(view! {
                "A new version of Wherefore is ready. "
                <button on:click=|_| glue::open_new_release()>"Reload"</button>
            }),
        };
        Some(view! {
            <div class="notice" role="alert">
                <p>{content}</p>
                <IconButton icon=icons::CLOSE label="Dismiss" action=dismiss />
            </div>
        })
    }
}
