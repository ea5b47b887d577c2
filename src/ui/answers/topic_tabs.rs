//! The tabs that choose what the middle column says about the goal. Their menu also has the mode.

use leptos::prelude::*;

use super::topics::{Description, TOPICS, description};
use crate::backend::Only;
use crate::document::Topic;
use crate::ui::state::fields::*;
use crate::ui::state::{AppState, use_state};
use crate::ui::widgets::{Choice, TabRow, choice_entry};

const MENU: &str = "more-topics";
const MODES: [(Option<Only>, &str, &str); 3] = [
    (None, "Rules and facts", "Any statement can be part of an answer."),
    (Some(Only::Facts), "Facts only", "Take the rules for granted."),
    (Some(Only::Rules), "Rules only", "Take the facts for granted."),
];

#[component]
pub(crate) fn TopicTabs() -> impl IntoView {
    let state = use_state();
    let choices = TOPICS
        .map(|topic| (topic_choice(state, topic), Signal::derive(move || state.offers.get().topic(topic))))
        .to_vec();
    let open_topic = move || description(state.document.topic().get());
    view! {
        <div class="topics" role="group" aria-label="Topic" hidden=move || state.is_exercise()>
            <TabRow menu=MENU menu_label="More topics" choices=choices>
                <div role="group" aria-label="Explain by" hidden=move || !state.heeds_background()>
                    <p class="eyebrow">"Explain by"</p>
                    {MODES
                        .map(|(only, label, summary)| choice_entry(
                            MENU,
                            mode_choice(state, only, label, summary),
                        ))}
                </div>
            </TabRow>
            <a
                class="topic-help"
                target="_blank"
                href=move || format!("./manual/{}", open_topic().manual)
                title=move || format!("{} in the manual", open_topic().name)
            >
                "What is this?"
            </a>
        </div>
    }
}

fn topic_choice(state: AppState, topic: Topic) -> Choice {
    let Description { name, summary, .. } = description(topic);
    let is_open = Signal::derive(move || match state.document.topic().get() {
        Topic::Ranking => topic == Topic::Explanations,
        open_topic => topic == open_topic,
    });
    let open = move |()| {
        state.update_topic(|document| {
            document.topic = topic;
            document.preview.clear();
        });
    };
    Choice { label: name, summary, is_open, open: Callback::new(open) }
}

/// The mode says which kinds of statement explanations are made of.
fn mode_choice(state: AppState, only: Option<Only>, label: &'static str, summary: &'static str) -> Choice {
    let choose = move |()| state.change_document(|document| document.set_mode(only));
    let is_open = Signal::derive(move || state.document.only().get() == only);
    Choice { label, summary, is_open, open: Callback::new(choose) }
}
