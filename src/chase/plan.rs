//! The order in which a join visits the atoms of a body, chosen from the sizes of the relations.

use super::relations::{IndexId, Relations};
use crate::base::{Budget, Id, Outcome};
use crate::kb::{Pattern, PredicateId, Term};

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
}

pub(super) struct Plan {
    /// How the newest atom fills its place. Its constants are known to agree.
    pub given: Option<Step>,
    pub steps: Vec<Step>,
    pub variables: usize,
}

impl Plan {
    pub fn new(
        body: &[Pattern],
        variables: usize,
        given: Option<usize>,
        relations: &mut Relations,
        budget: &mut Budget,
    ) -> Result<Self, Outcome> {
        let mut bound = vec![false; variables];
        let first = given.map(|place| step(body[place], place, None, &mut bound));
        let mut waiting: Vec<usize> = (0..body.len()).filter(|&place| Some(place) != given).collect();
        let mut steps = Vec::with_capacity(waiting.len());
        loop {
            budget.spend(waiting.len())?;
            // An atom whose arguments are all known can only cut the search, so it comes as early as it can.
            for place in waiting
                .extract_if(.., |place| body[*place].terms.iter().all(|term| is_known(term, &bound)))
                .collect::<Vec<_>>()
            {
                steps.push(step(body[place], place, given, &mut bound));
            }
            let fan_out = |&place: &usize| {
                let Pattern { predicate, terms } = body[place];
                relations.fan_out(predicate, known_columns(terms, &bound), terms.len())
            };
            let best = waiting.iter().map(fan_out).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
            let Some((at, _)) = best else { return Ok(Self { given: first, steps, variables }) };
            let place = waiting.remove(at);
            let Pattern { predicate, terms } = body[place];
            let index = Some(relations.index(predicate, known_columns(terms, &bound), terms.len()));
            steps.push(Step { index, ..step(body[place], place, given, &mut bound) });
        }
    }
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

fn step(pattern: Pattern, place: usize, given: Option<usize>, bound: &mut [bool]) -> Step {
    let key = pattern.terms.iter().copied().filter(|term| is_known(term, bound)).collect();
    let unknown = pattern.terms.iter().enumerate().filter_map(|(column, term)| match term {
        Term::Variable(variable) if !bound[variable.index()] => Some((column, variable.index())),
        _ => None,
    });
    let unknown: Vec<_> = unknown.collect();
    let (repeats, binds) =
        unknown.into_iter().partition(|&(_, variable)| std::mem::replace(&mut bound[variable], true));
    let older_only = given.is_some_and(|given| place < given);
    Step { place, predicate: pattern.predicate, index: None, key, binds, repeats, older_only }
}
