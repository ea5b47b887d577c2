//! Each semiring against a plain iteration over all ground rules, on programs with cycles.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use serde_json::{Value, json};

use crate::oracle::{Atom, Program, conjunction, matches, random_goal, random_map, random_program, seeds};
use crate::{ask, strings};

/// A statement, a conclusion and premises. The goal is a conclusion without a statement.
type Edge = (Option<usize>, Atom, Vec<Atom>);
/// A count that has reached this stands for infinity.
const ENDLESS: u64 = 1 << 30;
const DEGREE: usize = 6;

fn ground(program: &Program, goal: &[Atom]) -> BTreeSet<Edge> {
    let (facts, top) = (program.closure(program.all()), [Atom("goal".into(), Vec::new())]);
    let statements = program.0.iter().enumerate().map(|(at, own)| (Some(at), &own.heads[..], &own.body[..]));
    let mut edges = BTreeSet::new();
    for (at, heads, body) in statements.chain([(None, &top[..], goal)]) {
        for bindings in matches(body, &facts) {
            edges.extend(heads.iter().map(|head| {
                (at, head.under(&bindings), body.iter().map(|own| own.under(&bindings)).collect())
            }));
        }
    }
    edges
}

/// The goal's value over the proof trees up to each of two heights.
fn iterate<V: Clone + PartialEq>(
    edges: &BTreeSet<Edge>,
    [zero, one]: [V; 2],
    plus: impl Fn(&V, &V) -> V,
    times: impl Fn(&V, &V) -> V,
    of: impl Fn(usize) -> V,
) -> [V; 2] {
    let mut values = BTreeMap::<&Atom, V>::new();
    [40, 40].map(|rounds| {
        for _ in 0..rounds {
            let mut next = BTreeMap::new();
            for (statement, head, body) in edges {
                let product = body.iter().fold(statement.map_or(one.clone(), &of), |all, own| {
                    times(&all, values.get(own).unwrap_or(&zero))
                });
                let sum = plus(next.get(head).unwrap_or(&zero), &product);
                next.insert(head, sum);
            }
            if std::mem::replace(&mut values, next) == values {
                break;
            }
        }
        values.get(&Atom("goal".into(), Vec::new())).unwrap_or(&zero).clone()
    })
}

type Polynomial = BTreeMap<Vec<usize>, u64>;

/// With powers, the terms up to [`DEGREE`]. A coefficient that is still growing is `None`.
fn polynomial(edges: &BTreeSet<Edge>, has_powers: bool, fixed: usize) -> BTreeMap<Vec<usize>, Option<u64>> {
    let sum = |terms: &mut dyn Iterator<Item = (Vec<usize>, u64)>| {
        let mut sum = Polynomial::new();
        for (mut monomial, coefficient) in terms {
            monomial.sort_unstable();
            if !has_powers {
                monomial.dedup();
            }
            if !has_powers || monomial.len() <= DEGREE {
                let known = sum.entry(monomial).or_default();
                *known = (*known + coefficient).min(ENDLESS);
            }
        }
        sum
    };
    let plus = |a: &Polynomial, b: &Polynomial| sum(&mut a.clone().into_iter().chain(b.clone()));
    let times = |a: &Polynomial, b: &Polynomial| {
        sum(&mut a.iter().flat_map(|(x, m)| b.iter().map(move |(y, n)| ([&x[..], y].concat(), m * n))))
    };
    let of = |at: usize| Polynomial::from([(if at == fixed { Vec::new() } else { vec![at] }, 1)]);
    let [early, late] = iterate(edges, [Polynomial::new(), of(fixed)], plus, times, of);
    late.into_iter()
        .map(|(monomial, count)| {
            (monomial.clone(), (count < ENDLESS && early.get(&monomial) == Some(&count)).then_some(count))
        })
        .collect()
}

fn terms(answer: &Value) -> Vec<(Vec<usize>, Option<u64>)> {
    let term = |own: &Value| {
        (
            strings(&own["statements"]).iter().map(|id| id[1..].parse().unwrap()).collect(),
            own["coefficient"].as_u64(),
        )
    };
    answer["monomials"].as_array().unwrap().iter().map(term).collect()
}

fn random_case(seed: u64) -> (Rng, Program, Vec<Atom>) {
    let mut rng = Rng::with_seed(seed);
    let program =
        if seed.is_multiple_of(3) { random_map(&mut rng, 2, 2) } else { random_program(&mut rng, 8) };
    let goal = random_goal(&mut rng, &program);
    (rng, program, goal)
}

#[test]
fn the_polynomials_agree_with_iteration() {
    let mut cyclic = 0;
    for seed in seeds(70) {
        let (mut rng, program, goal) = random_case(seed);
        let (edges, fixed) = (ground(&program, &goal), rng.usize(..3 * program.0.len()));
        let fix = if fixed < program.0.len() { format!(" --fix s{fixed}") } else { String::new() };
        let ask = |rest: &str| {
            ask(&format!("provenance --semiring {rest}{fix}"), &program.text(), &conjunction(&goal))
        };
        let case = format!("seed {seed}: {}{fix}\n{}", conjunction(&goal), program.text());
        let (how, trio) = (polynomial(&edges, true, fixed), polynomial(&edges, false, fixed));

        let mut first: Vec<_> = how.clone().into_iter().collect();
        first.sort_by_key(|(monomial, _)| monomial.len());
        first.truncate(12);
        let found = terms(&ask("how --limit 12"));
        assert_eq!(found[..first.len()], first, "{case}");
        assert!(found[first.len()..].iter().all(|(monomial, _)| monomial.len() > DEGREE), "{case}");
        assert_eq!(BTreeMap::from_iter(terms(&ask("trio"))), trio, "{case}");
        assert_eq!(
            BTreeMap::from_iter(terms(&ask("why"))),
            trio.keys().map(|set| (set.clone(), Some(1))).collect(),
            "{case}"
        );
        let all: BTreeSet<_> = trio.keys().flatten().copied().collect();
        assert_eq!(
            terms(&ask("lineage")),
            Vec::from_iter((!trio.is_empty()).then(|| (all.into_iter().collect(), Some(1)))),
            "{case}"
        );

        let (count, counted) = (trio.values().copied().sum::<Option<u64>>(), ask("count"));
        assert_eq!(counted["value"], count.map_or("infinite".into(), |count| count.to_string()), "{case}");
        assert_eq!(counted["cycle"].is_array(), count.is_none(), "{case}");
        cyclic += usize::from(count.is_none());

        for (semiring, expected) in [("how", &how), ("trio", &trio), ("why", &trio)] {
            // One that is there, with a statement more or less half of the time.
            let mut monomial = rng.choice(expected.keys()).cloned().unwrap_or_default();
            monomial.extend(rng.bool().then(|| rng.usize(..program.0.len())));
            monomial.sort_unstable();
            monomial.dedup_by(|a, b| a == b && semiring != "how");
            monomial.truncate(DEGREE);
            let ids: Vec<_> = monomial.iter().map(|at| format!("s{at}")).collect();
            let answer = ask(&format!("{semiring} --monomial ,{}", ids.join(",")));
            assert_eq!(answer["member"], expected.contains_key(&monomial), "{semiring} {ids:?}, {case}");
            assert!(
                semiring == "why" || terms(&answer).iter().all(|(own, count)| expected[own] == *count),
                "{case}"
            );
        }
    }
    assert!(cyclic > 15, "only {cyclic} cases have a cycle");
}

#[test]
fn the_semirings_of_weights_agree_with_iteration() {
    type Operation = fn(f64, f64) -> f64;
    let semirings: [(&str, [f64; 2], Operation, Operation); 4] = [
        ("fuzzy", [0.0, 1.0], f64::max, f64::min),
        ("clearance", [f64::INFINITY, 0.0], f64::min, f64::max),
        ("tropical", [f64::INFINITY, 0.0], f64::min, |a, b| a + b),
        ("viterbi", [0.0, 1.0], f64::max, |a, b| a * b),
    ];
    for seed in seeds(60) {
        let (mut rng, program, goal) = random_case(seed + 1000);
        let weights: Vec<_> =
            program.0.iter().map(|_| (rng.u8(..4) > 0).then(|| f64::from(rng.u8(..=10)) / 10.0)).collect();
        let weighted = |(line, weight): (&str, &Option<f64>)| {
            line.replacen("] ", &weight.map_or("] ".into(), |own| format!("] {own} :: ")), 1) + "\n"
        };
        let (text, edges) =
            (program.text().lines().zip(&weights).map(weighted).collect::<String>(), ground(&program, &goal));
        for (name, ends, plus, times) in semirings {
            let [_, expected] = iterate(
                &edges,
                ends,
                |a, b| plus(*a, *b),
                |a, b| times(*a, *b),
                |at| weights[at].unwrap_or(ends[1]),
            );
            let value = &ask(&format!("provenance --semiring {name}"), &text, &conjunction(&goal))["value"];
            let agrees =
                value.as_f64().map_or(*value == json!("infinite") && expected.is_infinite(), |own| {
                    (own - expected).abs() < 1e-9
                });
            assert!(
                agrees,
                "seed {seed}: {name} of {} is {expected}, not {value}\n{text}",
                conjunction(&goal)
            );
        }
    }
}
