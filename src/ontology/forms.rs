//! The normal form of an ontology. Each concept stands for a class expression, by which people see it.

use foldhash::{HashMap, HashSet};

use super::roles::{Role, Roles};
use super::settle::Index;
use super::steps::Fact;
use crate::base::{Id, IdVec, id_type};
use crate::kb::{Atom, ConstantId, Expr, NOTHING, Name, Rule, SAME, StatementId, THING, Term, VariableId};

id_type!(/** A named class, or a class expression on one side of an inclusion. */ ConceptId);
id_type!(/** Some concepts of one element give another. */ ImplicationId);
id_type!(/** A concept of one element gives a concept of its neighbours. */ TransferId);

pub(super) fn top() -> ConceptId {
    ConceptId::new(0)
}

pub(super) fn bottom() -> ConceptId {
    ConceptId::new(1)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Named,
    Helper,
    /// Its members have a successor of their own, which is in this concept.
    Some(Role, ConceptId),
    /// The successors that its members have of their own by this role are in this concept.
    Every(Role, ConceptId),
    Nominal(ConstantId),
    /// The individuals of one list. Being equal to one of them is not being on the list.
    Listed,
    /// Where it holds, more may follow from the statement than is derived. The flag excepts individuals.
    Doubt(Option<StatementId>, bool),
}

pub(super) struct Concept {
    pub meaning: Expr,
    pub kind: Kind,
}

pub(super) struct Implication {
    /// Sorted, and never empty.
    pub premises: Vec<ConceptId>,
    pub conclusion: ConceptId,
    pub statement: Option<StatementId>,
    /// Inclusions of roles on which it rests.
    pub roles: Vec<(Role, Role)>,
}

pub(super) struct Transfer {
    pub source: ConceptId,
    /// The edge from the source must have them all. Unless it is upward, there is just one.
    pub roles: Vec<Role>,
    pub target: ConceptId,
    pub statement: Option<StatementId>,
    /// It goes only from an anonymous element to the one that it is a successor of.
    pub is_upward: bool,
}

/// Members of `concept` have at most one neighbour by `role`.
pub(super) struct Limit {
    pub concept: ConceptId,
    pub role: Role,
    /// Whether it counts all neighbours, and they are no data values.
    pub is_plain: bool,
    pub statement: Option<StatementId>,
    /// The first statement that needed it.
    pub origin: Option<StatementId>,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum NormalAtom {
    Is(ConceptId, Term),
    Link(Role, Term, Term),
    Holds(Fact),
    Other(Atom),
    False,
}

/// A rule about individuals.
pub(super) struct Sketch {
    pub head: Option<NormalAtom>,
    pub body: Vec<NormalAtom>,
    /// All else that the rule has: its statement, any other heads, negations and comparisons.
    pub rest: Rule,
}

pub(super) fn variable(at: usize) -> Term {
    Term::Variable(VariableId::new(at))
}

impl Sketch {
    pub fn new(head: NormalAtom, body: Vec<NormalAtom>, statement: Option<StatementId>) -> Self {
        Self { head: Some(head), body, rest: Rule { statement, ..Rule::default() } }
    }

    pub fn unless_equal(mut self, a: Term, b: Term) -> Self {
        let [left, right] = [a, b].map(crate::kb::Expression::of);
        self.rest.body.comparisons.push(crate::kb::Comparison {
            left,
            relation: crate::kb::Relation::Unequal,
            right,
        });
        self
    }
}

/// What a concept that is made only once is known by.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    Positive(Expr),
    Negative(Expr),
    Opaque(Expr),
    Nominal(ConstantId),
    Every(Role, ConceptId),
    Spread(Role, ConceptId),
    Both(Vec<ConceptId>),
    Child(Vec<Role>, ConceptId),
    Somewhere(ConceptId),
    Doubt(Option<StatementId>, bool),
}

#[derive(Default)]
pub(super) struct Forms {
    pub roles: Roles,
    pub concepts: IdVec<ConceptId, Concept>,
    pub named: HashMap<Name, ConceptId>,
    /// With whether a part of its meaning is lost.
    pub known: HashMap<Key, (ConceptId, bool)>,
    pub implications: IdVec<ImplicationId, Implication>,
    pub transfers: IdVec<TransferId, Transfer>,
    pub somes: Vec<(ConceptId, Role, ConceptId)>,
    pub limits: Vec<Limit>,
    /// Concepts that give an element an edge to itself, and those that such an edge gives.
    pub loops: Vec<(ConceptId, Role)>,
    pub loop_tests: Vec<(ConceptId, Role)>,
    pub aparts: Vec<(Role, Role, Option<StatementId>)>,
    pub sketches: Vec<Sketch>,
    /// The pairs of forms that have been combined.
    pub combined: HashSet<(u8, usize, usize)>,
    pub clashed: HashSet<(usize, (usize, usize))>,
    pub index: Index,
}

impl Forms {
    pub fn new() -> Self {
        let mut forms = Self::default();
        [THING, NOTHING].into_iter().for_each(|name| _ = forms.named(&name.into()));
        forms.roles.role(&Expr::named(SAME));
        forms.raise(bottom(), Vec::new(), bottom());
        forms
    }

    pub fn same() -> Role {
        Role::new(0)
    }

    pub fn concept(&mut self, meaning: Expr, kind: Kind) -> ConceptId {
        let concept = self.concepts.push(Concept { meaning, kind });
        if let Kind::Some(role, filler) = kind {
            self.somes.push((concept, role, filler));
        }
        concept
    }

    pub fn named(&mut self, name: &Name) -> ConceptId {
        let Self { named, concepts, .. } = self;
        *named.entry(name.clone()).or_insert_with(|| {
            concepts.push(Concept { meaning: Expr::Name(name.clone()), kind: Kind::Named })
        })
    }

    pub fn meaning(&self, concept: ConceptId) -> Expr {
        self.concepts[concept].meaning.clone()
    }

    pub fn kind(&self, concept: ConceptId) -> Kind {
        self.concepts[concept].kind
    }

    /// The concept of a key, which `make` makes the first time.
    pub fn once(&mut self, key: Key, make: impl FnOnce(&mut Self) -> ConceptId) -> ConceptId {
        if let Some(&(concept, _)) = self.known.get(&key) {
            return concept;
        }
        let concept = make(self);
        self.known.insert(key, (concept, false));
        concept
    }

    /// `∃role.filler` or `∀role.filler`.
    pub fn restriction(&self, construct: &'static str, role: Role, filler: ConceptId) -> Expr {
        Expr::of(construct, [self.roles.expr(role), self.meaning(filler)])
    }

    pub fn doubt(&mut self, statement: Option<StatementId>, excepts_individuals: bool) -> ConceptId {
        self.once(Key::Doubt(statement, excepts_individuals), |this| {
            this.concept(this.meaning(top()), Kind::Doubt(statement, excepts_individuals))
        })
    }

    pub fn imply(
        &mut self,
        mut premises: Vec<ConceptId>,
        conclusion: ConceptId,
        statement: Option<StatementId>,
        roles: &[(Role, Role)],
    ) {
        premises.retain(|&premise| premise != top());
        premises.extend(premises.is_empty().then(top));
        premises.sort_unstable();
        premises.dedup();
        self.implications.push(Implication { premises, conclusion, statement, roles: roles.to_vec() });
    }

    /// A transfer that is upward.
    pub fn raise(&mut self, source: ConceptId, roles: Vec<Role>, target: ConceptId) {
        self.transfers.push(Transfer { source, roles, target, statement: None, is_upward: true });
    }

    pub fn both(&mut self, mut concepts: Vec<ConceptId>) -> ConceptId {
        concepts.sort_unstable();
        concepts.dedup();
        if concepts.len() < 2 {
            return concepts.pop().unwrap_or_else(top);
        }
        self.once(Key::Both(concepts.clone()), |this| {
            let both = this
                .concept(Expr::all_of(concepts.iter().map(|&own| this.meaning(own)).collect()), Kind::Helper);
            this.imply(concepts, both, None, &[]);
            both
        })
    }
}
