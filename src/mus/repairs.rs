//! Repairs, smallest first: the minimal sets of groups without which the goal does not follow.
//!
//! The compiler tries for a diagram of them all. If it is slow, a search by size takes turns with it.

use std::rc::Rc;
use std::time::Duration;

use num_bigint::BigUint;
use web_time::Instant;

use super::compile::{self, Job};
use super::hitting::{Hit, Hitting};
use super::{Circuit, Cursor, Diagram, Family, GroupId};
use crate::base::{Budget, Completeness, IdVec, StopReason};

/// The compiler's time alone. After that it gets three times as long as the search.
const HEAD_START: Duration = Duration::from_millis(150);

pub(crate) struct Repairs {
    pub circuit: Rc<Circuit>,
    compiler: Option<Job<Option<Diagram>>>,
    times: [Duration; 2],
    search: Hitting,
    /// How many of those that the search has found are in their final order.
    settled: usize,
    given: usize,
    /// `None` while the work goes on.
    end: Option<Completeness>,
    diagram: Option<Diagram>,
    family: Option<(Family, Cursor)>,
}

impl Repairs {
    pub fn new(circuit: Circuit) -> Self {
        let circuit = Rc::new(circuit);
        Self {
            compiler: Some(compile::repairs(Rc::clone(&circuit))),
            times: [Duration::ZERO; 2],
            search: Hitting::new(&circuit),
            settled: 0,
            given: 0,
            end: None,
            diagram: None,
            family: None,
            circuit,
        }
    }

    #[cfg(test)]
    pub fn by_search_alone(self) -> Self {
        Self { compiler: None, ..self }
    }

    fn settle(&mut self) {
        self.search.found[self.settled..].sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        self.settled = self.search.found.len();
    }

    fn step(&mut self, budget: &mut Budget) {
        let (start, [compiling, searching]) = (Instant::now(), self.times);
        let is_finished = budget.check().and_then(|()| {
            if let Some(compiler) = self.compiler.as_mut().filter(|_| compiling < HEAD_START + 3 * searching)
            {
                if let Some(diagram) = compiler.advance() {
                    self.diagram = diagram;
                    return Ok(true);
                }
                self.compiler.take_if(|compiler| budget.hold(compiler.bytes()).is_err());
                self.times[0] += start.elapsed();
            } else {
                match self.search.step(&self.circuit, budget)? {
                    Hit::Exhausted => return Ok(true),
                    Hit::EndOfSize => self.settle(),
                    Hit::Nothing | Hit::One => {}
                }
                self.times[1] += start.elapsed();
            }
            Ok(false)
        });
        if is_finished != Ok(false) {
            (self.end, self.compiler) = (Some(is_finished.err().into()), None);
            if self.diagram.is_none() {
                self.settle();
            }
        }
    }

    /// The next repair, or `None` if all have been given. At most `wanted` more will be asked for, this one included.
    pub fn next(&mut self, wanted: usize, budget: &mut Budget) -> Result<Option<Vec<GroupId>>, StopReason> {
        while self.given == self.settled && self.end.is_none() {
            self.step(budget);
            if self.search.found.len() - self.settled >= wanted {
                self.settle();
            }
        }
        if self.given < self.settled {
            self.given += 1;
            return Ok(Some(self.search.found[self.given - 1].clone()));
        }
        if let Some(diagram) = self.diagram.take() {
            let count = diagram.count(budget);
            let family = count
                .and_then(|count| Family::arranged(diagram, count, budget))
                .inspect_err(|&end| self.end = Some(end.into()))?;
            let cursor = family.seek(&self.given.into());
            self.family = Some((family, cursor));
        }
        let next = self.family.as_mut().and_then(|(family, cursor)| family.next(cursor).map(<[_]>::to_vec));
        match (next, self.end.and_then(|end| end.stopped)) {
            (Some(next), _) => budget.spend(next.len() + 1).map(|()| Some(next)),
            (None, Some(reason)) => Err(reason),
            (None, None) => Ok(None),
        }
    }

    /// Works until all is known, or until the budget ends it.
    fn finish(&mut self, budget: &mut Budget) -> Completeness {
        loop {
            match self.end {
                Some(end) => return end,
                None => self.step(budget),
            }
        }
    }

    /// How many there are, if that is known without further search.
    pub fn known_count(&self, budget: &mut Budget) -> Option<BigUint> {
        match (&self.family, &self.diagram) {
            (Some((family, _)), _) => Some(family.count()),
            (_, Some(diagram)) => diagram.count(budget).ok(),
            _ => (self.end == Some(Completeness::COMPLETE)).then(|| self.search.found.len().into()),
        }
    }

    /// How many there are or, if it is stopped, how many it found.
    pub fn count(&mut self, budget: &mut Budget) -> (BigUint, Completeness) {
        let completeness = self.finish(budget);
        let count = self.diagram.as_ref().map(|diagram| diagram.count(budget));
        match count {
            Some(Ok(count)) => (count, completeness),
            stopped => (self.search.found.len().into(), completeness.and(stopped.and_then(Result::err))),
        }
    }

    /// For each group, the size of the smallest repair that holds it. If it is stopped, the sizes that it gives are still right.
    pub fn smallest_holding(mut self, budget: &mut Budget) -> (IdVec<GroupId, Option<usize>>, Completeness) {
        let (completeness, groups) = (self.finish(budget), self.circuit.statements.len());
        let by_search = || {
            let mut sizes = IdVec::filled(None, groups);
            for repair in &self.search.found {
                repair.iter().for_each(|&group| _ = sizes[group].get_or_insert(repair.len()));
            }
            sizes
        };
        (
            self.diagram.as_ref().map_or_else(by_search, |diagram| diagram.smallest_holding(groups)),
            completeness,
        )
    }
}
