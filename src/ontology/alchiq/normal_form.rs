//! The normal axioms of ALCHIQ, the rule that each of them is, and the rules of equality.

use std::collections::BTreeSet;

use super::symbol::{Symbol, SymbolId, SymbolKind};
use super::template::{SymbolAtom, Template, atom, role_atom, xyz};
use crate::base::{Id, IdVec};
use crate::kb::{ConstantId, StatementId, Term, VariableId};
use crate::ontology::role_hierarchy::Role;

/// The parts of `class ⊑ Q role.filler`, for some quantifier `Q`.
#[derive(Clone, Copy)]
pub(super) struct Restriction {
    pub class: SymbolId,
    pub role: Role,
    pub filler: SymbolId,
}

#[derive(Clone)]
pub(super) enum NormalAxiom {
    /// The intersection of `body` is subsumed by the union of `head`.
    Clause {
        body: Vec<SymbolId>,
        head: Vec<SymbolId>,
    },
    ForAll(Restriction),
    Exists(Restriction),
    AtMostOne(Restriction),
    /// Each edge that the restriction counts has one of the `subroles`.
    RoleCover {
        counted: Restriction,
        subroles: Vec<Role>,
    },
    RoleInclusion {
        sub: Role,
        sup: Role,
    },
    DisjointRoles([Role; 2]),
    /// It applies only between named individuals. For the rest, universal restrictions are propagated
    /// instead.
    Transitive(Role),
    ConceptAssertion {
        class: SymbolId,
        individual: ConstantId,
    },
    RoleAssertion {
        role: Role,
        source: ConstantId,
        target: ConstantId,
    },
    /// No two members of the class are equal.
    AllDifferent(SymbolId),
    /// A rule for a goal, or for something that ALCHIQ lacks.
    Rule(Template),
}

pub(crate) struct Entry {
    pub(super) axiom: NormalAxiom,
    /// The statement to blame. A definition has none.
    pub statement: Option<StatementId>,
    /// The statements that need it. Empty if it is always needed.
    pub needed_by: Vec<StatementId>,
    /// Whether it is assumed for the sake of the goal.
    pub is_assumption: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NamedElement {
    pub constant: ConstantId,
    /// If not, it is an individual.
    pub is_literal: bool,
}

/// Some axioms, and perhaps a goal, in normal form.
#[derive(Default)]
pub(crate) struct NormalForm {
    pub symbols: IdVec<SymbolId, Symbol>,
    pub entries: Vec<Entry>,
    pub named_elements: BTreeSet<NamedElement>,
    /// The statements that the normal axioms only approximate, sorted.
    pub skipped: Vec<StatementId>,
    /// Whether they only approximate the goal.
    pub is_goal_partial: bool,
    /// The predicate that holds of the answers to the goal.
    pub answer: Option<SymbolId>,
    /// An individual about which nothing is stated.
    pub fresh_individual: Option<ConstantId>,
}

/// `class(member)`, unless that is trivial.
fn membership(class: SymbolId, member: Term) -> Option<SymbolAtom> {
    (class != SymbolId::thing()).then(|| atom(class, &[member]))
}

impl Restriction {
    /// Says that `X` is in the class.
    fn premise(self) -> impl Iterator<Item = SymbolAtom> {
        membership(self.class, xyz()[0]).into_iter()
    }

    /// Says that the role leads from `X` to `neighbour`, which is in the filler.
    fn edge_to(self, neighbour: Term) -> impl Iterator<Item = SymbolAtom> {
        [role_atom(self.role, xyz()[0], neighbour)].into_iter().chain(membership(self.filler, neighbour))
    }
}

impl NormalForm {
    pub fn template(&self, entry: &Entry) -> Template {
        let [x, y, z] = xyz();
        match entry.axiom {
            NormalAxiom::Clause { ref body, ref head } => {
                let atoms = |classes: &[SymbolId], if_empty| -> Vec<_> {
                    let classes = classes.iter().copied().chain(classes.is_empty().then_some(if_empty));
                    classes.map(|class| atom(class, &[x])).collect()
                };
                let disjuncts = atoms(head, SymbolId::nothing()).into_iter().map(|atom| vec![atom]).collect();
                Template { body: atoms(body, SymbolId::thing()), disjuncts, ..Template::default() }
            }
            NormalAxiom::ForAll(restriction) => {
                let body = restriction.premise().chain([role_atom(restriction.role, x, y)]);
                Template::horn(body, atom(restriction.filler, &[y]))
            }
            NormalAxiom::Exists(restriction) => {
                let thing = (!self.is_data_role(restriction.role)).then(|| atom(SymbolId::thing(), &[y]));
                Template {
                    body: vec![atom(restriction.class, &[x])],
                    disjuncts: vec![restriction.edge_to(y).chain(thing).collect()],
                    is_existential: true,
                    ..Template::default()
                }
            }
            NormalAxiom::AtMostOne(restriction) => {
                let body = restriction.premise().chain(restriction.edge_to(y)).chain(restriction.edge_to(z));
                let distinct = Some([1, 2].map(VariableId::new));
                Template { distinct, ..Template::horn(body, atom(SymbolId::same(), &[x, y, z])) }
            }
            NormalAxiom::RoleCover { counted, ref subroles } => Template {
                body: counted.premise().chain(counted.edge_to(y)).collect(),
                disjuncts: subroles.iter().map(|&subrole| vec![role_atom(subrole, x, y)]).collect(),
                ..Template::default()
            },
            NormalAxiom::RoleInclusion { sub, sup } => {
                Template::horn([role_atom(sub, x, y)], role_atom(sup, x, y))
            }
            NormalAxiom::DisjointRoles(roles) => {
                Template::constraint(roles.map(|role| role_atom(role, x, y)))
            }
            NormalAxiom::Transitive(role) => {
                let named = |term| atom(SymbolId::named(), &[term]);
                Template::horn(
                    [role_atom(role, x, y), role_atom(role, y, z), named(x), named(z)],
                    role_atom(role, x, z),
                )
            }
            NormalAxiom::ConceptAssertion { class, individual } => {
                Template::horn([], atom(class, &[Term::Constant(individual)]))
            }
            NormalAxiom::RoleAssertion { role, source, target } => {
                Template::horn([], role_atom(role, Term::Constant(source), Term::Constant(target)))
            }
            NormalAxiom::AllDifferent(class) => {
                let body = [atom(SymbolId::equal(), &[x, y]), atom(class, &[x]), atom(class, &[y])];
                Template { distinct: Some([0, 1].map(VariableId::new)), ..Template::constraint(body) }
            }
            NormalAxiom::Rule(ref template) => template.clone(),
        }
    }

    pub(super) fn is_data_role(&self, role: Role) -> bool {
        let kind = self.symbols[SymbolId::of_role(role)].kind;
        matches!(kind, SymbolKind::DataProperty | SymbolKind::Subrole { is_data: true, .. })
    }

    /// Whether the successors that an element may have depend on its predecessor, and on the edge between the
    /// two.
    pub fn needs_pairwise_blocking(&self) -> bool {
        self.entries
            .iter()
            .any(|entry| matches!(entry.axiom, NormalAxiom::AtMostOne(_) | NormalAxiom::DisjointRoles(_)))
    }

    fn shared_by_equals(&self, arity: usize) -> impl Iterator<Item = SymbolId> + use<'_> {
        let shared = self.symbols.iter().filter(move |(_, symbol)| {
            symbol.arity == arity && !matches!(symbol.kind, SymbolKind::Auxiliary | SymbolKind::Hidden)
        });
        shared.map(|(id, _)| id)
    }

    /// The classes that equal elements share.
    pub(super) fn classes(&self) -> impl Iterator<Item = SymbolId> + use<'_> {
        self.shared_by_equals(1)
    }

    /// The roles that equal elements share, each followed by its inverse.
    pub(super) fn roles(&self) -> impl Iterator<Item = Role> + use<'_> {
        self.shared_by_equals(2).flat_map(|property| property.role().with_inverse())
    }

    /// The rules by which `equation` gives `Z` the classes of `Y`, and its edges to `X`.
    fn congruence_rules(&self, equation: &SymbolAtom) -> Vec<Template> {
        let [x, y, z] = xyz();
        let copy = |original, copy| Template::horn([equation.clone(), original], copy);
        let for_classes = self.classes().map(|class| copy(atom(class, &[y]), atom(class, &[z])));
        for_classes
            .chain(self.roles().map(|role| copy(role_atom(role, x, y), role_atom(role, x, z))))
            .collect()
    }

    /// The rules of `same` and `equal`, as far as anything concludes those.
    pub fn equality_rules(&self) -> Vec<Template> {
        let is_concluded = |symbol| self.entries.iter().any(|entry| self.template(entry).concludes(symbol));
        let [x, y, z] = xyz();
        let same = atom(SymbolId::same(), &[x, y, z]);
        let equal = |left, right| atom(SymbolId::equal(), &[left, right]);
        let named = |term| atom(SymbolId::named(), &[term]);
        let has_same = is_concluded(SymbolId::same());
        let mut rules = if has_same { self.congruence_rules(&same) } else { Vec::new() };
        if has_same || is_concluded(SymbolId::equal()) {
            rules.extend(self.congruence_rules(&equal(y, z)));
            rules.push(Template::horn([equal(x, y)], equal(y, x)));
            rules.push(Template::horn([equal(x, y), equal(y, z)], equal(x, z)));
        }
        if has_same {
            rules.push(Template::horn([same, named(y), named(z)], equal(y, z)));
        }
        rules
    }
}
