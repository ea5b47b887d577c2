//! Which clauses are in some proof of the goal from a set of groups.
//!
//! A **proof** derives each of its atoms by one clause, none from itself, and none that the goal does not need. Outside
//! a cycle, every clause that fires and leads to the goal is in one. Within a strongly connected component the question
//! is as hard as that of two disjoint paths. There a depth-first search follows the simple paths down from where a
//! proof enters the component. Invariant: that entry can be derived with each head on the path held to its clause.

use foldhash::{HashMap, HashSet};

use super::cnf::{ClauseId, GroupCnf, VarId};
use crate::base::{Budget, Components, Id, components};

pub(super) struct ProofClauses {
    pub clauses: HashSet<ClauseId>,
    /// Whether no clause is missing. Even if some are, `clauses` holds a whole proof.
    pub is_settled: bool,
}

/// The clauses in the proofs that use only `available`. Each clause visited is taken from `work_left`, and at zero the
/// search within cycles ends.
pub(super) fn proof_clauses(cnf: &GroupCnf, available: &[ClauseId], work_left: &mut usize) -> ProofClauses {
    let fired = fire(cnf, available.iter().copied(), &|_| false, work_left);
    let trace = FiredTrace::new(cnf, &fired);
    let premises_of = |node: VarId| {
        let premises = trace.clauses_into(trace.vars[node.index()]).iter().flat_map(|&id| &cnf.bodies[id]);
        premises.map(|premise| trace.node_of[premise])
    };
    let Components::<VarId, VarId> { members, of } =
        components(trace.vars.len(), premises_of, &mut Budget::new(None)).expect("the budget has no limit");

    let mut result = ProofClauses { clauses: HashSet::default(), is_settled: true };
    let mut needed = HashSet::from_iter([GroupCnf::goal()]);
    for component in members.ids().rev() {
        let vars = members[component].iter().map(|node| trace.vars[node.index()]);
        let entries: Vec<_> = vars.clone().filter(|var| needed.contains(var)).collect();
        if entries.is_empty() {
            continue;
        }
        let mut clauses: Vec<_> = vars.flat_map(|var| trace.clauses_into(var)).copied().collect();
        clauses.retain(|&id| !cnf.bodies[id].contains(&cnf.clauses[id].head));
        if members[component].len() > 1 {
            let is_outside = &|var| of[trace.node_of[&var]] != component;
            let mut search = CycleSearch { cnf, trace: &trace, is_outside, clauses, work_left };
            let in_cycle = search.run(&entries);
            result.is_settled &= in_cycle.is_settled;
            clauses = in_cycle.clauses.into_iter().collect();
        }
        needed.extend(clauses.iter().flat_map(|&id| &cnf.bodies[id]));
        result.clauses.extend(clauses);
    }
    result
}

/// Unit propagation: those of the clauses that fire, in the order in which they do.
fn fire(
    cnf: &GroupCnf,
    clauses: impl Iterator<Item = ClauseId>,
    is_given: &dyn Fn(VarId) -> bool,
    work_left: &mut usize,
) -> Vec<ClauseId> {
    let mut fired = Vec::new();
    let mut lacking = HashMap::default();
    for id in clauses {
        match cnf.bodies[id].iter().filter(|&&premise| !is_given(premise)).count() {
            0 => fired.push(id),
            count => drop(lacking.insert(id, count)),
        }
    }
    *work_left = work_left.saturating_sub(fired.len() + lacking.len());
    let mut derived = HashSet::default();
    let mut next = 0;
    while let Some(&id) = fired.get(next) {
        next += 1;
        let head = cnf.clauses[id].head;
        if !derived.insert(head) {
            continue;
        }
        *work_left = work_left.saturating_sub(cnf.by_premise[head].len() / 4);
        for user in &cnf.by_premise[head] {
            let Some(count) = lacking.get_mut(user) else { continue };
            *count -= 1;
            if *count == 0 {
                fired.push(*user);
            }
        }
    }
    fired
}

/// The clauses that fire, and the variables that they lead back to from the goal.
struct FiredTrace {
    /// The first clause of each derived it first, so those form no cycle.
    by_head: HashMap<VarId, Vec<ClauseId>>,
    vars: Vec<VarId>,
    /// Each variable's place in `vars`.
    node_of: HashMap<VarId, VarId>,
}

impl FiredTrace {
    fn new(cnf: &GroupCnf, fired: &[ClauseId]) -> Self {
        let mut by_head: HashMap<_, Vec<_>> = HashMap::default();
        for &id in fired {
            by_head.entry(cnf.clauses[id].head).or_default().push(id);
        }
        let mut vars = vec![GroupCnf::goal()];
        let mut node_of = HashMap::from_iter([(GroupCnf::goal(), VarId::new(0))]);
        let mut next = 0;
        while let Some(var) = vars.get(next) {
            next += 1;
            for &premise in by_head.get(var).into_iter().flatten().flat_map(|&id| &cnf.bodies[id]) {
                node_of.entry(premise).or_insert_with(|| {
                    vars.push(premise);
                    VarId::new(vars.len() - 1)
                });
            }
        }
        Self { by_head, vars, node_of }
    }

    fn clauses_into(&self, var: VarId) -> &[ClauseId] {
        self.by_head.get(&var).map_or(&[], Vec::as_slice)
    }
}

/// The search within one strongly connected component. All that lies below the component holds.
struct CycleSearch<'a> {
    cnf: &'a GroupCnf,
    trace: &'a FiredTrace,
    is_outside: &'a dyn Fn(VarId) -> bool,
    /// Those whose heads are in the component.
    clauses: Vec<ClauseId>,
    work_left: &'a mut usize,
}

impl CycleSearch<'_> {
    fn run(&mut self, entries: &[VarId]) -> ProofClauses {
        let mut found: HashSet<_> = self.clauses_below(entries.to_vec(), &[], 1).into_iter().collect();
        let mut undecided = HashSet::default();
        for id in self.clauses.clone().into_iter().filter(|id| !found.contains(id)) {
            // A clause whose premises need its own head is in no proof, by whatever path it is reached.
            if *self.work_left == 0 || self.derives(self.cnf.clauses[id].head, &[id]) {
                undecided.insert(id);
            }
        }
        for &entry in entries {
            let mut path = Vec::new();
            let mut stack: Vec<_> = self.trace.clauses_into(entry).iter().map(|&id| (0, id)).collect();
            while let Some((depth, id)) = stack.pop().filter(|_| !undecided.is_empty()) {
                if *self.work_left == 0 {
                    let premises = found.iter().flat_map(|&id| &self.cnf.bodies[id]).copied().collect();
                    found.extend(self.clauses_below(premises, &[], 1));
                    return ProofClauses { clauses: found, is_settled: false };
                }
                path.truncate(depth);
                path.push(id);
                if !self.derives(entry, &path) {
                    continue;
                }
                found.insert(id);
                undecided.remove(&id);
                let premises = &self.cnf.bodies[id];
                let below = self.clauses_below(premises.to_vec(), &path, usize::MAX);
                if below.iter().any(|id| undecided.contains(id)) {
                    let inside = premises.iter().filter(|&&premise| !(self.is_outside)(premise));
                    stack.extend(
                        inside.flat_map(|&var| self.trace.clauses_into(var)).map(|&id| (depth + 1, id)),
                    );
                }
            }
        }
        ProofClauses { clauses: found, is_settled: true }
    }

    /// Whether a variable follows if the head of each clause on a path may be derived only by that clause.
    fn derives(&mut self, var: VarId, path: &[ClauseId]) -> bool {
        let head = |id: ClauseId| self.cnf.clauses[id].head;
        let held: HashMap<_, _> = path.iter().map(|&id| (head(id), id)).collect();
        let allowed =
            self.clauses.iter().copied().filter(|id| held.get(&head(*id)).is_none_or(|to| to == id));
        fire(self.cnf, allowed, self.is_outside, self.work_left).into_iter().any(|id| head(id) == var)
    }

    /// The clauses of the component below some variables, by the first few into each, and not through a path's heads.
    fn clauses_below(&self, mut stack: Vec<VarId>, path: &[ClauseId], per_head: usize) -> Vec<ClauseId> {
        let mut seen: HashSet<_> = path.iter().map(|&id| self.cnf.clauses[id].head).collect();
        let mut below = Vec::new();
        while let Some(var) = stack.pop() {
            if !(self.is_outside)(var) && seen.insert(var) {
                for &id in self.trace.clauses_into(var).iter().take(per_head) {
                    below.push(id);
                    stack.extend(&self.cnf.bodies[id]);
                }
            }
        }
        below
    }
}
