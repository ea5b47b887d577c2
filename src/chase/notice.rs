//! Why the chase left out some triggers of a rule, and the warning that says so.

use crate::base::grouped;
use crate::kb::{Diagnostic, Number, RuleId, Undefined};
use crate::program::Program;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cause {
    /// Its invented values would be nested more deeply than this.
    Depth(u32),
    /// It fed on its own values for this many derivations.
    Breadth(usize),
    /// It negates a predicate that a bound has left incomplete.
    Negation,
    Arithmetic(Undefined),
}

impl From<Undefined> for Cause {
    fn from(fault: Undefined) -> Self {
        Self::Arithmetic(fault)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Notice {
    pub rule: RuleId,
    pub cause: Cause,
}

impl Notice {
    /// Whether consequences may be missing. None are if the arithmetic has no value at all.
    pub fn is_bound(self) -> bool {
        !matches!(self.cause, Cause::Arithmetic(Undefined::DivisionByZero | Undefined::NotANumber))
    }

    /// The message of the warning, and a depth that would let the rule go further than `depth` did.
    pub fn next_depth(self, program: &Program, depth: Option<u32>) -> Option<(String, u32)> {
        let next = match self.cause {
            Cause::Depth(depth) => depth.saturating_mul(2).max(1),
            Cause::Breadth(_) => depth.unwrap_or(2) + 1,
            Cause::Negation | Cause::Arithmetic(_) => return None,
        };
        Some((self.warning(program, "")?.message().into(), next))
    }

    /// `None` for a rule that has no statement. `how_to_deepen` says how the user sets the depth.
    pub fn warning(self, program: &Program, how_to_deepen: &str) -> Option<Diagnostic> {
        const UNKNOWN: &str = "what would follow from it is unknown";
        let rule = &program.rules[self.rule];
        let statement = rule.statement?;
        let invented = if rule.existentials.is_empty() { "numbers" } else { "nulls" };
        let endless = format!("it may go on for ever; to go further, {how_to_deepen}");
        let (message, hint) = match self.cause {
            Cause::Depth(depth) => (
                format!("feeds on its own {invented}, and was stopped at a depth of {}", grouped(depth)),
                &*endless,
            ),
            Cause::Breadth(edges) => (
                format!("feeds on its own {invented}, and was stopped after {} derivations", grouped(edges)),
                &*endless,
            ),
            Cause::Negation => ("negates an atom that may lie beyond a bound".into(), UNKNOWN),
            Cause::Arithmetic(Undefined::TooLong) => {
                (format!("computes a number of over {} digits", grouped(Number::MAX_DIGITS)), UNKNOWN)
            }
            Cause::Arithmetic(Undefined::DivisionByZero) => {
                ("divides by zero".into(), "such an application gives nothing")
            }
            Cause::Arithmetic(Undefined::NotANumber) => (
                "meets a name or a string where it needs a number".into(),
                "such an application gives nothing; a number has no quotes",
            ),
        };
        let message = format!("`{}` {message}", program.kb.id(statement));
        Some(program.kb.error(statement, message, hint).into_warning())
    }
}
