//! What the saturation knows about one kind of element, and about one existential restriction.

use foldhash::{HashMap, HashSet};

use super::ids::{ConceptId, ImplicationId};
use super::normal_form::Existential;
use crate::base::{Id, id_type};
use crate::ontology::role_hierarchy::Role;

id_type!(/** A kind of element. */ ContextId);
id_type!(/** A set of concepts that an element's predecessor may give it. */ HypothesesId);
id_type!(/** An implication that waits for a premise in one context. */ WatchId);

/// The context that stands for all named individuals at once.
pub(super) fn individuals() -> ContextId {
    ContextId::new(0)
}

pub(super) fn no_hypotheses() -> HypothesesId {
    HypothesesId::new(0)
}

/// What every element of an anonymous context is known to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Core {
    pub concept: ConceptId,
    /// The role by which it is reached, if that has a range restriction.
    pub role: Option<Role>,
}

/// `hypotheses ⊑ conclusion`, about the elements of one context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Clause {
    pub hypotheses: HypothesesId,
    pub conclusion: ConceptId,
}

impl Clause {
    pub fn unconditional(conclusion: ConceptId) -> Self {
        Self { hypotheses: no_hypotheses(), conclusion }
    }
}

/// A cell in the linked list of the implications that wait for one premise.
#[derive(Clone, Copy)]
pub(super) struct Watch {
    pub implication: ImplicationId,
    pub next: Option<WatchId>,
}

#[derive(Default)]
pub(super) struct Context {
    /// `None` for the individuals.
    pub core: Option<Core>,
    /// The conclusions of its clauses without hypotheses.
    pub subsumers: HashSet<ConceptId>,
    /// Its other clauses, by conclusion.
    conditional_subsumers: HashMap<ConceptId, Vec<HypothesesId>>,
    /// For each missing premise, the first of the implications that wait for it.
    pub watches: HashMap<ConceptId, WatchId>,
    /// The sets of two or more hypotheses that it uses.
    pub hypothesis_sets: Vec<HypothesesId>,
    /// Its clauses whose conclusion is the source of a propagation.
    pub propagating_clauses: Vec<Clause>,
    /// The existential concepts that it has derived.
    pub existentials: Vec<ConceptId>,
    /// The role and the filler of each universal concept that it has derived.
    pub universals: Vec<(Role, ConceptId)>,
    /// The existential restrictions whose successors it stands for.
    pub incoming: Vec<Existential>,
}

impl Context {
    pub fn with_core(core: Core) -> Self {
        // Most contexts of a large terminology have some dozens of subsumers, and growing the table is
        // costly.
        let subsumers = HashSet::with_capacity_and_hasher(56, Default::default());
        Self { core: Some(core), subsumers, ..Self::default() }
    }

    /// Returns whether the clause is new.
    #[inline]
    pub fn insert(&mut self, Clause { hypotheses, conclusion }: Clause) -> bool {
        if hypotheses == no_hypotheses() {
            return self.subsumers.insert(conclusion);
        }
        let known = self.conditional_subsumers.entry(conclusion).or_default();
        let is_new = !known.contains(&hypotheses);
        if is_new {
            known.push(hypotheses);
        }
        is_new
    }

    /// Each set of hypotheses under which `concept` has been derived.
    pub fn hypotheses_for(&self, concept: ConceptId) -> impl Iterator<Item = HypothesesId> {
        let conditional = self.conditional_subsumers.get(&concept).into_iter().flatten().copied();
        self.subsumers.contains(&concept).then(no_hypotheses).into_iter().chain(conditional)
    }

    /// Whether `concept` has been derived, under any hypotheses.
    pub fn may_have(&self, concept: ConceptId) -> bool {
        self.hypotheses_for(concept).next().is_some()
    }
}

/// The edges that one existential restriction makes between contexts.
pub(super) struct Edges {
    pub successor: ContextId,
    /// The contexts that have derived the restriction.
    pub predecessors: Vec<ContextId>,
    /// A predecessor that gives the successor the hypotheses of such a clause gets its conclusion.
    pub predecessor_clauses: Vec<Clause>,
}
