//! Rules of the other languages to clauses, of which the builder makes rules as it does of its own.

use foldhash::HashSet;

use super::ast::Rule;
use super::bodies::{Call, Premise};
use super::terms::Sum;
use crate::kb::{Comparison, Expression, Language, Literal, Relation, Span, expression_text};
use crate::parse::syntax::clause::{Argument, Bar, Clause, ParsedAtom};

impl<'a> Clause<'a> {
    fn atom_of(&mut self, call: &Call<'a>) -> ParsedAtom<'a> {
        let first = self.arguments.len();
        for sum in &call.arguments {
            let argument = sum.term().cloned().unwrap_or_else(|| self.stand_in(sum, call.span));
            self.arguments.push(argument);
        }
        ParsedAtom { predicate: call.name.clone(), span: call.span, arguments: first..self.arguments.len() }
    }

    /// The variable that stands for arithmetic in an atom.
    fn stand_in(&mut self, sum: &Sum<'a>, span: Span) -> Argument<'a> {
        let variable = Argument {
            text: expression_text(sum, &|own| own.text.to_string()).into(),
            is_variable: true,
            span,
        };
        self.inlined.push(Comparison {
            left: Expression::of(variable.clone()),
            relation: Relation::Equal,
            right: sum.clone(),
        });
        variable
    }
}

/// The clause that has these disjuncts in its head, and one branch of a body.
pub(crate) fn clause<'a>(
    language: Language,
    cases: &[Vec<Call<'a>>],
    branch: &[Premise<'a>],
    span: Span,
) -> Clause<'a> {
    let mut clause = Clause { language, span, start: span.start, ..Clause::default() };
    for premise in branch {
        let literal = match premise {
            Premise::Atom(call) => {
                let atom = clause.atom_of(call);
                clause.body.atoms.push(atom);
                Literal::Atom(clause.body.atoms.len() - 1)
            }
            Premise::Negated(call) => {
                let atom = clause.atom_of(call);
                clause.body.negated.push(atom);
                Literal::Negated(clause.body.negated.len() - 1)
            }
            Premise::Test(test, span) => {
                clause.body.comparisons.push((test.clone(), *span));
                Literal::Comparison(clause.body.comparisons.len() - 1)
            }
        };
        clause.body.order.push(literal);
    }
    let first_of_head = clause.arguments.len();
    let in_body: HashSet<_> = clause
        .terms()
        .filter(|own| own.is_variable && language == Language::Dlgp)
        .map(|own| own.text.clone())
        .collect();
    for (at, case) in cases.iter().enumerate() {
        clause.head.bars.extend((at > 0).then_some(Bar {
            span,
            literals: clause.head.atoms.len(),
            existentials: 0,
        }));
        for call in case {
            let atom = clause.atom_of(call);
            clause.head.atoms.push(atom);
        }
    }
    let mut seen = HashSet::default();
    let is_invented = |own: &&Argument<'a>| {
        let is_marked =
            if language == Language::Dlgp { !in_body.contains(&own.text) } else { own.text.starts_with('!') };
        own.is_variable && own.text != "_" && is_marked && seen.insert(own.text.clone())
    };
    clause.head.existentials =
        clause.arguments[first_of_head..].iter().filter(is_invented).cloned().collect();
    clause
}

/// One clause for each branch of the body. Facts that are stated together get one each, unless they share an unknown.
pub(crate) fn clauses<'a>(language: Language, rule: &Rule<'a>, span: Span) -> Vec<Clause<'a>> {
    let mut clauses: Vec<_> = match (&rule.cases[..], &rule.branches[..]) {
        ([heads], [body]) if body.is_empty() => {
            let is_ground =
                |call: &Call| call.arguments.iter().flat_map(Sum::terms).all(|own| !own.is_variable);
            let (ground, open): (Vec<_>, Vec<_>) = heads.iter().cloned().partition(is_ground);
            let groups = ground.into_iter().map(|call| vec![call]).chain((!open.is_empty()).then_some(open));
            groups.map(|heads| clause(language, &[heads], &[], span)).collect()
        }
        _ => rule.branches.iter().map(|branch| clause(language, &rule.cases, branch, span)).collect(),
    };
    (clauses[0].label, clauses[0].weight, clauses[0].start) =
        (rule.label.clone(), rule.weight.clone().map(Into::into), rule.start as u32);
    clauses
}
