//! What all drawings of one question share, and what would be too slow to work out for each.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::time::Duration;

use super::census::Census;
use crate::backend::GoalState;
use crate::base::Budget;
use crate::render::drawing::options::Scope;
use crate::service::{ObstacleReport, ObstacleRequest, RelevantSubgraph, obstacles, relevant_subgraph};

/// How many rules deep the attempts at a goal that fails are followed.
pub(super) const MAX_ATTEMPT_DEPTH: usize = 4;
const MAX_ATTEMPT_LINES: usize = 600;
const ATTEMPTS_TIME: Duration = Duration::from_secs(1);

pub(crate) struct Survey {
    pub relevant: RelevantSubgraph,
    pub(super) obstacles: ObstacleReport,
    /// `None` if it is not known.
    pub(super) entailed: Option<bool>,
    pub(super) has_statements_off: bool,
    censuses: RefCell<BTreeMap<Scope, Rc<Census>>>,
}

impl Survey {
    /// It serves until the search finds more.
    pub fn new(state: &GoalState) -> Self {
        let request = ObstacleRequest { max_depth: MAX_ATTEMPT_DEPTH, max_lines: MAX_ATTEMPT_LINES };
        Self {
            relevant: relevant_subgraph(state),
            obstacles: obstacles(state, request, &mut Budget::new(Some(ATTEMPTS_TIME))),
            entailed: state.entailed,
            has_statements_off: state.switches.has_off(),
            censuses: RefCell::default(),
        }
    }

    /// The census of a scope, which is taken the first time that it is asked for.
    pub(super) fn census(&self, scope: Scope, take: impl FnOnce() -> Census) -> Rc<Census> {
        Rc::clone(self.censuses.borrow_mut().entry(scope).or_insert_with(|| Rc::new(take())))
    }
}
