//! The result of classification: which named classes subsume which.

use std::cmp::Reverse;

use crate::kb::StatementId;

/// A class is known by its index among the classes of the ontology.
#[derive(Default)]
pub(crate) struct Hierarchy {
    /// For each class, the other classes that subsume it, sorted. Empty for a class that is unsatisfiable.
    pub above: Vec<Vec<usize>>,
    /// Sorted.
    pub unsatisfiable: Vec<usize>,
    /// The statements that may have consequences that were not drawn, sorted.
    pub skipped: Vec<StatementId>,
    /// Whether a subsumption may be missing, because of those, an import, or what is asserted of an
    /// individual.
    pub is_partial: bool,
}

impl Hierarchy {
    fn is_subclass(&self, sub: usize, sup: usize) -> bool {
        self.above[sub].binary_search(&sup).is_ok()
    }

    pub fn equivalents(&self, class: usize) -> impl Iterator<Item = usize> {
        self.above[class].iter().copied().filter(move |&sup| self.is_subclass(sup, class))
    }

    /// Its direct superclasses, sorted.
    pub fn parents(&self, class: usize) -> Vec<usize> {
        let mut strict_superclasses: Vec<_> =
            self.above[class].iter().copied().filter(|&sup| !self.is_subclass(sup, class)).collect();
        // A class then comes before all that are strictly above it.
        strict_superclasses.sort_by_key(|&sup| Reverse(self.above[sup].len()));
        let mut parents: Vec<usize> = Vec::new();
        for sup in strict_superclasses {
            if !parents.iter().any(|&parent| self.is_subclass(parent, sup) && !self.is_subclass(sup, parent))
            {
                parents.push(sup);
            }
        }
        parents.sort_unstable();
        parents
    }

    /// The direct subclasses of `parent`, or with `None` the satisfiable classes that have no strict
    /// superclass.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = usize> {
        (0..self.above.len()).filter(move |&class| match parent {
            Some(parent) => self.is_subclass(class, parent) && self.parents(class).contains(&parent),
            None => {
                self.above[class].iter().all(|&sup| self.is_subclass(sup, class))
                    && self.unsatisfiable.binary_search(&class).is_err()
            }
        })
    }
}
