//! The atoms taken so far, by predicate, with hash indexes that are built and updated only when a plan uses them.

use std::num::NonZeroU32;
use std::ops::Range;

use foldhash::HashMap;

use super::plan::Plan;
use super::sieve::Sieve;
use crate::base::{BATCH, Budget, Id, IdVec, StopReason, Table, hash_of, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{Atom, ConstantId, PredicateId, Term};
use crate::program::Program;

id_type!(/** An index on some columns of one predicate. */ IndexId);

id_type!(/** A sieve for some columns of one predicate. */ SieveId);

#[derive(Default)]
pub(super) struct Relations {
    pub sieves: IdVec<SieveId, Sieve>,
    rows: IdVec<PredicateId, Vec<AtomId>>,
    taken: usize,
    pub indexes: IdVec<IndexId, Index>,
    by_columns: HashMap<(PredicateId, Vec<usize>), IndexId>,
    index_bytes: usize,
}

impl Relations {
    /// Makes room for every predicate.
    pub fn fit(&mut self, program: &Program) {
        (self.rows.len()..program.predicates.len()).for_each(|_| _ = self.rows.push(Vec::new()));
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
            let (columns, buckets, cells) = (columns.clone(), Table::default(), Vec::new());
            self.indexes.push(Index { predicate, columns, width: arity + 1, rows: 0, buckets, cells })
        })
    }

    pub fn sieve(&mut self, predicate: PredicateId, columns: Vec<usize>) -> SieveId {
        let known = self.sieves.iter().find(|own| own.1.is_for(predicate, &columns)).map(|own| own.0);
        known.unwrap_or_else(|| self.sieves.push(Sieve::new(predicate, columns)))
    }

    /// Brings the indexes that a plan uses up to date.
    #[inline]
    pub fn refresh(&mut self, plan: &Plan, atoms: &Atoms, budget: &mut Budget) -> Result<(), StopReason> {
        for own in plan.steps.iter().flat_map(|step| &step.siftings) {
            let sieve = &mut self.sieves[own.sieve];
            sieve.refresh(&self.rows[sieve.predicate], atoms);
        }
        plan.steps.iter().filter_map(|step| step.index).try_for_each(|id| self.refresh_one(id, atoms, budget))
    }

    #[inline]
    fn refresh_one(&mut self, id: IndexId, atoms: &Atoms, budget: &mut Budget) -> Result<(), StopReason> {
        let index = &mut self.indexes[id];
        for batch in self.rows[index.predicate][index.rows..].chunks(BATCH) {
            budget.spend(batch.len())?;
            let before = index.bytes();
            if batch.len() == BATCH {
                let key =
                    |&atom: &AtomId| index.columns.iter().map(move |&column| atoms.arguments(atom)[column]);
                index.buckets.warm(batch.iter().map(|atom| Index::probe(&index.columns, &[], key(atom)).0));
            }
            batch.iter().for_each(|&atom| index.insert(atom, atoms.arguments(atom)));
            self.index_bytes += index.bytes() - before;
            budget.hold(self.index_bytes)?;
        }
        Ok(())
    }

    /// How many atoms a plan's first look-up gives under these values.
    #[inline]
    pub fn first_rows(
        &mut self,
        plan: &Plan,
        values: &[ConstantId],
        atoms: &Atoms,
        budget: &mut Budget,
    ) -> Result<usize, StopReason> {
        let Some((step, id)) = plan.first_look_up().and_then(|step| Some((step, step.index?))) else {
            return Ok(0);
        };
        self.refresh_one(id, atoms, budget)?;
        let index = &self.indexes[id];
        Ok(index.find(step.key.iter().map(|&term| super::join::value(term, values))).len() / index.width)
    }

    /// Adds to `found` the atoms that agree with a pattern in the terms that have a value.
    pub fn lookup(
        &mut self,
        atoms: &Atoms,
        pattern: &Atom,
        value: &dyn Fn(Term) -> Option<ConstantId>,
        found: &mut Vec<AtomId>,
        budget: &mut Budget,
    ) -> Result<(), StopReason> {
        let (key, arity) = (pattern.terms.iter().filter_map(|&term| value(term)), pattern.terms.len());
        if key.clone().count() == arity {
            found.extend(atoms.find(pattern.predicate, key));
            return Ok(());
        }
        let columns = (0..arity).filter(|&column| value(pattern.terms[column]).is_some()).collect();
        let id = self.index(pattern.predicate, columns, arity);
        self.refresh_one(id, atoms, budget)?;
        let (index, before) = (&self.indexes[id], found.len());
        found.extend(index.find(key).step_by(index.width).map(|cell| index.row(cell).0));
        budget.spend(found.len() - before)
    }

    /// The atoms that are instances of a pattern, of whose variables some have values.
    pub fn instances(
        &mut self,
        atoms: &Atoms,
        pattern: &Atom,
        values: &[Option<ConstantId>],
        budget: &mut Budget,
    ) -> Result<Vec<AtomId>, StopReason> {
        let mut found = Vec::new();
        self.lookup(atoms, pattern, &|term| term.under(values), &mut found, budget)?;
        if pattern.variables().filter(|variable| values[variable.index()].is_none()).count() > 1 {
            found.retain(|&atom| pattern.bind(atoms.arguments(atom), &mut values.to_vec()));
        }
        Ok(found)
    }

    /// Frees the indexes. No plan made so far may be used again.
    pub fn drop_indexes(&mut self) {
        (self.indexes, self.sieves, self.by_columns, self.index_bytes) = Default::default();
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
    buckets: Table<Bucket>,
    pub cells: Vec<ConstantId>,
}

/// `len` atoms from the cell `start` on, with room up to the next power of two.
#[derive(Clone, Copy)]
struct Bucket {
    start: u32,
    len: NonZeroU32,
}

impl Index {
    /// The hash of a key, and a test for its bucket.
    #[inline]
    fn probe<'a>(
        columns: &'a [usize],
        cells: &'a [ConstantId],
        key: impl Iterator<Item = ConstantId> + Clone + 'a,
    ) -> (u32, impl Fn(Bucket) -> bool + 'a) {
        // Multiplying by an odd number loses nothing, so for one column equal hashes are equal keys. The low
        // bits of the id are left alone: constants that were read together are often looked up together.
        let single =
            |id: ConstantId| (id.index() as u32 >> 2).wrapping_mul(0x9e37_79b1) << 2 | id.index() as u32 & 3;
        let hash =
            if columns.len() == 1 { key.clone().next().map_or(0, single) } else { hash_of(key.clone()) };
        let stored = move |start: usize| columns.iter().map(move |column| cells[start + column]);
        (hash, move |bucket: Bucket| columns.len() == 1 || stored(bucket.start as usize).eq(key.clone()))
    }

    fn insert(&mut self, atom: AtomId, arguments: &[ConstantId]) {
        let Self { columns, width, buckets, cells, .. } = self;
        let (hash, is_it) = Self::probe(columns, cells, columns.iter().map(|&column| arguments[column]));

        let bucket = buckets.find_or_insert(hash, is_it, Bucket { start: u32::MAX, len: NonZeroU32::MIN });
        let (id, len) = (
            ConstantId::new(atom.index()),
            if bucket.start == u32::MAX { 0 } else { bucket.len.get() as usize },
        );
        if len == 0 || len.is_power_of_two() {
            // A bucket that is full moves to the end, unless it is there already.
            let (old, end) = (cells.len().min(bucket.start as usize), cells.len());
            let new = if old + len * *width == end { old } else { end };
            if new != old {
                cells.extend_from_within(old..old + len * *width);
            }
            cells.resize(new + (2 * len).max(1) * *width, id);
            bucket.start = new as u32;
        }
        let row = &mut cells[bucket.start as usize + len * *width..][..*width];
        row[..arguments.len()].copy_from_slice(arguments);
        row[arguments.len()] = id;
        bucket.len = NonZeroU32::MIN.saturating_add(len as u32);
        self.rows += 1;
    }

    /// The cells of the atoms that have this key.
    #[inline]
    pub fn find(&self, key: impl Iterator<Item = ConstantId> + Clone) -> Range<usize> {
        let (hash, is_it) = Self::probe(&self.columns, &self.cells, key);
        let bucket = self.buckets.find(hash, is_it);
        bucket.map_or(0..0, |bucket| {
            bucket.start as usize..bucket.start as usize + bucket.len.get() as usize * self.width
        })
    }

    /// The atom whose cells start at `cell`, and its arguments.
    #[inline]
    pub fn row(&self, cell: usize) -> (AtomId, &[ConstantId]) {
        let (arguments, id) = self.cells[cell..cell + self.width].split_at(self.width - 1);
        (AtomId::new(id[0].index()), arguments)
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.cells[..]) + self.buckets.bytes()
    }
}
