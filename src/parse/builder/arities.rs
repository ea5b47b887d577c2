//! Counts the uses of each predicate by arity, so that where they disagree the minority is blamed.
//!
//! A predicate gets the arity of its first use, and any other use is an error. If that first use turns out to be the odd
//! one, the sources are read again, with the arity of the majority settled beforehand.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::base::{Id, IdVec};
use crate::kb::{KnowledgeBase, Location, PredicateId, Source, Span};

/// The uses of a predicate with one arity.
#[derive(Clone, Copy)]
struct Uses {
    first: Location,
    count: usize,
}

/// The arity that most uses of a predicate have.
pub(crate) struct Majority {
    pub predicate: String,
    pub arity: usize,
    /// The first such use, and its source.
    pub first: Location,
    pub source: Source,
}

#[derive(Default)]
pub(crate) struct Arities {
    /// For each predicate, the uses with the arity that it has.
    agreeing: IdVec<PredicateId, Uses>,
    /// The uses with another, by predicate and arity.
    differing: BTreeMap<(PredicateId, usize), Uses>,
    /// The source of the first use of each predicate whose arity was settled beforehand. Those are the first predicates.
    settled_sources: IdVec<PredicateId, Source>,
    /// The atoms that have been counted, while a statement of several clauses is added. These may share atoms.
    pub counted: Option<HashSet<Span>>,
}

impl Arities {
    /// Call it before there is any predicate.
    pub fn settle(&mut self, kb: &mut KnowledgeBase, majority: Majority) {
        kb.predicate(&majority.predicate, majority.arity);
        self.agreeing.push(Uses { first: majority.first, count: 0 });
        self.settled_sources.push(majority.source);
    }

    /// Counts `count` uses of a predicate with this arity, and says whether there was none before.
    #[inline]
    pub fn count(
        &mut self,
        kb: &KnowledgeBase,
        predicate: PredicateId,
        arity: usize,
        location: Location,
        count: usize,
    ) -> bool {
        let none_yet = Uses { first: location, count: 0 };
        while self.agreeing.len() <= predicate.index() {
            self.agreeing.push(none_yet);
        }
        let uses = if kb.arities[predicate] == arity {
            &mut self.agreeing[predicate]
        } else {
            self.differing.entry((predicate, arity)).or_insert(none_yet)
        };
        let is_first = uses.count == 0;
        if self.counted.as_mut().is_none_or(|counted| counted.insert(location.span)) {
            uses.count += count;
        }
        is_first
    }

    /// The first use of a predicate with the arity that it has, and its source.
    pub fn first_use<'a>(&'a self, kb: &'a KnowledgeBase, predicate: PredicateId) -> (Location, &'a Source) {
        let first = self.agreeing[predicate].first;
        (first, self.settled_sources.get(predicate).unwrap_or_else(|| &kb.sources[first.file]))
    }

    /// For each predicate whose arity is not that of the majority, what is. Of two that are as common, the earlier wins.
    pub fn overruling(&self, kb: &KnowledgeBase) -> Vec<Majority> {
        let rank = |uses: &Uses| (uses.count, Reverse((uses.first.file, uses.first.span.start)));
        let mut winners = BTreeMap::new();
        for (&(predicate, arity), uses) in &self.differing {
            let leading = winners.get(&predicate).map_or(&self.agreeing[predicate], |&(_, uses)| uses);
            if rank(uses) > rank(leading) {
                winners.insert(predicate, (arity, uses));
            }
        }
        let majority = |(predicate, (arity, uses)): (PredicateId, (usize, &Uses))| Majority {
            predicate: kb.predicates[predicate].into(),
            arity,
            first: uses.first,
            source: kb.sources[uses.first.file].clone(),
        };
        winners.into_iter().map(majority).collect()
    }
}
