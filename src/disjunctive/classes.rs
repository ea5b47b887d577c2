//! Completes an ontology's hierarchy with what follows only by cases. A model of a class shows which others might
//! include it, and each of those that is not known to is tried.

use super::chase::{Chase, Ending, Task};
use super::theory::Theory;
use crate::base::{Budget, StopReason};
use crate::kb::Goal;
use crate::ontology::Hierarchy;
use crate::ontology::alchiq::for_classes;
use crate::program::Program;

/// It leaves the hierarchy as it is if there is nothing to add, or if it is stopped.
pub(crate) fn refine(
    program: &mut Program,
    hierarchy: &mut Hierarchy,
    budget: &mut Budget,
) -> Result<(), StopReason> {
    let Some((normal, symbols)) = for_classes(program) else { return Ok(()) };
    let (theory, predicates) = Theory::of_forms(program, &Goal::default(), &normal, &|_| false);
    if !theory.skipped.is_empty()
        && hierarchy.skipped.iter().all(|id| theory.skipped.binary_search(id).is_ok())
    {
        return Ok(());
    }
    let mut chase = Chase::new(theory);
    let atoms: Vec<_> = symbols
        .iter()
        .map(|&id| chase.state.store.intern(predicates[id], normal.someone.into_iter()))
        .collect();
    if matches!(chase.run(&Task::PLAIN, budget)?, Ending::Closed(_)) {
        return Ok(());
    }
    let (mut above, mut unsatisfiable, mut is_unsure) =
        (hierarchy.above.clone(), hierarchy.unsatisfiable.clone(), false);
    for class in (0..atoms.len()).filter(|class| hierarchy.unsatisfiable.binary_search(class).is_err()) {
        // The first round has no goal, and asks whether the class can have a member at all.
        let mut open: Vec<_> = (0..atoms.len())
            .filter(|&other| other != class && above[class].binary_search(&other).is_err())
            .map(Some)
            .chain([None])
            .collect();
        budget.spend(atoms.len())?;
        while let Some(other) = open.pop() {
            let task =
                Task { supposed: &atoms[class..=class], goal: other.map(|own| atoms[own]), ..Task::PLAIN };
            match (chase.run(&task, budget)?, other) {
                (Ending::Closed(_), Some(other)) => above[class].push(other),
                (Ending::Closed(_), None) => {
                    unsatisfiable.push(class);
                    above[class].clear();
                    break;
                }
                (ending, _) => {
                    is_unsure |= matches!(ending, Ending::Unsure(_));
                    open.retain(|own| own.is_some_and(|own| chase.state.store.place(atoms[own]).is_some()));
                }
            }
        }
        above[class].sort_unstable();
    }
    unsatisfiable.sort_unstable();
    let skipped = chase.theory.skipped;
    let is_partial = is_unsure || !skipped.is_empty() || !program.kb.missing_imports.is_empty();
    *hierarchy = Hierarchy { above, unsatisfiable, skipped, is_partial };
    Ok(())
}
