//! The rules and facts that one goal is decided by, in a form that owes nothing to the knowledge base once it is made.

use foldhash::{HashMap, HashSet};

use crate::base::{CopyOnWrite, Id, IdVec};
use crate::chase::Chase;
use crate::graph::WhatIf;
use crate::kb::{
    Atom, ConstantId, Constants, EQUALS, FALSE, Goal, PredicateId, Rule, RuleId, StatementId, Term,
    VariableId,
};
use crate::program::{Growth, Program};

/// A rule, with what the chase needs to know of it.
#[derive(Default)]
pub(super) struct Law {
    pub rule: Rule,
    pub frontier: Vec<VariableId>,
    /// It is only needed while one of these is on. Empty if it always is.
    pub owners: Vec<StatementId>,
    /// Whether it is supposed for the sake of the goal, and so no part of what must be consistent.
    pub is_supposed: bool,
    pub distinct: Option<[VariableId; 2]>,
    /// Whether it concludes only about individuals with names.
    pub is_for_names: bool,
    pub growth: Option<Growth>,
    /// For each negated atom, the rows that fit it in the whole knowledge base, with `None` where any value will do.
    /// `None` if they are not all known.
    pub denied: Option<Vec<HashSet<Vec<Option<ConstantId>>>>>,
}

impl Law {
    pub fn new(rule: Rule) -> Self {
        Self { frontier: rule.frontier(), rule, denied: Some(Vec::new()), ..Self::default() }
    }
}

/// How a predicate appears in proofs.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Plain,
    /// It is not the user's own.
    Auxiliary,
    /// Its last two arguments are equal.
    Equation,
    Hidden,
}

pub(super) struct Predicate {
    pub name: String,
    pub look: Look,
    /// How much work a case that concludes it is likely to bring.
    pub cost: u8,
}

/// What the chase must know of an ontology's rules, whose nulls hang in trees.
#[derive(Clone, Copy)]
pub(super) struct Forest {
    pub same: PredicateId,
    pub unsure: PredicateId,
    pub minds_parents: bool,
}

pub(crate) struct Theory {
    pub(super) laws: IdVec<RuleId, Law>,
    pub(super) facts: Vec<(Option<StatementId>, PredicateId, Vec<ConstantId>)>,
    /// Those of the knowledge base come first.
    pub(super) predicates: IdVec<PredicateId, Predicate>,
    pub(super) constants: CopyOnWrite<Constants>,
    pub(super) contradiction: PredicateId,
    /// It holds of the goal's selected variables where the goal does.
    pub(super) answer: PredicateId,
    pub(super) equals: Option<PredicateId>,
    pub(super) forest: Option<Forest>,
    pub(super) goal: Goal,
    /// How many statements the knowledge base has.
    pub(super) statements: usize,
    /// The statements of which the laws may say less, in order.
    pub skipped: Vec<StatementId>,
    pub is_goal_partial: bool,
}

impl Theory {
    pub(super) fn empty(program: &Program, goal: &Goal) -> Self {
        let predicate = |id| Predicate { name: program.shown(id).into_owned(), look: Look::Plain, cost: 1 };
        let mut predicates: IdVec<_, _> = program.arities.ids().map(predicate).collect();
        let mut own = |name: &str, look| predicates.push(Predicate { name: name.into(), look, cost: 1 });
        Self {
            contradiction: program
                .predicates
                .find(FALSE)
                .filter(|&id| program.arities[id] == 0)
                .unwrap_or_else(|| own(FALSE, Look::Plain)),
            answer: own("", Look::Hidden),
            laws: IdVec::default(),
            facts: Vec::new(),
            constants: program.constants.clone(),
            equals: program.predicates.find(EQUALS),
            forest: None,
            goal: goal.clone(),
            statements: program.kb.statements.len(),
            skipped: Vec::new(),
            is_goal_partial: false,
            predicates,
        }
    }

    /// `None` unless a disjunctive rule bears on the goal. Negation is read against `chase`, in which `what_if` holds.
    pub fn of_rules(
        program: &mut Program,
        (goal, selected): (&Goal, &[usize]),
        is_off: &dyn Fn(StatementId) -> bool,
        (chase, what_if): (&Chase, &WhatIf),
    ) -> Option<Self> {
        let is_on = |rule: &Rule| !rule.statement.is_some_and(is_off);
        program.rules.values().iter().find(|rule| rule.is_disjunctive() && is_on(rule))?;
        let mut body = goal.resolve(program)?;
        let needed =
            program.dependency_graph().upstream(&body.atoms.iter().map(|atom| atom.predicate).collect());
        program
            .rules
            .values()
            .iter()
            .find(|rule| rule.is_disjunctive() && is_on(rule) && needed.has_any(&rule.heads))?;

        let variables = goal.variables.iter().map(|name| program.words.intern(name).0).collect();
        let (program, mut this) = (&*program, Self::empty(program, goal));
        let facts = program.kb.stated_facts().filter(|own| !is_off(own.0));
        this.facts.extend(facts.map(|(id, predicate, arguments)| (Some(id), predicate, arguments.to_vec())));
        let mut rows = HashMap::<_, Vec<_>>::default();
        let negating = program.rules.values().iter().map(|rule| &rule.body).chain([&body]);
        rows.extend(negating.flat_map(|body| &body.negated).map(|atom| (atom.predicate, Vec::new())));
        for atom in chase.facts().filter(|&atom| what_if.holds(atom)) {
            rows.entry(chase.graph.atoms.predicate(atom))
                .and_modify(|own| own.push(chase.graph.atoms.arguments(atom)));
        }
        let law = |rule: Rule| {
            let is_bound = |term: &Term| {
                let mut bound = rule.body.atoms.iter().flat_map(Atom::variables);
                let mut computed = rule.body.comparisons.iter().flat_map(|test| test.variables());
                term.variable()
                    .is_none_or(|own| bound.any(|other| other == own) || computed.any(|other| other == own))
            };
            let fitting = |atom: &Atom| {
                let known = |row: &&[ConstantId]| {
                    row.iter()
                        .zip(&atom.terms)
                        .map(|(&value, term)| is_bound(term).then_some(value))
                        .collect()
                };
                rows[&atom.predicate].iter().map(known).collect()
            };
            let denied = (!chase.incomplete.has_any(&rule.body.negated))
                .then(|| rule.body.negated.iter().map(fitting).collect());
            Law { denied, ..Law::new(rule) }
        };
        for (id, rule) in program.rules.iter() {
            // A null is known by the place of its rule, so one that is off leaves a blank.
            let growth = program.strata().map(|own| own.growth[id]).filter(|&own| own != Growth::None);
            this.laws.push(if is_on(rule) { Law { growth, ..law(rule.clone()) } } else { Law::default() });
        }
        if body.atoms.iter().any(|atom| atom.predicate == this.contradiction) && selected.is_empty() {
            body = crate::kb::Body {
                atoms: vec![Atom { predicate: this.contradiction, terms: Vec::new() }],
                ..Default::default()
            };
        }
        let terms = selected.iter().map(|&at| Term::Variable(VariableId::new(at))).collect();
        this.laws.push(law(Rule {
            heads: vec![Atom { predicate: this.answer, terms }],
            body,
            variables,
            ..Rule::default()
        }));
        Some(this)
    }

    /// Whether the goal is the inconsistency itself.
    pub(super) fn asks_false(&self) -> bool {
        self.goal.body.atoms.iter().any(|atom| atom.predicate == FALSE)
    }

    pub fn is_of_axioms(&self) -> bool {
        self.forest.is_some()
    }
}
