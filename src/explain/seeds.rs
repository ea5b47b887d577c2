//! splr's part: it proposes sets of groups that look as if they prove the goal, and holds no explanation found so far.
//!
//! Its formula has a variable for each group, atom and clause. The goal is true; an atom needs one of
//! its clauses; a clause needs its group and its body. Every explanation not yet blocked gives a model,
//! so UNSAT means that the list is complete. A model may lean on a cycle, so the caller checks each.

use std::time::Duration;

use instant::Instant;
use splr::assign::VarManipulateIF;
use splr::types::{CNFDescription, FlagIF, FlagVar, Instantiate};
use splr::{Certificate, Config, SatSolverIF, SolveIF, Solver, SolverError};

use super::{ClauseId, GroupCnf, GroupId};
use crate::base::{Budget, Id, Outcome};

pub(super) enum Seed {
    Groups(Vec<GroupId>),
    /// The formula is unsatisfiable.
    NoMore,
    /// splr needs more time; what it has learnt is kept.
    NotYet,
}

pub(super) struct Seeds {
    solver: Solver,
    groups: usize,
    atoms: usize,
    unsatisfiable: bool,
    bytes: usize,
}

/// splr's own timeout counts whole seconds from `state.start`. Setting that start back gives a shorter one.
const SPLR_TIMEOUT: Duration = Duration::from_secs(1);
const LONGEST_CALL: Duration = Duration::from_millis(25);
/// What splr allocates, as measured.
const BYTES_FOR_VARIABLE: usize = 400;
const BYTES_FOR_CLAUSE: usize = 150;

impl Seeds {
    pub fn new(cnf: &GroupCnf, budget: &mut Budget) -> Result<Self, Outcome> {
        let (groups, atoms) = (cnf.groups.len(), cnf.atoms.len());
        // All variables are declared here: adding one later is unsound in this version of splr.
        let variables = groups + atoms + cnf.clauses.len();
        let bytes = variables.saturating_mul(BYTES_FOR_VARIABLE);
        budget.hold(bytes)?;
        let description = CNFDescription { num_of_variables: variables, ..CNFDescription::default() };
        let config = Config { quiet_mode: true, c_timeout: SPLR_TIMEOUT.as_secs_f64(), ..Config::default() };
        let mut seeds = Self {
            solver: Solver::instantiate(&config, &description),
            groups,
            atoms,
            unsatisfiable: false,
            bytes,
        };

        let atom = |var: super::VarId| (1 + groups + var.index()) as i32;
        for (id, clause) in cnf.clauses.iter() {
            for needed in
                clause.group.map(group_literal).into_iter().chain(cnf.bodies[id].iter().copied().map(atom))
            {
                seeds.add(&[-seeds.clause_literal(id), needed], budget)?;
            }
        }
        for var in cnf.atoms.ids() {
            let ways = cnf.by_head[var].iter().map(|&id| seeds.clause_literal(id));
            seeds.add(&ways.chain([-atom(var)]).collect::<Vec<_>>(), budget)?;
        }
        seeds.add(&[atom(GroupCnf::goal())], budget)?;
        Ok(seeds)
    }

    fn clause_literal(&self, clause: ClauseId) -> i32 {
        (1 + self.groups + self.atoms + clause.index()) as i32
    }

    fn add(&mut self, literals: &[i32], budget: &mut Budget) -> Result<(), Outcome> {
        self.bytes += BYTES_FOR_CLAUSE + size_of_val(literals);
        budget.hold(self.bytes)?;
        budget.spend(16)?;
        match self.solver.add_clause(literals) {
            Ok(_) => {}
            Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => self.unsatisfiable = true,
            Err(_) => return Err(Outcome::SolverFailure),
        }
        Ok(())
    }

    /// No later seed holds all of these groups.
    pub fn block(&mut self, explanation: &[GroupId], budget: &mut Budget) -> Result<(), Outcome> {
        self.add(&explanation.iter().map(|&group| -group_literal(group)).collect::<Vec<_>>(), budget)
    }

    /// Every later seed uses one of these clauses.
    pub fn require_one(&mut self, clauses: &[ClauseId], budget: &mut Budget) -> Result<(), Outcome> {
        self.add(&clauses.iter().map(|&id| self.clause_literal(id)).collect::<Vec<_>>(), budget)
    }

    pub fn next(&mut self) -> Result<Seed, Outcome> {
        if self.unsatisfiable {
            return Ok(Seed::NoMore);
        }
        // Large seeds seldom lean on a cycle, so splr is asked to try each group on before off.
        (1..=self.groups).for_each(|var| self.solver.asg.var_mut(var).turn_on(FlagVar::PHASE));
        self.solver.state.start =
            Instant::now().checked_sub(SPLR_TIMEOUT - LONGEST_CALL).unwrap_or_else(Instant::now);
        let result = self.solver.solve();
        self.solver.reset();
        match result {
            Ok(Certificate::SAT(model)) => {
                Ok(Seed::Groups((0..self.groups).filter(|&at| model[at] > 0).map(GroupId::new).collect()))
            }
            Ok(Certificate::UNSAT) => Ok(Seed::NoMore),
            Err(SolverError::TimeOut) => Ok(Seed::NotYet),
            Err(SolverError::OutOfMemory) => Err(Outcome::Memory),
            Err(_) => Err(Outcome::SolverFailure),
        }
    }
}

fn group_literal(group: GroupId) -> i32 {
    1 + group.index() as i32
}
