//! Places diagnostics as the editor counts: by the index of the file in the document, and in UTF-16 units.

use super::protocol::{EditorDiagnostic, EditorFix};
use crate::document::Attachment;
use crate::kb::{Diagnostic, Source};

const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) fn locate(files: &[Attachment], diagnostics: &[Diagnostic]) -> Vec<EditorDiagnostic> {
    let mut cursor = Utf16Cursor::new(files);
    let located = diagnostics.iter().map(|diagnostic| EditorDiagnostic {
        file: file_index(files, &diagnostic.source),
        from: cursor.offset_of(&diagnostic.source, diagnostic.span.start),
        to: cursor.offset_of(&diagnostic.source, diagnostic.span.end),
        line: diagnostic.line(),
        severity: diagnostic.severity,
        message: diagnostic.message.clone(),
        hint: diagnostic.for_page().hint,
        suggested_format: diagnostic.suggested_format,
        fix: diagnostic.fix.as_ref().map(|fix| EditorFix {
            from: cursor.offset_of(&diagnostic.source, fix.span.start),
            to: cursor.offset_of(&diagnostic.source, fix.span.end),
            text: fix.replacement.clone(),
            label: fix.describe(&diagnostic.source),
        }),
        guessed_header: diagnostic.guessed_header,
        is_error_for_goal: false,
    });
    located.collect()
}

/// 0 for a source that is none of the files.
pub(super) fn file_index(files: &[Attachment], source: &Source) -> usize {
    files.iter().position(|file| file.name == source.name()).unwrap_or(0)
}

/// Turns byte offsets into UTF-16 offsets. It walks from the last one, so nearby offsets are cheap.
pub(super) struct Utf16Cursor<'a> {
    files: &'a [Attachment],
    text: &'a str,
    byte: usize,
    unit: usize,
}

impl<'a> Utf16Cursor<'a> {
    pub fn new(files: &'a [Attachment]) -> Self {
        Self { files, text: "", byte: 0, unit: 0 }
    }

    pub fn offset_of(&mut self, source: &'a Source, byte: u32) -> u32 {
        if !std::ptr::eq(self.text, source.text()) {
            // A source lacks its file's byte-order mark, but the editor counts it.
            let file = self.files.get(file_index(self.files, source));
            self.text = source.text();
            self.byte = 0;
            self.unit = usize::from(file.is_some_and(|file| file.text.starts_with(BYTE_ORDER_MARK)));
        }
        let byte = byte as usize;
        if byte < self.byte {
            self.unit -= self.text[byte..self.byte].encode_utf16().count();
        } else {
            self.unit += self.text[self.byte..byte].encode_utf16().count();
        }
        self.byte = byte;
        self.unit as u32
    }
}
