//! The worker's latest answers.

use std::sync::Arc;

use reactive_stores::Store;

use crate::kb::StatementId;
use crate::worker::client::Activity;
use crate::worker::protocol::{DrawnGraph, GoalInfo, Panel, ProgramInfo, Rows, SearchStatus};
use crate::worker::topic_panel::TopicPanel;

/// The fields from `program_info` to `topic_panel` each hold the latest value of one part of a `Report`.
#[derive(Default, Store)]
pub(crate) struct Results {
    program_info: Arc<ProgramInfo>,
    goal_info: GoalInfo,
    search_status: SearchStatus,
    rows: Rows,
    /// The statements of the explanation that is shown.
    chosen: Vec<StatementId>,
    graph: DrawnGraph,
    view_panel: Panel,
    topic_panel: TopicPanel,
    activity: Activity,
    /// Whether a newer `topic_panel` is on its way.
    is_topic_pending: bool,
    /// Whether the fields of a report hold anything. They never hold answers about another program than the open one.
    is_present: bool,
}

impl Results {
    pub(super) fn without_answers(program_info: Arc<ProgramInfo>) -> Self {
        Self { program_info, ..Self::default() }
    }
}
