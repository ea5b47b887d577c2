//! The syntax tree that functional syntax and OWL/XML share. What a name stands for depends on where it is in
//! the tree.

use std::fmt;

use super::constructors::{CONSTRUCTORS, Constructor, Sort};
use super::errors::is_xml;
use crate::base::shortened;
use crate::kb::owl::{Literal, Name};
use crate::kb::{Diagnostic, Source, Span, nearest, sole_nearest};

pub(super) enum Tree {
    Name(Name),
    Literal(Literal),
    Count(u32),
    Node(Node),
}

/// Its parts are of the number and the sorts that its constructor takes.
pub(super) struct Node {
    pub constructor: &'static Constructor,
    pub annotations: Vec<Tree>,
    pub parts: Vec<Tree>,
}

impl Tree {
    /// `word(parts)`, of which the first parts may be annotations. An error marks `span`.
    pub fn apply(word: &str, mut parts: Vec<Self>, source: &Source, span: Span) -> Result<Self, Diagnostic> {
        let Some(constructor) = Constructor::find(word) else {
            let names = || CONSTRUCTORS.iter().map(|constructor| constructor.name);
            let hint = match nearest(word, names()) {
                Some(similar) => format!("did you mean `{similar}`?"),
                None => "the constructors are those of OWL 2".into(),
            };
            let message = format!("OWL has no constructor `{}`", shortened(word, 40));
            let error = Diagnostic::error(source, span, message, hint);
            return Err(if is_xml(source) {
                error
            } else {
                error.fixed_by_respelling(word, sole_nearest(word, names()))
            });
        };
        let annotation_count = parts.iter().take_while(|part| part.parts_of("Annotation").is_some()).count();
        let annotations = parts.drain(..annotation_count).collect();
        let fits = constructor.takes_count(parts.len())
            && parts.iter().enumerate().all(|(index, part)| part.can_be(constructor.sort_of_part(index)));
        if !fits {
            let hint = "look for a part that is missing, spare or out of order";
            return Err(Diagnostic::error(source, span, constructor.usage(), hint));
        }
        Ok(Self::Node(Node { constructor, annotations, parts }))
    }

    fn can_be(&self, sort: Sort) -> bool {
        sort == Sort::Any
            || match self {
                Self::Name(_) => !matches!(sort, Sort::Literal | Sort::Number | Sort::PropertyList),
                Self::Literal(_) => sort == Sort::Literal,
                Self::Count(_) => sort == Sort::Number,
                Self::Node(Node { constructor, .. }) => {
                    constructor.result == sort || constructor.result == Sort::Property && sort == Sort::Chain
                }
            }
    }

    pub fn is_axiom(&self) -> bool {
        matches!(self, Self::Node(node) if node.constructor.result == Sort::Axiom)
    }

    /// The name of its constructor, and its parts. `None` for a leaf.
    pub fn split(&self) -> Option<(&'static str, &[Self])> {
        if let Self::Node(node) = self { Some((node.constructor.name, &node.parts)) } else { None }
    }

    /// Its parts, if it has the constructor of this name.
    pub fn parts_of(&self, constructor: &str) -> Option<&[Self]> {
        self.split().filter(|(name, _)| *name == constructor).map(|(_, parts)| parts)
    }
}

/// In functional syntax, without annotations.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Literal(literal) => write!(f, "{literal}"),
            Self::Count(count) => write!(f, "{count}"),
            Self::Node(node) => {
                let parts: Vec<_> = node.parts.iter().map(ToString::to_string).collect();
                write!(f, "{}({})", node.constructor.name, parts.join(" "))
            }
        }
    }
}
