//! The traced group CNF in DIMACS form. Group 0 is always there, and holds the denied goal.

use std::io::{self, Write};

use crate::backend::{Encoding, GoalState};
use crate::base::Id;
use crate::mus::GroupCnf;

pub(super) fn write(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    let (program, cnf) = (state.program(), &state.cnf);
    writeln!(out, "c The group-MUSes of this formula are the explanations of {}", state.goal())?;
    let cases = match state.backend.encoding() {
        Encoding::Ground(decider) => Some(decider),
        Encoding::Horn | Encoding::Outline(_) => None,
    };
    if !state.backend.has_exact_trace() && cases.is_none() {
        writeln!(out, "c Only those that need no cases are here: the others have no finite formula.")?;
    }
    if cases.is_some() && state.backend.is_paraconsistent() {
        writeln!(
            out,
            "c The statements are inconsistent, so some are sets that contradict themselves instead."
        )?;
    }
    for (var, atom) in cnf.atoms.iter().filter(|_| cases.is_none()) {
        writeln!(
            out,
            "c variable {}: {}",
            var.index() + 1,
            atom.map_or("the goal".into(), |atom| state.materialization.text(atom))
        )?;
    }
    for (group, &statement) in cnf.groups.iter() {
        writeln!(
            out,
            "c group {}: [{}] {}",
            group.index() + 1,
            program.kb.id(statement),
            program.kb.text(statement)
        )?;
    }
    if let Some(cases) = cases {
        return cases.write_gcnf(cnf, out);
    }
    writeln!(out, "p gcnf {} {} {}", cnf.atoms.len(), cnf.clauses.len() + 1, cnf.groups.len())?;
    writeln!(out, "{{0}} -{} 0", GroupCnf::goal().index() + 1)?;
    let hard = cnf.clauses.ids().filter(|&id| cnf.clauses[id].group.is_none());
    for id in hard.chain(cnf.groups.ids().flat_map(|group| cnf.by_group[group].iter().copied())) {
        write!(out, "{{{}}}", cnf.clauses[id].group.map_or(0, |group| group.index() + 1))?;
        cnf.bodies[id].iter().try_for_each(|var| write!(out, " -{}", var.index() + 1))?;
        writeln!(out, " {} 0", cnf.clauses[id].head.index() + 1)?;
    }
    Ok(())
}
