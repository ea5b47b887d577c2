//! One step of query rewriting: from a conjunction to one that gives it by a single application of a rule.
//!
//! Atoms that share a null must come from the same application. So the step takes a piece of the
//! conjunction: one atom, and all that hold a variable which it matches with an existential one.

use crate::base::Id;
use crate::kb::{Atom, Rule, Term, Unifier, VariableId};

/// Atoms, whose variables are existential and numbered from 0 without a gap.
pub(crate) type Conjunction = Vec<Atom>;

pub(crate) fn variables_in(atoms: &[Atom]) -> usize {
    atoms.iter().flat_map(Atom::variables).map(|variable| variable.index() + 1).max().unwrap_or(0)
}

/// The rewritings of a conjunction by a rule, in which the piece starts at the atom `first`.
pub(crate) fn rewritings(atoms: &[Atom], first: usize, rule: &Rule) -> Vec<Conjunction> {
    let offset = variables_in(atoms);
    let shifted = |variable: VariableId| Term::Variable(VariableId::new(offset + variable.index()));
    let shift = |atom: &Atom| atom.mapped(|term| term.variable().map_or(term, shifted));
    let (heads, frontier): (Vec<_>, _) = (rule.heads.iter().map(shift).collect(), rule.frontier());
    let mut found = Vec::new();
    let mut waiting = vec![(Unifier::new(offset + rule.variables.len()), vec![first])];
    while let Some((unifier, piece)) = waiting.pop() {
        for unifier in heads.iter().filter_map(|head| unifier.with(&atoms[piece[piece.len() - 1]], head)) {
            let nulls: Vec<_> = rule.existentials.iter().map(|&own| unifier.resolve(shifted(own))).collect();
            let is_null = |term: Term| nulls.contains(&unifier.resolve(term));
            // A null is no constant, no other null, and nothing that the body has.
            let is_new =
                |(at, null): (usize, &Term)| null.variable().is_some() && !nulls[..at].contains(null);
            if !nulls.iter().enumerate().all(is_new) || frontier.iter().any(|&own| is_null(shifted(own))) {
                continue;
            }
            let rest = || (0..atoms.len()).filter(|at| !piece.contains(at));
            match rest().find(|&at| atoms[at].terms.iter().copied().any(is_null)) {
                // A piece is made once, from the first of its atoms.
                Some(next) if next < first => {}
                Some(next) => waiting.push((unifier, [&piece[..], &[next]].concat())),
                None => {
                    let all = rest().map(|at| atoms[at].clone()).chain(rule.body.atoms.iter().map(shift));
                    found.push(all.map(|atom| atom.mapped(|term| unifier.resolve(term))).collect());
                }
            }
        }
    }
    found
}

/// The atoms in an order, and with names, that most conjunctions of the same shape share.
pub(crate) fn tidied(mut atoms: Conjunction) -> Conjunction {
    atoms.sort_by_cached_key(|atom| {
        atom.mapped(|term| term.variable().map_or(term, |_| Term::Variable(VariableId::new(0))))
    });
    for _ in 0..2 {
        let mut names = Vec::new();
        for term in atoms.iter_mut().flat_map(|atom| &mut atom.terms).filter(|term| term.variable().is_some())
        {
            let at = names.iter().position(|name| name == term).unwrap_or(names.len());
            names.extend((at == names.len()).then_some(*term));
            *term = Term::Variable(VariableId::new(at));
        }
        atoms.sort();
        atoms.dedup();
    }
    atoms
}

/// The parts that share no variable, each tidied.
pub(super) fn parts(mut atoms: Conjunction) -> Vec<Conjunction> {
    let mut parts = Vec::new();
    while !atoms.is_empty() {
        let (mut part, mut done) = (vec![atoms.remove(0)], 0);
        while let Some(atom) = part.get(done).cloned() {
            part.extend(atoms.extract_if(.., |other| {
                other.variables().any(|own| atom.variables().any(|shared| shared == own))
            }));
            done += 1;
        }
        parts.push(tidied(part));
    }
    parts
}
