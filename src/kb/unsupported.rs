//! Statements that were skipped because they use an unsupported construct.

use super::{Diagnostic, HIDDEN_SUFFIX, Kind, StatementId};

#[derive(Clone)]
pub(crate) struct UnsupportedStatement {
    /// It names the construct.
    pub error: Diagnostic,
    /// All that the statement could add to.
    pub heads: Vec<Head>,
    /// A fact or a rule keeps its place in the numbering, so that ids count the statements of the file.
    pub kind: Option<Kind>,
    /// The statement that was read next.
    pub precedes: StatementId,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Head {
    /// The predicates of this name, whatever their arity, and those of a Soufflé component of this name.
    Predicate(String),
    Evidence,
    Query,
}

impl UnsupportedStatement {
    /// Whether it could give facts of the predicate with this name.
    pub fn defines(&self, predicate: &str) -> bool {
        self.heads.iter().any(|head| {
            let Head::Predicate(name) = head else { return false };
            predicate
                .strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with(['.', HIDDEN_SUFFIX]))
        })
    }

    /// The error for a question that depends on it. `subject` says what does, as in "the goal".
    pub fn error_for(&self, subject: &str) -> Diagnostic {
        let message = format!("{}, and {subject} may depend on it", self.error.message);
        Diagnostic { message, ..self.error.clone() }
    }

    pub fn warning(&self) -> Diagnostic {
        let message = format!("{}, so this statement is skipped", self.error.message);
        Diagnostic { message, ..self.error.clone().into_warning() }
    }
}
