//! Which elements of an ontology's model need no successors of their own.
//!
//! The rewriting has rules that compare types and let twins share their successors. They take a case for each class of
//! each element, so here types are compared directly, and a twin is simply left as it is.

use foldhash::{HashMap, HashSet};

use super::store::Store;
use super::theory::Forest;
use crate::kb::{ConstantId, PredicateId};

/// The nulls, oldest first, each with its parent. Gives those whose existential restrictions something else meets,
/// each with that element if it is a twin.
pub(super) fn blocked(
    forest: Forest,
    store: &Store,
    nulls: &[(ConstantId, ConstantId)],
) -> HashMap<ConstantId, Option<ConstantId>> {
    let ages: HashMap<_, _> =
        nulls.iter().zip(1..).map(|(&(null, parent), age): (_, usize)| (null, (age, parent))).collect();
    let age = |own| ages.get(&own).map_or(0, |own| own.0);
    let (mut classes, mut edges) =
        (HashMap::<_, Vec<PredicateId>>::default(), HashMap::<_, Vec<(PredicateId, bool)>>::default());
    let mut copies = HashSet::default();
    for &atom in store.trail.iter().filter(|_| !nulls.is_empty()) {
        let predicate = store.predicate(atom);
        match *store.arguments(atom) {
            [member] => classes.entry(member).or_default().push(predicate),
            [a, b] if forest.minds_parents => {
                for (parent, child, is_down) in [(a, b, true), (b, a, false)] {
                    if ages.get(&child).is_some_and(|own| own.1 == parent) {
                        edges.entry(child).or_default().push((predicate, is_down));
                    }
                }
            }
            [_, older, younger] if predicate == forest.same && age(older) < age(younger) => {
                _ = copies.insert(younger)
            }
            _ => {}
        }
    }
    classes.values_mut().for_each(|own| own.sort_unstable());
    edges.values_mut().for_each(|own| own.sort_unstable());
    let (mut blocked, mut firsts) = (HashMap::default(), HashMap::default());
    for &(null, parent) in nulls {
        if copies.contains(&null) || blocked.contains_key(&parent) {
            blocked.insert(null, None);
            continue;
        }
        let kind =
            (classes.get(&null), classes.get(&parent).filter(|_| forest.minds_parents), edges.get(&null));
        let first = *firsts.entry(kind).or_insert(null);
        blocked.extend((first != null).then_some((null, Some(first))));
    }
    blocked
}
