//! Rebuilds the edges that lead to a goal, after a chase that dropped its edges to save memory.
//!
//! It works backwards from the goal's matches. For each atom that it reaches, it unifies each rule's head with
//! the atom, and joins the body against the finished relations. Each atom is expanded once.

use std::mem;

use super::join::Join;
use super::plan::{JoinQuery, Plan};
use super::relations::Relations;
use super::result::Chase;
use crate::base::{Budget, IdVec, Lists, StopReason};
use crate::graph::{AtomId, Edge, Graph, Matches};
use crate::kb::{Atom, Rule, RuleId};
use crate::program::Program;

/// One head atom of one rule.
struct Head {
    rule: RuleId,
    position: usize,
    /// Finds the bodies from which a given atom follows by this head. It is made on first use.
    plan: Option<Plan>,
}

/// The atoms that have been reached, and those of them that are still to be expanded.
struct Worklist {
    is_reached: IdVec<AtomId, bool>,
    pending: Vec<AtomId>,
}

impl Worklist {
    fn add(&mut self, atoms: &[AtomId]) {
        self.pending.extend(atoms.iter().filter(|&&atom| !mem::replace(&mut self.is_reached[atom], true)));
    }
}

impl Chase {
    /// Gives the graph its stated facts and every edge from which a match can be reached, unless it has all edges.
    pub fn rebuild_edges(
        &mut self,
        program: &mut Program,
        matches: &Matches,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        if !self.has_all_edges {
            let mut graph = Graph::clone(&self.graph);
            graph.drop_rule_edges();
            add_edges_towards(matches, &mut graph, &mut self.lock_relations(program), program, budget)?;
            self.graph = graph.into();
        }
        Ok(())
    }
}

fn add_edges_towards(
    matches: &Matches,
    graph: &mut Graph,
    relations: &mut Relations,
    program: &mut Program,
    budget: &mut Budget,
) -> Result<(), StopReason> {
    let mut heads = Vec::new();
    let mut by_predicate = Vec::new();
    for (id, rule) in program.rules.iter() {
        for (position, head) in rule.heads.iter().enumerate() {
            by_predicate.push((head.predicate, heads.len()));
            heads.push(Head { rule: id, position, plan: None });
        }
    }
    let by_predicate = Lists::grouped(program.predicates.len(), by_predicate.iter().copied());

    let mut worklist = Worklist { is_reached: IdVec::filled(false, graph.atoms.len()), pending: Vec::new() };
    for id in matches.ids() {
        worklist.add(&matches[id]);
    }
    let atoms = &*graph.atoms;
    let mut join = Join::default();
    while let Some(atom) = worklist.pending.pop() {
        let predicate = atoms.predicate(atom);
        let arguments = atoms.arguments(atom);
        for &index in &by_predicate[predicate] {
            budget.tick()?;
            let head = &mut heads[index];
            let rule = &program.rules[head.rule];
            let pattern = &rule.heads[head.position];
            let mut columns = pattern.terms.iter().zip(arguments);
            if columns.any(|(term, &argument)| term.constant().is_some_and(|constant| constant != argument)) {
                continue;
            }
            let plan = match &mut head.plan {
                Some(plan) => plan,
                missing => missing.insert(Plan::new(query_from_head(rule, pattern), relations, budget)?),
            };
            plan.update_indexes(relations, atoms, budget)?;
            join.start_from(plan, atoms, atom);
            join.allow_up_to(None);
            while join.advance(plan, relations, atoms, &mut program.constants, budget)? {
                // If an earlier head of the rule comes out as the same atom, the edge belongs to that one.
                let gives_atom = |other: &Atom| {
                    other.predicate == predicate && other.ground(&join.values).eq(arguments.iter().copied())
                };
                if !rule.heads[..head.position].iter().any(gives_atom) {
                    let body = &join.premises[..join.premises.len() - 1];
                    graph.edges.push(Edge::by_rule(atom, head.rule, rule), body);
                    worklist.add(body);
                    budget.check_memory(graph.edges.bytes())?;
                }
            }
        }
    }
    Ok(())
}

/// The rule's body with `head` as one more atom, the last, which is the delta atom.
fn query_from_head<'a>(rule: &'a Rule, head: &'a Atom) -> JoinQuery<'a> {
    let mut query = JoinQuery::new(&rule.body, rule.variables.len());
    query.delta_position = Some(query.atoms.len());
    query.atoms.push(head);
    query
}
