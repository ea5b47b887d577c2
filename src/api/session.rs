//! A knowledge base with its graph. Any number of goals share one.

use super::Roles;
use super::options::Role;
use crate::base::{Budget, Id, Interner, Outcome, id_type};
use crate::chase::Chase;
use crate::graph::{AtomId, Graph, WhatIf};
use crate::kb::{ConstantId, FALSE, Goal, KnowledgeBase, unquoted};

id_type!(/** A row of values for a query's variables. */ AnswerId);

pub(crate) struct Session {
    pub kb: KnowledgeBase,
    pub chase: Chase,
}

/// The answers to a query, each once.
pub(crate) struct Answers {
    rows: Interner<AnswerId, ConstantId>,
    order: Vec<AnswerId>,
    pub outcome: Outcome,
}

impl Session {
    pub fn new(kb: KnowledgeBase, budget: &mut Budget) -> Self {
        Self::with_edge_room(kb, usize::MAX, budget)
    }

    /// A session that may let its edges go. It can then explain and query, but not draw or switch statements off.
    pub fn with_edge_room(kb: KnowledgeBase, bytes: usize, budget: &mut Budget) -> Self {
        Self { chase: Chase::new(&kb, bytes, budget), kb }
    }

    pub fn graph(&self) -> &Graph {
        &self.chase.graph
    }

    pub fn text(&self, atom: AtomId) -> String {
        self.graph().text(&self.kb, atom)
    }

    /// Whether a constraint derives `false`.
    pub fn is_inconsistent(&mut self, what_if: &WhatIf) -> bool {
        let predicate = self.kb.predicates.find(FALSE);
        let atom = predicate.and_then(|predicate| self.chase.graph.atoms.find(predicate, std::iter::empty()));
        atom.is_some_and(|atom| what_if.holds(atom))
    }

    pub fn what_if(&self, roles: &Roles, budget: &mut Budget) -> Result<WhatIf, Outcome> {
        if !roles.values().contains(&Role::Off) {
            return Ok(WhatIf::default());
        }
        WhatIf::new(self.graph(), |statement| roles[statement] == Role::Off, budget)
    }

    /// The values that the selected variables take in the goal's matches, sorted.
    pub fn query(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        roles: &Roles,
        limit: Option<usize>,
        budget: &mut Budget,
    ) -> Answers {
        let (mut rows, mut row) = (Interner::default(), Vec::new());
        let searched = self.what_if(roles, budget).and_then(|what_if| {
            let collect = |values: &[ConstantId], atoms: &[AtomId], budget: &Budget| {
                if !atoms.iter().all(|&atom| what_if.holds(atom)) {
                    return Ok(());
                }
                row.clear();
                row.extend(selected.iter().map(|&variable| values[variable]));
                if limit == Some(rows.len()) && rows.find(&row).is_none() {
                    return Err(Outcome::Limit);
                }
                rows.intern(&row);
                budget.hold(rows.bytes())
            };
            match self.chase.outcome {
                Outcome::Complete => self.chase.each_match(&self.kb, goal, budget, collect),
                // What a stopped chase derived still holds, so it gets a moment to give answers.
                stopped => self
                    .chase
                    .each_match(&self.kb, goal, &mut Budget::moment(), collect)
                    .or(Ok(()))
                    .and(Err(stopped)),
            }
        });
        let ranks = self.constant_ranks();
        let mut order: Vec<_> = (0..rows.len()).map(AnswerId::new).collect();
        let ranked = |id: AnswerId| rows[id].iter().map(|constant| ranks[constant.index()]);
        order.sort_unstable_by(|&a, &b| ranked(a).cmp(ranked(b)));
        Answers { rows, order, outcome: searched.err().unwrap_or(Outcome::Complete) }
    }

    /// Each constant's place in an order that puts numbers first, by value, and the rest by their text.
    fn constant_ranks(&self) -> Vec<u32> {
        let number = |name: &str| {
            name.parse::<f64>().ok().filter(|_| name.starts_with(|c: char| c == '-' || c.is_ascii_digit()))
        };
        let key =
            |(name, at)| (number(name).unwrap_or(f64::INFINITY), str::trim_start_matches(name, '"'), at);
        let mut sorted: Vec<(f64, &str, usize)> = self.kb.constants.all().zip(0..).map(key).collect();
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(b.1)));
        let mut ranks = vec![0; sorted.len()];
        sorted.iter().zip(0..).for_each(|(constant, rank)| ranks[constant.2] = rank);
        ranks
    }
}

impl Answers {
    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// The rows, with constants as a program writes them.
    pub fn rows<'a>(&'a self, kb: &'a KnowledgeBase) -> impl Iterator<Item = Vec<&'a str>> {
        self.order.iter().map(|&id| self.rows[id].iter().map(|&constant| &kb.constants[constant]).collect())
    }

    /// The rows, with strings out of their quotes.
    pub fn values<'a>(&'a self, kb: &'a KnowledgeBase) -> impl Iterator<Item = Vec<String>> {
        self.rows(kb).map(|row| row.into_iter().map(unquoted).collect())
    }
}
