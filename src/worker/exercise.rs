//! An exercise: draws what follows from a student's pick, and judges the pick.

use super::protocol::{Attempt, Panel, Scene, Verdict};
use crate::backend::{GoalState, Role};
use crate::base::Budget;
use crate::graph::WhatIf;
use crate::mus::{self, ClauseId, Derivation, GroupCnf, VarId};
use crate::render::drawing::{Item, Layouts, Level, Subject};

/// A longer way from the goal to what is missing is told by its two ends.
const MOST_LINKS: usize = 6;

pub(super) fn show(
    state: &mut GoalState,
    layouts: &mut Layouts,
    attempt: &Attempt,
    budget: &mut Budget,
) -> (Option<Scene>, Panel) {
    let mut picked: Vec<_> =
        attempt.picked.iter().copied().filter(|&id| state.roles.get(id) == Some(&Role::Listed)).collect();
    picked.sort_unstable();
    let is_off = |id| state.roles[id] != Role::Background && picked.binary_search(&id).is_err();
    let what_if = WhatIf::within(state.graph(), &state.what_if, &is_off, budget).unwrap_or_default();
    let no_proof = Derivation::default();
    let subject = Subject { what_if: &what_if, ..state.subject(&no_proof) };
    // One level for all, since the trace would give the answer away.
    let drawing = layouts.draw_survivors(&subject, &|_: Item| Level::Traced);
    let scene = Some(Scene { drawing, ..Scene::default() });
    if !attempt.is_handed_in || state.untraced.is_some() {
        return (scene, Panel::Nothing);
    }

    let groups: Vec<_> = picked.iter().filter_map(|&id| state.cnf.group(id)).collect();
    let untraced = picked.iter().copied().find(|&id| state.cnf.group(id).is_none());
    let verdict =
        match state.backend.judge(&groups, budget) {
            Ok(mus::Verdict::Stuck { .. }) if !state.backend.has_exact_trace() => {
                Verdict::NotEnough(vec![match state
            .backend.failing_case(&groups)
        {
            Some(case) if case.sides.is_empty() => {
                "Your statements can all be true, with no case to tell apart, while the goal is false.".into()
            }
            Some(case) => {
                let sides: Vec<_> =
                    case.sides.iter().take(MOST_LINKS).map(|own| format!("`{}`", own.chosen)).collect();
                format!("The goal fails in the case of {}.", crate::service::listed(&sides, case.sides.len()))
            }
            None => "These statements do not lead to the goal, unless by contradicting each other.".into(),
        }])
            }
            Ok(mus::Verdict::Stuck { chain, circular }) => Verdict::NotEnough(stuck(state, &chain, circular)),
            Ok(mus::Verdict::Spare(group)) => Verdict::Spare(untraced.unwrap_or(state.cnf.groups[group])),
            Ok(mus::Verdict::Minimal) => untraced.map_or(Verdict::Right, Verdict::Spare),
            Err(_) => return (scene, Panel::Nothing),
        };
    (scene, Panel::Verdict(verdict))
}

fn stuck(state: &GoalState, chain: &[(ClauseId, VarId)], circular: bool) -> Vec<String> {
    let cnf = &state.cnf;
    let name = |var: VarId| {
        format!(
            "`{}`",
            cnf.atoms[var].map_or_else(|| state.goal().to_string(), |atom| state.materialization.text(atom))
        )
    };
    let link = |&(clause, missing): &(ClauseId, VarId)| match cnf.clauses[clause].origin {
        mus::Origin::Edge(edge) => {
            let rule = state.graph().edge(edge).statement.map_or("logic", |own| state.kb().id(own));
            Some(format!(
                "`{rule}` would give {}, but it needs {}.",
                name(cnf.clauses[clause].head),
                name(missing)
            ))
        }
        mus::Origin::Match(_) => {
            (!state.goal().is_one_fact()).then(|| format!("The goal could be met with {}.", name(missing)))
        }
    };
    let mut lines: Vec<_> = chain.iter().filter_map(link).collect();
    if lines.len() > MOST_LINKS {
        lines.splice(MOST_LINKS / 2..lines.len() - MOST_LINKS / 2, ["…".to_owned()]);
    }
    let missing = name(chain.last().map_or(GroupCnf::goal(), |link| link.1));
    lines.push(if circular {
        format!("Your statements give {missing} only in a circle, and a circle proves nothing.")
    } else {
        format!("Nothing that you picked gives {missing}.")
    });
    lines
}
