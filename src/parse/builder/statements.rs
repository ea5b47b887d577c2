//! Clauses to statements: checks safety, arities and labels, merges repeats, and hands out ids.

use std::fmt::Write;

use foldhash::HashMap;

use super::safety::unsafe_variables;
use crate::base::{Budget, Id, IdVec, Table, counted, hash_of};
use crate::kb::{
    ConstantId, Content, Diagnostic, FileId, Kind, KnowledgeBase, Language, PredicateId, Rule, Source, Span,
    Statement, StatementId, Term, VariableId, WordId,
};
use crate::parse::Diagnostics;
use crate::parse::goal::{arity_error, goal_of};
use crate::parse::rules::parser::Parser;
use crate::parse::rules::template;
use crate::parse::syntax::clause::{Argument, Clause, Naming, ParsedAtom};

#[derive(Default)]
pub(crate) struct Builder {
    pub kb: KnowledgeBase,
    pub diagnostics: Diagnostics,
    pub axioms: crate::parse::axioms::Axioms,
    pub vocabulary: Option<std::sync::Arc<crate::kb::Vocabulary>>,
    /// Whether any source is an OWL document.
    pub has_documents: bool,
    pub first_uses: IdVec<PredicateId, (FileId, Span)>,
    pub pending: crate::parse::dialects::Pending,
    /// The predicate of each table, with its first row.
    pub tables: Vec<(PredicateId, FileId, Span)>,
    /// The statement that each word labels, if any.
    labels: IdVec<WordId, Option<StatementId>>,
    /// The statements by the hash of their meaning. It is brought up to date only when a statement
    /// without a label arrives, since no other can be a repeat.
    meanings: Table<StatementId>,
    hashed: usize,
    templates: Vec<(FileId, Span)>,
    /// The `?-` goal's atoms, whose arities can be checked only at the end.
    goal_atoms: Vec<(String, usize, FileId, Span)>,
    /// The variables of the rule in hand.
    variables: Vec<WordId>,
    numbers: HashMap<WordId, VariableId>,
}

/// A builder at work on one file.
struct Namer<'a>(&'a mut Builder, FileId);

impl Naming for Namer<'_> {
    type Predicate = PredicateId;
    type Term = Term;

    fn predicate(&mut self, atom: &ParsedAtom) -> PredicateId {
        self.0.predicate(&atom.predicate, atom.arguments.len(), (self.1, atom.span))
    }

    fn term(&mut self, argument: &Argument) -> Term {
        let Builder { kb, variables, numbers, .. } = self.0;
        if !argument.is_variable {
            return Term::Constant(kb.constants.intern(&argument.text));
        }
        let (word, fresh) = (kb.words.intern(&argument.text).0, VariableId::new(variables.len()));
        let variable = if argument.text == "_" { fresh } else { *numbers.entry(word).or_insert(fresh) };
        if variable == fresh {
            variables.push(word);
        }
        Term::Variable(variable)
    }
}

impl Builder {
    /// Adds a source, in which the rule language starts at this byte.
    pub fn enter(&mut self, source: &Source, language: Language, rules_start: usize) -> FileId {
        self.kb.languages.push(language);
        self.kb.rules_start.push(rules_start as u32);
        self.kb.sources.push(source.clone())
    }

    pub fn read(
        &mut self,
        source: &Source,
        document: Option<crate::parse::owl::Document>,
        budget: &mut Budget,
    ) -> Result<(), crate::parse::Unread> {
        let start = document.as_ref().map_or(0, |own| own.end);
        let file = self.enter(source, if document.is_some() { Language::Owl } else { Language::Dl }, start);
        if let Some(document) = document {
            self.document(document, file);
        }
        let vocabulary = self.vocabulary.clone().filter(|_| self.has_documents);
        let mut parser = Parser::new(source, start..source.text().len(), vocabulary.as_deref());
        while let Some(parsed) = parser.next_clause() {
            budget.tick()?;
            match parsed {
                _ if self.typed_axiom(&mut parser, parsed.is_ok(), file) => {}
                Ok(()) if parser.clause.head.atoms.is_empty() => self.goal(&parser.clause, file),
                Ok(()) => drop(self.statement(std::slice::from_ref(&parser.clause), file, true)),
                Err(error) => self.diagnostics.push(error),
            }
        }
        self.templates.extend(parser.lexer.templates.iter().map(|&span| (file, span)));
        Ok(())
    }

    pub fn finish(mut self) -> (KnowledgeBase, Diagnostics) {
        self.finish_axioms();
        self.number_unlabelled();
        for (predicate, arity, file, span) in &self.goal_atoms {
            if let Some(error) = arity_error(&self.kb, predicate, *arity, &self.kb.sources[*file], *span) {
                self.diagnostics.push(error);
            }
        }
        for &(file, span) in &self.templates {
            match template::read(&self.kb, &self.kb.sources[file], span) {
                Ok((predicate, pieces)) => drop(self.kb.templates.insert(predicate, pieces)),
                Err(warning) => self.diagnostics.push(warning),
            }
        }
        self.kb.finish();
        (self.kb, self.diagnostics)
    }

    fn number_unlabelled(&mut self) {
        let (mut facts, mut rules, mut id) = (0, 0, String::new());
        for statement in self.kb.statements.ids() {
            while self.kb.statements[statement].id.is_none() {
                let (letter, last) =
                    if self.kb.kind(statement) == Kind::Fact { ('f', &mut facts) } else { ('r', &mut rules) };
                *last += 1;
                id.clear();
                write!(id, "{letter}{last}").expect("a string takes any text");
                self.kb.statements[statement].id = Some(self.kb.words.intern(&id).0)
                    .filter(|id| self.labels.get(*id).is_none_or(Option::is_none));
            }
        }
    }

    pub fn error(&mut self, file: FileId, span: Span, message: String, hint: String) {
        self.diagnostics.push(Diagnostic::error(&self.kb.sources[file], span, message, hint));
    }

    pub fn warn(&mut self, file: FileId, span: Span, message: String, hint: &str) {
        self.diagnostics.push(Diagnostic::warning(&self.kb.sources[file], span, message, hint));
    }

    /// An earlier place, as a message in `from` names it.
    pub fn place(&self, (file, span): (FileId, Span), from: FileId) -> String {
        let source = &self.kb.sources[file];
        let line = source.line_of(span.start);
        if file == from { format!("line {line}") } else { format!("line {line} of {}", source.name()) }
    }

    /// Says whether it is the first.
    pub fn default_goal(&mut self, text: String, file: FileId, span: Span) -> bool {
        if let Some(first) = &self.kb.default_goal {
            let message = format!("a second goal: the default stays `{first}`");
            self.warn(file, span, message, "keep one `?-` line, or put `%` before the others");
            return false;
        }
        self.kb.default_goal = Some(text);
        true
    }

    fn goal(&mut self, clause: &Clause, file: FileId) {
        if !self.default_goal(goal_of(clause).to_string(), file, clause.span) {
            return;
        }
        self.check_safety(clause, file);
        let atoms = clause.body.atoms.iter().chain(&clause.body.negated);
        let atoms = atoms.map(|atom| (atom.predicate.to_string(), atom.arguments.len(), file, atom.span));
        self.goal_atoms.extend(atoms);
    }

    pub fn check_safety(&mut self, clause: &Clause, file: FileId) {
        unsafe_variables(clause, &self.kb.sources[file])
            .into_iter()
            .for_each(|error| self.diagnostics.push(error));
    }

    /// Makes one statement of some clauses, of which the first has its label and its weight. It gives the statement if that is new.
    pub fn statement(
        &mut self,
        clauses: &[Clause],
        file: FileId,
        warns_of_repeat: bool,
    ) -> Option<StatementId> {
        let clause = &clauses[0];
        let label = clause.label.as_ref().map(|(label, span)| self.label(label, (file, *span)));
        let weight = clause.weight.as_ref().map(|weight| self.kb.words.intern(weight).0);
        let content = if clauses.len() == 1 { self.content(clause, file) } else { self.rule(clause, file) };
        clauses[1..].iter().for_each(|own| _ = self.rule(own, file));
        let id = self.kb.statements.push(Statement {
            id: label,
            weight,
            file,
            span: clause.span,
            start: clause.start,
            content,
        });
        let Some(earlier) = (label.is_none() && clauses.len() == 1)
            .then(|| self.first_like(id))
            .filter(|&earlier| earlier != id)
        else {
            return Some(id);
        };
        if clause.language == Language::Problog && weight.is_some() {
            // It is a choice of its own. Its text would name the first, so links must name it by its id, as if it had a label.
            self.kb.statements[id].start += 1;
            return Some(id);
        }
        self.forget_last();
        let Statement { file: earlier_file, span, .. } = self.kb.statements[earlier];
        let message = format!(
            "this repeats {}, and counts as the same statement",
            self.place((earlier_file, span), file)
        );
        if warns_of_repeat {
            self.warn(
                file,
                clause.span,
                message,
                if clause.language.is_own() {
                    "delete it, or give it a label to make it a second source"
                } else {
                    "delete it"
                },
            );
        }
        None
    }

    /// Counts a statement that may take far more room than its text, as a row or a part of an interval does.
    pub fn charge(&self, budget: &mut Budget) -> Result<(), crate::base::StopReason> {
        // Its id and its entry among the meanings come on top.
        let statements = self.kb.statements.len() * (size_of::<Statement>() + 40);
        budget.tick().and(budget.hold(statements + self.kb.facts.bytes() + self.kb.constants.bytes()))
    }

    /// States a row of a table, and says whether it is new.
    pub fn row(&mut self, predicate: PredicateId, row: &[ConstantId], (file, span): (FileId, Span)) -> bool {
        let content = Content::Fact(
            self.kb.facts.push([ConstantId::new(predicate.index())].into_iter().chain(row.iter().copied())),
        );
        let id = self.kb.statements.push(Statement {
            id: None,
            weight: None,
            file,
            span,
            start: span.start,
            content,
        });
        let is_new = self.first_like(id) == id;
        if !is_new {
            self.forget_last();
        }
        is_new
    }

    fn forget_last(&mut self) {
        self.hashed = self.kb.statements.len() - 1;
        match self.kb.statements.values()[self.hashed].content {
            Content::Fact(fact) => self.kb.facts.truncate(fact.index()),
            Content::Rule(rule) => self.kb.rules.truncate(rule.index()),
            Content::Axiom(_) => {}
        }
        self.kb.statements.truncate(self.hashed);
    }

    fn content(&mut self, clause: &Clause, file: FileId) -> Content {
        if let ([atom], []) = (&clause.head.atoms[..], &clause.body.order[..])
            && clause.arguments.iter().all(|argument| !argument.is_variable)
            && atom.predicate != crate::kb::EQUALS
        {
            let predicate = ConstantId::new(
                self.predicate(&atom.predicate, atom.arguments.len(), (file, atom.span)).index(),
            );
            let KnowledgeBase { facts, constants, .. } = &mut self.kb;
            let arguments = clause.arguments.iter().map(|argument| constants.intern(&argument.text));
            return Content::Fact(facts.push(std::iter::once(predicate).chain(arguments)));
        }
        self.rule(clause, file)
    }

    fn rule(&mut self, clause: &Clause, file: FileId) -> Content {
        self.check_safety(clause, file);
        self.numbers.clear();
        // The body goes first, so that variables are numbered alike whichever way the arrow points.
        let namer = &mut Namer(self, file);
        let body = clause.lowered(namer);
        let heads = clause.head.atoms.iter().map(|atom| clause.pattern(atom, namer)).collect();
        let mut existentials = Vec::new();
        for variable in clause.head.existentials.iter().filter_map(|own| namer.term(own).variable()) {
            // Two disjuncts may use one name.
            existentials.extend((!existentials.contains(&variable)).then_some(variable));
        }
        let (statement, variables) =
            (Some(StatementId::new(self.kb.statements.len())), std::mem::take(&mut self.variables));
        Content::Rule(self.kb.rules.push(Rule {
            statement,
            heads,
            bars: clause.head.bars.iter().map(|bar| bar.literals).collect(),
            body,
            variables,
            existentials,
            sort: None,
        }))
    }

    pub fn label(&mut self, label: &str, here: (FileId, Span)) -> WordId {
        let word = self.kb.words.intern(label).0;
        let first = self.owner(word, StatementId::new(self.kb.statements.len()));
        if let Some(first) = self.kb.statements.get(first) {
            let message = format!(
                "the label `{label}` is already used on {}",
                self.place((first.file, first.span), here.0)
            );
            self.error(here.0, here.1, message, "give each statement a label of its own".into());
        }
        word
    }

    /// The statement that has a label, which is `new` if none had it.
    pub fn owner(&mut self, label: WordId, new: StatementId) -> StatementId {
        while self.labels.len() <= label.index() {
            self.labels.push(None);
        }
        *self.labels[label].get_or_insert(new)
    }

    pub fn predicate(&mut self, name: &str, arity: usize, (file, span): (FileId, Span)) -> PredicateId {
        let (predicate, is_new) = self.kb.predicates.intern(name);
        if is_new {
            self.kb.arities.push(arity);
            self.first_uses.push((file, span));
        } else if self.kb.arities[predicate] != arity {
            let allows_overloads =
                matches!(self.kb.languages[file], Language::Dlgp | Language::Problog | Language::Clingo);
            if allows_overloads || self.kb.foreign().is_some() && self.kb.overload(name, arity).is_some() {
                return self.predicate(&format!("{name}{}{arity}", crate::kb::ASIDE), arity, (file, span));
            }
            let (first, place) = (self.kb.arities[predicate], self.place(self.first_uses[predicate], file));
            let message = format!("`{name}` has {} here, but {first} on {place}", counted(arity, "argument"));
            let hint = "a predicate always takes the same number of arguments; `_` stands for one that does not matter";
            self.error(file, span, message, hint.into());
        }
        predicate
    }

    /// The first statement that equals the last, up to the names of its variables.
    fn first_like(&mut self, last: StatementId) -> StatementId {
        let Self { kb, meanings, .. } = self;
        let hash = |id: StatementId| match kb.statements[id].content {
            Content::Fact(fact) => hash_of(&kb.facts[fact]),
            Content::Axiom(_) => hash_of([id]),
            Content::Rule(rule) => {
                hash_of(kb.rules[rule].heads.iter().chain(&kb.rules[rule].body.atoms))
                    ^ hash_of([&kb.rules[rule].body.negated])
                    ^ hash_of([&kb.rules[rule].body.comparisons]).rotate_left(7)
            }
        };
        let are_alike = |a: &Statement, b: &Statement| {
            a.weight == b.weight
                && match (a.content, b.content) {
                    (Content::Fact(a), Content::Fact(b)) => kb.facts[a] == kb.facts[b],
                    (Content::Rule(a), Content::Rule(b)) => {
                        kb.rules[a].heads == kb.rules[b].heads
                            && kb.rules[a].bars == kb.rules[b].bars
                            && kb.rules[a].body == kb.rules[b].body
                            && kb
                                .rules
                                .get(Id::new(a.index() + 1))
                                .is_none_or(|next| next.statement != kb.rules[a].statement)
                    }
                    _ => false,
                }
        };
        let mut first = last;
        for id in (std::mem::replace(&mut self.hashed, last.index() + 1)..=last.index()).map(StatementId::new)
        {
            first = *meanings.find_or_insert(
                hash(id),
                |earlier| are_alike(&kb.statements[earlier], &kb.statements[id]),
                id,
            );
        }
        first
    }
}
