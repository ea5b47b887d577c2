//! What the Soufflé files declare between them: types, and the sorts of each relation's columns.

use std::iter::successors;

use foldhash::{HashMap, HashSet};

use crate::kb::{Diagnostic, Sort, Source, Span, nearest, sole_nearest};
use crate::parse::dialects::ast::{Declaration, Identifier, Qualifier};
use crate::parse::error::Parsed;
use crate::parse::limits::MAX_SUGGESTION_CANDIDATES;

#[derive(Default)]
pub(crate) struct Schema {
    /// The base of each type. A record or an algebraic data type has none.
    pub base_types: HashMap<String, Option<String>>,
    /// The sorts of the columns of each declared relation.
    pub sorts: HashMap<String, Vec<Sort>>,
    pub inline_relations: HashSet<String>,
    /// Whether a statement that could not be read may declare more. Then nothing is reported as undeclared.
    pub is_partial: bool,
}

impl Schema {
    /// Records a declaration, once all types are known. The first declaration of a relation counts.
    pub fn declare(&mut self, declaration: &Declaration) {
        let sorts = self.column_sorts(declaration);
        for relation in &declaration.relations {
            self.sorts.entry(relation.text.clone()).or_insert_with(|| sorts.clone());
            if declaration.qualifiers.contains(&Qualifier::Inline) {
                self.inline_relations.insert(relation.text.clone());
            }
        }
    }

    /// Notes a statement that could not be read, by the text that it starts.
    pub fn note_unread(&mut self, text: &str, is_skipped: bool) {
        let declares = if is_skipped { &[".decl"][..] } else { &["#", ".include", ".decl", ".type"] };
        self.is_partial |= declares.iter().any(|start| text.starts_with(start));
    }

    fn column_sorts(&self, declaration: &Declaration) -> Vec<Sort> {
        let sort = |column_type: &Identifier| self.sort_of(&column_type.text).unwrap_or(Sort::Opaque);
        declaration.column_types.iter().map(sort).collect()
    }

    /// A type, its base, the base of that, and so on. It is cut short if the definitions are circular.
    fn bases<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        successors(Some(name), |name| self.base_types.get(*name)?.as_deref()).take(self.base_types.len() + 1)
    }

    /// `None` if the type is unknown, or its definition is circular.
    fn sort_of(&self, name: &str) -> Option<Sort> {
        self.bases(name).find_map(|name| match name {
            "symbol" => Some(Sort::Symbol),
            "number" => Some(Sort::Signed),
            "unsigned" => Some(Sort::Unsigned),
            "float" => Some(Sort::Float),
            _ => self.base_types.get(name)?.is_none().then_some(Sort::Opaque),
        })
    }

    /// The faults of a declaration, and its unsupported parts.
    pub fn check(&self, declaration: &Declaration, source: &Source) -> Vec<Diagnostic> {
        let mut errors: Vec<_> = declaration.unsupported.iter().cloned().collect();
        for Identifier { text, span } in &declaration.column_types {
            if self.bases(text).any(|name| name.contains('.')) {
                let hint = "declare the type outside the component";
                errors.push(Diagnostic::unsupported(source, *span, "a type from a component", hint));
            } else if self.sort_of(text).is_none() && !self.is_partial {
                let missing = self.bases(text).find(|name| !self.base_types.contains_key(*name));
                let (message, hint) = match missing {
                    Some(name) => (
                        format!("the type `{name}` is not declared"),
                        format!("add `.type {name} <: symbol`, or use `symbol`, `number` or `float`"),
                    ),
                    None => (
                        format!("the definition of the type `{text}` is circular"),
                        "base it on `symbol`, `number`, `unsigned` or `float`".into(),
                    ),
                };
                errors.push(Diagnostic::error(source, *span, message, hint));
            }
        }
        let sorts = self.column_sorts(declaration);
        let is_binary = matches!(sorts[..], [first, second] if first == second);
        for Identifier { text, span } in &declaration.relations {
            if self.sorts.get(text).is_some_and(|first| *first != sorts) {
                let message = format!("`{text}` is already declared, with other columns");
                errors.push(Diagnostic::error(source, *span, message, "rename one of the relations"));
            } else if declaration.qualifiers.contains(&Qualifier::Equivalence) && !is_binary {
                let message = "an `eqrel` relation has two columns of one type";
                errors.push(Diagnostic::error(
                    source,
                    *span,
                    message,
                    "change the columns, or delete `eqrel`",
                ));
            }
        }
        errors
    }

    /// The sorts of a relation's columns, or `None` if its declaration may be among what could not be read.
    pub fn columns(&self, relation: &str, source: &Source, span: Span) -> Parsed<Option<&[Sort]>> {
        let columns = self.sorts.get(relation);
        if columns.is_some() || self.is_partial || relation.contains('.') {
            return Ok(columns.map(Vec::as_slice));
        }
        let declared = self.sorts.keys().map(String::as_str).take(MAX_SUGGESTION_CANDIDATES);
        let hint = match nearest(relation, declared.clone()) {
            Some(other) => format!("did you mean `{other}`?"),
            None => format!("add a line `.decl {relation}(…)`"),
        };
        let error =
            Diagnostic::error(source, span, format!("the relation `{relation}` is not declared"), hint);
        Err(error.fixed_by_respelling(relation, sole_nearest(relation, declared)))
    }
}
