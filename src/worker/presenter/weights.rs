//! The list in which weights are edited.

use super::context::Presenter;
use super::parts::{group, label};
use crate::kb::{Language, StatementId};
use crate::render::probability;
use crate::service::Sensitivity;
use crate::worker::topic_panel::{GroupKind, LabelKind, Part};

pub(super) fn list_traced_weights(presenter: &mut Presenter) {
    let traced = presenter.state.cnf.groups.values().to_vec();
    list_weights(presenter, &traced, &[]);
}

/// `sensitivities` is sorted.
pub(super) fn list_weights(
    presenter: &mut Presenter,
    statements: &[StatementId],
    sensitivities: &[Sensitivity],
) {
    if !statements.is_empty() {
        presenter.heading("Weights");
    }
    let max_statements = 2 * presenter.max_rows();
    for &statement in statements.iter().take(max_statements) {
        let language = presenter.state.kb().language(statement);
        // Other formats have no place for a weight.
        if !language.is_native() && language != Language::Problog {
            presenter.add(group(GroupKind::Weight, [Part::Statement(statement)]));
            continue;
        }
        presenter.add(Part::Weight(statement));
        if let Ok(index) = sensitivities.binary_search_by_key(&statement, |sensitivity| sensitivity.statement)
        {
            presenter.add(label(LabelKind::Sensitivity, probability::sensitivity(&sensitivities[index])));
        }
    }
    if statements.len() > max_statements {
        presenter.offer_more_rows();
    }
}
