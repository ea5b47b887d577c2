//! Finds the rule premises that a new atom may fill, without trying those whose constants differ.

use crate::base::{Id, IdVec, Interner, Lists, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{PredicateId, RuleId, Term};
use crate::program::Program;

id_type!(/** One atom in the body of one rule. */ PremiseId);
id_type!(/** A predicate, then the columns in which some premise has constants. */ ShapeId);
id_type!(/** A shape, then the constants in its columns. */ KeyId);

pub(super) struct Dispatch {
    /// Each premise's rule, and its place in the body.
    pub premises: IdVec<PremiseId, (RuleId, usize)>,
    without_constants: Lists<PredicateId, PremiseId>,
    shapes: Interner<ShapeId, usize>,
    shapes_of: Lists<PredicateId, ShapeId>,
    keys: Interner<KeyId, usize>,
    with_key: Lists<KeyId, PremiseId>,
    key: std::cell::RefCell<Vec<usize>>,
}

impl Dispatch {
    pub fn new(program: &Program) -> Self {
        let (mut premises, mut shapes, mut keys) =
            (IdVec::default(), Interner::default(), Interner::default());
        let (mut plain, mut shaped, mut keyed) = (Vec::new(), Vec::new(), Vec::new());
        for rule in program.rules.ids() {
            for (place, pattern) in program.rules[rule].body.atoms.iter().enumerate() {
                let premise = premises.push((rule, place));
                let (mut shape, mut key) = (vec![pattern.predicate.index()], vec![0]);
                for (column, term) in pattern.terms.iter().enumerate() {
                    if let Term::Constant(constant) = term {
                        shape.push(column);
                        key.push(constant.index());
                    }
                }
                if shape.len() == 1 {
                    plain.push((pattern.predicate, premise));
                    continue;
                }
                let (shape, is_new): (ShapeId, _) = shapes.intern(&shape);
                if is_new {
                    shaped.push((pattern.predicate, shape));
                }
                key[0] = shape.index();
                keyed.push((keys.intern(&key).0, premise));
            }
        }
        Self {
            premises,
            without_constants: Lists::grouped(program.predicates.len(), plain.iter().copied()),
            shapes_of: Lists::grouped(program.predicates.len(), shaped.iter().copied()),
            with_key: Lists::grouped(keys.len(), keyed.iter().copied()),
            shapes,
            keys,
            key: Default::default(),
        }
    }

    /// Sets `found` to the premises whose predicate and constants agree with the atom.
    #[inline]
    pub fn premises_for(&self, atoms: &Atoms, atom: AtomId, found: &mut Vec<PremiseId>) {
        let predicate = atoms.predicate(atom);
        found.clear();
        found.extend(&self.without_constants[predicate]);
        for &shape in &self.shapes_of[predicate] {
            let mut key = self.key.borrow_mut();
            key.clear();
            key.push(shape.index());
            key.extend(self.shapes[shape][1..].iter().map(|&column| atoms.arguments(atom)[column].index()));
            if let Some(key) = self.keys.find(&key) {
                found.extend(&self.with_key[key]);
            }
        }
    }
}
