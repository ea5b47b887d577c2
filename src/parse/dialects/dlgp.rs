//! The statements and directives of DLGP 2.

use super::ast::{Item, Rule};
use super::bodies::{Call, Premise};
use super::scanner::Scanner;
use crate::base::nfc;
use crate::kb::EQUALS;
use crate::parse::limits::MOST_PREFIXES;
use crate::parse::rules::parser::Parsed;

impl<'a> Scanner<'a> {
    pub(crate) fn dlgp(&mut self) -> Parsed<Item<'a>> {
        let start = self.at;
        let item = match self.directive("@") {
            None => return self.dlgp_statement().and_then(|item| self.full_stop().map(|()| item)),
            Some(name @ ("base" | "prefix")) => self.namespace(name)?,
            Some("top") => Item::Top(self.name("a predicate")?.into_owned()),
            Some("una") => Item::UniqueNames,
            Some("facts" | "rules" | "constraints" | "queries") => Item::Nothing,
            Some(name) => {
                return Err(self.unsupported(
                    self.since(start),
                    &format!("the directive `@{name}`"),
                    "DLGP 2 has `@base`, `@prefix`, `@top`, `@una` and the four sections",
                ));
            }
        };
        // Later dialects end a directive with a full stop.
        self.eat(".");
        Ok(item)
    }

    /// Reads what follows `@base` or `@prefix`, which Nemo has too.
    pub(crate) fn namespace(&mut self, directive: &str) -> Parsed<Item<'a>> {
        const HINT: &str = "write it as in `@prefix ex: <http://example.org/>`";
        let prefix = (directive == "prefix")
            .then(|| self.prefix().ok_or_else(|| self.unexpected("a prefix", HINT)))
            .transpose()?;
        self.take(prefix.map_or(0, |own| own.len() + 1));
        let iri = self.bracketed().ok_or_else(|| self.unexpected("an IRI in `<` and `>`", HINT))?;
        let absolute = self.own_iris.absolute(&nfc(iri));
        match prefix {
            None => self.own_iris.base = Some(absolute),
            Some(_) if self.own_iris.prefixes.len() == MOST_PREFIXES => {
                return Err(self.error(
                    self.next(),
                    format!("there are more than {MOST_PREFIXES} prefixes"),
                    "write the rarer IRIs in full",
                ));
            }
            Some(prefix) => self.own_iris.prefixes.insert(0, (prefix.into(), absolute)),
        }
        self.take(iri.len() + 2);
        Ok(Item::Nothing)
    }

    fn dlgp_statement(&mut self) -> Parsed<Item<'a>> {
        let mut label = None;
        if self.sees("[") {
            let (start, end) = (
                self.at,
                self.rest()[1..]
                    .find(['[', ']', '\n', '\r'])
                    .filter(|&end| self.rest()[1 + end..].starts_with(']')),
            );
            let end =
                end.ok_or_else(|| self.error(self.next(), "this label is never closed", "end it with `]`"))?;
            let text = self.take(end + 2)[1..=end].trim();
            if self.sees(":-") || self.sees(".") || self.sees("[") {
                return Err(self.unsupported(
                    self.since(start),
                    "a disjunctive head, which DLGP 2 lacks,",
                    "Wherefore's own language writes it `a | b`",
                ));
            }
            label = Some((nfc(&text.replace(char::is_control, " ")).into_owned().into(), self.since(start)))
                .filter(|_| !text.is_empty());
        }
        let start = self.at;
        if self.eat("?") {
            let terms = if self.eat("(") { self.list(")", Self::term)? } else { Vec::new() };
            if let Some(constant) = terms.iter().find(|own| !own.is_variable) {
                self.warnings.push(
                    self.error(
                        constant.span,
                        "a constant among the answers is left out of them",
                        "only variables are listed",
                    )
                    .into_warning(),
                );
            }
            let selected =
                terms.iter().filter(|own| own.is_variable).map(|own| own.text.to_string()).collect();
            return Ok(Item::Query(
                label.map(|own: (std::borrow::Cow<str>, _)| own.0.into_owned()),
                Some(selected),
                self.condition()?,
            ));
        }
        let head = |premise| match premise {
            Premise::Atom(call) | Premise::Negated(call) => call,
            Premise::Test(test, span) => {
                Call { name: EQUALS.into(), span, arguments: vec![test.left, test.right] }
            }
        };
        let cases = if self.eat("!") {
            self.falsity(self.since(start))
        } else {
            vec![self.body()?.into_iter().flatten().map(head).collect()]
        };
        Ok(Item::Rule(Rule { label, cases, branches: self.condition()?, start, weight: None }))
    }
}
