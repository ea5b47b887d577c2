//! The statements and directives of Nemo.

use super::ast::{Column, Import, Item, Layout, Rule};
use super::scanner::Scanner;
use crate::kb::{Sort, Span, stem_and_extension, unquoted};
use crate::parse::rules::parser::Parsed;

/// A parameter of an import: its key, where that is, and its value or the items of its tuple.
type Parameter = (String, Span, Vec<String>);

impl<'a> Scanner<'a> {
    pub(crate) fn nemo(&mut self) -> Parsed<Item<'a>> {
        let start = self.at;
        let item = match self.directive("@") {
            None => self.nemo_rule()?,
            Some(name @ ("base" | "prefix")) => self.namespace(name)?,
            Some("import") => self.import()?,
            Some("export") => Item::Outputs(vec![self.transfer()?.0]),
            Some("output") => {
                let mut names = vec![self.name("a predicate")?.into_owned()];
                while self.eat(",") {
                    names.push(self.name("a predicate")?.into_owned());
                }
                Item::Outputs(names)
            }
            Some("source") => {
                return Err(self.unsupported(
                    self.since(start),
                    "the old directive `@source`",
                    "write `@import p :- csv { resource = \"p.csv\" } .`",
                ));
            }
            Some(name) => {
                return Err(self.unsupported(
                    self.since(start),
                    &format!("the directive `@{name}`"),
                    "those that are read are `@base`, `@prefix`, `@import`, `@export` and `@output`",
                ));
            }
        };
        self.full_stop().map(|()| item)
    }

    fn nemo_rule(&mut self) -> Parsed<Item<'a>> {
        const HINT: &str = "write it as in `#[name(\"transitivity\")]`";
        let mut label = None;
        while self.eat("#[") {
            let (span, name) = (self.next(), self.take_word("an attribute", HINT)?);
            if name != "name" {
                return Err(self.unsupported(
                    span,
                    &format!("the attribute `{name}`"),
                    "only `name` is read, as the rule's label",
                ));
            }
            self.expect("(", HINT)?;
            let value = self.term()?;
            label = Some((unquoted(&value.text).replace(char::is_control, " ").into(), value.span))
                .filter(|_| value.text != "\"\"");
            self.expect(")", HINT).and_then(|()| self.expect("]", HINT))?;
        }
        let (start, heads) = (self.at, self.calls()?);
        Ok(Item::Rule(Rule { label, cases: vec![heads], branches: self.condition()?, start, weight: None }))
    }

    /// Reads `p :- format { … }`.
    fn transfer(&mut self) -> Parsed<(String, (&'a str, Span), Vec<Parameter>)> {
        const HINT: &str = "write it as in `@import p :- csv { resource = \"p.csv\" } .`";
        let predicate = self.name("a predicate")?.into_owned();
        self.expect(":-", HINT)?;
        let (span, format) = (self.next(), self.take_word("a format", HINT)?);
        self.expect("{", HINT)?;
        let parameters = self.list("}", |this| {
            let (span, key) = (this.next(), this.take_word("a parameter", HINT)?);
            this.expect("=", HINT)?;
            let value = |this: &mut Self| {
                Ok(if this.word().is_empty() {
                    unquoted(&this.term()?.text)
                } else {
                    this.take(this.word().len()).into()
                })
            };
            Ok((key.into(), span, if this.eat("(") { this.list(")", value)? } else { vec![value(this)?] }))
        })?;
        Ok((predicate, (format, span), parameters))
    }

    fn import(&mut self) -> Parsed<Item<'a>> {
        let start = self.at;
        let (predicate, (format, span), parameters) = self.transfer()?;
        let (layout, extension) = match format {
            "csv" | "dsv" => (Layout::Table(b',', true), format),
            "tsv" => (Layout::Table(b'\t', true), format),
            "turtle" | "rdf" => (Layout::Turtle, "ttl"),
            "ntriples" => (Layout::Turtle, "nt"),
            "rdfxml" => (Layout::RdfXml, "rdf"),
            _ => {
                return Err(self.unsupported(
                    span,
                    &format!("an import from `{format}`"),
                    "the formats are csv, tsv, dsv, rdf, turtle, ntriples and rdfxml",
                ));
            }
        };
        let mut import =
            Import::new(predicate.clone(), format!("{predicate}.{extension}"), self.since(start), layout);
        for (key, span, values) in parameters {
            let value = values.first().map_or("", String::as_str);
            let refusal = |what: &str| {
                self.unsupported(span, &format!("the import parameter `{what}`"), "those that are read are resource, format, delimiter, ignore_headers, quoting, limit and compression")
            };
            match (key.as_str(), value) {
                ("resource", _) => import.path = value.into(),
                ("compression", "gzip" | "none") => {}
                ("delimiter", _) if matches!(layout, Layout::Table(..)) => {
                    import.layout = self.delimiter(value, span)?
                }
                ("ignore_headers", "true" | "false") => import.has_header = value == "true",
                ("quoting", "true" | "false") => import.has_quotes = value == "true",
                ("limit", _) => {
                    import.limit = value.parse().map_err(|_| refusal(&format!("limit = {value}")))?
                }
                ("format", _) => {
                    let column = |name: &String| match name.as_str() {
                        "string" => Ok(Column::Declared(Sort::Symbol)),
                        "int" | "integer" => Ok(Column::Declared(Sort::Integer)),
                        "double" | "float" => Ok(Column::Declared(Sort::Float)),
                        "any" => Ok(Column::Any),
                        "skip" => Ok(Column::Skipped),
                        _ => Err(refusal(&format!("format = ({name})"))),
                    };
                    import.columns = values.iter().map(column).collect::<Parsed<_>>()?;
                }
                _ => return Err(refusal(&key)),
            }
        }
        match stem_and_extension(&import.path).1 {
            "nq" | "trig" if format == "rdf" => {
                return Err(self.unsupported(
                    span,
                    "an import of quads",
                    "convert the file to N-Triples or Turtle",
                ));
            }
            "rdf" | "owl" | "xml" if format == "rdf" => import.layout = Layout::RdfXml,
            _ => {}
        }
        Ok(Item::Imports(vec![import]))
    }
}
