//! Deductive paths, after Croce and Lenzerini: a query is rewritten, one axiom or one unification at a time,
//! until it matches the data or a variant of it.
//!
//! A negative query is refuted: its atoms are assumed, and the body of a constraint is rewritten until it meets them.

mod data;

use foldhash::HashSet;

use data::Data;

use crate::base::{Budget, Completeness, Id, Incompleteness, Lists, StopReason};
use crate::chase::{Conjunction, rewritings, tidied, variables_in};
use crate::kb::{Atom, FALSE, PredicateId, Rule, StatementId, Term, Unifier, atom_text};
use crate::program::Program;

/// The tree can be exponential in the query, so it is cut at this many nodes or paths. The shortest come first.
const MOST: usize = 50_000;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Move {
    Start,
    Replacement(StatementId),
    Unification,
    Disjointness(StatementId),
}

impl Move {
    pub fn statement(self) -> Option<StatementId> {
        if let Self::Replacement(id) | Self::Disjointness(id) = self { Some(id) } else { None }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Start => "start",
            Self::Replacement(_) => "replacement",
            Self::Unification => "unification",
            Self::Disjointness(_) => "disjointness",
        }
    }
}

pub(crate) struct Node {
    pub parent: Option<usize>,
    pub step: Move,
    /// How many steps lead to it.
    pub length: usize,
    query: Conjunction,
    /// The statements of those steps, sorted, but for those that trade an atom for an equivalent one.
    used: Vec<StatementId>,
}

pub(crate) struct Path {
    pub node: usize,
    /// What the last query matches, each with the fact that it is or is a variant of. An atom of a negative query has none.
    pub seed: Vec<(Atom, Option<StatementId>)>,
}

#[derive(Default)]
pub(crate) struct Tree {
    /// Each after its parent, and no longer than the next.
    pub nodes: Vec<Node>,
    pub paths: Vec<Path>,
    /// The statements that are outside DL-Lite and may matter.
    pub skipped: Vec<StatementId>,
    /// `None` if nothing is missing.
    pub completeness: Completeness,
    /// For a negative query: the values that are refuted, in which a variable is any value.
    pub answers: Vec<Vec<Term>>,
}

pub(crate) struct Request<'a> {
    pub atoms: Vec<Atom>,
    pub is_negative: bool,
    /// For the answers of a negative query. Its other variables must have been replaced by constants of their own.
    pub selected: Option<&'a [usize]>,
    pub is_off: &'a dyn Fn(StatementId) -> bool,
}

pub(crate) fn query_text(program: &Program, atoms: &[Atom]) -> String {
    let name = |term: &Term| match *term {
        Term::Constant(constant) => {
            program.constants[constant].split(crate::kb::ASIDE).next().unwrap_or_default().to_owned()
        }
        Term::Variable(own) => ["X", "Y", "Z"]
            .get(own.index())
            .map_or_else(|| format!("X{}", own.index() + 1), |&letter| letter.into()),
    };
    let atom = |atom: &Atom| {
        atom_text(
            &program.shown(atom.predicate),
            atom.terms.iter().map(name).collect::<Vec<_>>().iter().map(String::as_str),
        )
    };
    atoms.iter().map(atom).collect::<Vec<_>>().join(", ")
}

impl Node {
    pub fn text(&self, program: &Program) -> String {
        query_text(program, &self.query)
    }
}

impl Path {
    /// The facts that it gives away, each once.
    pub fn facts(&self) -> Vec<StatementId> {
        let mut facts: Vec<_> = self.seed.iter().filter_map(|own| own.1).collect();
        facts.sort_unstable();
        facts.dedup();
        facts
    }
}

impl Tree {
    pub fn new(program: &mut Program, request: &Request, budget: &mut Budget) -> Self {
        let (mut rules, mut skipped) = crate::ontology::linear_rules(program);
        rules.retain(|rule| rule.statement.is_some_and(|id| !(request.is_off)(id)));
        skipped.retain(|&id| !(request.is_off)(id));
        let mut tree = Self { skipped, ..Self::default() };
        let grown = tree.grow(program, &rules, request, budget);
        tree.completeness = Completeness::from(grown.err()).and(
            (!tree.skipped.is_empty() || !program.kb.missing_imports.is_empty())
                .then_some(Incompleteness::Skipped),
        );
        tree
    }

    /// The nodes from the root to one.
    pub fn branch(&self, node: usize) -> Vec<&Node> {
        let mut branch: Vec<_> =
            std::iter::successors(Some(&self.nodes[node]), |own| Some(&self.nodes[own.parent?])).collect();
        branch.reverse();
        branch
    }

    fn grow(
        &mut self,
        program: &Program,
        rules: &[Rule],
        request: &Request,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let data = Data::new(program, rules, request, budget)?;
        let concluding = Lists::<PredicateId, _>::grouped(
            program.predicates.len(),
            rules.iter().enumerate().flat_map(|(at, rule)| rule.heads_of().map(move |head| (head, at))),
        );
        let root = |step: Move, atoms: &[Atom]| Node {
            parent: None,
            length: step.statement().iter().len(),
            query: tidied(atoms.to_vec()),
            used: step.statement().into_iter().collect(),
            step,
        };
        if request.is_negative {
            let constraints =
                rules.iter().filter(|rule| rule.heads_of().any(|head| &program.predicates[head] == FALSE));
            self.nodes.extend(
                constraints
                    .filter_map(|rule| Some(root(Move::Disjointness(rule.statement?), &rule.body.atoms))),
            );
        } else {
            self.nodes.push(root(Move::Start, &request.atoms));
        }
        // A query that only trades an atom for an equivalent one matches just what its parent does.
        let (mut seen, mut repeats, mut at) = (HashSet::default(), vec![false; self.nodes.len()], 0);
        let mut ended = HashSet::default();
        while let Some(Node { query, length, used, .. }) = self.nodes.get(at) {
            let (query, length, used) = (query.clone(), *length, used.clone());
            if !repeats[at] {
                data.each_match(&query, budget, &mut |seed, answer| {
                    match request.selected {
                        Some(selected) => {
                            self.answers.push(selected.iter().map(|&own| answer[own]).collect())
                        }
                        None => {
                            let path = Path { node: at, seed };
                            if ended.insert((used.clone(), path.facts())) {
                                self.paths.push(path);
                            }
                        }
                    }
                    if self.paths.len() < MOST && self.answers.len() < 200 * MOST {
                        Ok(())
                    } else {
                        Err(StopReason::TooMany)
                    }
                })?;
            }
            for (step, next, is_repeat) in moves(&query, rules, &concluding, &data) {
                budget.spend(200)?;
                let (next, mut used) = (tidied(next), used.clone());
                used.extend(step.statement().filter(|id| !is_repeat && !used.contains(id)));
                used.sort_unstable();
                let is_redundant = self.branch(at).iter().any(|earlier| earlier.query == next);
                if !is_redundant
                    && seen.insert((
                        next.clone(),
                        if request.selected.is_some() { Vec::new() } else { used.clone() },
                    ))
                {
                    self.nodes.push(Node { parent: Some(at), step, length: length + 1, query: next, used });
                    repeats.push(is_repeat && request.selected.is_none());
                }
            }
            if self.nodes.len() > MOST && at > MOST {
                return Err(StopReason::TooMany);
            }
            budget.hold(self.nodes.len() * 400 * (1 + query.len()))?;
            at += 1;
        }
        Ok(())
    }
}

/// The steps from a query, each with whether its result matches nothing new.
fn moves(
    query: &[Atom],
    rules: &[Rule],
    concluding: &Lists<PredicateId, usize>,
    data: &Data,
) -> Vec<(Move, Conjunction, bool)> {
    let mut moves = Vec::new();
    for (first, atom) in query.iter().enumerate() {
        for &at in &concluding[atom.predicate] {
            let (rule, Some(statement)) = (&rules[at], rules[at].statement) else { continue };
            // Where more atoms would go than the rule concludes, they are unified first, in a step of its own.
            let results = rewritings(query, first, rule)
                .into_iter()
                .filter(|result| result.len() + rule.heads.len() >= query.len() + rule.body.atoms.len());
            moves.extend(
                results.map(|result| (Move::Replacement(statement), result, data.is_equivalence(at))),
            );
        }
        for other in query[first + 1..]
            .iter()
            .filter(|other| other.variables().any(|own| atom.variables().any(|shared| shared == own)))
        {
            if let Some(unifier) = Unifier::new(variables_in(query)).with(atom, other) {
                moves.push((
                    Move::Unification,
                    query.iter().map(|own| own.mapped(|term| unifier.resolve(term))).collect(),
                    true,
                ));
            }
        }
    }
    moves
}
