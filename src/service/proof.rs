//! A derivation as numbered steps, and as a tree from the goal down.

use foldhash::HashSet;
use serde::{Deserialize, Serialize};

use crate::backend::GoalState;
use crate::base::Id;
use crate::graph::{AtomId, Graph, Inference, StepLabel, Values};
use crate::kb::{GoalTerm, StatementId};
use crate::mus::Derivation;
use crate::program::Program;

#[derive(Clone, Copy)]
pub(crate) struct Proof<'a> {
    pub state: &'a GoalState,
    derivation: &'a Derivation,
}

/// A fact, or one application of a rule. Steps count from 0, and people see them counted from 1.
pub(crate) struct ProofStep {
    pub index: usize,
    pub fact: String,
    /// The fact in the words of its template, or as it is.
    pub words: String,
    /// `None` for a step that logic supplies.
    pub statement: Option<StatementId>,
    pub inference: Inference,
    /// Earlier steps, in the order of the rule's body.
    pub premises: Vec<usize>,
    /// Each named variable of the rule, with its value.
    pub substitution: Vec<(String, String)>,
    /// The negated atoms, which hold nowhere in the knowledge base.
    pub assumptions: Vec<String>,
    /// What the nulls that this step brings in stand for.
    pub nulls: Vec<String>,
}

/// An earlier step, as a later one cites it.
pub(crate) struct Citation<'a> {
    pub index: usize,
    pub words: String,
    /// The case in which it holds, if the later step has left that case.
    pub case: Option<&'a str>,
}

/// One line of a proof tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Branch {
    pub step: usize,
    pub depth: usize,
    /// Whether it is the last premise of its parent.
    pub is_last: bool,
    /// Its sub-proof is further up, and is not shown again.
    pub is_repeat: bool,
    /// Its premises are left out, because the tree would be too deep or too long.
    pub is_cut: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct TreeLimits {
    pub max_depth: usize,
    /// The tree may be a few lines longer.
    pub max_lines: usize,
}

impl<'a> Proof<'a> {
    pub fn new(state: &'a GoalState, derivation: &'a Derivation) -> Self {
        Self { state, derivation }
    }

    pub fn is_by_cases(self) -> bool {
        self.derivation.case_graph().is_some()
    }

    /// A proof by cases has a graph of its own.
    fn graph(self) -> &'a Graph {
        self.derivation.case_graph().map_or(self.state.graph(), |case_proof| &case_proof.graph)
    }

    /// Only the steps of a proof by cases have labels.
    fn label(self, index: usize) -> Option<&'a StepLabel> {
        self.graph().step(self.derivation.edges[index])
    }

    /// The statement of each step that has one.
    pub fn statements(self) -> impl Iterator<Item = StatementId> {
        self.derivation.edges.iter().filter_map(move |&edge| self.graph().edge(edge).statement)
    }

    pub fn len(self) -> usize {
        self.derivation.edges.len()
    }

    /// Each after its premises.
    pub fn steps(self) -> impl Iterator<Item = ProofStep> {
        (0..self.len()).map(move |index| self.step(index))
    }

    pub fn step(self, index: usize) -> ProofStep {
        let program = self.state.program();
        let graph = self.graph();
        let edge = self.derivation.edges[index];
        let head = graph.edge(edge).head;
        let mut step = ProofStep {
            index,
            fact: graph.text(program, head),
            words: self.words(head),
            statement: graph.edge(edge).statement,
            inference: graph.inference(program, edge),
            premises: graph.body(edge).iter().map(|premise| self.derivation.step_of[premise]).collect(),
            substitution: Vec::new(),
            assumptions: graph.assumptions(program, edge),
            nulls: Vec::new(),
        };
        if let Some(label) = self.label(index) {
            step.substitution = label.substitution.clone();
            step.nulls = label.nulls.clone();
        } else if let Some((rule, values)) = graph.trigger(program, edge) {
            let invented = rule.existentials.iter().filter_map(|variable| values[variable.index()]);
            step.nulls = invented
                .filter_map(|null| {
                    Some(format!("{} is {}", &program.constants[null], program.null_words(null)?))
                })
                .collect();
            step.substitution =
                bindings(program, rule.variables.iter().map(|&name| &program.words[name]), values);
        }
        step
    }

    /// The case in which a step holds, such as `1.2`, if it is within one.
    pub fn case(self, index: usize) -> Option<&'a str> {
        self.label(index)?.case_name()
    }

    fn opens_case(self, index: usize) -> bool {
        self.label(index).is_some_and(|label| label.inference.opens_case())
    }

    fn words(self, atom: AtomId) -> String {
        let program = self.state.program();
        let graph = self.graph();
        if let Some(label) = graph.label(atom) {
            return label.words.clone();
        }
        program
            .fact_words(graph.atoms.predicate(atom), graph.atoms.arguments(atom))
            .unwrap_or_else(|| graph.text(program, atom))
    }

    fn goal_atoms(self) -> &'a [AtomId] {
        let matches =
            self.derivation.case_graph().map_or(&self.state.matches, |case_proof| &case_proof.matches);
        self.derivation.goal.map_or(&[], |goal_match| &matches[goal_match])
    }

    /// The values that this proof gives to the goal's variables. A proof by cases or by a rewriting gives none.
    pub fn goal_substitution(self) -> Vec<(String, String)> {
        let is_rewritten = self.derivation.goal.is_some_and(|goal_match| !self.state.is_direct(goal_match));
        if self.derivation.case_graph().is_some() || is_rewritten {
            return Vec::new();
        }
        let goal = self.state.goal();
        let mut values = vec![None; goal.variables.len()];
        for (pattern, &atom) in goal.body.positive_atoms().zip(self.goal_atoms()) {
            for (term, &value) in pattern.terms.iter().zip(self.graph().atoms.arguments(atom)) {
                if let GoalTerm::Variable(variable) = term {
                    values[variable.index()] = Some(value);
                }
            }
        }
        bindings(self.state.program(), goal.variables.iter().map(String::as_str), values)
    }

    /// The premises of a step, each once. A step that opens a case is supposed, and cites none.
    pub fn citations(self, step: &ProofStep) -> Vec<Citation<'a>> {
        if self.opens_case(step.index) {
            return Vec::new();
        }
        let is_deeper =
            |case: &&str| self.label(step.index).is_some_and(|label| case.len() > label.case.len());
        let cite = |index: usize| Citation {
            index,
            words: self.words(self.graph().edge(self.derivation.edges[index]).head),
            case: self.case(index).filter(is_deeper),
        };
        let mut seen = HashSet::default();
        step.premises.iter().copied().filter(|&premise| seen.insert(premise)).map(cite).collect()
    }

    /// The tree from the goal down, in reading order.
    pub fn tree(self, limits: TreeLimits) -> Vec<Branch> {
        // The last goes on the stack first.
        let branches = |atoms: &[AtomId], depth: usize| -> Vec<Branch> {
            let branch = |(from_last, atom): (usize, &AtomId)| Branch {
                step: self.derivation.step_of[atom],
                depth,
                is_last: from_last == 0,
                is_repeat: false,
                is_cut: false,
            };
            atoms.iter().rev().enumerate().map(branch).collect()
        };
        let mut is_expanded = vec![false; self.len()];
        let mut lines = Vec::new();
        let mut stack = branches(self.goal_atoms(), 0);
        while let Some(mut branch) = stack.pop() {
            let premises = self.premises_in_tree(branch.step);
            if !premises.is_empty() {
                let line_count = lines.len() + stack.len() + premises.len();
                if is_expanded[branch.step] {
                    branch.is_repeat = true;
                } else if branch.depth == limits.max_depth || line_count >= limits.max_lines {
                    branch.is_cut = true;
                } else {
                    is_expanded[branch.step] = true;
                    stack.extend(branches(&premises, branch.depth + 1));
                }
            }
            lines.push(branch);
        }
        lines
    }

    fn premises_in_tree(self, index: usize) -> Vec<AtomId> {
        // The disjunction that a case comes from is shown once, beside the cases.
        if self.opens_case(index) {
            return Vec::new();
        }
        let graph = self.graph();
        // A premise such as `A ⊑ A` goes without saying.
        let says_something = |atom: &AtomId| {
            let edge = self.derivation.edges[self.derivation.step_of[atom]];
            graph.edge(edge).statement.is_some() || !graph.body(edge).is_empty() || graph.is_labelled()
        };
        graph.body(self.derivation.edges[index]).iter().copied().filter(says_something).collect()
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
