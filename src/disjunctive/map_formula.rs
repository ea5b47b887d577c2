//! MARCO's map formula, whose models are the seeds. It has a variable for each group, and learns what has been explored.
//!
//! With only that, the search would have to meet every repair before it could stop. So the formula also asks a seed to
//! hold clauses in which no literal is pure, as every minimal unsatisfiable set does. That addition is our own.

use super::clauses::variable_of;
use super::decider::Decider;
use crate::base::{Budget, Id, IdVec, Lists, StopReason};
use crate::mus::{ClauseId, GroupCnf, GroupId, Solver, VarId};

/// The literal which says that a group is in the seed.
pub(super) fn group_literal(group: GroupId) -> i32 {
    1 + group.index() as i32
}

/// The clauses from which a refutation can be made: the decider's and, where those may lack something, the Horn trace's.
#[derive(Default)]
struct CandidateClauses {
    groups: IdVec<ClauseId, Option<GroupId>>,
    bodies: Lists<ClauseId, VarId>,
    heads: Lists<ClauseId, VarId>,
    variable_count: usize,
    /// One of these is in any refutation that needs the goal.
    goal_clauses: Vec<ClauseId>,
}

impl CandidateClauses {
    /// The clause's variables are numbered after the `variable_count` that there are so far.
    fn push(&mut self, group: Option<GroupId>, body: &[VarId], head: &[VarId]) -> ClauseId {
        let offset = self.variable_count;
        let shift = |variable: &VarId| VarId::new(offset + variable.index());
        self.bodies.push(body.iter().map(shift));
        self.heads.push(head.iter().map(shift));
        self.groups.push(group)
    }

    fn new(decider: &Decider, cnf: &GroupCnf) -> Self {
        let Decider { clauses, chase, .. } = decider;
        let theory = &chase.theory;
        let mut candidates = Self::default();
        for (clause, origin) in clauses.origins.iter() {
            let group = origin.statement.and_then(|statement| cnf.group(statement));
            let added = candidates.push(group, &clauses.bodies[clause], &clauses.heads[clause]);
            if origin.rule.is_some_and(|rule| theory.rules[rule].is_supposed) {
                candidates.goal_clauses.push(added);
            }
        }
        let (contradiction, goal) = if decider.is_ground() {
            (variable_of(chase.contradiction), variable_of(decider.goal))
        } else {
            (variable_of(theory.contradiction), variable_of(theory.answer))
        };
        let consistency = candidates.push(None, &[contradiction], &[]);
        let negated_goal = candidates.push(None, &[goal], &[]);
        candidates.goal_clauses.push(if theory.is_goal_false() { consistency } else { negated_goal });
        candidates.variable_count = clauses.variable_count;

        if !decider.is_ground() {
            for (id, clause) in cnf.clauses.iter() {
                candidates.push(clause.group, &cnf.bodies[id], &[clause.head]);
            }
            let negated_goal = candidates.push(None, &[GroupCnf::goal()], &[]);
            candidates.goal_clauses.push(negated_goal);
            candidates.variable_count += cnf.atoms.len();
        }
        candidates
    }
}

/// A solver with the formula as it is before anything has been explored.
///
/// After the groups, it has a variable that selects each clause. Then each variable of the clauses has one that says
/// it is in the body of a selected clause, and one that says it is in the head of one.
pub(super) fn new_map_solver(
    decider: &Decider,
    cnf: &GroupCnf,
    budget: &mut Budget,
) -> Result<Solver, StopReason> {
    let group_count = cnf.groups.len();
    if decider.clauses.origins.len() + cnf.clauses.len() > budget.thresholds.max_clauses_in_map_formula {
        return Solver::new(group_count, budget);
    }
    let CandidateClauses { groups, bodies, heads, variable_count, goal_clauses } =
        CandidateClauses::new(decider, cnf);
    let selected = |clause: ClauseId| (1 + group_count + clause.index()) as i32;
    // The clause which says that `condition` implies that one of some clauses is selected.
    let implies_one_of = |condition: i32, clauses: &[ClauseId]| -> Vec<i32> {
        clauses.iter().copied().map(selected).chain([-condition]).collect()
    };
    let mut solver = Solver::new(group_count + groups.len() + 2 * variable_count, budget)?;
    for (side_index, (side, opposite)) in [(&bodies, &heads), (&heads, &bodies)].into_iter().enumerate() {
        let first = 1 + group_count + groups.len() + side_index * variable_count;
        let occurs = |variable: VarId| (first + variable.index()) as i32;
        for (variable, clause) in side.inverse() {
            solver.add(&[-selected(clause), occurs(variable)], budget)?;
        }
        // A clause that has a predicate on both sides cannot be the only one to give it, or to need it.
        let partners =
            opposite.inverse().filter(|(variable, clause)| side[*clause].binary_search(variable).is_err());
        let partners = Lists::grouped(variable_count, partners);
        for variable in partners.ids() {
            solver.add(&implies_one_of(occurs(variable), &partners[variable]), budget)?;
        }
    }
    let members =
        Lists::grouped(group_count, groups.ids().filter_map(|clause| Some((groups[clause]?, clause))));
    for group in members.ids() {
        for &clause in &members[group] {
            solver.add(&[-selected(clause), group_literal(group)], budget)?;
        }
        solver.add(&implies_one_of(group_literal(group), &members[group]), budget)?;
    }
    solver.add(&goal_clauses.into_iter().map(selected).collect::<Vec<_>>(), budget)?;
    Ok(solver)
}
