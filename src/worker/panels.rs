//! The content of the graph, proof, sentence, table and fact views, each cut to what a screen can hold.

use super::list::{self, Uses};
use super::protocol::{
    COLUMNS_ON_PAGE, Fact, Facts, Look, Panel, SENTENCES_ON_PAGE, Scene, Sentences, Table, Tree,
};
use crate::backend::GoalState;
use crate::base::{Id, IdVec, nfc};
use crate::graph::{AtomId, Graph};

use crate::program::Program;
use crate::render::drawing::{Item, Layouts, Lens, Picture, Subject};
use crate::service::{Proof, substitution_text};

const DEEPEST_TREE: usize = 16;
const MOST_LINES: usize = 200;
const MOST_TABLE_ROWS: usize = 60;

/// The atoms whose text holds `wanted`, whatever the case and the spaces.
fn find<'a>(
    program: &'a Program,
    graph: &'a Graph,
    wanted: &str,
) -> impl DoubleEndedIterator<Item = AtomId> + use<'a> {
    let plain = |text: &str| text.to_lowercase().replace(' ', "");
    let wanted = plain(&nfc(wanted));
    graph
        .atoms
        .ids()
        .filter(move |&atom| wanted.is_empty() || plain(&graph.text(program, atom)).contains(&wanted))
}

pub(super) fn scene(
    subject: Subject,
    layouts: &mut Layouts,
    mut picture: Picture,
    look: &Look,
    lens: &dyn Lens,
) -> Scene {
    let matches: Vec<_> = if look.find.trim().is_empty() {
        Vec::new()
    } else {
        find(subject.program, subject.graph, &look.find).collect()
    };
    let found = look.place.checked_rem(matches.len()).map(|at| matches[at]);
    picture.expanded.extend(found.filter(|&atom| !subject.draws(&picture, Item::Atom(atom))));
    Scene { drawing: layouts.draw(&subject, &picture, lens), found, matches: matches.len() }
}

pub(super) fn tree(proof: Proof) -> Panel {
    let lines = proof.tree(DEEPEST_TREE, MOST_LINES).into_iter().take(2 * MOST_LINES).map(|branch| {
        let step = proof.step(branch.step);
        (branch, step)
    });
    Panel::Tree(Tree { values: substitution_text(&proof.goal_substitution()), lines: lines.collect() })
}

/// The first item of a page, or of the last page if there is no such page.
fn first_on(page: usize, size: usize, total: usize) -> usize {
    page.min(total.saturating_sub(1) / size) * size
}

pub(super) fn sentences(proof: Proof, page: usize) -> Panel {
    let steps =
        (first_on(page, SENTENCES_ON_PAGE, proof.len())..proof.len()).take(SENTENCES_ON_PAGE).map(|index| {
            let step = proof.step(index);
            let reasons = proof.reasons(&step);
            (step, reasons)
        });
    Panel::Sentences(Sentences { total: proof.len(), steps: steps.collect() })
}

pub(super) fn table(state: &GoalState, uses: &Uses, look: &Look) -> Panel {
    let ((before, len), count) = (list::page(state, look), state.found.count());
    let first = first_on(look.place, COLUMNS_ON_PAGE, len);
    let columns = list::window(state, before + first, COLUMNS_ON_PAGE);
    let mut is_on_page = IdVec::filled(false, state.roles.len());
    columns
        .iter()
        .flat_map(|column| column.statements.statements())
        .for_each(|statement| is_on_page[statement] = true);
    let differing = uses.iter().filter(|&(_, uses)| uses.bits() > 0 && *uses < count);
    let mut rows: Vec<_> = differing.map(|(group, uses)| (state.cnf.groups[group], uses)).collect();
    let Some(most) = rows.iter().map(|&(_, uses)| uses).max() else {
        return Panel::Table(Table { first, columns, ..Table::default() });
    };
    let rank = |uses| if uses == most { 0 } else { 1 + ((1.0 - list::share(uses, most)) * 1e7) as usize };
    // If some must go, those that this page never uses go first.
    rows.sort_by_cached_key(|&(statement, uses)| (!is_on_page[statement] && uses != most, rank(uses)));
    let more_rows = rows.split_off(rows.len().min(MOST_TABLE_ROWS)).len();
    rows.sort_by_cached_key(|&(statement, uses)| (rank(uses), statement.index()));
    let rows = rows
        .iter()
        .map(|&(statement, uses)| (statement, uses.to_string(), list::share(uses, &count)))
        .collect();
    Panel::Table(Table { first, columns, rows, more_rows })
}

/// The latest first, since those are the ones worth asking about.
pub(super) fn facts(state: &GoalState, wanted: &str) -> Panel {
    let graph = state.graph();
    let mut matches = find(state.program(), graph, wanted)
        .rev()
        .filter(|&atom| graph.round_of_atom(atom) < graph.rounds.len() || !graph.is_cut);
    let mut atoms: Vec<_> = matches.by_ref().take(MOST_LINES).collect();
    atoms.sort_by_key(|&atom| (std::cmp::Reverse(graph.round_of_atom(atom)), atom));
    let fact = |&atom: &AtomId| Fact {
        text: state.materialization.text(atom),
        round: graph.round_of_atom(atom),
        holds: state.what_if.holds(atom),
        statement: graph.edge(graph.edges_into(atom)[0]).statement,
    };
    Panel::Facts(Facts { total: atoms.len() + matches.count(), facts: atoms.iter().map(fact).collect() })
}
