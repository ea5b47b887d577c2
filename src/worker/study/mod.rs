//! All that the page shows about a goal beside its explanations. Each topic gives a sheet, and may write
//! on the graph. The work does not yield, so it has a short time limit, which the user can lift.

mod blame;
mod cases;
mod classes;
mod paths;
mod provenance;
mod ranking;
mod repairs;
mod rules;
mod weights;
mod why_not;

use std::time::Duration;

pub(super) use repairs::RepairRows;

use super::protocol::TopicOptions;
use super::sheet::{Action, Part, Sheet, button, group, words};
use crate::backend::GoalState;
use crate::base::{Budget, Outcome};
use crate::document::Topic;
use crate::kb::StatementId;
use crate::render::drawing::{NodeKey, Notes};

const USUAL_TIME: Duration = Duration::from_millis(1500);
const LONG_TIME: Duration = Duration::from_secs(60);
/// A list starts this long, and doubles each time that more is asked for.
const FIRST_ROWS: usize = 20;
const MOST_DOUBLINGS: u32 = 4;

#[derive(Default)]
pub(super) struct Findings {
    pub sheet: Sheet,
    pub notes: Notes,
    /// The nodes to light up in place of the chosen proof's.
    pub lit: Option<Vec<NodeKey>>,
}

pub(super) struct Student<'a> {
    pub session: &'a mut crate::backend::Session,
    pub state: &'a mut GoalState,
    pub study: &'a TopicOptions,
    /// The nodes on screen.
    pub drawn: &'a [NodeKey],
    pub chosen: &'a [StatementId],
    /// Of the question as it stands without the preview, if there is one.
    pub repairs: &'a mut Option<RepairRows>,
    pub preview: &'a [StatementId],
    pub budget: &'a mut Budget,
    pub found: Findings,
}

impl TopicOptions {
    pub(super) fn time(&self) -> Duration {
        if self.is_patient { LONG_TIME } else { USUAL_TIME }
    }

    fn rows(&self) -> usize {
        FIRST_ROWS << self.doublings.min(MOST_DOUBLINGS)
    }
}

impl Student<'_> {
    pub fn run(mut self) -> Findings {
        if !matches!(
            self.study.topic,
            Topic::Explanations | Topic::Ranking | Topic::Classes | Topic::Paths | Topic::Rewriting
        ) {
            (self.found.lit, self.found.sheet.lit) = (Some(Vec::new()), Some(Default::default()));
        }
        match self.study.topic {
            Topic::Termination if self.state.kb().ontology().is_some() => self.say(
                "empty",
                "Reasoning with axioms always ends. The topic **Classes** lists those that are skipped.",
            ),
            Topic::Termination => self.rules(),
            Topic::Classes => self.classes(),
 Topic::Rewriting => self.rewriting(),
            _ if self.state.goal().is_empty() => {}
            Topic::Explanations if !self.state.backend.has_exact_trace() && self.state.entailed == Some(false) => self.failing_case(),
 Topic::Explanations if self.state.kb().ontology().is_some() => {
                if self.state.is_partial() || self.state.entailed == Some(false) {
                    self.skipped()
                }
            }
            Topic::Explanations if !self.state.backend.has_exact_trace() => {
                self.say("aside", "The rules keep inventing values. Within the bound, no proof was found, and no case in which the goal fails.")
            }
            Topic::Explanations => self.why_not(),
            Topic::Paths => self.paths(),
            Topic::Ranking => self.ranking(),
            Topic::Provenance => self.provenance(),
            Topic::Probability => self.probability(),
            Topic::Repairs => self.repairs(),
            Topic::Blame => self.blame(),
        }
        self.found
    }

    fn add(&mut self, part: Part) {
        self.found.sheet.parts.push(part);
    }

    fn say(&mut self, class: &str, text: impl Into<String>) {
        self.add(words(class, text));
    }

    /// Offers whatever would get more, after work that ended like this.
    fn offer(&mut self, end: Outcome) {
        match end {
            Outcome::Timeout if !self.study.is_patient => {
                self.add(group("buttons", [button("Give it a minute", Action::TakeLonger)]))
            }
            Outcome::Limit | Outcome::Infinite if self.study.doublings < MOST_DOUBLINGS => {
                self.add(group("buttons", [button("Show more", Action::ShowMore)]));
            }
            _ => {}
        }
    }

    /// Says so, if the goal does not follow or is not known to.
    fn is_idle(&mut self, nothing: &str) -> bool {
        match self.state.entailed {
            Some(true) => return false,
            Some(false) => self.say("empty", format!("The goal does not follow, so {nothing}.")),
            None => self.say("empty", "It is not known whether the goal follows."),
        }
        true
    }
}
