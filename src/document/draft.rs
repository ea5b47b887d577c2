//! A whole draft as one JSON text. A `.wherefore` file holds this, and earlier releases kept it in `localStorage`.

use serde::{Deserialize, Serialize};

use super::model::Document;
use crate::base::from_json;
use crate::kb::{Diagnostic, Source, stem_and_extension};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Draft {
    /// See [`Document::version`].
    version: u32,
    /// When it was saved, in milliseconds since 1970.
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

    /// The document in a `.wherefore` file, or `None` for a file of any other kind.
    pub fn in_file(source: &Source) -> Option<Result<Document, Diagnostic>> {
        let (_, extension) = stem_and_extension(source.name());
        if extension != Self::EXTENSION && !source.text().starts_with("{\"version\":") {
            return None;
        }
        Some(Self::decode(source.text()).map(|draft| draft.document).ok_or_else(|| {
            Diagnostic::error(
                source,
                Default::default(),
                "this file is damaged, or was saved by a newer Wherefore",
                "ask for it again, or open it in a newer copy",
            )
        }))
    }
}
