//! Lets a goal spell its terms as the files in other formats do.

use crate::base::{nfc, to_json};
use crate::kb::{Comparison, Diagnostic, KnowledgeBase, Language, Rule, Sort, Source, XSD, unquoted};
use crate::parse::dialects::{
    Scanner, clingo_special_term, in_single_quotes, is_built_in, is_clingo_constant, parse_problog_number,
    rounded_float,
};
use crate::parse::rules::{ForeignTerm, TermContext, Token};
use crate::parse::syntax::{
    Argument, Clause, ParsedAtom, ParsedLiteral, canonical_number, is_name, is_variable, lenient_number,
};

/// The term at a position of a goal, if the rule language would not read it, or would read it otherwise.
pub(super) fn recognize_foreign_term(
    kb: &KnowledgeBase,
    source: &Source,
    context: TermContext,
) -> Option<ForeignTerm> {
    recognize_cell(kb, source, context)
        .or_else(|| recognize_clingo_term(kb, source, context))
        .or_else(|| recognize_souffle_relation(kb, source, context))
        .or_else(|| recognize_dialect_term(kb, source, context))
}

fn uses_language(kb: &KnowledgeBase, language: Language) -> bool {
    kb.languages.values().contains(&language)
}

/// Whether any source is the program of another tool.
fn has_other_programs(kb: &KnowledgeBase) -> bool {
    kb.languages.values().iter().any(|language| !language.is_native() && !language.is_table())
}

fn is_stated(kb: &KnowledgeBase, constant: &str) -> bool {
    kb.constants.find(constant).is_some_and(|constant| kb.constants.is_stated(constant))
}

/// The constant of some statement that has this text: bare, in quotes, or as an IRI.
fn find_stated_spelling(kb: &KnowledgeBase, text: &str) -> Option<String> {
    let mut spellings = vec![text.to_owned(), to_json(&text)];
    spellings.retain(|spelling| canonical_number(spelling).is_err());
    if let Some(foreign) = kb.foreign()
        && kb.languages.values().iter().any(|language| language.has_iris())
    {
        spellings.push(foreign.iris.printed(text));
    }
    spellings.into_iter().find(|spelling| is_stated(kb, spelling))
}

/// A whole argument that is written as a cell is in its file, such as `New York` or `007`.
fn recognize_cell(kb: &KnowledgeBase, source: &Source, context: TermContext) -> Option<ForeignTerm> {
    let rest = &source.text()[context.position..];
    let starts_argument = context.is_in_brackets && matches!(context.previous, Token::Open | Token::Comma);
    if !starts_argument || rest.starts_with(['"', '“', '”', '„', '_']) {
        return None;
    }
    let written = rest[..rest.find([',', ')', '(']).unwrap_or(rest.len())].trim_end();
    let stays_number = canonical_number(written)
        .is_ok_and(|number| number == written || kb.constants.find(&number).is_some());
    // In Nemo, a constant may start with a capital.
    let stays_variable = is_name(written)
        && is_variable(written)
        && !(uses_language(kb, Language::Nemo) && kb.constants.find(written).is_some());
    let stays_name = is_name(written) && !is_variable(written);
    if written.is_empty() || stays_number || stays_variable || stays_name {
        return None;
    }
    Some(ForeignTerm {
        len: written.len(),
        text: find_stated_spelling(kb, &nfc(written))?,
        is_variable: false,
    })
}

/// `#inf`, `#sup`, a name with a prime, or one that starts with `_`.
fn recognize_clingo_term(kb: &KnowledgeBase, source: &Source, context: TermContext) -> Option<ForeignTerm> {
    let iris = &kb.foreign().filter(|_| uses_language(kb, Language::Clingo))?.iris;
    let scanner = Scanner::new(source, Language::Clingo, iris, context.position);
    if scanner.sees("#") {
        let word = scanner.word_after(1);
        return Some(ForeignTerm {
            len: 1 + word.len(),
            text: clingo_special_term(word)?.into(),
            is_variable: false,
        });
    }
    let word = scanner.word();
    // The rule language has meanings of its own for `_x` and `'x`.
    let is_foreign = match word.starts_with(['_', '\'']) {
        true => is_stated(kb, word) || kb.predicates.find(word).is_some(),
        false => word.contains('\''),
    };
    is_foreign.then(|| ForeignTerm {
        len: word.len(),
        text: nfc(word).into(),
        is_variable: !is_clingo_constant(word),
    })
}

/// A relation with a `?` in its name.
fn recognize_souffle_relation(
    kb: &KnowledgeBase,
    source: &Source,
    context: TermContext,
) -> Option<ForeignTerm> {
    let foreign = kb.foreign().filter(|_| uses_language(kb, Language::Souffle))?;
    let scanner = Scanner::new(source, Language::Souffle, &foreign.iris, context.position);
    let word = scanner.word();
    (word.contains('?') && foreign.sorts.contains_key(word)).then(|| ForeignTerm {
        len: word.len(),
        text: word.into(),
        is_variable: false,
    })
}

/// An IRI, a quoted name, a tagged string, a blank node, one of Nemo's variables or numbers, or a float of ProbLog.
fn recognize_dialect_term(kb: &KnowledgeBase, source: &Source, context: TermContext) -> Option<ForeignTerm> {
    let dialects = [Language::Nemo, Language::Dlgp, Language::Problog];
    let language = dialects.into_iter().find(|&language| uses_language(kb, language))?;
    let iris = &kb.foreign()?.iris;
    let rest = &source.text()[context.position..];
    let mut scanner = Scanner::new(source, language, iris, context.position);
    scanner.file_iris = iris.clone();
    scanner.file_iris.prefixes.push(("xsd".into(), XSD.into()));
    scanner.is_in_goal = true;

    // After an operand, `<` is more likely to start a comparison.
    let follows_operand =
        matches!(context.previous, Token::Name | Token::Number | Token::String | Token::Close);
    let is_bracketed_iri = scanner
        .peek_bracketed_iri()
        .is_some_and(|iri| !follows_operand || iri.contains(':') || rest[iri.len() + 2..].starts_with('('));
    let is_prefixed_name = scanner.peek_prefix().is_some_and(|prefix| iris.namespace(prefix).is_some());

    let mut is_variable = false;
    let text = if language.has_iris() && (is_bracketed_iri || is_prefixed_name) {
        scanner.name("a name").ok()?
    } else if language == Language::Problog && rest.starts_with(['\'', '‘']) {
        let name = scanner.name("a name").ok()?;
        let quoted = (name.starts_with('"') && context.is_in_brackets).then(|| in_single_quotes(&name));
        quoted.filter(|quoted| is_stated(kb, quoted)).map_or(name, Into::into)
    } else if language == Language::Problog && scanner.sees_number() && !follows_operand {
        parse_problog_number(&mut scanner).ok().filter(|number| number.contains('.'))?
    } else if language == Language::Problog && !context.is_in_brackets && scanner.sees_string() {
        // A predicate that ProbLog has in single quotes is printed in double quotes.
        scanner.string().ok().filter(|predicate| kb.predicates.find(predicate).is_some())?
    } else if language.has_iris() && (scanner.sees_string() || rest.starts_with("_:"))
        || language == Language::Nemo && (rest.starts_with('?') || scanner.sees_number() && !follows_operand)
    {
        let term = scanner.term().ok()?;
        is_variable = term.is_variable;
        term.text
    } else {
        return None;
    };
    Some(ForeignTerm { len: scanner.consumed_end - context.position, text: text.into_owned(), is_variable })
}

/// The error for a built-in of one of the formats, unless it is also a predicate. It would pass for an empty one.
pub(super) fn reject_built_in(kb: &KnowledgeBase, atom: &ParsedAtom, source: &Source) -> Option<Diagnostic> {
    let name = &*atom.predicate;
    if kb.predicates.find(name).is_some() || kb.unsupported.iter().any(|statement| statement.defines(name)) {
        return None;
    }
    let language = kb.languages.values().iter().find(|&&language| is_built_in(language, name))?;
    let message = format!("{}'s built-in `{name}` is not supported in a goal", language.name());
    Some(Diagnostic::error(source, atom.span, message, "a goal has atoms, negated atoms and comparisons"))
}

/// Gives each predicate and constant of a goal the spelling that the statements have for it.
pub(super) fn respell_names(kb: &KnowledgeBase, goal: &mut Clause) {
    let Some(foreign) = kb.foreign() else { return };
    for literal in &mut goal.body.literals {
        let (ParsedLiteral::Positive(atom) | ParsedLiteral::Negative(atom)) = literal else { continue };
        let arity = atom.arguments.len();
        let sorts = foreign.sorts.get(&*atom.predicate);
        let as_iri =
            || kb.overload(&foreign.iris.printed(&foreign.iris.of_bare_name(&atom.predicate)), arity);
        if let Some(predicate) = kb.overload(&atom.predicate, arity).or_else(as_iri) {
            atom.predicate = kb.predicates[predicate].to_owned().into();
        }
        for (column, argument) in goal.arguments[atom.arguments.clone()].iter_mut().enumerate() {
            let sort = sorts.and_then(|sorts| sorts.get(column)).copied();
            if !argument.is_variable
                && let Some(spelling) = respell_constant(kb, argument, sort)
                    .or_else(|| respell_nemo_number(kb, argument, &atom.predicate))
            {
                argument.text = spelling.into();
            }
        }
    }
}

/// The spelling of a constant in a column whose sort may be declared, or `None` to keep it as it is.
fn respell_constant(kb: &KnowledgeBase, constant: &Argument, sort: Option<Sort>) -> Option<String> {
    let text = unquoted(&constant.text);
    match sort {
        Some(Sort::Symbol) => Some(to_json(&text)),
        Some(Sort::Signed | Sort::Unsigned) => lenient_number(&text),
        Some(Sort::Float) => rounded_float(&text),
        Some(Sort::Opaque) => None,
        None if constant.is_number() || is_stated(kb, &constant.text) || !has_other_programs(kb) => None,
        None => find_stated_spelling(kb, &text)
            .or_else(|| lenient_number(&text).filter(|number| kb.constants.find(number).is_some())),
    }
}

/// Nemo has several values that are written like one number. If the goal's is in no statement, and no arithmetic can
/// give it to the predicate, the goal means the one that is.
fn respell_nemo_number(kb: &KnowledgeBase, constant: &Argument, predicate: &str) -> Option<String> {
    if !uses_language(kb, Language::Nemo) || is_stated(kb, &constant.text) {
        return None;
    }
    let number = lenient_number(&unquoted(&constant.text))?;
    let double = if number.contains('.') { number.clone() } else { format!("{number}.0") };
    let spellings = [format!("\"{number}\"^^xsd:decimal"), format!("{double}f"), double, number];
    let stated = spellings.into_iter().rev().find(|spelling| is_stated(kb, spelling))?;
    let computing =
        kb.rules.values().iter().filter(|rule| rule.body.comparisons().any(Comparison::has_arithmetic));
    let computed = kb.dependency_graph().downstream(&computing.flat_map(Rule::head_predicates).collect());
    (!computed.contains(kb.predicates.find(predicate)?)).then_some(stated)
}
