//! Stratification, and the rules that might invent values for ever.

use super::Program;
use super::positions::Positions;
use crate::base::{Id, IdVec, Lists, id_type};
use crate::kb::{Atom, Diagnostic, PredicateId, Relation, Rule, RuleId};

id_type!(/** The rules that apply once all that they negate is settled. */ StratumId);

/// How a rule can feed on what it has itself invented.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Growth {
    None,
    Nulls,
    /// `is_guarded` says whether it has a comparison that could end that.
    Numbers {
        is_guarded: bool,
    },
}

pub(crate) struct Strata {
    pub rules: Lists<StratumId, RuleId>,
    pub growth: IdVec<RuleId, Growth>,
}

impl Strata {
    pub(super) fn new(program: &Program) -> Result<Self, Diagnostic> {
        let arcs =
            Lists::grouped(program.predicates.len(), program.dependency_graph().arcs().iter().copied());
        let cycles = arcs.cycles();
        let on_cycle = |rule: &Rule, premise: PredicateId| {
            rule.heads_of().find(|&head| cycles.of[head] == cycles.of[premise])
        };
        let varying = program.dependency_graph().resting_on_cases();
        for rule in program.rules.values() {
            for negated in rule.body.negated.iter().map(|atom| atom.predicate) {
                if let (Some(head), Some(statement)) = (on_cycle(rule, negated), rule.statement) {
                    let (message, hint) = unstratified(program, &arcs.path(head, negated));
                    return Err(program.kb.error(statement, message, hint));
                }
                if let Some(statement) = rule.statement.filter(|_| varying.has(negated)) {
                    let (message, hint) = negates_disjunction(&program.predicates[negated]);
                    return Err(program.kb.error(statement, message, hint));
                }
            }
        }

        let of = &cycles.of;
        let concluding =
            program.rules.iter().flat_map(|(id, rule)| rule.heads_of().map(move |head| (of[head], id)));
        let (concluding, mut levels) = (Lists::grouped(arcs.len(), concluding), IdVec::filled(0, arcs.len()));
        let level_of = |rule: &Rule, levels: &IdVec<PredicateId, usize>| {
            let level = |atom: &Atom| levels[cycles.of[atom.predicate]];
            rule.body
                .atoms
                .iter()
                .map(level)
                .chain(rule.body.negated.iter().map(|atom| level(atom) + 1))
                .max()
        };
        for component in cycles.members.ids().rev() {
            let rules = concluding[component].iter().map(|&id| &program.rules[id]);
            levels[component] = rules.filter_map(|rule| level_of(rule, &levels)).max().unwrap_or(0);
        }
        let strata: Vec<_> = program
            .rules
            .iter()
            .map(|(id, rule)| (StratumId::new(level_of(rule, &levels).unwrap_or(0)), id))
            .collect();
        let count = strata.iter().map(|(stratum, _)| stratum.index() + 1).max().unwrap_or(1);

        let positions = program
            .rules
            .values()
            .iter()
            .any(|rule| !rule.existentials.is_empty())
            .then(|| Positions::new(program));
        let growth = |rule: &Rule| {
            let is_computed =
                |variable| !rule.body.atoms.iter().flat_map(Atom::variables).any(|own| own == variable);
            let computes =
                rule.body.comparisons.iter().any(|test| test.left.0.len() + test.right.0.len() > 2);
            if computes
                && rule.frontier().into_iter().any(is_computed)
                && rule.premises_of().any(|premise| on_cycle(rule, premise).is_some())
            {
                let is_guarded = rule.body.comparisons.iter().any(|test| test.relation != Relation::Equal);
                Growth::Numbers { is_guarded: is_guarded || !rule.body.negated.is_empty() }
            } else if positions.as_ref().is_some_and(|positions| positions.feedback(rule).is_some()) {
                Growth::Nulls
            } else {
                Growth::None
            }
        };
        Ok(Self {
            rules: Lists::grouped(count, strata.iter().copied()),
            growth: program.rules.values().iter().map(growth).collect(),
        })
    }
}

/// The message and the hint for negating a predicate that rests on a disjunction.
pub(crate) fn negates_disjunction(predicate: &str) -> (String, &'static str) {
    (
        format!("`{predicate}` rests on a disjunction, so it cannot be negated"),
        "it may hold in one case and not in another; give its opposite a name, and a constraint against having both",
    )
}

/// The message and the hint for a path from the head of a rule to a predicate that the rule negates.
fn unstratified(program: &Program, path: &[PredicateId]) -> (String, String) {
    const MOST_SHOWN: usize = 12;
    let (head, negated) = (&program.predicates[path[0]], &program.predicates[path[path.len() - 1]]);
    let mut cycle = format!("`{head}` needs `not {negated}`");
    for step in path.windows(2).rev().take(MOST_SHOWN) {
        let concludes = |rule: &&Rule| {
            rule.heads_of().any(|own| own == step[1]) && rule.premises_of().any(|own| own == step[0])
        };
        let rule = program.rules.values().iter().find(concludes);
        let is_negated =
            rule.is_some_and(|rule| rule.body.atoms.iter().all(|atom| atom.predicate != step[0]));
        let place = rule.and_then(|rule| rule.statement).map(|statement| program.kb.place(statement));
        cycle += &format!(
            ", which needs `{}{}`{}",
            if is_negated { "not " } else { "" },
            &program.predicates[step[0]],
            place.map_or_else(String::new, |(file, line)| format!(" ({file}:{line})"))
        );
    }
    cycle += if path.len() > MOST_SHOWN + 1 { ", and so on" } else { "" };
    (
        format!("a cycle through negation: {cycle}"),
        format!("`{negated}` must be settled before it is negated, so it cannot rest on this rule"),
    )
}
