//! Decides a subset of the ground clauses: by unit propagation as far as that goes, and then by splr.
//!
//! It also does recursive model rotation (Belov and Marques-Silva, FMCAD 2011), which finds many necessary statements
//! from one model.

use super::clauses::Clauses;
use super::theory::IsOff;
use crate::base::{Budget, IdVec, StopReason};
use crate::kb::StatementId;
use crate::mus::{ClauseId, Solver, VarId};

/// Rotation does not go on from an assignment that falsifies more clauses than this.
const MAX_FALSIFIED: usize = 4;

pub(super) type Model = IdVec<VarId, bool>;

pub(super) enum SatResult {
    Satisfiable(Model),
    /// These statements are enough for that. Some may be there twice.
    Unsatisfiable(Vec<StatementId>),
}

/// The clauses of the statements that are on.
#[derive(Clone, Copy)]
pub(super) struct Subformula<'a> {
    pub clauses: &'a Clauses,
    pub is_off: IsOff<'a>,
    pub assumed_false: &'a [VarId],
}

/// A value that unit propagation has set.
#[derive(Clone, Copy)]
struct Implied {
    value: bool,
    /// `None` for an assumption.
    reason: Option<ClauseId>,
}

type PartialAssignment = IdVec<VarId, Option<Implied>>;

/// The clauses that are left for splr, and their open variables.
struct Residual {
    clauses: Vec<ClauseId>,
    variables: Vec<VarId>,
    /// The number that splr has for each of those variables, and 0 for any other.
    numbers: IdVec<VarId, i32>,
}

/// An entry on the stack of model rotation.
enum Rotation {
    /// Flip a variable, in an assignment that falsifies these clauses.
    Flip(VarId, Vec<ClauseId>),
    Undo(VarId),
}

impl Subformula<'_> {
    fn contains(&self, clause: ClauseId) -> bool {
        !self.clauses.origins[clause].statement.is_some_and(self.is_off)
    }

    /// Each variable of a clause, with the value that satisfies the clause.
    fn literals(&self, clause: ClauseId) -> impl Iterator<Item = (VarId, bool)> {
        let negative = self.clauses.bodies[clause].iter().map(|&variable| (variable, false));
        negative.chain(self.clauses.heads[clause].iter().map(|&variable| (variable, true)))
    }

    /// The clauses that lose a literal when a variable has this value.
    fn shortened_by(&self, variable: VarId, value: bool) -> impl Iterator<Item = ClauseId> {
        let occurrences = if value { &self.clauses.by_body } else { &self.clauses.by_head };
        occurrences[variable].iter().copied().filter(|&clause| self.contains(clause))
    }

    fn is_falsified(&self, clause: ClauseId, model: &Model) -> bool {
        self.literals(clause).all(|(variable, wanted)| model[variable] != wanted)
    }

    fn falsified_clauses(&self, model: &Model) -> impl Iterator<Item = ClauseId> {
        self.clauses.origins.ids().filter(|&clause| self.contains(clause) && self.is_falsified(clause, model))
    }

    /// Unit propagation. It gives the conflicting clause, if it meets one.
    fn propagate(&self, assignment: &mut PartialAssignment) -> Option<ClauseId> {
        let Clauses { origins, bodies, heads, .. } = self.clauses;
        let mut lengths: IdVec<ClauseId, usize> =
            origins.ids().map(|clause| bodies[clause].len() + heads[clause].len()).collect();
        let mut units: Vec<_> =
            origins.ids().filter(|&clause| lengths[clause] <= 1 && self.contains(clause)).collect();
        let mut assign =
            |variable, implied: Implied, assignment: &mut PartialAssignment, units: &mut Vec<_>| {
                assignment[variable] = Some(implied);
                for clause in self.shortened_by(variable, implied.value) {
                    lengths[clause] -= 1;
                    if lengths[clause] == 1 {
                        units.push(clause);
                    }
                }
            };
        for &variable in self.assumed_false {
            assign(variable, Implied { value: false, reason: None }, assignment, &mut units);
        }
        let mut next = 0;
        while let Some(&clause) = units.get(next) {
            let last_literal = self.literals(clause).find(|&(variable, wanted)| {
                assignment[variable].is_none_or(|implied| implied.value == wanted)
            });
            let Some((variable, value)) = last_literal else { return Some(clause) };
            if assignment[variable].is_none() {
                assign(variable, Implied { value, reason: Some(clause) }, assignment, &mut units);
            }
            next += 1;
        }
        None
    }

    /// The statements of some clauses, and of those that implied the values of their variables.
    fn unsat_core(&self, mut pending: Vec<ClauseId>, assignment: &PartialAssignment) -> Vec<StatementId> {
        let mut is_seen = IdVec::filled(false, self.clauses.origins.len());
        let mut statements = Vec::new();
        while let Some(clause) = pending.pop() {
            if !std::mem::replace(&mut is_seen[clause], true) {
                statements.extend(self.clauses.origins[clause].statement);
                pending
                    .extend(self.literals(clause).filter_map(|(variable, _)| assignment[variable]?.reason));
            }
        }
        statements
    }

    /// `model` is the assignment with every open variable false, which satisfies each clause that has one in its body.
    /// So splr needs only the clauses that `model` falsifies, and those that their heads could make fire.
    fn residual(&self, assignment: &PartialAssignment, model: &Model) -> Residual {
        let Clauses { origins, bodies, heads, .. } = self.clauses;
        let is_satisfied = |clause| {
            self.literals(clause)
                .any(|(variable, wanted)| assignment[variable].is_some_and(|implied| implied.value == wanted))
        };
        let mut clauses: Vec<_> = self.falsified_clauses(model).collect();
        let mut variables = Vec::new();
        let mut numbers = IdVec::filled(0, model.len());
        let mut false_premises: IdVec<ClauseId, usize> = origins
            .ids()
            .map(|clause| bodies[clause].iter().filter(|&&variable| !model[variable]).count())
            .collect();
        let mut next = 0;
        while let Some(&clause) = clauses.get(next) {
            for &variable in &heads[clause] {
                if assignment[variable].is_some() || numbers[variable] != 0 {
                    continue;
                }
                variables.push(variable);
                numbers[variable] = variables.len() as i32;
                for dependent in self.shortened_by(variable, true) {
                    false_premises[dependent] -= 1;
                    if false_premises[dependent] == 0 && !is_satisfied(dependent) {
                        clauses.push(dependent);
                    }
                }
            }
            next += 1;
        }
        Residual { clauses, variables, numbers }
    }

    pub fn solve(&self, budget: &mut Budget) -> Result<SatResult, StopReason> {
        let mut assignment = IdVec::filled(None, self.clauses.variable_count);
        budget.spend(self.clauses.origins.len() + assignment.len() / 8)?;
        if let Some(conflict) = self.propagate(&mut assignment) {
            return Ok(SatResult::Unsatisfiable(self.unsat_core(vec![conflict], &assignment)));
        }
        let mut model: Model =
            assignment.values().iter().map(|implied| implied.is_some_and(|implied| implied.value)).collect();
        let Residual { clauses, variables, numbers } = self.residual(&assignment, &model);
        if clauses.is_empty() {
            return Ok(SatResult::Satisfiable(model));
        }
        let mut solver = Solver::new(variables.len(), budget)?;
        for &clause in &clauses {
            let literals: Vec<_> = self
                .literals(clause)
                .filter(|&(variable, _)| assignment[variable].is_none())
                .map(|(variable, wanted)| if wanted { numbers[variable] } else { -numbers[variable] })
                .collect();
            solver.add(&literals, budget)?;
        }
        let Some(literals) = solver.finish(budget)? else {
            return Ok(SatResult::Unsatisfiable(self.unsat_core(clauses, &assignment)));
        };
        for (&variable, literal) in variables.iter().zip(literals) {
            model[variable] = literal > 0;
        }
        if self.falsified_clauses(&model).next().is_some() {
            return Err(StopReason::SolverFailure);
        }
        Ok(SatResult::Satisfiable(model))
    }

    /// Statements without which this unsatisfiable formula has a model, given a model of all its statements but one.
    /// It flips one variable after another. Wherever all the falsified clauses are of one statement, that is necessary.
    pub fn rotate_model(
        &self,
        mut model: Model,
        budget: &mut Budget,
    ) -> Result<Vec<StatementId>, StopReason> {
        let origins = &self.clauses.origins;
        let mut necessary = Vec::new();
        let mut is_seen = IdVec::filled(false, origins.len());
        let mut visit = |falsified: Vec<ClauseId>, stack: &mut Vec<Rotation>| {
            let Some(&first) = falsified.first() else { return };
            if falsified.iter().any(|&clause| origins[clause].statement != origins[first].statement) {
                return;
            }
            necessary.extend(origins[first].statement);
            if falsified.len() <= MAX_FALSIFIED && !std::mem::replace(&mut is_seen[first], true) {
                let free =
                    self.literals(first).filter(|(variable, _)| !self.assumed_false.contains(variable));
                stack.extend(free.map(|(variable, _)| Rotation::Flip(variable, falsified.clone())));
            }
        };
        let mut stack = Vec::new();
        visit(self.falsified_clauses(&model).collect(), &mut stack);
        while let Some(rotation) = stack.pop() {
            let (Rotation::Flip(variable, _) | Rotation::Undo(variable)) = rotation;
            model[variable] = !model[variable];
            if let Rotation::Flip(_, mut falsified) = rotation {
                falsified.extend(self.shortened_by(variable, model[variable]));
                budget.spend(falsified.len())?;
                falsified.retain(|&clause| self.is_falsified(clause, &model));
                stack.push(Rotation::Undo(variable));
                visit(falsified, &mut stack);
            }
        }
        Ok(necessary)
    }
}
