//! "Did you mean": what to try when a goal does not follow, or may not say what its author meant.

use serde::{Deserialize, Serialize};

use super::{Inquiry, Session};
use crate::base::{Id, sort_by_numbers};
use crate::graph::AtomId;
use crate::kb::{ASIDE, EQUALS, FALSE, Goal, GoalAtom, GoalTerm, SOME, nearest};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hint {
    pub message: String,
    /// Goals to ask in its place.
    pub suggestions: Vec<String>,
}

const MOST_SUGGESTIONS: usize = 3;

impl Inquiry {
    pub fn hints(&self, session: &Session) -> Vec<Hint> {
        let mut hints = Vec::new();
        if self.entailed == Some(false) {
            hints.extend(unknown_names(session, &self.goal));
            if hints.is_empty() {
                hints.extend(
                    self.goal.body.atoms.iter().take(10).filter_map(|atom| self.near_misses(session, atom)),
                );
            }
        }
        hints.extend(capitalised_constant(session, &self.goal));
        hints
    }

    /// If no fact fits the atom, those of its predicate that come nearest.
    fn near_misses(&self, session: &Session, atom: &GoalAtom) -> Option<Hint> {
        let (kb, atoms) = (&session.kb, &session.graph().atoms);
        let predicate = kb.predicates.find(&atom.predicate).filter(|_| atom.predicate != FALSE)?;
        let constant = |(column, term): (usize, &GoalTerm)| match term {
            GoalTerm::Constant(name) => Some((column, kb.constants.find(name)?)),
            GoalTerm::Variable(_) => None,
        };
        let wanted: Vec<_> = atom.terms.iter().enumerate().filter_map(constant).collect();
        // A constant counts for more in its own column than in another.
        let likeness = |fact: AtomId| -> usize {
            let arguments = atoms.arguments(fact);
            wanted
                .iter()
                .map(|&(column, value)| {
                    2 * usize::from(arguments.contains(&value)) + usize::from(arguments[column] == value)
                })
                .sum()
        };
        let facts = session
            .chase
            .facts()
            .filter(|&fact| atoms.predicate(fact) == predicate && self.what_if.holds(fact));
        let mut ranked: Vec<_> = facts.map(|fact| (likeness(fact), fact)).collect();
        sort_by_numbers(&mut ranked, |&(likeness, _)| (!likeness, 0));
        let message = match ranked.first() {
            None => format!("No `{}` fact holds.", atom.predicate),
            Some(&(best, _)) if best == 3 * wanted.len() => return None,
            Some(_) => format!("Other `{}` facts hold.", atom.predicate),
        };
        Some(Hint {
            message,
            suggestions: ranked.iter().take(MOST_SUGGESTIONS).map(|&(_, fact)| session.text(fact)).collect(),
        })
    }
}

fn unknown_names(session: &Session, goal: &Goal) -> Option<Hint> {
    let kb = &session.kb;
    let computes = kb.rules.values().iter().any(|rule| !rule.body.comparisons.is_empty());
    let (mut mended, mut unknown, mut is_mended) = (goal.clone(), Vec::new(), true);
    let mut mend = |name: &mut String, kind: &str, nearest: Option<&str>| {
        let described = format!("the {kind} `{name}`");
        if !unknown.contains(&described) {
            unknown.push(described);
        }
        is_mended &= nearest.map(|nearest| nearest.clone_into(name)).is_some();
    };
    for atom in mended.body.atoms.iter_mut().take(10) {
        if kb.predicates.find(&atom.predicate).is_none() && atom.predicate != FALSE {
            let alike = kb
                .arities
                .iter()
                .filter(|&(_, &arity)| arity == atom.terms.len())
                .map(|(id, _)| &kb.predicates[id])
                .filter(|name| !name.contains(ASIDE) && ![EQUALS, SOME].contains(name));
            let nearest = nearest(&atom.predicate, alike);
            mend(&mut atom.predicate, "predicate", nearest);
        }
        for term in &mut atom.terms {
            if let GoalTerm::Constant(name) = term
                && !kb.constants.find(name).is_some_and(|own| kb.constants.is_stated(own))
                && !(computes && name.starts_with(|c: char| c == '-' || c.is_ascii_digit()))
            {
                let nearest = nearest(name, kb.constants.stated());
                mend(name, "constant", nearest);
            }
        }
    }
    let suggestions = if is_mended { vec![mended.to_string()] } else { open_goals(session, &mended) };
    (!unknown.is_empty())
        .then(|| Hint { message: format!("No statement has {}.", unknown.join(", or ")), suggestions })
}

/// Where no name is near: facts of the goal's predicate, or else the facts derived last.
fn open_goals(session: &Session, goal: &Goal) -> Vec<String> {
    let atoms = &session.graph().atoms;
    let predicate = goal.body.atoms.first().and_then(|atom| session.kb.predicates.find(&atom.predicate));
    let facts = session
        .chase
        .facts()
        .rev()
        .filter(|&fact| predicate.is_none_or(|predicate| atoms.predicate(fact) == predicate));
    facts.take(MOST_SUGGESTIONS).map(|fact| session.text(fact)).collect()
}

/// `manager(Alice)` asks whether anyone is a manager, which is seldom what was meant.
fn capitalised_constant(session: &Session, goal: &Goal) -> Option<Hint> {
    let (variable, name, constant) =
        goal.variables.iter().enumerate().filter(|(_, name)| name.chars().count() > 2).find_map(
            |(at, name)| {
                let constant =
                    [format!("\"{name}\""), crate::base::lowercase(name)].into_iter().find(|text| {
                        session.kb.constants.find(text).is_some_and(|own| session.kb.constants.is_stated(own))
                    })?;
                Some((at, name, constant))
            },
        )?;
    let mut mended = goal.clone();
    for term in mended.body.atoms.iter_mut().flat_map(|atom| &mut atom.terms) {
        if matches!(term, GoalTerm::Variable(id) if id.index() == variable) {
            *term = GoalTerm::Constant(constant.clone());
        }
    }
    let message = format!("`{name}` starts with a capital, so it is a variable and stands for anything.");
    Some(Hint { message, suggestions: vec![mended.to_string()] })
}
