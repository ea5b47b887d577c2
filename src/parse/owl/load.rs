//! Adds axioms to the knowledge base: merges repeats, works out which names are properties, and gives each
//! class and each property a predicate.

use std::iter::once;
use std::vec;

use foldhash::{HashMap, HashSet};

use super::document::{Document, ParsedAxiom};
use super::documents::read_documents;
use super::notation::as_property_axiom;

use crate::base::{Budget, Id, counted};
use crate::kb::owl::{
    Axiom, ClassExpression, IllFormed, Leaf, NOTHING, Name, PropertyExpression, StatedAxiom, THING,
};
use crate::kb::{
    ConstantId, Content, Convention, FileId, Kind, KnowledgeBase, Language, Location, PredicateId, Source,
    Statement, StatementId, WordId,
};
use crate::parse::builder::Builder;
use crate::parse::error::ReadError;

/// An assertion that is one atom of the rule language.
pub(crate) struct GroundAtom<'a> {
    pub predicate: &'a Name,
    pub arguments: Vec<String>,
}

pub(crate) fn as_ground_atom(axiom: &Axiom) -> Option<GroundAtom<'_>> {
    let (predicate, arguments) = match axiom {
        Axiom::ClassAssertion { class: ClassExpression::Named(class), individual } => {
            (class, vec![individual.0.to_string()])
        }
        Axiom::ObjectPropertyAssertion { property: PropertyExpression::Named(property), source, target } => {
            (property, vec![source.0.to_string(), target.0.to_string()])
        }
        Axiom::DataPropertyAssertion { property, source, target } => {
            (property, vec![source.0.to_string(), target.constant_text()])
        }
        _ => return None,
    };
    (!predicate.starts_with("owl:")).then_some(GroundAtom { predicate, arguments })
}

/// Reads an axiom between plain names, such as `a ⊑ b`, as being about properties, if one of them is a binary
/// predicate.
pub(crate) fn between_known_properties(axiom: &Axiom, kb: &KnowledgeBase) -> Option<Axiom> {
    let is_binary = |name: &str| {
        matches!(name, "owl:topObjectProperty" | "owl:bottomObjectProperty")
            || kb.predicates.find(name).is_some_and(|predicate| kb.arities[predicate] == 2)
    };
    as_property_axiom(axiom).filter(|axiom| axiom.has_name(is_binary))
}

/// Where an axiom was written.
#[derive(Clone, Copy)]
pub(crate) enum Origin {
    Document,
    /// Among rules, with the text after its label at the byte `start`.
    Typed {
        start: u32,
        is_functional: bool,
    },
}

pub(crate) struct Loader {
    /// For each source that is still to be loaded, the document with which it starts.
    documents: vec::IntoIter<Option<Document>>,
    /// The statements of each axiom, whose operands are sorted.
    statements_by_axiom: HashMap<Axiom, Vec<StatementId>>,
    /// The indices of the axioms that may turn out to be about properties, sorted.
    ambiguous: Vec<usize>,
    /// The classes that are declared or used, with repeats.
    classes: Vec<Name>,
}

/// The predicate of a class or a property. OWL lets one IRI be both, but a plain name has one arity, as among
/// rules.
fn entity_predicate(builder: &mut Builder, name: &str, arity: usize, location: Location) -> PredicateId {
    let predicate = builder.kb.entity(name, arity);
    let is_first = builder.arities.count(&builder.kb, predicate, arity, location, 1);
    if !name.contains(':')
        && let Some(other) = builder.kb.predicates.find(name).filter(|&other| other != predicate)
    {
        builder.arities.count(&builder.kb, other, arity, location, 1);
        if !is_first {
            return predicate;
        }
        let sort = if arity == 1 { "class" } else { "property" };
        let arguments = counted(builder.kb.arities[other], "argument");
        let line = builder.describe_first_use(other, location.file);
        let message = format!("`{name}` is a {sort} here, but has {arguments} on {line}");
        builder.error_at(location, message, "a class takes one argument, and a property two");
    }
    predicate
}

fn content_of(builder: &mut Builder, axiom: &Axiom, location: Location) -> Content {
    let Some(GroundAtom { predicate, arguments }) = as_ground_atom(axiom) else {
        return Content::Axiom(if axiom.is_assertion() { Kind::Fact } else { Kind::Rule });
    };
    let predicate = entity_predicate(builder, predicate, arguments.len(), location);
    let KnowledgeBase { facts, constants, .. } = &mut builder.kb;
    let arguments = arguments.iter().map(|argument| constants.intern(argument));
    Content::Fact(facts.push(once(ConstantId::new(predicate.index())).chain(arguments)))
}

/// Whether a second statement of an axiom merges with an earlier one. A label of its own keeps it apart. In a
/// document, though, it may give its label to an earlier statement that has none, as a reified axiom in RDF
/// does.
fn merges_with(earlier: &Statement, label: Option<WordId>, weight: Option<WordId>, origin: Origin) -> bool {
    match origin {
        Origin::Document => label.is_none() || earlier.id.is_none() || earlier.id == label,
        Origin::Typed { .. } => label.is_none() && earlier.weight == weight,
    }
}

impl Loader {
    /// Reads the OWL document with which each source starts, if any, and gives the builder their vocabulary.
    pub fn new(builder: &mut Builder, sources: &[Source], budget: &mut Budget) -> Result<Self, ReadError> {
        let documents = read_documents(builder, sources, budget)?;
        builder.has_documents = documents.iter().any(Option::is_some);
        Ok(Self {
            documents: documents.into_iter(),
            statements_by_axiom: HashMap::default(),
            ambiguous: Vec::new(),
            classes: Vec::new(),
        })
    }

    /// For each source that is still to be loaded, the byte at which its document ends, or 0 if it has none.
    pub fn document_ends(&self) -> impl Iterator<Item = usize> {
        self.documents.as_slice().iter().map(|document| document.as_ref().map_or(0, |document| document.end))
    }

    /// Adds the next of the sources that [`Self::new`] was given, with the axioms of its document if it has
    /// one.
    pub fn add_next_source(&mut self, builder: &mut Builder, source: &Source) -> FileId {
        let Some(document) = self.documents.next().flatten() else {
            return builder.add_source(source, Convention::of(source).language(), 0);
        };
        let file = builder.add_source(source, Language::Owl, document.end);
        builder.kb.ontology.get_or_insert_default().unused_individuals.extend(document.individuals);
        self.classes.extend(document.classes);
        for parsed in document.axioms {
            self.add_axiom(builder, parsed, file, Origin::Document);
        }
        file
    }

    pub fn add_axiom(&mut self, builder: &mut Builder, parsed: ParsedAxiom, file: FileId, origin: Origin) {
        let ParsedAxiom { axiom, label, weight, span } = parsed;
        let location = Location { file, span };
        let [mut label, weight] =
            [label, weight].map(|text| text.map(|text| builder.kb.words.intern(&text).0));
        let statements = self.statements_by_axiom.entry(axiom.sorted()).or_default();
        let original = statements
            .iter()
            .copied()
            .find(|&earlier| merges_with(&builder.kb.statements[earlier], label, weight, origin));
        let statement = original.unwrap_or(builder.next_statement());
        // Ontologies use labels for remarks too, so a second use is no error there.
        if let (Some(word), Origin::Document) = (label, origin)
            && builder.claim_label(word, statement) != statement
        {
            let message = format!(
                "the label `{}` is already used, so this axiom gets a number",
                &builder.kb.words[word]
            );
            builder.warn_at(location, message, "give each axiom a label of its own");
            label = None;
        }
        if original.is_some() {
            let original = &mut builder.kb.statements[statement];
            original.is_labelled |= label.is_some();
            original.id = original.id.or(label);
            original.weight = original.weight.or(weight);
            return;
        }
        let start = match origin {
            Origin::Document => span.start,
            Origin::Typed { start, .. } => start,
        };
        statements.push(statement);
        if matches!(origin, Origin::Typed { .. })
            && let Some(word) =
                ["Thing", "Nothing"].into_iter().find(|&word| axiom.has_name(|name| name == word))
        {
            let message = format!("in a statement, `{word}` is a class like any other");
            let built_in = format!("owl:{word}");
            let warning =
                builder.warning(location, message, format!("for the built-in class, write `{built_in}`"));
            builder.diagnostics.push(warning.fixed_by_respelling(word, Some(&built_in)));
        }
        for IllFormed { message, hint } in axiom.ill_formed_literals() {
            builder.warn_at(location, format!("{message}, so its value is not known"), hint);
        }
        let content = content_of(builder, &axiom, location);
        builder.kb.statements.push(Statement {
            id: label,
            weight,
            file,
            span,
            start,
            is_labelled: label.is_some(),
            content,
        });
        let axioms = &mut builder.kb.ontology.get_or_insert_default().axioms;
        if matches!(origin, Origin::Typed { is_functional: false, .. }) && as_property_axiom(&axiom).is_some()
        {
            self.ambiguous.push(axioms.len());
        }
        axioms.push(StatedAxiom { statement, axiom });
    }

    /// Gives a predicate to each class and property of an axiom, and a constant to each individual and
    /// literal.
    fn intern_entities(&mut self, builder: &mut Builder, stated: &StatedAxiom) {
        let Statement { file, span, .. } = builder.kb.statements[stated.statement];
        let location = Location { file, span };
        stated.axiom.for_each_leaf(|leaf| match leaf {
            Leaf::Class(name) => {
                entity_predicate(builder, name, 1, location);
                self.classes.push(name.clone());
            }
            Leaf::ObjectProperty(name) | Leaf::DataProperty(name) => {
                _ = entity_predicate(builder, name, 2, location)
            }
            Leaf::Individual(name) => _ = builder.kb.constants.intern(name),
            Leaf::Literal(literal) => _ = builder.kb.constants.intern(&literal.constant_text()),
            Leaf::Datatype(_) | Leaf::UninterpretedName(_) | Leaf::UninterpretedLiteral(_) => {}
        });
    }

    /// Being a property spreads along the ambiguous axioms, in both directions. Any name that it does not
    /// reach is a class.
    fn resolve_ambiguous(&mut self, builder: &mut Builder, axioms: &mut [StatedAxiom]) {
        let mut unresolved = std::mem::take(&mut self.ambiguous);
        loop {
            let count_before = unresolved.len();
            // A long chain of inclusions then takes few passes, whichever way round it is written.
            unresolved.reverse();
            unresolved.retain(|&index| {
                let Some(axiom) = between_known_properties(&axioms[index].axiom, &builder.kb) else {
                    return true;
                };
                axioms[index].axiom = axiom;
                self.intern_entities(builder, &axioms[index]);
                false
            });
            if unresolved.len() == count_before {
                break;
            }
        }
        unresolved.sort_unstable();
        for index in unresolved {
            self.intern_entities(builder, &axioms[index]);
        }
    }

    /// Call this once every other predicate has its arity.
    pub fn finish(mut self, builder: &mut Builder) {
        let Some(mut ontology) = builder.kb.ontology.take() else { return };
        for (index, stated) in ontology.axioms.iter().enumerate() {
            if self.ambiguous.binary_search(&index).is_err() {
                self.intern_entities(builder, stated);
            }
        }
        self.resolve_ambiguous(builder, &mut ontology.axioms);
        let mut seen = HashSet::<Name>::from_iter([THING.into(), NOTHING.into()]);
        self.classes.retain(|class| seen.insert(class.clone()));
        for class in &self.classes {
            builder.kb.entity(class, 1);
        }
        ontology.classes = self.classes;
        let constants = &mut builder.kb.constants;
        ontology.unused_individuals.retain(|individual| {
            let is_unused = constants.find(individual).is_none();
            constants.intern(individual);
            is_unused
        });
        ontology.vocabulary = builder.vocabulary.clone().unwrap_or_default();
        builder.kb.ontology = Some(ontology);
    }
}
