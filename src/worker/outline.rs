//! What the editor needs to know about a program.

use super::protocol::{FileOutline, Mark, Outline, Packed};
use crate::document::{Attachment, Files};
use crate::kb::{Diagnostic, Source};
use crate::parse::lint;
use crate::program::Program;

/// Completion offers no more names than this of each kind.
const MOST_NAMES: usize = 5000;

pub(super) fn outline(files: &Files, program: &Program, mut warnings: Vec<Diagnostic>) -> Outline {
    warnings.extend(lint(&program.kb));
    warnings.sort_by_cached_key(|warning| (place(files, &warning.source), warning.span.start as usize));
    let mut offsets = Offsets::new(files);
    let file = |own: &Attachment| {
        let Some((file, _)) = program.kb.sources.iter().find(|(_, source)| source.name() == own.name) else {
            return FileOutline::default();
        };
        let (language, all) = (program.kb.languages[file], program.kb.statements.values());
        let is_data =
            language.is_table() || program.kb.foreign().is_some_and(|own| own.imported.contains(&file));
        FileOutline {
            language,
            statements: all.partition_point(|own| own.file < file)
                ..all.partition_point(|own| own.file <= file),
            is_data,
        }
    };
    let statements = program.kb.statements.values();
    Outline {
        ids: program.kb.statements.ids().map(|id| program.kb.id(id)).collect(),
        texts: program.kb.statements.ids().map(|id| program.kb.typed(id)).collect(),
        labelled: statements.iter().map(|statement| statement.is_labelled().into()).collect(),
        spans: Packed(
            statements
                .iter()
                .flat_map(|own| {
                    [own.span.start, own.span.end].map(|byte| offsets.at(&program.kb.sources[own.file], byte))
                })
                .collect(),
        ),
        lines: Packed(program.kb.statements.ids().map(|id| program.kb.place(id).1 as u32).collect()),
        files: files.iter().map(file).collect(),
        queries: program
            .kb
            .foreign()
            .iter()
            .flat_map(|own| &own.queries)
            .take(12)
            .map(|own| own.text.clone())
            .collect(),
        warnings: marks(files, &warnings),
        has_axioms: program.kb.ontology().is_some(),
        goal: program.kb.default_goal.clone().unwrap_or_default(),
        predicates: program
            .arities
            .ids()
            .map(|own| program.shown(own))
            .filter(|name| name != crate::kb::EQUALS && !name.contains(crate::kb::ASIDE))
            .take(MOST_NAMES)
            .collect::<Vec<_>>()
            .join("\n"),
        constants: program.constants.stated().take(MOST_NAMES).collect::<Vec<_>>().join("\n"),
    }
}

fn place(files: &Files, source: &Source) -> usize {
    files.iter().position(|own| own.name == source.name()).unwrap_or(0)
}

/// The diagnostics as the editor places them.
pub(super) fn marks(files: &Files, diagnostics: &[Diagnostic]) -> Vec<Mark> {
    let (mut offsets, mut marks) = (Offsets::new(files), Vec::new());
    for own in diagnostics {
        marks.push(Mark {
            file: place(files, &own.source),
            from: offsets.at(&own.source, own.span.start),
            to: offsets.at(&own.source, own.span.end),
            line: own.line(),
            severity: own.severity,
            message: own.message.clone(),
            hint: own.hint.clone(),
        });
    }
    marks
}

/// Turns byte offsets into UTF-16 offsets. It walks from the last one, so nearby offsets are cheap.
struct Offsets<'a> {
    files: &'a Files,
    text: &'a str,
    byte: usize,
    unit: usize,
}

impl<'a> Offsets<'a> {
    fn new(files: &'a Files) -> Self {
        Self { files, text: "", byte: 0, unit: 0 }
    }

    fn at(&mut self, source: &'a Source, byte: u32) -> u32 {
        if !std::ptr::eq(self.text, source.text()) {
            // A text is read without its byte-order mark.
            let has_mark =
                self.files.get(place(self.files, source)).is_some_and(|own| own.text.starts_with('\u{feff}'));
            (self.text, self.byte, self.unit) = (source.text(), 0, has_mark.into());
        }
        let byte = byte as usize;
        let between = self.text[byte.min(self.byte)..byte.max(self.byte)].encode_utf16().count();
        self.unit = if byte < self.byte { self.unit - between } else { self.unit + between };
        self.byte = byte;
        self.unit as u32
    }
}
