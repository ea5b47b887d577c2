//! The list of explanations in order of cost or of size, found best first and so without waiting for all the others.

use super::context::Presenter;
use super::parts::{DigestedList, StatementSet, digest_list, header};
use super::weights::list_traced_weights;
use crate::backend::Order;
use crate::kb::StatementId;
use crate::render::explain::{NOTHING_TO_RANK, ranking_end, size};
use crate::service::best_explanations;
use crate::worker::topic_panel::{Action, ButtonKind};

/// `chosen` is the explanation that is shown.
pub(super) fn present(presenter: &mut Presenter, chosen: &[StatementId]) {
    let order = presenter.settings.order;
    if !presenter.require_entailed(NOTHING_TO_RANK) {
        return;
    }
    let limit = presenter.max_rows() / 2;
    let mut stream = match best_explanations(presenter.state, order, limit) {
        Ok(stream) => stream,
        Err(refusal) => return presenter.refuse(&refusal),
    };
    let mut headers = Vec::new();
    let mut explanations: Vec<Vec<_>> = Vec::new();
    while let Some(explanation) = stream.next(&mut presenter.budget) {
        let remark = match order {
            Order::Cost => format!("costs {} · {}", explanation.cost(), size(explanation)),
            Order::Size => size(explanation),
        };
        headers.push(header(format!("Explanation {}", explanation.number), remark));
        explanations.push(explanation.statements().collect());
    }
    let summary = stream.summary();
    let DigestedList { fold, digests } = digest_list(presenter.state.kb(), &explanations);
    presenter.add_all(fold);
    for ((header, statements), digest) in headers.into_iter().zip(&explanations).zip(digests) {
        let action = Action::Choose(statements.clone());
        let is_on = statements == chosen;
        presenter.add(
            StatementSet { kind: ButtonKind::Explanation, header, statements, digest, is_on, action }.into(),
        );
    }
    presenter.say_all(ranking_end(&summary));
    presenter.offer_more(summary.completeness);
    if order == Order::Cost {
        list_traced_weights(presenter);
    }
}
