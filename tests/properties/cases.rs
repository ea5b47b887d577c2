//! Disjunctive programs and CNF against every interpretation of a small domain, and the rewriting against its ontology.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::oracle::{Set, seeds};
use crate::{ask, family, set_of, strings};

const PREDICATES: usize = 5;
const CONSTANTS: [&str; 2] = ["a", "b"];
const STATEMENTS: usize = 9;

/// Rules that invent without end and can close no case, so that the chase decides and not splr.
const ENDLESS: &str = "[x1] exists Y: next(X, Y), node(Y) :- node(X). [x2] node(start). [x3] end(finish). [x4] false :- node(X), end(X).";

/// A predicate, and a term: one of the constants, or else `X` or `Y`.
type Atom = (usize, usize);

struct Rule {
    body: Vec<Atom>,
    cases: Vec<Vec<Atom>>,
}

fn atom_text(&(predicate, term): &Atom) -> String {
    format!("p{predicate}({})", ["a", "b", "X", "Y"][term])
}

fn conjunction(atoms: &[Atom]) -> String {
    atoms.iter().map(atom_text).collect::<Vec<_>>().join(", ")
}

/// An interpretation has a bit for each atom.
fn all_hold(atoms: &[Atom], world: usize, values: [usize; 2]) -> bool {
    atoms.iter().all(|&(predicate, term)| {
        world >> (2 * predicate + if term < 2 { term } else { values[term - 2] }) & 1 == 1
    })
}

const VALUES: [[usize; 2]; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

impl Rule {
    fn random(rng: &mut Rng) -> Self {
        let body: Vec<Atom> = (0..[0, 0, 1, 1, 1, 1, 2][rng.usize(..7)])
            .map(|_| (rng.usize(..PREDICATES), [0, 2, 2, 2, 3][rng.usize(..5)]))
            .collect();
        let terms: Vec<_> =
            body.iter().map(|own| own.1).cycle().take(3 * body.len()).chain([0, rng.usize(..2)]).collect();
        let count = [usize::from(body.is_empty()), 1, 1, 1, 2, 2, 3][rng.usize(..7)];
        let mut case = |_| {
            (0..1 + usize::from(count > 1 && rng.u8(..5) == 0))
                .map(|_| (rng.usize(..PREDICATES), terms[rng.usize(..terms.len())]))
                .collect()
        };
        Self { cases: (0..count).map(&mut case).collect(), body }
    }

    fn text(&self) -> String {
        let head = self.cases.iter().map(|case| conjunction(case)).collect::<Vec<_>>().join(" | ");
        format!(
            "{}{}{}.",
            if head.is_empty() { "false" } else { &head },
            if self.body.is_empty() { "" } else { " :- " },
            conjunction(&self.body)
        )
    }

    fn holds(&self, world: usize) -> bool {
        VALUES.into_iter().all(|values| {
            !all_hold(&self.body, world, values)
                || self.cases.iter().any(|case| all_hold(case, world, values))
        })
    }
}

fn minimal(sets: impl Iterator<Item = Set>) -> BTreeSet<Set> {
    let all: Vec<_> = sets.collect();
    all.iter().copied().filter(|&set| !all.iter().any(|&other| other != set && other & !set == 0)).collect()
}

/// For each interpretation, the statements that it satisfies.
struct Worlds(Vec<Set>);

impl Worlds {
    fn has_model(&self, set: Set, is_wanted: &dyn Fn(usize) -> bool) -> bool {
        self.0.iter().enumerate().any(|(world, &satisfied)| set & !satisfied == 0 && is_wanted(world))
    }

    /// An empty goal is `false`.
    fn explanations(&self, goal: &[Atom]) -> BTreeSet<Set> {
        let fails =
            |world| goal.is_empty() || !VALUES.into_iter().any(|values| all_hold(goal, world, values));
        let closed = minimal((0..1 << STATEMENTS).filter(|&set| !self.has_model(set, &fails)));
        closed.into_iter().filter(|&set| goal.is_empty() || self.has_model(set, &|_| true)).collect()
    }
}

fn random_program(rng: &mut Rng) -> (String, Worlds) {
    let rules: Vec<_> = (0..STATEMENTS).map(|_| Rule::random(rng)).collect();
    let satisfied =
        |world| rules.iter().enumerate().fold(0, |set, (at, rule)| set | Set::from(rule.holds(world)) << at);
    let text =
        rules.iter().enumerate().map(|(at, rule)| format!("[s{at}] 0.5 :: {}\n", rule.text())).collect();
    (text, Worlds((0..1 << (2 * PREDICATES)).map(satisfied).collect()))
}

fn ids(list: &serde_json::Value) -> Set {
    set_of(strings(list))
}

#[test]
fn explanations_repairs_and_probability_agree_with_every_interpretation() {
    let mut by_cases = 0;
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed);
        let (mut program, worlds) = random_program(rng);
        let flags = if seed % 3 == 0 { " --fix x1,x2,x3,x4" } else { "" };
        program += if flags.is_empty() { "" } else { ENDLESS };
        for size in [0, 1, 1, 2] {
            let atoms: Vec<Atom> = (0..size).map(|_| (rng.usize(..PREDICATES), rng.usize(..3))).collect();
            let goal = if atoms.is_empty() { "false".into() } else { conjunction(&atoms) };
            let (expected, context) =
                (worlds.explanations(&atoms), format!("seed {seed}\n{program}\n?- {goal}"));
            let ask = |command: &str| ask(&format!("{command}{flags}"), &program, &goal);
            let answer = ask("explain --proofs");
            // Without a disjunction that bears on it, the endless rules leave `false` open.
            if answer["outcome"] == "bound" && !flags.is_empty() && atoms.is_empty() {
                assert!(family(&answer["explanations"]).is_subset(&expected), "{context}");
                continue;
            }
            assert_eq!(
                (family(&answer["explanations"]), &answer["complete"]),
                (expected.clone(), &true.into()),
                "{context}"
            );
            assert_eq!(answer["entailed"], !expected.is_empty(), "{context}");
            for explanation in answer["explanations"].as_array().unwrap() {
                let steps = explanation["proof"].as_array().unwrap();
                let used = set_of(steps.iter().filter_map(|step| step["statement"].as_str()));
                assert_eq!(used, ids(&explanation["statements"]), "{context}\n{explanation}");
                assert!(
                    steps.last().unwrap()["case"].is_null(),
                    "the goal holds outside every case: {context}"
                );
                by_cases += usize::from(steps.iter().any(|step| step["case"].is_string()));
            }
            if let Some(facts) = answer["case"]["facts"].as_array() {
                let is_in = |at: usize| {
                    let text = atom_text(&(at / 2, at % 2));
                    facts.iter().any(|own| own == &text) || program.contains(&format!(":: {text}.\n"))
                };
                let world = (0..2 * PREDICATES).fold(0, |world, at| world | usize::from(is_in(at)) << at);
                assert_eq!(
                    worlds.0[world],
                    (1 << STATEMENTS) - 1,
                    "the case is a model: {context}\n{answer}"
                );
                assert!(
                    atoms.is_empty() || !VALUES.into_iter().any(|values| all_hold(&atoms, world, values)),
                    "{context}"
                );
            }
            if expected.is_empty() {
                continue;
            }
            let holds = |set: Set| expected.iter().any(|own| own & !set == 0);
            assert_eq!(
                family(&ask("repairs")["repairs"]),
                minimal((0..1 << STATEMENTS).filter(|&set| !holds(!set))),
                "{context}"
            );
            let relevance = ask("relevant");
            assert_eq!(
                ids(&relevance["relevant"]),
                expected.iter().fold(0, |all, own| all | own),
                "{context}"
            );
            assert_eq!(
                ids(&relevance["necessary"]),
                expected.iter().fold(Set::MAX, |all, own| all & own),
                "{context}"
            );
            let share =
                (0..1 << STATEMENTS).filter(|&set| holds(set)).count() as f64 / f64::from(1 << STATEMENTS);
            assert!(
                (ask("provenance --semiring probability")["value"].as_f64().unwrap() - share).abs() < 1e-9,
                "{context}"
            );
            let off = rng.usize(..STATEMENTS);
            let left = expected.iter().copied().filter(|own| own >> off & 1 == 0).collect();
            assert_eq!(family(&ask(&format!("explain --without s{off}"))["explanations"]), left, "{context}");
        }
    }
    assert!(by_cases > 30, "{by_cases} proofs by cases");
}

#[test]
fn certain_answers_hold_in_every_model() {
    for seed in seeds(100) {
        let (mut program, worlds) = random_program(&mut Rng::with_seed(seed));
        program += if seed % 2 == 0 { ENDLESS } else { "" };
        for predicate in (0..2).filter(|_| worlds.has_model((1 << STATEMENTS) - 1, &|_| true)) {
            let is_certain = |&at: &usize| {
                !worlds
                    .has_model((1 << STATEMENTS) - 1, &|world| !all_hold(&[(predicate, at)], world, [0; 2]))
            };
            let expected: Vec<_> = (0..2).filter(is_certain).map(|at| [CONSTANTS[at]]).collect();
            let answer = ask("query", &program, &format!("p{predicate}(X)"));
            assert_eq!(
                (&answer["answers"], &answer["complete"]),
                (&serde_json::json!(expected), &true.into()),
                "seed {seed}\n{program}"
            );
        }
    }
}

#[test]
fn repairs_read_negation_afresh_in_each_case() {
    let mut found = 0;
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed);
        let rules: Vec<_> = (0..STATEMENTS - 2).map(|_| Rule::random(rng)).collect();
        // The last two statements are facts, each of which blocks some rules.
        let blockers: Vec<_> = rules
            .iter()
            .map(|rule| (!rule.body.is_empty() && rng.bool()).then(|| rng.usize(STATEMENTS - 2..STATEMENTS)))
            .collect();
        let line = |at: usize| match rules.get(at) {
            Some(rule) => format!(
                "[s{at}] {}\n",
                blockers[at].map_or(rule.text(), |own| rule.text().replace('.', &format!(", not q{own}.")))
            ),
            None => format!("[s{at}] q{at}.\n"),
        };
        let (program, goal): (String, _) = ((0..STATEMENTS).map(line).collect(), [(0, 2)]);
        let satisfied = |world| {
            rules.iter().enumerate().fold(0, |set, (at, rule)| set | Set::from(rule.holds(world)) << at)
        };
        let worlds = Worlds((0..1 << (2 * PREDICATES)).map(satisfied).collect());
        let active = |set: Set| {
            (0..rules.len())
                .filter(|&at| blockers[at].is_none_or(|own| set >> own & 1 == 0))
                .fold(0, |all, at| all | set & 1 << at)
        };
        let fails = |world| !VALUES.into_iter().any(|values| all_hold(&goal, world, values));
        let closed = minimal((0..1 << rules.len()).filter(|&set| !worlds.has_model(set, &fails)));
        let sound: Vec<_> = closed.into_iter().filter(|&set| worlds.has_model(set, &|_| true)).collect();
        let expected = minimal(
            (0..1 << STATEMENTS)
                .filter(|&removed: &Set| !sound.iter().any(|own| own & !active(!removed) == 0)),
        );
        assert_eq!(family(&ask("repairs", &program, "p0(X)")["repairs"]), expected, "seed {seed}\n{program}");
        found += expected.iter().filter(|&&own| own != 0).count();
    }
    assert!(found > 20, "{found} repairs");
}

#[test]
fn the_explanations_of_a_formula_are_its_minimal_unsatisfiable_groups() {
    const VARIABLES: i32 = 5;
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let clause = |_| {
            (
                rng.usize(..STATEMENTS),
                (0..rng.usize(2..4))
                    .map(|_| rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 })
                    .collect(),
            )
        };
        let clauses: Vec<(usize, Vec<i32>)> = (0..26).map(clause).collect();
        let line = |(group, literals): &(usize, Vec<i32>)| {
            format!("{{{group}}} {} 0\n", literals.iter().map(i32::to_string).collect::<Vec<_>>().join(" "))
        };
        let text = format!(
            "p gcnf {VARIABLES} {} {STATEMENTS}\n{}",
            clauses.len(),
            clauses.iter().map(line).collect::<String>()
        );
        let broken = |world: usize| {
            clauses
                .iter()
                .filter(move |own| own.1.iter().all(|&own| (world >> (own.abs() - 1) & 1 == 1) != (own > 0)))
        };
        let worlds = Worlds(
            (0..1 << VARIABLES).map(|world| !broken(world).fold(0, |set, own| set | 1 << own.0)).collect(),
        );
        let expected =
            minimal((0..1 << STATEMENTS).step_by(2).filter(|&set| !worlds.has_model(set | 1, &|_| true)));
        assert_eq!(family(&ask("explain", &text, "false")["explanations"]), expected, "seed {seed}\n{text}");
    }
}

fn class(rng: &mut Rng, depth: usize) -> String {
    let (role, kind) =
        (["r", "r", "r⁻", "s"][rng.usize(..4)], if depth == 0 { usize::MAX } else { rng.usize(..9) });
    let mut inner = || class(rng, depth - 1);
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
        let axioms: String = (0..4).map(|_| format!("{} ⊑ {}.\n", class(rng, 0), class(rng, 2))).collect();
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
            if goal == "false" && expected["answers"] != serde_json::json!([]) {
                break;
            }
            consistent += usize::from(goal == "false");
        }
    }
    assert!(consistent > 15, "{consistent} consistent");
}
