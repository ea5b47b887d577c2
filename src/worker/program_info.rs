//! What the page needs to know about a program: its statements, their places in the files, and its warnings.

use super::diagnostics::{Utf16Cursor, locate};
use super::protocol::{FileInfo, ProgramInfo};
use crate::document::Attachment;
use crate::kb::{Diagnostic, EQUALS, HIDDEN_SUFFIX, Kind, KnowledgeBase};
use crate::program::{Program, chase_may_not_end};

/// Completion offers no more names than this of each kind.
const MAX_NAMES: usize = 5000;
const MAX_QUERIES: usize = 12;

/// Its revision is yet to be set.
pub(super) fn program_info(
    files: &[Attachment],
    program: &Program,
    warnings: Vec<Diagnostic>,
) -> ProgramInfo {
    let kb = &program.kb;
    let statements = kb.statements.values();
    let mut cursor = Utf16Cursor::new(files);
    let spans = statements.iter().map(|statement| {
        [statement.span.start, statement.span.end]
            .map(|byte| cursor.offset_of(&kb.sources[statement.file], byte))
    });
    let queries = kb.foreign().into_iter().flat_map(|foreign| &foreign.queries);
    let predicates = program.arities.ids().map(|predicate| program.shown(predicate));
    let visible_predicates = predicates.filter(|name| name != EQUALS && !name.contains(HIDDEN_SUFFIX));
    ProgramInfo {
        revision: 0,
        ids: kb.statements.ids().map(|statement| kb.id(statement)).collect(),
        texts: kb.statements.ids().map(|statement| kb.typed(statement)).collect(),
        weights: kb.statements.ids().map(|statement| kb.weight(statement).unwrap_or_default()).collect(),
        is_labelled: statements.iter().map(|statement| statement.is_labelled).collect(),
        is_fact: kb.statements.ids().map(|statement| kb.kind(statement) == Kind::Fact).collect(),
        spans: spans.collect(),
        lines: kb.statements.ids().map(|statement| kb.place(statement).1 as u32).collect(),
        files: files.iter().map(|file| file_info(kb, file)).collect(),
        queries: queries.take(MAX_QUERIES).map(|query| query.text.clone()).collect(),
        warnings: locate(files, &warnings),
        goal: kb.default_goal.clone().unwrap_or_default(),
        has_axioms: kb.ontology().is_some(),
        has_weights: kb.statements.ids().any(|statement| kb.weight(statement).is_some()),
        chase_may_not_end: kb.ontology().is_none() && chase_may_not_end(program),
        predicates: visible_predicates.take(MAX_NAMES).collect::<Vec<_>>().join("\n"),
        constants: program.constants.stated().take(MAX_NAMES).collect::<Vec<_>>().join("\n"),
    }
}

fn file_info(kb: &KnowledgeBase, attachment: &Attachment) -> FileInfo {
    let name = attachment.name.clone();
    let Some((file, _)) = kb.sources.iter().find(|(_, source)| source.name() == attachment.name) else {
        return FileInfo { name, ..FileInfo::default() };
    };
    let language = kb.languages[file];
    let start = kb.statements.values().partition_point(|statement| statement.file < file);
    let end = kb.statements.values().partition_point(|statement| statement.file <= file);
    let is_imported = kb.foreign().is_some_and(|foreign| foreign.imported.contains(&file));
    FileInfo { name, language, statements: start..end, is_data: language.is_table() || is_imported }
}
