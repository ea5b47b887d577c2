//! Parses the statements and goals of the rule language into clauses, by recursive descent.
//!
//! Which side of a rule is the head shows only at the arrow. So each side is parsed into the clause's body, and
//! the sides are swapped as needed.

use std::borrow::Cow;
use std::mem::swap;
use std::ops::Range;
use std::slice;

use super::checks::{check_body, check_fact, check_no_cut, normalize_head};
use super::errors::further;
use super::formula::Formula;
use super::lexer::{Recognizer, Token};
use super::prolog::Definitions;
use super::tokens::Tokens;
use crate::base::nfc;
use crate::kb::{Convention, Diagnostic, Source, Span, Vocabulary, is_letter};
use crate::parse::error::Parsed;
use crate::parse::syntax::{Argument, Clause, LINE_BREAKS, Label, canonical_number, is_blank};

pub(crate) struct Parser<'a> {
    pub(super) tokens: Tokens<'a>,
    pub source: &'a Source,
    pub vocabulary: Option<&'a Vocabulary>,
    pub definitions: Definitions,
    /// What was parsed last, as it is written. It is refilled for each statement.
    pub clause: Clause<'a>,
    /// What it stands for, unless its body is a plain conjunction.
    alternatives: Vec<Clause<'a>>,
    /// The warnings about the last statement.
    pub warnings: Vec<Diagnostic>,
    /// Where the last statement starts, even if it failed to parse.
    pub first: usize,
    /// Where it starts after its label and its weight.
    pub opening: usize,
    head: Formula,
    pub(super) body: Formula,
    /// The variables of the quantifiers that have no colon. If one is not used, as in `∃R.C(a)`, this is no rule.
    pub(super) quantified: Vec<Argument<'a>>,
    /// How many brackets and negations are open.
    pub(super) depth: usize,
}

impl<'a> Parser<'a> {
    /// A parser for one range of the source. `vocabulary` has the names of the OWL documents, if there are any.
    pub fn new(source: &'a Source, range: Range<usize>, vocabulary: Option<&'a Vocabulary>) -> Self {
        let mut parser = Self {
            tokens: Tokens::new(source, range, vocabulary),
            source,
            vocabulary,
            definitions: Definitions::default(),
            clause: Clause::default(),
            alternatives: Vec::new(),
            warnings: Vec::new(),
            first: 0,
            opening: 0,
            head: Formula::default(),
            body: Formula::default(),
            quantified: Vec::new(),
            depth: 0,
        };
        parser.set_convention(Convention::of(source));
        parser
    }

    pub fn set_convention(&mut self, convention: Convention) {
        self.tokens.convention = convention;
        self.clause.language = convention.language();
    }

    /// Starts again from the top of the source, taking whatever `recognize` finds for a name.
    pub fn accept_foreign_terms(&mut self, recognize: Recognizer<'a>) {
        self.tokens.lexer.accept_foreign_terms(recognize);
        self.resume(0);
    }

    /// Goes on from a byte, after something else has parsed up to there.
    pub fn resume(&mut self, position: usize) {
        self.tokens.seek(position);
    }

    /// The text of each `%:` comment passed so far.
    pub fn templates(&self) -> &[Span] {
        &self.tokens.lexer.templates
    }

    /// Parses the next statement or `?-` goal, or returns `None` at the end of the text. After an error, it skips
    /// to where the next statement most likely starts.
    pub fn next_clause(&mut self) -> Option<Parsed> {
        if self.tokens.token == Token::End {
            return None;
        }
        let first = self.tokens.span;
        let parsed = self.statement();
        if parsed.is_err() {
            self.tokens.recover(first);
        }
        Some(parsed)
    }

    /// The last statement or goal, as a clause for each alternative of its body.
    pub fn clauses(&self) -> &[Clause<'a>] {
        if self.alternatives.is_empty() { slice::from_ref(&self.clause) } else { &self.alternatives }
    }

    /// Parses the whole text as a goal, whose `?-` and full stop are optional.
    pub fn goal(&mut self) -> Parsed {
        _ = self.tokens.eat(Token::Ask) || self.tokens.eat_sign("?");
        self.side()?;
        self.clause.span = Span::new(0, self.tokens.previous.end as usize);
        self.finish_clause()?;
        self.tokens.eat_sign("?");
        self.tokens.eat(Token::Dot);
        if self.tokens.token != Token::End {
            let hint = "a goal is an atom, or several with commas between";
            return Err(self.tokens.unexpected("`,` or the end of the goal", hint));
        }
        Ok(())
    }

    /// Parses one atom into the body, and returns the span of the token after it.
    pub fn single_atom(&mut self) -> Parsed<Span> {
        self.definitions = Definitions::ALL;
        let name = self.name()?;
        self.positive_atom(name)?;
        Ok(self.tokens.span)
    }

    fn clear_sides(&mut self) {
        self.clause.clear();
        self.head.clear();
        self.body.clear();
        self.warnings.clear();
    }

    fn swap_sides(&mut self) {
        swap(&mut self.clause.head, &mut self.clause.body);
        swap(&mut self.head, &mut self.body);
    }

    fn statement(&mut self) -> Parsed {
        self.clear_sides();
        self.alternatives.clear();
        self.quantified.clear();
        let first = self.tokens.span;
        self.first = first.start as usize;
        self.opening = first.start as usize;
        self.clause.label = self.label()?;
        self.clause.start = self.tokens.span.start;
        self.clause.weight = self.weight()?;
        self.opening = self.tokens.span.start as usize;

        let mut is_goal = self.tokens.eat(Token::Ask) || self.tokens.eat_sign("?");
        let mut is_fact = false;
        if is_goal {
            self.side()?;
        } else if self.eat_universals()? {
            self.universal_rule()?;
        } else {
            self.rule_or_fact()?;
            is_fact = self.clause.body.literals.is_empty();
        }
        // A question mark on a new line starts the next statement.
        if (is_goal || is_fact) && self.tokens.current() == "?" && !self.tokens.gap().contains(LINE_BREAKS) {
            self.tokens.advance();
            self.tokens.eat(Token::Dot);
            if is_fact {
                self.swap_sides();
            }
            (is_goal, is_fact) = (true, false);
        } else if self.tokens.token != Token::Dot {
            return Err(self.tokens.missing_dot());
        } else {
            if is_fact {
                check_fact(&self.clause, self.source)?;
            }
            self.tokens.advance();
        }
        if is_goal && self.opening != self.first {
            let message = "a goal takes no label and no weight";
            return Err(self.tokens.error(first, message, "start the line with `?-`"));
        }
        self.clause.span = first.to(self.tokens.previous);
        if !is_goal {
            check_no_cut(&self.clause, self.source)?;
        }
        self.finish_clause()?;
        if is_fact && self.tokens.convention == Convention::Textbook {
            self.make_letters_constants();
        }
        Ok(())
    }

    /// Checks the shape of a statement or a goal, and splits its body.
    fn finish_clause(&mut self) -> Parsed {
        let Self { clause, source, .. } = self;
        let is_unused = |variable: &&Argument| clause.terms().all(|term| term.text != variable.text);
        if let Some(variable) = self.quantified.iter().find(is_unused) {
            let message = format!("`{}` is quantified, but never used", variable.text);
            return Err(Diagnostic::error(
                source,
                variable.span,
                message,
                "use it in an atom, or leave it out",
            ));
        }
        check_body(clause, source)?;
        self.head.check_head(clause, source)?;
        normalize_head(clause, source)?;
        self.alternatives = self.body.split_body(clause, source, self.definitions)?;
        if !clause.head.literals.is_empty() {
            return Ok(());
        }
        if self.alternatives.len() > 1 {
            let span = clause.body.bars.first().map(|bar| bar.span).or(self.body.first_group);
            let hint = "give them a name by a rule, as in `either :- a ; b.`, and ask about that";
            return Err(Diagnostic::error(
                source,
                span.unwrap_or(clause.span),
                "a goal cannot have alternatives",
                hint,
            ));
        }
        // The goal `true` stays an atom, since an empty goal means that there is none.
        if let Some(only) = self.alternatives.pop().filter(|only| !only.body.literals.is_empty()) {
            *clause = only;
        }
        Ok(())
    }

    /// In a textbook's fact, only what `exists` introduces is a variable.
    fn make_letters_constants(&mut self) {
        let Clause { head, arguments, .. } = &mut self.clause;
        for argument in arguments.iter_mut().filter(|argument| is_letter(&argument.text)) {
            argument.is_variable = head.existentials.iter().any(|variable| variable.text == argument.text);
        }
    }

    /// Parses any `∀X` or `forall X:` at the start of a rule, and returns whether there was one. It says nothing new.
    fn eat_universals(&mut self) -> Parsed<bool> {
        let mut has_any = false;
        while self.tokens.eat_sign("∀") || self.tokens.eat_word_before_name("forall") {
            self.quantified_variables()?;
            has_any = true;
        }
        Ok(has_any)
    }

    /// Parses the rule after its quantifiers, which may be in brackets as a whole.
    fn universal_rule(&mut self) -> Parsed {
        let checkpoint = self.tokens.checkpoint();
        if !self.tokens.eat(Token::Open) {
            return self.rule_or_fact();
        }
        let in_brackets = match self.eat_universals().and_then(|_| self.rule_or_fact()) {
            Ok(()) if !self.clause.body.literals.is_empty() && self.tokens.eat(Token::Close) => return Ok(()),
            Ok(()) => self.tokens.unclosed_bracket("`,` or `)`"),
            Err(error) => error,
        };
        self.tokens.rewind(checkpoint);
        self.clear_sides();
        self.rule_or_fact().map_err(|error| further(in_brackets, error))
    }

    fn rule_or_fact(&mut self) -> Parsed {
        if self.tokens.token == Token::If {
            self.push_false(self.tokens.span);
        } else {
            self.side()?;
        }
        self.swap_sides();
        if self.tokens.token == Token::If || self.tokens.sees_word(&["if", "IF"]) {
            self.tokens.advance();
            // Some books write a fact as a rule with an empty body.
            if self.tokens.token != Token::Dot || self.tokens.convention != Convention::Textbook {
                self.side()?;
            }
        } else if self.tokens.eat(Token::Then) {
            self.side()?;
            self.swap_sides();
        }
        Ok(())
    }

    fn label(&mut self) -> Parsed<Option<Label<'a>>> {
        let Tokens { token, span, .. } = self.tokens;
        if token != Token::Label {
            return Ok(self.label_with_colon());
        }
        let bracketed = self.tokens.current();
        let text = bracketed[1..bracketed.len() - 1].trim();
        if text.is_empty() || text.contains(char::is_control) {
            let fault = if text.is_empty() { "is empty" } else { "holds a tab or another control character" };
            return Err(self.tokens.error(
                span,
                format!("this label {fault}"),
                "write a name in it, as in `[f1]`",
            ));
        }
        self.tokens.advance();
        Ok(Some((nfc(text), span)))
    }

    /// Parses a label as course notes write it, as in `r1: `.
    fn label_with_colon(&mut self) -> Option<Label<'a>> {
        let Tokens { token, span, .. } = self.tokens;
        let name = self.tokens.current();
        let after_colon = self.tokens.text[span.end as usize..].strip_prefix(':')?;
        if token != Token::Name
            || !name.ends_with(|last: char| last.is_ascii_digit())
            || !after_colon.starts_with(is_blank)
        {
            return None;
        }
        self.tokens.advance();
        self.tokens.advance();
        Some((nfc(name), span))
    }

    fn weight(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        if self.tokens.token != Token::Number {
            return Ok(None);
        }
        let weight = self.tokens.literal(canonical_number)?;
        if !self.tokens.eat(Token::Weight) {
            let hint = "a statement starts with a name, or with a weight as in `0.9 :: road(a, b).`";
            return Err(self.tokens.error(
                self.tokens.previous,
                "a statement cannot start with a number",
                hint,
            ));
        }
        Ok(Some(weight))
    }
}
