//! A theory as propositional clauses.
//!
//! Its *grounding* has a variable for each atom, and is exact. Its *abstraction* has one for each predicate, and so is
//! small even where the grounding is infinite: whatever a refutation uses, the abstraction has a clause for it.

use super::chase::{DisjunctiveChase, Naming, TriggerId};
use crate::base::{Budget, Id, IdVec, Lists, StopReason};
use crate::graph::AtomId;
use crate::kb::{Atom, RuleId, StatementId};
use crate::mus::{ClauseId, VarId};

/// Where a clause comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct Origin {
    pub statement: Option<StatementId>,
    pub rule: Option<RuleId>,
}

/// Each clause says that if all of its body holds, then some of its head does.
#[derive(Default)]
pub(super) struct Clauses {
    pub origins: IdVec<ClauseId, Origin>,
    pub bodies: Lists<ClauseId, VarId>,
    pub heads: Lists<ClauseId, VarId>,
    pub variable_count: usize,
    /// The first variables stand for atoms or predicates. Each later one stands for a disjunct that has several.
    pub atom_count: usize,
    /// These two are filled in by [`Clauses::pruned`].
    pub by_body: Lists<VarId, ClauseId>,
    pub by_head: Lists<VarId, ClauseId>,
}

/// The variable of an atom in a grounding, or of a predicate in an abstraction.
pub(super) fn variable_of(id: impl Id) -> VarId {
    VarId::new(id.index())
}

impl Clauses {
    fn new(atom_count: usize) -> Self {
        Self { variable_count: atom_count, atom_count, ..Self::default() }
    }

    fn add_clause(&mut self, origin: Origin, body: &[VarId], head: &[VarId]) {
        for (lists, side) in [(&mut self.bodies, body), (&mut self.heads, head)] {
            let mut variables = side.to_vec();
            variables.sort_unstable();
            variables.dedup();
            lists.push(variables);
        }
        self.origins.push(origin);
    }

    /// Adds the clauses for a rule whose head is a disjunction of conjunctions.
    fn add_rule(&mut self, origin: Origin, body: &[VarId], cases: &[Vec<VarId>]) {
        if let [conjunction] = cases {
            for &atom in conjunction {
                self.add_clause(origin, body, &[atom]);
            }
            return;
        }
        if cases.iter().any(Vec::is_empty) {
            return;
        }
        let mut head = Vec::new();
        for case in cases {
            if let [atom] = case[..] {
                head.push(atom);
                continue;
            }
            let disjunct = VarId::new(self.variable_count);
            self.variable_count += 1;
            head.push(disjunct);
            for &atom in case {
                self.add_clause(Origin::default(), &[disjunct], &[atom]);
            }
        }
        self.add_clause(origin, body, &head);
    }

    pub fn abstraction(chase: &DisjunctiveChase) -> Self {
        let mut clauses = Self::new(chase.theory.predicates.len());
        for &(statement, atom) in &chase.facts {
            clauses.add_clause(
                Origin { statement, rule: None },
                &[],
                &[variable_of(chase.atoms.predicate(atom))],
            );
        }
        let variables =
            |atoms: &[Atom]| atoms.iter().map(|atom| variable_of(atom.predicate)).collect::<Vec<_>>();
        for (id, compiled) in chase.theory.rules.iter() {
            let rule = &compiled.rule;
            let cases: Vec<_> = rule.disjuncts().map(variables).collect();
            clauses.add_rule(
                Origin { statement: rule.statement, rule: Some(id) },
                &variables(&compiled.premises),
                &cases,
            );
        }
        clauses
    }

    /// [`DisjunctiveChase::ground`] must just have succeeded.
    pub fn grounding(chase: &mut DisjunctiveChase, budget: &mut Budget) -> Result<Self, StopReason> {
        let mut clauses = Self::new(chase.atoms.interned_count());
        for &(statement, atom) in &chase.facts {
            clauses.add_clause(Origin { statement, rule: None }, &[], &[variable_of(atom)]);
        }
        for trigger in (0..chase.triggers.len()).map(TriggerId::new) {
            let instance = chase.instance(trigger, Naming::Skolem);
            let is_new = |atom: &AtomId| !instance.premises.contains(atom);
            let is_tautology = instance.cases.iter().any(|case| !case.iter().any(is_new));
            if !is_tautology {
                let new_variables =
                    |case: &Vec<AtomId>| case.iter().copied().filter(is_new).map(variable_of).collect();
                let cases: Vec<_> = instance.cases.iter().map(new_variables).collect();
                let body: Vec<_> = instance.premises.iter().copied().map(variable_of).collect();
                clauses.add_rule(
                    Origin { statement: instance.statement, rule: instance.rule },
                    &body,
                    &cases,
                );
            }
            budget.spend(8)?;
            budget.check_memory(4 * (clauses.bodies.bytes() + clauses.heads.bytes()))?;
        }
        Ok(clauses)
    }

    /// Keeps the clauses that can help to close a case: those that can fire, and whose every head leads to a `closing`
    /// variable. The others all hold once the variables that lead nowhere are true, and those that nothing gives are false.
    pub fn pruned(self, closing: &[VarId]) -> Self {
        let can_fire = self.propagate(&self.bodies, &self.heads, Vec::new(), &|_| true);
        let is_useful =
            self.propagate(&self.heads, &self.bodies, closing.to_vec(), &|clause| can_fire[clause]);
        let mut kept = Self { variable_count: self.variable_count, ..Self::new(self.atom_count) };
        for clause in self.origins.ids().filter(|&clause| is_useful[clause]) {
            kept.origins.push(self.origins[clause]);
            kept.bodies.push(self.bodies[clause].iter().copied());
            kept.heads.push(self.heads[clause].iter().copied());
        }
        kept.by_body = Lists::grouped(kept.variable_count, kept.bodies.inverse());
        kept.by_head = Lists::grouped(kept.variable_count, kept.heads.inverse());
        kept
    }

    /// Which clauses fire, starting from the variables in `pending`. An enabled clause fires once all of its side
    /// `from` is reached, and then reaches all of its side `to`.
    fn propagate(
        &self,
        from: &Lists<ClauseId, VarId>,
        to: &Lists<ClauseId, VarId>,
        mut pending: Vec<VarId>,
        is_enabled: &dyn Fn(ClauseId) -> bool,
    ) -> IdVec<ClauseId, bool> {
        let mut unreached: IdVec<ClauseId, usize> =
            from.ids().map(|clause| from[clause].len() + usize::from(!is_enabled(clause))).collect();
        let occurrences = Lists::grouped(self.variable_count, from.inverse());
        let mut is_reached = IdVec::filled(false, self.variable_count);
        pending.extend(from.ids().filter(|&clause| unreached[clause] == 0).flat_map(|clause| &to[clause]));
        while let Some(variable) = pending.pop() {
            if std::mem::replace(&mut is_reached[variable], true) {
                continue;
            }
            for &clause in &occurrences[variable] {
                unreached[clause] -= 1;
                if unreached[clause] == 0 {
                    pending.extend(&to[clause]);
                }
            }
        }
        unreached.values().iter().map(|&count| count == 0).collect()
    }
}
