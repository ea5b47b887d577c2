//! The requests that a service turns down.

use std::fmt;

use crate::kb::Diagnostic;

#[derive(Debug)]
pub(crate) enum Refusal {
    /// The question has no answer for one of the statements, such as a weight that the semiring cannot take.
    Statement(Diagnostic),
    UnknownPredicate {
        name: String,
        nearest: Option<String>,
    },
    /// A factor of a monomial names no statement.
    UnknownFactor {
        id: String,
        nearest: Option<String>,
    },
    UnknownVariable {
        name: String,
        goal: String,
    },
    /// A monomial was given for the semiring of this name, whose values are numbers.
    NoMonomials(&'static str),
    /// The program declares these output predicates, and the query names none.
    SeveralOutputs(Vec<String>),
    NoConjunctiveQuery,
    WhyNotOverAxioms,
    AnalyzeOverAxioms,
    NoAxiomsToRewrite,
}

/// What is wrong. `render::refusal` adds how to mend it.
impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Statement(error) => f.write_str(error.message()),
            Self::UnknownPredicate { name, .. } => write!(f, "no predicate is called `{name}`"),
            Self::UnknownFactor { id, .. } => write!(f, "no statement has the id `{id}`"),
            Self::UnknownVariable { name, .. } => write!(f, "the goal has no variable `{name}`"),
            Self::NoMonomials(semiring) => write!(f, "`{semiring}` has no monomials"),
            Self::SeveralOutputs(_) => f.write_str("the program has several outputs"),
            Self::NoConjunctiveQuery => f.write_str("this goal is no conjunctive query"),
            Self::WhyNotOverAxioms => f.write_str("`why-not` works on rules, and not on axioms"),
            Self::AnalyzeOverAxioms => f.write_str("`analyze` works on rules, and not on axioms"),
            Self::NoAxiomsToRewrite => f.write_str("there are no axioms to rewrite"),
        }
    }
}

impl From<Diagnostic> for Refusal {
    fn from(error: Diagnostic) -> Self {
        Self::Statement(error)
    }
}
