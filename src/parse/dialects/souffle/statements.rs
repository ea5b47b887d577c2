//! Parses the statements and directives of Soufflé.

use super::declarations::{parse_declaration, parse_relations, parse_type, skip_annotations};
use super::input::{make_import, parse_parameters};
use crate::kb::unquoted;
use crate::parse::dialects::ast::{Item, Rule};
use crate::parse::dialects::scanner::Scanner;
use crate::parse::error::Parsed;
use crate::parse::syntax::starts_name;

/// Whether a text has a directive about a relation or a component, which no text of the rule language has.
pub(crate) fn is_souffle(text: &str) -> bool {
    let matches = [".decl", ".comp", ".init", ".input", ".output"]
        .into_iter()
        .flat_map(|directive| text.match_indices(directive));
    matches.take(1000).any(|(start, directive)| {
        let line_before = text[..start].bytes().rev().take_while(|byte| !b"\n\r".contains(byte));
        let may_be_quoted = line_before.take(1000).any(|byte| b"%\"[".contains(&byte));
        let rest = &text[start + directive.len()..];
        !may_be_quoted
            && rest.starts_with(char::is_whitespace)
            && rest.trim_start().starts_with(|first| starts_name(first) || first == '?')
    })
}

pub(crate) fn parse_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let start = scanner.position;
    if skip_annotations(scanner)? {
        return Ok(Item::Nothing);
    }
    if scanner.eat("#") {
        let name = scanner.take(scanner.word().len());
        let span = scanner.span_from(start);
        // A macro may stand for anything, so nothing can be said of the rest.
        scanner.take(scanner.rest().len());
        let hint = "run the file through `cpp -P` first, or name all the files together";
        return Err(scanner.unsupported(span, &format!("the preprocessor's `#{name}`"), hint));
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
            Ok(Item::Type { name, base: Some(directive.trim_end_matches("_type").into()) })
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
                if unquoted(&scanner.string()?) == "fact-dir" {
                    let hint = "delete it, and name the folder with -F";
                    let error = scanner.error(span, "the pragma `fact-dir` is not supported", hint);
                    return Err(error.with_page_hint("delete it, and drop the files of facts on the page"));
                }
            }
            Ok(Item::Nothing)
        }
        "plan" => {
            while scanner.rest().starts_with(|next: char| next.is_ascii_digit() || ":(),".contains(next)) {
                scanner.take(1);
            }
            Ok(Item::Nothing)
        }
        // Each file is read once anyway.
        "once" => Ok(Item::Nothing),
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
