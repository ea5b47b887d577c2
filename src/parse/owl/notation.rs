//! Axioms as a lecture writes them, `∃teaches.Course ⊑ Teacher`, with Manchester's words or ASCII for the signs.

use super::functional::Cursor;
use super::{place, too_deep};
use crate::base::shortened;
use crate::kb::{
    DEEPEST, Diagnostic, Expr, KEYWORDS, LEADS, NOTHING, Source, THING, Vocabulary, makes_axiom,
};
use crate::parse::lexer::{continues_name, starts_name};

const BELOW: &[&str] = &["⊑", "<=", "SubClassOf", "SubPropertyOf"];
const EQUAL: &[&str] = &["≡", "==", "EquivalentTo"];
const HINT: &str = "an axiom looks like `A ⊓ ∃r.B ⊑ C`, or `A and r some B <= C`";

type Parsed = Result<Expr, Diagnostic>;

/// How much a statement that is no rule looks like an axiom.
#[derive(PartialEq, PartialOrd)]
pub(crate) enum Likeness {
    None,
    /// If it is no axiom either, the fault to report is that of the rule.
    Some,
    Sure,
    /// It starts with a constructor of functional syntax, and so may read as a fact too.
    Functional,
}

pub(crate) fn likeness(text: &str) -> Likeness {
    let line = &text[..text.find(['\n', '\r', '%']).unwrap_or(text.len())];
    let (first, rest) = line.split_at(line.find(|own| !continues_name(own)).unwrap_or(line.len()));
    let has = |signs: &[&str]| signs.iter().any(|sign| line.contains(sign));
    if rest.trim_start().starts_with('(') && makes_axiom(first) {
        Likeness::Functional
    } else if has(&[
        "⊑",
        "≡",
        "⊓",
        "⊔",
        "∘",
        "⊤",
        "⊥",
        " SubClassOf",
        " EquivalentTo",
        " DisjointWith",
        " SubPropertyOf",
    ]) {
        Likeness::Sure
    } else if has(&[":-", "->", "←", "→"]) {
        Likeness::None
    } else if has(&["<=", "=="])
        || line.starts_with(['(', '¬', '∃'])
        || LEADS.iter().any(|lead| lead.0 == first)
    {
        Likeness::Some
    } else {
        Likeness::None
    }
}

/// The axiom that starts at a byte, and where it ends.
pub(crate) fn typed_axiom(
    source: &Source,
    start: usize,
    vocabulary: &Vocabulary,
) -> Result<(Expr, usize), Diagnostic> {
    let mut parser = Notation { source, vocabulary, at: start, brackets: 0, depth: 0, is_on_right: false };
    let axiom = parser.axiom()?;
    if axiom.any_fault().is_some() {
        return Err(Diagnostic::error(
            source,
            crate::kb::Span::new(start, parser.at),
            "this mixes up classes, properties and individuals",
            HINT,
        ));
    }
    // At the end of a line, the full stop may be left out.
    if !parser.eat(&["."]) && !parser.rest().chars().next().is_none_or(|next| "\n\r%?".contains(next)) {
        return Err(parser.unexpected("the end of the axiom"));
    }
    Ok((axiom, start + source.text()[start..parser.at].trim_end().len()))
}

/// The same axiom about properties, if it is one whose operands could be those.
pub(crate) fn as_role_axiom(axiom: &Expr) -> Option<Expr> {
    let role_axiom = match axiom.view() {
        ("SubClassOf", [below, above]) => match above.view() {
            ("ObjectComplementOf", [other]) => {
                Expr::of("DisjointObjectProperties", [below.clone(), other.clone()])
            }
            _ => Expr::of("SubObjectPropertyOf", [below.clone(), above.clone()]),
        },
        ("EquivalentClasses", parts) => Expr::of("EquivalentObjectProperties", parts.to_vec()),
        ("DisjointClasses", parts) => Expr::of("DisjointObjectProperties", parts.to_vec()),
        _ => return None,
    };
    role_axiom.fault().is_none().then_some(role_axiom)
}

struct Notation<'a> {
    source: &'a Source,
    vocabulary: &'a Vocabulary,
    at: usize,
    brackets: usize,
    depth: usize,
    is_on_right: bool,
}

impl<'a> Notation<'a> {
    /// What is left, after any space. A line break is space only inside brackets, or where something must follow.
    fn rest(&mut self) -> &'a str {
        let text = self.source.text();
        let rest = text[self.at..].trim_start_matches(|own: char| {
            own.is_whitespace() && (self.brackets > 0 || !matches!(own, '\n' | '\r'))
        });
        self.at = text.len() - rest.len();
        rest
    }

    fn go_on(&mut self) {
        self.brackets += 1;
        self.rest();
        self.brackets -= 1;
    }

    fn eat(&mut self, signs: &[&str]) -> bool {
        let rest = self.rest();
        let is_it = |sign: &&&str| {
            rest.strip_prefix(**sign)
                .is_some_and(|after| !(sign.ends_with(continues_name) && after.starts_with(continues_name)))
        };
        let found = signs.iter().find(is_it).filter(|_| self.vocabulary.scan(rest).is_none());
        self.at += found.map_or(0, |sign| sign.len());
        found.is_some()
    }

    fn unexpected(&mut self, expected: &str) -> Diagnostic {
        let found = self.rest().split(char::is_whitespace).next().unwrap_or_default();
        let found =
            if found.is_empty() { String::new() } else { format!(", found `{}`", shortened(found, 30)) };
        Diagnostic::error(
            self.source,
            place(self.source, self.at),
            format!("expected {expected}{found}"),
            HINT,
        )
    }

    fn closed<T>(
        &mut self,
        closing: &str,
        inner: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        self.brackets += 1;
        let inner = inner(self)?;
        if !self.eat(&[closing]) {
            return Err(self.unexpected(&format!("`{closing}`")));
        }
        self.brackets -= 1;
        Ok(inner)
    }

    fn list(&mut self, between: &[&str], item: fn(&mut Self) -> Parsed) -> Result<Vec<Expr>, Diagnostic> {
        let mut items = vec![item(self)?];
        while self.eat(between) {
            self.go_on();
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn joined(&mut self, construct: &'static str, between: &[&str], item: fn(&mut Self) -> Parsed) -> Parsed {
        let mut items = self.list(between, item)?;
        Ok(if items.len() == 1 { items.swap_remove(0) } else { Expr::of(construct, items) })
    }

    fn axiom(&mut self) -> Parsed {
        let start = self.at;
        if likeness(self.rest()) == Likeness::Functional {
            let mut cursor = Cursor { source: self.source, at: self.at };
            let vocabulary = self.vocabulary;
            let (axiom, _) =
                cursor.expression(&mut |word, _| Ok(vocabulary.resolve(word.trim_end_matches(','))), 0)?;
            self.at = cursor.at;
            return Ok(axiom);
        }
        let lead = LEADS.iter().find(|lead| self.eat(&[lead.0]));
        let axiom = if let Some(&(_, construct)) =
            lead.filter(|_| self.rest().starts_with(|next| starts_name(next) || ":'(¬∃∀{".contains(next)))
        {
            self.is_on_right = true;
            Expr::of(
                construct,
                self.list(
                    &[","],
                    if construct.contains("Individual") { Self::individual } else { Self::class },
                )?,
            )
        } else {
            self.at = start;
            self.relation()?
        };
        Ok(as_role_axiom(&axiom).filter(|_| axiom.any_fault().is_some()).unwrap_or(axiom))
    }

    fn relation(&mut self) -> Parsed {
        let lead = self.rest().split(['(', ' ']).next();
        let left = self.class()?;
        self.is_on_right = true;
        if self.eat(&["("]) {
            let individuals = self.closed(")", |this| this.list(&[","], Self::individual))?;
            let (is_negative, role) =
                if let ("ObjectComplementOf", [role]) = left.view() { (true, role) } else { (false, &left) };
            let (construct, subject) = match (&individuals[..], is_negative) {
                ([_], _) => ("ClassAssertion", &left),
                ([_, Expr::Literal(_)], false) => ("DataPropertyAssertion", role),
                ([_, Expr::Literal(_)], true) => ("NegativeDataPropertyAssertion", role),
                (_, false) => ("ObjectPropertyAssertion", role),
                (_, true) => ("NegativeObjectPropertyAssertion", role),
            };
            return Ok(Expr::of(construct, [subject.clone()].into_iter().chain(individuals)));
        }
        let signs =
            [(BELOW, "SubClassOf"), (EQUAL, "EquivalentClasses"), (&["DisjointWith"], "DisjointClasses")];
        let Some((signs, construct)) = signs.into_iter().find(|(signs, _)| self.eat(signs)) else {
            return Err(self.unexpected("`⊑` or `≡`"));
        };
        self.eat(&[":"]);
        self.go_on();
        let rest = if signs == EQUAL { self.list(EQUAL, Self::class)? } else { vec![self.class()?] };
        let (construct, left) = match (lead, construct, left.view()) {
            (Some("dom"), "SubClassOf", ("ObjectSomeValuesFrom", [role, _])) => {
                ("ObjectPropertyDomain", role.clone())
            }
            (Some("ran"), "SubClassOf", ("ObjectSomeValuesFrom", [role, _])) => {
                ("ObjectPropertyRange", role.inverse())
            }
            _ => (construct, left),
        };
        Ok(Expr::of(construct, [left].into_iter().chain(rest)))
    }

    /// A class or a property, which look alike.
    fn class(&mut self) -> Parsed {
        self.joined("ObjectUnionOf", &["⊔", "or", "|"], |this| {
            this.joined("ObjectIntersectionOf", &["⊓", "and", "&"], |this| {
                this.joined("ObjectPropertyChain", &["∘", "o"], Self::operand)
            })
        })
    }

    fn operand(&mut self) -> Parsed {
        self.depth += 1;
        if self.depth > DEEPEST / 2 {
            return Err(too_deep(self.source, place(self.source, self.at)));
        }
        let operand = self.prefixed();
        self.depth -= 1;
        operand
    }

    fn count(&mut self) -> Parsed {
        let rest = self.rest();
        let digits = &rest[..rest.find(|own: char| !own.is_ascii_digit()).unwrap_or(rest.len())];
        let count = digits.parse().map_err(|_| self.unexpected("a whole number"))?;
        self.at += digits.len();
        Ok(Expr::Count(count))
    }

    /// What follows `∃r`. After the relation's sign, a dot and a space end the statement.
    fn filler(&mut self) -> Result<Option<Expr>, Diagnostic> {
        let after = self.rest().strip_prefix('.').map(|after| {
            if self.is_on_right && self.brackets == 0 { after } else { after.trim_start_matches(' ') }
        });
        if !after.is_some_and(|after| after.starts_with(|next: char| !next.is_whitespace() && next != '%')) {
            return Ok(None);
        }
        self.at += 1;
        self.operand().map(Some)
    }

    fn some(role: Expr, filler: Expr) -> Expr {
        match filler.view() {
            _ if filler.is("Self") => Expr::of("ObjectHasSelf", [role]),
            ("ObjectOneOf", [value @ Expr::Literal(_)]) => Expr::of("DataHasValue", [role, value.clone()]),
            ("ObjectOneOf", [value]) => Expr::of("ObjectHasValue", [role, value.clone()]),
            _ => Expr::some(role, filler),
        }
    }

    fn prefixed(&mut self) -> Parsed {
        const COUNTS: [(&str, &str, &str); 3] = [
            ("≥", "min", "ObjectMinCardinality"),
            ("≤", "max", "ObjectMaxCardinality"),
            ("=", "exactly", "ObjectExactCardinality"),
        ];
        let thing = || Expr::named(THING);
        if self.eat(&["¬", "not", "~"]) {
            return Ok(Expr::of("ObjectComplementOf", [self.operand()?]));
        } else if self.eat(&["∃", "exists"]) {
            return Ok(Self::some(self.role()?, self.filler()?.unwrap_or_else(thing)));
        } else if self.eat(&["∀", "forall"]) {
            let role = self.role()?;
            return Ok(Expr::of(
                "ObjectAllValuesFrom",
                [
                    role,
                    self.filler()?
                        .ok_or_else(|| self.unexpected("a class right after the dot, as in `∀r.A`"))?,
                ],
            ));
        } else if let Some(&(.., construct)) = COUNTS.iter().find(|own| self.eat(&[own.0])) {
            return Ok(Expr::of(
                construct,
                [self.count()?, self.role()?].into_iter().chain(self.filler()?.filter(|own| !own.is(THING))),
            ));
        } else if let Some(word) = ["dom", "ran"].into_iter().find(|word| self.eat(&[word])) {
            let role = self.role()?;
            return Ok(Expr::some(if word == "dom" { role } else { role.inverse() }, thing()));
        } else if self.eat(&["{"]) {
            return Ok(Expr::of(
                "ObjectOneOf",
                self.closed("}", |this| this.list(&[","], Self::individual))?,
            ));
        } else if self.eat(&["⊤", "top"]) {
            return Ok(thing());
        } else if self.eat(&["⊥", "bottom"]) {
            return Ok(Expr::named(NOTHING));
        } else if self.eat(&["Self"]) {
            return Ok(Expr::named("Self"));
        }
        let first = self.role()?;
        Ok(if self.eat(&["some"]) {
            Self::some(first, self.operand()?)
        } else if self.eat(&["only"]) {
            Expr::of("ObjectAllValuesFrom", [first, self.operand()?])
        } else if self.eat(&["value"]) {
            Self::some(first, Expr::of("ObjectOneOf", [self.individual()?]))
        } else if self.eat(&["Self"]) {
            Expr::of("ObjectHasSelf", [first])
        } else if let Some(&(.., construct)) = COUNTS.iter().find(|own| self.eat(&[own.1])) {
            let (count, rest) = (self.count()?, self.rest());
            let word = &rest[..rest.find(|own| !continues_name(own)).unwrap_or(rest.len())];
            let has_filler = rest.starts_with(|next| starts_name(next) || "(:'".contains(next))
                && !["and", "or"].contains(&word)
                && !BELOW.contains(&word)
                && !EQUAL.contains(&word);
            Expr::of(
                construct,
                [count, first].into_iter().chain(has_filler.then(|| self.operand()).transpose()?),
            )
        } else {
            first
        })
    }

    /// A name or something in brackets, perhaps inverted.
    fn role(&mut self) -> Parsed {
        let is_inverse = self.eat(&["inverse"]);
        let inner = if self.eat(&["("]) {
            self.closed(")", Self::class)?
        } else {
            self.name("a class or a property")?
        };
        Ok(if is_inverse != self.eat(&["⁻¹", "⁻", "^-", "^−"]) { inner.inverse() } else { inner })
    }

    fn name(&mut self, expected: &str) -> Parsed {
        let rest = self.rest();
        let word = rest
            .starts_with(starts_name)
            .then(|| rest.find(|own| !continues_name(own)).unwrap_or(rest.len()));
        // In `∃:r.:A` the name ends before the dot, and in `∃ex:r.ex:A` too.
        let scanned = self.vocabulary.scan(rest).map(|len| match rest[..len].rsplit_once('.') {
            Some((before, _)) if rest[len..].starts_with(':') && !rest.starts_with(['<', '\'']) => {
                before.len()
            }
            _ => len,
        });
        let Some(len) =
            scanned.or(word.filter(|&len| !KEYWORDS.contains(&&rest[..len]) || &rest[..len] == "o"))
        else {
            return Err(self.unexpected(expected));
        };
        self.at += len;
        Ok(Expr::Name(self.vocabulary.resolve(&rest[..len])))
    }

    fn individual(&mut self) -> Parsed {
        let rest = self.rest();
        if rest.starts_with('"') {
            let (mut cursor, vocabulary) = (Cursor { source: self.source, at: self.at }, self.vocabulary);
            let literal = cursor.literal(&mut |word, _| Ok(vocabulary.resolve(word)))?;
            self.at = cursor.at;
            return Ok(literal);
        }
        let number = rest
            [..rest.find(|own: char| !own.is_ascii_digit() && !"-.".contains(own)).unwrap_or(rest.len())]
            .trim_end_matches('.');
        if crate::parse::literal::number(number).is_ok() {
            self.at += number.len();
            return Ok(Expr::literal(
                number,
                if number.contains('.') { "^^xsd:decimal" } else { "^^xsd:integer" },
            ));
        }
        let (start, name) = (self.at, self.name("an individual")?);
        if name.name().is_some_and(|own| !own.contains(':') && crate::parse::literal::is_variable(own)) {
            let hint = "a capital starts a variable; write an individual in lower case";
            return Err(Diagnostic::error(
                self.source,
                crate::kb::Span::new(start, self.at),
                "an axiom cannot hold a variable",
                hint,
            ));
        }
        Ok(name)
    }
}
