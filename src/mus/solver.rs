//! The SAT solver splr, run in short turns and with its memory counted.
//!
//! Literals are as in DIMACS: variables are numbered from 1, and `-v` is the negation of `v`.

use std::time::Duration;

use instant::Instant;
use splr::assign::VarManipulateIF;
use splr::types::{CNFDescription, FlagIF, FlagVar, Instantiate};
use splr::{Certificate, Config, SatSolverIF, SolveIF, SolverError};

use crate::base::{Budget, StopReason};

pub(crate) enum Solution {
    /// For each variable, its literal that is true.
    Model(Vec<i32>),
    NoModel,
    /// splr needs more time; what it has learnt is kept.
    NotYet,
}

pub(crate) struct Solver {
    splr: splr::Solver,
    is_unsatisfiable: bool,
    bytes: usize,
    turn_length: Duration,
}

/// splr's own timeout counts whole seconds from `state.start`. Setting that start back gives a shorter one.
const SPLR_TIMEOUT: Duration = Duration::from_secs(1);
const FIRST_TURN: Duration = Duration::from_millis(25);
const MAX_TURN: Duration = Duration::from_millis(400);

/// What splr allocates, as measured.
const BYTES_PER_VARIABLE: usize = 400;
const BYTES_PER_CLAUSE: usize = 150;

impl Solver {
    /// All variables are declared here: adding one later is unsound in this version of splr.
    pub fn new(variable_count: usize, budget: &Budget) -> Result<Self, StopReason> {
        let bytes = variable_count.saturating_mul(BYTES_PER_VARIABLE);
        budget.check_memory(bytes)?;
        let description = CNFDescription { num_of_variables: variable_count, ..CNFDescription::default() };
        let config = Config { quiet_mode: true, c_timeout: SPLR_TIMEOUT.as_secs_f64(), ..Config::default() };
        Ok(Self {
            splr: splr::Solver::instantiate(&config, &description),
            is_unsatisfiable: false,
            bytes,
            turn_length: FIRST_TURN,
        })
    }

    /// Adds a clause.
    pub fn add(&mut self, literals: &[i32], budget: &mut Budget) -> Result<(), StopReason> {
        self.bytes += BYTES_PER_CLAUSE + size_of_val(literals);
        budget.check_memory(self.bytes)?;
        budget.spend(16)?;
        match self.splr.add_clause(literals) {
            Ok(_) => {}
            Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => self.is_unsatisfiable = true,
            Err(_) => return Err(StopReason::SolverFailure),
        }
        Ok(())
    }

    /// Gives a model, or `None` if there is none. Each turn starts splr's schedule of restarts afresh, so the turns grow.
    pub fn finish(mut self, budget: &mut Budget) -> Result<Option<Vec<i32>>, StopReason> {
        loop {
            match self.solve(0)? {
                Solution::Model(model) => return Ok(Some(model)),
                Solution::NoModel => return Ok(None),
                Solution::NotYet => self.turn_length = MAX_TURN.min(2 * self.turn_length),
            }
            budget.check()?;
        }
    }

    /// Takes one turn. The variables up to `last_preferred` are tried as true before false.
    pub fn solve(&mut self, last_preferred: usize) -> Result<Solution, StopReason> {
        if self.is_unsatisfiable {
            return Ok(Solution::NoModel);
        }
        for var in 1..=last_preferred {
            self.splr.asg.var_mut(var).turn_on(FlagVar::PHASE);
        }
        self.splr.state.start =
            Instant::now().checked_sub(SPLR_TIMEOUT - self.turn_length).unwrap_or_else(Instant::now);
        // splr looks at the clock only when it restarts, and may never restart if it keeps the last call's schedule.
        self.splr.state.stm = Default::default();
        let result = self.splr.solve();
        self.splr.reset();
        match result {
            Ok(Certificate::SAT(model)) => Ok(Solution::Model(model)),
            Ok(Certificate::UNSAT) => Ok(Solution::NoModel),
            Err(SolverError::TimeOut) => Ok(Solution::NotYet),
            Err(SolverError::OutOfMemory) => Err(StopReason::Memory),
            Err(_) => Err(StopReason::SolverFailure),
        }
    }
}
