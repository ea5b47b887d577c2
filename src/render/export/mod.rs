//! Results as files. The command line prints these, and the page offers them as downloads.

mod dlgp;
mod gcnf;
mod json;
mod markdown;
mod program;

use std::io::{self, Write};

pub(crate) use dlgp::dlgp;
pub(crate) use json::{Extras, Members, explanations_json, statements_json};
use serde::{Deserialize, Serialize};

use crate::backend::{GoalState, Listing, Role};
use crate::base::Budget;
use crate::mus::GroupId;
use crate::render::drawing::{self, AnnotatedGraph, DrawOptions, LayoutCache, Scope};
use crate::service::proof_or_failing_case;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Format {
    /// The traced group CNF, as MARCO reads it
    Gcnf,
    /// A drawing
    Svg,
    /// A drawing, for Graphviz
    Dot,
    /// A drawing, as a LaTeX document with TikZ
    Latex,
    /// All explanations, with proofs
    Markdown,
    /// All explanations, as `explain --json` prints them
    Json,
    /// One explanation, as a program that runs
    Dl,
    /// All the statements in DLGP 2, or with --explanation those of one
    #[cfg_attr(feature = "cli", value(alias = "dlp"))]
    Dlgp,
}

impl Format {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Gcnf => "gcnf",
            Self::Svg => "svg",
            Self::Dot => "dot",
            Self::Latex => "tex",
            Self::Markdown => "md",
            Self::Json => "json",
            Self::Dl => "dl",
            Self::Dlgp => "dlgp",
        }
    }
}

/// What goes into a file.
pub(crate) struct Content<'a> {
    /// The explanation that a drawing lights up or a program holds.
    pub chosen: Option<&'a [GroupId]>,
    pub picture: &'a DrawOptions,
    /// The explanations that a document lists.
    pub listing: &'a mut Listing,
    pub budget: &'a mut Budget,
}

pub(crate) fn export(
    state: &mut GoalState,
    format: Format,
    content: Content,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Content { chosen, picture, listing, budget } = content;
    let derivation = proof_or_failing_case(state, chosen);
    let drawing = |state: &GoalState| {
        let annotated = AnnotatedGraph::new(state, &derivation);
        LayoutCache::default().draw(&annotated, picture, &|key| annotated.emphasis(key))
    };
    match format {
        Format::Gcnf => gcnf::write(state, out),
        Format::Svg => out.write_all(drawing::svg(&drawing(state)).as_bytes()),
        Format::Latex => out.write_all(drawing::latex(&drawing(state)).as_bytes()),
        Format::Dot => out.write_all(
            drawing::dot(&AnnotatedGraph::new(state, &derivation), picture.scope.unwrap_or(Scope::Whole))
                .as_bytes(),
        ),
        Format::Markdown => markdown::write(state, listing, budget, out),
        Format::Json => explanations_json(state, listing, Extras::default(), budget, out),
        Format::Dl | Format::Dlgp => {
            let listed: Vec<_> = state.statements(chosen.unwrap_or_default()).collect();
            let used = state.proof(&derivation).statements();
            let mut background: Vec<_> = used.filter(|&id| state.roles[id] == Role::Background).collect();
            background.sort_unstable();
            background.dedup();
            if format == Format::Dl {
                return program::explanation(
                    state.program(),
                    [&listed, &background],
                    state.typed_goal(),
                    out,
                );
            }
            let text = dlgp(state.program(), &[listed, background].concat(), Some(state.typed_goal()));
            out.write_all(text.map_err(|error| io::Error::other(error.to_string()))?.as_bytes())
        }
    }
}
