//! The hierarchy of roles, and how universal restrictions travel along the transitive ones.

use foldhash::{HashMap, HashSet};

use super::forms::{Demand, Form, Role, SymbolId};
use super::normalize::{Normalizer, unsure_if_unnamed};
use crate::kb::{Expr, StatementId};
use crate::ontology::claims::Claim;

#[derive(Default)]
pub(super) struct Roles {
    /// The roles directly below each, with the axiom that says so.
    below: HashMap<Role, Vec<(Role, StatementId)>>,
    transitive: HashMap<SymbolId, Vec<StatementId>>,
    composite: HashSet<SymbolId>,
    /// The entries that carry a universal restriction, by its symbol.
    carried: HashMap<SymbolId, Vec<usize>>,
    /// The classes whose members have a named individual along a role.
    pub values: Vec<(SymbolId, Role)>,
    /// The roles along which neighbours are limited.
    pub counted: Vec<Role>,
}

impl Roles {
    pub fn is_simple(&self, role: Role) -> bool {
        !self.composite.contains(&role.symbol)
    }

    /// These roles and all below them, whichever way round.
    fn within(&self, roles: &[Role]) -> HashSet<SymbolId> {
        let (mut found, mut waiting) = (HashSet::default(), roles.to_vec());
        while let Some(role) = waiting.pop() {
            if found.insert(role.symbol) {
                waiting.extend(self.below.get(&role).into_iter().flatten().map(|own| own.0));
            }
        }
        found
    }
}

impl Normalizer<'_> {
    /// Must come before any axiom is taken in.
    pub fn survey(&mut self, axioms: &[(StatementId, Vec<Claim>)]) {
        let (mut above, mut waiting) = (HashMap::<_, Vec<_>>::default(), Vec::new());
        for (statement, claim) in
            axioms.iter().flat_map(|(id, claims)| claims.iter().map(move |claim| (*id, claim)))
        {
            let Claim::Role(chain, whole) = claim else { continue };
            let (chain, whole): (Vec<_>, _) =
                (chain.iter().map(|link| self.role(link)).collect(), self.role(whole));
            if let [part] = chain[..] {
                self.roles.below.entry(whole).or_default().push((part, statement));
                self.roles.below.entry(whole.inverse()).or_default().push((part.inverse(), statement));
                above.entry(part.symbol).or_default().push(whole.symbol);
            } else if chain == [whole; 2] {
                self.roles.transitive.entry(whole.symbol).or_default().push(statement);
                waiting.push(whole.symbol);
            }
        }
        while let Some(role) = waiting.pop() {
            if self.roles.composite.insert(role) {
                waiting.extend(above.get(&role).into_iter().flatten());
            }
        }
    }

    /// The class of those whose neighbours along a role are all in the filler.
    fn only(&mut self, role: Role, filler: SymbolId) -> SymbolId {
        let [name, filler] = [role.symbol, filler].map(|id| self.normal.symbols[id].meaning.clone());
        self.symbol(
            &Expr::of("ObjectAllValuesFrom", [if role.is_inverse { name.inverse() } else { name }, filler]),
            1,
        )
    }

    /// A restriction on a role holds on each role below it, and on a transitive one it holds of the neighbours in turn.
    pub fn all(&mut self, demand: Demand) {
        let Demand { class, role, filler } = demand;
        if filler == SymbolId::thing() {
            return;
        } else if self.roles.is_simple(role) || class == SymbolId::thing() {
            return self.emit(Form::All(demand));
        }
        let first = self.only(role, filler);
        self.clause(vec![class], vec![first]);
        let outer = (self.statement, std::mem::take(&mut self.is_supposing));
        let (mut waiting, mut seen) = (vec![role], HashSet::default());
        while let Some(role) = waiting.pop() {
            if !seen.insert(role) {
                continue;
            }
            let (own, start) = (self.only(role, filler), self.normal.entries.len());
            let below = self.roles.below.get(&role).into_iter().flatten().copied();
            let below: Vec<_> = below.filter(|&(part, _)| !self.roles.is_simple(part)).collect();
            waiting.extend(below.iter().map(|&(part, _)| part));
            if let Some(entries) = self.roles.carried.get(&own) {
                self.needs.entries.extend(entries);
                continue;
            }
            self.statement = None;
            self.emit(Form::All(Demand { class: own, role, filler }));
            for statement in self.roles.transitive.get(&role.symbol).cloned().unwrap_or_default() {
                self.statement = Some(statement);
                self.emit(Form::All(Demand { class: own, role, filler: own }));
            }
            for (part, statement) in below {
                self.statement = Some(statement);
                let lower = self.only(part, filler);
                self.clause(vec![own], vec![lower]);
            }
            self.roles.carried.insert(own, (start..self.normal.entries.len()).collect());
        }
        (self.statement, self.is_supposing) = outer;
    }

    /// An element without a name may stand for many, so it is unsure where it has a named one as a neighbour that counts.
    pub fn guard_values(&mut self) {
        let counted = self.roles.within(&self.roles.counted);
        for (class, role) in self.roles.values.clone() {
            if counted.contains(&role.symbol) && !self.is_strict {
                self.emit(Form::Other(unsure_if_unnamed(class)));
            }
        }
    }
}
