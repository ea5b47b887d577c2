//! The ranking topic: the best explanations, by size or by cost.

use super::context::Presenter;
use super::parts::{StatementSet, choices, header};
use super::weights::list_traced_weights;
use crate::backend::Order;
use crate::kb::StatementId;
use crate::render::explain::{NOTHING_TO_RANK, ranking_end, size};
use crate::service::best_explanations;
use crate::worker::topic_panel::{Action, ButtonKind, GroupKind, Part, Setting};

const ORDERS: [(&str, Order); 2] = [("Cheapest first", Order::Cost), ("Smallest first", Order::Size)];

/// `chosen` is the explanation that is shown.
pub(super) fn present(presenter: &mut Presenter, chosen: &[StatementId]) {
    let order = presenter.settings.order;
    presenter.add(choices(GroupKind::Choices, ORDERS, order, Setting::Order));
    if !presenter.require_entailed(NOTHING_TO_RANK) {
        return;
    }
    let limit = presenter.max_rows() / 2;
    let mut stream = match best_explanations(presenter.state, order, limit) {
        Ok(stream) => stream,
        Err(refusal) => return presenter.refuse(&refusal),
    };
    let mut cards: Vec<Part> = Vec::new();
    while let Some(explanation) = stream.next(&mut presenter.budget) {
        let statements: Vec<_> = explanation.statements().collect();
        let title = match order {
            Order::Cost => format!("{}. Costs {}", explanation.number, explanation.cost()),
            Order::Size => format!("{}.", explanation.number),
        };
        let card = StatementSet {
            kind: ButtonKind::Explanation,
            header: header(title, size(explanation)),
            statements: &statements,
            is_on: statements == chosen,
            action: Action::Choose(explanation.statements().collect()),
        };
        cards.push(card.into());
    }
    let summary = stream.summary();
    presenter.add_all(cards);
    presenter.say_all(ranking_end(&summary));
    presenter.offer_more(summary.completeness);
    if order == Order::Cost {
        list_traced_weights(presenter);
    }
}
