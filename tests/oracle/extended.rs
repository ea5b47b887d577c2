//! Random programs with negation, arithmetic, existential variables and equality, and a plain evaluator
//! for them: a restricted chase that merges equals in place.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::datalog::{self, Atom, Bindings, atom, conjunction, is_variable, matches, pick};
use super::sets::{Set, members};

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// `E` and `F` are existential, and `S` is the successor of `X`, modulo 3. The predicate `=` is equality.
    pub heads: Vec<Atom>,
    pub body: Vec<Atom>,
    /// `U` is anonymous.
    pub negated: Vec<Atom>,
    pub comparisons: Vec<Comparison>,
    /// In tenths.
    pub weight: Option<u8>,
}

pub struct Program {
    pub rules: Vec<Rule>,
}

/// In the order of their strata.
const PREDICATES: [(&str, usize); 5] = [("e", 2), ("p", 1), ("t", 2), ("q", 1), ("z", 0)];
pub const CONSTANTS: [&str; 3] = ["0", "1", "2"];
/// A chase with more nulls is taken not to end.
const MAX_NULLS: usize = 10;

fn stratum(atom: &Atom) -> usize {
    PREDICATES.iter().position(|(name, _)| *name == atom.predicate).unwrap_or(PREDICATES.len())
}

pub fn is_null(term: &str) -> bool {
    term.starts_with('n')
}

#[derive(Clone, Debug)]
pub struct Comparison {
    left: String,
    relation: String,
    right: String,
}

impl Comparison {
    pub fn new(left: &str, relation: &str, right: &str) -> Self {
        Self { left: left.into(), relation: relation.into(), right: right.into() }
    }

    pub fn holds(&self, bindings: &Bindings) -> bool {
        let [left, right] = [&self.left, &self.right].map(|term| bindings.get(term).unwrap_or(term));
        let numbers = left.parse::<f64>().ok().zip(right.parse::<f64>().ok());
        let order = numbers.map(|(left, right)| left.total_cmp(&right));
        match self.relation.as_str() {
            "!=" => left != right,
            "=" => left == right,
            "<" => order.is_some_and(|order| order.is_lt()),
            "<=" => order.is_some_and(|order| order.is_le()),
            ">" => order.is_some_and(|order| order.is_gt()),
            _ => order.is_some_and(|order| order.is_ge()),
        }
    }
}

impl Rule {
    /// Whether a head or a negated atom has this variable.
    fn uses(&self, variable: &str) -> bool {
        self.heads.iter().chain(&self.negated).any(|atom| atom.terms.iter().any(|term| term == variable))
    }

    fn text(&self) -> String {
        let head =
            |atom: &Atom| if atom.predicate == "=" { atom.terms.join(" = ") } else { atom.to_string() };
        let existentials: Vec<_> = ["E", "F"].into_iter().filter(|variable| self.uses(variable)).collect();
        let mut body: Vec<_> = self.body.iter().map(Atom::to_string).collect();
        body.extend(self.negated.iter().map(|atom| format!("not {}", atom.to_string().replace('U', "_"))));
        for Comparison { left, relation, right } in &self.comparisons {
            body.push(format!("{left} {relation} {right}"));
        }
        if self.uses("S") {
            body.push("S = (X + 1) mod 3".into());
        }
        format!(
            "{}{}{}{}{}.",
            self.weight.map_or(String::new(), |tenths| format!("{} :: ", f64::from(tenths) / 10.0)),
            if existentials.is_empty() {
                String::new()
            } else {
                format!("exists {}: ", existentials.join(", "))
            },
            self.heads.iter().map(head).collect::<Vec<_>>().join(", "),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )
    }

    /// The values for which the body holds, with negation read against `against`.
    fn triggers(&self, facts: &BTreeSet<Atom>, against: &BTreeSet<Atom>) -> Vec<Bindings> {
        let mut triggers = matches(&self.body, facts);
        if self.uses("S") {
            triggers.retain_mut(|bindings| {
                let Ok(number) = bindings["X"].parse::<u8>() else { return false };
                bindings.insert("S".into(), ((number + 1) % 3).to_string());
                true
            });
        }
        triggers.retain(|bindings| {
            self.comparisons.iter().all(|comparison| comparison.holds(bindings))
                && self.negated.iter().all(|atom| matches(&[atom.substitute(bindings)], against).is_empty())
        });
        triggers
    }

    /// Adds the heads. It invents nulls only if no facts satisfy the heads already.
    fn fire(&self, mut bindings: Bindings, facts: &mut BTreeSet<Atom>, null_count: &mut usize) {
        let heads =
            |bindings: &Bindings| self.heads.iter().map(|head| head.substitute(bindings)).collect::<Vec<_>>();
        if (self.uses("E") || self.uses("F")) && matches(&heads(&bindings), facts).is_empty() {
            bindings.insert("E".into(), format!("n{null_count}"));
            bindings.insert("F".into(), format!("n{null_count}f"));
            *null_count += 1;
        }
        let is_ground = |head: &Atom| head.terms.iter().all(|term| term != "E" && term != "F");
        facts.extend(heads(&bindings).into_iter().filter(is_ground));
    }
}

/// What follows, and whether that is all of it.
pub struct Model {
    pub facts: BTreeSet<Atom>,
    pub is_complete: bool,
}

impl Model {
    pub fn entails(&self, goal: &[Atom]) -> bool {
        !matches(goal, &self.facts).is_empty()
    }

    pub fn is_consistent(&self) -> bool {
        !self.entails(&[atom("false")])
    }

    /// The rows of a predicate that have no null, sorted.
    pub fn certain_answers(&self, predicate: &str) -> Vec<Vec<String>> {
        let is_answer =
            |fact: &&Atom| fact.predicate == predicate && !fact.terms.iter().any(|term| is_null(term));
        self.facts.iter().filter(is_answer).map(|fact| fact.terms.clone()).collect()
    }
}

impl Program {
    pub fn all(&self) -> Set {
        (1 << self.rules.len()) - 1
    }

    pub fn text(&self) -> String {
        self.rules.iter().enumerate().map(|(index, rule)| format!("[s{index}] {}\n", rule.text())).collect()
    }

    /// The model of a set of statements, with negation evaluated afresh.
    pub fn model(&self, set: Set) -> Model {
        self.chase(set, BTreeSet::new(), None)
    }

    /// The same with negation read against another model.
    pub fn model_against(&self, set: Set, against: &Model) -> Model {
        self.chase(set, BTreeSet::new(), Some(against))
    }

    /// The model of all statements and some further facts.
    pub fn model_with_facts(&self, facts: &[Atom]) -> Model {
        self.chase(self.all(), facts.iter().cloned().collect(), None)
    }

    fn chase(&self, set: Set, mut facts: BTreeSet<Atom>, against: Option<&Model>) -> Model {
        let mut null_count = 0;
        for level in 0..=PREDICATES.len() {
            let is_due = |rule: &&Rule| rule.negated.iter().all(|atom| stratum(atom) < level);
            let rules: Vec<_> = members(set).map(|index| &self.rules[index]).filter(is_due).collect();
            loop {
                let before = facts.clone();
                for rule in &rules {
                    for bindings in rule.triggers(&facts, against.map_or(&facts, |model| &model.facts)) {
                        rule.fire(bindings, &mut facts, &mut null_count);
                    }
                }
                merge_equals(&mut facts);
                if facts == before {
                    break;
                } else if null_count > MAX_NULLS {
                    return Model { facts, is_complete: false };
                }
            }
        }
        Model { facts, is_complete: true }
    }
}

/// Applies the `=` facts, and removes them. Two constants that are equal give `false`.
fn merge_equals(facts: &mut BTreeSet<Atom>) {
    while let Some(equality) = facts.iter().find(|fact| fact.predicate == "=").cloned() {
        facts.remove(&equality);
        let kept = equality.terms.iter().min().unwrap();
        let replaced = equality.terms.iter().max().unwrap();
        if is_null(replaced) {
            *facts = facts
                .iter()
                .map(|fact| fact.substitute(&[(replaced.clone(), kept.clone())].into()))
                .collect();
        } else if kept != replaced {
            facts.insert(atom("false"));
        }
    }
}

fn random_atom(rng: &mut Rng, predicates: &[(&str, usize)], variables: &[&str]) -> Atom {
    datalog::random_atom(rng, predicates, &CONSTANTS, variables)
}

pub fn random_weight(rng: &mut Rng) -> Option<u8> {
    (rng.u8(..4) > 0).then(|| rng.u8(..=10))
}

fn variables(body: &[Atom]) -> Vec<&str> {
    body.iter().flat_map(|atom| &atom.terms).map(String::as_str).filter(|term| is_variable(term)).collect()
}

fn random_facts(rng: &mut Rng, count: usize) -> Vec<Rule> {
    (0..count)
        .map(|_| Rule { heads: vec![random_atom(rng, &PREDICATES[..4], &[])], ..Rule::default() })
        .collect()
}

/// Whether a rule may have the head `false`.
#[derive(Clone, Copy, PartialEq)]
pub enum Constraints {
    Never,
    Sometimes,
}

/// A program with stratified negation, comparisons, arithmetic and weights.
pub fn random_stratified(rng: &mut Rng, size: usize, constraints: Constraints) -> Program {
    let mut rules = random_facts(rng, size / 2);
    while rules.len() < size {
        let level = rng.usize(1..PREDICATES.len());
        let body: Vec<_> = (0..pick(rng, &[1, 1, 2]))
            .map(|_| random_atom(rng, &PREDICATES[..=level], &["X", "Y"]))
            .collect();
        let mut bound = variables(&body);
        let comparison = (!bound.is_empty() && rng.u8(..4) == 0).then(|| {
            Comparison::new(
                pick(rng, &bound),
                pick(rng, &["<", ">=", "!="]),
                pick(rng, &[bound[0], "1", "2"]),
            )
        });
        if bound.contains(&"X") && rng.u8(..6) == 0 {
            bound.push("S");
        }
        let mut negated: Vec<_> = (0..pick(rng, &[0, 0, 1, 1, 2]))
            .map(|_| random_atom(rng, &PREDICATES[..level], &bound))
            .collect();
        for atom in &mut negated {
            if rng.u8(..6) == 0 {
                atom.terms[0] = "U".into();
            }
        }
        let head = if constraints == Constraints::Sometimes && rng.u8(..4) == 0 {
            atom("false")
        } else {
            random_atom(rng, &PREDICATES[level..=level], &bound)
        };
        rules.push(Rule {
            heads: vec![head],
            negated,
            comparisons: Vec::from_iter(comparison),
            body,
            weight: None,
        });
    }
    for rule in &mut rules {
        rule.weight = random_weight(rng);
    }
    rng.shuffle(&mut rules);
    Program { rules }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Bodies {
    /// Only a constraint has more than one premise, and there are no equality rules.
    Linear,
    Any,
}

/// A program with existential rules and constraints.
pub fn random_existential(rng: &mut Rng, size: usize, bodies: Bodies) -> Program {
    let mut rules = random_facts(rng, size / 3);
    while rules.len() < size {
        let rule = match rng.u8(..10) {
            0..=1 if bodies == Bodies::Any => {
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
                let premises = if bodies == Bodies::Linear { 1 } else { pick(rng, &[1, 1, 2]) };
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
    Program { rules }
}

/// One or two facts of the model, with variables for their nulls. If it has none, any goal.
pub fn random_true_goal(rng: &mut Rng, model: &Model) -> Vec<Atom> {
    let facts: Vec<_> = model.facts.iter().collect();
    if facts.is_empty() {
        return random_goal(rng, model);
    }
    let goal_atom = |_| {
        let mut fact = facts[rng.usize(..facts.len()).max(rng.usize(..facts.len()))].clone();
        for term in fact.terms.iter_mut().filter(|term| is_null(term)) {
            *term = term.to_uppercase();
        }
        fact
    };
    let goal: Vec<_> = (0..goal_size(model)).map(goal_atom).collect();
    if conjunction(&goal).contains("false") { vec![atom("false")] } else { goal }
}

/// One or two atoms, which need not hold.
pub fn random_goal(rng: &mut Rng, model: &Model) -> Vec<Atom> {
    let goal_atom = |_| {
        let variables = pick(rng, &[&[][..], &[], &["A", "B"]]);
        random_atom(rng, &PREDICATES[1..], variables)
    };
    (0..goal_size(model)).map(goal_atom).collect()
}

/// Two for a third of all models.
fn goal_size(model: &Model) -> usize {
    1 + model.facts.len() % 3 / 2
}
