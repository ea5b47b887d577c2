//! Loads programs in the dialects: parses each item, checks it, and hands it to the builder.

use std::mem::take;

use foldhash::HashSet;

use super::ast::{Declaration, Import, Item, Qualifier, Query, Rule};
use super::import::Importer;
use super::items::{Rejected, next_item};
use super::lints::lint_tested_nulls;
use super::lower::{lower_clause, lower_rule};
use super::scanner::Scanner;
use super::skip::Skipped;
use super::survey::Survey;
use super::top::Top;
use super::unstratified::skip_unstratified_rules;
use super::{clingo, nemo, problog, souffle};
use crate::base::{Budget, StopReason};
use crate::kb::{self, Content, Diagnostic, EQUALS, FileId, Head, Language, Location, Source, Span};
use crate::parse::builder::{Added, Builder};
use crate::parse::error::{Parsed, ReadError};
use crate::parse::limits::MAX_DIAGNOSTICS;
use crate::parse::syntax::Clause;

/// Loads all the programs among a list of sources.
pub(crate) struct Loader {
    survey: Survey,
    deferred: Deferred,
}

/// What can be settled only once every file is loaded.
#[derive(Default)]
struct Deferred {
    problog: problog::Loader,
    double_negations: clingo::DoubleNegations,
    tops: Vec<Top>,
    /// The warning about the first decimal that Nemo imports. It matters only if numbers are compared or computed.
    decimal_warning: Option<Diagnostic>,
    word_size: souffle::WordSize,
}

impl Loader {
    /// Surveys the sources.
    pub fn new(sources: &[Source], languages: &[Language], budget: &mut Budget) -> Result<Self, StopReason> {
        Ok(Self { survey: Survey::new(sources, languages, budget)?, deferred: Deferred::default() })
    }

    /// Whether a program imports the source at this index as data.
    pub fn imports(&self, index: usize) -> bool {
        self.survey.is_imported[index]
    }

    /// Loads the program that is the source at this index, and then the files that it imports.
    pub fn load(
        &mut self,
        builder: &mut Builder,
        index: usize,
        source: &Source,
        language: Language,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        let imported_files = take(&mut self.survey.imported_files[index]);
        let mut scanner = Scanner::new(source, language, &self.survey.iris, 0);
        scanner.clingo_constants = self.survey.clingo_constants.clone();
        scanner.problog_names = self.survey.problog_names.clone();
        let mut program = ProgramLoader {
            file: builder.add_foreign_source(source, language),
            builder,
            scanner,
            survey: &self.survey,
            deferred: &mut self.deferred,
            imports: Vec::new(),
            first_equality: None,
            has_unique_names: false,
        };
        program.load_items(budget)?;
        program.load_imports(imported_files, budget)
    }

    pub fn finish(self, builder: &mut Builder) {
        let Self { survey, deferred } = self;
        for top in &deferred.tops {
            top.add_rules(&mut builder.kb);
        }
        builder.diagnostics.extend(deferred.decimal_warning.filter(|_| nemo::uses_numbers(&builder.kb)));
        builder.diagnostics.extend(deferred.word_size.widen_rules(&mut builder.kb));
        builder.diagnostics.extend(lint_tested_nulls(&builder.kb));
        builder.diagnostics.extend(survey.clingo_constants.errors.iter().cloned());
        deferred.double_negations.check(builder);
        deferred.problog.finish(builder);
        skip_unstratified_rules(builder);
        if let Some(foreign) = &mut builder.kb.foreign {
            let mut seen = HashSet::default();
            foreign.outputs.retain(|predicate| seen.insert(predicate.clone()));
            foreign.iris = survey.iris;
            foreign.sorts = survey.schema.sorts;
        }
    }
}

/// Loads one program.
struct ProgramLoader<'a> {
    builder: &'a mut Builder,
    scanner: Scanner<'a>,
    file: FileId,
    survey: &'a Survey,
    deferred: &'a mut Deferred,
    imports: Vec<Import>,
    /// The first equality in a head.
    first_equality: Option<Span>,
    has_unique_names: bool,
}

impl<'a> ProgramLoader<'a> {
    fn locate(&self, span: Span) -> Location {
        Location { file: self.file, span }
    }

    fn load_items(&mut self, budget: &mut Budget) -> Result<(), ReadError> {
        while self.builder.diagnostics.errors.len() <= MAX_DIAGNOSTICS
            && let Some(parsed) = next_item(&mut self.scanner)
        {
            budget.tick()?;
            match parsed.map(|(item, span)| self.add_item(item, span, budget)) {
                Err(rejected) => self.reject(rejected),
                Ok(Err(ReadError::Invalid(errors))) => {
                    for error in errors {
                        let rejected = Rejected::new(error, &mut self.scanner);
                        self.reject(rejected);
                    }
                }
                Ok(added) => added?,
            }
            self.builder.diagnostics.extend(self.scanner.warnings.drain(..));
        }
        if let Some(span) = self.first_equality
            && !self.has_unique_names
        {
            let message = "equating two constants is a contradiction here, as under `@una`";
            let warning =
                self.builder.warning(self.locate(span), message, "add `@una` to say that this is meant");
            let is_dlgp = self.scanner.language == Language::Dlgp;
            self.builder.diagnostics.push(if is_dlgp {
                warning.fixed_by_adding(0, "@una\n")
            } else {
                warning
            });
        }
        Ok(())
    }

    fn reject(&mut self, Rejected { error, skipped }: Rejected) {
        match skipped {
            Some(Skipped { heads, kind }) => self.builder.add_unsupported(error, heads, kind),
            None => self.builder.diagnostics.push(error),
        }
    }

    fn add_item(&mut self, item: Item<'a>, span: Span, budget: &mut Budget) -> Result<(), ReadError> {
        match item {
            Item::Rule(rule) => self.add_rule(rule, span)?,
            Item::Facts(facts) => {
                for fact in facts {
                    self.builder.check_budget(budget)?;
                    let clause = lower_clause(self.scanner.language, &[vec![fact]], &[], span);
                    self.builder.add_statement(&[clause], self.file);
                }
            }
            Item::Query(query) => self.add_query(query, span)?,
            Item::Rules { rules, doubly_negated } => {
                let language = self.scanner.language;
                let clauses: Vec<_> =
                    rules.iter().flat_map(|rule| lower_rule(language, rule, span)).collect();
                if let Added::New(statement) = self.add_clauses(&clauses) {
                    self.deferred.double_negations.add(self.builder, statement, &doubly_negated, self.file);
                }
            }
            Item::Problog(statement) => {
                let item =
                    self.deferred.problog.load(*statement, self.builder, &mut self.scanner, self.file)?;
                self.add_item(item, span, budget)?;
            }
            Item::Include { path, directive } => self.check_is_given(&path, directive),
            Item::Imports(imports) => self.imports.extend(imports),
            Item::Outputs(predicates) => self.add_outputs(predicates, span)?,
            Item::Declaration(declaration) => self.add_declaration(&declaration, span),
            Item::Top(predicate) => {
                let location = self.locate(span);
                self.deferred.tops.push(Top::declare(self.builder, predicate, location));
            }
            Item::UniqueNames => self.has_unique_names = true,
            // The survey has recorded the types and the constants.
            Item::Type { .. } | Item::Constant(_) | Item::Nothing => {}
        }
        Ok(())
    }

    fn add_rule(&mut self, mut rule: Rule<'a>, span: Span) -> Parsed {
        let Scanner { source, language, .. } = self.scanner;
        if self.first_equality.is_none() {
            self.first_equality =
                rule.head[0].iter().find(|atom| atom.predicate == EQUALS).map(|atom| atom.span);
        }
        if language == Language::Souffle {
            souffle::type_rule(&mut rule, &self.survey.schema, &mut self.deferred.word_size, source)?;
        }
        let clauses = lower_rule(language, &rule, span);
        match language {
            Language::Souffle => souffle::reject_unbound_inline(&clauses, &self.survey.schema, source)?,
            Language::Nemo => nemo::reject_constrained_negation(&clauses[0], &self.scanner)?,
            _ => {}
        }
        self.add_clauses(&clauses);
        Ok(())
    }

    /// Adds the clauses of the current statement.
    fn add_clauses(&mut self, clauses: &[Clause]) -> Added {
        let added = self.builder.add_statement(clauses, self.file);
        match added {
            Added::Repeat(original) => self.builder.warn_of_repeat(&clauses[0], self.file, original),
            Added::New(id) if matches!(self.builder.kb.statements[id].content, Content::Rule(_)) => {
                let wording = self.scanner.one_line_text(Span { start: clauses[0].start, ..clauses[0].span });
                self.builder.foreign().wordings.insert(id, wording);
            }
            Added::New(_) => {}
        }
        added
    }

    /// An included file is read once, wherever it stands. So it is enough that it is among the sources.
    fn check_is_given(&mut self, path: &str, directive: Span) {
        let file_name = |path: &str| path.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        if !self.survey.source_names.iter().any(|given| file_name(given) == file_name(path)) {
            let message = format!("including `{path}` is not supported, unless it is among the files");
            let hint = "name it on the command line too; in the page, drop it there or press +";
            self.builder.error_at(self.locate(directive), message, hint);
        }
    }

    fn add_query(&mut self, Query { label, selected, body }: Query, span: Span) -> Parsed {
        let [conjunction] = &body[..] else {
            let hint = "give it a rule, and ask about the head of that";
            return Err(self.scanner.unsupported(span, "a query with alternatives", hint));
        };
        let clause = lower_clause(self.scanner.language, &[], conjunction, span);
        self.builder.check_safety(&clause, self.file);
        let goal = clause.to_goal();
        if let Some(missing) = selected.iter().flatten().find(|variable| !goal.variables.contains(variable)) {
            let message = format!("the query asks for `{missing}`, which its body lacks");
            return Err(self.scanner.error(span, message, "use it in an atom"));
        }
        for atom in clause.body.all_atoms() {
            self.builder.predicate_of(atom, self.file);
        }
        // The empty query holds, whatever the statements.
        let text = if goal.is_empty() { "1 = 1".into() } else { goal.to_string() };
        // Only the first query is the default, even if that one is unsupported.
        if self.builder.kb.unsupported_with(&Head::Query).is_none() {
            self.builder.kb.default_goal.get_or_insert_with(|| text.clone());
        }
        self.builder.foreign().queries.push(kb::Query { label, text, selected });
        Ok(())
    }

    fn add_outputs(&mut self, predicates: Vec<String>, span: Span) -> Parsed {
        for predicate in predicates {
            if self.scanner.language == Language::Souffle {
                self.survey.schema.columns(&predicate, self.scanner.source, span)?;
            }
            self.builder.foreign().outputs.push(predicate);
        }
        Ok(())
    }

    fn add_declaration(&mut self, declaration: &Declaration, span: Span) {
        let Declaration { relations, column_types, qualifiers, .. } = declaration;
        let names = || relations.iter().map(|relation| relation.text.clone());
        let errors = self.survey.schema.check(declaration, self.scanner.source);
        let is_faulty = errors.iter().any(|error| !error.is_unsupported);
        for error in errors {
            let heads = names().map(Head::Predicate).collect();
            let skipped = error.is_unsupported.then_some(Skipped { heads, kind: None });
            self.reject(Rejected { error, skipped });
        }
        self.imports.extend(declaration.imports());
        if is_faulty {
            return;
        }
        for relation in relations {
            self.builder.intern_predicate(&relation.text, column_types.len(), self.locate(relation.span));
        }
        if qualifiers.contains(&Qualifier::Output) {
            self.builder.foreign().outputs.extend(names());
        }
        if qualifiers.contains(&Qualifier::Equivalence) {
            let clauses: Vec<_> =
                relations.iter().flat_map(|relation| souffle::equivalence_clauses(relation, span)).collect();
            if let Added::New(id) = self.builder.add_statement(&clauses, self.file) {
                self.builder.foreign().wordings.insert(id, self.scanner.one_line_text(span));
            }
        }
    }

    /// Loads each import from the file that the survey found for it. An error ends that import, and reading goes on.
    fn load_imports(&mut self, files: Vec<Parsed<Source>>, budget: &mut Budget) -> Result<(), ReadError> {
        for (import, file) in take(&mut self.imports).into_iter().zip(files) {
            let errors = match self.load_import(&import, file, budget) {
                Err(ReadError::Invalid(errors)) => errors,
                loaded => loaded.map(|()| Vec::new())?,
            };
            for error in errors {
                let heads = vec![Head::Predicate(import.predicate.clone())];
                let skipped = error.is_unsupported.then_some(Skipped { heads, kind: None });
                self.reject(Rejected { error, skipped });
            }
        }
        Ok(())
    }

    fn load_import(
        &mut self,
        import: &Import,
        file: Parsed<Source>,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        let Scanner { source, language, .. } = self.scanner;
        let Deferred { decimal_warning, word_size, .. } = self.deferred;
        if language == Language::Nemo {
            let data = file?;
            let importer = Importer::new(self.builder, import, &data);
            return nemo::load_import(importer, &self.survey.iris, decimal_warning, budget);
        }
        let Some(sorts) = self.survey.schema.columns(&import.predicate, source, import.span)? else {
            return Ok(());
        };
        souffle::load_input(Importer::new(self.builder, import, &file?), sorts, source, word_size, budget)
    }
}
