//! Translates a goal, which has names, into the ids of a program.

use super::tables::Program;
use crate::kb::{Atom, Body, Goal, GoalAtom, GoalTerm, HIDDEN_SUFFIX, Literal, Rule, Term};

impl Goal {
    /// The goal in the ids of `program`, which is given any constant that it lacks. `None` if it lacks the
    /// predicate of an atom that must hold. A negated atom of such a predicate is left out.
    pub fn resolve(&self, program: &mut Program) -> Option<Body> {
        let predicates = program.predicates.clone();
        let mut term = |term: &GoalTerm| match term {
            GoalTerm::Constant(name) => Term::Constant(program.constant(name)),
            GoalTerm::Variable(variable) => Term::Variable(*variable),
        };
        let mut literals = Vec::new();
        for literal in &self.body.literals {
            let mut resolve_atom = |atom: &GoalAtom| {
                Some(Atom {
                    predicate: predicates.find(&atom.predicate)?,
                    terms: atom.terms.iter().map(&mut term).collect(),
                })
            };
            match literal {
                Literal::Positive(atom) => literals.push(Literal::Positive(resolve_atom(atom)?)),
                Literal::Negative(atom) => literals.extend(resolve_atom(atom).map(Literal::Negative)),
                Literal::Comparison(comparison) => {
                    literals.push(Literal::Comparison(comparison.mapped(&mut term)))
                }
                Literal::InlineArithmetic(equation) => {
                    literals.push(Literal::InlineArithmetic(equation.mapped(&mut term)))
                }
            }
        }
        (!self.is_empty()).then_some(Body { literals })
    }

    /// The goal as a rule without a head. A predicate that `program` lacks is added, under a name that no other goal meets.
    pub fn as_rule(&self, program: &mut Program) -> Rule {
        let mut known = self.clone();
        for literal in &mut known.body.literals {
            let atom = match literal {
                Literal::Positive(atom) | Literal::Negative(atom) => atom,
                Literal::Comparison(_) | Literal::InlineArithmetic(_) => continue,
            };
            if program.predicates.find(&atom.predicate).is_none() {
                atom.predicate = format!("{}{}{}", atom.predicate, HIDDEN_SUFFIX, atom.terms.len());
                program.predicate(&atom.predicate, atom.terms.len());
            }
        }
        let variables = self.variables.iter().map(|name| program.words.intern(name).0).collect();
        Rule { body: known.resolve(program).unwrap_or_default(), variables, ..Rule::default() }
    }
}
