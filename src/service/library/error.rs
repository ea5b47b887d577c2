//! The library's error type.

use std::fmt;

use crate::kb::Diagnostic;
use crate::service::refusal::Refusal;

/// Why a request was refused.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The sources or the goal have errors. All of them are listed.
    Input(Vec<Diagnostic>),
    /// An option names a statement that does not exist.
    UnknownStatement(String),
    /// The question does not fit the goal or the knowledge base, as when it selects a variable that the goal lacks.
    /// The text says how.
    InvalidRequest(String),
}

impl Error {
    pub(super) fn from_refusal(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Statement(error) => Self::Input(vec![error]),
            refusal => Self::InvalidRequest(refusal.to_string()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Input(errors) => {
                f.write_str(&errors.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
            }
            Self::UnknownStatement(id) => write!(f, "no statement has the id `{id}`"),
            Self::InvalidRequest(message) => f.write_str(message),
        }
    }
}

impl std::error::Error for Error {}
