//! Writes the documents of a knowledge base as one text, in functional syntax, for the editor and for links.

use std::fmt::Write;

use foldhash::{HashMap, HashSet};

use super::syntax;
use crate::kb::{Expr, KnowledgeBase, Ontology, Vocabulary};

fn prefixes(vocabulary: &Vocabulary) -> String {
    vocabulary.prefixes.iter().map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n")).collect()
}

/// What must stand before rules and axioms that use the knowledge base's prefixes.
pub(crate) fn header(kb: &KnowledgeBase) -> String {
    kb.ontology().map_or_else(String::new, |ontology| prefixes(&ontology.vocabulary) + "Ontology()\n\n")
}

/// The namespace of most classes that are written in full, if the empty prefix is free for it.
fn home(ontology: &Ontology) -> Option<&str> {
    let mut counts = HashMap::<&str, usize>::default();
    let spaces = ontology
        .classes
        .iter()
        .filter_map(|name| name.strip_prefix('<'))
        .filter_map(|iri| Some(&iri[..=iri.rfind(['#', '/'])?]));
    spaces.for_each(|space| *counts.entry(space).or_default() += 1);
    counts
        .into_iter()
        .max_by_key(|&(space, count)| (count, space))
        .map(|(space, _)| space)
        .filter(|_| ontology.vocabulary.namespace("").is_none())
}

fn shortened(expr: &Expr, home: Option<&str>) -> Expr {
    match (expr, home) {
        (Expr::Apply(construct, parts), Some(_)) => {
            Expr::of(construct, parts.iter().map(|part| shortened(part, home)))
        }
        (Expr::Name(name), Some(home)) => {
            let local = name.strip_prefix('<').and_then(|iri| iri.strip_prefix(home)?.strip_suffix('>'));
            local
                .filter(|own| !own.is_empty() && crate::kb::local_len(own) == own.len())
                .map_or_else(|| expr.clone(), |own| Expr::named(&format!(":{own}")))
        }
        _ => expr.clone(),
    }
}

/// All the sources as one. A single text in functional syntax or in the rule language stays as it is.
pub(crate) fn document_text(kb: &KnowledgeBase) -> String {
    let sources = kb.sources.values();
    let is_kept = match sources {
        [only] => syntax(only.text()).is_none_or(|own| own == super::Syntax::Functional),
        _ => sources.iter().all(|source| syntax(source.text()).is_none()),
    };
    let Some(ontology) = kb.ontology().filter(|_| !is_kept) else {
        return sources.iter().map(|source| source.text()).collect::<Vec<_>>().join("\n");
    };
    let (home, vocabulary, mut used) = (home(ontology), &ontology.vocabulary, HashSet::default());
    let mut text = home.map_or_else(String::new, |home| format!("Prefix(:=<{home}>)\n"))
        + &prefixes(vocabulary)
        + "Ontology(\n";
    let mut line = |weight: Option<&str>, item: Expr| {
        writeln!(
            text,
            "{}{}",
            weight.map_or_else(String::new, |own| format!("{own} :: ")),
            shortened(&item, home)
        )
        .expect("a string takes any text");
    };
    let label = |text: &str| [Expr::named("rdfs:label"), Expr::literal(text, "")];
    for (id, axiom) in &ontology.axioms {
        let statement = &kb.statements[*id];
        if statement.span.start < kb.rules_start[statement.file] {
            let note = statement.is_labelled().then(|| Expr::of("Annotation", label(kb.id(*id))));
            line(
                kb.weight(*id),
                Expr::of(axiom.view().0, note.into_iter().chain(axiom.view().1.iter().cloned())),
            );
            axiom.each_leaf(&mut |leaf, _| used.extend(leaf.name()));
        }
    }
    kb.missing_imports.iter().for_each(|name| line(None, Expr::of("Import", [Expr::Name(name.clone())])));
    for class in ontology.classes.iter().filter(|class| !used.contains(class) && class.contains([':', '<'])) {
        line(None, Expr::of("Declaration", [Expr::of("Class", [Expr::Name(class.clone())])]));
    }
    let mut labels: Vec<_> = vocabulary.labels.iter().collect();
    labels.sort_unstable();
    for (name, words) in labels {
        let [property, value] = label(words);
        line(None, Expr::of("AnnotationAssertion", [property, Expr::Name(name.clone()), value]));
    }
    text += ")\n";
    text.extend(
        kb.sources
            .iter()
            .map(|(file, source)| &source.text()[kb.rules_start[file] as usize..])
            .filter(|rules| !rules.is_empty())
            .flat_map(|rules| ["\n", rules]),
    );
    text
}
