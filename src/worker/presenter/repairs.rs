//! The repairs topic. A click previews a repair through the switches, and the list stays as it was.

use std::iter::from_fn;

use super::context::{Presenter, max_rows};
use super::parts::{DigestedList, StatementSet, digest_list, group, header};
use crate::backend::GoalState;
use crate::base::Budget;
use crate::kb::StatementId;
use crate::render::repairs::{self as words, NOTHING_TO_REPAIR};
use crate::render::summary::Extent;
use crate::service::{ConsequenceFinder, Consequences, ListSummary, repairs};
use crate::worker::protocol::TopicOptions;
use crate::worker::topic_panel::{Action, ButtonKind, GroupKind, Part};

const MAX_CONSEQUENCES: usize = 30;

/// The repairs of a question. They outlive its goal's state, since a preview asks the question again with switches off.
pub(in crate::worker) struct RepairCache {
    /// The settings under which they were listed.
    limit: usize,
    had_extra_time: bool,
    repairs: Vec<Vec<StatementId>>,
    summary: ListSummary,
    finder: ConsequenceFinder,
    /// The repair that was previewed last, and what else it changes.
    previewed: Option<(Vec<StatementId>, Consequences)>,
}

impl RepairCache {
    pub fn new(state: &GoalState, settings: &TopicOptions, budget: &mut Budget) -> Self {
        let limit = max_rows(settings);
        let mut stream = repairs(state, Some(limit), budget);
        let repairs = from_fn(|| stream.next(budget)).collect();
        Self {
            limit,
            had_extra_time: settings.is_patient,
            repairs,
            summary: stream.summary(),
            finder: ConsequenceFinder::new(MAX_CONSEQUENCES),
            previewed: None,
        }
    }

    /// `state` is that of the question without the preview.
    pub fn preview(&mut self, state: &GoalState, repair: &[StatementId], budget: &mut Budget) {
        self.previewed = Some((repair.to_vec(), self.finder.find(state, repair, budget)));
    }

    /// `None` unless this repair was previewed last.
    pub fn consequences(&self, repair: &[StatementId]) -> Option<&Consequences> {
        self.previewed
            .as_ref()
            .filter(|(previewed, _)| previewed == repair)
            .map(|(_, consequences)| consequences)
    }

    pub fn serves(&self, settings: &TopicOptions) -> bool {
        self.limit == max_rows(settings) && (self.had_extra_time || !settings.is_patient)
    }
}

pub(super) fn present(presenter: &mut Presenter, cache: &mut Option<RepairCache>, preview: &[StatementId]) {
    if preview.is_empty() {
        if !presenter.require_entailed(NOTHING_TO_REPAIR) {
            return;
        }
        cache.take_if(|cache| !cache.serves(presenter.settings));
    }
    let cache = cache
        .get_or_insert_with(|| RepairCache::new(presenter.state, presenter.settings, &mut presenter.budget));
    presenter.say(words::summary(&cache.summary, Extent::List));
    if !cache.repairs.is_empty() {
        presenter.advise("Click one to try it out, and to see what else it changes.");
    }
    let DigestedList { fold, digests } = digest_list(presenter.state.kb(), &cache.repairs);
    presenter.add_all(fold);
    for ((number, repair), digest) in (1..).zip(&cache.repairs).zip(digests) {
        let is_on = repair == preview;
        // A second click ends the preview.
        let previewed_on_click = if is_on { &[][..] } else { repair };
        let card = StatementSet {
            kind: ButtonKind::Repair,
            header: header(words::title(number), words::size(repair)),
            statements: repair,
            digest,
            is_on,
            action: Action::Preview(previewed_on_click.to_vec()),
        };
        presenter.add(card.into());
        if is_on && let Some(consequences) = cache.consequences(repair) {
            let sentences = words::consequences(consequences).into_iter().chain(words::no_loss(consequences));
            presenter.add(group(GroupKind::Consequences, sentences.map(Part::Sentence)));
            presenter.offer_more(consequences.completeness);
        }
    }
    presenter.offer_more(cache.summary.completeness);
}
