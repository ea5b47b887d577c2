//! Which predicates rest on which: the strata of negation, and the rules that might invent values for ever.

use super::positions::Positions;
use super::{Atom, Body, Diagnostic, KnowledgeBase, PredicateId, Rule, RuleId};
use crate::base::{Id, IdVec, Lists, id_type};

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

/// A set of predicates.
#[derive(Clone, Default)]
pub(crate) struct Predicates(IdVec<PredicateId, bool>);

impl Predicates {
    #[inline]
    pub fn has(&self, predicate: PredicateId) -> bool {
        self.0.get(predicate) == Some(&true)
    }

    pub fn has_any(&self, atoms: &[Atom]) -> bool {
        atoms.iter().any(|atom| self.has(atom.predicate))
    }

    pub fn bears_on(&self, body: &Body) -> bool {
        self.has_any(&body.atoms) || self.has_any(&body.negated)
    }

    pub fn is_empty(&self) -> bool {
        !self.0.values().contains(&true)
    }

    pub fn insert(&mut self, predicate: PredicateId) {
        while self.0.len() <= predicate.index() {
            self.0.push(false);
        }
        self.0[predicate] = true;
    }

    pub fn iter(&self) -> impl Iterator<Item = PredicateId> {
        self.0.ids().filter(|&predicate| self.0[predicate])
    }
}

impl FromIterator<PredicateId> for Predicates {
    fn from_iter<T: IntoIterator<Item = PredicateId>>(predicates: T) -> Self {
        let mut set = Self::default();
        predicates.into_iter().for_each(|predicate| set.insert(predicate));
        set
    }
}

fn premises(rule: &Rule) -> impl Iterator<Item = PredicateId> + Clone {
    rule.body.atoms.iter().chain(&rule.body.negated).map(|atom| atom.predicate)
}

/// Each predicate of a body, with each that its rule concludes.
fn uses(kb: &KnowledgeBase) -> impl Iterator<Item = (PredicateId, PredicateId)> + Clone {
    let pairs =
        |rule| premises(rule).flat_map(move |premise| Rule::heads_of(rule).map(move |head| (premise, head)));
    kb.rules.values().iter().flat_map(pairs)
}

impl Rule {
    pub fn heads_of(&self) -> impl Iterator<Item = PredicateId> + Clone {
        self.heads.iter().map(|head| head.predicate)
    }
}

impl KnowledgeBase {
    fn closure(&self, arcs: &[(PredicateId, PredicateId)], starts: &Predicates) -> Predicates {
        let before = Lists::grouped(self.predicates.len(), arcs.iter().copied()).reached(starts.iter());
        Predicates(before.values().iter().map(Option::is_some).collect())
    }

    /// These predicates, and all that rest on them.
    pub fn downstream(&self, starts: &Predicates) -> Predicates {
        self.closure(&uses(self).collect::<Vec<_>>(), starts)
    }

    /// These predicates, and all on which they rest.
    pub fn upstream(&self, starts: &Predicates) -> Predicates {
        self.closure(&uses(self).map(|(premise, head)| (head, premise)).collect::<Vec<_>>(), starts)
    }

    /// The predicates whose facts may differ from case to case.
    pub fn resting_on_cases(&self) -> Predicates {
        self.resting_on_cases_of(&|_| true)
    }

    pub fn resting_on_cases_of(&self, is_there: &dyn Fn(&Rule) -> bool) -> Predicates {
        let disjunctive = self.rules.values().iter().filter(|rule| rule.is_disjunctive() && is_there(rule));
        let starts: Predicates = disjunctive.flat_map(Rule::heads_of).collect();
        if starts.is_empty() { starts } else { self.downstream(&starts) }
    }

    /// The message and the hint for negating such a predicate.
    pub fn negated_case(&self, predicate: &str) -> (String, &'static str) {
        (
            format!("`{predicate}` rests on a disjunction, so it cannot be negated"),
            "it may hold in one case and not in another; give its opposite a name, and a constraint against having both",
        )
    }

    /// The predicates that can lose a fact when a statement is added.
    pub fn resting_on_negation(&self) -> Predicates {
        let negating = self.rules.values().iter().filter(|rule| !rule.body.negated.is_empty());
        self.downstream(&negating.flat_map(Rule::heads_of).collect())
    }
}

pub(crate) struct Dependencies {
    pub strata: Lists<StratumId, RuleId>,
    pub growth: IdVec<RuleId, Growth>,
}

impl Dependencies {
    pub(super) fn new(kb: &KnowledgeBase) -> Result<Self, Diagnostic> {
        let arcs = Lists::grouped(kb.predicates.len(), uses(kb).collect::<Vec<_>>().iter().copied());
        let cycles = arcs.cycles();
        let on_cycle = |rule: &Rule, premise: PredicateId| {
            rule.heads_of().find(|&head| cycles.of[head] == cycles.of[premise])
        };
        let varying = kb.resting_on_cases();
        for rule in kb.rules.values() {
            for negated in rule.body.negated.iter().map(|atom| atom.predicate) {
                if let (Some(head), Some(statement)) = (on_cycle(rule, negated), rule.statement) {
                    let (message, hint) = unstratified(kb, &arcs.path(head, negated));
                    return Err(kb.error(statement, message, hint));
                }
                if let Some(statement) = rule.statement.filter(|_| varying.has(negated)) {
                    let (message, hint) = kb.negated_case(&kb.predicates[negated]);
                    return Err(kb.error(statement, message, hint));
                }
            }
        }

        let of = &cycles.of;
        let concluding =
            kb.rules.iter().flat_map(|(id, rule)| rule.heads_of().map(move |head| (of[head], id)));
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
            let rules = concluding[component].iter().map(|&id| &kb.rules[id]);
            levels[component] = rules.filter_map(|rule| level_of(rule, &levels)).max().unwrap_or(0);
        }
        let strata: Vec<_> = kb
            .rules
            .iter()
            .map(|(id, rule)| (StratumId::new(level_of(rule, &levels).unwrap_or(0)), id))
            .collect();
        let count = strata.iter().map(|(stratum, _)| stratum.index() + 1).max().unwrap_or(1);

        let positions =
            kb.rules.values().iter().any(|rule| !rule.existentials.is_empty()).then(|| Positions::new(kb));
        let growth = |rule: &Rule| {
            let is_computed =
                |variable| !rule.body.atoms.iter().flat_map(Atom::variables).any(|own| own == variable);
            let computes =
                rule.body.comparisons.iter().any(|test| test.left.0.len() + test.right.0.len() > 2);
            if computes
                && rule.frontier().into_iter().any(is_computed)
                && premises(rule).any(|premise| on_cycle(rule, premise).is_some())
            {
                let is_guarded =
                    rule.body.comparisons.iter().any(|test| test.relation != super::Relation::Equal);
                Growth::Numbers { is_guarded: is_guarded || !rule.body.negated.is_empty() }
            } else if positions.as_ref().is_some_and(|positions| positions.feedback(rule).is_some()) {
                Growth::Nulls
            } else {
                Growth::None
            }
        };
        Ok(Self {
            strata: Lists::grouped(count, strata.iter().copied()),
            growth: kb.rules.values().iter().map(growth).collect(),
        })
    }
}

/// The message and the hint for a path from the head of a rule to a predicate that the rule negates.
fn unstratified(kb: &KnowledgeBase, path: &[PredicateId]) -> (String, String) {
    const MOST_SHOWN: usize = 12;
    let (head, negated) = (&kb.predicates[path[0]], &kb.predicates[path[path.len() - 1]]);
    let mut cycle = format!("`{head}` needs `not {negated}`");
    for step in path.windows(2).rev().take(MOST_SHOWN) {
        let concludes = |rule: &&Rule| {
            rule.heads_of().any(|own| own == step[1]) && premises(rule).any(|own| own == step[0])
        };
        let rule = kb.rules.values().iter().find(concludes);
        let is_negated =
            rule.is_some_and(|rule| rule.body.atoms.iter().all(|atom| atom.predicate != step[0]));
        let place = rule.and_then(|rule| rule.statement).map(|statement| kb.place(statement));
        cycle += &format!(
            ", which needs `{}{}`{}",
            if is_negated { "not " } else { "" },
            &kb.predicates[step[0]],
            place.map_or_else(String::new, |(file, line)| format!(" ({file}:{line})"))
        );
    }
    cycle += if path.len() > MOST_SHOWN + 1 { ", and so on" } else { "" };
    (
        format!("a cycle through negation: {cycle}"),
        format!("`{negated}` must be settled before it is negated, so it cannot rest on this rule"),
    )
}
