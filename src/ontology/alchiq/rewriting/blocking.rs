//! Blocking, written as rules, so that the Datalog-first restricted chase terminates.
//!
//! Each null decides, case by case, which classes it is in: its type. Two nulls of one type are twins, and
//! share their successors. Invariant: the existential rules are satisfied for the second twin before they can
//! fire for it.
//!
//! Source: Carral and Krötzsch give this for ALC. Where neighbours are counted, we extend a type as pairwise
//! blocking does, with the predecessor's classes and the edge from it. We also add the depth modulo 3, so
//! that sharing makes no cycle shorter than three, on which the roles of two edges would mix.

use super::printer::Printer;
use crate::ontology::alchiq::normal_form::NormalForm;
use crate::ontology::alchiq::symbol::{SymbolId, SymbolKind};
use crate::ontology::alchiq::template::{role_atom, xyz};

/// A unary predicate that is part of a type, and the predicate for its complement.
type Feature = [String; 2];

#[derive(Default)]
pub(super) struct BlockingRules {
    /// They mark each null with the edge from its predecessor, and with its depth.
    pub marking: Vec<String>,
    /// They make each null decide its type.
    pub guessing: Vec<String>,
    /// They find the twins.
    pub comparing: Vec<String>,
    /// They give twins the same successors.
    pub sharing: Vec<String>,
}

pub(super) fn blocking_rules(forms: &NormalForm, printer: &mut Printer) -> BlockingRules {
    let mut writer = BlockingWriter { forms, printer, rules: BlockingRules::default() };
    let classes = writer.class_features();
    let twin = writer.printer.supply.fresh("twin");
    writer.rules.sharing.push(format!("{0}(Z, Y) :- {twin}(X, Z), {0}(X, Y).", writer.printer.successor));
    if forms.needs_pairwise_blocking() {
        writer.add_pairwise_blocking(&classes, &twin);
    } else {
        writer.add_equality_blocking(&classes, &twin);
    }
    writer.rules
}

struct BlockingWriter<'a, 'b> {
    forms: &'a NormalForm,
    printer: &'a mut Printer<'b>,
    rules: BlockingRules,
}

impl BlockingWriter<'_, '_> {
    /// Makes each null decide whether `predicate` holds of it.
    fn add_feature(&mut self, predicate: String) -> Feature {
        let complement = self.printer.supply.fresh(&format!("not_{predicate}"));
        self.rules.guessing.push(format!("{complement}(X) | {predicate}(X) :- {}(X).", self.printer.unnamed));
        self.rules.guessing.push(format!("false :- {complement}(X), {predicate}(X)."));
        [predicate, complement]
    }

    fn class_features(&mut self) -> Vec<Feature> {
        let mut classes: Vec<_> = self.forms.classes().collect();
        // A data value is not in `owl:Thing`, and must not be the twin of an element that is.
        if self.printer.uses_thing
            && self.forms.symbols.values().iter().any(|symbol| symbol.kind == SymbolKind::DataProperty)
        {
            classes.push(SymbolId::thing());
        }
        classes.into_iter().map(|class| self.add_feature(self.printer.names[class].clone())).collect()
    }

    /// One feature for each role, which says whether the edge from the predecessor has it.
    fn edge_features(&mut self) -> Vec<Feature> {
        let [x, y, _] = xyz();
        let mut features = Vec::new();
        for role in self.forms.roles() {
            let direction = if role.is_inverse() { "up" } else { "down" };
            let mark = self
                .printer
                .supply
                .fresh(&format!("{direction}_{}", self.printer.names[SymbolId::of_role(role)]));
            let edge = self.printer.atom_text(&role_atom(role, x, y));
            let successor = &self.printer.successor;
            self.rules.marking.push(format!("{mark}(Y) :- {successor}(X, Y), {edge}."));
            self.rules.marking.push(format!("{edge} :- {successor}(X, Y), {mark}(Y)."));
            features.push(self.add_feature(mark));
        }
        features
    }

    /// Narrows the binary predicate `start` by one feature after another. Gives the predicate for agreeing on
    /// them all.
    fn add_comparisons(&mut self, stem: &str, start: String, features: &[Feature]) -> String {
        let mut agreed = start;
        for (number, feature) in (1..).zip(features) {
            let next = self.printer.supply.fresh(&format!("{stem}{number}"));
            for value in feature {
                self.rules.comparing.push(format!("{next}(X, Y) :- {agreed}(X, Y), {value}(X), {value}(Y)."));
            }
            agreed = next;
        }
        agreed
    }

    /// Two nulls are twins if they are in the same classes.
    fn add_equality_blocking(&mut self, classes: &[Feature], twin: &str) {
        let start = self.printer.supply.fresh("sameClasses0");
        self.rules.comparing.push(format!("{start}(X, Y) :- {0}(X), {0}(Y).", self.printer.unnamed));
        let same_classes = self.add_comparisons("sameClasses", start, classes);
        self.rules.comparing.push(format!("{twin}(X, Y) :- {same_classes}(X, Y)."));
        let [x, y, z] = xyz();
        for role in self.forms.roles() {
            let [edge, copy] = [x, z].map(|source| self.printer.atom_text(&role_atom(role, source, y)));
            self.rules
                .sharing
                .push(format!("{copy} :- {twin}(X, Z), {}(X, Y), {edge}.", self.printer.successor));
        }
    }

    /// Two nulls are twins if they agree on their classes, their predecessors' classes, the edges from those,
    /// and depth modulo 3.
    fn add_pairwise_blocking(&mut self, classes: &[Feature], twin: &str) {
        let edges = self.edge_features();
        let start = self.printer.supply.fresh("sameClasses0");
        let levels = [0, 1, 2].map(|level| self.printer.supply.fresh(&format!("level{level}")));
        let successor = self.printer.successor.clone();
        let named = &self.printer.names[SymbolId::named()];
        self.rules.marking.push(format!("{}(Y) :- {successor}(X, Y), {named}(X).", levels[0]));
        for (index, level) in levels.iter().enumerate() {
            self.rules
                .marking
                .push(format!("{}(Y) :- {successor}(X, Y), {level}(X).", levels[(index + 1) % 3]));
            self.rules.comparing.push(format!("{start}(X, Y) :- {level}(X), {level}(Y)."));
        }
        let same_classes = self.add_comparisons("sameClasses", start, classes);
        let same_edge = self.add_comparisons("sameEdge", same_classes.clone(), &edges);
        self.rules.comparing.push(format!(
            "{twin}(X, Y) :- {same_edge}(X, Y), {successor}(V, X), {successor}(W, Y), {same_classes}(V, W)."
        ));
    }
}
