//! Which axioms can matter to a goal: its module, by ⊥-locality. Any other axiom holds once the names outside the module are empty.

use foldhash::{HashMap, HashSet};

use super::claims::{Claim, Shape, claims, shape};
use crate::kb::{Expr, NOTHING, Name, Ontology, THING};

struct Signature(HashSet<Name>);

impl Signature {
    fn lacks(&self, role: &Expr) -> bool {
        role.name().map_or_else(|| self.lacks(&role.view().1[0]), |name| !self.0.contains(name))
    }

    fn is_empty(&self, class: &Expr) -> bool {
        match shape(class) {
            Shape::Named(name) => &*name == NOTHING || &*name != THING && !self.0.contains(&name),
            Shape::And(parts) => parts.iter().any(|part| self.is_empty(part)),
            Shape::Or(parts) => parts.iter().all(|part| self.is_empty(part)),
            Shape::Not(other) => self.is_full(&other),
            Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) => {
                self.lacks(&role) || self.is_empty(&filler)
            }
            Shape::Value(role, _) | Shape::Loop(role) => self.lacks(&role),
            _ => false,
        }
    }

    fn is_full(&self, class: &Expr) -> bool {
        match shape(class) {
            Shape::Named(name) => &*name == THING,
            Shape::And(parts) => parts.iter().all(|part| self.is_full(part)),
            Shape::Or(parts) => parts.iter().any(|part| self.is_full(part)),
            Shape::Not(other) => self.is_empty(&other),
            Shape::All(role, filler) => self.lacks(&role) || self.is_full(&filler),
            Shape::AtMost { role, filler, .. } => self.lacks(&role) || self.is_empty(&filler),
            _ => false,
        }
    }

    fn is_local(&self, claim: &Claim, with_individuals: bool) -> bool {
        match claim {
            Claim::Class(below, above) => self.is_empty(below) || self.is_full(above),
            Claim::Role(chain, _) => chain.iter().any(|link| self.lacks(link)),
            Claim::Apart(a, b) => self.lacks(a) || self.lacks(b),
            Claim::Key(class, keys) => {
                !with_individuals || self.is_empty(class) || keys.iter().any(|key| self.lacks(key))
            }
            Claim::Member(..) | Claim::Same(..) | Claim::Different(_) => !with_individuals,
            Claim::Unknown => false,
        }
    }
}

/// For each axiom, whether it is in the module. What is said of individuals comes in only if the goal or the module names one,
/// and the flag says whether it did.
/// `of_individuals` are the predicates of the facts and of what rules conclude.
pub(super) fn module(
    ontology: &Ontology,
    start: &[Expr],
    mut with_individuals: bool,
    of_individuals: &[Name],
) -> (Vec<bool>, bool) {
    let (axioms, mut users) = (&ontology.axioms, HashMap::<&Name, Vec<usize>>::default());
    for (at, (_, axiom)) in axioms.iter().enumerate() {
        axiom.each_leaf(&mut |leaf, _| {
            leaf.name().into_iter().for_each(|name| users.entry(name).or_default().push(at))
        });
    }
    let (mut signature, mut is_in) = (Signature(HashSet::default()), vec![false; axioms.len()]);
    let (mut todo, mut joining, mut had_individuals): (Vec<_>, Vec<_>, _) =
        ((0..axioms.len()).collect(), start.to_vec(), false);
    loop {
        for expr in joining.drain(..) {
            Expr::all_of(vec![expr.clone(), expr]).each_leaf(&mut |leaf, sort| {
                with_individuals |= sort == b'I';
                if let Some(name) =
                    leaf.name().filter(|&name| sort != b'I' && signature.0.insert(name.clone()))
                {
                    todo.extend(users.get(name).into_iter().flatten());
                }
            });
        }
        if with_individuals && !std::mem::replace(&mut had_individuals, true) {
            joining.extend(of_individuals.iter().cloned().map(Expr::Name));
            todo.extend(0..axioms.len());
            continue;
        }
        let Some(at) = todo.pop() else { return (is_in, with_individuals) };
        if !is_in[at]
            && !claims(&axioms[at].1).iter().all(|claim| signature.is_local(claim, with_individuals))
        {
            is_in[at] = true;
            joining.push(axioms[at].1.clone());
        }
    }
}
