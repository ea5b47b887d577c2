//! Parses the statements and directives of Nemo.

use super::ast::{Column, DataFormat, Delimiter, Import, Item, Rule};
use super::scanner::Scanner;
use crate::kb::{Sort, Span, stem_and_extension, unquoted};
use crate::parse::error::Parsed;
use crate::parse::syntax::Label;
use crate::parse::table::Quoting;

pub(super) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let item = match scanner.eat_directive("@") {
        Some(name) => parse_directive(scanner, name)?,
        None => Item::Rule(parse_rule(scanner)?),
    };
    scanner.expect_full_stop()?;
    Ok(item)
}

fn parse_directive<'a>(scanner: &mut Scanner<'a>, directive: &str) -> Parsed<Item<'a>> {
    let span = scanner.span_from(scanner.statement_start);
    match directive {
        "base" | "prefix" => {
            scanner.declare_namespace(directive)?;
            Ok(Item::Nothing)
        }
        "import" => Ok(Item::Imports(vec![parse_import(scanner)?])),
        "export" => Ok(Item::Outputs(vec![parse_io_spec(scanner)?.predicate])),
        "output" => {
            scanner.separated(|scanner| Ok(scanner.name("a predicate")?.into_owned())).map(Item::Outputs)
        }
        "source" => {
            let hint = "write `@import p :- csv { resource = \"p.csv\" } .`";
            Err(scanner.unsupported(span, "the old directive `@source`", hint))
        }
        _ => {
            let hint = "those that are read are `@base`, `@prefix`, `@import`, `@export` and `@output`";
            Err(scanner.unsupported(span, &format!("the directive `@{directive}`"), hint))
        }
    }
}

fn parse_rule<'a>(scanner: &mut Scanner<'a>) -> Parsed<Rule<'a>> {
    let mut label = None;
    while scanner.eat("#[") {
        label = parse_name_attribute(scanner)?;
    }
    let start = scanner.position;
    let heads = scanner.separated(Scanner::atom)?;
    Ok(Rule { label, ..Rule::new(vec![heads], scanner.optional_body()?, start) })
}

/// Parses the rest of `#[name("…")]`. An empty name gives no label.
fn parse_name_attribute<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Label<'a>>> {
    const HINT: &str = "write it as in `#[name(\"transitivity\")]`";
    let span = scanner.next_span();
    let attribute = scanner.expect_word("an attribute", HINT)?;
    if attribute != "name" {
        let hint = "only `name` is read, as the rule's label";
        return Err(scanner.unsupported(span, &format!("the attribute `{attribute}`"), hint));
    }
    scanner.expect("(", HINT)?;
    let name = scanner.term()?;
    scanner.expect(")", HINT)?;
    scanner.expect("]", HINT)?;
    if name.text == "\"\"" {
        return Ok(None);
    }
    Ok(Some((unquoted(&name.text).replace(char::is_control, " ").into(), name.span)))
}

/// The `p :- format { key = value, … }` after `@import` or `@export`.
struct IoSpec<'a> {
    predicate: String,
    format: &'a str,
    format_span: Span,
    parameters: Vec<Parameter<'a>>,
}

struct Parameter<'a> {
    key: &'a str,
    span: Span,
    /// Its value, or the elements of its tuple.
    values: Vec<String>,
}

fn parse_io_spec<'a>(scanner: &mut Scanner<'a>) -> Parsed<IoSpec<'a>> {
    const HINT: &str = "write it as in `@import p :- csv { resource = \"p.csv\" } .`";
    let predicate = scanner.name("a predicate")?.into_owned();
    scanner.expect(":-", HINT)?;
    let format_span = scanner.next_span();
    let format = scanner.expect_word("a format", HINT)?;
    scanner.expect("{", HINT)?;
    let parameters = scanner.list("}", |scanner| {
        let span = scanner.next_span();
        let key = scanner.expect_word("a parameter", HINT)?;
        scanner.expect("=", HINT)?;
        let values =
            if scanner.eat("(") { scanner.list(")", parse_value)? } else { vec![parse_value(scanner)?] };
        Ok(Parameter { key, span, values })
    })?;
    Ok(IoSpec { predicate, format, format_span, parameters })
}

fn parse_value(scanner: &mut Scanner) -> Parsed<String> {
    match scanner.word().len() {
        0 => Ok(unquoted(&scanner.term()?.text)),
        len => Ok(scanner.take(len).into()),
    }
}

fn parse_import(scanner: &mut Scanner) -> Parsed<Import> {
    let start = scanner.position;
    let IoSpec { predicate, format, format_span, parameters } = parse_io_spec(scanner)?;
    let (data_format, extension) = match format {
        "csv" | "dsv" => (DataFormat::Table(Delimiter::Default(b',')), format),
        "tsv" => (DataFormat::Table(Delimiter::Default(b'\t')), format),
        "turtle" | "rdf" => (DataFormat::Turtle, "ttl"),
        "ntriples" => (DataFormat::Turtle, "nt"),
        "rdfxml" => (DataFormat::RdfXml, "rdf"),
        _ => {
            let hint = "the formats are csv, tsv, dsv, rdf, turtle, ntriples and rdfxml";
            return Err(scanner.unsupported(format_span, &format!("an import from `{format}`"), hint));
        }
    };
    let path = format!("{predicate}.{extension}");
    let mut import = Import::new(predicate, path, scanner.span_from(start), data_format);
    for parameter in &parameters {
        apply_parameter(scanner, parameter, &mut import)?;
    }
    // `rdf` leaves the syntax to the file's extension.
    if format == "rdf" {
        match stem_and_extension(&import.path).1 {
            "nq" | "trig" => {
                let hint = "convert the file to N-Triples or Turtle";
                return Err(scanner.unsupported(format_span, "an import of quads", hint));
            }
            "rdf" | "owl" | "xml" => import.format = DataFormat::RdfXml,
            _ => {}
        }
    }
    Ok(import)
}

fn apply_parameter(scanner: &Scanner, parameter: &Parameter, import: &mut Import) -> Parsed {
    let unsupported = |written: &str| {
        let hint = "those that are read are resource, format, delimiter, ignore_headers, quoting, limit and compression";
        scanner.unsupported(parameter.span, &format!("the import parameter `{written}`"), hint)
    };
    let value = parameter.values.first().map_or("", String::as_str);
    match (parameter.key, value) {
        ("resource", _) => import.path = value.into(),
        ("compression", "gzip" | "none") => {}
        ("delimiter", _) if matches!(import.format, DataFormat::Table(_)) => {
            import.format = DataFormat::Table(scanner.explicit_delimiter(value, parameter.span)?)
        }
        ("ignore_headers", "true" | "false") => import.has_header = value == "true",
        ("quoting", "true") => import.quoting = Quoting::Enabled,
        ("quoting", "false") => import.quoting = Quoting::Disabled,
        ("limit", _) => {
            import.max_rows = value.parse().map_err(|_| unsupported(&format!("limit = {value}")))?
        }
        ("format", _) => {
            let column = |name: &String| match name.as_str() {
                "string" => Ok(Column::Declared(Sort::Symbol)),
                "int" | "integer" => Ok(Column::Declared(Sort::Integer)),
                "double" | "float" => Ok(Column::Declared(Sort::Float)),
                "any" => Ok(Column::Any),
                "skip" => Ok(Column::Skipped),
                _ => Err(unsupported(&format!("format = ({name})"))),
            };
            import.columns = parameter.values.iter().map(column).collect::<Parsed<_>>()?;
        }
        (key, _) => return Err(unsupported(key)),
    }
    Ok(())
}
