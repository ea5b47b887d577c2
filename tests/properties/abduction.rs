//! Each hypothesis is sufficient, consistent and minimal; and where the list is called complete, none is missing.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::oracle::{Atom, conjunction, matches, seeds};
use crate::rich::{CONSTANTS, atom, passes, random_existential, random_goal, random_stratified};
use crate::{ask, strings};

#[test]
fn hypotheses_are_sufficient_consistent_and_minimal() {
    let (mut checked, mut constrained) = (0, 0);
    let pairs = CONSTANTS.iter().flat_map(|a| CONSTANTS.map(|b| format!("e({a}, {b})")));
    let all: Vec<_> = pairs.chain(CONSTANTS.map(|a| format!("p({a})"))).map(|text| atom(&text)).collect();
    for seed in seeds(260) {
        let rng = &mut Rng::with_seed(seed);
        let program =
            if seed % 3 == 0 { random_existential(rng, 6, false) } else { random_stratified(rng, 8, true) };
        let (whole, text) = (program.model(program.all(), &[], None), program.text());
        // Mostly a goal that some further facts would give.
        let extra: Vec<_> = (0..3).map(|_| rng.choice(&all).unwrap().clone()).collect();
        let mut more = program.model(program.all(), &extra, None);
        more.facts.retain(|fact| !whole.facts.contains(fact) && !extra.contains(fact) && fact.0 != "false");
        let goal = random_goal(rng, &more, seed % 5 > 0);
        if !whole.is_whole
            || !whole.is_consistent() && seed % 4 > 0
            || whole.entails(&goal)
            || !["e(", "p("].iter().all(|name| text.contains(name))
        {
            continue;
        }
        let found =
            ask("why-not --abducible e,p --limit 12 --depth 2 --timeout 2", &text, &conjunction(&goal));
        let case = format!("seed {seed}: {}\n{text}{:#}", conjunction(&goal), found["hypotheses"]);
        // `None` where the oracle's chase does not end.
        let works = |atoms: &[Atom]| {
            let model = program.model(program.all(), atoms, None);
            model.is_whole.then(|| model.entails(&goal) && model.is_consistent())
        };
        let hypotheses = found["hypotheses"].as_array().unwrap();
        assert!(hypotheses.is_sorted_by_key(|own| strings(&own["atoms"]).len()), "{case}");
        for hypothesis in hypotheses {
            let example: Vec<_> = strings(&hypothesis["example"]).into_iter().map(atom).collect();
            if example.iter().flat_map(|own| &own.1).any(|term| !CONSTANTS.contains(&term.as_str()))
                && text.contains("mod")
            {
                continue;
            }
            assert_ne!(works(&example), Some(false), "{example:?} does not work, {case}");
            for at in (0..example.len())
                .filter(|_| strings(&hypothesis["constraints"]).is_empty() && !text.contains(['<', '>']))
            {
                assert_ne!(
                    works(&[&example[..at], &example[at + 1..]].concat()),
                    Some(true),
                    "{example:?} is not minimal, {case}"
                );
            }
            checked += 1;
            constrained += strings(&hypothesis["constraints"]).len();
        }

        for set in
            all.iter().flat_map(|a| all.iter().filter(move |&b| a <= b).map(move |b| [a.clone(), b.clone()]))
        {
            let is_covered = |hypothesis: &serde_json::Value| {
                let atoms: Vec<_> = strings(&hypothesis["atoms"]).into_iter().map(atom).collect();
                let tests = strings(&hypothesis["constraints"])
                    .into_iter()
                    .filter_map(|own| own.split(' ').map(String::from).collect::<Vec<_>>().try_into().ok());
                let tests: Vec<[String; 3]> = tests.filter(|own: &[String; 3]| own[0] != "not").collect();
                matches(&atoms, &BTreeSet::from(set.clone()))
                    .iter()
                    .any(|bindings| tests.iter().all(|test| passes(test, bindings)))
            };
            if found["complete"] == true && !hypotheses.iter().any(is_covered) {
                assert_ne!(works(&set), Some(true), "{set:?} is missing, {case}");
            }
        }
    }
    assert!(checked > 80 && constrained > 2, "the cases are too easy: {checked} and {constrained}");
}
