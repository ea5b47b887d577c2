//! The presenter: it asks the service of the open topic, and arranges the words that `render` has for the report into a
//! panel, with the topic's controls. It may also write on the graph.
//!
//! `context` has what every topic works with, and `parts` makes the parts that they share. `weights` lists the weights
//! for editing, and `polynomial` and `monomial` serve `provenance`. Each other file is one topic.
//!
//! The work does not yield, so it has a short time limit, which the user can lift.

mod analyze;
mod blame;
mod classify;
mod context;
mod monomial;
mod parts;
mod paths;
mod polynomial;
mod probability;
mod provenance;
mod ranking;
mod repairs;
mod rewrite;
mod weights;
mod why_not;

pub(super) use context::{Presentation, Presenter, time_limit};
pub(super) use repairs::RepairCache;

use crate::backend::{Options, Session};
use crate::document::Topic;
use crate::kb::StatementId;
use crate::render::switches;

/// What only some topics need.
pub(super) struct TopicInputs<'a> {
    pub session: &'a mut Session,
    /// With the previewed repair off.
    pub options: &'a Options,
    /// The explanation that is shown.
    pub chosen: &'a [StatementId],
    /// The repairs of the question as it stands without the preview, if they have been listed.
    pub repairs: &'a mut Option<RepairCache>,
    /// The repair that is previewed.
    pub preview: &'a [StatementId],
}

pub(super) fn present(mut presenter: Presenter, inputs: TopicInputs) -> Presentation {
    let topic = presenter.settings.topic;
    // These topics are about no one explanation, so the chosen one is not lit.
    if matches!(
        topic,
        Topic::Provenance | Topic::Probability | Topic::Repairs | Topic::Blame | Topic::Termination
    ) {
        presenter.light_up([], Vec::new());
    }
    if let Some(meaning) = background_meaning(topic).filter(|_| presenter.state.switches.has_background()) {
        presenter.advise(meaning);
    }
    match topic {
        Topic::Termination => analyze::present(&mut presenter),
        Topic::Classes => classify::present(&mut presenter, inputs.session, inputs.options),
        Topic::Rewriting => rewrite::present(&mut presenter),
        _ if presenter.state.goal().is_empty() => {}
        Topic::Explanations => why_not::present(&mut presenter),
        Topic::Ranking if presenter.state.entailed == Some(false) => why_not::present(&mut presenter),
        Topic::Paths => paths::present(&mut presenter),
        Topic::Ranking => ranking::present(&mut presenter, inputs.chosen),
        Topic::Provenance => provenance::present(&mut presenter),
        Topic::Probability => probability::present(&mut presenter),
        Topic::Repairs => repairs::present(&mut presenter, inputs.repairs, inputs.preview),
        Topic::Blame => blame::present(&mut presenter),
    }
    presenter.output
}

/// What locks and the mode do to a topic, beyond keeping statements out of the explanations.
fn background_meaning(topic: Topic) -> Option<&'static str> {
    match topic {
        Topic::Ranking => Some(switches::BACKGROUND_IN_RANKING),
        Topic::Provenance => Some(switches::BACKGROUND_IN_PROVENANCE),
        Topic::Probability => Some(switches::BACKGROUND_IN_PROBABILITY),
        Topic::Repairs => Some(switches::BACKGROUND_IN_REPAIRS),
        Topic::Blame => Some(switches::BACKGROUND_IN_BLAME),
        Topic::Explanations | Topic::Termination | Topic::Classes | Topic::Paths | Topic::Rewriting => None,
    }
}
