//! The `export` command.

use std::io::{self, Write};
use std::num::NonZeroUsize;

use crate::backend::SwitchReport;
use crate::base::Completeness;
use crate::cli::args::ExportArgs;
use crate::cli::failure::{CommandResult, Failure};
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::messages;
use crate::render::drawing::{DrawOptions, Scope};
use crate::render::explain::found_summary;
use crate::render::export::{ExportRequest, Format, dlgp, export, statements_on};
use crate::render::json::JsonObject;
use crate::render::prose::Notice;
use crate::service::nth_explanation;

pub(super) fn run(mut input: Input, args: &ExportArgs, out: &mut dyn Write) -> CommandResult {
    let ExportArgs { to: format, explanation, scope } = *args;
    if format == Format::Dlgp && explanation.is_none() {
        return export_knowledge_base(&input, out);
    }
    let mut state = input.ask(if format.is_drawing() { EdgesNeeded::All } else { EdgesNeeded::Traced })?;
    // The formula is the search's input, and not its result.
    let search = match format {
        Format::Gcnf => state.end.unwrap_or(Completeness::COMPLETE),
        _ => state.finish(&mut input.budget),
    };
    input.spinner.end();
    if state.untraced.is_some() && !matches!(format, Format::Json | Format::Markdown) {
        return Err(Failure::Stopped(search));
    }

    let number = explanation.map_or(1, NonZeroUsize::get);
    let chosen = nth_explanation(&state, number - 1);
    let needs_explanation = explanation.is_some() || format == Format::Dl || scope == Some(Scope::Proof);
    if chosen.is_none() && needs_explanation && format != Format::Gcnf {
        let message = format!("`{}` has no explanation {number}", state.goal());
        return Err(Failure::usage(message, found_summary(&state, search).sentence().to_string()));
    }
    // DOT is for the whole graph, unless the command says otherwise.
    let saved_scope = input.draw_options.scope.filter(|_| format != Format::Dot);
    let request = ExportRequest {
        format,
        chosen: chosen.as_deref(),
        draw_options: &DrawOptions { scope: scope.or(saved_scope), ..input.draw_options.clone() },
        max_explanations: None,
    };
    if !input.wants_json || format == Format::Json {
        return Ok(export(&mut state, &request, &mut input.budget, out)?.unwrap_or(search));
    }
    let mut file = Vec::new();
    let completeness = export(&mut state, &request, &mut input.budget, &mut file)?.unwrap_or(search);
    let mut json = start_json(format, &String::from_utf8_lossy(&file), &state.switches, out)?;
    json.consistency(state.consistency)?;
    json.end_with(completeness)?;
    Ok(completeness)
}

/// Prints all the statements that are on in DLGP, which needs no reasoning.
fn export_knowledge_base(input: &Input, out: &mut dyn Write) -> CommandResult {
    let program = &input.program;
    let goal = if input.goal_text().is_some() { Some(input.goal()?) } else { None };
    let statements = statements_on(&input.options.statuses(program));
    let switches = input.switches();
    let text = dlgp(program, &statements, goal.as_ref(), &switches)?;
    if statements.iter().any(|&statement| program.kb.weight(statement).is_some()) {
        messages::warning(&Notice::new("DLGP has no weights", "they are written as comments"));
    }
    if input.wants_json {
        start_json(Format::Dlgp, &text, &switches, out)?.end_with(Completeness::COMPLETE)?;
    } else {
        out.write_all(text.as_bytes())?;
    }
    Ok(Completeness::COMPLETE)
}

fn start_json<'a>(
    format: Format,
    text: &str,
    switches: &SwitchReport,
    out: &'a mut dyn Write,
) -> io::Result<JsonObject<'a>> {
    let mut json = JsonObject::new(out);
    json.member("format", format.extension())?;
    json.member("text", text)?;
    json.switches(switches)?;
    Ok(json)
}
