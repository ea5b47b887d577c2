//! The RBox: the told inclusions between roles, and their reflexive and transitive closure.
//!
//! With each inclusion `r ⊑ s` it holds `r⁻ ⊑ s⁻`. Closures are cached, so all inclusions must be added
//! before any query.

use std::cell::OnceCell;

use foldhash::HashSet;

use crate::base::{Id, IdVec, id_type};
use crate::kb::StatementId;

id_type!(/** A property or its inverse. Property `n` is role `2n`, and its inverse is role `2n + 1`. */ Role);

impl Role {
    pub fn of_property(property: usize) -> Self {
        Self::new(2 * property)
    }

    pub fn property(self) -> usize {
        self.index() / 2
    }

    pub fn inverse(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    pub fn is_inverse(self) -> bool {
        self.index() % 2 == 1
    }

    pub fn with_inverse(self) -> [Self; 2] {
        [self, self.inverse()]
    }
}

/// The other side of a told inclusion, with the statement that tells it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct ToldRole {
    pub role: Role,
    pub statement: StatementId,
}

/// A chain of two roles or more, with the statement that includes it in some role.
#[derive(Clone)]
pub(super) struct ToldChain {
    pub links: Vec<Role>,
    pub statement: StatementId,
}

impl ToldChain {
    /// Whether it is `role ∘ role`.
    pub fn is_transitivity_of(&self, role: Role) -> bool {
        self.links == [role, role]
    }
}

#[derive(Default)]
struct Entry {
    told_superroles: Vec<ToldRole>,
    told_subroles: Vec<ToldRole>,
    chains: Vec<ToldChain>,
    superroles: OnceCell<Vec<Role>>,
    subroles: OnceCell<Vec<Role>>,
    superrole_bits: OnceCell<Vec<u64>>,
}

#[derive(Default)]
pub(super) struct RoleHierarchy {
    entries: IdVec<Role, Entry>,
}

/// `start` and all the roles that can be reached from it, sorted.
fn reachable<I: Iterator<Item = Role>>(start: Role, successors: impl Fn(Role) -> I) -> Vec<Role> {
    let mut found = vec![start];
    let mut seen = HashSet::from_iter([start]);
    let mut expanded_count = 0;
    while let Some(&role) = found.get(expanded_count) {
        found.extend(successors(role).filter(|&successor| seen.insert(successor)));
        expanded_count += 1;
    }
    found.sort_unstable();
    found
}

impl RoleHierarchy {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Adds a role, its inverse, and all roles that are numbered before them.
    pub fn add_role(&mut self, role: Role) {
        while self.entries.len() < 2 * (role.property() + 1) {
            self.entries.push(Entry::default());
        }
    }

    /// Adds `chain ⊑ sup`, and any of these roles that are new.
    pub fn add_inclusion(&mut self, chain: &[Role], sup: Role, statement: StatementId) {
        for &role in chain.iter().chain([&sup]) {
            self.add_role(role);
        }
        let inverse_chain: Vec<_> = chain.iter().rev().map(|link| link.inverse()).collect();
        for (chain, sup) in [(chain, sup), (&inverse_chain, sup.inverse())] {
            let told = ToldRole { role: sup, statement };
            match *chain {
                [sub] if self.entries[sub].told_superroles.last() == Some(&told) => {}
                [sub] => {
                    self.entries[sub].told_superroles.push(told);
                    self.entries[sup].told_subroles.push(ToldRole { role: sub, statement });
                }
                _ => self.entries[sup].chains.push(ToldChain { links: chain.to_vec(), statement }),
            }
        }
    }

    /// Empty for a role that was never added.
    pub fn told_subroles(&self, role: Role) -> &[ToldRole] {
        self.entries.get(role).map_or(&[], |entry| &entry.told_subroles)
    }

    /// The chains that it is told to include. Empty for a role that was never added.
    pub fn chains(&self, role: Role) -> &[ToldChain] {
        self.entries.get(role).map_or(&[], |entry| &entry.chains)
    }

    /// Whether it includes no chain, directly or through a subrole. A role that was never added is simple.
    pub fn is_simple(&self, role: Role) -> bool {
        self.entries.get(role).is_none() || self.subroles(role).iter().all(|&sub| self.chains(sub).is_empty())
    }

    /// The roles that can label an edge of a path that implies `role`, sorted.
    pub fn roles_on_paths(&self, role: Role) -> Vec<Role> {
        reachable(role, |sup| {
            let links = self.chains(sup).iter().flat_map(|chain| chain.links.iter().copied());
            self.told_subroles(sup).iter().map(|told| told.role).chain(links)
        })
    }

    /// Sorted, and with `role` itself.
    pub fn superroles(&self, role: Role) -> &[Role] {
        let told_superroles = |sub| self.entries[sub].told_superroles.iter().map(|told: &ToldRole| told.role);
        self.entries[role].superroles.get_or_init(|| reachable(role, told_superroles))
    }

    /// Sorted, and with `role` itself.
    pub fn subroles(&self, role: Role) -> &[Role] {
        let told_subroles = |sup| self.told_subroles(sup).iter().map(|told| told.role);
        self.entries[role].subroles.get_or_init(|| reachable(role, told_subroles))
    }

    /// A test, in constant time, for being a superrole of `sub`.
    pub fn superrole_test(&self, sub: Role) -> impl Fn(Role) -> bool {
        let bits = self.entries[sub].superrole_bits.get_or_init(|| {
            let mut bits = vec![0; self.len().div_ceil(64)];
            for sup in self.superroles(sub) {
                bits[sup.index() / 64] |= 1 << (sup.index() % 64);
            }
            bits
        });
        |sup| bits.get(sup.index() / 64).is_some_and(|word| word >> (sup.index() % 64) & 1 == 1)
    }

    pub fn is_subrole(&self, sub: Role, sup: Role) -> bool {
        self.superrole_test(sub)(sup)
    }

    /// Whether every subset of the axioms that entails `sub ⊑ sup` also entails `sup ⊑ sub`.
    pub fn is_inclusion_always_equivalence(&self, sub: Role, sup: Role) -> bool {
        let is_told_both_ways = |told: &ToldRole| {
            told.role == sup && self.entries[sup].told_superroles.contains(&ToldRole { role: sub, ..*told })
        };
        let first_steps = self.entries[sub].told_superroles.iter();
        sub == sup || first_steps.filter(|told| self.is_subrole(told.role, sup)).all(is_told_both_ways)
    }
}
