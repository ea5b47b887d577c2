//! The classes of rule sets for which reasoning is known to end, each with what breaks it.
//!
//! All but propagation safety speak only of the rules that derive atoms, and not of constraints or equality rules.

use super::positions::{Columns, PositionId, Positions};
use super::{Growth, Program};
use crate::base::{Id, IdVec, counted};
use crate::kb::{Atom, EQUALS, FALSE, Rule, StatementId, VariableId};

pub(crate) struct Class {
    /// Its name in JSON.
    pub key: &'static str,
    pub name: &'static str,
    pub meaning: &'static str,
    /// A statement that keeps the rules out of the class, and how.
    pub breach: Option<Breach>,
}

type Breach = (StatementId, String);

pub(crate) fn classes(program: &Program) -> Vec<Class> {
    let survey = Survey { program, positions: Positions::new(program) };
    let class = |key, name, meaning, breach| Class { key, name, meaning, breach };
    vec![
        class("datalog", "Datalog", "No rule has an existential variable.", survey.datalog()),
        class("horn", "Horn", "No rule has a disjunction, so there are no cases.", survey.horn()),
        class(
            "weakly_acyclic",
            "Weakly acyclic",
            "No null can lead to another of its kind, so there are only so many.",
            survey.weakly_acyclic(),
        ),
        class(
            "bounded_arithmetic",
            "Bounded arithmetic",
            "No rule computes new numbers from its own results.",
            survey.arithmetic(),
        ),
        class(
            "linear",
            "Linear",
            "Each rule has one premise, so without cases every goal can be decided by rewriting.",
            survey.linear(),
        ),
        class(
            "guarded",
            "Guarded",
            "In each rule, one premise holds all the variables of the body.",
            survey.guarded(),
        ),
        class(
            "sticky",
            "Sticky",
            "A value on which a rule joins stays in all that is derived from it.",
            survey.sticky(),
        ),
        class(
            "propagation_safe",
            "Propagation-safe",
            "No null can reach a position on which a rule joins.",
            survey.propagation_safe(),
        ),
    ]
}

struct Survey<'a> {
    program: &'a Program,
    positions: Positions,
}

fn variables(rule: &Rule) -> impl Iterator<Item = VariableId> + use<> {
    (0..rule.variables.len()).map(VariableId::new)
}

impl<'a> Survey<'a> {
    fn columns(&self) -> &Columns {
        &self.positions.columns
    }

    fn text(&self, position: PositionId) -> String {
        self.columns().text(self.program, position)
    }

    fn name(&self, rule: &Rule, variable: VariableId) -> &str {
        &self.program.words[rule.variables[variable.index()]]
    }

    fn stated(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        self.program.rules.values().iter().filter(|rule| rule.statement.is_some())
    }

    fn deriving(&self) -> impl Iterator<Item = &'a Rule> + use<'a> {
        let program = self.program;
        self.stated().filter(move |rule| {
            rule.heads_of().any(|head| ![FALSE, EQUALS].contains(&&program.predicates[head]))
        })
    }

    fn first(&self, fault: impl Fn(&Rule) -> Option<String>) -> Option<Breach> {
        self.deriving().find_map(|rule| rule.statement.zip(fault(rule)))
    }

    fn datalog(&self) -> Option<Breach> {
        self.first(|rule| {
            Some(format!("it invents a value for `{}`", self.name(rule, *rule.existentials.first()?)))
        })
    }

    fn horn(&self) -> Option<Breach> {
        self.first(|rule| {
            rule.is_disjunctive().then(|| format!("it has {}", counted(rule.bars.len() + 1, "case")))
        })
    }

    fn weakly_acyclic(&self) -> Option<Breach> {
        self.first(|rule| {
            let (made, source) = self.positions.feedback(rule)?;
            let way: Vec<_> =
                self.positions.arcs.path(made, source).into_iter().map(|own| self.text(own)).collect();
            Some(format!(
                "it makes a null at `{}`, which comes round to its body: `{} ⇒ {}`",
                way[0],
                self.text(source),
                way.join(" → ")
            ))
        })
    }

    fn arithmetic(&self) -> Option<Breach> {
        let (rule, _) = self
            .program
            .strata()?
            .growth
            .iter()
            .find(|(_, growth)| matches!(growth, Growth::Numbers { .. }))?;
        Some((
            self.program.rules[rule].statement?,
            "a number that it computes can come round to its body".into(),
        ))
    }

    fn linear(&self) -> Option<Breach> {
        self.first(|rule| {
            let premises = rule.body.atoms.len() + rule.body.negated.len();
            (premises > 1).then(|| format!("it has {}", counted(premises, "premise")))
        })
    }

    fn guarded(&self) -> Option<Breach> {
        self.first(|rule| {
            let atoms = &rule.body.atoms;
            let all: Vec<_> =
                variables(rule).filter(|&own| !self.columns().of(atoms, own).is_empty()).collect();
            let guards = |atom: &Atom| all.iter().all(|&wanted| atom.variables().any(|own| own == wanted));
            let names: Vec<_> = all.iter().map(|&variable| self.name(rule, variable)).collect();
            (!all.is_empty() && !atoms.iter().any(guards))
                .then(|| format!("no premise holds all of `{}`", names.join(", ")))
        })
    }

    /// Marks positions until `marks` gives no more, each with the statement from which its mark started.
    fn marking(
        &self,
        rules: &[&Rule],
        marks: impl Fn(&Rule, VariableId, &Marks) -> Option<(StatementId, Vec<PositionId>)>,
    ) -> Marks {
        let (mut marked, mut has_grown) = (IdVec::filled(None, self.columns().len), true);
        while std::mem::take(&mut has_grown) {
            // Forwards and backwards, so that a chain of rules in either order takes one pass.
            for rule in rules.iter().chain(rules.iter().rev()) {
                for variable in variables(rule) {
                    let Some((cause, positions)) = marks(rule, variable, &marked) else { continue };
                    for position in positions {
                        has_grown |= marked[position].is_none();
                        marked[position].get_or_insert(cause);
                    }
                }
            }
        }
        marked
    }

    /// A variable is marked if some head drops it, or holds it at a position where a body has a marked one.
    fn sticky(&self) -> Option<Breach> {
        let dropped_by = |rule: &Rule, variable: VariableId, marked: &Marks| {
            rule.heads.iter().find_map(|head| {
                match &self.columns().of(std::slice::from_ref(head), variable)[..] {
                    [] => rule.statement,
                    positions => {
                        positions.iter().map(|&own| marked[own]).reduce(|all, next| all.and(next))?
                    }
                }
            })
        };
        let marked = self.marking(&self.deriving().collect::<Vec<_>>(), |rule, variable, marked| {
            Some((dropped_by(rule, variable, marked)?, self.columns().of(&rule.body.atoms, variable)))
        });
        self.first(|rule| {
            variables(rule).find_map(|variable| {
                let [first, second, ..] = self.columns().of(&rule.body.atoms, variable)[..] else {
                    return None;
                };
                let (name, cause) =
                    (self.name(rule, variable), self.program.kb.id(dropped_by(rule, variable, &marked)?));
                Some(format!(
                    "it joins `{}` and `{}` on `{name}`, a value that `{cause}` drops",
                    self.text(first),
                    self.text(second)
                ))
            })
        })
    }

    /// Definition 4.5 of Gavanelli et al.: a join marks its variable's positions, and marks spread through variables.
    fn propagation_safe(&self) -> Option<Breach> {
        let marked = self.marking(&self.stated().collect::<Vec<_>>(), |rule, variable, marked| {
            let mut positions = self.columns().of(&rule.body.atoms, variable);
            let joins = rule.statement.filter(|_| positions.len() > 1);
            let atoms = rule.heads.iter().filter(|head| &self.program.predicates[head.predicate] != EQUALS);
            positions.extend(atoms.flat_map(|head| self.columns().of(std::slice::from_ref(head), variable)));
            Some((joins.or_else(|| positions.iter().find_map(|&own| marked[own]))?, positions))
        });
        self.first(|rule| {
            let mut invented =
                rule.existentials.iter().flat_map(|&variable| self.columns().of(&rule.heads, variable));
            invented.find_map(|position| {
                let cause = self.program.kb.id(marked[position]?);
                Some(format!(
                    "it makes a null at `{}`, which is marked because of a join in `{cause}`",
                    self.text(position)
                ))
            })
        })
    }
}

type Marks = IdVec<PositionId, Option<StatementId>>;

/// What the classes mean for the answers, in a sentence.
pub(crate) fn termination(classes: &[Class]) -> &'static str {
    let is = |key| classes.iter().any(|class| class.key == key && class.breach.is_none());
    match (is("weakly_acyclic"), is("bounded_arithmetic"), is("linear") && is("horn")) {
        (true, true, _) => "The chase always ends, so every answer is complete.",
        (false, true, true) => {
            "The chase may not end. Goals are then decided by rewriting, unless they rest on equality, comparisons or negation."
        }
        _ => {
            "The chase may not end. It is then stopped at a bound, and the answers that rest on it say that they are incomplete."
        }
    }
}
