//! Greedy join ordering: the next atom of a body to look up is the one with the least estimated fan-out.
//!
//! Invariant: a step, a comparison or an assignment reads only variables that earlier ones have bound.
//! The *position* of an atom is its index among the positive atoms of the body. The *delta atom* is the new
//! atom from which a semi-naive join starts.

use std::cmp::Reverse;
use std::mem;

use super::bloom_filter::{MAX_PROBES_PER_ROW, Probe, column_weight};
use super::relations::{IndexId, Relations};
use crate::base::{Budget, Id, StopReason};
use crate::graph::Atoms;
use crate::kb::{Atom, Body, Comparison, ConstantId, Expression, Literal, PredicateId, Term, VariableId};

/// A relation is small if it has less than this share of all atoms.
const SMALL_RELATION_DIVISOR: usize = 16;

/// What a plan is to find.
#[derive(Clone)]
pub(super) struct JoinQuery<'a> {
    pub atoms: Vec<&'a Atom>,
    pub comparisons: Vec<&'a Comparison>,
    /// Whether each variable has a value from the start.
    pub is_bound: Vec<bool>,
    /// The position that one given atom fills. In the chase that is the newest atom.
    pub delta_position: Option<usize>,
    /// The position to look up first, whatever the estimates say.
    pub first: Option<usize>,
}

impl<'a> JoinQuery<'a> {
    pub fn new(body: &'a Body, variable_count: usize) -> Self {
        let mut atoms = Vec::new();
        let mut comparisons = Vec::new();
        for literal in &body.literals {
            match literal {
                Literal::Positive(atom) => atoms.push(atom),
                Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
                    comparisons.push(comparison)
                }
                // `find_negated` looks these up for each match.
                Literal::Negative(_) => {}
            }
        }
        Self { atoms, comparisons, is_bound: vec![false; variable_count], delta_position: None, first: None }
    }
}

pub(super) enum BuiltIn {
    Check(Comparison),
    Assign {
        variable: VariableId,
        expression: Expression,
        /// False if an atom must still be found for the result, so that it has to be a constant already.
        may_invent: bool,
    },
}

/// A column of an atom, and the variable that stands in it.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub column: usize,
    pub variable: usize,
}

/// How to fill one position of the body, given the variables bound before it.
pub(super) struct Step {
    pub position: usize,
    pub predicate: PredicateId,
    /// `None` if all arguments are known, and the atom is looked up in the table of all atoms.
    pub index: Option<IndexId>,
    /// The arguments that are known.
    pub key: Vec<Term>,
    /// The first occurrence of each variable that this step binds.
    pub binds: Vec<Binding>,
    /// Further occurrences of those variables, which must agree with the first.
    pub repeats: Vec<Binding>,
    /// Whether this position comes before the delta atom's, and so must not take that atom too.
    pub excludes_delta_atom: bool,
    /// These reject most of the rows for which a later step would find nothing.
    pub probes: Vec<Probe>,
}

impl Step {
    /// A step without an index. It marks the variables that it binds.
    fn new(query: &mut JoinQuery, position: usize) -> Self {
        let pattern = query.atoms[position];
        let mut key = Vec::new();
        let mut unknown = Vec::new();
        for (column, &term) in pattern.terms.iter().enumerate() {
            match term.variable().map(Id::index) {
                Some(variable) if !query.is_bound[variable] => unknown.push(Binding { column, variable }),
                _ => key.push(term),
            }
        }
        let (repeats, binds) = unknown
            .into_iter()
            .partition(|binding| mem::replace(&mut query.is_bound[binding.variable], true));
        Self {
            position,
            predicate: pattern.predicate,
            index: None,
            key,
            binds,
            repeats,
            excludes_delta_atom: query.delta_position.is_some_and(|delta_position| position < delta_position),
            probes: Vec::new(),
        }
    }

    /// The column from which this step binds `term`, if it does.
    fn binding_column(&self, term: Term) -> Option<usize> {
        let variable = term.variable()?.index();
        self.binds.iter().find(|binding| binding.variable == variable).map(|binding| binding.column)
    }

    /// A test of this step's rows against the columns of a later atom that are known after the step.
    fn probe_for(&self, later: &Atom, is_bound: &[bool], relations: &mut Relations) -> Probe {
        let columns = known_columns(later, is_bound);
        let mut fixed = Vec::new();
        let mut varying = Vec::new();
        for &column in &columns {
            match self.binding_column(later.terms[column]) {
                Some(row_column) => varying.push((column_weight(column), row_column)),
                None => fixed.push((column_weight(column), later.terms[column])),
            }
        }
        Probe { filter: relations.filter_on(later.predicate, columns), fixed, varying }
    }
}

pub(super) struct Plan {
    /// How the delta atom fills its position. The caller has checked its constants.
    pub delta_step: Option<Step>,
    pub steps: Vec<Step>,
    /// What to evaluate before each step, and after the last. Empty if the body has no comparison.
    pub built_ins: Vec<Vec<BuiltIn>>,
    /// Whether a match gives each variable a value.
    pub is_bound: Vec<bool>,
}

impl Plan {
    pub fn new(
        mut query: JoinQuery,
        relations: &mut Relations,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let delta_step = query.delta_position.map(|position| Step::new(&mut query, position));
        let mut built_ins = Vec::new();
        if !query.comparisons.is_empty() {
            built_ins.resize_with(query.atoms.len() + 1, Vec::new);
        }
        let mut unplanned: Vec<_> =
            (0..query.atoms.len()).filter(|&position| Some(position) != query.delta_position).collect();
        let mut steps = Vec::with_capacity(unplanned.len());
        loop {
            budget.spend(unplanned.len())?;
            // An atom whose arguments are all known can only prune the search, so it comes as early as it can.
            let is_ground = |position: &mut usize| {
                query.atoms[*position].terms.iter().all(|term| is_known(term, &query.is_bound))
            };
            for position in unplanned.extract_if(.., is_ground).collect::<Vec<_>>() {
                steps.push(Step::new(&mut query, position));
            }
            if let Some(built_in) = take_built_in(&mut query, &unplanned) {
                built_ins[steps.len()].push(built_in);
                continue;
            }
            let Some(position) = take_cheapest_atom(&mut query, &mut unplanned, relations) else {
                return Ok(Self { delta_step, steps, built_ins, is_bound: query.is_bound });
            };
            let atom = query.atoms[position];
            let index =
                relations.index_on(atom.predicate, known_columns(atom, &query.is_bound), atom.terms.len());
            steps.push(Step { index: Some(index), ..Step::new(&mut query, position) });
        }
    }

    /// Looks up the ground atoms of small relations in an index on all their columns. That stays in the cache,
    /// and the table of all atoms does not.
    pub fn index_small_relations(&mut self, relations: &mut Relations) {
        for step in self.steps.iter_mut().filter(|step| step.index.is_none() && !step.key.is_empty()) {
            if relations.cardinality(step.predicate) < relations.atom_count() / SMALL_RELATION_DIVISOR {
                let arity = step.key.len();
                step.index = Some(relations.index_on(step.predicate, (0..arity).collect(), arity));
            }
        }
    }

    /// Makes each step test its rows against Bloom filters of the later atoms that use what it binds.
    /// `atoms` are those of the query, which must have no comparisons.
    pub fn add_bloom_filters(&mut self, atoms: &[&Atom], relations: &mut Relations) {
        let mut is_bound = vec![false; self.is_bound.len()];
        for binding in self.delta_step.iter().flat_map(|step| &step.binds) {
            is_bound[binding.variable] = true;
        }
        let mut remaining = &mut self.steps[..];
        while let [step, later_steps @ ..] = remaining {
            for binding in &step.binds {
                is_bound[binding.variable] = true;
            }
            let mut users: Vec<_> = later_steps
                .iter()
                .map(|later| atoms[later.position])
                .filter(|atom| atom.terms.iter().any(|&term| step.binding_column(term).is_some()))
                .collect();
            // The more columns a filter has, the less it lets through.
            users.sort_by_cached_key(|atom| Reverse(known_columns(atom, &is_bound).len()));
            users.truncate(MAX_PROBES_PER_ROW);
            step.probes = users.iter().map(|atom| step.probe_for(atom, &is_bound, relations)).collect();
            remaining = later_steps;
        }
    }

    /// Brings the indexes and the filters that it uses up to date.
    #[inline]
    pub fn update_indexes(
        &self,
        relations: &mut Relations,
        atoms: &Atoms,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        for step in &self.steps {
            for probe in &step.probes {
                relations.update_filter(probe.filter, atoms);
            }
            if let Some(index) = step.index {
                relations.update_index(index, atoms, budget)?;
            }
        }
        Ok(())
    }

    /// The first step that can give more than one row.
    pub fn first_scan(&self) -> Option<&Step> {
        self.steps.iter().find(|step| step.index.is_some() && !step.binds.is_empty())
    }

    /// How many rows the first scan gives, under the values that the delta atom has bound.
    #[inline]
    pub fn count_first_rows(
        &self,
        values: &[ConstantId],
        relations: &mut Relations,
        atoms: &Atoms,
        budget: &mut Budget,
    ) -> Result<usize, StopReason> {
        let Some(Step { index: Some(id), key, .. }) = self.first_scan() else { return Ok(0) };
        relations.update_index(*id, atoms, budget)?;
        let index = &relations.indexes[*id];
        Ok(index.find(key.iter().map(|term| term.ground(values))).len() / index.row_width)
    }
}

/// Removes from `unplanned` the position to look up next.
fn take_cheapest_atom(
    query: &mut JoinQuery,
    unplanned: &mut Vec<usize>,
    relations: &Relations,
) -> Option<usize> {
    let first = query.first.take();
    let cost = |&position: &usize| {
        if Some(position) == first {
            return f64::NEG_INFINITY;
        }
        let atom = query.atoms[position];
        relations.estimate_fan_out(atom.predicate, known_columns(atom, &query.is_bound), atom.terms.len())
    };
    let (index, _) =
        unplanned.iter().map(cost).enumerate().min_by(|(_, left), (_, right)| left.total_cmp(right))?;
    Some(unplanned.remove(index))
}

/// Removes from the query a comparison that is due. A check is due as soon as its variables are bound. An
/// assignment waits until the end, unless it helps to find an atom, so that no number is invented for a match
/// that then fails.
fn take_built_in(query: &mut JoinQuery, unplanned: &[usize]) -> Option<BuiltIn> {
    let JoinQuery { atoms, comparisons, is_bound, .. } = query;
    let is_ground = |comparison: &&Comparison| comparison.terms().all(|term| is_known(term, is_bound));
    if let Some(index) = comparisons.iter().position(is_ground) {
        return Some(BuiltIn::Check(comparisons.remove(index).clone()));
    }
    let may_invent = unplanned.is_empty();
    let (index, variable, expression) = comparisons.iter().enumerate().find_map(|(index, comparison)| {
        let (variable, expression) = comparison.assignment(&|variable| is_bound[variable.index()])?;
        let is_due = may_invent || unplanned.iter().any(|&position| atoms[position].has_variable(variable));
        is_due.then(|| (index, variable, expression.clone()))
    })?;
    comparisons.remove(index);
    is_bound[variable.index()] = true;
    Some(BuiltIn::Assign { variable, expression, may_invent })
}

fn is_known(term: &Term, is_bound: &[bool]) -> bool {
    term.variable().is_none_or(|variable| is_bound[variable.index()])
}

fn known_columns(atom: &Atom, is_bound: &[bool]) -> Vec<usize> {
    (0..atom.terms.len()).filter(|&column| is_known(&atom.terms[column], is_bound)).collect()
}
