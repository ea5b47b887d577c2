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

    /// The minimal subsets of `listed` that entail the goal together with `background`.
    pub fn explanations(&self, goal: &[Atom], listed: Set, background: Set) -> BTreeSet<Set> {
        // Grounding once is all that keeps this quick. The goal is a fact of its own, after all the others.
        let facts = self.closure(self.all());
        let number = |atom: Atom| facts.iter().position(|fact| *fact == atom).unwrap();
        let mut ground = Vec::new();
        let statements = self
            .0
            .iter()
            .enumerate()
            .map(|(at, statement)| (1 << at, &statement.heads[..], &statement.body[..]));
        for (needs, heads, body) in statements.chain([(0, &[][..], goal)]) {
            for bindings in matches(body, &facts) {
                let numbers = |atoms: &[Atom]| -> Vec<_> {
                    atoms.iter().map(|atom| number(atom.under(&bindings))).collect()
                };
                ground.push((
                    needs,
                    if needs == 0 { vec![facts.len()] } else { numbers(heads) },
                    numbers(body),
                ));
            }
        }
        minimal_sets(listed, |set| {
            let (mut holds, mut before) = (vec![false; facts.len() + 1], Vec::new());
            while holds != before {
                before.clone_from(&holds);
                for (needs, heads, body) in &ground {
                    if needs & !(set | background) == 0 && body.iter().all(|&premise| holds[premise]) {
                        heads.iter().for_each(|&head| holds[head] = true);
                    }
                }
            }
            holds[facts.len()]
        })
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
    let mut facts: Vec<_> = program.closure(program.all()).into_iter().collect();
    let is_derived = |fact: &Atom| {
        program.0.iter().all(|statement| !statement.body.is_empty() || statement.heads[0] != *fact)
    };
    if rng.u8(..4) > 0 && facts.iter().any(is_derived) {
        facts.retain(is_derived);
    }
    let atom = |_| {
        let mut atom =
            if rng.u8(..10) == 0 { random_atom(rng, &[]) } else { facts[rng.usize(..facts.len())].clone() };
        atom.1.iter_mut().filter(|_| rng.u8(..4) == 0).for_each(|term| *term = term.to_uppercase());
        atom
    };
    (0..1 + facts.len() % 3 / 2).map(atom).collect()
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
pub fn random_map(rng: &mut Rng, places: u8, links: usize) -> Program {
    let atom = |text: &str| {
        let mut words = text.split(' ').map(String::from);
        Atom(words.next().unwrap(), words.collect())
    };
    let statement = |atoms: &[&str]| Statement {
        heads: vec![atom(atoms[0])],
        body: atoms[1..].iter().map(|text| atom(text)).collect(),
    };
    let mut place = || char::from(b'a' + rng.u8(..places));
    let mut facts: Vec<_> = (0..links).map(|_| format!("e {} {}", place(), place())).collect();
    facts.push(format!("p {}", place()));
    let mut statements: Vec<_> = facts.iter().map(|fact| statement(&[fact])).collect();
    statements.extend((0..rng.usize(2..=4)).map(|_| statement(pick(rng, &MAP_RULES))));
    statements.push(statement(MAP_RULES[rng.usize(..2)]));
    rng.shuffle(&mut statements);
    Program(statements)
}

/// `WHEREFORE_SEEDS=100` runs a hundred times as many cases.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("WHEREFORE_SEEDS").map_or(1, |factor| factor.parse().unwrap())
}
