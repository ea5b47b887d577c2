//! Unfolds a goal that does not hold into the tree of its failed derivations, depth first.
//!
//! Under a missing atom come the statements that could give it. Under a rule come the literals of its body, with the
//! values of the closest match. An atom is unfolded only once, up to the names of its variables, so recursive rules
//! give a finite tree. The method is our own.

use foldhash::HashSet;

use super::background::BackgroundTheory;
use super::closest_match::Matcher;
use super::finding::{Finding, Line, Subject};
use super::wording::pattern_as_goal;
use crate::base::{Budget, Completeness, Id, StopReason};
use crate::kb::{Atom, Content, Rule, StatementId, Term, Unifier, VariableId, comparison_text, is_formula};
use crate::program::Program;

/// How much of the tree to give.
#[derive(Clone, Copy)]
pub(crate) struct UnfoldingLimits {
    /// How many rules a branch may go through.
    pub max_depth: usize,
    /// After this many, the work stops with [`StopReason::TooMany`].
    pub max_lines: usize,
}

/// The tree for a goal, which is given as a rule without a head. If the work is stopped, the lines so far are kept.
pub(crate) fn failed_derivations(
    background: &mut BackgroundTheory,
    goal: &Rule,
    limits: UnfoldingLimits,
    budget: &mut Budget,
) -> (Vec<Line>, Completeness) {
    let facts = background.program.kb.stated_facts().map(|(statement, ..)| statement);
    let facts_off = facts.filter(|&statement| (background.is_off)(statement)).collect();
    let mut unfolding = Unfolding { background, budget, facts_off, lines: Vec::new() };
    let stopped = unfolding.unfold_goal(goal, limits).err();
    (unfolding.lines, stopped.into())
}

/// A line that has not been added yet.
struct PendingLine {
    line: Line,
    /// The atom to unfold below it.
    missing: Option<Atom>,
}

struct Unfolding<'a, 'theory> {
    background: &'a mut BackgroundTheory<'theory>,
    budget: &'a mut Budget,
    facts_off: Vec<StatementId>,
    lines: Vec<Line>,
}

/// The atom, with each variable numbered by the first column that has it. So its variants all have one form.
fn canonical_variant(atom: Atom) -> Atom {
    let first_column = |term| atom.terms.iter().take_while(|&&earlier| earlier != term).count();
    atom.mapped(|term| match term {
        Term::Variable(_) => Term::Variable(VariableId::new(first_column(term))),
        Term::Constant(_) => term,
    })
}

/// Whether a unifier equates an existential variable with a constant, or with another variable of the rule.
fn binds_existential(rule: &Rule, unifier: &Unifier) -> bool {
    rule.existentials.iter().any(|&existential| {
        let value = unifier.resolve(Term::Variable(existential));
        let mut others = (0..rule.variables.len()).map(VariableId::new).filter(|&other| other != existential);
        value.variable().is_none() || others.any(|other| unifier.resolve(Term::Variable(other)) == value)
    })
}

impl Unfolding<'_, '_> {
    fn unfold_goal(&mut self, goal: &Rule, limits: UnfoldingLimits) -> Result<(), StopReason> {
        let mut unfolded = HashSet::default();
        let mut stack = self.body_lines(goal, 0)?;
        stack.reverse();
        while let Some(PendingLine { mut line, missing }) = stack.pop() {
            if self.lines.len() == limits.max_lines {
                return Err(StopReason::TooMany);
            }
            match missing.map(canonical_variant) {
                None => {}
                Some(atom) if unfolded.contains(&atom) => line.finding = Finding::Repeated,
                Some(atom) => {
                    let below = self.unfold_atom(&atom, line.level + 1)?;
                    if below.is_empty() {
                        line.finding = Finding::Unsupplied;
                    } else if line.level / 2 >= limits.max_depth {
                        line.finding = Finding::Deeper;
                    } else {
                        unfolded.insert(atom);
                        stack.extend(below.into_iter().rev());
                    }
                }
            }
            self.lines.push(line);
        }
        Ok(())
    }

    fn statement_line(&self, statement: StatementId, finding: Finding, level: usize) -> PendingLine {
        let text = self.background.program.kb.text(statement);
        let subject = Subject::Statement(statement);
        PendingLine { line: Line { level, finding, text, subject, blocker: None, fact: None }, missing: None }
    }

    /// The statements that could give an atom, each followed by its body.
    fn unfold_atom(&mut self, atom: &Atom, level: usize) -> Result<Vec<PendingLine>, StopReason> {
        let mut lines = Vec::new();
        let kb = &self.background.program.kb;
        for &statement in &self.facts_off {
            let Content::Fact(fact) = kb.statements[statement].content else { continue };
            let (predicate, arguments) = kb.fact(fact);
            if predicate == atom.predicate && atom.bind(arguments, &mut vec![None; atom.terms.len()]) {
                lines.push(self.statement_line(statement, Finding::Off, level));
            }
        }
        for id in self.background.program.rules.ids() {
            self.budget.tick()?;
            let rule = &self.background.program.rules[id];
            let Some(statement) = rule.statement else { continue };
            if !rule.head_predicates().any(|head| head == atom.predicate) {
                continue;
            }
            let rule = rule.clone();
            let offset = rule.variables.len();
            let renamed_apart = atom.mapped(|term| {
                term.variable()
                    .map_or(term, |variable| Term::Variable(VariableId::new(offset + variable.index())))
            });
            for head in &rule.heads {
                let Some(unifier) = Unifier::new(offset + atom.terms.len()).with(&renamed_apart, head) else {
                    continue;
                };
                if (self.background.is_off)(statement) {
                    lines.push(self.statement_line(statement, Finding::Off, level));
                } else if binds_existential(&rule, &unifier) {
                    lines.push(self.statement_line(statement, Finding::OnlyNull, level));
                } else {
                    lines.push(self.statement_line(statement, Finding::Rule, level));
                    let body = rule.body.mapped(&|term| unifier.resolve(term));
                    lines.extend(self.body_lines(&Rule { body, ..rule.clone() }, level + 1)?);
                }
            }
        }
        Ok(lines)
    }

    /// A line for each literal of a rule's body, under the values of its closest match.
    fn body_lines(&mut self, rule: &Rule, level: usize) -> Result<Vec<PendingLine>, StopReason> {
        let mut matcher = Matcher::new(self.background, rule, self.budget);
        let mut values = matcher.closest_match()?;
        let conditions = matcher.evaluate_conditions(&mut values)?;
        let mut lines = Vec::new();
        let condition = |finding, text| Line {
            level,
            finding,
            text,
            subject: Subject::Condition,
            blocker: None,
            fact: None,
        };
        let atom_line = |program: &Program, finding, atom: &Atom| {
            let subject = if is_formula(&program.predicates[atom.predicate]) {
                Subject::Condition
            } else {
                Subject::Atom
            };
            Line { subject, ..condition(finding, pattern_as_goal(program, rule, atom, &values)) }
        };
        for atom in rule.body.positive_atoms() {
            let instance = atom.mapped(|term| term.try_ground(&values).map_or(term, Term::Constant));
            let first_instance = matcher.true_instances(atom, &values)?.first().copied();
            let finding = if first_instance.is_none() {
                Finding::Missing
            } else if instance.variables().next().is_some() {
                Finding::Open
            } else {
                Finding::Holds
            };
            let fact = first_instance.filter(|_| finding == Finding::Holds);
            let line = Line { fact, ..atom_line(matcher.background.program, finding, atom) };
            lines.push(PendingLine { line, missing: finding.is_missing().then_some(instance) });
        }
        let program = &*matcher.background.program;
        let (of_comparisons, of_negated) = conditions.split_at(rule.body.comparisons().count());
        for (comparison, &finding) in rule.body.comparisons().zip(of_comparisons) {
            let text =
                comparison_text(comparison, &|&term| program.term_text(rule, term, &values).to_owned());
            // Arithmetic inside an atom is already shown there.
            if text.split_once(" = ").is_none_or(|(left, right)| left != right) {
                lines.push(PendingLine { line: condition(finding, text), missing: None });
            }
        }
        for (atom, &finding) in rule.body.negated_atoms().zip(of_negated) {
            let line = atom_line(matcher.background.program, finding, atom);
            let line = match finding {
                Finding::Open => condition(finding, format!("not {}", line.text)),
                _ => Line { blocker: matcher.blockers(atom, &values)?.first().copied(), ..line },
            };
            lines.push(PendingLine { line, missing: None });
        }
        Ok(lines)
    }
}
