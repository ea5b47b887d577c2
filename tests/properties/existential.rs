//! Existential rules, equality and rewriting, against a restricted chase of every subset.

use std::cell::Cell;
use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;

use crate::oracle::{Atom, conjunction, matches, minimal_sets, seeds};
use crate::rich::{atom, is_null, random_existential, random_goal};
use crate::{ask, family};

#[test]
fn explanations_and_answers_agree_with_the_chase_of_each_subset() {
    let (mut compared, mut merged) = (0, 0);
    for seed in seeds(220) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_existential(rng, 8, false);
        let (whole, text) = (program.model(program.all(), &[], None), program.text());
        // Once two constants clash, what else follows is a matter of taste.
        let goal =
            if whole.is_consistent() { random_goal(rng, &whole, seed % 5 > 0) } else { vec![atom("false")] };
        let case = format!("seed {seed}: {}\n{text}", conjunction(&goal));
        let is_sure = Cell::new(true);
        let expected = minimal_sets(program.all(), |set| {
            let model = program.model(set, &[], None);
            is_sure.set(is_sure.get() && (model.is_whole || model.entails(&goal)));
            model.entails(&goal)
        });
        let found = ask("explain --depth 2 --timeout 0.5", &text, &conjunction(&goal));
        assert!(found["entailed"] != false || expected.is_empty(), "{case}");
        if is_sure.get() && found["complete"] == true {
            assert_eq!(family(&found["explanations"]), expected, "{case}");
            compared += 1;
            merged += usize::from(
                expected
                    .iter()
                    .any(|set| (0..8).any(|at| set >> at & 1 == 1 && program.0[at].heads[0].0 == "=")),
            );
        }
        let answers = ask("query --depth 3 --timeout 0.5", &text, "e(A, B)");
        if whole.is_whole && whole.is_consistent() && answers["complete"] == true {
            let certain =
                whole.facts.iter().filter(|fact| fact.0 == "e" && !fact.1.iter().any(|term| is_null(term)));
            assert_eq!(answers["answers"], json!(certain.map(|fact| &fact.1).collect::<Vec<_>>()), "{case}");
        }
    }
    assert!(compared > 120 && merged > 10, "the cases are too easy: {compared} and {merged}");
}

#[test]
fn rewriting_decides_every_goal_over_linear_rules() {
    let mut endless = 0;
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed + 7000);
        let program = random_existential(rng, 7, true);
        let (whole, text) = (program.model(program.all(), &[], None), program.text());
        let goal = random_goal(rng, &whole, seed % 4 > 0);
        let case = format!("seed {seed}: {}\n{text}", conjunction(&goal));
        // With no room for nulls, the rewriting has it all to do.
        let (found, answers) = (
            ask("explain --depth 0", &text, &conjunction(&goal)),
            ask("query --depth 0 --select A", &text, "t(A, B), e(B, C)"),
        );
        assert!(found["complete"] == true && answers["complete"] == true, "{case}");
        assert_eq!(
            found["explanations"],
            ask("explain --depth 2", &text, &conjunction(&goal))["explanations"],
            "{case}"
        );
        let expected = minimal_sets(program.all(), |set| program.model(set, &[], None).entails(&goal));
        // The oracle's own chase is cut short, and may miss what lies very deep.
        if whole.is_whole {
            assert_eq!(family(&found["explanations"]), expected, "{case}");
        } else {
            assert!(
                expected.iter().all(|set| family(&found["explanations"]).iter().any(|own| own & !set == 0)),
                "{case}"
            );
        }
        let pair: [Atom; 2] = ["t(A, B)", "e(B, C)"].map(atom);
        let certain: BTreeSet<_> = matches(&pair, &whole.facts)
            .into_iter()
            .map(|own| [own["A"].clone()])
            .filter(|own| !is_null(&own[0]))
            .collect();
        assert_eq!(answers["answers"], json!(certain), "{case}");
        endless += usize::from(ask("analyze", &text, "z")["weakly_acyclic"] == false);
    }
    assert!(endless > 50, "only {endless} cases need the rewriting");
}
