//! Which statements an explanation may name.

use std::time::Duration;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::base::IdVec;
use crate::kb::{Kind, StatementId};
use crate::mus::Engine;
use crate::program::Program;

/// The kind of statement that explanations are made of. The other kind is background.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Only {
    /// The rules are background.
    Facts,
    /// The facts are background.
    Rules,
}

/// How to explain. Start from `Options::default()`, and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Explain by one kind of statement.
    pub only: Option<Only>,
    /// Ids of statements that are background: always there, and never listed.
    pub fix: Vec<String>,
    /// Ids of statements to switch off. This wins over making them background.
    pub without: Vec<String>,
    /// Which methods may be used.
    pub engine: Engine,
    /// Stop after this many explanations.
    pub limit: Option<usize>,
    /// Stop after this long.
    pub timeout: Option<Duration>,
    /// How many nulls or computed numbers may rest one on another, where rules feed on what they invent.
    pub depth: Option<u32>,
}

/// How a question treats a statement.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum StatementStatus {
    /// Explanations and repairs may name it.
    Listed,
    /// It is always there, and never named.
    Background,
    /// It is not there.
    Off,
}

pub(crate) type Statuses = IdVec<StatementId, StatementStatus>;

impl Options {
    /// Each statement's status. Names that match no statement are passed over.
    pub(crate) fn statuses(&self, program: &Program) -> Statuses {
        let by_kind = |id| match (self.only, program.kb.kind(id)) {
            (Some(Only::Facts), Kind::Rule) | (Some(Only::Rules), Kind::Fact) => StatementStatus::Background,
            _ => StatementStatus::Listed,
        };
        let mut statuses: Statuses = program.kb.statements.ids().map(by_kind).collect();
        if let Some(foreign) = program.kb.foreign() {
            for &id in &foreign.background {
                statuses[id] = StatementStatus::Background;
            }
        }
        for (names, status) in
            [(&self.fix, StatementStatus::Background), (&self.without, StatementStatus::Off)]
        {
            for id in named(program, names).into_iter().flatten() {
                statuses[id] = status;
            }
        }
        statuses
    }

    /// The same options with nothing switched off.
    pub(crate) fn with_all_on(&self) -> Self {
        Self { without: Vec::new(), ..self.clone() }
    }

    /// The first name that matches no statement.
    pub(crate) fn unknown_name(&self, program: &Program) -> Option<String> {
        let names = [&self.fix[..], &self.without[..]].concat();
        named(program, &names).iter().zip(names).find_map(|(id, name)| id.is_none().then_some(name))
    }
}

/// The statement that each name means. A name is an id, or the text of a statement without a label:
/// links use that, because such a statement's id moves when a line is added above it.
pub(crate) fn named(program: &Program, names: &[String]) -> Vec<Option<StatementId>> {
    if names.is_empty() {
        return Vec::new();
    }
    let mut meanings: HashMap<&str, Option<StatementId>> =
        names.iter().map(|name| (name.as_str(), None)).collect();
    for (id, statement) in program.kb.statements.iter() {
        if let Some(meaning) = meanings.get_mut(program.kb.id(id)) {
            *meaning = Some(id);
        }
        if let Some(meaning) = meanings.get_mut(&*program.kb.typed(id)).filter(|_| !statement.is_labelled) {
            meaning.get_or_insert(id);
        }
    }
    names.iter().map(|name| meanings[name.as_str()]).collect()
}
