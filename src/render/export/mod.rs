//! Results as files. The command line prints these, and the page offers them as downloads.
//!
//! `format` lists the formats. `gcnf` writes the traced formula, and `markdown` the explanations. `program` and `dlgp`
//! write statements in the rule language and in DLGP, with the names that `spelling` gives. Drawings and JSON come from
//! their own modules.

mod dlgp;
mod format;
mod gcnf;
mod markdown;
mod program;
mod spelling;

use std::collections::BTreeSet;
use std::io::{self, Write};

pub(crate) use dlgp::{dlgp, statements_on};
pub(crate) use format::Format;

use super::drawing::{self, AnnotatedGraph, DrawOptions, Drawing, LayoutCache, Pin, Scope, Slide, Survey};
use super::explain::{Extras, write_json};
use super::switches::{captions, comment};
use crate::backend::{GoalState, StatementStatus, SwitchReport};
use crate::base::{Budget, Completeness};
use crate::kb::StatementId;
use crate::mus::GroupId;
use crate::service::{Proof, found_explanations, proof_or_failing_case};

pub(crate) struct ExportRequest<'a> {
    pub format: Format,
    /// The explanation that a drawing lights up or a program holds.
    pub chosen: Option<&'a [GroupId]>,
    pub draw_options: &'a DrawOptions,
    /// For a format that lists the explanations found so far.
    pub max_explanations: Option<usize>,
}

/// If the file lists explanations, this gives how complete that list is.
pub(crate) fn export(
    state: &mut GoalState,
    request: &ExportRequest,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<Option<Completeness>> {
    match request.format {
        Format::Markdown | Format::Json => return write_list(state, request, budget, out),
        Format::Gcnf => gcnf::write(state, out)?,
        Format::Svg | Format::Pdf | Format::Latex | Format::Dot => {
            out.write_all(draw(state, request).as_bytes())?
        }
        Format::Dl => {
            let (listed, background) = statements_used(state, request.chosen);
            program::write_explanation(state, &listed, &background, out)?;
        }
        Format::Dlgp => {
            let (listed, background) = statements_used(state, request.chosen);
            let statements = [listed, background].concat();
            let text = dlgp(state.program(), &statements, Some(state.typed_goal()), &state.switches);
            out.write_all(text.map_err(|error| io::Error::other(error.to_string()))?.as_bytes())?;
        }
    }
    Ok(None)
}

fn write_list(
    state: &mut GoalState,
    request: &ExportRequest,
    budget: &mut Budget,
    out: &mut dyn Write,
) -> io::Result<Option<Completeness>> {
    let mut stream = found_explanations(state);
    if let Some(max_explanations) = request.max_explanations {
        stream = stream.at_most(max_explanations);
    }
    if request.format == Format::Json {
        write_json(&mut stream, Extras::default(), budget, out)?;
    } else {
        markdown::write(&mut stream, budget, out)?;
    }
    Ok(stream.end())
}

fn draw(state: &GoalState, request: &ExportRequest) -> String {
    let derivation = proof_or_failing_case(state, request.chosen);
    let survey = Survey::new(state);
    let graph = AnnotatedGraph::new(state, &derivation).with_survey(&survey);
    if request.format == Format::Dot {
        // Graphviz does its own layout, so it can be given any size of graph.
        let scope = request.draw_options.scope.unwrap_or(Scope::Whole);
        return comment(&state.switches, "//")
            + &drawing::dot_of_scope(&graph, scope, &captions(&state.switches));
    }
    let laid_out = LayoutCache::default().draw(&graph, request.draw_options, &|key| graph.emphasis(key));
    export_drawing(&laid_out, &request.draw_options.pins, None, request.format, &state.switches)
}

/// A finished drawing in one of the formats for drawings, with any title, its caption and the switches under it.
pub(crate) fn export_drawing(
    drawing: &Drawing,
    pins: &[Pin],
    title: Option<String>,
    format: Format,
    switches: &SwitchReport,
) -> String {
    let mut captions: Vec<_> =
        title.into_iter().chain(drawing.caption.clone()).chain(captions(switches)).collect();
    if format == Format::Pdf {
        captions.extend(drawing::missing_glyphs_note(drawing, &captions).map(String::from));
    }
    let slide = || Slide::new(drawing, &captions, pins);
    match format {
        Format::Dot => comment(switches, "//") + &drawing::dot(drawing, &captions),
        Format::Latex => comment(switches, "%") + &drawing::latex(&slide()),
        Format::Pdf => drawing::pdf(&slide()),
        _ => drawing::svg(&slide()),
    }
}

/// The statements of an explanation, and the background that its proof uses.
fn statements_used(
    state: &GoalState,
    explanation: Option<&[GroupId]>,
) -> (Vec<StatementId>, Vec<StatementId>) {
    let derivation = proof_or_failing_case(state, explanation);
    let in_proof = Proof::new(state, &derivation).statements();
    let background: BTreeSet<_> =
        in_proof.filter(|&statement| state.statuses[statement] == StatementStatus::Background).collect();
    (state.statements(explanation.unwrap_or_default()).collect(), background.into_iter().collect())
}
