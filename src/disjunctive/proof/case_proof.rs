//! The proof by cases of a goal from one explanation, as a graph of labelled steps.

use std::time::Duration;

use foldhash::HashMap;

use super::case_tree::{CaseTree, Node, Step};
use super::wording::{Wording, plain_label};
use crate::base::Budget;
use crate::disjunctive::chase::{Instance, Limits, RunResult, RunSettings};
use crate::disjunctive::decider::RuleScope;
use crate::disjunctive::marco::Marco;
use crate::graph::{AtomId, Graph, Inference, StepLabel};
use crate::kb::{FALSE, StatementId};
use crate::mus::{Derivation, GroupCnf, GroupId, post_order};
use crate::program::Program;

/// A refutation that takes more than this is of no use to a reader.
const MAX_CONFLICTS: usize = 20_000;
const TIME_FOR_PROOF: Duration = Duration::from_secs(3);

impl Marco {
    /// The proof of the goal from an explanation and the background.
    pub fn prove(&mut self, program: &Program, cnf: &GroupCnf, explanation: &[GroupId]) -> Derivation {
        self.select_groups(cnf, explanation);
        let goal = self.decider.goal;
        let settings = RunSettings {
            is_off: &|statement| self.is_off[statement],
            goal: Some(goal),
            limits: Limits { max_conflicts: MAX_CONFLICTS, ..Limits::NONE },
            records_instances: true,
            ..RunSettings::DEFAULT
        };
        let result =
            self.decider.run_chase(settings, RuleScope::Useful, &mut Budget::new(Some(TIME_FOR_PROOF)));
        let chase = &self.decider.chase;
        let instances: Vec<_> = match result {
            Ok(RunResult::Refuted(used)) => used.into_iter().map(|index| &chase.instances[index]).collect(),
            Ok(RunResult::Model) => return Derivation::default(),
            Ok(RunResult::Unknown(_)) | Err(_) => Vec::new(),
        };
        let mut builder = ProofBuilder {
            wording: Wording::new(program, chase),
            instances: &instances,
            goal_text: chase.theory.goal.to_string(),
            graph: Graph::default(),
        };
        match CaseTree::new(&instances, chase.contradiction, goal) {
            Some(tree) => builder.add_tree(&tree),
            None => builder.add_goal(Inference::TooManyCases, &[]),
        }
        Derivation::by_cases(builder.graph)
    }
}

/// The name, such as `2.1`, of each case that the proof has kept.
fn name_cases(tree: &CaseTree) -> HashMap<usize, String> {
    let mut names = HashMap::default();
    let mut stack = vec![(tree.root, String::new())];
    while let Some((node, prefix)) = stack.pop() {
        let Node { step: Step::ByCases { .. }, premises, .. } = &tree.nodes[node] else { continue };
        for (number, &end) in premises.iter().enumerate().skip(1) {
            names.extend(tree.nodes[end].cases.last().map(|&case| (case, format!("{prefix}{number}"))));
            stack.push((end, format!("{prefix}{number}.")));
        }
    }
    names
}

struct ProofBuilder<'a> {
    wording: Wording<'a>,
    instances: &'a [&'a Instance],
    goal_text: String,
    graph: Graph,
}

impl ProofBuilder<'_> {
    fn add_tree(&mut self, tree: &CaseTree) {
        let CaseTree { nodes, root } = tree;
        let case_names = name_cases(tree);
        // What each node has become: one step, or for a node that is hidden, the steps that it rests on.
        let mut steps_of = HashMap::<usize, Vec<AtomId>>::default();
        let mut is_seen = vec![false; nodes.len()];
        let is_new = |node: usize| !std::mem::replace(&mut is_seen[node], true);
        for node in post_order(&[*root], |node| &nodes[node].premises, is_new) {
            let Node { step, premises, cases } = &nodes[node];
            let mut premises: Vec<_> =
                premises.iter().flat_map(|premise| &steps_of[premise]).copied().collect();
            let case = cases.last().and_then(|case| case_names.get(case)).cloned().unwrap_or_default();
            if let Some((statement, label)) = self.label_step(*step, &premises) {
                steps_of.insert(
                    node,
                    vec![self.graph.add_step(StepLabel { case, ..label }, statement, &premises)],
                );
            } else {
                premises.dedup();
                steps_of.insert(node, premises);
            }
        }

        // The last step must state the goal.
        let chase = self.wording.chase;
        let ends = steps_of.remove(root).unwrap_or_default();
        let is_contradiction = nodes[*root].is_contradiction(chase.contradiction);
        let states_goal = |label: &StepLabel| {
            label.text == self.goal_text || chase.theory.goal.axiom.is_none() && !is_contradiction
        };
        let is_finished = matches!(ends[..], [end]
            if self.graph.label(end).is_some_and(states_goal) && self.graph.atoms.ids().last() == Some(end));
        if !is_finished {
            let inference =
                if is_contradiction { Inference::ByContradiction } else { Inference::ByGeneralization };
            self.add_goal(inference, &ends);
        }
    }

    fn add_goal(&mut self, inference: Inference, premises: &[AtomId]) {
        self.graph.add_step(plain_label(self.goal_text.clone()).with_inference(inference), None, premises);
    }

    /// The statement that a step applies, and its label. `None` if the step is not shown.
    fn label_step(&mut self, step: Step, premises: &[AtomId]) -> Option<(Option<StatementId>, StepLabel)> {
        let wording = &mut self.wording;
        Some(match step {
            Step::Derived { atom, instance } if wording.is_hidden(atom) => {
                let repeats_premise = premises.len() == 1 && wording.chase.theory.goal.is_one_fact();
                if !wording.is_answer(atom) || repeats_premise {
                    return None;
                }
                (None, wording.justify_by(self.instances[instance], plain_label(self.goal_text.clone())))
            }
            Step::Derived { atom, instance } => {
                let instance = self.instances[instance];
                let label = wording.atom_label(atom);
                (instance.statement, wording.justify_by(instance, label))
            }
            Step::Disjunction { instance } => {
                let instance = self.instances[instance];
                let label = plain_label(wording.disjunction_text(instance));
                (instance.statement, wording.justify_by(instance, label))
            }
            Step::Supposed { atom, .. } if wording.is_hidden(atom) => return None,
            Step::Supposed { atom, .. } => {
                (None, wording.atom_label(atom).with_inference(Inference::Supposed))
            }
            Step::ByCases { is_contradiction: true } => {
                (None, plain_label(FALSE.into()).with_inference(Inference::AllCasesContradict))
            }
            Step::ByCases { is_contradiction: false } => (None, self.label_common_conclusion(&premises[1..])),
        })
    }

    /// What the cases that are possible all end in. If they end in different things, it is the goal.
    fn label_common_conclusion(&self, ends: &[AtomId]) -> StepLabel {
        let texts = ends.iter().filter_map(|&end| self.graph.label(end)).map(|label| &label.text);
        let conclusions: Vec<_> = texts.filter(|text| *text != FALSE).collect();
        let common = match conclusions[..] {
            [first, ..] if conclusions.iter().all(|&other| other == first) => first,
            _ => &self.goal_text,
        };
        let inference = if conclusions.len() < ends.len() {
            Inference::HoldsInPossibleCases
        } else {
            Inference::HoldsInAllCases
        };
        plain_label(common.clone()).with_inference(inference)
    }
}
