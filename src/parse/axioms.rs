//! Axioms to statements: merges repeats, settles which names are properties, and makes a predicate of each class and property.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};

use super::Unread;
use super::build::Builder;
use super::owl::{self, Document, Likeness, Stated, as_role_axiom, likeness, typed_axiom};
use super::parser::Parser;
use crate::base::{Budget, Id, counted};
use crate::kb::{
    ConstantId, Content, Diagnostic, Expr, FileId, KnowledgeBase, NOTHING, Name, Source, Span, Statement,
    StatementId, THING, Vocabulary,
};

#[derive(Default)]
pub(super) struct Axioms {
    /// The statements that say the same, by what they say.
    meanings: HashMap<Expr, Vec<StatementId>>,
    /// The places among the axioms of those that were typed, and could be about classes or about properties.
    ambiguous: Vec<usize>,
    classes: Vec<Name>,
}

/// The predicate and the arguments of an assertion that is one atom.
pub(super) fn as_atom(axiom: &Expr) -> Option<(&Name, &[Expr])> {
    match axiom.view() {
        (
            "ClassAssertion" | "ObjectPropertyAssertion" | "DataPropertyAssertion",
            [Expr::Name(name), arguments @ ..],
        ) if !name.starts_with("owl:") => Some((name, arguments)),
        _ => None,
    }
}

/// The axiom about properties that one about plain names is, if one of them is known to be a property.
pub(super) fn about_roles(axiom: &Expr, is_role: &dyn Fn(&str) -> bool) -> Option<Expr> {
    as_role_axiom(axiom).filter(|own| own.view().1.iter().filter_map(Expr::name).any(|name| is_role(name)))
}

impl KnowledgeBase {
    pub(super) fn is_binary(&self, name: &str) -> bool {
        self.predicates.find(name).is_some_and(|own| self.arities[own] == 2)
    }
}

impl Builder {
    /// Reads the OWL document that each source starts with, if any.
    pub fn documents(
        &mut self,
        sources: &[Source],
        budget: &mut Budget,
    ) -> Result<std::vec::IntoIter<Option<Document>>, Unread> {
        let (mut vocabulary, mut documents) = (Vocabulary::default(), Vec::new());
        for source in sources {
            if source.handling().language == Some(crate::kb::Language::Owl)
                && owl::syntax(source.text()).is_none()
            {
                let hint = "the syntaxes that are read are functional, RDF/XML, OWL/XML, Turtle and N-Triples; for rules and typed axioms, choose that format: --format dl";
                return Err(super::decode::refusal(
                    source.name(),
                    "this does not start as an OWL document does",
                    hint,
                )
                .into());
            }
            let number = documents.iter().flatten().count();
            let read = owl::syntax(source.text())
                .map(|syntax| owl::document(source, (syntax, number), &mut vocabulary, budget));
            documents.push(read.transpose()?);
        }
        vocabulary.finish();
        let (imports, warnings) = missing_imports(&documents, sources);
        warnings.into_iter().for_each(|warning| self.diagnostics.push(warning));
        (self.vocabulary, self.kb.missing_imports) = (Some(vocabulary.into()), imports);
        self.has_documents = documents.iter().any(Option::is_some);
        Ok(documents.into_iter())
    }

    pub fn document(&mut self, document: Document, file: FileId) {
        self.kb.ontology.get_or_insert_default();
        self.axioms.classes.extend(document.classes);
        for stated in document.axioms {
            // Its label is somewhere inside it.
            let start = stated.span.start + u32::from(stated.label.is_some());
            self.axiom(stated, start, file);
        }
    }

    /// Reads the statement that the parser has just been at as an axiom, if it is one, and says whether it is.
    pub fn typed_axiom(&mut self, parser: &mut Parser, is_rule: bool, file: FileId) -> bool {
        if is_rule && parser.vocabulary.is_none() {
            return false;
        }
        let Some(vocabulary) = self.vocabulary.clone() else { return false };
        let (source, opening) = (parser.source, parser.opening);
        let is_goal = source.text()[opening..].starts_with("?-");
        let rest = source.text()[opening + if is_goal { 2 } else { 0 }..].trim_start();
        let (start, likeness) = (source.text().len() - rest.len(), likeness(rest));
        if likeness < if is_rule { Likeness::Functional } else { Likeness::Some } {
            return false;
        }
        match typed_axiom(source, start, &vocabulary) {
            Ok((axiom, end)) => {
                let (clause, span) = (&parser.clause, Span::new(parser.first, end));
                self.kb.ontology.get_or_insert_default();
                if is_goal {
                    self.default_goal(source.text()[start..end].trim_end_matches('.').into(), file, span);
                } else {
                    let (label, weight) = (
                        clause.label.as_ref().map(|(own, _)| own.to_string()),
                        clause.weight.as_deref().map(String::from),
                    );
                    if let Some((label, span)) = &clause.label {
                        self.label(label, (file, *span));
                    }
                    let is_ambiguous = likeness != Likeness::Functional && as_role_axiom(&axiom).is_some();
                    let place = self.kb.ontology().map_or(0, |ontology| ontology.axioms.len());
                    if self.axiom(Stated { axiom, label, weight, span }, clause.start, file) && is_ambiguous {
                        self.axioms.ambiguous.push(place);
                    }
                }
                parser.resume(end);
            }
            Err(_) if likeness == Likeness::Some => return false,
            Err(error) => {
                parser.resume(source.line_around(error.span.start).end as usize);
                self.diagnostics.push(error);
            }
        }
        true
    }

    /// Says whether it is a new statement.
    fn axiom(&mut self, Stated { axiom, label, weight, span }: Stated, start: u32, file: FileId) -> bool {
        let (mut label, weight) =
            (label.map(|own| self.kb.words.intern(&own).0), weight.map(|own| self.kb.words.intern(&own).0));
        let mut id = StatementId::new(self.kb.statements.len());
        let is_typed = span.start >= self.kb.rules_start[file];
        match self.axioms.meanings.entry(axiom.normalized()) {
            Entry::Vacant(entry) => drop(entry.insert(vec![id])),
            Entry::Occupied(mut entry) => {
                let is_it = |own: &&StatementId| {
                    let Statement { id: known, weight: its, .. } = self.kb.statements[**own];
                    if is_typed {
                        label.is_none() && its == weight
                    } else {
                        label.is_none() || known.is_none_or(|known| Some(known) == label)
                    }
                };
                match entry.get().iter().find(is_it) {
                    Some(&earlier) => id = earlier,
                    None => entry.get_mut().push(id),
                }
            }
        }
        // Ontologies use labels for remarks too, so a second use is no error there.
        if let Some(word) = label.filter(|_| !is_typed)
            && self.owner(word, id) != id
        {
            let message =
                format!("the label `{}` is already used, so this axiom gets a number", &self.kb.words[word]);
            self.warn(file, span, message, "give each axiom a label of its own");
            label = None;
        }
        if id.index() < self.kb.statements.len() {
            let earlier = &mut self.kb.statements[id];
            earlier.start += u32::from(earlier.id.is_none() && label.is_some());
            (earlier.id, earlier.weight) = (earlier.id.or(label), earlier.weight.or(weight));
            return false;
        }
        let content = match as_atom(&axiom) {
            Some((name, arguments)) => {
                let predicate = ConstantId::new(self.entity(name, arguments.len(), (file, span)).index());
                let KnowledgeBase { facts, constants, .. } = &mut self.kb;
                Content::Fact(
                    facts.push(
                        [predicate]
                            .into_iter()
                            .chain(arguments.iter().map(|own| constants.intern(&own.constant().0))),
                    ),
                )
            }
            None => Content::Axiom(axiom.is_assertion()),
        };
        self.kb.statements.push(Statement {
            id: label,
            weight,
            file,
            span,
            start: if label.is_some() || is_typed { start } else { span.start },
            content,
        });
        self.kb.ontology.get_or_insert_default().axioms.push((id, axiom));
        true
    }

    /// OWL lets one IRI be a class and a property. A plain name has one arity, as everywhere among rules.
    fn entity(&mut self, name: &str, arity: usize, (file, span): (FileId, Span)) -> crate::kb::PredicateId {
        let predicate = self.kb.entity(name, arity);
        if predicate.index() == self.first_uses.len() {
            self.first_uses.push((file, span));
            if let Some(other) =
                self.kb.predicates.find(name).filter(|&other| other != predicate && !name.contains(':'))
            {
                let (what, place) =
                    (if arity == 1 { "class" } else { "property" }, self.place(self.first_uses[other], file));
                let message = format!(
                    "`{name}` is a {what} here, but has {} on {place}",
                    counted(self.kb.arities[other], "argument")
                );
                self.error(file, span, message, "a class takes one argument, and a property two".into());
            }
        }
        predicate
    }

    pub fn finish_axioms(&mut self) {
        let Some(mut ontology) = self.kb.ontology.take() else { return };
        let (mut classes, mut ambiguous) =
            (std::mem::take(&mut self.axioms.classes), std::mem::take(&mut self.axioms.ambiguous));
        let mut enter = |this: &mut Self, (id, axiom): &(StatementId, Expr)| {
            let Statement { file, span, .. } = this.kb.statements[*id];
            axiom.each_leaf(&mut |leaf, sort| match (leaf, sort) {
                (Expr::Name(name), b'C' | b'R' | b'H' | b'D') => {
                    this.entity(name, if sort == b'C' { 1 } else { 2 }, (file, span));
                    classes.extend((sort == b'C').then(|| name.clone()));
                }
                (_, b'I' | b'L') => {
                    let (constant, is_exact) = leaf.constant();
                    this.kb.constants.intern(&constant);
                    ontology.has_odd_literals |= !is_exact;
                }
                _ => {}
            });
        };
        for (_, axiom) in
            ontology.axioms.iter().enumerate().filter(|(at, _)| ambiguous.binary_search(at).is_err())
        {
            enter(self, axiom);
        }
        // Being a property spreads along inclusions, either way. Whatever it does not reach is a class.
        let mut before = usize::MAX;
        while std::mem::replace(&mut before, ambiguous.len()) > ambiguous.len() {
            ambiguous.reverse();
            ambiguous.retain(|&at| {
                let Some(axiom) = about_roles(&ontology.axioms[at].1, &|name| self.kb.is_binary(name)) else {
                    return true;
                };
                ontology.axioms[at].1 = axiom;
                enter(self, &ontology.axioms[at]);
                false
            });
        }
        ambiguous.sort_unstable();
        ambiguous.into_iter().for_each(|at| enter(self, &ontology.axioms[at]));
        let mut seen: HashSet<Name> = [THING.into(), NOTHING.into()].into_iter().collect();
        classes.retain(|class| seen.insert(class.clone()));
        classes.iter().for_each(|class| _ = self.kb.entity(class, 1));
        (ontology.classes, ontology.vocabulary) = (classes, self.vocabulary.clone().unwrap_or_default());
        self.kb.ontology = Some(ontology);
    }
}

/// Warns of each import that none of the documents is.
fn missing_imports(documents: &[Option<Document>], sources: &[Source]) -> (Vec<Name>, Vec<Diagnostic>) {
    let is_given = |name: &Name| {
        documents
            .iter()
            .flatten()
            .flat_map(|own| &own.names)
            .any(|own| own.trim_end_matches(['>', '#', '/']) == name.trim_end_matches(['>', '#', '/']))
    };
    let imports = documents.iter().zip(sources).flat_map(|(own, source)| {
        own.iter().flat_map(|own| &own.imports).map(move |import| (source, import))
    });
    let warning = |(source, (name, span)): (_, &(Name, Span))| {
        (
            name.clone(),
            Diagnostic::warning(
                source,
                *span,
                format!("{name} is imported, but not among the files"),
                "imports are never fetched: download it, and open it with this one",
            ),
        )
    };
    imports.filter(|(_, (name, _))| !is_given(name)).map(warning).unzip()
}
