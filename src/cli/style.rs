//! Colours, and messages on standard error. `anstream` takes colours out where there is no terminal.

use std::fmt::{self, Display};
use std::io::Write;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use anstyle::{AnsiColor, Style};

use crate::kb::{Diagnostic, Severity};

pub(super) const PLAIN: Style = Style::new();
pub(super) const STRONG: Style = Style::new().bold();
pub(super) const FAINT: Style = Style::new().dimmed();
pub(super) const ID: Style = AnsiColor::Cyan.on_default();
pub(super) const YES: Style = AnsiColor::Green.on_default().bold();
pub(super) const NO: Style = AnsiColor::Red.on_default().bold();
pub(super) const UNSURE: Style = AnsiColor::Yellow.on_default().bold();

/// Text in a style. Control characters in it are replaced, so that input cannot drive the terminal.
pub(super) struct Paint<T>(pub Style, pub T);

impl<T: Display> Display for Paint<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.0)?;
        let text = self.1.to_string();
        // Every control character has one of these bytes.
        let is_plain =
            !text.bytes().fold(false, |found, own| found | (own < b' ' || own == 0x7f || own == 0xc2));
        f.write_str(&if is_plain { text } else { text.replace(char::is_control, "\u{fffd}") })?;
        write!(f, "{:#}", self.0)
    }
}

fn print(report: &[Group]) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{}\n", Renderer::styled().render(report));
}

pub(super) fn error(message: &str, hint: &str) {
    print(&[Level::ERROR
        .primary_title(message)
        .element(Level::HELP.message(Paint(PLAIN, hint).to_string()))]);
}

pub(super) fn warning(message: &str, hint: &str) {
    print(&[Level::WARNING.primary_title(message).element(Level::HELP.message(hint))]);
}

pub(super) fn diagnostics(diagnostics: &[Diagnostic]) {
    /// The renderer's time grows with the length of the line.
    const LONGEST_LINE: usize = 10_000;
    for diagnostic in diagnostics {
        let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let line = diagnostic.source.line_around(diagnostic.span.start).range();
        let marked = diagnostic.span.start as usize - line.start
            ..(diagnostic.span.end as usize).min(line.end) - line.start;
        let title = level.primary_title(diagnostic.message());
        let group = if line.is_empty() || line.len() > LONGEST_LINE {
            title.element(
                annotate_snippets::Origin::path(diagnostic.file())
                    .line(diagnostic.line())
                    .char_column(diagnostic.column()),
            )
        } else {
            let snippet = Snippet::source(&diagnostic.source.text()[line])
                .line_start(diagnostic.line())
                .path(diagnostic.file());
            title.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
        };
        print(&[group.element(Level::HELP.message(Paint(PLAIN, diagnostic.hint()).to_string()))]);
    }
}
