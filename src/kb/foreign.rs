//! What the formats of other tools can state, and the rule language cannot: queries, evidence, sorts and IRIs.

use foldhash::HashMap;
use unicode_ident::is_xid_continue;

use super::{FileId, Location, PredicateId, Rule, StatementId, iri, local_len};

#[derive(Clone, Default)]
pub(crate) struct Foreign {
    /// How a statement is shown, where that is not as one rule of the rule language.
    pub wordings: HashMap<StatementId, String>,
    /// The statements that are always background.
    pub background: Vec<StatementId>,
    pub iris: Iris,
    pub queries: Vec<Query>,
    /// Atoms that were seen to hold, or seen not to. A probability is conditional on them.
    pub evidence: Vec<Evidence>,
    /// Loading turns these into queries and evidence, and leaves none.
    pub directive_rules: Vec<DirectiveRule>,
    /// The predicates that a program marks as its results.
    pub outputs: Vec<String>,
    /// What each column of a declared relation holds.
    pub sorts: HashMap<String, Vec<Sort>>,
    /// The files that a program imports as data.
    pub imported: Vec<FileId>,
}

#[derive(Clone)]
pub(crate) struct Query {
    pub label: Option<String>,
    /// Its body, written as a goal.
    pub text: String,
    /// The variables whose values it asks for, if it says so.
    pub selected: Option<Vec<String>>,
}

#[derive(Clone)]
pub(crate) struct Evidence {
    pub predicate: PredicateId,
    /// The spellings of constants. No statement need name them.
    pub arguments: Vec<String>,
    pub holds: bool,
    pub location: Location,
}

/// A `query` or an `evidence` of ProbLog that has a body, or variables.
#[derive(Clone)]
pub(crate) struct DirectiveRule {
    pub role: Role,
    /// The predicate that it is about. If `None`, each instance names an atom without arguments.
    pub subject: Option<PredicateId>,
    pub is_negated: bool,
    /// They conclude one helper predicate, which has a fact for each instance: the subject's arguments or its name, and
    /// then a truth value. A constant `_0`, `_1`, … among the arguments is a wildcard, for any value.
    pub rules: Vec<Rule>,
    pub location: Location,
}

#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// `index` is its place among the other queries. It may give the default goal if nothing before it did.
    Query {
        index: usize,
        may_be_default: bool,
    },
    Evidence,
}

/// What a declared column holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sort {
    Symbol,
    Signed,
    Unsigned,
    Float,
    /// A record, an algebraic data type, or a type that could not be resolved.
    Opaque,
}

/// A base and prefixes, which give each IRI one printed name.
#[derive(Clone, Default)]
pub(crate) struct Iris {
    pub base: Option<String>,
    /// Each prefix with its namespace. The first entry for a prefix counts.
    pub prefixes: Vec<(String, String)>,
    /// Whether a bare name may start with a capital, and hold `-`, `.` and `@`, as in Nemo.
    pub has_nemo_names: bool,
}

impl Iris {
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.prefixes.iter().find(|(known, _)| known == prefix).map(|(_, namespace)| namespace.as_str())
    }

    /// The IRI that a bare name stands for. Both DLGP and Nemo put the base in front of it.
    pub fn of_bare_name(&self, name: &str) -> String {
        match &self.base {
            Some(base) if !iri::has_scheme(name) => format!("{base}{name}"),
            _ => name.into(),
        }
    }

    /// Prints an IRI as a bare name if it can, and otherwise [`Self::delimited`].
    pub fn printed(&self, iri: &str) -> String {
        let name = iri.strip_prefix(self.base.as_deref().unwrap_or_default());
        name.filter(|name| self.is_bare_name(name)).map_or_else(|| self.delimited(iri), String::from)
    }

    /// Prints an IRI with the prefix that covers most of it, or else in brackets.
    pub fn delimited(&self, iri: &str) -> String {
        let prefixed = self.prefixes.iter().filter_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace)?;
            (!local.is_empty() && local_len(local) == local.len()).then_some((prefix, local))
        });
        match prefixed.min_by_key(|(_, local)| local.len()) {
            Some((prefix, local)) => format!("{prefix}:{local}"),
            None => format!("<{}>", self.relative(iri).unwrap_or(iri)),
        }
    }

    /// What follows the base, if that reads back as the same IRI between brackets. In Nemo it never does.
    fn relative<'a>(&self, iri: &'a str) -> Option<&'a str> {
        let base = self.base.as_deref().filter(|_| !self.has_nemo_names)?;
        iri.strip_prefix(base).filter(|relative| iri::resolve_or_append(Some(base), relative) == iri)
    }

    fn is_bare_name(&self, text: &str) -> bool {
        let is_nemo = self.has_nemo_names;
        text.starts_with(|first: char| first.is_alphabetic() && (is_nemo || !first.is_uppercase()))
            && !matches!(text, "true" | "false")
            && text
                .chars()
                .all(|character| is_xid_continue(character) || is_nemo && "-.@".contains(character))
    }
}
