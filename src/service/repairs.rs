//! Repairs: what they are, and what else each would cost.

use num_bigint::BigUint;

use crate::backend::GoalState;
use crate::base::{Budget, Outcome, counted, grouped};
use crate::chase::Chase;
use crate::graph::{AtomId, WhatIf};
use crate::kb::StatementId;

/// How many repairs were given, and whether that is all of them.
pub(crate) fn repairs_summary(given: &BigUint, total: Option<BigUint>, outcome: Outcome) -> String {
    match (total.filter(|total| total > given), outcome) {
        (Some(total), _) => format!("The smallest {} of {}.", grouped(given), counted(total, "repair")),
        (_, Outcome::Complete) if given.bits() == 0 => {
            "No repair: the goal follows whichever of the listed statements are removed.".into()
        }
        (_, Outcome::Complete) => format!("{}. The list is complete.", counted(given, "repair")),
        (_, Outcome::Skipped) => format!(
            "{} for the supported axioms. With those that were skipped, more may have to go.",
            counted(given, "repair")
        ),
        (_, end) => format!(
            "{} found. There may be more: the search stopped because {}.",
            counted(given, "repair"),
            end.reason()
        ),
    }
}

/// `a, b and 3 more`.
pub(crate) fn listed(some: &[String], all: usize) -> String {
    some.join(", ")
        + &if all > some.len() { format!(" and {} more", grouped(all - some.len())) } else { String::new() }
}

/// The other conclusions that a repair changes, the latest first.
#[derive(Default)]
pub(crate) struct Consequences {
    pub lost: Vec<String>,
    pub all_lost: usize,
    /// Through negation.
    pub gained: Vec<String>,
    pub all_gained: usize,
}

impl GoalState {
    /// It names at most `most` of each kind. The graph must have all its edges.
    pub fn consequences(
        &self,
        removed: &[StatementId],
        most: usize,
        budget: &mut Budget,
    ) -> Result<Consequences, Outcome> {
        let mut found = Consequences::default();
        let is_off = &|id| self.is_off(id) || removed.contains(&id);
        let after = self
            .program()
            .strata()
            .map(|_| self.materialization.chase_without(is_off, budget))
            .transpose()?;
        let program = after.as_ref().map_or(self.program(), |after| &after.program);
        let after = after.as_ref().map(|after| &after.chase);
        let what_if = match after {
            Some(_) => WhatIf::default(),
            None => WhatIf::new(self.graph(), is_off, budget)?,
        };
        let chase = &self.materialization.chase;
        let twin = |atom: AtomId, from: &Chase, to: &Chase| {
            to.graph
                .atoms
                .find(from.graph.atoms.predicate(atom), from.graph.atoms.arguments(atom).iter().copied())
        };
        for atom in chase.facts().rev().filter(|&atom| self.what_if.holds(atom)) {
            let is_lost = |after: &Chase| {
                twin(atom, chase, after).is_none() && !after.incomplete.has(chase.graph.atoms.predicate(atom))
            };
            let is_goal = self.goal().body.atoms.len() == 1 && self.trace.wave(atom) == Some(0);
            let is_stated = chase.graph.round_of_atom(atom) == 0;
            // The lemmas of an ontology are steps towards the goal, and no conclusions of their own.
            let is_lemma = program.predicates[chase.graph.atoms.predicate(atom)].contains(crate::kb::ASIDE);
            if !is_goal && !is_stated && !is_lemma && after.map_or(!what_if.holds(atom), is_lost) {
                found.lost.extend((found.all_lost < most).then(|| chase.graph.text(program, atom)));
                found.all_lost += 1;
            }
        }
        for (after, atom) in after.iter().flat_map(|after| after.facts().rev().map(move |atom| (after, atom)))
        {
            let is_new = twin(atom, after, chase).is_none_or(|own| !self.what_if.holds(own));
            if is_new && !chase.incomplete.has(after.graph.atoms.predicate(atom)) {
                found.gained.extend((found.all_gained < most).then(|| after.graph.text(program, atom)));
                found.all_gained += 1;
            }
        }
        Ok(found)
    }
}
