//! Random programs with negation, arithmetic, existential variables and equality, and a plain evaluator
//! for them: a restricted chase that merges equals in place.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::oracle::{Atom, Bindings, Set, conjunction, matches};

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// `E` and `F` are existential. The predicate `=` is equality.
    pub heads: Vec<Atom>,
    pub body: Vec<Atom>,
    pub negated: Vec<Atom>,
    /// A variable, a relation, and a variable or a number. `S` is the successor of `X`, modulo 3.
    pub tests: Vec<[String; 3]>,
    /// In tenths.
    pub weight: Option<u8>,
}

/// Statement `n` has the id `sN`, and is bit `n` of a set.
pub struct Rich(pub Vec<Rule>);

/// In the order of their strata.
const PREDICATES: [(&str, usize); 5] = [("e", 2), ("p", 1), ("t", 2), ("q", 1), ("z", 0)];
pub const CONSTANTS: [&str; 3] = ["0", "1", "2"];
/// A chase with more nulls is taken not to end.
const MOST_NULLS: usize = 10;

fn stratum(atom: &Atom) -> usize {
    PREDICATES.iter().position(|(name, _)| *name == atom.0).unwrap_or(PREDICATES.len())
}

pub fn is_null(term: &str) -> bool {
    term.starts_with('n')
}

pub fn atom(text: &str) -> Atom {
    let mut words =
        text.split(['(', ',', ')']).map(str::trim).filter(|word| !word.is_empty()).map(String::from);
    Atom(words.next().unwrap(), words.collect())
}

pub fn passes([left, relation, right]: &[String; 3], bindings: &Bindings) -> bool {
    let [left, right] = [left, right].map(|term| bindings.get(term).unwrap_or(term));
    let order = left.parse::<f64>().ok().zip(right.parse::<f64>().ok()).map(|(a, b)| a.total_cmp(&b));
    match relation.as_str() {
        "!=" => left != right,
        "=" => left == right,
        "<" => order.is_some_and(|order| order.is_lt()),
        "<=" => order.is_some_and(|order| order.is_le()),
        ">" => order.is_some_and(|order| order.is_gt()),
        _ => order.is_some_and(|order| order.is_ge()),
    }
}

impl Rule {
    fn has(&self, variable: &str) -> bool {
        self.heads.iter().chain(&self.negated).any(|atom| atom.1.iter().any(|term| term == variable))
    }

    fn text(&self) -> String {
        let head = |atom: &Atom| if atom.0 == "=" { atom.1.join(" = ") } else { atom.to_string() };
        let some: Vec<_> = ["E", "F"].into_iter().filter(|own| self.has(own)).collect();
        let mut body: Vec<_> = self.body.iter().map(Atom::to_string).collect();
        body.extend(self.negated.iter().map(|atom| format!("not {}", atom.to_string().replace('U', "_"))));
        body.extend(
            self.tests
                .iter()
                .map(|test| test.join(" "))
                .chain(self.has("S").then(|| "S = (X + 1) mod 3".into())),
        );
        format!(
            "{}{}{}{}{}.",
            self.weight.map_or(String::new(), |tenths| format!("{} :: ", f64::from(tenths) / 10.0)),
            if some.is_empty() { String::new() } else { format!("exists {}: ", some.join(", ")) },
            self.heads.iter().map(head).collect::<Vec<_>>().join(", "),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )
    }

    /// The values for which the body holds, with negation read against `against`.
    fn triggers(&self, facts: &BTreeSet<Atom>, against: &BTreeSet<Atom>) -> Vec<Bindings> {
        let mut all = matches(&self.body, facts);
        if self.has("S") {
            all.retain(|bindings| bindings["X"].parse::<u8>().is_ok());
            all.iter_mut().for_each(|own| {
                _ = own.insert("S".into(), ((own["X"].parse::<u8>().unwrap() + 1) % 3).to_string())
            });
        }
        all.retain(|own| self.tests.iter().all(|test| passes(test, own)));
        all.retain(|own| self.negated.iter().all(|atom| matches(&[atom.under(own)], against).is_empty()));
        all
    }
}

/// What follows, and whether that is all of it.
pub struct Model {
    pub facts: BTreeSet<Atom>,
    pub is_whole: bool,
}

impl Model {
    pub fn entails(&self, goal: &[Atom]) -> bool {
        !matches(goal, &self.facts).is_empty()
    }

    pub fn is_consistent(&self) -> bool {
        !self.entails(&[atom("false")])
    }
}

impl Rich {
    pub fn all(&self) -> Set {
        (1 << self.0.len()) - 1
    }

    pub fn text(&self) -> String {
        self.0.iter().enumerate().map(|(at, rule)| format!("[s{at}] {}\n", rule.text())).collect()
    }

    /// Negation is evaluated afresh, or else read against another model.
    pub fn model(&self, set: Set, extra: &[Atom], against: Option<&Model>) -> Model {
        let rules: Vec<_> =
            self.0.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1).map(|(_, rule)| rule).collect();
        let (mut facts, mut nulls): (BTreeSet<_>, _) = (extra.iter().cloned().collect(), 0);
        for level in 0..=PREDICATES.len() {
            let is_due = |rule: &&&Rule| rule.negated.iter().all(|atom| stratum(atom) < level);
            loop {
                let before = facts.clone();
                for rule in rules.iter().filter(is_due) {
                    for mut bindings in rule.triggers(&facts, against.map_or(&facts, |own| &own.facts)) {
                        let heads = |bindings: &Bindings| {
                            rule.heads.iter().map(|head| head.under(bindings)).collect::<Vec<_>>()
                        };
                        if (rule.has("E") || rule.has("F")) && matches(&heads(&bindings), &facts).is_empty() {
                            bindings.extend([
                                ("E".into(), format!("n{nulls}")),
                                ("F".into(), format!("n{nulls}f")),
                            ]);
                            nulls += 1;
                        }
                        facts.extend(
                            heads(&bindings)
                                .into_iter()
                                .filter(|head| head.1.iter().all(|term| term != "E" && term != "F")),
                        );
                    }
                }
                merge(&mut facts);
                if facts == before {
                    break;
                } else if nulls > MOST_NULLS {
                    return Model { facts, is_whole: false };
                }
            }
        }
        Model { facts, is_whole: true }
    }
}

fn merge(facts: &mut BTreeSet<Atom>) {
    while let Some(equality) = facts.iter().find(|fact| fact.0 == "=").cloned() {
        facts.remove(&equality);
        let (kept, gone) = (equality.1.iter().min().unwrap(), equality.1.iter().max().unwrap());
        if is_null(gone) {
            *facts = facts.iter().map(|fact| fact.under(&[(gone.clone(), kept.clone())].into())).collect();
        } else if kept != gone {
            facts.insert(atom("false"));
        }
    }
}

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn random_atom(rng: &mut Rng, predicates: &[(&str, usize)], variables: &[&str]) -> Atom {
    let (predicate, arity) = pick(rng, predicates);
    let term = |_| {
        if variables.is_empty() || rng.u8(..8) == 0 { pick(rng, &CONSTANTS) } else { pick(rng, variables) }
    };
    Atom(predicate.into(), (0..arity).map(term).map(String::from).collect())
}

fn variables(body: &[Atom]) -> Vec<&str> {
    body.iter()
        .flat_map(|atom| &atom.1)
        .map(String::as_str)
        .filter(|term| term.starts_with(char::is_uppercase))
        .collect()
}

fn facts(rng: &mut Rng, count: usize) -> Vec<Rule> {
    (0..count)
        .map(|_| Rule { heads: vec![random_atom(rng, &PREDICATES[..4], &[])], ..Rule::default() })
        .collect()
}

/// Stratified negation, comparisons, arithmetic and weights; and constraints if they are asked for.
pub fn random_stratified(rng: &mut Rng, size: usize, with_constraints: bool) -> Rich {
    let mut rules = facts(rng, size / 2);
    while rules.len() < size {
        let level = rng.usize(1..PREDICATES.len());
        let body: Vec<_> = (0..pick(rng, &[1, 1, 2]))
            .map(|_| random_atom(rng, &PREDICATES[..=level], &["X", "Y"]))
            .collect();
        let mut bound = variables(&body);
        let test = (!bound.is_empty() && rng.u8(..4) == 0)
            .then(|| [pick(rng, &bound), pick(rng, &["<", ">=", "!="]), pick(rng, &[bound[0], "1", "2"])]);
        bound.extend((bound.contains(&"X") && rng.u8(..6) == 0).then_some("S"));
        let mut negated: Vec<_> = (0..pick(rng, &[0, 0, 1, 1, 2]))
            .map(|_| random_atom(rng, &PREDICATES[..level], &bound))
            .collect();
        negated.iter_mut().filter(|_| rng.u8(..6) == 0).for_each(|atom| atom.1[0] = "U".into());
        let head = if with_constraints && rng.u8(..4) == 0 {
            atom("false")
        } else {
            random_atom(rng, &PREDICATES[level..=level], &bound)
        };
        rules.push(Rule {
            heads: vec![head],
            negated,
            tests: test.map(|own| own.map(String::from)).into_iter().collect(),
            body: body.clone(),
            weight: None,
        });
    }
    rules.iter_mut().for_each(|rule| rule.weight = (rng.u8(..4) > 0).then(|| rng.u8(..=10)));
    rng.shuffle(&mut rules);
    Rich(rules)
}

/// Existential rules and constraints; and, unless they are to be linear, joins and equality rules.
pub fn random_existential(rng: &mut Rng, size: usize, is_linear: bool) -> Rich {
    let mut rules = facts(rng, size / 3);
    while rules.len() < size {
        let rule = match rng.u8(..10) {
            0..=1 if !is_linear => {
                let [first, second] = [(); 2].map(|()| pick(rng, &["e", "t"]));
                let body = if rng.bool() {
                    vec![format!("{first}(X, Y)"), format!("{second}(X, Z)")]
                } else {
                    vec![format!("{first}(Y, Z)"), "p(Y)".into()]
                };
                Rule {
                    heads: vec![atom("=(Y, Z)")],
                    body: body.iter().map(|text| atom(text)).collect(),
                    ..Rule::default()
                }
            }
            2 => Rule {
                heads: vec![atom("false")],
                body: (0..2).map(|_| random_atom(rng, &PREDICATES[..4], &["X", "Y"])).collect(),
                ..Rule::default()
            },
            _ => {
                let premises = if is_linear { 1 } else { pick(rng, &[1, 1, 2]) };
                let body: Vec<_> =
                    (0..premises).map(|_| random_atom(rng, &PREDICATES[..4], &["X", "Y", "Z"])).collect();
                let terms =
                    [&variables(&body)[..], pick(rng, &[&[][..], &["E"], &["E"], &["E", "F"]])].concat();
                Rule {
                    heads: (0..pick(rng, &[1, 1, 2]))
                        .map(|_| random_atom(rng, &PREDICATES[..4], &terms))
                        .collect(),
                    body,
                    ..Rule::default()
                }
            }
        };
        rules.push(rule);
    }
    rng.shuffle(&mut rules);
    Rich(rules)
}

/// Mostly facts that hold, with variables for their nulls; or else any atoms.
pub fn random_goal(rng: &mut Rng, model: &Model, holds: bool) -> Vec<Atom> {
    let facts: Vec<_> = model.facts.iter().collect();
    let one = |_| match facts.len() {
        1.. if holds => {
            let mut fact = facts[rng.usize(..facts.len()).max(rng.usize(..facts.len()))].clone();
            fact.1.iter_mut().filter(|term| is_null(term)).for_each(|term| *term = term.to_uppercase());
            fact
        }
        _ => {
            let variables = pick(rng, &[&[][..], &[], &["A", "B"]]);
            random_atom(rng, &PREDICATES[1..], variables)
        }
    };
    let goal: Vec<_> = (0..1 + model.facts.len() % 3 / 2).map(one).collect();
    if conjunction(&goal).contains("false") { vec![atom("false")] } else { goal }
}
