//! The ids of the Horn normal form, with those that always exist.

use crate::base::{Id, id_type};
use crate::ontology::role_hierarchy::Role;

id_type!(/** A concept name: a class, or a name that normalisation gives to a complex concept. */ ConceptId);
id_type!(/** A normal axiom `A₁ ⊓ … ⊓ Aₙ ⊑ B`. */ ImplicationId);
id_type!(/** A normal axiom `A ⊑ ∀r.B`. */ PropagationId);

pub(super) fn top() -> ConceptId {
    ConceptId::new(0)
}

pub(super) fn bottom() -> ConceptId {
    ConceptId::new(1)
}

/// `owl:sameAs`, which is an ordinary role here.
pub(super) fn same_as() -> Role {
    Role::of_property(0)
}
