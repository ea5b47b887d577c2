//! A session over an ontology, whose graph is made for one goal at a time.

use std::time::Duration;

use super::Session;
use crate::base::{Budget, Outcome};
use crate::kb::{Diagnostic, Expr, Goal, NOTHING, Source};
use crate::ontology::{Compiler, Focus, Hierarchy};
use crate::parse::{Unread, read};
use crate::program::Program;

/// How long to look for something worth asking, and among at most how many classes unless one may be empty.
const FOR_SUGGESTION: (Duration, usize) = (Duration::from_millis(400), 3000);

/// After this long, a hierarchy is left without what follows only by cases, and says so.
const TIME_FOR_CASES: Duration = Duration::from_secs(20);

pub(crate) struct Reasoning {
    compiler: Compiler,
    /// The program without the rules and the predicates of any goal.
    base: Program,
    /// What the graph is made for: a goal and its selected variables.
    made_for: Option<(Goal, Vec<usize>)>,
    focus: Focus,
    hierarchy: Option<Hierarchy>,
    /// Whether the hierarchy has what follows by cases.
    is_refined: bool,
}

impl Reasoning {
    pub(crate) fn new(program: &mut Program) -> Option<Box<Self>> {
        program.kb.ontology()?;
        Some(Box::new(Self {
            compiler: Compiler::new(program)?,
            base: program.clone(),
            made_for: None,
            focus: Focus::default(),
            hierarchy: None,
            is_refined: false,
        }))
    }
}

/// Reads the sources, and checks that no negation goes round through the axioms.
pub(crate) fn load(sources: Vec<Source>, budget: &mut Budget) -> Result<(Program, Vec<Diagnostic>), Unread> {
    let (kb, warnings) = read(sources, budget)?;
    let invalid = |error| Unread::Invalid(vec![error]);
    let program = Program::new(kb).map_err(invalid)?;
    let mut with_axioms = program.clone();
    if program.has_negation()
        && let Some(mut compiler) = Compiler::new(&mut with_axioms)
    {
        compiler
            .focus(&mut with_axioms, (&Goal::default(), &[]), budget)
            .map_err(Unread::Stopped)?
            .map_err(invalid)?;
    }
    Ok((program, warnings))
}

impl Session {
    /// Makes the graph serve for a goal, and gives what to ask of it.
    pub fn focus(&mut self, goal: &Goal, selected: &[usize], budget: &mut Budget) -> Goal {
        let Some(reasoning) = self.reasoning.as_mut() else {
            return goal.clone();
        };
        let wanted = Some((goal.clone(), selected.to_vec()));
        if reasoning.made_for != wanted {
            // The compiler keeps the concepts of earlier goals, and with them their constants.
            self.program = Program::clone(&reasoning.base);
            let focus = reasoning
                .compiler
                .focus(&mut self.program, (goal, selected), budget)
                .and_then(|focus| focus.or(Err(Outcome::Cancelled)));
            reasoning.base.constants = self.program.constants.clone();
            let stopped = focus.as_ref().err().copied();
            reasoning.focus = focus.unwrap_or_else(|_| Focus { goal: goal.clone(), ..Focus::default() });
            self.chase_again(budget);
            self.chase.outcome = stopped.unwrap_or(self.chase.outcome);
            let is_whole = self.chase.outcome == Outcome::Complete;
            self.reasoning.iter_mut().for_each(|own| own.made_for = wanted.clone().filter(|_| is_whole));
        }
        self.focused().map_or_else(|| goal.clone(), |focus| focus.goal.clone())
    }

    pub fn focused(&self) -> Option<&Focus> {
        self.reasoning.as_ref().map(|own| &own.focus)
    }

    /// Whether something that may matter to the last goal was skipped.
    pub fn is_partial(&self) -> bool {
        self.focused().is_some_and(|focus| focus.is_partial)
    }

    /// It is worked out once.
    pub fn hierarchy(&mut self, budget: &mut Budget) -> Result<(&Program, &Hierarchy), Outcome> {
        static EMPTY: Hierarchy = Hierarchy {
            above: Vec::new(),
            unsatisfiable: Vec::new(),
            skipped: Vec::new(),
            is_partial: false,
        };
        let Some(Reasoning { compiler, hierarchy, is_refined, .. }) = self.reasoning.as_deref_mut() else {
            return Ok((&self.program, &EMPTY));
        };
        let known = match hierarchy {
            Some(known) => known,
            unknown => unknown.insert(compiler.classify(&self.program, budget)?),
        };
        if known.is_partial && !*is_refined {
            let program = &mut self.program;
            *is_refined = budget
                .in_half_the_time(Some(TIME_FOR_CASES), |budget| {
                    crate::disjunctive::refine(program, known, budget)
                })
                .is_ok();
        }
        Ok((&self.program, known))
    }

    /// An inclusion worth asking about, in functional syntax: of a class that is unsatisfiable, or else, if `any` will do, one from far down.
    pub fn suggested_inclusion(&mut self, any: bool) -> Option<String> {
        let is_quick = self.program.kb.ontology()?.classes.len() <= FOR_SUGGESTION.1
            || self.reasoning.as_ref()?.compiler.has_bottom();
        let inclusion =
            |below, above| Some(Expr::of("SubClassOf", [Expr::Name(below), Expr::Name(above)]).to_string());
        if let Some(Ok((program, hierarchy))) =
            is_quick.then(|| self.hierarchy(&mut Budget::new(Some(FOR_SUGGESTION.0))))
        {
            let (classes, above) = (&program.kb.ontology()?.classes, &hierarchy.above);
            if let Some(&class) = hierarchy.unsatisfiable.first() {
                return inclusion(classes[class].clone(), NOTHING.into());
            }
            let lowest = (0..above.len()).rev().max_by_key(|&class| above[class].len())?;
            let highest = above[lowest].iter().min_by_key(|&&class| above[class].len()).filter(|_| any)?;
            return inclusion(classes[lowest].clone(), classes[*highest].clone());
        }
        self.program
            .kb
            .ontology()?
            .axioms
            .iter()
            .map(|own| &own.1)
            .find(|axiom| any && axiom.view().0 == "SubClassOf")
            .map(ToString::to_string)
    }
}
