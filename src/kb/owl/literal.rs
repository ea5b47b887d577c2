//! RDF literals, and the constants of the rule language that stand for them.

use std::fmt;
use std::sync::Arc;

use super::entity::Name;
use crate::base::{nfc, to_json};
use crate::kb::Number;

/// A longer numeral is kept as text, since arithmetic on it would be slow.
const MAX_NUMERAL_LEN: usize = 999;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Literal {
    pub lexical_form: Arc<str>,
    kind: LiteralKind,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum LiteralKind {
    /// An `xsd:string`, or an `rdf:PlainLiteral` without a language.
    Plain,
    /// A string with a language tag, which is in lower case.
    Language(Arc<str>),
    Datatype(Name),
}

/// Whether an XSD datatype, given without its prefix, is `decimal` or derived from it.
fn is_decimal(datatype: &str) -> bool {
    ["decimal", "integer", "int", "long", "short", "byte"].contains(&datatype)
        || datatype.ends_with("Integer")
        || datatype.starts_with("unsigned")
}

impl Literal {
    pub fn plain(lexical_form: &str) -> Self {
        Self { lexical_form: lexical_form.into(), kind: LiteralKind::Plain }
    }

    pub fn with_language(lexical_form: &str, tag: &str) -> Self {
        Self {
            lexical_form: lexical_form.into(),
            kind: LiteralKind::Language(tag.to_ascii_lowercase().into()),
        }
    }

    pub fn with_datatype(lexical_form: &str, datatype: Name) -> Self {
        match &*datatype {
            "xsd:string" | "rdf:PlainLiteral" => Self::plain(lexical_form),
            _ => Self { lexical_form: lexical_form.into(), kind: LiteralKind::Datatype(datatype) },
        }
    }

    /// Whether it is a string in English or in no language.
    pub fn is_english(&self) -> bool {
        match &self.kind {
            LiteralKind::Plain => true,
            LiteralKind::Language(tag) => tag.split('-').next() == Some("en"),
            LiteralKind::Datatype(_) => false,
        }
    }

    /// The constant of the rule language that stands for it.
    pub fn constant_text(&self) -> String {
        self.canonical_value()
            .unwrap_or_else(|| format!("{}{}", to_json(&nfc(&self.lexical_form)), self.kind))
    }

    /// Whether its datatype is one that we do not interpret, so that a literal with another constant may have
    /// the same value.
    pub fn is_opaque(&self) -> bool {
        matches!(self.kind, LiteralKind::Datatype(_)) && self.canonical_value().is_none()
    }

    /// The one spelling of its value, if it is a decimal number or a Boolean.
    fn canonical_value(&self) -> Option<String> {
        let LiteralKind::Datatype(datatype) = &self.kind else { return None };
        let value = self.lexical_form.trim().trim_start_matches('+');
        match datatype.strip_prefix("xsd:")? {
            "boolean" => Some(matches!(value, "true" | "1").to_string()),
            name if is_decimal(name) && value.len() <= MAX_NUMERAL_LEN && !value.contains(['/', '_']) => {
                Number::read(value).map(|number| number.to_string())
            }
            _ => None,
        }
    }
}

/// What follows the closing quote.
impl fmt::Display for LiteralKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Plain => Ok(()),
            Self::Language(tag) => write!(f, "@{tag}"),
            Self::Datatype(datatype) => write!(f, "^^{datatype}"),
        }
    }
}

/// In functional syntax.
impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\"{}\"{}", self.lexical_form.replace('\\', "\\\\").replace('"', "\\\""), self.kind)
    }
}
