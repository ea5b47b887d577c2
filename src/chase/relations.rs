//! The atoms that joins can see, by predicate, with their hash indexes and Bloom filters.
//!
//! An index or a filter is made when a plan first asks for it, and is brought up to date only before it is used.

use foldhash::HashMap;

use super::bloom_filter::{BloomFilter, FilterId};
use super::hash_index::HashIndex;
use crate::base::{BATCH, Budget, Id, IdVec, StopReason, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{Atom, ConstantId, PredicateId, Term};
use crate::program::Program;

id_type!(/** A hash index on some columns of one predicate. */ IndexId);

#[derive(Default)]
pub(super) struct Relations {
    by_predicate: IdVec<PredicateId, Vec<AtomId>>,
    atom_count: usize,
    pub filters: IdVec<FilterId, BloomFilter>,
    pub indexes: IdVec<IndexId, HashIndex>,
    index_ids: HashMap<(PredicateId, Vec<usize>), IndexId>,
    index_bytes: usize,
}

impl Relations {
    /// Adds an empty relation for each predicate of the program that has none.
    pub fn add_predicates(&mut self, program: &Program) {
        while self.by_predicate.len() < program.predicates.len() {
            self.by_predicate.push(Vec::new());
        }
    }

    /// Atoms must be inserted in the order of their ids, without a gap.
    #[inline]
    pub fn insert(&mut self, predicate: PredicateId, atom: AtomId) {
        self.by_predicate[predicate].push(atom);
        self.atom_count += 1;
    }

    pub fn atom_count(&self) -> usize {
        self.atom_count
    }

    pub fn cardinality(&self, predicate: PredicateId) -> usize {
        self.by_predicate[predicate].len()
    }

    /// Estimates how many atoms a look-up by these columns gives. An index that covers most of the relation
    /// knows; otherwise all columns are assumed to be equally selective.
    pub fn estimate_fan_out(&self, predicate: PredicateId, columns: Vec<usize>, arity: usize) -> f64 {
        let free_share = (arity - columns.len()) as f64 / arity as f64;
        match self.index_ids.get(&(predicate, columns)).map(|&id| &self.indexes[id]) {
            Some(index) if index.row_count * 2 > self.cardinality(predicate) => index.rows_per_key(),
            _ => (self.cardinality(predicate) as f64).powf(free_share),
        }
    }

    /// The index on these columns, which is made empty if there is none.
    pub fn index_on(&mut self, predicate: PredicateId, columns: Vec<usize>, arity: usize) -> IndexId {
        *self.index_ids.entry((predicate, columns)).or_insert_with_key(|(_, columns)| {
            self.indexes.push(HashIndex::new(predicate, columns.clone(), arity))
        })
    }

    /// The Bloom filter on these columns, which is made empty if there is none.
    pub fn filter_on(&mut self, predicate: PredicateId, columns: Vec<usize>) -> FilterId {
        let existing = self.filters.ids().find(|&id| self.filters[id].is_for(predicate, &columns));
        existing.unwrap_or_else(|| self.filters.push(BloomFilter::new(predicate, columns)))
    }

    #[inline]
    pub fn update_filter(&mut self, id: FilterId, atoms: &Atoms) {
        let filter = &mut self.filters[id];
        filter.update(&self.by_predicate[filter.predicate], atoms);
    }

    #[inline]
    pub fn update_index(
        &mut self,
        id: IndexId,
        atoms: &Atoms,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let index = &mut self.indexes[id];
        for batch in self.by_predicate[index.predicate][index.row_count..].chunks(BATCH) {
            budget.spend(batch.len())?;
            let bytes_before = index.bytes();
            if batch.len() == BATCH {
                index.prefetch(batch, atoms);
            }
            for &atom in batch {
                index.insert(atom, atoms.arguments(atom));
            }
            self.index_bytes += index.bytes() - bytes_before;
            budget.check_memory(self.index_bytes)?;
        }
        Ok(())
    }

    /// Adds to `found` the atoms that agree with a pattern in those of its terms that have a value.
    pub fn look_up(
        &mut self,
        atoms: &Atoms,
        pattern: &Atom,
        value_of: &dyn Fn(Term) -> Option<ConstantId>,
        found: &mut Vec<AtomId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let key = pattern.terms.iter().filter_map(|&term| value_of(term));
        let arity = pattern.terms.len();
        if key.clone().count() == arity {
            found.extend(atoms.find(pattern.predicate, key));
            return Ok(());
        }
        let columns = (0..arity).filter(|&column| value_of(pattern.terms[column]).is_some()).collect();
        let id = self.index_on(pattern.predicate, columns, arity);
        self.update_index(id, atoms, budget)?;
        let index = &self.indexes[id];
        let len_before = found.len();
        found.extend(index.find(key).step_by(index.row_width).map(|cell| index.row(cell).0));
        budget.spend(found.len() - len_before)
    }

    /// The atoms that are instances of a pattern, some of whose variables have values.
    pub fn instances(
        &mut self,
        atoms: &Atoms,
        pattern: &Atom,
        values: &[Option<ConstantId>],
        budget: &mut Budget,
    ) -> Result<Vec<AtomId>, StopReason> {
        let mut found = Vec::new();
        self.look_up(atoms, pattern, &|term| term.try_ground(values), &mut found, budget)?;
        // A variable without a value may occur twice, which the index does not check.
        if pattern.variables().filter(|variable| values[variable.index()].is_none()).count() > 1 {
            found.retain(|&atom| pattern.bind(atoms.arguments(atom), &mut values.to_vec()));
        }
        Ok(found)
    }

    /// Frees the indexes and the filters. No plan made so far may be used again.
    pub fn drop_indexes(&mut self) {
        self.indexes = IdVec::default();
        self.filters = IdVec::default();
        self.index_ids = HashMap::default();
        self.index_bytes = 0;
    }

    pub fn bytes(&self) -> usize {
        self.index_bytes + self.atom_count * size_of::<AtomId>()
    }
}
