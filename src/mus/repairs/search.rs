//! The search for all repairs, smallest first: a race between the compiler and [`RepairsBySize`].
//!
//! The compiler tries for a diagram of them all. If it is slow, the search by size takes turns with it, and its
//! repairs are given out meanwhile.

use std::ops::ControlFlow;
use std::rc::Rc;

use num_bigint::BigUint;

use super::by_size::{RepairsBySize, Status};
use crate::base::{Budget, Completeness, IdVec, StopReason};
use crate::mus::circuit::Circuit;
use crate::mus::cnf::GroupId;
use crate::mus::compile::{Coroutine, compile_repairs};
use crate::mus::diagram::Diagram;
use crate::mus::family::{Cursor, Family};
use crate::mus::scheduler::{Scheduler, Share};

/// After its head start, the compiler gets this many times as long as the search by size.
const COMPILER_RATIO: u32 = 3;

pub(crate) struct Repairs {
    pub circuit: Rc<Circuit>,
    /// `None` once it has run out of memory, or the race has ended.
    compiler: Option<Coroutine<Option<Diagram>>>,
    by_size: RepairsBySize,
    /// The compiler is the primary method.
    scheduler: Scheduler,
    /// How many of the repairs found by size are in their final order, and how many of those have been given.
    sorted: usize,
    given: usize,
    /// `None` while the race goes on.
    end: Option<Completeness>,
    /// All repairs, if the compiler has won. It turns into `reader` when they are first read.
    diagram: Option<Diagram>,
    reader: Option<FamilyReader>,
}

struct FamilyReader {
    family: Family,
    cursor: Cursor,
}

pub(crate) struct RepairCount {
    /// How many repairs there are or, if the search was stopped, how many it found.
    pub count: BigUint,
    pub completeness: Completeness,
}

impl Repairs {
    pub fn new(circuit: Circuit) -> Self {
        let circuit = Rc::new(circuit);
        Self {
            compiler: Some(compile_repairs(Rc::clone(&circuit))),
            by_size: RepairsBySize::new(&circuit),
            scheduler: Scheduler::default(),
            sorted: 0,
            given: 0,
            end: None,
            diagram: None,
            reader: None,
            circuit,
        }
    }

    #[cfg(test)]
    pub fn without_compiler(self) -> Self {
        Self { compiler: None, ..self }
    }

    /// Puts the repairs that were found since the last call in order, which lets them be given.
    fn sort_found(&mut self) {
        let found = &mut self.by_size.found;
        found[self.sorted..].sort_unstable_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
        self.sorted = found.len();
    }

    fn step(&mut self, budget: &mut Budget) {
        self.end = Some(match self.take_turn(budget) {
            Ok(ControlFlow::Continue(())) => return,
            Ok(ControlFlow::Break(())) => Completeness::COMPLETE,
            Err(reason) => reason.into(),
        });
        self.compiler = None;
        if self.diagram.is_none() {
            self.sort_found();
        }
    }

    /// Gives one method a turn, and breaks if that method has finished.
    fn take_turn(&mut self, budget: &mut Budget) -> Result<ControlFlow<()>, StopReason> {
        budget.check()?;
        let share = Share { head_start: budget.thresholds.repair_compiler_head_start, ratio: COMPILER_RATIO };
        if let Some(compiler) = &mut self.compiler
            && self.scheduler.is_primary_due(share)
        {
            if let Some(diagram) = self.scheduler.run_primary(|| compiler.resume()) {
                self.diagram = diagram;
                return Ok(ControlFlow::Break(()));
            }
            if budget.check_memory(compiler.bytes()).is_err() {
                self.compiler = None;
            }
        } else {
            match self.scheduler.run_secondary(|| self.by_size.step(&self.circuit, budget))? {
                Status::WithinSize => {}
                Status::SizeFinished => self.sort_found(),
                Status::Exhausted => return Ok(ControlFlow::Break(())),
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The next repair, or `None` if all have been given. The caller will ask for at most `wanted` more, this one
    /// included. Once that many are found, it need not wait for the rest of their size.
    pub fn next(&mut self, wanted: usize, budget: &mut Budget) -> Result<Option<Vec<GroupId>>, StopReason> {
        while self.given == self.sorted && self.end.is_none() {
            self.step(budget);
            if self.by_size.found.len() - self.sorted >= wanted {
                self.sort_found();
            }
        }
        if self.given < self.sorted {
            self.given += 1;
            return Ok(Some(self.by_size.found[self.given - 1].clone()));
        }
        if let Some(diagram) = self.diagram.take() {
            let family = Family::from_diagram(diagram, budget)
                .inspect_err(|&reason| self.end = Some(reason.into()))?;
            let cursor = family.seek(&self.given.into());
            self.reader = Some(FamilyReader { family, cursor });
        }
        if let Some(FamilyReader { family, cursor }) = &mut self.reader
            && let Some(repair) = family.next(cursor)
        {
            budget.spend(repair.len() + 1)?;
            return Ok(Some(repair.to_vec()));
        }
        match self.end.and_then(|end| end.stopped) {
            Some(reason) => Err(reason),
            None => Ok(None),
        }
    }

    /// Runs the race until one method has finished, or the budget stops it.
    pub fn finish(&mut self, budget: &mut Budget) -> Completeness {
        loop {
            match self.end {
                Some(end) => return end,
                None => self.step(budget),
            }
        }
    }

    /// How many repairs there are, if that is known without further search.
    pub fn known_count(&self, budget: &mut Budget) -> Option<BigUint> {
        if let Some(reader) = &self.reader {
            Some(reader.family.count())
        } else if let Some(diagram) = &self.diagram {
            diagram.count(budget).ok()
        } else {
            (self.end == Some(Completeness::COMPLETE)).then(|| self.by_size.found.len().into())
        }
    }

    /// Finishes the search, and counts. No repair may have been read yet.
    pub fn count(&mut self, budget: &mut Budget) -> RepairCount {
        let mut completeness = self.finish(budget);
        if let Some(diagram) = &self.diagram {
            match diagram.count(budget) {
                Ok(count) => return RepairCount { count, completeness },
                Err(reason) => completeness = completeness.and(reason),
            }
        }
        RepairCount { count: self.by_size.found.len().into(), completeness }
    }

    /// For each group, the size of the smallest repair that holds it, among those found. No repair may have been
    /// read yet. If the search was stopped, some sizes are missing, but the others are right.
    pub fn min_size_by_group(&self) -> IdVec<GroupId, Option<usize>> {
        let group_count = self.circuit.statements.len();
        if let Some(diagram) = &self.diagram {
            return diagram.min_size_by_group(group_count);
        }
        let mut sizes = IdVec::filled(None, group_count);
        for repair in &self.by_size.found {
            for &group in repair {
                sizes[group].get_or_insert(repair.len());
            }
        }
        sizes
    }
}
