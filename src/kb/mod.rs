//! The knowledge base: terms, atoms and statements, each statement with its place in the source.
//!
//! Every rule in a [`KnowledgeBase`] is safe, and every predicate has one arity.

mod diagnostic;
mod goal;
mod print;
mod source;

use std::ops::Range;

pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Severity, nearest};
pub(crate) use goal::{Goal, GoalAtom, GoalTerm};
pub(crate) use print::{atom_text, unquoted};
pub use source::Source;
pub(crate) use source::{FileId, Span};

use crate::base::{Id, IdVec, Lists, Names, id_type};

id_type!(/** A predicate. */ PredicateId);
id_type!(/** A constant, known by its printed form: `alice`, `"Acme, Inc."`, `2024`. */ ConstantId);
id_type!(/** A variable, numbered within its statement in order of first use. */ VariableId);
id_type!(/** A rule or a fact, numbered in source order. */ StatementId);
id_type!(/** An atom as a statement writes it, perhaps with variables. */ PatternId);
id_type!(/** A statement's id, a variable's name or a weight. */ WordId);

/// The predicate that a constraint derives.
pub(crate) const FALSE: &str = "false";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Constant(ConstantId),
    Variable(VariableId),
}

/// An atom, perhaps with variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern<'a> {
    pub predicate: PredicateId,
    pub terms: &'a [Term],
}

/// What a statement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// One atom without variables.
    Fact,
    /// Conclusions that follow from premises.
    Rule,
}

pub(crate) struct Statement {
    /// The label; or `f1`, `r1`, … once the whole input is read.
    pub id: Option<WordId>,

    pub weight: Option<WordId>,
    pub file: FileId,
    /// From the label to the full stop.
    pub span: Span,
    /// Where the text after the label starts.
    pub start: u32,
    /// Its patterns are those in this range: `heads` of them conclude, the others are premises.
    pub patterns: Range<u32>,
    pub heads: u32,
}

impl Statement {
    pub fn is_labelled(&self) -> bool {
        self.start != self.span.start
    }
}

/// One piece of a sentence template: words, or the argument at a position.
pub(crate) enum Piece {
    Words(String),
    Argument(usize),
}

#[derive(Default)]
pub(crate) struct KnowledgeBase {
    pub sources: IdVec<FileId, Source>,
    pub predicates: Names<PredicateId>,
    pub arities: IdVec<PredicateId, usize>,
    pub constants: Names<ConstantId>,
    pub words: Names<WordId>,
    pub statements: IdVec<StatementId, Statement>,
    pub variable_names: Lists<StatementId, WordId>,
    pub pattern_predicates: IdVec<PatternId, PredicateId>,
    pub pattern_terms: Lists<PatternId, Term>,
    /// How to say a predicate in a sentence.
    pub templates: foldhash::HashMap<PredicateId, Vec<Piece>>,
    /// The `?-` goal.
    pub default_goal: Option<String>,
}

impl KnowledgeBase {
    pub fn id(&self, statement: StatementId) -> &str {
        self.statements[statement].id.map_or("", |word| &self.words[word])
    }

    pub fn kind(&self, statement: StatementId) -> Kind {
        if self.body(statement).len() == 0 { Kind::Fact } else { Kind::Rule }
    }

    pub fn heads(&self, statement: StatementId) -> impl ExactSizeIterator<Item = Pattern<'_>> + Clone {
        let Statement { patterns, heads, .. } = &self.statements[statement];
        self.patterns(patterns.start..patterns.start + heads)
    }

    pub fn body(&self, statement: StatementId) -> impl ExactSizeIterator<Item = Pattern<'_>> + Clone {
        let Statement { patterns, heads, .. } = &self.statements[statement];
        self.patterns(patterns.start + heads..patterns.end)
    }

    pub fn patterns(&self, range: Range<u32>) -> impl ExactSizeIterator<Item = Pattern<'_>> + Clone {
        range
            .map(|index| PatternId::new(index as usize))
            .map(|id| Pattern { predicate: self.pattern_predicates[id], terms: &self.pattern_terms[id] })
    }

    /// The statement as its author typed it, without the label.
    pub fn typed(&self, statement: StatementId) -> &str {
        let Statement { file, start, span, .. } = self.statements[statement];
        &self.sources[file].text()[start as usize..span.end as usize]
    }

    /// The file's name, and the line on which the statement starts.
    pub fn place(&self, statement: StatementId) -> (&str, usize) {
        let Statement { file, span, .. } = self.statements[statement];
        (self.sources[file].name(), self.sources[file].line_of(span.start))
    }
}
