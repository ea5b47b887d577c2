//! Finds the triggers that a new atom makes, and works out what each concludes.

use super::store::{Match, Store, Values, plan};
use super::theory::{Law, Theory};
use crate::base::{Budget, Id, IdVec, Lists, StopReason, id_type};
use crate::graph::AtomId;
use crate::kb::{Atom, ConstantId, Constants, PredicateId, RuleId, Term, Undefined, Value};

id_type!(/** A match of a rule's body in the case in hand. */ TriggerId);

/// The triggers so far, and the plans by which more are found.
#[derive(Default)]
pub(super) struct Triggers {
    pub laws: IdVec<TriggerId, RuleId>,
    pub values: Lists<TriggerId, Option<ConstantId>>,
    pub premises: Lists<TriggerId, AtomId>,
    /// Whether one was left out, though it may hold.
    pub is_unsure: bool,
    /// Each premise of each rule, by its predicate, with the place of its plan.
    uses: Lists<PredicateId, (RuleId, usize, usize)>,
    plans: Vec<Option<Vec<usize>>>,
    scratch: Match,
}

/// Works out the variables that a rule computes, and says whether its tests pass. `None` if that is not known.
fn passes(law: &Law, constants: &mut Constants, values: &mut Values) -> Option<bool> {
    let value = |values: &Values, term: Term| {
        term.under(values).expect("a safe rule binds each variable that it reads")
    };
    let fails = |fault| (fault != Undefined::TooLong).then_some(false);
    let (rule, is_null) = (&law.rule, |constants: &Constants, own: Option<ConstantId>| {
        own.is_some_and(|own| constants.is_null(own))
    });
    if law.distinct.is_some_and(|[a, b]| values[a.index()] == values[b.index()])
        || rule.sort.is_some_and(|(variable, wanted)| is_null(constants, values[variable.index()]) != wanted)
        || law.is_for_names && law.frontier.iter().any(|own| is_null(constants, values[own.index()]))
    {
        return Some(false);
    }
    while let Some((target, expression)) =
        rule.body.comparisons.iter().find_map(|test| test.assignment(&|own| values[own.index()].is_some()))
    {
        values[target.index()] = Some(match constants.evaluate(expression, &|term| value(values, term)) {
            Ok(Value::Constant(constant)) => constant,
            Ok(Value::Number(number)) => constants.invent(&number.to_string(), 1),
            Err(fault) => return fails(fault),
        });
    }
    for test in &rule.body.comparisons {
        match constants.holds(test, &|term| value(values, term)) {
            Ok(true) => {}
            Ok(false) => return Some(false),
            Err(fault) => return fails(fault),
        }
    }
    for (at, atom) in rule.body.negated.iter().enumerate() {
        let row: Vec<_> = atom.terms.iter().map(|term| term.under(values)).collect();
        // Which nulls there are depends on the kind of chase.
        if law.denied.as_ref().filter(|_| !row.iter().any(|&own| is_null(constants, own)))?[at].contains(&row)
        {
            return Some(false);
        }
    }
    Some(true)
}

impl Triggers {
    pub fn new(theory: &Theory) -> Self {
        let premises = theory.laws.iter().flat_map(|(id, law)| {
            law.rule.body.atoms.iter().enumerate().map(move |(place, atom)| (atom.predicate, id, place))
        });
        let uses: Vec<_> =
            premises.enumerate().map(|(at, (predicate, id, place))| (predicate, (id, place, at))).collect();
        Self {
            plans: vec![None; uses.len()],
            uses: Lists::grouped(theory.predicates.len(), uses.iter().copied()),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.laws.len()
    }

    pub fn bytes(&self) -> usize {
        self.values.bytes() + self.premises.bytes() + 16 * self.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.laws.truncate(len);
        self.values.truncate(len);
        self.premises.truncate(len);
    }

    /// Adds the trigger of a rule whose body has no atom.
    pub fn start(&mut self, theory: &mut Theory, id: RuleId) {
        let mut values = vec![None; theory.laws[id].rule.variables.len()];
        match passes(&theory.laws[id], &mut theory.constants, &mut values) {
            Some(true) => _ = (self.laws.push(id), self.values.push(values), self.premises.push([])),
            known => self.is_unsure |= known.is_none(),
        }
    }

    /// Adds the triggers in which the atom that was last taken is the newest premise.
    pub fn find(
        &mut self,
        (theory, is_active): (&mut Theory, &IdVec<RuleId, bool>),
        store: &Store,
        atom: AtomId,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let Self { laws, values, premises, is_unsure, uses, plans, scratch } = self;
        let mut stopped = Ok(());
        for &(id, place, at) in uses[store.predicate(atom)].iter().filter(|own| is_active[own.0]) {
            let (law, constants) = (&theory.laws[id], &mut theory.constants);
            let (atoms, variables) = (&law.rule.body.atoms, law.rule.variables.len());
            scratch.work += 1;
            scratch.values.clear();
            scratch.values.resize(variables, None);
            if !atoms[place].bind(store.arguments(atom), &mut scratch.values) {
                continue;
            }
            scratch.premises.resize(atoms.len(), atom);
            scratch.premises[place] = atom;
            let order = plans[at].get_or_insert_with(|| plan(atoms, Some(place), vec![false; variables]));
            store.join((atoms, order), Some(place), scratch, &mut |found| {
                let mut computed =
                    if law.rule.body.comparisons.is_empty() { Vec::new() } else { found.values.clone() };
                let own = if computed.is_empty() { &mut found.values } else { &mut computed };
                match passes(law, constants, own) {
                    Some(true) => {
                        _ = (
                            laws.push(id),
                            values.push(own.iter().copied()),
                            premises.push(found.premises.iter().copied()),
                        )
                    }
                    known => *is_unsure |= known.is_none(),
                }
                stopped = budget
                    .spend(std::mem::take(&mut found.work))
                    .and(budget.hold(4 * (values.bytes() + premises.bytes())));
                stopped.is_err()
            });
            stopped?;
        }
        budget.spend(std::mem::take(&mut scratch.work) + 1)
    }
}

/// The atom that a head comes to. `None` if it only says that something equals itself.
pub(super) fn conclusion(theory: &Theory, store: &mut Store, head: &Atom, values: &Values) -> Option<AtomId> {
    let arguments = head.terms.iter().filter_map(|term| term.under(values));
    if Some(head.predicate) != theory.equals {
        return Some(store.intern(head.predicate, arguments));
    }
    let mut sides: Vec<_> = arguments.collect();
    sides.sort_by_key(|&side| std::cmp::Reverse(theory.constants.seniority(side)));
    (sides[0] != sides[1]).then(|| store.intern(head.predicate, sides.into_iter()))
}

/// Whether some disjunct holds already, with any values for its existential variables.
pub(super) fn is_satisfied(theory: &Theory, store: &mut Store, law: &Law, values: &Values) -> bool {
    law.rule.cases().any(|case| {
        if law.rule.invented_in(case).next().is_none() {
            return case.iter().all(|head| {
                conclusion(theory, store, head, values).is_none_or(|atom| store.place(atom).is_some())
            });
        }
        let order = plan(case, None, values.iter().map(Option::is_some).collect());
        let mut own = Match { values: values.to_vec(), premises: vec![AtomId::new(0); case.len()], work: 0 };
        store.join((case, &order), None, &mut own, &mut |_| true)
    })
}
