//! An ontology's inferred hierarchy of named classes, and those that are unsatisfiable.

use std::cmp::Reverse;
use std::time::Duration;

use crate::backend::{Consistency, Options, Session};
use crate::base::{Budget, Completeness, Incompleteness, StopReason};
use crate::kb::{KnowledgeBase, Ontology};
use crate::ontology::Hierarchy;
use crate::program::Program;

/// After this long, consistency is left unsettled, and the answer says so.
const TIME_FOR_CONSISTENCY: Duration = Duration::from_secs(5);

/// A class is known by its index among those of the ontology. Without axioms there are none.
pub(crate) struct Taxonomy<'a> {
    program: Program,
    pub hierarchy: &'a Hierarchy,
    /// Unless the ontology is consistent, the hierarchy has only the subsumptions with proofs of their own.
    pub consistency: Consistency,
    pub completeness: Completeness,
}

/// One line of the hierarchy as an indented list.
pub(crate) struct OutlineEntry {
    pub depth: usize,
    /// A class and its equivalents.
    pub classes: Vec<usize>,
}

/// Checks consistency and classifies, by the statements that are on. The error is why it was stopped.
pub(crate) fn classify<'a>(
    session: &'a mut Session,
    options: &Options,
    budget: &mut Budget,
) -> Result<Taxonomy<'a>, StopReason> {
    let program = session.program.clone();
    let session = session.without(&options.statuses(&program));
    let consistency = session.consistency(&options.with_all_on(), TIME_FOR_CONSISTENCY, budget);
    session.hierarchy(budget).map(|hierarchy| {
        let support = Completeness::from(hierarchy.is_partial.then_some(Incompleteness::Skipped));
        let completeness = match consistency {
            Consistency::Consistent => support,
            Consistency::Inconsistent => support.and(Incompleteness::Inconsistent),
            Consistency::Unsettled(reason) => support.and_if_complete(reason),
        };
        Taxonomy { program, hierarchy, consistency, completeness }
    })
}

impl Taxonomy<'_> {
    pub fn kb(&self) -> &KnowledgeBase {
        &self.program.kb
    }

    fn ontology(&self) -> &Ontology {
        self.program.kb.ontology().expect("only an ontology has classes")
    }

    pub fn class_count(&self) -> usize {
        self.program.kb.ontology().map_or(0, |ontology| ontology.classes.len())
    }

    /// The name by which a goal refers to the class.
    pub fn name(&self, class: usize) -> &str {
        &self.ontology().classes[class]
    }

    /// The name that people see, which may be the class's `rdfs:label`.
    pub fn label(&self, class: usize) -> String {
        self.ontology().vocabulary.shown(&self.ontology().classes[class])
    }

    /// The class with this name or label.
    pub fn find(&self, typed: &str) -> Option<usize> {
        let ontology = self.program.kb.ontology()?;
        let names = [typed, &format!("'{typed}'")].map(|name| ontology.vocabulary.resolve(name));
        ontology.classes.iter().position(|class| names.contains(class))
    }

    /// The classes with this text in their label, whatever the case.
    pub fn search(&self, text: &str) -> Vec<usize> {
        let wanted = text.to_lowercase();
        (0..self.class_count()).filter(|&class| self.label(class).to_lowercase().contains(&wanted)).collect()
    }

    pub fn is_satisfiable(&self, class: usize) -> bool {
        self.hierarchy.unsatisfiable.binary_search(&class).is_err()
    }

    pub fn satisfiable(&self) -> impl Iterator<Item = usize> {
        (0..self.class_count()).filter(|&class| self.is_satisfiable(class))
    }

    /// The classes above this one that are neither its parents nor its equivalents.
    pub fn further_above(&self, class: usize) -> Vec<usize> {
        let mut near = self.hierarchy.parents(class);
        near.extend(self.hierarchy.equivalents(class));
        self.hierarchy.above[class].iter().copied().filter(|above| !near.contains(above)).collect()
    }

    /// The satisfiable classes depth first, in the order of their labels. What is below a class follows only its first entry.
    pub fn outline(&self) -> Vec<OutlineEntry> {
        let hierarchy = self.hierarchy;
        let is_first_equivalent = |&class: &usize| hierarchy.equivalents(class).all(|other| other > class);
        let mut representatives: Vec<_> = self.satisfiable().filter(is_first_equivalent).collect();
        // They are taken from a stack, so the first goes in last.
        representatives.sort_by_cached_key(|&class| Reverse(self.label(class)));

        let mut children = vec![Vec::new(); self.class_count()];
        let mut stack = Vec::new();
        for class in representatives {
            let parents = hierarchy.parents(class);
            if parents.is_empty() {
                stack.push((class, 0));
            }
            for parent in parents {
                children[parent].push(class);
            }
        }
        let mut outline = Vec::new();
        while let Some((class, depth)) = stack.pop() {
            let classes = [class].into_iter().chain(hierarchy.equivalents(class)).collect();
            outline.push(OutlineEntry { depth, classes });
            stack.extend(children[class].drain(..).map(|child| (child, depth + 1)));
        }
        outline
    }
}
