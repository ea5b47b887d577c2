//! The typed sentences in which reports are worded, as the page shows them.

use leptos::prelude::*;

use super::buttons::fact_button;
use super::statement::statement_chip;
use crate::render::prose::{Sentence, Span, Tone};
use crate::ui::state::AppState;

/// A sentence as a paragraph, which looks as its tone asks.
pub(crate) fn paragraph(state: AppState, sentence: &Sentence) -> AnyView {
    let class = match sentence.tone {
        Tone::Plain => "",
        Tone::Aside => "aside",
        Tone::Complete => "lead",
        Tone::Partial => "verdict almost",
        Tone::Empty => "empty",
        Tone::Yes => "verdict right",
        Tone::No | Tone::Refusal => "verdict",
    };
    view! { <div class=class>{spans(state, sentence)}</div> }.into_any()
}

/// The content of a sentence, whatever its tone.
pub(crate) fn spans(state: AppState, sentence: &Sentence) -> Vec<AnyView> {
    let render = |span: &Span| match span {
        Span::Plain(text) | Span::Faint(text) => text.clone().into_any(),
        Span::Strong(text) | Span::Truth { words: text, .. } => {
            view! { <strong>{text.clone()}</strong> }.into_any()
        }
        Span::Code(text) | Span::Formula(text) | Span::Ids(text) => {
            view! { <code>{text.clone()}</code> }.into_any()
        }
        Span::Fact(atom) => fact_button(atom).into_any(),
        Span::Statement { statement, .. } | Span::Citation { statement, .. } => {
            statement_chip(state, *statement).into_any()
        }
    };
    sentence.spans.iter().map(render).collect()
}
