//! The paths topic: the best deductive paths of a query, and its rewriting tree.

use std::mem::take;

use super::context::Presenter;
use super::parts::{choices, formula, group, header, line};
use crate::base::{StopReason, counted};
use crate::kb::KnowledgeBase;
use crate::render::paths as words;
use crate::render::prose::Tone;
use crate::render::refusal;
use crate::service::{PathOrder, PathsReport, PathsRequest, Polarity, RewritingPath, paths};
use crate::worker::topic_panel::{GroupKind, LineKind, Part, Setting};

const POLARITIES: [(&str, bool); 2] = [("Why it holds", false), ("Why it cannot hold", true)];
const ORDERS: [(&str, PathOrder); 2] =
    [("Shortest first", PathOrder::Length), ("Fewest facts first", PathOrder::Facts)];
/// The page renders a panel by recursion, so the tree is cut at this depth.
const MAX_TREE_DEPTH: usize = 12;

pub(super) fn present(presenter: &mut Presenter) {
    let settings = presenter.settings;
    presenter.add(choices(GroupKind::Choices, POLARITIES, settings.is_negative, Setting::Negative));
    presenter.add(choices(GroupKind::Choices, ORDERS, settings.path_order, Setting::PathOrder));
    let max_nodes = presenter.max_rows();
    let max_paths = max_nodes / 10;
    let max_skipped = max_nodes / 4;
    let request = PathsRequest {
        goal: presenter.state.typed_goal(),
        polarity: Polarity::negative_if(settings.is_negative),
        order: Some(settings.path_order),
        statuses: &presenter.state.statuses,
        limit: Some(max_paths),
    };
    let report = match paths(presenter.state.program(), &request, &mut presenter.budget) {
        Ok(report) => report,
        Err(refusal) => return presenter.say(refusal::sentence(&refusal).in_tone(Tone::Empty)),
    };
    let kb = presenter.state.kb();
    let cards: Vec<_> =
        (1..).zip(report.paths()).map(|(number, path)| path_card(kb, number, &path)).collect();
    let tree = tree(kb, &report, max_nodes);
    presenter.say(words::summary(&report));
    presenter.add_all(cards);

    let node_count = report.nodes().len();
    if node_count > 0 {
        let mut legend =
            "Each query implies the one that it branches from. A tick marks where a path ends.".to_owned();
        if node_count > max_nodes {
            legend += &format!(" These are the first of {}.", counted(node_count, "node"));
        }
        presenter.heading("The rewriting tree");
        presenter.advise(&legend);
        presenter.add(tree);
    }
    presenter.list_skipped(report.skipped(), words::LOGIC, max_skipped);
    if report.search_completeness().stopped == Some(StopReason::Timeout) {
        presenter.offer_more_time();
    } else if node_count > max_nodes
        || report.path_count() > max_paths
        || report.skipped().len() > max_skipped
    {
        presenter.offer_more_rows();
    }
}

fn path_card(kb: &KnowledgeBase, number: usize, path: &RewritingPath) -> Part {
    let mut parts = vec![header(words::title(number), words::size(path))];
    for query in &path.queries {
        let kind = if query.parent.is_some() { LineKind::Rewritten } else { LineKind::Plain };
        parts.push(line(kind, 0, formula(&query.query), words::justification(kb, query)));
    }
    for seed in &path.seed {
        parts.push(line(LineKind::Met, 0, formula(&seed.atom), Some(words::seed_source(kb, seed.source))));
    }
    Part::Group(GroupKind::Card, parts)
}

/// The first nodes of the tree, as groups within groups.
fn tree(kb: &KnowledgeBase, report: &PathsReport, max_nodes: usize) -> Part {
    let nodes: Vec<_> =
        report.nodes().take(max_nodes).take_while(|node| node.depth <= MAX_TREE_DEPTH).collect();
    // A node comes after its parent, so going backwards finds each subtree whole, and its children last first.
    let mut children = vec![Vec::new(); nodes.len()];
    let mut roots = Vec::new();
    for (index, node) in nodes.iter().enumerate().rev() {
        let justification = words::justification(kb, node).map(Part::Justification);
        let kind = GroupKind::Query { ends_path: report.path_ends_at(index) };
        let query = group(kind, [formula(&node.query)].into_iter().chain(justification));
        let subtree = group(
            GroupKind::Subtree,
            [query].into_iter().chain(take(&mut children[index]).into_iter().rev()),
        );
        match node.parent {
            Some(parent) => children[parent].push(subtree),
            None => roots.push(subtree),
        }
    }
    group(GroupKind::RewritingTree, roots.into_iter().rev())
}
