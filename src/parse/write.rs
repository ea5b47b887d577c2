//! Writes facts to stand at the end of a program, in its format, so that they read back as the same atoms.

use super::dialects::in_single_quotes;
use super::syntax::is_name;
use crate::base::to_json;
use crate::kb::{
    Convention, FileId, HIDDEN_SUFFIX, KnowledgeBase, Language, Sort, Value, XSD, atom_text, unquoted,
    without_single_quotes,
};

/// A constant, by its spelling, that a format has no way to write where it is needed.
pub(crate) struct Unwritable(pub String);

/// Writes for one of the knowledge base's files.
pub(crate) struct FactWriter<'a> {
    kb: &'a KnowledgeBase,
    language: Language,
    /// What the file has so far.
    text: &'a str,
}

impl<'a> FactWriter<'a> {
    /// `None` unless the file is a program. A table, an OWL document or a formula takes no further statements.
    pub fn new(kb: &'a KnowledgeBase, file: FileId) -> Option<Self> {
        let language = kb.languages[file];
        let is_program = !language.is_table() && !matches!(language, Language::Owl | Language::Dimacs);
        is_program.then(|| Self { kb, language, text: kb.sources[file].text() })
    }

    /// The line that must come first, where the file ends in a part in which facts do not count or do not belong.
    pub fn opening(&self) -> &'static str {
        let last = |directive| self.text.rfind(directive);
        match self.language {
            Language::Clingo if last("#program") > last("#program base.") => "#program base.\n",
            Language::Dlgp
                if ["@rules", "@constraints", "@queries"]
                    .into_iter()
                    .any(|other| last(other) > last("@facts")) =>
            {
                "@facts\n"
            }
            _ => "",
        }
    }

    /// One statement, with its full stop. `arguments` are the spellings of constants.
    pub fn fact(&self, predicate: &str, arguments: &[String]) -> Result<String, Unwritable> {
        if self.language.is_native() {
            return self.native_fact(predicate, arguments);
        }
        let sorts = self.kb.foreign().and_then(|foreign| foreign.sorts.get(predicate));
        let write_argument = |(column, spelling): (usize, &String)| {
            let sort = sorts.and_then(|sorts| sorts.get(column)).copied();
            self.constant(without_single_quotes(spelling), sort).ok_or_else(|| Unwritable(spelling.clone()))
        };
        let arguments = arguments.iter().enumerate().map(write_argument).collect::<Result<Vec<_>, _>>()?;
        let name = predicate.split(HIDDEN_SUFFIX).next().unwrap_or_default();
        let name = match self.language {
            Language::Problog if name.starts_with('"') => in_single_quotes(name),
            _ => self.with_known_prefix(name),
        };
        let needs_brackets = matches!(self.language, Language::Souffle | Language::Nemo | Language::Dlgp);
        Ok(if arguments.is_empty() && !needs_brackets {
            name + "."
        } else {
            format!("{name}({}).", arguments.join(", "))
        })
    }

    /// A fact cannot hold arithmetic, so one with a fraction is written as a rule: `v(a, X1) :- X1 = 1/3.`
    fn native_fact(&self, predicate: &str, arguments: &[String]) -> Result<String, Unwritable> {
        let convention =
            if self.language == Language::Textbook { Convention::Textbook } else { Convention::Prolog };
        let mut equations = Vec::new();
        let mut terms = Vec::new();
        for spelling in arguments {
            terms.push(match Value::parse(spelling) {
                Value::Numeral(fraction) if fraction.contains('/') => {
                    let variable = convention.variable(&format!("X{}", equations.len() + 1));
                    equations.push(format!("{variable} = {fraction}"));
                    variable
                }
                Value::Name(_) if convention.is_variable(spelling) => {
                    return Err(Unwritable(spelling.clone()));
                }
                Value::Name(_) | Value::String(_) | Value::Integer(_) | Value::Numeral(_) => spelling.clone(),
                _ => return Err(Unwritable(spelling.clone())),
            });
        }
        let head = atom_text(predicate, terms.iter().map(String::as_str));
        Ok(if equations.is_empty() { head + "." } else { format!("{head} :- {}.", equations.join(", ")) })
    }

    /// A constant of a dialect, in a column that may have a declared sort.
    fn constant(&self, spelling: &str, sort: Option<Sort>) -> Option<String> {
        use Language::{Clingo, Nemo, Problog, Souffle};
        let value = Value::parse(spelling);
        match (value, self.language) {
            (Value::Integer(_) | Value::Numeral(_), _) => self.number(spelling, sort),
            (Value::String(_) | Value::Name(_), Souffle) => {
                sort.is_none_or(|sort| sort == Sort::Symbol).then(|| to_json(&unquoted(spelling)))
            }
            // An atom that needs quotes is spelt as a string, unless the program has that string too.
            (Value::String(_), Problog)
                if !self.text.contains(spelling) && !is_plain_atom(&unquoted(spelling)) =>
            {
                Some(in_single_quotes(spelling))
            }
            (Value::String(_), Nemo) => raw_string(&unquoted(spelling)),
            (Value::Literal { lexical, annotation }, language) if language.has_iris() => {
                let string = self.constant(&Value::String(lexical).to_string(), None)?;
                Some(match annotation.strip_prefix("^^") {
                    Some(datatype) => format!("{string}^^{}", self.with_known_prefix(datatype)),
                    None => string + annotation,
                })
            }
            (Value::Iri(_) | Value::PrefixedName { .. }, language) if language.has_iris() => {
                Some(self.with_known_prefix(spelling))
            }
            (Value::Name(name), Nemo) if !is_name(name) => {
                Some(format!("<{}>", self.kb.foreign()?.iris.of_bare_name(name)))
            }
            (Value::Name(_) | Value::String(_), _) | (Value::Opaque(_), Problog | Clingo) => {
                Some(spelling.into())
            }
            _ => None,
        }
    }

    /// Where a format has floats, a fraction becomes the nearest.
    fn number(&self, spelling: &str, sort: Option<Sort>) -> Option<String> {
        let takes_floats = match (self.language, sort) {
            (Language::Souffle, Some(Sort::Symbol | Sort::Opaque)) => return None,
            (Language::Souffle, Some(Sort::Unsigned)) if spelling.starts_with('-') => return None,
            (Language::Souffle, _) => sort == Some(Sort::Float),
            (language, _) => language != Language::Clingo,
        };
        if !takes_floats && spelling.contains(['.', '/']) {
            return None;
        }
        let Some((numerator, denominator)) = spelling.split_once('/') else { return Some(spelling.into()) };
        Some((numerator.parse::<f64>().ok()? / denominator.parse::<f64>().ok()?).to_string())
    }

    /// A name as it is, unless it has a prefix that this file does not declare. It is then written in full.
    fn with_known_prefix(&self, name: &str) -> String {
        let Value::PrefixedName { prefix, local } = Value::parse(name) else { return name.into() };
        let namespace = self.kb.foreign().and_then(|foreign| foreign.iris.namespace(prefix));
        match namespace.or((prefix == "xsd").then_some(XSD)) {
            Some(namespace) if !self.text.contains(&format!("@prefix {prefix}:")) => {
                format!("<{namespace}{local}>")
            }
            _ => name.into(),
        }
    }
}

/// Whether ProbLog would take the text in single quotes for a name without them.
fn is_plain_atom(text: &str) -> bool {
    is_name(text) && !Convention::Prolog.is_variable(text)
}

/// A string of Nemo, which has no escapes.
fn raw_string(text: &str) -> Option<String> {
    if !text.contains(['"', '\n']) {
        return Some(format!("\"{text}\""));
    }
    (!text.contains("\"\"\"") && !text.ends_with('"')).then(|| format!("\"\"\"{text}\"\"\""))
}
