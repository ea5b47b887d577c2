//! The inferred hierarchy of the named classes, with every statement on.

use super::doubts::Anonymous;
use super::focus::Compiler;
use super::forms::{Kind, bottom, top};
use super::saturate::Saturation;
use crate::base::{Budget, IdVec, StopReason};
use crate::kb::StatementId;
use crate::program::Program;

/// A class is known by its place among those of the ontology.
#[derive(Default)]
pub(crate) struct Hierarchy {
    /// For each class, the others that include it, sorted. Empty for a class that is unsatisfiable.
    pub above: Vec<Vec<usize>>,
    pub unsatisfiable: Vec<usize>,
    /// The statements of which not every consequence is drawn, in order.
    pub skipped: Vec<StatementId>,
    /// Whether that is so of any, or of an import, or of what is said of individuals.
    pub is_partial: bool,
}

impl Hierarchy {
    fn is_below(&self, below: usize, above: usize) -> bool {
        self.above[below].binary_search(&above).is_ok()
    }

    pub fn equivalents(&self, class: usize) -> impl Iterator<Item = usize> {
        self.above[class].iter().copied().filter(move |&other| self.is_below(other, class))
    }

    /// The classes above it with none strictly between.
    pub fn parents(&self, class: usize) -> Vec<usize> {
        let mut candidates: Vec<_> =
            self.above[class].iter().copied().filter(|&other| !self.is_below(other, class)).collect();
        candidates.sort_by_key(|&other| std::cmp::Reverse(self.above[other].len()));
        let mut parents: Vec<usize> = Vec::new();
        for other in candidates {
            if !parents.iter().any(|&parent| self.is_below(parent, other) && !self.is_below(other, parent)) {
                parents.push(other);
            }
        }
        parents.sort_unstable();
        parents
    }

    /// The classes directly below one, or with `None` those that have none above them.
    pub fn children(&self, class: Option<usize>) -> impl Iterator<Item = usize> {
        (0..self.above.len()).filter(move |&other| match class {
            Some(class) => self.is_below(other, class) && self.parents(other).contains(&class),
            None => {
                self.above[other].iter().all(|&own| self.is_below(own, other))
                    && self.unsatisfiable.binary_search(&other).is_err()
            }
        })
    }
}

impl Compiler {
    pub fn classify(&mut self, program: &Program, budget: &mut Budget) -> Result<Hierarchy, StopReason> {
        let Some(ontology) = program.kb.ontology() else { return Ok(Hierarchy::default()) };
        let concepts: Vec<_> = ontology.classes.iter().map(|name| self.forms.named(name)).collect();
        self.forms.settle();
        let mut places = IdVec::filled(None, self.forms.concepts.len());
        concepts.iter().enumerate().for_each(|(at, &concept)| places[concept] = Some(at));
        let (mut saturation, mut hierarchy) = (Saturation::new(&self.forms), Hierarchy::default());
        for (at, &concept) in concepts.iter().enumerate() {
            let context = saturation.context(concept, None);
            saturation.run(budget)?;
            let known = &saturation.contexts[context].plain;
            let is_empty = known.contains(&bottom());
            let mut above: Vec<_> = known
                .iter()
                .filter(|&&own| !is_empty && own != concept && own != top())
                .filter_map(|&own| places[own])
                .collect();
            above.sort_unstable();
            hierarchy.above.push(above);
            hierarchy.unsatisfiable.extend(is_empty.then_some(at));
        }
        let anonymous = Anonymous::new(&saturation);
        let rules = program
            .kb
            .stated_rules()
            .iter()
            .filter(|rule| self.is_read(program, rule) && anonymous.may_fire(program, rule, true))
            .map(|rule| rule.statement);
        hierarchy.skipped = anonymous
            .doubts(ontology)
            .into_iter()
            .chain(rules)
            .flatten()
            .chain(self.unsupported.iter().copied())
            .collect();
        hierarchy.skipped.sort_unstable();
        hierarchy.skipped.dedup();
        let names_individual = saturation.stand_ins.iter().any(|own| matches!(self.forms.kind(own.2), Kind::Nominal(constant) if program.constants[constant].contains(':') || program.constants[constant].starts_with(char::is_alphabetic)));
        hierarchy.is_partial = !program.kb.missing_imports.is_empty()
            || names_individual
            || !hierarchy.skipped.is_empty()
            || !saturation.doubts.is_empty();
        Ok(hierarchy)
    }
}
