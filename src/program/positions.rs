//! How values flow between the columns of predicates, and so where nulls can get to.

use super::Program;
use crate::base::{Components, Id, IdVec, Lists, id_type};
use crate::kb::{Atom, PredicateId, Relation, Rule, Term, VariableId};

id_type!(/** One column of one predicate. */ PositionId);

/// Numbers the positions.
pub(super) struct Columns {
    firsts: IdVec<PredicateId, usize>,
    pub len: usize,
}

impl Columns {
    pub fn new(program: &Program) -> Self {
        let mut len = 0;
        let next = |&arity: &usize| {
            len += arity;
            len - arity
        };
        Self { firsts: program.arities.values().iter().map(next).collect(), len }
    }

    pub fn position(&self, predicate: PredicateId, column: usize) -> PositionId {
        PositionId::new(self.firsts[predicate] + column)
    }

    /// The positions at which a variable stands in some atoms.
    pub fn of(&self, atoms: &[Atom], variable: VariableId) -> Vec<PositionId> {
        let mut found = Vec::new();
        for atom in atoms {
            let columns =
                (0..atom.terms.len()).filter(|&column| atom.terms[column] == Term::Variable(variable));
            found.extend(columns.map(|column| self.position(atom.predicate, column)));
        }
        found
    }

    /// `parent[2]`, counted from 1.
    pub fn text(&self, program: &Program, position: PositionId) -> String {
        let predicate =
            PredicateId::new(self.firsts.values().partition_point(|&first| first <= position.index()) - 1);
        format!("{}[{}]", &program.predicates[predicate], position.index() - self.firsts[predicate] + 1)
    }

    /// The positions of the body from which a variable takes its value, through `X = Y` too.
    fn sources(&self, rule: &Rule, variable: VariableId) -> Vec<PositionId> {
        let (mut aliases, mut known) = (vec![variable], 0);
        while self.of(&rule.body.atoms, variable).is_empty()
            && std::mem::replace(&mut known, aliases.len()) < aliases.len()
        {
            for test in rule.body.comparisons.iter().filter(|test| test.relation == Relation::Equal) {
                if test.left.0.len() + test.right.0.len() == 2
                    && test.variables().any(|own| aliases.contains(&own))
                {
                    let new: Vec<_> = test.variables().filter(|own| !aliases.contains(own)).collect();
                    aliases.extend(new);
                }
            }
        }
        aliases.into_iter().flat_map(|alias| self.of(&rule.body.atoms, alias)).collect()
    }

    /// The positions that can hold a null, before any equality is applied.
    pub fn affected(&self, program: &Program) -> IdVec<PositionId, bool> {
        let mut affected = IdVec::filled(false, self.len);
        // A flow passes nulls on once all its sources have them.
        let (mut flows, mut waiting) = (Vec::new(), Vec::new());
        for rule in program.rules.values() {
            waiting.extend(rule.existentials.iter().flat_map(|&variable| self.of(&rule.heads, variable)));
            flows.extend(
                rule.frontier().into_iter().map(|own| (self.sources(rule, own), self.of(&rule.heads, own))),
            );
        }
        let sources = flows
            .iter()
            .enumerate()
            .flat_map(|(at, (from, _))| from.iter().map(move |&position| (position, at)));
        let flows_from = Lists::grouped(self.len, sources);
        while let Some(position) = waiting.pop() {
            if !std::mem::replace(&mut affected[position], true) {
                let open = flows_from[position].iter().map(|&at| &flows[at]);
                waiting.extend(
                    open.filter(|(from, _)| from.iter().all(|&own| affected[own])).flat_map(|(_, to)| to),
                );
            }
        }
        affected
    }

    pub fn may_be_null(&self, rule: &Rule, variable: VariableId, affected: &IdVec<PositionId, bool>) -> bool {
        let sources = self.sources(rule, variable);
        !sources.is_empty() && sources.iter().all(|&position| affected[position])
    }
}

/// The dependency graph of weak acyclicity. Equality adds nothing to it, since no null is replaced by a deeper one.
pub(super) struct Positions {
    pub columns: Columns,
    pub arcs: Lists<PositionId, PositionId>,
    cycles: Components<PositionId, PositionId>,
}

impl Positions {
    pub fn new(program: &Program) -> Self {
        let (columns, mut arcs) = (Columns::new(program), Vec::new());
        // Of the rules that are just for nulls, those of `@top` pass them on. Those of equality only replace them.
        let is_top = |rule: &Rule| {
            program.kb.foreign().zip(rule.statement).is_some_and(|(own, id)| own.background.contains(&id))
        };
        for rule in program.rules.values().iter().filter(|rule| rule.sort.is_none() || is_top(rule)) {
            for variable in rule.frontier() {
                let targets =
                    rule.existentials.iter().chain([&variable]).flat_map(|&own| columns.of(&rule.heads, own));
                let sources = columns.sources(rule, variable);
                arcs.extend(targets.flat_map(|to| sources.iter().map(move |&from| (from, to))));
            }
        }
        let arcs = Lists::grouped(columns.len, arcs.iter().copied());
        Self { cycles: arcs.cycles(), columns, arcs }
    }

    /// A position at which the rule puts a null, and one of its body that this null can come round to.
    pub fn feedback(&self, rule: &Rule) -> Option<(PositionId, PositionId)> {
        let mut invented =
            rule.existentials.iter().flat_map(|&variable| self.columns.of(&rule.heads, variable));
        invented.find_map(|made| {
            let mut sources =
                rule.frontier().into_iter().flat_map(|variable| self.columns.sources(rule, variable));
            Some((made, sources.find(|&source| self.cycles.of[source] == self.cycles.of[made])?))
        })
    }
}
