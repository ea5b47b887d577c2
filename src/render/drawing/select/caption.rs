//! The words under a drawing, which say what it shows, and what is folded or left out.

use crate::base::counted;
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::options::Scope;
use crate::service::RelevanceDoubt;

/// What has given way.
#[derive(Default)]
pub(super) struct Omissions {
    pub dots: usize,
    /// The widest part that keeps its labels.
    pub labelled: &'static str,
    /// The widest part of which no fact is folded by predicate, if some fact is.
    pub unfolded: Option<&'static str>,
    pub folded_steps: usize,
    pub folded_facts: usize,
    pub facts_left_out: usize,
    /// Whether some edges are not drawn.
    pub lacks_edges: bool,
}

/// Sentences, with no full stop after the last.
pub(super) fn caption(annotated: &AnnotatedGraph, scope: Scope, omissions: &Omissions) -> Option<String> {
    let sentences = subject(annotated, scope).map(String::from).into_iter().chain(omissions.sentences());
    let sentences: Vec<_> = sentences.chain(doubt(annotated, scope).map(String::from)).collect();
    (!sentences.is_empty()).then(|| sentences.join(". "))
}

fn subject(annotated: &AnnotatedGraph, scope: Scope) -> Option<&'static str> {
    let AnnotatedGraph { graph, trace, derivation, survey, .. } = annotated;
    let has_proof = derivation.goal.is_some();
    if graph.is_labelled() {
        return Some(if has_proof {
            "The chosen explanation's proof"
        } else {
            "A case in which the goal fails"
        });
    }
    let survey = (*survey)?;
    match scope {
        _ if has_proof && trace.matches.is_empty() => Some("How the goal followed before the switches"),
        Scope::Trace if survey.has_statements_off => {
            Some("What leads to the goal, or did before the switches")
        }
        Scope::Trace if trace.edges.len() < graph.edges.len() => {
            Some("Showing only what is traced from the goal")
        }
        Scope::Relevant if survey.relevant.doubt.is_none() => Some("Showing what some explanation uses"),
        Scope::Proof if survey.relevant.edges.len() > derivation.edges.len() => {
            Some("Showing one proof of several")
        }
        _ => None,
    }
}

/// Why more may be relevant than is shown to be.
pub(in crate::render::drawing) fn doubt(annotated: &AnnotatedGraph, scope: Scope) -> Option<&'static str> {
    let shows_relevance = scope != Scope::Proof && !annotated.trace.matches.is_empty();
    Some(match annotated.survey.filter(|_| shows_relevance)?.relevant.doubt? {
        RelevanceDoubt::Searching => "More may be relevant: the search goes on",
        RelevanceDoubt::IncompleteList => "More may be relevant: the list of explanations is not complete",
        RelevanceDoubt::TooMuchWork => "More may be relevant: there are too many proofs to check them all",
        RelevanceDoubt::Cases => "More may be relevant: proofs by cases are not in this graph",
    })
}

impl Omissions {
    fn sentences(&self) -> Vec<String> {
        let verb = |count| if count == 1 { "is" } else { "are" };
        let mut sentences = Vec::new();
        match self.dots {
            0 => {}
            1 => sentences.push(format!("1 fact outside {} is a dot", self.labelled)),
            dots => sentences.push(format!("{} outside {} are dots", counted(dots, "fact"), self.labelled)),
        }
        let outside = self.unfolded.map(|part| format!(" outside {part}")).unwrap_or_default();
        let counts = [
            (self.folded_steps, "step", " of the proof", "folded"),
            (self.folded_facts, "fact", &outside, "folded"),
            (self.facts_left_out, "other fact", "", "left out"),
        ];
        for (count, noun, place, state) in counts.into_iter().filter(|&(count, ..)| count > 0) {
            sentences.push(format!("{}{place} {} {state}", counted(count, noun), verb(count)));
        }
        if self.lacks_edges && counts.iter().all(|&(count, ..)| count == 0) {
            sentences.push("Some rule applications are left out".into());
        }
        sentences
    }
}
