//! Results as files. The command line prints these, and the page offers them as downloads.

mod gcnf;
mod json;
mod markdown;

use std::io::{self, Write};

pub(crate) use json::{Extras, Members, explanations_json, statements_json};
use serde::{Deserialize, Serialize};

use super::{Inquiry, Listing, Role, Session};
use crate::base::Budget;
use crate::draw::{self, Layouts, Picture, Scope};
use crate::explain::GroupId;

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
        }
    }
}

/// What goes into a file.
pub(crate) struct Content<'a> {
    /// The explanation that a drawing lights up or a program holds.
    pub chosen: Option<&'a [GroupId]>,
    pub picture: &'a Picture,
    /// The explanations that a document lists.
    pub listing: &'a mut Listing,
    pub budget: &'a mut Budget,
}

pub(crate) fn export(
    session: &Session,
    inquiry: &mut Inquiry,
    format: Format,
    content: Content,
    out: &mut dyn Write,
) -> io::Result<()> {
    let Content { chosen, picture, listing, budget } = content;
    let derivation = match chosen {
        Some(groups) => inquiry.derive(session, groups),
        None => inquiry.failing_case(session, None).unwrap_or_default().derivation,
    };
    let drawing = |inquiry: &Inquiry| {
        let subject = inquiry.subject(session, &derivation);
        Layouts::default().draw(&subject, picture, &subject)
    };
    match format {
        Format::Gcnf => gcnf::write(session, inquiry, out),
        Format::Svg => out.write_all(draw::svg(&drawing(inquiry)).as_bytes()),
        Format::Latex => out.write_all(draw::latex(&drawing(inquiry)).as_bytes()),
        Format::Dot => out.write_all(
            draw::dot(&inquiry.subject(session, &derivation), picture.scope.unwrap_or(Scope::Whole))
                .as_bytes(),
        ),
        Format::Markdown => markdown::write(session, inquiry, listing, budget, out),
        Format::Json => explanations_json(session, inquiry, listing, Extras::default(), budget, out),
        Format::Dl => {
            let kb = &session.kb;
            let listed: Vec<_> = inquiry.statements(chosen.unwrap_or_default()).collect();
            let used = inquiry.proof(session, &derivation).statements();
            let mut background: Vec<_> = used.filter(|&id| inquiry.roles[id] == Role::Background).collect();
            background.sort_unstable();
            background.dedup();
            let line = |id| match kb.ontology().and_then(|ontology| ontology.axiom(id)) {
                Some(axiom) => format!(
                    "[{}] {}{axiom}.",
                    kb.id(id),
                    kb.weight(id).map_or_else(String::new, |own| format!("{own} :: "))
                ),
                None if kb.foreign().is_some_and(|own| own.wordings.contains_key(&id)) => {
                    let label = |at: usize| {
                        if at == 0 { kb.id(id).into() } else { format!("{}.{}", kb.id(id), at + 1) }
                    };
                    kb.rules_of(id)
                        .enumerate()
                        .map(|(at, rule)| format!("[{}] {}.", label(at), kb.rule_text(rule)))
                        .collect::<Vec<_>>()
                        .join("\n")
                }
                None => format!("[{}] {}", kb.id(id), kb.text(id)),
            };
            writeln!(out, "{}% One explanation of the goal below.", crate::read::header(kb))?;
            listed.iter().try_for_each(|&id| writeln!(out, "{}", line(id)))?;
            if !background.is_empty() {
                writeln!(out, "\n% The background that its proof uses.")?;
            }
            background.iter().try_for_each(|&id| writeln!(out, "{}", line(id)))?;
            writeln!(
                out,
                "\n?- {}.",
                inquiry.typed.axiom.as_ref().map_or_else(|| inquiry.typed.to_string(), ToString::to_string)
            )
        }
    }
}
