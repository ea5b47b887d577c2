//! Reads a goal that is an OWL axiom.

use crate::kb::{
    Body, Diagnostic, Expr, Goal, GoalAtom, GoalTerm, KnowledgeBase, Name, Source, Span, UNREADABLE,
    Vocabulary,
};
use crate::parse::axioms::{about_roles, as_atom};
use crate::parse::error::Parsed;
use crate::parse::owl::{Likeness, likeness, typed_axiom};
use crate::parse::syntax::Clause;

/// Reads the goal as an axiom, or returns `None` if it is not meant as one. `conjunction` is what the rule language
/// made of the same text, if that parsed.
pub(super) fn read_axiom_goal(
    kb: &KnowledgeBase,
    vocabulary: &Vocabulary,
    source: &Source,
    conjunction: Option<&Clause>,
) -> Option<Parsed<Goal>> {
    let text = source.text().trim_start().trim_start_matches("?-").trim_start();
    // `A <= B` parses as a comparison too, so only atoms count against an axiom.
    let has_atoms = conjunction.is_some_and(|clause| !clause.body.atoms.is_empty());
    let likeness = likeness(text);
    if likeness < if has_atoms { Likeness::Functional } else { Likeness::Some } {
        return None;
    }
    match parse_axiom_goal(kb, vocabulary, source, source.text().len() - text.len()) {
        Err(_) if likeness == Likeness::Some => None,
        goal => Some(goal),
    }
}

fn parse_axiom_goal(
    kb: &KnowledgeBase,
    vocabulary: &Vocabulary,
    source: &Source,
    start: usize,
) -> Parsed<Goal> {
    let (axiom, end) = typed_axiom(source, start, vocabulary)?;
    if !source.text()[end..].trim().trim_start_matches('?').is_empty() {
        let span = Span::new(end, source.text().len());
        return Err(Diagnostic::error(
            source,
            span,
            "more text after the axiom",
            "ask about one axiom at a time",
        ));
    }
    let is_functional = likeness(&source.text()[start..]) == Likeness::Functional;
    let axiom = about_roles(&axiom, &|name| !is_functional && kb.is_binary(name)).unwrap_or(axiom);
    let fits_arity = |(name, arguments): &(&Name, &[Expr])| {
        kb.predicates.find(name).is_none_or(|predicate| kb.arities[predicate] == arguments.len())
    };
    if let Some((name, arguments)) = as_atom(&axiom).filter(fits_arity) {
        let terms = arguments.iter().map(|argument| GoalTerm::Constant(argument.constant().0)).collect();
        let atom = GoalAtom { predicate: name.to_string(), terms };
        return Ok(Goal { body: Body { atoms: vec![atom], ..Body::default() }, ..Goal::default() });
    }
    if matches!(axiom.view().0, "HasKey" | "DatatypeDefinition" | "DLSafeRule" | UNREADABLE) {
        let hint = "ask about classes, properties or individuals";
        return Err(Diagnostic::error(
            source,
            Span::new(start, end),
            "this kind of axiom cannot be a goal",
            hint,
        ));
    }
    Ok(Goal { axiom: Some(axiom.clone()), ..Goal::called(&vocabulary.text(&axiom), Vec::new()) })
}
