//! Changes to a text. As in the editor, offsets count UTF-16 units.

/// The replacement of a range by some text.
#[derive(Clone, Debug)]
pub(crate) struct TextEdit {
    pub from: u32,
    pub to: u32,
    pub text: String,
}

/// The replacement of a range by a text of which only the length is known.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Splice {
    pub from: u32,
    pub to: u32,
    pub inserted_len: u32,
}

/// A splice in the file of this name.
#[derive(Clone)]
pub(super) struct FileSplice {
    pub file: String,
    pub splice: Splice,
}

pub(super) fn utf16_len(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

/// The byte at which this many units end, or the length of a shorter text.
pub(super) fn byte_offset(text: &str, units: u32) -> usize {
    let mut passed = 0;
    let is_reached = |(_, character): &(usize, char)| {
        passed += character.len_utf16() as u32;
        passed > units
    };
    text.char_indices().find(is_reached).map_or(text.len(), |(byte, _)| byte)
}

pub(super) fn slice(text: &str, [start, end]: [u32; 2]) -> &str {
    &text[byte_offset(text, start)..byte_offset(text, end)]
}

impl TextEdit {
    pub(super) fn apply(&self, text: &str) -> String {
        [&text[..byte_offset(text, self.from)], &self.text, &text[byte_offset(text, self.to)..]].concat()
    }

    pub(super) fn splice(&self) -> Splice {
        Splice { from: self.from, to: self.to, inserted_len: utf16_len(&self.text) }
    }
}

impl Splice {
    /// Replaces all of one text by another.
    pub(super) fn whole(old: &str, new: &str) -> Self {
        Self { from: 0, to: utf16_len(old), inserted_len: utf16_len(new) }
    }

    /// The splice that takes this one back.
    pub(super) fn inverse(self) -> Self {
        Self { from: self.from, to: self.from + self.inserted_len, inserted_len: self.to - self.from }
    }

    /// Where the new text is.
    pub(super) fn inserted(self) -> [u32; 2] {
        [self.from, self.from + self.inserted_len]
    }

    /// Whether nothing of the span is left.
    pub(super) fn covers(self, [start, end]: [u32; 2]) -> bool {
        self.from <= start && end <= self.to && self.from < self.to
    }

    /// Where a span is afterwards. It takes in what replaces a part of it, but not what is inserted at either end.
    pub(super) fn map(self, span @ [start, end]: [u32; 2]) -> [u32; 2] {
        let [_, inserted_end] = self.inserted();
        let shifted = |offset: u32| offset - self.to + inserted_end;
        if self.to <= start {
            [shifted(start), shifted(end)]
        } else if end <= self.from {
            span
        } else if self.covers(span) {
            [self.from, self.from]
        } else {
            [
                if self.from < start { inserted_end } else { start },
                if end < self.to { self.from } else { shifted(end) },
            ]
        }
    }
}
