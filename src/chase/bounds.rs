//! Stops rules that feed on the nulls or numbers that they invent, and remembers what may be missing for it.
//!
//! There are two bounds. One is on depth: how many inventions rest one on another. The other is on breadth:
//! how many edges may follow once a rule has started to feed on itself. A depth that the user sets lifts that.

use super::Settings;
use crate::base::{IdVec, grouped};
use crate::kb::{ConstantId, Diagnostic, FALSE, Number, Predicates, RuleId, Undefined, VariableId};
use crate::program::{Growth, Program};

/// Linear rules are decided by rewriting, so a few nulls are enough to show how it goes on.
const DEPTH_OF_LINEAR_NULLS: u32 = 6;
const DEPTH_OF_NULLS: u32 = 50;
/// What rests on a disjunction is decided case by case, by a chase of its own.
const DEPTH_BEFORE_CASES: u32 = 2;
const DEPTH_OF_NUMBERS: u32 = 10_000;
const DEPTH_OF_GUARDED_NUMBERS: u32 = 1_000_000;

const EDGES_FROM_NULLS: usize = 30_000;
const EDGES_FROM_NUMBERS: usize = 300_000;
const EDGES_FROM_GUARDED_NUMBERS: usize = 3_000_000;
/// Large data may rightly give more: this many edges for each that there was before.
const EDGES_FOR_EACH: usize = 10;

/// Why some triggers of a rule were left out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cut {
    Depth(u32),
    Breadth(usize),
    Digits,
    /// It negates a predicate that may lack atoms.
    Negation,
    /// The rest of these lose nothing, since there was no value.
    DivisionByZero,
    NotANumber,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Notice {
    pub rule: RuleId,
    pub cut: Cut,
}

impl Notice {
    pub fn is_bound(self) -> bool {
        !matches!(self.cut, Cut::DivisionByZero | Cut::NotANumber)
    }

    /// What stopped the rule, and a depth that would let it go further.
    pub fn next_depth(self, program: &Program, depth: Option<u32>) -> Option<(String, u32)> {
        let next = match self.cut {
            Cut::Depth(depth) => depth.saturating_mul(2).max(1),
            Cut::Breadth(_) => depth.unwrap_or(2) + 1,
            _ => return None,
        };
        Some((self.warning(program, "")?.message().into(), next))
    }

    /// `raise` says how the user sets the depth.
    pub fn warning(self, program: &Program, raise: &str) -> Option<Diagnostic> {
        let rule = &program.rules[self.rule];
        let (statement, made) =
            (rule.statement?, if rule.existentials.is_empty() { "numbers" } else { "nulls" });
        let endless = format!("it may go on for ever; to go further, {raise}");
        let (message, hint) = match self.cut {
            Cut::Depth(depth) => (
                format!("feeds on its own {made}, and was stopped at a depth of {}", grouped(depth)),
                &*endless,
            ),
            Cut::Breadth(edges) => (
                format!("feeds on its own {made}, and was stopped after {} derivations", grouped(edges)),
                &*endless,
            ),
            Cut::Digits => (
                format!("computes a number of over {} digits", grouped(Number::MAX_DIGITS)),
                "what would follow from it is unknown",
            ),
            Cut::Negation => {
                ("negates an atom that may lie beyond a bound".into(), "what would follow from it is unknown")
            }
            Cut::DivisionByZero => ("divides by zero".into(), "such an application gives nothing"),
            Cut::NotANumber => (
                "meets a name or a string where it needs a number".into(),
                "such an application gives nothing; a number has no quotes",
            ),
        };
        Some(
            program
                .kb
                .error(statement, format!("`{}` {message}", program.kb.id(statement)), hint)
                .into_warning(),
        )
    }
}

#[derive(Default)]
pub(super) struct Bounds {
    rules: IdVec<RuleId, Watch>,
    is_breadth_bounded: bool,
    /// The rules that have started to feed on themselves.
    feeding: Vec<RuleId>,
    /// The applications of suspect rules in this stratum, and how many are allowed.
    spent: usize,
    allowed: usize,
    is_halted: bool,
    notices: Vec<Notice>,
    seen: foldhash::HashSet<(RuleId, std::mem::Discriminant<Cut>)>,
}

struct Watch {
    growth: Growth,
    deepest: u32,
    /// Empty unless the rule invents something.
    frontier: Vec<VariableId>,
    /// Whether it rests on a rule that feeds on itself.
    is_suspect: bool,
}

impl Bounds {
    pub fn new(program: &Program, settings: Settings) -> Self {
        let Some(dependencies) = program.strata() else { return Self::default() };
        let is_linear = program.rules.values().iter().all(|rule| {
            rule.body.has_only_atoms()
                && (rule.body.atoms.len() <= 1
                    || rule.heads_of().all(|head| &program.predicates[head] == FALSE))
        });
        let is_absent =
            |id| settings.presence.is_some_and(|presence| presence(id) == super::Presence::Absent);
        let varying =
            program.dependency_graph().resting_on_cases_of(&|rule| !rule.statement.is_some_and(is_absent));
        let watch = |(id, &growth): (RuleId, &Growth)| {
            let usual = match growth {
                Growth::Numbers { is_guarded: true } => DEPTH_OF_GUARDED_NUMBERS,
                Growth::Numbers { is_guarded: false } => DEPTH_OF_NUMBERS,
                _ if is_linear && !settings.is_restricted => DEPTH_OF_LINEAR_NULLS,
                _ => DEPTH_OF_NULLS,
            };
            let invents = growth != Growth::None || !program.rules[id].existentials.is_empty();
            let frontier = if invents { program.rules[id].frontier() } else { Vec::new() };
            let takes_cases =
                growth == Growth::Nulls && program.rules[id].heads_of().all(|head| varying.has(head));
            let deepest =
                settings.depth.unwrap_or(usual).min(if takes_cases { DEPTH_BEFORE_CASES } else { u32::MAX });
            Watch { growth, deepest, frontier, is_suspect: false }
        };
        Self {
            rules: dependencies.growth.iter().map(watch).collect(),
            is_breadth_bounded: settings.depth.is_none(),
            ..Self::default()
        }
    }

    pub fn frontier(&self, rule: RuleId) -> &[VariableId] {
        &self.rules[rule].frontier
    }

    /// Whether a rule may fire no more in this stratum.
    #[inline]
    pub fn halts(&self, rule: RuleId) -> bool {
        self.is_halted && self.rules[rule].is_suspect
    }

    pub fn cut(&mut self, rule: RuleId, cut: Cut) {
        if self.seen.insert((rule, std::mem::discriminant(&cut))) {
            self.notices.push(Notice { rule, cut });
        }
    }

    pub fn note_undefined(&mut self, rule: RuleId, fault: Undefined) {
        let cut = match fault {
            Undefined::DivisionByZero => Cut::DivisionByZero,
            Undefined::NotANumber => Cut::NotANumber,
            Undefined::TooLong => Cut::Digits,
        };
        self.cut(rule, cut);
    }

    /// Whether a rule may fire with these values for its frontier, in a graph of this many edges.
    pub fn allows(&mut self, program: &Program, rule: RuleId, frontier: &[ConstantId], edges: usize) -> bool {
        let Watch { growth, deepest, .. } = self.rules[rule];
        let numbers = frontier
            .iter()
            .filter(|&&value| !program.constants.is_null(value))
            .map(|&value| program.constants.depth(value));
        let nulls = if program.rules[rule].existentials.is_empty() {
            0
        } else {
            program.constants.depth_over(frontier)
        };
        let (depth, usual_edges) = match growth {
            Growth::None => (0, 0),
            Growth::Nulls => (nulls, EDGES_FROM_NULLS),
            Growth::Numbers { is_guarded } => (
                numbers.fold(nulls, u32::max),
                if is_guarded { EDGES_FROM_GUARDED_NUMBERS } else { EDGES_FROM_NUMBERS },
            ),
        };
        if depth > deepest {
            self.cut(rule, Cut::Depth(deepest));
            return false;
        }
        if depth > 1 && self.is_breadth_bounded && !self.rules[rule].is_suspect {
            self.feeding.push(rule);
            let suspects = program
                .dependency_graph()
                .downstream(&self.feeding.iter().flat_map(|&id| program.rules[id].heads_of()).collect());
            program.rules.iter().for_each(|(id, own)| {
                self.rules[id].is_suspect = id == rule || suspects.has_any(&own.body.atoms)
            });
            self.allowed =
                self.allowed.max(usual_edges + EDGES_FOR_EACH * (edges.saturating_sub(self.spent)));
        }
        self.allowed = self.allowed.max(if depth > 1 { usual_edges } else { 0 });
        self.spent += usize::from(self.rules[rule].is_suspect);
        if self.spent > self.allowed && !std::mem::replace(&mut self.is_halted, true) {
            self.feeding.clone().into_iter().for_each(|own| self.cut(own, Cut::Breadth(self.allowed)));
        }
        true
    }

    /// The predicates that may lack something so far.
    pub fn end_stratum(&mut self, program: &Program, notices: &mut Vec<Notice>) -> Predicates {
        (self.spent, self.is_halted) = (0, false);
        notices.extend(&self.notices[notices.len()..]);
        let cut: Predicates = notices
            .iter()
            .filter(|own| own.is_bound())
            .flat_map(|own| program.rules[own.rule].heads_of())
            .collect();
        if cut.is_empty() { cut } else { program.dependency_graph().downstream(&cut) }
    }
}
