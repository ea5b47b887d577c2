//! The warnings about triggers that the chase left out, because of a bound or of undefined arithmetic.

use serde::{Deserialize, Serialize};

use crate::base::grouped;
use crate::chase::{Cause, Notice};
use crate::kb::{Diagnostic, Number, Undefined};
use crate::program::Program;
use crate::service::{ReachedBound, Warnings};

/// A bound that was reached, and how to get past it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct BoundAdvice {
    /// Which rule it stopped, and where.
    pub message: String,
    /// A depth with which the chase would go further.
    pub next_depth: u32,
}

pub(crate) fn bound_advice(program: &Program, bound: ReachedBound) -> Option<BoundAdvice> {
    let message = warning(program, bound.notice, None)?.message().into();
    Some(BoundAdvice { message, next_depth: bound.next_depth })
}

/// The first of the chase's warnings. `how_to_deepen` says how the user of this front end goes to a depth.
pub(crate) fn chase_warnings(
    warnings: &Warnings,
    max_count: usize,
    how_to_deepen: fn(u32) -> String,
) -> Vec<Diagnostic> {
    let advice = warnings.next_depth().map(how_to_deepen);
    let how_to_deepen = advice.as_deref();
    let notices = warnings.chase_notices();
    notices.filter_map(|notice| warning(warnings.program(), notice, how_to_deepen)).take(max_count).collect()
}

/// `None` for a rule that has no statement, or that does not matter.
fn warning(program: &Program, notice: Notice, how_to_deepen: Option<&str>) -> Option<Diagnostic> {
    const UNKNOWN: &str = "what would follow from it is unknown";
    let rule = &program.rules[notice.rule];
    let statement = rule.statement?;
    let invented = if rule.existentials.is_empty() { "numbers" } else { "nulls" };
    let endless = match how_to_deepen {
        Some(how) => format!("it may go on for ever; to go further, {how}"),
        None => "it may go on for ever; a comparison in its body could end it".into(),
    };
    let (message, hint) = match notice.cause {
        Cause::Depth(depth) => (
            format!("feeds on its own {invented}, and was stopped at a depth of {}", grouped(depth)),
            &*endless,
        ),
        Cause::Breadth { derivations, .. } => (
            format!(
                "feeds on its own {invented}, and was stopped after {} derivations",
                grouped(derivations)
            ),
            &*endless,
        ),
        Cause::Unneeded => return None,
        Cause::Negation => ("negates an atom that may lie beyond a bound".into(), UNKNOWN),
        Cause::Arithmetic(Undefined::TooLong) => {
            (format!("computes a number of over {} digits", grouped(Number::MAX_DIGITS)), UNKNOWN)
        }
        Cause::Arithmetic(Undefined::NotFinite) => {
            ("computes a float that is infinite or NaN".into(), UNKNOWN)
        }
        Cause::Arithmetic(Undefined::NegatedName) => {
            ("puts a minus sign before a name, which makes a term that is not supported".into(), UNKNOWN)
        }
        Cause::Arithmetic(Undefined::Overflow) => (
            "computes a number that is too large for its type".into(),
            "as in Nemo, such an application gives nothing",
        ),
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
