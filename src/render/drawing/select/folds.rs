//! Folds of facts that are not drawn: one for each predicate, joined by the rules between them, and one for the
//! premises of an edge that has too many.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::census::Census;
use super::selection::{EDGES_LOOKED_AT, Selection};
use crate::base::{counted, grouped};
use crate::graph::{AtomId, EdgeId};
use crate::kb::{PredicateId, RuleId};
use crate::render::drawing::annotated::{AnnotatedGraph, Hyperedge};
use crate::render::drawing::emphasis::Emphasis;
use crate::render::drawing::labels;
use crate::render::drawing::model::{Click, Highlighter, NodeKey, Shape};
use crate::render::drawing::overlay::Extra;

/// Beyond these, the predicates with the fewest facts share one fold.
const MAX_FOLDS: usize = 9;
const MAX_RULES: usize = 12;

/// Whether the folds of predicates are joined to each other and to the drawn facts.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Folds {
    Linked,
    Apart,
    None,
}

/// The facts of one predicate that are not drawn.
struct Remainder {
    predicate: PredicateId,
    count: usize,
    first: AtomId,
}

fn fold(label: String, first: AtomId, emphasis: Emphasis) -> Extra {
    Extra {
        text: format!("{label}, folded"),
        click: Click::Open(first),
        ..Extra::new(Shape::Fold, label, emphasis)
    }
}

/// Folds the premises that were left off their edges, and says how many there are.
pub(super) fn fold_premises(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    highlight: Highlighter,
) -> usize {
    let atoms = &annotated.graph.atoms;
    let mut total = 0;
    for edge in selection.nodes.clone() {
        let Some(Hyperedge { premises, .. }) = annotated.hyperedge(edge) else { continue };
        let mut hidden: Vec<_> = premises.iter().copied().filter(|&atom| !selection.has_atom(atom)).collect();
        hidden.sort_unstable();
        hidden.dedup();
        let Some(&first) = hidden.first() else { continue };
        let is_one_predicate = hidden.iter().all(|&atom| atoms.predicate(atom) == atoms.predicate(first));
        let label = if is_one_predicate && !annotated.graph.is_labelled() {
            format!("{}, {}", annotated.program.shown(atoms.predicate(first)), counted(hidden.len(), "fact"))
        } else {
            counted(hidden.len(), "more premise")
        };
        let id = format!("… premises of {}", labels::id(annotated, edge));
        let key = selection.add_extra(Extra { id, ..fold(label, first, highlight(edge)) });
        selection.overlay.folded_premises.insert(edge, key);
        total += hidden.len();
    }
    total
}

/// Folds all the facts of the census that are not drawn.
pub(super) fn fold_predicates(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    census: &Census,
    style: Folds,
    emphasis: Emphasis,
) {
    let AnnotatedGraph { program, graph, .. } = annotated;
    let remainder = |(&predicate, atoms): (&PredicateId, &Vec<AtomId>)| {
        let first = atoms.iter().copied().find(|&atom| !selection.has_atom(atom))?;
        let is_counted = |&atom: &AtomId| graph.atoms.predicate(atom) == predicate && census.has_atom(atom);
        Some(Remainder {
            predicate,
            count: atoms.len() - selection.atoms().filter(is_counted).count(),
            first,
        })
    };
    let mut remainders: Vec<_> = census.atoms.iter().filter_map(remainder).collect();
    remainders.sort_by_key(|remainder| Reverse(remainder.count));
    let others =
        remainders.split_off(if remainders.len() > MAX_FOLDS { MAX_FOLDS - 1 } else { remainders.len() });

    let mut folds = BTreeMap::new();
    for Remainder { predicate, count, first } in remainders {
        let name = program.shown(predicate);
        let id = format!("… {name}/{}", graph.atoms.arguments(first).len());
        let label = format!("{name}, {}", counted(count, "fact"));
        folds.insert(predicate, selection.add_extra(Extra { id, ..fold(label, first, emphasis) }));
    }
    if let Some(largest) = others.first() {
        let count: usize = others.iter().map(|remainder| remainder.count).sum();
        let label = format!("{} more predicates, {}", grouped(others.len()), counted(count, "fact"));
        selection.add_extra(Extra { id: "… others".into(), ..fold(label, largest.first, emphasis) });
    }
    if style == Folds::Linked {
        link_folds(selection, annotated, census, &folds, emphasis);
    }
}

/// The applications of one rule that are not drawn, and that conclude in one node.
struct FoldedRule {
    example: EdgeId,
    premises: Vec<NodeKey>,
}

/// Draws each rule that gives folded facts once, and the first rules that give drawn facts from folded ones.
fn link_folds(
    selection: &mut Selection,
    annotated: &AnnotatedGraph,
    census: &Census,
    folds: &BTreeMap<PredicateId, NodeKey>,
    emphasis: Emphasis,
) {
    let graph = annotated.graph;
    let fold_of = |atom| folds.get(&graph.atoms.predicate(atom)).copied();
    let is_hidden = |&edge: &EdgeId| census.has_edge(edge) && !selection.has_edge(edge);
    let mut rules: BTreeMap<(Reverse<NodeKey>, RuleId), FoldedRule> = BTreeMap::new();
    for (&(rule, predicate), &example) in &census.rules {
        let Some(&conclusion) = folds.get(&predicate) else { continue };
        let premises = graph.body(example).iter().filter_map(|&premise| fold_of(premise)).collect();
        rules.insert((Reverse(conclusion), rule), FoldedRule { example, premises });
    }
    for atom in selection.atoms() {
        for edge in graph.edges_from(atom).iter().copied().take(EDGES_LOOKED_AT).filter(is_hidden) {
            let head = graph.edge(edge).head;
            let key =
                fold_of(head).filter(|_| !selection.has_atom(head)).map(Reverse).zip(graph.edge(edge).rule);
            let Some(folded) = key.and_then(|key| rules.get_mut(&key)) else { continue };
            // A drawn fact stands in only where no fold does.
            if fold_of(atom).is_none() && folded.premises.len() < graph.body(edge).len() {
                folded.premises.push(NodeKey::Atom(atom));
            }
        }
        for example in graph.edges_into(atom).iter().copied().take(EDGES_LOOKED_AT).filter(is_hidden) {
            let hidden = graph.body(example).iter().filter(|&&premise| !selection.has_atom(premise));
            let premises = hidden.filter_map(|&premise| fold_of(premise)).collect();
            if let Some(rule) = graph.edge(example).rule {
                rules.entry((Reverse(NodeKey::Atom(atom)), rule)).or_insert(FoldedRule { example, premises });
            }
        }
    }
    let linked = rules.into_iter().filter(|(_, folded)| !folded.premises.is_empty());
    for ((Reverse(conclusion), _), FoldedRule { example, premises }) in linked.take(MAX_RULES) {
        let name = labels::name(annotated, NodeKey::Edge(example));
        let overlaid = selection.overlaid(annotated);
        let extra = Extra {
            id: format!("… {name}: {} by {:?}", labels::id(&overlaid, conclusion), graph.edge(example).rule),
            text: format!(
                "Applications of {name}, folded, which give {}",
                labels::name(&overlaid, conclusion)
            ),
            click: Click::ShowStatement,
            statement: graph.edge(example).statement,
            premises,
            conclusion: Some(conclusion),
            ..Extra::new(Shape::Pill, name, emphasis)
        };
        selection.add_extra(extra);
    }
}
