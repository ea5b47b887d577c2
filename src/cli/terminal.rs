//! Paints prose and statements for standard output. `anstream` takes the colours out where that is no terminal.

use std::fmt::{self, Display};
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::base::columns;
use crate::kb::{KnowledgeBase, StatementId};
use crate::render::failing_case::{self, CaseInWords};
use crate::render::prose::{Sentence, Span, Tone};
use crate::render::warnings::skipped_heading;
use crate::render::{hints, verdict};
use crate::service::{Hint, Verdict};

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
        let Self(style, content) = self;
        let mut text = content.to_string();
        // Every control character has one of these bytes. The scan has no branch, since it runs on every row of a table.
        let may_have_control =
            text.bytes().fold(false, |found, byte| found | (byte < b' ' || byte == 0x7f || byte == 0xc2));
        if may_have_control {
            text = text.replace(char::is_control, "\u{fffd}");
        }
        write!(f, "{style}{text}{style:#}")
    }
}

/// A sentence in the colours of its tone and its spans.
pub(super) fn paint(sentence: &Sentence) -> String {
    let base = match sentence.tone {
        Tone::Aside => FAINT,
        Tone::Complete => STRONG,
        Tone::Partial => UNSURE,
        Tone::Plain | Tone::Empty | Tone::Yes | Tone::No | Tone::Refusal => PLAIN,
    };
    let mut runs: Vec<(Style, String)> = Vec::new();
    let mut add = |style: Style, text: &str| match runs.last_mut() {
        Some((last_style, run)) if *last_style == style => run.push_str(text),
        _ => runs.push((style, text.to_owned())),
    };
    for span in &sentence.spans {
        match span {
            Span::Strong(text) => add(base.bold(), text),
            Span::Faint(text) => add(FAINT, text),
            Span::Ids(text) => add(ID, text),
            Span::Truth { holds: Some(true), words } => add(YES, words),
            Span::Truth { holds: Some(false), words } => add(NO, words),
            Span::Truth { holds: None, words } => add(UNSURE, words),
            Span::Citation { id, text, .. } if sentence.tone != Tone::Aside => {
                add(ID, &format!("[{id}]"));
                add(base, " ");
                add(FAINT, text);
            }
            _ => add(base, &span.to_string()),
        }
    }
    runs.into_iter().map(|(style, text)| Paint(style, text).to_string()).collect()
}

/// Prints a sentence after an empty line.
pub(super) fn print_paragraph(sentence: &Sentence, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}", paint(sentence))
}

/// Says whether the goal holds, with any hints.
pub(super) fn print_verdict(verdict: &Verdict, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", paint(&verdict::sentence(verdict)))?;
    print_hints(&verdict.hints, out)
}

pub(super) fn print_hints(hints: &[Hint], out: &mut dyn Write) -> io::Result<()> {
    for hint in hints {
        let mut sentence = hints::message(hint);
        for (index, goal) in hint.suggestions.iter().enumerate() {
            sentence = sentence.plain(if index == 0 { " Did you mean " } else { " or " }).strong(goal);
        }
        writeln!(out, "{}{}", paint(&sentence), if hint.suggestions.is_empty() { "" } else { "?" })?;
    }
    Ok(())
}

/// How many choices, facts and repetitions of a failing case are named.
pub(super) const MAX_CASE_ITEMS: usize = 30;

pub(super) fn print_failing_case(case: &CaseInWords, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}", Paint(STRONG, failing_case::HEADING))?;
    for choice in &case.choices {
        writeln!(out, "  {}  {}", Paint(PLAIN, &choice.disjunct), paint(&choice.origin))?;
    }
    for sentence in case.more_choices.iter().chain(&case.contents) {
        writeln!(out, "  {}", paint(sentence))?;
    }
    Ok(())
}

/// One statement to a line, with the ids in a column.
pub(super) fn print_statements(
    kb: &KnowledgeBase,
    statements: impl Iterator<Item = StatementId> + Clone,
    out: &mut dyn Write,
) -> io::Result<()> {
    let id_width = statements.clone().map(|statement| columns(kb.id(statement))).max().unwrap_or(0);
    for statement in statements {
        let id = kb.id(statement);
        let padding = " ".repeat(id_width - columns(id));
        let (file, line) = kb.place(statement);
        let place = Paint(FAINT, format!("% {file}:{line}"));
        writeln!(
            out,
            "  {}{padding} {}  {place}",
            Paint(ID, format!("[{id}]")),
            Paint(PLAIN, kb.text(statement))
        )?;
    }
    Ok(())
}

/// `f1, r2`, for a list that gives each set one line.
pub(super) fn paint_ids(kb: &KnowledgeBase, statements: impl Iterator<Item = StatementId>) -> Paint<String> {
    Paint(ID, statements.map(|statement| kb.id(statement)).collect::<Vec<_>>().join(", "))
}

/// Lists the statements, if there are any, that were skipped as outside a logic.
pub(super) fn print_skipped(
    kb: &KnowledgeBase,
    skipped: &[StatementId],
    logic: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    if skipped.is_empty() {
        return Ok(());
    }
    writeln!(out, "\n{}", Paint(STRONG, skipped_heading(skipped, logic)))?;
    print_statements(kb, skipped.iter().copied(), out)
}
