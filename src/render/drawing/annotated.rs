//! What there is to draw: a hypergraph, with a goal's trace and one proof marked in it.

use std::collections::BTreeMap;

use super::emphasis::Emphasis;
use super::model::{Highlighter, NodeKey, Shape};
use super::overlay::{Extra, Overlay};
use super::select::Survey;
use crate::backend::GoalState;
use crate::graph::{AtomId, Graph, Matches, Trace, WhatIf};
use crate::kb::Goal;
use crate::mus::Derivation;
use crate::program::Program;

#[derive(Clone, Copy)]
pub(crate) struct AnnotatedGraph<'a> {
    pub program: &'a Program,
    pub graph: &'a Graph,
    pub goal: &'a Goal,
    pub what_if: &'a WhatIf,
    pub matches: &'a Matches,
    pub trace: &'a Trace,
    pub derivation: &'a Derivation,
    pub notes: &'a Notes,
    /// Without one, nothing is known to be relevant but the proof.
    pub survey: Option<&'a Survey>,
    /// The match of the user's search, which is drawn whatever the scope.
    pub found: Option<AtomId>,
    /// Whether the highlighting may choose any part of the trace, so that no narrower scope will do.
    pub lights_trace: bool,
    /// That of the selection, once there is one.
    pub overlay: Option<&'a Overlay>,
}

/// Values to write under the labels of nodes, such as probabilities.
pub(crate) type Notes = BTreeMap<NodeKey, String>;

static NO_NOTES: Notes = Notes::new();

/// An edge of the graph, or a match of the goal, which is drawn like one.
pub(super) struct Hyperedge<'a> {
    pub premises: &'a [AtomId],
    pub conclusion: NodeKey,
}

impl<'a> AnnotatedGraph<'a> {
    /// The goal's graph, unless the derivation reasons by cases, and so brings a graph with it.
    pub fn new(state: &'a GoalState, derivation: &'a Derivation) -> Self {
        let chased = Self {
            program: state.program(),
            graph: state.graph(),
            goal: state.goal(),
            what_if: &state.what_if,
            matches: &state.matches,
            trace: &state.trace,
            derivation,
            notes: &NO_NOTES,
            survey: None,
            found: None,
            lights_trace: false,
            overlay: None,
        };
        match derivation.case_graph() {
            Some(by_cases) => Self {
                graph: &by_cases.graph,
                goal: &by_cases.goal,
                what_if: &by_cases.what_if,
                matches: &by_cases.matches,
                trace: &by_cases.trace,
                ..chased
            },
            None => chased,
        }
    }

    /// The survey is of the chase's graph, so a graph of cases does without it.
    pub fn with_survey(self, survey: &'a Survey) -> Self {
        Self { survey: self.derivation.case_graph().is_none().then_some(survey), ..self }
    }

    /// The usual highlighting: the whole graph, and each narrower scope within the last.
    pub fn emphasis(&self, key: NodeKey) -> Emphasis {
        if let Some(emphasis) = self.overlaid_emphasis(key) {
            emphasis
        } else if !self.survives(key) {
            Emphasis::Lost
        } else if self.is_in_proof(key) {
            Emphasis::Chosen
        } else if self.is_relevant(key) {
            Emphasis::Relevant
        } else if self.is_traced(key) {
            Emphasis::Traced
        } else {
            Emphasis::Whole
        }
    }

    /// The emphasis of a node that no highlighting knows better.
    pub(super) fn overlaid_emphasis(&self, key: NodeKey) -> Option<Emphasis> {
        let of_blocker = || self.blocker_note(key).map(|_| Emphasis::Blocking);
        let of_others = || self.overlay?.other_emphasis.filter(|_| self.survives(key));
        self.extra(key).map(|extra| extra.emphasis).or_else(of_blocker).or_else(of_others)
    }

    pub(super) fn extra(&self, key: NodeKey) -> Option<&'a Extra> {
        let NodeKey::Extra(index) = key else { return None };
        self.overlay?.extras.get(index as usize)
    }

    pub(super) fn blocker_note(&self, key: NodeKey) -> Option<&'a String> {
        self.overlay?.blockers.get(&key)
    }

    pub(super) fn is_unlabelled(&self, key: NodeKey) -> bool {
        self.overlay.is_some_and(|overlay| overlay.unlabelled.contains(&key))
    }

    fn survives(&self, key: NodeKey) -> bool {
        match key {
            NodeKey::Atom(atom) => self.what_if.holds(atom),
            NodeKey::Edge(edge) => self.what_if.fires(edge),
            NodeKey::Match(id) => self.matches.holds(id, self.what_if),
            NodeKey::Goal | NodeKey::Extra(_) => !self.trace.matches.is_empty(),
        }
    }

    fn is_in_proof(&self, key: NodeKey) -> bool {
        match key {
            NodeKey::Atom(atom) => self.derivation.step_of.contains_key(&atom),
            NodeKey::Edge(edge) => self.derivation.uses(self.graph, edge),
            NodeKey::Match(id) => self.derivation.goal == Some(id),
            NodeKey::Goal | NodeKey::Extra(_) => self.derivation.goal.is_some(),
        }
    }

    fn is_relevant(&self, key: NodeKey) -> bool {
        self.survey.is_some_and(|Survey { relevant, .. }| match key {
            NodeKey::Atom(atom) => relevant.has_atom(atom),
            NodeKey::Edge(edge) => relevant.has_edge(edge),
            NodeKey::Match(id) => relevant.has_match(id),
            NodeKey::Goal | NodeKey::Extra(_) => !relevant.matches.is_empty(),
        })
    }

    /// Whether an atom keeps its label while those around it are dots: it is lit, or its switch has been turned off.
    pub(super) fn must_be_labelled(&self, atom: AtomId, highlight: Highlighter) -> bool {
        let is_off = |&edge| self.is_stated_fact(NodeKey::Edge(edge)) && !self.what_if.fires(edge);
        self.lights_trace && highlight(NodeKey::Atom(atom)) == Emphasis::Chosen
            || self.graph.edges_into(atom).first().is_some_and(is_off)
    }

    fn is_traced(&self, key: NodeKey) -> bool {
        match key {
            NodeKey::Atom(atom) => self.trace.place(atom).is_some(),
            NodeKey::Edge(edge) => self.trace.place(self.graph.edge(edge).head).is_some(),
            NodeKey::Match(_) | NodeKey::Goal | NodeKey::Extra(_) => true,
        }
    }

    /// `None` for an atom, and for the goal.
    pub(super) fn hyperedge(&self, key: NodeKey) -> Option<Hyperedge<'a>> {
        match key {
            NodeKey::Edge(edge) => Some(Hyperedge {
                premises: self.graph.body(edge),
                conclusion: NodeKey::Atom(self.graph.edge(edge).head),
            }),
            NodeKey::Match(id) => Some(Hyperedge { premises: &self.matches[id], conclusion: NodeKey::Goal }),
            NodeKey::Atom(_) | NodeKey::Goal | NodeKey::Extra(_) => None,
        }
    }

    /// The atom that a node states, if it is a stated fact.
    pub(super) fn stated_atom(&self, key: NodeKey) -> Option<NodeKey> {
        match key {
            NodeKey::Edge(edge) if self.graph.is_stated(self.program, edge) => {
                Some(NodeKey::Atom(self.graph.edge(edge).head))
            }
            _ => None,
        }
    }

    pub(super) fn is_stated_fact(&self, key: NodeKey) -> bool {
        self.stated_atom(key).is_some()
    }

    pub(super) fn is_goal(&self, key: NodeKey) -> bool {
        match key {
            NodeKey::Atom(atom) => {
                self.goal.is_one_fact() && self.matches.ids().any(|id| self.matches[id] == [atom])
            }
            NodeKey::Edge(_) | NodeKey::Match(_) => false,
            NodeKey::Extra(_) => self.extra(key).is_some_and(|extra| extra.is_goal),
            NodeKey::Goal => true,
        }
    }

    pub(super) fn shape(&self, key: NodeKey) -> Shape {
        match key {
            NodeKey::Atom(_) if self.is_unlabelled(key) => Shape::Dot,
            NodeKey::Edge(_) if self.is_unlabelled(key) => Shape::Junction,
            NodeKey::Atom(_) if !self.null_meanings(key).is_empty() => Shape::Cloud,
            NodeKey::Atom(_) | NodeKey::Goal => Shape::Box,
            NodeKey::Edge(_) if self.is_stated_fact(key) => Shape::Tab,
            NodeKey::Edge(_) | NodeKey::Match(_) => Shape::Pill,
            NodeKey::Extra(_) => self.extra(key).map_or(Shape::Fold, |extra| extra.shape),
        }
    }

    /// What each null of an atom stands for.
    pub(super) fn null_meanings(&self, key: NodeKey) -> Vec<String> {
        let NodeKey::Atom(atom) = key else { return Vec::new() };
        let constants = &self.program.constants;
        let nulls = self.graph.atoms.arguments(atom).iter().filter(|&&argument| constants.is_null(argument));
        let mut meanings: Vec<_> = nulls
            .filter_map(|&null| Some(format!("{} is {}", &constants[null], self.program.null_words(null)?)))
            .collect();
        meanings.dedup();
        meanings
    }
}
