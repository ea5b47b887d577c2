//! Properties, read forwards or backwards, and which includes which.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};

use crate::base::{Id, IdVec, id_type};
use crate::kb::{Expr, Name, StatementId};

id_type!(/** A property, or its inverse, which comes next. */ Role);

impl Role {
    pub fn inverse(self) -> Self {
        Self::new(self.index() ^ 1)
    }

    pub fn is_inverse(self) -> bool {
        self.index() % 2 == 1
    }

    pub fn both_ways(self) -> [Self; 2] {
        [self, self.inverse()]
    }
}

#[derive(Default)]
pub(super) struct Entry {
    pub name: Name,
    pub above: Vec<(Role, StatementId)>,
    pub below: Vec<(Role, StatementId)>,
    /// The chains of two or more that it is said to include.
    pub chains: Vec<(Vec<Role>, StatementId)>,
    closures: [OnceCell<Vec<Role>>; 2],
    bits: OnceCell<Vec<u64>>,
}

/// All inclusions must be in before any closure is asked for.
#[derive(Default)]
pub(super) struct Roles {
    pub all: IdVec<Role, Entry>,
    ids: HashMap<Name, Role>,
}

/// These roles and all that `next` leads to, sorted.
fn closure<I: Iterator<Item = Role>>(start: Role, next: impl Fn(Role) -> I) -> Vec<Role> {
    let (mut found, mut seen, mut done) = (vec![start], HashSet::from_iter([start]), 0);
    while let Some(&role) = found.get(done) {
        found.extend(next(role).filter(|&own| seen.insert(own)));
        done += 1;
    }
    found.sort_unstable();
    found
}

impl Roles {
    pub fn find(&self, name: &str) -> Option<Role> {
        self.ids.get(name).copied()
    }

    pub fn role(&mut self, expr: &Expr) -> Role {
        let Some(name) = expr.name() else { return self.role(&expr.view().1[0]).inverse() };
        *self.ids.entry(name.clone()).or_insert_with(|| {
            [(); 2].map(|()| self.all.push(Entry { name: name.clone(), ..Entry::default() }))[0]
        })
    }

    pub fn expr(&self, role: Role) -> Expr {
        let name = Expr::Name(self.all[role].name.clone());
        if role.is_inverse() { name.inverse() } else { name }
    }

    pub fn include(&mut self, chain: &[Role], above: Role, statement: StatementId) {
        let mirrored: Vec<_> = chain.iter().rev().map(|link| link.inverse()).collect();
        for (chain, above) in [(chain, above), (&mirrored, above.inverse())] {
            match *chain {
                [below] if self.all[below].above.last() == Some(&(above, statement)) => {}
                [below] => {
                    self.all[below].above.push((above, statement));
                    self.all[above].below.push((below, statement));
                }
                _ => self.all[above].chains.push((chain.to_vec(), statement)),
            }
        }
    }

    /// Itself too.
    pub fn supers(&self, role: Role) -> &[Role] {
        self.all[role].closures[0]
            .get_or_init(|| closure(role, |own| self.all[own].above.iter().map(|&(next, _)| next)))
    }

    pub fn subs(&self, role: Role) -> &[Role] {
        self.all[role].closures[1]
            .get_or_init(|| closure(role, |own| self.all[own].below.iter().map(|&(next, _)| next)))
    }

    /// A quick test for being above a role.
    pub fn above(&self, below: Role) -> impl Fn(Role) -> bool {
        let bits = self.all[below].bits.get_or_init(|| {
            let mut bits = vec![0; self.all.len().div_ceil(64)];
            self.supers(below).iter().for_each(|own| bits[own.index() / 64] |= 1 << (own.index() % 64));
            bits
        });
        |role| bits.get(role.index() / 64).is_some_and(|word| word >> (role.index() % 64) & 1 == 1)
    }

    pub fn is_below(&self, below: Role, above: Role) -> bool {
        self.above(below)(above)
    }

    /// Whether no chain is included in it, so that it holds only along one edge.
    pub fn is_simple(&self, role: Role) -> bool {
        self.subs(role).iter().all(|&own| self.all[own].chains.is_empty())
    }

    /// The roles that can be on a path along which it holds.
    pub fn parts(&self, role: Role) -> Vec<Role> {
        closure(role, |own| {
            self.all[own]
                .below
                .iter()
                .map(|&(next, _)| next)
                .chain(self.all[own].chains.iter().flat_map(|(links, _)| links.iter().copied()))
        })
    }

    /// Whether every subset of the axioms that puts the one below the other makes them equal.
    pub fn are_twins(&self, below: Role, above: Role) -> bool {
        let mut ways = self.all[below].above.iter().filter(|&&(own, _)| self.is_below(own, above));
        below == above
            || ways
                .all(|&(own, statement)| own == above && self.all[above].above.contains(&(below, statement)))
    }
}
