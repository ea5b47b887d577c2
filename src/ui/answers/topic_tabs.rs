//! The tabs that choose what the middle column says about the goal.

use leptos::prelude::*;

use crate::document::Topic;
use crate::ui::state::fields::*;
use crate::ui::state::use_state;
use crate::ui::widgets::ToggleButton;

const TOPICS: [(Topic, &str); 10] = [
    (Topic::Explanations, "Explanations"),
    (Topic::Ranking, "Ranking"),
    (Topic::Provenance, "Provenance"),
    (Topic::Probability, "Probability"),
    (Topic::Repairs, "Repairs"),
    (Topic::Blame, "Blame"),
    (Topic::Termination, "Termination"),
    (Topic::Classes, "Classes"),
    (Topic::Paths, "Paths"),
    (Topic::Rewriting, "Rewriting"),
];

#[component]
pub(crate) fn TopicTabs() -> impl IntoView {
    let state = use_state();
    let open_topic = state.document.topic();
    // A topic that does not apply to the document has a tab only while it is open.
    let offered_topics = move || {
        let has_axioms = state.results.program_info().read().has_axioms;
        let open_topic = open_topic.get();
        TOPICS.into_iter().filter(move |&(topic, _)| match topic {
            _ if topic == open_topic => true,
            Topic::Termination => !has_axioms,
            Topic::Classes | Topic::Paths | Topic::Rewriting => has_axioms,
            _ => true,
        })
    };
    let tab = move |(topic, label)| {
        let open = move || {
            state.update_topic(|document| {
                document.topic = topic;
                document.preview.clear();
            });
        };
        view! {
            <ToggleButton
                label=label
                is_pressed=Signal::derive(move || open_topic.get() == topic)
                action=open
            />
        }
    };
    view! {
        <div class="topics" role="group" aria-label="Topic" hidden=move || state.is_exercise()>
            <For each=offered_topics key=|&(_, label)| label children=tab />
        </div>
    }
}
