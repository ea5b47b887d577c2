//! Lets a goal name things as the files in other formats do.

use crate::base::{nfc, to_json};
use crate::kb::{KnowledgeBase, Language, Sort, Source, unquoted};
use crate::parse::dialects::scanner::Scanner;
use crate::parse::dialects::terms::is_number;
use crate::parse::rules::lexer::Token;
use crate::parse::syntax::clause::Clause;
use crate::parse::syntax::literal::{is_name, is_variable, number, numeral};

/// A term of a goal that the rule language would not read, or not in this way.
pub(crate) struct Meaning {
    pub len: usize,
    pub text: String,
    pub is_variable: bool,
}

/// The constant that a statement has under this spelling: as it is, in quotes, or as an IRI.
fn stated(kb: &KnowledgeBase, text: &str) -> Option<String> {
    let iri = kb
        .foreign()
        .filter(|_| kb.languages.values().iter().any(|own| own.has_iris()))
        .map(|own| own.iris.printed(text));
    let is_stated = |own: &String| kb.constants.find(own).is_some_and(|own| kb.constants.is_stated(own));
    [text.into(), to_json(&text)]
        .into_iter()
        .filter(|own: &String| number(own).is_err())
        .chain(iri)
        .find(is_stated)
}

/// Reads the term at a byte of a goal, if it needs this. `last` is the token before it.
pub(crate) fn goal_term(
    kb: &KnowledgeBase,
    source: &Source,
    at: usize,
    (last, in_brackets): (Token, bool),
) -> Option<Meaning> {
    let (rest, iris, has) =
        (&source.text()[at..], &kb.foreign()?.iris, |language| kb.languages.values().contains(&language));
    if in_brackets
        && matches!(last, Token::Open | Token::Comma)
        && !rest.starts_with(['"', '“', '”', '„', '_'])
    {
        // A whole argument may be a cell as it stands in its file, such as `New York` or `007`.
        let typed = rest[..rest.find([',', ')', '(']).unwrap_or(rest.len())].trim_end();
        let is_value = number(typed).is_ok_and(|own| own == typed || kb.constants.find(&own).is_some());
        let may_be_constant = !is_name(typed)
            || !is_variable(typed)
            || has(Language::Nemo) && kb.constants.find(typed).is_some();
        if let Some(text) =
            (!typed.is_empty() && !is_value && may_be_constant).then(|| stated(kb, &nfc(typed))).flatten()
        {
            return Some(Meaning { len: typed.len(), text, is_variable: false });
        }
    }
    let language = [Language::Nemo, Language::Dlgp, Language::Problog].into_iter().find(|&own| has(own))?;
    let mut scanner = Scanner::new(source, language, iris, at);
    scanner.own_iris = iris.clone();
    let follows_operand = matches!(last, Token::Name | Token::Number | Token::Text | Token::Close);
    let is_iri = scanner
        .bracketed()
        .is_some_and(|iri| !follows_operand || iri.contains(':') || rest[iri.len() + 2..].starts_with('('));
    let is_name = language.has_iris()
        && (is_iri || scanner.prefix().is_some_and(|own| iris.namespace(own).is_some()))
        || language == Language::Problog && rest.starts_with(['\'', '‘']);
    let (text, is_variable) = if is_name {
        (scanner.name("").ok()?, false)
    } else if language == Language::Problog && !in_brackets && scanner.sees_string() {
        // A quoted predicate is printed so.
        (scanner.string().ok().filter(|own| kb.predicates.find(own).is_some())?, false)
    } else if language.has_iris() && (scanner.sees_string() || rest.starts_with("_:"))
        || language == Language::Nemo && rest.starts_with('?')
    {
        scanner.term().ok().map(|own| (own.text, own.is_variable))?
    } else {
        return None;
    };
    Some(Meaning { len: scanner.end - at, text: text.into_owned(), is_variable })
}

/// Gives each name of a goal the spelling that the statements have for it.
pub(crate) fn meet(kb: &KnowledgeBase, clause: &mut Clause) {
    let Some(foreign) = kb.foreign() else { return };
    for atom in clause.body.atoms.iter_mut().chain(&mut clause.body.negated) {
        let arity = atom.arguments.len();
        let sorts = foreign.sorts.get(&*atom.predicate);
        if let Some(own) = kb
            .overload(&atom.predicate, arity)
            .or_else(|| kb.overload(&foreign.iris.printed(&foreign.iris.absolute(&atom.predicate)), arity))
        {
            atom.predicate = kb.predicates[own].to_owned().into();
        }
        for (column, own) in
            clause.arguments[atom.arguments.clone()].iter_mut().enumerate().filter(|own| !own.1.is_variable)
        {
            let twin = match sorts.and_then(|sorts| sorts.get(column)) {
                Some(Sort::Symbol) => Some(to_json(&unquoted(&own.text))),
                Some(_) => numeral(&unquoted(&own.text)),
                None if is_number(own)
                    || kb.constants.find(&own.text).is_some_and(|own| kb.constants.is_stated(own)) =>
                {
                    None
                }
                None => stated(kb, &unquoted(&own.text))
                    .or_else(|| numeral(&unquoted(&own.text)).filter(|own| kb.constants.find(own).is_some())),
            };
            own.text = twin.map_or(own.text.clone(), Into::into);
        }
    }
}
