//! Atoms and statements as text that reads back in, and atoms as words.

use super::{ConstantId, Kind, KnowledgeBase, Pattern, Piece, PredicateId, StatementId, Term};
use crate::base::Id;

pub(crate) fn atom_text<'a>(predicate: &str, terms: impl Iterator<Item = &'a str>) -> String {
    let mut text = predicate.to_owned();
    for (at, term) in terms.enumerate() {
        text.push_str(if at == 0 { "(" } else { ", " });
        text.push_str(term);
    }
    if text.len() > predicate.len() {
        text.push(')');
    }
    text
}

/// A constant's value: a string loses its quotes and escapes.
pub(crate) fn unquoted(constant: &str) -> String {
    let string = constant.starts_with('"').then(|| crate::base::from_json(constant)).flatten();
    string.unwrap_or_else(|| constant.to_owned())
}

impl KnowledgeBase {
    pub fn fact_text(&self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> String {
        atom_text(&self.predicates[predicate], arguments.map(|constant| &self.constants[constant]))
    }

    /// The fact in the words of its predicate's template, if there is one.
    pub fn fact_words(&self, predicate: PredicateId, arguments: &[ConstantId]) -> Option<String> {
        let piece = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Argument(position) => unquoted(&self.constants[arguments[*position]]),
        };
        Some(self.templates.get(&predicate)?.iter().map(piece).collect())
    }

    /// The statement on one line, head first, without its label.
    pub fn text(&self, statement: StatementId) -> String {
        let pattern = |pattern: Pattern| {
            let terms = pattern.terms.iter().map(|term| match *term {
                Term::Constant(constant) => &self.constants[constant],
                Term::Variable(variable) => &self.words[self.variable_names[statement][variable.index()]],
            });
            atom_text(&self.predicates[pattern.predicate], terms)
        };
        let mut text =
            self.statements[statement].weight.map_or_else(String::new, |w| format!("{} :: ", &self.words[w]));
        text += &self.heads(statement).map(pattern).collect::<Vec<_>>().join(", ");
        if self.kind(statement) == Kind::Rule {
            text += " :- ";
            text += &self.body(statement).map(pattern).collect::<Vec<_>>().join(", ");
        }
        text + "."
    }
}
