//! Random stratified programs with long joins over binary predicates, written in any input format, and their
//! evaluation by grounding.

use std::collections::BTreeSet;

use fastrand::Rng;

const DOMAIN_SIZE: usize = 3;
const VARIABLE_COUNT: usize = 3;
const PREDICATE_COUNT: usize = 4;

/// A term below [`DOMAIN_SIZE`] is a constant, and any other is a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    pub predicate: usize,
    pub terms: [usize; 2],
}

/// It negates only predicates before its head's, and uses none after it.
#[derive(Clone)]
pub struct Rule {
    pub head: Atom,
    pub body: Vec<Atom>,
    pub negated: Option<Atom>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Negation {
    Never,
    Sometimes,
}

impl Atom {
    /// `format` is as the command line names it.
    pub fn text(&self, format: &str) -> String {
        let prefix = match format {
            "souffle" => "v",
            "nemo" => "?v",
            _ => "V",
        };
        let [first, second] = self
            .terms
            .map(|term| if term < DOMAIN_SIZE { term.to_string() } else { format!("{prefix}{term}") });
        format!("p{}({first}, {second})", self.predicate)
    }
}

impl Rule {
    fn random(rng: &mut Rng, negation: Negation) -> Self {
        let predicate = rng.usize(1..PREDICATE_COUNT);
        let term = |rng: &mut Rng| {
            if rng.u8(..6) == 0 {
                rng.usize(..DOMAIN_SIZE)
            } else {
                DOMAIN_SIZE + rng.usize(..VARIABLE_COUNT)
            }
        };
        let body: Vec<_> = (0..rng.usize(1..5))
            .map(|_| Atom { predicate: rng.usize(..=predicate), terms: [term(rng), term(rng)] })
            .collect();
        let mut bound_terms = || [(); 2].map(|()| body[rng.usize(..body.len())].terms[rng.usize(..2)]);
        let head = Atom { predicate, terms: bound_terms() };
        let terms = bound_terms();
        let negates = negation == Negation::Sometimes && rng.bool();
        Self { head, negated: negates.then(|| Atom { predicate: rng.usize(..predicate), terms }), body }
    }

    /// Each ground instance once.
    pub fn instances(&self) -> Vec<Self> {
        let is_used = |variable| self.body.iter().any(|atom| atom.terms.contains(&(DOMAIN_SIZE + variable)));
        // An assignment is a number, with a digit for each variable.
        let value =
            |assignment: usize, variable: usize| assignment / DOMAIN_SIZE.pow(variable as u32) % DOMAIN_SIZE;
        let instance = |assignment| {
            let ground = |atom: &Atom| Atom {
                terms: atom.terms.map(|term| {
                    if term < DOMAIN_SIZE { term } else { value(assignment, term - DOMAIN_SIZE) }
                }),
                ..*atom
            };
            Self {
                head: ground(&self.head),
                body: self.body.iter().map(ground).collect(),
                negated: self.negated.as_ref().map(ground),
            }
        };
        (0..DOMAIN_SIZE.pow(VARIABLE_COUNT as u32))
            .filter(|&assignment| {
                (0..VARIABLE_COUNT).all(|variable| is_used(variable) || value(assignment, variable) == 0)
            })
            .map(instance)
            .collect()
    }

    pub fn text(&self, format: &str) -> String {
        let not = match format {
            "souffle" => "!",
            "nemo" => "~",
            "problog" => "\\+",
            _ => "not ",
        };
        let negated = self.negated.map(|atom| format!("{not}{}", atom.text(format)));
        let body: Vec<_> = self.body.iter().map(|atom| atom.text(format)).chain(negated).collect();
        format!(
            "{}{}{}.\n",
            self.head.text(format),
            if body.is_empty() { "" } else { " :- " },
            body.join(", ")
        )
    }
}

pub fn random_rules(rng: &mut Rng, max_facts: usize, rule_count: usize, negation: Negation) -> Vec<Rule> {
    let fact =
        |_| Atom { predicate: rng.usize(..2), terms: [rng.usize(..DOMAIN_SIZE), rng.usize(..DOMAIN_SIZE)] };
    let facts: BTreeSet<_> = (0..max_facts).map(fact).collect();
    let facts = facts.into_iter().map(|head| Rule { head, body: Vec::new(), negated: None });
    facts.chain((0..rule_count).map(|_| Rule::random(rng, negation))).collect()
}

pub fn program_text(rules: &[Rule], format: &str) -> String {
    rules.iter().map(|rule| rule.text(format)).collect()
}

/// The perfect model of ground rules.
pub fn model<'a>(ground: impl IntoIterator<Item = &'a Rule>) -> BTreeSet<Atom> {
    let ground = Vec::from_iter(ground);
    let mut facts = BTreeSet::new();
    let adds_fact = |rule: &Rule, facts: &BTreeSet<Atom>| {
        !facts.contains(&rule.head)
            && rule.body.iter().all(|atom| facts.contains(atom))
            && rule.negated.is_none_or(|atom| !facts.contains(&atom))
    };
    for predicate in 0..PREDICATE_COUNT {
        while let Some(rule) =
            ground.iter().find(|rule| rule.head.predicate == predicate && adds_fact(rule, &facts))
        {
            facts.insert(rule.head);
        }
    }
    facts
}

/// The rows of one predicate in the model of the rules, sorted.
pub fn answers(rules: &[Rule], predicate: usize) -> Vec<[String; 2]> {
    let ground: Vec<_> = rules.iter().flat_map(Rule::instances).collect();
    let facts = model(&ground).into_iter().filter(|fact| fact.predicate == predicate);
    facts.map(|fact| fact.terms.map(|term| term.to_string())).collect()
}
