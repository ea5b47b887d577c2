//! The selections that could answer a request for a drawing, from the most wanted to the barest.

use std::cell::LazyCell;
use std::rc::Rc;

use foldhash::HashSet;

use super::abridge::{Abridgement, COMFORTABLE_FONT_SIZE, MIN_FONT_SIZE, Opened};
use super::attempts::{AttemptLimits, Attempts};
use super::chains::longest_chain;
use super::outline::Outline;
use super::selection::Selection;
use crate::graph::{AtomId, Rounds};
use crate::mus::{Derivation, post_order};
use crate::render::drawing::annotated::AnnotatedGraph;
use crate::render::drawing::model::Highlighter;
use crate::render::drawing::options::Scope;

/// A selection that has not been made yet.
pub(super) struct Candidate<'a> {
    pub select: Box<dyn Fn(Opened) -> Selection + 'a>,
    /// It will do if its labels are this large.
    pub font_size: f32,
}

/// For a scope, or with none for the widest that is easy to read. There is at least one.
pub(super) fn candidates<'a>(
    annotated: AnnotatedGraph<'a>,
    scope: Option<Scope>,
    highlight: Highlighter<'a>,
) -> Vec<Candidate<'a>> {
    let outline = |scope| Outline::of_scope(annotated, scope);
    if annotated.derivation.goal.is_none() {
        if let Some(attempts) = Attempts::new(annotated).filter(|_| scope != Some(Scope::Whole)) {
            return of_attempts(attempts);
        }
        let is_traced = !annotated.trace.matches.is_empty() && scope != Some(Scope::Whole);
        return of_outline(outline(if is_traced { Scope::Trace } else { Scope::Whole }), highlight);
    }
    let is_lost = annotated.trace.matches.is_empty();
    match scope {
        // Nothing is relevant to a goal that is lost.
        Some(Scope::Relevant) if is_lost => return of_outline(outline(Scope::Trace), highlight),
        Some(scope) => return of_outline(outline(scope), highlight),
        None => {}
    }

    let mut candidates = uncrowded(outline(Scope::Whole), highlight);
    let (trace, relevant) = (outline(Scope::Trace), outline(Scope::Relevant));
    if annotated.lights_trace || is_lost {
        candidates.extend(of_outline(trace, highlight));
        return candidates;
    }
    if trace.size() > relevant.size() {
        let shows_losses = annotated.survey.is_some_and(|survey| survey.has_statements_off);
        candidates.extend(if shows_losses {
            with_dots(trace, highlight)
        } else {
            uncrowded(trace, highlight)
        });
    }
    candidates.extend(with_dots(relevant, highlight));
    candidates.extend(of_outline(outline(Scope::Proof), highlight));
    candidates
}

/// For a round of the chase: the whole graph if that is easy to read, so that nothing moves from round to round, and else
/// what has been derived so far.
pub(super) fn of_chase<'a>(
    annotated: AnnotatedGraph<'a>,
    rounds: &'a Rounds,
    round: usize,
    highlight: Highlighter<'a>,
) -> Vec<Candidate<'a>> {
    let mut candidates = uncrowded(Outline::of_scope(annotated, Scope::Whole), highlight);
    candidates.extend(of_outline(Outline::of_chase(annotated, rounds, round), highlight));
    candidates
}

pub(super) fn of_outline<'a>(outline: Outline<'a>, highlight: Highlighter<'a>) -> Vec<Candidate<'a>> {
    let abridgements = Abridgement::all(&outline);
    abridged(outline, abridgements, MIN_FONT_SIZE, highlight)
}

fn with_dots<'a>(outline: Outline<'a>, highlight: Highlighter<'a>) -> Vec<Candidate<'a>> {
    let abridgements = Abridgement::with_dots(&outline);
    abridged(outline, abridgements, MIN_FONT_SIZE, highlight)
}

fn uncrowded<'a>(outline: Outline<'a>, highlight: Highlighter<'a>) -> Vec<Candidate<'a>> {
    let mut abridgements = Abridgement::with_dots(&outline);
    abridgements.retain(|abridgement| abridgement.has_all_labels(&outline));
    abridged(outline, abridgements, COMFORTABLE_FONT_SIZE, highlight)
}

fn abridged<'a>(
    outline: Outline<'a>,
    abridgements: Vec<Abridgement>,
    least_font_size: f32,
    highlight: Highlighter<'a>,
) -> Vec<Candidate<'a>> {
    let annotated = outline.annotated;
    let shared = Rc::new((outline, LazyCell::new(move || longest_chain(&annotated))));
    let candidate = |abridgement: Abridgement| {
        let shared = Rc::clone(&shared);
        let font_size = abridgement.font_size(&shared.0).max(least_font_size);
        let select = move |opened: Opened| {
            let (outline, chain) = &*shared;
            abridgement.select(outline, chain, opened, highlight)
        };
        Candidate { select: Box::new(select), font_size }
    };
    abridgements.into_iter().map(candidate).collect()
}

fn of_attempts(attempts: Attempts) -> Vec<Candidate> {
    let attempts = Rc::new(attempts);
    let candidate = |limits| {
        let attempts = Rc::clone(&attempts);
        Candidate {
            select: Box::new(move |opened| attempts.select(limits, opened)),
            font_size: MIN_FONT_SIZE,
        }
    };
    AttemptLimits::ALL.into_iter().map(candidate).collect()
}

/// For a goal that the switches have taken away, the proof by which the chase first found it. It takes the place of the
/// chosen proof as what is drawn first.
pub(super) fn lost_proof(annotated: &AnnotatedGraph) -> Option<Derivation> {
    let AnnotatedGraph { graph, matches, trace, survey, .. } = *annotated;
    if !survey?.has_statements_off || survey?.entailed == Some(true) || !trace.matches.is_empty() {
        return None;
    }
    let goal = matches.ids().next()?;
    let first_edge = |atom| graph.edges_into(atom).first().copied();
    let premises = |atom| first_edge(atom).map_or(&[][..], |edge| graph.body(edge));
    let mut seen = HashSet::default();
    let atoms: Vec<AtomId> = post_order(&matches[goal], premises, |atom| seen.insert(atom));
    let proof = Derivation {
        edges: atoms.iter().map(|&atom| first_edge(atom)).collect::<Option<_>>()?,
        step_of: atoms.into_iter().zip(0..).collect(),
        goal: Some(goal),
        case_graph: None,
    };
    let is_well_founded = (proof.edges.iter().zip(0..))
        .all(|(&edge, step)| graph.body(edge).iter().all(|premise| proof.step_of[premise] < step));
    // If negation is what ends the proof, the attempts say more: they show the fact that blocks it.
    let is_blocked = |&edge| {
        !annotated.what_if.fires(edge)
            && graph
                .assumptions
                .of(edge)
                .any(|assumption| !assumption.is_met(|atom| annotated.what_if.holds(atom)))
    };
    (is_well_founded && !proof.edges.iter().any(is_blocked)).then_some(proof)
}
