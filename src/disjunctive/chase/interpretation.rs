//! The atoms that hold in the current case, on a trail that can be undone, and index nested-loop joins over them.
//!
//! An atom keeps its id from case to case. Joins see only a prefix of the trail, which grows one atom at a time.

use std::cell::RefCell;
use std::iter::once;

use foldhash::HashMap;

use crate::base::{Id, IdVec, Interner, Lists};
use crate::graph::AtomId;
use crate::kb::{Atom, ConstantId, PredicateId};

pub(super) type Values = [Option<ConstantId>];

/// A column and the value in it, or `None` for all the atoms of a predicate.
type Key = Option<(usize, ConstantId)>;

#[derive(Default)]
pub(crate) struct Interpretation {
    /// Every atom met so far. A row has the predicate's index, and then the arguments.
    rows: Interner<AtomId, ConstantId>,
    /// An atom's position in `trail`, while it holds.
    positions: IdVec<AtomId, Option<u32>>,
    /// The atoms that hold, oldest first.
    pub trail: Vec<AtomId>,
    /// How many atoms of the trail are in the buckets, where joins can see them.
    indexed: usize,
    buckets: Vec<Vec<AtomId>>,
    bucket_ids: HashMap<(PredicateId, Key), u32>,
    buckets_of_atom: Lists<AtomId, u32>,
    scratch_row: RefCell<Vec<ConstantId>>,
}

#[derive(Default)]
pub(super) struct PartialMatch {
    pub values: Vec<Option<ConstantId>>,
    /// The atom that matches each pattern.
    pub premises: Vec<AtomId>,
    /// How many atoms have been tried since this was last reset.
    pub work: usize,
}

/// The order in which to match some patterns.
#[derive(Clone)]
pub(super) struct JoinPlan {
    /// The pattern that is matched with the newest atom before the join starts.
    pivot: Option<usize>,
    /// The others.
    order: Vec<usize>,
}

impl JoinPlan {
    /// It is greedy: next comes a pattern that has a bound column if possible, and the fewest unbound variables.
    pub fn new(patterns: &[Atom], pivot: Option<usize>, mut is_bound: Vec<bool>) -> Self {
        let mut remaining: Vec<_> = (0..patterns.len()).filter(|&index| Some(index) != pivot).collect();
        let mut order = Vec::new();
        let mut last = pivot;
        loop {
            for variable in last.iter().flat_map(|&index| patterns[index].variables()) {
                is_bound[variable.index()] = true;
            }
            let unbound = |index: usize| {
                patterns[index].variables().filter(|variable| !is_bound[variable.index()]).count()
            };
            order.extend(remaining.extract_if(.., |index| unbound(*index) == 0));
            let cost = |index: usize| (unbound(index) == patterns[index].terms.len(), unbound(index));
            let Some(best) = (0..remaining.len()).min_by_key(|&position| cost(remaining[position])) else {
                return Self { pivot, order };
            };
            last = Some(remaining.remove(best));
            order.extend(last);
        }
    }
}

impl Interpretation {
    /// The id of an atom. This does not make it hold.
    pub fn intern(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> AtomId {
        let row = self.scratch_row.get_mut();
        row.clear();
        row.extend(once(ConstantId::new(predicate.index())).chain(arguments));
        let (atom, is_new) = self.rows.intern(row);
        if is_new {
            // An atom whose only argument is known is looked up whole.
            let indexed_columns = if row.len() > 2 { &row[1..] } else { &[] };
            let keys = once(None).chain(indexed_columns.iter().copied().enumerate().map(Some));
            let bucket_id = |key| {
                *self.bucket_ids.entry((predicate, key)).or_insert_with(|| {
                    self.buckets.push(Vec::new());
                    self.buckets.len() as u32 - 1
                })
            };
            self.buckets_of_atom.push(keys.map(bucket_id));
            self.positions.push(None);
        }
        atom
    }

    pub fn interned_count(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes() + 2 * self.buckets_of_atom.bytes() + 64 * self.buckets.len() + 48 * self.rows.len()
    }

    pub fn predicate(&self, atom: AtomId) -> PredicateId {
        PredicateId::new(self.rows[atom][0].index())
    }

    pub fn arguments(&self, atom: AtomId) -> &[ConstantId] {
        &self.rows[atom][1..]
    }

    /// Where an atom is on the trail, if it holds.
    pub fn position(&self, atom: AtomId) -> Option<usize> {
        self.positions[atom].map(|position| position as usize)
    }

    pub fn holds(&self, atom: AtomId) -> bool {
        self.positions[atom].is_some()
    }

    pub(super) fn push(&mut self, atom: AtomId) {
        self.positions[atom] = Some(self.trail.len() as u32);
        self.trail.push(atom);
    }

    /// Lets joins see the next atom of the trail, and gives that atom.
    pub(super) fn index_next(&mut self) -> Option<AtomId> {
        let atom = *self.trail.get(self.indexed)?;
        for &bucket in &self.buckets_of_atom[atom] {
            self.buckets[bucket as usize].push(atom);
        }
        self.indexed += 1;
        Some(atom)
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for position in (len..self.trail.len()).rev() {
            let atom = self.trail[position];
            self.positions[atom] = None;
            if position < self.indexed {
                for &bucket in &self.buckets_of_atom[atom] {
                    self.buckets[bucket as usize].pop();
                }
            }
        }
        self.trail.truncate(len);
        self.indexed = self.indexed.min(len);
    }

    /// The indexed atoms of a predicate.
    pub fn of_predicate(&self, predicate: PredicateId) -> &[AtomId] {
        self.bucket(predicate, None)
    }

    pub(super) fn bucket(&self, predicate: PredicateId, key: Key) -> &[AtomId] {
        self.bucket_ids.get(&(predicate, key)).map_or(&[], |&bucket| &self.buckets[bucket as usize])
    }

    /// The indexed atoms that might match a pattern.
    fn candidates(&self, pattern: &Atom, values: &Values) -> &[AtomId] {
        let bound_columns = || {
            pattern
                .terms
                .iter()
                .enumerate()
                .filter_map(|(column, term)| Some((column, term.try_ground(values)?)))
        };
        if bound_columns().count() < pattern.terms.len() {
            let buckets = bound_columns().map(|key| self.bucket(pattern.predicate, Some(key)));
            return buckets
                .min_by_key(|bucket| bucket.len())
                .unwrap_or_else(|| self.of_predicate(pattern.predicate));
        }
        let mut row = self.scratch_row.borrow_mut();
        row.clear();
        row.extend(
            once(ConstantId::new(pattern.predicate.index())).chain(bound_columns().map(|(_, value)| value)),
        );
        match self.rows.find(&row).and_then(|atom| self.position(atom)) {
            Some(position) if position < self.indexed => &self.trail[position..=position],
            _ => &[],
        }
    }

    /// Completes a match in every way, until `on_match` returns true, and says whether it did.
    ///
    /// The patterns before the pivot do not take the pivot's atom. So, as in semi-naive evaluation, each match is found
    /// just once: when its newest atom is indexed.
    pub(super) fn join(
        &self,
        patterns: &[Atom],
        plan: &JoinPlan,
        partial: &mut PartialMatch,
        on_match: &mut dyn FnMut(&mut PartialMatch) -> bool,
    ) -> bool {
        let Some(&first) = plan.order.first() else { return on_match(partial) };
        let candidates = self.candidates(&patterns[first], &partial.values);
        if candidates.is_empty() {
            return false;
        }
        // For each pattern entered: the candidates that are left, and how many variables were bound before it.
        let mut levels = vec![(candidates, 0)];
        let mut bound = Vec::<usize>::new();
        while let Some((remaining, bound_before)) = levels.last_mut() {
            for variable in bound.drain(*bound_before..) {
                partial.values[variable] = None;
            }
            let Some(&atom) = remaining.split_off_first() else {
                levels.pop();
                continue;
            };
            let index = plan.order[levels.len() - 1];
            partial.work += 1;
            bound.extend(
                patterns[index]
                    .variables()
                    .map(Id::index)
                    .filter(|&variable| partial.values[variable].is_none()),
            );
            if plan.pivot.is_some_and(|pivot| index < pivot && partial.premises[pivot] == atom)
                || !patterns[index].bind(self.arguments(atom), &mut partial.values)
            {
                continue;
            }
            partial.premises[index] = atom;
            match plan.order.get(levels.len()) {
                Some(&next) => levels.push((self.candidates(&patterns[next], &partial.values), bound.len())),
                None if on_match(partial) => return true,
                None => {}
            }
        }
        false
    }
}
