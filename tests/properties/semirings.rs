//! Each semiring against a plain iteration over all ground rules, on programs with cycles.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::command::{ask, strings};
use crate::oracle::datalog::{
    Atom, Program, atom, conjunction, matches, random_goal, random_map, random_program,
};
use crate::oracle::seeds;

/// A ground rule. Those of the goal have no statement, and the head `goal`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    statement: Option<usize>,
    head: Atom,
    body: Vec<Atom>,
}

/// A count that has reached this stands for infinity.
const INFINITE: u64 = 1 << 30;
const MAX_DEGREE: usize = 6;

fn ground(program: &Program, goal: &[Atom]) -> BTreeSet<Edge> {
    let facts = program.closure(program.all());
    let mut edges = BTreeSet::new();
    let mut add_instances = |statement: Option<usize>, heads: &[Atom], body: &[Atom]| {
        for bindings in matches(body, &facts) {
            for head in heads {
                let body = body.iter().map(|premise| premise.substitute(&bindings)).collect();
                edges.insert(Edge { statement, head: head.substitute(&bindings), body });
            }
        }
    };
    for (index, statement) in program.statements.iter().enumerate() {
        add_instances(Some(index), &statement.heads, &statement.body);
    }
    add_instances(None, &[atom("goal")], goal);
    edges
}

struct Semiring<'a, V> {
    zero: V,
    one: V,
    plus: &'a dyn Fn(&V, &V) -> V,
    times: &'a dyn Fn(&V, &V) -> V,
}

/// The goal's value over the proof trees of height up to 40, and then up to 80.
fn iterate<V: Clone + PartialEq>(
    edges: &BTreeSet<Edge>,
    semiring: &Semiring<V>,
    label: impl Fn(usize) -> V,
) -> [V; 2] {
    let Semiring { zero, one, plus, times } = semiring;
    let mut values = BTreeMap::<&Atom, V>::new();
    [40, 40].map(|rounds| {
        for _ in 0..rounds {
            let mut next = BTreeMap::new();
            for Edge { statement, head, body } in edges {
                let factors = body.iter().map(|premise| values.get(premise).unwrap_or(zero));
                let product = factors
                    .fold(statement.map_or(one.clone(), &label), |product, factor| times(&product, factor));
                let sum = plus(next.get(head).unwrap_or(zero), &product);
                next.insert(head, sum);
            }
            if next == values {
                break;
            }
            values = next;
        }
        values.get(&atom("goal")).unwrap_or(zero).clone()
    })
}

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    /// With powers, up to [`MAX_DEGREE`].
    How,
    Trio,
}

type Polynomial = BTreeMap<Vec<usize>, u64>;

/// The statement `fixed` counts as one. A coefficient that is still growing is `None`.
fn polynomial(edges: &BTreeSet<Edge>, flavour: Flavour, fixed: usize) -> BTreeMap<Vec<usize>, Option<u64>> {
    let sum = |terms: &mut dyn Iterator<Item = (Vec<usize>, u64)>| {
        let mut sum = Polynomial::new();
        for (mut monomial, coefficient) in terms {
            monomial.sort_unstable();
            if flavour == Flavour::Trio {
                monomial.dedup();
            }
            if flavour == Flavour::Trio || monomial.len() <= MAX_DEGREE {
                let known = sum.entry(monomial).or_default();
                *known = (*known + coefficient).min(INFINITE);
            }
        }
        sum
    };
    let plus =
        &|left: &Polynomial, right: &Polynomial| sum(&mut left.clone().into_iter().chain(right.clone()));
    let times = &|left: &Polynomial, right: &Polynomial| {
        sum(&mut left.iter().flat_map(|(monomial, coefficient)| {
            right.iter().map(move |(other, factor)| ([&monomial[..], other].concat(), coefficient * factor))
        }))
    };
    let label = |statement: usize| {
        Polynomial::from([(if statement == fixed { Vec::new() } else { vec![statement] }, 1)])
    };
    let [early, late] =
        iterate(edges, &Semiring { zero: Polynomial::new(), one: label(fixed), plus, times }, label);
    late.into_iter()
        .map(|(monomial, count)| {
            (monomial.clone(), (count < INFINITE && early.get(&monomial) == Some(&count)).then_some(count))
        })
        .collect()
}

/// Each monomial of an answer, with its coefficient.
fn terms(answer: &Value) -> Vec<(Vec<usize>, Option<u64>)> {
    let term = |term: &Value| {
        (
            strings(&term["statements"]).iter().map(|id| id[1..].parse().unwrap()).collect(),
            term["coefficient"].as_u64(),
        )
    };
    answer["monomials"].as_array().unwrap().iter().map(term).collect()
}

fn random_small_program(rng: &mut Rng, seed: u64) -> Program {
    if seed.is_multiple_of(3) { random_map(rng, 2, 2) } else { random_program(rng, 8) }
}

#[test]
fn the_polynomials_agree_with_iteration() {
    let mut cyclic = 0;
    for seed in seeds(70) {
        let rng = &mut Rng::with_seed(seed);
        let program = random_small_program(rng, seed);
        let goal = random_goal(rng, &program);
        let edges = ground(&program, &goal);
        let fixed = rng.usize(..3 * program.statements.len());
        let fix = if fixed < program.statements.len() { format!(" --fix s{fixed}") } else { String::new() };
        let ask = |rest: &str| {
            ask(&format!("provenance --semiring {rest}{fix}"), &program.text(), &conjunction(&goal))
        };
        let case = format!("seed {seed}: {}{fix}\n{}", conjunction(&goal), program.text());
        let how = polynomial(&edges, Flavour::How, fixed);
        let trio = polynomial(&edges, Flavour::Trio, fixed);

        let mut first: Vec<_> = how.clone().into_iter().collect();
        first.sort_by_key(|(monomial, _)| monomial.len());
        first.truncate(12);
        let found = terms(&ask("how --limit 12"));
        assert_eq!(found[..first.len()], first, "{case}");
        assert!(found[first.len()..].iter().all(|(monomial, _)| monomial.len() > MAX_DEGREE), "{case}");
        assert_eq!(BTreeMap::from_iter(terms(&ask("trio"))), trio, "{case}");
        assert_eq!(
            BTreeMap::from_iter(terms(&ask("why"))),
            trio.keys().map(|set| (set.clone(), Some(1))).collect(),
            "{case}"
        );
        let lineage: BTreeSet<_> = trio.keys().flatten().copied().collect();
        assert_eq!(
            terms(&ask("lineage")),
            Vec::from_iter((!trio.is_empty()).then(|| (lineage.into_iter().collect(), Some(1)))),
            "{case}"
        );

        let count: Option<u64> = trio.values().copied().sum();
        let counted = ask("count");
        assert_eq!(counted["value"], count.map_or("infinite".into(), |count| count.to_string()), "{case}");
        assert_eq!(counted["cycle"].is_array(), count.is_none(), "{case}");
        cyclic += usize::from(count.is_none());

        for (semiring, expected) in [("how", &how), ("trio", &trio), ("why", &trio)] {
            // One that is there, with a statement more or less half of the time.
            let mut monomial = rng.choice(expected.keys()).cloned().unwrap_or_default();
            monomial.extend(rng.bool().then(|| rng.usize(..program.statements.len())));
            monomial.sort_unstable();
            if semiring != "how" {
                monomial.dedup();
            }
            monomial.truncate(MAX_DEGREE);
            let ids: Vec<_> = monomial.iter().map(|statement| format!("s{statement}")).collect();
            let answer = ask(&format!("{semiring} --monomial ,{}", ids.join(",")));
            assert_eq!(answer["member"], expected.contains_key(&monomial), "{semiring} {ids:?}, {case}");
            assert!(
                semiring == "why"
                    || terms(&answer).iter().all(|(monomial, count)| expected[monomial] == *count),
                "{case}"
            );
        }
    }
    assert!(cyclic > 15, "only {cyclic} cases have a cycle");
}

#[test]
fn the_semirings_of_weights_agree_with_iteration() {
    let max = &|left: &f64, right: &f64| left.max(*right);
    let min = &|left: &f64, right: &f64| left.min(*right);
    let semirings = [
        ("fuzzy", Semiring { zero: 0.0, one: 1.0, plus: max, times: min }),
        ("clearance", Semiring { zero: f64::INFINITY, one: 0.0, plus: min, times: max }),
        (
            "tropical",
            Semiring { zero: f64::INFINITY, one: 0.0, plus: min, times: &|left, right| left + right },
        ),
        ("viterbi", Semiring { zero: 0.0, one: 1.0, plus: max, times: &|left, right| left * right }),
    ];
    for seed in seeds(60) {
        let rng = &mut Rng::with_seed(seed + 1000);
        let program = random_small_program(rng, seed + 1000);
        let goal = random_goal(rng, &program);
        let weights: Vec<_> = program
            .statements
            .iter()
            .map(|_| (rng.u8(..4) > 0).then(|| f64::from(rng.u8(..=10)) / 10.0))
            .collect();
        let weighted = |(line, weight): (&str, &Option<f64>)| {
            line.replacen("] ", &weight.map_or("] ".into(), |weight| format!("] {weight} :: ")), 1) + "\n"
        };
        let text: String = program.text().lines().zip(&weights).map(weighted).collect();
        let edges = ground(&program, &goal);
        for (name, semiring) in &semirings {
            let [_, expected] =
                iterate(&edges, semiring, |statement| weights[statement].unwrap_or(semiring.one));
            let value = &ask(&format!("provenance --semiring {name}"), &text, &conjunction(&goal))["value"];
            let agrees =
                value.as_f64().map_or(*value == json!("infinite") && expected.is_infinite(), |number| {
                    (number - expected).abs() < 1e-9
                });
            assert!(
                agrees,
                "seed {seed}: {name} of {} is {expected}, not {value}\n{text}",
                conjunction(&goal)
            );
        }
    }
}
