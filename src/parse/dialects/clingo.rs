//! The statements of Datalog in the style of clingo.

use super::ast::{Item, Rule};
use super::bodies::Call;
use super::scanner::Scanner;
use super::terms::Sum;
use crate::kb::{Number, Undefined};
use crate::parse::limits::MOST_EXPANDED;
use crate::parse::rules::parser::Parsed;

impl<'a> Scanner<'a> {
    pub(crate) fn clingo(&mut self) -> Parsed<Item<'a>> {
        let (start, before) = (self.at, (self.at, self.end));
        let item = if self.sees(":~") {
            return Err(self.unsupported(
                self.next(),
                "a weak constraint",
                "Wherefore explains what holds in every model, and ranks no models",
            ));
        } else if self.arrow().is_some() || self.eat("#false") {
            Item::Rule(Rule {
                cases: self.falsity(self.next()),
                branches: self.condition()?,
                start,
                ..Rule::default()
            })
        } else if let Some(name) = self.directive("#") {
            self.clingo_directive(name, start)?
        } else if self.eat("?-") {
            Item::Query(None, None, self.body()?)
        } else if self.word() == "not" {
            return Err(self.unsupported(
                self.next(),
                "a negated head",
                "write a constraint, with the atom in its body",
            ));
        } else if let Some(facts) = self.expanded_facts()? {
            Item::Facts(facts)
        } else {
            self.rewind(before);
            let mut cases = vec![vec![self.call()?]];
            while self.eat("|") || self.eat(";") || self.eat(",") {
                cases.push(vec![self.call()?]);
            }
            if self.sees(":") && self.arrow().is_none() {
                return Err(self.unsupported(
                    self.next(),
                    "a conditional literal",
                    "write the disjunction out",
                ));
            }
            Item::Rule(Rule { cases, branches: self.condition()?, start, ..Rule::default() })
        };
        self.full_stop().map(|()| item)
    }

    fn clingo_directive(&mut self, name: &str, start: usize) -> Parsed<Item<'a>> {
        match name {
            "show" if self.sees(".") => Ok(Item::Nothing),
            "show" | "defined" if self.rest()[self.word().len()..].trim_start().starts_with('/') => {
                let predicate = self.name("a predicate")?.into_owned();
                self.take(1);
                let arity = self.term()?.text;
                Ok(if name == "show" {
                    Item::Outputs(vec![format!("{predicate}/{arity}")])
                } else {
                    Item::Nothing
                })
            }
            "show" => Err(self.unsupported(
                self.since(start),
                "`#show` of a term",
                "write a rule for it, and `#show` that predicate",
            )),
            "const" => {
                let name = self.name("a name")?.into_owned();
                self.expect("=", "write it as in `#const n = 5.`")?;
                let (start, sum) = (self.at, self.sum()?);
                let value = match sum.term().filter(|own| !own.is_variable) {
                    Some(term) => Ok(term.text.to_string()),
                    None => sum
                        .fold(|own| Number::read(&own.text).ok_or(Undefined::NotANumber), Number::apply)
                        .map(|own| own.to_string()),
                };
                let value = value.map_err(|_| {
                    self.error(
                        self.since(start),
                        "this has no value",
                        "a `#const` is a number, a name or a string",
                    )
                })?;
                self.values.insert(name, value);
                Ok(Item::Nothing)
            }
            "program" if self.eat_word("base") => Ok(Item::Nothing),
            "count" | "sum" | "min" | "max" => Err(self.aggregate(self.since(start), &format!("#{name}"))),
            _ => Err(self.unsupported(
                self.since(start),
                &format!("the directive `#{name}`"),
                "those that are read are `#const`, `#show` and `#defined`",
            )),
        }
    }

    /// Reads a fact with intervals or pools, as in `node(1..5).` or `edge(a, b; b, c).`, if one starts here.
    fn expanded_facts(&mut self) -> Parsed<Option<Vec<Call<'a>>>> {
        let (start, span, word) = (self.at, self.next(), self.word());
        if word.is_empty() || crate::parse::syntax::literal::is_variable(word) {
            return Ok(None);
        }
        let (name, mut rows, mut is_expanded) = (self.name("")?, Vec::<Vec<Sum>>::new(), false);
        let mut pool = vec![Vec::new()];
        let mut goes_on = self.eat("(") && !self.sees(")");
        let mut pool_start = self.end;
        while goes_on {
            let first = self.sum()?;
            is_expanded |= self.sees("..");
            let values = if self.eat("..") { self.interval(&first, MOST_EXPANDED)? } else { vec![first] };
            self.at_most(
                (
                    pool.len().saturating_mul(values.len()).saturating_add(rows.len()),
                    word.len() + self.end - pool_start,
                ),
                MOST_EXPANDED,
                start,
            )?;
            if let ([row], [value]) = (&mut pool[..], &values[..]) {
                row.push(value.clone());
            } else {
                pool = pool
                    .iter()
                    .flat_map(|row| {
                        values.iter().map(move |value| [&row[..], std::slice::from_ref(value)].concat())
                    })
                    .collect();
            }
            if !self.eat(",") {
                rows.append(&mut std::mem::replace(&mut pool, vec![Vec::new()]));
                goes_on = self.eat(";");
                (is_expanded, pool_start) = (is_expanded || goes_on, self.end);
            }
        }
        let call = |arguments| Call { name: name.clone(), span, arguments };
        Ok((is_expanded && self.eat(")") && self.sees(".")).then(|| rows.into_iter().map(call).collect()))
    }
}
