//! The atoms that hold in the case in hand, with undo, and joins over them. An atom keeps its id from case to case.

use foldhash::HashMap;

use crate::base::{Id, IdVec, Interner, Lists};
use crate::graph::AtomId;
use crate::kb::{Atom, ConstantId, PredicateId};

pub(super) type Values = [Option<ConstantId>];

#[derive(Default)]
pub(super) struct Store {
    /// A row starts with its predicate, dressed as a constant.
    rows: Interner<AtomId, ConstantId>,
    /// An atom's place in `trail`, while it holds.
    places: IdVec<AtomId, Option<u32>>,
    pub trail: Vec<AtomId>,
    /// How many of the trail joins can see.
    pub taken: usize,
    /// The taken atoms of a predicate: all of them, or those with one value in one column.
    buckets: Vec<Vec<AtomId>>,
    keys: HashMap<(PredicateId, Option<(usize, ConstantId)>), u32>,
    homes: Lists<AtomId, u32>,
    row: std::cell::RefCell<Vec<ConstantId>>,
}

/// A match, as far as it has got.
#[derive(Default)]
pub(super) struct Match {
    pub values: Vec<Option<ConstantId>>,
    pub premises: Vec<AtomId>,
    /// How many atoms have been tried since this was last reset.
    pub work: usize,
}

/// The order in which to look for some atoms, given the variables that have a value.
pub(super) fn plan(atoms: &[Atom], given: Option<usize>, mut is_bound: Vec<bool>) -> Vec<usize> {
    let (mut waiting, mut order): (Vec<_>, _) =
        ((0..atoms.len()).filter(|&at| Some(at) != given).collect(), Vec::new());
    let mut last = given;
    loop {
        last.iter().flat_map(|&at| atoms[at].variables()).for_each(|own| is_bound[own.index()] = true);
        let open = |at: usize| atoms[at].variables().filter(|own| !is_bound[own.index()]).count();
        order.extend(waiting.extract_if(.., |at| open(*at) == 0));
        let best = (0..waiting.len())
            .min_by_key(|&at| (open(waiting[at]) == atoms[waiting[at]].terms.len(), open(waiting[at])));
        let Some(best) = best else { return order };
        last = Some(waiting.remove(best));
        order.extend(last);
    }
}

impl Store {
    pub fn intern(&mut self, predicate: PredicateId, arguments: impl Iterator<Item = ConstantId>) -> AtomId {
        let row = self.row.get_mut();
        row.clear();
        row.extend([ConstantId::new(predicate.index())].into_iter().chain(arguments));
        let (atom, is_new) = self.rows.intern(row);
        if is_new {
            let columns = row[1..].iter().copied().enumerate().filter(|_| row.len() > 2).map(Some);
            let home = |key| {
                *self.keys.entry((predicate, key)).or_insert_with(|| {
                    self.buckets.push(Vec::new());
                    self.buckets.len() as u32 - 1
                })
            };
            self.homes.push([None].into_iter().chain(columns).map(home));
            self.places.push(None);
        }
        atom
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn bytes(&self) -> usize {
        self.rows.bytes() + 2 * self.homes.bytes() + 64 * self.buckets.len() + 48 * self.rows.len()
    }

    pub fn predicate(&self, atom: AtomId) -> PredicateId {
        PredicateId::new(self.rows[atom][0].index())
    }

    pub fn arguments(&self, atom: AtomId) -> &[ConstantId] {
        &self.rows[atom][1..]
    }

    pub fn place(&self, atom: AtomId) -> Option<usize> {
        self.places[atom].map(|place| place as usize)
    }

    pub fn push(&mut self, atom: AtomId) {
        self.places[atom] = Some(self.trail.len() as u32);
        self.trail.push(atom);
    }

    /// Lets joins see the next atom of the trail.
    pub fn take(&mut self) -> Option<AtomId> {
        let atom = *self.trail.get(self.taken)?;
        self.homes[atom].iter().for_each(|&home| self.buckets[home as usize].push(atom));
        self.taken += 1;
        Some(atom)
    }

    pub fn truncate(&mut self, len: usize) {
        for place in (len..self.trail.len()).rev() {
            let atom = self.trail[place];
            self.places[atom] = None;
            self.homes[atom]
                .iter()
                .filter(|_| place < self.taken)
                .for_each(|&home| _ = self.buckets[home as usize].pop());
        }
        self.trail.truncate(len);
        self.taken = self.taken.min(len);
    }

    /// The taken atoms of a predicate; with a key, those that have this value in this column.
    pub fn bucket(&self, predicate: PredicateId, key: Option<(usize, ConstantId)>) -> &[AtomId] {
        self.keys.get(&(predicate, key)).map_or(&[], |&home| &self.buckets[home as usize])
    }

    fn candidates(&self, pattern: &Atom, values: &Values) -> &[AtomId] {
        let known = || {
            pattern.terms.iter().enumerate().filter_map(|(column, term)| Some((column, term.under(values)?)))
        };
        if known().count() < pattern.terms.len() {
            let narrowest =
                known().map(|key| self.bucket(pattern.predicate, Some(key))).min_by_key(|own| own.len());
            return narrowest.unwrap_or_else(|| self.bucket(pattern.predicate, None));
        }
        let mut row = self.row.borrow_mut();
        row.clear();
        row.extend([ConstantId::new(pattern.predicate.index())].into_iter().chain(known().map(|own| own.1)));
        let place =
            self.rows.find(&row).and_then(|atom| self.place(atom)).filter(|&place| place < self.taken);
        place.map_or(&[], |place| &self.trail[place..=place])
    }

    /// Completes a match in every way, until `found` returns true, and says whether it did. The places before `given`
    /// do not take the atom that fills it, so that a match is found just once, when its newest atom is taken.
    pub fn join(
        &self,
        (atoms, order): (&[Atom], &[usize]),
        given: Option<usize>,
        own: &mut Match,
        found: &mut dyn FnMut(&mut Match) -> bool,
    ) -> bool {
        let Some(&first) = order.first() else { return found(own) };
        let candidates = self.candidates(&atoms[first], &own.values);
        if candidates.is_empty() {
            return false;
        }
        // For each atom entered: the candidates that are left, and how many variables were bound before it.
        let (mut levels, mut bound) = (vec![(candidates, 0)], Vec::<usize>::new());
        while let Some((rest, before)) = levels.last_mut() {
            bound.drain(*before..).for_each(|variable| own.values[variable] = None);
            let Some(&atom) = rest.split_off_first() else {
                levels.pop();
                continue;
            };
            let place = order[levels.len() - 1];
            own.work += 1;
            bound.extend(
                atoms[place].variables().map(Id::index).filter(|&variable| own.values[variable].is_none()),
            );
            if given.is_some_and(|given| place < given && own.premises[given] == atom)
                || !atoms[place].bind(self.arguments(atom), &mut own.values)
            {
                continue;
            }
            own.premises[place] = atom;
            match order.get(levels.len()) {
                Some(&next) => levels.push((self.candidates(&atoms[next], &own.values), bound.len())),
                None if found(own) => return true,
                None => {}
            }
        }
        false
    }
}
