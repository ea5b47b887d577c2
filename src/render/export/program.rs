//! Statements in the rule language, whichever format they came in.

use std::io::{self, Write};

use crate::base::{Id, to_json};
use crate::kb::{
    ASIDE, Atom, Body, EQUALS, Goal, GoalTerm, Rule, StatementId, Term, Value, atom_text, comparison_text,
};
use crate::parse::is_name;
use crate::program::Program;

/// How a language spells the names that a knowledge base has.
pub(super) struct Spelling<'a> {
    pub predicate: &'a dyn Fn(&str) -> String,
    pub constant: &'a dyn Fn(&str) -> String,
    /// What an atom without arguments gets as its one argument, if it must have one.
    pub filler: Option<&'a str>,
}

/// A rule or a goal with its names spelt out.
pub(super) struct Spelt {
    pub cases: Vec<(Vec<String>, Vec<String>)>,
    pub body: Vec<String>,
    pub variables: Vec<String>,
}

/// A name for each variable that every language takes for one: an ASCII capital, and then letters, digits and `_`.
fn variables<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut taken = foldhash::HashSet::default();
    let spelt = |(at, name): (usize, &str)| {
        let name = name.trim_start_matches(['?', '!', '_']);
        let is_fit = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|own| own.is_ascii_alphanumeric() || own == b'_');
        let mut name =
            if is_fit { name[..1].to_ascii_uppercase() + &name[1..] } else { format!("V{}", at + 1) };
        while !taken.insert(name.clone()) {
            name += "_";
        }
        name
    };
    names.enumerate().map(spelt).collect()
}

impl Spelling<'_> {
    fn atom(&self, predicate: &str, mut terms: Vec<String>) -> String {
        terms.extend(self.filler.filter(|_| terms.is_empty()).map(String::from));
        atom_text(
            &if predicate == EQUALS { EQUALS.into() } else { (self.predicate)(predicate) },
            terms.iter().map(String::as_str),
        )
    }

    fn body<P, T: PartialEq>(
        &self,
        body: &Body<P, T>,
        predicate: &dyn Fn(&P) -> String,
        term: &dyn Fn(&T) -> String,
        is_variable: fn(&T) -> bool,
    ) -> Vec<String> {
        let all = || {
            body.atoms
                .iter()
                .chain(&body.negated)
                .flat_map(|atom| &atom.terms)
                .chain(body.comparisons.iter().flat_map(|test| test.terms()))
        };
        let negated_term = |own: &T| {
            if is_variable(own) && all().filter(|&other| other == own).count() == 1 {
                "_".into()
            } else {
                term(own)
            }
        };
        let atom = |atom: &Atom<P, T>, term: &dyn Fn(&T) -> String| {
            self.atom(&predicate(&atom.predicate), atom.terms.iter().map(term).collect())
        };
        let negated = body.negated.iter().map(|own| format!("not {}", atom(own, &negated_term)));
        body.atoms
            .iter()
            .map(|own| atom(own, term))
            .chain(body.comparisons.iter().map(|test| comparison_text(test, term)))
            .chain(negated)
            .collect()
    }

    pub fn rule(&self, program: &Program, rule: &Rule) -> Spelt {
        let variables = variables(rule.variables.iter().map(|&word| &program.words[word]));
        let term = |term: &Term| match *term {
            Term::Constant(constant) => (self.constant)(&program.constants[constant]),
            Term::Variable(variable) => variables[variable.index()].clone(),
        };
        let head = |atom: &Atom| {
            self.atom(&program.predicates[atom.predicate], atom.terms.iter().map(term).collect())
        };
        let case = |case| {
            (
                rule.invented_in(case).map(|own| term(&Term::Variable(own))).collect(),
                case.iter().map(head).collect(),
            )
        };
        let body = self
            .body(&rule.body, &|&own| program.predicates[own].into(), &term, |own| own.variable().is_some());
        Spelt { cases: rule.cases().map(case).collect(), body, variables }
    }

    /// The rules of a statement. A stated atom is one without a body.
    pub fn statement(&self, program: &Program, id: StatementId) -> Vec<Spelt> {
        let fact = program.kb.stated_atom(id).map(|atom| Rule { heads: vec![atom], ..Rule::default() });
        fact.iter()
            .chain(program.kb.rules_of(id).filter(|rule| rule.null_test.is_none()))
            .map(|rule| self.rule(program, rule))
            .collect()
    }

    pub fn goal(&self, goal: &Goal) -> Spelt {
        let variables = variables(goal.variables.iter().map(String::as_str));
        let term = |term: &GoalTerm| match term {
            GoalTerm::Constant(name) => (self.constant)(name),
            GoalTerm::Variable(variable) => variables[variable.index()].clone(),
        };
        Spelt {
            cases: Vec::new(),
            body: self.body(&goal.body, &String::clone, &term, |own| matches!(own, GoalTerm::Variable(_))),
            variables,
        }
    }
}

/// Writes an explanation and the background that it uses as a program that runs.
pub(super) fn explanation(
    program: &Program,
    [listed, background]: [&[StatementId]; 2],
    goal: &Goal,
    out: &mut dyn Write,
) -> io::Result<()> {
    let is_entity =
        |name: &str| program.kb.ontology().is_some_and(|own| own.vocabulary.scan(name) == Some(name.len()));
    let constant = |name: &str| {
        let is_plain = matches!(Value::parse(name), Value::Integer(_) | Value::Numeral(_) | Value::String(_))
            || is_name(name) && !name.starts_with(char::is_uppercase);
        if is_plain || is_entity(name) { name.into() } else { to_json(&name) }
    };
    let predicate = |name: &str| {
        let words = name.replace(|own: char| own == ASIDE || !is_name(&format!("_{own}")), "_");
        if is_entity(name) {
            name.into()
        } else if is_name(&words) {
            words
        } else {
            format!("p{words}")
        }
    };
    let spelling = Spelling { predicate: &predicate, constant: &constant, filler: None };
    let lines = |id| {
        let (label, weight) = (
            program.kb.id(id).replace(['[', ']'], "_"),
            program.kb.weight(id).map_or_else(String::new, |own| format!("{own} :: ")),
        );
        if let Some(axiom) = program.kb.ontology().and_then(|ontology| ontology.axiom(id)) {
            return format!("[{label}] {weight}{axiom}.\n");
        } else if program.kb.foreign().is_none() {
            return format!("[{label}] {}\n", program.kb.text(id));
        }
        let line = |(at, Spelt { cases, body, .. }): (usize, Spelt)| {
            let case = |(some, atoms): (Vec<String>, Vec<String>)| {
                if some.is_empty() {
                    atoms.join(", ")
                } else {
                    format!("exists {}: {}", some.join(", "), atoms.join(", "))
                }
            };
            let (number, arrow) = (
                if at == 0 { String::new() } else { format!(".{}", at + 1) },
                if body.is_empty() { "" } else { " :- " },
            );
            format!(
                "[{label}{number}] {weight}{}{arrow}{}.\n",
                cases.into_iter().map(case).collect::<Vec<_>>().join(" | "),
                body.join(", ")
            )
        };
        spelling.statement(program, id).into_iter().enumerate().map(line).collect()
    };
    writeln!(out, "{}% One explanation of the goal below.", crate::parse::header(&program.kb))?;
    listed.iter().try_for_each(|&id| write!(out, "{}", lines(id)))?;
    if !background.is_empty() {
        writeln!(out, "\n% The background that its proof uses.")?;
    }
    background.iter().try_for_each(|&id| write!(out, "{}", lines(id)))?;
    let text =
        if program.kb.foreign().is_some() { spelling.goal(goal).body.join(", ") } else { goal.to_string() };
    writeln!(out, "\n?- {}.", goal.axiom.as_ref().map_or(text, ToString::to_string))
}
