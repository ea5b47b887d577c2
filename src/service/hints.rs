//! "Did you mean": what to try when a goal does not follow, or may not say what its author meant.

use serde::{Deserialize, Serialize};

use crate::backend::{GoalState, Materialization};
use crate::base::Id;
use crate::graph::AtomId;
use crate::kb::owl::{Axiom, Leaf};
use crate::kb::{ASIDE, EQUALS, FALSE, Goal, GoalAtom, GoalTerm, Language, SOME, nearest};
use crate::program::Program;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Hint {
    pub message: String,
    /// Goals to ask in its place.
    pub suggestions: Vec<String>,
}

const MOST_SUGGESTIONS: usize = 3;

fn bare(predicate: &str) -> &str {
    predicate.split(ASIDE).next().unwrap_or(predicate)
}

/// The first character in which two names differ, if that is hard to see.
fn hidden_difference(typed: &str, known: &str) -> Option<String> {
    let (typed, known) = (typed.trim_matches('"'), known.trim_matches('"'));
    let (a, b) = typed.chars().chain(['"']).zip(known.chars().chain(['"'])).find(|(a, b)| a != b)?;
    let described = |own: char| match own {
        '"' => "nothing".into(),
        ' ' => "a space".into(),
        '!'..='~' => format!("`{own}`"),
        _ if own.is_whitespace() => format!("a special space (U+{:04X})", own as u32),
        _ => format!("`{own}` (U+{:04X})", own as u32),
    };
    [a, b]
        .iter()
        .any(|own| !own.is_ascii_graphic())
        .then(|| format!(" Where the goal has {}, the statements have {}.", described(a), described(b)))
}

impl GoalState {
    pub fn hints(&self) -> Vec<Hint> {
        let mut hints = Vec::new();
        if let Some(axiom) = self.typed_goal().axiom.as_ref() {
            return unknown_entities(self.program(), axiom)
                .filter(|_| self.entailed != Some(true))
                .into_iter()
                .collect();
        }
        if self.entailed == Some(false) || self.entailed.is_none() && self.is_partial() {
            hints.extend(unknown_names(&self.materialization, self.typed_goal()));
            if hints.is_empty() && !self.is_partial() && self.backend.has_exact_trace() {
                hints.extend(
                    self.typed_goal().body.atoms.iter().take(10).filter_map(|atom| self.near_misses(atom)),
                );
            }
        }
        hints.extend(capitalised_constant(&self.materialization, self.typed_goal()));
        if self.entailed == Some(false) {
            hints.extend(
                self.remark(self.program()).map(|own| Hint { message: own.into(), suggestions: Vec::new() }),
            );
        }
        hints
    }

    /// What "not entailed" means, where it is easily taken for something else.
    fn remark(&self, program: &Program) -> Option<&'static str> {
        if self.backend.is_paraconsistent() {
            Some(
                "Each set that closes every case contradicts itself or the background, and so explains only `false`.",
            )
        } else {
            (self.goal().is_false() && program.kb.languages.values() == [Language::Dimacs])
                .then_some("The formula is satisfiable.")
        }
    }

    /// If no fact fits the atom, those of its predicate that come nearest.
    fn near_misses(&self, atom: &GoalAtom) -> Option<Hint> {
        let (program, atoms) = (self.program(), &self.graph().atoms);
        let predicate = program.predicates.find(&atom.predicate).filter(|_| atom.predicate != FALSE)?;
        let constant = |(column, term): (usize, &GoalTerm)| match term {
            GoalTerm::Constant(name) => Some((column, program.constants.find(name)?)),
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
        let facts = self
            .materialization
            .chase
            .facts()
            .filter(|&fact| atoms.predicate(fact) == predicate && self.what_if.holds(fact));
        let mut ranked: Vec<_> = facts.map(|fact| (likeness(fact), fact)).collect();
        ranked.sort_by_key(|&(likeness, _)| std::cmp::Reverse(likeness));
        let message = match ranked.first() {
            None => format!("No `{}` fact holds.", bare(&atom.predicate)),
            Some(&(best, _)) if best == 3 * wanted.len() => return None,
            Some(_) => format!("Other `{}` facts hold.", bare(&atom.predicate)),
        };
        Some(Hint {
            message,
            suggestions: ranked
                .iter()
                .take(MOST_SUGGESTIONS)
                .map(|&(_, fact)| self.materialization.text(fact))
                .collect(),
        })
    }
}

/// In an ontology, names are compared as people see them, or else without their namespace.
fn nearest_name<'a>(
    program: &Program,
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let Some(ontology) = program.kb.ontology() else { return nearest(name, candidates) };
    let bare = |name: &str| {
        name.trim_matches(['\'', '>']).rsplit(['#', '/', ':']).next().unwrap_or_default().to_owned()
    };
    let (wanted, all): (_, Vec<_>) = (
        bare(name),
        candidates.flat_map(|own| [(bare(own), own), (bare(&ontology.vocabulary.shown(own)), own)]).collect(),
    );
    let near = if all.iter().any(|own| own.0 == wanted) {
        &wanted
    } else {
        nearest(&wanted, all.iter().map(|own| own.0.as_str()))?
    };
    all.iter().find(|own| own.0 == near).map(|own| own.1)
}

fn unknown_entities(program: &Program, axiom: &Axiom) -> Option<Hint> {
    let ontology = program.kb.ontology()?;
    let is_used = |name: &str| {
        let facts = program.kb.stated_facts().map(|(_, predicate, _)| predicate);
        let heads = program.kb.stated_rules().iter().flat_map(|rule| rule.heads_of());
        name.starts_with("owl:")
            || facts.chain(heads).any(|predicate| &program.predicates[predicate] == name)
            || ontology.classes.iter().any(|class| &**class == name)
            || ontology.axioms.iter().any(|stated| stated.axiom.has_name(|used| used == name))
            || program.constants.stated().any(|constant| constant == name)
    };
    let mut leaves = Vec::new();
    axiom.for_each_leaf(|leaf| leaves.push(leaf));
    leaves.retain(|leaf| !matches!(leaf, Leaf::Datatype(_)));
    let unknown = leaves.into_iter().find(|leaf| leaf.name().is_some_and(|name| !is_used(name)))?;
    let name = unknown.name()?;
    let similar = if let Leaf::Individual(_) = unknown {
        nearest_name(program, name, program.constants.stated())
    } else {
        let entities = program.predicates.all().filter(|other| !other.contains(ASIDE) && other != &&**name);
        nearest_name(program, name, entities)
    };
    let corrected =
        similar.map(|similar| axiom.renamed(|used| if used == name { similar.into() } else { used.clone() }));
    let suggestions = corrected.iter().map(|axiom| ontology.vocabulary.axiom_text(axiom)).collect();
    Some(Hint { message: format!("No statement has the name `{name}`."), suggestions })
}

fn unknown_names(materialization: &Materialization, goal: &Goal) -> Option<Hint> {
    let program = &materialization.program;
    let computes = program.rules.values().iter().any(|rule| !rule.body.comparisons.is_empty());
    let (mut mended, mut unknown, mut is_mended) = (goal.clone(), Vec::new(), true);
    let mut difference = None;
    let mut mend = |name: &mut String, kind: &str, nearest: Option<&str>| {
        difference = difference.take().or_else(|| hidden_difference(name, nearest?));
        let described = format!("the {kind} `{name}`");
        if !unknown.contains(&described) {
            unknown.push(described);
        }
        is_mended &= nearest.map(|nearest| nearest.clone_into(name)).is_some();
    };
    for atom in mended.body.atoms.iter_mut().take(10) {
        if program.predicates.find(&atom.predicate).is_none() && atom.predicate != FALSE {
            let alike = program
                .arities
                .iter()
                .filter(|&(_, &arity)| arity == atom.terms.len())
                .map(|(id, _)| &program.predicates[id])
                .filter(|name| !name.contains(ASIDE) && ![EQUALS, SOME].contains(name));
            let nearest = nearest_name(program, &atom.predicate, alike);
            mend(&mut atom.predicate, "predicate", nearest);
        }
        for term in &mut atom.terms {
            if let GoalTerm::Constant(name) = term
                && !program.constants.find(name).is_some_and(|own| program.constants.is_stated(own))
                && !(computes && name.starts_with(|c: char| c == '-' || c.is_ascii_digit()))
            {
                let nearest = nearest_name(program, name, program.constants.stated());
                mend(name, "constant", nearest);
            }
        }
    }
    let is_souffle = program.kb.languages.values().contains(&crate::kb::Language::Souffle);
    let variables =
        if is_souffle && !is_mended { " In a goal, a variable starts with a capital." } else { "" };
    let suggestions = if is_mended { vec![mended.to_string()] } else { open_goals(materialization, &mended) };
    (!unknown.is_empty()).then(|| Hint {
        message: format!(
            "No statement has {}.{}{variables}",
            unknown.join(", or "),
            difference.unwrap_or_default()
        ),
        suggestions,
    })
}

/// Where no name is near: facts of the goal's predicate, or else the facts derived last.
fn open_goals(materialization: &Materialization, goal: &Goal) -> Vec<String> {
    let atoms = &materialization.graph().atoms;
    let predicate =
        goal.body.atoms.first().and_then(|atom| materialization.program.predicates.find(&atom.predicate));
    let facts = materialization.chase.facts().rev().filter(|&fact| {
        predicate.is_none_or(|predicate| atoms.predicate(fact) == predicate)
            && !materialization.program.predicates[atoms.predicate(fact)].contains(ASIDE)
    });
    facts.take(MOST_SUGGESTIONS).map(|fact| materialization.text(fact)).collect()
}

/// `manager(Alice)` asks whether anyone is a manager, which is seldom what was meant.
pub(crate) fn capitalised_constant(materialization: &Materialization, goal: &Goal) -> Option<Hint> {
    let is_cell = |name: &str| {
        materialization.program.kb.foreign().is_some()
            && !["X", "Y", "Z", "_"].contains(&name)
            && materialization.program.constants.find(&format!("\"{name}\"")).is_some()
    };
    let (variable, name, constant) = goal
        .variables
        .iter()
        .enumerate()
        .filter(|(_, name)| name.chars().count() > 2 || is_cell(name))
        .find_map(|(at, name)| {
            let constant = [
                format!("\"{name}\""),
                name.to_lowercase(),
                materialization
                    .program
                    .kb
                    .ontology()
                    .map_or_else(String::new, |own| own.vocabulary.resolve(name).to_string()),
            ]
            .into_iter()
            .find(|text| {
                materialization
                    .program
                    .constants
                    .find(text)
                    .is_some_and(|own| materialization.program.constants.is_stated(own))
            })?;
            Some((at, name, constant))
        })?;
    let mut mended = goal.clone();
    for term in mended.body.atoms.iter_mut().flat_map(|atom| &mut atom.terms) {
        if matches!(term, GoalTerm::Variable(id) if id.index() == variable) {
            *term = GoalTerm::Constant(constant.clone());
        }
    }
    let message = format!("`{name}` starts with a capital, so it is a variable and stands for anything.");
    Some(Hint { message, suggestions: vec![mended.to_string()] })
}
