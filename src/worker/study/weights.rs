//! The probability topic, and the list in which weights are edited.

use super::Student;
use crate::base::Outcome;
use crate::kb::StatementId;
use crate::service::{Valuation, number_text};
use crate::worker::sheet::{Part, Target, group, text};

impl Student<'_> {
    pub(super) fn probability(&mut self) {
        self.say(
            "aside",
            "Each statement is there with the probability of its weight, independently of the others.",
        );
        let program = self.state.program();
        let (evidence, has_instances) = (
            crate::service::evidence(program),
            program.kb.statements.ids().any(|id| program.kb.chooses_each_time(id)),
        );
        if has_instances {
            self.say("aside", "As in ProbLog, each ground instance of a rule is a choice of its own.");
        }
        if !evidence.is_empty() {
            self.add(text(
                "aside",
                format!("The value is conditional on the evidence: {}.", evidence.join(", ")),
            ));
        }
        let found = self.value(Valuation::Probability, 0);
        if let Some(found) = &found {
            self.show_amount(&found.amounts[0], &|_| false);
            self.qualify(found);
            self.label_nodes(Valuation::Probability);
        }
        let given = found.map(|found| found.given).unwrap_or_default();
        let short = |chance: f64| number_text(format!("{chance:.3e}").parse().unwrap_or(chance));
        let effect = |id| {
            let own = given.binary_search_by_key(&id, |&(own, _)| own).ok().map(|at| given[at].1);
            own.map(|[without, with]| {
                text("aside effect", format!("without it {} · if certain {}", short(without), short(with)))
            })
            .into_iter()
            .collect()
        };
        let mut statements: Vec<_> =
            given.iter().map(|&(id, _)| id).chain(self.state.cnf.groups.values().iter().copied()).collect();
        statements.sort_unstable();
        statements.dedup();
        self.weights_of(&statements, &effect);
    }

    pub(super) fn weights(&mut self) {
        let traced = self.state.cnf.groups.clone();
        self.weights_of(traced.values(), &|_| Vec::new());
    }

    /// Each row is a part of its own, so that editing one leaves the focus alone in the others.
    fn weights_of(&mut self, statements: &[StatementId], remarks: &dyn Fn(StatementId) -> Vec<Part>) {
        if !statements.is_empty() {
            self.add(Part::Heading("Weights".into()));
        }
        let most = 2 * self.study.rows();
        for &id in statements.iter().take(most) {
            let program = self.state.program();
            // Other formats have no place for a weight.
            if !program.kb.language(id).is_native() && program.kb.language(id) != crate::kb::Language::Problog
            {
                self.add(group("weight", [Part::Line(id)]));
                continue;
            }
            let field = Part::Field(
                Target::Weight(id),
                format!("Weight of {}", program.kb.id(id)),
                program.kb.weight(id).unwrap_or_default().into(),
            );
            self.add(group("weight", [Part::Line(id), field]));
            self.found.sheet.parts.extend(remarks(id));
        }
        if statements.len() > most {
            self.offer(Outcome::Limit);
        }
    }
}
