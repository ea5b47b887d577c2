//! The goal in all the worlds in which some statements may be missing. Negation is evaluated afresh in each.

use super::{GoalState, Role, Session};
use crate::base::{Budget, IdVec, Outcome};
use crate::chase::{Chase, Presence, Settings};
use crate::graph::{AtomId, Matches};
use crate::kb::{Predicates, StatementId};
use crate::mus::{Circuit, GroupCnf, Origin, Part, Problem, Propagator};

pub(crate) struct Worlds {
    pub circuit: Circuit,
    /// Whether a bound may have kept some proofs out.
    pub is_bounded: bool,
}

/// What the worlds are asked about.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Event {
    Goal,
    /// The goal, in a circuit that has a clause for each ground instance of a rule.
    EachInstance,
    Evidence,
    GoalAndEvidence,
}

impl GoalState {
    /// Whether an edge or a match holds, with the switches as they are.
    pub(crate) fn includes(&self, origin: Origin) -> bool {
        match origin {
            Origin::Edge(edge) => self.what_if.fires(edge),
            Origin::Match(id) => self.matches.holds(id, &self.what_if),
        }
    }

    /// Of the statements that are listed, those for which `may_go` is true are the variables.
    pub(crate) fn worlds(
        &self,
        session: &mut Session,
        may_go: &dyn Fn(&crate::program::Program, StatementId) -> bool,
        atoms: &[AtomId],
        budget: &mut Budget,
    ) -> Result<Worlds, Outcome> {
        self.worlds_of(session, may_go, (Event::Goal, atoms), budget)
    }

    pub(crate) fn worlds_of(
        &self,
        session: &mut Session,
        may_go: &dyn Fn(&crate::program::Program, StatementId) -> bool,
        (event, atoms): (Event, &[AtomId]),
        budget: &mut Budget,
    ) -> Result<Worlds, Outcome> {
        self.untraced().map_or(Ok(()), Err)?;
        let Session { program, chase, depth, .. } = session;
        let is_variable: IdVec<StatementId, bool> =
            self.roles.iter().map(|(id, &role)| role == Role::Listed && may_go(program, id)).collect();
        let varies = &|id| is_variable[id];
        if self.negates_by_cases() {
            return Err(Outcome::Skipped);
        } else if self.is_by_cases() {
            return self
                .circuit_by_cases(varies, budget)
                .map(|(circuit, is_bounded)| Worlds { circuit, is_bounded });
        }
        let mut body =
            if event == Event::Evidence { Some(Default::default()) } else { self.goal.resolve(program) };
        let is_observed = matches!(event, Event::Evidence | Event::GoalAndEvidence);
        for seen in program.kb.foreign().iter().flat_map(|own| &own.evidence).filter(|_| is_observed) {
            body.iter_mut().for_each(|own| {
                if seen.holds { &mut own.atoms } else { &mut own.negated }.push(seen.atom.clone())
            });
        }
        let negates = |body: &&crate::kb::Body| {
            is_observed
                || !body.negated.is_empty()
                || program.has_negation()
                    && (!atoms.is_empty() || program.dependency_graph().resting_on_negation().bears_on(body))
        };
        let Some(body) = body.as_ref().filter(negates) else {
            let (graph, Self { matches, trace, .. }) = (&chase.graph, self);
            let circuit = if event == Event::Goal && atoms.is_empty() && self.entailed == Some(true) {
                let cnf = &GroupCnf::new(graph, matches, trace, (&|id| !varies(id), &[]), budget)?;
                Circuit::new(Problem { program, graph, trace, cnf }, &mut Propagator::new(cnf), budget)?
            } else {
                let atoms = &atoms.iter().copied().map(Some).collect::<Vec<_>>();
                Circuit::whole(
                    Part {
                        graph,
                        matches,
                        atoms,
                        includes: &|origin| self.includes(origin),
                        varies,
                        with_negation: false,
                    },
                    budget,
                )?
            };
            return Ok(Worlds { circuit, is_bounded: self.is_bounded });
        };

        let presence = |id| match self.roles[id] {
            Role::Off => Presence::Absent,
            _ if varies(id) => Presence::Unsure,
            _ => Presence::Sure,
        };
        let asked = body.atoms.iter().chain(&body.negated).map(|atom| atom.predicate);
        let wanted = program.dependency_graph().upstream(
            &asked.chain(atoms.iter().map(|&atom| chase.graph.atoms.predicate(atom))).collect::<Predicates>(),
        );
        let settings =
            Settings { depth: *depth, presence: Some(&presence), wanted: Some(&wanted), ..Settings::USUAL };
        let (mut all, mut matches) = (Chase::new(program, settings, budget), Matches::default());
        if all.outcome != Outcome::Complete {
            return Err(all.outcome);
        }
        let is_bounded =
            all.all_matches(program, (body, self.goal.variables.len()), &mut matches, budget)?.is_none();
        let found = |&atom: &AtomId| {
            all.graph
                .atoms
                .find(chase.graph.atoms.predicate(atom), chase.graph.atoms.arguments(atom).iter().copied())
        };
        let atoms = &atoms.iter().map(found).collect::<Vec<_>>();
        let part = Part {
            graph: &all.graph,
            matches: &matches,
            atoms,
            includes: &|_| true,
            varies,
            with_negation: true,
        };
        Ok(Worlds { circuit: Circuit::whole(part, budget)?, is_bounded })
    }
}
