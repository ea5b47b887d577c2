//! A draft as the browser stores it, in JSON.

use serde::{Deserialize, Serialize};

use super::Document;
use crate::base::from_json;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Draft {
    version: u32,
    /// Milliseconds since 1970.
    pub saved: f64,
    pub document: Document,
}

impl Draft {
    const VERSION: u32 = 1;

    pub fn new(document: Document, saved: f64) -> Self {
        Self { version: Self::VERSION, saved, document }
    }

    /// `None` for a draft that is damaged or from a later release. Such a draft must be left alone.
    pub fn decode(json: &str) -> Option<Self> {
        from_json(json).filter(|draft: &Self| draft.version == Self::VERSION)
    }
}
