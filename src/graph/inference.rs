//! The kinds of inference that a step of a proof can make.

/// The kinds from `Hypothesis` on occur only in proofs by cases, and in countermodels.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Inference {
    /// Its statement is a fact.
    Stated,
    /// Its statement is a rule or an axiom.
    #[default]
    Derived,
    /// Two different constants are equal, which gives `false`.
    Clash,
    /// A null is replaced by a value that it equals.
    Replacement,
    /// It holds in every ontology.
    Tautology,
    /// Atoms of the chase are an instance of a conjunction that query rewriting made.
    Instance,
    /// It is supposed in order to prove a goal that is an axiom.
    Hypothesis,
    /// Its premises together are the goal.
    GoalMatch,
    /// In a proof, the supposition of a case.
    Supposed,
    /// In a countermodel, the disjunct that it takes.
    Chosen,
    AllCasesContradict,
    HoldsInPossibleCases,
    HoldsInAllCases,
    /// The goal follows, since its negation has led to a contradiction.
    ByContradiction,
    /// The goal follows, since it was shown of something arbitrary.
    ByGeneralization,
    TooManyCases,
}

impl Inference {
    /// If it opens a case, its one premise is the disjunction.
    pub fn opens_case(self) -> bool {
        matches!(self, Self::Supposed | Self::Chosen)
    }
}
