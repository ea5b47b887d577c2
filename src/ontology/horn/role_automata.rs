//! Eliminates role chains with role automata: `A ⊑ ∀r.B` becomes propagations that each follow one edge.
//!
//! The paths that imply `r` form a regular language if the RBox is regular. Each state of its automaton
//! becomes a concept name, and each transition a propagation. Invariant: a transition that comes from a role
//! inclusion carries the statement of that inclusion, so a path is accepted under a subset of the axioms only
//! if that subset entails it.
//!
//! Source: Horrocks and Sattler, *Decidability of SHIQ with Complex Role Inclusion Axioms*, Artificial
//! Intelligence 2004. The tracking of statements is our own.

use super::ids::ConceptId;
use super::normal_form::{Implication, NormalForm, RoleInclusion};
use crate::kb::StatementId;
use crate::ontology::role_hierarchy::{Role, ToldChain};

/// Chains within chains multiply the states. One restriction may take this many, and automata may nest this
/// deep.
const MAX_STATES: usize = 500;
const MAX_NESTING: usize = 20;

/// `source ⊑ ∀role.target`, where the role need not be simple.
#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub source: ConceptId,
    pub role: Role,
    pub target: ConceptId,
    pub statement: Option<StatementId>,
}

/// Adds the normal axioms for a transition. Returns `false` if they miss some paths, because an automaton
/// would be too large or the RBox is not regular.
#[must_use]
pub(super) fn add_transition(forms: &mut NormalForm, transition: Transition) -> bool {
    let concepts_before = forms.concepts.len();
    let mut builder = AutomatonBuilder { forms, open_roles: Vec::new(), concepts_before, is_exact: true };
    builder.add_transition(transition);
    builder.is_exact
}

/// A state from which a path for the role may begin, with the statement that lets it.
#[derive(Clone, Copy)]
struct Start {
    state: ConceptId,
    statement: Option<StatementId>,
}

struct AutomatonBuilder<'a> {
    forms: &'a mut NormalForm,
    /// The roles whose automata are being built, one inside another.
    open_roles: Vec<Role>,
    concepts_before: usize,
    is_exact: bool,
}

impl AutomatonBuilder<'_> {
    fn add_transition(&mut self, transition: Transition) {
        let Transition { source, role, target, statement } = transition;
        if !self.forms.roles.chains(role).is_empty() && self.may_expand(role) {
            let accepting = self.add_automaton(source, role);
            self.forms.imply(vec![accepting], target, statement);
        } else {
            self.add_edge_and_subroles(transition);
        }
    }

    /// Accepts one edge, and the chains of the strict subroles, but not the chains of the role itself.
    fn add_edge_and_subroles(&mut self, Transition { source, role, target, statement }: Transition) {
        self.forms.propagate(source, role, target, statement);
        let roles = &self.forms.roles;
        let subroles = roles.subroles(role).iter().copied();
        let with_chains: Vec<_> =
            subroles.filter(|&sub| sub != role && !roles.chains(sub).is_empty()).collect();
        for sub in with_chains {
            if self.may_expand(sub) {
                let premises = vec![self.add_automaton(source, sub)];
                let role_premises = vec![RoleInclusion { sub, sup: role }];
                self.forms.add_implication(Implication {
                    premises,
                    conclusion: target,
                    statement,
                    role_premises,
                });
            }
        }
    }

    /// A role is not expanded inside its own automaton. That loses nothing if the role is merely transitive.
    fn may_expand(&mut self, role: Role) -> bool {
        let is_open = self.open_roles.contains(&role);
        let is_too_large = self.forms.concepts.len() - self.concepts_before > MAX_STATES
            || self.open_roles.len() > MAX_NESTING;
        let is_irregular =
            is_open && self.forms.roles.chains(role).iter().any(|chain| !chain.is_transitivity_of(role));
        self.is_exact &= !is_too_large && !is_irregular;
        !is_open && !is_too_large
    }

    /// A state for the elements that `role` leads to from those in `previous`.
    fn add_state_after(&mut self, previous: ConceptId, role: Role) -> ConceptId {
        self.forms.add_auxiliary(self.forms.exists_meaning(role.inverse(), previous))
    }

    /// A state for the elements from which `role` leads only to `accepting`.
    fn add_start_state(&mut self, role: Role, accepting: ConceptId) -> ConceptId {
        self.forms.add_auxiliary(self.forms.for_all_meaning(role, accepting))
    }

    /// Adds the automaton of `role` with `initial` as its initial state, and gives its accepting state.
    fn add_automaton(&mut self, initial: ConceptId, role: Role) -> ConceptId {
        self.open_roles.push(role);
        let accepting = self.add_state_after(initial, role);
        let chains = self.forms.roles.chains(role).to_vec();
        let (transitivities, others): (Vec<_>, Vec<_>) =
            chains.iter().partition(|chain| chain.is_transitivity_of(role));
        // After the other links of `s₁ ∘ … ∘ sₙ ∘ r ⊑ r`, a path for `r` starts again.
        let is_right_recursive =
            |chain: &ToldChain| chain.links[0] != role && chain.links.last() == Some(&role);
        let restart = chains.iter().any(is_right_recursive).then(|| self.add_start_state(role, accepting));

        let mut starts = vec![Start { state: initial, statement: None }];
        for &ToldChain { statement, .. } in transitivities {
            starts.push(if chains.len() == 1 {
                Start { state: accepting, statement: Some(statement) }
            } else {
                // A normal axiom has one statement, and the next step may need its own for another chain.
                let state = self.add_start_state(role, accepting);
                self.forms.imply(vec![accepting], state, Some(statement));
                Start { state, statement: None }
            });
        }
        starts.extend(restart.map(|state| Start { state, statement: None }));

        for &Start { state, statement } in &starts {
            self.add_edge_and_subroles(Transition { source: state, role, target: accepting, statement });
        }
        for chain in others {
            let ToldChain { ref links, statement } = *chain;
            if links[0] == role {
                self.add_path(accepting, &links[1..], accepting, statement);
                continue;
            }
            for start in &starts {
                match restart {
                    Some(restart) if is_right_recursive(chain) => {
                        self.add_path(start.state, &links[..links.len() - 1], restart, statement);
                    }
                    _ => self.add_path(start.state, links, accepting, statement),
                }
            }
        }
        self.open_roles.pop();
        accepting
    }

    /// Adds a transition for each link, through new states. The last one carries `statement`.
    fn add_path(&mut self, mut source: ConceptId, links: &[Role], target: ConceptId, statement: StatementId) {
        let Some((&last, others)) = links.split_last() else { return };
        for &role in others {
            let next = self.add_state_after(source, role);
            self.add_transition(Transition { source, role, target: next, statement: None });
            source = next;
        }
        self.add_transition(Transition { source, role: last, target, statement: Some(statement) });
    }
}
