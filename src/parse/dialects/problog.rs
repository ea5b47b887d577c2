//! The statements of ProbLog, and of Datalog in the style of Prolog.

use super::ast::{Item, Rule};
use super::bodies::Premise;
use super::scanner::Scanner;
use crate::kb::{Number, Undefined};
use crate::parse::rules::parser::Parsed;
use crate::parse::syntax::literal::{is_variable, numeral};

/// Prolog's own predicates. One of these that the program does not define would quietly be false.
pub(crate) const BUILT_IN: &str = "abolish append arg assert asserta assertz atom atom_chars atom_codes atom_concat atom_length atom_number \
    atomic between callable clause compare compound consult dbreference dif float format functor ground halt integer is_list last length \
    max_list member memberchk min_list msort nb_getval nb_setval nl nonvar nth0 nth1 number numlist once plus primitive print rational \
    retract reverse select simple sort succ sum_list tab var write writeln writenl";

impl<'a> Scanner<'a> {
    pub(crate) fn problog(&mut self) -> Parsed<Item<'a>> {
        let item = if self.eat("?-") {
            Item::Query(None, None, self.body()?)
        } else if self.eat(":-") {
            self.prolog_directive()?
        } else if let Some(item) = self.observation()? {
            item
        } else {
            self.problog_rule()?
        };
        self.full_stop().map(|()| item)
    }

    fn prolog_directive(&mut self) -> Parsed<Item<'a>> {
        // These three allow what is allowed here anyway.
        if !["dynamic", "discontiguous", "table"].contains(&self.word()) {
            let hint = "in Prolog, `:-` with no head runs a goal; for a constraint, read the file as clingo";
            return Err(self.unsupported(self.next(), &format!("the directive `{}`", self.word()), hint));
        }
        self.take(self.rest().find('.').unwrap_or(self.rest().len()));
        Ok(Item::Nothing)
    }

    /// Reads `query(…)` or `evidence(…)`. With other arguments than ProbLog's, these are predicates like any other.
    fn observation(&mut self) -> Parsed<Option<Item<'a>>> {
        let (before, span, word) = ((self.at, self.end), self.next(), self.word());
        if !(self.eat_word("query") || self.eat_word("evidence"))
            || !self.eat("(")
            || is_variable(self.word()) && word == "evidence"
        {
            self.rewind(before);
            return Ok(None);
        }
        let is_denied = self.eat("\\+");
        let item = match self.call() {
            Ok(call) if word == "query" => Some(Item::Query(
                None,
                None,
                vec![vec![if is_denied { Premise::Negated(call) } else { Premise::Atom(call) }]],
            )),
            Ok(call) if self.sees(")") || self.eat(",") && self.eat_word("true") => {
                Some(Item::Evidence(call, !is_denied))
            }
            Ok(call) if self.eat_word("false") => Some(Item::Evidence(call, is_denied)),
            _ => None,
        };
        if item.is_none() || !self.eat(")") {
            self.rewind(before);
            return Ok(None);
        } else if self.sees(":-") {
            return Err(self.unsupported(
                span,
                &format!("a rule that concludes `{word}`"),
                "write one fact for each",
            ));
        }
        Ok(item)
    }

    fn weight(&mut self) -> Parsed<Option<String>> {
        let (start, word) = (self.at, self.word());
        let is_learnt = word == "t"
            && self.rest().split_once(')').is_some_and(|own| own.1.trim_start().starts_with("::"));
        if is_learnt
            || self.sees("?::")
            || !word.is_empty() && self.rest()[word.len()..].trim_start().starts_with("::")
        {
            return Err(self.unsupported(
                self.next(),
                "a weight that is not a number",
                "write the probability itself, as in `0.3::rain.`",
            ));
        } else if !self.sees_number() && !self.sees("(") {
            return Ok(None);
        }
        let value =
            self.sum()?.fold(|own| Number::read(&own.text).ok_or(Undefined::NotANumber), Number::apply);
        let text = value
            .map_err(|_| {
                self.unsupported(
                    self.since(start),
                    "a weight that is not a number",
                    "write the probability itself",
                )
            })?
            .to_string();
        self.expect("::", "write a weight as in `0.3::rain.`")?;
        // A third has no decimal that ends.
        let rounded = text.split_once('/').and_then(|(above, below)| {
            numeral(&(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).to_string())
        });
        Ok(Some(rounded.unwrap_or(text)))
    }

    fn problog_rule(&mut self) -> Parsed<Item<'a>> {
        let (start, weight) = (self.at, self.weight()?);
        if self.sees("\\+") {
            return Err(self.unsupported(
                self.next(),
                "a negated head",
                "negate a new predicate in the bodies of the other rules",
            ));
        }
        let head = self.call()?;
        if self.sees(";") {
            return Err(self.unsupported(
                self.next(),
                "an annotated disjunction",
                "chain independent choices: `0.3::a. 0.5::c. b :- \\+a, c.` gives `b` 0.35",
            ));
        } else if self.sees("-->") || self.sees("~") {
            return Err(self.unsupported(
                self.next(),
                if self.sees("~") { "a distribution" } else { "a grammar rule" },
                "write facts and rules with `:-`",
            ));
        }
        let branches = self.condition()?;
        let rule = Rule { label: None, weight, cases: vec![vec![head]], branches, start };
        let mut terms =
            super::types::calls(&rule).flat_map(|call| &call.arguments).flat_map(|sum| sum.terms());
        let computes = rule.branches.iter().flatten().any(|own| matches!(own, Premise::Test(..)));
        // Each instance is one choice, whichever alternative gives it.
        if rule.weight.is_some() && rule.branches.len() > 1 && (computes || terms.any(|own| own.is_variable))
        {
            return Err(self.unsupported(
                self.since(start),
                "a weight on a rule with alternatives and variables",
                "give the body a rule of its own",
            ));
        }
        drop(terms);
        Ok(Item::Rule(rule))
    }
}
