//! The circuit of a group CNF, simplified in ways that keep its minimal sets of groups, but not its proofs.
//!
//! - The necessary groups are set aside, along with all that they derive by themselves.
//! - A clause that has its own head as a premise is dropped.
//! - Transitive and symmetric rules are used in one form only: see [`Linearizer`].

use foldhash::HashMap;

use super::gates::Circuit;
use super::linearize::{Linearizer, RestrictedVar};
use crate::base::{Budget, IdVec, StopReason};
use crate::mus::cnf::{GroupCnf, Problem, VarId};
use crate::mus::propagator::Propagator;

impl Circuit {
    /// Its groups are those of the CNF.
    pub fn simplified(
        problem: Problem,
        propagator: &mut Propagator,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let cnf = problem.cnf;
        let mut circuit = Self::default();
        circuit.statements = cnf.groups.clone();
        circuit.outputs = vec![Self::root()];
        circuit.necessary = propagator.necessary(cnf, budget)?;
        if propagator.assume(cnf, circuit.necessary.iter().copied()) {
            circuit.push_clause(None, []);
            circuit.close_var();
        } else {
            circuit.push_clauses_below_goal(problem, propagator, budget)?;
        }
        circuit.build_indexes(budget)?;
        Ok(circuit)
    }

    /// `necessary` holds what follows from the necessary groups.
    fn push_clauses_below_goal(
        &mut self,
        problem: Problem,
        necessary: &Propagator,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let cnf = problem.cnf;
        let mut linearizer = Linearizer::new(problem);
        // What each variable of the circuit stands for, and the way back. The common case is spared the hashing.
        let mut meanings: IdVec<VarId, _> = IdVec::from_iter([RestrictedVar::unrestricted(GroupCnf::goal())]);
        let mut unrestricted_vars = IdVec::filled(None, cnf.atoms.len());
        let mut restricted_vars = HashMap::default();
        while let Some(&head) = meanings.get(self.open_var()) {
            for &clause in &cnf.by_head[head.var] {
                budget.tick()?;
                if !linearizer.allows(head, clause) || cnf.bodies[clause].contains(&head.var) {
                    continue;
                }
                let restricted =
                    linearizer.restricted_premise(clause).filter(|premise| !necessary.holds(premise.var));
                if restricted.is_some_and(|premise| linearizer.is_underivable(premise)) {
                    continue;
                }
                let premises = cnf.bodies[clause].iter().filter(|&&premise| !necessary.holds(premise));
                let body = premises.map(|&premise| match restricted {
                    Some(restricted) if restricted.var == premise => {
                        *restricted_vars.entry(restricted).or_insert_with(|| meanings.push(restricted))
                    }
                    _ => *unrestricted_vars[premise]
                        .get_or_insert_with(|| meanings.push(RestrictedVar::unrestricted(premise))),
                });
                self.push_clause(cnf.clauses[clause].group.filter(|&group| !necessary.is_on(group)), body);
            }
            self.close_var();
        }
        Ok(())
    }
}
