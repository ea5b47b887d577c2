//! Makes a theory from a program that has disjunctive rules.

use foldhash::HashMap;

use super::theory::{BlockingRows, CompiledRule, Fact, Question, Theory};
use crate::base::Id;
use crate::chase::Chase;
use crate::graph::WhatIf;
use crate::kb::{Atom, Body, ConstantId, Literal, PredicateId, Rule, Term, VariableId};
use crate::program::{Growth, Program};

/// The facts of each predicate that is negated somewhere.
type Extensions<'a> = HashMap<PredicateId, Vec<&'a [ConstantId]>>;

fn negated_extensions<'a>(
    program: &Program,
    goal: &Body,
    chase: &'a Chase,
    what_if: &WhatIf,
) -> Extensions<'a> {
    let bodies = program.rules.values().iter().map(|rule| &rule.body).chain([goal]);
    let mut extensions: Extensions =
        bodies.flat_map(Body::negated_atoms).map(|atom| (atom.predicate, Vec::new())).collect();
    for atom in chase.atoms().filter(|&atom| what_if.holds(atom)) {
        if let Some(rows) = extensions.get_mut(&chase.graph.atoms.predicate(atom)) {
            rows.push(chase.graph.atoms.arguments(atom));
        }
    }
    extensions
}

/// The facts of a negated atom's predicate, projected to the columns that the rest of the body binds.
fn blocking_rows(negated: &Atom, body: &Body, extensions: &Extensions) -> BlockingRows {
    let is_bound = |term: &Term| {
        let binds = |literal: &Literal| match literal {
            Literal::Positive(atom) => atom.terms.contains(term),
            Literal::Negative(_) => false,
            Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
                comparison.terms().any(|other| other == term)
            }
        };
        term.variable().is_none() || body.literals.iter().any(binds)
    };
    let project = |row: &&[ConstantId]| {
        row.iter().zip(&negated.terms).map(|(&value, term)| is_bound(term).then_some(value)).collect()
    };
    extensions[&negated.predicate].iter().map(project).collect()
}

impl Theory {
    /// `None` unless a disjunctive rule bears on the goal. Negation is read against what holds in `chase` under `what_if`.
    pub fn from_rules(
        program: &mut Program,
        question: Question,
        chase: &Chase,
        what_if: &WhatIf,
    ) -> Option<Self> {
        let Question { goal, selected, is_off } = question;
        let is_on = |rule: &Rule| !rule.statement.is_some_and(is_off);
        let is_active_disjunction = |rule: &Rule| rule.is_disjunctive() && is_on(rule);
        if !program.rules.values().iter().any(is_active_disjunction) {
            return None;
        }
        let mut body = goal.resolve(program)?;
        let needed =
            program.dependency_graph().upstream(&body.positive_atoms().map(|atom| atom.predicate).collect());
        if !program
            .rules
            .values()
            .iter()
            .any(|rule| is_active_disjunction(rule) && needed.contains_any(&rule.heads))
        {
            return None;
        }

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
        let extensions = negated_extensions(program, &body, chase, what_if);
        let compile = |rule: Rule| {
            let negated = rule.body.negated_atoms();
            let blocking_rows = (!chase.incomplete.contains_any(negated.clone()))
                .then(|| negated.map(|atom| blocking_rows(atom, &rule.body, &extensions)).collect());
            CompiledRule { blocking_rows, ..CompiledRule::new(rule) }
        };
        for (id, rule) in program.rules.iter() {
            // A null is known by the id of its rule, so a rule that is off leaves a blank.
            theory.rules.push(if is_on(rule) {
                let growth =
                    program.strata().map(|strata| strata.growth[id]).filter(|&growth| growth != Growth::None);
                CompiledRule { growth, ..compile(rule.clone()) }
            } else {
                CompiledRule::default()
            });
        }

        if selected.is_empty() && body.positive_atoms().any(|atom| atom.predicate == theory.contradiction) {
            body = Body::of_atoms([Atom { predicate: theory.contradiction, terms: Vec::new() }]);
        }
        let terms = selected.iter().map(|&index| Term::Variable(VariableId::new(index))).collect();
        let heads = vec![Atom { predicate: theory.answer, terms }];
        theory.rules.push(compile(Rule { heads, body, variables, ..Rule::default() }));
        Some(theory)
    }
}
