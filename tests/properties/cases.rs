//! Disjunctive programs and CNF against every interpretation of a small domain, and the rewriting against its ontology.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::command::{ask, family, strings};
use crate::oracle::disjunctive::{
    ALL_STATEMENTS, Atom, Program, Rule, STATEMENT_COUNT, TERMS, TruthTable, goal_holds, goal_text,
    interpretation_of, random_goal, random_program,
};
use crate::oracle::seeds;
use crate::oracle::sets::{Set, contains, is_subset, minimal_among, set_of, subsets};

/// Rules that invent without end and can close no case, so that the chase decides and not splr.
const ENDLESS: &str = "[x1] exists Y: next(X, Y), node(Y) :- node(X). [x2] node(start). [x3] end(finish). [x4] false :- node(X), end(X).";

/// Checks that each proof uses just its explanation, and gives how many of them reason by cases.
fn check_proofs(answer: &Value, context: &str) -> usize {
    let mut by_cases = 0;
    for explanation in answer["explanations"].as_array().unwrap() {
        let steps = explanation["proof"].as_array().unwrap();
        let used = set_of(steps.iter().filter_map(|step| step["statement"].as_str()));
        assert_eq!(used, set_of(strings(&explanation["statements"])), "{context}\n{explanation}");
        assert!(steps.last().unwrap()["case"].is_null(), "the goal holds outside every case: {context}");
        by_cases += usize::from(steps.iter().any(|step| step["case"].is_string()));
    }
    by_cases
}

/// Checks that the failing case, if the answer shows one, is a model in which the goal fails.
fn check_countermodel(answer: &Value, program: &Program, goal: &[Atom], context: &str) {
    let Some(facts) = answer["case"]["facts"].as_array() else { return };
    let interpretation = interpretation_of(|atom| {
        facts.iter().any(|fact| fact == atom) || program.text.contains(&format!(":: {atom}.\n"))
    });
    assert_eq!(
        program.table.satisfied[interpretation], ALL_STATEMENTS,
        "the case is a model: {context}\n{answer}"
    );
    assert!(!goal_holds(goal, interpretation), "{context}");
}

/// Checks the repairs, the relevance and the probability of a goal that has these explanations.
fn check_other_commands(ask: impl Fn(&str) -> Value, explanations: &BTreeSet<Set>, context: &str) {
    let entails = |set: Set| explanations.iter().any(|&explanation| is_subset(explanation, set));
    let repairs = minimal_among(subsets(ALL_STATEMENTS).filter(|&removed| !entails(!removed)));
    assert_eq!(family(&ask("repairs")["repairs"]), repairs, "{context}");

    let relevance = ask("relevant");
    let in_some = explanations.iter().fold(0, |union, set| union | set);
    let in_all = explanations.iter().fold(in_some, |intersection, set| intersection & set);
    assert_eq!(set_of(strings(&relevance["relevant"])), in_some, "{context}");
    assert_eq!(set_of(strings(&relevance["necessary"])), in_all, "{context}");

    let share =
        subsets(ALL_STATEMENTS).filter(|&set| entails(set)).count() as f64 / f64::from(1 << STATEMENT_COUNT);
    let probability = ask("provenance --semiring probability")["value"].as_f64().unwrap();
    assert!((probability - share).abs() < 1e-9, "{context}");
}

#[test]
fn explanations_repairs_and_probability_agree_with_every_interpretation() {
    let mut by_cases = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let mut program = random_program(rng);
        let is_endless = seed % 3 == 0;
        let flags = if is_endless { " --fix x1,x2,x3,x4" } else { "" };
        if is_endless {
            program.text += ENDLESS;
        }
        for size in [0, 1, 1, 2] {
            let goal = random_goal(rng, size);
            let expected = program.table.explanations(ALL_STATEMENTS, &goal);
            let context = format!("seed {seed}\n{}\n?- {}", program.text, goal_text(&goal));
            let ask = |command: &str| ask(&format!("{command}{flags}"), &program.text, &goal_text(&goal));
            let answer = ask("explain --proofs");
            // Without a disjunction that bears on it, the endless rules leave `false` open.
            if answer["outcome"] == "bound" && is_endless && goal.is_empty() {
                assert!(family(&answer["explanations"]).is_subset(&expected), "{context}");
                continue;
            }
            assert_eq!(family(&answer["explanations"]), expected, "{context}");
            assert_eq!(answer["complete"], true, "{context}");
            assert_eq!(answer["entailed"], !expected.is_empty(), "{context}");
            by_cases += check_proofs(&answer, &context);
            check_countermodel(&answer, &program, &goal, &context);
            if expected.is_empty() {
                continue;
            }
            check_other_commands(ask, &expected, &context);
            let off = rng.usize(..STATEMENT_COUNT);
            let surviving = expected.iter().copied().filter(|&set| !contains(set, off)).collect();
            assert_eq!(
                family(&ask(&format!("explain --without s{off}"))["explanations"]),
                surviving,
                "{context}"
            );
        }
    }
    assert!(by_cases > 30, "{by_cases} proofs by cases");
}

#[test]
fn certain_answers_hold_in_every_model() {
    for seed in seeds(100) {
        let Program { mut text, table } = random_program(&mut Rng::with_seed(seed));
        if !table.is_consistent(ALL_STATEMENTS) {
            continue;
        }
        if seed % 2 == 0 {
            text += ENDLESS;
        }
        for predicate in 0..2 {
            let is_certain = |&term: &usize| table.entails(ALL_STATEMENTS, &[Atom { predicate, term }]);
            let expected: Vec<_> = (0..2).filter(is_certain).map(|term| [TERMS[term]]).collect();
            let answer = ask("query", &text, &format!("p{predicate}(X)"));
            assert_eq!(answer["answers"], json!(expected), "seed {seed}\n{text}");
            assert_eq!(answer["complete"], true, "seed {seed}\n{text}");
        }
    }
}

#[test]
fn repairs_read_negation_afresh_in_each_case() {
    // The statements after the rules are facts, each of which blocks some rules.
    const RULE_COUNT: usize = STATEMENT_COUNT - 2;
    let mut found = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let rules: Vec<_> = (0..RULE_COUNT).map(|_| Rule::random(rng)).collect();
        let blockers: Vec<_> = rules
            .iter()
            .map(|rule| (!rule.body.is_empty() && rng.bool()).then(|| rng.usize(RULE_COUNT..STATEMENT_COUNT)))
            .collect();
        let statement = |index: usize| match blockers.get(index) {
            Some(Some(blocker)) => rules[index].text().replace('.', &format!(", not q{blocker}.")),
            Some(None) => rules[index].text(),
            None => format!("q{index}."),
        };
        let program: String =
            (0..STATEMENT_COUNT).map(|index| format!("[s{index}] {}\n", statement(index))).collect();

        let goal = [Atom { predicate: 0, term: 2 }];
        let explanations = TruthTable::of_rules(&rules).explanations((1 << RULE_COUNT) - 1, &goal);
        let unblocked_rules = |set: Set| -> Set {
            let is_unblocked = |&rule: &usize| blockers[rule].is_none_or(|blocker| !contains(set, blocker));
            (0..RULE_COUNT).filter(is_unblocked).map(|rule| set & 1 << rule).sum()
        };
        let entails =
            |set: Set| explanations.iter().any(|&explanation| is_subset(explanation, unblocked_rules(set)));
        let expected = minimal_among(subsets(ALL_STATEMENTS).filter(|&removed| !entails(!removed)));
        assert_eq!(
            family(&ask("repairs", &program, &goal_text(&goal))["repairs"]),
            expected,
            "seed {seed}\n{program}"
        );
        found += expected.iter().filter(|&&repair| repair != 0).count();
    }
    assert!(found > 20, "{found} repairs");
}

#[test]
fn the_explanations_of_a_formula_are_its_minimal_unsatisfiable_groups() {
    const VARIABLE_COUNT: i32 = 5;
    const CLAUSE_COUNT: usize = 26;
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let mut text = format!("p gcnf {VARIABLE_COUNT} {CLAUSE_COUNT} {STATEMENT_COUNT}\n");
        let mut table = TruthTable { satisfied: vec![Set::MAX; 1 << VARIABLE_COUNT] };
        for _ in 0..CLAUSE_COUNT {
            let group = rng.usize(..STATEMENT_COUNT);
            let literals: Vec<_> = (0..rng.usize(2..4))
                .map(|_| rng.i32(1..=VARIABLE_COUNT) * if rng.bool() { 1 } else { -1 })
                .collect();
            text += &format!(
                "{{{group}}} {} 0\n",
                literals.iter().map(i32::to_string).collect::<Vec<_>>().join(" ")
            );
            for (assignment, satisfied) in table.satisfied.iter_mut().enumerate() {
                let is_true = |&literal: &i32| (assignment >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
                if !literals.iter().any(is_true) {
                    *satisfied &= !(1 << group);
                }
            }
        }
        // Group 0 is always there.
        let expected =
            minimal_among(subsets(ALL_STATEMENTS & !1).filter(|&set| !table.is_consistent(set | 1)));
        assert_eq!(family(&ask("explain", &text, "false")["explanations"]), expected, "seed {seed}\n{text}");
    }
}

fn random_class(rng: &mut Rng, depth: usize) -> String {
    let role = ["r", "r", "r⁻", "s"][rng.usize(..4)];
    let kind = if depth == 0 { usize::MAX } else { rng.usize(..9) };
    let mut inner = || random_class(rng, depth - 1);
    match kind {
        0 | 1 => format!("∃{role}.{}", inner()),
        2 => format!("∀{role}.{}", inner()),
        3 | 4 => format!("({} ⊔ {})", inner(), inner()),
        5 => format!("¬{}", inner()),
        6 => format!("≤1 {role}.{}", inner()),
        _ => ["A", "B", "C"][rng.usize(..3)].into(),
    }
}

#[test]
fn the_chase_of_a_rewriting_ends_and_gives_the_assertions_of_its_ontology() {
    let mut consistent = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let axioms: String =
            (0..4).map(|_| format!("{} ⊑ {}.\n", random_class(rng, 0), random_class(rng, 2))).collect();
        let ontology = format!("{axioms}A(a). B(b). r(a, b). r(a, c).");
        let rewriting = ask("rewrite", &ontology, "false");
        for goal in ["false", "A(X)", "B(X)", "C(X)", "r(X, Y)"] {
            // A depth that is never reached leaves nothing but the rules to end the chase.
            let [expected, found] = [&*ontology, rewriting["program"].as_str().unwrap()]
                .map(|text| ask("query --depth 1000", text, goal));
            assert_eq!(
                (&found["answers"], &found["complete"]),
                (&expected["answers"], &true.into()),
                "seed {seed}\n{ontology}\n?- {goal}"
            );
            if goal == "false" && expected["answers"] != json!([]) {
                break;
            }
            consistent += usize::from(goal == "false");
        }
    }
    assert!(consistent > 15, "{consistent} consistent");
}
