//! The worker's latest answers.

use reactive_stores::Store;

use crate::kb::StatementId;
use crate::worker::client::Activity;
use crate::worker::protocol::{DrawnGraph, GoalInfo, Panel, ProgramInfo, Rows, SearchStatus};
use crate::worker::topic_panel::TopicPanel;

/// The fields from `program_info` to `topic_panel` each hold the latest value of one part of a `Report`.
#[derive(Default, Store)]
pub(crate) struct Results {
    program_info: ProgramInfo,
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
    /// Whether all this is about the document that was open before the current one.
    is_of_previous_document: bool,
}
