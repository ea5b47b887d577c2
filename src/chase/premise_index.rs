//! An index of the rules' premises, which finds those that a new atom may fill.
//!
//! Premises are keyed by their predicate and their constants, so that a program with thousands of ground rules
//! does not try them all for each atom.

use crate::base::{Id, IdVec, Interner, Lists, id_type};
use crate::graph::{AtomId, Atoms};
use crate::kb::{PredicateId, RuleId, Term};
use crate::program::Program;

id_type!(/** One positive atom in the body of one rule. */ PremiseId);
id_type!(/** A predicate, then the columns in which some premise has constants. */ ShapeId);
id_type!(/** A shape, then the constants in its columns. */ KeyId);

#[derive(Clone, Copy)]
pub(super) struct Premise {
    pub rule: RuleId,
    /// Among the positive atoms of the body.
    pub position: usize,
}

pub(super) struct PremiseIndex {
    pub premises: IdVec<PremiseId, Premise>,
    without_constants: Lists<PredicateId, PremiseId>,
    shapes: Interner<ShapeId, usize>,
    shapes_by_predicate: Lists<PredicateId, ShapeId>,
    keys: Interner<KeyId, usize>,
    premises_by_key: Lists<KeyId, PremiseId>,
    key_buffer: Vec<usize>,
}

impl PremiseIndex {
    pub fn new(program: &Program) -> Self {
        let mut premises = IdVec::default();
        let mut shapes = Interner::<ShapeId, _>::default();
        let mut keys = Interner::default();
        let mut without_constants = Vec::new();
        let mut shapes_by_predicate = Vec::new();
        let mut premises_by_key = Vec::new();
        for rule in program.rules.ids() {
            for (position, pattern) in program.rules[rule].body.positive_atoms().enumerate() {
                let premise = premises.push(Premise { rule, position });
                let mut shape = vec![pattern.predicate.index()];
                // The shape's id, which comes first, is not known yet.
                let mut key = vec![0];
                for (column, term) in pattern.terms.iter().enumerate() {
                    if let Term::Constant(constant) = term {
                        shape.push(column);
                        key.push(constant.index());
                    }
                }
                if shape.len() == 1 {
                    without_constants.push((pattern.predicate, premise));
                    continue;
                }
                let (shape, is_new) = shapes.intern(&shape);
                if is_new {
                    shapes_by_predicate.push((pattern.predicate, shape));
                }
                key[0] = shape.index();
                premises_by_key.push((keys.intern(&key).0, premise));
            }
        }
        Self {
            premises,
            without_constants: Lists::grouped(program.predicates.len(), without_constants.iter().copied()),
            shapes_by_predicate: Lists::grouped(
                program.predicates.len(),
                shapes_by_predicate.iter().copied(),
            ),
            premises_by_key: Lists::grouped(keys.len(), premises_by_key.iter().copied()),
            shapes,
            keys,
            key_buffer: Vec::new(),
        }
    }

    /// Sets `found` to the premises whose predicate and constants agree with the atom.
    #[inline]
    pub fn find_premises(&mut self, atoms: &Atoms, atom: AtomId, found: &mut Vec<PremiseId>) {
        let predicate = atoms.predicate(atom);
        found.clear();
        found.extend(&self.without_constants[predicate]);
        for &shape in &self.shapes_by_predicate[predicate] {
            let key = &mut self.key_buffer;
            key.clear();
            key.push(shape.index());
            key.extend(self.shapes[shape][1..].iter().map(|&column| atoms.arguments(atom)[column].index()));
            if let Some(key) = self.keys.find(key) {
                found.extend(&self.premises_by_key[key]);
            }
        }
    }
}
