//! Names, literals and arithmetic in the other languages, each to the spelling that the rule language has for it.

use std::borrow::Cow;

use super::scanner::Scanner;
use crate::base::{nfc, shortened, to_json};
use crate::kb::{Expr, Expression, Iris, Language, Operator, Symbol, XSD, local_len, unquoted};
use crate::parse::rules::lexer::{continues_name, starts_name};
use crate::parse::rules::parser::Parsed;
use crate::parse::syntax::clause::Argument;
use crate::parse::syntax::literal;

pub(crate) type Sum<'a> = Expression<Argument<'a>>;

/// The constant for an RDF literal, of which a number has the spelling of its value.
pub(crate) fn typed_literal(value: &str, datatype: &str, iris: &Iris) -> String {
    let is_float = matches!(datatype.strip_prefix(XSD), Some("double" | "float"));
    if let Some(number) = literal::numeral(value.trim()).filter(|_| is_float) {
        return number;
    }
    match datatype.strip_prefix(XSD) {
        Some(name) => Expr::literal(value, &format!("^^xsd:{name}")).constant().0,
        None => format!("{}^^{}", to_json(&nfc(value)), iris.printed(datatype)),
    }
}

pub(crate) fn is_number(term: &Argument) -> bool {
    !term.is_variable && term.text.starts_with(|first: char| first == '-' || first.is_ascii_digit())
}

impl<'a> Scanner<'a> {
    /// What is inside the angle brackets that start here, if they hold an IRI.
    pub fn bracketed(&self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix('<')?;
        let end = rest.find(|own: char| own.is_whitespace() || own.is_control() || "<>\"".contains(own))?;
        rest[end..].starts_with('>').then(|| &rest[..end])
    }

    /// The prefix that starts here, without its colon.
    pub fn prefix(&self) -> Option<&'a str> {
        let (prefix, rest) = self.rest().split_at(local_len(self.rest()));
        (rest.starts_with(':')
            && !rest.starts_with(":-")
            && !prefix.starts_with(|own: char| own.is_ascii_digit()))
        .then_some(prefix)
    }

    /// An IRI in brackets or with a prefix, in full.
    pub fn iri(&mut self) -> Parsed<Option<String>> {
        if let Some(iri) = self.bracketed() {
            self.take(iri.len() + 2);
            return Ok(Some(self.own_iris.absolute(&nfc(iri))));
        }
        let (Some(prefix), start) = (self.prefix().filter(|&own| own != "_"), self.at) else {
            return Ok(None);
        };
        let local =
            &self.take(prefix.len() + 1 + local_len(&self.rest()[prefix.len() + 1..]))[prefix.len() + 1..];
        let namespace = self.own_iris.namespace(prefix).ok_or_else(|| {
            self.error(
                self.since(start),
                format!("the prefix `{}:` is not declared", shortened(prefix, 40)),
                "declare it above with `@prefix`, or write the whole IRI",
            )
        })?;
        Ok(Some(format!("{namespace}{}", nfc(local))))
    }

    /// The name of a predicate or a constant.
    pub fn name(&mut self, expected: &str) -> Parsed<Cow<'a, str>> {
        if self.language.has_iris()
            && let Some(iri) = self.iri()?
        {
            return Ok(self.iris.printed(&iri).into());
        } else if self.language == Language::Problog && self.rest().starts_with(['\'', '‘', '’']) {
            return Ok(literal::name_or_string(&unquoted(&self.string()?)).into());
        }
        let word = nfc(self.take_word(expected, "a name starts with a letter")?);
        Ok(if self.language.has_iris() && self.own_iris.base != self.iris.base {
            self.iris.printed(&self.own_iris.absolute(&word)).into()
        } else {
            word
        })
    }

    pub fn sees_string(&self) -> bool {
        self.rest().starts_with(['"', '“', '”', '„'])
            || self.language == Language::Dlgp && self.rest().starts_with(['\'', '‘', '’'])
    }

    /// The string that starts here, in straight quotes.
    pub fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let (start, rest) = (self.at, self.rest());
        let opening = rest.chars().next().unwrap_or('"');
        let is_long = self.language.has_iris() && (self.sees("\"\"\"") || self.sees("\'\'\'"));
        let closes = |own: char| match opening {
            '"' | '\'' => own == opening,
            '‘' | '’' => own == '’',
            _ => matches!(own, '“' | '”'),
        };
        let (mut characters, mut inner) =
            (rest.char_indices().skip(if is_long { 3 } else { 1 }), String::from('"'));
        let len = loop {
            match characters.next().filter(|own| is_long || !matches!(own.1, '\n' | '\r')) {
                None => {
                    return Err(self.error(
                        self.next(),
                        "this string is never closed",
                        "end it with a quote on the same line",
                    ));
                }
                Some((_, '\\')) => inner.extend(['\\'].into_iter().chain(characters.next().map(|own| own.1))),
                Some((at, _)) if is_long && rest[at..].starts_with(&rest[..3]) => break at + 3,
                Some((at, '\''))
                    if self.language == Language::Problog
                        && opening == '\''
                        && rest[at..].starts_with("''") =>
                {
                    inner.extend(characters.next().map(|own| own.1))
                }
                Some((at, own)) if !is_long && closes(own) => break at + own.len_utf8(),
                Some((_, '"')) => inner += "\\\"",
                Some((_, own)) => inner.push(own),
            }
        };
        inner.push('"');
        self.take(len);
        match literal::string(&inner) {
            Ok(text) => Ok(text.into_owned().into()),
            // Soufflé keeps a backslash that it does not know.
            Err(_) if self.language == Language::Souffle => {
                Ok(to_json(&nfc(&inner[1..inner.len() - 1])).into())
            }
            Err((message, hint)) => Err(self.error(self.since(start), message, hint)),
        }
    }

    fn tagged_string(&mut self) -> Parsed<Cow<'a, str>> {
        let text = self.string()?;
        if !self.language.has_iris() || self.at != self.end {
            Ok(text)
        } else if self.eat("^^") {
            let datatype = self
                .iri()?
                .ok_or_else(|| self.unexpected("a datatype", "write it as in `\"1\"^^xsd:integer`"))?;
            Ok(typed_literal(&unquoted(&text), &datatype, self.iris).into())
        } else if self.sees("@") {
            Ok(format!(
                "{text}{}",
                self.take(
                    1 + local_len(&self.rest()[1..]).min(self.rest()[1..].find('.').unwrap_or(usize::MAX))
                )
                .to_ascii_lowercase()
            )
            .into())
        } else {
            Ok(text)
        }
    }

    pub fn sees_number(&self) -> bool {
        let digits = self.rest().strip_prefix(['+', '-', '−']).unwrap_or(self.rest());
        let digits = digits.strip_prefix('.').filter(|_| self.language != Language::Clingo).unwrap_or(digits);
        digits.starts_with(|first: char| first.is_ascii_digit())
    }

    fn number(&mut self) -> Parsed<Cow<'a, str>> {
        let (start, rest) = (self.at, self.rest());
        let goes_on = |&(at, own): &(usize, char)| {
            let digit_follows = || rest[at + 1..].starts_with(|next: char| next.is_ascii_digit());
            at == 0
                || continues_name(own)
                || (own == '.'
                    || "+-".contains(own) && rest[..at].ends_with(['e', 'E']) && !rest.starts_with("0x"))
                    && digit_follows()
        };
        let text = self.take(rest.char_indices().find(|own| !goes_on(own)).map_or(rest.len(), |own| own.0));
        let text = if self.language == Language::Souffle { text.trim_end_matches('u') } else { text };
        let (sign, digits) = text.strip_prefix(['-', '−']).map_or(("", text), |digits| ("-", digits));
        let coded = [("0x", 16), ("0b", 2), ("0o", 8)]
            .into_iter()
            .find_map(|(mark, radix)| u64::from_str_radix(digits.strip_prefix(mark)?, radix).ok());
        coded
            .map_or_else(|| literal::numeral(text), |own| literal::numeral(&format!("{sign}{own}")))
            .map(Cow::Owned)
            .ok_or_else(|| {
                self.error(
                    self.since(start),
                    format!("`{}` is not a number", shortened(text, 40)),
                    "a name cannot start with a digit: put it in quotes",
                )
            })
    }

    /// A variable or a constant.
    pub fn term(&mut self) -> Parsed<Argument<'a>> {
        let (start, word, language) = (self.at, self.word(), self.language);
        let is_prefixed = language.has_iris() && self.prefix().is_some();
        let (text, is_variable) = if self.sees_number() {
            (self.number()?, false)
        } else if self.sees_string() {
            (self.tagged_string()?, false)
        } else if language == Language::Nemo
            && self.rest().starts_with(['?', '!'])
            && self.rest()[1..].starts_with(continues_name)
        {
            (
                nfc(self.take(
                    self.rest()[1..]
                        .find(|own| !continues_name(own))
                        .map_or(self.rest().len(), |len| 1 + len),
                )),
                true,
            )
        } else if is_prefixed && word == "_" {
            (nfc(self.take(2 + local_len(&self.rest()[2..]))), false)
        } else if word == "_"
            || !word.is_empty()
                && !is_prefixed
                && language != Language::Nemo
                && (language == Language::Souffle || literal::is_variable(word))
                && !(language == Language::Clingo
                    && word.trim_start_matches('_').starts_with(char::is_lowercase))
        {
            (nfc(self.take(word.len())), true)
        } else if let Some(error) = self.other_term() {
            return Err(error);
        } else {
            let name = self.name("a constant or a variable")?;
            (
                self.values
                    .get(&*name)
                    .filter(|_| language == Language::Clingo)
                    .map_or(name, |value| value.clone().into()),
                false,
            )
        };
        let term = Argument { text, is_variable, span: self.since(start) };
        let shown = shortened(&self.source.text()[term.span.range()], 40);
        match language {
            Language::Souffle
                if ["count", "sum", "min", "max", "mean"].contains(&word) && !self.sees("(") =>
            {
                Err(self.aggregate(term.span, word))
            }
            Language::Souffle if word == "nil" => {
                Err(self.unsupported(term.span, "the record `nil`", "give each field a column of its own"))
            }
            Language::Nemo if word == "f" && self.at == self.end && self.sees_string() => {
                Err(self.unsupported(term.span, "a format string", "give each part an argument of its own"))
            }
            _ if self.sees("(") && !word.is_empty() => Err(self.unsupported(
                term.span,
                &format!("the function `{shown}`"),
                "an argument is a constant, a variable, or arithmetic with `+`, `-`, `*` and `/`",
            )),
            _ => Ok(term),
        }
    }

    pub fn aggregate(&self, span: crate::kb::Span, name: &str) -> crate::kb::Diagnostic {
        self.unsupported(
            span,
            &format!("the aggregate `{name}`"),
            "no set of facts alone explains a total; work it out beforehand, and give it as a fact",
        )
    }

    /// The error for a kind of term that Datalog lacks, if one starts here.
    pub fn other_term(&self) -> Option<crate::kb::Diagnostic> {
        let (name, span) =
            (self.word_after(1), crate::kb::Span::new(self.at, self.at + 1 + self.word_after(1).len()));
        let (what, hint) = match (self.rest().chars().next()?, self.language) {
            ('#', Language::Nemo | Language::Clingo) if !name.is_empty() => {
                return Some(self.aggregate(span, &format!("#{name}")));
            }
            ('[', Language::Souffle) => ("a record".into(), "give each field a column of its own"),
            ('[', _) => ("a list".into(), "give each item a fact of its own"),
            ('{', Language::Clingo) => (
                "a choice or a count in `{ }`".into(),
                "for a choice between atoms, write a disjunction: `a | b`",
            ),
            ('|', Language::Clingo) => ("an absolute value".into(), "write one rule for each sign"),
            ('{', Language::Nemo) => ("a map".into(), "give each entry a fact of its own"),
            ('$', Language::Souffle) => {
                (format!("the counter or algebraic data type `${name}`"), "use a symbol or a number")
            }
            ('$', Language::Nemo) => (format!("the parameter `${name}`"), "write its value in its place"),
            ('@', Language::Souffle | Language::Clingo) => {
                (format!("the external function `@{name}`"), "give its values as facts")
            }
            _ => return None,
        };
        Some(self.unsupported(span, &what, hint))
    }

    /// The operator that comes next, with its length.
    pub fn operator(&self) -> Parsed<Option<(Operator, usize)>> {
        use Language::{Clingo, Dlgp, Problog, Souffle};
        let (rest, word) = (self.rest(), self.word());
        let is_bitwise = self.language == Souffle
            && ["band", "bor", "bxor", "bshl", "bshr", "bshru", "land", "lor", "lxor"].contains(&word)
            || self.language == Problog && word == "xor";
        let sign = ["**", "^", "<<", ">>", "&", "/\\", "\\/"].into_iter().find(|sign| self.sees(sign));
        if let Some(sign) = sign.or(is_bitwise.then_some(word)).filter(|_| self.language != Dlgp) {
            return Err(self.unsupported(
                crate::kb::Span::new(self.at, self.at + sign.len()),
                &format!("the operator `{sign}`"),
                "arithmetic has sums, differences, products, quotients and remainders",
            ));
        }
        Ok(Some(match (rest.chars().next(), self.language) {
            (_, Dlgp) => return Ok(None),
            _ if self.sees("->") || self.sees("*->") || self.sees("/*") => return Ok(None),
            (Some('+'), _) => (Operator::Add, 1),
            (Some(minus @ ('-' | '−')), _) => (Operator::Subtract, minus.len_utf8()),
            (Some('*'), _) => (Operator::Multiply, 1),
            (Some('/'), Problog) if self.sees("//") => (Operator::Quotient, 2),
            (Some('/'), Problog) => (Operator::Divide, 1),
            (Some('/'), _) => (Operator::Truncate, 1),
            (Some('%'), Souffle) | (Some('\\'), Clingo) => (Operator::Rest, 1),
            (_, Problog) if word == "div" => (Operator::Quotient, 3),
            (_, Problog) if word == "mod" => (Operator::Remainder, 3),
            (_, Problog) if word == "rem" => (Operator::Rest, 3),
            _ => return Ok(None),
        }))
    }

    pub fn sum(&mut self) -> Parsed<Sum<'a>> {
        let mut symbols = Vec::new();
        self.chain(1, &mut symbols)?;
        let sum = Expression(symbols);
        if let Some(word) =
            sum.terms().find(|own| sum.term().is_none() && !own.is_variable && !is_number(own))
        {
            let hint = "arithmetic takes numbers and variables; a name with a sign in it needs quotes";
            return Err(self.error(
                word.span,
                format!("`{}` is not a number", shortened(&word.text, 40)),
                hint,
            ));
        }
        Ok(sum)
    }

    /// Reads operands with operators of this rank or a higher one between them.
    fn chain(&mut self, least: u8, symbols: &mut Vec<Symbol<Argument<'a>>>) -> Parsed {
        if self.language != Language::Dlgp && self.eat("(") {
            self.nested(|this| this.chain(1, symbols))?;
            if self.sees(",") {
                return Err(self.unsupported(
                    self.next(),
                    "a tuple",
                    "give each part an argument of its own",
                ));
            }
            self.expect(")", "close the bracket")?;
        } else if self.language != Language::Dlgp && !self.sees_number() && (self.eat("-") || self.eat("−"))
        {
            self.nested(|this| this.chain(Operator::Negate.rank(), symbols))?;
            symbols.push(Symbol::Operator(Operator::Negate));
        } else {
            symbols.push(Symbol::Term(self.term()?));
        }
        while let Some((operator, len)) = self.operator()?.filter(|own| own.0.rank() >= least) {
            self.take(len);
            self.chain(operator.rank() + 1, symbols)?;
            symbols.push(Symbol::Operator(operator));
        }
        Ok(())
    }

    pub fn sees_name(&self) -> bool {
        self.rest().starts_with(starts_name)
            || self.language.has_iris() && (self.bracketed().is_some() || self.prefix().is_some())
            || self.language == Language::Problog && self.rest().starts_with(['\'', '‘', '’'])
    }
}
