//! The recursive-descent parser of the notation. From loosest to tightest, the operators are `⊔`, `⊓`, `∘`,
//! and the prefixes.

use super::likeness::{Likeness, likeness};
use super::phrase::{Keyword, Phrase, Sentence};
use crate::base::shortened;
use crate::kb::owl::{
    Axiom, Bound, Constant, KEYWORDS, Literal, MAX_DEPTH, NOTHING, Name, THING, Vocabulary,
};
use crate::kb::{Diagnostic, Source, Span};
use crate::parse::error::Parsed;
use crate::parse::owl::convert::axiom_or_unreadable;
use crate::parse::owl::errors::{error_at, span_at, too_deep};
use crate::parse::owl::functional::FunctionalParser;
use crate::parse::syntax::{canonical_number, continues_name, is_variable, starts_name};

const INCLUSION: &[&str] = &["⊑", "<=", "SubClassOf", "SubPropertyOf"];
const EQUIVALENCE: &[&str] = &["≡", "==", "EquivalentTo"];
const BOUND_SIGNS: [(&str, Bound); 3] = [("≥", Bound::Min), ("≤", Bound::Max), ("=", Bound::Exact)];
const BOUND_WORDS: [(&str, Bound); 3] = [("min", Bound::Min), ("max", Bound::Max), ("exactly", Bound::Exact)];
const HINT: &str = "an axiom looks like `A ⊓ ∃r.B ⊑ C`, or `A and r some B <= C`";

/// Reads the axiom at the byte `start`, in the notation or in functional syntax, and gives it with the byte
/// at which it ends.
pub(crate) fn read_axiom(source: &Source, start: usize, vocabulary: &Vocabulary) -> Parsed<(Axiom, usize)> {
    let mut parser =
        NotationParser { source, vocabulary, offset: start, open_brackets: 0, depth: 0, is_on_right: false };
    let axiom = if likeness(parser.rest()) == Likeness::Functional {
        parser.functional_axiom()?
    } else {
        parser.sentence()?.as_axiom().ok_or_else(|| {
            let message = "this mixes up classes, properties and individuals";
            Diagnostic::error(source, Span::new(start, parser.offset), message, HINT)
        })?
    };
    // At the end of a line, the full stop may be left out.
    if !parser.eat(&["."]) && !parser.rest().chars().next().is_none_or(|next| "\n\r%?".contains(next)) {
        return Err(parser.expected("the end of the axiom"));
    }
    Ok((axiom, start + source.text()[start..parser.offset].trim_end().len()))
}

/// The longest start of `text` whose characters all pass `test`.
fn leading(text: &str, test: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|next| !test(next)).unwrap_or(text.len())]
}

fn thing() -> Phrase {
    Phrase::Name(THING.into())
}

struct NotationParser<'a> {
    source: &'a Source,
    vocabulary: &'a Vocabulary,
    offset: usize,
    open_brackets: usize,
    /// How many operands are open.
    depth: usize,
    /// Whether the sentence may end here, as it may on the right of `⊑`.
    is_on_right: bool,
}

impl<'a> NotationParser<'a> {
    /// Skips space, and gives the text that is left. Outside brackets it stops at a line break.
    fn rest(&mut self) -> &'a str {
        let text = self.source.text();
        let rest = text[self.offset..].trim_start_matches(|next: char| {
            next.is_whitespace() && (self.open_brackets > 0 || !matches!(next, '\n' | '\r'))
        });
        self.offset = text.len() - rest.len();
        rest
    }

    /// Skips space and line breaks, where something must follow.
    fn skip_lines(&mut self) {
        let text = self.source.text();
        self.offset = text.len() - text[self.offset..].trim_start().len();
    }

    /// Consumes the first of `tokens` that comes next, unless it is only the start of a name.
    fn eat(&mut self, tokens: &[&str]) -> bool {
        let rest = self.rest();
        let is_next = |token: &str| {
            rest.strip_prefix(token)
                .is_some_and(|after| !(token.ends_with(continues_name) && after.starts_with(continues_name)))
        };
        match tokens.iter().find(|token| is_next(token)) {
            Some(token) if self.vocabulary.scan(rest).is_none() => {
                self.offset += token.len();
                true
            }
            _ => false,
        }
    }

    fn eat_bound(&mut self, spellings: [(&str, Bound); 3]) -> Option<Bound> {
        spellings.into_iter().find(|(token, _)| self.eat(&[token])).map(|(_, bound)| bound)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let message = match leading(self.rest(), |next| !next.is_whitespace()) {
            "" => format!("expected {what}"),
            found => format!("expected {what}, found `{}`", shortened(found, 30)),
        };
        error_at(self.source, self.offset, message, HINT)
    }

    /// Reads what follows an opening bracket, and the closing one.
    fn bracketed<T>(&mut self, closing: &str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.open_brackets += 1;
        let content = read(self)?;
        if !self.eat(&[closing]) {
            return Err(self.expected(&format!("`{closing}`")));
        }
        self.open_brackets -= 1;
        Ok(content)
    }

    fn separated<T>(&mut self, separators: &[&str], read: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = vec![read(self)?];
        while self.eat(separators) {
            self.skip_lines();
            elements.push(read(self)?);
        }
        Ok(elements)
    }

    /// Operands with one of `signs` between them. A single operand stands for itself.
    fn infix(
        &mut self,
        signs: &[&str],
        combine: fn(Vec<Phrase>) -> Phrase,
        read: fn(&mut Self) -> Parsed<Phrase>,
    ) -> Parsed<Phrase> {
        let mut operands = self.separated(signs, read)?;
        Ok(if operands.len() == 1 { operands.remove(0) } else { combine(operands) })
    }

    fn functional_axiom(&mut self) -> Parsed<Axiom> {
        let mut parser = FunctionalParser { source: self.source, offset: self.offset };
        let tree = parser.tree(&mut |word, _| Ok(self.vocabulary.resolve(word.trim_end_matches(','))))?;
        self.offset = parser.offset;
        Ok(axiom_or_unreadable(&tree))
    }

    fn sentence(&mut self) -> Parsed<Sentence> {
        let start = self.offset;
        if let Some(keyword) = Keyword::all().find(|keyword| self.eat(&[keyword.text()]))
            && self.rest().starts_with(|next| starts_name(next) || ":'(¬∃∀{".contains(next))
        {
            self.is_on_right = true;
            return Ok(match keyword {
                Keyword::Characteristic(characteristic) => {
                    Sentence::Characteristic { characteristic, roles: self.separated(&[","], Self::phrase)? }
                }
                Keyword::Disjoint => Sentence::Disjointness(self.separated(&[","], Self::phrase)?),
                Keyword::Same => Sentence::Same(self.constants()?),
                Keyword::Different => Sentence::Different(self.constants()?),
            });
        }
        // A keyword that no list follows is a name.
        self.offset = start;
        self.relation_or_assertion()
    }

    fn relation_or_assertion(&mut self) -> Parsed<Sentence> {
        let first_word = leading(self.rest(), |next| !matches!(next, '(' | ' '));
        let left = self.phrase()?;
        self.is_on_right = true;
        if self.eat(&["("]) {
            Ok(Sentence::Assertion { predicate: left, arguments: self.bracketed(")", Self::constants)? })
        } else if self.eat_relation(INCLUSION) {
            let right = self.phrase()?;
            Ok(match (first_word, left) {
                ("dom", Phrase::Exists { role, .. }) => Sentence::Domain { role: *role, class: right },
                ("ran", Phrase::Exists { role, .. }) => {
                    Sentence::Range { role: role.inverse(), class: right }
                }
                (_, left) => Sentence::Inclusion { sub: left, sup: right },
            })
        } else if self.eat_relation(EQUIVALENCE) {
            let mut phrases = self.separated(EQUIVALENCE, Self::phrase)?;
            phrases.insert(0, left);
            Ok(Sentence::Equivalence(phrases))
        } else if self.eat_relation(&["DisjointWith"]) {
            Ok(Sentence::Disjointness(vec![left, self.phrase()?]))
        } else {
            Err(self.expected("`⊑` or `≡`"))
        }
    }

    /// A colon may follow, as in Manchester syntax.
    fn eat_relation(&mut self, spellings: &[&str]) -> bool {
        let is_next = self.eat(spellings);
        if is_next {
            self.eat(&[":"]);
            self.skip_lines();
        }
        is_next
    }

    fn phrase(&mut self) -> Parsed<Phrase> {
        self.infix(&["⊔", "or", "|"], Phrase::Or, |parser| {
            parser.infix(&["⊓", "and", "&"], Phrase::And, |parser| {
                parser.infix(&["∘", "o"], Phrase::Chain, Self::operand)
            })
        })
    }

    fn operand(&mut self) -> Parsed<Phrase> {
        self.depth += 1;
        // An operand in brackets can add two levels to the expression.
        if self.depth > MAX_DEPTH / 2 {
            return Err(too_deep(self.source, span_at(self.source, self.offset)));
        }
        let operand = self.prefix_operand();
        self.depth -= 1;
        operand
    }

    /// An operand that starts with a sign or a keyword, or else one in Manchester syntax.
    fn prefix_operand(&mut self) -> Parsed<Phrase> {
        Ok(if self.eat(&["¬", "not", "~"]) {
            Phrase::Not(self.operand()?.into())
        } else if self.eat(&["∃", "exists"]) {
            Phrase::exists(self.primary()?, self.dotted_filler()?.unwrap_or_else(thing))
        } else if self.eat(&["∀", "forall"]) {
            let role = self.primary()?;
            let filler = self.dotted_filler()?;
            let filler = filler.ok_or_else(|| self.expected("a class right after the dot, as in `∀r.A`"))?;
            Phrase::ForAll { role: role.into(), filler: filler.into() }
        } else if let Some(bound) = self.eat_bound(BOUND_SIGNS) {
            let count = self.count()?;
            let role = self.primary()?.into();
            let filler = self.dotted_filler()?.filter(|filler| !filler.is_named(THING)).map(Box::new);
            Phrase::Cardinality { bound, count, role, filler }
        } else if self.eat(&["dom"]) {
            Phrase::exists(self.primary()?, thing())
        } else if self.eat(&["ran"]) {
            Phrase::exists(self.primary()?.inverse(), thing())
        } else if self.eat(&["{"]) {
            Phrase::OneOf(self.bracketed("}", Self::constants)?)
        } else if self.eat(&["⊤", "top"]) {
            thing()
        } else if self.eat(&["⊥", "bottom"]) {
            Phrase::Name(NOTHING.into())
        } else if self.eat(&["Self"]) {
            Phrase::Name("Self".into())
        } else {
            self.manchester_operand()?
        })
    }

    /// A primary, which may be the role of a restriction such as `r some A`.
    fn manchester_operand(&mut self) -> Parsed<Phrase> {
        let primary = self.primary()?;
        Ok(if self.eat(&["some"]) {
            Phrase::exists(primary, self.operand()?)
        } else if self.eat(&["only"]) {
            Phrase::ForAll { role: primary.into(), filler: self.operand()?.into() }
        } else if self.eat(&["value"]) {
            Phrase::HasValue { role: primary.into(), value: self.constant()? }
        } else if self.eat(&["Self"]) {
            Phrase::HasSelf { role: primary.into() }
        } else if let Some(bound) = self.eat_bound(BOUND_WORDS) {
            let count = self.count()?;
            let rest = self.rest();
            let word = leading(rest, continues_name);
            let is_operator =
                [&["and", "or"], INCLUSION, EQUIVALENCE].iter().any(|words| words.contains(&word));
            let has_filler =
                rest.starts_with(|next| starts_name(next) || "(:'".contains(next)) && !is_operator;
            let filler = if has_filler { Some(self.operand()?.into()) } else { None };
            Phrase::Cardinality { bound, count, role: primary.into(), filler }
        } else {
            primary
        })
    }

    fn count(&mut self) -> Parsed<u32> {
        let digits = leading(self.rest(), |next| next.is_ascii_digit());
        let count = digits.parse().map_err(|_| self.expected("a whole number"))?;
        self.offset += digits.len();
        Ok(count)
    }

    /// The `.A` of `∃r.A`, if there is one. Where the sentence may end, a dot before a space is its full
    /// stop.
    fn dotted_filler(&mut self) -> Parsed<Option<Phrase>> {
        let Some(after_dot) = self.rest().strip_prefix('.') else { return Ok(None) };
        let may_end = self.is_on_right && self.open_brackets == 0;
        let filler = if may_end { after_dot } else { after_dot.trim_start_matches(' ') };
        if !filler.starts_with(|next: char| !next.is_whitespace() && next != '%') {
            return Ok(None);
        }
        self.offset += 1;
        self.operand().map(Some)
    }

    /// A name or a phrase in brackets, perhaps inverted.
    fn primary(&mut self) -> Parsed<Phrase> {
        let has_keyword = self.eat(&["inverse"]);
        let phrase = if self.eat(&["("]) {
            self.bracketed(")", Self::phrase)?
        } else {
            Phrase::Name(self.name("a class or a property")?)
        };
        let has_sign = self.eat(&["⁻¹", "⁻", "^-", "^−"]);
        Ok(if has_keyword != has_sign { phrase.inverse() } else { phrase })
    }

    /// `what` says what is expected here, for the error.
    fn name(&mut self, what: &str) -> Parsed<Name> {
        let rest = self.rest();
        let word = leading(rest, continues_name);
        let len = match self.vocabulary.scan(rest) {
            // In `∃ex:r.ex:A` the first name ends at the dot, though a local name may hold one.
            Some(len) if rest[len..].starts_with(':') && !rest.starts_with(['<', '\'']) => {
                rest[..len].rfind('.').unwrap_or(len)
            }
            Some(len) => len,
            None if rest.starts_with(starts_name) && (word == "o" || !KEYWORDS.contains(&word)) => word.len(),
            None => return Err(self.expected(what)),
        };
        self.offset += len;
        Ok(self.vocabulary.resolve(&rest[..len]))
    }

    fn constants(&mut self) -> Parsed<Vec<Constant>> {
        self.separated(&[","], Self::constant)
    }

    /// An individual, a literal or a number.
    fn constant(&mut self) -> Parsed<Constant> {
        let rest = self.rest();
        let start = self.offset;
        if rest.starts_with('"') {
            let mut parser = FunctionalParser { source: self.source, offset: start };
            let literal = parser.literal(&mut |word, _| Ok(self.vocabulary.resolve(word)))?;
            self.offset = parser.offset;
            return Ok(Constant::Literal(literal.into()));
        }
        let numeral =
            leading(rest, |next| next.is_ascii_digit() || "-.".contains(next)).trim_end_matches('.');
        if canonical_number(numeral).is_ok() {
            self.offset += numeral.len();
            let datatype = if numeral.contains('.') { "xsd:decimal" } else { "xsd:integer" };
            return Ok(Constant::Literal(Literal::with_datatype(numeral, datatype.into()).into()));
        }
        let name = self.name("an individual")?;
        if !name.contains(':') && is_variable(&name) {
            let span = Span::new(start, self.offset);
            let hint = "a capital starts a variable; write an individual in lower case";
            return Err(Diagnostic::error(self.source, span, "an axiom cannot hold a variable", hint));
        }
        Ok(Constant::Individual(name))
    }
}
