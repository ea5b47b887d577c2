//! Finds every inference that concludes a lemma of a finished saturation.
//!
//! The saturation records no inferences. They are found backwards from the goal, by running each rule in
//! reverse against the saturated contexts. Invariant: unless the search is truncated, every inference whose
//! premises were derived is found, so each subset of the axioms keeps all its derivations.
//!
//! Source: the idea is that of Kazakov and Klinov, *Goal-Directed Tracing of Inferences in EL Ontologies*,
//! ISWC 2014.

use super::context::{Clause, ContextId, Core, HypothesesId, individuals, no_hypotheses};
use super::ids::{ConceptId, top};
use super::normal_form::{ConceptKind, RoleInclusion};
use super::saturation::Saturation;
use crate::kb::owl::{Concept, PropertyExpression, Vocabulary};
use crate::kb::{ConstantId, StatementId};

/// Under hypotheses, the choices of a clause for each premise multiply. One rule application may make this
/// many choices.
const MAX_CHOICES: usize = 256;
/// Once this many choices beyond the first have been made in all, each application makes only its first.
const MAX_EXTRA_CHOICES: usize = 50_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Lemma {
    /// A clause of an anonymous context.
    Context {
        context: ContextId,
        clause: Clause,
    },
    /// A predecessor clause of an existential concept.
    Predecessor {
        existential: ConceptId,
        clause: Clause,
    },
    /// Its subrole is not an inverse.
    RoleInclusion(RoleInclusion),
    /// Some individual is in the concept. All such lemmas of one inference are about the same individual.
    AnyIndividual(ConceptId),
    Assertion {
        concept: ConceptId,
        individual: ConstantId,
    },
}

impl Lemma {
    fn in_context(context: ContextId, clause: Clause) -> Self {
        if context == individuals() {
            Self::AnyIndividual(clause.conclusion)
        } else {
            Self::Context { context, clause }
        }
    }

    fn role_inclusion(RoleInclusion { sub, sup }: RoleInclusion) -> Self {
        let inverted = RoleInclusion { sub: sub.inverse(), sup: sup.inverse() };
        Self::RoleInclusion(if sub.is_inverse() { inverted } else { RoleInclusion { sub, sup } })
    }
}

/// The axiom that a lemma amounts to.
#[derive(PartialEq)]
pub(super) enum Meaning {
    Concepts { sub: Concept, sup: Concept },
    Roles { sub: PropertyExpression, sup: PropertyExpression },
}

impl Meaning {
    /// `None` for a lemma about individuals.
    pub fn of(lemma: Lemma, saturation: &Saturation) -> Option<Self> {
        let forms = saturation.forms;
        let meanings = |concepts: &[ConceptId]| {
            concepts.iter().map(|&concept| forms.meaning(concept)).collect::<Vec<_>>()
        };
        let (conjuncts, conclusion) = match lemma {
            Lemma::Context { context, clause } => {
                let Core { concept, role } = saturation.contexts[context].core?;
                let mut conjuncts = Vec::from_iter((concept != top()).then(|| forms.meaning(concept)));
                conjuncts.extend(role.map(|role| forms.exists_meaning(role.inverse(), top())));
                conjuncts.extend(meanings(&saturation.hypotheses[clause.hypotheses]));
                (conjuncts, clause.conclusion)
            }
            Lemma::Predecessor { existential, clause } => {
                let premises = saturation.pred_premises(existential, clause.hypotheses).unwrap_or_default();
                (meanings(&premises), clause.conclusion)
            }
            Lemma::RoleInclusion(RoleInclusion { sub, sup }) => {
                return Some(Self::Roles { sub: forms.property(sub), sup: forms.property(sup) });
            }
            Lemma::AnyIndividual(_) | Lemma::Assertion { .. } => return None,
        };
        Some(Self::Concepts { sub: Concept::intersection(conjuncts), sup: forms.meaning(conclusion) })
    }

    pub fn text(&self, vocabulary: &Vocabulary) -> String {
        match self {
            Self::Concepts { sub, sup } => {
                format!("{} ⊑ {}", vocabulary.concept_text(sub), vocabulary.concept_text(sup))
            }
            Self::Roles { sub, sup } => {
                format!("{} ⊑ {}", vocabulary.property_text(sub), vocabulary.property_text(sup))
            }
        }
    }
}

pub(super) struct Inference {
    pub statement: Option<StatementId>,
    pub premises: Vec<Lemma>,
}

const TAUTOLOGY: Inference = Inference { statement: None, premises: Vec::new() };

pub(super) struct InferenceFinder<'a> {
    saturation: &'a Saturation<'a>,
    remaining_choices: usize,
    /// Whether some inferences were left out.
    pub is_truncated: bool,
}

impl<'a> InferenceFinder<'a> {
    pub fn new(saturation: &'a Saturation) -> Self {
        Self { saturation, remaining_choices: MAX_EXTRA_CHOICES, is_truncated: false }
    }

    /// For a lemma about individuals, it leaves out what is asserted and what passes from one to another.
    pub fn inferences_to(&mut self, lemma: Lemma) -> Vec<Inference> {
        match lemma {
            Lemma::Context { context, clause } => self.inferences_to_clause(context, clause),
            Lemma::AnyIndividual(concept) => {
                self.inferences_to_clause(individuals(), Clause::unconditional(concept))
            }
            Lemma::Predecessor { existential, clause } => {
                self.inferences_to_predecessor_clause(existential, clause)
            }
            Lemma::RoleInclusion(inclusion) => self.inferences_to_role_inclusion(inclusion),
            Lemma::Assertion { .. } => Vec::new(),
        }
    }

    fn inferences_to_role_inclusion(&self, RoleInclusion { sub, sup }: RoleInclusion) -> Vec<Inference> {
        let roles = &self.saturation.forms.roles;
        let mut inferences = Vec::from_iter((sub == sup).then_some(TAUTOLOGY));
        for last_step in roles.told_subroles(sup).iter().filter(|told| roles.is_subrole(sub, told.role)) {
            let premise = Lemma::RoleInclusion(RoleInclusion { sub, sup: last_step.role });
            inferences.push(Inference { statement: Some(last_step.statement), premises: vec![premise] });
        }
        inferences
    }

    fn inferences_to_predecessor_clause(&self, existential: ConceptId, clause: Clause) -> Vec<Inference> {
        let Saturation { forms, index, contexts, edges, .. } = self.saturation;
        let ConceptKind::Existential { role, .. } = forms.kind(existential) else { return Vec::new() };
        let successor = edges[&existential].successor;
        let sub = role.inverse();
        let mut inferences = Vec::new();
        for propagation in index.propagations_to[clause.conclusion].iter().map(|&id| &forms.propagations[id])
        {
            if propagation.roles.iter().all(|&sup| forms.roles.is_subrole(sub, sup))
                && contexts[successor]
                    .hypotheses_for(propagation.source)
                    .any(|hypotheses| hypotheses == clause.hypotheses)
            {
                let mut premises =
                    vec![Lemma::in_context(successor, Clause { conclusion: propagation.source, ..clause })];
                premises.extend(
                    propagation.roles.iter().map(|&sup| Lemma::role_inclusion(RoleInclusion { sub, sup })),
                );
                inferences.push(Inference { statement: propagation.statement, premises });
            }
        }
        inferences
    }

    fn inferences_to_clause(&mut self, context: ContextId, clause: Clause) -> Vec<Inference> {
        let saturation = self.saturation;
        let Saturation { forms, index, .. } = saturation;
        let Clause { hypotheses, conclusion } = clause;
        let mut inferences = self.initial_inferences(context, clause);
        for implication in index.implications_to[conclusion].iter().map(|&id| &forms.implications[id]) {
            for mut premises in self.choose_clauses(context, &implication.premises, hypotheses) {
                premises.extend(implication.role_premises.iter().copied().map(Lemma::role_inclusion));
                inferences.push(Inference { statement: implication.statement, premises });
            }
        }
        if !index.propagations_to[conclusion].is_empty() {
            self.add_pred_inferences(context, clause, &mut inferences);
        }
        for equal in &saturation.nominal_clauses {
            if equal.context == context
                && equal.hypotheses == hypotheses
                && equal.nominal != conclusion
                && let ConceptKind::Nominal(individual) = forms.kind(equal.nominal)
                && saturation.abox_concepts.contains(&conclusion)
            {
                let premises = vec![
                    Lemma::in_context(context, Clause { hypotheses, conclusion: equal.nominal }),
                    Lemma::Assertion { concept: conclusion, individual },
                ];
                inferences.push(Inference { statement: None, premises });
            }
        }
        inferences
    }

    /// The inferences from the core, from a range restriction, or from a hypothesis.
    fn initial_inferences(
        &self,
        context: ContextId,
        Clause { hypotheses, conclusion }: Clause,
    ) -> Vec<Inference> {
        let saturation = self.saturation;
        let core = match saturation.contexts[context].core {
            Some(core) if hypotheses == no_hypotheses() => core,
            _ => {
                return Vec::from_iter(
                    (saturation.hypotheses[hypotheses] == [conclusion]).then_some(TAUTOLOGY),
                );
            }
        };
        let mut inferences =
            Vec::from_iter((conclusion == core.concept || conclusion == top()).then_some(TAUTOLOGY));
        if let Some(sub) = core.role {
            let ranges = saturation.index.ranges[sub].iter().map(|&id| &saturation.forms.propagations[id]);
            inferences.extend(ranges.filter(|range| range.target == conclusion).map(|range| Inference {
                statement: range.statement,
                premises: vec![Lemma::role_inclusion(RoleInclusion { sub, sup: range.roles[0] })],
            }));
        }
        inferences
    }

    fn add_pred_inferences(&mut self, context: ContextId, derived: Clause, inferences: &mut Vec<Inference>) {
        let saturation = self.saturation;
        for &existential in &saturation.contexts[context].existentials {
            let clauses = saturation.edges[&existential].predecessor_clauses.iter();
            for &clause in clauses.filter(|clause| clause.conclusion == derived.conclusion) {
                let Some(concepts) = saturation.pred_premises(existential, clause.hypotheses) else {
                    continue;
                };
                for mut premises in self.choose_clauses(context, &concepts, derived.hypotheses) {
                    premises.push(Lemma::Predecessor { existential, clause });
                    inferences.push(Inference { statement: None, premises });
                }
            }
        }
    }

    /// The ways to choose a clause for each of `concepts`, such that the union of their hypotheses is exactly
    /// `union`.
    fn choose_clauses(
        &mut self,
        context: ContextId,
        concepts: &[ConceptId],
        union: HypothesesId,
    ) -> Vec<Vec<Lemma>> {
        let Saturation { contexts, hypotheses: sets, .. } = self.saturation;
        if !concepts.iter().all(|&concept| contexts[context].may_have(concept)) {
            return Vec::new();
        }
        let wanted = &sets[union];
        let mut choices: Vec<Vec<Clause>> = vec![Vec::new()];
        for &conclusion in concepts {
            let mut extended = Vec::new();
            for hypotheses in contexts[context].hypotheses_for(conclusion) {
                if sets[hypotheses].iter().all(|hypothesis| wanted.contains(hypothesis)) {
                    extended.extend(
                        choices
                            .iter()
                            .map(|choice| [choice, &[Clause { hypotheses, conclusion }][..]].concat()),
                    );
                }
            }
            let max_choices = self.remaining_choices.clamp(1, MAX_CHOICES);
            self.is_truncated |= extended.len() > max_choices;
            extended.truncate(max_choices);
            self.remaining_choices = self.remaining_choices.saturating_sub(extended.len().saturating_sub(1));
            choices = extended;
        }
        choices.retain(|choice| {
            wanted
                .iter()
                .all(|hypothesis| choice.iter().any(|clause| sets[clause.hypotheses].contains(hypothesis)))
        });
        let lemmas = |choice: Vec<Clause>| {
            choice.into_iter().map(|clause| Lemma::in_context(context, clause)).collect()
        };
        choices.into_iter().map(lemmas).collect()
    }
}
