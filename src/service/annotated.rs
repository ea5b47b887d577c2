//! `trio` over an ontology, as Bourgaux and others define it: an atom has each of its monomials once, however it is derived,
//! and a coefficient counts the matches of the query.

use foldhash::HashMap;
use num_bigint::BigUint;

use super::{Provenance, SemiringValue, Valuation};
use crate::backend::GoalState;
use crate::base::{Budget, Outcome};
use crate::graph::AtomId;
use crate::kb::StatementId;

type Counts = HashMap<Vec<StatementId>, BigUint>;

impl GoalState {
    /// The atoms of each match. Where the query became one atom of the graph, they are the premises of that.
    fn match_rows(&self) -> Vec<&[AtomId]> {
        let (graph, rows) = (self.graph(), self.trace.matches.iter().map(|&id| &self.matches[id]));
        if self.typed_goal().axiom.is_some() || self.typed_goal() == self.goal() {
            return rows.collect();
        }
        let edges =
            rows.flatten().flat_map(|&atom| graph.edges_into(atom)).filter(|&&edge| self.what_if.fires(edge));
        edges.map(|&edge| graph.body(edge)).collect()
    }

    /// For each monomial of the goal, how many matches have it.
    pub(crate) fn match_counts(&self, budget: &mut Budget) -> Result<Counts, Outcome> {
        let rows = self.match_rows();
        let mut atoms = rows.concat();
        atoms.sort_unstable();
        atoms.dedup();
        let (mut sets, mut counts) = (Provenance::default(), Counts::default());
        self.evaluate(Valuation::Why, (&atoms, None), &mut sets, budget).map_err(|fault| fault.outcome())?;
        for row in rows {
            let mut product = Counts::from_iter([(Vec::new(), 1u32.into())]);
            for atom in row {
                let SemiringValue::Terms(terms, false) =
                    &sets.amounts[1 + atoms.partition_point(|own| own < atom)]
                else {
                    return Err(Outcome::TooMany);
                };
                for (known, count) in std::mem::take(&mut product) {
                    for term in terms {
                        let mut both = [&known[..], &term.statements].concat();
                        budget.spend(both.len())?;
                        both.sort_unstable();
                        both.dedup();
                        *product.entry(both).or_default() += &count;
                    }
                }
            }
            product.into_iter().for_each(|(monomial, count)| *counts.entry(monomial).or_default() += count);
        }
        Ok(counts)
    }
}
