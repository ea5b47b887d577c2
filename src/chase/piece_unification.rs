//! One step of query rewriting with existential rules, by piece unifiers (König, Leclère, Mugnier and Thomazo,
//! "Sound, complete and minimal UCQ-rewriting for existential rules", Semantic Web 2015).
//!
//! Atoms that share a null must come from the same application of a rule. So a step replaces a whole *piece* of
//! the conjunction by the rule's body: one atom, and all that hold a variable which is unified with an
//! existential one. Invariant: the conjunction follows from each of its rewritings by one application.

use crate::base::Id;
use crate::kb::{Atom, Rule, Term, Unifier, VariableId};

/// Atoms whose variables are existential, and numbered from 0 without a gap.
pub(crate) type Conjunction = Vec<Atom>;

/// One more than the greatest variable.
pub(crate) fn count_variables(atoms: &[Atom]) -> usize {
    atoms.iter().flat_map(Atom::variables).map(|variable| variable.index() + 1).max().unwrap_or(0)
}

/// The rewritings of a conjunction by a rule, in which the piece's first atom is the one at `first`.
pub(crate) fn rewritings(atoms: &[Atom], first: usize, rule: &Rule) -> Vec<Conjunction> {
    // The rule's variables are numbered after those of the conjunction.
    let offset = count_variables(atoms);
    let shift = |variable: VariableId| Term::Variable(VariableId::new(offset + variable.index()));
    let rename_apart = |atom: &Atom| atom.mapped(|term| term.variable().map_or(term, shift));
    let heads: Vec<_> = rule.heads.iter().map(rename_apart).collect();
    let frontier = rule.frontier();

    let mut found = Vec::new();
    // Each piece here has been unified with head atoms, all but its last atom.
    let mut pending = vec![(Unifier::new(offset + rule.variables.len()), vec![first])];
    while let Some((unifier, piece)) = pending.pop() {
        let last = &atoms[piece[piece.len() - 1]];
        for unifier in heads.iter().filter_map(|head| unifier.with(last, head)) {
            let nulls: Vec<_> =
                rule.existentials.iter().map(|&variable| unifier.resolve(shift(variable))).collect();
            let is_null = |term: Term| nulls.contains(&unifier.resolve(term));
            // A null equals no constant, no other null, and no value of the body.
            let is_fresh =
                |(index, null): (usize, &Term)| null.variable().is_some() && !nulls[..index].contains(null);
            if !nulls.iter().enumerate().all(is_fresh) || frontier.iter().copied().map(shift).any(is_null) {
                continue;
            }
            let outside = || (0..atoms.len()).filter(|index| !piece.contains(index));
            match outside().find(|&index| atoms[index].terms.iter().copied().any(is_null)) {
                // A piece is made only once, from the first of its atoms.
                Some(next) if next < first => {}
                Some(next) => pending.push((unifier, [&piece[..], &[next]].concat())),
                None => {
                    let kept = outside().map(|index| atoms[index].clone());
                    let rewriting = kept.chain(rule.body.positive_atoms().map(rename_apart));
                    found.push(rewriting.map(|atom| atom.mapped(|term| unifier.resolve(term))).collect());
                }
            }
        }
    }
    found
}

/// Sorts the atoms and renumbers their variables. Most isomorphic conjunctions then come out equal, but not all.
pub(crate) fn normalize_conjunction(mut atoms: Conjunction) -> Conjunction {
    let any_variable = Term::Variable(VariableId::new(0));
    atoms.sort_by_cached_key(|atom| atom.mapped(|term| term.variable().map_or(term, |_| any_variable)));
    // Renumbering can change the order, and the order the numbers. Two passes settle most cases.
    for _ in 0..2 {
        let mut seen = Vec::new();
        for term in atoms.iter_mut().flat_map(|atom| &mut atom.terms) {
            let Term::Variable(variable) = term else { continue };
            let number = seen.iter().position(|other| other == variable).unwrap_or(seen.len());
            if number == seen.len() {
                seen.push(*variable);
            }
            *variable = VariableId::new(number);
        }
        atoms.sort();
        atoms.dedup();
    }
    atoms
}

/// Splits a conjunction into parts that share no variable, and normalises each.
pub(super) fn connected_components(mut atoms: Conjunction) -> Vec<Conjunction> {
    let mut components = Vec::new();
    while !atoms.is_empty() {
        let mut component = vec![atoms.remove(0)];
        let mut expanded = 0;
        while let Some(atom) = component.get(expanded).cloned() {
            let is_connected =
                |other: &mut Atom| other.variables().any(|variable| atom.has_variable(variable));
            component.extend(atoms.extract_if(.., is_connected));
            expanded += 1;
        }
        components.push(normalize_conjunction(component));
    }
    components
}
