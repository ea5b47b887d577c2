//! The content of the graph, proof, sentence, table and fact views, each cut to what a screen can hold.

use super::list::ListPage;
use super::protocol::{COLUMNS_ON_PAGE, Look, Panel, SENTENCES_ON_PAGE, Scene, Sentences, Table, Tree};
use crate::backend::GoalState;
use crate::render::drawing::{AnnotatedGraph, DrawOptions, Highlighter, LayoutCache, NodeKey, drawn_nodes};
use crate::service::{Occurrence, Occurrences, Proof, latest_facts, search_atoms, share, substitution_text};

const MAX_TREE_DEPTH: usize = 16;
const MAX_TREE_LINES: usize = 200;
const MAX_TABLE_ROWS: usize = 60;
const MAX_FACTS: usize = 200;

/// The drawing, with the atom that the user's search has found, even if that would not be drawn otherwise.
pub(super) fn scene(
    annotated: &AnnotatedGraph,
    layouts: &mut LayoutCache,
    mut options: DrawOptions,
    look: &Look,
    highlight: Highlighter,
) -> Scene {
    let matches: Vec<_> = if look.find.trim().is_empty() {
        Vec::new()
    } else {
        search_atoms(annotated.program, annotated.graph, &look.find).collect()
    };
    let found = look.place.checked_rem(matches.len()).map(|index| matches[index]);
    if let Some(atom) = found
        && !drawn_nodes(annotated, &options).contains(&NodeKey::Atom(atom))
    {
        options.expanded.push(atom);
    }
    Scene { drawing: layouts.draw(annotated, &options, highlight), found, matches: matches.len() }
}

pub(super) fn tree(proof: Proof) -> Panel {
    let lines =
        proof.tree(MAX_TREE_DEPTH, MAX_TREE_LINES).into_iter().take(2 * MAX_TREE_LINES).map(|branch| {
            let step = proof.step(branch.step);
            (branch, step)
        });
    Panel::Tree(Tree { values: substitution_text(&proof.goal_substitution()), lines: lines.collect() })
}

/// The index with which a page starts, or the last page if there is no such page.
fn page_start(page: usize, page_size: usize, total: usize) -> usize {
    page.min(total.saturating_sub(1) / page_size) * page_size
}

pub(super) fn sentences(proof: Proof, page: usize) -> Panel {
    let first = page_start(page, SENTENCES_ON_PAGE, proof.len());
    let steps = (first..proof.len()).take(SENTENCES_ON_PAGE).map(|index| {
        let step = proof.step(index);
        let reasons = proof.reasons(&step);
        (step, reasons)
    });
    Panel::Sentences(Sentences { total: proof.len(), steps: steps.collect() })
}

pub(super) fn table(state: &GoalState, occurrences: &Occurrences, look: &Look) -> Panel {
    let page = ListPage::new(state, &look.start);
    let first = page_start(look.place, COLUMNS_ON_PAGE, page.len);
    let columns = page.rows(state, first, COLUMNS_ON_PAGE);
    let in_columns = columns.iter().flat_map(|column| column.statements.statements()).collect();
    let row = |Occurrence { statement, count }: &Occurrence| {
        (*statement, count.to_string(), share(count, &occurrences.explanation_count) as f32)
    };
    let rows: Vec<_> = occurrences.most_frequent(&in_columns, MAX_TABLE_ROWS).into_iter().map(row).collect();
    let more_rows = occurrences.distinguishing().count() - rows.len();
    Panel::Table(Table { first, columns, rows, more_rows })
}

pub(super) fn facts(state: &GoalState, pattern: &str) -> Panel {
    Panel::Facts(latest_facts(state, pattern, MAX_FACTS))
}
