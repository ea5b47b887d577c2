//! Typed prose: sentences that say what each of their parts is, and leave it to a front end how that looks.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::base::grouped;
use crate::kb::{KnowledgeBase, StatementId};

/// A sentence, a few that belong together, or a phrase that stands beside a formula.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Sentence {
    pub tone: Tone,
    pub spans: Vec<Span>,
}

/// What kind of thing a sentence tells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Tone {
    #[default]
    Plain,
    /// A remark beside the answer.
    Aside,
    /// The gist of an answer that lacks nothing.
    Complete,
    /// That something may be missing.
    Partial,
    /// That there is nothing to show, and why.
    Empty,
    /// The answer to a question of yes or no.
    Yes,
    No,
    /// That the question cannot be answered as it stands.
    Refusal,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Span {
    Plain(String),
    Strong(String),
    Faint(String),
    /// A name or an example that the sentence quotes. As plain text it is in backticks.
    Code(String),
    /// An atom, a rule or a query that the sentence is about.
    Formula(String),
    /// An atom that can be asked as a goal.
    Fact(String),
    /// Text that is made of statements' ids, such as a monomial.
    Ids(String),
    /// A statement by its id.
    Statement {
        statement: StatementId,
        id: String,
    },
    /// A statement by its id, with its text for a front end that has no other way to show that.
    Citation {
        statement: StatementId,
        id: String,
        text: String,
    },
    /// The words that say whether the goal holds, which is `None` if unknown.
    Truth {
        holds: Option<bool>,
        words: String,
    },
}

impl Sentence {
    /// From our own words, in which backticks mark code.
    pub fn new(tone: Tone, words: &str) -> Self {
        Self { tone, spans: Vec::new() }.words(words)
    }

    pub fn in_tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    pub fn with(mut self, span: Span) -> Self {
        self.spans.push(span);
        self
    }

    /// Adds our own words, in which backticks mark code. The user's text goes in by the other methods.
    pub fn words(mut self, mut words: &str) -> Self {
        while let Some((before, rest)) = words.split_once('`')
            && let Some((code, after)) = rest.split_once('`')
        {
            self = self.plain(before).code(code);
            words = after;
        }
        self.plain(words)
    }

    pub fn plain(self, text: impl Into<String>) -> Self {
        let text = text.into();
        if text.is_empty() { self } else { self.with(Span::Plain(text)) }
    }

    pub fn strong(self, text: impl Into<String>) -> Self {
        self.with(Span::Strong(text.into()))
    }

    pub fn faint(self, text: impl Into<String>) -> Self {
        self.with(Span::Faint(text.into()))
    }

    pub fn code(self, text: impl Into<String>) -> Self {
        self.with(Span::Code(text.into()))
    }

    pub fn statement(self, kb: &KnowledgeBase, statement: StatementId) -> Self {
        self.with(Span::Statement { statement, id: kb.id(statement).into() })
    }

    pub fn citation(self, kb: &KnowledgeBase, statement: StatementId) -> Self {
        self.with(Span::Citation { statement, id: kb.id(statement).into(), text: kb.text(statement) })
    }

    /// Adds the first items of a list of `total`: `a, b and 3 more`.
    pub fn list(mut self, items: &[String], total: usize, span: fn(String) -> Span) -> Self {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self = self.plain(", ");
            }
            self = self.with(span(item.clone()));
        }
        if total > items.len() {
            self.plain(format!(" and {} more", grouped(total - items.len())))
        } else {
            self
        }
    }
}

/// As plain text.
impl fmt::Display for Sentence {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.spans.iter().try_for_each(|span| span.fmt(f))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Code(code) => write!(f, "`{code}`"),
            Self::Citation { id, text, .. } => write!(f, "[{id}] {text}"),
            Self::Plain(text)
            | Self::Strong(text)
            | Self::Faint(text)
            | Self::Formula(text)
            | Self::Fact(text)
            | Self::Ids(text)
            | Self::Statement { id: text, .. }
            | Self::Truth { words: text, .. } => f.write_str(text),
        }
    }
}

/// The first items of a list of `total` as plain text: `a, b and 3 more`.
pub(crate) fn listed(items: &[String], total: usize) -> String {
    Sentence::default().list(items, total, Span::Plain).to_string()
}

/// A problem and what to do about it, each a clause in lower case, as a compiler words them.
pub(crate) struct Notice {
    pub message: String,
    pub hint: String,
}

impl Notice {
    /// Both clauses, as a warning among other sentences.
    pub fn to_sentence(&self) -> Sentence {
        Sentence::new(Tone::Plain, &format!("Warning: {}; {}.", self.message, self.hint))
    }

    pub fn new(message: impl Into<String>, hint: impl Into<String>) -> Self {
        Self { message: message.into(), hint: hint.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_mark_code_only_in_pairs() {
        let words = "Ask `p(a)`, or ` alone.";
        let sentence = Sentence::new(Tone::Plain, words);
        let spans =
            [Span::Plain("Ask ".into()), Span::Code("p(a)".into()), Span::Plain(", or ` alone.".into())];
        assert_eq!(sentence.spans, spans);
        assert_eq!(sentence.to_string(), words);
    }
}
