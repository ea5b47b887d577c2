//! Each hypothesis is sufficient, consistent and minimal; and where the list is called complete, none is missing.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::Value;

use crate::command::{ask, strings};
use crate::oracle::datalog::{Atom, atom, conjunction, matches};
use crate::oracle::extended::{
    Bodies, CONSTANTS, Comparison, Constraints, random_existential, random_goal, random_stratified,
    random_true_goal,
};
use crate::oracle::seeds;

/// Whether the facts hold an instance of the hypothesis. Its negated atoms are ignored.
fn covers(hypothesis: &Value, facts: &[Atom]) -> bool {
    let atoms: Vec<_> = strings(&hypothesis["atoms"]).into_iter().map(atom).collect();
    let comparison = |text: &str| match text.split(' ').collect::<Vec<_>>()[..] {
        [left, relation, right] if left != "not" => Some(Comparison::new(left, relation, right)),
        _ => None,
    };
    let comparisons: Vec<_> =
        strings(&hypothesis["constraints"]).into_iter().filter_map(comparison).collect();
    let instances = matches(&atoms, &BTreeSet::from_iter(facts.iter().cloned()));
    instances.iter().any(|bindings| comparisons.iter().all(|comparison| comparison.holds(bindings)))
}

#[test]
fn hypotheses_are_sufficient_consistent_and_minimal() {
    let mut checked = 0;
    let mut constrained = 0;
    let edges = CONSTANTS.iter().flat_map(|from| CONSTANTS.map(|to| format!("e({from}, {to})")));
    let abducibles: Vec<_> =
        edges.chain(CONSTANTS.map(|constant| format!("p({constant})"))).map(|text| atom(&text)).collect();
    for seed in seeds(260) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 {
            random_existential(rng, 6, Bodies::Any)
        } else {
            random_stratified(rng, 8, Constraints::Sometimes)
        };
        let model = program.model(program.all());
        let text = program.text();
        // Mostly a goal that some further facts would give.
        let extra: Vec<_> = (0..3).map(|_| rng.choice(&abducibles).unwrap().clone()).collect();
        let mut gained = program.model_with_facts(&extra);
        gained
            .facts
            .retain(|fact| !model.facts.contains(fact) && !extra.contains(fact) && fact.predicate != "false");
        let goal = if seed % 5 > 0 { random_true_goal(rng, &gained) } else { random_goal(rng, &gained) };
        if !model.is_complete
            || !model.is_consistent() && seed % 4 > 0
            || model.entails(&goal)
            || !["e(", "p("].iter().all(|name| text.contains(name))
        {
            continue;
        }
        let found =
            ask("why-not --abducible e,p --limit 12 --depth 2 --timeout 2", &text, &conjunction(&goal));
        let case = format!("seed {seed}: {}\n{text}{:#}", conjunction(&goal), found["hypotheses"]);
        // `None` where the oracle's chase does not end.
        let works = |facts: &[Atom]| {
            let model = program.model_with_facts(facts);
            model.is_complete.then(|| model.entails(&goal) && model.is_consistent())
        };
        let hypotheses = found["hypotheses"].as_array().unwrap();
        assert!(hypotheses.is_sorted_by_key(|hypothesis| strings(&hypothesis["atoms"]).len()), "{case}");
        for hypothesis in hypotheses {
            let example: Vec<_> = strings(&hypothesis["example"]).into_iter().map(atom).collect();
            let mut terms = example.iter().flat_map(|fact| &fact.terms);
            if terms.any(|term| !CONSTANTS.contains(&term.as_str())) && text.contains("mod") {
                continue;
            }
            assert_ne!(works(&example), Some(false), "{example:?} does not work, {case}");
            let constraint_count = strings(&hypothesis["constraints"]).len();
            if constraint_count == 0 && !text.contains(['<', '>']) {
                for dropped in 0..example.len() {
                    let rest = [&example[..dropped], &example[dropped + 1..]].concat();
                    assert_ne!(works(&rest), Some(true), "{example:?} is not minimal, {case}");
                }
            }
            checked += 1;
            constrained += constraint_count;
        }

        if found["complete"] == true {
            for first in &abducibles {
                for second in abducibles.iter().filter(|&second| first <= second) {
                    let facts = [first.clone(), second.clone()];
                    if !hypotheses.iter().any(|hypothesis| covers(hypothesis, &facts)) {
                        assert_ne!(works(&facts), Some(true), "{facts:?} is missing, {case}");
                    }
                }
            }
        }
    }
    assert!(checked > 80 && constrained > 2, "the cases are too easy: {checked} and {constrained}");
}
