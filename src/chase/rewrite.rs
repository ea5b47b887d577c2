//! Decides goals that a bounded chase leaves open, where the rules that were cut short are linear.
//!
//! Rewriting by a linear rule never lengthens a conjunction, so only so many come up. Each becomes a node
//! of the graph, and each step an edge that blames its rule. A conjunction also follows from each of its
//! matches among the chase's atoms. No conjunction is dropped for being implied by another, since a subset
//! of the rules might need it. So the graph tells, for every subset, whether the goal follows.

use foldhash::HashMap;

use super::pieces::{Conjunction, parts, rewritings, tidied, variables_in};
use super::result::{Chase, ConjunctiveQuery, Match, OnMatch};
use crate::base::{Budget, Id, IdVec, Lists, StopReason, id_type};
use crate::graph::{AtomId, Edge, Matches};
use crate::kb::{
    Atom, Body, ConstantId, EQUALS, FALSE, PredicateId, Rule, RuleId, SOME, Term, VariableId, atom_text,
};
use crate::program::Program;

id_type!(/** A conjunction that has come up. */ NodeId);

/// The rules by which to rewrite, under the predicates that they conclude.
pub(crate) struct Rewriter(Lists<PredicateId, RuleId>);

#[derive(Default)]
struct Nodes {
    all: IdVec<NodeId, Conjunction>,
    ids: HashMap<Conjunction, NodeId>,
    bytes: usize,
}

impl Nodes {
    fn id(&mut self, atoms: Conjunction) -> NodeId {
        *self.ids.entry(atoms).or_insert_with_key(|atoms| {
            self.bytes += 100 + 200 * atoms.len();
            self.all.push(atoms.clone())
        })
    }
}

impl Rewriter {
    fn steps(&self, program: &Program, atoms: &[Atom]) -> Vec<(RuleId, Conjunction)> {
        let mut steps = Vec::new();
        for (first, atom) in atoms.iter().enumerate() {
            for &rule in &self.0[atom.predicate] {
                steps.extend(
                    rewritings(atoms, first, &program.rules[rule]).into_iter().map(|atoms| (rule, atoms)),
                );
            }
        }
        steps
    }
}

fn body_of(atoms: &[Atom]) -> Body {
    Body { atoms: atoms.to_vec(), ..Body::default() }
}

/// Whether a query's matches stand for all its proofs.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    /// They do, and the chase made them all.
    Chased,
    /// They do. The chase made the first `direct`, and a rewriting stands for the rest.
    Rewritten { direct: usize },
    /// A bound may have kept some out.
    Bounded,
}

impl Chase {
    /// Puts a query's matches into `matches`. Where a rewriting makes up for a bound, it is added to the graph.
    pub fn all_matches(
        &mut self,
        program: &mut Program,
        query: ConjunctiveQuery,
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<Coverage, StopReason> {
        if self.collect_matches(program, query, matches, budget)?.is_complete() {
            return Ok(Coverage::Chased);
        }
        let Some(rewriter) = self.rewriter(program, query.body) else { return Ok(Coverage::Bounded) };
        let direct = matches.len();
        self.rewrite(program, &rewriter, query.body, matches, budget)?;
        Ok(Coverage::Rewritten { direct })
    }

    /// Whether a query holds, in a graph of which all holds. `None` if a bound leaves that unknown.
    pub fn decide(
        &self,
        program: &mut Program,
        query: ConjunctiveQuery,
        budget: &mut Budget,
    ) -> Result<Option<bool>, StopReason> {
        let searched = self.each_match(program, query, budget, &mut |found, _| {
            if found.negated.is_empty() { Err(StopReason::Limit) } else { Ok(()) }
        });
        if searched == Err(StopReason::Limit) {
            return Ok(Some(true));
        }
        if searched?.is_complete() {
            return Ok(Some(false));
        }
        let mut matches = Matches::default();
        let coverage = self.clone().all_matches(program, query, &mut matches, budget)?;
        Ok((coverage != Coverage::Bounded).then(|| matches.len() > 0))
    }

    /// `None` unless the chase leaves this body open, and rewriting is sure to end.
    pub fn rewriter(&self, program: &mut Program, body: &Body) -> Option<Rewriter> {
        if self.stopped.is_some() || !body.has_only_atoms() || !self.incomplete.bears_on(body) {
            return None;
        }
        program.predicate(SOME, 1);
        let needed =
            program.dependency_graph().upstream(&body.atoms.iter().map(|atom| atom.predicate).collect());
        let was_cut = |id| self.notices.iter().any(|notice| notice.rule == id && notice.is_bound());
        let is_open = |&(id, rule): &(RuleId, &Rule)| {
            needed.has_any(&rule.heads)
                && (self.incomplete.bears_on(&rule.body) || was_cut(id))
                && self.takes[id]
        };
        // A constraint may have a longer body, as long as no rule goes on from `false`.
        let is_used = |head| {
            program
                .rules
                .values()
                .iter()
                .any(|rule| rule.body.atoms.iter().any(|atom| atom.predicate == head))
        };
        let is_constraint = |head| &program.predicates[head] == FALSE && !is_used(head);
        let mut concluding = Vec::new();
        for (id, rule) in program.rules.iter().filter(is_open) {
            let is_linear = rule.body.atoms.len() == 1 || rule.heads_of().all(is_constraint);
            let is_about_equality =
                rule.statement.is_none() || rule.heads_of().any(|head| &program.predicates[head] == EQUALS);
            if !is_linear || is_about_equality || !rule.body.has_only_atoms() {
                return None;
            }
            concluding.extend(rule.heads_of().map(|head| (head, id)));
        }
        concluding.sort_unstable();
        concluding.dedup();
        Some(Rewriter(Lists::grouped(program.predicates.len(), concluding.iter().copied())))
    }

    /// Adds the rewriting of a body to the graph, and the one match that stands for all of it.
    fn rewrite(
        &mut self,
        program: &mut Program,
        rewriter: &Rewriter,
        body: &Body,
        matches: &mut Matches,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let mut nodes = Nodes::default();
        let goal: Vec<_> = parts(body.atoms.clone()).into_iter().map(|part| nodes.id(part)).collect();
        let (mut steps, mut met, mut met_atoms) = (Vec::new(), Vec::new(), Matches::default());
        let mut next = NodeId::new(0);
        while let Some(atoms) = nodes.all.get(next).cloned() {
            let rewritten = rewriter.steps(program, &atoms);
            budget.spend(100 + 100 * rewritten.len())?;
            for (rule, atoms) in rewritten {
                steps.push((
                    next,
                    rule,
                    parts(atoms).into_iter().map(|part| nodes.id(part)).collect::<Vec<_>>(),
                ));
            }
            // A bound is no fault here, since the rewriting makes up for it.
            let query = ConjunctiveQuery { body: &body_of(&atoms), variable_count: variables_in(&atoms) };
            self.collect_matches(program, query, &mut met_atoms, budget)?;
            met.resize(met_atoms.len(), next);
            budget.hold(nodes.bytes + 64 * steps.len())?;
            next = NodeId::new(next.index() + 1);
        }

        // Only what holds goes into the graph, each node after those from which it first follows.
        let uses = steps
            .iter()
            .enumerate()
            .flat_map(|(at, (.., premises))| premises.iter().map(move |&node| (node, at)));
        let uses = Lists::grouped(nodes.all.len(), uses);
        let mut lacking: Vec<_> = steps.iter().map(|(.., premises)| premises.len()).collect();
        let (mut atoms, mut holding) = (IdVec::filled(None, nodes.all.len()), Vec::new());
        let rules = program.rules.clone();
        let mut atom_of = |chase: &mut Self, node: NodeId, holding: &mut Vec<NodeId>| {
            *atoms[node].get_or_insert_with(|| {
                holding.push(node);
                chase.node(program, &nodes.all[node])
            })
        };
        for (id, node) in met_atoms.ids().zip(met) {
            let head = atom_of(self, node, &mut holding);
            if met_atoms[id] != [head] {
                self.graph.edges.push(Edge::stated(head, None), &met_atoms[id]);
            }
        }
        let mut done = 0;
        while let Some(&node) = holding.get(done) {
            for &at in &uses[node] {
                lacking[at] -= 1;
                if lacking[at] == 0 {
                    let (head, rule, premises) = &steps[at];
                    let premises: Vec<_> =
                        premises.iter().map(|&own| atom_of(self, own, &mut holding)).collect();
                    let head = atom_of(self, *head, &mut holding);
                    self.graph
                        .edges
                        .push(Edge { head, statement: rules[*rule].statement, rule: Some(*rule) }, &premises);
                }
            }
            done += 1;
        }
        self.graph.forget_indexes();
        if let Some(goal) = goal.iter().map(|&node| atoms[node]).collect::<Option<Vec<_>>>()
            && matches.ids().all(|id| matches[id] != goal)
        {
            matches.add(&goal, &[]);
        }
        Ok(())
    }

    /// The atom that stands for a conjunction: itself, if it is one atom without variables.
    fn node(&mut self, program: &mut Program, atoms: &[Atom]) -> AtomId {
        if let ([atom], 0) = (atoms, variables_in(atoms)) {
            return self
                .graph
                .atoms
                .insert(atom.predicate, atom.terms.iter().filter_map(|term| term.constant()));
        }
        let name = |variable: VariableId| match variable.index() {
            at @ 0..6 => "XYZUVW"[at..=at].to_owned(),
            at => format!("X{at}"),
        };
        let text = |atom: &Atom| {
            let term = |term: &Term| match *term {
                Term::Constant(constant) => program.constants[constant].to_owned(),
                Term::Variable(variable) => name(variable),
            };
            atom_text(
                &program.predicates[atom.predicate],
                atom.terms.iter().map(term).collect::<Vec<_>>().iter().map(String::as_str),
            )
        };
        let text = atoms.iter().map(text).collect::<Vec<_>>().join(", ");
        self.graph.atoms.insert(program.predicate(SOME, 1), std::iter::once(program.constants.intern(&text)))
    }

    /// Calls `found` with values of the selected variables, and with the atoms that give them, until all have come.
    pub fn each_rewritten_answer(
        &self,
        program: &mut Program,
        rewriter: &Rewriter,
        body: &Body,
        selected: &[usize],
        budget: &mut Budget,
        found: OnMatch,
    ) -> Result<(), StopReason> {
        // The answer is one more atom. No rule concludes it, so no piece can make a null of its variables.
        let terms = selected.iter().map(|&at| Term::Variable(VariableId::new(at))).collect();
        let answer = Atom { predicate: program.predicate(SOME, 1), terms };
        let mut nodes = Nodes::default();
        let mut next = nodes.id(tidied([&body.atoms[..], std::slice::from_ref(&answer)].concat()));
        while let Some(atoms) = nodes.all.get(next).cloned() {
            let rewritten = rewriter.steps(program, &atoms);
            budget.spend(100 + 100 * rewritten.len())?;
            rewritten.into_iter().for_each(|(_, atoms)| _ = nodes.id(tidied(atoms)));
            let variables = variables_in(&atoms);
            let (row, atoms): (Vec<_>, Vec<_>) =
                atoms.into_iter().partition(|atom| atom.predicate == answer.predicate);
            self.each_match(
                program,
                ConjunctiveQuery { body: &body_of(&atoms), variable_count: variables },
                budget,
                &mut |own, budget| {
                    let values: Vec<ConstantId> =
                        row[0].terms.iter().map(|&term| super::join::value(term, own.values)).collect();
                    found(Match { values: &values, ..own }, budget)
                },
            )?;
            budget.hold(nodes.bytes)?;
            next = NodeId::new(next.index() + 1);
        }
        Ok(())
    }
}
