//! Repairs, probability, blame, ranking and what-if against the model of every subset, with negation and without.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};
use wherefore::{Options, Reasoner, Source};

use crate::command::{ask, family, sets};
use crate::oracle::datalog::{Statement, conjunction, random_map};
use crate::oracle::extended::{
    Constraints, Program, Rule, random_goal, random_stratified, random_true_goal, random_weight,
};
use crate::oracle::seeds;
use crate::oracle::sets::{
    Set, contains, ids, is_subset, members, minimal_among, minimal_sets, set_of, subsets,
};

fn weighted_map(rng: &mut Rng) -> Program {
    let statements = random_map(rng, 3, 4).statements.into_iter();
    let rule =
        |Statement { heads, body }| Rule { heads, body, weight: random_weight(rng), ..Rule::default() };
    Program { rules: statements.map(rule).collect() }
}

/// Checks each entry of the blame, and gives how many statements it calls shielding.
fn check_blame(blame: &Value, explanations: &BTreeSet<Set>, repairs: &BTreeSet<Set>, case: &str) -> usize {
    let mut blamed = 0;
    let mut shielding = 0;
    for entry in blame.as_array().unwrap() {
        let statement = set_of([entry["statement"].as_str().unwrap()]);
        let smallest_repair =
            repairs.iter().filter(|&set| set & statement != 0).map(|set| set.count_ones()).min();
        let uses = explanations.iter().filter(|&set| set & statement != 0).count();
        assert_eq!(entry["smallest_repair"], json!(smallest_repair), "{case}");
        assert_eq!(entry["explanations"], uses.to_string(), "{case}");
        assert_eq!(entry["standing"] == "necessary", uses == explanations.len(), "{case}");
        shielding += usize::from(entry["standing"] == "shielding");
        blamed |= statement;
    }
    assert!(repairs.iter().chain(explanations).all(|&set| is_subset(set, blamed)), "{case}");
    shielding
}

#[test]
fn all_that_varies_the_statements_agrees_with_brute_force() {
    let mut with_several = 0;
    let mut shielding = 0;
    for seed in seeds(90) {
        let rng = &mut Rng::with_seed(seed);
        let program =
            if seed % 3 == 0 { weighted_map(rng) } else { random_stratified(rng, 9, Constraints::Never) };
        let mut few_statements = || rng.u64(..) & rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all();
        let off = few_statements();
        let fixed = few_statements();
        let on = program.all() & !off;
        let listed = on & !fixed;
        let model = program.model(on);
        let goal = if seed % 10 != 1 { random_true_goal(rng, &model) } else { random_goal(rng, &model) };
        let text = program.text();
        let flags = format!("--fix ,{} --without ,{}", ids(fixed).join(","), ids(off).join(","));
        let ask = |command: &str| ask(&format!("{command} {flags}"), &text, &conjunction(&goal));
        let case = format!("seed {seed}: {} {flags}\n{text}", conjunction(&goal));
        let tenths = |statement: usize| program.rules[statement].weight;

        let explanations =
            minimal_sets(listed, |set| program.model_against(set | on & fixed, &model).entails(&goal));
        let mut by_cost = Vec::from_iter(explanations.iter().copied());
        by_cost.sort_by_key(|&set| {
            (members(set).filter_map(tenths).sum::<u8>(), set.count_ones(), Reverse(set.reverse_bits()))
        });
        assert_eq!(sets(&ask("explain --order cost")["explanations"]), by_cost, "{case}");
        with_several += usize::from(explanations.len() > 1);

        let breaking: Vec<_> =
            subsets(listed).filter(|removed| !program.model(on & !removed).entails(&goal)).collect();
        let repairs = minimal_among(breaking.iter().copied());
        let found = ask("repairs");
        assert_eq!(family(&found["repairs"]), repairs, "{case}");
        assert_eq!(found["count"], repairs.len().to_string(), "{case}");
        assert!(sets(&found["repairs"]).is_sorted_by_key(|set| set.count_ones()), "{case}");

        let probability_of_removing = |&removed: &Set| -> f64 {
            let factor = |statement| {
                let weight = tenths(statement).map_or(1.0, |tenths| f64::from(tenths) / 10.0);
                if contains(removed, statement) { 1.0 - weight } else { weight }
            };
            members(listed).map(factor).product()
        };
        let expected = 1.0 - breaking.iter().map(probability_of_removing).sum::<f64>();
        let probability = ask("provenance --semiring probability")["value"].as_f64().unwrap();
        assert!((probability - expected).abs() < 1e-9, "{expected}, {case}");

        shielding += check_blame(&ask("blame")["blame"], &explanations, &repairs, &case);
    }
    assert!(with_several > 15 && shielding > 0, "the cases are too easy: {with_several} and {shielding}");
}

#[test]
fn one_reasoner_follows_the_switches_and_any_weighting() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed + 5000);
        let program = random_stratified(rng, 9, Constraints::Never);
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        for _ in 0..3 {
            let off = rng.u64(..) & rng.u64(..) & program.all();
            let on = program.all() & !off;
            let mut options = Options::default();
            options.without = ids(off);
            let model = program.model(on);
            let goal = if seed % 5 > 0 { random_true_goal(rng, &model) } else { random_goal(rng, &model) };
            let expected = minimal_sets(on, |set| program.model_against(set, &model).entails(&goal));
            let by_last_statement = |ids: &[&str]| f64::from(Set::BITS - set_of(ids).leading_zeros());
            let search = reasoner.explain_by(&conjunction(&goal), by_last_statement, &options).unwrap();
            let found: Vec<_> = search.map(|explanation| set_of(explanation.statements)).collect();
            let case = format!("seed {seed}: {} {options:?}\n{}", conjunction(&goal), program.text());
            assert!(found.is_sorted_by_key(|set| Reverse(set.leading_zeros())), "{case}");
            assert_eq!(BTreeSet::from_iter(found), expected, "{case}");
        }
    }
}
