//! The nearest attempts at a goal that fails: the rules that could have given it, the premises that hold with some of
//! their proofs, and what is missing or blocks them. It draws the tree of `abduction/failed_derivations.rs`.

use std::cmp::Reverse;
use std::collections::VecDeque;

use foldhash::HashMap;

use super::abridge::Opened;
use super::opening::{open, reveal};
use super::selection::{MAX_PREMISES, Selection};
use super::survey::{MAX_ATTEMPT_DEPTH, Survey};
use crate::abduction::{Finding, Line, Subject};
use crate::base::counted;
use crate::graph::AtomId;
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::emphasis::Emphasis;
use crate::render::drawing::model::{Click, NodeKey, Shape};
use crate::render::drawing::overlay::Extra;

/// How much of the tree to draw.
#[derive(Clone, Copy)]
pub(super) struct AttemptLimits {
    /// How many rules a branch goes through.
    depth: usize,
    rules_per_atom: usize,
    premises_per_rule: usize,
    /// For the proofs of all the premises that hold.
    proof_steps: usize,
}

impl AttemptLimits {
    /// From the fullest to the barest.
    pub const ALL: [Self; 9] = [
        Self { depth: MAX_ATTEMPT_DEPTH, rules_per_atom: 5, premises_per_rule: 12, proof_steps: 12 },
        Self { depth: MAX_ATTEMPT_DEPTH, rules_per_atom: 3, premises_per_rule: 8, proof_steps: 4 },
        Self { depth: MAX_ATTEMPT_DEPTH, rules_per_atom: 3, premises_per_rule: 8, proof_steps: 0 },
        Self { depth: 3, rules_per_atom: 2, premises_per_rule: 6, proof_steps: 0 },
        Self { depth: MAX_ATTEMPT_DEPTH, rules_per_atom: 1, premises_per_rule: 6, proof_steps: 0 },
        Self { depth: 2, rules_per_atom: 2, premises_per_rule: 4, proof_steps: 0 },
        Self { depth: 2, rules_per_atom: 1, premises_per_rule: 4, proof_steps: 0 },
        Self { depth: 1, rules_per_atom: 1, premises_per_rule: 3, proof_steps: 0 },
        Self { depth: 1, rules_per_atom: 1, premises_per_rule: 1, proof_steps: 0 },
    ];
}

/// The lines of the tree, which go by their indexes.
pub(super) struct Attempts<'a> {
    annotated: AnnotatedGraph<'a>,
    survey: &'a Survey,
    lines: &'a [Line],
    /// The literals of the goal.
    roots: Vec<usize>,
    /// For a rule, the literals of its body. For a missing atom, the statements that could give it, the nearest first.
    children: Vec<Vec<usize>>,
}

fn is_lacking(line: &Line) -> bool {
    line.finding.is_missing() || matches!(line.finding, Finding::Blocks | Finding::Fails)
}

impl<'a> Attempts<'a> {
    /// `None` if the goal holds, or if the graph shows better how it fails. Over axioms there is no tree, and the graph
    /// holds nothing that bears on the goal, so the goal stands alone.
    pub fn new(annotated: AnnotatedGraph<'a>) -> Option<Self> {
        let survey =
            annotated.survey.filter(|survey| survey.entailed != Some(true) && !annotated.goal.is_empty())?;
        if survey.obstacles.lines.is_empty() && annotated.program.kb.ontology().is_none() {
            return None;
        }
        let lines = &survey.obstacles.lines[..];
        let (mut roots, mut children) = (Vec::new(), vec![Vec::new(); lines.len()]);
        let mut ancestors: Vec<usize> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            ancestors.truncate(line.level);
            ancestors.last().map_or(&mut roots, |&parent| &mut children[parent]).push(index);
            ancestors.push(index);
        }
        // How far each line is from holding. A switch is the nearest, and an atom that is not unfolded is unknown.
        let mut distances = vec![0; lines.len()];
        for (index, line) in lines.iter().enumerate().rev() {
            if line.finding == Finding::Missing {
                let holding =
                    |rule: usize| children[rule].iter().filter(|&&body| lines[body].fact.is_some()).count();
                let mut rules = children[index].clone();
                rules.sort_by_key(|&rule| (distances[rule], Reverse(holding(rule))));
                children[index] = rules;
            }
            let below = children[index].iter().map(|&child| distances[child]);
            distances[index] = match line.finding {
                Finding::Holds | Finding::Absent | Finding::Open => 0,
                Finding::Off => 1,
                Finding::Unsupplied | Finding::Blocks | Finding::Fails => 2,
                Finding::Repeated | Finding::Deeper | Finding::OnlyNull => 3,
                Finding::Missing => below.min().unwrap_or(3),
                Finding::Rule => below.sum(),
            };
        }
        Some(Self { annotated, survey, lines, roots, children })
    }

    pub fn select(&self, limits: AttemptLimits, opened: Opened) -> Selection {
        let mut builder = Builder {
            attempts: self,
            limits,
            selection: Selection::new(None, limits.premises_per_rule.clamp(2, MAX_PREMISES)),
            nodes: HashMap::default(),
            to_unfold: VecDeque::new(),
            facts: Vec::new(),
            rules_left_out: 0,
            premises_left_out: 0,
        };
        builder.add_goal();
        while let Some(missing) = builder.to_unfold.pop_front() {
            builder.unfold(missing);
        }
        let caption = builder.caption();
        let Builder { mut selection, facts, .. } = builder;
        let mut steps_left = limits.proof_steps;
        for facts in facts.chunks(MAX_PREMISES) {
            selection.add_derivations(&self.annotated, facts, &mut steps_left);
        }
        for &atom in opened.expanded {
            open(&mut selection, &self.annotated, atom, || None);
        }
        if let Some(atom) = opened.found {
            reveal(&mut selection, &self.annotated, atom);
        }
        // Nothing is traced from a goal that fails, but these facts lead towards it.
        selection.overlay.other_emphasis = Some(Emphasis::Traced);
        selection.is_partial = true;
        selection.caption = Some(caption);
        selection
    }
}

/// A missing atom that is drawn, and whose attempts are still to come.
struct MissingAtom<'a> {
    line: usize,
    node: NodeKey,
    /// The missing atoms on the way to it from the goal.
    ancestors: Vec<&'a str>,
}

struct Builder<'a> {
    attempts: &'a Attempts<'a>,
    limits: AttemptLimits,
    selection: Selection,
    /// The literals that are not facts, by their text.
    nodes: HashMap<&'a str, NodeKey>,
    to_unfold: VecDeque<MissingAtom<'a>>,
    /// The premises that hold, and the facts that block, the nearest to the goal first.
    facts: Vec<AtomId>,
    rules_left_out: usize,
    premises_left_out: usize,
}

impl<'a> Builder<'a> {
    fn add_goal(&mut self) {
        let Attempts { annotated, lines, roots, .. } = self.attempts;
        let premises = self.add_body(roots, "the goal", &[]);
        if let (&[root], &[NodeKey::Extra(index)]) = (&roots[..], &premises[..])
            && lines[root].finding.is_missing()
        {
            let goal = &mut self.selection.overlay.extras[index as usize];
            (goal.is_goal, goal.click) = (true, Click::Nothing);
            return;
        }
        let text = annotated.goal.to_string();
        let goal = Extra {
            id: format!("?- {text}"),
            is_goal: true,
            ..Extra::new(Shape::Box, text, Emphasis::Missing)
        };
        let conclusion = Some(self.selection.add_extra(Extra { note: self.missing_note().into(), ..goal }));
        if premises.is_empty() {
            return;
        }
        self.selection.add_extra(Extra {
            text: "The goal needs all of these".into(),
            premises,
            conclusion,
            ..Extra::new(Shape::Pill, "∧".into(), Emphasis::Missing)
        });
    }

    fn unfold(&mut self, MissingAtom { line, node, mut ancestors }: MissingAtom<'a>) {
        let Attempts { annotated, lines, children, .. } = self.attempts;
        let atom = &lines[line].text;
        // Only the first mention of an atom has the rules below it.
        let is_first_mention = |other: &Line| other.finding == Finding::Missing && other.text == *atom;
        let all_rules = &children[lines.iter().position(is_first_mention).unwrap_or(line)];
        let depth = ancestors.len();
        ancestors.push(atom);
        // An attempt that needs what it is meant to give is worth seeing only if there is no other.
        let is_circular =
            |rule: usize| children[rule].iter().any(|&body| ancestors.contains(&&*lines[body].text));
        let has_other = !all_rules.iter().all(|&rule| is_circular(rule));
        let rules: Vec<_> =
            all_rules.iter().copied().filter(|&rule| !(has_other && is_circular(rule))).collect();
        let count = if depth < self.limits.depth { rules.len().min(self.limits.rules_per_atom) } else { 0 };
        self.rules_left_out += all_rules.len() - count;
        for &rule in &rules[..count] {
            let Some(statement) = lines[rule].statement() else { continue };
            let name = annotated.program.kb.id(statement);
            let lacks = children[rule].iter().map(|&body| &lines[body]).filter(|line| is_lacking(line));
            let lacks: Vec<_> = lacks.take(MAX_PREMISES).map(lack_in_words).collect();
            let (emphasis, note, reason) = match lines[rule].finding {
                Finding::Off => (Emphasis::Lost, "switched off", "it is switched off".into()),
                Finding::OnlyNull => (Emphasis::Missing, "only a null", "it would give only a null".into()),
                _ if lacks.is_empty() => (Emphasis::Missing, "", "it was not applied".into()),
                _ => (Emphasis::Missing, "", lacks.join(", and ")),
            };
            let premises = self.add_body(&children[rule], name, &ancestors);
            self.selection.add_extra(Extra {
                id: format!(
                    "{name}: {atom} :- attempt {}",
                    rules.iter().filter(|&&other| other < rule).count()
                ),
                text: format!("{name} could give {atom}, but {reason}"),
                note: note.into(),
                click: Click::ShowStatement,
                statement: Some(statement),
                premises,
                conclusion: Some(node),
                ..Extra::new(Shape::Pill, name.into(), emphasis)
            });
        }
    }

    /// The nodes for the literals of a rule, or of the goal. Those that it lacks are the last to be left out.
    fn add_body(&mut self, body: &[usize], rule: &str, ancestors: &[&'a str]) -> Vec<NodeKey> {
        let lines = self.attempts.lines;
        let is_drawn = |line: &Line| {
            is_lacking(line) || line.subject == Subject::Atom && line.finding != Finding::Absent
        };
        let mut body: Vec<_> = body.iter().copied().filter(|&line| is_drawn(&lines[line])).collect();
        body.sort_by_key(|&line| !is_lacking(&lines[line]));
        self.premises_left_out += body.len().saturating_sub(self.limits.premises_per_rule);
        body.truncate(self.limits.premises_per_rule);
        body.into_iter().map(|line| self.add_literal(line, rule, ancestors)).collect()
    }

    fn add_literal(&mut self, index: usize, rule: &str, ancestors: &[&'a str]) -> NodeKey {
        let line = &self.attempts.lines[index];
        if let Some(atom) = line.blocker.or(line.fact) {
            self.selection.add_labelled_atom(&self.attempts.annotated, atom);
            self.facts.push(atom);
            let key = NodeKey::Atom(atom);
            if line.blocker.is_some() {
                self.selection.overlay.blockers.entry(key).or_insert_with(|| format!("blocks {rule}"));
            }
            return key;
        }
        if let Some(&node) = self.nodes.get(line.text.as_str()) {
            return node;
        }
        let (emphasis, note) = match line.finding {
            Finding::Fails => (Emphasis::Missing, "false"),
            _ if !is_lacking(line) => (Emphasis::Whole, "open"),
            _ => (Emphasis::Missing, self.missing_note()),
        };
        let detail = match line.finding {
            Finding::Unsupplied => "No statement could give it",
            Finding::Open => "It cannot be tested until what is missing is there",
            _ => "",
        };
        let node = self.selection.add_extra(Extra {
            note: note.into(),
            detail: detail.into(),
            click: if line.subject == Subject::Atom { Click::Ask } else { Click::Nothing },
            ..Extra::new(Shape::Box, line.text.clone(), emphasis)
        });
        self.nodes.insert(&line.text, node);
        if line.finding.is_missing() {
            self.to_unfold.push_back(MissingAtom { line: index, node, ancestors: ancestors.to_vec() });
        }
        node
    }

    /// Beyond a bound, an atom may hold after all.
    fn missing_note(&self) -> &'static str {
        if self.attempts.survey.entailed.is_none() { "not found" } else { "missing" }
    }

    fn caption(&self) -> String {
        let Attempts { lines, survey, .. } = self.attempts;
        let mut caption = String::from(match lines {
            [] => "No proof of the goal was found, and attempts are not drawn for an ontology",
            [only] if only.finding == Finding::Unsupplied => "No statement could give the goal",
            _ => "The nearest attempts at the goal, and what they lack",
        });
        let left_out = [(self.rules_left_out, "other attempt"), (self.premises_left_out, "premise")];
        let left_out: Vec<_> = left_out
            .into_iter()
            .filter(|&(count, _)| count > 0)
            .map(|(count, noun)| counted(count, noun))
            .collect();
        if !left_out.is_empty() {
            caption += &format!(". Left out: {}", left_out.join(" and "));
        }
        if !survey.obstacles.completeness.is_complete() {
            caption += ". Not every attempt was looked at";
        }
        caption
    }
}

fn lack_in_words(line: &Line) -> String {
    let state = match line.finding {
        Finding::Blocks => "blocks it",
        Finding::Fails => "is false",
        _ => "is missing",
    };
    format!("{} {state}", line.text)
}
