//! A record of the first steps of a search, so that the page can replay them.

use crate::mus::cnf::{ClauseId, GroupCnf, GroupId};

/// About how many group ids a log may hold.
const MAX_LOGGED_GROUPS: usize = 4_000_000;

#[derive(Clone)]
pub(crate) enum Event {
    Seed {
        groups: Vec<GroupId>,
        entails: bool,
        is_from_splr: bool,
    },
    /// The groups that the seed's proof used were shrunk to an explanation.
    Shrink {
        used: Vec<GroupId>,
        explanation: Vec<GroupId>,
    },
    Explanation(Vec<GroupId>),
    /// No later seed may hold all of these groups.
    Block(Vec<GroupId>),
    /// The seed supported the goal only through a cycle. It was grown to a maximal set that does not entail the goal,
    /// and every later seed must use one of the `exits`: the clauses that lead beyond what that set derives.
    Escape {
        grown: Vec<GroupId>,
        exits: Vec<ClauseId>,
    },
    /// The seed left a case open, and was maximal. Every explanation has one of these groups, which it lacked.
    Repair(Vec<GroupId>),
    /// No seed is left.
    Unsatisfiable,
}

/// How many events to keep, if `wanted` are asked for. An event can name every group, so a large formula gets fewer.
pub(crate) fn log_capacity(cnf: &GroupCnf, wanted: usize) -> usize {
    wanted.min(MAX_LOGGED_GROUPS / (cnf.groups.len() + 1))
}

#[derive(Default)]
pub(super) struct EventLog {
    pub events: Vec<Event>,
    /// A step is recorded if there are fewer events than this when it starts. So none is recorded only in part.
    pub capacity: usize,
    is_recording: bool,
}

impl EventLog {
    pub fn start_step(&mut self) {
        self.is_recording = self.events.len() < self.capacity;
    }

    pub fn record(&mut self, event: impl FnOnce() -> Event) {
        if self.is_recording {
            self.events.push(event());
        }
    }
}
