//! The statements and directives of Soufflé.

use super::ast::{Import, Item, Layout, Rule};
use super::scanner::Scanner;
use super::types::calls;
use crate::kb::{Iris, Language, Source, Span, unquoted};
use crate::parse::rules::parser::Parsed;
use crate::parse::syntax::literal::is_variable;

/// These tell Soufflé how to store or evaluate a relation, and change nothing in it.
const TUNINGS: [&str; 8] =
    ["brie", "btree", "btree_delete", "inline", "no_inline", "magic", "no_magic", "overridable"];

/// Whether a text declares a relation or a type, which no text of the rule language does.
pub(crate) fn is_souffle(text: &str) -> bool {
    [".decl", ".comp"].into_iter().flat_map(|word| text.match_indices(word)).take(1000).any(|(at, word)| {
        let (line, rest) = (
            text[..at].bytes().rev().take_while(|own| !b"\n\r".contains(own)).take(1000),
            &text[at + word.len()..],
        );
        !line.into_iter().any(|own| b"%\"[".contains(&own))
            && rest.starts_with(char::is_whitespace)
            && rest.trim_start().starts_with(crate::parse::rules::lexer::starts_name)
    })
}

/// Whether a text without declarations belongs to the Soufflé beside it: it has a directive, or a rule that only makes sense so.
pub(crate) fn is_part_of_souffle(source: &Source) -> bool {
    let iris = Iris::default();
    let mut scanner = Scanner::new(source, Language::Souffle, &iris, 0);
    std::iter::from_fn(|| scanner.next_item()?.ok()).take(1000).any(|(item, _)| {
        let Item::Rule(rule) = item else { return true };
        let mut terms = calls(&rule).flat_map(|call| &call.arguments).flat_map(|sum| sum.terms());
        !rule.branches[0].is_empty()
            && terms.clone().any(|own| own.is_variable)
            && terms.all(|own| own.text == "_" || !is_variable(&own.text))
    })
}

impl<'a> Scanner<'a> {
    pub(crate) fn souffle(&mut self) -> Parsed<Item<'a>> {
        let start = self.at;
        if let Some(name) = self.directive("#") {
            return Err(self.unsupported(
                self.since(start),
                &format!("the preprocessor's `#{name}`"),
                "run the file through `cpp -P` first, or name all the files together",
            ));
        }
        let Some(name) = self.directive(".") else {
            let heads = self.calls()?;
            if self.sees("<=") {
                return Err(self.unsupported(
                    self.next(),
                    "subsumption",
                    "derive the dominated rows by a rule, and negate those",
                ));
            }
            let branches = self.condition()?;
            return self
                .full_stop()
                .map(|()| Item::Rule(Rule { cases: vec![heads], branches, start, ..Rule::default() }));
        };
        match name {
            "decl" => self.declaration(),
            "type" => self.type_declaration(),
            "symbol_type" | "number_type" => Ok(Item::Type(self.take_word("a name", "name the type")?.into(), name[..6].into())),
            "input" => self.input(),
            "output" | "printsize" => {
                let names = self.relations()?;
                self.parameters().map(|_| Item::Outputs(names.into_iter().map(|own| own.0).collect()))
            }
            "pragma" => {
                while self.sees_string() {
                    self.string()?;
                }
                Ok(Item::Nothing)
            }
            "plan" => {
                self.take(self.rest().find(|own: char| !own.is_ascii_digit() && !own.is_whitespace() && !":(),".contains(own)).unwrap_or(self.rest().len()));
                Ok(Item::Nothing)
            }
            "comp" | "init" | "override" => Err(self.unsupported(self.since(start), &format!("a component (`.{name}`)"), "write its relations and rules out")),
            "include" => Err(self.unsupported(self.since(start), "`.include`", "name all the files together")),
            _ => Err(self.unsupported(self.since(start), &format!("the directive `.{name}`"), "those that are read are `.decl`, `.type`, `.input`, `.output`, `.printsize`, `.pragma` and `.plan`")),
        }
    }

    fn placed_word(&mut self, expected: &str) -> Parsed<(String, Span)> {
        let start = self.at;
        Ok((self.name(expected)?.into_owned(), self.since(start)))
    }

    fn relations(&mut self) -> Parsed<Vec<(String, Span)>> {
        let mut names = vec![self.placed_word("a relation")?];
        while self.eat(",") {
            names.push(self.placed_word("a relation")?);
        }
        Ok(names)
    }

    fn declaration(&mut self) -> Parsed<Item<'a>> {
        const HINT: &str = "write it as in `.decl edge(from: symbol, to: symbol)`";
        let names = self.relations()?;
        self.expect("(", HINT)?;
        let types = self.list(")", |this| {
            this.take_word("the name of a column", HINT)?;
            this.expect(":", HINT)?;
            this.placed_word("a type")
        })?;
        // A word before a bracket starts the next statement.
        while !self.word().is_empty() && !self.rest()[self.word().len()..].trim_start().starts_with('(') {
            match self.word() {
                word if TUNINGS.contains(&word) => self.take(word.len()),
                "eqrel" => return Err(self.unsupported(self.next(), "`eqrel`", "write the rules for reflexivity, symmetry and transitivity, which explanations then name")),
                "choice" => return Err(self.unsupported(self.next(), "`choice-domain`", "a choice has no explanation; leave it out to keep every row")),
                word => return Err(self.unsupported(self.next(), &format!("the qualifier `{word}`"), "inputs and outputs have directives of their own: `.input` and `.output`")),
            };
        }
        Ok(Item::Declaration(names, types))
    }

    fn type_declaration(&mut self) -> Parsed<Item<'a>> {
        let name = self.placed_word("a name")?.0;
        if !self.eat("<:") && !self.eat("=") {
            return Ok(Item::Type(name, "symbol".into()));
        } else if self.sees("[") {
            return Err(self.unsupported(
                self.next(),
                "a record type",
                "give each field a column of its own",
            ));
        }
        let first = self.placed_word("a type")?.0;
        while self.eat("|") {
            self.placed_word("a type")?;
        }
        if self.sees("{") {
            return Err(self.unsupported(
                self.next(),
                "an algebraic data type",
                "give each branch a relation of its own",
            ));
        }
        Ok(Item::Type(name, first))
    }

    fn parameters(&mut self) -> Parsed<Vec<(String, String, Span)>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        self.list(")", |this| {
            let (key, span) = this.placed_word("a parameter")?;
            this.expect("=", "write it as in `filename=\"edge.facts\"`")?;
            Ok((key, unquoted(&this.term()?.text), span))
        })
    }

    fn input(&mut self) -> Parsed<Item<'a>> {
        let (names, parameters) = (self.relations()?, self.parameters()?);
        let import = |(name, span): (String, Span)| {
            let mut import = Import {
                has_quotes: false,
                ..Import::new(name.clone(), name + ".facts", span, Layout::Table(b'\t', true))
            };
            for (key, value, span) in &parameters {
                match (key.as_str(), value.as_str()) {
                    ("IO", "file") | ("compress" | "rfc4180" | "headers", "false") | ("compress", _) => {}
                    ("filename", _) => import.path.clone_from(value),
                    ("delimiter", _) => import.layout = self.delimiter(value, *span)?,
                    ("headers", "true") => import.has_header = true,
                    ("rfc4180", "true") => {
                        import.has_quotes = true;
                        import.layout = if import.layout == Layout::Table(b'\t', true) {
                            Layout::Table(b',', true)
                        } else {
                            import.layout
                        };
                    }
                    _ => {
                        return Err(self.unsupported(
                            *span,
                            &format!("input with `{key}={value}`"),
                            "inputs are files, with `filename`, `delimiter`, `headers` and `rfc4180`",
                        ));
                    }
                }
            }
            Ok(import)
        };
        names.into_iter().map(import).collect::<Parsed<_>>().map(Item::Imports)
    }
}
