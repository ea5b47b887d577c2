//! What surrounds the document: the display modes, the open lesson and the notice.

use reactive_stores::Store;

use crate::document::{Lesson, LessonAddress, LessonStep};

#[derive(Default, Store)]
pub(crate) struct PageState {
    /// Embed mode, for a frame in another page: no menus.
    is_embedded: bool,
    /// Projector mode: large type.
    is_projected: bool,
    /// The graph and the question, with no other pane.
    is_alone: bool,
    lesson: Option<OpenLesson>,
    notice: Option<Notice>,
}

/// A lesson, and the step that it is at.
#[derive(Clone)]
pub(crate) struct OpenLesson {
    pub address: LessonAddress,
    pub lesson: Lesson,
}

impl OpenLesson {
    pub fn current_step(&self) -> &LessonStep {
        &self.lesson.steps[self.address.step]
    }
}

/// A message across the top of the page.
#[derive(Clone, PartialEq)]
pub(crate) enum Notice {
    /// The link in the address bar could not be opened, so the page shows another document.
    BadLink(String),
    Message(String),
    /// A new release has been downloaded, and a reload starts it.
    NewRelease,
}
