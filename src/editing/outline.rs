//! The statements as they were last read, at their places in the text as it is now.
//!
//! Reading lags behind typing, and fails while the text has an error. So the spans of the last reading are moved
//! through each later splice, and a switch or a weight can be set at any time.

use std::sync::Arc;

use super::splice::FileSplice;
use crate::base::Id;
use crate::document::Anchor;
use crate::kb::StatementId;
use crate::worker::protocol::{ProgramInfo, Revision, StatementFinder};

#[derive(Default)]
pub(crate) struct Outline {
    /// `None` until the document has been read.
    program: Option<Arc<ProgramInfo>>,
    spans: Vec<[u32; 2]>,
    /// The revision of the files as they are now.
    revision: Revision,
    /// A reading of an earlier revision is of another program.
    first_revision: Revision,
    /// The splices since `program`. A reading that is on its way must be moved through some of them too.
    splices: Vec<LoggedSplice>,
}

struct LoggedSplice {
    /// The revision that it led to.
    revision: Revision,
    change: FileSplice,
}

impl Outline {
    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn program(&self) -> Option<&Arc<ProgramInfo>> {
        self.program.as_ref()
    }

    /// The program, if the files have not changed since they were read.
    pub fn current_program(&self) -> Option<&ProgramInfo> {
        self.program.as_deref().filter(|program| program.revision == self.revision)
    }

    /// For each statement. One that has been deleted has an empty span.
    pub fn spans(&self) -> &[[u32; 2]] {
        &self.spans
    }

    /// The statement that each name means.
    pub fn find(&self, anchors: &[Anchor], names: &[String]) -> Vec<Option<StatementId>> {
        match &self.program {
            Some(program) => StatementFinder::new(program, &self.spans, anchors).find(names),
            None => vec![None; names.len()],
        }
    }

    /// `None` if the statement has been deleted.
    pub(super) fn anchor(&self, statement: StatementId) -> Option<Anchor> {
        let program = self.program.as_ref()?;
        Some(Anchor {
            name: program.name(statement).into(),
            text: self.current_program().map_or("", |program| program.text(statement)).into(),
            file: program.file_of(statement)?.name.clone(),
            span: *self.spans.get(statement.index()).filter(|[start, end]| start < end)?,
            is_overwritten: false,
        })
    }

    /// Forgets the statements, since the files are now another program.
    pub(super) fn restart(&mut self) {
        let revision = self.revision + 1;
        *self = Self { revision, first_revision: revision, ..Self::default() };
    }

    /// Notes that the files have changed, by these splices if any.
    pub(super) fn advance(&mut self, splices: &[FileSplice]) {
        self.revision += 1;
        for change in splices {
            if let Some(program) = &self.program {
                move_spans(change, program, &mut self.spans);
            }
            self.splices.push(LoggedSplice { revision: self.revision, change: change.clone() });
        }
    }

    /// Takes a reading, unless it is of another program.
    pub(super) fn receive(&mut self, program: Arc<ProgramInfo>) {
        if program.revision < self.first_revision {
            return;
        }
        self.splices.retain(|logged| logged.revision > program.revision);
        self.spans.clone_from(&program.spans);
        for logged in &self.splices {
            move_spans(&logged.change, &program, &mut self.spans);
        }
        self.program = Some(program);
    }
}

fn move_spans(FileSplice { file, splice }: &FileSplice, program: &ProgramInfo, spans: &mut [[u32; 2]]) {
    if let Some(file) = program.files.iter().find(|candidate| candidate.name == *file) {
        for span in &mut spans[file.statements.clone()] {
            *span = splice.map(*span);
        }
    }
}
