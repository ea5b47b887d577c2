//! Checks which decidable classes of existential rules a program is in, and finds a rule that keeps it out of each other.
//!
//! All but propagation safety speak only of the rules that derive atoms, and not of constraints or equality rules.

use std::mem;

use super::positions::{PositionGraph, PositionId, Positions, SpecialArc};
use super::tables::Program;
use crate::base::{Id, IdVec, counted};
use crate::kb::{Atom, EQUALS, FALSE, Literal, Rule, StatementId, VariableId};

pub(crate) struct Class {
    /// Its name in JSON.
    pub key: &'static str,
    pub name: &'static str,
    pub meaning: &'static str,
    /// A statement that keeps the rules out of the class, and how.
    pub breach: Option<Breach>,
}

/// A statement, and the reason why it is outside a class.
type Breach = (StatementId, String);

pub(crate) fn classes(program: &Program) -> Vec<Class> {
    let graph = PositionGraph::new(program);
    let checker = Checker { program, positions: &graph.positions, graph: &graph };
    let class = |key, name, meaning, breach| Class { key, name, meaning, breach };
    vec![
        class("datalog", "Datalog", "No rule has an existential variable.", checker.check_datalog()),
        class("horn", "Horn", "No rule has a disjunction, so there are no cases.", checker.check_horn()),
        class(
            "weakly_acyclic",
            "Weakly acyclic",
            "No null can lead to another of its kind, so there are only so many.",
            checker.check_weakly_acyclic(),
        ),
        class(
            "bounded_arithmetic",
            "Bounded arithmetic",
            "No rule computes new numbers from its own results.",
            checker.check_arithmetic(),
        ),
        class(
            "linear",
            "Linear",
            "Each rule has one premise, so without cases every goal can be decided by rewriting.",
            checker.check_linear(),
        ),
        class(
            "guarded",
            "Guarded",
            "In each rule, one premise holds all the variables of the body.",
            checker.check_guarded(),
        ),
        class(
            "sticky",
            "Sticky",
            "A value on which a rule joins stays in all that is derived from it.",
            checker.check_sticky(),
        ),
        class(
            "propagation_safe",
            "Propagation-safe",
            "No null can reach a position on which a rule joins.",
            checker.check_propagation_safe(),
        ),
    ]
}

/// Whether the rules can go on inventing nulls or numbers. It takes less time than finding all their classes.
pub(crate) fn chase_may_not_end(program: &Program) -> bool {
    let graph = PositionGraph::new(program);
    let checker = Checker { program, positions: &graph.positions, graph: &graph };
    checker.check_arithmetic().or_else(|| checker.check_weakly_acyclic()).is_some()
}

/// For each position that is marked, the statement from which its mark started.
type Marking = IdVec<PositionId, Option<StatementId>>;

struct Checker<'a> {
    program: &'a Program,
    positions: &'a Positions,
    graph: &'a PositionGraph,
}

impl<'a> Checker<'a> {
    fn position_text(&self, position: PositionId) -> String {
        self.positions.text(self.program, position)
    }

    fn variable_name(&self, rule: &Rule, variable: VariableId) -> &str {
        &self.program.words[rule.variables[variable.index()]]
    }

    fn stated_rules(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        self.program.rules.values().iter().filter(|rule| rule.statement.is_some())
    }

    fn deriving_rules(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        let program = self.program;
        self.stated_rules().filter(move |rule| {
            rule.head_predicates().any(|head| ![FALSE, EQUALS].contains(&&program.predicates[head]))
        })
    }

    /// The first deriving rule for which there is a reason.
    fn find_breach(&self, reason: impl Fn(&Rule) -> Option<String>) -> Option<Breach> {
        self.deriving_rules().find_map(|rule| rule.statement.zip(reason(rule)))
    }

    fn check_datalog(&self) -> Option<Breach> {
        self.find_breach(|rule| {
            Some(format!(
                "it invents a value for `{}`",
                self.variable_name(rule, *rule.existentials.first()?)
            ))
        })
    }

    fn check_horn(&self) -> Option<Breach> {
        self.find_breach(|rule| {
            rule.is_disjunctive().then(|| format!("it has {}", counted(rule.disjuncts().count(), "case")))
        })
    }

    fn check_weakly_acyclic(&self) -> Option<Breach> {
        self.find_breach(|rule| {
            let SpecialArc { source, target } = self.graph.special_arc_on_cycle(rule)?;
            let path = self.graph.arcs.shortest_path(target, source);
            let path: Vec<_> = path.into_iter().map(|position| self.position_text(position)).collect();
            Some(format!(
                "it makes a null at `{}`, which comes round to its body: `{} ⇒ {}`",
                path[0],
                self.position_text(source),
                path.join(" → ")
            ))
        })
    }

    fn check_arithmetic(&self) -> Option<Breach> {
        let growth = &self.program.strata()?.growth;
        let rule = growth.ids().find(|&rule| growth[rule].is_of_numbers())?;
        Some((
            self.program.rules[rule].statement?,
            "a number that it computes can come round to its body".into(),
        ))
    }

    fn check_linear(&self) -> Option<Breach> {
        self.find_breach(|rule| {
            let is_premise = |literal: &&Literal| match literal {
                Literal::Positive(_) | Literal::Negative(_) => true,
                Literal::Comparison(_) | Literal::InlineArithmetic(_) => false,
            };
            let premise_count = rule.body.literals.iter().filter(is_premise).count();
            (premise_count > 1).then(|| format!("it has {}", counted(premise_count, "premise")))
        })
    }

    fn check_guarded(&self) -> Option<Breach> {
        self.find_breach(|rule| {
            let is_in_body =
                |&variable: &VariableId| rule.body.positive_atoms().any(|atom| atom.has_variable(variable));
            let variables: Vec<_> = rule.variable_ids().filter(is_in_body).collect();
            let is_guard = |atom: &Atom| variables.iter().all(|&variable| atom.has_variable(variable));
            if variables.is_empty() || rule.body.positive_atoms().any(is_guard) {
                return None;
            }
            let names: Vec<_> =
                variables.iter().map(|&variable| self.variable_name(rule, variable)).collect();
            Some(format!("no premise holds all of `{}`", names.join(", ")))
        })
    }

    /// The least fixpoint of `new_marks`, which gives the positions to mark for a variable, and their cause.
    fn mark_positions(
        &self,
        rules: &[&Rule],
        new_marks: impl Fn(&Rule, VariableId, &Marking) -> Option<(StatementId, Vec<PositionId>)>,
    ) -> Marking {
        let mut marking = IdVec::filled(None, self.positions.len);
        let mut has_grown = true;
        while mem::take(&mut has_grown) {
            // Forwards and backwards, so that a chain of rules in either order takes one pass.
            for rule in rules.iter().chain(rules.iter().rev()) {
                for variable in rule.variable_ids() {
                    let Some((cause, positions)) = new_marks(rule, variable, &marking) else { continue };
                    for position in positions {
                        has_grown |= marking[position].is_none();
                        marking[position].get_or_insert(cause);
                    }
                }
            }
        }
        marking
    }

    /// The marking of Calì, Gottlob and Pieris (Artificial Intelligence, 2012). A variable is marked if some head
    /// drops it, or holds it only at marked positions. No marked variable may occur twice in a body.
    fn check_sticky(&self) -> Option<Breach> {
        let dropped_by = |rule: &Rule, variable: VariableId, marking: &Marking| {
            rule.heads.iter().find_map(|head| match &self.positions.of([head], variable)[..] {
                [] => rule.statement,
                positions => positions.iter().map(|&position| marking[position]).reduce(Option::and)?,
            })
        };
        let marking =
            self.mark_positions(&self.deriving_rules().collect::<Vec<_>>(), |rule, variable, marking| {
                Some((dropped_by(rule, variable, marking)?, self.positions.in_body(rule, variable)))
            });
        self.find_breach(|rule| {
            rule.variable_ids().find_map(|variable| {
                let [first, second, ..] = self.positions.in_body(rule, variable)[..] else { return None };
                let cause = self.program.kb.id(dropped_by(rule, variable, &marking)?);
                let name = self.variable_name(rule, variable);
                Some(format!(
                    "it joins `{}` and `{}` on `{name}`, a value that `{cause}` drops",
                    self.position_text(first),
                    self.position_text(second)
                ))
            })
        })
    }

    /// Definition 4.5 of Gavanelli et al.: a join marks its variable's positions, and marks spread through variables.
    fn check_propagation_safe(&self) -> Option<Breach> {
        let marking =
            self.mark_positions(&self.stated_rules().collect::<Vec<_>>(), |rule, variable, marking| {
                let mut positions = self.positions.in_body(rule, variable);
                let joined_by = if positions.len() > 1 { rule.statement } else { None };
                let heads =
                    rule.heads.iter().filter(|head| &self.program.predicates[head.predicate] != EQUALS);
                positions.extend(self.positions.of(heads, variable));
                let cause = joined_by.or_else(|| positions.iter().find_map(|&position| marking[position]))?;
                Some((cause, positions))
            });
        self.find_breach(|rule| {
            self.positions.of_existentials(rule).find_map(|position| {
                let cause = self.program.kb.id(marking[position]?);
                Some(format!(
                    "it makes a null at `{}`, which is marked because of a join in `{cause}`",
                    self.position_text(position)
                ))
            })
        })
    }
}
