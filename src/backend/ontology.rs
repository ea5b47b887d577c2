//! The pass from axioms to rules, which is made for one goal at a time, and the hierarchy of classes.

use std::time::Duration;

use super::materialization::Unsupported;
use crate::base::{Budget, StopReason};
use crate::disjunctive::refine_hierarchy;
use crate::kb::owl::{Axiom, ClassExpression, NOTHING};
use crate::kb::{Diagnostic, Goal, Ontology, StatementId};
use crate::ontology::{Hierarchy, HornOntology, TranslatedGoal};
use crate::program::Program;

/// How long to look for an inclusion to suggest.
const TIME_FOR_SUGGESTION: Duration = Duration::from_millis(400);
/// With more classes, none of which can be empty, a suggestion is not worth classifying them.
const MAX_CLASSES_FOR_SUGGESTION: usize = 3000;
/// After this long, a hierarchy is left without what follows only by cases, and says so.
const TIME_FOR_CASES: Duration = Duration::from_secs(20);

pub(crate) struct OntologyPass {
    horn: HornOntology,
    /// Without the rules and the predicates of any goal.
    program: Program,
    last: Option<GoalRules>,
    /// What the rules for the goal `false` leave out, once that has been needed.
    unsupported_for_consistency: Option<Unsupported>,
    hierarchy: Option<Hierarchy>,
    /// Whether the hierarchy has what follows by cases.
    is_refined: bool,
}

/// A program with the rules that one goal needs of the axioms.
pub(super) struct GoalRules {
    typed_goal: Goal,
    selected: Vec<usize>,
    pub program: Program,
    /// What to ask of that program's graph.
    pub goal: Goal,
    pub unsupported: Unsupported,
    /// What they leave out of all that may lead to `false`.
    pub unsupported_for_consistency: Unsupported,
}

impl GoalRules {
    /// Whether they may leave something out only because of these statements, which are sorted.
    pub fn may_skip_less_without(&self, off: &[StatementId]) -> bool {
        let is_off = |statement| off.binary_search(statement).is_ok();
        !off.is_empty()
            && (self.unsupported.is_beyond_horn
                || self.unsupported_for_consistency.statements.iter().any(is_off))
    }
}

impl OntologyPass {
    /// `None` if there are no axioms.
    pub(super) fn new(program: &Program) -> Option<Self> {
        let horn = HornOntology::new(program)?;
        Some(Self {
            horn,
            program: program.clone(),
            last: None,
            unsupported_for_consistency: None,
            hierarchy: None,
            is_refined: false,
        })
    }

    /// A cycle through negation that the axioms close whatever the goal.
    pub(super) fn negative_cycle(&mut self, budget: &mut Budget) -> Result<Option<Diagnostic>, StopReason> {
        Ok(self.horn.translate(&self.program, &Goal::default(), &[], budget)?.1.cycle)
    }

    fn translate(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        budget: &mut Budget,
    ) -> Result<GoalRules, StopReason> {
        let (program, translated) = self.horn.translate(&self.program, goal, selected, budget)?;
        let TranslatedGoal { goal: query, skipped, is_approximate, is_partial, .. } = translated;
        let unsupported =
            Unsupported { statements: skipped, is_beyond_horn: is_approximate, is_any: is_partial };
        // A goal of atoms rests on all that is asserted, as `false` does. An axiom may rest on less.
        let unsupported_for_consistency = match &self.unsupported_for_consistency {
            Some(known) => known.clone(),
            None if goal.is_false() || goal.axiom.is_none() && !is_partial => unsupported.clone(),
            None => self.translate(&Goal::contradiction(), &[], budget)?.unsupported,
        };
        self.unsupported_for_consistency = Some(unsupported_for_consistency.clone());
        Ok(GoalRules {
            typed_goal: goal.clone(),
            selected: selected.to_vec(),
            program,
            goal: query,
            unsupported,
            unsupported_for_consistency,
        })
    }

    pub(super) fn has_rules_for(&self, goal: &Goal, selected: &[usize]) -> bool {
        self.last.as_ref().is_some_and(|last| last.typed_goal == *goal && last.selected == selected)
    }

    pub(super) fn rules_for(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        budget: &mut Budget,
    ) -> Result<&GoalRules, StopReason> {
        let is_known = self.has_rules_for(goal, selected);
        let rules = match self.last.take() {
            Some(last) if is_known => last,
            _ => self.translate(goal, selected, budget)?,
        };
        Ok(self.last.insert(rules))
    }

    /// It is worked out once.
    pub fn hierarchy(&mut self, budget: &mut Budget) -> Result<&Hierarchy, StopReason> {
        let hierarchy = match &mut self.hierarchy {
            Some(known) => known,
            unknown => unknown.insert(self.horn.classify(&self.program, budget)?),
        };
        if hierarchy.is_partial && !self.is_refined {
            let program = &mut self.program.clone();
            let refined = budget.in_half_the_time(Some(TIME_FOR_CASES), |budget| {
                refine_hierarchy(program, hierarchy, budget)
            });
            self.is_refined = refined.is_ok();
        }
        Ok(hierarchy)
    }

    /// An inclusion worth asking about, in functional syntax: that some class is unsatisfiable, or else, if
    /// `any_will_do`, that the lowest class is below the highest.
    pub fn suggested_inclusion(&mut self, any_will_do: bool) -> Option<String> {
        let kb = self.program.kb.clone();
        let Ontology { classes, axioms, .. } = kb.ontology()?;
        let inclusion = |sub, sup| {
            let [sub, sup] = [sub, sup].map(ClassExpression::Named);
            Some(Axiom::SubClassOf { sub, sup }.to_string())
        };
        if (classes.len() <= MAX_CLASSES_FOR_SUGGESTION || self.horn.uses_bottom())
            && let Ok(Hierarchy { above, unsatisfiable, .. }) =
                self.hierarchy(&mut Budget::new(Some(TIME_FOR_SUGGESTION)))
        {
            if let Some(&class) = unsatisfiable.first() {
                return inclusion(classes[class].clone(), NOTHING.into());
            }
            let lowest = (0..above.len()).rev().max_by_key(|&class| above[class].len())?;
            let highest = *above[lowest].iter().min_by_key(|&&class| above[class].len())?;
            return if any_will_do {
                inclusion(classes[lowest].clone(), classes[highest].clone())
            } else {
                None
            };
        }
        let mut axioms = axioms.iter().map(|stated| &stated.axiom);
        axioms.find(|axiom| any_will_do && matches!(axiom, Axiom::SubClassOf { .. })).map(ToString::to_string)
    }
}
