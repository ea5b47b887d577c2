//! The chosen explanation's proof, as a tree that folds and as numbered sentences.

use leptos::either::Either;
use leptos::prelude::*;

use crate::base::grouped;
use crate::ui::highlight::statements_attribute;
use crate::ui::state::AppState;
use crate::ui::widgets::{Icon, Pager, empty_state, icons, labelled_fact_button, spans};
use crate::worker::protocol::{ProofTree, SENTENCES_ON_PAGE, Sentences, StepSentence, TreeLine, WordedStep};

const NO_PROOF: &str = "There is no explanation, so there is no proof to show.";

/// Such as "by r1 with X = alice", or "stated in f1".
fn justification(state: AppState, step: &WordedStep) -> impl IntoView + use<> {
    view! { <span class="how">{spans(state, &step.justification)}</span> }
}

/// What a step concludes, in these words. It is a button if it can be asked about.
fn conclusion(step: &WordedStep, words: &str) -> impl IntoView + use<> {
    if step.is_askable {
        Either::Left(labelled_fact_button(&step.fact, words))
    } else {
        Either::Right(view! { <code class="fact">{words.to_owned()}</code> })
    }
}

pub(super) fn proof_tree(state: AppState, tree: &ProofTree) -> AnyView {
    if tree.lines.is_empty() {
        return empty_state(NO_PROOF);
    }
    view! {
        {(!tree.values.is_empty())
            .then(|| view! { <p class="aside">"With " <code>{tree.values.clone()}</code></p> })}
        <ul class="tree">{forest(state, &tree.lines)}</ul>
    }
    .into_any()
}

/// The subtrees whose steps are listed in preorder. The worker bounds their depth, and with it this recursion.
fn forest(state: AppState, lines: &[TreeLine]) -> Vec<AnyView> {
    let root_depth = lines.first().map_or(0, |line| line.branch.depth);
    lines.chunk_by(|_, next| next.branch.depth > root_depth).map(|lines| subtree(state, lines)).collect()
}

/// The first line is the root, and the others are its descendants.
fn subtree(state: AppState, lines: &[TreeLine]) -> AnyView {
    let TreeLine { branch, step, has_premises, rule } = &lines[0];
    let descendants = &lines[1..];
    let is_open = RwSignal::new(true);
    let fold_button = (!descendants.is_empty()).then(|| {
        view! {
            <button
                class="quiet fold"
                aria-label=format!("Premises of {}", step.fact)
                aria-expanded=move || is_open.get().to_string()
                on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
            >
                <Icon path=icons::DOWN />
            </button>
        }
    });
    let reason = if branch.is_repeat {
        Either::Left(view! { <span class="how">"↑ proved above"</span> })
    } else {
        Either::Right(justification(state, step))
    };
    let rule = match *rule {
        Some(rule) if !branch.is_repeat => {
            Some(view! { <code class="rule">{state.statement_text(rule)}</code> })
        }
        _ => None,
    };
    let cut_note = branch.is_cut.then(|| view! { <span class="how">"… click the fact to go on"</span> });
    let premises = (!descendants.is_empty())
        .then(|| view! { <ul hidden=move || !is_open.get()>{forest(state, descendants)}</ul> });
    view! {
        <li>
            <div
                class="step"
                class:stated=!*has_premises
                data-statements=statements_attribute(step.statement)
            >
                {fold_button}
                {conclusion(step, &step.fact)}
                <div>{reason} {cut_note} {rule}</div>
            </div>
            {premises}
        </li>
    }
    .into_any()
}

pub(super) fn proof_sentences(state: AppState, Sentences { total, steps }: &Sentences) -> AnyView {
    let Some(&StepSentence { index: first, .. }) = steps.first() else { return empty_state(NO_PROOF) };
    let total = *total;
    let sentence = |StepSentence { words, because, step, .. }: &StepSentence| {
        let ending = format!("{because}.");
        view! {
            <li data-statements=statements_attribute(step.statement)>
                <p>{conclusion(step, words)} {ending}</p>
                {justification(state, step)}
            </li>
        }
    };
    let range =
        format!("Steps {}–{} of {}", grouped(first + 1), grouped(first + steps.len()), grouped(total));
    let uses_templates = steps.iter().any(|sentence| sentence.words != sentence.step.fact);
    let template_tip = (!uses_templates).then(|| {
        view! {
            <p class="aside">
                "For plain words, add a line such as " <code>"%: boss(X, Y) = X manages Y"</code>
                " to your rules."
            </p>
        }
    });
    view! {
        <Pager label=range first_item=first page_size=SENTENCES_ON_PAGE item_count=total />
        <ol class="sentences" start=(first + 1).to_string()>
            {steps.iter().map(sentence).collect_view()}
        </ol>
        {template_tip}
    }
    .into_any()
}
