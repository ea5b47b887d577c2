//! What the editor needs to know about a program.

use super::protocol::{Mark, Outline, Packed};
use crate::kb::{Diagnostic, KnowledgeBase};
use crate::read::slips;

/// Completion offers no more names than this of each kind.
const MOST_NAMES: usize = 5000;

pub(super) fn outline(program: &str, kb: &KnowledgeBase, mut warnings: Vec<Diagnostic>) -> Outline {
    warnings.extend(slips(kb));
    crate::base::sort_by_numbers(&mut warnings, |warning| (0, warning.span.start as usize));
    let mut offsets = Offsets::new(program, kb.sources.values()[0].text());
    let statements = kb.statements.values();
    Outline {
        ids: kb.statements.ids().map(|id| kb.id(id)).collect(),
        texts: kb.statements.ids().map(|id| kb.typed(id)).collect(),
        labelled: statements.iter().map(|statement| statement.is_labelled().into()).collect(),
        spans: Packed(
            statements
                .iter()
                .flat_map(|statement| [statement.span.start, statement.span.end])
                .map(|byte| offsets.at(byte))
                .collect(),
        ),
        warnings: marks(program, &warnings),
        has_axioms: kb.ontology().is_some(),
        goal: kb.default_goal.clone().unwrap_or_default(),
        predicates: kb
            .arities
            .ids()
            .map(|own| kb.shown(own))
            .filter(|name| name != crate::kb::EQUALS && !name.contains(crate::kb::ASIDE))
            .take(MOST_NAMES)
            .collect::<Vec<_>>()
            .join("\n"),
        constants: kb.constants.stated().take(MOST_NAMES).collect::<Vec<_>>().join("\n"),
    }
}

/// The diagnostics, which are all of one source, as the editor of `program` places them.
pub(super) fn marks(program: &str, diagnostics: &[Diagnostic]) -> Vec<Mark> {
    let mut offsets = Offsets::new(program, diagnostics.first().map_or("", |first| first.source.text()));
    let mark = |diagnostic: &Diagnostic| Mark {
        from: offsets.at(diagnostic.span.start),
        to: offsets.at(diagnostic.span.end),
        line: diagnostic.line(),
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        hint: diagnostic.hint.clone(),
    };
    diagnostics.iter().map(mark).collect()
}

/// Turns byte offsets into UTF-16 offsets. It walks from the last one, so nearby offsets are cheap.
struct Offsets<'a> {
    text: &'a str,
    byte: usize,
    unit: usize,
}

impl<'a> Offsets<'a> {
    /// `text` is `program` as it was read: without its byte-order mark.
    fn new(program: &str, text: &'a str) -> Self {
        Self { text, byte: 0, unit: program.starts_with('\u{feff}').into() }
    }

    fn at(&mut self, byte: u32) -> u32 {
        let byte = byte as usize;
        let between = self.text[byte.min(self.byte)..byte.max(self.byte)].encode_utf16().count();
        self.unit = if byte < self.byte { self.unit - between } else { self.unit + between };
        self.byte = byte;
        self.unit as u32
    }
}
