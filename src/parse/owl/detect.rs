//! Tells from the start of a text which syntax of OWL it is in. No text of the rule language is taken for
//! OWL.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Syntax {
    Functional,
    /// RDF/XML or OWL/XML.
    Xml,
    /// Turtle or N-Triples.
    Turtle,
}

/// `None` if the text is not OWL.
pub(crate) fn syntax(text: &str) -> Option<Syntax> {
    let text = skip_space_and_comments(text);
    if is_functional(text) {
        Some(Syntax::Functional)
    } else if let Some(rest) = text.strip_prefix('<').filter(|rest| !rest.starts_with('-')) {
        // This is either a tag or an IRI.
        let end = rest.find(|next: char| next == '>' || next.is_whitespace())?;
        let is_tag = rest.starts_with(['?', '!'])
            || !rest[end..].starts_with('>')
            || ["Ontology", "rdf:RDF"].contains(&&rest[..end]);
        Some(if is_tag { Syntax::Xml } else { Syntax::Turtle })
    } else {
        is_turtle(text).then_some(Syntax::Turtle)
    }
}

/// A comment runs from `#` to the end of the line.
pub(super) fn skip_space_and_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('#') {
        rest = rest.trim_start_matches(|next| !matches!(next, '\n' | '\r')).trim_start();
    }
    rest
}

fn skip_word(text: &str) -> &str {
    text.trim_start_matches(|next: char| next.is_alphanumeric() || "_-.".contains(next)).trim_start()
}

/// `Prefix(a, b).` and `Ontology(a).` are facts, so what follows the bracket decides.
fn is_functional(text: &str) -> bool {
    let after_opening =
        |word: &str| Some(text.strip_prefix(word)?.trim_start().strip_prefix('(')?.trim_start());
    let continues_ontology = |rest: &str| match rest.strip_prefix(')') {
        Some(rest) => !rest.trim_start().starts_with(['.', ',', '-', '→', '←', '∧', '<', ':']),
        None => rest.starts_with(['<', '#']) || skip_word(rest).starts_with(['(', ':']),
    };
    after_opening("Prefix").is_some_and(|rest| skip_word(rest).starts_with(':'))
        || after_opening("Ontology").is_some_and(continues_ontology)
}

fn is_turtle(text: &str) -> bool {
    let starts_with =
        |word: &str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    // A directive in the style of SPARQL has no `@`. `base x <- y` is a rule.
    let has_directive = |word: &str| {
        starts_with(word)
            && skip_word(text[word.len()..].trim_start())
                .trim_start_matches(':')
                .trim_start()
                .starts_with('<')
            && !text.lines().next().is_some_and(|line| line.contains("<-"))
    };
    ["@prefix", "@base", "_:"].into_iter().any(starts_with)
        || has_directive("prefix ")
        || has_directive("base ")
}
