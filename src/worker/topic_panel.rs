//! The panel of a topic as a small tree of parts. The presenter builds it, and the page has one renderer for all topics.
//!
//! A part says what it is. How that looks is the page's business.

use serde::{Deserialize, Serialize};

use crate::document::Shade;
use crate::kb::StatementId;
use crate::render::contrast::Digest;
use crate::render::prose::Sentence;
use crate::service::{PathOrder, SemiringKind};

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TopicPanel {
    pub parts: Vec<Part>,
    /// How dark each statement is, from 0 to 4. Empty if none is shaded.
    #[serde(with = "serde_bytes")]
    pub shades: Vec<u8>,
    /// The statements to light up in place of the chosen explanation's.
    pub lit: Option<Vec<StatementId>>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Part {
    Heading(String),
    /// A paragraph.
    Sentence(Sentence),
    /// A phrase beside a formula, which says how that comes about.
    Justification(Sentence),
    Label(LabelKind, String),
    /// The statements of an explanation or a repair.
    Digest(Digest),
    /// The statements that all of the listed explanations or repairs have, folded.
    Shared {
        title: String,
        statements: Vec<StatementId>,
    },
    /// A statement's id and text.
    Statement(StatementId),
    /// A statement as a variable of a polynomial.
    Variable {
        statement: StatementId,
        power: usize,
    },
    /// An atom that asks about itself when clicked.
    Fact(String),
    Group(GroupKind, Vec<Part>),
    Button(Button),
    /// A statement's id and text, with a box for its weight.
    Weight(StatementId),
    /// A box to type in.
    Field {
        target: FieldTarget,
        label: String,
        value: String,
    },
}

/// What a short text is.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum LabelKind {
    Plain,
    Title,
    Aside,
    /// An atom, a rule or a query.
    Formula,
    /// The goal's value in a semiring.
    Value,
    Coefficient,
    /// The figure by which a statement is blamed.
    BlameScore,
    /// Whether the rules are in a class.
    Membership,
    /// What a weight does to the goal's probability.
    Sensitivity,
    /// Words only for those who cannot see what a button stands beside.
    ForScreenReader,
}

/// What a group of parts is.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum GroupKind {
    Plain,
    /// A title, and a remark on the same line.
    Header,
    Buttons,
    /// Buttons of which one is on.
    Choices,
    SemiringChoices,
    /// A field, with whatever answers to what is typed in it.
    FieldGroup {
        has_answer: bool,
    },
    Card,
    Lines,
    Line {
        kind: LineKind,
        indent: usize,
    },
    Polynomial,
    Summand,
    /// The heading of one semiring among those that are compared.
    ComparedSemiring,
    /// A statement, in a list of weights, whose format has no place for one.
    Weight,
    Hypothesis,
    Consequences,
    /// A statement with its figures, and how much it is blamed, in percent.
    BlameEntry {
        percent: u8,
    },
    RuleClass {
        is_member: bool,
    },
    /// A class of an ontology, with something to ask about it.
    RelatedClass,
    RewritingTree,
    /// A query of that tree, and the subtrees below it.
    Subtree,
    Query {
        ends_path: bool,
    },
    RewrittenRule,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum LineKind {
    Plain,
    /// A statement that could give the atom above.
    Alternative,
    Met,
    Unmet,
    Undecided,
    /// A query that is rewritten from the one above.
    Rewritten,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Button {
    pub kind: ButtonKind,
    /// `None` unless it is a toggle.
    pub is_on: Option<bool>,
    /// The statements that light up while it is pointed at.
    pub statements: Vec<StatementId>,
    pub action: Action,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum ButtonKind {
    Plain,
    Explanation,
    Repair,
    /// A term of a polynomial. One that is absorbed is no explanation.
    Term {
        is_absorbed: bool,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Action {
    Set(Setting),
    /// Explains this goal.
    Ask(String),
    /// Shows this explanation.
    Choose(Vec<StatementId>),
    /// Switches these statements off until another repair is previewed.
    Preview(Vec<StatementId>),
    /// Adds text, unless it is empty, on a new line at the end of the file of this name, and switches statements on.
    Add {
        file: String,
        text: String,
        switch_on: Vec<StatementId>,
    },
    OpenAsDraft {
        title: String,
        program: String,
    },
    ShowMore,
    TakeLonger,
}

/// A new value for one of the document's settings.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Setting {
    /// `None` compares several.
    Semiring(Option<SemiringKind>),
    Monomial(String),
    Shade(Shade),
    Abducible(Vec<String>),
    Class(String),
    Negative(bool),
    PathOrder(PathOrder),
}

/// What a field edits.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum FieldTarget {
    Monomial,
    Abducible,
    Class,
}
