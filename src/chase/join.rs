//! Runs a plan, one match at a time. It keeps its own stack, and allocates nothing for a match.

use std::ops::Range;

use super::plan::{Plan, Step, Test};
use super::relations::Relations;
use super::sieve::rejected;
use crate::base::{Budget, CopyOnWrite, Id, StopReason};
use crate::graph::{AtomId, Atoms};
use crate::kb::{Body, ConstantId, Constants, Term, Undefined, Value};

/// The work of trying one candidate, where a row that a sieve rejects is 1.
pub(super) const STEP: u64 = 8;

#[derive(Default)]
pub(super) struct Join {
    /// The value of each variable in the current match.
    pub values: Vec<ConstantId>,
    /// The atom at each place of the body in the current match.
    pub premises: Vec<AtomId>,
    /// For each step entered, the index cells, or the single atom id, still to try.
    cursors: Vec<Range<usize>>,
    /// Whether the steps entered all hold an atom, so that the next can be entered.
    descending: bool,
    newest: Option<AtomId>,
    /// Each way in which arithmetic has had no value.
    pub faults: Vec<Undefined>,
    /// The work that it has done since it started, and how many matches it has found.
    pub work: u64,
    pub matches: u64,
}

#[inline]
pub(super) fn value(term: Term, values: &[ConstantId]) -> ConstantId {
    match term {
        Term::Constant(constant) => constant,
        Term::Variable(variable) => values[variable.index()],
    }
}

impl Join {
    /// Starts on all the matches of a plan.
    #[inline]
    pub fn start(&mut self, plan: &Plan) {
        self.values.resize(plan.bound.len(), ConstantId::new(0));
        self.premises.resize(plan.steps.len() + usize::from(plan.given.is_some()), AtomId::new(0));
        self.cursors.clear();
        (self.descending, self.newest, self.work, self.matches) = (true, None, 0, 0);
    }

    /// Starts on the matches in which `newest` fills the plan's given place and no atom is newer.
    #[inline]
    pub fn start_from(&mut self, plan: &Plan, atoms: &Atoms, newest: AtomId) {
        self.start(plan);
        self.descending =
            plan.given.as_ref().is_some_and(|step| self.fill(step, newest, atoms.arguments(newest)));
        self.newest = Some(newest);
    }

    /// Sets the newest atom that a match may hold. With `None`, any will do.
    pub fn allow_up_to(&mut self, newest: Option<AtomId>) {
        self.newest = newest;
    }

    /// Moves to the next match, if there is one.
    #[inline]
    pub fn next(
        &mut self,
        plan: &Plan,
        relations: &Relations,
        atoms: &Atoms,
        constants: &mut CopyOnWrite<Constants>,
        budget: &mut Budget,
    ) -> Result<bool, StopReason> {
        loop {
            budget.tick()?;
            if std::mem::take(&mut self.descending)
                && (plan.tests.is_empty() || self.passes(&plan.tests[self.cursors.len()], constants))
            {
                let Some(step) = plan.steps.get(self.cursors.len()) else {
                    self.matches += 1;
                    return Ok(true);
                };
                let key = step.key.iter().map(|&term| value(term, &self.values));
                let candidates = match step.index {
                    Some(index) => relations.indexes[index].find(key),
                    None => (atoms.find(step.predicate, key))
                        .filter(|&atom| self.newest.is_none_or(|newest| atom <= newest))
                        .map_or(0..0, |atom| atom.index()..atom.index() + 1),
                };
                self.cursors.push(candidates);
            }
            let depth = self.cursors.len();
            let Some(cursor) = self.cursors.last_mut() else { return Ok(false) };
            let step = &plan.steps[depth - 1];
            if let Some(index) = step.index.filter(|_| !step.siftings.is_empty() && cursor.start < cursor.end)
            {
                let index = &relations.indexes[index];
                let cells = rejected(
                    &index.cells[cursor.clone()],
                    index.width,
                    &step.siftings,
                    &relations.sieves,
                    &self.values,
                );
                cursor.start += cells;
                self.work += (cells / index.width) as u64;
                budget.spend(cells / 16)?;
            }
            if cursor.start == cursor.end {
                self.cursors.pop();
                continue;
            }
            self.work += STEP;
            let (atom, arguments) = match step.index.map(|index| &relations.indexes[index]) {
                Some(index) => {
                    cursor.start += index.width;
                    index.row(cursor.start - index.width)
                }
                None => (AtomId::new(std::mem::take(cursor).start), &[][..]),
            };
            self.descending =
                !(step.older_only && Some(atom) == self.newest) && self.fill(step, atom, arguments);
        }
    }

    fn passes(&mut self, tests: &[Test], constants: &mut CopyOnWrite<Constants>) -> bool {
        let mut run = |test: &Test| match test {
            Test::Check(comparison) => constants.holds(comparison, &|term| value(term, &self.values)),
            Test::Assign { variable, expression, invents } => {
                let result = match constants.evaluate(expression, &|term| value(term, &self.values))? {
                    Value::Number(number) if *invents => {
                        let operands =
                            expression.terms().map(|&term| constants.depth(value(term, &self.values)));
                        let depth = operands.max().unwrap_or(0).saturating_add(1);
                        Some(constants.invent(&number.to_string(), depth))
                    }
                    other => constants.known(&other),
                };
                Ok(result.map(|result| self.values[*variable] = result).is_some())
            }
        };
        let failure = tests.iter().map(&mut run).find(|&result| result != Ok(true));
        if let Some(Err(fault)) = failure
            && !self.faults.contains(&fault)
        {
            self.faults.push(fault);
        }
        failure.is_none()
    }

    #[inline]
    fn fill(&mut self, step: &Step, atom: AtomId, arguments: &[ConstantId]) -> bool {
        self.premises[step.place] = atom;
        step.binds.iter().for_each(|&(column, variable)| self.values[variable] = arguments[column]);
        step.repeats.iter().all(|&(column, variable)| self.values[variable] == arguments[column])
    }
}

/// Sets `found` to the atoms of the graph that a match of the body negates.
pub(super) fn find_negated(
    relations: &mut Relations,
    atoms: &Atoms,
    body: &Body,
    plan: &Plan,
    values: &[ConstantId],
    found: &mut Vec<AtomId>,
    budget: &mut Budget,
) -> Result<(), StopReason> {
    found.clear();
    let value_of = |term: Term| {
        term.variable().is_none_or(|variable| plan.bound[variable.index()]).then(|| value(term, values))
    };
    for pattern in &body.negated {
        let first = found.len();
        relations.lookup(atoms, pattern, &value_of, found, budget)?;
        // A variable that stands for any value may fill two columns.
        if found.len() > first
            && pattern.variables().filter(|variable| !plan.bound[variable.index()]).count() > 1
        {
            let misfits =
                |atom: &mut AtomId| !pattern.bind(atoms.arguments(*atom), &mut vec![None; values.len()]);
            found.extract_if(first.., misfits).for_each(drop);
        }
    }
    Ok(())
}
