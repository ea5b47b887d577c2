//! The backends against brute force, under the shipped [`Thresholds`] and under tiny ones.
//!
//! Brute force can check only small programs, and those reach the methods for large inputs only if the thresholds
//! are lowered. The seed chooses which apply.

use std::collections::BTreeSet;
use std::iter::from_fn;
use std::time::Duration;

use fastrand::Rng;

use super::{GoalState, Listing, Only, Options, RepairList, Session, load};
use crate::base::{Budget, Completeness, Id, Thresholds};
use crate::kb::{Goal, Language, ReadOptions, Source, StatementId};
use crate::mus::{Cost, Engine, GroupId, Weighting};
use crate::oracle::binary::{self, Negation};
use crate::oracle::datalog::{random_goal, random_map, random_program};
use crate::oracle::existential::{Bodies, Model, random_existential};
use crate::oracle::mixed::{Sample, Switches};
use crate::oracle::seeds;
use crate::oracle::sets::{
    Set, holds_one_of, ids, is_subset, members, minimal_hitting_sets, minimal_subsets,
};
use crate::oracle::truth_table::{Roles, TruthTable, derivations};
use crate::parse::read_goal;
use crate::service::{Judgement, Surplus, ask_what_if, judge_subset};

const TINY: Thresholds = Thresholds {
    free_rows_per_join: 1,
    max_wasted_rows: 1,
    max_clauses_to_load_at_once: 6,
    max_clauses_without_tree: 12,
    max_tree_failures: 4,
    max_work_before_compiling: 200,
    max_sets_in_list: 1,
    enumeration_head_start: Duration::ZERO,
    repair_compiler_head_start: Duration::ZERO,
    time_for_explanations_by_cases: Duration::ZERO,
    max_clauses_in_map_formula: 12,
    max_repair_candidates_unchecked: 0,
};

/// The modulus is prime to those by which the tests choose their programs.
fn budget_for(seed: u64) -> Budget {
    let mut budget = Budget::new(None);
    budget.thresholds = match seed % 7 {
        0 | 1 => Thresholds::SHIPPED,
        2 | 3 => TINY,
        4 => Thresholds { max_work_before_compiling: 0, ..TINY },
        // The compiler would win before the hitting-set tree had ended, or had given way to splr.
        5 => Thresholds { max_work_before_compiling: usize::MAX, ..TINY },
        _ => Thresholds { max_work_before_compiling: usize::MAX, max_tree_failures: 2000, ..TINY },
    };
    budget
}

fn set_of(statements: impl IntoIterator<Item = StatementId>) -> Set {
    statements.into_iter().map(|statement| 1 << statement.index()).sum()
}

fn statements_of(set: Set) -> Vec<StatementId> {
    members(set).map(StatementId::new).collect()
}

/// A goal over a program whose statement `n` is the `n`th.
struct Case {
    session: Session,
    goal: Goal,
    options: Options,
    budget: Budget,
    /// What a failure prints.
    context: String,
}

impl Case {
    fn new(seed: u64, text: &str, goal: &str) -> Self {
        let context = format!("seed {seed}: {goal}\n{text}");
        Self::read_sources(seed, vec![Source::new("random.dl", text)], goal, context.clone()).expect(&context)
    }

    /// `None` if the program or the goal is refused.
    fn read_sources(seed: u64, sources: Vec<Source>, goal: &str, context: String) -> Option<Self> {
        let mut budget = budget_for(seed);
        let (program, _) = load(sources, &mut budget).ok()?;
        let goal = read_goal(&program.kb, &Source::new("goal", goal)).ok()?;
        Some(Self { session: Session::new(program), goal, options: Options::default(), budget, context })
    }

    /// Its first question. `None` if that is refused, or a bound leaves it open.
    fn of_sample(seed: u64, sample: &Sample) -> Option<Self> {
        let Sample { program, questions, .. } = sample;
        let in_dlgp = ReadOptions { language: Language::of_file("typed.dlp"), ..ReadOptions::default() };
        let typed_facts =
            program.typed_facts().map(|text| Source::with_options("typed.dlp".into(), text, in_dlgp));
        let sources = typed_facts.into_iter().chain([Source::new("random.dl", program.text())]).collect();
        let mut case =
            Self::read_sources(seed, sources, &questions[0].goal.to_string(), sample.context(&questions[0]))?;
        let switches = questions[0].switches;
        case.options = Options {
            fix: switches.fixed_ids(program),
            without: ids(switches.off),
            only: switches.only.map(|kind| if kind == "facts" { Only::Facts } else { Only::Rules }),
            ..Options::default()
        };
        case.ask(Engine::Auto).finish(&mut case.budget).is_complete().then_some(case)
    }

    fn ask(&mut self, engine: Engine) -> GoalState {
        self.session.ask(&self.goal, &Options { engine, ..self.options.clone() }, &mut self.budget)
    }

    /// Reads a listing, which must be complete.
    fn read(&mut self, mut listing: Listing, state: &mut GoalState) -> Vec<Set> {
        let mut sets = Vec::new();
        while let Some(groups) = listing.next(state, &mut self.budget) {
            sets.push(set_of(state.statements(groups)));
        }
        assert_eq!(listing.end, Some(Completeness::COMPLETE), "{}", self.context);
        sets
    }

    /// All explanations, sorted.
    fn explanations(&mut self, engine: Engine) -> Vec<Set> {
        let mut state = self.ask(engine);
        let mut sets = self.read(Listing::live(&state), &mut state);
        sets.sort_unstable();
        sets
    }

    fn assert_same(&self, mut found: Vec<Set>, expected: &BTreeSet<Set>) {
        found.sort_unstable();
        assert_eq!(found, Vec::from_iter(expected.iter().copied()), "{}", self.context);
    }

    fn check_explanations(&mut self, expected: &BTreeSet<Set>) {
        let found = self.explanations(Engine::Auto);
        self.assert_same(found, expected);
    }

    /// Ranks by a random sum and by the last statement, while the search goes on and after it has ended.
    fn check_rankings(&mut self, rng: &mut Rng, expected: &BTreeSet<Set>) {
        let costs: Vec<Cost> = (0..Set::BITS).map(|_| rng.i128(1..20)).collect();
        for (is_sum, has_ended) in [(true, false), (true, true), (false, false), (false, true)] {
            let mut state = self.ask(Engine::Auto);
            if has_ended {
                state.finish(&mut self.budget);
            }
            let weighting = if is_sum {
                Weighting::Sum(
                    state.cnf.groups.values().iter().map(|statement| costs[statement.index()]).collect(),
                )
            } else {
                Weighting::Any(Box::new(|groups: &[GroupId]| {
                    groups.last().map_or(-1.0, |last| last.index() as f64)
                }))
            };
            let found = self.read(Listing::ranked(&mut state, weighting, Engine::Auto), &mut state);
            let is_ranked = if is_sum {
                found.is_sorted_by_key(|&set| members(set).map(|statement| costs[statement]).sum::<Cost>())
            } else {
                found.is_sorted_by_key(|&set| members(set).last())
            };
            assert!(is_ranked, "{}", self.context);
            self.assert_same(found, expected);
        }
    }

    fn check_repairs(&mut self, expected: &BTreeSet<Set>) {
        let state = self.ask(Engine::Auto);
        let mut repairs = RepairList::new(&state, None, &mut self.budget);
        let found: Vec<_> = from_fn(|| repairs.next(&mut self.budget)).map(set_of).collect();
        assert_eq!(repairs.end, Some(Completeness::COMPLETE), "{}", self.context);
        assert!(found.is_sorted_by_key(|set| set.count_ones()), "{}", self.context);
        self.assert_same(found, expected);
    }

    /// The values of the goal's two variables, if they are known to be all.
    fn answers(&mut self) -> Option<Vec<Vec<String>>> {
        let options = Options { depth: Some(3), ..Options::default() };
        let mut materialization = self.session.materialize(&self.goal, &[0, 1], &options, &mut self.budget);
        let statuses = options.statuses(&materialization.program);
        let answers = materialization.certain_answers(&[0, 1], &statuses, None, &mut self.budget);
        answers.completeness.is_complete().then(|| answers.values(&materialization.program).collect())
    }
}

#[test]
fn explanations_rankings_and_repairs_of_datalog_agree_with_brute_force() {
    for seed in seeds(280) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 11) } else { random_map(rng, 3, 6) };
        let goal = random_goal(rng, &program);
        let expected = derivations(&program, &goal, Roles::all_listed(&program));
        let mut case = Case::new(seed, &program.text(), &goal.to_string());
        case.check_explanations(&expected);
        case.check_rankings(rng, &expected);
        case.check_repairs(&minimal_hitting_sets(program.all(), &expected));
    }
}

/// These are too large for brute force, and large enough for splr to hand over part of the way through.
#[test]
fn the_engines_agree_on_larger_programs() {
    let mut with_many = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 30) } else { random_map(rng, 6, 17) };
        let mut case = Case::new(seed, &program.text(), &random_goal(rng, &program).to_string());
        let by_splr = case.explanations(Engine::Sat);
        assert_eq!(case.explanations(Engine::Auto), by_splr, "{}", case.context);
        with_many += usize::from(by_splr.len() > 20);
    }
    assert!(with_many > 10, "the cases are too easy: only {with_many} have many explanations");
}

#[test]
fn explanations_rankings_and_repairs_of_all_features_agree_with_the_truth_table() {
    let mut compared = 0;
    for seed in seeds(210) {
        let sample = Sample::new(seed + 4_000_000, 9, 1);
        let Some(mut case) = Case::of_sample(seed, &sample) else { continue };
        let table = sample.truth_table(&sample.questions[0]);
        let explanations = table.explanations();
        case.check_explanations(&explanations);
        case.check_rankings(&mut Rng::with_seed(seed), &explanations);
        case.check_repairs(&table.repairs(&table.worlds()));
        compared += 1;
    }
    assert!(compared > 180, "only {compared} were answered in full");
}

/// The page alone asks these two questions.
#[test]
fn what_if_and_the_judging_of_a_set_agree_with_the_truth_table() {
    let mut lost_count = 0;
    for seed in seeds(210) {
        let mut sample = Sample::new(seed + 5_000_000, 9, 1);
        sample.questions[0].switches.off |= 1 << (seed % 9);
        let Some(mut case) = Case::of_sample(seed, &sample) else { continue };
        let context = &case.context;
        let question = &sample.questions[0];
        let table = sample.truth_table(question);
        let explanations = table.explanations();
        let (state, report) = ask_what_if(&mut case.session, &case.goal, &case.options, &mut case.budget);

        let all_on = Switches { off: 0, ..question.switches }.roles(&sample.program);
        let baseline = TruthTable::new(&sample.grounding, &question.goal, all_on);
        let mut lost = baseline.explanations();
        let near_misses: Vec<_> =
            lost.iter().chain(&explanations).flat_map(|set| [*set, set ^ 1 << (seed % 7)]).collect();
        lost.retain(|&set| !holds_one_of(set, &explanations));
        // The baseline has only a short time, so some may be missing.
        for explanation in report.lost_explanations {
            assert!(lost.contains(&set_of(explanation)), "{context}");
            lost_count += 1;
        }
        for &set in &lost {
            assert!(
                !state.backend.still_entails(&statements_of(set), &mut case.budget),
                "{:?}, {context}",
                ids(set)
            );
        }
        // The counts have the facts that follow by cases too, which a perfect model lacks.
        let has_cases = sample.program.statements.iter().any(|statement| statement.cases.len() > 1);
        if let Some(counts) = report.facts.filter(|_| !sample.has_equality() && !has_cases) {
            let expected = [baseline.model, baseline.model & !table.model, table.model & !baseline.model];
            assert_eq!(
                [counts.total, counts.lost, counts.gained],
                expected.map(|atoms| atoms.count_ones() as usize),
                "{context}"
            );
        }

        for set in near_misses.into_iter().map(|set| set & table.roles.listed) {
            let is_right = match judge_subset(&state, &statements_of(set), &mut case.budget).unwrap() {
                Judgement::Explanation => explanations.contains(&set),
                Judgement::Redundant(Surplus { together, alone_count }) => {
                    let can_go =
                        |&statement: &StatementId| holds_one_of(set & !set_of([statement]), &explanations);
                    explanations.contains(&(set & !set_of(together)))
                        && alone_count == Some(statements_of(set).into_iter().filter(can_go).count())
                }
                Judgement::NotEntailed { .. } => !holds_one_of(set, &explanations),
            };
            assert!(is_right, "{:?}, {context}", ids(set));
        }
    }
    assert!(lost_count > 40, "only {lost_count} explanations were lost");
}

/// Dense formulas have many explanations that overlap, so that the last repair is found before the tree has ended.
#[test]
fn explanations_and_repairs_of_dense_formulas_agree_with_every_assignment() {
    const VARIABLE_COUNT: usize = 3;
    const CLAUSE_COUNT: usize = 9;
    for seed in seeds(70) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = String::new();
        // For each assignment, the clauses that it satisfies.
        let mut table = [0; 1 << VARIABLE_COUNT];
        for clause in 0..CLAUSE_COUNT {
            let [first, second] = [(); 2].map(|()| rng.usize(..VARIABLE_COUNT));
            // The clause, and the one pair of values that falsifies it.
            let (rule, falsifying) = match rng.u8(..3) {
                0 => (format!("v{first} | v{second}"), [0, 0]),
                1 => (format!("v{first} :- v{second}"), [0, 1]),
                _ => (format!("false :- v{first}, v{second}"), [1, 1]),
            };
            text += &format!("[s{clause}] {rule}.\n");
            for (assignment, satisfied) in table.iter_mut().enumerate() {
                let values = [first, second].map(|variable| assignment >> variable & 1);
                *satisfied |= Set::from(values != falsifying) << clause;
            }
        }
        let all = (1 << CLAUSE_COUNT) - 1;
        let expected = minimal_subsets(all, |set| !table.iter().any(|&satisfied| is_subset(set, satisfied)));
        let mut case = Case::new(seed, &text, "false");
        case.check_explanations(&expected);
        case.check_repairs(&minimal_hitting_sets(all, &expected));
    }
}

#[test]
fn every_join_plan_gives_the_same_facts() {
    for seed in seeds(210) {
        let rng = &mut Rng::with_seed(seed);
        let negation = if seed % 2 == 0 { Negation::Sometimes } else { Negation::Never };
        let rules = binary::random_rules(rng, 14, 7, negation);
        let expected = binary::answers(&rules, 3).into_iter().map(Vec::from).collect();
        let mut case = Case::new(seed, &binary::program_text(&rules, "dl"), "p3(X, Y)");
        assert_eq!(case.answers(), Some(expected), "{}", case.context);

        let program = random_existential(rng, 8, Bodies::Any);
        let model = Model::new(&program, program.all());
        let mut case = Case::new(seed, &program.text(), "e(X, Y)");
        if model.is_complete
            && model.is_consistent()
            && let Some(answers) = case.answers()
        {
            assert_eq!(answers, model.certain_answers("e"), "{}", case.context);
        }
    }
}
