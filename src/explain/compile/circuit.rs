//! The group CNF, simplified for compilation and cut into its strongly connected components.
//!
//! The simplifications keep the explanations exactly:
//! - Groups that every explanation holds are set aside, along with all that they derive by themselves.
//! - Transitive and symmetric rules are used in one form only: see [`Chains`].

use foldhash::HashMap;

use super::chains::{Barred, Chains};
use crate::base::{Budget, Id, IdVec, Lists, Outcome, id_type};
use crate::explain::{ClauseId, GroupCnf, GroupId, Problem, Propagator, VarId};

id_type!(/** A strongly connected component. Each comes after those that hold its premises. */ ComponentId);
id_type!(/** An atom's place among those of its component. */ MemberId);

#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub head: VarId,
    pub group: Option<GroupId>,
}

/// Its variables and clauses are numbered afresh. Its groups are those of the CNF.
#[derive(Default)]
pub(in crate::explain) struct Circuit {
    pub(super) necessary: Vec<GroupId>,
    pub(super) groups: usize,
    pub(super) clauses: IdVec<ClauseId, Gate>,
    pub(super) bodies: Lists<ClauseId, VarId>,
    pub(super) by_head: Lists<VarId, ClauseId>,
    pub(super) by_premise: Lists<VarId, ClauseId>,
    pub(super) members: Lists<ComponentId, VarId>,
    pub(super) component_of: IdVec<VarId, ComponentId>,
    pub(super) place_in_component: IdVec<VarId, MemberId>,
}

impl Circuit {
    pub(super) fn goal() -> VarId {
        VarId::new(0)
    }

    pub fn new(problem: Problem, propagator: &mut Propagator, budget: &mut Budget) -> Result<Self, Outcome> {
        let (cnf, mut chains) = (problem.cnf, Chains::new(problem));
        let necessary = propagator.necessary(cnf, budget)?;
        propagator.assume(cnf, necessary.iter().copied());
        let mut circuit = Self { necessary, groups: cnf.groups.len(), ..Self::default() };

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
        circuit.by_premise = Lists::grouped(meanings.len(), circuit.bodies.inverse());
        circuit.find_components(budget)?;
        Ok(circuit)
    }

    /// Tarjan's algorithm, with its own stack. Every variable can be reached from the goal.
    fn find_components(&mut self, budget: &mut Budget) -> Result<(), Outcome> {
        const UNSEEN: usize = usize::MAX - 1;
        const DONE: usize = usize::MAX;
        let Self { by_head, bodies, members, .. } = self;
        let premises = |var: VarId| by_head[var].iter().flat_map(|&clause| &bodies[clause]).copied();
        let mut depth = IdVec::filled(UNSEEN, by_head.len());
        let (mut open, mut path) = (vec![Self::goal()], vec![(Self::goal(), premises(Self::goal()), 0)]);
        depth[Self::goal()] = 0;
        while let Some((var, rest, lowest)) = path.last_mut() {
            budget.tick()?;
            match rest.next() {
                Some(next) if depth[next] == UNSEEN => {
                    depth[next] = open.len();
                    open.push(next);
                    path.push((next, premises(next), depth[next]));
                }
                Some(next) => *lowest = depth[next].min(*lowest),
                None => {
                    let (own, lowest) = (depth[*var], *lowest);
                    path.pop();
                    if lowest == own {
                        members.push(open.drain(own..).inspect(|&member| depth[member] = DONE));
                    } else if let Some((.., above)) = path.last_mut() {
                        *above = lowest.min(*above);
                    }
                }
            }
        }
        self.component_of = IdVec::filled(ComponentId::new(0), depth.len());
        self.place_in_component = IdVec::filled(MemberId::new(0), depth.len());
        for component in self.members.ids() {
            for (place, &var) in self.members[component].iter().enumerate() {
                (self.component_of[var], self.place_in_component[var]) = (component, MemberId::new(place));
            }
        }
        Ok(())
    }

    /// A clause's premises in the component of its head.
    pub(super) fn inner_premises(&self, clause: ClauseId) -> impl Iterator<Item = VarId> {
        let component = self.component_of[self.clauses[clause].head];
        self.bodies[clause].iter().copied().filter(move |&var| self.component_of[var] == component)
    }

    pub(super) fn is_linear(&self, component: ComponentId) -> bool {
        self.members[component]
            .iter()
            .flat_map(|&var| &self.by_head[var])
            .all(|&clause| self.inner_premises(clause).count() <= 1)
    }

    /// Whether another component needs this atom.
    pub(super) fn is_exit(&self, var: VarId) -> bool {
        self.by_premise[var]
            .iter()
            .any(|&clause| self.component_of[self.clauses[clause].head] != self.component_of[var])
    }

    /// Whether to solve a cycle by its paths. They are walked once for each exit, and they pay only
    /// if they differ in their supports: that is, if few clauses share their other premises.
    pub(super) fn suits_paths(&self, component: ComponentId) -> bool {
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
