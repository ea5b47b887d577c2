//! The group-SAT encoding of a trace: a variable for each atom, a Horn clause for each edge, and a
//! group for each statement. With the goal denied, its group-MUSes are the explanations.

use crate::base::{Budget, Id, IdVec, Lists, StopReason, id_type};
use crate::graph::{AtomId, EdgeId, Graph, MatchId, Matches, Trace};
use crate::kb::StatementId;

id_type!(/** The goal, or a traced atom. */ VarId);
id_type!(/** A Horn clause: its body implies its head. */ ClauseId);
id_type!(/** The clauses of one statement. Groups are in the order of their statements. */ GroupId);

/// What a clause encodes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Edge(EdgeId),
    /// The atoms of one match imply the goal.
    Match(MatchId),
}

#[derive(Clone, Copy)]
pub(crate) struct Clause {
    pub head: VarId,
    /// `None` for a clause that is always there: a match, or an edge of a background statement.
    pub group: Option<GroupId>,
    pub origin: Origin,
}

pub(crate) struct GroupCnf {
    /// `None` for the goal.
    pub atoms: IdVec<VarId, Option<AtomId>>,
    pub clauses: IdVec<ClauseId, Clause>,
    /// Sorted, and without repeats.
    pub bodies: Lists<ClauseId, VarId>,
    pub groups: IdVec<GroupId, StatementId>,
    pub by_head: Lists<VarId, ClauseId>,
    pub by_premise: Lists<VarId, ClauseId>,
    pub by_group: Lists<GroupId, ClauseId>,
}

impl GroupCnf {
    pub fn goal() -> VarId {
        VarId::new(0)
    }

    /// The formula of a goal that nothing derives.
    pub fn empty() -> Self {
        Self::indexed(std::iter::once(None).collect(), IdVec::default(), Lists::default(), IdVec::default())
    }

    pub fn var(trace: &Trace, atom: AtomId) -> Option<VarId> {
        trace.place(atom).map(|place| VarId::new(1 + place))
    }

    /// The `others` get a group too, though they have no edge in the trace.
    pub fn new(
        graph: &Graph,
        matches: &Matches,
        trace: &Trace,
        (is_background, others): (&dyn Fn(StatementId) -> bool, &[StatementId]),
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let blamed = || {
            trace.edges.iter().filter_map(|&edge| graph.edge(edge).statement).chain(others.iter().copied())
        };
        let mut group_of =
            IdVec::<StatementId, _>::filled(None, blamed().max().map_or(0, |last| last.index() + 1));
        blamed().filter(|&id| !is_background(id)).for_each(|id| group_of[id] = Some(GroupId::new(0)));
        let groups: IdVec<GroupId, _> = group_of.ids().filter(|&id| group_of[id].is_some()).collect();
        groups.iter().for_each(|(group, &statement)| group_of[statement] = Some(group));

        let var = |atom: &AtomId| Self::var(trace, *atom).expect("a trace holds the ends of its edges");
        let goals = trace
            .matches
            .iter()
            .map(|&id| (Clause { head: Self::goal(), group: None, origin: Origin::Match(id) }, &matches[id]));
        let edges = trace.edges.iter().map(|&id| {
            let edge = graph.edge(id);
            (
                Clause {
                    head: var(&edge.head),
                    group: edge.statement.and_then(|own| group_of[own]),
                    origin: Origin::Edge(id),
                },
                graph.body(id),
            )
        });
        let (mut clauses, mut bodies, mut body) = (IdVec::default(), Lists::default(), Vec::new());
        for (clause, premises) in goals.chain(edges) {
            budget.tick()?;
            body.clear();
            body.extend(premises.iter().map(var));
            body.sort_unstable();
            body.dedup();
            bodies.push(body.iter().copied());
            clauses.push(clause);
            // The three indexes below take as much again.
            budget.hold(2 * (bodies.bytes() + size_of_val(clauses.values())))?;
        }
        let atoms = std::iter::once(None).chain(trace.atoms.iter().copied().map(Some)).collect();
        Ok(Self::indexed(atoms, clauses, bodies, groups))
    }

    fn indexed(
        atoms: IdVec<VarId, Option<AtomId>>,
        clauses: IdVec<ClauseId, Clause>,
        bodies: Lists<ClauseId, VarId>,
        groups: IdVec<GroupId, StatementId>,
    ) -> Self {
        Self {
            by_head: Lists::grouped(atoms.len(), clauses.iter().map(|(id, clause)| (clause.head, id))),
            by_premise: Lists::grouped(atoms.len(), bodies.inverse()),
            by_group: Lists::grouped(
                groups.len(),
                clauses.iter().filter_map(|(id, clause)| Some((clause.group?, id))),
            ),
            atoms,
            clauses,
            bodies,
            groups,
        }
    }

    /// A statement's group, unless it is background or outside the trace.
    pub fn group(&self, statement: StatementId) -> Option<GroupId> {
        self.groups.values().binary_search(&statement).ok().map(GroupId::new)
    }
}
