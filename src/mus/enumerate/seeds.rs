//! The map formula, from which splr proposes seeds: sets of groups that seem to prove the goal, and that hold no
//! explanation found so far.
//!
//! It has a variable for each group, atom and clause, and is one direction of Clark's completion: the goal is true, an
//! atom needs one of its clauses, and a clause needs its group and its premises.
//!
//! Invariant: every explanation that is not blocked gives a model, so UNSAT means that the list is complete.
//! The converse fails, since the atoms of a cycle may support each other. So the caller checks each seed.

use crate::base::{Budget, Id, StopReason, Turn};
use crate::mus::cnf::{ClauseId, GroupCnf, GroupId, VarId};
use crate::mus::solver::{Solution, Solver};

pub(super) struct MapSolver {
    solver: Solver,
    literals: Literals,
}

/// Numbers the solver's variables from 1: first the groups, then the atoms, then the clauses.
#[derive(Clone, Copy)]
struct Literals {
    group_count: usize,
    atom_count: usize,
}

impl Literals {
    fn group(self, group: GroupId) -> i32 {
        (1 + group.index()) as i32
    }

    fn atom(self, var: VarId) -> i32 {
        (1 + self.group_count + var.index()) as i32
    }

    fn clause(self, clause: ClauseId) -> i32 {
        (1 + self.group_count + self.atom_count + clause.index()) as i32
    }
}

impl MapSolver {
    pub fn new(cnf: &GroupCnf, budget: &mut Budget) -> Result<Self, StopReason> {
        let literals = Literals { group_count: cnf.groups.len(), atom_count: cnf.atoms.len() };
        let mut solver = Solver::new(cnf.groups.len() + cnf.atoms.len() + cnf.clauses.len(), budget)?;
        for clause in cnf.clauses.ids() {
            if let Some(group) = cnf.clauses[clause].group {
                solver.add(&[-literals.clause(clause), literals.group(group)], budget)?;
            }
            for &premise in &cnf.bodies[clause] {
                solver.add(&[-literals.clause(clause), literals.atom(premise)], budget)?;
            }
        }
        for var in cnf.atoms.ids() {
            let supports = cnf.by_head[var].iter().map(|&clause| literals.clause(clause));
            solver.add(&supports.chain([-literals.atom(var)]).collect::<Vec<_>>(), budget)?;
        }
        solver.add(&[literals.atom(GroupCnf::goal())], budget)?;
        Ok(Self { solver, literals })
    }

    /// Rules out every seed that holds all of these groups.
    pub fn block(&mut self, explanation: &[GroupId], budget: &mut Budget) -> Result<(), StopReason> {
        let blocking: Vec<_> = explanation.iter().map(|&group| -self.literals.group(group)).collect();
        self.solver.add(&blocking, budget)
    }

    /// Rules out every seed that uses none of these clauses.
    pub fn require_any(&mut self, clauses: &[ClauseId], budget: &mut Budget) -> Result<(), StopReason> {
        let required: Vec<_> = clauses.iter().map(|&clause| self.literals.clause(clause)).collect();
        self.solver.add(&required, budget)
    }

    /// Gives splr one turn to find a seed.
    pub fn next_seed(&mut self) -> Result<Turn<Vec<GroupId>>, StopReason> {
        // A large seed seldom needs a cycle to support the goal, so splr is asked to try each group on before off.
        let group_count = self.literals.group_count;
        Ok(match self.solver.solve(group_count)? {
            Solution::Model(model) => {
                Turn::Found((0..group_count).filter(|&index| model[index] > 0).map(GroupId::new).collect())
            }
            Solution::NoModel => Turn::Exhausted,
            Solution::NotYet => Turn::NotYet,
        })
    }
}
