//! Takes up a question: traces its goal, and works out all that the page is told before the search starts.

use std::time::Duration;

use num_bigint::BigUint;

use super::outline::marks;
use super::protocol::{Asked, Packed, Report, Study};
use super::study::RepairRows;
use crate::backend::{GoalState, Materialization, Options, Role, Session, named};
use crate::base::Budget;
use crate::kb::{Goal, Source, StatementId};
use crate::parse::read_goal;

const LOGGED_STEPS: usize = 400;
const MOST_LOST: usize = 20;
/// Lost explanations are looked for among this many.
const MOST_TRIED: usize = 200;
/// They hold up the answer itself, but a worker that has just started needs this long even for a few.
const TIME_FOR_LOST: Duration = Duration::from_millis(300);

pub(super) struct Opening {
    pub session: Session,
    pub state: GoalState,
    pub report: Report,
    pub repairs: Option<RepairRows>,
    pub preview: Vec<StatementId>,
}

/// A repair that is being previewed.
pub(super) struct Preview<'a> {
    pub names: &'a [String],
    pub study: &'a Study,
    /// The repairs, if the last question had the same ones.
    pub repairs: Option<RepairRows>,
    pub budget: Budget,
}

impl Opening {
    pub fn new(
        mut session: Session,
        files: &crate::document::Files,
        goal: Option<Goal>,
        options: &Options,
        preview: Preview,
        budget: &mut Budget,
    ) -> Self {
        let Preview { names, study, mut repairs, budget: mut for_repairs } = preview;
        let goal = goal.or_else(|| suggestion(&mut session, options, budget)).unwrap_or_default();
        let mut preview: Vec<_> = named(&session.program, names).into_iter().flatten().collect();
        preview.sort_unstable();
        if !preview.is_empty() {
            let before = session.ask(&goal, options, budget);
            let rows = repairs.get_or_insert_with(|| RepairRows::new(&before, study, &mut for_repairs));
            rows.preview(&before, &preview, budget);
        }
        let options = &Options { without: [&options.without, names].concat(), ..options.clone() };
        let materialization = session.materialize(&goal, &[], options, budget);
        let roles = options.roles(&materialization.program);
        let all_on = (roles.values().contains(&Role::Off) && !materialization.omits_off)
            .then(|| with_all_on(&materialization, options));
        let mut state = GoalState::new(materialization, options, budget);
        state.backend.keep_log(LOGGED_STEPS);
        let materialization = &state.materialization;

        let (lost, before) = all_on.map(|(sets, before)| (lost(&state, sets), before)).unwrap_or_default();
        let changed = |now: bool| {
            materialization
                .chase
                .facts()
                .filter(|&atom| state.what_if.holds(atom) == now && before.holds(atom) != now)
                .count()
        };
        let chase = &materialization.chase;
        let notices = chase.notices.iter().filter(|own| state.is_bounded() || !own.is_bound()).take(20);
        let warnings: Vec<_> =
            notices.filter_map(|own| own.warning(&materialization.program, "raise the depth")).collect();
        let asked = Asked {
            goal: state.goal().to_string(),
            entailed: state.entailed,
            hints: if preview.is_empty() { state.hints() } else { Vec::new() },
            is_inconsistent: state.is_inconsistent,
            roles: state.roles.values().iter().map(|&role| role as u8).collect(),
            without: named(&materialization.program, &options.without).into_iter().flatten().collect(),
            fix: named(&materialization.program, &options.fix).into_iter().flatten().collect(),
            facts: (!materialization.omits_off).then(|| {
                (chase.facts().filter(|&atom| before.holds(atom)).count(), changed(false), changed(true))
            }),
            bound: chase
                .notices
                .iter()
                .filter(|_| state.is_bounded())
                .find_map(|own| own.next_depth(&materialization.program, materialization.depth)),
            warnings: marks(files, &warnings),
            lost,
        };
        Self { report: Report { asked: Some(asked), ..Report::default() }, session, state, repairs, preview }
    }
}

/// With no goal given: a class that is unsatisfiable, or else a fact, or else an inclusion.
fn suggestion(session: &mut Session, options: &Options, budget: &mut Budget) -> Option<Goal> {
    let program = session.program.clone();
    let goal = |text: &str| read_goal(&program.kb, &Source::new("goal", text)).ok();
    let inclusion =
        session.ontology.as_mut().and_then(|pass| pass.suggested_inclusion(program.kb.facts.len() == 0));
    let suggested = inclusion
        .and_then(|text| goal(&text))
        .or_else(|| last_fact(&session.materialize(&Goal::default(), &[], options, budget)));
    // Where nothing holds outright, a case may still close.
    let has_cases =
        || session.ontology.is_none() && !program.dependency_graph().resting_on_cases().is_empty();
    suggested.or_else(|| if has_cases() { goal(crate::kb::FALSE) } else { None })
}

/// The fact that was derived last is the most telling one, unless it is about a null.
/// In a large graph it is also the hardest to explain, so the first of its predicate stands in.
fn last_fact(materialization: &Materialization) -> Option<Goal> {
    const LARGE: usize = 500_000;
    let is_plain = |&atom: &_| {
        materialization
            .graph()
            .atoms
            .arguments(atom)
            .iter()
            .all(|&own| materialization.program.constants.depth(own) <= 2)
    };
    let mut goals = materialization.chase.facts().rev().filter(is_plain).filter(|&atom| {
        let name = &materialization.program.predicates[materialization.graph().atoms.predicate(atom)];
        name != crate::kb::EQUALS && !name.contains(crate::kb::ASIDE) && !name.starts_with("owl:")
    });
    let is_named = |&atom: &_| {
        materialization.graph().round_of_atom(atom) > 0
            && materialization
                .graph()
                .atoms
                .arguments(atom)
                .iter()
                .all(|&own| !materialization.program.constants.is_null(own))
    };
    let (mut atom, atoms) =
        (goals.clone().find(is_named).or_else(|| goals.next())?, &materialization.graph().atoms);
    if atoms.len() > LARGE {
        let is_alike =
            |own: &_| atoms.predicate(*own) == atoms.predicate(atom) && is_named(own) && is_plain(own);
        atom = materialization.chase.facts().find(is_alike).unwrap_or(atom);
    }
    read_goal(&materialization.program.kb, &Source::new("goal", materialization.text(atom))).ok()
}

/// Some explanations that there would be with every statement on, and what would hold.
fn with_all_on(materialization: &Materialization, options: &Options) -> (Vec<Packed>, crate::graph::WhatIf) {
    let all_on = Options { without: Vec::new(), limit: Some(MOST_TRIED), ..options.clone() };
    let budget = &mut Budget::new(Some(TIME_FOR_LOST));
    let mut before = GoalState::new(materialization.clone(), &all_on, budget);
    before.finish(budget);
    let sets = before
        .found
        .window(&BigUint::ZERO, MOST_TRIED)
        .into_iter()
        .map(|groups| before.statements(&groups).collect());
    (sets.collect(), before.what_if.clone())
}

/// Those of the sets that no longer entail the goal.
fn lost(state: &GoalState, mut sets: Vec<Packed>) -> Vec<Packed> {
    sets.retain(|set| {
        state.untraced.is_none() && !state.backend.still_entails(&set.statements().collect::<Vec<_>>())
    });
    sets.truncate(MOST_LOST);
    sets
}
