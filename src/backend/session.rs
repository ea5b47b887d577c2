//! A program, and the last chase of it, which any number of goals share.

use std::time::Duration;

use super::consistency::Consistency;
use super::directives::expand_directives;
use super::goal_state::GoalState;
use super::materialization::{Materialization, needed_predicates};
use super::ontology::OntologyPass;
use super::options::{Options, StatementStatus, Statuses};
use crate::base::{Budget, StopReason};
use crate::chase::{Chase, Presence, Settings};
use crate::kb::{Diagnostic, Goal, PredicateSet, Source, StatementId};
use crate::ontology::Hierarchy;
use crate::parse::{ReadError, read};
use crate::program::Program;

/// Reads the sources, and checks that negation is stratified, through any axioms too. It gives the warnings as well.
pub(crate) fn load(
    sources: Vec<Source>,
    budget: &mut Budget,
) -> Result<(Program, Vec<Diagnostic>), ReadError> {
    let (kb, mut warnings) = read(sources, budget)?;
    let invalid = |error| ReadError::Invalid(vec![error]);
    let mut program = Program::new(kb).map_err(invalid)?;
    warnings.extend(expand_directives(&mut program, budget)?);
    if program.has_negation()
        && let Some(mut pass) = OntologyPass::new(&program)
        && let Some(cycle) = pass.negative_cycle(budget)?
    {
        return Err(invalid(cycle));
    }
    Ok((program, warnings))
}

pub(crate) struct Session {
    /// Without the rules of any goal, and without the values that any chase invented.
    pub program: Program,
    /// `None` if there are no axioms.
    pub ontology: Option<OntologyPass>,
    /// The bytes that edges may take. With too few, goals can be explained and queried, but not drawn or switched.
    pub max_edge_bytes: usize,
    last: Option<CachedChase>,
    /// What the last check of consistency that ran to its end has found, with the statements that were off.
    settled: Option<(Vec<StatementId>, Consistency)>,
    /// The last session of the program without some statements, and those statements.
    reduced: Option<(Vec<StatementId>, Box<Session>)>,
}

struct CachedChase {
    program: Program,
    chase: Chase,
    /// The statements that were off, in order, and the depth.
    off: Vec<StatementId>,
    depth: Option<u32>,
    omits_off: bool,
}

impl Session {
    pub fn new(program: Program) -> Self {
        let ontology = OntologyPass::new(&program);
        Self { program, ontology, max_edge_bytes: usize::MAX, last: None, settled: None, reduced: None }
    }

    /// A session in which goals are asked of the rules and facts alone, and the axioms are not translated.
    pub fn without_axioms(&self) -> Self {
        Self {
            program: self.program.clone(),
            ontology: None,
            last: None,
            settled: None,
            reduced: None,
            ..*self
        }
    }

    /// The session of the program from which the statements that are off are deleted. Ask it with nothing off.
    pub fn without(&mut self, statuses: &Statuses) -> &mut Self {
        let off = statements_off(statuses);
        if off.is_empty() {
            return self;
        }
        self.reduced.take_if(|(omitted, _)| *omitted != off);
        let reduce =
            || Self::new(self.program.without(&|statement| statuses[statement] == StatementStatus::Off));
        &mut self.reduced.get_or_insert_with(|| (off, Box::new(reduce()))).1
    }

    /// The inferred hierarchy of the named classes, with every statement on.
    pub fn hierarchy(&mut self, budget: &mut Budget) -> Result<&Hierarchy, StopReason> {
        static EMPTY: Hierarchy = Hierarchy {
            above: Vec::new(),
            unsatisfiable: Vec::new(),
            skipped: Vec::new(),
            is_partial: false,
        };
        self.ontology.as_mut().map_or(Ok(&EMPTY), |pass| pass.hierarchy(budget))
    }

    /// Traces a goal, and makes ready to search for its explanations.
    pub fn ask(&mut self, goal: &Goal, options: &Options, budget: &mut Budget) -> GoalState {
        GoalState::new(self.materialize(goal, &[], options, budget), options, budget)
    }

    /// Whether the statements are consistent, for a question that needs no graph of its own. The check gets
    /// at most `max_time`, and half of what is left of the budget.
    pub fn consistency(&mut self, options: &Options, max_time: Duration, budget: &mut Budget) -> Consistency {
        let statuses = options.statuses(&self.program);
        let off = statements_off(&statuses);
        if let Some((_, settled)) = self.settled.as_ref().filter(|(known_off, _)| *known_off == off) {
            return *settled;
        }
        let consistency = budget.in_half_the_time(Some(max_time), |budget| {
            self.materialize(&Goal::contradiction(), &[], options, budget)
                .consistency(&statuses, max_time, budget)
        });
        if !matches!(consistency, Consistency::Unsettled(reason) if reason.stopped.is_some()) {
            self.settled = Some((off, consistency));
        }
        consistency
    }

    /// The graph in which to ask a goal, for the values of its `selected` variables. The chase runs only if the last
    /// one does not serve: positive Datalog has one graph for all goals and switches, and an ontology one for each goal.
    pub fn materialize(
        &mut self,
        goal: &Goal,
        selected: &[usize],
        options: &Options,
        budget: &mut Budget,
    ) -> Materialization {
        let mut stopped = None;
        let mut for_goal = None;
        // A chase that ran out of memory would do so again. One that ran out of time may now have more.
        let may_get_further = |stopped| self.ontology.is_some() || stopped != StopReason::Memory;
        self.last.take_if(|last| last.chase.stopped.is_some_and(may_get_further));
        if let Some(pass) = &mut self.ontology {
            if !pass.has_rules_for(goal, selected) {
                self.last = None;
            }
            match pass.rules_for(goal, selected, budget) {
                Ok(rules) => for_goal = Some(rules),
                Err(reason) => stopped = Some(reason),
            }
        }

        let statuses = options.statuses(&self.program);
        let off = statements_off(&statuses);
        if for_goal.is_some_and(|rules| rules.may_skip_less_without(&off)) {
            let reduced = self.without(&statuses).materialize(goal, selected, &options.with_all_on(), budget);
            return Materialization { omits_off: true, ..reduced };
        }
        let program = for_goal.map_or(&self.program, |rules| &rules.program);
        let needed = needed_predicates(program, for_goal.map_or(goal, |rules| &rules.goal));
        // A stale graph is let go before a new one is built.
        self.last.take_if(|last| !last.serves(&off, options.depth, needed.as_ref()));
        let settings = Settings {
            depth: options.depth,
            needed: needed.as_ref(),
            max_edge_bytes: self.max_edge_bytes,
            ..Settings::DEFAULT
        };
        let last = self.last.get_or_insert_with(|| CachedChase::new(program, off.clone(), settings, budget));

        let has_axioms = self.program.kb.ontology().is_some();
        let mut chase = last.chase.clone();
        chase.stopped = stopped.or(chase.stopped);
        let is_off = |statement| off.binary_search(&statement).is_ok();
        chase.notices.retain(|notice| !last.program.rules[notice.rule].statement.is_some_and(is_off));
        Materialization {
            program: last.program.clone(),
            chase,
            depth: options.depth,
            omits_off: last.omits_off,
            typed_goal: goal.clone(),
            goal: for_goal.map_or(goal, |rules| &rules.goal).clone(),
            unsupported: has_axioms
                .then(|| for_goal.map(|rules| rules.unsupported.clone()).unwrap_or_default()),
            unsupported_for_consistency: for_goal.map(|rules| rules.unsupported_for_consistency.clone()),
        }
    }
}

fn statements_off(statuses: &Statuses) -> Vec<StatementId> {
    statuses.ids().filter(|&statement| statuses[statement] == StatementStatus::Off).collect()
}

impl CachedChase {
    /// The graph keeps what the switches take away, so that it can be shown as lost, unless that runs into a bound.
    fn new(program: &Program, off: Vec<StatementId>, settings: Settings, budget: &mut Budget) -> Self {
        let mut chase_with = |presence_of_off: Option<Presence>| {
            let presence = |statement| match presence_of_off {
                Some(presence) if off.binary_search(&statement).is_ok() => presence,
                _ => Presence::Sure,
            };
            let settings = Settings { presence: presence_of_off.is_some().then_some(&presence), ..settings };
            let mut program = program.clone();
            if presence_of_off == Some(Presence::Absent) {
                program.lift_bounds_without(&|statement| presence(statement) == Presence::Absent);
            }
            let chase = Chase::new(&mut program, settings, budget);
            (program, chase)
        };
        let off_may_block = program.has_negation() && !off.is_empty();
        let (mut program, mut chase) = chase_with(off_may_block.then_some(Presence::Unsure));
        let omits_off = !off.is_empty() && !chase.incomplete.is_empty();
        if omits_off {
            drop((program, chase));
            (program, chase) = chase_with(Some(Presence::Absent));
        }
        Self { program, chase, off, depth: settings.depth, omits_off }
    }

    fn serves(&self, off: &[StatementId], depth: Option<u32>, needed: Option<&PredicateSet>) -> bool {
        if needed.is_some_and(|needed| self.chase.has_dropped_any(&self.program, needed)) {
            return false;
        }
        let depends_on_switches =
            self.program.has_negation() || self.omits_off || !self.chase.incomplete.is_empty();
        self.program.strata().is_none() || depth == self.depth && (!depends_on_switches || off == self.off)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::read_goal;

    /// The ids in each explanation of each goal. All the goals are asked before any is searched.
    fn explain_together(text: &str, goals: &[&str]) -> Vec<Vec<String>> {
        let budget = &mut Budget::new(None);
        let Ok((program, _)) = load(vec![Source::new("test.dl", text)], budget) else { panic!("{text}") };
        let mut session = Session::new(program);
        let ask = |text: &&str| {
            let goal = read_goal(&session.program.kb, &Source::new("goal", *text)).unwrap();
            session.ask(&goal, &Options::default(), budget)
        };
        let states: Vec<_> = goals.iter().map(ask).collect();
        let explanations = |mut state: GoalState| {
            assert!(state.finish(budget).is_complete());
            let ids = |groups: &Vec<_>| {
                assert!(state.backend.prove(groups).goal.is_some());
                state.statements(groups).map(|id| state.kb().id(id)).collect::<Vec<_>>().join(" ")
            };
            state.found.window(&0u32.into(), 10).iter().map(ids).collect()
        };
        states.into_iter().map(explanations).collect()
    }

    #[test]
    fn goals_over_an_ontology_can_be_open_at_once() {
        let found = explain_together("[ab] A ⊑ B. [bc] B ⊑ C. [cd] C ⊑ D.", &["A ⊑ C", "B ⊑ D"]);
        assert_eq!(found, [["ab bc"], ["bc cd"]]);
    }

    #[test]
    fn goals_that_are_rewritten_can_be_open_at_once() {
        let text = "[a] person(ann). [b] person(bob). [r] exists Y: parent(X, Y), person(Y) :- person(X).";
        let found = explain_together(text, &["parent(ann, X), parent(X, Y)", "parent(bob, X), person(X)"]);
        assert_eq!(found, [["a r"], ["b r"]]);
    }

    #[test]
    fn a_session_can_move_to_another_thread() {
        let session = Session::new(Program::default());
        assert!(std::thread::spawn(move || session.ontology.is_none()).join().unwrap());
    }
}
