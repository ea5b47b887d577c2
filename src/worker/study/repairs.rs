//! The repairs topic. A click previews one through the switches, and the list stays as it was.

use super::Student;
use crate::backend::GoalState;
use crate::backend::RepairList;
use crate::base::{Budget, Outcome, counted, grouped};
use crate::kb::StatementId;
use crate::service::{Consequences, repairs_summary};
use crate::worker::protocol::TopicOptions;
use crate::worker::sheet::{Action, Part, card, group, text};

const MOST_CONSEQUENCES: usize = 30;

pub(in crate::worker) struct RepairRows {
    /// How many were asked for, and how patiently.
    asked: (usize, bool),
    repairs: Vec<Vec<StatementId>>,
    summary: String,
    outcome: Outcome,
    /// Of the repair that is previewed.
    consequences: Option<Consequences>,
}

impl RepairRows {
    pub fn new(state: &GoalState, study: &TopicOptions, budget: &mut Budget) -> Self {
        let mut list = RepairList::new(state, Some(study.rows()), budget);
        let repairs: Vec<_> = std::iter::from_fn(|| list.next(budget)).collect();
        let outcome = list.end.map(Outcome::from).unwrap_or(Outcome::Cancelled);
        let summary = repairs_summary(&repairs.len().into(), list.total(&mut Budget::moment()), outcome);
        Self { asked: (study.rows(), study.is_patient), repairs, summary, outcome, consequences: None }
    }

    /// `state` is the question without the preview.
    pub fn preview(&mut self, state: &GoalState, removed: &[StatementId], budget: &mut Budget) {
        self.consequences = state.consequences(removed, MOST_CONSEQUENCES, budget).ok();
    }
}

fn consequences(found: &Consequences) -> Part {
    let mut parts = Vec::new();
    for (verb, some, all) in
        [("also costs", &found.lost, found.all_lost), ("brings", &found.gained, found.all_gained)]
    {
        if all > 0 {
            parts.push(text("aside", format!("It {verb} {}:", counted(all, "other conclusion"))));
            let more =
                (all > some.len()).then(|| text("aside", format!("and {} more", grouped(all - some.len()))));
            parts.push(group("atoms", some.iter().cloned().map(Part::Fact).chain(more)));
        }
    }
    parts.extend((found.all_lost == 0).then(|| text("aside", "It costs no other conclusion.")));
    group("consequences", parts)
}

impl Student<'_> {
    pub(super) fn repairs(&mut self) {
        if self.preview.is_empty() && self.is_idle("there is nothing to repair") {
            return;
        }
        let is_current = |rows: &RepairRows| {
            !self.preview.is_empty()
                || rows.asked.0 == self.study.rows() && rows.asked.1 >= self.study.is_patient
        };
        let rows = self
            .repairs
            .take()
            .filter(is_current)
            .unwrap_or_else(|| RepairRows::new(self.state, self.study, self.budget));
        self.say("lead", format!("**{}**", rows.summary));
        self.say(
            "aside",
            if rows.repairs.is_empty() {
                ""
            } else {
                "Remove all of one, and the goal no longer follows. Click to preview."
            },
        );
        for (at, repair) in rows.repairs.iter().enumerate() {
            let is_on = repair == self.preview;
            let action = if is_on { |_| Action::Preview(Default::default()) } else { Action::Preview };
            self.add(card(
                format!("Repair {}", at + 1),
                format!("remove {}", repair.len()),
                repair,
                is_on,
                action,
            ));
            self.found.sheet.parts.extend(rows.consequences.as_ref().filter(|_| is_on).map(consequences));
        }
        self.offer(rows.outcome);
        *self.repairs = Some(rows);
    }
}
