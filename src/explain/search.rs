//! Enumerates group-MUSes one seed at a time, so that the caller can stream, pause and stop.

use super::seeds::{Seed, Seeds};
use super::{ClauseId, GroupCnf, GroupId, Propagator};
use crate::base::{Budget, Outcome};

/// A step of the search, kept so that the page can replay it.
pub(crate) enum Event {
    /// splr proposed these groups.
    Seed {
        groups: Vec<GroupId>,
        entails: bool,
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
    Unsatisfiable,
}

#[derive(Default)]
pub(crate) struct Search {
    /// Made by the first step.
    engine: Option<(Seeds, Propagator)>,
    /// The first steps, if they were asked for.
    pub log: Vec<Event>,
    log_room: usize,
}

impl Search {
    pub fn keep_log(&mut self, cnf: &GroupCnf, steps: usize) {
        // A step can name every group, so the log of a large search is shorter.
        self.log_room = steps.min(4_000_000 / (cnf.groups.len() + 1));
    }

    /// Tries one seed, and gives the new explanation, sorted, if it led to one.
    /// An error says why the search is over: [`Outcome::Complete`] if no explanation is left.
    pub fn step(&mut self, cnf: &GroupCnf, budget: &mut Budget) -> Result<Option<Vec<GroupId>>, Outcome> {
        budget.check()?;
        let logging = self.log.len() < self.log_room;
        let (seeds, propagator) = match &mut self.engine {
            Some(engine) => engine,
            empty => empty.insert((Seeds::new(cnf, budget)?, Propagator::new(cnf))),
        };
        let groups = match seeds.next()? {
            Seed::Groups(groups) => groups,
            Seed::NotYet => return Ok(None),
            Seed::NoMore => {
                self.log.extend(logging.then_some(Event::Unsatisfiable));
                return Err(Outcome::Complete);
            }
        };
        let entails = propagator.assume(cnf, groups.iter().copied());
        self.log.extend(logging.then_some(Event::Seed { groups, entails }));
        if entails {
            let used = propagator.used_groups(cnf);
            let explanation = propagator.shrink(cnf, &used, budget)?;
            seeds.block(&explanation, budget)?;
            if logging {
                let shrink = Event::Shrink { used, explanation: explanation.clone() };
                self.log.extend([
                    shrink,
                    Event::Explanation(explanation.clone()),
                    Event::Block(explanation.clone()),
                ]);
            }
            return Ok(Some(explanation));
        }
        // Any proof of the goal must at some point step outside what the grown set derives.
        propagator.grow(cnf, budget)?;
        let exits = propagator.exits(cnf);
        seeds.require_one(&exits, budget)?;
        if logging {
            let grown = cnf.groups.ids().filter(|&group| propagator.is_on(group)).collect();
            self.log.push(Event::Escape { grown, exits });
        }
        Ok(None)
    }
}
