//! Reads the files that the command line names.

use std::io::stdin;
use std::path::Path;

use super::args::Common;
use crate::document::{Attachment, Document, Draft};
use crate::kb::{Diagnostic, Language, ReadOptions, Source};
use crate::parse::{open, read_stream};
use crate::render::drawing::DrawOptions;

/// A `.wherefore` file gives all the files that it holds, and its goal and switches become the defaults in `common`.
/// Its scope and pins go to `draw_options`.
pub(super) fn read_sources(
    common: &mut Common,
    draw_options: &mut DrawOptions,
) -> Result<Vec<Source>, Diagnostic> {
    let mut sources = Vec::new();
    for path in common.files.clone() {
        let read_options = ReadOptions {
            language: language_of(&path, common),
            header: common.header,
            fact_folder: common.fact_dir.clone(),
            ..ReadOptions::default()
        };
        let source = if path.as_os_str() == "-" {
            read_stream("<stdin>", stdin(), ReadOptions { is_on_disk: true, ..read_options })?
        } else {
            open(&path, read_options)?
        };
        match Draft::in_file(&source).transpose()? {
            Some(document) => {
                sources.extend(document.all_files().iter().map(Attachment::source));
                draw_options.scope = draw_options.scope.or(document.scope);
                draw_options.pins.extend_from_slice(&document.pins);
                take_defaults(document, common);
            }
            None => sources.push(source),
        }
    }
    Ok(sources)
}

/// Among several files, `--format` makes no table into rules and no rules into a table, as far as a name tells.
fn language_of(path: &Path, common: &Common) -> Option<Language> {
    let by_name = Language::of_file(&path.to_string_lossy());
    let is_table = |language: Option<Language>| language.is_some_and(Language::is_table);
    let name_tells_nothing = by_name.is_none() && path.extension().is_none_or(|extension| extension != "dl");
    let format_applies =
        common.files.len() == 1 || is_table(by_name) == is_table(common.format) || name_tells_nothing;
    if format_applies { common.format.or(by_name) } else { by_name }
}

fn take_defaults(document: Document, common: &mut Common) {
    if common.goal.is_none() && !document.goal.is_empty() {
        common.goal = Some(document.goal);
    }
    common.only = common.only.or(document.only);
    common.depth = common.depth.or(document.depth);
    common.fix.extend(document.fix);
    common.without.extend(document.without);
    common.without.extend(document.preview);
}
