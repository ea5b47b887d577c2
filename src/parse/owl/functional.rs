//! OWL's functional syntax.

use super::{Reading, Unread, applied, place, too_deep};
use crate::base::shortened;
use crate::kb::{DEEPEST, Diagnostic, Expr, Name, Source, Span, literal_parts};

/// Turns an IRI in angle brackets, or any other word, into a name.
pub(super) type Naming<'a> = dyn FnMut(&str, Span) -> Result<Name, Diagnostic> + 'a;

pub(super) struct Cursor<'a> {
    pub source: &'a Source,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    /// What is left, after any space and comments.
    fn rest(&mut self) -> &'a str {
        let text = self.source.text();
        let mut rest = text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|own| !matches!(own, '\n' | '\r')).trim_start();
        }
        self.at = text.len() - rest.len();
        rest
    }

    fn eat(&mut self, sign: &str) -> bool {
        let found = self.rest().starts_with(sign);
        self.at += if found { sign.len() } else { 0 };
        found
    }

    fn error(&self, at: usize, message: impl Into<String>, hint: &str) -> Diagnostic {
        Diagnostic::error(self.source, place(self.source, at), message, hint)
    }

    fn expect(&mut self, sign: &str, hint: &str) -> Result<(), Diagnostic> {
        if self.eat(sign) { Ok(()) } else { Err(self.error(self.at, format!("expected `{sign}`"), hint)) }
    }

    /// An IRI with its angle brackets, or else all up to the next space or sign.
    fn word(&mut self) -> Result<(&'a str, Span), Diagnostic> {
        let rest = self.rest();
        let len = if rest.starts_with('<') {
            let end = rest.find(['>', '\n']).filter(|&end| rest[end..].starts_with('>'));
            end.ok_or_else(|| self.error(self.at, "this IRI is never closed", "end it with `>`"))? + 1
        } else {
            rest.find(|own: char| own.is_whitespace() || "()<>\"=#".contains(own)).unwrap_or(rest.len())
        };
        self.at += len;
        Ok((&rest[..len], Span::new(self.at - len, self.at)))
    }

    pub fn literal(&mut self, naming: &mut Naming) -> Result<Expr, Diagnostic> {
        let rest = self.rest();
        let (value, after) = literal_parts(rest);
        if after.is_empty() && (rest.len() < 2 || !rest.ends_with('"')) {
            return Err(self.error(self.at, "this string is never closed", "end it with `\"`"));
        }
        self.at += rest.len() - after.len();
        let suffix = if after.starts_with("^^") {
            self.at += 2;
            let (mut word, span) = self.word()?;
            // Among rules, a brace, a comma or a full stop may follow.
            word = if word.starts_with('<') {
                word
            } else {
                word.split(['}', ',']).next().unwrap_or(word).trim_end_matches('.')
            };
            self.at = span.start as usize + word.len();
            format!("^^{}", naming(word, span)?)
        } else if let Some(tag) = after.strip_prefix('@') {
            let len = tag.find(|own: char| !own.is_ascii_alphanumeric() && own != '-').unwrap_or(tag.len());
            self.at += 1 + len;
            format!("@{}", tag[..len].to_ascii_lowercase())
        } else {
            String::new()
        };
        Ok(Expr::literal(&value, &suffix))
    }

    /// An expression, and the annotations on it.
    pub fn expression(&mut self, naming: &mut Naming, depth: usize) -> Result<(Expr, Vec<Expr>), Diagnostic> {
        if self.rest().starts_with('"') {
            return Ok((self.literal(naming)?, Vec::new()));
        }
        let (word, span) = self.word()?;
        if depth > DEEPEST {
            return Err(too_deep(self.source, span));
        } else if word.contains([':', '<']) || !self.eat("(") {
            self.at = span.end as usize;
            return match word.parse() {
                Ok(count) => Ok((Expr::Count(count), Vec::new())),
                _ if word.is_empty() => Err(self.error(
                    self.at,
                    "expected a name, a literal or a constructor",
                    "parts have only space between them",
                )),
                _ => Ok((Expr::Name(naming(word, span)?), Vec::new())),
            };
        }
        let mut parts = Vec::new();
        while !self.eat(")") {
            if self.rest().is_empty() {
                return Err(Diagnostic::error(
                    self.source,
                    span,
                    format!("`{}(` is never closed", shortened(word, 40)),
                    "add `)`",
                ));
            }
            let start = self.at;
            parts.push(self.expression(naming, depth + 1)?.0);
            if parts.last().is_some_and(|part| part.sort() == b'A') {
                return Err(self.error(start, "an axiom inside another", "is a `)` missing before this?"));
            }
        }
        applied(self.source, span, word, parts)
    }

    /// `0.9 ::`, which the page writes before an axiom whose weight is edited.
    fn weight(&mut self) -> Option<String> {
        let rest = self.rest();
        let number = &rest[..rest.find(|own: char| !own.is_ascii_digit() && !"-.".contains(own))?];
        let after = rest[number.len()..].trim_start().strip_prefix("::")?;
        let weight = crate::parse::literal::number(number).ok()?;
        self.at += rest.len() - after.len();
        Some(weight.into_owned())
    }
}

pub(super) fn read(reading: &mut Reading) -> Result<(), Unread> {
    const PREFIX: &str = "a prefix is declared as in `Prefix(ex:=<http://example.org/>)`";
    const SHAPE: &str = "after the prefixes comes `Ontology(`, then the axioms, then `)`";
    let source = reading.source;
    let mut cursor = Cursor { source, at: 0 };
    while cursor.eat("Prefix") {
        cursor.expect("(", PREFIX)?;
        let (prefix, _) = cursor.word()?;
        cursor.expect("=", PREFIX)?;
        let (iri, span) = cursor.word()?;
        let (Some(prefix), Some(iri)) = (prefix.strip_suffix(':'), iri.strip_prefix('<')) else {
            return Err(cursor.error(span.start as usize, "this declares no prefix", PREFIX).into());
        };
        reading.declare(prefix, iri.trim_end_matches('>'));
        cursor.expect(")", PREFIX)?;
    }
    cursor.expect("Ontology", SHAPE)?;
    let opening = cursor.at;
    cursor.expect("(", SHAPE)?;
    while !cursor.eat(")") {
        if cursor.rest().is_empty() {
            return Err(cursor
                .error(
                    opening,
                    "`Ontology(` is never closed",
                    "add `)` after the last axiom; or is the file cut off?",
                )
                .into());
        }
        let (start, weight) = (cursor.at, cursor.weight());
        let naming = &mut |word: &str, span| match word.strip_prefix('<') {
            Some(iri) => Ok(reading.vocabulary.name(iri.trim_end_matches('>'))),
            None if word.contains(':') => reading.prefixed(word, span),
            None => Err(Diagnostic::error(
                source,
                span,
                format!("`{}` has no prefix", shortened(word, 40)),
                "write a name as `:Name`, `ex:Name` or `<http://…>`",
            )),
        };
        match cursor.expression(naming, 0)? {
            (Expr::Name(name), _)
                if reading.document.axioms.is_empty() && reading.document.names.len() < 2 =>
            {
                reading.document.names.push(name)
            }
            item => reading.take(item, weight, Span::new(start, cursor.at))?,
        }
    }
    cursor.rest();
    reading.document.end = cursor.at;
    Ok(())
}
