//! A knowledge base with its graph. Any number of goals share one.

use super::Roles;
use super::options::Role;
use crate::base::{Budget, Outcome};
use crate::chase::{Chase, Presence, Settings};
use crate::graph::{AtomId, Graph, WhatIf};
use crate::kb::{Atom, Body, FALSE, StatementId};
use crate::program::Program;

pub(crate) struct Session {
    pub program: Program,
    pub chase: Chase,
    /// What the graph was made for. Positive Datalog has one graph for all.
    off: Vec<StatementId>,
    pub depth: Option<u32>,
    /// Whether the statements that are off have left no trace in the graph.
    pub omits_off: bool,
    pub(crate) reasoning: Option<Box<super::ontology::Reasoning>>,
}

fn off_in(roles: &Roles) -> Vec<StatementId> {
    roles.ids().filter(|&id| roles[id] == Role::Off).collect()
}

impl Session {
    pub fn new(program: Program, budget: &mut Budget) -> Self {
        Self::for_roles(program, &Roles::default(), Settings::USUAL, budget)
    }

    /// With little room for edges, it can explain and query, but not draw or switch statements off.
    pub fn for_roles(mut program: Program, roles: &Roles, settings: Settings, budget: &mut Budget) -> Self {
        let off = off_in(roles);
        let reasoning = super::ontology::Reasoning::new(&mut program);
        let (chase, omits_off) = Self::chase(&mut program, &off, settings, budget);
        Self { reasoning, program, chase, off, depth: settings.depth, omits_off }
    }

    /// The graph keeps what the switches take away, so that it can be shown as lost, unless that runs into a bound.
    fn chase(
        program: &mut Program,
        off: &[StatementId],
        settings: Settings,
        budget: &mut Budget,
    ) -> (Chase, bool) {
        let presence =
            |of_off| move |id| if off.binary_search(&id).is_ok() { of_off } else { Presence::Sure };
        let (unsure, absent) = (presence(Presence::Unsure), presence(Presence::Absent));
        let is_doubtful = program.has_negation() && !off.is_empty();
        let chase =
            Chase::new(program, Settings { presence: is_doubtful.then_some(&unsure), ..settings }, budget);
        if off.is_empty() || chase.incomplete.is_empty() {
            return (chase, false);
        }
        drop(chase);
        (Chase::new(program, Settings { presence: Some(&absent), ..settings }, budget), true)
    }

    /// Makes the graph again if it does not serve for these switches and this depth, and says whether it did.
    pub fn suit(&mut self, roles: &Roles, depth: Option<u32>, budget: &mut Budget) -> bool {
        let off = off_in(roles);
        let minds_switches =
            self.program.has_negation() || self.omits_off || !self.chase.incomplete.is_empty();
        let is_stale =
            self.program.strata().is_some() && (depth != self.depth || minds_switches && off != self.off);
        (self.off, self.depth) = (off, depth);
        if is_stale {
            self.chase_again(budget);
        }
        is_stale
    }

    pub(crate) fn chase_again(&mut self, budget: &mut Budget) {
        (self.chase, self.omits_off) = Self::chase(
            &mut self.program,
            &self.off,
            Settings { depth: self.depth, ..Settings::USUAL },
            budget,
        );
    }

    pub fn graph(&self) -> &Graph {
        &self.chase.graph
    }

    pub fn text(&self, atom: AtomId) -> String {
        self.graph().text(&self.program, atom)
    }

    /// Whether `false` is known to follow.
    pub fn is_inconsistent(&mut self, what_if: &WhatIf, budget: &mut Budget) -> bool {
        let Some(predicate) =
            self.program.predicates.find(FALSE).filter(|&own| self.program.arities[own] == 0)
        else {
            return false;
        };
        if self.chase.incomplete.has(predicate) {
            let body = Body { atoms: vec![Atom { predicate, terms: Vec::new() }], ..Body::default() };
            return self.chase.decide(&mut self.program, (&body, 0), budget) == Ok(Some(true));
        }
        self.chase.graph.atoms.find(predicate, std::iter::empty()).is_some_and(|atom| what_if.holds(atom))
    }

    pub fn what_if(&self, roles: &Roles, budget: &mut Budget) -> Result<WhatIf, Outcome> {
        if self.omits_off || !roles.values().contains(&Role::Off) && self.graph().assumptions.is_empty() {
            return Ok(WhatIf::default());
        }
        WhatIf::new(self.graph(), &|statement| roles[statement] == Role::Off, budget)
    }
}
