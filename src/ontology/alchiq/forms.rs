//! The normal forms, and the rule that each of them is.

use std::collections::BTreeSet;

use crate::base::{Id, IdVec, id_type};
use crate::kb::{Atom, ConstantId, Expr, StatementId, Term, VariableId};

id_type!(/** A class, a property, or a predicate that the rules need for their own ends. */ SymbolId);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    /// A class or a property of the user's.
    Stated,
    /// The same, with literals as its values.
    Data,
    /// It stands for a class expression.
    Defined,
    /// One of the properties among which a number restriction shares out another, with its number.
    Part(usize),
    /// It is not passed on to equals.
    Own,
    /// The same, and no proof shows it.
    Hidden,
}

pub(crate) struct Symbol {
    pub meaning: Expr,
    pub arity: usize,
    pub sort: Sort,
}

/// The first symbols, with their arities.
pub(super) const OWN: [(&str, usize, Sort); 7] = [
    ("thing", 1, Sort::Hidden),
    ("false", 0, Sort::Own),
    ("named", 1, Sort::Hidden),
    ("same", 3, Sort::Own),
    ("equal", 2, Sort::Own),
    ("unsure", 0, Sort::Hidden),
    ("literal", 1, Sort::Hidden),
];

impl SymbolId {
    pub fn thing() -> Self {
        Self::new(0)
    }

    /// As a class, it is `owl:Nothing`.
    pub fn nothing() -> Self {
        Self::new(1)
    }

    pub fn named() -> Self {
        Self::new(2)
    }

    /// `same(X, Y, Z)`: the neighbours `Y` and `Z` of `X` are equal.
    pub fn same() -> Self {
        Self::new(3)
    }

    /// Among individuals with names.
    pub fn equal() -> Self {
        Self::new(4)
    }

    /// Where this holds, a model of the rules need not give one of the axioms.
    pub fn unsure() -> Self {
        Self::new(5)
    }

    pub fn literal() -> Self {
        Self::new(6)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Role {
    pub symbol: SymbolId,
    pub is_inverse: bool,
}

impl Role {
    pub fn of(symbol: SymbolId) -> Self {
        Self { symbol, is_inverse: false }
    }

    pub fn inverse(self) -> Self {
        Self { is_inverse: !self.is_inverse, ..self }
    }

    pub fn link(self, from: Term, to: Term) -> Literal {
        Literal {
            predicate: self.symbol,
            terms: if self.is_inverse { vec![to, from] } else { vec![from, to] },
        }
    }
}

/// What a class demands of its neighbours along a role.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    pub class: SymbolId,
    pub role: Role,
    pub filler: SymbolId,
}

#[derive(Clone)]
pub(super) enum Form {
    /// What is in all of the first is in one of the second.
    Clause(Vec<SymbolId>, Vec<SymbolId>),
    All(Demand),
    Some(Demand),
    AtMostOne(Demand),
    /// Each such neighbour is one along some of these roles.
    Spread(Demand, Vec<Role>),
    Below(Role, Role),
    Apart(Role, Role),
    /// Among individuals with names. Universal restrictions carry it further.
    Transitive(Role),
    Member(SymbolId, ConstantId),
    Link(Role, ConstantId, ConstantId),
    /// No two members of this class are equal.
    Different(SymbolId),
    /// A rule as it is: one for a goal, for equality, or for what lies beyond ALCHIQ.
    Other(Template),
}

pub(crate) type Literal = Atom<SymbolId>;

/// A rule over symbols.
#[derive(Clone, Default)]
pub(crate) struct Template {
    pub body: Vec<Literal>,
    pub cases: Vec<Vec<Literal>>,
    /// Whether `Y` is existential.
    pub invents: bool,
    /// Two variables that must not have one value.
    pub distinct: Option<[VariableId; 2]>,
    /// Whether it applies only where `X` has no name.
    pub is_for_nulls: bool,
}

pub(super) fn xyz() -> [Term; 3] {
    [0, 1, 2].map(|at| Term::Variable(VariableId::new(at)))
}

pub(super) fn atom(predicate: SymbolId, terms: &[Term]) -> Literal {
    Literal { predicate, terms: if predicate == SymbolId::nothing() { Vec::new() } else { terms.to_vec() } }
}

impl Template {
    pub(super) fn horn(body: impl IntoIterator<Item = Literal>, head: Literal) -> Self {
        Self { body: body.into_iter().collect(), cases: vec![vec![head]], ..Self::default() }
    }
}

pub(crate) struct Entry {
    pub(super) form: Form,
    /// The axiom to blame. A definition has none.
    pub statement: Option<StatementId>,
    /// The axioms that need a definition. Empty if it is always needed.
    pub owners: Vec<StatementId>,
    /// Whether it is supposed for the sake of the goal.
    pub is_supposed: bool,
}

/// Some axioms, and perhaps a goal, in normal form.
#[derive(Default)]
pub(crate) struct Normal {
    pub symbols: IdVec<SymbolId, Symbol>,
    pub entries: Vec<Entry>,
    /// Each with whether it is a literal.
    pub individuals: BTreeSet<(ConstantId, bool)>,
    /// The axioms of which the forms may say less, in order.
    pub skipped: Vec<StatementId>,
    pub is_goal_partial: bool,
    /// What holds of the goal's selected variables where the goal does.
    pub answer: Option<SymbolId>,
    /// An individual of which nothing is stated.
    pub someone: Option<ConstantId>,
}

impl Normal {
    pub fn template(&self, entry: &Entry) -> Template {
        let ([x, y, z], no) = (xyz(), || atom(SymbolId::nothing(), &[]));
        let is = |class: SymbolId, term| (class != SymbolId::thing()).then(|| atom(class, &[term]));
        let reach = |own: &Demand, to| [Some(own.role.link(x, to)), is(own.filler, to)].into_iter().flatten();
        let pair = |first: usize| Some([first, first + 1].map(VariableId::new));
        match &entry.form {
            Form::Clause(below, above) => {
                let each = |classes: &[SymbolId], empty| -> Vec<_> {
                    let classes = classes.iter().copied().chain(classes.is_empty().then_some(empty));
                    classes.map(|class| atom(class, &[x])).collect()
                };
                let cases = each(above, SymbolId::nothing()).into_iter().map(|own| vec![own]).collect();
                Template { body: each(below, SymbolId::thing()), cases, ..Template::default() }
            }
            Form::All(own) => Template::horn(
                is(own.class, x).into_iter().chain([own.role.link(x, y)]),
                atom(own.filler, &[y]),
            ),
            Form::Some(own) => {
                let thing = (!self.is_data(own.role)).then(|| atom(SymbolId::thing(), &[y]));
                let (body, head) = (vec![atom(own.class, &[x])], reach(own, y).chain(thing).collect());
                Template { body, cases: vec![head], invents: true, ..Template::default() }
            }
            Form::AtMostOne(own) => {
                let body = is(own.class, x).into_iter().chain(reach(own, y)).chain(reach(own, z));
                Template { distinct: pair(1), ..Template::horn(body, atom(SymbolId::same(), &[x, y, z])) }
            }
            Form::Spread(own, parts) => Template {
                body: is(own.class, x).into_iter().chain(reach(own, y)).collect(),
                cases: parts.iter().map(|part| vec![part.link(x, y)]).collect(),
                ..Template::default()
            },
            Form::Below(below, above) => Template::horn([below.link(x, y)], above.link(x, y)),
            Form::Apart(a, b) => Template::horn([a.link(x, y), b.link(x, y)], no()),
            Form::Transitive(role) => {
                let named = |term| atom(SymbolId::named(), &[term]);
                Template::horn([role.link(x, y), role.link(y, z), named(x), named(z)], role.link(x, z))
            }
            Form::Member(class, member) => Template::horn([], atom(*class, &[Term::Constant(*member)])),
            Form::Link(role, a, b) => Template::horn([], role.link(Term::Constant(*a), Term::Constant(*b))),
            Form::Different(class) => {
                let body = [atom(SymbolId::equal(), &[x, y]), atom(*class, &[x]), atom(*class, &[y])];
                Template { distinct: pair(0), ..Template::horn(body, no()) }
            }
            Form::Other(template) => template.clone(),
        }
    }

    pub(super) fn is_data(&self, role: Role) -> bool {
        let symbol = &self.symbols[role.symbol];
        symbol.sort == Sort::Data
            || matches!(symbol.sort, Sort::Part(_)) && symbol.meaning.view().0 == "DataUnionOf"
    }

    /// Whether what an element may have as successors depends on its parent and on the edge between them.
    pub fn minds_parents(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry.form, Form::AtMostOne(_) | Form::Apart(..)))
    }

    /// The classes or the properties that equals share.
    pub(super) fn shared(&self, arity: usize) -> impl Iterator<Item = SymbolId> + use<'_> {
        let is_shared =
            move |own: &Symbol| own.arity == arity && !matches!(own.sort, Sort::Own | Sort::Hidden);
        self.symbols.ids().filter(move |&id| is_shared(&self.symbols[id]))
    }

    /// What equality means, as far as anything concludes it.
    pub fn equality(&self) -> Vec<Template> {
        let concludes = |symbol| {
            let mut templates = self.entries.iter().map(|entry| self.template(entry));
            templates.any(|own| own.cases.iter().flatten().any(|head| head.predicate == symbol))
        };
        let ([x, y, z], mut rules) = (xyz(), Vec::new());
        let (same, equal) = (atom(SymbolId::same(), &[x, y, z]), |a, b| atom(SymbolId::equal(), &[a, b]));
        let mut share = |cause: &Literal| {
            for class in self.shared(1) {
                rules.push(Template::horn([cause.clone(), atom(class, &[y])], atom(class, &[z])));
            }
            for role in self.shared(2).map(Role::of).flat_map(|role| [role, role.inverse()]) {
                rules.push(Template::horn([cause.clone(), role.link(x, y)], role.link(x, z)));
            }
        };
        let counts = concludes(SymbolId::same());
        if counts {
            share(&same);
        }
        if counts || concludes(SymbolId::equal()) {
            share(&equal(y, z));
            rules.push(Template::horn([equal(x, y)], equal(y, x)));
            rules.push(Template::horn([equal(x, y), equal(y, z)], equal(x, z)));
        }
        let named = |term| atom(SymbolId::named(), &[term]);
        rules.extend(counts.then(|| Template::horn([same, named(y), named(z)], equal(y, z))));
        rules
    }
}
