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

use super::drawing::{self, AnnotatedGraph, DrawOptions, LayoutCache, Scope};
use super::explain::{Extras, write_json};
use crate::backend::{GoalState, StatementStatus};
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
        Format::Svg | Format::Latex | Format::Dot => out.write_all(draw(state, request).as_bytes())?,
        Format::Dl => {
            let (listed, background) = statements_used(state, request.chosen);
            program::write_explanation(state.program(), &listed, &background, state.typed_goal(), out)?;
        }
        Format::Dlgp => {
            let (listed, background) = statements_used(state, request.chosen);
            let text = dlgp(state.program(), &[listed, background].concat(), Some(state.typed_goal()));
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
    let graph = AnnotatedGraph::new(state, &derivation);
    if request.format == Format::Dot {
        // Graphviz does its own layout, so it can be given any size of graph.
        return drawing::dot(&graph, request.draw_options.scope.unwrap_or(Scope::Whole));
    }
    let laid_out = LayoutCache::default().draw(&graph, request.draw_options, &|key| graph.emphasis(key));
    if request.format == Format::Svg { drawing::svg(&laid_out) } else { drawing::latex(&laid_out) }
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
