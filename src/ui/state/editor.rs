//! What the rest of the page shares with the editor.

use reactive_stores::Store;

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
    /// The gravest change since the navigation last looked.
    departure: Departure,
    /// The revision of the files at which the goal was last set.
    goal_revision: Revision,
    /// When the next change goes to the worker. A key sets this to `Debounced`, and the change resets it.
    pace: Pace,
    /// How many keys have been typed within the last moment, here or in the goal's box.
    recent_keys: u32,
}

#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(crate) enum Departure {
    #[default]
    None,
    /// Its title, notes or files have been edited.
    Edited,
    /// Another program has taken the place of one with a title or notes. The draft of that one is to be left as it is.
    Replaced,
}
