//! splr, called in short turns, with its memory counted. Variables are numbered from 1, and a negative literal is negated.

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
    unsatisfiable: bool,
    bytes: usize,
    turn: Duration,
}

/// splr's own timeout counts whole seconds from `state.start`. Setting that start back gives a shorter one.
const SPLR_TIMEOUT: Duration = Duration::from_secs(1);
const FIRST_TURN: Duration = Duration::from_millis(25);
const LONGEST_TURN: Duration = Duration::from_millis(400);

/// What splr allocates, as measured.
const BYTES_FOR_VARIABLE: usize = 400;
const BYTES_FOR_CLAUSE: usize = 150;

impl Solver {
    /// All variables are declared here: adding one later is unsound in this version of splr.
    pub fn new(variables: usize, budget: &Budget) -> Result<Self, StopReason> {
        let bytes = variables.saturating_mul(BYTES_FOR_VARIABLE);
        budget.hold(bytes)?;
        let description = CNFDescription { num_of_variables: variables, ..CNFDescription::default() };
        let config = Config { quiet_mode: true, c_timeout: SPLR_TIMEOUT.as_secs_f64(), ..Config::default() };
        Ok(Self {
            splr: splr::Solver::instantiate(&config, &description),
            unsatisfiable: false,
            bytes,
            turn: FIRST_TURN,
        })
    }

    pub fn add(&mut self, literals: &[i32], budget: &mut Budget) -> Result<(), StopReason> {
        self.bytes += BYTES_FOR_CLAUSE + size_of_val(literals);
        budget.hold(self.bytes)?;
        budget.spend(16)?;
        match self.splr.add_clause(literals) {
            Ok(_) => {}
            Err(SolverError::EmptyClause | SolverError::RootLevelConflict(_)) => self.unsatisfiable = true,
            Err(_) => return Err(StopReason::SolverFailure),
        }
        Ok(())
    }

    /// Solves to the end. Each turn starts splr's schedule of restarts afresh, so the turns grow.
    pub fn finish(mut self, budget: &mut Budget) -> Result<Option<Vec<i32>>, StopReason> {
        loop {
            match self.solve(0)? {
                Solution::Model(model) => return Ok(Some(model)),
                Solution::NoModel => return Ok(None),
                Solution::NotYet => self.turn = LONGEST_TURN.min(2 * self.turn),
            }
            budget.check()?;
        }
    }

    /// It tries each of the first `preferred` variables as true before false.
    pub fn solve(&mut self, preferred: usize) -> Result<Solution, StopReason> {
        if self.unsatisfiable {
            return Ok(Solution::NoModel);
        }
        (1..=preferred).for_each(|var| self.splr.asg.var_mut(var).turn_on(FlagVar::PHASE));
        self.splr.state.start =
            Instant::now().checked_sub(SPLR_TIMEOUT - self.turn).unwrap_or_else(Instant::now);
        // A search that takes over the last one's place in the schedule of restarts may never restart, nor look at the clock.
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
