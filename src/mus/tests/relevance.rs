//! The relevant clauses against a list of every proof from every explanation.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use num_bigint::BigUint;

use super::{ask, session_of};
use crate::backend::{GoalState, Options, Session, load};
use crate::base::Budget;
use crate::kb::Source;
use crate::mus::{ClauseId, GroupCnf, GroupId, VarId, relevant_clauses};
use crate::oracle::datalog::{random_goal, random_map, random_program};
use crate::oracle::seeds;
use crate::parse::read_goal;

/// Tries every way to choose one clause for each atom that is needed, and keeps the choices that have no cycle.
struct BruteForce<'a> {
    cnf: &'a GroupCnf,
    groups: Vec<GroupId>,
    choice: BTreeMap<VarId, ClauseId>,
    used: BTreeSet<ClauseId>,
    tries_left: usize,
}

impl BruteForce<'_> {
    /// `None` if there are too many choices.
    fn extend(&mut self) -> Option<()> {
        let cnf = self.cnf;
        self.tries_left = self.tries_left.checked_sub(1)?;
        let premises = self.choice.values().flat_map(|&id| &cnf.bodies[id]).copied();
        let Some(var) = premises.chain([GroupCnf::goal()]).find(|var| !self.choice.contains_key(var)) else {
            let mut derived = BTreeSet::new();
            while let Some((&var, _)) = self.choice.iter().find(|&(var, &id)| {
                !derived.contains(var) && cnf.bodies[id].iter().all(|premise| derived.contains(premise))
            }) {
                derived.insert(var);
            }
            if derived.contains(&GroupCnf::goal()) {
                self.used.extend(self.choice.values());
            }
            return Some(());
        };
        for &id in &cnf.by_head[var] {
            if cnf.clauses[id].group.is_none_or(|group| self.groups.contains(&group)) {
                self.choice.insert(var, id);
                self.extend()?;
                self.choice.remove(&var);
            }
        }
        Some(())
    }
}

fn by_brute_force(state: &GoalState) -> Option<BTreeSet<ClauseId>> {
    let (groups, choice, used) = Default::default();
    let mut search = BruteForce { cnf: &state.cnf, groups, choice, used, tries_left: 8000 };
    for groups in state.found.window(&BigUint::ZERO, usize::MAX) {
        search.groups = groups;
        search.extend()?;
    }
    Some(search.used)
}

#[test]
fn the_relevant_clauses_agree_with_brute_force() {
    let (mut compared, mut with_irrelevant_firings) = (0, 0);
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 12) } else { random_map(rng, 4, 9) };
        let goal = random_goal(rng, &program);
        let fixed = if seed % 2 == 0 { 0 } else { program.all() & rng.u64(..) };
        let mut state = ask(&mut session_of(&program), &goal, fixed);
        let budget = &mut Budget::new(None);
        if seed % 5 < 2 {
            (budget.thresholds.max_sets_in_list, budget.thresholds.max_work_before_compiling) = (1, 0);
        }
        state.finish(budget);
        let Some(expected) = by_brute_force(&state) else { continue };
        let case = format!("seed {seed}: {goal}\n{}", program.text());

        for max_work in [usize::MAX, rng.usize(..300)] {
            let relevant = relevant_clauses(&state.cnf, &state.found, max_work);
            let found = BTreeSet::from_iter(relevant.clauses);
            assert!(relevant.is_settled || max_work < usize::MAX, "{case}");
            assert!(
                if relevant.is_settled { found == expected } else { found.is_subset(&expected) },
                "{case}"
            );
        }
        let covered: BTreeSet<_> = state.found.covering_sets().flatten().collect();
        let explanations = state.found.window(&BigUint::ZERO, usize::MAX);
        assert!(state.found.covering_sets().all(|set| explanations.contains(&set)), "{case}");
        assert!(explanations.len() < 2 || covered == BTreeSet::from_iter(state.found.groups()), "{case}");

        compared += 1;
        let is_irrelevant_firing = |id: ClauseId| {
            !expected.contains(&id)
                && state.cnf.clauses[id].group.is_some_and(|group| covered.contains(&group))
        };
        with_irrelevant_firings += usize::from(state.cnf.clauses.ids().any(is_irrelevant_firing));
    }
    assert!(compared > 300 && with_irrelevant_firings > 40, "{compared} and {with_irrelevant_firings}");
}

#[test]
fn a_few_of_very_many_explanations_can_settle_it() {
    let way = |stop| format!("way({stop}, {0}). way({stop}, by{stop}). way(by{stop}, {0}).", stop + 1);
    let text = format!("at(0). at(Y) :- at(X), way(X, Y). {}", (0..80).map(way).collect::<String>());
    let budget = &mut Budget::new(None);
    let Ok((program, _)) = load(vec![Source::new("ways.dl", text)], budget) else { panic!("it is valid") };
    let goal = read_goal(&program.kb, &Source::new("goal", "at(80)")).unwrap();
    let mut state = Session::new(program).ask(&goal, &Options::default(), budget);
    state.finish(budget);
    let relevant = relevant_clauses(&state.cnf, &state.found, 100_000);
    assert_eq!(state.found.count(), BigUint::from(1u128 << 80));
    assert_eq!((relevant.is_settled, relevant.clauses.len()), (true, state.cnf.clauses.len()));
}
