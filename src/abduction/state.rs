//! A point in the search for hypotheses: what is still to be shown, and what has been assumed on the way.

use super::linear::{self, Solution};
use crate::base::Id;
use crate::kb::{
    Atom, Comparison, Constants, Expression, Relation, Rule, RuleId, Symbol, Term, Unifier, Value,
    VariableId, WordId,
};

/// A variable that stands for the null which a rule makes from these values of its frontier.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Skolem {
    variable: VariableId,
    origin: (RuleId, VariableId),
    frontier: Vec<Term>,
}

/// Two states that differ only in the names of their variables mostly have the same shape.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub open: Vec<Atom>,
    pub assumed: Vec<Atom>,
    pub tests: Vec<Comparison>,
    /// These must not hold. A variable that occurs nowhere else stands for any value.
    pub denied: Vec<Atom>,
    skolems: Vec<Skolem>,
}

#[derive(Clone, Default)]
pub(super) struct State {
    pub shape: Shape,
    pub names: Vec<WordId>,
}

impl Shape {
    fn change(&mut self, change: &mut dyn FnMut(Term) -> Term) {
        for atom in self.assumed.iter_mut().chain(&mut self.open).chain(&mut self.denied) {
            *atom = atom.mapped(&mut *change);
        }
        self.tests.iter_mut().for_each(|test| *test = test.mapped(&mut |&term| change(term)));
    }

    pub fn atoms_have(&self, variable: VariableId) -> bool {
        self.assumed.iter().chain(&self.open).flat_map(Atom::variables).any(|own| own == variable)
    }
}

impl State {
    /// Takes in a rule's body, under new variables. It gives back its heads, under the same.
    pub fn add(&mut self, rule: &Rule, id: Option<RuleId>) -> Vec<Atom> {
        let offset = self.names.len();
        let shifted = |own: VariableId| VariableId::new(offset + own.index());
        let shift = |term: Term| term.variable().map_or(term, |own| Term::Variable(shifted(own)));
        let body = rule.body.mapped(&shift);
        self.names.extend(&rule.variables);
        self.shape.open.splice(0..0, body.atoms);
        self.shape.denied.extend(body.negated);
        self.shape.tests.extend(body.comparisons);
        for (id, &own) in id.iter().flat_map(|&id| rule.existentials.iter().map(move |own| (id, own))) {
            let frontier = rule.frontier().into_iter().map(|own| Term::Variable(shifted(own))).collect();
            self.shape.skolems.push(Skolem { variable: shifted(own), origin: (id, own), frontier });
        }
        rule.heads.iter().map(|head| head.mapped(shift)).collect()
    }

    /// Makes the terms of each pair equal, and tidies up. `None` if that leads nowhere.
    pub fn unified(mut self, mut pairs: Vec<(Term, Term)>, constants: &mut Constants) -> Option<Self> {
        loop {
            self.unify(pairs, constants)?;
            pairs = self.settle_tests(constants)?;
            if pairs.is_empty() {
                break;
            }
        }
        let is_null = |term: &Term| {
            self.skolem(*term).is_some() || term.constant().is_some_and(|own| constants.is_null(own))
        };
        // Nobody can state a fact about a null, and no comparison with one is certain.
        if self
            .shape
            .assumed
            .iter()
            .flat_map(|atom| &atom.terms)
            .chain(self.shape.tests.iter().flat_map(Comparison::terms))
            .any(is_null)
        {
            return None;
        }
        self.renumber();
        (self.shape.tests.is_empty()
            || !matches!(linear::solve(&self.shape.tests, constants), Solution::Impossible))
        .then_some(self)
    }

    fn skolem(&self, term: Term) -> Option<&Skolem> {
        self.shape.skolems.iter().find(|own| Term::Variable(own.variable) == term)
    }

    pub fn has_nulls(&self) -> bool {
        !self.shape.skolems.is_empty()
    }

    fn unify(&mut self, mut pairs: Vec<(Term, Term)>, constants: &Constants) -> Option<()> {
        let mut unifier = Unifier::new(self.names.len());
        let origin = |term: Term| match term {
            Term::Variable(_) => self.skolem(term).map(|own| (own.origin, own.frontier.clone())),
            Term::Constant(constant) => constants
                .origin(constant)
                .map(|(rule, own, values)| ((rule, own), values.into_iter().map(Term::Constant).collect())),
        };
        while let Some((a, b)) = pairs.pop() {
            let (a, b) = (unifier.resolve(a), unifier.resolve(b));
            let is_free = |term: Term| term.variable().is_some() && self.skolem(term).is_none();
            // Of two variables, the older keeps its name.
            let is_weaker = |a: Term, b: Term| is_free(a) && (!is_free(b) || a > b);
            let (a, b) = if is_weaker(b, a) || a.variable().is_none() { (b, a) } else { (a, b) };
            if a != b {
                if !is_free(a) {
                    let (own, other) = origin(a).zip(origin(b)).filter(|(own, other)| own.0 == other.0)?;
                    pairs.extend(own.1.into_iter().zip(other.1));
                }
                unifier.0[a.variable()?.index()] = Some(b);
            }
        }
        self.shape.change(&mut |term| unifier.resolve(term));
        self.shape.skolems.retain(|own| unifier.0[own.variable.index()].is_none());
        self.shape
            .skolems
            .iter_mut()
            .flat_map(|own| &mut own.frontier)
            .for_each(|term| *term = unifier.resolve(*term));
        // No null is made from itself.
        let mut unfounded: Vec<_> = self.shape.skolems.iter().collect();
        while let Some(at) = unfounded.iter().position(|own| {
            unfounded.iter().all(|other| !own.frontier.contains(&Term::Variable(other.variable)))
        }) {
            unfounded.remove(at);
        }
        unfounded.is_empty().then_some(())
    }

    /// Drops the tests that are decided, and gives the terms that they make equal. `None` if one is false.
    fn settle_tests(&mut self, constants: &mut Constants) -> Option<Vec<(Term, Term)>> {
        let mut pairs = Vec::new();
        for test in std::mem::take(&mut self.shape.tests) {
            let value = |term: Term| term.constant().expect("it has no variables");
            if test.variables().next().is_none() {
                constants.holds(&test, &value).ok().filter(|&holds| holds)?;
            } else if let (Some(&a), Relation::Equal, Some(&b)) =
                (test.left.term(), test.relation, test.right.term())
            {
                pairs.push((a, b));
            } else if let Some((target, expression)) = test.assignment(&|_| false) {
                let Value::Number(number) = constants.evaluate(expression, &value).ok()? else { return None };
                pairs.push((Term::Variable(target), Term::Constant(constants.intern(&number.to_string()))));
            } else if let Some((target, number)) = linear::root(&test, constants) {
                pairs.push((Term::Variable(target), Term::Constant(constants.intern(&number.to_string()))));
            } else {
                self.shape.tests.push(test);
            }
        }
        self.inline_definitions();
        Some(pairs)
    }

    /// `M = A * 12, M > 30` becomes `A * 12 > 30`, where no atom has `M`.
    fn inline_definitions(&mut self) {
        let shape = &mut self.shape;
        loop {
            let definition = shape.tests.iter().enumerate().find_map(|(at, test)| {
                let is_needed = |own| {
                    let in_others = shape.denied.iter().flat_map(Atom::variables).chain(
                        shape
                            .skolems
                            .iter()
                            .flat_map(|skolem| skolem.frontier.iter().filter_map(|term| term.variable())),
                    );
                    shape.atoms_have(own)
                        || in_others
                            .chain(shape.skolems.iter().map(|skolem| skolem.variable))
                            .any(|other| other == own)
                        || test.variables().filter(|&other| other == own).count() > 1
                        || !shape
                            .tests
                            .iter()
                            .any(|other| other != test && other.variables().any(|other| other == own))
                };
                let sides = [(&test.left, &test.right), (&test.right, &test.left)]
                    .into_iter()
                    .filter(|_| test.relation == Relation::Equal);
                sides.into_iter().find_map(|(target, value)| {
                    Some((at, target.term()?.variable().filter(|&own| !is_needed(own))?, value.clone()))
                })
            });
            let Some((at, target, Expression(value))) = definition else { return };
            shape.tests.remove(at);
            for side in shape.tests.iter_mut().flat_map(|test| [&mut test.left, &mut test.right]) {
                let expand = |&symbol: &Symbol<Term>| {
                    if symbol == Symbol::Term(Term::Variable(target)) { value.clone() } else { vec![symbol] }
                };
                side.0 = side.0.iter().flat_map(expand).collect();
            }
        }
    }

    /// Numbers the variables in order of use, and drops repeats and all that is no longer used.
    pub fn renumber(&mut self) {
        let mut old = Vec::new();
        let rename = |term: Term, old: &mut Vec<VariableId>| {
            let Some(variable) = term.variable() else { return term };
            let at = old.iter().position(|&own| own == variable).unwrap_or(old.len());
            old.extend((at == old.len()).then_some(variable));
            Term::Variable(VariableId::new(at))
        };
        self.shape.change(&mut |term| rename(term, &mut old));
        let (skolems, mut done) = (std::mem::take(&mut self.shape.skolems), 0);
        while let Some(&variable) = old.get(done) {
            for skolem in skolems.iter().filter(|own| own.variable == variable) {
                let frontier = skolem.frontier.iter().map(|&term| rename(term, &mut old)).collect();
                self.shape.skolems.push(Skolem {
                    variable: VariableId::new(done),
                    origin: skolem.origin,
                    frontier,
                });
            }
            done += 1;
        }
        self.names = old.iter().map(|own| self.names[own.index()]).collect();
        for atoms in [&mut self.shape.open, &mut self.shape.assumed, &mut self.shape.denied] {
            let mut seen = foldhash::HashSet::default();
            atoms.retain(|atom| seen.insert(atom.clone()));
        }
        self.shape.tests.sort();
        self.shape.tests.dedup();
    }
}
