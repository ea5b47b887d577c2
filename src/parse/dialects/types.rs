//! What the types of Soufflé and the literals of Nemo say about a rule: which values fit, and which kind of division is meant.

use foldhash::{HashMap, HashSet};

use super::ast::Rule;
use super::bodies::{Call, Premise};
use super::scanner::Scanner;
use super::terms::{Sum, is_number};
use crate::base::{counted, shortened};
use crate::kb::{Language, Operator, Relation, Sort, Symbol, nearest};
use crate::parse::rules::parser::Parsed;
use crate::parse::syntax::clause::Argument;

pub(crate) type Sorts = HashMap<String, Vec<Sort>>;

/// What a type comes down to. `None` if it is unknown, or defined by itself.
pub(crate) fn sort_of<'a>(types: &'a HashMap<String, String>, name: &'a str) -> Option<Sort> {
    let mut names =
        std::iter::successors(Some(name), |name| types.get(*name).map(String::as_str)).take(types.len() + 1);
    names.find_map(|name| match name {
        "symbol" => Some(Sort::Symbol),
        "number" | "unsigned" => Some(Sort::Integer),
        "float" => Some(Sort::Float),
        _ => None,
    })
}

pub(crate) fn calls<'r, 'a>(rule: &'r Rule<'a>) -> impl Iterator<Item = &'r Call<'a>> + Clone {
    let premises = rule.branches.iter().flatten().filter_map(|premise| match premise {
        Premise::Atom(call) | Premise::Negated(call) => Some(call),
        Premise::Test(..) => None,
    });
    rule.cases.iter().flatten().chain(premises)
}

impl<'a> Scanner<'a> {
    pub fn declared<'s>(&self, sorts: &'s Sorts, name: &str, span: crate::kb::Span) -> Parsed<&'s [Sort]> {
        sorts.get(name).map(Vec::as_slice).ok_or_else(|| {
            let hint = nearest(name, sorts.keys().map(String::as_str).take(2000))
                .map_or(format!("add a line `.decl {name}(…)`"), |other| {
                    format!("did you mean `{other}`?")
                });
            self.error(span, format!("the relation `{name}` is not declared"), hint)
        })
    }

    pub fn check_types(&self, rule: &Rule, sorts: &Sorts) -> Parsed {
        for call in calls(rule) {
            let columns = self.declared(sorts, &call.name, call.span)?;
            if columns.len() != call.arguments.len() {
                let message = format!(
                    "`{}` is declared with {}, but has {} here",
                    call.name,
                    counted(columns.len(), "column"),
                    call.arguments.len()
                );
                return Err(self.error(call.span, message, "`_` stands for a column that does not matter"));
            }
            let constants = call
                .arguments
                .iter()
                .zip(columns)
                .filter_map(|(sum, &sort)| Some((sum.term().filter(|own| !own.is_variable)?, sort)));
            if let Some((term, sort)) =
                constants.into_iter().find(|&(term, sort)| is_number(term) == (sort == Sort::Symbol))
            {
                let (holds, hint) = if sort == Sort::Symbol {
                    ("symbols", "put it in double quotes")
                } else {
                    ("numbers", "write a number, without quotes")
                };
                return Err(self.error(
                    term.span,
                    format!(
                        "this column of `{}` holds {holds}, and `{}` is none",
                        call.name,
                        shortened(&term.text, 40)
                    ),
                    hint,
                ));
            }
        }
        Ok(())
    }

    /// Makes each division exact that has a float in it. It says whether any other is left.
    pub fn settle_divisions(&self, rule: &mut Rule<'a>, sorts: &Sorts) -> bool {
        if !self.source.text()[rule.start..self.end].contains('/') {
            return false;
        }
        let mut floats = HashSet::default();
        for call in calls(rule) {
            let columns = call.arguments.iter().zip(sorts.get(&*call.name).into_iter().flatten());
            floats.extend(
                columns
                    .filter(|own| *own.1 == Sort::Float)
                    .flat_map(|own| own.0.terms())
                    .map(|own| own.text.clone()),
            );
        }
        let is_float = |own: &Argument, floats: &HashSet<_>| {
            floats.contains(&own.text) && own.is_variable
                || is_number(own) && self.source.text()[own.span.range()].contains('.')
        };
        // Twice serves an equation that comes before the one on which it rests.
        for premise in rule.branches.iter().chain(&rule.branches).flatten() {
            if let Premise::Test(test, _) = premise
                && test.relation == Relation::Equal
                && test.terms().any(|own| is_float(own, &floats))
            {
                floats.extend(
                    [&test.left, &test.right]
                        .into_iter()
                        .filter_map(|side| side.term())
                        .map(|own| own.text.clone()),
                );
            }
        }
        let mut is_open = false;
        let mut settle = |sum: &mut Sum, is_of_floats: bool| {
            let mut stack = Vec::new();
            for symbol in &mut sum.0 {
                let has_float = match symbol {
                    Symbol::Term(term) => is_of_floats || is_float(term, &floats),
                    Symbol::Operator(Operator::Negate) => continue,
                    Symbol::Operator(_) => stack.pop().max(stack.pop()) == Some(true),
                };
                if matches!(symbol, Symbol::Operator(Operator::Truncate)) {
                    *symbol = Symbol::Operator(if has_float { Operator::Divide } else { Operator::Truncate });
                    is_open |= !has_float;
                }
                stack.push(has_float);
            }
        };
        let mut calls: Vec<_> = rule.cases.iter_mut().flatten().collect();
        for premise in rule.branches.iter_mut().flatten() {
            match premise {
                Premise::Atom(call) | Premise::Negated(call) => calls.push(call),
                Premise::Test(test, _) => {
                    let is_of_floats = [&test.left, &test.right]
                        .into_iter()
                        .filter_map(|side| side.term())
                        .any(|own| own.is_variable && floats.contains(&own.text));
                    for side in [&mut test.left, &mut test.right] {
                        settle(side, is_of_floats && self.language == Language::Souffle);
                    }
                }
            }
        }
        for Call { name, arguments, .. } in calls {
            let sort = |column| sorts.get(&**name)?.get(column);
            arguments
                .iter_mut()
                .enumerate()
                .for_each(|(column, sum)| settle(sum, sort(column) == Some(&Sort::Float)));
        }
        is_open
    }
}
