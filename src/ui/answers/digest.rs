//! An explanation or a repair as what it says. `render/contrast.rs` decides which of its statements are shown.

use leptos::prelude::*;

use crate::base::grouped;
use crate::kb::StatementId;
use crate::render::contrast::{Contrast, Digest};
use crate::ui::state::AppState;
use crate::ui::state::fields::*;
use crate::ui::widgets::{brief_text, plain_statement_line};

const MAX_LINES_IN_FOLD: usize = 100;

/// The digest of the set with this index.
pub(super) fn digest(
    state: AppState,
    sets: &[&[StatementId]],
    shared: &[StatementId],
    index: usize,
) -> Digest {
    let program_info = state.results.program_info().read();
    Contrast { sets, shared, is_fact: &|statement| program_info.is_fact(statement) }.digest(index)
}

/// A line for each statement, and one that counts those that are not shown.
pub(super) fn digest_lines(state: AppState, digest: &Digest) -> AnyView {
    let counts = [(digest.omitted, "more"), (digest.folded, "shared")];
    let counts = counts.iter().filter(|(count, _)| *count > 0);
    let rest: Vec<_> = counts.map(|(count, kind)| format!("+ {} {kind}", grouped(count))).collect();
    view! {
        <span class="digest">
            {lines(state, &digest.distinctive)} <span class="in-all">{lines(state, &digest.shared)}</span>
            <span class="rest">{rest.join(" ")}</span>
        </span>
    }
    .into_any()
}

/// As much as fits on two lines.
pub(super) fn digest_row(state: AppState, digest: &Digest) -> AnyView {
    let texts: Vec<_> = digest.distinctive.iter().map(|&statement| brief_text(state, statement)).collect();
    let text = texts.join(" · ") + if digest.omitted > 0 { " …" } else { "" };
    view! {
        <code class="digest-row" title=texts.join("\n")>
            {text}
        </code>
    }
    .into_any()
}

/// The statements that all sets of a list share, behind their title.
pub(super) fn shared_fold(state: AppState, title: String, statements: &[StatementId]) -> AnyView {
    let (shown, omitted) = statements.split_at(statements.len().min(MAX_LINES_IN_FOLD));
    let digest = Digest { distinctive: shown.to_vec(), omitted: omitted.len(), ..Digest::default() };
    view! {
        <details class="shared-fold">
            <summary>{title}</summary>
            <div tabindex="0">{digest_lines(state, &digest)}</div>
        </details>
    }
    .into_any()
}

fn lines(state: AppState, statements: &[StatementId]) -> Vec<AnyView> {
    statements.iter().map(|&statement| plain_statement_line(state, statement)).collect()
}
