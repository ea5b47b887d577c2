//! Prints axioms in OWL's functional syntax.

use std::fmt;

use super::axiom::Axiom;
use super::visit::{Leaf, Visitor, walk_axiom};

/// A text of the form `Constructor(part part …)`, as it is being written.
#[derive(Default)]
pub(super) struct FunctionalText {
    pub text: String,
    needs_space: bool,
}

impl FunctionalText {
    pub fn push_part(&mut self, part: &str) {
        if self.needs_space {
            self.text.push(' ');
        }
        self.text.push_str(part);
        self.needs_space = true;
    }

    pub fn open(&mut self, constructor: &str) {
        self.push_part(constructor);
        self.text.push('(');
        self.needs_space = false;
    }

    pub fn close(&mut self) {
        self.text.push(')');
        self.needs_space = true;
    }
}

impl<'a> Visitor<'a> for FunctionalText {
    fn leaf(&mut self, leaf: Leaf<'a>) {
        if let Leaf::Literal(literal) | Leaf::UninterpretedLiteral(literal) = leaf {
            self.push_part(&literal.to_string());
        } else if let Some(name) = leaf.name() {
            self.push_part(name);
        }
    }

    fn count(&mut self, count: u32) {
        self.push_part(&count.to_string());
    }

    fn application(&mut self, constructor: &'static str, visit_parts: impl FnOnce(&mut Self)) {
        self.open(constructor);
        visit_parts(self);
        self.close();
    }
}

impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut functional = FunctionalText::default();
        walk_axiom(&mut functional, self);
        f.write_str(&functional.text)
    }
}
