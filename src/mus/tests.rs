//! Each way of compiling, and each way of reading a diagram, against brute force.

mod relevance;

use std::collections::BTreeSet;
use std::iter::{from_fn, repeat_with};

use fastrand::Rng;
use num_bigint::BigUint;

use super::compile::{Compiled, compile_explanations};
use super::indexed_diagram::IndexedDiagram;
use super::{BranchAndBound, Circuit, ComponentId, Diagram, GroupId, Method, Propagator, Repairs, Weighting};
use crate::backend::{GoalState, Options, Session, load};
use crate::base::{Budget, Id, Turn};
use crate::kb::Source;
use crate::oracle::datalog::{random_goal, random_map, random_program};
use crate::oracle::seeds;
use crate::oracle::sets::{Set, ids, minimal_hitting_sets};
use crate::oracle::syntax::{Body, Program};
use crate::oracle::truth_table::{Roles, derivations};
use crate::parse::read_goal;

fn session_of(program: &Program) -> Session {
    let sources = vec![Source::new("random.dl", program.text())];
    let Ok((loaded, _)) = load(sources, &mut Budget::new(None)) else { panic!("{}", program.text()) };
    Session::new(loaded)
}

fn ask(session: &mut Session, goal: &Body, fixed: Set) -> GoalState {
    let goal = read_goal(&session.program.kb, &Source::new("goal", goal.to_string())).unwrap();
    session.ask(&goal, &Options { fix: ids(fixed), ..Options::default() }, &mut Budget::new(None))
}

fn circuit_of(state: &GoalState) -> Circuit {
    Circuit::simplified(state.problem(), &mut Propagator::new(&state.cnf), &mut Budget::new(None)).unwrap()
}

fn set_of(state: &GoalState, groups: &[GroupId]) -> Set {
    state.statements(groups).map(|statement| 1 << statement.index()).sum()
}

fn check_diagram(state: &GoalState, diagram: Diagram, expected: &BTreeSet<Set>, case: &str) {
    let budget = &mut Budget::new(None);
    let assert_expected = |sets: &[Set]| {
        assert_eq!(sets.len(), expected.len(), "{case}");
        assert_eq!(sets.iter().copied().collect::<BTreeSet<_>>(), *expected, "{case}");
    };
    let mut listed = Vec::new();
    let visit = |groups: &[GroupId]| {
        listed.push(set_of(state, groups));
        Ok(())
    };
    diagram.try_for_each_set(visit).unwrap();
    assert_expected(&listed);
    assert_eq!(diagram.count(budget), Ok(expected.len().into()), "{case}");
    for (group, count) in diagram.count_by_group(state.cnf.groups.len(), budget).unwrap().iter() {
        assert_eq!(
            *count,
            expected.iter().filter(|&set| set & set_of(state, &[group]) != 0).count().into(),
            "{case}"
        );
        assert_eq!(diagram.groups().any(|used| used == group), *count != BigUint::ZERO, "{case}");
    }

    // Reading on from any rank gives the same sequence, smallest first.
    let indexed = IndexedDiagram::new(diagram, budget).unwrap();
    let read_from = |rank: usize| {
        let mut sets = Vec::new();
        let mut groups = Vec::new();
        let mut next = indexed.seek(&rank.into());
        while let Some(position) = next {
            indexed.write_set(&position, &mut groups);
            sets.push(set_of(state, &groups));
            next = indexed.successor(position);
        }
        sets
    };
    let all = read_from(0);
    assert_expected(&all);
    assert!(all.is_sorted_by_key(|set| set.count_ones()), "{case}");
    assert!((0..=all.len()).all(|rank| read_from(rank) == all[rank..]), "{case}");
}

#[test]
fn paths_and_iteration_agree_with_brute_force() {
    let mut solved_by_paths = 0;
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 11) } else { random_map(rng, 4, 7) };
        let goal = random_goal(rng, &program);
        let fixed = rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all();
        let expected =
            derivations(&program, &goal, Roles { listed: program.all() & !fixed, background: fixed });
        if expected.is_empty() {
            continue;
        }
        let case = format!("seed {seed}: {goal} with {:?}\n{}", ids(fixed), program.text());
        let mut session = session_of(&program);
        // Every other case finds its edges again from the goal.
        session.max_edge_bytes = if seed % 2 == 0 { 0 } else { usize::MAX };
        let state = ask(&mut session, &goal, fixed);

        let never: fn(&Circuit, ComponentId) -> bool = |_, _| false;
        for uses_paths in [Circuit::is_linear, never] {
            let mut compiler = compile_explanations(circuit_of(&state), uses_paths);
            let Compiled { diagram, method } = repeat_with(|| compiler.resume()).flatten().next().unwrap();
            solved_by_paths += usize::from(method == Method::Paths);
            check_diagram(&state, diagram, &expected, &case);
        }
    }
    assert!(solved_by_paths > 30, "only {solved_by_paths} cases had a cycle to solve by its paths");
}

/// In a race on a small program, the compiler would finish first.
#[test]
fn the_search_for_repairs_by_size_agrees_with_brute_force() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 10) } else { random_map(rng, 3, 5) };
        let goal = random_goal(rng, &program);
        let expected =
            minimal_hitting_sets(program.all(), &derivations(&program, &goal, Roles::all_listed(&program)));
        let case = format!("seed {seed}: {goal}\n{}", program.text());

        let state = ask(&mut session_of(&program), &goal, 0);
        let mut search = Repairs::new(circuit_of(&state)).without_compiler();
        let budget = &mut Budget::new(None);
        let found: Vec<_> = from_fn(|| search.next(usize::MAX, budget).unwrap())
            .map(|groups| set_of(&state, &groups))
            .collect();
        assert!(found.is_sorted_by_key(|set| set.count_ones()), "{case}");
        assert_eq!((found.len(), BTreeSet::from_iter(found)), (expected.len(), expected), "{case}");
    }
}

/// Likewise, the search for all explanations would.
#[test]
fn branch_and_bound_agrees_with_brute_force() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 10) } else { random_map(rng, 3, 5) };
        let goal = random_goal(rng, &program);
        let expected = derivations(&program, &goal, Roles::all_listed(&program));
        let case = format!("seed {seed}: {goal}\n{}", program.text());

        let state = ask(&mut session_of(&program), &goal, 0);
        let weighting = Weighting::Sum(state.cnf.groups.ids().map(|_| rng.i128(1..20)).collect());
        let budget = &mut Budget::new(None);
        let mut search = BranchAndBound::new(&state.cnf, budget).unwrap();
        let mut found = Vec::new();
        loop {
            match search.step(&state.cnf, &weighting, budget).unwrap() {
                Turn::Found(groups) => found.push(groups),
                Turn::NotYet => {}
                Turn::Exhausted => break,
            }
        }
        assert!(found.is_sorted_by_key(|groups| weighting.cost(groups)), "{case}");
        let sets: BTreeSet<_> = found.iter().map(|groups| set_of(&state, groups)).collect();
        assert_eq!((found.len(), sets), (expected.len(), expected), "{case}");
    }
}
