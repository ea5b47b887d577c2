//! What other formats can say, and the rule language cannot.

use foldhash::HashMap;

use super::{Atom, FileId, Span, StatementId, local_len};

#[derive(Default)]
pub(crate) struct Foreign {
    /// How a statement is shown, where that is not as one rule of the rule language.
    pub wordings: HashMap<StatementId, String>,
    /// The statements that are always background.
    pub background: Vec<StatementId>,
    pub iris: Iris,
    pub queries: Vec<Query>,
    /// Atoms that were seen to hold, or seen not to. A probability is conditional on them.
    pub evidence: Vec<Evidence>,
    /// The predicates that a program marks as its results.
    pub outputs: Vec<String>,
    /// What each column of a declared relation holds.
    pub sorts: HashMap<String, Vec<Sort>>,
    /// The files that a program imports as data.
    pub imported: Vec<FileId>,
}

pub(crate) struct Query {
    pub label: Option<String>,
    /// As a goal.
    pub text: String,
    /// The variables whose values it asks for, if it says so.
    pub selected: Option<Vec<String>>,
}

pub(crate) struct Evidence {
    pub atom: Atom,
    pub holds: bool,
    pub place: (FileId, Span),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    Symbol,
    Integer,
    Float,
}

/// Gives each IRI one printed name. Among several files, the first base and the first use of a prefix count for that.
#[derive(Clone, Default)]
pub(crate) struct Iris {
    pub base: Option<String>,
    pub prefixes: Vec<(String, String)>,
    /// In Nemo, a relative IRI needs no brackets even if it starts with a capital.
    pub has_bare_capitals: bool,
}

impl Iris {
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.prefixes.iter().find(|own| own.0 == prefix).map(|own| own.1.as_str())
    }

    pub fn absolute(&self, iri: &str) -> String {
        let has_scheme = iri.split_once(':').is_some_and(|(scheme, _)| !scheme.contains(['/', '#']));
        [self.base.as_deref().filter(|_| !has_scheme).unwrap_or_default(), iri].concat()
    }

    pub fn printed(&self, iri: &str) -> String {
        let relative = self
            .base
            .as_ref()
            .and_then(|base| iri.strip_prefix(base))
            .filter(|own| !own.contains(':'))
            .unwrap_or(iri);
        let is_lax = self.has_bare_capitals;
        if relative.starts_with(|first: char| first.is_alphabetic() && (is_lax || !first.is_uppercase()))
            && relative
                .chars()
                .all(|own| unicode_ident::is_xid_continue(own) || is_lax && "-.@".contains(own))
        {
            return relative.into();
        }
        let prefixed = self.prefixes.iter().filter_map(|(prefix, namespace)| {
            Some((
                prefix,
                iri.strip_prefix(namespace)
                    .filter(|rest| !rest.is_empty() && local_len(rest) == rest.len())?,
            ))
        });
        prefixed
            .min_by_key(|own| own.1.len())
            .map_or_else(|| format!("<{relative}>"), |(prefix, rest)| format!("{prefix}:{rest}"))
    }
}
