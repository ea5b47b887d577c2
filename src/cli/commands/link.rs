//! The `link` command.

use std::io::Write;

use crate::base::{Completeness, grouped, to_json};
use crate::cli::args::LinkArgs;
use crate::cli::failure::{CommandResult, Failure};
use crate::cli::input::Input;
use crate::cli::messages;
use crate::document::{Attachment, Document, Draft, LinkSize, encode};
use crate::kb::{Convention, KnowledgeBase, Language};
use crate::parse::{MAX_MEGABYTES_IN_PAGE, document_text};
use crate::render::json::JsonObject;
use crate::render::prose::Notice;

pub(super) fn run(input: Input, args: &LinkArgs, out: &mut dyn Write) -> CommandResult {
    if input.typed_goal.is_some() {
        // A goal with an error makes no link.
        input.goal()?;
    }
    let mut document = Document {
        goal: input.typed_goal.unwrap_or_default(),
        title: args.title.clone(),
        notes: args.notes.clone(),
        without: input.options.without,
        fix: input.options.fix,
        only: input.options.only,
        view: args.view,
        topic: args.topic,
        semiring: args.semiring,
        depth: input.options.depth,
        exercise: args.exercise,
        ..Document::default()
    };
    add_files(&mut document, &input.program.kb)?;
    if args.file {
        let file = to_json(&Draft::new(document, 0.0)) + "\n";
        if file.len() as u64 > MAX_MEGABYTES_IN_PAGE << 20 {
            let message =
                format!("the file would be over the {MAX_MEGABYTES_IN_PAGE} MB that the page opens");
            return Err(Failure::usage(message, "leave out some of the data, or use the command line"));
        }
        out.write_all(file.as_bytes())?;
        return Ok(Completeness::COMPLETE);
    }

    let base = args.base.split('#').next().unwrap_or_default();
    let link = format!("{base}#{}{}", encode(&document), if args.embed { "&embed" } else { "" });
    check_size(&link, &document)?;
    if input.wants_json {
        let mut json = JsonObject::new(out);
        json.member("link", link)?;
        json.end()?;
    } else {
        writeln!(out, "{link}")?;
    }
    Ok(Completeness::COMPLETE)
}

/// Refuses a link that opens nowhere, and warns of one that opens only in some browsers.
fn check_size(link: &str, document: &Document) -> Result<(), Failure> {
    const HINT: &str = "--file prints one file that holds it all, and that the page opens";
    let length = format!("at {} characters, the link is too long", grouped(link.len()));
    match LinkSize::of(link, document) {
        LinkSize::Fits => Ok(()),
        LinkSize::TooLongForFirefox => {
            messages::warning(&Notice::new(format!("{length} for Firefox, whose limit is 1 MB"), HINT));
            Ok(())
        }
        LinkSize::TooLongForBrowsers => Err(Failure::usage(format!("{length} for a browser"), HINT)),
        LinkSize::UnpacksToTooMuch => Err(Failure::usage(
            "the link is too large: it unpacks to over the 64 MB that the page opens",
            HINT,
        )),
    }
}

/// Rules, axioms and CNFs become one program in the rule language. Files in other formats are attached as they are.
fn add_files(document: &mut Document, kb: &KnowledgeBase) -> Result<(), Failure> {
    let has_one_convention = kb.sources.values().iter().all(|source| Convention::of(source) == kb.convention);
    if kb.foreign().is_none() && has_one_convention || kb.languages.values() == [Language::Dimacs] {
        document.program = document_text(kb).into();
        document.format = (kb.convention == Convention::Textbook).then_some(Language::Textbook);
        return Ok(());
    }
    for source in kb.sources.values() {
        let file = Attachment::of(source);
        let clashes =
            |other: &Attachment| other.name == file.name && other.text != file.text && !other.text.is_empty();
        if document.all_files().iter().any(clashes) {
            let message = format!("two files are called `{}`", file.name);
            return Err(Failure::usage(message, "the page knows a file by its name alone: rename one"));
        }
        document.attach(file);
    }
    Ok(())
}
