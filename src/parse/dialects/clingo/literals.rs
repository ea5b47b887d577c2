//! Parses clingo's atoms, comparisons and bodies. A pool in a body makes alternatives, under `not` too.

use super::terms::{Parser, is_constant, product, single, unsupported_start};
use crate::base::nfc;
use crate::kb::{Comparison, FALSE, HIDDEN_SUFFIX, Relation, Span};
use crate::parse::dialects::ast::{Atom, Dnf, Premise};
use crate::parse::error::Parsed;
use crate::parse::syntax::{ParsedComparison, ParsedExpression};

pub(super) struct Literal<'a> {
    /// How many `not`s stand before it.
    pub negations: usize,
    pub formula: Formula<'a>,
}

/// What a literal says, for each member of its pools.
pub(super) enum Formula<'a> {
    Atoms(Vec<Atom<'a>>),
    /// Each is a chain such as `1 < X < 4`, which holds if all its links do.
    Chains(Vec<Vec<ParsedComparison<'a>>>),
    Truth(bool, Span),
}

impl<'a> Parser<'_, 'a> {
    /// A literal's alternatives as a premise. An atom under `not not` is read as it stands, and added to `doubly_negated`.
    pub fn premises(
        &self,
        Literal { negations, formula }: Literal<'a>,
        doubly_negated: &mut Vec<Atom<'a>>,
    ) -> Dnf<'a> {
        let is_negated = negations % 2 == 1;
        match formula {
            Formula::Truth(holds, span) => vec![vec![Premise::truth_value(holds != is_negated, span)]],
            Formula::Atoms(atoms) => {
                if !is_negated && negations > 0 {
                    doubly_negated.extend(atoms.iter().cloned());
                }
                let premise = if is_negated { Premise::Negated } else { Premise::Atom };
                atoms.into_iter().map(|atom| vec![premise(atom)]).collect()
            }
            Formula::Chains(chains) if is_negated => {
                chains.iter().flat_map(|chain| self.negate(chain)).collect()
            }
            Formula::Chains(chains) => {
                chains.into_iter().map(|chain| chain.into_iter().map(Premise::Comparison).collect()).collect()
            }
        }
    }

    /// One alternative for each link. Each has all the intervals of the chain, so none applies if one is empty.
    fn negate(&self, chain: &[ParsedComparison<'a>]) -> Dnf<'a> {
        let terms = chain.iter().flat_map(|link| link.comparison.terms());
        let intervals: Vec<_> =
            terms.filter(|term| term.is_variable && self.interval_indexes.contains_key(&term.text)).collect();
        let alternative = |ParsedComparison { comparison, span }: &ParsedComparison<'a>| {
            let Comparison { left, relation, right } = comparison.clone();
            let mut premises = vec![Premise::comparison(left, relation.opposite(), right, *span)];
            for &interval in
                intervals.iter().filter(|interval| comparison.terms().all(|term| term.text != interval.text))
            {
                let member = single(interval.clone());
                premises.push(Premise::comparison(member.clone(), Relation::Equal, member, *span));
            }
            premises
        };
        chain.iter().map(alternative).collect()
    }

    /// Parses literals with `,` or `;` between, both of which mean "and".
    pub fn body(&mut self, doubly_negated: &mut Vec<Atom<'a>>) -> Parsed<Dnf<'a>> {
        let start = self.scanner.position;
        let mut body = vec![Vec::new()];
        loop {
            let literal = self.literal()?;
            let premises = self.premises(literal, doubly_negated);
            body = self.scanner.conjoin(body, premises, start)?;
            self.reject_condition("write a rule for the counterexample, and negate that")?;
            if !self.scanner.eat(",") && !self.scanner.eat(";") {
                return Ok(body);
            }
        }
    }

    pub fn reject_condition(&self, hint: &str) -> Parsed {
        match self.scanner.sees(":") && self.scanner.peek_arrow().is_none() {
            true => Err(self.scanner.unsupported_next("a conditional literal", hint)),
            false => Ok(()),
        }
    }

    pub fn literal(&mut self) -> Parsed<Literal<'a>> {
        let mut negations = 0;
        while negations < 2 && self.scanner.eat_word("not") {
            negations += 1;
        }
        let start = self.scanner.position;
        let holds = self.scanner.eat("#true");
        if holds || self.scanner.eat("#false") {
            return Ok(Literal { negations, formula: Formula::Truth(holds, self.scanner.span_from(start)) });
        }

        // An atom and a comparison may both start with a name, so look past it.
        let checkpoint = self.scanner.checkpoint();
        let sign_span = self.scanner.next_span();
        let is_classically_negated = self.scanner.eat("-");
        if is_constant(self.scanner.word()) {
            let atoms = self.atoms()?;
            if !self.sees_infix() && self.scanner.peek_relation().is_none() {
                if is_classically_negated {
                    let hint = "give the opposite a name of its own, and a constraint against having both";
                    return Err(self.scanner.unsupported(sign_span, "classical negation", hint));
                }
                // The name may have been the bound of an aggregate.
                return unsupported_start(self.scanner)
                    .map_or(Ok(Literal { negations, formula: Formula::Atoms(atoms) }), Err);
            }
        }
        self.scanner.rewind(checkpoint);
        Ok(Literal { negations, formula: Formula::Chains(self.chains()?) })
    }

    fn atoms(&mut self) -> Parsed<Vec<Atom<'a>>> {
        let start = self.scanner.position;
        let name = nfc(self.scanner.take(self.scanner.word().len()));
        let span = self.scanner.span_from(start);
        let rows = if self.scanner.eat("(") { self.rows(name.len())? } else { vec![Vec::new()] };
        let atom = |arguments: Vec<_>| {
            // To clingo, `false` is an atom like any other.
            let is_reserved = name == FALSE && arguments.is_empty();
            let predicate =
                if is_reserved { format!("{FALSE}{HIDDEN_SUFFIX}0").into() } else { name.clone() };
            Atom { predicate, span, arguments }
        };
        Ok(rows.into_iter().map(atom).collect())
    }

    /// Parses lists of arguments with `;` between, and the bracket that closes them.
    fn rows(&mut self, name_len: usize) -> Parsed<Vec<Vec<ParsedExpression<'a>>>> {
        let mut rows = Vec::new();
        loop {
            let start = self.scanner.position.saturating_sub(name_len).max(self.scanner.statement_start);
            let mut pooled = vec![Vec::new()];
            let mut has_argument = !self.scanner.rest().starts_with([')', ';']);
            while has_argument {
                let pool = self.term()?;
                self.check_cases(rows.len() + pooled.len() * pool.len(), start)?;
                pooled = product(pooled, &pool, |mut row, argument| {
                    row.push(argument.clone());
                    row
                });
                has_argument = self.scanner.eat(",");
            }
            rows.append(&mut pooled);
            if self.scanner.eat(")") {
                return Ok(rows);
            }
            if !self.scanner.eat(";") {
                let hint = "put commas between the items, and quotes round text with spaces or signs";
                return Err(self.scanner.fix_unclosed(self.scanner.unexpected("`,` or `)`", hint), ")"));
            }
            self.has_pool = true;
        }
    }

    fn chains(&mut self) -> Parsed<Vec<Vec<ParsedComparison<'a>>>> {
        let start = self.scanner.position;
        // Each chain so far, with its last term.
        let mut chains: Vec<_> = self.term()?.into_iter().map(|first| (Vec::new(), first)).collect();
        while let Some((sign, relation)) = self.scanner.peek_relation() {
            self.scanner.take(sign.len());
            let pool = self.term()?;
            self.check_cases(chains.len() * pool.len(), start)?;
            let span = self.scanner.span_from(start);
            chains = product(chains, &pool, |(mut links, left), right| {
                links.push(ParsedComparison {
                    comparison: Comparison { left, relation, right: right.clone() },
                    span,
                });
                (links, right.clone())
            });
        }
        if let Some(aggregate) = unsupported_start(self.scanner) {
            return Err(aggregate);
        }
        match &chains[0] {
            (links, first) if links.is_empty() => Err(match first.term() {
                Some(term) if term.is_variable => {
                    let message = format!("expected an atom, found the variable `{}`", term.text);
                    self.scanner.error(
                        term.span,
                        message,
                        "in clingo, a predicate starts with a small letter",
                    )
                }
                _ => self.scanner.unexpected("a comparison", "a literal is an atom or a comparison"),
            }),
            _ => Ok(chains.into_iter().map(|(links, _)| links).collect()),
        }
    }
}
