//! A refusal in words, with how to mend the request.

use super::prose::{Notice, Sentence, Tone, listed};
use crate::service::Refusal;

const MAX_OUTPUTS_NAMED: usize = 20;

pub(crate) fn notice(refusal: &Refusal) -> Notice {
    let hint = match refusal {
        Refusal::Statement(error) => error.hint().into(),
        Refusal::UnknownPredicate { nearest: Some(nearest), .. }
        | Refusal::UnknownFactor { nearest: Some(nearest), .. } => format!("did you mean `{nearest}`?"),
        Refusal::UnknownPredicate { .. } => "name predicates of the rules, without their arguments".into(),
        Refusal::UnknownFactor { .. } => "write ids with commas between, and a power as in `r1^2`".into(),
        Refusal::UnknownVariable { goal, .. } => format!("--select takes variables of `{goal}`"),
        Refusal::NoMonomials(_) => "--monomial goes with how, trio, why and lineage".into(),
        Refusal::SeveralOutputs(names) => {
            let first = &names[..names.len().min(MAX_OUTPUTS_NAMED)];
            format!("pass one as --predicate: {}", listed(first, names.len()))
        }
        Refusal::NoConjunctiveQuery => "ask about atoms, as in `Student(X), attends(X, Y)`".into(),
        Refusal::WhyNotOverAxioms => "`classify` and `query` show what does follow".into(),
        Refusal::AnalyzeOverAxioms => {
            "reasoning with axioms always ends; `classify` lists those that are skipped".into()
        }
        Refusal::NoAxiomsToRewrite => "give an OWL file, or type axioms such as `Cat ⊑ Pet ⊔ Stray`".into(),
    };
    Notice::new(refusal.to_string(), hint)
}

/// The notice as one sentence, which starts with the line if a statement is at fault.
pub(crate) fn sentence(refusal: &Refusal) -> Sentence {
    let Notice { message, hint } = notice(refusal);
    let full_stop = if hint.ends_with('?') { "" } else { "." };
    let words = match refusal {
        Refusal::Statement(error) => format!("Line {}: {message}; {hint}{full_stop}", error.line()),
        _ => format!("Here {message}: {hint}{full_stop}"),
    };
    Sentence::new(Tone::Refusal, &words)
}
