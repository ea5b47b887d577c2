//! Errors and warnings on standard error, laid out as a compiler's are.

use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::terminal::{PLAIN, Paint};
use crate::backend::Consistency;
use crate::kb::{Diagnostic, KnowledgeBase, Severity};
use crate::render::bounds::chase_warnings;
use crate::render::headers::{HeaderGuess, readings};
use crate::render::prose::Notice;
use crate::render::warnings::{contradiction_notice, notices};
use crate::service::{Contradiction, Warnings};

/// A longer line of source is not quoted, since the renderer's time grows with its length.
const MAX_QUOTED_BYTES: usize = 10_000;
const MAX_CHASE_WARNINGS: usize = 10;

pub(super) fn error(notice: &Notice) {
    let hint = Paint(PLAIN, &notice.hint).to_string();
    print(Level::ERROR.primary_title(&notice.message).element(Level::HELP.message(hint)));
}

pub(super) fn warning(notice: &Notice) {
    print(Level::WARNING.primary_title(&notice.message).element(Level::HELP.message(&notice.hint)));
}

/// Says what the reasoner ran into.
pub(super) fn reasoner_warnings(kb: &KnowledgeBase, warnings: &Warnings) {
    diagnostics(&chase_warnings(warnings, MAX_CHASE_WARNINGS, |depth| format!("pass --depth {depth}")));
    for notice in notices(kb, warnings) {
        warning(&notice);
    }
}

pub(super) fn consistency(consistency: Consistency) {
    if let Some(contradiction) = Contradiction::of(consistency) {
        warning(&contradiction_notice(contradiction));
    }
}

/// Guesses at the headers of several tables make one warning.
pub(super) fn diagnostics(diagnostics: &[Diagnostic]) {
    let guesses: Vec<_> = diagnostics
        .iter()
        .filter_map(|warning| Some(HeaderGuess { file: warning.file(), is_header: warning.guessed_header? }))
        .collect();
    let are_merged = guesses.len() > 1;
    if are_merged {
        warning(&Notice::new(
            format!("by a guess, the first row is taken for {}", readings(&guesses)),
            "`--header yes` or `--header no` settles it for all tables",
        ));
    }
    for diagnostic in
        diagnostics.iter().filter(|diagnostic| !are_merged || diagnostic.guessed_header.is_none())
    {
        let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let title = level.primary_title(diagnostic.message());
        let line = diagnostic.source.line_around(diagnostic.span.start).range();
        let group = if line.is_empty() || line.len() > MAX_QUOTED_BYTES {
            title.element(
                Origin::path(diagnostic.file()).line(diagnostic.line()).char_column(diagnostic.column()),
            )
        } else {
            let span = diagnostic.span.range();
            let marked = span.start - line.start..span.end.min(line.end) - line.start;
            let snippet = Snippet::source(&diagnostic.source.text()[line])
                .line_start(diagnostic.line())
                .path(diagnostic.file());
            title.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
        };
        print(group.element(Level::HELP.message(Paint(PLAIN, diagnostic.hint()).to_string())));
    }
}

fn print(group: Group) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{}\n", Renderer::styled().render(&[group]));
}
