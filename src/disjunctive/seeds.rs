//! The formula from which splr proposes subsets. It has a variable for each group, and learns what has been explored.
//!
//! Alone, that would have to meet every repair before it could stop. So it also asks a seed to look like a refutation: in
//! a minimal one, whatever a clause needs another gives, and whatever it gives another needs.

use super::clauses::var;
use super::decider::Decider;
use crate::base::{Budget, Id, Lists, StopReason};
use crate::mus::{ClauseId, GroupCnf, GroupId, Solver, VarId};

/// Beyond this many clauses, loading them would cost more than it is likely to save.
const MOST_CLAUSES: usize = 60_000;

pub(super) fn group_literal(group: GroupId) -> i32 {
    1 + group.index() as i32
}

/// The clauses of the theory and, where that may lack something, those of the Horn trace beside them.
#[derive(Default)]
struct Skeleton {
    groups: Vec<Option<GroupId>>,
    sides: [Lists<ClauseId, VarId>; 2],
    variables: usize,
    /// One of these is in any refutation that needs the goal.
    of_goal: Vec<ClauseId>,
}

impl Skeleton {
    fn push(&mut self, group: Option<GroupId>, body: &[VarId], head: &[VarId], offset: usize) -> ClauseId {
        self.groups.push(group);
        self.sides[0].push(body.iter().map(|own| VarId::new(offset + own.index())));
        self.sides[1].push(head.iter().map(|own| VarId::new(offset + own.index())))
    }

    fn new(decider: &Decider, cnf: &GroupCnf) -> Self {
        let (clauses, chase) = (&decider.clauses, &decider.chase);
        let mut this = Self { variables: clauses.variables, ..Self::default() };
        for (id, tag) in clauses.tags.iter() {
            let own = this.push(
                tag.statement.and_then(|own| cnf.group(own)),
                &clauses.bodies[id],
                &clauses.heads[id],
                0,
            );
            this.of_goal.extend(tag.law.filter(|&law| chase.theory.laws[law].is_supposed).map(|_| own));
        }
        let [contradiction, goal] = if decider.is_ground {
            [var(chase.contradiction), var(decider.goal)]
        } else {
            [var(chase.theory.contradiction), var(chase.theory.answer)]
        };
        let (consistency, denial) =
            (this.push(None, &[contradiction], &[], 0), this.push(None, &[goal], &[], 0));
        this.of_goal.push(if chase.theory.asks_false() { consistency } else { denial });
        if chase.theory.forest.is_some() || !decider.is_ground {
            for (id, clause) in cnf.clauses.iter() {
                this.push(clause.group, &cnf.bodies[id], &[clause.head], this.variables);
            }
            let denial = this.push(None, &[GroupCnf::goal()], &[], this.variables);
            this.of_goal.push(denial);
            this.variables += cnf.atoms.len();
        }
        this
    }
}

pub(super) fn solver(decider: &Decider, cnf: &GroupCnf, budget: &mut Budget) -> Result<Solver, StopReason> {
    let groups = cnf.groups.len();
    if decider.clauses.tags.len() + cnf.clauses.len() > MOST_CLAUSES {
        return Solver::new(groups, budget);
    }
    let Skeleton { groups: owners, sides, variables, of_goal } = Skeleton::new(decider, cnf);
    let chosen = |id: ClauseId| (1 + groups + id.index()) as i32;
    let mut solver = Solver::new(groups + owners.len() + 2 * variables, budget)?;
    for (at, side) in sides.iter().enumerate() {
        let (other, met) =
            (&sides[1 - at], |own: VarId| (1 + groups + owners.len() + at * variables + own.index()) as i32);
        side.inverse().try_for_each(|(own, id)| solver.add(&[-chosen(id), met(own)], budget))?;
        // A clause that has a predicate on both sides cannot be the only one to give it, or to need it.
        let partners = Lists::grouped(
            variables,
            other.inverse().filter(|(own, id)| side[*id].binary_search(own).is_err()),
        );
        for own in partners.ids() {
            solver.add(
                &partners[own].iter().copied().map(chosen).chain([-met(own)]).collect::<Vec<_>>(),
                budget,
            )?;
        }
    }
    let members = owners.iter().enumerate().filter_map(|(at, own)| Some(((*own)?, ClauseId::new(at))));
    let members = Lists::grouped(groups, members);
    for group in members.ids() {
        members[group].iter().try_for_each(|&id| solver.add(&[-chosen(id), group_literal(group)], budget))?;
        solver.add(
            &members[group].iter().copied().map(chosen).chain([-group_literal(group)]).collect::<Vec<_>>(),
            budget,
        )?;
    }
    solver.add(&of_goal.into_iter().map(chosen).collect::<Vec<_>>(), budget)?;
    Ok(solver)
}
