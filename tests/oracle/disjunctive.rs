//! Random disjunctive programs over unary predicates and two constants, and their evaluation in every interpretation.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::datalog::pick;
use super::sets::{Set, is_subset, minimal_among, subsets};

pub const PREDICATE_COUNT: usize = 5;
pub const STATEMENT_COUNT: usize = 9;
pub const ALL_STATEMENTS: Set = (1 << STATEMENT_COUNT) - 1;
/// The first two are the constants.
pub const TERMS: [&str; 4] = ["a", "b", "X", "Y"];

/// It has a bit for each ground atom.
pub type Interpretation = usize;

/// The values of `X` and `Y`.
type Assignment = [usize; 2];

const ASSIGNMENTS: [Assignment; 4] = [[0, 0], [0, 1], [1, 0], [1, 1]];

#[derive(Clone, Copy)]
pub struct Atom {
    pub predicate: usize,
    /// An index into [`TERMS`].
    pub term: usize,
}

impl Atom {
    pub fn text(&self) -> String {
        format!("p{}({})", self.predicate, TERMS[self.term])
    }

    fn bit(&self, assignment: Assignment) -> Interpretation {
        1 << (2 * self.predicate + if self.term < 2 { self.term } else { assignment[self.term - 2] })
    }
}

/// The interpretation with the ground atoms whose text passes a test.
pub fn interpretation_of(is_true: impl Fn(&str) -> bool) -> Interpretation {
    let atoms = (0..PREDICATE_COUNT).flat_map(|predicate| [0, 1].map(|term| Atom { predicate, term }));
    atoms.filter(|atom| is_true(&atom.text())).map(|atom| atom.bit([0, 0])).sum()
}

/// No atoms are written as `false`.
pub fn goal_text(atoms: &[Atom]) -> String {
    if atoms.is_empty() {
        "false".into()
    } else {
        atoms.iter().map(Atom::text).collect::<Vec<_>>().join(", ")
    }
}

fn all_hold(atoms: &[Atom], interpretation: Interpretation, assignment: Assignment) -> bool {
    atoms.iter().all(|atom| interpretation & atom.bit(assignment) != 0)
}

/// A goal without atoms is `false`.
pub fn goal_holds(goal: &[Atom], interpretation: Interpretation) -> bool {
    !goal.is_empty() && ASSIGNMENTS.into_iter().any(|assignment| all_hold(goal, interpretation, assignment))
}

pub fn random_goal(rng: &mut Rng, size: usize) -> Vec<Atom> {
    (0..size).map(|_| Atom { predicate: rng.usize(..PREDICATE_COUNT), term: rng.usize(..3) }).collect()
}

pub struct Rule {
    pub body: Vec<Atom>,
    /// Each is a conjunction.
    disjuncts: Vec<Vec<Atom>>,
}

impl Rule {
    pub fn random(rng: &mut Rng) -> Self {
        let body: Vec<_> = (0..pick(rng, &[0, 0, 1, 1, 1, 1, 2]))
            .map(|_| Atom { predicate: rng.usize(..PREDICATE_COUNT), term: pick(rng, &[0, 2, 2, 2, 3]) })
            .collect();
        let body_terms = body.iter().map(|atom| atom.term).cycle().take(3 * body.len());
        let head_terms: Vec<_> = body_terms.chain([0, rng.usize(..2)]).collect();
        let disjunct_count = pick(rng, &[usize::from(body.is_empty()), 1, 1, 1, 2, 2, 3]);
        let disjunct = |_| {
            (0..1 + usize::from(disjunct_count > 1 && rng.u8(..5) == 0))
                .map(|_| Atom { predicate: rng.usize(..PREDICATE_COUNT), term: pick(rng, &head_terms) })
                .collect()
        };
        Self { disjuncts: (0..disjunct_count).map(disjunct).collect(), body }
    }

    pub fn text(&self) -> String {
        let disjuncts: Vec<_> = self.disjuncts.iter().map(|disjunct| goal_text(disjunct)).collect();
        let head = if disjuncts.is_empty() { "false".into() } else { disjuncts.join(" | ") };
        if self.body.is_empty() {
            format!("{head}.")
        } else {
            format!("{head} :- {}.", goal_text(&self.body))
        }
    }

    fn holds(&self, interpretation: Interpretation) -> bool {
        ASSIGNMENTS.into_iter().all(|assignment| {
            !all_hold(&self.body, interpretation, assignment)
                || self.disjuncts.iter().any(|disjunct| all_hold(disjunct, interpretation, assignment))
        })
    }
}

pub struct TruthTable {
    /// For each interpretation, the statements that it satisfies.
    pub satisfied: Vec<Set>,
}

impl TruthTable {
    pub fn of_rules(rules: &[Rule]) -> Self {
        let satisfied = |interpretation| {
            rules.iter().enumerate().map(|(index, rule)| Set::from(rule.holds(interpretation)) << index).sum()
        };
        Self { satisfied: (0..1 << (2 * PREDICATE_COUNT)).map(satisfied).collect() }
    }

    pub fn is_consistent(&self, set: Set) -> bool {
        !self.entails(set, &[])
    }

    /// Whether the goal holds in every model of a set of statements.
    pub fn entails(&self, set: Set, goal: &[Atom]) -> bool {
        let mut rows = self.satisfied.iter().enumerate();
        rows.all(|(interpretation, &satisfied)| {
            !is_subset(set, satisfied) || goal_holds(goal, interpretation)
        })
    }

    /// The minimal subsets of `all` that entail the goal. Unless that is `false`, only the consistent ones count.
    pub fn explanations(&self, all: Set, goal: &[Atom]) -> BTreeSet<Set> {
        let mut sets = minimal_among(subsets(all).filter(|&set| self.entails(set, goal)));
        sets.retain(|&set| goal.is_empty() || self.is_consistent(set));
        sets
    }
}

pub struct Program {
    /// Each statement has the weight 0.5.
    pub text: String,
    pub table: TruthTable,
}

pub fn random_program(rng: &mut Rng) -> Program {
    let rules: Vec<_> = (0..STATEMENT_COUNT).map(|_| Rule::random(rng)).collect();
    let lines = rules.iter().enumerate().map(|(index, rule)| format!("[s{index}] 0.5 :: {}\n", rule.text()));
    Program { text: lines.collect(), table: TruthTable::of_rules(&rules) }
}
