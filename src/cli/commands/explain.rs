//! The `explain` command.

use std::io::{self, Write};

use crate::backend::Order;
use crate::base::StopReason;
use crate::cli::args::ExplainArgs;
use crate::cli::failure::CommandResult;
use crate::cli::input::{EdgesNeeded, Input};
use crate::cli::terminal::{
    FAINT, MAX_CASE_ITEMS, PLAIN, Paint, STRONG, paint, paint_ids, print_failing_case, print_paragraph,
    print_statements, print_verdict,
};
use crate::render::explain::{Extras, list_summary, size, write_json};
use crate::render::failing_case;
use crate::render::proof::{justification, sentence, substitution_text};
use crate::service::{Branch, ExplainRequest, ListedExplanation, Proof, TreeLimits, explain, verdict};

/// Without `--proofs`, later explanations take one line each.
const SHOWN_IN_FULL: usize = 10;
/// A deeper proof is written as sentences, because its tree would run off the screen.
const TREE_LIMITS: TreeLimits = TreeLimits { max_depth: 24, max_lines: usize::MAX };

pub(super) fn run(mut input: Input, args: &ExplainArgs, out: &mut dyn Write) -> CommandResult {
    let mut state = input.ask(EdgesNeeded::Traced)?;
    let request = ExplainRequest {
        order: args.order,
        is_live: args.stream,
        limit: input.options.limit,
        engine: input.options.engine,
    };
    let mut stream = explain(&mut state, &request, &mut input.budget)?;
    input.spinner.end();
    if input.wants_json {
        let extras = Extras { proof: args.proofs, cost: args.order == Some(Order::Cost) };
        write_json(&mut stream, extras, &mut input.budget, out)?;
        return Ok(stream.summary().completeness);
    }

    let verdict = verdict(stream.state());
    print_verdict(&verdict, out)?;
    if let Some(case) = stream.state().failing_case() {
        print_failing_case(&failing_case::in_words(stream.state().kb(), &case, MAX_CASE_ITEMS), out)?;
    }
    while let Some(explanation) = stream.next(&mut input.budget) {
        print_explanation(explanation, args, out)?;
        if explanation.is_live() {
            out.flush()?;
        }
    }
    let summary = stream.summary();
    if verdict.entailed() == Some(true) {
        print_paragraph(&list_summary(&summary).sentence(), out)?;
    }
    if summary.completeness.stopped == Some(StopReason::TooMany) {
        writeln!(out, "These are the first. --limit N or --stream lists more.")?;
    }
    Ok(summary.completeness)
}

fn print_explanation(
    explanation: ListedExplanation,
    args: &ExplainArgs,
    out: &mut dyn Write,
) -> io::Result<()> {
    let ListedExplanation { state, number, .. } = explanation;
    let cost = if args.order == Some(Order::Cost) {
        format!(", cost {}", explanation.cost())
    } else {
        String::new()
    };
    if number > SHOWN_IN_FULL && !args.proofs {
        if number == SHOWN_IN_FULL + 1 {
            writeln!(out, "\n{}", Paint(FAINT, "The others in short; --proofs shows all in full."))?;
        }
        return writeln!(out, "{number:>6}. {}{cost}", paint_ids(state.kb(), explanation.statements()));
    }
    writeln!(out, "\n{} ({}{cost})", Paint(STRONG, format!("Explanation {number}")), size(explanation))?;
    print_statements(state.kb(), explanation.statements(), out)?;
    writeln!(out)?;

    let derivation = explanation.derivation();
    let proof = Proof::new(state, &derivation);
    let goal_values = proof.goal_substitution();
    if !goal_values.is_empty() {
        writeln!(out, "  With {}:", Paint(PLAIN, substitution_text(&goal_values)))?;
    }
    let tree = proof.tree(TREE_LIMITS);
    if args.sentences || tree.iter().any(|branch| branch.is_cut) {
        print_sentences(proof, out)
    } else {
        print_tree(proof, &tree, out)
    }
}

fn print_sentences(proof: Proof, out: &mut dyn Write) -> io::Result<()> {
    for step in proof.steps() {
        writeln!(out, "  {:>3}. {}", step.index + 1, Paint(PLAIN, sentence(proof, &step)))?;
    }
    Ok(())
}

fn print_tree(proof: Proof, tree: &[Branch], out: &mut dyn Write) -> io::Result<()> {
    // For each ancestor of the current line, whether it is the last premise of its parent.
    let mut is_last_ancestor: Vec<bool> = Vec::new();
    for branch in tree {
        is_last_ancestor.truncate(branch.depth);
        let mut guides: String =
            is_last_ancestor.iter().skip(1).map(|&is_last| if is_last { "   " } else { "│  " }).collect();
        if branch.depth > 0 {
            guides += if branch.is_last { "└─ " } else { "├─ " };
        }
        is_last_ancestor.push(branch.is_last);

        let step = proof.step(branch.step);
        let fact = Paint(if branch.depth == 0 { STRONG } else { PLAIN }, &step.fact);
        let how = if branch.is_repeat {
            Paint(FAINT, "as above").to_string()
        } else {
            paint(&justification(proof, &step))
        };
        writeln!(out, "  {}{fact}  {how}", Paint(FAINT, guides))?;
    }
    Ok(())
}
