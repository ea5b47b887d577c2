//! Atoms, comparisons and the bodies of rules in the other languages.

use std::borrow::Cow;

use super::scanner::Scanner;
use super::terms::{Sum, is_number};
use crate::kb::{Comparison, Expression, Language, Operator, Relation, Span, Symbol};
use crate::parse::limits::{MOST_BRANCHES, MOST_REPEATED};
use crate::parse::rules::parser::Parsed;
use crate::parse::syntax::clause::Argument;
use crate::parse::syntax::literal::is_variable;

#[derive(Clone)]
pub(crate) struct Call<'a> {
    pub name: Cow<'a, str>,
    /// The name's span.
    pub span: Span,
    pub arguments: Vec<Sum<'a>>,
}

#[derive(Clone)]
pub(crate) enum Premise<'a> {
    Atom(Call<'a>),
    Negated(Call<'a>),
    Test(Comparison<Argument<'a>>, Span),
}

/// A body as the conjunctions of which one must hold.
pub(crate) type Branches<'a> = Vec<Vec<Premise<'a>>>;

/// Longer spellings come before their prefixes. The flag says whether the sign compares only numbers in Prolog.
const RELATIONS: [(&str, Relation, bool); 20] = [
    ("=:=", Relation::Equal, true),
    ("=\\=", Relation::Unequal, true),
    ("\\==", Relation::Unequal, false),
    ("@=<", Relation::AtMost, false),
    ("@>=", Relation::AtLeast, false),
    ("@<", Relation::Less, false),
    ("@>", Relation::Greater, false),
    ("\\=", Relation::Unequal, false),
    ("!=", Relation::Unequal, false),
    ("<>", Relation::Unequal, false),
    ("≠", Relation::Unequal, false),
    ("==", Relation::Equal, false),
    ("=<", Relation::AtMost, true),
    ("<=", Relation::AtMost, true),
    ("≤", Relation::AtMost, true),
    (">=", Relation::AtLeast, true),
    ("≥", Relation::AtLeast, true),
    ("=", Relation::Equal, false),
    ("<", Relation::Less, true),
    (">", Relation::Greater, true),
];

fn number<'a>(value: impl ToString, span: Span) -> Argument<'a> {
    Argument { text: value.to_string().into(), is_variable: false, span }
}

/// A premise that always holds, or never does.
fn verdict<'a>(holds: bool, span: Span) -> Branches<'a> {
    let [left, right] = [1, u8::from(holds)].map(|own| Expression::of(number(own, span)));
    vec![vec![Premise::Test(Comparison { left, relation: Relation::Equal, right }, span)]]
}

impl<'a> Scanner<'a> {
    pub fn call(&mut self) -> Parsed<Call<'a>> {
        let (start, word) = (self.at, self.word());
        if self.language == Language::Clingo && self.sees("-") && !self.sees_number() {
            return Err(self.unsupported(
                self.next(),
                "classical negation",
                "give the opposite a name of its own, and a constraint against having both",
            ));
        } else if !self.sees_name() {
            // What is known to be unsupported is named by the reader of terms.
            let error = self.unexpected("an atom", "an atom looks like `likes(ann, bob)`");
            return Err(self
                .sum()
                .err()
                .filter(|own| own.message.ends_with("supported"))
                .or_else(|| self.other_term().filter(|_| self.at > start))
                .unwrap_or(error));
        } else if is_variable(word)
            && self.prefix().is_none()
            && !matches!(self.language, Language::Souffle | Language::Nemo)
        {
            let hint = format!("in {}, a predicate starts with a small letter", self.language.name());
            return Err(self.error(
                self.next(),
                format!("expected an atom, found the variable `{word}`"),
                hint,
            ));
        }
        let (name, span) = (self.name("an atom")?, self.since(start));
        let arguments = if self.eat("(") {
            self.list(")", Self::argument)?
        } else if matches!(self.language, Language::Problog | Language::Clingo) {
            Vec::new()
        } else {
            return Err(self.unexpected("`(`", "a predicate has its arguments in brackets"));
        };
        Ok(Call { name, span, arguments })
    }

    fn argument(&mut self) -> Parsed<Sum<'a>> {
        let (start, sum) = (self.at, self.sum()?);
        if self.language == Language::Problog && sum.term().is_none() {
            return Err(self.unsupported(
                self.since(start),
                "a compound term",
                "Prolog does not work out an argument: write `Y is X + 1` before the atom",
            ));
        } else if self.language == Language::Clingo && (self.sees("..") || self.sees(";")) {
            return Err(self.unsupported(
                self.next(),
                "an interval or a pool in an atom of a rule",
                "they are read in facts; in a body, write `X = 1..5`",
            ));
        }
        Ok(sum)
    }

    fn relation(&self) -> Option<(usize, Relation, bool)> {
        if self.language == Language::Problog && self.word() == "is" {
            return Some((2, Relation::Equal, true));
        }
        RELATIONS
            .iter()
            .find(|own| self.sees(own.0))
            .map(|&(sign, relation, is_numeric)| (sign.len(), relation, is_numeric))
    }

    /// The whole numbers from one that has been read to the one after `..`.
    pub fn interval(&mut self, first: &Sum<'a>, most: usize) -> Parsed<Vec<Sum<'a>>> {
        let (start, last) = (self.at, self.sum()?);
        let value = |sum: &Sum| {
            let leaf =
                |own: &Argument| crate::kb::Number::read(&own.text).ok_or(crate::kb::Undefined::NotANumber);
            sum.fold(leaf, crate::kb::Number::apply).ok()?.to_string().parse::<i32>().ok()
        };
        let span = self.since(start);
        let (Some(first), Some(last)) = (value(first), value(&last)) else {
            return Err(self.unsupported(
                span,
                "an interval whose ends are not whole numbers",
                "state the numbers as facts, and compare with them",
            ));
        };
        self.at_most(((first..=last).size_hint().0, 0), most, start)?;
        Ok((first..=last).map(|own| Expression::of(number(own, span))).collect())
    }

    /// Checks a number of cases, each of which may repeat this many bytes of the statement.
    pub fn at_most(&self, (count, repeated): (usize, usize), most: usize, start: usize) -> Parsed {
        let message = match count {
            _ if count > most => format!("this stands for more than {} cases", crate::base::grouped(most)),
            2.. if count.saturating_mul(repeated) > MOST_REPEATED => {
                format!("written out, the cases of this would take over {} MB", MOST_REPEATED >> 20)
            }
            _ => return Ok(()),
        };
        Err(self.error(self.since(start), message, "split it into several statements"))
    }

    fn comparison(&mut self) -> Parsed<Branches<'a>> {
        let (start, mut left) = (self.at, self.sum()?);
        if self.sees("=..") {
            return Err(self.unsupported(self.next(), "the built-in `=..`", "Datalog has no compound terms"));
        }
        let Some((len, relation, is_numeric)) = self.relation() else {
            let hint = if self.language == Language::Problog {
                "a variable cannot stand for a goal"
            } else {
                "a premise is an atom or a comparison"
            };
            return Err(self.unexpected("a comparison", hint));
        };
        if self.take(len) != "=" && self.language == Language::Dlgp {
            return Err(self.error(
                self.since(start),
                "DLGP has no comparison but `=`",
                "Wherefore's own language has them all",
            ));
        }
        let right = self.sum()?;
        let span = self.since(start);
        if self.language == Language::Problog && !is_numeric && left.0.len() + right.0.len() > 2 {
            return Err(self.unsupported(
                span,
                "a compound term",
                "for arithmetic, use `is`, `=:=` or `=\\=`",
            ));
        }
        if self.relation().is_some() {
            return Err(self.unsupported(
                self.next(),
                "a chain of comparisons",
                "write each on its own, with commas between",
            ));
        }
        let may_be_word = |sum: &Sum| sum.term().is_some_and(|own| !is_number(own));
        if matches!(self.language, Language::Problog | Language::Nemo)
            && is_numeric
            && relation.is_order()
            && may_be_word(&left)
            && may_be_word(&right)
        {
            // These languages put only numbers in order, and a sum has a value only for a number.
            left.0.extend([Symbol::Term(number(0, span)), Symbol::Operator(Operator::Add)]);
        }
        let rights = if self.language == Language::Clingo && self.eat("..") {
            self.interval(&right, MOST_BRANCHES)?
        } else {
            vec![right]
        };
        self.at_most((rights.len(), self.since(start).range().len()), MOST_BRANCHES, start)?;
        let test = |right| vec![Premise::Test(Comparison { left: left.clone(), relation, right }, span)];
        Ok(if rights.is_empty() { verdict(false, span) } else { rights.into_iter().map(test).collect() })
    }

    /// An atom or a comparison.
    pub fn plain_premise(&mut self) -> Parsed<Branches<'a>> {
        let (before, word) = ((self.at, self.end), self.word());
        let is_atom = self.sees_name()
            && self.name("").is_ok()
            && (self.sees("(") || self.relation().is_none() && matches!(self.operator(), Ok(None)));
        let has_arguments = self.sees("(");
        self.rewind(before);
        let is_bare = matches!(self.language, Language::Problog | Language::Clingo) && !is_variable(word);
        if is_atom
            && !has_arguments
            && matches!(self.language, Language::Problog | Language::Souffle)
            && ["true", "false", "fail"].contains(&word)
        {
            self.take(word.len());
            return Ok(verdict(word == "true", self.since(before.0)));
        } else if self.language == Language::Clingo && (self.eat("#true") || self.eat("#false")) {
            return Ok(verdict(self.end - before.0 == 5, self.since(before.0)));
        } else if self.language == Language::Clingo
            && self.sees("-")
            && !is_variable(self.word_after(1))
            && !self.word_after(1).is_empty()
        {
            return self.call().map(|_| Vec::new());
        } else if !is_atom || !has_arguments && !is_bare {
            return self.comparison();
        }
        let call = self.call()?;
        let is_test = self.language == Language::Souffle && ["match", "contains"].contains(&word);
        if is_test || self.relation().is_some() || self.operator()?.is_some() {
            return Err(self.unsupported(
                call.span,
                &format!("the function `{}`", call.name),
                "a comparison takes constants, variables, and arithmetic with `+`, `-`, `*` and `/`",
            ));
        }
        Ok(vec![vec![Premise::Atom(call)]])
    }

    fn eat_negation(&mut self) -> bool {
        match self.language {
            Language::Souffle => self.eat("!"),
            Language::Nemo => self.eat("~"),
            Language::Problog => self.eat("\\+") || self.eat_word("not"),
            Language::Clingo => self.eat_word("not"),
            _ => false,
        }
    }

    fn premise(&mut self) -> Parsed<Branches<'a>> {
        let (start, before) = (self.at, (self.at, self.end));
        if self.eat_negation() {
            let negated = self.nested(Self::premise)?;
            return self.opposite(negated, start);
        } else if self.language == Language::Problog && self.sees("!") {
            return Err(self.unsupported(
                self.next(),
                "the cut",
                "every proof counts here; use `\\+` to rule a case out",
            ));
        } else if self.language == Language::Dlgp
            && (self.sees("-") && !self.sees_number()
                || self.word() == "not" && !self.rest()[3..].trim_start().starts_with('('))
        {
            return Err(self.unsupported(
                self.next(),
                "negation, which DLGP 2 lacks,",
                "Wherefore's own language has `not`",
            ));
        } else if ["findall", "forall", "bagof", "setof", "aggregate_all", "call", "subquery"]
            .contains(&self.word())
            && self.language == Language::Problog
        {
            return Err(self.unsupported(
                self.next(),
                &format!("the built-in `{}`", self.word()),
                "a premise is an atom, its negation, or a comparison",
            ));
        }
        match self.plain_premise() {
            // A bracket starts arithmetic, or else a group of premises.
            Err(_)
                if matches!(self.language, Language::Souffle | Language::Problog)
                    && self.source.text()[start..].starts_with('(') =>
            {
                self.rewind(before);
                self.take(1);
                let group = self.nested(Self::body)?;
                self.expect(")", "close the bracket").map(|()| group)
            }
            other => other,
        }
    }

    /// By De Morgan's laws.
    fn opposite(&self, branches: Branches<'a>, start: usize) -> Parsed<Branches<'a>> {
        let opposite = |premise| match premise {
            Premise::Atom(call) => Ok(vec![Premise::Negated(call)]),
            Premise::Test(test, span) => {
                Ok(vec![Premise::Test(Comparison { relation: test.relation.opposite(), ..test }, span)])
            }
            Premise::Negated(_) => Err(self.unsupported(
                self.since(start),
                "a negation inside a negation",
                "give the inner one a rule of its own",
            )),
        };
        branches.into_iter().try_fold(vec![Vec::new()], |all, branch| {
            self.both(all, branch.into_iter().map(opposite).collect::<Parsed<_>>()?, start)
        })
    }

    fn both(&self, mut left: Branches<'a>, mut right: Branches<'a>, start: usize) -> Parsed<Branches<'a>> {
        if let ([only], [other]) = (&mut left[..], &mut right[..]) {
            only.append(other);
            return Ok(left);
        }
        self.at_most((left.len() * right.len(), self.since(start).range().len()), MOST_BRANCHES, start)?;
        for branch in &mut left {
            branch.extend(right.first().filter(|_| right.len() == 1).into_iter().flatten().cloned());
        }
        Ok(if right.len() == 1 {
            left
        } else {
            left.iter().flat_map(|own| right.iter().map(move |other| [&own[..], other].concat())).collect()
        })
    }

    pub fn body(&mut self) -> Parsed<Branches<'a>> {
        let (start, mut branches) = (self.at, Vec::new());
        loop {
            let mut conjunction = self.premise()?;
            // In a body, clingo's `;` means "and".
            while self.eat(",") || self.language == Language::Clingo && self.eat(";") {
                let next = self.premise()?;
                conjunction = self.both(conjunction, next, start)?;
            }
            branches.append(&mut conjunction);
            self.at_most((branches.len(), 0), MOST_BRANCHES, start)?;
            if self.language == Language::Problog && (self.sees("->") || self.sees("*->")) {
                return Err(self.unsupported(
                    self.next(),
                    "if-then-else",
                    "write one rule with the condition, and one with its negation",
                ));
            } else if self.language == Language::Clingo && self.sees(":") {
                return Err(self.unsupported(
                    self.next(),
                    "a conditional literal",
                    "write a rule for the counterexample, and negate that",
                ));
            } else if !matches!(self.language, Language::Souffle | Language::Problog) || !self.eat(";") {
                return Ok(branches);
            }
        }
    }

    /// The arrow that comes next. A word processor may have made a dash of its hyphen.
    pub fn arrow(&self) -> Option<&'static str> {
        let prolog = (self.language == Language::Problog).then_some("<-");
        [":-", ":–", ":—", ":−", "←"].into_iter().chain(prolog).find(|own| self.sees(own))
    }

    /// The body after an arrow, or the empty one if there is no arrow.
    pub fn condition(&mut self) -> Parsed<Branches<'a>> {
        let head = self.since(self.start).range().len();
        let has_arrow = self.arrow().is_some_and(|own| self.eat(own));
        if !has_arrow || matches!(self.language, Language::Dlgp | Language::Clingo) && self.sees(".") {
            return Ok(vec![Vec::new()]);
        }
        let branches = self.body()?;
        self.at_most((branches.len(), head), MOST_BRANCHES, self.start).map(|()| branches)
    }

    /// Atoms with commas between.
    pub fn calls(&mut self) -> Parsed<Vec<Call<'a>>> {
        let mut calls = vec![self.call()?];
        while self.eat(",") {
            calls.push(self.call()?);
        }
        Ok(calls)
    }
}
