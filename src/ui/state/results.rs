//! The worker's latest answers.

use reactive_stores::Store;

use crate::worker::client::Activity;
use crate::worker::protocol::{Asked, Outline, Packed, Panel, Rows, Scene, Tally};
use crate::worker::sheet::Sheet;

/// The fields from `outline` to `topic_panel` each hold the latest value of one part of a `Report`.
#[derive(Default, Store)]
pub(crate) struct Results {
    outline: Outline,
    asked: Asked,
    tally: Tally,
    rows: Rows,
    /// The statements of the explanation that is shown.
    chosen: Packed,
    scene: Scene,
    view_panel: Panel,
    topic_panel: Sheet,
    activity: Activity,
    /// Whether a newer `topic_panel` is on its way.
    is_topic_pending: bool,
    /// Whether all this is about the document that was open before the current one.
    is_of_previous_document: bool,
}
