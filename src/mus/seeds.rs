//! splr's part: it proposes sets of groups that look as if they prove the goal, and holds no explanation found so far.
//!
//! Its formula has a variable for each group, atom and clause. The goal is true; an atom needs one of
//! its clauses; a clause needs its group and its body. Every explanation not yet blocked gives a model,
//! so UNSAT means that the list is complete. A model may lean on a cycle, so the caller checks each.

use super::{ClauseId, GroupCnf, GroupId, Solution, Solver};
use crate::base::{Budget, Id, StopReason};

pub(super) enum Seed {
    Groups(Vec<GroupId>),
    /// The formula is unsatisfiable.
    NoMore,
    /// splr needs more time; what it has learnt is kept.
    NotYet,
}

pub(super) struct Seeds {
    solver: Solver,
    groups: usize,
    atoms: usize,
}

impl Seeds {
    pub fn new(cnf: &GroupCnf, budget: &mut Budget) -> Result<Self, StopReason> {
        let (groups, atoms) = (cnf.groups.len(), cnf.atoms.len());
        let mut seeds =
            Self { solver: Solver::new(groups + atoms + cnf.clauses.len(), budget)?, groups, atoms };
        let atom = |var: super::VarId| (1 + groups + var.index()) as i32;
        for (id, clause) in cnf.clauses.iter() {
            for needed in
                clause.group.map(group_literal).into_iter().chain(cnf.bodies[id].iter().copied().map(atom))
            {
                seeds.solver.add(&[-seeds.clause_literal(id), needed], budget)?;
            }
        }
        for var in cnf.atoms.ids() {
            let ways = cnf.by_head[var].iter().map(|&id| seeds.clause_literal(id));
            seeds.solver.add(&ways.chain([-atom(var)]).collect::<Vec<_>>(), budget)?;
        }
        seeds.solver.add(&[atom(GroupCnf::goal())], budget)?;
        Ok(seeds)
    }

    fn clause_literal(&self, clause: ClauseId) -> i32 {
        (1 + self.groups + self.atoms + clause.index()) as i32
    }

    /// No later seed holds all of these groups.
    pub fn block(&mut self, explanation: &[GroupId], budget: &mut Budget) -> Result<(), StopReason> {
        self.solver.add(&explanation.iter().map(|&group| -group_literal(group)).collect::<Vec<_>>(), budget)
    }

    /// Every later seed uses one of these clauses.
    pub fn require_one(&mut self, clauses: &[ClauseId], budget: &mut Budget) -> Result<(), StopReason> {
        self.solver.add(&clauses.iter().map(|&id| self.clause_literal(id)).collect::<Vec<_>>(), budget)
    }

    pub fn next(&mut self) -> Result<Seed, StopReason> {
        // Large seeds seldom lean on a cycle, so splr is asked to try each group on before off.
        Ok(match self.solver.solve(self.groups)? {
            Solution::Model(model) => {
                Seed::Groups((0..self.groups).filter(|&at| model[at] > 0).map(GroupId::new).collect())
            }
            Solution::NoModel => Seed::NoMore,
            Solution::NotYet => Seed::NotYet,
        })
    }
}

fn group_literal(group: GroupId) -> i32 {
    1 + group.index() as i32
}
