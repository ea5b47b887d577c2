//! Reads a goal against a knowledge base. An unknown name is no error; a wrong arity is.

pub(super) mod foreign;

use foldhash::HashMap;

use crate::base::{Id, counted};
use crate::kb::{
    Body, Diagnostic, Expr, Goal, GoalAtom, GoalTerm, KnowledgeBase, Name, Source, Span, VariableId,
    Vocabulary,
};
use crate::parse::axioms::{about_roles, as_atom};
use crate::parse::builder::safety::unsafe_variables;
use crate::parse::owl::{Likeness, likeness, typed_axiom};
use crate::parse::rules::parser::Parser;
use crate::parse::syntax::clause::{Argument, Clause, Naming, ParsedAtom};

pub(crate) fn read_goal(kb: &KnowledgeBase, source: &Source) -> Result<Goal, Vec<Diagnostic>> {
    let mut queries = kb.foreign().into_iter().flat_map(|own| &own.queries);
    if let Some(query) = queries.find(|own| own.label.as_deref() == Some(source.text().trim())) {
        return read_atoms_or_axiom(kb, &Source::new(source.name(), &*query.text));
    }
    read_atoms_or_axiom(kb, source)
}

fn read_atoms_or_axiom(kb: &KnowledgeBase, source: &Source) -> Result<Goal, Vec<Diagnostic>> {
    let vocabulary = kb.ontology().map(|ontology| &*ontology.vocabulary);
    let mut parser = Parser::new(source, 0..source.text().len(), vocabulary);
    if kb.foreign().is_some() {
        parser.lexer.foreign = Some(crate::parse::rules::lexer::Foreign {
            kb,
            source,
            meaning: None,
            last: crate::parse::rules::lexer::Token::End,
            depth: 0,
        });
        parser.resume(0);
    }
    let parsed = parser.goal();
    if let Some(vocabulary) = vocabulary {
        let text = source.text().trim_start().trim_start_matches("?-").trim_start();
        // `A <= B` reads as a comparison too.
        let is_atoms = parsed.is_ok() && !parser.clause.body.atoms.is_empty();
        let likeness = likeness(text);
        if likeness >= if is_atoms { Likeness::Functional } else { Likeness::Some } {
            match axiom_goal(kb, vocabulary, source, source.text().len() - text.len()) {
                Err(_) if likeness == Likeness::Some => {}
                goal => return goal.map_err(|error| vec![error]),
            }
        }
    }
    parsed.map_err(|error| vec![error])?;
    crate::parse::goal::foreign::meet(kb, &mut parser.clause);
    // A query of such a file reads back as a goal.
    parser.clause.language = if kb.languages.values().contains(&crate::kb::Language::Problog) {
        crate::kb::Language::Problog
    } else {
        Default::default()
    };
    let clause = &parser.clause;
    let mut errors = unsafe_variables(clause, source);
    let atoms = clause.body.atoms.iter().chain(&clause.body.negated);
    errors.extend(
        atoms.filter_map(|atom| arity_error(kb, &atom.predicate, atom.arguments.len(), source, atom.span)),
    );
    if !clause.body.negated.is_empty() {
        let varying = kb.dependency_graph().resting_on_cases();
        let varies =
            |atom: &&ParsedAtom| kb.predicates.find(&atom.predicate).is_some_and(|own| varying.has(own));
        errors.extend(clause.body.negated.iter().filter(varies).map(|atom| {
            let (message, hint) = crate::program::negates_disjunction(&atom.predicate);
            Diagnostic::error(source, atom.span, message, hint)
        }));
    }
    if errors.is_empty() { Ok(goal_of(clause)) } else { Err(errors) }
}

fn axiom_goal(
    kb: &KnowledgeBase,
    vocabulary: &Vocabulary,
    source: &Source,
    start: usize,
) -> Result<Goal, Diagnostic> {
    let (axiom, end) = typed_axiom(source, start, vocabulary)?;
    let error = |span, message: &str, hint| Err(Diagnostic::error(source, span, message, hint));
    if !source.text()[end..].trim().trim_start_matches('?').is_empty() {
        return error(
            Span::new(end, source.text().len()),
            "more text after the axiom",
            "ask about one axiom at a time",
        );
    }
    let is_functional = likeness(&source.text()[start..]) == Likeness::Functional;
    let axiom = about_roles(&axiom, &|name| !is_functional && kb.is_binary(name)).unwrap_or(axiom);
    let fits = |(name, arguments): &(&Name, &[Expr])| {
        kb.predicates.find(name).is_none_or(|own| kb.arities[own] == arguments.len())
    };
    if let Some((name, arguments)) = as_atom(&axiom).filter(fits) {
        let atom = GoalAtom {
            predicate: name.to_string(),
            terms: arguments.iter().map(|own| GoalTerm::Constant(own.constant().0)).collect(),
        };
        return Ok(Goal { body: Body { atoms: vec![atom], ..Body::default() }, ..Goal::default() });
    }
    if matches!(axiom.view().0, "HasKey" | "DatatypeDefinition" | "DLSafeRule" | crate::kb::UNREADABLE) {
        return error(
            Span::new(start, end),
            "this kind of axiom cannot be a goal",
            "ask about classes, properties or individuals",
        );
    }
    Ok(Goal { axiom: Some(axiom.clone()), ..Goal::called(&vocabulary.text(&axiom), Vec::new()) })
}

#[derive(Default)]
struct Variables {
    names: Vec<String>,
    numbers: HashMap<String, VariableId>,
}

impl Naming for Variables {
    type Predicate = String;
    type Term = GoalTerm;

    fn predicate(&mut self, atom: &ParsedAtom) -> String {
        atom.predicate.to_string()
    }

    fn term(&mut self, argument: &Argument) -> GoalTerm {
        let text = argument.text.to_string();
        if !argument.is_variable {
            return GoalTerm::Constant(text);
        }
        let fresh = VariableId::new(self.names.len());
        let variable = if text == "_" { fresh } else { *self.numbers.entry(text.clone()).or_insert(fresh) };
        if variable == fresh {
            self.names.push(text);
        }
        GoalTerm::Variable(variable)
    }
}

pub(crate) fn goal_of(clause: &Clause) -> Goal {
    let mut variables = Variables::default();
    Goal { body: clause.lowered(&mut variables), variables: variables.names, axiom: None }
}

pub(crate) fn arity_error(
    kb: &KnowledgeBase,
    predicate: &str,
    arity: usize,
    source: &Source,
    span: Span,
) -> Option<Diagnostic> {
    let known = kb.arities[kb.predicates.find(predicate)?];
    (known != arity).then(|| {
        let message = format!("`{predicate}` takes {}, not {arity}", counted(known, "argument"));
        let open = crate::kb::atom_text(predicate, std::iter::repeat_n("_", known));
        Diagnostic::error(source, span, message, format!("fill in `{open}`, where `_` stands for anything"))
    })
}
