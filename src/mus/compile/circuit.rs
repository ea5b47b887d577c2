//! The group CNF, simplified for compilation and cut into its strongly connected components.
//!
//! The simplifications keep the explanations exactly:
//! - Groups that every explanation holds are set aside, along with all that they derive by themselves.
//! - Transitive and symmetric rules are used in one form only: see [`Chains`].

use foldhash::HashMap;

use super::chains::{Barred, Chains};
use crate::base::{Budget, Components, Id, IdVec, Lists, StopReason, components, id_type};
use crate::kb::StatementId;
use crate::mus::{ClauseId, GroupCnf, GroupId, Origin, Problem, Propagator, VarId};

id_type!(/** A strongly connected component. Each comes after those that hold its premises. */ ComponentId);
id_type!(/** An atom's place among those of its component. */ MemberId);

#[derive(Clone, Copy)]
pub(crate) struct Gate {
    pub head: VarId,
    pub group: Option<GroupId>,
}

/// Its variables and clauses are numbered afresh. Its groups are those of the CNF.
#[derive(Default)]
pub(crate) struct Circuit {
    pub necessary: Vec<GroupId>,
    pub statements: IdVec<GroupId, StatementId>,
    /// The goal, and then any atoms that were asked for.
    pub wanted: Vec<VarId>,
    /// These two are empty unless the circuit is [`Circuit::whole`].
    pub origins: IdVec<ClauseId, Option<Origin>>,
    pub negations: IdVec<VarId, bool>,
    pub clauses: IdVec<ClauseId, Gate>,
    pub bodies: Lists<ClauseId, VarId>,
    pub by_head: Lists<VarId, ClauseId>,
    pub by_premise: Lists<VarId, ClauseId>,
    pub members: Lists<ComponentId, VarId>,
    pub component_of: IdVec<VarId, ComponentId>,
    pub place_in_component: IdVec<VarId, MemberId>,
}

impl Circuit {
    /// The variable from which all others can be reached.
    pub fn goal() -> VarId {
        VarId::new(0)
    }

    pub fn new(
        problem: Problem,
        propagator: &mut Propagator,
        budget: &mut Budget,
    ) -> Result<Self, StopReason> {
        let (cnf, mut chains) = (problem.cnf, Chains::new(problem));
        let necessary = propagator.necessary(cnf, budget)?;
        propagator.assume(cnf, necessary.iter().copied());
        let mut circuit =
            Self { necessary, statements: cnf.groups.clone(), wanted: vec![Self::goal()], ..Self::default() };

        // A variable stands for an atom, as derived by any rule but those barred.
        let mut meanings: IdVec<VarId, (VarId, Barred)> = IdVec::from_iter([(GroupCnf::goal(), [None; 2])]);
        let (mut plain, mut links) = (IdVec::filled(None, cnf.atoms.len()), HashMap::default());
        let (mut head, mut body) = (Self::goal(), Vec::new());
        while let Some(&(atom, barred)) = meanings.get(head) {
            let first = circuit.clauses.len();
            if propagator.entails() {
                circuit.clauses.push(Gate { head, group: None });
                circuit.bodies.push([]);
            }
            for &clause in cnf.by_head[atom].iter().filter(|_| !propagator.entails()) {
                budget.tick()?;
                if !chains.allows(barred, clause) || cnf.bodies[clause].contains(&atom) {
                    continue;
                }
                let link = chains.restricted(clause).filter(|&(var, _)| !propagator.holds(var));
                if link.is_some_and(|link| chains.is_hopeless(link)) {
                    continue;
                }
                body.clear();
                for &premise in cnf.bodies[clause].iter().filter(|&&premise| !propagator.holds(premise)) {
                    body.push(match link.filter(|&(var, _)| var == premise) {
                        Some(link) => *links.entry(link).or_insert_with(|| meanings.push(link)),
                        None => *plain[premise].get_or_insert_with(|| meanings.push((premise, [None; 2]))),
                    });
                }
                circuit.clauses.push(Gate {
                    head,
                    group: cnf.clauses[clause].group.filter(|&group| !propagator.is_on(group)),
                });
                circuit.bodies.push(body.iter().copied());
            }
            circuit.by_head.push((first..circuit.clauses.len()).map(ClauseId::new));
            head = VarId::new(head.index() + 1);
        }
        circuit.connect(budget)?;
        Ok(circuit)
    }

    /// Works out all that follows from the clauses.
    pub fn connect(&mut self, budget: &mut Budget) -> Result<(), StopReason> {
        self.by_premise = Lists::grouped(self.by_head.len(), self.bodies.inverse());
        let premises =
            |var: VarId| self.by_head[var].iter().flat_map(|&clause| &self.bodies[clause]).copied();
        Components { members: self.members, of: self.component_of } =
            components(self.by_head.len(), premises, budget)?;
        self.place_in_component = IdVec::filled(MemberId::new(0), self.by_head.len());
        for component in self.members.ids() {
            for (place, &var) in self.members[component].iter().enumerate() {
                self.place_in_component[var] = MemberId::new(place);
            }
        }
        Ok(())
    }

    /// A clause's premises in the component of its head.
    pub fn inner_premises(&self, clause: ClauseId) -> impl Iterator<Item = VarId> {
        let component = self.component_of[self.clauses[clause].head];
        self.bodies[clause].iter().copied().filter(move |&var| self.component_of[var] == component)
    }

    pub fn is_linear(&self, component: ComponentId) -> bool {
        self.members[component]
            .iter()
            .flat_map(|&var| &self.by_head[var])
            .all(|&clause| self.inner_premises(clause).count() <= 1)
    }

    /// Whether another component needs this atom.
    pub fn is_exit(&self, var: VarId) -> bool {
        self.by_premise[var]
            .iter()
            .any(|&clause| self.component_of[self.clauses[clause].head] != self.component_of[var])
    }

    /// Whether to solve a cycle by its paths. They are walked once for each exit, and they pay only
    /// if they differ in their supports: that is, if few clauses share their other premises.
    pub fn suits_paths(&self, component: ComponentId) -> bool {
        const MOST_EXITS: usize = 24;
        const MOST_SHARING: usize = 4;
        let clauses = || self.members[component].iter().flat_map(|&var| &self.by_head[var]);
        let premises = clauses()
            .flat_map(|&clause| &self.bodies[clause])
            .filter(|&&var| self.component_of[var] != component);
        let groups = clauses().filter_map(|&clause| self.clauses[clause].group).map(|group| !group.index());
        let labels: foldhash::HashSet<_> = premises.map(|var| var.index()).chain(groups).collect();
        self.is_linear(component)
            && self.members[component].iter().filter(|&&var| self.is_exit(var)).count() <= MOST_EXITS
            && clauses().count() <= MOST_SHARING * labels.len()
    }

    /// Whether a cycle of some size must be solved by iteration, which is the compiler's weak side.
    pub fn needs_iteration(&self) -> bool {
        self.members.ids().any(|component| self.members[component].len() > 2 && !self.suits_paths(component))
    }
}
