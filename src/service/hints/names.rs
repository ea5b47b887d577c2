//! Slips in the names of a goal that is made of atoms.

use super::hint::{Hint, HintKind, MAX_ATOMS, MAX_SUGGESTIONS, Mismatch, UnknownName};
use crate::backend::GoalState;
use crate::base::Id;
use crate::kb::{
    CONJUNCTION, Convention, EQUALS, FALSE, Goal, GoalTerm, HIDDEN_SUFFIX, Language, Literal, Value,
    in_single_quotes, nearest,
};
use crate::program::Program;

/// The unknown names of a goal, each of which is replaced by the nearest known one as it is met.
#[derive(Default)]
struct Corrections {
    unknown: Vec<UnknownName>,
    mismatch: Option<Mismatch>,
    /// Whether some name has nothing near it.
    has_failed: bool,
}

impl Corrections {
    fn correct(&mut self, name: &mut String, kind: fn(String) -> UnknownName, nearest: Option<&str>) {
        let unknown = kind(name.clone());
        if !self.unknown.contains(&unknown) {
            self.unknown.push(unknown);
        }
        match nearest {
            Some(nearest) => {
                self.mismatch = self.mismatch.or_else(|| hidden_mismatch(name, nearest));
                nearest.clone_into(name);
            }
            None => self.has_failed = true,
        }
    }
}

/// A hint, if the goal has predicates or constants that no statement has.
pub(super) fn unknown_names(state: &GoalState, goal: &Goal) -> Option<Hint> {
    let program = state.program();
    let computes_numbers = program.rules.values().iter().any(|rule| rule.body.has_comparisons());
    let mut corrected = goal.clone();
    let mut corrections = Corrections::default();
    for atom in corrected.body.positive_atoms_mut().take(MAX_ATOMS) {
        if program.predicates.find(&atom.predicate).is_none() && atom.predicate != FALSE {
            let nearest =
                nearest_name(program, &atom.predicate, predicates_of_arity(program, atom.terms.len()));
            corrections.correct(&mut atom.predicate, UnknownName::Predicate, nearest);
        }
        for term in &mut atom.terms {
            let GoalTerm::Constant(name) = term else { continue };
            let is_number = Value::parse(name).is_number();
            let may_be_known = is_stated(program, name) || computes_numbers && is_number;
            if !may_be_known {
                let nearest = nearest_name(program, name, program.constants.stated());
                corrections.correct(name, UnknownName::Constant, nearest);
            }
        }
    }
    let Corrections { unknown, mismatch, has_failed } = corrections;
    if unknown.is_empty() {
        return None;
    }
    let may_be_variable = has_failed && program.kb.languages.values().contains(&Language::Souffle);
    Some(Hint {
        kind: HintKind::UnknownNames { names: unknown, mismatch, may_be_variable },
        suggestions: if has_failed { latest_facts(state, &corrected) } else { vec![corrected.to_string()] },
    })
}

fn is_stated(program: &Program, constant: &str) -> bool {
    program.constants.find(constant).is_some_and(|constant| program.constants.is_stated(constant))
}

fn predicates_of_arity(program: &Program, arity: usize) -> impl Iterator<Item = &str> {
    let predicates = program.arities.ids().filter(move |&predicate| program.arities[predicate] == arity);
    predicates
        .map(|predicate| &program.predicates[predicate])
        .filter(|name| !name.contains(HIDDEN_SUFFIX) && ![EQUALS, CONJUNCTION].contains(name))
}

/// The first characters in which two names differ, unless both are visible ASCII.
fn hidden_mismatch(typed: &str, known: &str) -> Option<Mismatch> {
    fn characters(name: &str) -> impl Iterator<Item = Option<char>> {
        name.trim_matches('"').chars().map(Some).chain([None])
    }
    let (typed, known) = characters(typed).zip(characters(known)).find(|(typed, known)| typed != known)?;
    let is_hidden =
        |character: Option<char>| character.is_some_and(|character| !character.is_ascii_graphic());
    (is_hidden(typed) || is_hidden(known)).then_some(Mismatch { typed, known })
}

/// In an ontology, names are compared without their namespace, and by their labels too.
pub(super) fn nearest_name<'a>(
    program: &Program,
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let Some(ontology) = program.kb.ontology() else { return nearest(name, candidates) };
    let local_part = |name: &str| {
        name.trim_matches(['\'', '>']).rsplit(['#', '/', ':']).next().unwrap_or_default().to_owned()
    };
    let mut spellings = Vec::new();
    for candidate in candidates {
        spellings.push((local_part(candidate), candidate));
        spellings.push((local_part(&ontology.vocabulary.shown(candidate)), candidate));
    }
    let spelt = |wanted: &str| {
        spellings.iter().find(|(spelling, _)| spelling == wanted).map(|&(_, candidate)| candidate)
    };
    let wanted = local_part(name);
    spelt(&wanted)
        .or_else(|| spelt(nearest(&wanted, spellings.iter().map(|(spelling, _)| spelling.as_str()))?))
}

/// The facts that were derived last, of the goal's predicate if that is known.
fn latest_facts(state: &GoalState, goal: &Goal) -> Vec<String> {
    let materialization = &state.materialization;
    let predicates = &materialization.program.predicates;
    let wanted = goal.body.positive_atoms().next().and_then(|atom| predicates.find(&atom.predicate));
    let facts = materialization.chase.atoms().rev().filter(|&fact| {
        let predicate = materialization.graph().atoms.predicate(fact);
        state.what_if.holds(fact)
            && wanted.is_none_or(|wanted| predicate == wanted)
            && !predicates[predicate].contains(HIDDEN_SUFFIX)
    });
    facts.take(MAX_SUGGESTIONS).map(|fact| materialization.text(fact)).collect()
}

/// `manager(Alice)` asks whether anyone is a manager, which is seldom what was meant.
pub(in crate::service) fn capitalised_constant(program: &Program, goal: &Goal) -> Option<Hint> {
    if program.kb.convention == Convention::Textbook {
        return letter_constants(program, goal);
    }
    let (variable, constant) = goal
        .variables
        .iter()
        .enumerate()
        .find_map(|(variable, name)| Some((variable, constant_spelt_like(program, name)?)))?;
    let mut corrected = goal.clone();
    for term in corrected.body.positive_atoms_mut().flat_map(|atom| &mut atom.terms) {
        if matches!(term, GoalTerm::Variable(other) if other.index() == variable) {
            *term = GoalTerm::Constant(constant.clone());
        }
    }
    let kind = HintKind::CapitalisedConstant(goal.variables[variable].clone());
    Some(Hint { kind, suggestions: vec![corrected.to_string()] })
}

/// In a textbook's goal, `Edge(a, b)` asks whether there is any edge, though the fact `Edge(a, b).` is about two nodes.
fn letter_constants(program: &Program, goal: &Goal) -> Option<Hint> {
    let first = goal.variables.iter().find(|name| is_stated(program, name))?;
    let mut corrected = goal.clone();
    let mut correct = |term: &GoalTerm| match term {
        GoalTerm::Variable(_) if is_stated(program, goal.term_text(term)) => {
            GoalTerm::Constant(in_single_quotes(goal.term_text(term)))
        }
        _ => term.clone(),
    };
    for literal in &mut corrected.body.literals {
        match literal {
            Literal::Positive(atom) | Literal::Negative(atom) => {
                atom.terms = atom.terms.iter().map(correct).collect()
            }
            Literal::Comparison(comparison) | Literal::InlineArithmetic(comparison) => {
                *comparison = comparison.mapped(&mut correct)
            }
        }
    }
    Some(Hint { kind: HintKind::LetterConstant(first.clone()), suggestions: vec![corrected.to_string()] })
}

/// A name of one or two letters is taken for the variable that it is, unless a table has it as a cell.
fn constant_spelt_like(program: &Program, variable: &str) -> Option<String> {
    let quoted = format!("\"{variable}\"");
    let is_cell = program.kb.foreign().is_some()
        && !["X", "Y", "Z", "_"].contains(&variable)
        && program.constants.find(&quoted).is_some();
    if variable.chars().count() <= 2 && !is_cell {
        return None;
    }
    let individual = program.kb.ontology().map(|ontology| ontology.vocabulary.resolve(variable).to_string());
    [quoted, variable.to_lowercase()].into_iter().chain(individual).find(|text| is_stated(program, text))
}
