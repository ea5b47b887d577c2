//! A program in another language to statements.

use super::ast::{Item, Rule};
use super::bodies::{Branches, Call, Premise};
use super::lower::{clause, clauses};
use super::problog::BUILT_IN;
use super::scanner::Scanner;
use super::survey::{Program, Survey};
use crate::base::{Budget, Id};
use crate::kb::{
    Atom, Body, Content, Diagnostic, EQUALS, Evidence, FileId, Language, Query, Span, Statement, StatementId,
    Term, VariableId,
};
use crate::parse::builder::statements::Builder;
use crate::parse::goal::goal_of;
use crate::parse::rules::parser::Parsed;
use crate::parse::{MOST_DIAGNOSTICS, Unread};

/// What can be judged only once every file is read.
#[derive(Default)]
pub(crate) struct Pending {
    /// The uses of what may be Prolog's own predicates.
    built_in: Vec<(String, usize, FileId, Span)>,
    tops: Vec<(StatementId, String)>,
    /// A division in Nemo that rounds if it meets whole numbers, and whether there are any decimals to meet.
    division: Option<Diagnostic>,
    pub(crate) has_decimals: bool,
}

impl<'a> Scanner<'a> {
    /// The next item with its span, or `None` at the end of the text.
    pub(crate) fn next_item(&mut self) -> Option<Parsed<(Item<'a>, Span)>> {
        let start = Some(self.at).filter(|_| !self.is_done())?;
        self.gaps.clear();
        self.start = start;
        let item = match self.language {
            Language::Souffle => self.souffle(),
            Language::Nemo => self.nemo(),
            Language::Dlgp => self.dlgp(),
            Language::Problog => self.problog(),
            _ => self.clingo(),
        };
        Some(item.map(|item| (item, self.since(start))).inspect_err(|_| self.recover(start)))
    }
}

impl Builder {
    pub(crate) fn program(
        &mut self,
        file: FileId,
        program: Program,
        survey: &Survey,
        budget: &mut Budget,
    ) -> Result<(), Unread> {
        let (source, language) = (self.kb.sources[file].clone(), self.kb.languages[file]);
        let mut scanner = Scanner::new(&source, language, &survey.iris, 0);
        scanner.values.clone_from(&survey.values);
        let (mut imports, mut equality, mut has_unique_names) = (Vec::new(), None, false);
        while let Some(item) =
            scanner.next_item().filter(|_| self.diagnostics.errors.len() <= MOST_DIAGNOSTICS)
        {
            budget.tick()?;
            let done = match item {
                Ok((Item::Rule(rule), span)) => {
                    equality = equality
                        .or(rule.cases[0].iter().find(|head| head.name == EQUALS).map(|head| head.span));
                    self.foreign_rule(&scanner, rule, (file, span), survey)
                }
                Ok((Item::Facts(facts), span)) => {
                    for call in facts {
                        self.charge(budget)?;
                        self.statement(&[clause(language, &[vec![call]], &[], span)], file, false);
                    }
                    Ok(())
                }
                Ok((Item::Query(label, selected, branches), span)) => {
                    self.query(&scanner, (label, selected, branches), (file, span))
                }
                Ok((Item::Evidence(call, holds), span)) => {
                    self.evidence(&scanner, &call, holds, (file, span))
                }
                Ok((Item::Imports(own), _)) => {
                    imports.extend(own);
                    Ok(())
                }
                Ok((Item::Outputs(names), span)) => self.outputs(&scanner, names, span, survey),
                Ok((item, span)) => {
                    has_unique_names |= matches!(item, Item::UniqueNames);
                    self.directive(item, (file, span), survey);
                    Ok(())
                }
                Err(error) => Err(error),
            };
            done.err()
                .into_iter()
                .chain(scanner.warnings.drain(..))
                .for_each(|own| self.diagnostics.push(own));
        }
        if let Some(span) = equality.filter(|_| !has_unique_names) {
            self.warn(
                file,
                span,
                "equating two constants is a contradiction here, as under `@una`".into(),
                "add `@una` to say that this is meant",
            );
        }
        for (mut import, data) in imports.into_iter().zip(program.data) {
            if language == Language::Souffle {
                match scanner.declared(&survey.sorts, &import.predicate, import.span) {
                    Ok(sorts) => {
                        import.columns = sorts.iter().copied().map(super::ast::Column::Declared).collect()
                    }
                    Err(error) => {
                        self.diagnostics.push(error);
                        continue;
                    }
                }
            }
            match data {
                Ok(data) => self.import(&import, (file, data), &survey.iris, budget)?,
                Err(error) => self.diagnostics.push(error),
            }
        }
        Ok(())
    }

    fn foreign_rule<'a>(
        &mut self,
        scanner: &Scanner<'a>,
        mut rule: Rule<'a>,
        (file, span): (FileId, Span),
        survey: &Survey,
    ) -> Parsed {
        let language = scanner.language;
        if language == Language::Souffle {
            scanner.check_types(&rule, &survey.sorts)?;
        }
        if scanner.settle_divisions(&mut rule, &survey.sorts) && language == Language::Nemo {
            let (message, hint) = (
                "this division rounds if both numbers are whole, and here 7.0 counts as whole",
                "for an exact quotient, write `1.0 * ?x / ?y`",
            );
            self.pending.division.get_or_insert_with(|| scanner.error(span, message, hint).into_warning());
        }
        for premise in rule.branches.iter().flatten().filter(|_| language == Language::Problog) {
            if let Premise::Atom(call) | Premise::Negated(call) = premise
                && BUILT_IN.split_whitespace().any(|own| own == call.name)
            {
                self.pending.built_in.push((call.name.to_string(), call.arguments.len(), file, call.span));
            }
        }
        if language == Language::Problog {
            scanner.early_negation(&rule).into_iter().for_each(|own| self.diagnostics.push(own));
        }
        let clauses = clauses(language, &rule, span);
        let is_decimal = |own: &crate::parse::syntax::clause::Argument| {
            super::terms::is_number(own) && scanner.source.text()[own.span.range()].contains('.')
        };
        self.pending.has_decimals |= clauses[0].arguments.iter().any(is_decimal);
        if let Some(id) = self.statement(&clauses, file, true)
            && matches!(self.kb.statements[id].content, Content::Rule(_))
        {
            let wording = scanner.wording(Span { start: rule.start as u32, ..span });
            self.kb.foreign.get_or_insert_default().wordings.insert(id, wording);
        }
        Ok(())
    }

    fn query(
        &mut self,
        scanner: &Scanner,
        (label, selected, branches): (Option<String>, Option<Vec<String>>, Branches),
        (file, span): (FileId, Span),
    ) -> Parsed {
        let [branch] = &branches[..] else {
            return Err(scanner.unsupported(
                span,
                "a query with alternatives",
                "give it a rule, and ask about the head of that",
            ));
        };
        let clause = clause(scanner.language, &[], branch, span);
        self.check_safety(&clause, file);
        let goal = goal_of(&clause);
        if let Some(stray) = selected.iter().flatten().find(|own| !goal.variables.contains(own)) {
            return Err(scanner.error(
                span,
                format!("the query asks for `{stray}`, which its body lacks"),
                "use it in an atom",
            ));
        }
        for atom in clause.body.atoms.iter().chain(&clause.body.negated) {
            self.predicate(&atom.predicate, atom.arguments.len(), (file, atom.span));
        }
        // The empty query holds, whatever the statements.
        let text = if goal.is_empty() { "1 = 1".into() } else { goal.to_string() };
        self.kb.default_goal.get_or_insert_with(|| text.clone());
        self.kb.foreign.get_or_insert_default().queries.push(Query { label, text, selected });
        Ok(())
    }

    fn evidence(&mut self, scanner: &Scanner, call: &Call, holds: bool, place: (FileId, Span)) -> Parsed {
        let terms = call.arguments.iter().flat_map(|sum| sum.terms());
        if let Some(variable) = terms.clone().find(|own| own.is_variable) {
            return Err(scanner.unsupported(
                variable.span,
                "evidence with a variable",
                "write one line for each atom that was seen",
            ));
        }
        let terms = terms.map(|own| Term::Constant(self.kb.constants.intern(&own.text))).collect();
        let atom =
            Atom { predicate: self.predicate(&call.name, call.arguments.len(), (place.0, call.span)), terms };
        self.kb.foreign.get_or_insert_default().evidence.push(Evidence { atom, holds, place });
        Ok(())
    }

    fn outputs(&mut self, scanner: &Scanner, names: Vec<String>, span: Span, survey: &Survey) -> Parsed {
        for name in names {
            if scanner.language == Language::Souffle {
                scanner.declared(&survey.sorts, &name, span)?;
            }
            self.kb.foreign.get_or_insert_default().outputs.push(name);
        }
        Ok(())
    }

    fn directive(&mut self, item: Item, (file, span): (FileId, Span), survey: &Survey) {
        match item {
            Item::Declaration(names, types) => {
                for (name, span) in
                    types.iter().filter(|own| super::types::sort_of(&survey.types, &own.0).is_none())
                {
                    self.error(
                        file,
                        *span,
                        format!("the type `{name}` is not declared"),
                        format!("add `.type {name} <: symbol`, or use `symbol`, `number` or `float`"),
                    );
                }
                names.iter().for_each(|(name, span)| _ = self.predicate(name, types.len(), (file, *span)));
            }
            Item::Top(name) => {
                // Its rules come when all constants and predicates are known.
                let id = self.kb.statements.push(Statement {
                    id: None,
                    weight: None,
                    file,
                    span,
                    start: span.start,
                    content: Content::Axiom(false),
                });
                let foreign = self.kb.foreign.get_or_insert_default();
                foreign.wordings.insert(id, format!("@top {name}"));
                foreign.background.push(id);
                self.predicate(&name, 1, (file, span));
                self.pending.tops.push((id, name));
            }
            _ => {}
        }
    }

    /// The rules by which a predicate holds of every constant and every null.
    fn top(&mut self, id: StatementId, name: &str) {
        let (kb, first) = (&mut self.kb, VariableId::new(0));
        let (predicate, blank) = (kb.entity(name, 1), kb.words.intern("_").0);
        let rule = |term| crate::kb::Rule {
            statement: Some(id),
            heads: vec![Atom { predicate, terms: vec![term] }],
            ..Default::default()
        };
        kb.statements[id].content = Content::Rule(Id::new(kb.rules.len()));
        let invents = kb.rules.values().iter().any(|rule| !rule.existentials.is_empty());
        // The first rule is there in any case, and makes the statement a rule.
        for (own, &arity) in
            [(predicate, &1)].into_iter().chain(kb.arities.iter().filter(|own| invents && own.0 != predicate))
        {
            for column in 0..arity {
                let terms = (0..arity)
                    .map(|at| Term::Variable(VariableId::new((at + arity - column) % arity)))
                    .collect();
                let body = Body { atoms: vec![Atom { predicate: own, terms }], ..Body::default() };
                kb.rules.push(crate::kb::Rule {
                    body,
                    variables: vec![blank; arity],
                    sort: Some((first, true)),
                    ..rule(Term::Variable(first))
                });
            }
        }
        (0..kb.constants.all().count()).for_each(|at| _ = kb.rules.push(rule(Term::Constant(Id::new(at)))));
    }

    pub(crate) fn finish_programs(&mut self) {
        let pending = std::mem::take(&mut self.pending);
        pending.tops.iter().for_each(|(id, name)| self.top(*id, name));
        pending
            .division
            .into_iter()
            .filter(|_| pending.has_decimals)
            .for_each(|own| self.diagnostics.push(own));
        self.tested_nulls().into_iter().for_each(|own| self.diagnostics.push(own));
        if let Some(foreign) = self.kb.foreign.as_mut() {
            let mut seen = foldhash::HashSet::default();
            foreign.outputs.retain(|own| seen.insert(own.clone()));
        }
        if pending.built_in.is_empty() {
            return;
        }
        let heads = self.kb.rules.values().iter().flat_map(|rule| rule.heads_of());
        let supplied: crate::kb::Predicates = self.kb.stated_facts().map(|own| own.1).chain(heads).collect();
        for (name, arity, file, span) in pending.built_in {
            if !self.kb.overload(&name, arity).is_some_and(|own| supplied.has(own)) {
                self.error(
                    file,
                    span,
                    format!("the built-in `{name}/{arity}` is not supported"),
                    "leave it out, or define it by facts and rules".into(),
                );
            }
        }
    }
}
