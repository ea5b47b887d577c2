//! Eliminates transitivity, by the standard encoding: if `t` is a transitive subrole of `r`, then
//! `∀r.A ⊑ ∀t.∀t.A`.
//!
//! Invariant: each step of the encoding uses one role axiom and carries its statement, so it holds for any
//! subset of the axioms.

use foldhash::HashSet;

use super::builder::Normalizer;
use super::normal_form::{NormalAxiom, Restriction};
use super::symbol::SymbolId;
use crate::kb::StatementId;
use crate::kb::owl::{Concept, PropertyExpression};
use crate::ontology::role_hierarchy::{Role, ToldRole};

impl Normalizer<'_> {
    /// Enters `chain ⊑ sup` into the role hierarchy. That must be done for all before any axiom is
    /// normalised.
    pub fn declare_role_inclusion(
        &mut self,
        chain: &[PropertyExpression],
        sup: &PropertyExpression,
        statement: StatementId,
    ) {
        let chain: Vec<_> = chain.iter().map(|link| self.role(link)).collect();
        let sup = self.role(sup);
        if chain.len() == 1 || chain == [sup; 2] {
            self.roles.add_inclusion(&chain, sup, statement);
        }
    }

    /// The symbol for `∀role.filler`, where the role is a property of the ontology or its inverse.
    fn universal_symbol(&mut self, role: Role, filler: SymbolId) -> SymbolId {
        let name = self.forms.symbols[SymbolId::of_role(role)].meaning.name().cloned().unwrap_or_default();
        let property = if role.is_inverse() {
            PropertyExpression::Inverse(name)
        } else {
            PropertyExpression::Named(name)
        };
        self.symbol(&Concept::for_all(property, self.forms.symbols[filler].meaning.clone()), 1)
    }

    /// Adds `class ⊑ ∀role.filler`.
    pub fn add_universal(&mut self, restriction: Restriction) {
        let Restriction { class, role, filler } = restriction;
        if filler == SymbolId::thing() {
            return;
        }
        if self.roles.is_simple(role) || class == SymbolId::thing() {
            self.add(NormalAxiom::ForAll(restriction));
            return;
        }
        let universal = self.universal_symbol(role, filler);
        self.add_clause(vec![class], vec![universal]);
        let mut pending = vec![role];
        let mut seen = HashSet::default();
        while let Some(role) = pending.pop() {
            if seen.insert(role) {
                let subroles = self.roles.told_subroles(role).iter().copied();
                let subroles: Vec<_> = subroles.filter(|told| !self.roles.is_simple(told.role)).collect();
                pending.extend(subroles.iter().map(|told| told.role));
                self.define_universal(role, filler, &subroles);
            }
        }
    }

    /// Makes `∀role.filler` apply to each neighbour, pass on to the neighbours if the role is transitive, and
    /// imply the same restriction on each of `subroles`.
    fn define_universal(&mut self, role: Role, filler: SymbolId, subroles: &[ToldRole]) {
        let class = self.universal_symbol(role, filler);
        if let Some(entries) = self.propagations.get(&class) {
            self.dependencies.entries.extend(entries);
            return;
        }
        let first_entry = self.forms.entries.len();
        let outer_statement = self.statement.take();
        self.add(NormalAxiom::ForAll(Restriction { class, role, filler }));
        for transitivity in self.roles.chains(role).to_vec() {
            self.statement = Some(transitivity.statement);
            self.add(NormalAxiom::ForAll(Restriction { class, role, filler: class }));
        }
        for told in subroles {
            self.statement = Some(told.statement);
            let on_subrole = self.universal_symbol(told.role, filler);
            self.add_clause(vec![class], vec![on_subrole]);
        }
        self.statement = outer_statement;
        self.propagations.insert(class, (first_entry..self.forms.entries.len()).collect());
    }
}
