//! Explanations of positive Datalog, and the reading of damaged text.

use std::collections::BTreeSet;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::oracle::{
    Atom, Program, Set, conjunction, ids, matches, minimal_sets, random_goal, random_map, random_program,
    seeds,
};
use crate::set_of;
use fastrand::Rng;
use serde_json::{Value, json};
use wherefore::{Engine, Only, Options, Outcome, Reasoner, Source, Step};

/// Random options, with the statements that they list and those that they make background.
fn random_options(rng: &mut Rng, program: &Program) -> (Options, Set, Set) {
    let mut options = Options::default();
    let mut few =
        || if rng.u8(..3) == 0 { rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all() } else { 0 };
    let (fixed, off) = (few(), few());
    (options.fix, options.without) = (ids(fixed), ids(off));
    options.only = [None, None, Some(Only::Facts), Some(Only::Rules)][rng.usize(..4)];
    let facts: Set =
        program.0.iter().enumerate().map(|(at, statement)| Set::from(statement.body.is_empty()) << at).sum();
    let other_kind =
        options.only.map_or(0, |only| if only == Only::Facts { program.all() & !facts } else { facts });
    let background = (fixed | other_kind) & !off;
    (options, program.all() & !background & !off, background)
}

/// Checks each step against its statement, and gives the statements used.
fn check_proof(program: &Program, proof: &[Step], goal: &[Atom]) -> Set {
    let mut proved: Vec<Atom> = Vec::new();
    for step in proof {
        let statement = &program.0[set_of([step.statement.as_str()]).trailing_zeros() as usize];
        let bindings = step.substitution.iter().cloned().collect();
        let premises: Vec<_> = step.premises.iter().map(|&earlier| proved[earlier].clone()).collect();
        assert_eq!(premises, statement.body.iter().map(|atom| atom.under(&bindings)).collect::<Vec<_>>());
        let mut heads = statement.heads.iter().map(|head| head.under(&bindings));
        proved.push(
            heads
                .find(|head| head.to_string() == step.fact)
                .expect("the step concludes a head of its statement"),
        );
    }
    assert!(!matches(goal, &proved.into_iter().collect()).is_empty(), "the proof reaches the goal");
    proof.iter().fold(0, |used, step| used | set_of([step.statement.as_str()]))
}

#[test]
fn explanations_entail_are_minimal_and_none_is_missing() {
    let mut with_several = 0;
    for seed in seeds(400) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 4 == 0 { random_map(rng, 3, 5) } else { random_program(rng, 10) };
        // One graph serves several goals.
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        for _ in 0..2 {
            let (goal, (options, listed, background)) =
                (random_goal(rng, &program), random_options(rng, &program));
            let case = format!("seed {seed}: {}, {options:?}\n{}", conjunction(&goal), program.text());
            let expected = program.explanations(&goal, listed, background);
            let mut search = reasoner.explain(&conjunction(&goal), &options).unwrap();
            let mut found = BTreeSet::new();
            while let Some(explanation) = search.next() {
                let set = set_of(explanation.statements.iter().map(String::as_str));
                assert!(found.insert(set), "listed twice, {case}");
                assert_eq!(
                    check_proof(&program, &search.proof(&explanation), &goal) & !background,
                    set,
                    "{case}"
                );
            }
            assert_eq!(found, expected, "{case}");
            assert_eq!(
                (search.entailed(), search.outcome()),
                (Some(!expected.is_empty()), Some(Outcome::Complete)),
                "{case}"
            );
            with_several += usize::from(expected.len() > 1);
        }
    }
    assert!(with_several > 100, "the cases are too easy: only {with_several} have a choice");
}

/// These are too large for brute force, and large enough for splr to hand over part of the way through.
#[test]
fn the_engines_agree_on_larger_programs() {
    let mut with_many = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let program = if seed % 3 == 0 { random_program(rng, 30) } else { random_map(rng, 6, 17) };
        let (goal, (mut options, ..)) =
            (conjunction(&random_goal(rng, &program)), random_options(rng, &program));
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        let [by_splr, by_any] = [Engine::Sat, Engine::Auto].map(|engine| {
            options.engine = engine;
            let mut search = reasoner.explain(&goal, &options).unwrap();
            let mut found: Vec<_> = search.by_ref().map(|explanation| explanation.statements).collect();
            assert_eq!(search.outcome(), Some(Outcome::Complete));
            found.sort();
            found
        });
        assert_eq!(by_splr, by_any, "seed {seed}");
        with_many += usize::from(by_splr.len() > 20);
    }
    assert!(with_many > 10, "the cases are too easy: only {with_many} have many explanations");
}

#[test]
fn a_limited_list_is_called_complete_only_if_it_is() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_program(rng, 9);
        let goal = random_goal(rng, &program);
        let (expected, limit) = (program.explanations(&goal, program.all(), 0), rng.usize(..3));
        let mut options = Options::default();
        options.limit = Some(limit);
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        let mut search = reasoner.explain(&conjunction(&goal), &options).unwrap();
        let found: BTreeSet<_> =
            search.by_ref().map(|found| set_of(found.statements.iter().map(String::as_str))).collect();
        assert!(found.is_subset(&expected) && found.len() == limit.min(expected.len()), "seed {seed}");
        assert!(
            search.outcome() == Some(Outcome::Limit) && found.len() == limit || found == expected,
            "seed {seed}"
        );
    }
}

fn run(command: &str, program: &Program, goal: &[Atom], options: &Options) -> String {
    let mut process = Command::new(env!("CARGO_BIN_EXE_wherefore"));
    process.args(command.split(' ')).args(["-", "--goal", &conjunction(goal)]);
    process.args(["--fix", &options.fix.join(","), "--without", &options.without.join(",")]);
    process.args(
        options.only.iter().flat_map(|&only| ["--only", if only == Only::Facts { "facts" } else { "rules" }]),
    );
    let mut child =
        process.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(program.text().as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success(), "{process:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The group-MUSes of a Horn `.gcnf` file, as sets of the statements that its comments name.
fn group_muses(gcnf: &str) -> BTreeSet<Set> {
    let names = gcnf
        .lines()
        .filter_map(|line| line.strip_prefix("c group "))
        .map(|line| line.split(['[', ']']).nth(1).unwrap());
    let groups: Vec<Set> = std::iter::once(0).chain(names.map(|id| set_of([id]))).collect();
    let clause = |line: &str| {
        let (group, literals) = line.strip_prefix('{')?.strip_suffix(" 0")?.split_once("} ")?;
        Some((
            groups[group.parse::<usize>().ok()?],
            literals.split(' ').map(|literal| literal.parse().unwrap()).collect(),
        ))
    };
    let clauses: Vec<(Set, Vec<i32>)> = gcnf.lines().filter_map(clause).collect();
    let variables =
        clauses.iter().flat_map(|(_, literals)| literals).map(|literal| literal.abs()).max().unwrap();
    assert!(
        gcnf.contains(&format!("\np gcnf {variables} {} {}\n", clauses.len(), groups.len() - 1)),
        "{gcnf}"
    );
    minimal_sets(groups.iter().sum(), |set| {
        let mut true_ones = BTreeSet::new();
        let is_broken = |literals: &[i32], true_ones: &BTreeSet<i32>| {
            literals.iter().all(|&literal| true_ones.contains(&literal.abs()) == (literal < 0))
        };
        while let Some((_, literals)) =
            clauses.iter().find(|(group, literals)| group & !set == 0 && is_broken(literals, &true_ones))
        {
            let Some(&head) = literals.iter().find(|&&literal| literal > 0) else { return true };
            true_ones.insert(head);
        }
        false
    })
}

#[test]
fn every_command_agrees_with_brute_force() {
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed + 1_000_000);
        let program = random_program(rng, 10);
        let (goal, (options, listed, background)) =
            (random_goal(rng, &program), random_options(rng, &program));
        let case = format!("seed {seed}: {}, {options:?}\n{}", conjunction(&goal), program.text());
        let ask = |command: &str| {
            serde_json::from_str::<Value>(&run(&format!("{command} --json"), &program, &goal, &options))
                .unwrap()
        };
        let expected = program.explanations(&goal, listed, background);

        let mut sorted: Vec<_> = expected.iter().copied().collect();
        sorted.sort_by_key(|set| (set.count_ones(), std::cmp::Reverse(set.reverse_bits())));
        let sorted: Vec<_> = sorted.into_iter().map(|set| json!({"statements": ids(set)})).collect();
        assert_eq!(ask("explain")["explanations"], json!(sorted), "{case}");
        assert_eq!(ask("count")["count"], expected.len().to_string(), "{case}");
        assert_eq!(group_muses(&run("export", &program, &goal, &options)), expected, "{case}");

        let relevance = ask("relevant");
        let relevant = expected.iter().fold(0, |all, set| all | set);
        assert_eq!(relevance["relevant"], json!(ids(relevant)), "{case}");
        assert_eq!(
            relevance["necessary"],
            json!(ids(expected.iter().fold(relevant, |all, set| all & set))),
            "{case}"
        );
        assert_eq!(
            relevance["traced"],
            json!(ids(traced(&program, listed | background, &goal) & listed)),
            "{case}"
        );

        let answers = ask("query");
        let variables: Vec<String> = serde_json::from_value(answers["variables"].clone()).unwrap();
        let rows = matches(&goal, &program.closure(listed | background)).into_iter();
        let rows: BTreeSet<Vec<_>> =
            rows.map(|bindings| variables.iter().map(|name| bindings[name].clone()).collect()).collect();
        assert_eq!(answers["answers"], json!(rows), "{case}");
    }
}

/// The statements of all triggers from which the goal can be reached.
fn traced(program: &Program, on: Set, goal: &[Atom]) -> Set {
    let facts = program.closure(on);
    let mut reached: BTreeSet<_> = matches(goal, &facts)
        .iter()
        .flat_map(|bindings| goal.iter().map(|atom| atom.under(bindings)))
        .collect();
    let mut traced = 0;
    for _ in 0..=facts.len() {
        for (at, statement) in program.0.iter().enumerate().filter(|(at, _)| on >> at & 1 == 1) {
            for bindings in matches(&statement.body, &facts) {
                if statement.heads.iter().any(|head| reached.contains(&head.under(&bindings))) {
                    reached.extend(statement.body.iter().map(|atom| atom.under(&bindings)));
                    traced |= 1 << at;
                }
            }
        }
    }
    traced
}

#[test]
fn damaged_text_gives_errors_with_places_and_never_a_panic() {
    let pieces = [
        "(",
        ")",
        ",",
        ".",
        "[",
        "]",
        "\"",
        "\\",
        "%",
        "%:",
        ":-",
        "->",
        "?-",
        "::",
        "\n",
        "\r",
        "é",
        "“",
        "1e",
        "-",
        "_",
        "X",
        "雪",
        "!",
        "\0",
        " not ",
        "exists X:",
        "=",
        "<",
        "+",
        " mod ",
        "/0",
    ];
    for seed in seeds(3000) {
        let rng = &mut Rng::with_seed(seed);
        let mut text: Vec<char> = random_program(rng, 6).text().chars().collect();
        for _ in 0..rng.usize(1..5) {
            let at = rng.usize(..=text.len());
            text.splice(at..text.len().min(at + rng.usize(..3)), pieces[rng.usize(..pieces.len())].chars());
        }
        let text: String = text.into_iter().collect();
        if let Err(wherefore::Error::Input(errors)) = Reasoner::new([Source::new("damaged.dl", &text)]) {
            let lines = 1 + text.matches(['\n', '\r']).count();
            assert!(
                errors
                    .iter()
                    .all(|error| error.line() <= lines && error.column() >= 1 && !error.hint().is_empty()),
                "{text}"
            );
        }
    }
}
