//! A statement or a goal as it is written, before its names become ids.

use std::borrow::Cow;
use std::ops::Range;

use crate::kb::{Atom, Body, Comparison, Literal, Span};

#[derive(Clone)]
pub(crate) struct Argument<'a> {
    pub text: Cow<'a, str>,
    pub is_variable: bool,
    pub span: Span,
}

pub(crate) struct ParsedAtom<'a> {
    pub predicate: Cow<'a, str>,
    /// The predicate's span.
    pub span: Span,
    pub arguments: Range<usize>,
}

/// What stands on one side of the arrow.
#[derive(Default)]
pub(crate) struct Side<'a> {
    pub atoms: Vec<ParsedAtom<'a>>,
    pub negated: Vec<ParsedAtom<'a>>,
    pub comparisons: Vec<(Comparison<Argument<'a>>, Span)>,
    pub order: Vec<Literal>,
    /// The variables after `exists`.
    pub existentials: Vec<Argument<'a>>,
    pub bars: Vec<Bar>,
}

/// The sign between two disjuncts, and how many literals and existential variables come before it.
#[derive(Clone, Copy)]
pub(crate) struct Bar {
    pub span: Span,
    pub literals: usize,
    pub existentials: usize,
}

impl Side<'_> {
    pub fn clear(&mut self) {
        self.atoms.clear();
        self.negated.clear();
        self.comparisons.clear();
        self.order.clear();
        self.existentials.clear();
        self.bars.clear();
    }

    /// Each disjunct of a head, with its existential variables.
    pub fn cases(&self) -> impl Iterator<Item = (&[ParsedAtom<'_>], &[Argument<'_>])> {
        let ends = self.bars.iter().map(|bar| (bar.literals, bar.existentials));
        let starts = [(0, 0)].into_iter().chain(ends.clone());
        starts
            .zip(ends.chain([(self.atoms.len(), self.existentials.len())]))
            .map(|(start, end)| (&self.atoms[start.0..end.0], &self.existentials[start.1..end.1]))
    }
}

/// The parser fills the same one again for each statement, to save allocations.
#[derive(Default)]
pub(crate) struct Clause<'a> {
    pub language: crate::kb::Language,
    pub label: Option<(Cow<'a, str>, Span)>,
    pub weight: Option<Cow<'a, str>>,
    /// Empty in a goal. Only atoms and `exists` are left in it once the clause is read.
    pub head: Side<'a>,
    pub body: Side<'a>,
    /// For arithmetic in an atom: the variable that stands in its place, equated with it.
    pub inlined: Vec<Comparison<Argument<'a>>>,
    pub arguments: Vec<Argument<'a>>,
    pub span: Span,
    /// Where the text after the label starts.
    pub start: u32,
}

impl<'a> Clause<'a> {
    pub fn arguments(&self, atom: &ParsedAtom) -> &[Argument<'a>] {
        &self.arguments[atom.arguments.clone()]
    }

    pub fn comparisons(&self) -> impl Iterator<Item = &Comparison<Argument<'a>>> {
        self.body.comparisons.iter().map(|(test, _)| test).chain(&self.inlined)
    }

    /// Every argument and operand, in no useful order.
    pub fn terms(&self) -> impl Iterator<Item = &Argument<'a>> {
        self.arguments.iter().chain(self.comparisons().flat_map(Comparison::terms))
    }

    pub fn pattern<N: Naming>(&self, atom: &ParsedAtom, naming: &mut N) -> Atom<N::Predicate, N::Term> {
        Atom {
            predicate: naming.predicate(atom),
            terms: self.arguments(atom).iter().map(|argument| naming.term(argument)).collect(),
        }
    }

    /// The body, whose terms are named in the order in which they were typed.
    pub fn lowered<N: Naming>(&self, naming: &mut N) -> Body<N::Predicate, N::Term> {
        let mut body = Body::default();
        for literal in &self.body.order {
            match *literal {
                Literal::Atom(at) => body.atoms.push(self.pattern(&self.body.atoms[at], naming)),
                Literal::Negated(at) => body.negated.push(self.pattern(&self.body.negated[at], naming)),
                Literal::Comparison(at) => {
                    body.comparisons.push(self.body.comparisons[at].0.mapped(&mut |own| naming.term(own)))
                }
            }
        }
        if !body.has_only_atoms() {
            body.order.clone_from(&self.body.order);
        }
        body.comparisons.extend(self.inlined.iter().map(|test| test.mapped(&mut |own| naming.term(own))));
        body
    }
}

/// Turns names as they are written into what a rule, or a goal, holds.
pub(crate) trait Naming {
    type Predicate;
    type Term;
    fn predicate(&mut self, atom: &ParsedAtom) -> Self::Predicate;
    fn term(&mut self, argument: &Argument) -> Self::Term;
}
