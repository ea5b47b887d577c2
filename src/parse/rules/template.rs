//! Sentence templates: `%: boss(X, Y) = X manages Y`.
//!
//! A template is a comment, so that other Datalog tools still read the file, and a bad one is only a warning.

use super::lexer::continues_name;
use super::parser::Parser;
use crate::base::nfc;
use crate::kb::{Diagnostic, KnowledgeBase, Piece, PredicateId, Source, Span};

pub(crate) fn read(
    kb: &KnowledgeBase,
    source: &Source,
    span: Span,
) -> Result<(PredicateId, Vec<Piece>), Diagnostic> {
    let ignored = |why: &str| {
        let hint = "a template looks like `%: boss(X, Y) = X manages Y`";
        Diagnostic::warning(source, span, format!("this template is ignored: {why}"), hint)
    };
    let mut parser = Parser::new(source, span.range(), kb.ontology().map(|own| &*own.vocabulary));
    let sign = parser.one_atom().ok().filter(|sign| &source.text()[sign.range()] == "=");
    let sign = sign.ok_or_else(|| ignored("it does not start with an atom and `=`"))?;
    let atom = &parser.clause.body.atoms[0];
    let arguments = parser.clause.arguments(atom);
    let predicate =
        kb.predicates.find(&atom.predicate).ok_or_else(|| ignored("no statement uses its predicate"))?;
    if kb.arities[predicate] != arguments.len() || arguments.iter().any(|argument| !argument.is_variable) {
        return Err(ignored("it needs one variable for each argument of the predicate"));
    }
    let wording = nfc(source.text()[sign.end as usize..span.end as usize].trim());
    if wording.is_empty() {
        return Err(ignored("it has no words"));
    }

    // A variable counts where no letter of its own kind clings to it: scripts without case, such as
    // Chinese, put no spaces round it.
    let clings = |character: char| {
        continues_name(character)
            && (character.is_ascii() || character.is_lowercase() || character.is_uppercase())
    };
    let mut pieces = Vec::new();
    let mut rest = &*wording;
    while let Some(first) = rest.chars().next() {
        let (run, after) =
            rest.split_at(rest.find(|next| clings(next) != clings(first)).unwrap_or(rest.len()));
        let position = arguments.iter().position(|argument| argument.text == run);
        pieces.push(position.map_or_else(|| Piece::Words(run.to_owned()), Piece::Argument));
        rest = after;
    }
    Ok((predicate, pieces))
}
