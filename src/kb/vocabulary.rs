//! The names of an ontology: one printed name for each IRI, and the short ones that people read and type.

use foldhash::HashMap;

use super::{Expr, Name, literal_parts};
use crate::base::nfc;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";

/// Words of the notation for axioms. A name that is one of these goes in quotes.
pub(crate) const KEYWORDS: [&str; 19] = [
    "and", "or", "not", "some", "only", "value", "min", "max", "exactly", "inverse", "Self", "exists",
    "forall", "top", "bottom", "o", "dom", "ran", "false",
];

pub(crate) struct Vocabulary {
    /// The first file to declare a prefix keeps it.
    pub prefixes: Vec<(String, String)>,
    names: HashMap<String, Name>,
    pub labels: HashMap<Name, String>,
    /// What a local name or a label stands for. `None` if that is more than one thing.
    meanings: HashMap<String, Option<Name>>,
}

impl Default for Vocabulary {
    fn default() -> Self {
        let prefixes = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)]
            .map(|(prefix, iri)| (prefix.into(), iri.into()));
        Self {
            prefixes: prefixes.into(),
            names: HashMap::default(),
            labels: HashMap::default(),
            meanings: HashMap::default(),
        }
    }
}

/// The length of the local name with which a text starts. A dot or a hyphen belongs to it only inside it.
pub(crate) fn local_len(text: &str) -> usize {
    let is_letter = unicode_ident::is_xid_continue;
    let end = text.find(|own| !(is_letter(own) || matches!(own, '-' | '.'))).unwrap_or(text.len());
    if text.starts_with(is_letter) { text[..end].trim_end_matches(['-', '.']).len() } else { 0 }
}

fn local(name: &str) -> &str {
    let name = name.trim_matches(['<', '>']);
    name.rsplit(['#', '/', ':']).next().unwrap_or(name)
}

impl Vocabulary {
    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.prefixes.iter().find(|(known, _)| known == prefix).map(|(_, iri)| iri.as_str())
    }

    pub fn declare(&mut self, prefix: &str, iri: &str) {
        /// Each new name is compared with each prefix.
        const MOST: usize = 500;
        let is_word = prefix.chars().all(|own| own.is_alphanumeric() || own == '_')
            && !prefix.starts_with(|own: char| !own.is_alphabetic());
        if is_word && self.namespace(prefix).is_none() && self.prefixes.len() < MOST {
            self.prefixes.push((prefix.into(), iri.into()));
        }
    }

    fn printed(&self, iri: &str) -> Name {
        let prefixed = self.prefixes.iter().filter_map(|(prefix, namespace)| {
            Some((
                prefix,
                iri.strip_prefix(namespace)
                    .filter(|rest| !rest.is_empty() && local_len(rest) == rest.len())?,
            ))
        });
        let escaped = || iri.replace(' ', "%20").replace('>', "%3E").replace(char::is_control, "");
        prefixed
            .min_by_key(|(_, rest)| rest.len())
            .map_or_else(|| format!("<{}>", escaped()), |(prefix, rest)| format!("{prefix}:{rest}"))
            .into()
    }

    pub fn name(&mut self, iri: &str) -> Name {
        let iri = nfc(iri);
        if let Some(name) = self.names.get(&*iri) {
            return name.clone();
        }
        let name = self.printed(&iri);
        self.names.insert(iri.into_owned(), name.clone());
        name
    }

    /// Takes the first label in English or in no language.
    pub fn label(&mut self, name: &Expr, literal: &Expr) {
        let (Expr::Name(name), Expr::Literal(literal)) = (name, literal) else { return };
        let (text, suffix) = literal_parts(literal);
        if matches!(suffix.split('-').next(), Some("" | "@en"))
            && !text.trim().is_empty()
            && !text.contains(char::is_control)
        {
            self.labels.entry(name.clone()).or_insert_with(|| nfc(text.trim()).into_owned());
        }
    }

    /// Takes in that all names and labels are known.
    pub fn finish(&mut self) {
        let own =
            |name: &&Name| !["owl:", "rdf:", "rdfs:", "xsd:"].iter().any(|prefix| name.starts_with(prefix));
        let gather = |pairs: &mut dyn Iterator<Item = (&str, &Name)>| {
            let mut meanings = HashMap::<String, Option<Name>>::default();
            for (word, name) in pairs.filter(|(word, _)| !word.is_empty()) {
                meanings
                    .entry(word.into())
                    .and_modify(|known| *known = known.take().filter(|known| known == name))
                    .or_insert(Some(name.clone()));
            }
            meanings
        };
        self.meanings = gather(&mut self.labels.iter().map(|(name, label)| (label.as_str(), name)));
        self.meanings.extend(gather(&mut self.names.values().filter(own).map(|name| (local(name), name))));
    }

    /// The length of the IRI, prefixed name or quoted label with which a text starts.
    pub fn scan(&self, text: &str) -> Option<usize> {
        if let Some(rest) = text.strip_prefix('<') {
            let end = rest
                .find(|own: char| own.is_whitespace() || matches!(own, '>' | '<'))
                .filter(|&end| rest[end..].starts_with('>'))?;
            return (rest.starts_with(char::is_alphabetic) && rest[..end].contains(':')
                || self.names.contains_key(&rest[..end]))
            .then_some(end + 2);
        } else if let Some(rest) = text.strip_prefix('\'') {
            let mut is_escaped = false;
            let ends = |own| !std::mem::replace(&mut is_escaped, own == '\\') && own == '\'' || own == '\n';
            return rest.find(ends).filter(|&end| rest[end..].starts_with('\'')).map(|end| end + 2);
        }
        let (prefix, rest) = text.split_at(text.find(|own: char| !(own.is_alphanumeric() || own == '_'))?);
        let len = local_len(rest.strip_prefix(':')?);
        (len > 0 && (matches!(prefix, "_" | "") || self.namespace(prefix).is_some()))
            .then_some(prefix.len() + 1 + len)
    }

    /// The name of what is written like this. A word that means nothing here is a name of its own.
    pub fn resolve(&self, written: &str) -> Name {
        let written = nfc(written);
        let of_iri = |iri: &str| self.names.get(iri).cloned().unwrap_or_else(|| self.printed(iri));
        let meaning = |word: &str| self.meanings.get(word).cloned().flatten();
        let inner = written.get(1..written.len().saturating_sub(1)).unwrap_or_default();
        let known = match written.split_once(':') {
            _ if written.starts_with('<') => Some(of_iri(inner)),
            _ if written.starts_with('\'') => {
                meaning(&inner.replace("\\'", "'")).or_else(|| is_word(inner).then(|| inner.into()))
            }
            Some(("", rest)) if self.namespace("").is_none() => meaning(rest),
            Some((prefix, rest)) => {
                self.namespace(prefix).map(|namespace| of_iri(&format!("{namespace}{rest}")))
            }
            None => meaning(&written),
        };
        known.unwrap_or_else(|| (*written).into())
    }

    /// Its label or its local name, where that tells it from all others. It reads back in.
    pub fn shown(&self, name: &str) -> String {
        let words = [self.labels.get(name).map(String::as_str), Some(local(name))];
        let is_its_own = |word: &&str| {
            self.meanings.get(*word).is_some_and(|own| own.as_deref() == Some(name)) && !word.contains('\\')
        };
        match words.into_iter().flatten().find(is_its_own) {
            Some(word) if is_word(word) && !KEYWORDS.contains(&word) => word.into(),
            Some(word) => format!("'{}'", word.replace('\'', "\\'")),
            None => name.into(),
        }
    }
}

fn is_word(text: &str) -> bool {
    text.starts_with(unicode_ident::is_xid_start) && text.chars().all(unicode_ident::is_xid_continue)
}
