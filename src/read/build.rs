//! Clauses to statements: checks safety, arities and labels, merges repeats, and hands out ids.

use std::fmt::Write;

use foldhash::HashMap;

use super::goal::{arity_error, goal_of};
use super::parser::{Atom, Clause, Parser};
use super::{Diagnostics, template};
use crate::base::{Budget, Id, IdVec, Outcome, Table, counted, hash_of};
use crate::kb::{
    Diagnostic, FileId, Kind, KnowledgeBase, PredicateId, Source, Span, Statement, StatementId, Term,
    VariableId, WordId,
};

#[derive(Default)]
pub(super) struct Builder {
    kb: KnowledgeBase,
    diagnostics: Diagnostics,
    first_uses: IdVec<PredicateId, (FileId, Span)>,
    /// The statement that each word labels, if any.
    labels: IdVec<WordId, Option<StatementId>>,
    /// The statements by the hash of their meaning. It is brought up to date only when a statement
    /// without a label arrives, since no other can be a repeat.
    meanings: Table<StatementId>,
    hashed: usize,
    templates: Vec<(FileId, Span)>,
    /// The `?-` goal's atoms, whose arities can be checked only at the end.
    goal_atoms: Vec<(String, usize, FileId, Span)>,
    draft: Draft,
}

/// The statement in hand, in ids.
#[derive(Default)]
struct Draft {
    variables: Vec<WordId>,
    numbers: HashMap<WordId, VariableId>,
    /// Each atom's predicate and its range of `terms`, heads first.
    atoms: Vec<(PredicateId, usize, usize)>,
    terms: Vec<Term>,
}

impl Builder {
    pub fn read(&mut self, source: &Source, budget: &mut Budget) -> Result<(), Outcome> {
        let file = self.kb.sources.push(source.clone());
        let mut parser = Parser::new(source, 0..source.text().len());
        while let Some(parsed) = parser.next_clause() {
            budget.tick()?;
            match parsed {
                Ok(()) if parser.clause.head.is_empty() => self.goal(&parser.clause, file),
                Ok(()) => self.statement(&parser.clause, file),
                Err(error) => self.diagnostics.push(error),
            }
        }
        self.templates.extend(parser.lexer.templates.iter().map(|&span| (file, span)));
        Ok(())
    }

    pub fn finish(mut self) -> (KnowledgeBase, Diagnostics) {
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
        self.kb.words.drop_index();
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

    fn error(&mut self, file: FileId, span: Span, message: String, hint: String) {
        self.diagnostics.push(Diagnostic::error(&self.kb.sources[file], span, message, hint));
    }

    fn warn(&mut self, file: FileId, span: Span, message: String, hint: &str) {
        self.diagnostics.push(Diagnostic::warning(&self.kb.sources[file], span, message, hint));
    }

    /// An earlier place, as a message in `from` names it.
    fn place(&self, (file, span): (FileId, Span), from: FileId) -> String {
        let source = &self.kb.sources[file];
        let line = source.line_of(span.start);
        if file == from { format!("line {line}") } else { format!("line {line} of {}", source.name()) }
    }

    fn goal(&mut self, clause: &Clause, file: FileId) {
        if let Some(first) = &self.kb.default_goal {
            let message = format!("a second goal: the default stays `{first}`");
            return self.warn(file, clause.span, message, "keep one `?-` line, or put `%` before the others");
        }
        self.kb.default_goal = Some(goal_of(clause).to_string());
        let atoms = clause
            .body
            .iter()
            .map(|atom| (atom.predicate.to_string(), clause.arguments(atom).len(), file, atom.span));
        self.goal_atoms.extend(atoms);
    }

    fn statement(&mut self, clause: &Clause, file: FileId) {
        let label = clause.label.as_ref().map(|(label, span)| self.label(label, (file, *span)));
        self.draft(clause, file);
        let weight = clause.weight.as_ref().map(|weight| self.kb.words.intern(weight).0);
        if label.is_none()
            && let Some(earlier) = self.repeated(clause.head.len(), weight)
        {
            let Statement { file: earlier_file, span, .. } = self.kb.statements[earlier];
            let message = format!(
                "this repeats {}, and counts as the same statement",
                self.place((earlier_file, span), file)
            );
            return self.warn(
                file,
                clause.span,
                message,
                "delete it, or give it a label to make it a second source",
            );
        }
        let first = self.kb.pattern_predicates.len() as u32;
        for &(predicate, start, end) in &self.draft.atoms {
            self.kb.pattern_predicates.push(predicate);
            self.kb.pattern_terms.push(self.draft.terms[start..end].iter().copied());
        }
        self.kb.variable_names.push(self.draft.variables.iter().copied());
        self.kb.statements.push(Statement {
            id: label,

            weight,
            file,
            span: clause.span,
            start: clause.start,
            patterns: first..self.kb.pattern_predicates.len() as u32,
            heads: clause.head.len() as u32,
        });
    }

    fn label(&mut self, label: &str, here: (FileId, Span)) -> WordId {
        let word = self.kb.words.intern(label).0;
        while self.labels.len() <= word.index() {
            self.labels.push(None);
        }
        let first = *self.labels[word].get_or_insert(StatementId::new(self.kb.statements.len()));
        if let Some(first) = self.kb.statements.get(first) {
            let message = format!(
                "the label `{label}` is already used on {}",
                self.place((first.file, first.span), here.0)
            );
            self.error(here.0, here.1, message, "give each statement a label of its own".into());
        }
        word
    }

    /// Puts the clause into `self.draft`. The body goes first, so that its variables are known when the
    /// head needs them, and are numbered alike whichever way the arrow points.
    fn draft(&mut self, clause: &Clause, file: FileId) {
        self.draft.variables.clear();
        self.draft.numbers.clear();
        self.draft.atoms.clear();
        self.draft.terms.clear();
        for (at, atom) in clause.body.iter().chain(&clause.head).enumerate() {
            let predicate = self.predicate(atom, clause.arguments(atom).len(), file);
            let start = self.draft.terms.len();
            for argument in clause.arguments(atom) {
                let term = if argument.is_variable {
                    let (variable, is_new) = self.variable(&argument.text);
                    if is_new && at >= clause.body.len() {
                        let (message, hint) = unbound(&argument.text, clause.body.is_empty());
                        self.error(file, argument.span, message, hint);
                    }
                    Term::Variable(variable)
                } else {
                    Term::Constant(self.kb.constants.intern(&argument.text).0)
                };
                self.draft.terms.push(term);
            }
            self.draft.atoms.push((predicate, start, self.draft.terms.len()));
        }
        self.draft.atoms.rotate_left(clause.body.len());
    }

    fn variable(&mut self, name: &str) -> (VariableId, bool) {
        let word = self.kb.words.intern(name).0;
        let fresh = VariableId::new(self.draft.variables.len());
        let variable = if name == "_" { fresh } else { *self.draft.numbers.entry(word).or_insert(fresh) };
        if variable == fresh {
            self.draft.variables.push(word);
        }
        (variable, variable == fresh)
    }

    fn predicate(&mut self, atom: &Atom, arity: usize, file: FileId) -> PredicateId {
        let (predicate, is_new) = self.kb.predicates.intern(&atom.predicate);
        if is_new {
            self.kb.arities.push(arity);
            self.first_uses.push((file, atom.span));
        } else if self.kb.arities[predicate] != arity {
            let (first, place) = (self.kb.arities[predicate], self.place(self.first_uses[predicate], file));
            let message = format!(
                "`{}` has {} here, but {first} on {place}",
                atom.predicate,
                counted(arity, "argument")
            );
            let hint = "a predicate always takes the same number of arguments; `_` stands for one that does not matter";
            self.error(file, atom.span, message, hint.into());
        }
        predicate
    }

    /// An earlier statement that equals the draft, up to the names of its variables.
    fn repeated(&mut self, heads: usize, weight: Option<WordId>) -> Option<StatementId> {
        let Self { kb, draft, meanings, .. } = self;
        let patterns =
            |id: StatementId| kb.patterns(kb.statements[id].patterns.clone()).map(|p| (p.predicate, p.terms));
        let shape = |id: StatementId| (kb.statements[id].heads as usize, kb.statements[id].weight);
        for id in (self.hashed..kb.statements.len()).map(StatementId::new) {
            meanings.find_or_insert(
                hash_of(patterns(id)),
                |earlier| shape(earlier) == shape(id) && patterns(earlier).eq(patterns(id)),
                id,
            );
        }
        self.hashed = kb.statements.len();
        let drafted =
            || draft.atoms.iter().map(|&(predicate, start, end)| (predicate, &draft.terms[start..end]));
        meanings.find(hash_of(drafted()), |earlier| {
            shape(earlier) == (heads, weight) && patterns(earlier).eq(drafted())
        })
    }
}

/// The message and hint for a head variable that the body lacks.
fn unbound(variable: &str, in_fact: bool) -> (String, String) {
    if variable == "_" {
        return (
            "`_` cannot stand in a fact or a conclusion".into(),
            "write a constant, or a variable of the body".into(),
        );
    }
    let constant =
        format!("`{}` or `\"{variable}\"`", crate::base::lowercase(variable).trim_start_matches('_'));
    let exists =
        format!("\"there is some {variable}\" would be `exists {variable}:`, which is not supported");
    if in_fact {
        let hint = format!("a capital starts a variable, so write the constant as {constant}; {exists}");
        (format!("a fact cannot hold the variable `{variable}`"), hint)
    } else {
        let hint = format!("use it in the body too, or write a constant, {constant}; {exists}");
        (format!("the variable `{variable}` is in the head, but not in the body"), hint)
    }
}
