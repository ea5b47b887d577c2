//! The small commands: `count`, `relevant`, `export`, `link` and `check`.

use std::io::Write;
use std::num::NonZeroUsize;

use super::args::LinkArgs;
use super::explain::{statements, tally, verdict};
use super::input::{Run, Traced};
use super::style::{Paint, STRONG, UNSURE};
use super::{Answered, Failure, style};
use crate::backend::Listing;
use crate::base::{Outcome, counted};
use crate::document::{self, Document};
use crate::kb::StatementId;
use crate::parse::lint;
use crate::render::drawing::{DrawOptions, Scope};
use crate::render::export::{self, Content, Format, Members, statements_json};
use crate::service::summary;

pub(super) fn count(run: Run, out: &mut dyn Write) -> Answered {
    let mut traced = run.trace()?;
    let Traced { state, budget, spinner, json } = &mut traced;
    let count = state.count(budget);
    let outcome = state.finish(budget);
    spinner.end();
    if *json {
        let mut json = Members::new(out);
        json.verdict(state)?;
        json.put("count", count.to_string())?;
        json.put("method", state.method)?;
        json.put("hints", state.hints())?;
        json.outcome(Outcome::from(outcome))?;
        json.end()?;
    } else {
        verdict(state, out)?;
        tally(
            &summary(count, Outcome::from(outcome)).replace("The list is complete", "The count is exact"),
            Some(Outcome::from(outcome)),
            out,
        )?;
    }
    Ok(Outcome::from(outcome))
}

pub(super) fn relevant(run: Run, out: &mut dyn Write) -> Answered {
    let Traced { mut state, mut budget, spinner, json } = run.trace()?;
    let found = state.relevance(&mut budget);
    spinner.clear();
    let program = state.program();
    if json {
        let mut json = Members::new(out);
        json.verdict(&state)?;
        for (key, list) in
            [("traced", &found.traced), ("relevant", &found.relevant), ("necessary", &found.necessary)]
        {
            json.put(key, list.iter().map(|&id| program.kb.id(id)).collect::<Vec<_>>())?;
        }
        statements_json(&mut json, program, found.traced.iter().copied())?;
        json.put("hints", state.hints())?;
        json.put("method", state.method)?;
        json.outcome(found.completeness.outcome())?;
        json.end()?;
        return Ok(found.completeness.outcome());
    }
    verdict(&state, out)?;
    let is_complete = found.completeness.outcome() == Outcome::Complete;
    let less = |all: &[StatementId], some: &[StatementId]| -> Vec<_> {
        all.iter().copied().filter(|id| some.binary_search(id).is_err()).collect()
    };
    let parts = [
        ("Necessary", "in every explanation", found.necessary.clone()),
        ("Relevant", "in some explanations, but not in all", less(&found.relevant, &found.necessary)),
        (
            "Traced",
            if is_complete {
                "can help to derive the goal, but in no explanation"
            } else {
                "in no explanation found so far"
            },
            less(&found.traced, &found.relevant),
        ),
    ];
    for (name, meaning, ids) in parts.iter().filter(|part| !part.2.is_empty()) {
        writeln!(out, "\n{}: {meaning}", Paint(STRONG, name))?;
        statements(program, ids.iter().copied(), out)?;
    }
    if !is_complete {
        writeln!(
            out,
            "\n{}",
            Paint(
                UNSURE,
                format!(
                    "More may be relevant: the search stopped because {}.",
                    found.completeness.outcome().reason()
                )
            )
        )?;
    }
    Ok(found.completeness.outcome())
}

pub(super) fn export(
    run: Run,
    format: Format,
    number: Option<NonZeroUsize>,
    scope: Option<Scope>,
    out: &mut dyn Write,
) -> Answered {
    if format == Format::Dlgp && number.is_none() {
        return all_in_dlgp(run, out);
    }
    let needs_all_edges = matches!(format, Format::Svg | Format::Dot | Format::Latex);
    let mut traced = Run { needs_all_edges, ..run }.trace()?;
    let mut listing = if format == Format::Gcnf { Listing::found(&traced.state) } else { traced.finish() };
    let Traced { state, json, budget, .. } = &mut traced;
    let searched = state.end.map(Outcome::from).unwrap_or(Outcome::Complete);
    if state.untraced.is_some() && !matches!(format, Format::Json | Format::Markdown) {
        return Err(Failure::Stopped(searched));
    }
    let chosen = state.found.window(&number.map_or(0, |number| number.get() - 1).into(), 1).pop();
    if chosen.is_none()
        && format != Format::Gcnf
        && (number.is_some() || format == Format::Dl || scope == Some(Scope::Proof))
    {
        let message =
            format!("`{}` has no explanation {}", state.goal(), number.unwrap_or(NonZeroUsize::MIN));
        return Err(Failure::Usage(message, summary(state.found.count(), searched)));
    }
    let picture = &DrawOptions { scope, expanded: Vec::new() };
    let content = Content { chosen: chosen.as_deref(), picture, listing: &mut listing, budget };
    if *json && format != Format::Json {
        let mut file = Vec::new();
        export::export(state, format, content, &mut file)?;
        let mut json = Members::new(out);
        json.put("format", format.extension())?;
        json.put("text", String::from_utf8_lossy(&file))?;
        json.outcome(listing.end.map(Outcome::from).unwrap_or(searched))?;
        json.end()?;
    } else {
        export::export(state, format, content, out)?;
    }
    Ok(listing.end.map(Outcome::from).unwrap_or(searched))
}

fn all_in_dlgp(run: Run, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(Failure::Stopped(Outcome::from(stopped))))?;
    let (program, roles) = (&run.program, run.options.roles(&run.program));
    let goal =
        run.common.goal.as_ref().or(program.kb.default_goal.as_ref()).map(|_| run.goal()).transpose()?;
    let statements: Vec<_> =
        program.kb.statements.ids().filter(|&id| roles[id] != crate::backend::Role::Off).collect();
    let text = export::dlgp(program, &statements, goal.as_ref())?;
    if statements.iter().any(|&id| program.kb.weight(id).is_some()) {
        style::warning("DLGP has no weights", "they are written as comments");
    }
    if run.common.json {
        let mut json = Members::new(out);
        json.put("format", Format::Dlgp.extension())?;
        json.put("text", text)?;
        json.outcome(Outcome::Complete)?;
        json.end()?;
    } else {
        out.write_all(text.as_bytes())?;
    }
    Ok(Outcome::Complete)
}

pub(super) fn link(run: Run, args: LinkArgs, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(Failure::Stopped(Outcome::from(stopped))))?;
    if run.common.goal.is_some() {
        run.goal()?;
    }

    let mut document = Document {
        goal: run.common.goal.unwrap_or_default(),
        title: args.title,
        notes: args.notes,
        without: run.options.without,
        fix: run.options.fix,
        only: run.options.only,
        view: args.view,
        topic: args.topic,
        semiring: args.semiring,
        depth: run.options.depth,
        exercise: args.exercise,
        ..Document::default()
    };
    if run.program.kb.foreign().is_none()
        || run.program.kb.languages.values() == [crate::kb::Language::Dimacs]
    {
        document.program = crate::parse::document_text(&run.program.kb);
    } else {
        for source in run.program.kb.sources.values() {
            let file = document::Attachment::of(source);
            if document
                .all_files()
                .iter()
                .any(|own| own.name == file.name && own.text != file.text && !own.text.is_empty())
            {
                return Err(Failure::Usage(
                    format!("two files are called `{}`", file.name),
                    "the page knows a file by its name alone: rename one".into(),
                ));
            }
            document.attach(file);
        }
    }
    if args.file {
        writeln!(out, "{}", crate::base::to_json(&document::Draft::new(document, 0.0)))?;
        return Ok(Outcome::Complete);
    }
    let base = args.base.split('#').next().unwrap_or_default();
    let link = format!("{base}#{}{}", document::encode(&document), if args.embed { "&embed" } else { "" });
    if link.len() > document::LONGEST_LINK {
        style::warning(
            "this link is too long for a browser",
            "--file prints one file that holds it all, and that the page opens",
        );
    }
    if run.common.json {
        let mut json = Members::new(out);
        json.put("link", link)?;
        json.end()?;
    } else {
        writeln!(out, "{link}")?;
    }
    Ok(Outcome::Complete)
}

pub(super) fn check(run: Run, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(Failure::Stopped(Outcome::from(stopped))))?;
    let slips = lint(&run.program.kb);
    style::diagnostics(&slips);
    if run.common.json {
        let mut json = Members::new(out);
        let warnings = run.warnings.iter().chain(&slips).map(|w| {
            serde_json::json!({"file": w.file(), "line": w.line(), "column": w.column(), "message": w.message(), "hint": w.hint()})
        });
        json.list("warnings", warnings)?;
        json.list(
            "files",
            run.program
                .kb.sources
                .iter()
                .map(|(file, own)| serde_json::json!({"file": own.name(), "format": run.program.kb.languages[file]})),
        )?;
        json.end()?;
    } else {
        let (statements, warnings) = (
            counted(run.program.kb.statements.len(), "statement"),
            counted(run.warnings.len() + slips.len(), "warning"),
        );
        for (file, source) in run.program.kb.sources.iter().filter(|_| run.program.kb.foreign().is_some()) {
            writeln!(
                out,
                "{} is read as {}.",
                Paint(STRONG, source.name()),
                run.program.kb.languages[file].name()
            )?;
        }
        writeln!(out, "{statements}, no errors, {warnings}.")?;
    }
    Ok(Outcome::Complete)
}
