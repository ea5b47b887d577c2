//! What one run of the disjunctive chase is asked to do, and how it can end.

use crate::base::Incompleteness;
use crate::disjunctive::theory::IsOff;
use crate::graph::AtomId;
use crate::kb::RuleId;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// Past either of these two, the chase reuses nulls.
    pub max_null_depth: u32,
    pub max_nulls: usize,
    /// Past either of these two, it gives up.
    pub max_atoms: usize,
    pub max_conflicts: usize,
}

impl Limits {
    pub const NONE: Self = Self {
        max_null_depth: u32::MAX,
        max_nulls: usize::MAX,
        max_atoms: usize::MAX,
        max_conflicts: usize::MAX,
    };
}

#[derive(Clone, Copy)]
pub(crate) struct RunSettings<'a> {
    pub is_off: IsOff<'a>,
    pub uses_rule: &'a dyn Fn(RuleId) -> bool,
    /// Atoms that hold beside the facts.
    pub supposed: &'a [AtomId],
    /// An atom that closes a case, as a contradiction does.
    pub goal: Option<AtomId>,
    pub limits: Limits,
    /// Whether a refutation lists the instances that it used, and not the statements.
    pub records_instances: bool,
    /// Whether an atom is in a model that is already known. Cases that agree with it are tried first.
    pub guide: Option<&'a dyn Fn(AtomId) -> bool>,
}

impl RunSettings<'_> {
    /// Checks the whole theory for consistency.
    pub const DEFAULT: Self = Self {
        is_off: &|_| false,
        uses_rule: &|_| true,
        supposed: &[],
        goal: None,
        limits: Limits::NONE,
        records_instances: false,
        guide: None,
    };
}

pub(crate) enum RunResult {
    /// Every case is closed, by the statements or the instances that have these indices.
    Refuted(Vec<usize>),
    /// The atoms that now hold are a model, in which the goal is false.
    Model,
    Unknown(Incompleteness),
}
