//! What the rest of the page shares with the editor.

use reactive_stores::Store;

use crate::document::Document;
use crate::kb::StatementId;
use crate::worker::client::Pace;
use crate::worker::protocol::Revision;

#[derive(Default, Store)]
pub(crate) struct EditorState {
    /// The number of the file that the editor shows. The program is 0.
    open_file: usize,
    /// How many documents have been opened. The editor starts at the top of each.
    document_count: u32,
    /// The statement whose card is shown below the editor.
    selected: Option<StatementId>,
    /// The statements under the pointer or the focus.
    highlighted: Vec<StatementId>,
    /// Whether the title, notes or files have been edited since the navigation last looked.
    is_edited: bool,
    /// A document with a title or notes, over whose program another has just been pasted. Its draft is to keep them all.
    replaced: Option<Document>,
    /// The revision of the files at which the goal was last set.
    goal_revision: Revision,
    /// When the next change goes to the worker. A key sets this to `Debounced`, and the change resets it.
    pace: Pace,
    /// How many keys have been typed within the last moment, here or in the goal's box.
    recent_keys: u32,
}
