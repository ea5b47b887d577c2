//! Parses the statements and directives of Soufflé.

use super::ast::{DataFormat, Declaration, Delimiter, Identifier, Import, Item, Rule};
use super::scanner::Scanner;
use crate::kb::unquoted;
use crate::parse::error::Parsed;
use crate::parse::syntax::starts_name;
use crate::parse::table::Quoting;

/// These qualifiers tell Soufflé how to store or evaluate a relation, and do not change its content.
const IGNORED_QUALIFIERS: [&str; 8] =
    ["brie", "btree", "btree_delete", "inline", "no_inline", "magic", "no_magic", "overridable"];

/// Whether a text declares a relation or a component, which no text of the rule language does.
pub(crate) fn is_souffle(text: &str) -> bool {
    let matches = [".decl", ".comp"].into_iter().flat_map(|directive| text.match_indices(directive));
    matches.take(1000).any(|(start, directive)| {
        let line_before = text[..start].bytes().rev().take_while(|byte| !b"\n\r".contains(byte));
        let may_be_quoted = line_before.take(1000).any(|byte| b"%\"[".contains(&byte));
        let rest = &text[start + directive.len()..];
        !may_be_quoted && rest.starts_with(char::is_whitespace) && rest.trim_start().starts_with(starts_name)
    })
}

pub(super) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let start = scanner.position;
    if let Some(name) = scanner.eat_directive("#") {
        let hint = "run the file through `cpp -P` first, or name all the files together";
        return Err(scanner.unsupported(
            scanner.span_from(start),
            &format!("the preprocessor's `#{name}`"),
            hint,
        ));
    }
    match scanner.eat_directive(".") {
        Some(name) => parse_directive(scanner, name),
        None => parse_rule(scanner).map(Item::Rule),
    }
}

fn parse_rule<'a>(scanner: &mut Scanner<'a>) -> Parsed<Rule<'a>> {
    let start = scanner.position;
    let heads = scanner.separated(Scanner::atom)?;
    if scanner.sees("<=") {
        return Err(
            scanner.unsupported_next("subsumption", "derive the dominated rows by a rule, and negate those")
        );
    }
    let body = scanner.optional_body()?;
    scanner.expect_full_stop()?;
    Ok(Rule::new(vec![heads], body, start))
}

fn parse_directive<'a>(scanner: &mut Scanner<'a>, directive: &str) -> Parsed<Item<'a>> {
    let span = scanner.span_from(scanner.statement_start);
    match directive {
        "decl" => parse_declaration(scanner).map(Item::Declaration),
        "type" => parse_type(scanner),
        "symbol_type" | "number_type" => {
            let name = scanner.expect_word("a name", "name the type")?.into();
            Ok(Item::Type { name, base: directive.trim_end_matches("_type").into() })
        }
        "input" => {
            let relations = parse_relations(scanner)?;
            let parameters = parse_parameters(scanner)?;
            let imports = relations.into_iter().map(|relation| make_import(scanner, relation, &parameters));
            imports.collect::<Parsed<_>>().map(Item::Imports)
        }
        "output" | "printsize" => {
            let relations = parse_relations(scanner)?;
            parse_parameters(scanner)?;
            Ok(Item::Outputs(relations.into_iter().map(|relation| relation.text).collect()))
        }
        "pragma" => {
            while scanner.sees_string() {
                scanner.string()?;
            }
            Ok(Item::Nothing)
        }
        "plan" => {
            scanner
                .take_until(|next| !next.is_ascii_digit() && !next.is_whitespace() && !":(),".contains(next));
            Ok(Item::Nothing)
        }
        "comp" | "init" | "override" => {
            let hint = "write its relations and rules out";
            Err(scanner.unsupported(span, &format!("a component (`.{directive}`)"), hint))
        }
        "include" => Err(scanner.unsupported(span, "`.include`", "name all the files together")),
        _ => {
            let hint = "those that are read are `.decl`, `.type`, `.input`, `.output`, `.printsize`, \
                `.pragma` and `.plan`";
            Err(scanner.unsupported(span, &format!("the directive `.{directive}`"), hint))
        }
    }
}

fn parse_identifier(scanner: &mut Scanner, expected: &str) -> Parsed<Identifier> {
    let start = scanner.position;
    let text = scanner.name(expected)?.into_owned();
    Ok(Identifier { text, span: scanner.span_from(start) })
}

fn parse_relations(scanner: &mut Scanner) -> Parsed<Vec<Identifier>> {
    scanner.separated(|scanner| parse_identifier(scanner, "a relation"))
}

fn parse_declaration(scanner: &mut Scanner) -> Parsed<Declaration> {
    const HINT: &str = "write it as in `.decl edge(from: symbol, to: symbol)`";
    let relations = parse_relations(scanner)?;
    scanner.expect("(", HINT)?;
    let column_types = scanner.list(")", |scanner| {
        scanner.expect_word("the name of a column", HINT)?;
        scanner.expect(":", HINT)?;
        parse_identifier(scanner, "a type")
    })?;
    // A word before a bracket is no qualifier: it starts the next statement.
    while !scanner.word().is_empty() && !scanner.sees_after_word("(") {
        match scanner.word() {
            qualifier if IGNORED_QUALIFIERS.contains(&qualifier) => {
                scanner.take(qualifier.len());
            }
            "eqrel" => {
                let hint = "write the rules for reflexivity, symmetry and transitivity, which explanations then name";
                return Err(scanner.unsupported_next("`eqrel`", hint));
            }
            "choice" => {
                let hint = "a choice has no explanation; leave it out to keep every row";
                return Err(scanner.unsupported_next("`choice-domain`", hint));
            }
            qualifier => {
                let hint = "inputs and outputs have directives of their own: `.input` and `.output`";
                return Err(scanner.unsupported_next(&format!("the qualifier `{qualifier}`"), hint));
            }
        }
    }
    Ok(Declaration { relations, column_types })
}

fn parse_type<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let name = parse_identifier(scanner, "a name")?.text;
    if !scanner.eat("<:") && !scanner.eat("=") {
        return Ok(Item::Type { name, base: "symbol".into() });
    }
    if scanner.sees("[") {
        return Err(scanner.unsupported_next("a record type", "give each field a column of its own"));
    }
    // The members of a union have one sort, so the first stands for all.
    let base = parse_identifier(scanner, "a type")?.text;
    while scanner.eat("|") {
        parse_identifier(scanner, "a type")?;
    }
    if scanner.sees("{") {
        return Err(
            scanner.unsupported_next("an algebraic data type", "give each branch a relation of its own")
        );
    }
    Ok(Item::Type { name, base })
}

/// A `key=value` of an `.input` or an `.output`.
struct Parameter {
    key: Identifier,
    value: String,
}

fn parse_parameters(scanner: &mut Scanner) -> Parsed<Vec<Parameter>> {
    if !scanner.eat("(") {
        return Ok(Vec::new());
    }
    scanner.list(")", |scanner| {
        let key = parse_identifier(scanner, "a parameter")?;
        scanner.expect("=", "write it as in `filename=\"edge.facts\"`")?;
        Ok(Parameter { key, value: unquoted(&scanner.term()?.text) })
    })
}

fn make_import(scanner: &Scanner, relation: Identifier, parameters: &[Parameter]) -> Parsed<Import> {
    const DEFAULT_FORMAT: DataFormat = DataFormat::Table(Delimiter::Default(b'\t'));
    let path = format!("{}.facts", relation.text);
    let mut import = Import::new(relation.text, path, relation.span, DEFAULT_FORMAT);
    import.quoting = Quoting::Disabled;
    for Parameter { key, value } in parameters {
        match (key.text.as_str(), value.as_str()) {
            ("IO", "file") | ("rfc4180" | "headers", "false") | ("compress", _) => {}
            ("filename", _) => import.path.clone_from(value),
            ("delimiter", _) => {
                import.format = DataFormat::Table(scanner.explicit_delimiter(value, key.span)?)
            }
            ("headers", "true") => import.has_header = true,
            ("rfc4180", "true") => {
                import.quoting = Quoting::Enabled;
                if import.format == DEFAULT_FORMAT {
                    import.format = DataFormat::Table(Delimiter::Default(b','));
                }
            }
            _ => {
                let hint = "inputs are files, with `filename`, `delimiter`, `headers` and `rfc4180`";
                return Err(scanner.unsupported(
                    key.span,
                    &format!("input with `{}={value}`", key.text),
                    hint,
                ));
            }
        }
    }
    Ok(import)
}
