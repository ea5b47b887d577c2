//! Reads OWL's functional syntax, by recursive descent.

use super::constructors::Constructor;
use super::convert::add_item;
use super::detect::skip_space_and_comments;
use super::document::DocumentBuilder;
use super::errors::{error_at, too_deep};
use super::tree::Tree;
use crate::base::shortened;
use crate::kb::owl::{Literal, MAX_DEPTH, Name};
use crate::kb::{Diagnostic, Source, Span, iri};
use crate::parse::error::ReadError;
use crate::parse::syntax::canonical_number;

/// Turns an IRI in angle brackets, or any other word, into a name.
pub(super) type Resolve<'a> = dyn FnMut(&str, Span) -> Result<Name, Diagnostic> + 'a;

pub(super) struct FunctionalParser<'a> {
    pub source: &'a Source,
    pub offset: usize,
}

/// The value of the string with which `text` starts, and the text after its closing quote. A backslash escapes only
/// a quote or another backslash.
fn split_string(text: &str) -> Option<(String, &str)> {
    let mut value = String::new();
    let mut characters = text[1..].chars();
    loop {
        match characters.next()? {
            '"' => return Some((value, characters.as_str())),
            '\\' if characters.as_str().starts_with(['"', '\\']) => value.extend(characters.next()),
            character => value.push(character),
        }
    }
}

/// The length of the word with which `text` starts. In a prefixed name, a backslash protects a delimiter.
fn word_len(text: &str) -> usize {
    let is_delimiter = |next: char| next.is_whitespace() || "()<>\"=#".contains(next);
    let is_escaped = |offset: usize| {
        text[..offset].ends_with('\\') && iri::local_escape_len(&text[offset - 1..]).is_some()
    };
    text.match_indices(is_delimiter)
        .map(|(offset, _)| offset)
        .find(|&offset| !is_escaped(offset))
        .unwrap_or(text.len())
}

impl<'a> FunctionalParser<'a> {
    /// Skips space and comments, and gives the text that is left.
    fn rest(&mut self) -> &'a str {
        let text = self.source.text();
        let rest = skip_space_and_comments(&text[self.offset..]);
        self.offset = text.len() - rest.len();
        rest
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token);
        if is_next {
            self.offset += token.len();
        }
        is_next
    }

    fn error(&self, message: impl Into<String>, hint: &str) -> Diagnostic {
        error_at(self.source, self.offset, message, hint)
    }

    fn expect(&mut self, token: &str, hint: &str) -> Result<(), Diagnostic> {
        if self.eat(token) { Ok(()) } else { Err(self.error(format!("expected `{token}`"), hint)) }
    }

    /// An IRI with its angle brackets, or else all up to the next space or delimiter, which may be nothing.
    fn word(&mut self) -> Result<(&'a str, Span), Diagnostic> {
        let rest = self.rest();
        let len = if rest.starts_with('<') {
            let end = rest.find(['>', '\n']).filter(|&end| rest[end..].starts_with('>'));
            end.ok_or_else(|| self.error("this IRI is never closed", "end it with `>`"))? + 1
        } else {
            word_len(rest)
        };
        self.offset += len;
        Ok((&rest[..len], Span::new(self.offset - len, self.offset)))
    }

    /// The next character must be a double quote.
    pub fn string(&mut self) -> Result<String, Diagnostic> {
        let rest = self.rest();
        let (value, after) = split_string(rest)
            .ok_or_else(|| self.error("this string is never closed", "end it with `\"`"))?;
        self.offset += rest.len() - after.len();
        Ok(value)
    }

    /// The literal for the string just read, with the language tag that follows it, if one does.
    pub fn with_language(&mut self, lexical_form: &str) -> Literal {
        let Some(tag) = self.source.text()[self.offset..].strip_prefix('@') else {
            return Literal::plain(lexical_form);
        };
        let len = tag.find(|next: char| !next.is_ascii_alphanumeric() && next != '-').unwrap_or(tag.len());
        self.offset += 1 + len;
        Literal::with_language(lexical_form, &tag[..len])
    }

    fn literal(&mut self, resolve: &mut Resolve) -> Result<Literal, Diagnostic> {
        let lexical_form = self.string()?;
        if !self.source.text()[self.offset..].starts_with("^^") {
            return Ok(self.with_language(&lexical_form));
        }
        self.offset += "^^".len();
        let (datatype, span) = self.word()?;
        Ok(Literal::with_datatype(&lexical_form, resolve(datatype, span)?))
    }

    pub fn tree(&mut self, resolve: &mut Resolve) -> Result<Tree, Diagnostic> {
        self.subtree(resolve, 0)
    }

    /// Whether a word that is no constructor comes next.
    fn is_at_name(&mut self) -> bool {
        let rest = self.rest();
        let word = &rest[..word_len(rest)];
        !word.is_empty() && Constructor::find(word).is_none()
    }

    fn subtree(&mut self, resolve: &mut Resolve, depth: usize) -> Result<Tree, Diagnostic> {
        if self.rest().starts_with('"') {
            return self.literal(resolve).map(Tree::Literal);
        }
        let (word, span) = self.word()?;
        if depth > MAX_DEPTH {
            return Err(too_deep(self.source, span));
        }
        if word.contains([':', '<']) || !self.eat("(") {
            self.offset = span.end as usize;
            if word.is_empty() {
                let message = "expected a name, a literal or a constructor";
                return Err(self.error(message, "parts have only space between them"));
            }
            return word.parse().map(Tree::Count).or_else(|_| resolve(word, span).map(Tree::Name));
        }
        let mut parts = Vec::new();
        while !self.eat(")") {
            if self.rest().is_empty() {
                let message = format!("`{}(` is never closed", shortened(word, 40));
                return Err(Diagnostic::error(self.source, span, message, "add `)`"));
            }
            let start = self.offset;
            // The class of a key stands before a bracket, and is no constructor for that.
            let part = if word == "HasKey" && self.is_at_name() {
                let (class, span) = self.word()?;
                Tree::Name(resolve(class, span)?)
            } else {
                self.subtree(resolve, depth + 1)?
            };
            if part.is_axiom() {
                return Err(error_at(
                    self.source,
                    start,
                    "an axiom inside another",
                    "is a `)` missing before this?",
                ));
            }
            parts.push(part);
        }
        Tree::apply(word, parts, self.source, span)
    }

    /// `0.9 ::`, an extension of ours, which the page writes before an axiom whose weight is edited.
    fn weight(&mut self) -> Option<String> {
        let rest = self.rest();
        let numeral = &rest[..rest.find(|next: char| !next.is_ascii_digit() && !"-.".contains(next))?];
        let after = rest[numeral.len()..].trim_start().strip_prefix("::")?;
        let weight = canonical_number(numeral).ok()?;
        self.offset += rest.len() - after.len();
        Some(weight.into_owned())
    }

    fn prefix_declarations(&mut self, builder: &mut DocumentBuilder) -> Result<(), Diagnostic> {
        const HINT: &str = "a prefix is declared as in `Prefix(ex:=<http://example.org/>)`";
        while self.eat("Prefix") {
            self.expect("(", HINT)?;
            let (prefix, _) = self.word()?;
            self.expect("=", HINT)?;
            let (namespace, span) = self.word()?;
            let (Some(prefix), Some(namespace)) = (prefix.strip_suffix(':'), namespace.strip_prefix('<'))
            else {
                return Err(error_at(self.source, span.start as usize, "this declares no prefix", HINT));
            };
            builder.declare_prefix(prefix, &iri::resolve(None, namespace.trim_end_matches('>')));
            self.expect(")", HINT)?;
        }
        Ok(())
    }
}

/// In a document, a name is an IRI or has a prefix. This syntax has no base.
fn resolve_in_document(builder: &mut DocumentBuilder, word: &str, span: Span) -> Result<Name, Diagnostic> {
    if let Some(reference) = word.strip_prefix('<') {
        Ok(builder.name(&iri::resolve(None, reference.trim_end_matches('>'))))
    } else if word.contains(':') {
        builder.expand_prefixed(word, span)
    } else {
        let message = format!("`{}` has no prefix", shortened(word, 40));
        Err(Diagnostic::error(
            builder.source,
            span,
            message,
            "write a name as `:Name`, `ex:Name` or `<http://…>`",
        ))
    }
}

pub(super) fn read_document(builder: &mut DocumentBuilder) -> Result<(), ReadError> {
    const HINT: &str = "after the prefixes comes `Ontology(`, then the axioms, then `)`";
    let mut parser = FunctionalParser { source: builder.source, offset: 0 };
    parser.prefix_declarations(builder)?;
    parser.expect("Ontology", HINT)?;
    let opening = parser.offset;
    parser.expect("(", HINT)?;
    while !parser.eat(")") {
        if parser.rest().is_empty() {
            let hint = "add `)` after the last axiom; or is the file cut off?";
            let error = error_at(parser.source, opening, "`Ontology(` is never closed", hint);
            let text = parser.source.text();
            let closing = if text.ends_with('\n') { ")\n" } else { "\n)" };
            return Err(error.fixed_by_adding(text.len() as u32, closing).into());
        }
        let start = parser.offset;
        let weight = parser.weight();
        let tree = parser.tree(&mut |word, span| resolve_in_document(builder, word, span))?;
        let document = &mut builder.document;
        match tree {
            // The ontology IRI or the version IRI.
            Tree::Name(name) if document.axioms.is_empty() && document.names.len() < 2 => {
                document.namespaces.push(name.trim_matches(['<', '>']).into());
                document.names.push(name);
            }
            _ => add_item(builder, &tree, weight, Span::new(start, parser.offset))?,
        }
    }
    parser.rest();
    builder.document.end = parser.offset;
    Ok(())
}
