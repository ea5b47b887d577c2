//! Splits the rule language into tokens. It never fails: what it cannot read is a token too.

use unicode_ident::{is_xid_continue, is_xid_start};

use crate::kb::{Span, Vocabulary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Name,
    Number,
    Text,
    Label,
    Open,
    Close,
    Comma,
    Dot,
    /// `:-`, with the head on its left.
    If,
    /// `->`, with the head on its right.
    Then,
    Ask,
    Weight,
    Bang,
    UnclosedText,
    UnclosedLabel,
    /// A character that starts no token.
    Other,
    End,
}

/// Longer spellings come before their prefixes.
const SIGNS: [(&str, Token); 18] = [
    (":-", Token::If),
    ("::", Token::Weight),
    ("<-", Token::If),
    ("←", Token::If),
    ("->", Token::Then),
    ("→", Token::Then),
    ("∧", Token::Comma),
    ("?-", Token::Ask),
    ("!=", Token::Other),
    ("<=", Token::Other),
    (">=", Token::Other),
    ("=<", Token::Other),
    ("==", Token::Other),
    ("<>", Token::Other),
    ("=>", Token::Other),
    ("\\=", Token::Other),
    ("\\+", Token::Other),
    ("!", Token::Bang),
];

pub(crate) fn starts_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// Persian and Indic scripts need the two joiners inside words.
pub(crate) fn continues_name(character: char) -> bool {
    is_xid_continue(character) || matches!(character, '\u{200c}' | '\u{200d}')
}

/// Pasted text brings spaces of no width and marks of direction with it.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// With one, IRIs, prefixed names and labels in single quotes are names.
    vocabulary: Option<&'a Vocabulary>,
    /// The `%:` comments passed so far, without that sign.
    pub templates: Vec<Span>,
    /// For a goal over files in other formats, whose names it may use.
    pub foreign: Option<Foreign<'a>>,
}

pub(crate) struct Foreign<'a> {
    pub kb: &'a crate::kb::KnowledgeBase,
    pub source: &'a crate::kb::Source,
    /// What the last token means, if it is such a name.
    pub meaning: Option<crate::parse::goal::foreign::Meaning>,
    pub last: Token,
    pub depth: i32,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize, vocabulary: Option<&'a Vocabulary>) -> Self {
        Self { text, at, vocabulary, templates: Vec::new(), foreign: None }
    }

    pub fn go_to(&mut self, at: usize) {
        self.at = at;
        self.templates.retain(|span| (span.start as usize) < at);
    }

    #[inline]
    pub fn next(&mut self) -> (Token, Span) {
        self.skip_blanks();
        let start = self.at;
        let token = if self.foreign.is_some() { self.foreign_token() } else { self.token() };
        (token, Span::new(start, self.at))
    }

    #[cold]
    fn foreign_token(&mut self) -> Token {
        let Some(mut foreign) = self.foreign.take() else { return self.token() };
        foreign.meaning = crate::parse::goal::foreign::goal_term(
            foreign.kb,
            foreign.source,
            self.at,
            (foreign.last, foreign.depth > 0),
        );
        self.at += foreign.meaning.as_ref().map_or(0, |own| own.len);
        foreign.last = if foreign.meaning.is_some() { Token::Name } else { self.token() };
        foreign.depth += i32::from(foreign.last == Token::Open) - i32::from(foreign.last == Token::Close);
        self.foreign.insert(foreign).last
    }

    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(b'\n')
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|character| !wanted(character)).unwrap_or(self.rest().len());
    }

    pub fn skip_line(&mut self) {
        self.skip_while(|character| !matches!(character, '\n' | '\r'));
    }

    #[inline]
    fn skip_blanks(&mut self) {
        while self.at < self.text.len() {
            let start = self.at;
            match self.byte(0) {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'%' => {
                    let is_template = self.byte(1) == b':' && self.byte(2) != b'-';
                    self.skip_line();
                    if is_template {
                        self.templates.push(Span::new(start + 2, self.at));
                    }
                }
                0x80.. => self.skip_while(is_blank),
                _ => {}
            }
            if self.at == start {
                return;
            }
        }
    }

    #[inline]
    fn token(&mut self) -> Token {
        let Some(first) = self.rest().chars().next() else { return Token::End };
        if let Some(len) = self.vocabulary.and_then(|own| own.scan(self.rest())) {
            self.at += len;
            return Token::Name;
        }
        let digit_follows = self.byte(first.len_utf8()).is_ascii_digit();
        let single = match first {
            '(' => Token::Open,
            ')' => Token::Close,
            ',' => Token::Comma,
            '.' => Token::Dot,
            '[' => return self.label(),
            '"' => return self.text(first, &['"']),
            '“' | '”' | '„' => return self.text(first, &['”', '“']),
            '0'..='9' => return self.number(first),
            '-' | '−' if digit_follows => return self.number(first),
            _ if starts_name(first) => return self.name(),
            _ => match SIGNS.iter().find(|(sign, _)| self.rest().starts_with(sign)) {
                Some(&(sign, token)) => {
                    self.at += sign.len();
                    return token;
                }
                None => Token::Other,
            },
        };
        self.at += first.len_utf8();
        single
    }

    #[inline]
    fn name(&mut self) -> Token {
        while self.byte(0).is_ascii_alphanumeric() || self.byte(0) == b'_' {
            self.at += 1;
        }
        if !self.byte(0).is_ascii() {
            self.skip_while(continues_name);
        }
        Token::Name
    }

    /// Takes the letters that cling to the digits too, so that `2nd` is one bad number.
    fn number(&mut self, first: char) -> Token {
        self.at += first.len_utf8();
        loop {
            self.skip_while(continues_name);
            let after_exponent = self.text[..self.at].ends_with(['e', 'E']);
            let goes_on = self.byte(0) == b'.' || after_exponent && matches!(self.byte(0), b'+' | b'-');
            if !(goes_on && self.byte(1).is_ascii_digit()) {
                return Token::Number;
            }
            self.at += 1;
        }
    }

    fn label(&mut self) -> Token {
        self.at += 1;
        self.skip_while(|character| !matches!(character, '[' | ']' | '\n' | '\r'));
        if self.byte(0) != b']' {
            return Token::UnclosedLabel;
        }
        self.at += 1;
        Token::Label
    }

    fn text(&mut self, opening: char, closing: &[char]) -> Token {
        self.at += opening.len_utf8();
        let mut escaped = false;
        for character in self.rest().chars().take_while(|character| !matches!(character, '\n' | '\r')) {
            self.at += character.len_utf8();
            if !escaped && closing.contains(&character) {
                return Token::Text;
            }
            escaped = !escaped && character == '\\';
        }
        Token::UnclosedText
    }
}
