//! How a question differs from the one about the files as they stand. An answer that leaves the screen carries this.

use serde::Serialize;

use super::options::{Only, Options, named};
use crate::kb::{KnowledgeBase, StatementId};
use crate::program::Program;

/// It is serialized as the member `switches` of the JSON output. A statement is in at most one of the lists.
#[derive(Clone, Default, PartialEq, Serialize)]
pub(crate) struct SwitchReport {
    pub off: Vec<SwitchedStatement>,
    /// Off too, but only while a repair is previewed.
    pub previewed: Vec<SwitchedStatement>,
    /// Background by name, and not only by their kind.
    pub locked: Vec<SwitchedStatement>,
    pub only: Option<Only>,
    pub depth: Option<u32>,
}

#[derive(Clone, PartialEq, Serialize)]
pub(crate) struct SwitchedStatement {
    #[serde(skip)]
    pub statement: StatementId,
    pub id: String,
    pub text: String,
}

impl SwitchedStatement {
    fn new(kb: &KnowledgeBase, statement: StatementId) -> Self {
        Self { statement, id: kb.id(statement).into(), text: kb.text(statement) }
    }
}

impl SwitchReport {
    pub fn new(program: &Program, options: &Options) -> Self {
        let [off, mut locked] = [&options.without, &options.fix].map(|names| {
            let mut statements: Vec<_> = named(program, names).into_iter().flatten().collect();
            statements.sort_unstable();
            statements.dedup();
            statements
        });
        locked.retain(|statement| off.binary_search(statement).is_err());
        let [off, locked] = [off, locked].map(|statements| {
            statements.into_iter().map(|statement| SwitchedStatement::new(&program.kb, statement)).collect()
        });
        Self { off, previewed: Vec::new(), locked, only: options.only, depth: options.depth }
    }

    /// Tells the statements of a previewed repair, which are sorted, from the others that are off.
    pub fn mark_previewed(&mut self, repair: &[StatementId]) {
        let is_in_repair = |off: &mut SwitchedStatement| repair.binary_search(&off.statement).is_ok();
        self.previewed.extend(self.off.extract_if(.., is_in_repair));
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn has_off(&self) -> bool {
        !self.off.is_empty() || !self.previewed.is_empty()
    }

    pub fn has_background(&self) -> bool {
        !self.locked.is_empty() || self.only.is_some()
    }
}
