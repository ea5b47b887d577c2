//! A draft as the browser stores it, in JSON. A `.wherefore` file holds the same.

use serde::{Deserialize, Serialize};

use super::Document;
use crate::base::from_json;
use crate::kb::{Diagnostic, Source};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Draft {
    version: u32,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub document: Document,
}

impl Draft {
    pub const EXTENSION: &str = "wherefore";

    pub fn new(document: Document, saved: f64) -> Self {
        Self { version: document.version(), saved, document }
    }

    /// `None` for a draft that is damaged or from a later release. Such a draft must be left alone.
    pub fn decode(json: &str) -> Option<Self> {
        from_json(json).filter(|draft: &Self| matches!(draft.version, 1 | 2))
    }

    /// The document in a file, if it is such a file.
    pub fn in_file(source: &Source) -> Option<Result<Document, Diagnostic>> {
        let error = || {
            Diagnostic::error(
                source,
                Default::default(),
                "this file is damaged, or was saved by a newer Wherefore",
                "ask for it again, or open it in a newer copy",
            )
        };
        let is_one = crate::kb::stem_and_extension(source.name()).1 == Self::EXTENSION
            || source.text().starts_with("{\"version\":");
        is_one.then(|| Self::decode(source.text()).map(|own| own.document).ok_or_else(error))
    }
}
