//! Each way of compiling, and each way of reading a diagram, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigUint;

use super::circuit::ComponentId;
use super::{Circuit, Compiler};
use crate::backend::{Options, Session, load};
use crate::base::{Budget, Id, IdVec, Turn};
use crate::kb::Source;
use crate::mus::diagram::Ranked;
use crate::mus::{GroupId, Key, Landmarks, Method, Propagator, Repairs, Weighting};
use crate::oracle::datalog::{conjunction, random_goal, random_map, random_program};
use crate::oracle::seeds;
use crate::oracle::sets::{Set, ids, minimal_sets};
use crate::parse::read_goal;

#[test]
fn paths_and_iteration_agree_with_brute_force() {
    let mut walked = 0;
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 11) } else { random_map(rng, 4, 7) };
        let (goal, fixed) =
            (random_goal(rng, &program), rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all());
        let expected = program.explanations(&goal, program.all() & !fixed, fixed);
        let case = format!("seed {seed}: {} with {:?}\n{}", conjunction(&goal), ids(fixed), program.text());
        if expected.is_empty() {
            continue;
        }

        let budget = &mut Budget::new(None);
        let Ok((loaded, _)) = load(vec![Source::new("random.dl", program.text())], budget) else {
            panic!("{case}")
        };
        let goal = read_goal(&loaded.kb, &Source::new("goal", conjunction(&goal))).unwrap();
        // Every other case finds its edges again from the goal.
        let mut session = Session::new(loaded);
        session.edge_room = if seed % 2 == 0 { 0 } else { usize::MAX };
        let inquiry = session.ask(&goal, &Options { fix: ids(fixed), ..Options::default() }, budget);
        let cnf = &inquiry.cnf;
        let problem = inquiry.problem();
        let set_of =
            |groups: &[GroupId]| -> Set { inquiry.statements(groups).map(|id| 1 << id.index()).sum() };

        let never: fn(&Circuit, ComponentId) -> bool = |_, _| false;
        for walks in [Circuit::is_linear, never] {
            let mut compiler =
                Compiler::walking(Circuit::new(problem, &mut Propagator::new(cnf), budget).unwrap(), walks);
            let (diagram, method) = std::iter::repeat_with(|| compiler.advance()).flatten().next().unwrap();
            walked += usize::from(method == Method::Paths);

            let mut listed = Vec::new();
            let each = diagram.each(|groups| {
                listed.push(set_of(groups));
                Ok(())
            });
            assert_eq!(
                (each, listed.len(), BTreeSet::from_iter(listed)),
                (Ok(()), expected.len(), expected.clone()),
                "{case}"
            );
            assert_eq!(diagram.count(budget), Ok(expected.len().into()), "{case}");
            for (group, uses) in diagram.tally(cnf.groups.len(), budget).unwrap().iter() {
                assert_eq!(
                    *uses,
                    expected.iter().filter(|&set| set & set_of(&[group]) != 0).count().into(),
                    "{case}"
                );
                assert_eq!(diagram.groups().any(|used| used == group), *uses != BigUint::ZERO, "{case}");
            }

            // Reading on from any rank gives the same sequence, smallest first.
            let ranked = Ranked::new(diagram, budget).unwrap();
            let from = |rank: usize| -> Vec<Set> {
                let (mut place, mut groups) = (ranked.seek(&rank.into()), Vec::new());
                let next = || {
                    place = ranked.take(place.take()?, &mut groups);
                    Some(set_of(&groups))
                };
                std::iter::from_fn(next).collect()
            };
            let all = from(0);
            assert!(all.is_sorted_by_key(|set| set.count_ones()) && all.len() == expected.len(), "{case}");
            assert_eq!(all.iter().copied().collect::<BTreeSet<_>>(), expected, "{case}");
            assert!((0..=all.len()).all(|rank| from(rank) == all[rank..]), "{case}");
        }
    }
    assert!(walked > 30, "only {walked} cases had a cycle to walk");
}

/// These two run only where the compiler is slow, so no small case reaches them through the command line.
#[test]
fn the_searches_for_the_smallest_repairs_and_the_best_explanations_agree_with_brute_force() {
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 10) } else { random_map(rng, 3, 5) };
        let (goal, budget) = (random_goal(rng, &program), &mut Budget::new(None));
        let expected = program.explanations(&goal, program.all(), 0);
        let case = format!("seed {seed}: {}\n{}", conjunction(&goal), program.text());
        let Ok((loaded, _)) = load(vec![Source::new("random.dl", program.text())], budget) else {
            panic!("{case}")
        };
        let goal = read_goal(&loaded.kb, &Source::new("goal", conjunction(&goal))).unwrap();
        let mut session = Session::new(loaded);
        let inquiry = session.ask(&goal, &Options::default(), budget);
        let cnf = &inquiry.cnf;
        let set_of =
            |groups: &[GroupId]| -> Set { inquiry.statements(groups).map(|id| 1 << id.index()).sum() };

        let problem = inquiry.problem();
        let mut search =
            Repairs::new(Circuit::new(problem, &mut Propagator::new(cnf), budget).unwrap()).by_search_alone();
        let repairs: Vec<_> = std::iter::from_fn(|| search.next(usize::MAX, budget).unwrap())
            .map(|groups| set_of(&groups))
            .collect();
        assert!(repairs.is_sorted_by_key(|set| set.count_ones()), "{case}");
        let hitting = minimal_sets(program.all(), |removed| expected.iter().all(|set| set & removed != 0));
        assert_eq!((repairs.len(), BTreeSet::from_iter(repairs)), (hitting.len(), hitting), "{case}");

        let keys: IdVec<GroupId, Key> = cnf.groups.ids().map(|_| rng.i128(1..20)).collect();
        let (weighting, mut search) = (Weighting::Sum(keys.clone()), Landmarks::new(cnf, budget).unwrap());
        let mut best = Vec::new();
        loop {
            match search.step(cnf, &weighting, budget).unwrap() {
                Turn::Found(groups) => best.push(groups),
                Turn::NotYet => {}
                Turn::Exhausted => break,
            }
        }
        assert!(
            best.is_sorted_by_key(|groups| groups.iter().map(|&group| keys[group]).sum::<Key>()),
            "{case}"
        );
        assert_eq!(
            (best.len(), best.iter().map(|groups| set_of(groups)).collect()),
            (expected.len(), expected),
            "{case}"
        );
    }
}
