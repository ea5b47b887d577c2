//! Prints a decider's clauses, for people and as group DIMACS.

use std::io::{self, Write};

use super::clauses::Clauses;
use super::decider::Decider;
use crate::base::Id;
use crate::graph::AtomId;
use crate::kb::{PredicateId, StatementId, atom_text};
use crate::mus::{ClauseId, GroupCnf, VarId};

impl Decider {
    /// The first `max_lines` of the clauses whose statement `is_wanted`, and how many such clauses there are.
    pub fn clause_lines(
        &self,
        is_wanted: &dyn Fn(Option<StatementId>) -> bool,
        max_lines: usize,
    ) -> (Vec<String>, usize) {
        let wanted = self.clauses.origins.iter().filter(|(_, origin)| is_wanted(origin.statement));
        let lines = wanted.clone().take(max_lines).map(|(clause, _)| self.clause_text(clause)).collect();
        (lines, wanted.count())
    }

    fn clause_text(&self, clause: ClauseId) -> String {
        let negative =
            self.clauses.bodies[clause].iter().map(|&variable| format!("¬{}", self.variable_name(variable)));
        let positive = self.clauses.heads[clause].iter().map(|&variable| self.variable_name(variable));
        negative.chain(positive).collect::<Vec<_>>().join(" ∨ ")
    }

    fn variable_name(&self, variable: VarId) -> String {
        if let Some(disjunct) = variable.index().checked_sub(self.clauses.atom_count) {
            return format!("case{}", disjunct + 1);
        }
        let (predicate, arguments) = if self.is_ground() {
            let atom = AtomId::new(variable.index());
            (self.chase.atoms.predicate(atom), self.chase.atoms.arguments(atom))
        } else {
            (PredicateId::new(variable.index()), &[][..])
        };
        let theory = self.theory();
        let name = if predicate == theory.answer { "the goal" } else { &theory.predicates[predicate].name };
        atom_text(name, arguments.iter().map(|&value| &theory.constants[value]))
    }

    /// Writes the grounding from the line `p gcnf` on, with a comment for each variable before it. The statements are
    /// grouped as in `cnf`.
    pub fn write_gcnf(&self, cnf: &GroupCnf, out: &mut dyn Write) -> io::Result<()> {
        let Clauses { origins, bodies, heads, by_body, by_head, variable_count, atom_count } = &self.clauses;
        let is_used = |&variable: &VarId| !by_body[variable].is_empty() || !by_head[variable].is_empty();
        for variable in (0..*atom_count).map(VarId::new).filter(is_used) {
            writeln!(out, "c variable {}: {}", variable.index() + 1, self.variable_name(variable))?;
        }
        let closing = [self.chase.contradiction, self.goal];
        writeln!(out, "p gcnf {variable_count} {} {}", origins.len() + closing.len(), cnf.groups.len())?;
        for atom in closing {
            writeln!(out, "{{0}} -{} 0", atom.index() + 1)?;
        }
        for (clause, origin) in origins.iter() {
            let group = origin.statement.and_then(|statement| cnf.group(statement));
            write!(out, "{{{}}}", group.map_or(0, |group| group.index() + 1))?;
            for variable in &bodies[clause] {
                write!(out, " -{}", variable.index() + 1)?;
            }
            for variable in &heads[clause] {
                write!(out, " {}", variable.index() + 1)?;
            }
            writeln!(out, " 0")?;
        }
        Ok(())
    }
}
