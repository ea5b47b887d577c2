//! Tries a hypothesis out: gives its variables values, adds it to the statements, and runs the chase.
//!
//! If something then holds that must not, its proof shows every way out: one of the comparisons in it must
//! fail, or one of the atoms that it negates must come to hold.

use foldhash::HashMap;

use super::World;
use super::linear::Numbers;
use super::state::State;
use crate::base::{Budget, Id, Outcome};
use crate::chase::{Chase, Presence, Settings};
use crate::graph::{AtomId, EdgeId, Values};
use crate::kb::{
    Atom, Body, Comparison, ConstantId, Expression, Number, PredicateId, Predicates, Relation, Rule, Symbol,
    Term, VariableId,
};
use crate::program::Program;

pub(super) struct Trial {
    chase: Chase,
    pub values: Values,
}

/// What a proof takes for granted about a hypothesis's variables, and about what does not hold.
#[derive(Default)]
pub(super) struct Grounds {
    pub tests: Vec<Comparison>,
    /// `None` is any value.
    pub negated: Vec<Atom<PredicateId, Option<Term>>>,
}

/// A value for each variable of the atoms and tests: its number, or else a name that no statement has.
pub(super) fn witness(state: &State, numbers: &Numbers, program: &mut Program) -> Values {
    let mut values = vec![None; state.names.len()];
    let tested = state.shape.tests.iter().flat_map(Comparison::variables);
    for variable in state.shape.assumed.iter().flat_map(Atom::variables).chain(tested) {
        let stem = program.words[state.names[variable.index()]].to_lowercase();
        let stem: String = stem.chars().filter(|letter| letter.is_ascii_lowercase()).collect();
        let is_new = |name: &String| {
            program
                .constants
                .find(name)
                .is_none_or(|own| !program.constants.is_stated(own) && !values.contains(&Some(own)))
        };
        if values[variable.index()].is_none() {
            let fresh = || {
                (1..)
                    .map(|at| {
                        format!(
                            "some_{}{}",
                            if stem.is_empty() { "x" } else { &stem },
                            if at == 1 { String::new() } else { at.to_string() }
                        )
                    })
                    .find(is_new)
            };
            let name =
                numbers.get(&variable).map(|number| Number::from(number.clone()).to_string()).or_else(fresh);
            values[variable.index()] = name.map(|name| program.constants.intern(&name));
        }
    }
    values
}

impl Trial {
    pub fn new(
        world: &mut World,
        wanted: &Predicates,
        atoms: &[Atom],
        values: Values,
        budget: &mut Budget,
    ) -> Result<Self, Outcome> {
        let ground = |atom: &Atom| {
            (atom.predicate, atom.terms.iter().filter_map(|term| term.under(&values)).collect())
        };
        let (assumed, is_off, progress) =
            (atoms.iter().map(ground).collect::<Vec<_>>(), world.is_off, budget.progress);
        let presence = |id| if is_off(id) { Presence::Absent } else { Presence::Sure };
        let settings = Settings {
            depth: world.depth,
            presence: Some(&presence),
            wanted: Some(wanted),
            assumed: &assumed,
            ..Settings::USUAL
        };
        let chase = Chase::new(world.program, settings, budget);
        budget.progress = progress;
        budget.spend(100 + world.program.kb.statements.len())?;
        Ok(Self { chase: chase.finished()?, values })
    }

    /// `None` if a bound leaves it unknown.
    pub fn entails(
        &mut self,
        program: &mut Program,
        (body, variable_count): (&Body, usize),
        budget: &mut Budget,
    ) -> Result<Option<bool>, Outcome> {
        Ok(self.chase.decide(program, crate::chase::ConjunctiveQuery { body, variable_count }, budget)?)
    }

    /// The grounds of an atom that fits the pattern, if one holds.
    pub fn grounds(
        &mut self,
        program: &Program,
        state: &State,
        bad: &Atom,
        budget: &mut Budget,
    ) -> Result<Option<Grounds>, Outcome> {
        let Some(&atom) = self.chase.lookup(program, bad, &self.values, budget)?.first() else {
            return Ok(None);
        };
        let mut replay = Replay {
            program,
            chase: &self.chase,
            arguments: HashMap::default(),
            grounds: Grounds::default(),
        };
        let graph = &self.chase.graph;
        // The first edge into an atom has only older premises.
        let (mut needed, mut proof) = (std::collections::BTreeSet::from([atom]), Vec::new());
        while let Some(next) = needed.pop_last() {
            proof.push(graph.edges_into(next)[0]);
            needed.extend(graph.body(graph.edges_into(next)[0]));
        }
        for &edge in proof.iter().rev() {
            budget.spend(20)?;
            replay.step(edge, &state.shape.assumed, &self.values);
        }
        for (&term, argument) in bad
            .terms
            .iter()
            .zip(replay.arguments[&atom].clone())
            .filter(|(term, _)| term.under(&self.values).is_some())
        {
            replay.equate(Expression::of(term), argument);
        }
        Ok(Some(replay.grounds))
    }
}

/// Follows a proof with the hypothesis's variables in place of their values.
struct Replay<'a> {
    program: &'a Program,
    chase: &'a Chase,
    arguments: HashMap<AtomId, Vec<Expression>>,
    grounds: Grounds,
}

/// A longer expression is replaced by its value, so that doubling one at each step does no harm.
const LONGEST_EXPRESSION: usize = 200;

fn constant(value: ConstantId) -> Expression {
    Expression::of(Term::Constant(value))
}

impl<'a> Replay<'a> {
    fn require(&mut self, test: Comparison) {
        if test.variables().next().is_some() && test.left != test.right {
            self.grounds.tests.push(test);
        }
    }

    fn equate(&mut self, left: Expression, right: Expression) {
        self.require(Comparison { left, relation: Relation::Equal, right });
    }

    /// The rule behind an edge, which may be one that logic supplies.
    fn trigger(&self, edge: EdgeId) -> Option<(&'a Rule, Values)> {
        let graph = &self.chase.graph;
        let head = graph.atoms.predicate(graph.edge(edge).head);
        let mut supplied =
            self.program.rules.values().iter().rev().take_while(|rule| rule.statement.is_none());
        graph.trigger(self.program, edge).or_else(|| {
            supplied.find_map(|rule| {
                let values =
                    graph.values(self.program, &rule.body, rule.variables.len(), graph.body(edge))?;
                (graph.edge(edge).statement.is_none() && rule.heads[0].predicate == head)
                    .then_some((rule, values))
            })
        })
    }

    fn step(&mut self, edge: EdgeId, assumed: &[Atom], witness: &Values) {
        let graph = &self.chase.graph;
        let head = graph.edge(edge).head;
        let (predicate, values) = (graph.atoms.predicate(head), graph.atoms.arguments(head));
        let mut arguments: Vec<_> = values.iter().copied().map(constant).collect();
        if let Some((rule, own_values)) = self.trigger(edge) {
            let symbols = self.apply(rule, &own_values, graph.body(edge));
            // An equality may have had its sides swapped, so each argument is looked for by its value.
            let is_it = |own: &&Atom| {
                own.predicate == predicate
                    && own
                        .terms
                        .iter()
                        .all(|term| term.under(&own_values).is_some_and(|value| values.contains(&value)))
            };
            for (column, argument) in arguments.iter_mut().enumerate() {
                let terms = rule
                    .heads
                    .iter()
                    .filter(is_it)
                    .flat_map(|own| own.terms[column..].iter().chain(&own.terms));
                let term = terms.into_iter().find(|term| term.under(&own_values) == Some(values[column]));
                *argument = term
                    .and_then(|term| symbols[term.variable()?.index()].clone())
                    .unwrap_or_else(|| argument.clone());
            }
        } else if graph.edge(edge).statement.is_none() {
            let is_it = |atom: &&Atom| atom.predicate == predicate && atom.bind(values, &mut witness.clone());
            arguments = assumed
                .iter()
                .find(is_it)
                .map_or(arguments, |atom| atom.terms.iter().copied().map(Expression::of).collect());
        }
        self.arguments.insert(head, arguments);
    }

    /// Notes what one application takes for granted, and gives an expression for each of its variables.
    fn apply(&mut self, rule: &Rule, values: &Values, premises: &[AtomId]) -> Vec<Option<Expression>> {
        let mut symbols: Vec<Option<Expression>> = vec![None; rule.variables.len()];
        for (atom, premise) in rule.body.atoms.iter().zip(premises) {
            for (&term, argument) in atom.terms.iter().zip(self.arguments[premise].clone()) {
                let known = term.variable().map_or_else(
                    || Expression::of(term),
                    |own| symbols[own.index()].get_or_insert_with(|| argument.clone()).clone(),
                );
                self.equate(known, argument);
            }
        }
        let filled = |expression: &Expression, symbols: &[Option<Expression>]| {
            let fill = |&symbol: &Symbol<Term>| match symbol {
                Symbol::Term(Term::Variable(own)) => symbols[own.index()].clone().expect("a rule is safe").0,
                other => vec![other],
            };
            Expression(expression.0.iter().flat_map(fill).collect())
        };
        let tests = &rule.body.comparisons;
        while let Some((target, expression)) =
            tests.iter().find_map(|test| test.assignment(&|own| symbols[own.index()].is_some()))
        {
            let symbolic = Some(filled(expression, &symbols)).filter(|own| own.0.len() <= LONGEST_EXPRESSION);
            symbols[target.index()] = symbolic.or(values[target.index()].map(constant));
        }
        for test in tests {
            self.require(Comparison {
                left: filled(&test.left, &symbols),
                relation: test.relation,
                right: filled(&test.right, &symbols),
            });
        }
        if let (Some((_, false)), [Some(left), Some(right), ..]) = (rule.sort, &symbols[..]) {
            self.require(Comparison {
                left: left.clone(),
                relation: Relation::Unequal,
                right: right.clone(),
            });
        }
        for atom in &rule.body.negated {
            let simple =
                |own: VariableId| symbols[own.index()].as_ref().and_then(|symbolic| symbolic.term().copied());
            let term =
                |term: &Term| term.variable().and_then(simple).or(term.under(values).map(Term::Constant));
            self.grounds
                .negated
                .push(Atom { predicate: atom.predicate, terms: atom.terms.iter().map(term).collect() });
        }
        symbols
    }
}
