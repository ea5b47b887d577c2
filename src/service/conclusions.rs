//! Compares two sets of statements by the conclusions that a goal's graph does not have.
//!
//! The graph of an ontology has only what leads to its goal, and that of disjunctive rules only what needs no cases. So
//! each predicate is asked for its certain answers, and an ontology for its hierarchy, once in each set.

use foldhash::{HashMap, HashSet};

use crate::backend::{Options, Session};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::owl::{Axiom, ClassExpression, NOTHING, Name, SAME_AS};
use crate::kb::{EQUALS, FALSE, Goal, HIDDEN_SUFFIX, KnowledgeBase, PredicateId, PredicateSet, StatementId};
use crate::program::Program;

/// Whether the user would know a predicate as one of their own, and not as a helper or a lemma.
pub(super) fn is_stated_predicate(program: &Program, predicate: PredicateId) -> bool {
    // A name that has several arities gets the arity as its hidden suffix.
    let suffix = program.predicates[predicate].split_once(HIDDEN_SUFFIX).map(|(_, suffix)| suffix);
    suffix.is_none_or(|suffix| suffix.parse() == Ok(program.arities[predicate]))
}

/// The predicates of which a goal's graph may lack facts that follow.
pub(super) fn predicates_beyond_graph(kb: &KnowledgeBase) -> PredicateSet {
    match kb.ontology() {
        Some(_) => kb.arities.ids().collect(),
        None => kb.dependency_graph().depending_on_disjunction(),
    }
}

/// What follows from one set of statements. Each part is worked out when it is first needed.
pub(super) struct Conclusions {
    session: Session,
    options: Options,
    answers: HashMap<PredicateId, Answers>,
}

#[derive(Clone)]
struct Answers {
    facts: Vec<String>,
    completeness: Completeness,
}

/// Each conclusion is given as a goal.
#[derive(Default)]
pub(super) struct Difference {
    /// How many conclusions the first set has.
    pub total: usize,
    pub lost: Vec<String>,
    /// Through negation.
    pub gained: Vec<String>,
    pub completeness: Completeness,
}

impl Conclusions {
    pub fn new(program: &Program, is_off: &dyn Fn(StatementId) -> bool, depth: Option<u32>) -> Self {
        let mut program = program.without(is_off);
        // Axioms can lead to it without naming it.
        program.predicate(FALSE, 0);
        Self {
            session: Session::new(program),
            options: Options { depth, ..Options::default() },
            answers: HashMap::default(),
        }
    }

    /// What changes if only the statements of `fewer` are left. If it is stopped, it gives what it has found.
    pub fn compare(
        &mut self,
        fewer: &mut Self,
        predicates: &PredicateSet,
        budget: &mut Budget,
    ) -> Difference {
        let mut difference = Difference::default();
        let stopped = self
            .compare_hierarchies(fewer, &mut difference, budget)
            .and_then(|()| self.compare_facts(fewer, predicates, &mut difference, budget))
            .err();
        Difference { completeness: difference.completeness.and(stopped), ..difference }
    }

    /// A class that is unsatisfiable counts for that alone, though it is below every other.
    fn compare_hierarchies(
        &mut self,
        fewer: &mut Self,
        difference: &mut Difference,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let kb = self.session.program.kb.clone();
        let Some(ontology) = kb.ontology() else { return Ok(()) };
        let before = self.session.hierarchy(budget)?;
        let after = fewer.session.hierarchy(budget)?;
        let is_partial = before.is_partial || after.is_partial;
        difference.completeness = difference.completeness.and(is_partial.then_some(Incompleteness::Skipped));
        let inclusion = |sub: usize, sup: Name| {
            let [sub, sup] = [ontology.classes[sub].clone(), sup].map(ClassExpression::Named);
            ontology.vocabulary.axiom_text(&Axiom::SubClassOf { sub, sup })
        };
        for (class, above) in before.above.iter().enumerate() {
            budget.spend(above.len() + 1)?;
            let was_unsatisfiable = before.unsatisfiable.binary_search(&class).is_ok();
            difference.total += above.len() + usize::from(was_unsatisfiable);
            if after.unsatisfiable.binary_search(&class).is_ok() {
                continue;
            }
            difference.lost.extend(was_unsatisfiable.then(|| inclusion(class, NOTHING.into())));
            let lost = above.iter().filter(|sup| after.above[class].binary_search(sup).is_err());
            difference.lost.extend(lost.map(|&sup| inclusion(class, ontology.classes[sup].clone())));
        }
        Ok(())
    }

    fn compare_facts(
        &mut self,
        fewer: &mut Self,
        predicates: &PredicateSet,
        difference: &mut Difference,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let program = self.session.program.clone();
        let has_individuals =
            program.constants.stated().next().is_some() || !program.kb.stated_rules().is_empty();
        let is_worth_asking = |&predicate: &PredicateId| {
            let name = &program.predicates[predicate];
            is_stated_predicate(&program, predicate)
                && name != EQUALS
                && (!name.starts_with("owl:") || name == SAME_AS)
                && (has_individuals || program.arities[predicate] == 0)
        };
        let mut predicates = predicates.clone();
        if program.kb.ontology().is_some() {
            predicates.insert(program.predicates.find(FALSE).expect("`new` has made it"));
        }
        for predicate in predicates.iter().filter(is_worth_asking) {
            let before = self.answers(predicate, budget)?;
            difference.total += before.facts.len();
            difference.completeness = difference.completeness.and(before.completeness);
            if before.facts.is_empty() && !program.has_negation() {
                continue;
            }
            let after = fewer.answers(predicate, budget)?;
            difference.completeness = difference.completeness.and(after.completeness);
            difference.lost.extend(before.missing_from(&after));
            if program.has_negation() {
                difference.gained.extend(after.missing_from(&before));
            }
        }
        Ok(())
    }

    fn answers(&mut self, predicate: PredicateId, budget: &mut Budget) -> Result<Answers, StopReason> {
        if let Some(known) = self.answers.get(&predicate) {
            return Ok(known.clone());
        }
        budget.check()?;
        let program = &self.session.program;
        let arity = program.arities[predicate];
        let variables = (0..arity).map(|column| format!("X{column}")).collect();
        let goal = Goal::of_predicate(program.predicates[predicate].into(), variables);
        let selected: Vec<_> = (0..arity).collect();
        let statuses = self.options.statuses(program);
        let mut materialization = self.session.materialize(&goal, &selected, &self.options, budget);
        let found = materialization.certain_answers(&selected, &statuses, None, budget);
        if let Some(reason) = found.completeness.stopped {
            return Err(reason);
        }
        let text = |row: &[_]| materialization.program.fact_text(predicate, row.iter().copied());
        let answers =
            Answers { facts: found.constants().map(text).collect(), completeness: found.completeness };
        self.answers.insert(predicate, answers.clone());
        Ok(answers)
    }
}

impl Answers {
    /// None is known to be missing from answers that a bound has cut short. A contradiction leaves just the answers
    /// with proofs of their own, and those can be compared only with each other.
    fn missing_from(&self, other: &Self) -> Vec<String> {
        let is_inconsistent = |answers: &Self| answers.completeness.contains(Incompleteness::Inconsistent);
        if other.completeness.contains(Incompleteness::Bound)
            || is_inconsistent(other) && !is_inconsistent(self)
        {
            return Vec::new();
        }
        let others: HashSet<_> = other.facts.iter().collect();
        self.facts.iter().filter(|fact| !others.contains(fact)).cloned().collect()
    }
}
