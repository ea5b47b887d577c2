//! What every topic works with: the goal, the settings, a budget, and the panel so far.

use std::time::Duration;

use super::parts::{button, group};
use crate::backend::GoalState;
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::StatementId;
use crate::render::drawing::{NodeKey, Notes};
use crate::render::prose::{Sentence, Tone};
use crate::render::refusal;
use crate::render::verdict::unless_entailed;
use crate::render::warnings::skipped_heading;
use crate::service::Refusal;
use crate::worker::protocol::TopicOptions;
use crate::worker::topic_panel::{Action, GroupKind, Part, TopicPanel};

const USUAL_TIME: Duration = Duration::from_millis(1500);
const EXTRA_TIME: Duration = Duration::from_secs(60);
/// A list starts this long, and doubles each time that more is asked for.
const FIRST_ROWS: usize = 20;
const MAX_DOUBLINGS: u32 = 4;

/// A topic's panel, and what it changes on the graph.
#[derive(Default)]
pub(in crate::worker) struct Presentation {
    pub panel: TopicPanel,
    pub notes: Notes,
    /// The nodes to light up in place of the chosen proof's.
    pub lit: Option<Vec<NodeKey>>,
}

pub(in crate::worker) struct Presenter<'a> {
    pub(super) state: &'a mut GoalState,
    pub(super) settings: &'a TopicOptions,
    /// The nodes on screen.
    pub(super) drawn: &'a [NodeKey],
    pub(super) budget: Budget,
    pub(super) output: Presentation,
}

/// How long a topic may work.
pub(in crate::worker) fn time_limit(settings: &TopicOptions) -> Duration {
    if settings.is_patient { EXTRA_TIME } else { USUAL_TIME }
}

/// The length of a usual list. Lists of larger or smaller items take a multiple or a fraction of it.
pub(super) fn max_rows(settings: &TopicOptions) -> usize {
    FIRST_ROWS << settings.doublings.min(MAX_DOUBLINGS)
}

impl<'a> Presenter<'a> {
    pub fn new(
        state: &'a mut GoalState,
        settings: &'a TopicOptions,
        drawn: &'a [NodeKey],
        budget: Budget,
    ) -> Self {
        Self { state, settings, drawn, budget, output: Presentation::default() }
    }

    pub(super) fn max_rows(&self) -> usize {
        max_rows(self.settings)
    }

    pub(super) fn add(&mut self, part: Part) {
        self.output.panel.parts.push(part);
    }

    pub(super) fn add_all(&mut self, parts: impl IntoIterator<Item = Part>) {
        self.output.panel.parts.extend(parts);
    }

    pub(super) fn heading(&mut self, text: impl Into<String>) {
        self.add(Part::Heading(text.into()));
    }

    pub(super) fn say(&mut self, sentence: Sentence) {
        self.add(Part::Sentence(sentence));
    }

    pub(super) fn say_all(&mut self, sentences: impl IntoIterator<Item = Sentence>) {
        self.add_all(sentences.into_iter().map(Part::Sentence));
    }

    /// For words about the page's own controls and views.
    pub(super) fn advise(&mut self, words: &str) {
        self.say(Sentence::new(Tone::Aside, words));
    }

    pub(super) fn refuse(&mut self, refusal: &Refusal) {
        self.say(refusal::sentence(refusal));
    }

    /// Whether the goal is known to hold. If it is not, this says so.
    pub(super) fn require_entailed(&mut self, nothing_to_show: &str) -> bool {
        self.say_all(unless_entailed(self.state.entailed, nothing_to_show));
        self.state.entailed == Some(true)
    }

    /// Lists the first of the statements, if there are any, that were skipped as outside a logic.
    pub(super) fn list_skipped(&mut self, skipped: &[StatementId], logic: &str, max_rows: usize) {
        if !skipped.is_empty() {
            self.heading(skipped_heading(skipped, logic));
            self.add(group(GroupKind::Lines, skipped.iter().take(max_rows).copied().map(Part::Statement)));
        }
    }

    pub(super) fn light_up(
        &mut self,
        statements: impl IntoIterator<Item = StatementId>,
        nodes: Vec<NodeKey>,
    ) {
        self.output.panel.lit = Some(statements.into_iter().collect());
        self.output.lit = Some(nodes);
    }

    /// Offers whatever would get more, after work that ended like this.
    pub(super) fn offer_more(&mut self, completeness: Completeness) {
        match completeness.stopped {
            Some(StopReason::Timeout) => self.offer_more_time(),
            Some(StopReason::Limit) => self.offer_more_rows(),
            None if completeness.main_cause() == Some(Incompleteness::Infinite) => self.offer_more_rows(),
            _ => {}
        }
    }

    pub(super) fn offer_more_time(&mut self) {
        if !self.settings.is_patient {
            self.add(group(GroupKind::Buttons, [button("Give it a minute", Action::TakeLonger)]));
        }
    }

    pub(super) fn offer_more_rows(&mut self) {
        if self.settings.doublings < MAX_DOUBLINGS {
            self.add(group(GroupKind::Buttons, [button("Show more", Action::ShowMore)]));
        }
    }
}
