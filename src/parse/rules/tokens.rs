//! A cursor over the tokens of the rule language, with one token of lookahead and recovery after an error.

use std::ops::Range;

use super::lexer::{Lexer, Token};
use crate::kb::{Diagnostic, Source, Span, Vocabulary};
use crate::parse::syntax::LINE_BREAKS;

pub(super) struct Tokens<'a> {
    pub source: &'a Source,
    /// The source's text, up to the end of the range that is parsed.
    pub text: &'a str,
    pub lexer: Lexer<'a>,
    /// The current token, which has not been consumed.
    pub token: Token,
    pub span: Span,
    /// The span of the last token that was consumed.
    pub previous: Span,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a Source, range: Range<usize>, vocabulary: Option<&'a Vocabulary>) -> Self {
        let text = &source.text()[..range.end];
        let mut lexer = Lexer::new(text, range.start, vocabulary);
        let (token, span) = lexer.next();
        Self { source, text, lexer, token, span, previous: Span::new(range.start, range.start) }
    }

    pub fn seek(&mut self, position: usize) {
        self.lexer.seek(position);
        self.span = Span::new(position, position);
        self.advance();
    }

    /// The text of the current token.
    #[inline]
    pub fn current(&self) -> &'a str {
        &self.text[self.span.range()]
    }

    /// The text from the current token on.
    pub fn rest(&self) -> &'a str {
        &self.text[self.span.start as usize..]
    }

    /// The blanks and comments before the current token.
    pub fn gap(&self) -> &'a str {
        &self.text[self.previous.end as usize..self.span.start as usize]
    }

    pub fn advance(&mut self) {
        self.previous = self.span;
        (self.token, self.span) = self.lexer.next();
    }

    /// Consumes the current token if it is this one.
    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    #[cold]
    pub fn error(&self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.source, span, message, hint)
    }

    /// Whether the token looks like the start of a statement: a label or `?-`, or a name on a new line.
    pub fn starts_statement(&self) -> bool {
        match self.token {
            Token::Label | Token::Ask | Token::End => true,
            Token::Name | Token::Number => self.gap().contains(LINE_BREAKS),
            _ => false,
        }
    }

    /// After an error in the statement whose first token is `first`, skips to where the next most likely starts.
    pub fn recover(&mut self, first: Span) {
        if self.token == Token::Other && self.span == first {
            self.lexer.skip_line();
            self.advance();
            return;
        }
        loop {
            let is_on_new_line = self.gap().contains(LINE_BREAKS);
            let follows_connective =
                self.text[self.previous.range()].ends_with([',', '-', '>', '(', '←', '→', '∧', '|', '∨']);
            let resumes =
                self.span != first && is_on_new_line && !follows_connective && self.starts_statement();
            if resumes || self.token == Token::End {
                return;
            }
            // The dot in `p(example.org)` ends no statement.
            if self.eat(Token::Dot) && (!self.gap().is_empty() || self.token != Token::Name) {
                return;
            }
            self.advance();
        }
    }
}
