//! Resolves Soufflé's types to sorts, and checks rules against the declarations of their relations.

use std::iter::successors;

use foldhash::HashMap;

use super::ast::Rule;
use crate::base::{counted, shortened};
use crate::kb::{Diagnostic, Sort, Source, Span, nearest};
use crate::parse::error::Parsed;
use crate::parse::limits::MAX_SUGGESTION_CANDIDATES;

/// The sorts of the columns of each declared relation.
pub(super) type Sorts = HashMap<String, Vec<Sort>>;

/// Follows a type's bases to a primitive type. `None` if the type is unknown, or its definition is circular.
pub(super) fn sort_of<'a>(base_types: &'a HashMap<String, String>, name: &'a str) -> Option<Sort> {
    let bases = successors(Some(name), |name| base_types.get(*name).map(String::as_str));
    bases.take(base_types.len() + 1).find_map(|name| match name {
        "symbol" => Some(Sort::Symbol),
        "number" | "unsigned" => Some(Sort::Integer),
        "float" => Some(Sort::Float),
        _ => None,
    })
}

/// The sorts of a relation's columns. It is an error if the relation is not declared.
pub(super) fn declared_columns<'s>(
    sorts: &'s Sorts,
    relation: &str,
    source: &Source,
    span: Span,
) -> Parsed<&'s [Sort]> {
    if let Some(columns) = sorts.get(relation) {
        return Ok(columns);
    }
    let hint = match nearest(relation, sorts.keys().map(String::as_str).take(MAX_SUGGESTION_CANDIDATES)) {
        Some(other) => format!("did you mean `{other}`?"),
        None => format!("add a line `.decl {relation}(…)`"),
    };
    Err(Diagnostic::error(source, span, format!("the relation `{relation}` is not declared"), hint))
}

/// Checks that each atom has its relation's arity, and that each constant fits its column.
pub(super) fn check_types(rule: &Rule, sorts: &Sorts, source: &Source) -> Parsed {
    for atom in rule.atoms() {
        let relation = &atom.predicate;
        let columns = declared_columns(sorts, relation, source, atom.span)?;
        if columns.len() != atom.arguments.len() {
            let declared = counted(columns.len(), "column");
            let message =
                format!("`{relation}` is declared with {declared}, but has {} here", atom.arguments.len());
            let hint = "`_` stands for a column that does not matter";
            return Err(Diagnostic::error(source, atom.span, message, hint));
        }
        for (argument, &sort) in atom.arguments.iter().zip(columns) {
            let Some(constant) = argument.term().filter(|term| !term.is_variable) else { continue };
            let (content, hint) = match sort {
                Sort::Symbol if constant.is_number() => ("symbols", "put it in double quotes"),
                Sort::Integer | Sort::Float if !constant.is_number() => {
                    ("numbers", "write a number, without quotes")
                }
                _ => continue,
            };
            let text = shortened(&constant.text, 40);
            let message = format!("this column of `{relation}` holds {content}, and `{text}` is none");
            return Err(Diagnostic::error(source, constant.span, message, hint));
        }
    }
    Ok(())
}
