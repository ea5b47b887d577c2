//! An abduction problem: the goal and the abducible predicates, with what the dependency graph tells about them.

use super::background::BackgroundTheory;
use crate::base::Lists;
use crate::kb::{Atom, Comparison, EQUALS, FALSE, PredicateId, PredicateSet, Rule, RuleId, Term};
use crate::program::Program;

/// A hypothesis is sampled on both sides of this many of the numbers in the rules' comparisons.
const MAX_THRESHOLDS: usize = 6;

pub(super) struct Problem {
    /// A rule without a head.
    pub goal: Rule,
    /// The predicates whose facts may be assumed.
    pub abducibles: PredicateSet,
    /// The predicates that a hypothesis can change.
    pub affected: PredicateSet,
    /// Those of the affected predicates that rest on negation, so that a hypothesis can make them lose a fact.
    pub nonmonotonic: PredicateSet,
    /// The predicates on which the goal or consistency depends.
    pub relevant: PredicateSet,
    /// The rules that are switched on.
    pub rules_by_head: Lists<PredicateId, RuleId>,
    /// The atom `false`, if the program has constraints and the goal does not ask about it.
    pub contradiction: Option<Atom>,
    /// Numbers with which the rules compare.
    pub thresholds: Vec<Term>,
    /// How many variables a state may have. It is set where resolution might not end otherwise.
    pub max_variables: Option<usize>,
    /// Whether resolution may miss a hypothesis, however long it runs.
    pub is_incomplete: bool,
}

impl Problem {
    pub fn new(background: &BackgroundTheory, goal: Rule, abducibles: PredicateSet) -> Self {
        let program = &*background.program;
        let dependencies = program.dependency_graph();
        let asked: PredicateSet = goal.body.all_atoms().map(|atom| atom.predicate).collect();
        let contradiction = program.predicates.find(FALSE).filter(|&predicate| !asked.contains(predicate));
        let affected = dependencies.downstream(&abducibles);
        let relevant = dependencies.upstream(&asked.iter().chain(contradiction).collect());
        // The rules through which a hypothesis can matter.
        let live_rules: Vec<_> = program
            .rules
            .values()
            .iter()
            .filter(|rule| relevant.contains_any(&rule.heads) && affected.occurs_in(&rule.body))
            .filter(|rule| !rule.statement.is_some_and(background.is_off))
            .collect();
        let max_variables = (is_recursive(program, &live_rules) || program.has_negation()).then(|| {
            let widest_rule = live_rules.iter().map(|rule| rule.variables.len()).max().unwrap_or(0);
            goal.variables.len() + background.depth.map_or(widest_rule + 1, |depth| depth as usize)
        });

        // Resolution does not see what a merge would give, nor the facts that a bounded chase has left out.
        let reaches_goal = dependencies.upstream(&asked);
        let may_merge = program
            .predicates
            .find(EQUALS)
            .is_some_and(|equals| reaches_goal.contains(equals) && affected.contains(equals));
        let lacks_facts = background
            .chase
            .incomplete
            .iter()
            .any(|predicate| reaches_goal.contains(predicate) && !affected.contains(predicate));
        Self {
            nonmonotonic: dependencies
                .depending_on_negation()
                .iter()
                .filter(|&predicate| affected.contains(predicate))
                .collect(),
            rules_by_head: index_rules_by_head(background),
            contradiction: contradiction.map(|predicate| Atom { predicate, terms: Vec::new() }),
            thresholds: find_thresholds(program, &live_rules),
            is_incomplete: may_merge || lacks_facts,
            max_variables,
            goal,
            abducibles,
            affected,
            relevant,
        }
    }
}

fn index_rules_by_head(background: &BackgroundTheory) -> Lists<PredicateId, RuleId> {
    let program = &*background.program;
    let mut entries: Vec<_> = program
        .rules
        .iter()
        .filter(|(_, rule)| rule.statement.is_some_and(|statement| !(background.is_off)(statement)))
        .flat_map(|(id, rule)| rule.head_predicates().map(move |head| (head, id)))
        .collect();
    entries.sort_unstable();
    entries.dedup();
    Lists::grouped(program.predicates.len(), entries.iter().copied())
}

fn is_recursive(program: &Program, rules: &[&Rule]) -> bool {
    let arcs: Vec<_> = rules
        .iter()
        .flat_map(|rule| {
            rule.body
                .positive_atoms()
                .flat_map(|atom| rule.head_predicates().map(|head| (atom.predicate, head)))
        })
        .collect();
    let components = Lists::grouped(program.predicates.len(), arcs.iter().copied()).strong_components();
    arcs.iter().any(|&(from, to)| components.of[from] == components.of[to])
}

fn find_thresholds(program: &Program, rules: &[&Rule]) -> Vec<Term> {
    let mut thresholds: Vec<_> = rules
        .iter()
        .flat_map(|rule| rule.body.comparisons().flat_map(Comparison::terms))
        .copied()
        .filter(|term| term.constant().is_some_and(|constant| program.constants.number(constant).is_some()))
        .collect();
    thresholds.sort_unstable();
    thresholds.dedup();
    thresholds.truncate(MAX_THRESHOLDS);
    thresholds
}
