//! A panel as a small tree of parts. The worker words it, and the page has one renderer for all.

use serde::{Deserialize, Serialize};

use crate::kb::StatementId;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sheet {
    pub parts: Vec<Part>,
    /// How dark each statement is, from 0 to 4. Empty if none is shaded.
    #[serde(with = "serde_bytes")]
    pub shades: Vec<u8>,
    /// The statements to light up in place of the chosen explanation's.
    pub lit: Option<Vec<StatementId>>,
}

#[derive(Clone, PartialEq, Hash, Serialize, Deserialize)]
pub(crate) enum Part {
    /// Plain text.
    Text(String),
    /// Our own words, in which backticks mark code and double asterisks bold type.
    Words(String),
    Heading(String),
    /// A statement's id.
    Chip(StatementId),
    /// A statement's id and text.
    Line(StatementId),
    /// A statement as a variable of a polynomial, with its power.
    Variable(StatementId, usize),
    /// An atom that asks about itself when clicked.
    Fact(String),
    /// A box with a class from the style sheet, and one measure for that class, such as a depth.
    Group(String, u16, Vec<Part>),
    Button {
        class: String,
        is_on: Option<bool>,
        statements: Vec<StatementId>,
        action: Action,
        parts: Vec<Part>,
    },
    /// A box to type in, with its label and its value.
    Field(Target, String, String),
}

#[derive(Clone, PartialEq, Hash, Serialize, Deserialize)]
pub(crate) enum Action {
    /// Sets a field of the document, as a link would.
    Set(String, String),
    /// Explains this goal.
    Ask(String),
    Choose(Vec<StatementId>),
    /// Switches these off until another is previewed.
    Preview(Vec<StatementId>),
    /// Adds text to the program.
    Append(String),
    /// Opens a title and a program as a new draft.
    Open(String, String),
    ShowMore,
    TakeLonger,
}

#[derive(Clone, PartialEq, Hash, Serialize, Deserialize)]
pub(crate) enum Target {
    Weight(StatementId),
    /// A field of the document.
    Setting(String),
}

pub(super) fn group(class: &str, parts: impl IntoIterator<Item = Part>) -> Part {
    Part::Group(class.into(), 0, parts.into_iter().collect())
}

pub(super) fn text(class: &str, text: impl Into<String>) -> Part {
    group(class, [Part::Text(text.into())])
}

pub(super) fn words(class: &str, words: impl Into<String>) -> Part {
    group(class, [Part::Words(words.into())])
}

pub(super) fn button(label: &str, action: Action) -> Part {
    Part::Button {
        class: String::new(),
        is_on: None,
        statements: Vec::new(),
        action,
        parts: vec![Part::Text(label.into())],
    }
}

impl Part {
    /// A button with more words for those who cannot see what it stands beside.
    pub(super) fn described(mut self, words: &str) -> Self {
        if let Self::Button { parts, .. } = &mut self {
            parts.push(text("visually-hidden", format!(" {words}")));
        }
        self
    }
}

/// One of several buttons that set a field, of which one is on.
pub(super) fn choice(label: &str, field: &str, value: &str, is_on: bool) -> Part {
    let action = Action::Set(field.into(), value.into());
    Part::Button {
        class: String::new(),
        is_on: Some(is_on),
        statements: Vec::new(),
        action,
        parts: vec![Part::Text(label.into())],
    }
}

/// A set of statements as a button.
pub(super) fn card(
    heading: String,
    aside: String,
    statements: &[StatementId],
    is_on: bool,
    action: fn(Vec<StatementId>) -> Action,
) -> Part {
    const MOST_LINES: usize = 8;
    const MOST_CHIPS: usize = 40;
    let mut parts = vec![group("heading", [text("strong", heading), text("aside", aside)])];
    if statements.len() <= MOST_LINES {
        parts.extend(statements.iter().copied().map(Part::Line));
    } else {
        let more = (statements.len() > MOST_CHIPS)
            .then(|| text("more", format!("+{}", statements.len() - MOST_CHIPS)));
        parts.push(group("chips", statements.iter().take(MOST_CHIPS).copied().map(Part::Chip).chain(more)));
    }
    let statements = statements.to_vec();
    Part::Button {
        class: "explanation".into(),
        is_on: Some(is_on),
        action: action(statements.clone()),
        statements,
        parts,
    }
}
