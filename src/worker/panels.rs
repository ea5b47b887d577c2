//! The content of each view, cut to what a screen can hold.

use foldhash::HashMap;

use super::list::ListPage;
use super::protocol::{
    Attempt, COLUMNS_ON_PAGE, DrawnGraph, Panel, ProofTree, SENTENCES_ON_PAGE, Sentences, StepSentence,
    Table, TableRow, TreeLine, ViewOptions, WordedStep,
};
use crate::backend::GoalState;
use crate::base::{Budget, Id};
use crate::graph::Inference;
use crate::kb::{KnowledgeBase, Source};
use crate::mus::Derivation;
use crate::parse::read_goal;
use crate::render::drawing::{AnnotatedGraph, DrawOptions, Drawing, Highlighter, LayoutCache, Node, NodeKey};
use crate::render::exercise::{draw_pick, verdict};
use crate::render::proof::{because, linked_justification, substitution_text};
use crate::render::replay::{Stage, replay};
use crate::service::{
    Branch, Occurrence, Occurrences, Proof, ProofStep, TreeLimits, derive_from, judge_subset, keep_listed,
    latest_facts, search_atoms, share,
};

const TREE_LIMITS: TreeLimits = TreeLimits { max_depth: 16, max_lines: 200 };
const MAX_TABLE_ROWS: usize = 60;
const MAX_FACTS: usize = 200;

pub(super) struct ViewContent {
    pub graph: Option<DrawnGraph>,
    pub panel: Panel,
}

impl ViewContent {
    fn with_drawing(panel: Panel, drawing: Drawing) -> Self {
        Self { graph: Some(DrawnGraph { drawing, ..DrawnGraph::default() }), panel }
    }
}

impl From<Panel> for ViewContent {
    fn from(panel: Panel) -> Self {
        Self { graph: None, panel }
    }
}

/// The drawing, with the atom that the user's search has found, even if that would not be drawn otherwise.
/// `shades` has each statement's shade of blame, or is empty.
pub(super) fn graph(
    annotated: &AnnotatedGraph,
    layouts: &mut LayoutCache,
    draw_options: &DrawOptions,
    options: &ViewOptions,
    highlight: Highlighter,
    shades: &[u8],
) -> ViewContent {
    let matches: Vec<_> = if options.search.trim().is_empty() {
        Vec::new()
    } else {
        search_atoms(annotated.program, annotated.graph, &options.search).collect()
    };
    let found = options.position.checked_rem(matches.len()).map(|index| matches[index]);
    let mut drawing = layouts.draw(&AnnotatedGraph { found, ..*annotated }, draw_options, highlight);
    for node in &mut drawing.nodes {
        node.is_found = found.map(NodeKey::Atom) == Some(node.key);
        node.shade = shade_of(node, shades).unwrap_or(0);
    }
    let sole_uses = sole_uses(annotated, &drawing);
    let steps = drawing
        .nodes
        .iter()
        .filter(|node| annotated.graph.is_labelled() && matches!(node.key, NodeKey::Atom(_)));
    let unaskable =
        steps.filter(|node| !is_goal(&annotated.program.kb, &node.text)).map(|node| node.key).collect();
    let has_other_scopes = has_more_than_its_proof(annotated);
    ViewContent {
        graph: Some(DrawnGraph {
            drawing,
            has_other_scopes,
            found,
            matches: matches.len(),
            sole_uses,
            unaskable,
        }),
        panel: Panel::Nothing,
    }
}

/// Whether the widest scope differs from the narrowest. A proof by cases is a graph by itself.
fn has_more_than_its_proof(AnnotatedGraph { graph, derivation, .. }: &AnnotatedGraph) -> bool {
    !graph.is_labelled() && derivation.edges.len() < graph.edges.len()
}

/// The nodes whose statement has just one edge in the trace, and that are this edge or its conclusion. A proof by cases
/// is a graph by itself, and so tells nothing of other proofs.
fn sole_uses(AnnotatedGraph { graph, trace, .. }: &AnnotatedGraph, drawing: &Drawing) -> Vec<NodeKey> {
    if graph.is_labelled() {
        return Vec::new();
    }
    let mut edges: HashMap<_, _> =
        drawing.nodes.iter().filter_map(|node| Some((node.statement?, Vec::new()))).collect();
    for &edge in &trace.edges {
        let uses = graph.edge(edge).statement.and_then(|statement| edges.get_mut(&statement));
        if let Some(uses) = uses.filter(|uses| uses.len() < 2) {
            uses.push(edge);
        }
    }
    let is_sole_use = |node: &&Node| match node.statement.map(|statement| &edges[&statement][..]) {
        Some(&[edge]) => [NodeKey::Edge(edge), NodeKey::Atom(graph.edge(edge).head)].contains(&node.key),
        _ => false,
    };
    drawing.nodes.iter().filter(is_sole_use).map(|node| node.key).collect()
}

/// An atom is shaded only as a stated fact, and then it has a note.
fn shade_of(node: &Node, shades: &[u8]) -> Option<u8> {
    let can_be_shaded = matches!(node.key, NodeKey::Edge(_)) || !node.note.is_empty();
    shades.get(node.statement.filter(|_| can_be_shaded)?.index()).copied()
}

/// A step of a proof by cases need not be one: it may be a disjunction, or about an arbitrary individual.
fn is_goal(kb: &KnowledgeBase, text: &str) -> bool {
    read_goal(kb, &Source::new("goal", text)).is_ok()
}

fn word_step(proof: Proof, step: &ProofStep) -> WordedStep {
    WordedStep {
        fact: step.fact.clone(),
        is_askable: !proof.is_by_cases() || is_goal(proof.state.kb(), &step.fact),
        statement: step.statement,
        justification: linked_justification(proof, step),
    }
}

pub(super) fn tree(proof: Proof) -> Panel {
    let branches = proof.tree(TREE_LIMITS).into_iter().take(2 * TREE_LIMITS.max_lines);
    let lines = branches.map(|branch: Branch| {
        let step = proof.step(branch.step);
        TreeLine {
            branch,
            has_premises: !step.premises.is_empty(),
            rule: if step.inference == Inference::Derived { step.statement } else { None },
            step: word_step(proof, &step),
        }
    });
    Panel::Tree(ProofTree { values: substitution_text(&proof.goal_substitution()), lines: lines.collect() })
}

/// The index with which a page starts, or with which the last starts if there is no such page.
fn page_start(page: usize, page_size: usize, total: usize) -> usize {
    page.min(total.saturating_sub(1) / page_size) * page_size
}

pub(super) fn sentences(proof: Proof, page: usize) -> Panel {
    let first = page_start(page, SENTENCES_ON_PAGE, proof.len());
    let steps = (first..proof.len()).take(SENTENCES_ON_PAGE).map(|index| {
        let step = proof.step(index);
        StepSentence {
            index,
            because: because(proof, &step),
            step: word_step(proof, &step),
            words: step.words,
        }
    });
    Panel::Sentences(Sentences { total: proof.len(), steps: steps.collect() })
}

pub(super) fn table(state: &GoalState, occurrences: &Occurrences, options: &ViewOptions) -> Panel {
    let page = ListPage::new(state, &options.list_start);
    let first = page_start(options.position, COLUMNS_ON_PAGE, page.len);
    let columns = page.rows(state, first, COLUMNS_ON_PAGE);
    let in_columns = columns.iter().flat_map(|column| &column.statements).copied().collect();
    let row = |Occurrence { statement, count }: &Occurrence| TableRow {
        statement: *statement,
        count: count.to_string(),
        share: share(count, &occurrences.explanation_count) as f32,
    };
    let rows: Vec<_> = occurrences.most_frequent(&in_columns, MAX_TABLE_ROWS).into_iter().map(row).collect();
    let more_rows = occurrences.distinguishing().count() - rows.len();
    Panel::Table(Table { first, columns, rows, more_rows })
}

pub(super) fn facts(state: &GoalState, pattern: &str) -> Panel {
    Panel::Facts(latest_facts(state, pattern, MAX_FACTS))
}

pub(super) fn replay_step(
    state: &GoalState,
    derivation: &Derivation,
    stage: Stage,
    step: usize,
    draw_options: &DrawOptions,
    layouts: &mut LayoutCache,
) -> ViewContent {
    let (step, drawing) = replay(state, derivation, stage, step, draw_options, layouts);
    ViewContent::with_drawing(Panel::Stage(step), drawing)
}

/// What follows from a student's pick, with a verdict once the pick is handed in.
pub(super) fn exercise(
    state: &GoalState,
    attempt: &Attempt,
    draw_options: &DrawOptions,
    layouts: &mut LayoutCache,
    budget: &mut Budget,
) -> ViewContent {
    let picked = keep_listed(state, &attempt.picked);
    let drawing = draw_pick(state, &derive_from(state, &picked, budget), draw_options, layouts);
    let judgement = if attempt.is_handed_in { judge_subset(state, &picked, budget) } else { None };
    let panel = judgement.map_or(Panel::Nothing, |judgement| Panel::Verdict(verdict(state.kb(), &judgement)));
    ViewContent::with_drawing(panel, drawing)
}
