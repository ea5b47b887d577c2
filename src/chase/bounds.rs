//! Stops rules that feed on the nulls or numbers that they invent, and records what may be missing for it.
//!
//! There are two bounds, both our own. The depth bound limits how deeply invented values are nested. The breadth
//! bound limits how many triggers may fire once a rule has started to feed on itself; a depth that the user sets
//! lifts it, and `breadth` spares the rules that end by themselves.
//!
//! Invariant: whenever a trigger is left out, a [`Notice`] names its rule or one on which it depends.

use std::mem::{self, Discriminant};

use foldhash::HashSet;

use super::notice::{Cause, Notice};
use super::settings::Settings;
use crate::base::IdVec;
use crate::kb::{ConstantId, FALSE, PredicateSet, Rule, RuleId, Undefined, VariableId};
use crate::program::{Growth, Program};

/// Linear rules are decided by rewriting, so a few nulls are enough to show how the chase goes on.
const MAX_DEPTH_OF_LINEAR_NULLS: u32 = 6;
pub(crate) const MAX_DEPTH_OF_NULLS: u32 = 50;
/// What depends on a disjunction is decided by the disjunctive chase, which makes its own nulls.
const MAX_DEPTH_UNDER_DISJUNCTION: u32 = 2;
const MAX_DEPTH_OF_NUMBERS: u32 = 10_000;
const MAX_DEPTH_OF_NUMBERS_WITH_STOP_CONDITION: u32 = 1_000_000;
/// A counter's limit may be so far off as to stand for none. This many steps fit in memory, in a browser too.
const MAX_DEPTH_OF_COUNTERS: u32 = if cfg!(target_pointer_width = "32") { 3_000_000 } else { 10_000_000 };

const BREADTH_OF_NULLS: usize = 30_000;
const BREADTH_OF_NUMBERS: usize = 300_000;
const BREADTH_OF_NUMBERS_WITH_STOP_CONDITION: usize = 3_000_000;
/// Large data may rightly give more: this many further triggers for each edge made before the feedback began.
const BREADTH_PER_EDGE: usize = 10;

#[derive(Default)]
pub(super) struct Bounds {
    rules: IdVec<RuleId, RuleBound>,
    is_breadth_bounded: bool,
    /// The rules that have started to feed on their own values, and are not exempt.
    self_feeding: Vec<RuleId>,
    /// How many triggers of metered rules have fired in this stratum.
    breadth: usize,
    max_breadth: usize,
    /// Whether the breadth has run out in this stratum.
    is_halted: bool,
    notices: Vec<Notice>,
    /// How many of the notices are from strata that are finished.
    finished_notices: usize,
    /// A rule gets one notice for each kind of cause.
    noted: HashSet<(RuleId, Discriminant<Cause>, Option<Undefined>)>,
}

struct RuleBound {
    growth: Growth,
    max_depth: u32,
    /// The depth that its notice tells of. It differs only where the disjunctive chase goes on from `max_depth`.
    told_depth: u32,
    /// The greatest depth of a trigger that has fired.
    reached_depth: u32,
    /// What that was when half of the breadth had been spent.
    halfway_depth: u32,
    /// Empty unless the rule invents something.
    frontier: Vec<VariableId>,
    /// Whether its triggers count towards the breadth, because it depends on a rule that feeds on itself.
    is_metered: bool,
    /// Whether it is known to end, and so may feed on itself without being metered.
    is_exempt: bool,
    /// Whether it fires no more, because the goal does not need it.
    is_dropped: bool,
}

impl Bounds {
    pub fn new(program: &Program, settings: Settings) -> Self {
        let Some(strata) = program.strata() else { return Self::default() };
        let is_constraint =
            |rule: &Rule| rule.head_predicates().all(|head| &program.predicates[head] == FALSE);
        let is_linear = program.rules.values().iter().all(|rule| {
            rule.body.has_only_atoms() && (rule.body.positive_atoms().count() <= 1 || is_constraint(rule))
        });
        let under_disjunction = program
            .dependency_graph()
            .depending_on_present_disjunction(&|rule| !settings.is_absent(rule.statement));
        let bound_rule = |(id, &growth): (RuleId, &Growth)| {
            let rule = &program.rules[id];
            let mut max_depth = settings.depth.unwrap_or(match growth {
                Growth::Counter => MAX_DEPTH_OF_COUNTERS,
                Growth::Numbers { has_stop_condition: true } => MAX_DEPTH_OF_NUMBERS_WITH_STOP_CONDITION,
                Growth::Numbers { has_stop_condition: false } => MAX_DEPTH_OF_NUMBERS,
                _ if is_linear && !settings.is_restricted => MAX_DEPTH_OF_LINEAR_NULLS,
                _ => MAX_DEPTH_OF_NULLS,
            });
            let mut told_depth = max_depth;
            if growth == Growth::Nulls && rule.head_predicates().all(|head| under_disjunction.contains(head))
            {
                told_depth = settings.depth.unwrap_or(MAX_DEPTH_OF_NULLS);
                max_depth = max_depth.min(MAX_DEPTH_UNDER_DISJUNCTION);
            }
            let invents = growth != Growth::None || !rule.existentials.is_empty();
            let frontier = if invents { rule.frontier() } else { Vec::new() };
            RuleBound {
                growth,
                max_depth,
                told_depth,
                reached_depth: 0,
                halfway_depth: 0,
                frontier,
                is_metered: false,
                is_exempt: false,
                is_dropped: false,
            }
        };
        Self {
            rules: strata.growth.iter().map(bound_rule).collect(),
            is_breadth_bounded: settings.depth.is_none(),
            ..Self::default()
        }
    }

    pub fn frontier(&self, rule: RuleId) -> &[VariableId] {
        &self.rules[rule].frontier
    }

    /// Whether a rule may fire no more in this stratum.
    #[inline]
    pub fn has_halted(&self, rule: RuleId) -> bool {
        let bound = &self.rules[rule];
        bound.is_dropped || self.is_halted && bound.is_metered
    }

    /// Records that a trigger of the rule was left out.
    pub fn note(&mut self, rule: RuleId, cause: Cause) {
        let fault = if let Cause::Arithmetic(fault) = cause { Some(fault) } else { None };
        if self.noted.insert((rule, mem::discriminant(&cause), fault)) {
            self.notices.push(Notice { rule, cause });
        }
    }

    /// Says whether a rule may fire with these values for its frontier, and counts the trigger if so.
    pub fn admit_trigger(
        &mut self,
        program: &Program,
        rule: RuleId,
        frontier: &[ConstantId],
        edge_count: usize,
    ) -> bool {
        let RuleBound { growth, max_depth, told_depth, reached_depth, is_metered, is_exempt, .. } =
            self.rules[rule];
        let depth = trigger_depth(program, &program.rules[rule], growth, frontier);
        if depth > max_depth {
            self.note(rule, Cause::Depth(told_depth));
            return false;
        }
        self.rules[rule].reached_depth = reached_depth.max(depth);
        if self.breadth <= self.max_breadth / 2 {
            self.rules[rule].halfway_depth = reached_depth.max(depth);
        }
        let is_self_feeding = depth > 1;
        if is_self_feeding && !is_exempt {
            let mut max_breadth = match growth {
                Growth::None => 0,
                Growth::Nulls => BREADTH_OF_NULLS,
                Growth::Counter | Growth::Numbers { has_stop_condition: false } => BREADTH_OF_NUMBERS,
                Growth::Numbers { has_stop_condition: true } => BREADTH_OF_NUMBERS_WITH_STOP_CONDITION,
            };
            if self.is_breadth_bounded && !is_metered {
                self.self_feeding.push(rule);
                self.choose_metered(program);
                max_breadth += BREADTH_PER_EDGE * edge_count.saturating_sub(self.breadth);
            }
            self.max_breadth = self.max_breadth.max(max_breadth);
        }
        self.breadth += usize::from(self.rules[rule].is_metered);
        true
    }

    /// Whether the breadth has just run out, so that rules must be halted, dropped or exempted.
    pub fn is_breadth_spent(&self) -> bool {
        self.breadth > self.max_breadth && !self.is_halted
    }

    /// The rules that are metered for feeding on the numbers that they compute.
    pub fn feeding_on_numbers(&self) -> Vec<RuleId> {
        self.self_feeding.iter().copied().filter(|&rule| self.rules[rule].growth.is_of_numbers()).collect()
    }

    pub fn is_counter(&self, rule: RuleId) -> bool {
        self.rules[rule].growth == Growth::Counter
    }

    pub fn is_metered(&self, rule: RuleId) -> bool {
        self.rules[rule].is_metered
    }

    pub fn has_bounded(&self, rule: RuleId) -> bool {
        self.notices.iter().any(|notice| notice.rule == rule && notice.is_bound())
    }

    /// Stops the metered rules for the rest of the stratum.
    pub fn halt(&mut self) {
        self.is_halted = true;
        for rule in self.self_feeding.clone() {
            // The derivations have doubled since halfway. A rule that began later is not trusted that far.
            let RuleBound { reached_depth, halfway_depth, .. } = self.rules[rule];
            let next_depth = reached_depth + (reached_depth - halfway_depth).min(reached_depth / 4).max(1);
            self.note(rule, Cause::Breadth { derivations: self.max_breadth, next_depth });
        }
    }

    /// Stops metering the rules that end by themselves, drops those that are not needed, and starts the count anew.
    pub fn release(&mut self, program: &Program, ending: &[RuleId], unneeded: &[RuleId]) {
        for &rule in ending {
            self.rules[rule].is_exempt = true;
        }
        for &rule in unneeded {
            self.rules[rule].is_dropped = true;
            self.note(rule, Cause::Unneeded);
        }
        self.self_feeding.retain(|&rule| !self.rules[rule].is_exempt && !self.rules[rule].is_dropped);
        self.choose_metered(program);
        self.breadth = 0;
    }

    /// Meters the rules that depend on one that feeds on itself.
    fn choose_metered(&mut self, program: &Program) {
        let heads = self.self_feeding.iter().flat_map(|&id| program.rules[id].head_predicates()).collect();
        let downstream = program.dependency_graph().downstream(&heads);
        for (id, rule) in program.rules.iter() {
            let bound = &mut self.rules[id];
            bound.is_metered = !bound.is_dropped
                && (self.self_feeding.contains(&id) || downstream.contains_any(rule.body.positive_atoms()));
        }
    }

    /// Resets the breadth, and returns the predicates that may be incomplete so far.
    pub fn end_stratum(&mut self, program: &Program) -> PredicateSet {
        self.breadth = 0;
        self.is_halted = false;
        self.finished_notices = self.notices.len();
        let bounded = self.notices.iter().filter(|notice| notice.is_bound());
        let heads: PredicateSet =
            bounded.flat_map(|notice| program.rules[notice.rule].head_predicates()).collect();
        if heads.is_empty() { heads } else { program.dependency_graph().downstream(&heads) }
    }

    /// The greatest depth of any trigger that has fired.
    pub fn reached_depth(&self) -> u32 {
        self.rules.values().iter().map(|bound| bound.reached_depth).max().unwrap_or(0)
    }

    /// The notices of the strata that were finished.
    pub fn into_notices(mut self) -> Vec<Notice> {
        self.notices.truncate(self.finished_notices);
        self.notices
    }
}

/// How deeply nested the values are that a trigger invents, or 0 if its rule cannot feed on them.
fn trigger_depth(program: &Program, rule: &Rule, growth: Growth, frontier: &[ConstantId]) -> u32 {
    let constants = &program.constants;
    let null_depth = || if rule.existentials.is_empty() { 0 } else { constants.depth_over(frontier) };
    match growth {
        Growth::None => 0,
        Growth::Nulls => null_depth(),
        Growth::Counter | Growth::Numbers { .. } => {
            let numbers = frontier.iter().filter(|&&value| !constants.is_null(value));
            numbers.map(|&number| constants.depth(number)).fold(null_depth(), u32::max)
        }
    }
}
