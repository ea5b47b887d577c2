//! The axioms among the statements, and how people read them: in the notation of description logics.

use std::sync::Arc;

use super::{Expr, NOTHING, Name, StatementId, THING, Vocabulary, literal_parts};

#[derive(Default)]
pub(crate) struct Ontology {
    pub vocabulary: Arc<Vocabulary>,
    /// In the order of the statements. A plain assertion is a fact as well.
    pub axioms: Vec<(StatementId, Expr)>,
    /// Those that are declared or used, each once.
    pub classes: Vec<Name>,
    /// Whether some literal is of a datatype whose equal values cannot be told.
    pub has_odd_literals: bool,
}

impl Ontology {
    pub fn axiom(&self, statement: StatementId) -> Option<&Expr> {
        self.axioms.binary_search_by_key(&statement, |&(id, _)| id).ok().map(|at| &self.axioms[at].1)
    }
}

/// The words that start an axiom about one property, or about a list.
pub(crate) const LEADS: [(&str, &str); 10] = [
    ("transitive", "TransitiveObjectProperty"),
    ("symmetric", "SymmetricObjectProperty"),
    ("asymmetric", "AsymmetricObjectProperty"),
    ("reflexive", "ReflexiveObjectProperty"),
    ("irreflexive", "IrreflexiveObjectProperty"),
    ("functional", "FunctionalObjectProperty"),
    ("inverse_functional", "InverseFunctionalObjectProperty"),
    ("disjoint", "DisjointClasses"),
    ("same", "SameIndividual"),
    ("different", "DifferentIndividuals"),
];

impl Vocabulary {
    /// As the predicate of an atom, or the operand of a sign.
    pub fn operand(&self, expr: &Expr) -> String {
        let is_compound = matches!(expr.view(), ("ObjectIntersectionOf" | "ObjectUnionOf", _));
        if is_compound { format!("({})", self.text(expr)) } else { self.text(expr) }
    }

    pub fn predicate(&self, class: &Expr) -> String {
        if class.name().is_some() { self.text(class) } else { format!("({})", self.text(class)) }
    }

    pub fn text(&self, expr: &Expr) -> String {
        let (construct, parts) = match expr {
            _ if expr.is(THING) => return "⊤".into(),
            _ if expr.is(NOTHING) => return "⊥".into(),
            Expr::Name(name) => return self.shown(name),
            Expr::Apply(construct, parts) => (*construct, &parts[..]),
            _ => return expr.constant().0,
        };
        let (text, operand) = (|part| self.text(part), |part| self.operand(part));
        let joined = |show: &dyn Fn(&Expr) -> String, between| {
            parts.iter().map(show).collect::<Vec<_>>().join(between)
        };
        let individual = |part: &Expr| part.constant().0;
        // Data properties read as object properties do.
        match (&*construct.replace("Data", "Object"), parts) {
            ("ObjectIntersectionOf", _) => joined(&|part| self.operand(part), " ⊓ "),
            ("ObjectUnionOf", _) => joined(&|part| self.operand(part), " ⊔ "),
            ("ObjectComplementOf", [class]) => format!("¬{}", operand(class)),
            ("ObjectOneOf", _) => format!("{{{}}}", joined(&individual, ", ")),
            ("ObjectSomeValuesFrom", [role, class]) => format!("∃{}.{}", text(role), operand(class)),
            ("ObjectAllValuesFrom", [role, class]) => format!("∀{}.{}", text(role), operand(class)),
            ("ObjectHasValue", [role, value]) => format!("∃{}.{{{}}}", text(role), individual(value)),
            ("ObjectHasSelf", [role]) => format!("∃{}.Self", text(role)),
            (kind, [count, role, class @ ..]) if kind.ends_with("Cardinality") => {
                let sign = if kind.contains("Min") {
                    '≥'
                } else if kind.contains("Max") {
                    '≤'
                } else {
                    '='
                };
                format!("{sign}{count} {}.{}", text(role), class.first().map_or("⊤".into(), operand))
            }
            ("ObjectInverseOf", [role]) => format!("{}⁻", text(role)),
            ("ObjectPropertyChain", _) => joined(&|part| self.text(part), " ∘ "),
            ("SubClassOf" | "SubObjectPropertyOf", [below, above]) => {
                format!("{} ⊑ {}", text(below), text(above))
            }
            ("EquivalentClasses" | "EquivalentObjectProperties", _) => joined(&|part| self.text(part), " ≡ "),
            ("DisjointClasses" | "DisjointObjectProperties", _) => {
                format!("disjoint {}", joined(&|part| self.text(part), ", "))
            }
            ("SameIndividual", _) => format!("same {}", joined(&individual, ", ")),
            ("DifferentIndividuals", _) => format!("different {}", joined(&individual, ", ")),
            ("InverseObjectProperties", [a, b]) => format!("{} ≡ {}", text(a), self.text(&b.inverse())),
            ("ObjectPropertyDomain", [role, class]) => format!("dom({}) ⊑ {}", text(role), text(class)),
            ("ObjectPropertyRange", [role, class]) => format!("ran({}) ⊑ {}", text(role), text(class)),
            ("ClassAssertion", [class, member]) => {
                format!("{}({})", self.predicate(class), individual(member))
            }
            (kind, [role, a, b]) if kind.ends_with("PropertyAssertion") => {
                format!(
                    "{}{}({}, {})",
                    if kind.starts_with("Negative") { "¬" } else { "" },
                    text(role),
                    individual(a),
                    individual(b)
                )
            }
            (super::UNREADABLE, [Expr::Literal(what)]) => literal_parts(what).0,
            (kind, _) => match LEADS.iter().find(|lead| lead.1 == kind) {
                Some((word, _)) => format!("{word} {}", joined(&|part| self.text(part), ", ")),
                None => format!("{construct}({})", joined(&|part| self.operand(part), " ")),
            },
        }
    }
}
