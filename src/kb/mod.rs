//! The knowledge base: terms, atoms and statements, each statement with its place in the source.
//!
//! Every rule in a [`KnowledgeBase`] is safe, and every predicate has one arity. Once read, it never changes.

mod constants;
mod dependencies;
mod diagnostic;
mod expr;
mod foreign;
mod goal;
mod language;
mod number;
mod ontology;
mod print;
mod rule;
mod source;
mod unifier;
mod vocabulary;

pub(crate) use constants::{Constants, Value};
pub(crate) use dependencies::{DependencyGraph, Predicates};
pub use diagnostic::Diagnostic;
pub(crate) use diagnostic::{Severity, nearest};
pub(crate) use expr::{
    DEEPEST, Expr, NOTHING, Name, SAME, THING, UNREADABLE, construct, constructs, literal_parts, makes_axiom,
};
pub(crate) use foreign::{Evidence, Foreign, Iris, Query, Sort};
pub(crate) use goal::{Goal, GoalAtom, GoalTerm};
pub(crate) use language::{Language, stem_and_extension};
pub(crate) use number::{Fraction, Number, Undefined};
pub(crate) use ontology::{LEADS, Ontology};
pub(crate) use print::{atom_text, comparison_text, expression_text, unquoted};
pub(crate) use rule::{Atom, Body, Comparison, Expression, Literal, Operator, Relation, Rule, Symbol, Term};
pub use source::Source;
pub(crate) use source::{FileId, Handling, Location, Span};
pub(crate) use unifier::Unifier;
pub(crate) use vocabulary::{KEYWORDS, OWL, RDF, RDFS, Vocabulary, XSD, local_len};

use std::borrow::Cow;

use crate::base::{CopyOnWrite, Id, IdVec, Lists, Names, id_type};

id_type!(/** A predicate. */ PredicateId);
id_type!(/** A constant, known by its printed form: `alice`, `"Acme, Inc."`, `2024`. */ ConstantId);
id_type!(/** A variable, numbered within its rule in order of first use. */ VariableId);
id_type!(/** A rule or a fact, numbered in source order. */ StatementId);
id_type!(/** A stated atom without variables. */ FactId);
id_type!(/** A rule that a statement makes, or that logic supplies. */ RuleId);
id_type!(/** A statement's id, a variable's name or a weight. */ WordId);

/// The predicate that a constraint derives.
pub(crate) const FALSE: &str = "false";
/// The predicate that an equality rule derives.
pub(crate) const EQUALS: &str = "=";
/// The predicate of a whole conjunction as one node of the graph. Its argument is the conjunction's text.
pub(crate) const SOME: &str = "∃";

/// What follows this in a predicate's name is not printed. It keeps apart predicates that are spelt alike.
pub(crate) const ASIDE: char = '\0';

/// What a statement is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    /// It has no body.
    Fact,
    Rule,
}

#[derive(Clone, Copy)]
pub(crate) enum Content {
    Fact(FactId),
    /// The first of its rules. Only other formats give a statement more, which follow it.
    Rule(RuleId),
    /// Its text is with the ontology. The flag says whether it is about individuals.
    Axiom(bool),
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
    pub content: Content,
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
    pub languages: IdVec<FileId, Language>,
    pub predicates: CopyOnWrite<Names<PredicateId>>,
    pub arities: CopyOnWrite<IdVec<PredicateId, usize>>,
    pub constants: CopyOnWrite<Constants>,
    pub words: CopyOnWrite<Names<WordId>>,
    pub statements: IdVec<StatementId, Statement>,
    /// A row starts with its predicate, dressed as a constant.
    pub facts: Lists<FactId, ConstantId>,
    pub rules: CopyOnWrite<IdVec<RuleId, Rule>>,
    pub ontology: Option<Box<Ontology>>,
    /// The ontologies that are imported, but were not given.
    pub missing_imports: Vec<Name>,
    /// For each source, where the rule language starts in it: after its OWL document, or at the end of another format.
    pub rules_start: IdVec<FileId, u32>,
    /// How to say a predicate in a sentence.
    pub templates: foldhash::HashMap<PredicateId, Vec<Piece>>,
    /// The `?-` goal.
    pub default_goal: Option<String>,
    pub foreign: Option<Box<Foreign>>,
}

impl KnowledgeBase {
    /// Takes in that the last statement has been read.
    pub fn finish(&mut self) {
        self.constants.seal();
        self.words.drop_index();
    }

    pub fn dependency_graph(&self) -> DependencyGraph<'_> {
        DependencyGraph { rules: self.rules.values(), predicate_count: self.predicates.len() }
    }

    pub fn stated_atom(&self, statement: StatementId) -> Option<Atom> {
        let Content::Fact(fact) = self.statements[statement].content else { return None };
        Some(Atom {
            predicate: self.fact(fact).0,
            terms: self.fact(fact).1.iter().copied().map(Term::Constant).collect(),
        })
    }

    pub fn stated_rules(&self) -> &[Rule] {
        self.rules.values()
    }

    pub fn ontology(&self) -> Option<&Ontology> {
        self.ontology.as_deref()
    }

    /// The predicate of a class or a property, which is made if there is none.
    pub fn entity(&mut self, name: &str, arity: usize) -> PredicateId {
        let plain = self.predicate(name, arity);
        if self.arities[plain] == arity {
            plain
        } else {
            self.predicate(&format!("{name}{ASIDE}{arity}"), arity)
        }
    }

    /// The predicate of this name, which is made if there is none.
    pub fn predicate(&mut self, name: &str, arity: usize) -> PredicateId {
        let (predicate, is_new) = self.predicates.intern(name);
        if is_new {
            self.arities.push(arity);
        }
        predicate
    }

    pub fn id(&self, statement: StatementId) -> &str {
        self.statements[statement].id.map_or("", |word| &self.words[word])
    }

    pub fn weight(&self, statement: StatementId) -> Option<&str> {
        self.statements[statement].weight.map(|word| &self.words[word])
    }

    pub fn kind(&self, statement: StatementId) -> Kind {
        let has_body = self.rule(statement).is_some_and(|rule| rule.body.literals().next().is_some());
        if has_body || matches!(self.statements[statement].content, Content::Axiom(false)) {
            Kind::Rule
        } else {
            Kind::Fact
        }
    }

    #[inline]
    pub fn fact(&self, fact: FactId) -> (PredicateId, &[ConstantId]) {
        (PredicateId::new(self.facts[fact][0].index()), &self.facts[fact][1..])
    }

    /// The statements that are one atom without variables.
    pub fn stated_facts(&self) -> impl Iterator<Item = (StatementId, PredicateId, &[ConstantId])> + Clone {
        self.statements.iter().filter_map(|(id, statement)| match statement.content {
            Content::Fact(fact) => Some((id, self.fact(fact).0, self.fact(fact).1)),
            _ => None,
        })
    }

    pub fn rule(&self, statement: StatementId) -> Option<&Rule> {
        if let Content::Rule(rule) = self.statements[statement].content {
            Some(&self.rules[rule])
        } else {
            None
        }
    }

    pub fn rules_of(&self, statement: StatementId) -> impl Iterator<Item = &Rule> {
        let first = if let Content::Rule(rule) = self.statements[statement].content {
            rule.index()
        } else {
            self.rules.len()
        };
        self.rules.values()[first..].iter().take_while(move |rule| rule.statement == Some(statement))
    }

    pub fn foreign(&self) -> Option<&Foreign> {
        self.foreign.as_deref()
    }

    pub fn language(&self, statement: StatementId) -> Language {
        self.languages[self.statements[statement].file]
    }

    /// Whether each ground instance of the statement is a random choice of its own, as in ProbLog.
    pub fn chooses_each_time(&self, statement: StatementId) -> bool {
        self.language(statement) == Language::Problog
            && self.weight(statement).is_some()
            && self.rule(statement).is_some_and(|rule| !rule.variables.is_empty())
    }

    /// The predicate that a name stands for with this many arguments, where a format lets it have several arities.
    pub fn overload(&self, name: &str, arity: usize) -> Option<PredicateId> {
        let plain = self.predicates.find(name).filter(|&own| self.arities[own] == arity);
        plain.or_else(|| self.predicates.find(&format!("{name}{ASIDE}{arity}")))
    }

    fn wording(&self, statement: StatementId) -> Option<&str> {
        self.foreign()?.wordings.get(&statement).map(String::as_str)
    }

    /// The statement as its author typed it, without the label. An axiom of an OWL document is put as people read it.
    pub fn typed(&self, statement: StatementId) -> Cow<'_, str> {
        let Statement { file, start, span, .. } = self.statements[statement];
        if span.start < self.rules_start[file] {
            return self.text(statement).into();
        }
        self.sources[file].text()[start as usize..span.end as usize].into()
    }

    /// The file's name, and the line on which the statement starts.
    pub fn place(&self, statement: StatementId) -> (&str, usize) {
        let Statement { file, span, .. } = self.statements[statement];
        (self.sources[file].name(), self.sources[file].line_of(span.start))
    }

    /// An error that marks a whole statement.
    pub fn error(&self, statement: StatementId, message: String, hint: impl Into<String>) -> Diagnostic {
        let Statement { file, span, .. } = self.statements[statement];
        Diagnostic::error(&self.sources[file], span, message, hint)
    }
}
