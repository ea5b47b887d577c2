//! Explanations of axioms and queries, and deductive paths, against models that are built for every subset of the axioms.

#[path = "../oracle/axioms.rs"]
mod axioms;

use axioms::{Axiom, Dialect, Goal, document, entails};
use wherefore::{Options, Outcome, Reasoner, Source};

fn subset(axioms: &[Axiom], mask: usize) -> Vec<&Axiom> {
    axioms.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 1).map(|(_, axiom)| axiom).collect()
}

fn mask_of<'a>(ids: impl IntoIterator<Item = &'a String>) -> usize {
    ids.into_iter().fold(0, |mask, id| mask | 1 << id[1..].parse::<usize>().unwrap())
}

/// The minimal subsets that entail a goal.
fn justifications(axioms: &[Axiom], goal: &Goal) -> Vec<usize> {
    let mut found: Vec<usize> = Vec::new();
    if entails(&subset(axioms, usize::MAX), goal, false) {
        for mask in 0..1 << axioms.len() {
            if found.iter().all(|known| known & !mask != 0) && entails(&subset(axioms, mask), goal, false) {
                found.push(mask);
            }
        }
    }
    found
}

#[test]
fn explanations_are_the_minimal_subsets_and_complete_tells_the_truth() {
    let (mut complete, mut several) = (0, 0);
    for seed in crate::oracle::seeds(250) {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let dialect = Dialect::random(rng);
        let axioms: Vec<_> = (0..7).map(|_| dialect.axiom(rng)).collect();
        let text = document(&axioms);
        let mut reasoner = Reasoner::new([Source::new("random.ofn", &*text)]).unwrap();
        // An inclusion is not explained by a clash among the individuals, which the model would not tell apart.
        let is_consistent = !entails(&subset(&axioms, usize::MAX), &Goal::False, false);
        for goal in (0..8).map(|_| dialect.goal(rng)) {
            if !is_consistent && matches!(goal, Goal::Axiom(Axiom::Class(..) | Axiom::Role(..))) {
                continue;
            }
            let context = format!("seed {seed}\n{text}{}", goal.text());
            let mut search = reasoner.explain(&goal.text(), &Options::default()).expect(&context);
            let mut found: Vec<_> = search.by_ref().map(|own| mask_of(&own.statements)).collect();
            found.sort_unstable();
            if search.outcome() == Some(Outcome::Complete) {
                assert_eq!(found, justifications(&axioms, &goal), "{context}");
                assert_eq!(search.entailed(), Some(!found.is_empty()), "{context}");
                complete += 1;
                several += usize::from(found.iter().any(|mask| mask.count_ones() > 2));
            } else {
                assert_eq!(search.outcome(), Some(Outcome::Skipped), "{context}");
                assert!(
                    found.iter().all(|&mask| entails(&subset(&axioms, mask), &goal, false)),
                    "{context}\n{found:?}"
                );
                assert_ne!(search.entailed(), Some(false), "{context}");
            }
        }
    }
    assert!(complete > 1200 && several > 20, "{complete} complete, {several} with three axioms");
}

#[test]
fn a_query_has_a_path_just_if_it_is_entailed_or_refuted() {
    let mut found = [0, 0];
    for seed in crate::oracle::seeds(200) {
        let (rng, dialect) = (
            &mut fastrand::Rng::with_seed(seed),
            Dialect { inverses: true, is_lite: true, ..Dialect::default() },
        );
        let axioms: Vec<_> = (0..8).map(|_| dialect.axiom(rng)).collect();
        let (text, all) = (document(&axioms), subset(&axioms, usize::MAX));
        let mut reasoner = Reasoner::new([Source::new("random.ofn", &*text)]).unwrap();
        for is_negative in
            [false, true, false, true].into_iter().filter(|_| !entails(&all, &Goal::False, false))
        {
            let goal = dialect.query(rng);
            let context = format!("seed {seed}, negative: {is_negative}\n{text}{}", goal.text());
            let (paths, outcome) = reasoner
                .paths(&goal.text(), is_negative, |path| path.steps.len() as f64, &Options::default())
                .unwrap();
            assert_eq!(
                (!paths.is_empty(), outcome),
                (entails(&all, &goal, is_negative), Outcome::Complete),
                "{context}"
            );
            // A variant of a fact may rest on any inclusion.
            let inclusions = (0..axioms.len()).filter(|&at| {
                matches!(
                    axioms[at],
                    Axiom::Role(..) | Axiom::Class(axioms::Class::Named(_), axioms::Class::Named(_))
                )
            });
            let free = inclusions.fold(0, |mask, at| mask | 1 << at);
            for path in paths.iter().take(5) {
                assert!(
                    entails(
                        &subset(&axioms, free | mask_of(path.steps.iter().chain(&path.facts))),
                        &goal,
                        is_negative
                    ),
                    "{context}\n{path:?}"
                );
            }
            found[usize::from(is_negative)] += usize::from(!paths.is_empty());
        }
    }
    assert!(found[0] > 20 && found[1] > 20, "{found:?}");
}
