//! One random program, written in each format, against plain evaluation; and ProbLog's probabilities against every world.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::ask;
use crate::oracle::seeds;

const DOMAIN: usize = 3;
const PREDICATES: usize = 4;

/// A predicate, and two terms: a constant below `DOMAIN`, or else one of three variables.
type Atom = (usize, [usize; 2]);
type World = BTreeSet<Atom>;

/// It negates only predicates before its head's, and uses none after it.
struct Rule {
    head: Atom,
    body: Vec<Atom>,
    negated: Option<Atom>,
}

fn rule(rng: &mut Rng, negates: bool) -> Rule {
    let (predicate, term) = (rng.usize(1..PREDICATES), |rng: &mut Rng| {
        if rng.u8(..6) == 0 { rng.usize(..DOMAIN) } else { DOMAIN + rng.usize(..3) }
    });
    let body: Vec<Atom> =
        (0..rng.usize(1..5)).map(|_| (rng.usize(..=predicate), [term(rng), term(rng)])).collect();
    let mut bound = || [(); 2].map(|()| body[rng.usize(..body.len())].1[rng.usize(..2)]);
    let (head, negated) = ((predicate, bound()), bound());
    Rule { head, negated: (negates && rng.bool()).then(|| (rng.usize(..predicate), negated)), body }
}

impl Rule {
    /// Each ground instance once.
    fn instances(&self) -> Vec<Self> {
        let is_used = |variable| self.body.iter().any(|atom| atom.1.contains(&(DOMAIN + variable)));
        let values = (0..DOMAIN.pow(3)).map(|all| [0, 1, 2].map(|at| all / DOMAIN.pow(at) % DOMAIN));
        let instance = |values: [usize; 3]| {
            let ground = |atom: &Atom| {
                (atom.0, atom.1.map(|term| if term < DOMAIN { term } else { values[term - DOMAIN] }))
            };
            Self {
                head: ground(&self.head),
                body: self.body.iter().map(ground).collect(),
                negated: self.negated.as_ref().map(ground),
            }
        };
        values.filter(|values| (0..3).all(|at| is_used(at) || values[at] == 0)).map(instance).collect()
    }

    fn text(&self, format: &str) -> String {
        let not = [("souffle", "!"), ("nemo", "~"), ("problog", "\\+")]
            .into_iter()
            .find(|own| own.0 == format)
            .map_or("not ", |own| own.1);
        let negated = self.negated.iter().map(|own| format!("{not}{}", text(own, format)));
        let body: Vec<_> = self.body.iter().map(|own| text(own, format)).chain(negated).collect();
        format!(
            "{}{}{}.\n",
            text(&self.head, format),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )
    }
}

fn text(&(predicate, terms): &Atom, format: &str) -> String {
    let variable =
        [("souffle", "v"), ("nemo", "?v")].into_iter().find(|own| own.0 == format).map_or("V", |own| own.1);
    let [a, b] = terms.map(|term| if term < DOMAIN { term.to_string() } else { format!("{variable}{term}") });
    format!("p{predicate}({a}, {b})")
}

fn facts(rng: &mut Rng, count: usize) -> Vec<Rule> {
    let heads: World =
        (0..count).map(|_| (rng.usize(..2), [rng.usize(..DOMAIN), rng.usize(..DOMAIN)])).collect();
    heads.into_iter().map(|head| Rule { head, body: Vec::new(), negated: None }).collect()
}

fn model(ground: &[&Rule]) -> World {
    let mut world = World::new();
    for predicate in 0..PREDICATES {
        let fires = |own: &Rule, world: &World| {
            own.body.iter().all(|atom| world.contains(atom))
                && own.negated.is_none_or(|atom| !world.contains(&atom))
        };
        while let Some(own) = ground
            .iter()
            .find(|own| own.head.0 == predicate && !world.contains(&own.head) && fires(own, &world))
        {
            world.insert(own.head);
        }
    }
    world
}

#[test]
fn every_format_gives_the_same_facts() {
    for seed in seeds(60) {
        let (rng, negates) = (&mut Rng::with_seed(seed), seed % 2 == 0);
        let mut rules = facts(rng, 14);
        rules.extend((0..7).map(|_| rule(rng, negates)));
        let ground: Vec<_> = rules.iter().flat_map(Rule::instances).collect();
        let expected: Vec<_> = model(&ground.iter().collect::<Vec<_>>())
            .iter()
            .filter(|own| own.0 == 3)
            .map(|own| own.1.map(|term| term.to_string()))
            .collect();
        let written = |format| rules.iter().map(|own| own.text(format)).collect::<String>();
        let mut programs: Vec<_> =
            ["dl", "nemo", "problog", "clingo"].map(|format| (format, written(format))).into();
        programs
            .push(("souffle", format!(".decl p0, p1, p2, p3(a: number, b: number)\n{}", written("souffle"))));
        if !negates {
            programs.push((
                "dlgp",
                ask("export --as dlgp --format nemo", &written("nemo"), "p3(X, Y)")["text"]
                    .as_str()
                    .unwrap()
                    .into(),
            ));
        }
        for (format, program) in programs {
            let answer = ask(&format!("query --format {format}"), &program, "p3(X, Y)");
            assert_eq!(answer["answers"], serde_json::json!(expected), "{program}");
        }
    }
}

#[test]
fn each_ground_instance_is_a_choice_and_evidence_is_a_condition() {
    let mut compared = 0;
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = facts(rng, 7);
        rules.extend((0..4).map(|_| rule(rng, true)));
        let weights: Vec<_> = rules.iter().map(|_| [1.0, 0.3, 0.6][rng.usize(..3)]).collect();
        let all: Vec<_> = rules
            .iter()
            .zip(&weights)
            .flat_map(|(own, &weight)| own.instances().into_iter().map(move |own| (own, weight)))
            .collect();
        let positive: Vec<_> = all
            .iter()
            .map(|own| Rule { head: own.0.head, body: own.0.body.clone(), negated: None })
            .collect();
        let possible = model(&positive.iter().collect::<Vec<_>>());
        let (sure, unsure): (Vec<_>, Vec<_>) = all
            .iter()
            .filter(|own| own.0.body.iter().all(|atom| possible.contains(atom)))
            .partition(|own| own.1 == 1.0);
        let (goal, seen) = (
            *possible.last().unwrap(),
            (seed % 2 == 0).then(|| (*rng.choice(&possible).unwrap(), rng.bool())),
        );
        let (mut both, mut evidence) = (0.0, 0.0);
        for chosen in (0..1usize << unsure.len().min(11)).filter(|_| unsure.len() <= 11) {
            let is_there = |at: usize| chosen >> at & 1 == 1;
            let there = unsure.iter().enumerate().filter(|own| is_there(own.0)).map(|own| own.1);
            let world = model(&sure.iter().chain(there).map(|own| &own.0).collect::<Vec<_>>());
            let chance: f64 = unsure
                .iter()
                .enumerate()
                .map(|(at, own)| if is_there(at) { own.1 } else { 1.0 - own.1 })
                .product();
            if seen.is_none_or(|(atom, holds)| world.contains(&atom) == holds) {
                (both, evidence) =
                    (both + if world.contains(&goal) { chance } else { 0.0 }, evidence + chance);
            }
        }
        if evidence > 0.0 {
            let mut program: String = rules
                .iter()
                .zip(weights)
                .map(|(own, weight)| format!("{weight}::{}", own.text("problog")))
                .collect();
            program
                .extend(seen.map(|(atom, holds)| format!("evidence({}, {holds}).", text(&atom, "problog"))));
            let value = ask(
                "provenance --semiring probability --format problog",
                &program,
                &text(&goal, "dl"),
            )["value"]
                .as_f64()
                .unwrap();
            assert!(
                (value - both / evidence).abs() < 1e-9,
                "{value} for {goal:?}, and not {}\n{program}",
                both / evidence
            );
            compared += 1;
        }
    }
    assert!(compared > 80);
}
