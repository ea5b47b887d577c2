//! The pass from axioms to rules, which is made for one goal at a time, and the hierarchy of classes.

use std::time::Duration;

use super::materialization::Unsupported;
use crate::base::{Budget, StopReason};
use crate::disjunctive::refine_hierarchy;
use crate::kb::{Diagnostic, Expr, Goal, NOTHING, Ontology};
use crate::ontology::{Compiler, Focus, Hierarchy};
use crate::program::Program;

/// How long to look for an inclusion to suggest.
const TIME_FOR_SUGGESTION: Duration = Duration::from_millis(400);
/// With more classes, none of which can be empty, a suggestion is not worth classifying them.
const MAX_CLASSES_FOR_SUGGESTION: usize = 3000;
/// After this long, a hierarchy is left without what follows only by cases, and says so.
const TIME_FOR_CASES: Duration = Duration::from_secs(20);

pub(crate) struct OntologyPass {
    compiler: Compiler,
    /// Without the rules and the predicates of any goal.
    program: Program,
    last: Option<GoalRules>,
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
}

impl OntologyPass {
    /// `None` if there are no axioms.
    pub(super) fn new(program: &Program) -> Option<Self> {
        let mut program = program.clone();
        let compiler = Compiler::new(&mut program)?;
        Some(Self { compiler, program, last: None, hierarchy: None, is_refined: false })
    }

    /// The inner error is a cycle through negation, which no goal makes or breaks.
    pub(super) fn check_stratification(
        &mut self,
        budget: &mut Budget,
    ) -> Result<Result<(), Diagnostic>, StopReason> {
        Ok(self.compile(&Goal::default(), &[], budget)?.map(drop))
    }

    fn compile(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        budget: &mut Budget,
    ) -> Result<Result<GoalRules, Diagnostic>, StopReason> {
        let mut program = self.program.clone();
        let focus = self.compiler.focus(&mut program, (goal, selected), budget);
        // The compiler keeps the concepts of earlier goals, and so needs their constants.
        self.program.constants = program.constants.clone();
        Ok(focus?.map(|focus: Focus| GoalRules {
            typed_goal: goal.clone(),
            selected: selected.to_vec(),
            program,
            goal: focus.goal,
            unsupported: Unsupported {
                statements: focus.skipped,
                is_beyond_horn: focus.is_doubtful,
                is_any: focus.is_partial,
            },
        }))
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
            // Stratification was checked when the sources were read.
            _ => self.compile(goal, selected, budget)?.or(Err(StopReason::Cancelled))?,
        };
        Ok(self.last.insert(rules))
    }

    /// It is worked out once.
    pub fn hierarchy(&mut self, budget: &mut Budget) -> Result<&Hierarchy, StopReason> {
        let hierarchy = match &mut self.hierarchy {
            Some(known) => known,
            unknown => unknown.insert(self.compiler.classify(&self.program, budget)?),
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
        let inclusion =
            |sub, sup| Some(Expr::of("SubClassOf", [Expr::Name(sub), Expr::Name(sup)]).to_string());
        if (classes.len() <= MAX_CLASSES_FOR_SUGGESTION || self.compiler.has_bottom())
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
        let mut axioms = axioms.iter().map(|(_, axiom)| axiom);
        axioms.find(|axiom| any_will_do && axiom.view().0 == "SubClassOf").map(ToString::to_string)
    }
}
