//! The traced group CNF in DIMACS form. Group 0 is always there, and holds the denied goal.

use std::io::{self, Write};

use crate::backend::{Encoding, GoalState};
use crate::base::Id;
use crate::mus::{GroupCnf, GroupId};
use crate::render::switches::comment;

pub(super) fn write(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "c The group-MUSes of this formula are the explanations of {}", state.goal())?;
    write!(out, "{}", comment(&state.switches, "c"))?;
    match state.backend.encoding() {
        Encoding::Horn => write_horn_clauses(state, out),
        Encoding::Abstraction(_) => {
            writeln!(out, "c Only those that need no cases are here: the others have no finite formula.")?;
            write_horn_clauses(state, out)
        }
        Encoding::Ground(decider) => {
            if state.backend.is_paraconsistent() {
                writeln!(
                    out,
                    "c The statements are inconsistent, so some are sets that contradict themselves instead."
                )?;
            }
            write_group_comments(state, out)?;
            decider.write_gcnf(&state.cnf, out)
        }
    }
}

fn group_number(group: Option<GroupId>) -> usize {
    group.map_or(0, |group| group.index() + 1)
}

fn write_group_comments(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    let kb = state.kb();
    for (group, &statement) in state.cnf.groups.iter() {
        writeln!(
            out,
            "c group {}: [{}] {}",
            group_number(Some(group)),
            kb.id(statement),
            kb.text(statement)
        )?;
    }
    Ok(())
}

fn write_horn_clauses(state: &GoalState, out: &mut dyn Write) -> io::Result<()> {
    let cnf = &state.cnf;
    for (variable, atom) in cnf.atoms.iter() {
        let meaning = atom.map_or("the goal".into(), |atom| state.materialization.text(atom));
        writeln!(out, "c variable {}: {meaning}", variable.index() + 1)?;
    }
    write_group_comments(state, out)?;
    writeln!(out, "p gcnf {} {} {}", cnf.atoms.len(), cnf.clauses.len() + 1, cnf.groups.len())?;
    writeln!(out, "{{0}} -{} 0", GroupCnf::goal().index() + 1)?;
    let hard = cnf.clauses.ids().filter(|&clause| cnf.clauses[clause].group.is_none());
    let grouped = cnf.groups.ids().flat_map(|group| cnf.by_group[group].iter().copied());
    for clause in hard.chain(grouped) {
        write!(out, "{{{}}}", group_number(cnf.clauses[clause].group))?;
        for premise in &cnf.bodies[clause] {
            write!(out, " -{}", premise.index() + 1)?;
        }
        writeln!(out, " {} 0", cnf.clauses[clause].head.index() + 1)?;
    }
    Ok(())
}
