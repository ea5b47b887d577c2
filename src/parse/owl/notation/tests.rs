//! Axioms survive being printed and read back, in functional syntax and in the notation.

use super::parser::read_axiom;
use crate::kb::Source;
use crate::kb::owl::{Axiom, Vocabulary};

fn read(text: &str) -> Axiom {
    let (axiom, end) = read_axiom(&Source::new("axiom", text), 0, &Vocabulary::default()).expect(text);
    assert_eq!(end, text.len());
    axiom
}

#[test]
fn functional_syntax_prints_as_it_was_written() {
    for text in [
        "DisjointUnion(:A :B ObjectComplementOf(:C))",
        "EquivalentClasses(:D ObjectExactCardinality(2 ObjectInverseOf(:r) ObjectOneOf(:b :a)))",
        "DisjointClasses(ObjectHasSelf(:s) ObjectHasValue(:r :a) ObjectMaxCardinality(1 :r))",
        "SubClassOf(DataHasValue(:p \"\\\"a\\\"\"@en) DataMinCardinality(1 :p DataComplementOf(xsd:integer)))",
        "SubObjectPropertyOf(ObjectPropertyChain(:r ObjectInverseOf(:s)) :t)",
        "InverseObjectProperties(:s :u)",
        "AsymmetricObjectProperty(:u)",
        "DataPropertyRange(:p DatatypeRestriction(xsd:integer xsd:minInclusive \"01\"^^xsd:integer))",
        "DatatypeDefinition(:T DataUnionOf(DataOneOf(\"b\" \"a\") xsd:boolean))",
        "HasKey(:A () (:q :p))",
        "NegativeDataPropertyAssertion(:p _:x \"1.50\"^^xsd:decimal)",
        "DLSafeRule(Body(ClassAtom(:A Variable(:x)) BuiltInAtom(:f Variable(:x) \"1\")) Head(SameIndividualAtom(Variable(:x) :a)))",
    ] {
        assert_eq!(read(text).to_string(), text);
    }
}

#[test]
fn the_notation_prints_as_it_was_written() {
    for text in [
        "A ⊓ ∃r⁻.(B ⊔ ¬C) ⊑ ≤2 r.⊤",
        "A ≡ ∃r.{a} ≡ ∀r.{a, b}",
        "r ∘ s⁻ ⊑ t",
        "disjoint r, s⁻",
        "ran(r) ⊑ ∃s.Self",
        "inverse_functional r",
        "¬age(a, 3)",
        "(¬A)(a)",
    ] {
        assert_eq!(Vocabulary::default().axiom_text(&read(text)), text);
    }
}

#[test]
fn sorting_ignores_only_the_order_that_has_no_meaning() {
    assert_eq!(read("A ⊓ ∃r.{a, b} ≡ C").sorted(), read("C ≡ ∃r.{b, a} ⊓ A").sorted());
    assert_ne!(read("r ∘ s ⊑ t").sorted(), read("s ∘ r ⊑ t").sorted());
}

#[test]
fn a_malformed_rule_is_kept_as_unreadable() {
    assert!(matches!(read("DLSafeRule(Head())"), Axiom::Unreadable { .. }));
}
