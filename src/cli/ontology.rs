//! The commands `classify` and `paths`.

use std::io::{self, Write};

use serde_json::json;

use super::Answered;
use super::explain::{statements, tally};
use super::input::Run;
use super::style::{FAINT, ID, NO, PLAIN, Paint, STRONG};
use crate::base::{Outcome, counted, grouped};
use crate::kb::StatementId;
use crate::ontology::Hierarchy;
use crate::paths::{Move, Path, Tree, query_text};
use crate::program::Program;
use crate::render::export::{Members, statements_json};
use crate::service::{DeductivePath, PathOrder, rewriting_tree};

const PATHS_SHOWN: usize = 10;

fn skipped(program: &Program, ids: &[StatementId], what: &str, out: &mut dyn Write) -> io::Result<()> {
    if ids.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "\n{}",
        Paint(
            STRONG,
            format!("{} skipped, in whole or in part, as outside {what}:", counted(ids.len(), "statement"))
        )
    )?;
    statements(program, ids.iter().copied(), out)
}

pub(super) fn classify(mut run: Run, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(super::Failure::Stopped(Outcome::from(stopped))))?;
    if !run.options.without.is_empty() {
        return Err(super::Failure::Usage(
            "`classify` takes no --without".into(),
            "ask `explain --without` about one inclusion".into(),
        ));
    }
    let mut session = run.session();
    let program = &run.program;
    let hierarchy =
        session.hierarchy(&mut run.budget).map_err(|reason| super::Failure::Stopped(reason.into()))?;
    run.spinner.end();
    let classes = program.kb.ontology().map_or(&[][..], |ontology| &ontology.classes);
    let outcome = if hierarchy.is_partial { Outcome::Skipped } else { Outcome::Complete };
    if run.common.json {
        let names =
            |list: &mut dyn Iterator<Item = usize>| list.map(|class| &*classes[class]).collect::<Vec<_>>();
        let entry = |class: usize| json!({"class": &*classes[class], "parents": names(&mut hierarchy.parents(class).into_iter()), "equivalents": names(&mut hierarchy.equivalents(class))});
        let mut json = Members::new(out);
        json.put("unsatisfiable", names(&mut hierarchy.unsatisfiable.iter().copied()))?;
        json.list(
            "classes",
            (0..classes.len())
                .filter(|class| hierarchy.unsatisfiable.binary_search(class).is_err())
                .map(entry),
        )?;
        json.put("skipped", hierarchy.skipped.iter().map(|&id| program.kb.id(id)).collect::<Vec<_>>())?;
        statements_json(&mut json, program, hierarchy.skipped.iter().copied())?;
        json.outcome(outcome)?;
        json.end()?;
        return Ok(outcome);
    }
    let shown: Vec<_> = program
        .kb
        .ontology()
        .iter()
        .flat_map(|own| classes.iter().map(|class| own.vocabulary.shown(class)))
        .collect();
    outline(hierarchy, &shown, out)?;
    if !hierarchy.unsatisfiable.is_empty() {
        writeln!(out, "\n{}", Paint(STRONG, "Unsatisfiable:"))?;
        hierarchy
            .unsatisfiable
            .iter()
            .try_for_each(|&class| writeln!(out, "  {}", Paint(NO, format!("{} ⊑ ⊥", shown[class]))))?;
    }
    skipped(program, &hierarchy.skipped, "the supported logic", out)?;
    let end = if hierarchy.is_partial {
        "More may follow from what was skipped."
    } else {
        "The hierarchy is complete."
    };
    writeln!(out)?;
    tally(
        &format!(
            "{} class{}, {} unsatisfiable. {end}",
            grouped(classes.len()),
            if classes.len() == 1 { "" } else { "es" },
            grouped(hierarchy.unsatisfiable.len())
        ),
        Some(outcome),
        out,
    )?;
    Ok(outcome)
}

/// The hierarchy as an indented list. What is below a class is given only where it first appears.
fn outline(hierarchy: &Hierarchy, shown: &[String], out: &mut dyn Write) -> io::Result<()> {
    /// Deeper levels are not indented further.
    const DEEPEST: usize = 40;
    let mut order: Vec<_> =
        (0..shown.len()).filter(|&class| hierarchy.equivalents(class).all(|other| other > class)).collect();
    order.sort_by_key(|&class| std::cmp::Reverse(&shown[class]));
    let (mut below, mut waiting) = (vec![Vec::new(); shown.len()], Vec::new());
    for class in order.into_iter().filter(|class| hierarchy.unsatisfiable.binary_search(class).is_err()) {
        let parents = hierarchy.parents(class);
        waiting.extend(parents.is_empty().then_some((class, 0)));
        parents.into_iter().for_each(|parent| below[parent].push(class));
    }
    while let Some((class, depth)) = waiting.pop() {
        let names: Vec<_> =
            [class].into_iter().chain(hierarchy.equivalents(class)).map(|own| &*shown[own]).collect();
        writeln!(out, "{}{}", "  ".repeat(DEEPEST.min(depth)), Paint(PLAIN, names.join(" ≡ ")))?;
        waiting.extend(below[class].drain(..).map(|child| (child, depth + 1)));
    }
    Ok(())
}

pub(super) fn paths(mut run: Run, order: PathOrder, is_negative: bool, out: &mut dyn Write) -> Answered {
    run.unread.map_or(Ok(()), |stopped| Err(super::Failure::Stopped(Outcome::from(stopped))))?;
    let (goal, roles) = (run.goal()?, run.options.roles(&run.program));
    let mut tree = rewriting_tree(&mut run.program, &goal, (is_negative, None), &roles, &mut run.budget)?;
    order.sort(&mut tree);
    run.spinner.end();
    let (program, found) = (&run.program, tree.paths.len());
    let is_cut = run.options.limit.is_some_and(|limit| limit < found);
    let outcome =
        tree.completeness.shortfall().unwrap_or(if is_cut { Outcome::Limit } else { Outcome::Complete });
    tree.paths.truncate(run.options.limit.unwrap_or(found));
    if run.common.json {
        let entry = |path: &Path| {
            let DeductivePath { steps, queries, seed, facts } = DeductivePath::new(program, &tree, path);
            let moves = tree.branch(path.node).into_iter().zip(queries).map(|(node, query)| json!({"kind": node.step.name(), "statement": node.step.statement().map(|id| program.kb.id(id)), "query": query}));
            json!({"steps": steps, "seed": seed, "facts": facts, "queries": moves.collect::<Vec<_>>()})
        };
        let used = tree.paths.iter().flat_map(|path| {
            tree.branch(path.node).into_iter().filter_map(|node| node.step.statement()).chain(path.facts())
        });
        let used: std::collections::BTreeSet<_> = used.chain(tree.skipped.iter().copied()).collect();
        let mut json = Members::new(out);
        json.put("goal", goal.to_string())?;
        json.put("entailed", (found > 0 || tree.completeness.shortfall().is_none()).then_some(found > 0))?;
        json.list("paths", tree.paths.iter().map(entry))?;
        json.put("skipped", tree.skipped.iter().map(|&id| program.kb.id(id)).collect::<Vec<_>>())?;
        statements_json(&mut json, program, used.into_iter())?;
        json.outcome(outcome)?;
        json.end()?;
        return Ok(outcome);
    }
    let verdict = match (found > 0, is_negative) {
        (true, false) => "holds",
        (true, true) => "is certainly false",
        (false, false) => "has no deductive path",
        (false, true) => "is not refuted by any path",
    };
    writeln!(out, "{} {verdict}.", Paint(STRONG, &goal))?;
    for (at, path) in tree.paths.iter().enumerate().take(run.options.limit.unwrap_or(PATHS_SHOWN)) {
        one_path(program, &tree, (at, path), out)?;
    }
    skipped(program, &tree.skipped, "DL-Lite", out)?;
    let more = if run.options.limit.is_none() && found > PATHS_SHOWN {
        " --limit N shows more of them."
    } else {
        ""
    };
    let end = tree.completeness.shortfall().map_or(" The list is complete.".into(), |end| {
        format!(" There may be more, because {}.", end.reason())
    });
    writeln!(out)?;
    tally(
        &format!("{}.{end}{more}", counted(found, "path")),
        tree.completeness.shortfall().or(Some(Outcome::Complete)),
        out,
    )?;
    Ok(outcome)
}

fn one_path(
    program: &Program,
    tree: &Tree,
    (at, path): (usize, &Path),
    out: &mut dyn Write,
) -> io::Result<()> {
    let sizes =
        [counted(tree.nodes[path.node].length, "step"), counted(path.facts().len(), "fact")].join(", ");
    writeln!(out, "\n{} ({sizes})", Paint(STRONG, format!("Path {}", at + 1)))?;
    for node in tree.branch(path.node) {
        let by = |id| {
            format!("{} {}", Paint(ID, format!("[{}]", program.kb.id(id))), Paint(FAINT, program.kb.text(id)))
        };
        let (sign, how) = match node.step {
            Move::Start => (" ", String::new()),
            Move::Disjointness(id) => (" ", format!("  {} {}", Paint(FAINT, "cannot be, by"), by(id))),
            Move::Replacement(id) => ("⇐", format!("  {} {}", Paint(FAINT, "by"), by(id))),
            Move::Unification => ("⇐", format!("  {}", Paint(FAINT, "by unifying two atoms"))),
        };
        writeln!(out, "  {sign} {}{how}", Paint(PLAIN, node.text(program)))?;
    }
    for (atom, fact) in &path.seed {
        let how = match *fact {
            Some(id) if program.kb.stated_atom(id).as_ref() == Some(atom) => {
                format!("stated in {}", program.kb.id(id))
            }
            Some(id) => format!("a variant of [{}] {}", program.kb.id(id), program.kb.text(id)),
            None => "assumed by the query".into(),
        };
        writeln!(
            out,
            "  ✓ {}  {}",
            Paint(PLAIN, query_text(program, std::slice::from_ref(atom))),
            Paint(FAINT, how)
        )?;
    }
    Ok(())
}
