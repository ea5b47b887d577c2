//! A derivation in words: numbered steps, sentences and a tree.

use serde::{Deserialize, Serialize};

use super::{Inquiry, Session};
use crate::base::Id;
use crate::explain::Derivation;
use crate::graph::AtomId;
use crate::kb::{GoalTerm, StatementId, Term};

#[derive(Clone, Copy)]
pub(crate) struct Proof<'a> {
    pub session: &'a Session,
    pub inquiry: &'a Inquiry,
    pub derivation: &'a Derivation,
}

/// A fact, or one application of a rule. Steps count from 0, and people see them counted from 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofStep {
    pub index: usize,

    pub fact: String,
    /// The fact in the words of its template, or as it is.
    pub words: String,
    pub statement: StatementId,
    /// Earlier steps, in the order of the rule's body.
    pub premises: Vec<usize>,
    pub substitution: Vec<(String, String)>,
}

/// One line of a proof tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Branch {
    pub step: usize,
    pub depth: usize,
    pub is_last: bool,
    /// Its sub-proof is further up, and is not shown again.
    pub is_repeat: bool,
    /// Its premises are left out, because the tree would be too deep or too long.
    pub is_cut: bool,
}

/// `X = alice, Y = bob`.
pub(crate) fn substitution_text(substitution: &[(String, String)]) -> String {
    substitution
        .iter()
        .map(|(variable, value)| format!("{variable} = {value}"))
        .collect::<Vec<_>>()
        .join(", ")
}

impl Proof<'_> {
    pub fn len(self) -> usize {
        self.derivation.edges.len()
    }

    pub fn step(self, index: usize) -> ProofStep {
        let (kb, graph) = (&self.session.kb, self.session.graph());
        let id = self.derivation.edges[index];
        let edge = graph.edge(id);
        // An edge stores no substitution, since its premises give it back.
        let mut values = vec![None; kb.variable_names[edge.statement].len()];
        for (pattern, &premise) in kb.body(edge.statement).zip(graph.body(id)) {
            for (term, &value) in pattern.terms.iter().zip(graph.atoms.arguments(premise)) {
                if let Term::Variable(variable) = term {
                    values[variable.index()] = Some(&kb.constants[value]);
                }
            }
        }
        ProofStep {
            index,

            fact: self.session.text(edge.head),
            words: self.words(edge.head),
            statement: edge.statement,
            premises: graph.body(id).iter().map(|premise| self.derivation.step_of[premise]).collect(),
            substitution: bindings(
                kb.variable_names[edge.statement].iter().map(|&name| &kb.words[name]),
                values,
            ),
        }
    }

    fn words(self, atom: AtomId) -> String {
        let atoms = &self.session.graph().atoms;
        self.session
            .kb
            .fact_words(atoms.predicate(atom), atoms.arguments(atom))
            .unwrap_or_else(|| self.session.text(atom))
    }

    fn goal_atoms(&self) -> &[AtomId] {
        self.derivation.goal.map_or(&[], |id| &self.inquiry.matches[id])
    }

    /// The values that this proof gives to the goal's variables.
    pub fn goal_substitution(self) -> Vec<(String, String)> {
        let goal = &self.inquiry.goal;
        let mut values = vec![None; goal.variables.len()];
        for (pattern, &atom) in goal.atoms.iter().zip(self.goal_atoms()) {
            for (term, &value) in pattern.terms.iter().zip(self.session.graph().atoms.arguments(atom)) {
                if let GoalTerm::Variable(variable) = term {
                    values[variable.index()] = Some(&self.session.kb.constants[value]);
                }
            }
        }
        bindings(goal.variables.iter().map(String::as_str), values)
    }

    /// The premises of a step in words, each with its step's number: `a (1), b (2) and c (3)`.
    pub fn reasons(self, step: &ProofStep) -> String {
        let mut seen = foldhash::HashSet::default();
        let premises: Vec<_> = step.premises.iter().filter(|&&premise| seen.insert(premise)).collect();
        let mut text = String::new();
        for (at, &&premise) in premises.iter().enumerate() {
            let joint = if at == 0 {
                ""
            } else if at + 1 == premises.len() {
                " and "
            } else {
                ", "
            };
            let atom = self.session.graph().edge(self.derivation.edges[premise]).head;
            text += &format!("{joint}{} ({})", self.words(atom), premise + 1);
        }
        text
    }

    /// A step as a sentence, without its number.
    pub fn sentence(self, step: &ProofStep) -> String {
        let id = self.session.kb.id(step.statement);
        if step.premises.is_empty() {
            return format!("{}, as {id} states.", step.words);
        }
        let with = if step.substitution.is_empty() { "" } else { " with " };
        format!(
            "{}, because {}, by {id}{with}{}.",
            step.words,
            self.reasons(step),
            substitution_text(&step.substitution)
        )
    }

    /// The tree from the goal down, in reading order, cut at about `most` lines and at `deepest` levels.
    pub fn tree(self, deepest: usize, most: usize) -> Vec<Branch> {
        let children = |atoms: &[AtomId], depth: usize| -> Vec<_> {
            let branch =
                |(from_last, atom): (usize, &AtomId)| (self.derivation.step_of[atom], depth, from_last == 0);
            atoms.iter().rev().enumerate().map(branch).collect()
        };
        let mut is_shown = vec![false; self.len()];
        let (mut lines, mut stack) = (Vec::new(), children(self.goal_atoms(), 0));
        while let Some((step, depth, is_last)) = stack.pop() {
            let premises = self.session.graph().body(self.derivation.edges[step]);
            let is_repeat = is_shown[step] && !premises.is_empty();
            let is_cut = !is_repeat
                && !premises.is_empty()
                && (depth == deepest || lines.len() + stack.len() + premises.len() >= most);
            if !is_repeat && !is_cut {
                is_shown[step] = true;
                stack.extend(children(premises, depth + 1));
            }
            lines.push(Branch { step, depth, is_last, is_repeat, is_cut });
        }
        lines
    }
}

/// The named variables with their values.
fn bindings<'a>(names: impl Iterator<Item = &'a str>, values: Vec<Option<&str>>) -> Vec<(String, String)> {
    names
        .zip(values)
        .filter(|&(name, _)| name != "_")
        .filter_map(|(name, value)| Some((name.into(), value?.into())))
        .collect()
}
