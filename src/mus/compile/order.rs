//! The order of the diagram's variables, on which its size depends. It comes from the circuit's shape
//! alone, and keeps groups that are used together close together.

use super::Pace;
use super::circuit::{Circuit, ComponentId};
use crate::base::{Id, IdVec, Lists};
use crate::mus::{ClauseId, GroupId};

/// A premise with so few clauses below it is placed right at its first use.
const SMALL_CONE: usize = 6;
/// How many atoms of a cycle's frontier are looked at, to choose the next.
const CANDIDATES: usize = 40;

pub(super) struct Order {
    /// Each component's clauses, in the order of their groups.
    pub clauses: Lists<ComponentId, ClauseId>,
    /// The components that the goal needs, premises first.
    pub needed: Vec<ComponentId>,
    /// From the top of the diagram down.
    pub groups: Vec<GroupId>,
    pub levels: IdVec<GroupId, u32>,
}

impl Order {
    /// Goes from the goal down. A component is placed once all that use it are, the smaller first, so
    /// that independent parts stay in one piece and shared parts come below all their users.
    ///
    /// A function must remember each choice until it has seen all that goes with it. So for one, a component
    /// with a single user is placed right at that use.
    pub async fn new(circuit: &Circuit, is_for_function: bool, pace: &mut Pace) -> Self {
        let mut order = Self {
            clauses: Lists::default(),
            needed: Vec::new(),
            groups: Vec::new(),
            levels: IdVec::filled(u32::MAX, circuit.statements.len()),
        };
        let below = |clause: ClauseId| {
            let own = circuit.component_of[circuit.clauses[clause].head];
            circuit.bodies[clause]
                .iter()
                .map(|&var| circuit.component_of[var])
                .filter(move |&other| other != own)
        };
        let mut cones = IdVec::default();
        for component in circuit.members.ids() {
            match circuit.members[component] {
                [var] => order.clauses.push(circuit.by_head[var].iter().copied()),
                _ => order.clauses.push(sweep(circuit, component, pace).await),
            };
            let mut cone = order.clauses[component].len();
            for premise in order.clauses[component].iter().flat_map(|&clause| below(clause)) {
                cone = usize::saturating_add(cone, cones[premise]);
            }
            cones.push(cone);
            if pace.is_due(4) {
                pace.pause(0).await;
            }
        }

        // What only the clauses of a dead end needed has no users.
        let (goal, mut users) = (circuit.component_of[Circuit::goal()], IdVec::filled(0, cones.len()));
        for component in circuit.members.ids().rev() {
            if component == goal || users[component] > 0 {
                order.needed.push(component);
                order.clauses[component]
                    .iter()
                    .flat_map(|&clause| below(clause))
                    .for_each(|premise| users[premise] += 1);
            }
        }
        order.needed.reverse();

        let is_private: IdVec<ComponentId, bool> =
            users.values().iter().map(|&count| is_for_function && count == 1).collect();
        let mut ready = vec![goal];
        while let Some(component) = ready.pop() {
            let mut freed = Vec::new();
            let mut waiting: Vec<_> = order.clauses[component].iter().rev().copied().collect();
            while let Some(clause) = waiting.pop() {
                circuit.clauses[clause].group.into_iter().for_each(|group| order.place(group));
                let mut premises: Vec<_> = below(clause).collect();
                if is_for_function {
                    premises.sort_by_key(|&premise| std::cmp::Reverse(cones[premise]));
                }
                for premise in premises {
                    if cones[premise] > SMALL_CONE && !is_private[premise] {
                        users[premise] -= 1;
                        freed.extend((users[premise] == 0).then_some(premise));
                    } else if std::mem::take(&mut users[premise]) > 0 {
                        waiting.extend(order.clauses[premise].iter().rev());
                    }
                }
                if pace.is_due(4) {
                    pace.pause(0).await;
                }
            }
            freed.reverse();
            freed.sort_by_key(|&premise| std::cmp::Reverse(cones[premise]));
            ready.extend(freed);
        }
        order
    }

    /// Gives a group the next level, unless it has one.
    pub fn place(&mut self, group: GroupId) {
        if self.levels[group] == u32::MAX {
            self.levels[group] = self.groups.len() as u32;
            self.groups.push(group);
        }
    }
}

/// The clauses of a cycle, in an order that sweeps across it from an exit with a narrow frontier.
/// Clauses that only lead into a dead end and back are left out.
async fn sweep(circuit: &Circuit, component: ComponentId, pace: &mut Pace) -> Vec<ClauseId> {
    let members = &circuit.members[component];
    let place = |var| circuit.place_in_component[var].index();
    let clauses = || members.iter().flat_map(|&var| &circuit.by_head[var]).copied();
    let mut neighbours = vec![Vec::new(); members.len()];
    let mut is_kept: Vec<_> = members.iter().map(|&var| circuit.is_exit(var)).collect();
    let first = is_kept.iter().position(|&is_exit| is_exit).unwrap_or(0);
    let is_linear = circuit.is_linear(component);
    for clause in clauses() {
        let head = place(circuit.clauses[clause].head);
        is_kept[head] |= !is_linear || circuit.inner_premises(clause).next().is_none();
        for premise in circuit.inner_premises(clause).map(place) {
            neighbours[head].push(premise as u32);
            neighbours[premise].push(head as u32);
        }
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }

    // An atom with one neighbour, which neither enters nor leaves the cycle, is on no simple path.
    let mut degrees: Vec<_> = neighbours.iter().map(Vec::len).collect();
    let (mut is_seen, mut leaves) = (vec![false; members.len()], (0..members.len()).collect::<Vec<_>>());
    while let Some(leaf) = leaves.pop() {
        if degrees[leaf] <= 1 && !is_kept[leaf] && !std::mem::replace(&mut is_seen[leaf], true) {
            neighbours[leaf].iter().for_each(|&next| degrees[next as usize] -= 1);
            leaves.extend(neighbours[leaf].iter().map(|&next| next as usize));
        }
    }

    // Next comes the atom that adds the fewest to the frontier, and of those the oldest.
    let (mut ranks, mut frontier, mut next_rank) =
        (vec![None; members.len()], std::collections::VecDeque::from([first]), 0);
    let mut unseen = degrees;
    let see = |atom: usize, is_seen: &mut [bool], unseen: &mut [usize]| {
        is_seen[atom] = true;
        neighbours[atom].iter().for_each(|&next| unseen[next as usize] -= 1);
    };
    see(first, &mut is_seen, &mut unseen);
    while let Some(best) = (0..frontier.len().min(CANDIDATES)).min_by_key(|&at| unseen[frontier[at]]) {
        let Some(atom) = frontier.remove(best) else { break };
        (ranks[atom], next_rank) = (Some(next_rank), next_rank + 1);
        for next in neighbours[atom].iter().map(|&next| next as usize) {
            if !is_seen[next] {
                see(next, &mut is_seen, &mut unseen);
                frontier.push_back(next);
            }
        }
        if pace.is_due(CANDIDATES / 4 + neighbours[atom].len()) {
            pace.pause(0).await;
        }
    }
    let span = |&clause: &ClauseId| {
        let head = ranks[place(circuit.clauses[clause].head)]?;
        let mut premises = circuit.inner_premises(clause).map(|var| ranks[place(var)]);
        premises.try_fold((head, head), |(low, high), rank| Some((rank?.min(low), rank?.max(high))))
    };
    let mut swept: Vec<_> = clauses().filter(|clause| span(clause).is_some()).collect();
    swept.sort_by_cached_key(|clause| span(clause).unwrap_or_default());
    swept
}
