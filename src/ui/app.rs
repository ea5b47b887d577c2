//! The frame of the page: the rules on the left; the question, its explanations and their views on the right.

use leptos::prelude::*;

use crate::ui::effects::effect;
use wasm_bindgen::prelude::Closure;

use super::client::Client;
use super::editor::Rules;
use super::exercise::Exercise;
use super::glue;
use super::header::Header;
use super::linking::{mark_linked, point_at};
use super::list::{Explanations, switches};
use super::navigation::Navigation;
use super::question::Question;

use super::sheet::SheetView;
use super::store::{Activity, Notice, Store, store};
use super::views::{Account, Views};
use super::widgets::{icon_button, icons};
use crate::document::Topic;

#[component]
pub(super) fn App() -> impl IntoView {
    let store = Store::new();
    provide_context(store);
    provide_context(Navigation::start(store));
    provide_context(Client::start(store));
    super::files::accept_files(store, expect_context());
    mark_linked(store);
    glue::work_offline(&glue::function(Closure::<dyn Fn()>::new(move || {
        store.notice.set(Some(Notice::NewRelease))
    })));
    let title = Memo::new(move |_| store.doc.read().title.clone());
    effect(move || {
        document().set_title(&if title.read().is_empty() {
            "Wherefore".into()
        } else {
            title.get() + " · Wherefore"
        })
    });
    let is_stage = Memo::new(move |_| store.view.get().is_stage());
    let is_study = Memo::new(move |_| store.topic.get() != Topic::Explanations);
    let middle = move || {
        match (store.is_exercise.get(), is_stage.get()) {
        (true, _) => Exercise().into_any(),
        (_, true) => Account().into_any(),
        _ if is_study.get() => view! { <section class="answers study result" aria-label="Findings" tabindex="0">{move || switches(store)} <SheetView /></section> }.into_any(),
_ => Explanations().into_any(),
    }
    };
    let freshness = move || match *store.activity.read() {
        Activity::Answered => "fresh",
        Activity::Working(_) => "waiting",
        _ if store.asked.read().goal.is_empty() => "none",
        _ => "stale",
    };

    view! {
        <div
            class="app"
            class:embed=store.embed
            class:projector=store.projector
            class:in-lesson=move || store.lesson.read().is_some()
            on:pointerover=move |event| point_at(store, event.target())
            on:pointerleave=move |_| point_at(store, None)
            on:focusin=move |event| point_at(store, event.target())
        >
            <Header />
            <NoticeBar />
            <main data-freshness=freshness>
                <Rules />
                <Question />
                {middle}
                <Views />
            </main>
        </div>
    }
}

#[component]
fn NoticeBar() -> impl IntoView {
    let (store, navigation) = (store(), expect_context::<Navigation>());
    let dismiss = move || {
        navigation.leave_bad_link();
        store.notice.set(None);
    };
    move || {
        let content = match store.notice.get()? {
            Notice::BadLink(message) => (message + " What you see below is not from that link.").into_any(),
            Notice::Trouble(message) => message.into_any(),
            Notice::NewRelease => {
                view! { "A new version of Wherefore is ready. " <button on:click=|_| glue::open_new_release()>"Reload"</button> }.into_any()
            }
        };
        Some(
            view! { <div class="notice" role="alert"><p>{content}</p> {icon_button(icons::CLOSE, "Dismiss", dismiss)}</div> },
        )
    }
}
