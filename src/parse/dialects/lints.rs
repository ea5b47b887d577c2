//! Warnings for programs to which their own reasoner may give other answers than logic does here.

use foldhash::HashSet;

use super::ast::Rule;
use super::bodies::{Call, Premise};
use super::scanner::Scanner;
use super::terms::Sum;
use crate::kb::{Diagnostic, Language, Relation};
use crate::parse::builder::statements::Builder;
use crate::parse::syntax::clause::Argument;

fn variables<'c, 'a>(call: &'c Call<'a>) -> impl Iterator<Item = &'c Argument<'a>> {
    call.arguments.iter().flat_map(Sum::terms).filter(|own| own.is_variable && own.text != "_")
}

impl Scanner<'_> {
    /// Prolog goes from left to right, so it reads a variable that has no value yet as "for no value".
    pub(crate) fn early_negation(&self, rule: &Rule) -> Option<Diagnostic> {
        let early = rule.branches.iter().find_map(|branch| {
            let mut met: HashSet<_> =
                rule.cases.iter().flatten().flat_map(variables).map(|own| &own.text).collect();
            branch.iter().find_map(|premise| {
                match premise {
                    Premise::Negated(call) => return variables(call).find(|own| !met.contains(&own.text)),
                    Premise::Atom(call) => met.extend(variables(call).map(|own| &own.text)),
                    Premise::Test(test, _) => met.extend(test.terms().map(|own| &own.text)),
                }
                None
            })
        })?;
        let is_met_later = |premise: &Premise| matches!(premise, Premise::Atom(call) if variables(call).any(|own| own.text == early.text));
        rule.branches.iter().flatten().any(is_met_later).then(|| {
            let message = format!(
                "`{}` takes its value from a later atom here, but in Prolog it has none yet",
                early.text
            );
            self.error(early.span, message, "put the negation after that atom, or write `_` for \"no value\"")
                .into_warning()
        })
    }
}

impl Builder {
    /// Nemo invents a null only where nothing serves yet, and takes it to differ from all else.
    pub(crate) fn tested_nulls(&self) -> Option<Diagnostic> {
        let kb = &self.kb;
        let rules = kb
            .rules
            .values()
            .iter()
            .filter(|rule| rule.statement.is_some_and(|id| kb.language(id) == Language::Nemo));
        let inventing = rules.clone().filter(|rule| !rule.existentials.is_empty());
        let starts: crate::kb::Predicates = inventing.flat_map(|rule| rule.heads_of()).collect();
        let with_nulls = (!starts.is_empty()).then(|| kb.dependency_graph().downstream(&starts))?;
        let id = rules
            .filter(|rule| with_nulls.bears_on(&rule.body))
            .find(|rule| {
                !rule.body.negated.is_empty()
                    || rule.body.comparisons.iter().any(|own| own.relation == Relation::Unequal)
            })?
            .statement?;
        let message = "this rule may meet a null with `~` or `!=`, and then differ from Nemo".into();
        let hint = "here a null is invented even where a known value would serve, and `!=` is false of it";
        Some(kb.error(id, message, hint).into_warning())
    }
}
