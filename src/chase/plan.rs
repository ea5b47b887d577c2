//! The order in which a join visits the atoms of a body, chosen from the sizes of the relations.

use super::relations::{IndexId, Relations};
use super::sieve::{MOST_SIEVES, Sifting, factor};
use crate::base::{Budget, Id, StopReason};
use crate::kb::{Atom, Body, Comparison, Expression, PredicateId, Term};

/// What a plan is to find.
pub(super) struct Query<'a> {
    pub atoms: &'a [Atom],
    pub comparisons: &'a [Comparison],
    /// Whether each variable has a value from the start.
    pub bound: Vec<bool>,
    /// The place to look up first, if that is not left to the sizes.
    pub first: Option<usize>,
}

impl<'a> Query<'a> {
    pub fn of(body: &'a Body, variables: usize) -> Self {
        Self {
            atoms: &body.atoms,
            comparisons: &body.comparisons,
            bound: vec![false; variables],
            first: None,
        }
    }
}

pub(super) enum Test {
    Check(Comparison),
    /// Unless it `invents`, an atom is yet to be found for the value, which must then be a constant already.
    Assign {
        variable: usize,
        expression: Expression,
        invents: bool,
    },
}

/// How to fill one place of the body, given the variables bound before it.
pub(super) struct Step {
    pub place: usize,
    pub predicate: PredicateId,
    /// `None` where all arguments are known, so that the atom is looked up whole.
    pub index: Option<IndexId>,
    /// The arguments that are known.
    pub key: Vec<Term>,
    /// Columns that bind a variable.
    pub binds: Vec<(usize, usize)>,
    /// Columns that repeat a variable which this same step binds.
    pub repeats: Vec<(usize, usize)>,
    /// This place comes before the one that the newest atom fills, so it takes only older atoms.
    pub older_only: bool,
    /// Tests that reject most of the rows for which a later step would find nothing.
    pub siftings: Vec<Sifting>,
}

pub(super) struct Plan {
    /// How the newest atom fills its place. Its constants are known to agree.
    pub given: Option<Step>,
    pub steps: Vec<Step>,
    /// What to test before each step, and after the last. Empty if there is nothing.
    pub tests: Vec<Vec<Test>>,
    /// Whether a match gives each variable a value.
    pub bound: Vec<bool>,
}

impl Plan {
    /// Looks whole atoms of a small relation up in an index of its own, which stays in the cache where the table of all atoms does not.
    pub fn use_small_indexes(&mut self, relations: &mut Relations) {
        for step in self.steps.iter_mut().filter(|step| step.index.is_none() && !step.key.is_empty()) {
            if relations.size(step.predicate) < relations.taken() / 16 {
                step.index =
                    Some(relations.index(step.predicate, (0..step.key.len()).collect(), step.key.len()));
            }
        }
    }

    /// Gives each step that scans rows a sieve for the later atoms that use what it binds. The body must have no comparisons.
    pub fn with_sieves(mut self, body: &[Atom], relations: &mut Relations) -> Self {
        let mut bound = vec![false; self.bound.len()];
        self.given.iter().flat_map(|step| &step.binds).for_each(|own| bound[own.1] = true);
        for at in 0..self.steps.len() {
            let (step, later) = self.steps[at..].split_first_mut().expect("it is in range");
            step.binds.iter().for_each(|own| bound[own.1] = true);
            let column_of = |term: Term| {
                step.binds.iter().find(|own| Some(own.1) == term.variable().map(Id::index)).map(|own| own.0)
            };
            let mut users: Vec<_> = later
                .iter()
                .map(|own| &body[own.place])
                .filter(|atom| atom.terms.iter().any(|&term| column_of(term).is_some()))
                .collect();
            // The more columns a sieve has, the less it lets through.
            users.sort_by_cached_key(|atom| std::cmp::Reverse(known_columns(&atom.terms, &bound).len()));
            let sifting = |atom: &Atom| {
                let columns = known_columns(&atom.terms, &bound);
                let terms = || columns.iter().map(|&column| (factor(column), atom.terms[column]));
                let varying = terms().filter_map(|(factor, term)| Some((factor, column_of(term)?))).collect();
                Sifting {
                    fixed: terms().filter(|own| column_of(own.1).is_none()).collect(),
                    varying,
                    sieve: relations.sieve(atom.predicate, columns),
                }
            };
            step.siftings = users.into_iter().take(MOST_SIEVES).map(sifting).collect();
        }
        self
    }

    pub fn first_look_up(&self) -> Option<&Step> {
        self.steps.iter().find(|step| step.index.is_some() && !step.binds.is_empty())
    }

    pub fn new(
        Query { atoms: body, comparisons, mut bound, first: mut leader }: Query,
        given: Option<usize>,
        relations: &mut Relations,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let first = given.map(|place| step(&body[place], place, None, &mut bound));
        let mut untested: Vec<_> = comparisons.iter().collect();
        let mut tests: Vec<_> =
            (0..=body.len()).filter(|_| !untested.is_empty()).map(|_| Vec::new()).collect();
        let mut waiting: Vec<usize> = (0..body.len()).filter(|&place| Some(place) != given).collect();
        let mut steps = Vec::with_capacity(waiting.len());
        loop {
            budget.spend(waiting.len())?;
            // An atom whose arguments are all known can only cut the search, so it comes as early as it can.
            for place in waiting
                .extract_if(.., |place| body[*place].terms.iter().all(|term| is_known(term, &bound)))
                .collect::<Vec<_>>()
            {
                steps.push(step(&body[place], place, given, &mut bound));
            }
            if let Some(test) =
                next_test(&mut untested, waiting.iter().map(|&place| &body[place]), &mut bound)
            {
                tests[steps.len()].push(test);
                continue;
            }
            let fan_out = |&place: &usize| {
                let Atom { predicate, terms } = &body[place];
                relations.fan_out(*predicate, known_columns(terms, &bound), terms.len())
            };
            let leader = leader.take();
            let best = waiting
                .iter()
                .map(|own| if Some(*own) == leader { -1.0 } else { fan_out(own) })
                .enumerate()
                .min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((at, _)) = best else { return Ok(Self { given: first, steps, tests, bound }) };
            let place = waiting.remove(at);
            let Atom { predicate, terms } = &body[place];
            let index = Some(relations.index(*predicate, known_columns(terms, &bound), terms.len()));
            steps.push(Step { index, ..step(&body[place], place, given, &mut bound) });
        }
    }
}

/// A comparison comes as soon as it can. An assignment waits until the end, unless it helps to find an
/// atom, so that no number is invented for a match that then fails.
fn next_test<'a>(
    untested: &mut Vec<&Comparison>,
    atoms: impl ExactSizeIterator<Item = &'a Atom> + Clone,
    bound: &mut [bool],
) -> Option<Test> {
    if let Some(at) = untested.iter().position(|test| test.terms().all(|term| is_known(term, bound))) {
        return Some(Test::Check(untested.remove(at).clone()));
    }
    let invents = atoms.len() == 0;
    let (at, variable, expression) = untested.iter().enumerate().find_map(|(at, test)| {
        let (target, expression) = test.assignment(&|variable| bound[variable.index()])?;
        (invents || atoms.clone().flat_map(Atom::variables).any(|own| own == target))
            .then(|| (at, target.index(), expression.clone()))
    })?;
    untested.remove(at);
    bound[variable] = true;
    Some(Test::Assign { variable, expression, invents })
}

fn is_known(term: &Term, bound: &[bool]) -> bool {
    match term {
        Term::Constant(_) => true,
        Term::Variable(variable) => bound[variable.index()],
    }
}

fn known_columns(terms: &[Term], bound: &[bool]) -> Vec<usize> {
    (0..terms.len()).filter(|&column| is_known(&terms[column], bound)).collect()
}

fn step(pattern: &Atom, place: usize, given: Option<usize>, bound: &mut [bool]) -> Step {
    let key = pattern.terms.iter().copied().filter(|term| is_known(term, bound)).collect();
    let unknown = pattern.terms.iter().enumerate().filter_map(|(column, term)| match term {
        Term::Variable(variable) if !bound[variable.index()] => Some((column, variable.index())),
        _ => None,
    });
    let unknown: Vec<_> = unknown.collect();
    let (repeats, binds) =
        unknown.into_iter().partition(|&(_, variable)| std::mem::replace(&mut bound[variable], true));
    let older_only = given.is_some_and(|given| place < given);
    Step {
        place,
        predicate: pattern.predicate,
        index: None,
        key,
        binds,
        repeats,
        older_only,
        siftings: Vec::new(),
    }
}
