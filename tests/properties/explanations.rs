//! Explanations of positive Datalog, and the reading of damaged text.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::iter::once;

use fastrand::Rng;
use serde_json::{Value, json};
use wherefore::{Error, Only, Options, Outcome, Reasoner, Source, Step};

use crate::command::run;
use crate::oracle::datalog::{
    Atom, Program, conjunction, matches, pick, random_goal, random_map, random_program,
};
use crate::oracle::seeds;
use crate::oracle::sets::{Set, ids, is_subset, members, minimal_sets, set_of};

/// Options, and the roles that they give the statements.
struct Switches {
    options: Options,
    listed: Set,
    background: Set,
}

fn random_switches(rng: &mut Rng, program: &Program) -> Switches {
    let mut few_statements =
        || if rng.u8(..3) == 0 { rng.u64(..) & rng.u64(..) & rng.u64(..) & program.all() } else { 0 };
    let fixed = few_statements();
    let off = few_statements();
    let mut options = Options::default();
    options.fix = ids(fixed);
    options.without = ids(off);
    options.only = pick(rng, &[None, None, Some(Only::Facts), Some(Only::Rules)]);
    let is_fact = |&index: &usize| program.statements[index].body.is_empty();
    let facts: Set = members(program.all()).filter(is_fact).map(|index| 1 << index).sum();
    let other_kind = match options.only {
        None => 0,
        Some(Only::Facts) => program.all() & !facts,
        Some(_) => facts,
    };
    let background = (fixed | other_kind) & !off;
    Switches { options, listed: program.all() & !background & !off, background }
}

/// Checks each step against its statement, and gives the statements used.
fn check_proof(program: &Program, proof: &[Step], goal: &[Atom]) -> Set {
    let mut proved: Vec<Atom> = Vec::new();
    for step in proof {
        let statement = &program.statements[set_of([&step.statement]).trailing_zeros() as usize];
        let bindings = step.substitution.iter().cloned().collect();
        let premises: Vec<_> = step.premises.iter().map(|&earlier| proved[earlier].clone()).collect();
        assert_eq!(
            premises,
            statement.body.iter().map(|atom| atom.substitute(&bindings)).collect::<Vec<_>>()
        );
        let mut heads = statement.heads.iter().map(|head| head.substitute(&bindings));
        proved.push(
            heads
                .find(|head| head.to_string() == step.fact)
                .expect("the step concludes a head of its statement"),
        );
    }
    assert!(!matches(goal, &proved.into_iter().collect()).is_empty(), "the proof reaches the goal");
    set_of(proof.iter().map(|step| &step.statement))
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
            let goal = random_goal(rng, &program);
            let Switches { options, listed, background } = random_switches(rng, &program);
            let case = format!("seed {seed}: {}, {options:?}\n{}", conjunction(&goal), program.text());
            let expected = program.explanations(&goal, listed, background);
            let mut search = reasoner.explain(&conjunction(&goal), &options).unwrap();
            let mut found = BTreeSet::new();
            while let Some(explanation) = search.next() {
                let set = set_of(&explanation.statements);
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

#[test]
fn a_limited_list_is_called_complete_only_if_it_is() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_program(rng, 9);
        let goal = random_goal(rng, &program);
        let expected = program.explanations(&goal, program.all(), 0);
        let limit = rng.usize(..3);
        let mut options = Options::default();
        options.limit = Some(limit);
        let mut reasoner = Reasoner::new([Source::new("random.dl", program.text())]).unwrap();
        let mut search = reasoner.explain(&conjunction(&goal), &options).unwrap();
        let found: BTreeSet<_> = search.by_ref().map(|found| set_of(found.statements)).collect();
        assert!(found.is_subset(&expected) && found.len() == limit.min(expected.len()), "seed {seed}");
        assert!(
            search.outcome() == Some(Outcome::Limit) && found.len() == limit || found == expected,
            "seed {seed}"
        );
    }
}

/// What a command prints, which must succeed.
fn run_with_options(command: &str, program: &Program, goal: &[Atom], options: &Options) -> String {
    let only = match options.only {
        None => "",
        Some(Only::Facts) => " --only facts",
        Some(_) => " --only rules",
    };
    let command =
        format!("{command} --fix {} --without {}{only}", options.fix.join(","), options.without.join(","));
    let output = run(&command, &program.text(), &conjunction(goal));
    assert!(output.status.success(), "{command}");
    String::from_utf8(output.stdout).unwrap()
}

/// The group-MUSes of a Horn `.gcnf` file, as sets of the statements that its comments name.
fn group_muses(gcnf: &str) -> BTreeSet<Set> {
    let names = gcnf
        .lines()
        .filter_map(|line| line.strip_prefix("c group "))
        .map(|line| line.split(['[', ']']).nth(1).unwrap());
    let groups: Vec<Set> = once(0).chain(names.map(|id| set_of([id]))).collect();
    let clause = |line: &str| {
        let (group, literals) = line.strip_prefix('{')?.strip_suffix(" 0")?.split_once("} ")?;
        Some((
            groups[group.parse::<usize>().ok()?],
            literals.split(' ').map(|literal| literal.parse().unwrap()).collect(),
        ))
    };
    let clauses: Vec<(Set, Vec<i32>)> = gcnf.lines().filter_map(clause).collect();
    let variable_count =
        clauses.iter().flat_map(|(_, literals)| literals).map(|literal| literal.abs()).max().unwrap();
    assert!(
        gcnf.contains(&format!("\np gcnf {variable_count} {} {}\n", clauses.len(), groups.len() - 1)),
        "{gcnf}"
    );
    minimal_sets(groups.iter().sum(), |set| {
        let mut true_variables = BTreeSet::new();
        let is_falsified = |literals: &[i32], true_variables: &BTreeSet<i32>| {
            literals.iter().all(|&literal| true_variables.contains(&literal.abs()) == (literal < 0))
        };
        while let Some((_, literals)) = clauses
            .iter()
            .find(|(group, literals)| is_subset(*group, set) && is_falsified(literals, &true_variables))
        {
            let Some(&head) = literals.iter().find(|&&literal| literal > 0) else { return true };
            true_variables.insert(head);
        }
        false
    })
}

#[test]
fn every_command_agrees_with_brute_force() {
    for seed in seeds(120) {
        let rng = &mut Rng::with_seed(seed + 1_000_000);
        let program = random_program(rng, 10);
        let goal = random_goal(rng, &program);
        let Switches { options, listed, background } = random_switches(rng, &program);
        let case = format!("seed {seed}: {}, {options:?}\n{}", conjunction(&goal), program.text());
        let ask = |command: &str| {
            serde_json::from_str::<Value>(&run_with_options(
                &format!("{command} --json"),
                &program,
                &goal,
                &options,
            ))
            .unwrap()
        };
        let expected = program.explanations(&goal, listed, background);

        let mut sorted: Vec<_> = expected.iter().copied().collect();
        sorted.sort_by_key(|set| (set.count_ones(), Reverse(set.reverse_bits())));
        let sorted: Vec<_> = sorted.into_iter().map(|set| json!({"statements": ids(set)})).collect();
        assert_eq!(ask("explain")["explanations"], json!(sorted), "{case}");
        assert_eq!(ask("count")["count"], expected.len().to_string(), "{case}");
        assert_eq!(group_muses(&run_with_options("export", &program, &goal, &options)), expected, "{case}");

        let relevance = ask("relevant");
        let relevant = expected.iter().fold(0, |union, set| union | set);
        assert_eq!(relevance["relevant"], json!(ids(relevant)), "{case}");
        assert_eq!(
            relevance["necessary"],
            json!(ids(expected.iter().fold(relevant, |intersection, set| intersection & set))),
            "{case}"
        );
        assert_eq!(
            relevance["traced"],
            json!(ids(traced_statements(&program, listed | background, &goal) & listed)),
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
fn traced_statements(program: &Program, on: Set, goal: &[Atom]) -> Set {
    let facts = program.closure(on);
    let mut reached: BTreeSet<_> = matches(goal, &facts)
        .iter()
        .flat_map(|bindings| goal.iter().map(|atom| atom.substitute(bindings)))
        .collect();
    let mut traced = 0;
    for _ in 0..=facts.len() {
        for index in members(on) {
            let statement = &program.statements[index];
            for bindings in matches(&statement.body, &facts) {
                if statement.heads.iter().any(|head| reached.contains(&head.substitute(&bindings))) {
                    reached.extend(statement.body.iter().map(|atom| atom.substitute(&bindings)));
                    traced |= 1 << index;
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
            let start = rng.usize(..=text.len());
            text.splice(start..text.len().min(start + rng.usize(..3)), pick(rng, &pieces).chars());
        }
        let text: String = text.into_iter().collect();
        if let Err(Error::Input(errors)) = Reasoner::new([Source::new("damaged.dl", &text)]) {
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
