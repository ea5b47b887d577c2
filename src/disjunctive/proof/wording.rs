//! The labels for the steps of a proof by cases, and of a countermodel.

use foldhash::HashMap;

use crate::base::Id;
use crate::disjunctive::chase::{DisjunctiveChase, Instance};
use crate::disjunctive::theory::Appearance;
use crate::graph::{AtomId, Inference, StepLabel};
use crate::kb::{ConstantId, EQUALS, FALSE, Kind, Rule, Term, atom_text};
use crate::program::Program;

pub(super) const RULES_OMITTED: &str =
    "Rules that cannot lead to the goal go on for ever, and what they give is left out here";

/// A label that reads the same as a formula and in words.
pub(super) fn plain_label(text: String) -> StepLabel {
    StepLabel { words: text.clone(), text, ..StepLabel::default() }
}

/// Puts atoms and instances into words. Nulls are numbered as they are met.
pub(super) struct Wording<'a> {
    program: &'a Program,
    pub chase: &'a DisjunctiveChase,
    null_names: HashMap<ConstantId, String>,
}

impl<'a> Wording<'a> {
    pub fn new(program: &'a Program, chase: &'a DisjunctiveChase) -> Self {
        Self { program, chase, null_names: HashMap::default() }
    }

    pub fn appearance(&self, atom: AtomId) -> Appearance {
        self.chase.theory.predicates[self.chase.atoms.predicate(atom)].appearance
    }

    pub fn is_hidden(&self, atom: AtomId) -> bool {
        self.appearance(atom) == Appearance::Hidden
    }

    pub fn is_answer(&self, atom: AtomId) -> bool {
        self.chase.atoms.predicate(atom) == self.chase.theory.answer
    }

    fn constant_text(&mut self, constant: ConstantId) -> String {
        let constants = &self.chase.theory.constants;
        if !constants.is_null(constant) {
            return constants[constant].into();
        }
        let number = self.null_names.len() + 1;
        self.null_names.entry(constant).or_insert_with(|| format!("_Y{number}")).clone()
    }

    fn atom_text(&mut self, atom: AtomId) -> String {
        let DisjunctiveChase { atoms, theory, .. } = self.chase;
        let predicate = &theory.predicates[atoms.predicate(atom)];
        let terms: Vec<_> = atoms.arguments(atom).iter().map(|&value| self.constant_text(value)).collect();
        if self.is_answer(atom) {
            theory.goal.to_string()
        } else if predicate.appearance == Appearance::Equation {
            atom_text(EQUALS, terms[terms.len() - 2..].iter().map(String::as_str))
        } else {
            atom_text(&predicate.name, terms.iter().map(String::as_str))
        }
    }

    pub fn conjunction_text(&mut self, atoms: &[AtomId]) -> String {
        let visible: Vec<_> = atoms.iter().copied().filter(|&atom| !self.is_hidden(atom)).collect();
        visible.into_iter().map(|atom| self.atom_text(atom)).collect::<Vec<_>>().join(", ")
    }

    pub fn disjunction_text(&mut self, instance: &Instance) -> String {
        instance.cases.iter().map(|case| self.conjunction_text(case)).collect::<Vec<_>>().join(" | ")
    }

    pub fn blocking_text(&mut self, blocked: ConstantId, blocker: ConstantId) -> String {
        format!("{} goes on as {} does", self.constant_text(blocked), self.constant_text(blocker))
    }

    /// It has the words of the predicate's template, if there is one and every argument is a stated constant.
    pub fn atom_label(&mut self, atom: AtomId) -> StepLabel {
        let text = self.atom_text(atom);
        let arguments = self.chase.atoms.arguments(atom);
        if arguments.iter().all(|&value| self.program.constants.is_stated(value))
            && let Some(words) = self.program.fact_words(self.chase.atoms.predicate(atom), arguments)
        {
            return StepLabel { words, text, ..StepLabel::default() };
        }
        plain_label(text)
    }

    /// Completes the label of what an instance concludes.
    pub fn justify_by(&mut self, instance: &Instance, mut label: StepLabel) -> StepLabel {
        let DisjunctiveChase { atoms, theory, .. } = self.chase;
        let compiled = instance.rule.map(|rule| &theory.rules[rule]);
        let uses_equality = instance.premises.iter().any(|&atom| {
            self.appearance(atom) == Appearance::Equation || Some(atoms.predicate(atom)) == theory.equals
        });
        let has_visible_premise = instance.premises.iter().any(|&atom| !self.is_hidden(atom));
        label.inference = match instance.statement {
            Some(statement) if !has_visible_premise && self.program.kb.kind(statement) == Kind::Fact => {
                Inference::Stated
            }
            Some(_) => Inference::Derived,
            None if compiled.is_some_and(|compiled| compiled.is_supposed) => Inference::Hypothesis,
            None if uses_equality && label.text == FALSE => Inference::Clash,
            None if uses_equality => Inference::Replacement,
            None if instance.cases.iter().flatten().any(|&atom| self.is_answer(atom)) => Inference::GoalMatch,
            None => Inference::Tautology,
        };
        if let Some(compiled) = compiled {
            self.add_substitution(&compiled.rule, &instance.values, &mut label);
        }
        label
    }

    /// Adds to a label the values of a rule's variables, the atoms that it negates, and the nulls that it makes.
    fn add_substitution(&mut self, rule: &Rule, values: &[Option<ConstantId>], label: &mut StepLabel) {
        let program = self.program;
        let mut value_texts = Vec::new();
        for (&word, &value) in rule.variables.iter().zip(values) {
            let name = &program.words[word];
            let text = value.map_or_else(|| name.to_owned(), |constant| self.constant_text(constant));
            if value.is_some() && name != "_" {
                label.substitution.push((name.to_owned(), text.clone()));
            }
            value_texts.push(text);
        }
        let term_text = |term: &Term| match *term {
            Term::Constant(constant) => &program.constants[constant],
            Term::Variable(variable) => value_texts[variable.index()].as_str(),
        };
        for atom in rule.body.negated_atoms() {
            label
                .assumptions
                .push(atom_text(&program.shown(atom.predicate), atom.terms.iter().map(term_text)));
        }
        for null in rule.existentials.iter().map(|variable| &value_texts[variable.index()]) {
            if label.text.contains(null) {
                label.nulls.push(format!("{null} is something with no name"));
            }
        }
    }
}
