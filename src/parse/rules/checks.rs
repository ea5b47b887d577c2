//! What may stand in a fact, in a body and in a head. The grammar reads all three alike.

use super::parser::{Parsed, Parser};
use crate::kb::{EQUALS, Literal, Relation};
use crate::parse::syntax::clause::{Clause, ParsedAtom};

impl Parser<'_> {
    pub fn check_fact(&self) -> Parsed {
        let Clause { head, inlined, .. } = &self.clause;
        if let Some(variable) = inlined.first().and_then(|test| test.left.term()) {
            let hint = "write the number itself, or put the text in double quotes";
            return Err(self.error(variable.span, "a fact cannot hold arithmetic", hint));
        }
        let second = head.atoms.get(1).filter(|_| head.existentials.is_empty() && head.bars.is_empty());
        let hint = "end each fact with a full stop, or add `:-` to make a rule";
        second.map_or(Ok(()), |second| Err(self.error(second.span, "a fact is a single atom", hint)))
    }

    pub fn check_body(&self) -> Parsed {
        if let Some(bar) = self.clause.body.bars.first() {
            let hint = "write one rule for each case of a body; to ask about either of two atoms, give them a name by two rules";
            return Err(self.error(bar.span, "a disjunction belongs in the head of a rule", hint));
        }
        let hint = "leave it out: a variable of a body or a goal already means \"for some value\"";
        let first = self.clause.body.existentials.first();
        first.map_or(Ok(()), |first| {
            Err(self.error(first.span, "`exists` belongs in the head of a rule", hint))
        })
    }

    /// Makes atoms of the head's equalities.
    pub fn check_head(&mut self) -> Parsed {
        const HINT: &str = "to demand it, write a constraint with the opposite in its body: `false :- …`";
        if let Some(atom) = self.clause.head.negated.first() {
            return Err(self.error(atom.span, "a conclusion cannot be negated", HINT));
        }
        let Clause { head, body, .. } = &self.clause;
        let places = head.order.iter().enumerate().filter(|(_, own)| matches!(own, Literal::Comparison(_)));
        let places: Vec<_> = places.map(|(place, _)| place).collect();
        // `A == B | C` is an axiom, which is tried once this has failed.
        let is_axiom = !head.bars.is_empty() && body.order.is_empty();
        for ((test, span), place) in std::mem::take(&mut self.clause.head.comparisons).into_iter().zip(places)
        {
            let (Some(left), Relation::Equal, Some(right), false) = (
                test.left.term(),
                test.relation,
                test.right.term(),
                is_axiom && self.text[span.range()].contains("=="),
            ) else {
                return Err(self.error(span, "the only comparison that can be concluded is `A = B`", HINT));
            };
            let first = self.clause.arguments.len();
            self.clause.arguments.extend([left.clone(), right.clone()]);
            self.clause
                .head
                .atoms
                .insert(place, ParsedAtom { predicate: EQUALS.into(), span, arguments: first..first + 2 });
        }
        Ok(())
    }
}
