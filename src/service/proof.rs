//! A derivation in words: numbered steps, sentences and a tree.

use serde::{Deserialize, Serialize};

use crate::backend::GoalState;
use crate::base::Id;
use crate::graph::{AtomId, Graph, Label, Values};
use crate::kb::{GoalTerm, StatementId};
use crate::mus::Derivation;
use crate::program::Program;

#[derive(Clone, Copy)]
pub(crate) struct Proof<'a> {
    pub state: &'a GoalState,
    pub derivation: &'a Derivation,
}

/// A fact, or one application of a rule. Steps count from 0, and people see them counted from 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct ProofStep {
    pub index: usize,

    pub fact: String,
    /// The fact in the words of its template, or as it is.
    pub words: String,
    /// `None` for a step that logic supplies.
    pub statement: Option<StatementId>,
    /// The words before the statement, "by" or "stated in"; or else all there is to say about the step.
    pub manner: String,
    /// Earlier steps, in the order of the rule's body.
    pub premises: Vec<usize>,
    pub substitution: Vec<(String, String)>,
    /// The negated atoms, which hold nowhere in the knowledge base.
    pub assumptions: Vec<String>,
    /// What the nulls that this step brings in stand for.
    pub nulls: Vec<String>,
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

impl ProofStep {
    /// Its assumptions and its nulls, as a tail for a sentence.
    pub fn remarks(&self) -> String {
        let mut text = String::new();
        for (list, first) in [(&self.assumptions, ", assuming not "), (&self.nulls, ", where ")] {
            for (at, item) in list.iter().enumerate() {
                text.extend([
                    if at == 0 {
                        first
                    } else if first.ends_with("not ") {
                        " and not "
                    } else {
                        ", and "
                    },
                    item,
                ]);
            }
        }
        text
    }
}

impl GoalState {
    pub fn proof<'a>(&'a self, derivation: &'a Derivation) -> Proof<'a> {
        Proof { state: self, derivation }
    }
}

impl<'a> Proof<'a> {
    fn graph(self) -> &'a Graph {
        self.derivation.exhibit().map_or(self.state.graph(), |cases| &cases.graph)
    }

    /// The statement of each step that has one.
    pub fn statements(self) -> impl Iterator<Item = StatementId> {
        self.derivation.edges.iter().filter_map(move |&edge| self.graph().edge(edge).statement)
    }

    pub fn len(self) -> usize {
        self.derivation.edges.len()
    }

    pub fn step(self, index: usize) -> ProofStep {
        let (program, graph) = (self.state.program(), self.graph());
        let id = self.derivation.edges[index];
        let edge = graph.edge(id);
        let mut step = ProofStep {
            index,
            fact: self.graph().text(self.state.program(), edge.head),
            words: self.words(edge.head),
            statement: edge.statement,
            manner: graph.manner(program, id).into(),
            premises: graph.body(id).iter().map(|premise| self.derivation.step_of[premise]).collect(),
            substitution: Vec::new(),
            assumptions: graph.assumptions(program, id),
            nulls: Vec::new(),
        };
        if let Some(label) = graph.step(id) {
            (step.substitution, step.nulls) = (label.substitution.clone(), label.nulls.clone());
        } else if let Some((rule, values)) = graph.trigger(program, id) {
            let invented = rule.existentials.iter().filter_map(|own| values[own.index()]);
            step.nulls.extend(invented.filter_map(|null| {
                Some(format!("{} is {}", &program.constants[null], program.null_words(null)?))
            }));
            step.substitution =
                bindings(program, rule.variables.iter().map(|&name| &program.words[name]), values);
        }
        step
    }

    fn words(self, atom: AtomId) -> String {
        if let Some(label) = self.graph().label(atom) {
            return label.words.clone();
        }
        let atoms = &self.graph().atoms;
        self.state
            .program()
            .fact_words(atoms.predicate(atom), atoms.arguments(atom))
            .unwrap_or_else(|| self.graph().text(self.state.program(), atom))
    }

    fn goal_atoms(&self) -> &[AtomId] {
        let matches = self.derivation.exhibit().map_or(&self.state.matches, |cases| &cases.matches);
        self.derivation.goal.map_or(&[], |id| &matches[id])
    }

    /// The values that this proof gives to the goal's variables.
    pub fn goal_substitution(self) -> Vec<(String, String)> {
        let (goal, program) = (&self.state.goal(), self.state.program());
        if self.derivation.exhibit().is_some()
            || self.derivation.goal.is_some_and(|id| !self.state.is_direct(id))
        {
            return Vec::new();
        }
        let mut values = vec![None; goal.variables.len()];
        for (pattern, &atom) in goal.body.atoms.iter().zip(self.goal_atoms()) {
            for (term, &value) in pattern.terms.iter().zip(self.graph().atoms.arguments(atom)) {
                if let GoalTerm::Variable(variable) = term {
                    values[variable.index()] = Some(value);
                }
            }
        }
        bindings(program, goal.variables.iter().map(String::as_str), values)
    }

    /// The premises of a step in words, each with its step's number: `a (1), b (2) and c (3)`.
    pub fn reasons(self, step: &ProofStep) -> String {
        let mut seen = foldhash::HashSet::default();
        let label = |index: usize| self.graph().step(self.derivation.edges[index]);
        let is_supposed = label(step.index).is_some_and(|own| own.is_supposed);
        let premises: Vec<_> =
            step.premises.iter().filter(|&&premise| !is_supposed && seen.insert(premise)).collect();
        let mut text = String::new();
        for (at, &&premise) in premises.iter().enumerate() {
            let joint = if at == 0 {
                ""
            } else if at + 1 == premises.len() {
                " and "
            } else {
                ", "
            };
            let atom = self.graph().edge(self.derivation.edges[premise]).head;
            let is_deeper =
                |own: &&Label| label(step.index).is_some_and(|outer| own.case.len() > outer.case.len());
            let case = label(premise)
                .filter(is_deeper)
                .map_or_else(String::new, |own| format!(" in case {}", own.case));
            text += &format!("{joint}{}{case} ({})", self.words(atom), premise + 1);
        }
        text
    }

    /// A step as a sentence, without its number.
    pub fn sentence(self, step: &ProofStep) -> String {
        let (reasons, with) = (self.reasons(step), if step.substitution.is_empty() { "" } else { " with " });
        let how = match step.statement.map(|id| self.state.kb().id(id)) {
            Some(id) if step.manner == "stated in" => format!("as {id} states"),
            Some(id) => format!("{} {id}{with}{}", step.manner, substitution_text(&step.substitution)),
            None => step.manner.clone(),
        };
        format!(
            "{}{}{reasons}, {how}{}.",
            step.words,
            if reasons.is_empty() { "" } else { ", because " },
            step.remarks()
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
            // A premise such as `A ⊑ A` goes without saying.
            let says_something = |atom: &AtomId| {
                let (graph, edge) = (self.graph(), self.derivation.edges[self.derivation.step_of[atom]]);
                graph.edge(edge).statement.is_some() || !graph.body(edge).is_empty() || graph.is_labelled()
            };
            // The disjunction that a case comes from is shown once, beside the cases.
            let opens_case =
                self.graph().step(self.derivation.edges[step]).is_some_and(|own| own.is_supposed);
            let premises = &self
                .graph()
                .body(self.derivation.edges[step])
                .iter()
                .copied()
                .filter(|atom| !opens_case && says_something(atom))
                .collect::<Vec<_>>();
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
fn bindings<'a>(
    program: &Program,
    names: impl Iterator<Item = &'a str>,
    values: Values,
) -> Vec<(String, String)> {
    names
        .zip(values)
        .filter(|&(name, _)| name != "_")
        .filter_map(|(name, value)| Some((name.into(), program.constants[value?].into())))
        .collect()
}
