//! Where a statement that a document names has gone, while its text is being edited.

use serde::{Deserialize, Serialize};

/// An edit can change a statement's text, and with it its name. So from an edit until the files are next read without
/// errors, each name in a document has an anchor, which moves with the text. That reading gives the new names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Anchor {
    /// The name in the document's lists.
    pub name: String,
    /// The statement without its label. It is empty if that may have been edited, until it is overwritten.
    pub text: String,
    /// The name of its file.
    pub file: String,
    /// Its start and end there, in UTF-16 units.
    pub span: [u32; 2],
    /// Whether all of it has been typed or pasted over. It is then the statement with its text in `span`, if there is one.
    pub is_overwritten: bool,
}
