//! The things that a picture shows, and what each node says.

use super::{Item, Level, Shape};
use crate::backend::GoalState;
use crate::base::columns;
use crate::graph::{AtomId, Graph, Matches, Trace, WhatIf};
use crate::kb::Goal;
use crate::mus::Derivation;
use crate::program::Program;

#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub goal: &'a Goal,
    pub what_if: &'a WhatIf,
    pub matches: &'a Matches,
    pub trace: &'a Trace,
    pub derivation: &'a Derivation,
    pub notes: &'a Notes,
}

/// Values to write on nodes.
pub(crate) type Notes = std::collections::BTreeMap<Item, String>;

pub(crate) static NO_NOTES: Notes = Notes::new();

/// Decides how much each node stands out.
pub(crate) trait Lens {
    fn level(&self, item: Item) -> Level;
}

impl<F: Fn(Item) -> Level> Lens for F {
    fn level(&self, item: Item) -> Level {
        self(item)
    }
}

/// The usual lens: the whole graph, the trace within it, and the proof within that.
impl Lens for Subject<'_> {
    fn level(&self, item: Item) -> Level {
        let is_traced = |atom| self.trace.place(atom).is_some();
        let (survives, traced, chosen) = match item {
            Item::Atom(atom) => {
                (self.what_if.holds(atom), is_traced(atom), self.derivation.step_of.contains_key(&atom))
            }
            Item::Edge(edge) => (
                self.what_if.fires(edge),
                is_traced(self.graph.edge(edge).head),
                self.derivation.uses(self.graph, edge),
            ),
            Item::Match(id) => (self.matches.holds(id, self.what_if), true, self.derivation.goal == Some(id)),
            Item::Goal => (!self.trace.matches.is_empty(), true, self.derivation.goal.is_some()),
        };
        match (survives, traced, chosen) {
            (false, ..) => Level::Lost,
            (_, _, true) => Level::Chosen,
            (_, true, _) => Level::Traced,
            _ => Level::Whole,
        }
    }
}

/// A longer label is broken into lines, and a much longer one is cut.
const LONGEST_LINE: usize = 24;
const MOST_LINES: usize = 3;
const LONGEST_NOTE: usize = 34;

impl GoalState {
    pub fn subject<'a>(&'a self, derivation: &'a Derivation) -> Subject<'a> {
        let (graph, goal, what_if, matches, trace) = match derivation.exhibit() {
            Some(proof) => (&proof.graph, &proof.goal, &proof.what_if, &proof.matches, &proof.trace),
            None => (self.graph(), self.goal(), &self.what_if, &self.matches, &self.trace),
        };
        Subject {
            program: self.program(),
            graph,
            goal,
            what_if,
            matches,
            trace,
            derivation,
            notes: &NO_NOTES,
        }
    }
}

impl Subject<'_> {
    /// The premises and the conclusion of an edge or a match.
    pub(super) fn ends(&self, item: Item) -> Option<(&[AtomId], Item)> {
        match item {
            Item::Edge(edge) => Some((self.graph.body(edge), Item::Atom(self.graph.edge(edge).head))),
            Item::Match(id) => Some((&self.matches[id], Item::Goal)),
            Item::Atom(_) | Item::Goal => None,
        }
    }

    pub(super) fn is_stated_fact(&self, item: Item) -> bool {
        matches!(item, Item::Edge(edge) if self.graph.is_stated(self.program, edge))
    }

    pub(super) fn is_goal(&self, item: Item) -> bool {
        match item {
            Item::Atom(atom) => {
                self.goal.is_one_fact() && self.matches.ids().any(|id| self.matches[id] == [atom])
            }
            other => other == Item::Goal,
        }
    }

    /// The name of a node, uncut.
    pub(super) fn name(&self, item: Item) -> String {
        match item {
            Item::Atom(atom) => self.graph.text(self.program, atom),
            Item::Edge(edge) => match self.graph.edge(edge).statement {
                Some(statement) => self.program.kb.id(statement).to_owned(),
                None if self.graph.is_labelled() => {
                    self.graph.step(edge).map(|own| own.sign.clone()).unwrap_or_default()
                }
                None if self.graph.manner(self.program, edge).contains("equal") => "=".into(),
                None if self.program.kb.ontology().is_some() => "∴".into(),
                None => "∃".into(),
            },
            Item::Match(_) => "∧".into(),
            Item::Goal => self.goal.to_string(),
        }
    }

    pub(super) fn shape(&self, item: Item) -> Shape {
        match self.ends(item) {
            None if !self.nulls(item).is_empty() => Shape::Cloud,
            None => Shape::Box,
            Some(_) if self.is_stated_fact(item) => Shape::Tab,
            Some(_) => Shape::Pill,
        }
    }

    /// The name, broken after a bracket or a comma where it is long.
    pub(super) fn lines(&self, item: Item) -> Vec<String> {
        let name = abridged(&self.name(item), 6 * LONGEST_LINE);
        if self.ends(item).is_some() {
            let assumed = if let Item::Edge(edge) = item {
                self.graph.assumptions(self.program, edge)
            } else {
                Vec::new()
            };
            let assumed = assumed.iter().take(MOST_LINES).map(|atom| format!("not {atom}"));
            return std::iter::once(name).chain(assumed).map(|line| abridged(&line, LONGEST_LINE)).collect();
        }
        let broken = |room: usize| {
            let mut lines = vec![String::new()];
            for piece in name.split_inclusive(['(', ' ']) {
                let (is_full, last) = (lines.len() == MOST_LINES, lines.len() - 1);
                if is_full
                    || lines[last].is_empty()
                    || columns(&lines[last]) + columns(piece.trim_end()) <= room
                {
                    lines[last] += piece;
                } else {
                    lines.push(piece.into());
                }
            }
            lines
        };
        // Two lines of about equal length make the narrowest box.
        let least = if columns(&name) <= LONGEST_LINE { LONGEST_LINE } else { columns(&name) / 2 };
        let lines = (least..LONGEST_LINE + 4)
            .map(broken)
            .find(|lines| lines.len() <= 2)
            .unwrap_or_else(|| broken(LONGEST_LINE));
        lines.iter().map(|line| abridged(line.trim_end(), LONGEST_LINE + 8)).collect()
    }

    /// What the nulls of an atom stand for.
    pub(super) fn nulls(&self, item: Item) -> Vec<String> {
        let Item::Atom(atom) = item else { return Vec::new() };
        let nulls =
            self.graph.atoms.arguments(atom).iter().filter(|&&own| self.program.constants.is_null(own));
        let mut all: Vec<_> = nulls
            .filter_map(|&own| {
                Some(format!("{} is {}", &self.program.constants[own], self.program.null_words(own)?))
            })
            .collect();
        all.dedup();
        all
    }

    /// What is written under a node's name.
    pub(super) fn note(&self, item: Item) -> String {
        let label = if let Item::Atom(atom) = item { self.graph.label(atom) } else { None };
        if let Some(label) = label.filter(|own| !own.case.is_empty() && !own.is_supposed) {
            return format!("in case {}", label.case);
        }
        self.notes.get(&item).map_or_else(String::new, |note| crate::base::shortened(note, LONGEST_NOTE))
    }

    /// An atom's text, or a sentence about an edge.
    pub fn text(&self, item: Item) -> String {
        let Some((premises, conclusion)) = self.ends(item) else { return self.name(item) };
        let mut from: Vec<_> =
            premises.iter().take(12).map(|&atom| self.graph.text(self.program, atom)).collect();
        if premises.len() > from.len() {
            from.push(format!("{} more", premises.len() - from.len()));
        }
        let (name, assumed) = (
            self.name(item),
            if let Item::Edge(edge) = item { self.graph.assumptions(self.program, edge) } else { Vec::new() },
        );
        from.extend(assumed.iter().map(|atom| format!("not {atom}")));
        match item {
            Item::Match(_) if from.is_empty() => "The goal is met with no premise".into(),
            Item::Match(_) => format!("The goal is met by {}", from.join(" and ")),
            Item::Edge(edge)
                if self
                    .graph
                    .step(edge)
                    .is_some_and(|own| own.is_supposed || from.is_empty() && !own.sign.is_empty()) =>
            {
                format!("{}: {}", self.name(conclusion), self.graph.manner(self.program, edge))
            }
            Item::Edge(edge) if self.graph.edge(edge).statement.is_none() => format!(
                "{} follows from {}, {}",
                self.name(conclusion),
                from.join(" and "),
                self.graph.manner(self.program, edge)
            ),
            _ if from.is_empty() => format!("{name} states {}", self.name(conclusion)),
            _ => format!("{name} derives {} from {}", self.name(conclusion), from.join(" and ")),
        }
    }
}

/// The text without its middle, if it is too long. Facts that look alike often differ at the end.
fn abridged(text: &str, most: usize) -> String {
    let characters: Vec<_> = text.chars().collect();
    match characters.len().checked_sub(most + 1) {
        Some(_) => characters[..most / 2]
            .iter()
            .chain(&['…'])
            .chain(&characters[characters.len() + 1 - most / 2..])
            .collect(),
        None => text.to_owned(),
    }
}
