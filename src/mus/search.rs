//! Runs the methods in turns. splr starts every goal, and finishes a small one alone. If it has much to
//! do, the compiler joins in and gets most of the time. Whichever ends first has the whole answer.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use web_time::Instant;

use super::compile::{Circuit, Compiler};
use super::sat::Sat;
use super::{Diagram, Event, GroupCnf, GroupId, Propagator};
use crate::base::{Budget, StopReason, Turn};
use crate::graph::{Graph, Trace};

use crate::program::Program;

/// splr's turn alone, in seeds times clauses: some fifty seeds on a class's example, and one on a large trace.
const SAT_ALONE: usize = 3000;
/// After that, the compiler gets this many times as long as splr, unless it is as likely to lose.
const COMPILER_SHARE: u32 = 8;
/// About what splr takes to load one clause of the trace.
const LOADING_TIME: Duration = Duration::from_micros(4);

/// Which methods may list the explanations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// Start with the SAT solver, and hand over where another method is faster
    #[default]
    Auto,
    /// Use only the SAT solver, splr
    Sat,
}

/// The method that did the work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Method {
    #[default]
    Sat,
    Diagram,
    /// A diagram, for which some cycle was solved by its simple paths.
    Paths,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sat => "the SAT solver",
            Self::Diagram => "a decision diagram",
            Self::Paths => "a decision diagram of paths",
        }
    }
}

/// How many of these steps a log has room for. A step can name every group, so that of a large search is shorter.
pub(crate) fn log_capacity(cnf: &GroupCnf, steps: usize) -> usize {
    steps.min(4_000_000 / (cnf.groups.len() + 1))
}

/// What a search works on.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub trace: &'a Trace,
    pub cnf: &'a GroupCnf,
}

pub(crate) enum Found {
    Nothing,
    /// A new explanation, sorted.
    One(Vec<GroupId>),
    /// Every explanation, those already given too.
    All(Diagram, Method),
    /// All have been given.
    Exhausted,
}

#[derive(Default)]
pub(crate) struct Search {
    engine: Engine,
    sat: Sat,
    sat_work: usize,
    sat_time: Duration,
    has_found: bool,
    /// Why splr gave up, if it has.
    sat_failure: Option<StopReason>,
    propagator: Option<Propagator>,
    /// How many times as long as splr the compiler gets. Zero until it starts.
    share: u32,
    /// Dropped if it runs out of memory.
    compiler: Option<Compiler>,
    compiler_time: Duration,
}

impl Search {
    pub fn new(engine: Engine) -> Self {
        Self { engine, ..Self::default() }
    }

    pub fn keep_log(&mut self, cnf: &GroupCnf, steps: usize) {
        self.sat.log_room = log_capacity(cnf, steps);
    }

    pub fn log(&self) -> &[Event] {
        &self.sat.log
    }

    /// Lets go of all but the log.
    pub fn end(&mut self) {
        *self = Self { sat: Sat::ended(std::mem::take(&mut self.sat.log)), ..Self::default() };
    }

    /// Takes one short turn.
    pub fn step(&mut self, problem: Problem, budget: &mut Budget) -> Result<Found, StopReason> {
        budget.check()?;
        let cnf = problem.cnf;
        self.sat.takes_detours =
            self.engine == Engine::Auto && cnf.clauses.len() > super::detours::FEWEST_CLAUSES;
        let (start, propagator) =
            (Instant::now(), self.propagator.get_or_insert_with(|| Propagator::new(cnf)));
        if self.share == 0 && self.engine == Engine::Auto && self.has_found && self.sat_work > SAT_ALONE {
            let circuit = Circuit::new(problem, propagator, budget)?;
            self.share = if circuit.needs_iteration() { 1 } else { COMPILER_SHARE };
            self.compiler = Some(Compiler::of(circuit));
            self.sat_time = if self.sat.is_loaded() {
                Duration::from_millis(1)
            } else {
                LOADING_TIME
                    * cnf.clauses.len().min(if self.sat.takes_detours {
                        super::detours::FEWEST_CLAUSES / 8
                    } else {
                        usize::MAX
                    }) as u32
            };
            return Ok(Found::Nothing);
        }
        let is_sats_turn = self.sat_failure.is_none() && self.sat_time * self.share < self.compiler_time;
        if let Some(compiler) = self.compiler.as_mut().filter(|_| !is_sats_turn) {
            if let Some((diagram, method)) = compiler.advance() {
                return Ok(Found::All(diagram, method));
            }
            self.compiler_time += start.elapsed();
            // Half the memory is left for splr and for what it finds.
            if budget.hold(compiler.bytes().saturating_mul(2)).is_err() {
                self.compiler = None;
            }
            return Ok(Found::Nothing);
        }
        self.sat_failure.map_or(Ok(()), Err)?;
        let found = self.sat.step(cnf, propagator, budget);
        self.sat_work += cnf.clauses.len() + 30;
        self.sat_time += start.elapsed();
        match found {
            Ok(Turn::Found(explanation)) => {
                self.has_found = true;
                Ok(Found::One(explanation))
            }
            Ok(Turn::NotYet) => Ok(Found::Nothing),
            Ok(Turn::Exhausted) => Ok(Found::Exhausted),
            Err(failure @ (StopReason::Memory | StopReason::SolverFailure)) if self.compiler.is_some() => {
                self.sat_failure = Some(failure);
                Ok(Found::Nothing)
            }
            Err(end) => Err(end),
        }
    }
}
