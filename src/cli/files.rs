//! Reads the files that the command line names.

use super::args::Common;
use crate::document::{Attachment, Draft};
use crate::kb::{Diagnostic, Handling, Language, Source};
use crate::parse::{open, read_stream};

/// A `.wherefore` file gives all the files that it holds, and its goal and switches become the defaults.
pub(super) fn sources(common: &mut Common) -> Result<Vec<Source>, Diagnostic> {
    let mut sources = Vec::new();
    for path in &common.files {
        let usual = Language::of_file(&path.to_string_lossy());
        let is_table = |language: Option<Language>| language.is_some_and(Language::is_table);
        let applies = common.files.len() == 1
            || is_table(usual) == is_table(common.format)
            || usual.is_none() && path.extension().is_none_or(|own| own != "dl");
        let language = common.format.filter(|_| applies).or(usual);
        let handling = Handling {
            language,
            header: common.header,
            fact_folder: common.fact_dir.clone(),
            ..Handling::default()
        };
        let source = if path == "-" {
            read_stream("<stdin>", std::io::stdin(), Handling { is_on_disk: true, ..handling })?
        } else {
            open(path, handling)?
        };
        let Some(document) = Draft::in_file(&source).transpose()? else {
            sources.push(source);
            continue;
        };
        sources.extend(document.all_files().iter().map(Attachment::source));
        common.goal = common.goal.take().or(Some(document.goal).filter(|own| !own.is_empty()));
        (common.only, common.depth) = (common.only.or(document.only), common.depth.or(document.depth));
        common.fix.extend(document.fix);
        common.without.extend(document.without.into_iter().chain(document.preview));
    }
    Ok(sources)
}
