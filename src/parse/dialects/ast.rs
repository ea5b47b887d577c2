//! The syntax tree that all the dialects are parsed into.

use std::borrow::Cow;

use crate::kb::{FALSE, Sort, Span};
use crate::parse::syntax::{Argument, Label, ParsedComparison, ParsedExpression};
use crate::parse::table::Quoting;

/// A statement or a directive.
pub(super) enum Item<'a> {
    Rule(Rule<'a>),
    /// The facts that one statement with intervals or pools expands to.
    Facts(Vec<Atom<'a>>),
    Query(Query<'a>),
    /// An atom that was seen to hold, or seen not to.
    Evidence {
        atom: Atom<'a>,
        holds: bool,
    },
    Imports(Vec<Import>),
    /// Predicates that are marked as results.
    Outputs(Vec<String>),
    Declaration(Declaration),
    /// A type that has the same sort as `base`: a subtype of it, or a union that includes it.
    Type {
        name: String,
        base: String,
    },
    /// The predicate that holds of everything.
    Top(String),
    /// The unique name assumption: different constants stand for different things.
    UniqueNames,
    /// A directive that changes nothing, or whose effect the scanner has recorded.
    Nothing,
}

#[derive(Clone)]
pub(super) struct Atom<'a> {
    pub predicate: Cow<'a, str>,
    /// The span of the predicate.
    pub span: Span,
    pub arguments: Vec<ParsedExpression<'a>>,
}

impl<'a> Atom<'a> {
    /// The head of a constraint.
    pub fn falsity(span: Span) -> Self {
        Self { predicate: FALSE.into(), span, arguments: Vec::new() }
    }

    /// The variables and constants in its arguments.
    pub fn terms(&self) -> impl Iterator<Item = &Argument<'a>> + Clone {
        self.arguments.iter().flat_map(ParsedExpression::terms)
    }
}

#[derive(Clone)]
pub(super) enum Premise<'a> {
    Atom(Atom<'a>),
    Negated(Atom<'a>),
    Comparison(ParsedComparison<'a>),
}

impl<'a> Premise<'a> {
    /// Its atom, negated or not.
    pub fn atom(&self) -> Option<&Atom<'a>> {
        match self {
            Self::Atom(atom) | Self::Negated(atom) => Some(atom),
            Self::Comparison(_) => None,
        }
    }
}

/// A body in disjunctive normal form: conjunctions, of which one must hold.
pub(super) type Dnf<'a> = Vec<Vec<Premise<'a>>>;

/// A rule, or a fact, whose body is one empty conjunction.
pub(super) struct Rule<'a> {
    pub label: Option<Label<'a>>,
    pub weight: Option<String>,
    /// A disjunction of conjunctions.
    pub head: Vec<Vec<Atom<'a>>>,
    pub body: Dnf<'a>,
    /// Where the text after the label starts.
    pub start: usize,
}

impl<'a> Rule<'a> {
    pub fn new(head: Vec<Vec<Atom<'a>>>, body: Dnf<'a>, start: usize) -> Self {
        Self { label: None, weight: None, head, body, start }
    }

    pub fn premises(&self) -> impl Iterator<Item = &Premise<'a>> + Clone {
        self.body.iter().flatten()
    }

    /// The atoms of the head, and then those of the body, negated or not.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom<'a>> + Clone {
        self.head.iter().flatten().chain(self.premises().filter_map(Premise::atom))
    }
}

pub(super) struct Query<'a> {
    pub label: Option<String>,
    /// The variables whose values it asks for, if it says so.
    pub selected: Option<Vec<String>>,
    pub body: Dnf<'a>,
}

impl<'a> Query<'a> {
    pub fn new(body: Dnf<'a>) -> Self {
        Self { label: None, selected: None, body }
    }
}

pub(super) struct Identifier {
    pub text: String,
    pub span: Span,
}

/// Soufflé's `.decl`, which may declare several relations with the same columns.
pub(super) struct Declaration {
    pub relations: Vec<Identifier>,
    pub column_types: Vec<Identifier>,
}

/// A file whose rows, or triples, are the facts of a predicate.
pub(super) struct Import {
    pub predicate: String,
    pub path: String,
    pub span: Span,
    pub format: DataFormat,
    pub quoting: Quoting,
    pub has_header: bool,
    /// Empty if the program does not say.
    pub columns: Vec<Column>,
    pub max_rows: usize,
}

impl Import {
    pub fn new(predicate: String, path: String, span: Span, format: DataFormat) -> Self {
        Self {
            predicate,
            path,
            span,
            format,
            quoting: Quoting::Enabled,
            has_header: false,
            columns: Vec::new(),
            max_rows: usize::MAX,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DataFormat {
    Table(Delimiter),
    Turtle,
    RdfXml,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiter {
    /// The format's usual one. The file may turn out to have another.
    Default(u8),
    /// One that the program gives.
    Explicit(u8),
}

impl Delimiter {
    pub fn byte(self) -> u8 {
        let (Self::Default(byte) | Self::Explicit(byte)) = self;
        byte
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    Declared(Sort),
    /// It holds whatever Nemo takes each cell for.
    Any,
    Skipped,
}
