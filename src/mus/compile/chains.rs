//! Transitive and symmetric rules, whose many proofs of one fact can be cut down to one form.
//!
//! Any proof by a transitive rule can be bracketed from the left, so that each step adds a link that
//! the rule did not itself make. A symmetric rule can be pushed down to those links, and need never be
//! used twice running. Neither change needs a further statement, and the cycles that remain are linear.

use foldhash::HashMap;

use crate::graph::EdgeId;
use crate::kb::{Atom, PredicateId, StatementId, Term};
use crate::mus::{ClauseId, GroupCnf, Origin, Problem, VarId};
use crate::program::Program;

/// The rules by which a premise need not be derived.
pub(super) type Barred = [Option<StatementId>; 2];

pub(super) struct Chains<'a> {
    problem: Problem<'a>,
    /// For each rule seen: the place of the premise that is restricted, if one is, and how.
    rules: HashMap<StatementId, Option<(usize, Barred)>>,
    /// The first transitive rule of each binary predicate. Made on first use.
    transitive: Option<HashMap<PredicateId, StatementId>>,
}

impl<'a> Chains<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self { problem, rules: HashMap::default(), transitive: None }
    }

    fn edge(&self, clause: ClauseId) -> Option<(EdgeId, StatementId)> {
        let Origin::Edge(edge) = self.problem.cnf.clauses[clause].origin else { return None };
        Some((edge, self.problem.graph.edge(edge).statement?))
    }

    pub fn allows(&self, barred: Barred, clause: ClauseId) -> bool {
        barred == [None; 2] || self.edge(clause).is_none_or(|(_, rule)| !barred.contains(&Some(rule)))
    }

    /// The premise of a clause that is restricted, if one is.
    pub fn restricted(&mut self, clause: ClauseId) -> Option<(VarId, Barred)> {
        let Problem { program, graph, trace, .. } = self.problem;
        // A graph that was cut short may lack the other bracketing.
        let (edge, rule) = self.edge(clause).filter(|_| !graph.is_cut)?;
        let head = graph.atoms.predicate(graph.edge(edge).head);
        if graph.body(edge).is_empty()
            || graph.body(edge).iter().any(|&premise| graph.atoms.predicate(premise) != head)
        {
            return None;
        }
        let (place, barred) = (*self.rules.entry(rule).or_insert_with(|| {
            if !is_symmetric(program, rule) {
                return Some((extending_premise(program, rule)?, [Some(rule), None]));
            }
            let transitive = self.transitive.get_or_insert_with(|| {
                let rules = program
                    .kb
                    .statements
                    .ids()
                    .rev()
                    .filter(|&rule| extending_premise(program, rule).is_some());
                rules.filter_map(|rule| Some((program.kb.rule(rule)?.heads[0].predicate, rule))).collect()
            });
            Some((0, [Some(rule), transitive.get(&head).copied()]))
        }))?;
        Some((GroupCnf::var(trace, graph.body(edge)[place])?, barred))
    }

    /// Whether a restricted premise has no clause left. It looks through symmetric rules, and no further.
    pub fn is_hopeless(&mut self, (var, barred): (VarId, Barred)) -> bool {
        let cnf = self.problem.cnf;
        cnf.by_head[var].iter().all(|&way| {
            !self.allows(barred, way)
                || cnf.bodies[way].len() == 1
                    && self.restricted(way).is_some_and(|(var, barred)| {
                        !cnf.by_head[var].iter().any(|&way| self.allows(barred, way))
                    })
        })
    }
}

/// The heads and the premises of a rule that has nothing else.
fn plain(program: &Program, statement: StatementId) -> Option<(&[Atom], &[Atom])> {
    program
        .kb
        .rule(statement)
        .filter(|rule| rule.is_plain() && program.kb.rules_of(statement).count() == 1)
        .map(|rule| (&rule.heads[..], &rule.body.atoms[..]))
}

/// Whether a rule is `p(Y, X) :- p(X, Y)`.
fn is_symmetric(program: &Program, rule: StatementId) -> bool {
    let Some(([head], [premise])) = plain(program, rule) else {
        return false;
    };
    head.predicate == premise.predicate
        && matches!(premise.terms[..], [x @ Term::Variable(_), y @ Term::Variable(_)] if x != y && head.terms == [y, x])
}

/// For a rule `p(X, Z) :- p(X, Y), p(Y, Z)`, the place of `p(Y, Z)` in its body. The predicate may have
/// more columns, if all three atoms agree on them.
fn extending_premise(program: &Program, rule: StatementId) -> Option<usize> {
    let ([head], [first, second]) = plain(program, rule)? else { return None };
    if first.predicate != head.predicate || second.predicate != head.predicate {
        return None;
    }
    let column = |at: usize| [head.terms[at], first.terms[at], second.terms[at]];
    let mut differing =
        (0..head.terms.len()).map(column).filter(|[head, first, second]| head != first || head != second);
    let ([x, from_first, from_second], [z, to_first, to_second]) = (differing.next()?, differing.next()?);
    let (place, y) = match differing.next() {
        None if (from_first, to_first, to_second) == (x, from_second, z) => (1, to_first),
        None if (from_second, to_second, to_first) == (x, from_first, z) => (0, to_second),
        _ => return None,
    };
    // Each of the three must be a variable of its own, or the rule joins only some chains.
    let uses = |term: Term| {
        [head, first, second].iter().flat_map(|atom| &atom.terms).filter(|&&other| other == term).count()
    };
    [x, y, z].into_iter().all(|term| matches!(term, Term::Variable(_)) && uses(term) == 2).then_some(place)
}
