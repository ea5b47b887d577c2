//! The group CNF of a trace: a variable for each atom, a Horn clause for each edge, and a group of clauses for each
//! statement. With the goal denied, its minimal unsatisfiable sets of groups are the explanations.

use std::iter::once;

use crate::base::{Budget, Id, IdVec, Lists, StopReason, id_type};
use crate::graph::{AtomId, EdgeId, Graph, MatchId, Matches, Trace};
use crate::kb::StatementId;
use crate::program::Program;

id_type!(/** A propositional variable: the goal, or a traced atom. */ VarId);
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
    /// `None` for a hard clause, which is always there: a match, or an edge of a background statement.
    pub group: Option<GroupId>,
    pub origin: Origin,
}

pub(crate) struct GroupCnf {
    /// The atom that each variable stands for. `None` for the goal.
    pub atoms: IdVec<VarId, Option<AtomId>>,
    pub clauses: IdVec<ClauseId, Clause>,
    /// Each clause's premises, sorted and without repeats.
    pub bodies: Lists<ClauseId, VarId>,
    pub groups: IdVec<GroupId, StatementId>,
    pub by_head: Lists<VarId, ClauseId>,
    pub by_premise: Lists<VarId, ClauseId>,
    pub by_group: Lists<GroupId, ClauseId>,
}

/// Which statements get a group: those that have an edge in the trace or are extra, unless they are background.
#[derive(Clone, Copy)]
pub(crate) struct Grouping<'a> {
    pub is_background: &'a dyn Fn(StatementId) -> bool,
    pub extra_statements: &'a [StatementId],
}

/// A group CNF, with what it was made from.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub trace: &'a Trace,
    pub cnf: &'a GroupCnf,
}

impl GroupCnf {
    pub fn new(
        graph: &Graph,
        matches: &Matches,
        trace: &Trace,
        grouping: Grouping,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let group_of = number_groups(graph, trace, grouping);
        let groups = group_of.ids().filter(|&statement| group_of[statement].is_some()).collect();

        let var_of = |atom: AtomId| Self::var(trace, atom).expect("a trace holds the ends of its edges");
        let match_clauses = trace.matches.iter().map(|&match_id| {
            (Clause { head: Self::goal(), group: None, origin: Origin::Match(match_id) }, &matches[match_id])
        });
        let edge_clauses = trace.edges.iter().map(|&edge_id| {
            let edge = graph.edge(edge_id);
            let group = edge.statement.and_then(|statement| group_of[statement]);
            (Clause { head: var_of(edge.head), group, origin: Origin::Edge(edge_id) }, graph.body(edge_id))
        });
        let mut clauses = IdVec::default();
        let mut bodies = Lists::default();
        let mut body = Vec::new();
        for (clause, premises) in match_clauses.chain(edge_clauses) {
            budget.tick()?;
            body.clear();
            body.extend(premises.iter().copied().map(var_of));
            body.sort_unstable();
            body.dedup();
            bodies.push(body.iter().copied());
            clauses.push(clause);
            // The three indexes will take as much again.
            budget.check_memory(2 * (bodies.bytes() + size_of_val(clauses.values())))?;
        }
        let atoms = once(None).chain(trace.atoms.iter().copied().map(Some)).collect();
        Ok(Self::with_indexes(atoms, clauses, bodies, groups))
    }

    /// The formula of a goal that nothing derives.
    pub fn empty() -> Self {
        Self::with_indexes(once(None).collect(), IdVec::default(), Lists::default(), IdVec::default())
    }

    fn with_indexes(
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

    /// The goal's variable.
    pub fn goal() -> VarId {
        VarId::new(0)
    }

    /// An atom's variable, if the atom is traced.
    pub fn var(trace: &Trace, atom: AtomId) -> Option<VarId> {
        trace.place(atom).map(|index| VarId::new(1 + index))
    }

    /// A statement's group, if it has one.
    pub fn group(&self, statement: StatementId) -> Option<GroupId> {
        self.groups.values().binary_search(&statement).ok().map(GroupId::new)
    }
}

/// The group of each statement, up to the last one that is traced or extra.
fn number_groups(graph: &Graph, trace: &Trace, grouping: Grouping) -> IdVec<StatementId, Option<GroupId>> {
    let traced = trace.edges.iter().filter_map(|&edge| graph.edge(edge).statement);
    let candidates = traced.chain(grouping.extra_statements.iter().copied());
    let mut has_group = vec![false; candidates.clone().max().map_or(0, |last| last.index() + 1)];
    for statement in candidates {
        has_group[statement.index()] = !(grouping.is_background)(statement);
    }
    let mut unused = (0..).map(GroupId::new);
    has_group.into_iter().map(|has_group| if has_group { unused.next() } else { None }).collect()
}
