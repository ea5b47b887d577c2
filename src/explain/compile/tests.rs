//! Each way of compiling, and each way of reading a diagram, against brute force.

use std::collections::BTreeSet;

use fastrand::Rng;
use num_bigint::BigUint;

use super::circuit::ComponentId;
use super::{Circuit, Compiler};
use crate::api::{Inquiry, Options, Session};
use crate::base::{Budget, Id};
use crate::explain::diagram::Ranked;
use crate::explain::{GroupId, Method, Problem, Propagator};
use crate::kb::Source;
use crate::oracle::{Set, conjunction, ids, random_goal, random_map, random_program, seeds};
use crate::read::{read, read_goal};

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
        let Ok((kb, _)) = read(vec![Source::new("random.dl", program.text())], budget) else {
            panic!("{case}")
        };
        let goal = read_goal(&kb, &Source::new("goal", conjunction(&goal))).unwrap();
        // Every other case finds its edges again from the goal.
        let mut session = Session::with_edge_room(kb, if seed % 2 == 0 { 0 } else { usize::MAX }, budget);
        let inquiry =
            Inquiry::new(&mut session, goal, &Options { fix: ids(fixed), ..Options::default() }, budget);
        let (trace, cnf) = (&inquiry.trace, &inquiry.cnf);
        let problem = Problem { kb: &session.kb, graph: session.graph(), trace, cnf };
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
