//! The few things that OWL's many axioms and class expressions come down to.

use crate::kb::{Expr, NOTHING, Name, THING};

pub(super) enum Claim {
    /// The first class is included in the second.
    Class(Expr, Expr),
    /// A chain of properties is included in a property.
    Role(Vec<Expr>, Expr),
    /// Two properties share no pair.
    Apart(Expr, Expr),
    /// A class has an individual.
    Member(Expr, Expr),
    Same(Expr, Expr),
    Different(Vec<Expr>),
    Key(Expr, Vec<Expr>),
    Unknown,
}

pub(super) enum Shape {
    Named(Name),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Not(Expr),
    OneOf(Vec<Expr>),
    Some(Expr, Expr),
    All(Expr, Expr),
    Value(Expr, Expr),
    Loop(Expr),
    /// Two or more.
    AtLeast(u32, Expr, Expr),
    AtMost {
        count: u32,
        role: Expr,
        filler: Expr,
        is_data: bool,
    },
    /// A data range.
    Opaque,
}

pub(super) fn thing() -> Expr {
    Expr::named(THING)
}

pub(super) fn shape(class: &Expr) -> Shape {
    let (construct, parts) = class.view();
    let is_data = construct.starts_with("Data");
    // A datatype is wrapped, so that it is not taken for a class.
    let filler = |own: Option<&Expr>| match own.filter(|own| !own.is("rdfs:Literal")) {
        Some(range) if is_data => Expr::of("DataUnionOf", [range.clone()]),
        own => own.cloned().unwrap_or_else(thing),
    };
    let some = |role: &Expr, filler: Expr| match filler.view() {
        ("ObjectOneOf", [value]) => Shape::Value(role.clone(), value.clone()),
        _ => Shape::Some(role.clone(), filler),
    };
    match (construct.trim_start_matches("Object").trim_start_matches("Data"), parts) {
        _ if class.name().is_some() => Shape::Named(class.name().cloned().unwrap_or_default()),
        ("SomeValuesFrom", [role, own]) => some(role, filler(Some(own))),
        ("AllValuesFrom", [_, own]) if filler(Some(own)).is(THING) => Shape::Named(THING.into()),
        ("AllValuesFrom", [role, own]) => Shape::All(role.clone(), filler(Some(own))),
        ("HasValue", [role, value]) => Shape::Value(role.clone(), value.clone()),
        ("HasSelf", [role]) => Shape::Loop(role.clone()),
        ("MinCardinality", [Expr::Count(0), ..]) => Shape::Named(THING.into()),
        ("MinCardinality", [Expr::Count(1), role, own @ ..]) => some(role, filler(own.first())),
        ("MinCardinality", [Expr::Count(count), role, own @ ..]) => {
            Shape::AtLeast(*count, role.clone(), filler(own.first()))
        }
        ("MaxCardinality", [Expr::Count(0), role, own @ ..]) => Shape::Not(Expr::of(
            if is_data { "DataMinCardinality" } else { "ObjectMinCardinality" },
            [Expr::Count(1), role.clone()].into_iter().chain(own.to_vec()),
        )),
        ("MaxCardinality", [Expr::Count(count), role, own @ ..]) => {
            Shape::AtMost { count: *count, role: role.clone(), filler: filler(own.first()), is_data }
        }
        ("ExactCardinality", _) => {
            let halves = if is_data {
                ["DataMinCardinality", "DataMaxCardinality"]
            } else {
                ["ObjectMinCardinality", "ObjectMaxCardinality"]
            };
            Shape::And(halves.map(|half| Expr::of(half, parts.to_vec())).into())
        }
        _ if is_data => Shape::Opaque,
        ("IntersectionOf" | "UnionOf", [only]) => shape(only),
        ("IntersectionOf", _) => Shape::And(parts.to_vec()),
        ("UnionOf", _) => Shape::Or(parts.to_vec()),
        ("ComplementOf", [inner]) => match shape(inner) {
            Shape::Not(twice) => shape(&twice),
            Shape::Named(name) if [THING, NOTHING].contains(&&*name) => {
                Shape::Named(if &*name == THING { NOTHING } else { THING }.into())
            }
            _ => Shape::Not(inner.clone()),
        },
        ("OneOf", _) => Shape::OneOf(parts.to_vec()),
        _ => Shape::Opaque,
    }
}

/// Each with the next, and the last with the first, would do for entailment; but then one step would take many.
fn pairs(parts: &[Expr]) -> Vec<(Expr, Expr)> {
    const MOST_PAIRED_IN_FULL: usize = 32;
    let firsts = if parts.len() > MOST_PAIRED_IN_FULL { 1 } else { parts.len() };
    (0..firsts)
        .flat_map(|first| parts[first + 1..].iter().map(move |second| (parts[first].clone(), second.clone())))
        .collect()
}

/// A long list is halved, since all its pairs would be too many.
fn disjoint(classes: &[Expr]) -> Vec<Claim> {
    let apart = |a, b| Claim::Class(Expr::all_of(vec![a, b]), Expr::named(NOTHING));
    if classes.len() <= 32 {
        return pairs(classes).into_iter().map(|(a, b)| apart(a, b)).collect();
    }
    let (left, right) = classes.split_at(classes.len() / 2);
    let union = |half: &[Expr]| Expr::of("ObjectUnionOf", half.to_vec());
    [apart(union(left), union(right))].into_iter().chain(disjoint(left)).chain(disjoint(right)).collect()
}

pub(super) fn claims(axiom: &Expr) -> Vec<Claim> {
    let (construct, parts) = axiom.view();
    let mut has_extreme = false;
    axiom.each_leaf(&mut |leaf, _| {
        has_extreme |=
            leaf.name().is_some_and(|name| name.starts_with("owl:top") || name.starts_with("owl:bottom"))
    });
    let both_ways = |claim: fn(Expr, Expr) -> Claim| {
        pairs(parts).into_iter().flat_map(|(a, b)| [claim(a.clone(), b.clone()), claim(b, a)]).collect()
    };
    let below = |role: &Expr, above: Expr| Claim::Role(vec![role.clone()], above);
    let always = |construct, parts: &[Expr]| Claim::Class(thing(), Expr::of(construct, parts.to_vec()));
    let value = |role: &Expr, value: &Expr| {
        Expr::of(
            if construct.contains("Data") { "DataHasValue" } else { "ObjectHasValue" },
            [role.clone(), value.clone()],
        )
    };
    let claim = match (construct, parts) {
        ("SubObjectPropertyOf" | "SubDataPropertyOf", [_, Expr::Name(top)]) if top.starts_with("owl:top") => {
            return Vec::new();
        }
        _ if has_extreme => Claim::Unknown,
        ("SubClassOf", [a, b]) => Claim::Class(a.clone(), b.clone()),
        ("EquivalentClasses", _) => return both_ways(Claim::Class),
        ("DisjointClasses", _) => return disjoint(parts),
        ("DisjointUnion", [whole, cases @ ..]) => {
            let union = Expr::of("ObjectUnionOf", cases.to_vec());
            return [Claim::Class(union.clone(), whole.clone()), Claim::Class(whole.clone(), union)]
                .into_iter()
                .chain(disjoint(cases))
                .collect();
        }
        ("SubObjectPropertyOf" | "SubDataPropertyOf", [a, b]) => match a.view() {
            ("ObjectPropertyChain", links) => Claim::Role(links.to_vec(), b.clone()),
            _ => below(a, b.clone()),
        },
        ("EquivalentObjectProperties" | "EquivalentDataProperties", _) => {
            return both_ways(|a, b| Claim::Role(vec![a], b));
        }
        ("DisjointObjectProperties" | "DisjointDataProperties", _) if parts.len() <= 32 => {
            return pairs(parts).into_iter().map(|(a, b)| Claim::Apart(a, b)).collect();
        }
        ("InverseObjectProperties", [a, b]) => return vec![below(a, b.inverse()), below(b, a.inverse())],
        ("ObjectPropertyDomain" | "DataPropertyDomain", [role, class]) => {
            Claim::Class(Expr::some(role.clone(), thing()), class.clone())
        }
        ("ObjectPropertyRange", [role, class]) => {
            Claim::Class(Expr::some(role.inverse(), thing()), class.clone())
        }
        ("DataPropertyRange", _) => always("DataAllValuesFrom", parts),
        ("FunctionalObjectProperty", [role]) => {
            always("ObjectMaxCardinality", &[Expr::Count(1), role.clone()])
        }
        ("InverseFunctionalObjectProperty", [role]) => {
            always("ObjectMaxCardinality", &[Expr::Count(1), role.inverse()])
        }
        ("FunctionalDataProperty", [role]) => always("DataMaxCardinality", &[Expr::Count(1), role.clone()]),
        ("ReflexiveObjectProperty", _) => always("ObjectHasSelf", parts),
        ("IrreflexiveObjectProperty", _) => {
            Claim::Class(Expr::of("ObjectHasSelf", parts.to_vec()), Expr::named(NOTHING))
        }
        ("SymmetricObjectProperty", [role]) => below(role, role.inverse()),
        ("AsymmetricObjectProperty", [role]) => Claim::Apart(role.clone(), role.inverse()),
        ("TransitiveObjectProperty", [role]) => Claim::Role(vec![role.clone(); 2], role.clone()),
        ("ClassAssertion", [class, member]) => Claim::Member(class.clone(), member.clone()),
        ("ObjectPropertyAssertion" | "DataPropertyAssertion", [role, a, b]) => {
            Claim::Member(value(role, b), a.clone())
        }
        ("NegativeObjectPropertyAssertion" | "NegativeDataPropertyAssertion", [role, a, b]) => {
            Claim::Member(Expr::of("ObjectComplementOf", [value(role, b)]), a.clone())
        }
        ("SameIndividual", _) => {
            return pairs(parts)
                .into_iter()
                .filter(|(a, b)| a != b)
                .map(|(a, b)| Claim::Same(a, b))
                .collect();
        }
        ("DifferentIndividuals", _) => Claim::Different(parts.to_vec()),
        ("HasKey", [class, objects, values]) => {
            Claim::Key(class.clone(), [objects.view().1, values.view().1].concat())
        }
        // It matters only through a data range that uses it, which is skipped itself.
        ("DatatypeDefinition", _) => return Vec::new(),
        _ => Claim::Unknown,
    };
    vec![claim]
}
