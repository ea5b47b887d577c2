//! The backends against brute force, under the shipped [`Thresholds`] and under tiny ones.
//!
//! Brute force can check only small programs, and those reach the methods for large inputs only if the thresholds
//! are lowered. The seed chooses which apply.

use std::collections::BTreeSet;
use std::iter::from_fn;
use std::time::Duration;

use fastrand::Rng;

use super::{GoalState, Listing, Options, RepairList, Session, load};
use crate::base::{Budget, Completeness, Id, Thresholds};
use crate::kb::{Source, StatementId};
use crate::mus::{Cost, Engine, GroupId, Weighting};
use crate::oracle::binary::{self, Negation};
use crate::oracle::datalog::{conjunction, random_goal, random_map, random_program};
use crate::oracle::extended::{Bodies, Constraints, random_existential, random_stratified, random_true_goal};
use crate::oracle::sets::{Set, members, minimal_among, minimal_hitting_sets, minimal_sets, subsets};
use crate::oracle::{disjunctive, seeds};
use crate::parse::read_goal;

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

/// A goal over a program whose statement `n` is the `n`th.
struct Case {
    session: Session,
    goal: String,
    budget: Budget,
    /// What a failure prints.
    context: String,
}

impl Case {
    fn new(seed: u64, text: &str, goal: &str) -> Self {
        let mut budget = budget_for(seed);
        let context = format!("seed {seed}: {goal}\n{text}");
        let Ok((program, _)) = load(vec![Source::new("random.dl", text)], &mut budget) else {
            panic!("{context}")
        };
        Self { session: Session::new(program), goal: goal.into(), budget, context }
    }

    fn ask(&mut self, options: &Options) -> GoalState {
        let goal = read_goal(&self.session.program.kb, &Source::new("goal", &self.goal)).unwrap();
        self.session.ask(&goal, options, &mut self.budget)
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
        let mut state = self.ask(&Options { engine, ..Options::default() });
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
            let mut state = self.ask(&Options::default());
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
        let state = self.ask(&Options::default());
        let mut repairs = RepairList::new(&state, None, &mut self.budget);
        let found: Vec<_> = from_fn(|| repairs.next(&mut self.budget)).map(set_of).collect();
        assert_eq!(repairs.end, Some(Completeness::COMPLETE), "{}", self.context);
        assert!(found.is_sorted_by_key(|set| set.count_ones()), "{}", self.context);
        self.assert_same(found, expected);
    }

    /// The values of the goal's two variables, if they are known to be all.
    fn answers(&mut self) -> Option<Vec<Vec<String>>> {
        let options = Options { depth: Some(3), ..Options::default() };
        let goal = read_goal(&self.session.program.kb, &Source::new("goal", &self.goal)).unwrap();
        let mut materialization = self.session.materialize(&goal, &[0, 1], &options, &mut self.budget);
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
        let expected = program.explanations(&goal, program.all(), 0);
        let mut case = Case::new(seed, &program.text(), &conjunction(&goal));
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
        let mut case = Case::new(seed, &program.text(), &conjunction(&random_goal(rng, &program)));
        let by_splr = case.explanations(Engine::Sat);
        assert_eq!(case.explanations(Engine::Auto), by_splr, "{}", case.context);
        with_many += usize::from(by_splr.len() > 20);
    }
    assert!(with_many > 10, "the cases are too easy: only {with_many} have many explanations");
}

#[test]
fn explanations_and_repairs_under_negation_agree_with_brute_force() {
    for seed in seeds(56) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_stratified(rng, 8, Constraints::Never);
        let model = program.model(program.all());
        let goal = random_true_goal(rng, &model);
        let mut case = Case::new(seed, &program.text(), &conjunction(&goal));
        case.check_explanations(&minimal_sets(program.all(), |set| {
            program.model_against(set, &model).entails(&goal)
        }));
        let is_breaking = |removed: &Set| !program.model(program.all() & !removed).entails(&goal);
        case.check_repairs(&minimal_among(subsets(program.all()).filter(is_breaking)));
    }
}

#[test]
fn explanations_and_repairs_by_cases_agree_with_every_interpretation() {
    for seed in seeds(140) {
        let rng = &mut Rng::with_seed(seed);
        let program = disjunctive::random_program(rng);
        let goal = disjunctive::random_goal(rng, seed as usize % 2);
        let expected = program.table.explanations(disjunctive::ALL_STATEMENTS, &goal);
        let mut case = Case::new(seed, &program.text, &disjunctive::goal_text(&goal));
        case.check_explanations(&expected);
        case.check_repairs(&minimal_hitting_sets(disjunctive::ALL_STATEMENTS, &expected));
    }
}

/// Dense formulas have many explanations that overlap, so that the last repair is found before the tree has ended.
#[test]
fn explanations_and_repairs_of_dense_formulas_agree_with_every_assignment() {
    const VARIABLE_COUNT: usize = 3;
    const CLAUSE_COUNT: usize = 9;
    for seed in seeds(70) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = String::new();
        let mut table = disjunctive::TruthTable { satisfied: vec![0; 1 << VARIABLE_COUNT] };
        for clause in 0..CLAUSE_COUNT {
            let [first, second] = [(); 2].map(|()| rng.usize(..VARIABLE_COUNT));
            // The clause, and the one pair of values that falsifies it.
            let (rule, falsifying) = match rng.u8(..3) {
                0 => (format!("v{first} | v{second}"), [0, 0]),
                1 => (format!("v{first} :- v{second}"), [0, 1]),
                _ => (format!("false :- v{first}, v{second}"), [1, 1]),
            };
            text += &format!("[s{clause}] {rule}.\n");
            for (assignment, satisfied) in table.satisfied.iter_mut().enumerate() {
                let values = [first, second].map(|variable| assignment >> variable & 1);
                *satisfied |= Set::from(values != falsifying) << clause;
            }
        }
        let all = (1 << CLAUSE_COUNT) - 1;
        let expected = table.explanations(all, &[]);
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
        let model = program.model(program.all());
        let mut case = Case::new(seed, &program.text(), "e(X, Y)");
        if model.is_complete
            && model.is_consistent()
            && let Some(answers) = case.answers()
        {
            assert_eq!(answers, model.certain_answers("e"), "{}", case.context);
        }
    }
}
