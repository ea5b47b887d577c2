//! Anywhere blocking, as in tableau calculi: which nulls of an ontology's model need no successors of their own.
//!
//! A null is blocked by the oldest one that is in just the same classes. Under pairwise blocking, their parents and
//! the roles between parent and child must agree too. A blocker is never blocked itself.
//!
//! The rewriting of Carral and Krötzsch (2020) has rules that compare types, and let elements of one type share their
//! successors. Those rules take a case for each class of each element, so here types are compared directly.

use foldhash::{HashMap, HashSet};

use super::interpretation::Interpretation;
use crate::disjunctive::theory::Forest;
use crate::kb::{ConstantId, PredicateId};

#[derive(Clone, Copy)]
pub(crate) struct Null {
    pub id: ConstantId,
    /// The element that it was made for, or else itself.
    pub parent: ConstantId,
}

#[derive(Clone, Copy)]
pub(crate) enum Blocked {
    /// This older null has the same type.
    Directly(ConstantId),
    /// Its parent is blocked, or it has been merged into an older element.
    Indirectly,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Direction {
    ToParent,
    FromParent,
}

/// `nulls` has the oldest first.
pub(crate) fn find_blocked(
    forest: Forest,
    atoms: &Interpretation,
    nulls: &[Null],
) -> HashMap<ConstantId, Blocked> {
    if nulls.is_empty() {
        return HashMap::default();
    }
    // A named individual has no position, and so comes before every null.
    let positions: HashMap<_, _> =
        nulls.iter().enumerate().map(|(position, null)| (null.id, position)).collect();
    let mut classes = HashMap::<_, Vec<PredicateId>>::default();
    let mut edges = HashMap::<_, Vec<(PredicateId, Direction)>>::default();
    let mut merged = HashSet::default();
    for &atom in &atoms.trail {
        let predicate = atoms.predicate(atom);
        match *atoms.arguments(atom) {
            [member] => classes.entry(member).or_default().push(predicate),
            [from, to] if forest.needs_pairwise_blocking => {
                for (parent, child, direction) in
                    [(from, to, Direction::FromParent), (to, from, Direction::ToParent)]
                {
                    if positions.get(&child).is_some_and(|&position| nulls[position].parent == parent) {
                        edges.entry(child).or_default().push((predicate, direction));
                    }
                }
            }
            [_, older, younger]
                if predicate == forest.same && positions.get(&older) < positions.get(&younger) =>
            {
                merged.insert(younger);
            }
            _ => {}
        }
    }
    classes.values_mut().for_each(|label| label.sort_unstable());
    edges.values_mut().for_each(|label| label.sort_unstable());

    let mut blocked = HashMap::default();
    let mut oldest_of_type = HashMap::default();
    for &Null { id, parent } in nulls {
        if merged.contains(&id) || blocked.contains_key(&parent) {
            blocked.insert(id, Blocked::Indirectly);
            continue;
        }
        let parent_classes = if forest.needs_pairwise_blocking { classes.get(&parent) } else { None };
        let oldest = *oldest_of_type.entry((classes.get(&id), parent_classes, edges.get(&id))).or_insert(id);
        if oldest != id {
            blocked.insert(id, Blocked::Directly(oldest));
        }
    }
    blocked
}
