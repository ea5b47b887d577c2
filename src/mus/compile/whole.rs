//! A circuit that is the graph as it stands, with nothing simplified: for semirings, where every proof
//! counts, and for negation, where a statement can do harm.

use foldhash::HashMap;

use super::circuit::{Circuit, Gate};
use crate::base::{Budget, Id, IdVec, StopReason};
use crate::graph::{Assumption, AtomId, Graph, Matches};
use crate::kb::StatementId;
use crate::mus::{ClauseId, Origin, VarId};

/// The part of a graph to make a circuit of.
pub(crate) struct Part<'a> {
    pub graph: &'a Graph,
    pub matches: &'a Matches,
    /// Atoms whose values are wanted beside the goal's. `None` is one that the graph lacks.
    pub atoms: &'a [Option<AtomId>],
    pub includes: &'a dyn Fn(Origin) -> bool,
    /// The statements that get a group. The others are always there.
    pub varies: &'a dyn Fn(StatementId) -> bool,
    /// Whether negated atoms are premises too. If not, they are taken not to hold.
    pub with_negation: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Meaning {
    /// It needs any one of the wanted variables, so that all can be reached from it.
    Top,
    Goal,
    Atom(Option<AtomId>),
    Not(AtomId),
}

impl Circuit {
    pub fn whole(part: Part, budget: &mut Budget) -> Result<Self, StopReason> {
        let Part { graph, matches, includes, with_negation, .. } = part;
        let (mut meanings, mut vars) = (IdVec::<VarId, _>::from_iter([Meaning::Top]), HashMap::default());
        let (mut circuit, mut blamed, mut head) = (Self::default(), Vec::new(), Self::goal());
        while let Some(&meaning) = meanings.get(head) {
            let first = circuit.clauses.len();
            let mut gate = |origin: Option<Origin>, statement, body: &mut dyn Iterator<Item = Meaning>| {
                circuit.bodies.push(body.map(|own| *vars.entry(own).or_insert_with(|| meanings.push(own))));
                circuit.clauses.push(Gate { head, group: None });
                circuit.origins.push(origin);
                blamed.push(Option::filter(statement, |&own| (part.varies)(own)));
            };
            let atom = |&atom: &AtomId| Meaning::Atom(Some(atom));
            match meaning {
                Meaning::Top => {
                    for wanted in
                        [Meaning::Goal].into_iter().chain(part.atoms.iter().map(|&own| Meaning::Atom(own)))
                    {
                        gate(None, None, &mut [wanted].into_iter());
                    }
                }
                Meaning::Goal => {
                    for id in matches.ids().filter(|&id| includes(Origin::Match(id))) {
                        let negated = matches
                            .assumptions
                            .of(id)
                            .filter(|_| with_negation)
                            .map(|Assumption::Absent(atom)| Meaning::Not(atom));
                        gate(Some(Origin::Match(id)), None, &mut matches[id].iter().map(atom).chain(negated));
                    }
                }
                Meaning::Atom(own) => {
                    for &id in own
                        .iter()
                        .flat_map(|&own| graph.edges_into(own))
                        .filter(|&&id| includes(Origin::Edge(id)))
                    {
                        let negated = graph
                            .assumptions
                            .of(id)
                            .filter(|_| with_negation)
                            .map(|Assumption::Absent(atom)| Meaning::Not(atom));
                        gate(
                            Some(Origin::Edge(id)),
                            graph.edge(id).statement,
                            &mut graph.body(id).iter().map(atom).chain(negated),
                        );
                    }
                }
                Meaning::Not(own) => gate(None, None, &mut [atom(&own)].into_iter()),
            }
            circuit.by_head.push((first..circuit.clauses.len()).map(ClauseId::new));
            circuit.negations.push(matches!(meaning, Meaning::Not(_)));
            budget.spend(1 + circuit.clauses.len() - first)?;
            budget.hold(8 * circuit.bodies.bytes())?;
            head = VarId::new(head.index() + 1);
        }
        let mut statements: Vec<_> = blamed.iter().flatten().copied().collect();
        statements.sort_unstable();
        statements.dedup();
        for (id, statement) in circuit.clauses.ids().zip(blamed) {
            circuit.clauses[id].group =
                statement.and_then(|own| statements.binary_search(&own).ok()).map(Id::new);
        }
        circuit.statements = statements.into_iter().collect();
        circuit.wanted = circuit.by_head[Self::goal()].iter().map(|&id| circuit.bodies[id][0]).collect();
        circuit.connect(budget)?;
        Ok(circuit)
    }

    /// The goal as "all of one of these sets". A statement that does not vary is always there.
    pub fn of_sets(
        sets: &[Vec<StatementId>],
        varies: &dyn Fn(StatementId) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let mut statements: Vec<_> = sets.iter().flatten().copied().filter(|&id| varies(id)).collect();
        statements.sort_unstable();
        statements.dedup();
        // Below the top comes the goal, and then a variable for each statement.
        let (goal, of_statement) = (VarId::new(1), |at: usize| VarId::new(2 + at));
        let mut circuit = Self { wanted: vec![goal], ..Self::default() };
        circuit.bodies.push([goal]);
        circuit.by_head.push([circuit.clauses.push(Gate { head: Self::goal(), group: None })]);
        for set in sets {
            circuit
                .bodies
                .push(set.iter().filter_map(|id| statements.binary_search(id).ok()).map(of_statement));
            circuit.clauses.push(Gate { head: goal, group: None });
        }
        circuit.by_head.push(circuit.clauses.ids().skip(1));
        for at in 0..statements.len() {
            circuit.bodies.push([]);
            circuit
                .by_head
                .push([circuit.clauses.push(Gate { head: of_statement(at), group: Some(Id::new(at)) })]);
        }
        circuit.statements = statements.into_iter().collect();
        circuit.connect(budget)?;
        Ok(circuit)
    }

    /// Gives each clause of some statements a group of its own.
    pub fn split_groups(&mut self, splits: &dyn Fn(StatementId) -> bool) {
        let mut is_used = IdVec::filled(false, self.statements.len());
        for id in self.clauses.ids() {
            let Some(group) = self.clauses[id].group.filter(|&own| splits(self.statements[own])) else {
                continue;
            };
            if std::mem::replace(&mut is_used[group], true) {
                self.clauses[id].group = Some(self.statements.push(self.statements[group]));
            }
        }
    }

    /// Whether a variable holds just when the one premise of its one clause does not.
    pub fn negates(&self, var: VarId) -> bool {
        self.negations.get(var) == Some(&true)
    }

    /// The clauses of a short cycle below the goal, each of which has the head of the next as a premise.
    pub fn cycle(&self) -> Option<Vec<ClauseId>> {
        // The goal is the first thing reached from the top, so just what it rests on comes before it.
        let is_on_cycle =
            |var: VarId| self.by_head[var].iter().any(|&id| self.inner_premises(id).next().is_some());
        let start = self
            .by_head
            .ids()
            .find(|&var| self.component_of[var] < self.component_of[self.wanted[0]] && is_on_cycle(var))?;
        let (mut via, mut waiting) = (HashMap::default(), std::collections::VecDeque::from([start]));
        while let Some(var) = waiting.pop_front().filter(|_| !via.contains_key(&start)) {
            for (id, premise) in
                self.by_head[var].iter().flat_map(|&id| self.inner_premises(id).map(move |own| (id, own)))
            {
                via.entry(premise).or_insert_with(|| {
                    waiting.push_back(premise);
                    id
                });
            }
        }
        let above =
            |&id: &ClauseId| Some(self.clauses[id].head).filter(|&head| head != start).map(|head| via[&head]);
        let mut cycle: Vec<_> = std::iter::successors(Some(via[&start]), above).collect();
        cycle.reverse();
        Some(cycle)
    }
}
