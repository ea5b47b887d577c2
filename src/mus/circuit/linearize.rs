//! Makes recursion by transitive and symmetric rules linear, by restricting how one premise of each may be derived.
//! The method is our own.
//!
//! Any proof by a transitive rule can be bracketed from the left, so that each step adds a link that the rule did not
//! itself make. A symmetric rule can be pushed down to those links, and need never be used twice running.
//!
//! Invariant: neither change makes a proof use a further statement, so the minimal sets stay the same.

use foldhash::HashMap;

use crate::graph::EdgeId;
use crate::kb::{Atom, Literal, PredicateId, StatementId, Term};
use crate::mus::cnf::{ClauseId, GroupCnf, Origin, Problem, VarId};
use crate::program::Program;

type ExcludedRules = [Option<StatementId>; 2];

/// A variable of the CNF, as derived by a last step that is not one of the excluded rules.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct RestrictedVar {
    pub var: VarId,
    excluded: ExcludedRules,
}

impl RestrictedVar {
    pub fn unrestricted(var: VarId) -> Self {
        Self { var, excluded: [None; 2] }
    }
}

/// Which premise of a rule is restricted, and how.
#[derive(Clone, Copy)]
struct Restriction {
    premise_index: usize,
    excluded: ExcludedRules,
}

pub(super) struct Linearizer<'a> {
    problem: Problem<'a>,
    /// For each rule seen so far.
    restrictions: HashMap<StatementId, Option<Restriction>>,
    /// The first transitive rule of each predicate. Made on first use.
    transitive_rules: Option<HashMap<PredicateId, StatementId>>,
}

impl<'a> Linearizer<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        Self { problem, restrictions: HashMap::default(), transitive_rules: None }
    }

    fn edge_of(&self, clause: ClauseId) -> Option<EdgeId> {
        match self.problem.cnf.clauses[clause].origin {
            Origin::Edge(edge) => Some(edge),
            Origin::Match(_) => None,
        }
    }

    fn rule_of(&self, clause: ClauseId) -> Option<StatementId> {
        self.problem.graph.edge(self.edge_of(clause)?).statement
    }

    /// Whether a restricted variable may be derived by this clause.
    pub fn allows(&self, head: RestrictedVar, clause: ClauseId) -> bool {
        head.excluded == [None; 2]
            || self.rule_of(clause).is_none_or(|rule| !head.excluded.contains(&Some(rule)))
    }

    /// The premise of a clause that is restricted, if one is.
    pub fn restricted_premise(&mut self, clause: ClauseId) -> Option<RestrictedVar> {
        let Problem { program, graph, trace, .. } = self.problem;
        // A graph that was cut short may lack the other bracketing.
        if graph.is_cut {
            return None;
        }
        let edge = self.edge_of(clause)?;
        let rule = graph.edge(edge).statement?;
        let predicate = graph.atoms.predicate(graph.edge(edge).head);
        let body = graph.body(edge);
        if body.is_empty() || body.iter().any(|&premise| graph.atoms.predicate(premise) != predicate) {
            return None;
        }
        let Restriction { premise_index, excluded } =
            (*self.restrictions.entry(rule).or_insert_with(|| {
                if is_symmetric(program, rule) {
                    let transitive =
                        self.transitive_rules.get_or_insert_with(|| first_transitive_rules(program));
                    Some(Restriction {
                        premise_index: 0,
                        excluded: [Some(rule), transitive.get(&predicate).copied()],
                    })
                } else {
                    Some(Restriction {
                        premise_index: last_link_index(program, rule)?,
                        excluded: [Some(rule), None],
                    })
                }
            }))?;
        Some(RestrictedVar { var: GroupCnf::var(trace, body[premise_index])?, excluded })
    }

    /// Whether a restricted variable plainly has no clause left. It looks through symmetric rules, and no further.
    pub fn is_underivable(&mut self, head: RestrictedVar) -> bool {
        let cnf = self.problem.cnf;
        cnf.by_head[head.var].iter().all(|&clause| {
            !self.allows(head, clause)
                || cnf.bodies[clause].len() == 1
                    && self
                        .restricted_premise(clause)
                        .is_some_and(|premise| !self.has_allowed_clause(premise))
        })
    }

    fn has_allowed_clause(&self, head: RestrictedVar) -> bool {
        self.problem.cnf.by_head[head.var].iter().any(|&clause| self.allows(head, clause))
    }
}

fn first_transitive_rules(program: &Program) -> HashMap<PredicateId, StatementId> {
    // In reverse, so that an earlier rule overwrites a later one.
    let rules = program.kb.statements.ids().rev().filter(|&rule| last_link_index(program, rule).is_some());
    rules.filter_map(|rule| Some((plain_rule(program, rule)?.head.predicate, rule))).collect()
}

/// A statement that is one rule, with one head and nothing but atoms in its body.
struct PlainRule<'a> {
    head: &'a Atom,
    body: &'a [Literal],
}

fn plain_rule(program: &Program, statement: StatementId) -> Option<PlainRule<'_>> {
    let rule = program.kb.rule(statement)?;
    let [head] = &rule.heads[..] else { return None };
    let is_plain = rule.is_plain() && program.kb.rules_of(statement).count() == 1;
    is_plain.then(|| PlainRule { head, body: &rule.body.literals })
}

/// Whether a rule is `p(Y, X) :- p(X, Y)`.
fn is_symmetric(program: &Program, rule: StatementId) -> bool {
    let Some(PlainRule { head, body: [Literal::Positive(premise)] }) = plain_rule(program, rule) else {
        return false;
    };
    let [from @ Term::Variable(_), to @ Term::Variable(_)] = premise.terms[..] else { return false };
    head.predicate == premise.predicate && from != to && head.terms == [to, from]
}

/// For a rule `p(X, Z) :- p(X, Y), p(Y, Z)`, the index of `p(Y, Z)` in its body. The predicate may have more columns,
/// if all three atoms agree on them.
fn last_link_index(program: &Program, rule: StatementId) -> Option<usize> {
    let Some(PlainRule { head, body: [Literal::Positive(first), Literal::Positive(second)] }) =
        plain_rule(program, rule)
    else {
        return None;
    };
    if first.predicate != head.predicate || second.predicate != head.predicate {
        return None;
    }
    let mut differing_columns = (0..head.terms.len())
        .map(|column| [head.terms[column], first.terms[column], second.terms[column]])
        .filter(|[in_head, in_first, in_second]| in_head != in_first || in_head != in_second);
    let [start, first_from, second_from] = differing_columns.next()?;
    let [end, first_to, second_to] = differing_columns.next()?;
    let (index, middle) = match differing_columns.next() {
        None if first_from == start && first_to == second_from && second_to == end => (1, first_to),
        None if second_from == start && second_to == first_from && first_to == end => (0, second_to),
        _ => return None,
    };
    // Each of the three must be a variable that occurs nowhere else, or the rule joins only some chains.
    let occurrences = |term: Term| {
        [head, first, second].iter().flat_map(|atom| &atom.terms).filter(|&&other| other == term).count()
    };
    let is_general = |term: Term| matches!(term, Term::Variable(_)) && occurrences(term) == 2;
    [start, middle, end].into_iter().all(is_general).then_some(index)
}
