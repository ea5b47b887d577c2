//! What a program in another language is made of, whichever language that is.

use std::borrow::Cow;

use super::bodies::{Branches, Call};
use super::scanner::Scanner;
use crate::kb::{Sort, Span};

pub(crate) enum Item<'a> {
    Rule(Rule<'a>),
    /// The facts that one statement with intervals or pools stands for.
    Facts(Vec<Call<'a>>),
    /// A label, the variables to list, and the goal.
    Query(Option<String>, Option<Vec<String>>, Branches<'a>),
    Evidence(Call<'a>, bool),
    Imports(Vec<Import>),
    Outputs(Vec<String>),
    /// Relations, and the types of their columns.
    Declaration(Vec<(String, Span)>, Vec<(String, Span)>),
    /// A type, and one of which it is a part or that is a part of it.
    Type(String, String),
    /// The predicate that holds of everything.
    Top(String),
    /// Different constants stand for different things.
    UniqueNames,
    /// What changes nothing about what holds, or has been taken in by the scanner.
    Nothing,
}

/// A rule, or a fact.
#[derive(Default)]
pub(crate) struct Rule<'a> {
    pub label: Option<(Cow<'a, str>, Span)>,
    pub weight: Option<String>,
    /// The disjuncts of its head.
    pub cases: Vec<Vec<Call<'a>>>,
    pub branches: Branches<'a>,
    /// Where the text after the label starts.
    pub start: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Column {
    Declared(Sort),
    /// Whatever Nemo takes the cell for.
    Any,
    Skipped,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    /// The delimiter, which is a guess if the flag is set.
    Table(u8, bool),
    Turtle,
    RdfXml,
}

pub(crate) struct Import {
    pub predicate: String,
    pub path: String,
    pub span: Span,
    pub layout: Layout,
    pub has_quotes: bool,
    pub has_header: bool,
    /// Empty if the program does not say.
    pub columns: Vec<Column>,
    pub limit: usize,
}

impl Import {
    pub fn new(predicate: String, path: String, span: Span, layout: Layout) -> Self {
        Self {
            predicate,
            path,
            span,
            layout,
            has_quotes: true,
            has_header: false,
            columns: Vec::new(),
            limit: usize::MAX,
        }
    }
}

impl<'a> Scanner<'a> {
    /// The head of a constraint.
    pub fn falsity(&self, span: Span) -> Vec<Vec<Call<'a>>> {
        vec![vec![Call { name: crate::kb::FALSE.into(), span, arguments: Vec::new() }]]
    }

    /// A delimiter as a program gives it.
    pub fn delimiter(&self, text: &str, span: Span) -> crate::parse::rules::parser::Parsed<Layout> {
        match text.as_bytes() {
            &[byte] if !b"\"\n\r".contains(&byte) => Ok(Layout::Table(byte, false)),
            _ => Err(self.unsupported(
                span,
                "a delimiter that is not one ASCII character",
                "use a comma, a semicolon or a tab",
            )),
        }
    }
}
