//! Adds statements to the knowledge base: interns their names, checks safety, arities and labels, and merges repeats.

use std::fmt::Write;
use std::iter::{once, repeat_n};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::arities::Arities;
use super::repeats::RepeatIndex;
use super::safety::safety_errors;
use crate::base::{Budget, Id, IdVec, StopReason, counted};
use crate::kb::{
    ConstantId, Content, Diagnostic, EQUALS, FileId, Foreign, HIDDEN_SUFFIX, Head, Kind, KnowledgeBase,
    Language, Location, PredicateId, Rule, RuleId, Source, Span, Statement, StatementId, Term,
    UnsupportedStatement, VariableId, Vocabulary, WordId, atom_text,
};
use crate::parse::error::Diagnostics;
use crate::parse::syntax::{Argument, Clause, Naming, ParsedAtom, ParsedLiteral};

/// A knowledge base under construction, with the errors and warnings so far.
#[derive(Default)]
pub(crate) struct Builder {
    pub kb: KnowledgeBase,
    pub diagnostics: Diagnostics,
    pub vocabulary: Option<Arc<Vocabulary>>,
    /// Whether any source is an OWL document.
    pub has_documents: bool,
    pub arities: Arities,
    /// The statement that each word labels, if any.
    labels: IdVec<WordId, Option<StatementId>>,
    repeats: RepeatIndex,
    /// The named variables of the rule being added. It is kept here to reuse its memory.
    variable_ids: HashMap<WordId, VariableId>,
}

/// What became of a statement.
pub(crate) enum Added {
    New(StatementId),
    /// It was dropped, since it repeats this one.
    Repeat(StatementId),
}

impl Builder {
    /// Adds a source in which the rule language starts at the byte `rules_start`.
    pub fn add_source(&mut self, source: &Source, language: Language, rules_start: usize) -> FileId {
        self.kb.languages.push(language);
        self.kb.rules_start.push(rules_start as u32);
        self.kb.sources.push(source.clone())
    }

    /// Adds a source that holds none of the rule language.
    pub fn add_foreign_source(&mut self, source: &Source, language: Language) -> FileId {
        self.kb.foreign.get_or_insert_default();
        self.add_source(source, language, source.text().len())
    }

    pub fn foreign(&mut self) -> &mut Foreign {
        self.kb.foreign.get_or_insert_default()
    }

    /// The names that the OWL documents define, if there are any documents.
    pub fn document_vocabulary(&self) -> Option<Arc<Vocabulary>> {
        if self.has_documents { self.vocabulary.clone() } else { None }
    }

    pub fn error_at(&mut self, location: Location, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(Diagnostic::error(
            &self.kb.sources[location.file],
            location.span,
            message,
            hint,
        ));
    }

    pub fn warning(
        &self,
        location: Location,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::warning(&self.kb.sources[location.file], location.span, message, hint)
    }

    pub fn warn_at(&mut self, location: Location, message: impl Into<String>, hint: impl Into<String>) {
        self.diagnostics.push(self.warning(location, message, hint));
    }

    /// Names the line of a location, for a message about the file `from`.
    pub fn describe_line(&self, location: Location, from: FileId) -> String {
        describe_line(location, &self.kb.sources[location.file], from)
    }

    /// Names the line on which a predicate first has its arity.
    pub fn describe_first_use(&self, predicate: PredicateId, from: FileId) -> String {
        let (location, source) = self.arities.first_use(&self.kb, predicate);
        describe_line(location, source, from)
    }

    fn describe_line_of(&self, statement: StatementId, from: FileId) -> String {
        let Statement { file, span, .. } = self.kb.statements[statement];
        self.describe_line(Location { file, span }, from)
    }

    /// Sets the default goal, or warns if there is one. Returns whether it was set.
    pub fn set_default_goal(&mut self, text: String, location: Location) -> bool {
        if let Some(first) = &self.kb.default_goal {
            let message = format!("a second goal: the default stays `{first}`");
            self.warn_at(location, message, "keep one `?-` line, or put `%` before the others");
            return false;
        }
        self.kb.default_goal = Some(text);
        true
    }

    pub fn check_safety(&mut self, clause: &Clause, file: FileId) {
        self.diagnostics.extend(safety_errors(clause, &self.kb.sources[file]));
    }

    /// Adds one statement that consists of these clauses. The first has its label and its weight.
    ///
    /// A statement with a label, or of several clauses, is never a repeat.
    pub fn add_statement(&mut self, clauses: &[Clause], file: FileId) -> Added {
        let first = &clauses[0];
        let label = first.label.as_ref();
        let label = label.map(|(text, span)| self.declare_label(text, Location { file, span: *span }));
        let weight = first.weight.as_ref().map(|weight| self.kb.words.intern(weight).0);
        self.arities.counted = (clauses.len() > 1).then(HashSet::default);
        let content = if clauses.len() == 1 && is_ground_fact(first) {
            self.add_fact(first, file)
        } else {
            Content::Rule(self.add_rule(first, file))
        };
        for clause in &clauses[1..] {
            self.add_rule(clause, file);
        }
        self.arities.counted = None;
        let statement = Statement {
            id: label,
            weight,
            file,
            span: first.span,
            start: first.start,
            is_labelled: label.is_some(),
            content,
        };
        let id = self.kb.statements.push(statement);
        if label.is_some() || clauses.len() > 1 {
            return Added::New(id);
        }
        match self.repeats.original_of_last(&self.kb) {
            None => Added::New(id),
            Some(_) if first.language == Language::Problog && weight.is_some() => {
                // In ProbLog, a repeat is an independent choice. Its text would name the original, so it is
                // marked as labelled, which makes links name it by its id.
                self.kb.statements[id].is_labelled = true;
                Added::New(id)
            }
            Some(original) => {
                self.repeats.remove_last(&mut self.kb);
                Added::Repeat(original)
            }
        }
    }

    /// Notes a statement that is skipped, with a warning. `error` is for the goals that depend on one of its `heads`.
    /// If it has a `kind`, the next id of that kind is left unused.
    pub fn add_unsupported(&mut self, error: Diagnostic, heads: Vec<Head>, kind: Option<Kind>) {
        let statement = UnsupportedStatement { error, heads, kind, precedes: self.next_statement() };
        self.diagnostics.push(statement.warning());
        self.kb.unsupported.push(statement);
    }

    pub fn warn_of_repeat(&mut self, repeat: &Clause, file: FileId, original: StatementId) {
        let line = self.describe_line_of(original, file);
        let hint = if repeat.language.is_native() {
            "delete it, or give it a label to make it a second source"
        } else {
            "delete it"
        };
        let message = format!("this repeats {line}, and counts as the same statement");
        self.diagnostics
            .push(self.warning(Location { file, span: repeat.span }, message, hint).fixed_by_deleting());
    }

    /// Adds a row of a table as a fact.
    pub fn add_row(&mut self, predicate: PredicateId, row: &[ConstantId], location: Location) -> Added {
        let Location { file, span } = location;
        let fact = self.kb.facts.push(once(ConstantId::new(predicate.index())).chain(row.iter().copied()));
        let content = Content::Fact(fact);
        let id = self.kb.statements.push(Statement {
            id: None,
            weight: None,
            file,
            span,
            start: span.start,
            is_labelled: false,
            content,
        });
        match self.repeats.original_of_last(&self.kb) {
            None => Added::New(id),
            Some(original) => {
                self.repeats.remove_last(&mut self.kb);
                Added::Repeat(original)
            }
        }
    }

    /// Checks time and memory. Call it for each statement that may be far larger than its text, such as a row
    /// of a table or a member of an interval.
    pub fn check_budget(&self, budget: &mut Budget) -> Result<(), StopReason> {
        /// A statement's id, and its entry in the index of repeats.
        const OVERHEAD: usize = 40;
        let statements = self.kb.statements.len() * (size_of::<Statement>() + OVERHEAD);
        budget.tick()?;
        budget.check_memory(statements + self.kb.facts.bytes() + self.kb.constants.bytes())
    }

    fn add_fact(&mut self, clause: &Clause, file: FileId) -> Content {
        let atom = clause.head.positive_atoms().next().expect("a fact is one atom");
        let predicate = self.predicate_of(atom, file);
        let KnowledgeBase { facts, constants, .. } = &mut self.kb;
        let arguments = clause.arguments.iter().map(|argument| constants.intern(&argument.text));
        Content::Fact(facts.push(once(ConstantId::new(predicate.index())).chain(arguments)))
    }

    /// Adds a rule of the statement that will be added next.
    fn add_rule(&mut self, clause: &Clause, file: FileId) -> RuleId {
        let rule = Rule { statement: Some(self.next_statement()), ..self.intern_rule(clause, file) };
        self.kb.rules.push(rule)
    }

    /// Checks a clause, and makes of it a rule that belongs to no statement.
    pub fn intern_rule(&mut self, clause: &Clause, file: FileId) -> Rule {
        self.check_safety(clause, file);
        self.variable_ids.clear();
        let mut naming = RuleNaming { builder: self, file, variables: Vec::new() };
        // The body goes first, so that variables are numbered alike whichever way the arrow points.
        let body = clause.lower_body(&mut naming);
        let mut heads = Vec::with_capacity(clause.head.literals.len());
        heads.extend(clause.head.positive_atoms().map(|atom| clause.lower_atom(atom, &mut naming)));
        let mut existentials = Vec::new();
        for variable in clause.head.existentials.iter().filter_map(|term| naming.term(term).variable()) {
            // Two disjuncts may use one name.
            if !existentials.contains(&variable) {
                existentials.push(variable);
            }
        }
        let variables = naming.variables;
        let disjunct_starts = clause.head.bars.iter().map(|bar| bar.literals_before).collect();
        Rule { heads, disjunct_starts, body, variables, existentials, ..Rule::default() }
    }

    /// The id that the next statement will get.
    pub fn next_statement(&self) -> StatementId {
        StatementId::new(self.kb.statements.len())
    }

    /// Gives a label to the statement that will be added next. It is an error if another has it.
    pub fn declare_label(&mut self, label: &str, location: Location) -> WordId {
        let word = self.kb.words.intern(label).0;
        let owner = self.claim_label(word, self.next_statement());
        if self.kb.statements.get(owner).is_some() {
            let line = self.describe_line_of(owner, location.file);
            let message = format!("the label `{label}` is already used on {line}");
            self.error_at(location, message, "give each statement a label of its own");
        }
        word
    }

    /// Gives a label to `claimant` if it is free, and returns the statement that has it.
    pub fn claim_label(&mut self, label: WordId, claimant: StatementId) -> StatementId {
        while self.labels.len() <= label.index() {
            self.labels.push(None);
        }
        *self.labels[label].get_or_insert(claimant)
    }

    pub fn predicate_of(&mut self, atom: &ParsedAtom, file: FileId) -> PredicateId {
        self.intern_predicate(&atom.predicate, atom.arguments.len(), Location { file, span: atom.span })
    }

    /// Finds or makes a predicate. A second arity makes a second predicate in the languages that allow that,
    /// and is otherwise an error.
    pub fn intern_predicate(&mut self, name: &str, arity: usize, location: Location) -> PredicateId {
        let predicate = self.kb.predicate(name, arity);
        if self.kb.arities[predicate] != arity {
            let allows_overloads = matches!(
                self.kb.languages[location.file],
                Language::Dlgp | Language::Problog | Language::Clingo
            );
            if allows_overloads || self.kb.foreign().is_some() && self.kb.overload(name, arity).is_some() {
                return self.intern_predicate(&format!("{name}{HIDDEN_SUFFIX}{arity}"), arity, location);
            }
            let expected = self.kb.arities[predicate];
            let line = self.describe_first_use(predicate, location.file);
            let message =
                format!("`{name}` has {} here, but {expected} on {line}", counted(arity, "argument"));
            let hint = format!(
                "give it {expected}, as on {line}: a predicate always takes the same number of arguments"
            );
            self.error_at(location, message, hint);
        }
        self.arities.count(&self.kb, predicate, arity, location, 1);
        predicate
    }

    pub fn finish(mut self) -> (KnowledgeBase, Diagnostics) {
        self.number_unlabelled();
        self.kb.finish();
        (self.kb, self.diagnostics)
    }

    /// Gives the ids `f1`, `f2`, … to facts and `r1`, `r2`, … to rules, skipping those that are used as labels.
    fn number_unlabelled(&mut self) {
        let mut last_fact = 0;
        let mut last_rule = 0;
        let mut id = String::new();
        let mut unsupported = self.kb.unsupported.iter().peekable();
        for statement in self.kb.statements.ids() {
            while let Some(skipped) = unsupported.next_if(|skipped| skipped.precedes == statement) {
                last_fact += usize::from(skipped.kind == Some(Kind::Fact));
                last_rule += usize::from(skipped.kind == Some(Kind::Rule));
            }
            while self.kb.statements[statement].id.is_none() {
                let (letter, last) = match self.kb.kind(statement) {
                    Kind::Fact => ('f', &mut last_fact),
                    Kind::Rule => ('r', &mut last_rule),
                };
                *last += 1;
                id.clear();
                write!(id, "{letter}{last}").expect("a string takes any text");
                let word = self.kb.words.intern(&id).0;
                if self.labels.get(word).is_none_or(Option::is_none) {
                    self.kb.statements[statement].id = Some(word);
                }
            }
        }
    }
}

fn describe_line(location: Location, source: &Source, from: FileId) -> String {
    let line = source.line_of(location.span.start);
    if location.file == from { format!("line {line}") } else { format!("line {line} of {}", source.name()) }
}

fn is_ground_fact(clause: &Clause) -> bool {
    matches!(&clause.head.literals[..], [ParsedLiteral::Positive(atom)] if atom.predicate != EQUALS)
        && clause.body.literals.is_empty()
        && clause.arguments.iter().all(|argument| !argument.is_variable)
}

/// Interns the names of one rule, and numbers its variables in order of first use.
struct RuleNaming<'a> {
    builder: &'a mut Builder,
    file: FileId,
    variables: Vec<WordId>,
}

impl Naming for RuleNaming<'_> {
    type Predicate = PredicateId;
    type Term = Term;

    fn predicate(&mut self, atom: &ParsedAtom) -> PredicateId {
        self.builder.predicate_of(atom, self.file)
    }

    fn term(&mut self, argument: &Argument) -> Term {
        let Builder { kb, variable_ids, .. } = self.builder;
        if !argument.is_variable {
            return Term::Constant(kb.constants.intern(&argument.text));
        }
        let name = kb.words.intern(&argument.text).0;
        let fresh = VariableId::new(self.variables.len());
        let variable = if argument.text == "_" { fresh } else { *variable_ids.entry(name).or_insert(fresh) };
        if variable == fresh {
            self.variables.push(name);
        }
        Term::Variable(variable)
    }
}

/// The error for an atom of a goal, if the knowledge base gives its predicate another arity.
pub(crate) fn goal_arity_error(
    kb: &KnowledgeBase,
    predicate: &str,
    arity: usize,
    source: &Source,
    span: Span,
) -> Option<Diagnostic> {
    let expected = kb.arities[kb.predicates.find(predicate)?];
    if expected == arity {
        return None;
    }
    let message = format!("`{predicate}` takes {}, not {arity}", counted(expected, "argument"));
    let pattern = atom_text(predicate, repeat_n("_", expected));
    Some(Diagnostic::error(
        source,
        span,
        message,
        format!("fill in `{pattern}`, where `_` stands for anything"),
    ))
}
