//! The built-in semirings by name, and their values as people read them.

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use crate::base::{grouped, nfc};
use crate::kb::{StatementId, nearest};
use crate::program::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Valuation {
    /// A term for each proof tree, with a power for each reuse of a statement
    How,
    /// The same without powers
    Trio,
    /// The sets of statements that proofs use
    Why,
    /// All statements that any proof uses
    Lineage,
    /// The number of proof trees
    Count,
    /// The chance that the goal holds, if each weight is the chance of its statement
    Probability,
    /// (max, min): the weakest link of the strongest proof
    Fuzzy,
    /// (min, max): the least clearance that shows all of some proof
    Clearance,
    /// (min, +): the cost of the cheapest proof
    Tropical,
    /// (max, ×): the confidence of the likeliest proof
    Viterbi,
}

impl Valuation {
    pub fn name(self) -> &'static str {
        ["how", "trio", "why", "lineage", "count", "probability", "fuzzy", "clearance", "tropical", "viterbi"]
            [self as usize]
    }

    pub fn has_terms(self) -> bool {
        matches!(self, Self::How | Self::Trio | Self::Why | Self::Lineage)
    }

    /// The largest weight that it takes, if it reads weights at all. The smallest is 0.
    pub fn largest_weight(self) -> Option<f64> {
        match self {
            Self::Probability | Self::Fuzzy | Self::Viterbi => Some(1.0),
            Self::Clearance | Self::Tropical => Some(1e290),
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Term {
    /// Sorted. A power repeats the statement.
    pub statements: Vec<StatementId>,
    /// `None` is infinity.
    pub coefficient: Option<BigUint>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum SemiringValue {
    Number(f64),
    /// `None` is infinity.
    Count(Option<BigUint>),
    /// The first terms, and whether there are more.
    Terms(Vec<Term>, bool),
}

/// To twelve digits, which hides what rounding adds.
pub(crate) fn rounded(number: f64) -> f64 {
    format!("{number:.11e}").parse().unwrap_or(number)
}

pub(crate) fn number_text(number: f64) -> String {
    match rounded(number) {
        f64::INFINITY => "∞".into(),
        number if number == 0.0 || (1e-6..1e15).contains(&number) => number.to_string(),
        number => format!("{number:e}"),
    }
}

pub(crate) fn count_text(count: Option<&BigUint>) -> String {
    count.map_or("∞".into(), grouped)
}

impl Term {
    /// Each statement once, with its power.
    pub fn powers(&self) -> impl Iterator<Item = (StatementId, usize)> {
        self.statements.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
    }

    /// Empty if it is 1 and there are statements.
    pub fn coefficient_text(&self) -> String {
        let is_silent = self.coefficient == Some(1u32.into()) && !self.statements.is_empty();
        if is_silent { String::new() } else { count_text(self.coefficient.as_ref()) }
    }

    /// `2 f1·r1²`.
    pub fn text(&self, program: &Program) -> String {
        let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0')).unwrap_or_default();
        let factor = |(id, power): (StatementId, usize)| {
            program
                .kb
                .id(id)
                .chars()
                .chain(power.to_string().bytes().filter(|_| power > 1).map(raised))
                .collect::<String>()
        };
        format!("{} {}", self.coefficient_text(), self.powers().map(factor).collect::<Vec<_>>().join("·"))
            .trim()
            .to_owned()
    }
}

impl SemiringValue {
    pub fn text(&self, program: &Program) -> String {
        match self {
            Self::Number(number) => number_text(*number),
            Self::Count(count) => count_text(count.as_ref()),
            Self::Terms(terms, false) if terms.is_empty() => "0".into(),
            Self::Terms(terms, more) => terms
                .iter()
                .map(|term| term.text(program))
                .chain(more.then(|| "…".into()))
                .collect::<Vec<_>>()
                .join(" + "),
        }
    }
}

/// Reads a monomial such as `f1·r1^2` or `f1, r1, r1`, sorted. The error is a message and a hint.
pub(crate) fn monomial(program: &Program, text: &str) -> Result<Vec<StatementId>, (String, String)> {
    const LARGEST_POWER: usize = 10_000;
    let (text, mut statements) = (nfc(text), Vec::new());
    let ids: foldhash::HashMap<_, _> =
        program.kb.statements.ids().filter(|_| !text.is_empty()).map(|id| (program.kb.id(id), id)).collect();
    let factor = |factor: &str| {
        let powered = factor
            .rsplit_once('^')
            .and_then(|(id, power)| Some((*ids.get(id.trim())?, power.trim().parse().ok()?)));
        ids.get(factor).map(|&id| (id, 1)).or(powered.filter(|&(_, power)| power <= LARGEST_POWER))
    };
    // A label may itself hold a comma or a space.
    let mut pieces = vec![(&*text, 0)];
    while let Some((piece, level)) = pieces.pop() {
        match (factor(piece.trim()), [&['·'][..], &[',', '*'], &[' ']].get(level)) {
            (Some((id, power)), _) => statements.extend(std::iter::repeat_n(id, power)),
            _ if piece.trim().is_empty() => {}
            (_, Some(&separators)) => pieces.extend(piece.split(separators).map(|own| (own, level + 1))),
            _ => {
                let hint = nearest(piece, program.kb.statements.ids().map(|id| program.kb.id(id)))
                    .map(|other| format!("did you mean `{other}`?"));
                return Err((
                    format!("no statement has the id `{piece}`"),
                    hint.unwrap_or("write ids with commas between, and a power as in `r1^2`".into()),
                ));
            }
        }
    }
    statements.sort_unstable();
    Ok(statements)
}
