//! Random programs, and the plainest possible evaluator for them. It shares no code with the library.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

/// A predicate and its arguments. An argument that starts with a capital is a variable.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Atom(pub String, pub Vec<String>);

pub type Bindings = BTreeMap<String, String>;

impl Atom {
    pub fn under(&self, bindings: &Bindings) -> Self {
        Self(self.0.clone(), self.1.iter().map(|term| bindings.get(term).unwrap_or(term).clone()).collect())
    }
}

impl std::fmt::Display for Atom {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.1.is_empty() {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{}({})", self.0, self.1.join(", "))
        }
    }
}

pub fn conjunction(atoms: &[Atom]) -> String {
    atoms.iter().map(Atom::to_string).collect::<Vec<_>>().join(", ")
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub heads: Vec<Atom>,
    pub body: Vec<Atom>,
}

/// Statement `n` has the id `sN`, and is bit `n` of a set.
#[derive(Debug)]
pub struct Program(pub Vec<Statement>);

pub type Set = u64;

pub fn ids(set: Set) -> Vec<String> {
    (0..Set::BITS).filter(|at| set >> at & 1 == 1).map(|at| format!("s{at}")).collect()
}

/// Every way to make all the atoms into facts.
pub fn matches(atoms: &[Atom], facts: &BTreeSet<Atom>) -> Vec<Bindings> {
    let mut partial = vec![Bindings::new()];
    for atom in atoms {
        let extend = |bindings: &Bindings, fact: &Atom| {
            let mut bindings = bindings.clone();
            for (term, value) in
                atom.1.iter().zip(&fact.1).filter(|(term, _)| term.starts_with(char::is_uppercase))
            {
                bindings.entry(term.clone()).or_insert(value.clone());
            }
            (atom.under(&bindings) == *fact).then_some(bindings)
        };
        let candidates = || facts.iter().filter(|fact| fact.0 == atom.0);
        partial = partial
            .iter()
            .flat_map(|bindings| candidates().filter_map(|fact| extend(bindings, fact)))
            .collect();
    }
    partial
}

impl Program {
    pub fn all(&self) -> Set {
        (1 << self.0.len()) - 1
    }

    pub fn text(&self) -> String {
        let line = |(at, Statement { heads, body }): (usize, &Statement)| match (body.is_empty(), at % 2) {
            (true, _) => format!("[s{at}] {}.\n", conjunction(heads)),
            (_, 0) => format!("[s{at}] {} :- {}.\n", conjunction(heads), conjunction(body)),
            _ => format!("[s{at}] {} -> {}.\n", conjunction(body), conjunction(heads)),
        };
        self.0.iter().enumerate().map(line).collect()
    }

    /// All that follows from a set of statements.
    pub fn closure(&self, set: Set) -> BTreeSet<Atom> {
        let mut facts = BTreeSet::new();
        loop {
            let known = facts.len();
            for (_, statement) in self.0.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1) {
                for bindings in matches(&statement.body, &facts) {
                    facts.extend(statement.heads.iter().map(|head| head.under(&bindings)));
                }
            }
            if facts.len() == known {
                return facts;
            }
        }
    }

    pub fn entails(&self, set: Set, goal: &[Atom]) -> bool {
        !matches(goal, &self.closure(set)).is_empty()
    }

    /// The minimal subsets of `listed` that entail the goal together with `background`.
    pub fn explanations(&self, goal: &[Atom], listed: Set, background: Set) -> BTreeSet<Set> {
        minimal_sets(listed, |set| self.entails(set | background, goal))
    }
}

/// The minimal subsets of `all` that pass a monotone test, found by dropping one member at a time.
pub fn minimal_sets(all: Set, passes: impl Fn(Set) -> bool) -> BTreeSet<Set> {
    let (mut minimal, mut known) = (BTreeSet::new(), BTreeMap::new());
    let mut waiting: Vec<_> = passes(all).then_some(all).into_iter().collect();
    while let Some(set) = waiting.pop() {
        let mut is_minimal = true;
        for smaller in (0..Set::BITS).map(|at| set & !(1 << at)).filter(|&smaller| smaller != set) {
            is_minimal &= !*known.entry(smaller).or_insert_with(|| {
                let passes = passes(smaller);
                waiting.extend(passes.then_some(smaller));
                passes
            });
        }
        minimal.extend(is_minimal.then_some(set));
    }
    minimal
}

const PREDICATES: [(&str, usize); 5] = [("e", 2), ("t", 2), ("p", 1), ("q", 1), ("z", 0)];
const CONSTANTS: [&str; 3] = ["a", "b", "c"];

fn pick<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

fn random_atom(rng: &mut Rng, variables: &[&str]) -> Atom {
    let (predicate, arity) = pick(rng, &PREDICATES);
    let term = |_| {
        if variables.is_empty() || rng.u8(..8) == 0 { pick(rng, &CONSTANTS) } else { pick(rng, variables) }
    };
    Atom(predicate.into(), (0..arity).map(term).map(String::from).collect())
}

/// A program with at most `most` statements. Some are first-order; others are propositional, with
/// many cycles and shared parts.
pub fn random_program(rng: &mut Rng, most: usize) -> Program {
    let (size, is_propositional) = (rng.usize(most / 2..=most), rng.u8(..3) == 0);
    let mut statement = |at: usize| {
        if is_propositional {
            let premises = if at < 3 { 0 } else { pick(rng, &[1, 1, 1, 2, 2, 3]) };
            let mut atom = || Atom(format!("v{}", rng.u8(..6)), Vec::new());
            return Statement { heads: vec![atom()], body: (0..premises).map(|_| atom()).collect() };
        }
        if at < size / 2 {
            return Statement { heads: vec![random_atom(rng, &[])], body: Vec::new() };
        }
        let body: Vec<_> =
            (0..pick(rng, &[1, 1, 2, 2, 3])).map(|_| random_atom(rng, &["X", "Y", "Z"])).collect();
        let bound: Vec<_> = body.iter().flat_map(|atom| &atom.1).map(String::as_str).collect();
        Statement { heads: (0..pick(rng, &[1, 1, 1, 2])).map(|_| random_atom(rng, &bound)).collect(), body }
    };
    let mut statements: Vec<_> = (0..size).map(&mut statement).collect();
    rng.shuffle(&mut statements);
    Program(statements)
}

/// Mostly a goal that holds, sometimes with variables or two atoms.
pub fn random_goal(rng: &mut Rng, program: &Program) -> Vec<Atom> {
    let facts: Vec<_> = program.closure(program.all()).into_iter().collect();
    let atom = |_| {
        let mut atom =
            if rng.u8(..10) == 0 { random_atom(rng, &[]) } else { facts[rng.usize(..facts.len())].clone() };
        atom.1.iter_mut().filter(|_| rng.u8(..4) == 0).for_each(|term| *term = term.to_uppercase());
        atom
    };
    (0..1 + facts.len() % 3 / 2).map(atom).collect()
}
