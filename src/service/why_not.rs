//! Why a goal does not follow, and what would make it.

use crate::abduction::{
    BackgroundTheory, Hypothesis, HypothesisSearch, Line, UnfoldingLimits, failed_derivations,
};
use crate::backend::{GoalState, Materialization, Role};
use crate::base::{Budget, Outcome, grouped, nfc};
use crate::kb::{ASIDE, EQUALS, FALSE, Predicates, SOME, nearest};
use crate::program::Program;

/// Gives hypotheses one by one, smallest first.
pub(crate) struct Hypotheses {
    search: Option<HypothesisSearch>,
    /// With the values that the search has made up.
    program: Program,
    /// The names of the predicates that may be assumed and that bear on the goal.
    pub abducibles: Vec<String>,
    limit: Option<usize>,
    pub given: usize,
    /// Why the list ended, once it has.
    pub outcome: Option<Outcome>,
}

fn shown(name: &str) -> &str {
    name.split(ASIDE).next().unwrap_or(name)
}

/// The predicates with these names; or, with none named, those that no rule derives. The error is a message and a hint.
fn abducibles(
    program: &Program,
    names: &[String],
    is_off: &dyn Fn(crate::kb::StatementId) -> bool,
) -> Result<Predicates, (String, String)> {
    let all =
        || program.arities.ids().filter(|&own| ![FALSE, EQUALS, SOME].contains(&&program.predicates[own]));
    let names: Vec<_> = names.iter().map(|name| nfc(name.trim())).filter(|name| !name.is_empty()).collect();
    if let Some(name) = names.iter().find(|&name| all().all(|own| shown(&program.predicates[own]) != name)) {
        let hint = nearest(name, all().map(|own| shown(&program.predicates[own])))
            .map(|other| format!("did you mean `{other}`?"));
        return Err((
            format!("no predicate is called `{name}`"),
            hint.unwrap_or("name predicates of the rules, without their arguments".into()),
        ));
    }
    let rules = program.rules.values().iter().filter(|rule| {
        rule.statement.is_some_and(|own| !is_off(own) && program.kb.kind(own) == crate::kb::Kind::Rule)
    });
    let derived: Predicates = rules.flat_map(|rule| rule.heads_of()).collect();
    Ok(all()
        .filter(|&own| {
            if names.is_empty() {
                !derived.has(own)
            } else {
                names.iter().any(|name| name == shown(&program.predicates[own]))
            }
        })
        .collect())
}

impl GoalState {
    fn with_background<T>(&self, program: &mut Program, work: impl FnOnce(&mut BackgroundTheory) -> T) -> T {
        let Materialization { chase, depth, .. } = &self.materialization;
        work(&mut BackgroundTheory {
            program,
            chase,
            what_if: &self.what_if,
            is_off: &|id| self.roles[id] == Role::Off,
            depth: *depth,
        })
    }

    /// Where the ways to the goal get stuck, down to a number of rules and up to a number of lines.
    pub fn obstacles(
        &self,
        (max_depth, max_lines): (usize, usize),
        budget: &mut Budget,
    ) -> (Vec<Line>, Outcome) {
        if self.entailed == Some(true) || self.untraced.is_some() || !self.backend.has_exact_trace() {
            return (Vec::new(), self.untraced.map(Outcome::from).unwrap_or(Outcome::Complete));
        }
        let mut program = self.program().clone();
        let goal = self.goal().as_rule(&mut program);
        let limits = UnfoldingLimits { max_depth, max_lines };
        let (lines, completeness) = self.with_background(&mut program, |background| {
            failed_derivations(background, &goal, limits, budget)
        });
        (lines, completeness.outcome())
    }

    /// The error is a name that no predicate has, as a message and a hint.
    pub fn hypotheses(&self, names: &[String], limit: Option<usize>) -> Result<Hypotheses, (String, String)> {
        if self.kb().ontology().is_some() && self.backend.has_exact_trace() {
            return Err((
                "`why-not` works on rules, and not on axioms".into(),
                "`classify` and `query` show what does follow".into(),
            ));
        }
        let mut list = Hypotheses {
            search: None,
            program: self.program().clone(),
            abducibles: Vec::new(),
            limit,
            given: 0,
            outcome: self.untraced.map(Outcome::from),
        };
        // A hypothesis would have to give the goal, and to keep the constraints, case by case.
        let varying = self.program().dependency_graph().resting_on_cases();
        let takes_cases = !self.backend.has_exact_trace()
            || self.program().predicates.find(FALSE).is_some_and(|own| varying.has(own));
        list.outcome =
            list.outcome.or((takes_cases && self.entailed != Some(true)).then_some(Outcome::Skipped));
        if list.outcome.is_some() {
            return Ok(list);
        }
        let goal = self.goal().as_rule(&mut list.program);
        let (program, asked) = (
            &list.program,
            goal.body.atoms.iter().chain(&goal.body.negated).map(|atom| atom.predicate).collect(),
        );
        let (abducibles, bearing) = (
            abducibles(program, names, &|id| self.roles[id] == Role::Off)?,
            program.dependency_graph().upstream(&asked),
        );
        list.abducibles.extend(
            abducibles
                .iter()
                .filter(|&own| bearing.has(own))
                .map(|own| shown(&program.predicates[own]).to_owned()),
        );
        list.search = (self.entailed != Some(true)).then(|| {
            self.with_background(&mut list.program, |background| {
                HypothesisSearch::new(background, goal, abducibles)
            })
        });
        Ok(list)
    }
}

impl Hypotheses {
    pub fn next(&mut self, state: &GoalState, budget: &mut Budget) -> Option<Hypothesis> {
        let found = match &mut self.search {
            _ if self.outcome.is_some() => return None,
            Some(search) if self.limit == Some(self.given) && !search.is_exhausted() => Err(Outcome::Limit),
            Some(search) => {
                match state.with_background(&mut self.program, |background| search.next(background, budget)) {
                    Ok(Some(hypothesis)) => Ok(hypothesis),
                    Ok(None) => Err(search.completeness().outcome()),
                    Err(reason) => Err(reason.into()),
                }
            }
            // A goal that holds needs nothing.
            None if self.given == 0 && self.limit != Some(0) => Ok(Hypothesis::default()),
            None => Err(if self.given == 0 { Outcome::Limit } else { Outcome::Complete }),
        };
        self.given += usize::from(found.is_ok());
        found.inspect_err(|&end| self.outcome = Some(end)).ok()
    }

    /// How many were given, and whether that is all of them.
    pub fn summary(&self, state: &GoalState) -> String {
        let count = if self.given == 1 {
            "1 hypothesis".into()
        } else {
            format!("{} hypotheses", grouped(self.given))
        };
        match self.outcome.unwrap_or(Outcome::Cancelled) {
Outcome::Complete if self.given > 0 => format!("{count}. The list is complete."),
Outcome::Complete if state.is_inconsistent => "No hypothesis: a constraint is broken already.".into(),
Outcome::Complete => "No hypothesis: no facts of the predicates that may be assumed would give the goal and keep the constraints.".into(),
Outcome::Skipped => "Hypotheses are not looked for where the goal or a constraint rests on a disjunction.".into(),
 Outcome::Bound => format!("{count} found. There may be more: with recursion, equality or hard arithmetic, the search is cut short."),
end => format!("{count} found. There may be more: the search stopped because {}.", end.reason()),
}
    }
}
