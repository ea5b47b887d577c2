//! The probability of the goal, where each statement with a weight is there by chance.

use super::provenance::{Fault, weights};
use super::{Provenance, SemiringValue, Valuation};
use crate::backend::GoalState;
use crate::backend::{Event, WorldsRequest};
use crate::base::{Budget, Incompleteness, Outcome};
use crate::graph::AtomId;
use crate::kb::{Diagnostic, Location, Rule};
use crate::mus::probabilities;
use crate::program::Program;

/// What a probability is conditional on, each as a goal.
pub(crate) fn evidence(program: &Program) -> Vec<String> {
    let all = program.kb.foreign().into_iter().flat_map(|own| &own.evidence);
    all.map(|own| {
        format!(
            "{}{}",
            if own.holds { "" } else { "not " },
            program.pattern_text(&Rule::default(), &own.atom, &[])
        )
    })
    .collect()
}

impl GoalState {
    pub(crate) fn probability(
        &self,
        atoms: &[AtomId],
        found: &mut Provenance,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let program = self.program();
        let Some(Location { file, span }) =
            program.kb.foreign().and_then(|own| Some(own.evidence.first()?.location))
        else {
            let has_instances = program.kb.foreign().is_some()
                && program.kb.statements.ids().any(|id| program.kb.chooses_each_time(id));
            return self.chance(
                (if has_instances { Event::GoalByInstance } else { Event::Goal }, atoms),
                found,
                budget,
            );
        };
        let [mut both, mut seen] = [(); 2].map(|()| Provenance::default());
        self.chance((Event::GoalAndEvidence, &[]), &mut both, budget)?;
        self.chance((Event::Evidence, &[]), &mut seen, budget)?;
        match (&both.amounts[..], &seen.amounts[..]) {
            // The quotient of two lower bounds is no bound.
            _ if both.shortfall.or(seen.shortfall).is_some() => Err(Outcome::Bound.into()),
            ([SemiringValue::Number(both)], [SemiringValue::Number(seen)]) if *seen > 0.0 => {
                found.amounts = vec![SemiringValue::Number((both / seen).min(1.0))];
                Ok(())
            }
            _ => Err(Fault::Weight(Diagnostic::error(
                &self.kb().sources[file],
                span,
                "the evidence has probability 0",
                "it contradicts itself or the rules, or it names an atom that nothing gives",
            ))),
        }
    }

    fn chance(
        &self,
        (event, atoms): (Event, &[AtomId]),
        found: &mut Provenance,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let may_be_missing = &|id| self.kb().weight(id).is_some_and(|weight| weight != "1");
        let mut worlds = self.backend.worlds(WorldsRequest { event, atoms, may_be_missing }, budget)?;
        let program = self.program();
        if let Some(&id) = worlds
            .circuit
            .statements
            .values()
            .iter()
            .find(|&&id| program.kb.chooses_each_time(id) && !self.backend.has_exact_trace())
        {
            return Err(Fault::Weight(program.kb.error(
                id,
                "a weight on a rule of ProbLog is not supported beside disjunctive rules".into(),
                "give each instance a weighted fact",
            )));
        }
        worlds.circuit.split_groups(&|id| program.kb.chooses_each_time(id));
        let (of, statements) =
            (weights(program, &worlds.circuit, Valuation::Probability)?, worlds.circuit.statements.clone());
        let probabilities = probabilities(worlds.circuit, &of, budget)?;
        found.given = statements
            .iter()
            .filter(|own| !program.kb.chooses_each_time(*own.1))
            .map(|(group, &id)| {
                let conditional = probabilities[0].conditionals[group];
                (id, [conditional.if_absent, conditional.if_present])
            })
            .collect();
        found.amounts =
            probabilities.iter().map(|probability| SemiringValue::Number(probability.value)).collect();
        found.shortfall = worlds.completeness.has(Incompleteness::Bound).then_some(Outcome::Bound);
        Ok(())
    }
}
