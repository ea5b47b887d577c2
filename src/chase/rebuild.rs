//! Finds again the edges that lead to a goal, after a chase that had no room to keep them all.

use super::join::{Join, value};
use super::plan::{Plan, Query};
use super::result::Chase;
use crate::base::{Budget, IdVec, Lists, StopReason};
use crate::graph::{AtomId, Edge, Graph, Matches};
use crate::kb::Term;
use crate::program::Program;

impl Chase {
    /// Gives the graph its stated facts and every edge from which a match can be reached, unless it has all edges.
    pub fn rebuild_edges(
        &mut self,
        program: &mut Program,
        matches: &Matches,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        if self.has_all_edges {
            return Ok(());
        }
        let mut graph = Graph::clone(&self.graph);
        graph.keep_only_facts();
        let mut relations = self.relations(program);
        let heads: Vec<_> = program
            .rules
            .iter()
            .flat_map(|(id, rule)| rule.heads.iter().map(move |head| (id, rule, head)))
            .collect();
        let concluding = Lists::grouped(
            program.predicates.len(),
            heads.iter().enumerate().map(|(at, (.., head))| (head.predicate, at)),
        );
        let mut plans: Vec<Option<Plan>> = heads.iter().map(|_| None).collect();

        let mut is_reached = IdVec::filled(false, graph.atoms.len());
        let mut reach = |atoms: &[AtomId], waiting: &mut Vec<AtomId>| {
            waiting.extend(atoms.iter().filter(|&&atom| !std::mem::replace(&mut is_reached[atom], true)))
        };
        let (mut waiting, mut join) = (Vec::new(), Join::default());
        matches.ids().for_each(|id| reach(&matches[id], &mut waiting));
        while let Some(atom) = waiting.pop() {
            for &at in &concluding[graph.atoms.predicate(atom)] {
                budget.tick()?;
                let (id, rule, head) = heads[at];
                let mut columns = head.terms.iter().zip(graph.atoms.arguments(atom));
                if columns
                    .any(|(term, argument)| matches!(term, Term::Constant(constant) if constant != argument))
                {
                    continue;
                }
                // The head joins in as one more premise, the last, which the atom fills.
                let places = rule.body.atoms.len();
                let plan = match &mut plans[at] {
                    Some(plan) => plan,
                    unmade => {
                        let atoms = &[&rule.body.atoms[..], std::slice::from_ref(head)].concat();
                        let query = Query { atoms, ..Query::of(&rule.body, rule.variables.len()) };
                        unmade.insert(Plan::new(query, Some(places), &mut relations, budget)?)
                    }
                };
                relations.refresh(plan, &graph.atoms, budget)?;
                join.start_from(plan, &graph.atoms, atom);
                join.allow_up_to(None);
                while join.next(plan, &relations, &graph.atoms, &mut program.constants, budget)? {
                    let is_this = |other: &crate::kb::Atom| {
                        other.predicate == head.predicate
                            && other.terms.iter().map(|&term| value(term, &join.values)).eq(graph
                                .atoms
                                .arguments(atom)
                                .iter()
                                .copied())
                    };
                    // An earlier head that comes out as the same atom has had this edge.
                    if rule.heads.iter().take_while(|&other| !std::ptr::eq(other, head)).any(is_this) {
                        continue;
                    }
                    graph.edges.push(Edge::by_rule(atom, id, rule), &join.premises[..places]);
                    reach(&join.premises, &mut waiting);
                    budget.hold(graph.edges.bytes())?;
                }
            }
        }
        drop(relations);
        self.graph = graph.into();
        Ok(())
    }
}
