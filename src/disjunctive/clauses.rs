//! A theory as propositional clauses: exactly, with a variable for each atom; or in outline, with one for each predicate.

use super::chase::Chase;
use super::triggers::TriggerId;
use crate::base::{Budget, Id, IdVec, Lists, StopReason};
use crate::kb::{RuleId, StatementId};
use crate::mus::{ClauseId, VarId};

#[derive(Clone, Copy, Default)]
pub(super) struct Tag {
    pub statement: Option<StatementId>,
    pub law: Option<RuleId>,
}

/// Each clause says that all of its body implies one of its head.
#[derive(Default)]
pub(super) struct Clauses {
    pub tags: IdVec<ClauseId, Tag>,
    pub bodies: Lists<ClauseId, VarId>,
    pub heads: Lists<ClauseId, VarId>,
    /// Those from `atoms` up each stand for a disjunct that has several atoms.
    pub variables: usize,
    pub atoms: usize,
    pub by_body: Lists<VarId, ClauseId>,
    pub by_head: Lists<VarId, ClauseId>,
}

pub(super) fn var(id: impl Id) -> VarId {
    VarId::new(id.index())
}

impl Clauses {
    fn push(&mut self, tag: Tag, body: &[VarId], head: &[VarId]) {
        for (lists, own) in [(&mut self.bodies, body), (&mut self.heads, head)] {
            let mut own = own.to_vec();
            own.sort_unstable();
            own.dedup();
            lists.push(own);
        }
        self.tags.push(tag);
    }

    fn add(&mut self, tag: Tag, body: &[VarId], cases: &[Vec<VarId>]) {
        if let [only] = cases {
            return only.iter().for_each(|&atom| self.push(tag, body, &[atom]));
        } else if cases.iter().any(Vec::is_empty) {
            return;
        }
        let mut head = Vec::new();
        for case in cases {
            head.push(if let [only] = case[..] { only } else { VarId::new(self.variables) });
            if case.len() > 1 {
                self.variables += 1;
                case.iter().for_each(|&atom| self.push(Tag::default(), &head[head.len() - 1..], &[atom]));
            }
        }
        self.push(tag, body, &head);
    }

    pub fn outline(chase: &Chase) -> Self {
        let atoms = chase.theory.predicates.len();
        let mut this = Self { variables: atoms, atoms, ..Self::default() };
        for &(statement, atom) in &chase.facts {
            this.push(Tag { statement, law: None }, &[], &[var(chase.state.store.predicate(atom))]);
        }
        for (id, law) in chase.theory.laws.iter() {
            let vars =
                |atoms: &[crate::kb::Atom]| atoms.iter().map(|atom| var(atom.predicate)).collect::<Vec<_>>();
            this.add(
                Tag { statement: law.rule.statement, law: Some(id) },
                &vars(&law.rule.body.atoms),
                &law.rule.cases().map(vars).collect::<Vec<_>>(),
            );
        }
        this
    }

    /// The chase must just have been grounded.
    pub fn exact(chase: &mut Chase, budget: &mut Budget) -> Result<Self, StopReason> {
        let atoms = chase.state.store.len();
        let mut this = Self { variables: atoms, atoms, ..Self::default() };
        chase
            .facts
            .iter()
            .for_each(|&(statement, atom)| this.push(Tag { statement, law: None }, &[], &[var(atom)]));
        for trigger in (0..chase.state.triggers.len()).map(TriggerId::new) {
            let own = chase.instance(trigger, false);
            let vars = |atoms: &Vec<crate::graph::AtomId>| atoms.iter().copied().map(var).collect::<Vec<_>>();
            // A clause with one atom on both sides says nothing.
            if !own.cases.iter().any(|case| case.iter().all(|atom| own.premises.contains(atom))) {
                let is_new = |atom: &crate::graph::AtomId| !own.premises.contains(atom);
                let cases: Vec<_> = own
                    .cases
                    .iter()
                    .map(|case| vars(&case.iter().copied().filter(is_new).collect()))
                    .collect();
                this.add(Tag { statement: own.statement, law: own.law }, &vars(&own.premises), &cases);
            }
            budget.spend(8)?;
            budget.hold(4 * (this.bodies.bytes() + this.heads.bytes()))?;
        }
        Ok(this)
    }

    /// Keeps the clauses that can help to close a case: those that can fire, and whose every head leads to a closing
    /// variable. The others all hold once the variables that lead nowhere are true, and those that nothing gives are false.
    pub fn pruned(self, closing: &[VarId]) -> Self {
        let can_fire = self.reached(&self.bodies, &self.heads, Vec::new(), &|_| true);
        let is_useful = self.reached(&self.heads, &self.bodies, closing.to_vec(), &|id| can_fire[id]);
        let mut kept = Self { variables: self.variables, atoms: self.atoms, ..Self::default() };
        for id in self.tags.ids().filter(|&id| is_useful[id]) {
            kept.tags.push(self.tags[id]);
            kept.bodies.push(self.bodies[id].iter().copied());
            kept.heads.push(self.heads[id].iter().copied());
        }
        kept.by_body = Lists::grouped(kept.variables, kept.bodies.inverse());
        kept.by_head = Lists::grouped(kept.variables, kept.heads.inverse());
        kept
    }

    /// The clauses whose side `from` is wholly reached, where each of those reaches all of its other side.
    fn reached(
        &self,
        from: &Lists<ClauseId, VarId>,
        to: &Lists<ClauseId, VarId>,
        mut waiting: Vec<VarId>,
        takes: &dyn Fn(ClauseId) -> bool,
    ) -> IdVec<ClauseId, bool> {
        let mut lacking: IdVec<ClauseId, usize> =
            from.ids().map(|id| from[id].len() + usize::from(!takes(id))).collect();
        let (uses, mut is_seen) =
            (Lists::grouped(self.variables, from.inverse()), IdVec::filled(false, self.variables));
        waiting.extend(from.ids().filter(|&id| lacking[id] == 0).flat_map(|id| &to[id]));
        while let Some(own) = waiting.pop() {
            for &id in if std::mem::replace(&mut is_seen[own], true) { &[][..] } else { &uses[own] } {
                lacking[id] -= 1;
                waiting.extend(to[id].iter().filter(|_| lacking[id] == 0));
            }
        }
        lacking.values().iter().map(|&own| own == 0).collect()
    }
}
