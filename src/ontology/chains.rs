//! Transfers along roles that include chains. Each becomes the states of an automaton, which moves one edge at a time.

use super::forms::{ConceptId, Kind, Transfer};
use super::normalize::Normalizer;
use super::roles::Role;
use crate::base::Id;
use crate::kb::{Expr, StatementId};

/// Chains within chains multiply. One transfer may take this many states, and automata may nest this deep.
const MOST_STATES: usize = 500;
const DEEPEST: usize = 20;

struct Expansion {
    /// The roles whose automata are being built.
    open: Vec<Role>,
    first_state: ConceptId,
}

impl Normalizer<'_> {
    /// What `source` leads to by `role` is in `target`.
    pub fn transfer(
        &mut self,
        source: ConceptId,
        role: Role,
        target: ConceptId,
        statement: Option<StatementId>,
    ) {
        let expansion =
            &mut Expansion { open: Vec::new(), first_state: ConceptId::new(self.forms.concepts.len()) };
        self.along(source, role, target, statement, expansion);
    }

    fn along(
        &mut self,
        source: ConceptId,
        role: Role,
        target: ConceptId,
        statement: Option<StatementId>,
        expansion: &mut Expansion,
    ) {
        if self.forms.roles.all[role].chains.is_empty() || !self.may_open(role, expansion) {
            return self.along_parts(source, role, target, statement, expansion);
        }
        let end = self.automaton(source, role, expansion);
        self.forms.imply(vec![end], target, statement, &[]);
    }

    /// The same without the role's own chains.
    fn along_parts(
        &mut self,
        source: ConceptId,
        role: Role,
        target: ConceptId,
        statement: Option<StatementId>,
        expansion: &mut Expansion,
    ) {
        self.forms.transfers.push(Transfer {
            source,
            roles: vec![role],
            target,
            statement,
            is_upward: false,
        });
        let roles = &self.forms.roles;
        let chained: Vec<_> = roles
            .subs(role)
            .iter()
            .copied()
            .filter(|&own| own != role && !roles.all[own].chains.is_empty())
            .collect();
        for below in chained {
            if self.may_open(below, expansion) {
                let end = self.automaton(source, below, expansion);
                self.forms.imply(vec![end], target, statement, &[(below, role)]);
            }
        }
    }

    /// A role that is merely transitive loses nothing by not being opened inside itself.
    fn may_open(&mut self, role: Role, expansion: &Expansion) -> bool {
        let is_open = expansion.open.contains(&role);
        let is_large = self.forms.concepts.len() - expansion.first_state.index() > MOST_STATES
            || expansion.open.len() > DEEPEST;
        let is_irregular =
            is_open && self.forms.roles.all[role].chains.iter().any(|(links, _)| *links != [role, role]);
        self.is_partial |= is_large || is_irregular;
        !is_open && !is_large
    }

    fn state(&mut self, from: ConceptId, role: Role) -> ConceptId {
        self.forms.concept(self.forms.restriction("ObjectSomeValuesFrom", role.inverse(), from), Kind::Helper)
    }

    /// The concept of all that `source` leads to by `role`.
    fn automaton(&mut self, source: ConceptId, role: Role, expansion: &mut Expansion) -> ConceptId {
        expansion.open.push(role);
        let (end, chains) = (self.state(source, role), self.forms.roles.all[role].chains.clone());
        // Where a path may begin: at the source, at an end if the role is transitive, or after links that may come before it.
        let mut starts = vec![(source, None)];
        starts.extend(
            chains
                .iter()
                .filter(|(links, _)| *links == [role, role])
                .map(|&(_, statement)| (end, Some(statement))),
        );
        let is_prefix = |links: &[Role]| links[0] != role && links[links.len() - 1] == role;
        let again = chains.iter().any(|(links, _)| is_prefix(links)).then(|| {
            self.forms.concept(
                Expr::of("ObjectAllValuesFrom", [self.forms.roles.expr(role), self.forms.meaning(end)]),
                Kind::Helper,
            )
        });
        starts.extend(again.map(|state| (state, None)));
        // A state of its own lets a step blame one statement for starting again, and another for the chain.
        for (start, statement) in
            starts.iter_mut().filter(|(_, statement)| statement.is_some() && chains.len() > 1)
        {
            let state =
                self.forms.concept(self.forms.restriction("ObjectAllValuesFrom", role, end), Kind::Helper);
            self.forms.imply(vec![*start], state, statement.take(), &[]);
            *start = state;
        }
        for &(start, statement) in &starts {
            self.along_parts(start, role, end, statement, expansion);
        }
        for (links, statement) in chains.iter().filter(|(links, _)| *links != [role, role]) {
            let (froms, links, to) = match again.filter(|_| is_prefix(links)) {
                Some(again) => (&starts[..], &links[..links.len() - 1], again),
                None if links[0] == role => (&[(end, None)][..], &links[1..], end),
                None => (&starts[..], &links[..], end),
            };
            for &(mut from, _) in froms {
                for (at, &link) in links.iter().enumerate() {
                    let is_last = at + 1 == links.len();
                    let next = if is_last { to } else { self.state(from, link) };
                    self.along(from, link, next, is_last.then_some(*statement), expansion);
                    from = next;
                }
            }
        }
        expansion.open.pop();
        end
    }
}
