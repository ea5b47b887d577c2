//! The normal axioms by premise, for the saturation, and by conclusion, for finding inferences backwards.

use super::combine::Combiner;
use super::ids::{ConceptId, ImplicationId, PropagationId};
use super::normal_form::{ConceptKind, NormalForm};
use crate::base::{IdVec, Lists};
use crate::ontology::role_hierarchy::Role;

#[derive(Clone, Copy)]
pub(super) struct OutgoingPropagation {
    pub id: PropagationId,
    /// A copy, which spares the inner loop a look at most propagations.
    pub first_role: Option<Role>,
}

#[derive(Default)]
pub(super) struct Index {
    combiner: Combiner,
    /// The sizes of the normal form when it was last indexed.
    indexed_sizes: [usize; 4],
    /// Whether any concept is [`ConceptKind::Universal`]. If none is, no context ever has a hypothesis.
    pub has_hypotheses: bool,
    /// A dense copy of the kinds, for the inner loop.
    pub kinds: IdVec<ConceptId, ConceptKind>,
    /// The conclusions of the implications whose only premise is a concept.
    pub told_subsumers: Lists<ConceptId, ConceptId>,
    /// The other implications. With hypotheses each is listed under all its premises, and without only under
    /// the rarest.
    pub watches: Lists<ConceptId, ImplicationId>,
    pub implications_to: Lists<ConceptId, ImplicationId>,
    pub propagations_from: Lists<ConceptId, OutgoingPropagation>,
    pub propagations_to: Lists<ConceptId, PropagationId>,
    /// For the role of an existential restriction, the propagations that reach every successor by it.
    pub ranges: Lists<Role, PropagationId>,
}

fn sizes(forms: &NormalForm) -> [usize; 4] {
    [forms.concepts.len(), forms.implications.len(), forms.propagations.len(), forms.roles.len()]
}

impl Index {
    /// If the normal form has grown, combines its new axioms with the others, and indexes it again.
    pub fn update(&mut self, forms: &mut NormalForm) {
        if self.indexed_sizes == sizes(forms) {
            return;
        }
        let ranges = self.combiner.combine(forms);
        let NormalForm { concepts, implications, propagations, .. } = &*forms;
        let concept_count = concepts.len();
        self.indexed_sizes = sizes(forms);
        self.kinds = concepts.values().iter().map(|concept| concept.kind).collect();
        self.has_hypotheses =
            self.kinds.values().iter().any(|kind| matches!(kind, ConceptKind::Universal { .. }));
        let told = implications.values().iter().filter(|implication| implication.premises.len() == 1);
        self.told_subsumers = Lists::grouped(
            concept_count,
            told.map(|implication| (implication.premises[0], implication.conclusion)),
        );
        self.watches = self.watch_lists(forms);
        self.implications_to = Lists::grouped(
            concept_count,
            implications.iter().map(|(id, implication)| (implication.conclusion, id)),
        );
        let outgoing = propagations.iter().map(|(id, propagation)| {
            (propagation.source, OutgoingPropagation { id, first_role: propagation.roles.first().copied() })
        });
        self.propagations_from = Lists::grouped(concept_count, outgoing);
        self.propagations_to = Lists::grouped(
            concept_count,
            propagations.iter().map(|(id, propagation)| (propagation.target, id)),
        );
        self.ranges = Lists::grouped(forms.roles.len(), ranges.iter().copied());
    }

    fn watch_lists(&self, forms: &NormalForm) -> Lists<ConceptId, ImplicationId> {
        let mut occurrences = IdVec::filled(0u32, forms.concepts.len());
        for &premise in forms.implications.values().iter().flat_map(|implication| &implication.premises) {
            occurrences[premise] += 1;
        }
        let conjunctive = forms.implications.iter().filter(|(_, implication)| implication.premises.len() > 1);
        let watches = conjunctive.flat_map(|(id, implication)| {
            let rarest = implication.premises.iter().min_by_key(|&&premise| occurrences[premise]);
            let watched = implication
                .premises
                .iter()
                .filter(move |&premise| self.has_hypotheses || Some(premise) == rarest);
            watched.map(move |&premise| (premise, id))
        });
        Lists::grouped(forms.concepts.len(), watches)
    }
}
