//! The atoms taken so far, by predicate, with hash indexes that are built and updated only when a plan uses them.

use std::ops::Range;

use foldhash::HashMap;
use hashbrown::HashTable;

use super::plan::Plan;
use crate::base::{Budget, Id, IdVec, Outcome, hash_of, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{ConstantId, KnowledgeBase, PredicateId};

id_type!(/** An index on some columns of one predicate. */ IndexId);

pub(super) struct Relations {
    rows: IdVec<PredicateId, Vec<AtomId>>,
    taken: usize,
    pub indexes: IdVec<IndexId, Index>,
    by_columns: HashMap<(PredicateId, Vec<usize>), IndexId>,
    index_bytes: usize,
}

impl Relations {
    pub fn new(kb: &KnowledgeBase) -> Self {
        let rows = IdVec::filled(Vec::new(), kb.predicates.len());
        Self { rows, taken: 0, indexes: IdVec::default(), by_columns: HashMap::default(), index_bytes: 0 }
    }

    #[inline]
    pub fn take(&mut self, predicate: PredicateId, atom: AtomId) {
        self.rows[predicate].push(atom);
        self.taken += 1;
    }

    pub fn taken(&self) -> usize {
        self.taken
    }

    pub fn size(&self, predicate: PredicateId) -> usize {
        self.rows[predicate].len()
    }

    /// How many atoms a look-up by these columns is likely to give. An index that exists knows;
    /// otherwise the columns are taken to be equally selective.
    pub fn fan_out(&self, predicate: PredicateId, columns: Vec<usize>, arity: usize) -> f64 {
        let free = (arity - columns.len()) as f64 / arity as f64;
        match self.by_columns.get(&(predicate, columns)).map(|&id| &self.indexes[id]) {
            Some(index) if index.rows * 2 > self.size(predicate) => {
                index.rows as f64 / index.buckets.len() as f64
            }
            _ => (self.size(predicate) as f64).powf(free),
        }
    }

    pub fn index(&mut self, predicate: PredicateId, columns: Vec<usize>, arity: usize) -> IndexId {
        *self.by_columns.entry((predicate, columns)).or_insert_with_key(|(_, columns)| {
            let (columns, buckets, cells) = (columns.clone(), HashTable::new(), Vec::new());
            self.indexes.push(Index { predicate, columns, width: arity + 1, rows: 0, buckets, cells })
        })
    }

    /// Brings the indexes that a plan uses up to date.
    #[inline]
    pub fn refresh(&mut self, plan: &Plan, atoms: &Atoms, budget: &mut Budget) -> Result<(), Outcome> {
        for id in plan.steps.iter().filter_map(|step| step.index) {
            let index = &mut self.indexes[id];
            for &atom in &self.rows[index.predicate][index.rows..] {
                budget.tick()?;
                let before = index.bytes();
                index.insert(atom, atoms.arguments(atom));
                self.index_bytes += index.bytes() - before;
                budget.hold(self.index_bytes)?;
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.index_bytes + self.taken * size_of::<AtomId>()
    }
}

/// The atoms with one key lie side by side, each with its arguments, so that a join reads them in one sweep.
pub(super) struct Index {
    predicate: PredicateId,
    columns: Vec<usize>,
    /// Cells for each atom: its arguments, then its id dressed as a constant.
    pub width: usize,
    rows: usize,
    buckets: HashTable<Bucket>,
    cells: Vec<ConstantId>,
}

/// `len` atoms from the cell `start` on, with room up to the next power of two.
struct Bucket {
    hash: u32,
    start: u32,
    len: u32,
}

#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Index {
    /// The hash of a key, and a test for its bucket.
    #[inline]
    fn probe<'a>(
        columns: &'a [usize],
        cells: &'a [ConstantId],
        key: impl Iterator<Item = ConstantId> + Clone + 'a,
    ) -> (u32, impl Fn(&Bucket) -> bool + 'a) {
        let hash = hash_of(key.clone()) as u32;
        let stored = move |bucket: &Bucket| {
            let start = bucket.start as usize;
            columns.iter().map(move |column| cells[start + column])
        };
        (hash, move |bucket: &Bucket| bucket.hash == hash && stored(bucket).eq(key.clone()))
    }

    fn insert(&mut self, atom: AtomId, arguments: &[ConstantId]) {
        let Self { columns, width, buckets, cells, .. } = self;
        let (hash, is_it) = Self::probe(columns, cells, columns.iter().map(|&column| arguments[column]));
        let entry = buckets.entry(spread(hash), is_it, |bucket| spread(bucket.hash));
        let bucket = entry.or_insert(Bucket { hash, start: 0, len: 0 }).into_mut();
        let (id, len) = (ConstantId::new(atom.index()), bucket.len as usize);
        if len == 0 || len.is_power_of_two() {
            let (old, new) = (bucket.start as usize, cells.len());
            cells.extend_from_within(old..old + len * *width);
            cells.resize(new + (2 * len).max(1) * *width, id);
            bucket.start = new as u32;
        }
        let row = &mut cells[bucket.start as usize + len * *width..][..*width];
        row[..arguments.len()].copy_from_slice(arguments);
        row[arguments.len()] = id;
        bucket.len += 1;
        self.rows += 1;
    }

    /// The cells of the atoms that have this key.
    #[inline]
    pub fn find(&self, key: impl Iterator<Item = ConstantId> + Clone) -> Range<usize> {
        let (hash, is_it) = Self::probe(&self.columns, &self.cells, key);
        let bucket = self.buckets.find(spread(hash), is_it);
        bucket.map_or(0..0, |bucket| {
            bucket.start as usize..bucket.start as usize + bucket.len as usize * self.width
        })
    }

    /// The atom whose cells start at `cell`, and its arguments.
    #[inline]
    pub fn row(&self, cell: usize) -> (AtomId, &[ConstantId]) {
        let (arguments, id) = self.cells[cell..cell + self.width].split_at(self.width - 1);
        (AtomId::new(id[0].index()), arguments)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.buckets.capacity() * size_of::<Bucket>()
    }
}
