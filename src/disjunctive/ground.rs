//! Decides a subset of ground clauses: by unit propagation as far as that goes, and then by splr.

use super::clauses::Clauses;
use crate::base::{Budget, Id, IdVec, StopReason};
use crate::kb::StatementId;
use crate::mus::{ClauseId, Solver, VarId};

pub(super) type Model = IdVec<VarId, bool>;

/// A subset: the statements that are off, and the variables that must be false.
#[derive(Clone, Copy)]
pub(super) struct Subset<'a> {
    pub clauses: &'a Clauses,
    pub is_off: &'a dyn Fn(StatementId) -> bool,
    pub denied: &'a [VarId],
}

/// A value, with the clause that forced it.
type Forced = IdVec<VarId, Option<(bool, Option<ClauseId>)>>;

impl Subset<'_> {
    fn has(&self, id: ClauseId) -> bool {
        !self.clauses.tags[id].statement.is_some_and(self.is_off)
    }

    /// Each variable of a clause, with the value that satisfies it.
    fn literals(&self, id: ClauseId) -> impl Iterator<Item = (VarId, bool)> {
        let Clauses { bodies, heads, .. } = self.clauses;
        bodies[id].iter().map(|&own| (own, false)).chain(heads[id].iter().map(|&own| (own, true)))
    }

    /// The clauses in which a variable is of no help if it has this value.
    fn weakened(&self, var: VarId, value: bool) -> impl Iterator<Item = ClauseId> {
        let lists = if value { &self.clauses.by_body } else { &self.clauses.by_head };
        lists[var].iter().copied().filter(|&id| self.has(id))
    }

    fn is_broken(&self, id: ClauseId, model: &Model) -> bool {
        self.literals(id).all(|(var, wanted)| model[var] != wanted)
    }

    /// The error is a clause that the forced values break.
    fn propagate(&self, forced: &mut Forced) -> Result<(), ClauseId> {
        let Clauses { tags, bodies, heads, .. } = self.clauses;
        let mut open: IdVec<ClauseId, usize> =
            tags.ids().map(|id| bodies[id].len() + heads[id].len()).collect();
        let mut units: Vec<_> = tags.ids().filter(|&id| open[id] <= 1 && self.has(id)).collect();
        let mut force = |var: VarId, value, reason, forced: &mut Forced, units: &mut Vec<_>| {
            forced[var] = Some((value, reason));
            for id in self.weakened(var, value) {
                open[id] -= 1;
                units.extend((open[id] == 1).then_some(id));
            }
        };
        self.denied.iter().for_each(|&var| force(var, false, None, forced, &mut units));
        let mut done = 0;
        while let Some(&id) = units.get(done) {
            let (var, wanted) = self
                .literals(id)
                .find(|&(var, wanted)| forced[var].is_none_or(|own| own.0 == wanted))
                .ok_or(id)?;
            if forced[var].is_none() {
                force(var, wanted, Some(id), forced, &mut units);
            }
            done += 1;
        }
        Ok(())
    }

    /// The statements of some clauses, and of those that forced their variables.
    fn core(&self, mut waiting: Vec<ClauseId>, forced: &Forced) -> Vec<StatementId> {
        let (mut is_seen, mut statements) = (IdVec::filled(false, self.clauses.tags.len()), Vec::new());
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[id], true) {
                statements.extend(self.clauses.tags[id].statement);
                waiting.extend(self.literals(id).filter_map(|(var, _)| forced[var]?.1));
            }
        }
        statements
    }

    /// A model, or else some statements that have none.
    pub fn solve(&self, budget: &mut Budget) -> Result<Result<Model, Vec<StatementId>>, StopReason> {
        let (tags, mut forced) = (&self.clauses.tags, IdVec::filled(None, self.clauses.variables));
        budget.spend(tags.len() + forced.len() / 8)?;
        if let Err(broken) = self.propagate(&mut forced) {
            return Ok(Err(self.core(vec![broken], &forced)));
        }
        let mut model: Model = forced.values().iter().map(|own| own.is_some_and(|own| own.0)).collect();
        let is_met =
            |id| self.literals(id).any(|(var, wanted)| forced[var].is_some_and(|own| own.0 == wanted));
        // Making all else false meets every clause that still has a premise. So only those are left that the others lead to.
        let (mut left, mut numbers, mut vars) = (Vec::new(), IdVec::filled(0, model.len()), Vec::new());
        left.extend(tags.ids().filter(|&id| self.has(id) && self.is_broken(id, &model)));
        let mut lacking: IdVec<ClauseId, usize> =
            tags.ids().map(|id| self.clauses.bodies[id].iter().filter(|&&var| !model[var]).count()).collect();
        let mut done = 0;
        while let Some(&id) = left.get(done) {
            for &var in self.clauses.heads[id].iter().filter(|&&var| forced[var].is_none()) {
                if numbers[var] == 0 {
                    vars.push(var);
                    numbers[var] = vars.len() as i32;
                    for next in self.weakened(var, true) {
                        lacking[next] -= 1;
                        left.extend((lacking[next] == 0 && !is_met(next)).then_some(next));
                    }
                }
            }
            done += 1;
        }
        if left.is_empty() {
            return Ok(Ok(model));
        }
        let mut solver = Solver::new(vars.len(), budget)?;
        for &id in &left {
            let open = self.literals(id).filter(|&(var, _)| forced[var].is_none());
            solver.add(
                &open
                    .map(|(var, wanted)| if wanted { numbers[var] } else { -numbers[var] })
                    .collect::<Vec<_>>(),
                budget,
            )?;
        }
        let Some(values) = solver.finish(budget)? else { return Ok(Err(self.core(left, &forced))) };
        vars.iter().zip(values).for_each(|(&var, literal)| model[var] = literal > 0);
        if tags.ids().any(|id| self.has(id) && self.is_broken(id, &model)) {
            Err(StopReason::SolverFailure)
        } else {
            Ok(Ok(model))
        }
    }

    /// Statements that cannot be dropped from a subset that has no model, found by flipping one variable after another in
    /// a model of all but one of them. Wherever only one statement is then broken, the rest have a model.
    pub fn rotate(&self, mut model: Model, budget: &mut Budget) -> Result<Vec<StatementId>, StopReason> {
        const MOST_BROKEN: usize = 4;
        enum Move {
            Flip(VarId, Vec<ClauseId>),
            Back(VarId),
        }
        let (tags, mut found, mut moves) = (&self.clauses.tags, Vec::new(), Vec::new());
        let mut is_seen = IdVec::filled(false, tags.len());
        let mut arrive = |broken: Vec<ClauseId>, moves: &mut Vec<Move>| {
            let Some(&first) = broken
                .first()
                .filter(|&&first| broken.iter().all(|&id| tags[id].statement == tags[first].statement))
            else {
                return;
            };
            found.extend(tags[first].statement);
            if broken.len() <= MOST_BROKEN && !std::mem::replace(&mut is_seen[first], true) {
                let free = self.literals(first).filter(|own| !self.denied.contains(&own.0));
                moves.extend(free.map(|(var, _)| Move::Flip(var, broken.clone())));
            }
        };
        arrive(tags.ids().filter(|&id| self.has(id) && self.is_broken(id, &model)).collect(), &mut moves);
        while let Some(next) = moves.pop() {
            let (Move::Flip(var, _) | Move::Back(var)) = next;
            model[var] = !model[var];
            if let Move::Flip(_, mut broken) = next {
                broken.extend(self.weakened(var, model[var]));
                budget.spend(broken.len())?;
                broken.retain(|&id| self.is_broken(id, &model));
                moves.push(Move::Back(var));
                arrive(broken, &mut moves);
            }
        }
        Ok(found)
    }
}

impl Clauses {
    /// A clause as a disjunction, with `name` for its atoms.
    pub fn text(&self, id: ClauseId, name: &dyn Fn(usize) -> String) -> String {
        let name = |var: &VarId| {
            if var.index() < self.atoms {
                name(var.index())
            } else {
                format!("case{}", var.index() - self.atoms + 1)
            }
        };
        let denied = self.bodies[id].iter().map(|var| format!("¬{}", name(var)));
        denied.chain(self.heads[id].iter().map(name)).collect::<Vec<_>>().join(" ∨ ")
    }
}
