//! Repairs, probability, blame, ranking and what-if against the model of every subset, with negation and without.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;
use wherefore::{Options, Reasoner, Source};

use crate::oracle::{Set, conjunction, ids, minimal_sets, random_map, seeds};
use crate::rich::{Rich, Rule, random_goal, random_stratified};
use crate::{ask, family, set_of, sets};

fn subsets(all: Set) -> impl Iterator<Item = Set> + Clone {
    (0..=all).filter(move |set| set & !all == 0)
}

fn weighted_map(rng: &mut Rng) -> Rich {
    let map = random_map(rng, 3, 4);
    let rule = |own: crate::oracle::Statement| Rule {
        heads: own.heads,
        body: own.body,
        weight: (rng.u8(..4) > 0).then(|| rng.u8(..=10)),
        ..Rule::default()
    };
    Rich(map.0.into_iter().map(rule).collect())
}

#[test]
fn all_that_varies_the_statements_agrees_with_brute_force() {
    let (mut with_choice, mut with_shield) = (0, 0);
    for seed in seeds(90) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { weighted_map(rng) } else { random_stratified(rng, 9, false) };
        let mut few = || rng.u64(..) & rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all();
        let (off, fixed) = (few(), few());
        let (on, text) = (program.all() & !off, program.text());
        let (listed, whole) = (on & !fixed, program.model(on, &[], None));
        let goal = random_goal(rng, &whole, seed % 10 != 1);
        let flags = format!("--fix ,{} --without ,{}", ids(fixed).join(","), ids(off).join(","));
        let ask = |command: &str| ask(&format!("{command} {flags}"), &text, &conjunction(&goal));
        let case = format!("seed {seed}: {} {flags}\n{text}", conjunction(&goal));
        let weight = |at: usize| program.0[at].weight.filter(|_| listed >> at & 1 == 1);
        let members = |set: Set| (0..program.0.len()).filter(move |at| set >> at & 1 == 1);

        let explanations =
            minimal_sets(listed, |set| program.model(set | on & fixed, &[], Some(&whole)).entails(&goal));
        let mut best: Vec<_> = explanations
            .iter()
            .map(|&set| (members(set).filter_map(weight).sum::<u8>(), set.count_ones(), set))
            .collect();
        best.sort_by_key(|&(cost, size, set)| (cost, size, std::cmp::Reverse(set.reverse_bits())));
        assert_eq!(
            sets(&ask("explain --order cost")["explanations"]),
            Vec::from_iter(best.iter().map(|own| own.2)),
            "{case}"
        );

        let ends: BTreeSet<_> = subsets(listed)
            .filter(|removed| !program.model(on & !removed, &[], None).entails(&goal))
            .collect();
        let repairs: BTreeSet<_> = ends
            .iter()
            .copied()
            .filter(|set| ends.iter().all(|other| other == set || other & !set != 0))
            .collect();
        let found = ask("repairs");
        assert_eq!(
            (family(&found["repairs"]), &found["count"]),
            (repairs.clone(), &json!(repairs.len().to_string())),
            "{case}"
        );
        assert!(sets(&found["repairs"]).is_sorted_by_key(|set| set.count_ones()), "{case}");

        let chance = |removed: Set| -> f64 {
            let present = |at| weight(at).map_or(1.0, |tenths| f64::from(tenths) / 10.0);
            members(listed)
                .map(|at| if removed >> at & 1 == 1 { 1.0 - present(at) } else { present(at) })
                .product()
        };
        let expected = 1.0 - ends.iter().map(|&removed| chance(removed)).sum::<f64>();
        assert!(
            (ask("provenance --semiring probability")["value"].as_f64().unwrap() - expected).abs() < 1e-9,
            "{expected}, {case}"
        );

        let (blame, mut blamed) = (ask("blame"), 0);
        for charge in blame["blame"].as_array().unwrap() {
            let own = set_of([charge["statement"].as_str().unwrap()]);
            let smallest = repairs.iter().filter(|&set| set & own != 0).map(|set| set.count_ones()).min();
            let uses = explanations.iter().filter(|&set| set & own != 0).count();
            assert_eq!(
                (&charge["smallest_repair"], &charge["explanations"]),
                (&json!(smallest), &json!(uses.to_string())),
                "{case}"
            );
            assert_eq!(charge["standing"] == "necessary", uses == explanations.len(), "{case}");
            with_shield += usize::from(charge["standing"] == "shielding");
            blamed |= own;
        }
        assert!(repairs.iter().chain(&explanations).all(|set| set & !blamed == 0), "{case}");
        with_choice += usize::from(explanations.len() > 1);
    }
    assert!(with_choice > 15 && with_shield > 0, "the cases are too easy: {with_choice} and {with_shield}");
}

#[test]
fn one_reasoner_follows_the_switches_and_any_weighting() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed + 5000);
        let program = random_stratified(rng, 9, false);
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        for _ in 0..3 {
            let (off, mut options) = (rng.u64(..) & rng.u64(..) & program.all(), Options::default());
            options.without = ids(off);
            let whole = program.model(program.all() & !off, &[], None);
            let goal = random_goal(rng, &whole, seed % 5 > 0);
            let expected = minimal_sets(program.all() & !off, |set| {
                program.model(set, &[], Some(&whole)).entails(&goal)
            });
            let latest = |ids: &[&str]| f64::from(Set::BITS - set_of(ids.iter().copied()).leading_zeros());
            let search = reasoner.explain_by(&conjunction(&goal), latest, &options).unwrap();
            let found: Vec<_> = search.map(|own| set_of(own.statements.iter().map(String::as_str))).collect();
            assert!(found.is_sorted_by_key(|set| !set.leading_zeros()), "seed {seed}");
            assert_eq!(
                BTreeSet::from_iter(found),
                expected,
                "seed {seed}: {} {options:?}\n{}",
                conjunction(&goal),
                program.text()
            );
        }
    }
}
