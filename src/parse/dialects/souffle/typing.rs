//! Infers the sort of each expression of a rule, which decides what its numerals and operators mean.
//!
//! Soufflé converts nothing by itself. So all of an expression has one sort, which is that of its column, or of the
//! other side of its comparison: in `x + 1 / 2 > y`, the quotient is 0.5 if `y` is a float. Where nothing decides,
//! the sort is `number`.

use foldhash::HashMap;

use super::numbers::{WordSize, arithmetic, rounded_float};
use super::schema::Schema;
use crate::base::{counted, shortened};
use crate::kb::{Diagnostic, Operator, Sort, Source, Span, Symbol, Value};
use crate::parse::builder::safety_errors;
use crate::parse::dialects::ast::{Atom, Premise, Rule};
use crate::parse::error::Parsed;
use crate::parse::syntax::{Argument, Clause, ParsedAtom, ParsedExpression};

/// Checks a rule against the declarations, and gives each of its expressions the arithmetic of its sort.
pub(crate) fn type_rule(
    rule: &mut Rule,
    schema: &Schema,
    word_size: &mut WordSize,
    source: &Source,
) -> Parsed {
    let mut typing = Typing { schema, word_size, source };
    for conjunction in &mut rule.body {
        let mut sorts = typing.infer_comparisons(&rule.head[0], conjunction)?.into_iter();
        for premise in conjunction {
            match premise {
                Premise::Atom(atom) | Premise::Negated(atom) => typing.apply_to_atom(atom)?,
                Premise::Comparison(parsed) => {
                    let sort = sorts.next().flatten().unwrap_or(Sort::Signed);
                    typing.apply(&mut parsed.comparison.left, sort, parsed.span)?;
                    typing.apply(&mut parsed.comparison.right, sort, parsed.span)?;
                }
            }
        }
    }
    rule.head[0].iter_mut().try_for_each(|atom| typing.apply_to_atom(atom))
}

/// Soufflé puts the rules of an `inline` relation where it is used, so they may leave their variables to be bound there.
pub(crate) fn reject_unbound_inline(clauses: &[Clause], schema: &Schema, source: &Source) -> Parsed {
    let is_inline = |atom: &ParsedAtom| schema.inline_relations.contains(&*atom.predicate);
    let inline = clauses.iter().filter(|clause| clause.head.positive_atoms().any(is_inline));
    let Some(error) = inline.flat_map(|clause| safety_errors(clause, source)).next() else { return Ok(()) };
    let construct = "an `inline` relation whose rule gives a variable no value";
    Err(Diagnostic::unsupported(source, error.span, construct, "use the variable in an atom of the body"))
}

struct Typing<'a> {
    schema: &'a Schema,
    word_size: &'a mut WordSize,
    source: &'a Source,
}

type VariableSorts<'r> = HashMap<&'r str, Sort>;

fn describe(sort: Sort) -> &'static str {
    match sort {
        Sort::Symbol => "a symbol",
        Sort::Signed => "a whole number",
        Sort::Unsigned => "an unsigned number",
        Sort::Float => "a float",
        Sort::Opaque => "a record",
    }
}

impl<'a> Typing<'a> {
    /// The sorts of an atom's columns. It has none if they are unknown.
    fn columns(&self, atom: &Atom) -> Parsed<&'a [Sort]> {
        let relation = &atom.predicate;
        let Some(columns) = self.schema.columns(relation, self.source, atom.span)? else { return Ok(&[]) };
        if columns.len() == atom.arguments.len() {
            return Ok(columns);
        }
        let declared = counted(columns.len(), "column");
        let message =
            format!("`{relation}` is declared with {declared}, but has {} here", atom.arguments.len());
        Err(Diagnostic::error(
            self.source,
            atom.span,
            message,
            "`_` stands for a column that does not matter",
        ))
    }

    /// The sort of each comparison of a conjunction, in order, where something decides it.
    fn infer_comparisons(&self, heads: &[Atom], conjunction: &[Premise]) -> Parsed<Vec<Option<Sort>>> {
        let mut variables = VariableSorts::default();
        for atom in conjunction.iter().filter_map(Premise::atom).chain(heads) {
            for (argument, &sort) in atom.arguments.iter().zip(self.columns(atom)?) {
                argument.terms().try_for_each(|term| self.assign(&mut variables, term, sort))?;
            }
        }
        let comparisons: Vec<_> = conjunction
            .iter()
            .filter_map(|premise| {
                if let Premise::Comparison(parsed) = premise { Some(&parsed.comparison) } else { None }
            })
            .collect();
        let mut uses = HashMap::<&str, Vec<usize>>::default();
        for (index, comparison) in comparisons.iter().enumerate() {
            for variable in comparison.terms().filter(|term| term.is_named_variable()) {
                uses.entry(&variable.text).or_default().push(index);
            }
        }
        // A comparison that gets a sort hands it on to those that share a variable with it.
        let mut sorts = vec![None; comparisons.len()];
        let mut pending: Vec<_> = (0..comparisons.len()).rev().collect();
        while let Some(index) = pending.pop() {
            if sorts[index].is_some() {
                continue;
            }
            let mut terms = comparisons[index].terms();
            let of_variable = terms.clone().find_map(|term| variables.get(&*term.text).copied());
            sorts[index] = of_variable.or_else(|| terms.find_map(|term| self.fixed_sort(term)));
            let Some(sort) = sorts[index] else { continue };
            for term in comparisons[index].terms() {
                self.assign(&mut variables, term, sort)?;
                pending.extend(uses.remove(&*term.text).unwrap_or_default());
            }
        }
        Ok(sorts)
    }

    /// Gives a sort to a term, if it is a variable. It is an error if it has another.
    fn assign<'r>(&self, variables: &mut VariableSorts<'r>, term: &'r Argument, sort: Sort) -> Parsed {
        if !term.is_named_variable() || sort == Sort::Opaque {
            return Ok(());
        }
        let known = *variables.entry(&term.text).or_insert(sort);
        if known == sort {
            return Ok(());
        }
        let message = format!("`{}` must be {} here, but is {}", term.text, describe(sort), describe(known));
        let hint = "Soufflé converts nothing by itself: give the columns one type";
        Err(Diagnostic::error(self.source, term.span, message, hint))
    }

    /// The sort that a constant has by the way that it is written. A plain numeral may have any numeric sort.
    fn fixed_sort(&self, term: &Argument) -> Option<Sort> {
        let written = &self.source.text()[term.span.range()];
        if term.is_variable {
            None
        } else if !term.is_number() {
            Some(Sort::Symbol)
        } else if written.ends_with('u') {
            Some(Sort::Unsigned)
        } else {
            // With three points, it is an IP address.
            (written.matches('.').count() == 1 || term.text.contains('.')).then_some(Sort::Float)
        }
    }

    fn apply_to_atom(&mut self, atom: &mut Atom) -> Parsed {
        let columns = self.columns(atom)?;
        let mut arguments = atom.arguments.iter_mut().zip(columns);
        arguments.try_for_each(|(argument, &sort)| self.apply(argument, sort, atom.span))
    }

    /// Makes an expression one of this sort. `span` is that of its atom or its comparison.
    fn apply(&mut self, expression: &mut ParsedExpression, sort: Sort, span: Span) -> Parsed {
        if sort == Sort::Opaque {
            return Ok(());
        }
        expression.arithmetic = arithmetic(sort);
        for symbol in &mut expression.symbols {
            match symbol {
                Symbol::Term(term) if term.is_variable => {}
                Symbol::Term(constant) => self.fit_constant(constant, sort)?,
                Symbol::Operator(operator) => *operator = self.overload(*operator, sort, span)?,
            }
        }
        Ok(())
    }

    /// What an operator is for operands of this sort.
    fn overload(&self, operator: Operator, sort: Sort, span: Span) -> Parsed<Operator> {
        let lacks = |what: &str| {
            let message = format!("Soufflé has no {what} of {}", describe(sort));
            Err(Diagnostic::error(self.source, span, message, "change the type to `number`"))
        };
        match (operator, sort) {
            (Operator::Add, Sort::Symbol) => {
                let hint = "give each part an argument of its own";
                Err(Diagnostic::unsupported(self.source, span, "`+` on symbols", hint))
            }
            (_, Sort::Symbol) => lacks("difference, product or quotient"),
            (Operator::Negate, Sort::Unsigned) => lacks("negation"),
            (Operator::Rest, Sort::Float) => lacks("remainder"),
            (Operator::Truncate, Sort::Float) => Ok(Operator::Divide),
            _ => Ok(operator),
        }
    }

    fn fit_constant(&mut self, constant: &mut Argument, sort: Sort) -> Parsed {
        let Argument { text, span, .. } = &*constant;
        let hint = match (sort, self.fixed_sort(constant)) {
            (Sort::Symbol, Some(Sort::Symbol)) => return Ok(()),
            (Sort::Symbol, _) => "put it in double quotes",
            (_, Some(Sort::Symbol)) => "write a number, without quotes",
            (_, Some(fixed)) if fixed != sort => "a point makes a float, and `u` an unsigned number",
            (Sort::Float, _) => match rounded_float(text) {
                Some(float) => {
                    constant.text = float.into();
                    return Ok(());
                }
                None => "it is too large",
            },
            _ if text
                .parse()
                .is_ok_and(|integer| self.word_size.admits(integer, sort, self.source, *span)) =>
            {
                return Ok(());
            }
            _ => "it is out of range",
        };
        let written = shortened(&self.source.text()[span.range()], 40);
        let message = format!("{} is needed here, and `{written}` is none", describe(sort));
        let error = Diagnostic::error(self.source, *span, message, hint);
        Err(match (sort, Value::parse(text)) {
            (Sort::Symbol, _) => error.fixed_by_quoting(),
            (_, Value::String(digits)) if digits.parse::<u32>().is_ok() => error.fixed_by_writing(digits),
            _ => error,
        })
    }
}
