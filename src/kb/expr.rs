//! An OWL axiom, or a part of one, as the tree that functional syntax writes.

use std::fmt;
use std::sync::Arc;

/// An entity, known by how it is printed: `:Ann`, `<http://…>`, `_:b1`, or a plain word.
pub(crate) type Name = Arc<str>;

pub(crate) const THING: &str = "owl:Thing";
pub(crate) const NOTHING: &str = "owl:Nothing";
pub(crate) const SAME: &str = "owl:sameAs";
/// Stands for RDF that makes no axiom. Its part is a literal that describes it.
pub(crate) const UNREADABLE: &str = "Unreadable";
/// Everything that walks an expression recurses, so readers refuse deeper ones.
pub(crate) const DEEPEST: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Expr {
    Name(Name),
    /// As functional syntax writes it.
    Literal(Name),
    Count(u32),
    Apply(&'static str, Arc<[Expr]>),
}

/// Each constructor with the sort of what it makes, and the sorts of its parts.
///
/// The sorts: `A`xiom, `C`lass, object property (`R`), that or a c`H`ain, `D`ata property, `I`ndividual, `L`iteral,
/// `N`umber, data range (`T`), a list of properties (`K`), and anything (`*`). `+` repeats the last, and `?` lets it be left out.
#[rustfmt::skip]
const CONSTRUCTS: &[(&str, u8, &str)] = &[
    ("SubClassOf", b'A', "CC"), ("ObjectSomeValuesFrom", b'C', "RC"), ("ObjectIntersectionOf", b'C', "C+"),
    ("EquivalentClasses", b'A', "C+"), ("ClassAssertion", b'A', "CI"), ("ObjectPropertyAssertion", b'A', "RII"),
    ("DataPropertyAssertion", b'A', "DIL"), ("DisjointClasses", b'A', "C+"), ("DisjointUnion", b'A', "CC+"),
    ("ObjectUnionOf", b'C', "C+"), ("ObjectComplementOf", b'C', "C"), ("ObjectOneOf", b'C', "I+"),
    ("ObjectAllValuesFrom", b'C', "RC"), ("ObjectHasValue", b'C', "RI"), ("ObjectHasSelf", b'C', "R"),
    ("ObjectMinCardinality", b'C', "NRC?"), ("ObjectMaxCardinality", b'C', "NRC?"), ("ObjectExactCardinality", b'C', "NRC?"),
    ("DataSomeValuesFrom", b'C', "DT"), ("DataAllValuesFrom", b'C', "DT"), ("DataHasValue", b'C', "DL"),
    ("DataMinCardinality", b'C', "NDT?"), ("DataMaxCardinality", b'C', "NDT?"), ("DataExactCardinality", b'C', "NDT?"),
    ("DataIntersectionOf", b'T', "T+"), ("DataUnionOf", b'T', "T+"), ("DataComplementOf", b'T', "T"),
    ("DataOneOf", b'T', "L+"), ("DatatypeRestriction", b'T', "T*+"), ("DatatypeDefinition", b'A', "TT"),
    ("ObjectInverseOf", b'R', "R"), ("ObjectPropertyChain", b'H', "R+"), ("SubObjectPropertyOf", b'A', "HR"),
    ("EquivalentObjectProperties", b'A', "R+"), ("DisjointObjectProperties", b'A', "R+"), ("InverseObjectProperties", b'A', "RR"),
    ("ObjectPropertyDomain", b'A', "RC"), ("ObjectPropertyRange", b'A', "RC"),
    ("FunctionalObjectProperty", b'A', "R"), ("InverseFunctionalObjectProperty", b'A', "R"),
    ("ReflexiveObjectProperty", b'A', "R"), ("IrreflexiveObjectProperty", b'A', "R"), ("SymmetricObjectProperty", b'A', "R"),
    ("AsymmetricObjectProperty", b'A', "R"), ("TransitiveObjectProperty", b'A', "R"),
    ("SubDataPropertyOf", b'A', "DD"), ("EquivalentDataProperties", b'A', "D+"), ("DisjointDataProperties", b'A', "D+"),
    ("DataPropertyDomain", b'A', "DC"), ("DataPropertyRange", b'A', "DT"), ("FunctionalDataProperty", b'A', "D"),
    ("HasKey", b'A', "CKK"), ("", b'K', "R+?"), ("SameIndividual", b'A', "I+"), ("DifferentIndividuals", b'A', "I+"),
    ("NegativeObjectPropertyAssertion", b'A', "RII"), ("NegativeDataPropertyAssertion", b'A', "DIL"),
    ("DLSafeRule", b'A', "*+"), (UNREADABLE, b'A', "L"),
    // What follows has no logical meaning, or none that is used.
    ("Declaration", b'*', "*"), ("Import", b'*', "*"), ("Annotation", b'*', "**+"), ("AnnotationAssertion", b'*', "***"),
    ("SubAnnotationPropertyOf", b'*', "**"), ("AnnotationPropertyDomain", b'*', "**"), ("AnnotationPropertyRange", b'*', "**"),
    ("Class", b'*', "*"), ("ObjectProperty", b'*', "*"), ("DataProperty", b'*', "*"), ("AnnotationProperty", b'*', "*"),
    ("NamedIndividual", b'*', "*"), ("Datatype", b'*', "*"),
    ("Body", b'*', "*+?"), ("Head", b'*', "*+?"), ("Variable", b'*', "*"), ("ClassAtom", b'*', "*+"), ("DataRangeAtom", b'*', "*+"),
    ("ObjectPropertyAtom", b'*', "*+"), ("DataPropertyAtom", b'*', "*+"), ("BuiltInAtom", b'*', "*+"),
    ("SameIndividualAtom", b'*', "*+"), ("DifferentIndividualsAtom", b'*', "*+"),
];

fn entry(word: &str) -> Option<&'static (&'static str, u8, &'static str)> {
    CONSTRUCTS.iter().find(|(name, ..)| *name == word)
}

/// The constructor of this name.
pub(crate) fn construct(word: &str) -> Option<&'static str> {
    entry(word).map(|entry| entry.0)
}

pub(crate) fn constructs() -> impl Iterator<Item = &'static str> {
    CONSTRUCTS.iter().map(|entry| entry.0)
}

pub(crate) fn makes_axiom(word: &str) -> bool {
    entry(word).is_some_and(|entry| entry.1 == b'A')
}

fn sort_in_words(sort: u8) -> &'static str {
    match sort {
        b'C' => "a class",
        b'R' | b'H' | b'D' => "a property",
        b'I' => "an individual",
        b'L' => "a literal",
        b'N' => "a number",
        b'T' => "a datatype",
        b'K' => "properties in brackets",
        _ => "a value",
    }
}

impl Expr {
    pub fn of(construct: &'static str, parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Apply(construct, parts.into_iter().collect())
    }

    pub fn named(name: &str) -> Self {
        Self::Name(name.into())
    }

    pub fn some(role: Self, filler: Self) -> Self {
        Self::of("ObjectSomeValuesFrom", [role, filler])
    }

    /// One class stands for itself, and none for everything.
    pub fn all_of(mut classes: Vec<Self>) -> Self {
        if classes.len() > 1 {
            Self::of("ObjectIntersectionOf", classes)
        } else {
            classes.pop().unwrap_or_else(|| Self::named(THING))
        }
    }

    pub fn inverse(&self) -> Self {
        if let ("ObjectInverseOf", [role]) = self.view() {
            role.clone()
        } else {
            Self::of("ObjectInverseOf", [self.clone()])
        }
    }

    /// The constructor and the parts. A leaf has neither.
    pub fn view(&self) -> (&'static str, &[Self]) {
        if let Self::Apply(construct, parts) = self { (construct, parts) } else { ("", &[]) }
    }

    pub fn name(&self) -> Option<&Name> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    pub fn is(&self, name: &str) -> bool {
        self.name().is_some_and(|own| &**own == name)
    }

    pub fn is_assertion(&self) -> bool {
        let construct = self.view().0;
        construct.ends_with("Assertion") || matches!(construct, "SameIndividual" | "DifferentIndividuals")
    }

    pub fn sort(&self) -> u8 {
        match self {
            Self::Apply(construct, _) => entry(construct).map_or(b'*', |entry| entry.1),
            Self::Literal(_) => b'L',
            Self::Count(_) => b'N',
            Self::Name(_) => b'*',
        }
    }

    /// Each part, with the sort that it should have.
    fn sorted_parts(&self) -> impl Iterator<Item = (&Self, u8)> {
        let (construct, parts) = self.view();
        let signature = if parts.is_empty() { "*" } else { entry(construct).map_or("*", |entry| entry.2) };
        let sorts = signature.trim_end_matches(['+', '?']).as_bytes();
        parts.iter().enumerate().map(move |(at, part)| (part, sorts[at.min(sorts.len() - 1)]))
    }

    /// What is wrong with the number or the sorts of its own parts.
    pub fn fault(&self) -> Option<String> {
        let Self::Apply(construct, parts) = self else { return None };
        let signature = entry(construct)?.2;
        let sorts = signature.trim_end_matches(['+', '?']);
        let fits = |&(part, sort): &(&Self, u8)| match part {
            Self::Name(_) => !b"LNK".contains(&sort),
            _ => sort == b'*' || part.sort() == sort || sort == b'H' && part.sort() == b'R',
        };
        let is_short = parts.len() < sorts.len() - usize::from(signature.ends_with('?'));
        let is_long = parts.len() > sorts.len() && !signature.contains('+');
        (is_short || is_long || !self.sorted_parts().all(|part| fits(&part))).then(|| {
            let wanted: Vec<_> = sorts.bytes().map(sort_in_words).collect();
            format!(
                "`{construct}` takes {}{}",
                wanted.join(", then "),
                if signature.contains('+') { ", or more" } else { "" }
            )
        })
    }

    pub fn any_fault(&self) -> Option<String> {
        self.view().1.iter().find_map(Self::any_fault).or_else(|| self.fault())
    }

    /// Visits each name and literal in it, with its sort.
    pub fn each_leaf<'a>(&'a self, visit: &mut dyn FnMut(&'a Self, u8)) {
        for (part, sort) in self.sorted_parts() {
            if matches!(part, Self::Apply(..)) { part.each_leaf(visit) } else { visit(part, sort) }
        }
    }

    /// The same with operands whose order has no meaning sorted, so that equal axioms are equal.
    pub fn normalized(&self) -> Self {
        let Self::Apply(construct, parts) = self else { return self.clone() };
        let mut parts: Vec<_> = parts.iter().map(Self::normalized).collect();
        match entry(construct).map(|entry| entry.2) {
            _ if *construct == "ObjectPropertyChain" => {}
            Some("C+" | "R+" | "D+" | "I+" | "T+" | "L+" | "RR" | "R+?") => parts.sort_unstable(),
            Some("CC+") => parts[1..].sort_unstable(),
            _ => {}
        }
        Self::of(construct, parts)
    }

    /// An individual or a literal as a constant of the rule language, and whether every other spelling of its value gives the same.
    pub fn constant(&self) -> (String, bool) {
        let text = match self {
            Self::Literal(text) => text,
            other => return (other.to_string(), true),
        };
        let (value, suffix) = literal_parts(text);
        let string = || crate::base::to_json(&crate::base::nfc(&value));
        let is_exact = |name: &str| {
            ["decimal", "integer", "int", "long", "short", "byte"].contains(&name)
                || name.ends_with("Integer")
                || name.starts_with("unsigned")
        };
        let digits = value.trim().trim_start_matches('+');
        match (
            suffix.strip_prefix("^^xsd:"),
            super::Number::read(digits).filter(|_| digits.len() < 1000 && !digits.contains(['/', '_'])),
        ) {
            (Some(name), Some(number)) if is_exact(name) => (number.to_string(), true),
            (Some("boolean"), _) => (matches!(digits, "true" | "1").to_string(), true),
            (Some("string"), _) => (string(), true),
            _ => (string() + suffix, !suffix.starts_with('^')),
        }
    }

    /// `suffix` is empty, or a language after `@`, or a datatype after `^^`.
    pub fn literal(value: &str, suffix: &str) -> Self {
        let suffix = if matches!(suffix, "^^xsd:string" | "^^rdf:PlainLiteral") { "" } else { suffix };
        Self::Literal(format!("\"{}\"{suffix}", value.replace('\\', "\\\\").replace('"', "\\\"")).into())
    }
}

/// A literal's text without its quotes and escapes, and what follows it.
pub(crate) fn literal_parts(literal: &str) -> (String, &str) {
    let (mut value, mut characters) = (String::new(), literal.chars());
    characters.next();
    while let Some(character) = characters.next().filter(|&own| own != '"') {
        value.extend(if character == '\\' { characters.next() } else { Some(character) });
    }
    (value, characters.as_str())
}

/// In functional syntax.
impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(text) | Self::Literal(text) => f.write_str(text),
            Self::Count(count) => write!(f, "{count}"),
            Self::Apply(construct, parts) => {
                write!(f, "{construct}(")?;
                parts
                    .iter()
                    .enumerate()
                    .try_for_each(|(at, part)| write!(f, "{}{part}", if at == 0 { "" } else { " " }))?;
                f.write_str(")")
            }
        }
    }
}
