//! Makes a theory from a program that has disjunctive rules.

use foldhash::HashMap;

use super::theory::{BlockingRows, CompiledRule, Fact, IsOff, Question, Theory};
use crate::base::Id;
use crate::chase::Chase;
use crate::graph::{AtomId, Atoms, WhatIf};
use crate::kb::{
    Atom, Body, DependencyGraph, Goal, Literal, PredicateId, PredicateSet, Rule, Term, VariableId,
};
use crate::program::{AffectedPositions, Program};

/// The facts of each predicate that is negated somewhere.
type Extensions = HashMap<PredicateId, Vec<AtomId>>;

fn negated_extensions(program: &Program, goal: &Body, chase: &Chase, what_if: &WhatIf) -> Extensions {
    let bodies = program.rules.values().iter().map(|rule| &rule.body).chain([goal]);
    let mut extensions: Extensions =
        bodies.flat_map(Body::negated_atoms).map(|atom| (atom.predicate, Vec::new())).collect();
    for atom in chase.atoms().filter(|&atom| what_if.holds(atom)) {
        if let Some(facts) = extensions.get_mut(&chase.graph.atoms.predicate(atom)) {
            facts.push(atom);
        }
    }
    extensions
}

/// Whether a term of a negated atom has a value when the atom is looked up, and does not stand for any.
pub(super) fn is_bound(term: &Term, body: &Body) -> bool {
    let binds = |literal: &Literal| match literal {
        Literal::Positive(atom) => atom.terms.contains(term),
        Literal::Negative(_) => false,
        Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
            comparison.terms().any(|other| other == term)
        }
    };
    term.variable().is_none() || body.literals.iter().any(binds)
}

/// The instances of a negated atom, projected to the columns that the rest of the body binds.
fn blocking_rows(negated: &Atom, rule: &Rule, extensions: &Extensions, atoms: &Atoms) -> BlockingRows {
    let mut rows = BlockingRows::default();
    for &fact in &extensions[&negated.predicate] {
        let arguments = atoms.arguments(fact);
        if negated.bind(arguments, &mut vec![None; rule.variables.len()]) {
            let columns = arguments.iter().zip(&negated.terms);
            let row = columns.map(|(&value, term)| is_bound(term, &rule.body).then_some(value));
            rows.entry(row.collect()).or_default().push(fact);
        }
    }
    rows
}

/// The predicates from which a null can reach a negated atom of one of these rules.
fn sources_of_negated_nulls<'a>(program: &Program, rules: impl Iterator<Item = &'a Rule>) -> PredicateSet {
    let negating: Vec<_> = rules.filter(|rule| rule.body.has_negation()).collect();
    if negating.is_empty() {
        return PredicateSet::default();
    }
    let affected = AffectedPositions::new(program);
    let negates_null =
        |rule: &&Rule| rule.body.negated_atoms().any(|atom| affected.null_in(atom, rule).is_some());
    let premises = negating.into_iter().filter(negates_null).flat_map(|rule| rule.body.positive_atoms());
    program.dependency_graph().upstream(&premises.map(|atom| atom.predicate).collect())
}

/// Whether an atom that a goal needs can follow from a disjunctive rule, by the rules that are on.
pub(crate) fn rests_on_disjunction(program: &Program, goal: &Goal, is_off: IsOff) -> bool {
    let rules_on = program.rules.values().iter().filter(|rule| !rule.statement.is_some_and(is_off));
    let mut disjunctions = rules_on.clone().filter(|rule| rule.is_disjunctive()).peekable();
    if disjunctions.peek().is_none() {
        return false;
    }
    let asked = goal.body.positive_atoms().filter_map(|atom| program.predicates.find(&atom.predicate));
    let rules = &rules_on.cloned().collect::<Vec<_>>();
    let needed = DependencyGraph { rules, ..program.dependency_graph() }.upstream(&asked.collect());
    disjunctions.any(|rule| needed.contains_any(&rule.heads))
}

impl Theory {
    /// `None` if the program lacks a predicate of the goal. Negation is read against what holds in `chase` under `what_if`.
    pub fn from_rules(
        program: &mut Program,
        question: Question,
        chase: &Chase,
        what_if: &WhatIf,
    ) -> Option<Self> {
        let Question { goal, selected, is_off } = question;
        let is_on = |rule: &Rule| !rule.statement.is_some_and(is_off);
        let mut body = goal.resolve(program)?;
        let variables = goal.variables.iter().map(|name| program.words.intern(name).0).collect();
        let mut theory = Self::empty(program, goal);
        for (statement, predicate, arguments) in program.kb.stated_facts() {
            if !is_off(statement) {
                theory.facts.push(Fact {
                    statement: Some(statement),
                    predicate,
                    arguments: arguments.to_vec(),
                });
            }
        }

        if selected.is_empty() && body.positive_atoms().any(|atom| atom.predicate == theory.contradiction) {
            body = Body::of_atoms([Atom { predicate: theory.contradiction, terms: Vec::new() }]);
        }
        let extensions = negated_extensions(program, &body, chase, what_if);
        let terms = selected.iter().map(|&index| Term::Variable(VariableId::new(index))).collect();
        let heads = vec![Atom { predicate: theory.answer, terms }];
        let goal_rule = Rule { heads, body, variables, ..Rule::default() };

        let rules_on = program.rules.values().iter().filter(|rule| is_on(rule));
        let null_sources = sources_of_negated_nulls(program, rules_on.chain([&goal_rule]));
        let compile = |rule: Rule| {
            let negated = rule.body.negated_atoms();
            let rows = |atom| blocking_rows(atom, &rule, &extensions, &chase.graph.atoms);
            let blocking_rows =
                (!chase.incomplete.contains_any(negated.clone())).then(|| negated.map(rows).collect());
            let is_oblivious = !rule.existentials.is_empty() && null_sources.contains_any(&rule.heads);
            CompiledRule { blocking_rows, is_oblivious, ..CompiledRule::new(rule) }
        };
        for (id, rule) in program.rules.iter() {
            // A null is known by the id of its rule, so a rule that is off leaves a blank.
            theory.rules.push(if is_on(rule) {
                let growth =
                    program.strata().map(|strata| strata.growth[id]).filter(|growth| growth.may_be_endless());
                CompiledRule { growth, ..compile(rule.clone()) }
            } else {
                CompiledRule::default()
            });
        }
        theory.rules.push(compile(goal_rule));
        Some(theory)
    }
}
