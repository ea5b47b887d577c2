//! The `rewrite` command.

use std::io::Write;

use serde_json::json;

use super::input::Run;
use super::{Answered, Failure, style};
use crate::backend::Role;
use crate::base::{Outcome, counted};
use crate::ontology::alchiq::{Rewriting, Section};
use crate::render::export::{Members, statements_json};

pub(super) fn rewrite(mut run: Run, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(Failure::Stopped(Outcome::from(stopped))))?;
    if run.program.kb.ontology().is_none() {
        return Err(Failure::Usage(
            "there are no axioms to rewrite".into(),
            "give an OWL file, or type axioms such as `Cat ⊑ Pet ⊔ Stray`".into(),
        ));
    }
    let roles = run.options.roles(&run.program);
    let (rewriting, program) = (Rewriting::new(&mut run.program, &|id| roles[id] == Role::Off), &run.program);
    let outcome = if rewriting.skipped.is_empty() && program.kb.missing_imports.is_empty() {
        Outcome::Complete
    } else {
        Outcome::Skipped
    };
    run.spinner.end();
    if !rewriting.skipped.is_empty() {
        let message = format!("left out all or part of {}", counted(rewriting.skipped.len(), "statement"));
        style::warning(&message, "they are outside ALCHIQ; the output lists them");
    }
    if !run.common.json {
        return Ok(out.write_all(rewriting.program(program).as_bytes()).map(|()| outcome)?);
    }
    let section = |own: &Section| {
        let rules: Vec<_> = own
            .rules
            .iter()
            .map(|(form, rule)| json!({"form": Some(form).filter(|form| !form.is_empty()), "rule": rule}))
            .collect();
        json!({"statement": own.statement.map(|id| program.kb.id(id)), "title": own.title, "rules": rules})
    };
    let named =
        rewriting.sections.iter().filter_map(|own| own.statement).chain(rewriting.skipped.iter().copied());
    let mut json = Members::new(out);
    json.put("program", rewriting.program(program))?;
    json.list("sections", rewriting.sections.iter().map(section))?;
    json.put("skipped", rewriting.skipped.iter().map(|&id| program.kb.id(id)).collect::<Vec<_>>())?;
    statements_json(&mut json, program, named.collect::<std::collections::BTreeSet<_>>().into_iter())?;
    json.outcome(outcome)?;
    json.end()?;
    Ok(outcome)
}
