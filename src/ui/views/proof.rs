//! The chosen explanation's proof, as a tree that folds and as numbered sentences.

use leptos::prelude::*;

use crate::backend::Role;
use crate::base::grouped;
use crate::service::{Branch, ProofStep, substitution_text};
use crate::ui::linking::tag;
use crate::ui::statement::chip;
use crate::ui::store::Store;
use crate::ui::widgets::{empty, fact_button, icon, icons, pager};
use crate::worker::protocol::{SENTENCES_ON_PAGE, Sentences, Tree};

const NO_PROOF: &str = "There is no explanation, so there is no proof to show.";

/// "by r1 with X = alice", or "stated in f1".
fn how(store: Store, step: &ProofStep) -> AnyView {
    let values = (!step.substitution.is_empty())
        .then(|| view! { " with " <code>{substitution_text(&step.substitution)}</code> });
    let background =
        step.statement.is_some_and(|id| store.role(id) == Role::Background).then_some(" (background)");
    let assumed = step
        .assumptions
        .iter()
        .map(|atom| view! { ", assuming not " {fact_button(atom.clone(), atom.clone())} })
        .collect::<Vec<_>>();
    let nulls: String = step.nulls.iter().map(|null| format!("; {null}")).collect();
    view! { <span class="how">{step.manner.clone() + " "} {step.statement.map(|id| chip(store, id))} {background} {values} {assumed} {nulls}</span> }.into_any()
}

pub(super) fn tree(store: Store, tree: &Tree) -> AnyView {
    if tree.lines.is_empty() {
        return empty(NO_PROOF);
    }
    let values = (!tree.values.is_empty())
        .then(|| view! { <p class="aside">"With " <code>{tree.values.clone()}</code></p> });
    (values, view! { <ul class="tree">{branches(store, &tree.lines)}</ul> }).into_any()
}

/// The worker bounds the depth of the tree, and with it this recursion.
fn branches(store: Store, lines: &[(Branch, ProofStep)]) -> Vec<AnyView> {
    let depth = lines.first().map_or(0, |(branch, _)| branch.depth);
    let subtree = |lines: &[(Branch, ProofStep)]| {
        let ((branch, step), below) = (&lines[0], &lines[1..]);
        let is_open = RwSignal::new(true);
        let fold = (!below.is_empty()).then(|| view! {
            <button class="quiet fold" aria-label=format!("Premises of {}", step.fact) aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|open| *open = !*open)>{icon(icons::DOWN)}</button>
        });
        let reason = if branch.is_repeat {
            view! { <span class="how">"↑ proved above"</span> }.into_any()
        } else {
            how(store, step)
        };
        let rule = step
            .statement
            .filter(|_| !branch.is_repeat && step.manner.ends_with("by"))
            .map(|id| view! { <code class="rule">{store.text(id)}</code> });
        let cut = branch.is_cut.then(|| view! { <span class="how">"… click the fact to go on"</span> });
        view! {
            <li>
                <div class="step" class:stated=step.premises.is_empty() data-s=tag(step.statement)>
                    {fold} {fact_button(step.fact.clone(), step.fact.clone())} <div>{reason} {cut} {rule}</div>
                </div>
                {(!below.is_empty()).then(|| view! { <ul hidden=move || !is_open.get()>{branches(store, below)}</ul> })}
            </li>
        }
        .into_any()
    };
    lines.chunk_by(|_, (next, _)| next.depth > depth).map(subtree).collect()
}

pub(super) fn sentences(store: Store, sentences: &Sentences) -> AnyView {
    let Some((first, _)) = sentences.steps.first() else { return empty(NO_PROOF) };
    let sentence = |(step, reasons): &(ProofStep, String)| {
        let because = (!reasons.is_empty()).then(|| format!(", because {reasons}"));
        view! {
            <li data-s=tag(step.statement)>
                <p>{fact_button(step.fact.clone(), step.words.clone())} {because} "."</p>
                {how(store, step)}
            </li>
        }
    };
    let range = format!(
        "Steps {}–{} of {}",
        grouped(first.index + 1),
        grouped(first.index + sentences.steps.len()),
        grouped(sentences.total)
    );
    let is_worded = sentences.steps.iter().any(|(step, _)| step.words != step.fact);
    view! {
        {pager(range, first.index, SENTENCES_ON_PAGE, sentences.total)}
        <ol class="sentences" start=(first.index + 1).to_string()>{sentences.steps.iter().map(sentence).collect::<Vec<_>>()}</ol>
        {(!is_worded).then(|| view! {
            <p class="aside">"For plain words, add a line such as " <code>"%: boss(X, Y) = X manages Y"</code> " to your rules."</p>
        })}
    }
    .into_any()
}
