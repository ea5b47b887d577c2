//! Random programs of positive Datalog, and their naive evaluation.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use fastrand::Rng;

use super::sets::{Set, is_subset, members, minimal_sets};

/// A term that starts with a capital is a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom {
    pub predicate: String,
    pub terms: Vec<String>,
}

pub type Bindings = BTreeMap<String, String>;

pub fn is_variable(term: &str) -> bool {
    term.starts_with(char::is_uppercase)
}

/// Reads `p(a, X)`, or `p a X`.
pub fn atom(text: &str) -> Atom {
    let mut words = text.split(['(', ',', ')', ' ']).filter(|word| !word.is_empty()).map(String::from);
    Atom { predicate: words.next().unwrap(), terms: words.collect() }
}

impl Atom {
    pub fn substitute(&self, bindings: &Bindings) -> Self {
        let terms = self.terms.iter().map(|term| bindings.get(term).unwrap_or(term).clone()).collect();
        Self { predicate: self.predicate.clone(), terms }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.terms.is_empty() {
            write!(f, "{}", self.predicate)
        } else {
            write!(f, "{}({})", self.predicate, self.terms.join(", "))
        }
    }
}

pub fn conjunction(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(", ")
}

/// Every way to make all the atoms into facts.
pub fn matches(atoms: &[Atom], facts: &BTreeSet<Atom>) -> Vec<Bindings> {
    let mut partial_matches = vec![Bindings::new()];
    for atom in atoms {
        let extend = |bindings: &Bindings, fact: &Atom| {
            let mut bindings = bindings.clone();
            for (term, value) in atom.terms.iter().zip(&fact.terms).filter(|(term, _)| is_variable(term)) {
                bindings.entry(term.clone()).or_insert(value.clone());
            }
            (atom.substitute(&bindings) == *fact).then_some(bindings)
        };
        let candidates = || facts.iter().filter(|fact| fact.predicate == atom.predicate);
        partial_matches = partial_matches
            .iter()
            .flat_map(|bindings| candidates().filter_map(|fact| extend(bindings, fact)))
            .collect();
    }
    partial_matches
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub heads: Vec<Atom>,
    pub body: Vec<Atom>,
}

#[derive(Debug)]
pub struct Program {
    pub statements: Vec<Statement>,
}

/// An instance of a statement or of the goal, with its facts numbered.
struct GroundRule {
    needs: Set,
    heads: Vec<usize>,
    body: Vec<usize>,
}

impl Program {
    pub fn all(&self) -> Set {
        (1 << self.statements.len()) - 1
    }

    /// Rules are written with `:-` and with `->` by turns.
    pub fn text(&self) -> String {
        let line = |(index, Statement { heads, body }): (usize, &Statement)| match index % 2 {
            _ if body.is_empty() => format!("[s{index}] {}.\n", conjunction(heads)),
            0 => format!("[s{index}] {} :- {}.\n", conjunction(heads), conjunction(body)),
            _ => format!("[s{index}] {} -> {}.\n", conjunction(body), conjunction(heads)),
        };
        self.statements.iter().enumerate().map(line).collect()
    }

    /// All that follows from a set of statements.
    pub fn closure(&self, set: Set) -> BTreeSet<Atom> {
        let mut facts = BTreeSet::new();
        loop {
            let count_before = facts.len();
            for statement in members(set).map(|index| &self.statements[index]) {
                for bindings in matches(&statement.body, &facts) {
                    facts.extend(statement.heads.iter().map(|head| head.substitute(&bindings)));
                }
            }
            if facts.len() == count_before {
                return facts;
            }
        }
    }

    /// The minimal subsets of `listed` that entail the goal together with `background`.
    pub fn explanations(&self, goal: &[Atom], listed: Set, background: Set) -> BTreeSet<Set> {
        // Grounding once is all that keeps this quick. The goal is a fact of its own, after all the others.
        let facts = self.closure(self.all());
        let goal_number = facts.len();
        let numbers = |atoms: &[Atom], bindings: &Bindings| -> Vec<_> {
            let number = |atom: Atom| facts.iter().position(|fact| *fact == atom).unwrap();
            atoms.iter().map(|atom| number(atom.substitute(bindings))).collect()
        };
        let mut rules = Vec::new();
        for (index, Statement { heads, body }) in self.statements.iter().enumerate() {
            for bindings in &matches(body, &facts) {
                rules.push(GroundRule {
                    needs: 1 << index,
                    heads: numbers(heads, bindings),
                    body: numbers(body, bindings),
                });
            }
        }
        for bindings in &matches(goal, &facts) {
            rules.push(GroundRule { needs: 0, heads: vec![goal_number], body: numbers(goal, bindings) });
        }
        minimal_sets(listed, |set| {
            let mut holds = vec![false; goal_number + 1];
            let mut held_before = Vec::new();
            while holds != held_before {
                held_before.clone_from(&holds);
                for rule in &rules {
                    if is_subset(rule.needs, set | background)
                        && rule.body.iter().all(|&premise| holds[premise])
                    {
                        for &head in &rule.heads {
                            holds[head] = true;
                        }
                    }
                }
            }
            holds[goal_number]
        })
    }
}

/// Each with its arity.
const PREDICATES: [(&str, usize); 5] = [("e", 2), ("t", 2), ("p", 1), ("q", 1), ("z", 0)];
const CONSTANTS: [&str; 3] = ["a", "b", "c"];

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Its terms are mostly variables, if any are offered.
pub fn random_atom(
    rng: &mut Rng,
    predicates: &[(&str, usize)],
    constants: &[&str],
    variables: &[&str],
) -> Atom {
    let (predicate, arity) = pick(rng, predicates);
    let term = |_| {
        if variables.is_empty() || rng.u8(..8) == 0 { pick(rng, constants) } else { pick(rng, variables) }
    };
    Atom { predicate: predicate.into(), terms: (0..arity).map(term).map(String::from).collect() }
}

/// Some programs are first-order. The others are propositional, with many cycles and shared parts.
pub fn random_program(rng: &mut Rng, max_statements: usize) -> Program {
    let size = rng.usize(max_statements / 2..=max_statements);
    let is_propositional = rng.u8(..3) == 0;
    let first_order_atom =
        |rng: &mut Rng, variables: &[&str]| random_atom(rng, &PREDICATES, &CONSTANTS, variables);
    let statement = |index: usize| {
        if is_propositional {
            let premises = if index < 3 { 0 } else { pick(rng, &[1, 1, 1, 2, 2, 3]) };
            let mut proposition = || atom(&format!("v{}", rng.u8(..6)));
            return Statement {
                heads: vec![proposition()],
                body: (0..premises).map(|_| proposition()).collect(),
            };
        }
        if index < size / 2 {
            return Statement { heads: vec![first_order_atom(rng, &[])], body: Vec::new() };
        }
        let body: Vec<_> =
            (0..pick(rng, &[1, 1, 2, 2, 3])).map(|_| first_order_atom(rng, &["X", "Y", "Z"])).collect();
        let bound: Vec<_> = body.iter().flat_map(|atom| &atom.terms).map(String::as_str).collect();
        Statement {
            heads: (0..pick(rng, &[1, 1, 1, 2])).map(|_| first_order_atom(rng, &bound)).collect(),
            body,
        }
    };
    let mut statements: Vec<_> = (0..size).map(statement).collect();
    rng.shuffle(&mut statements);
    Program { statements }
}

/// Mostly a goal that holds, sometimes with variables or two atoms.
pub fn random_goal(rng: &mut Rng, program: &Program) -> Vec<Atom> {
    let mut facts: Vec<_> = program.closure(program.all()).into_iter().collect();
    let is_derived = |fact: &Atom| {
        program.statements.iter().all(|statement| !statement.body.is_empty() || statement.heads[0] != *fact)
    };
    if rng.u8(..4) > 0 && facts.iter().any(is_derived) {
        facts.retain(is_derived);
    }
    let goal_atom = |_| {
        let mut atom = if rng.u8(..10) == 0 {
            random_atom(rng, &PREDICATES, &CONSTANTS, &[])
        } else {
            facts[rng.usize(..facts.len())].clone()
        };
        for term in &mut atom.terms {
            if rng.u8(..4) == 0 {
                *term = term.to_uppercase();
            }
        }
        atom
    };
    (0..1 + facts.len() % 3 / 2).map(goal_atom).collect()
}

/// Rules about links, as a head and its premises. Some are transitive or symmetric, and some only look it.
const MAP_RULES: [&[&str]; 18] = [
    &["p Y", "p X", "e X Y"],
    &["p X", "p Y", "e X Y"],
    &["p Y", "p X", "t X Y"],
    &["t X Y", "e X Y"],
    &["t X Y", "e X Y"],
    &["t X Z", "t X Y", "e Y Z"],
    &["t X Z", "t X Y", "t Y Z"],
    &["t X Z", "t Y Z", "t X Y"],
    &["t Y X", "t X Y"],
    &["e X Z", "e X Y", "e Y Z"],
    &["e Y X", "e X Y"],
    &["e Y X", "t X Y"],
    &["e X Z", "e Y X", "e Y Z"],
    &["e Z X", "e X Y", "e Y Z"],
    &["e X Z", "e X a", "e a Z"],
    &["e X X", "e X Y", "e Y X"],
    &["w X a Z", "w X a Y", "w Y a Z"],
    &["w X a Y", "e X Y"],
];

/// Links between a few places, with a few rules that follow them round cycles.
pub fn random_map(rng: &mut Rng, place_count: u8, link_count: usize) -> Program {
    let statement = |atoms: &[&str]| Statement {
        heads: vec![atom(atoms[0])],
        body: atoms[1..].iter().copied().map(atom).collect(),
    };
    let mut place = || char::from(b'a' + rng.u8(..place_count));
    let mut facts: Vec<_> = (0..link_count).map(|_| format!("e {} {}", place(), place())).collect();
    facts.push(format!("p {}", place()));
    let mut statements: Vec<_> = facts.iter().map(|fact| statement(&[fact])).collect();
    statements.extend((0..rng.usize(2..=4)).map(|_| statement(pick(rng, &MAP_RULES))));
    statements.push(statement(MAP_RULES[rng.usize(..2)]));
    rng.shuffle(&mut statements);
    Program { statements }
}
