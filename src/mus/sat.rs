//! Enumerates group-MUSes with splr, one seed at a time.

use super::detours::Detours;
use super::seeds::{Seed, Seeds};
use super::{ClauseId, GroupCnf, GroupId, Propagator};
use crate::base::{Budget, StopReason, Turn};

/// On a formula with more clauses, loading splr would hold up the first explanation. The first seed
/// is then the whole trace, which needs no solver.
const MOST_CLAUSES_BEFORE_FIRST: usize = 5000;

/// A step of the search, kept so that the page can replay it.
#[derive(Clone)]
pub(crate) enum Event {
    Seed {
        groups: Vec<GroupId>,
        entails: bool,
        is_from_splr: bool,
    },
    /// The seed's proof used these groups.
    Shrink {
        used: Vec<GroupId>,
        explanation: Vec<GroupId>,
    },
    Explanation(Vec<GroupId>),
    Block(Vec<GroupId>),
    /// The seed leaned on a cycle. It was grown to these groups, and one of the exits is now required.
    Escape {
        grown: Vec<GroupId>,
        exits: Vec<ClauseId>,
    },
    /// The seed left a case open, and could not be grown. Every explanation has one of these groups, which it lacked.
    Repair(Vec<GroupId>),
    Unsatisfiable,
}

#[derive(Default)]
pub(super) struct Sat {
    seeds: Option<Seeds>,
    /// The explanations that were found before splr was loaded.
    early: Vec<Vec<GroupId>>,
    detours: Option<Box<Detours>>,
    /// Whether splr has proved too large to load.
    lacks_room: bool,
    pub takes_detours: bool,
    /// The first steps, if they were asked for.
    pub log: Vec<Event>,
    pub log_room: usize,
}

impl Sat {
    pub fn ended(log: Vec<Event>) -> Self {
        Self { log, ..Self::default() }
    }

    pub fn is_loaded(&self) -> bool {
        self.seeds.is_some()
    }

    /// Tries one seed, and gives the new explanation, sorted, if it led to one.
    pub fn step(
        &mut self,
        cnf: &GroupCnf,
        propagator: &mut Propagator,
        budget: &mut Budget,
    ) -> Result<Turn<Vec<GroupId>>, StopReason> {
        let logging = self.log.len() < self.log_room;
        let has_first = !self.early.is_empty();
        if self.takes_detours && has_first && self.seeds.is_none() {
            if self.detours.is_none() {
                self.detours = Some(Box::new(Detours::new(cnf, &self.early[0], budget)?));
            }
            if let Some(detours) = self.detours.as_mut().filter(|own| own.is_promising(!self.lacks_room)) {
                let found = detours.step(cnf, budget)?;
                if let Turn::Found(explanation) = &found {
                    self.log.extend(logging.then(|| Event::Explanation(explanation.clone())));
                    self.early.push(explanation.clone());
                }
                return Ok(found);
            }
        }
        if self.seeds.is_none()
            && (has_first || cnf.clauses.len() <= MOST_CLAUSES_BEFORE_FIRST && !self.takes_detours)
        {
            // Even with no room for splr, one explanation can be had.
            match Seeds::new(cnf, budget) {
                Err(StopReason::Memory) if !has_first => {}
                Err(StopReason::Memory) if self.takes_detours && !self.lacks_room => {
                    self.lacks_room = true;
                    return Ok(Turn::NotYet);
                }
                loaded => {
                    let seeds = self.seeds.insert(loaded?);
                    self.early.iter().try_for_each(|own| seeds.block(own, budget))?;
                }
            }
        }
        let groups =
            match self.seeds.as_mut().map_or(Ok(Seed::Groups(cnf.groups.ids().collect())), Seeds::next)? {
                Seed::Groups(groups) => groups,
                Seed::NotYet => return Ok(Turn::NotYet),
                Seed::NoMore => {
                    self.log.extend(logging.then_some(Event::Unsatisfiable));
                    return Ok(Turn::Exhausted);
                }
            };
        let entails = propagator.assume(cnf, groups.iter().copied());
        self.log.extend(logging.then_some(Event::Seed {
            groups,
            entails,
            is_from_splr: self.seeds.is_some(),
        }));
        if entails {
            let used = propagator.used_groups(cnf);
            let explanation = propagator.shrink(cnf, &used, budget)?;
            match &mut self.seeds {
                Some(seeds) => seeds.block(&explanation, budget)?,
                None => self.early.push(explanation.clone()),
            }
            if logging {
                let shrink = Event::Shrink { used, explanation: explanation.clone() };
                self.log.extend([
                    shrink,
                    Event::Explanation(explanation.clone()),
                    Event::Block(explanation.clone()),
                ]);
            }
            return Ok(Turn::Found(explanation));
        }
        // Any proof of the goal must at some point step outside what the grown set derives.
        propagator.grow(cnf, budget)?;
        let exits = propagator.exits(cnf);
        let Some(seeds) = &mut self.seeds else { return Ok(Turn::Exhausted) };
        seeds.require_one(&exits, budget)?;
        if logging {
            let grown = cnf.groups.ids().filter(|&group| propagator.is_on(group)).collect();
            self.log.push(Event::Escape { grown, exits });
        }
        Ok(Turn::NotYet)
    }
}
