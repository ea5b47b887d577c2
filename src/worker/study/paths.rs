//! The paths topic: the rewriting tree of a query, and its best deductive paths.

use super::Student;
use crate::base::{Outcome, counted};

use crate::paths::{Move, Node, Path, Tree, query_text};
use crate::program::Program;
use crate::service::{PathOrder, rewriting_tree};
use crate::worker::sheet::{Part, choice, group, text};

fn step(program: &Program, node: &Node) -> Vec<Part> {
    let how = match node.step {
        Move::Start => None,
        Move::Replacement(_) => Some("by "),
        Move::Unification => Some("by unifying"),
        Move::Disjointness(_) => Some("cannot be, by "),
    };
    let how = how.map(|words| {
        group("how", [Part::Text(words.into())].into_iter().chain(node.step.statement().map(Part::Chip)))
    });
    [text("code", node.text(program))].into_iter().chain(how).collect()
}

fn card(program: &Program, tree: &Tree, at: usize, path: &Path) -> Part {
    let sizes =
        [counted(tree.nodes[path.node].length, "step"), counted(path.facts().len(), "fact")].join(", ");
    let steps = tree.branch(path.node).into_iter().map(|node| {
        group(if node.parent.is_some() { "line rewritten" } else { "line" }, step(program, node))
    });
    let seed = path.seed.iter().map(|(atom, fact)| {
        let how = match *fact {
            Some(id) if program.kb.stated_atom(id).as_ref() == Some(atom) => "stated in ",
            Some(_) => "a variant of ",
            None => "assumed by the query",
        };
        let how = group("how", [Part::Text(how.into())].into_iter().chain(fact.map(Part::Chip)));
        group("line met", [text("code", query_text(program, std::slice::from_ref(atom))), how])
    });
    let heading = group("heading", [text("strong", format!("Path {}", at + 1)), text("aside", sizes)]);
    group("class", [heading].into_iter().chain(steps).chain(seed))
}

/// The first nodes of the tree, as boxes within boxes.
fn drawing(program: &Program, tree: &Tree, most: usize) -> Vec<Part> {
    /// A sheet is rendered by recursion.
    const DEEPEST: usize = 12;
    let shown = tree.nodes.iter().take(most).take_while(|node| node.length <= DEEPEST).count();
    let (mut children, mut roots) = (vec![Vec::new(); shown], Vec::new());
    for (at, node) in tree.nodes[..shown].iter().enumerate().rev() {
        let own = group(
            if tree.paths.iter().any(|path| path.node == at) { "query matched" } else { "query" },
            step(program, node),
        );
        let part =
            group("twig", [own].into_iter().chain(std::mem::take(&mut children[at]).into_iter().rev()));
        node.parent.map_or(&mut roots, |parent| &mut children[parent]).push(part);
    }
    roots.reverse();
    roots
}

impl Student<'_> {
    pub(super) fn paths(&mut self) {
        let (is_negative, order) = (self.study.is_negative, self.study.path_order);
        self.add(group(
            "segments",
            [
                choice("Why it holds", "negative", "no", !is_negative),
                choice("Why it cannot", "negative", "yes", is_negative),
            ],
        ));
        self.add(group(
            "segments",
            [
                choice("Shortest first", "paths", "length", order == PathOrder::Length),
                choice("Fewest facts first", "paths", "facts", order == PathOrder::Facts),
            ],
        ));
        let mut program = self.state.program().clone();
        let mut tree = match rewriting_tree(
            &mut program,
            self.state.typed_goal(),
            (is_negative, None),
            &self.state.roles,
            self.budget,
        ) {
            Ok(tree) => tree,
            Err((message, hint)) => {
                return self.say("empty", format!("There are no paths, since {message}: {hint}."));
            }
        };
        order.sort(&mut tree);
        let (program, rows) = (&program, self.study.rows());
        let cards: Vec<_> = tree
            .paths
            .iter()
            .take(rows / 10)
            .enumerate()
            .map(|(at, path)| card(program, &tree, at, path))
            .collect();
        let drawing = group("rewriting", drawing(program, &tree, rows));
        let end = tree
            .completeness
            .shortfall()
            .map_or(String::new(), |end| format!(" There may be more, because {}.", end.reason()));
        self.say("lead", format!("**{}.**{end}", counted(tree.paths.len(), "deductive path")));
        self.found.sheet.parts.extend(cards);
        if !tree.nodes.is_empty() {
            self.add(Part::Heading("The rewriting tree".into()));
            self.say(
                "aside",
                format!(
                    "Each query gives the one that it hangs from. A tick marks where a path ends.{}",
                    if tree.nodes.len() > rows {
                        format!(" These are the first of {}.", counted(tree.nodes.len(), "node"))
                    } else {
                        String::new()
                    }
                ),
            );
            self.add(drawing);
        }
        if !tree.skipped.is_empty() {
            self.add(Part::Heading(format!("{} outside DL-Lite", counted(tree.skipped.len(), "statement"))));
            self.add(group("lines", tree.skipped.iter().take(rows / 4).copied().map(Part::Line)));
        }
        let is_cut = tree.nodes.len() > rows || tree.paths.len() > rows / 10 || tree.skipped.len() > rows / 4;
        self.offer(
            tree.completeness.shortfall().filter(|&end| end == Outcome::Timeout).unwrap_or(if is_cut {
                Outcome::Limit
            } else {
                Outcome::Complete
            }),
        );
    }
}
