//! What the rest of the page shares with the editor.

use reactive_stores::Store;

use crate::kb::StatementId;
use crate::worker::client::Pace;

#[derive(Default, Store)]
pub(crate) struct EditorState {
    /// The number of the file that the editor shows. The program is 0.
    open_file: usize,
    /// An edit that the editor is to make to the open file. Going through the editor lets the user undo it.
    requested_edit: Option<TextEdit>,
    /// The statement whose card is shown below the editor.
    selected: Option<StatementId>,
    /// The statements under the pointer or the focus.
    highlighted: Vec<StatementId>,
    /// Whether the document has been edited since it was opened.
    is_edited: bool,
    /// When the next change goes to the worker. A key sets this to `Debounced`, and the change resets it.
    pace: Pace,
}

/// The replacement of a range of text. As in the editor, offsets count UTF-16 units.
#[derive(Clone)]
pub(crate) struct TextEdit {
    pub from: u32,
    pub to: u32,
    pub text: String,
}

pub(crate) fn utf16_len(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}
