//! What goes into the client's state machine, and what comes out of it.

use std::time::Duration;

use crate::base::Progress;
use crate::kb::Language;
use crate::render::drawing::Scope;
use crate::render::export::Format;
use crate::worker::protocol::{EditorDiagnostic, Question, Report, Request, Response, RunId, ViewOptions};

/// Something that has happened, to which the client reacts.
pub(crate) enum Event {
    /// The page has started, or what it wants of the worker has changed.
    Input(Box<Input>, Pace),
    /// The question is the same, but its statements have new names. The worker has worked those out for itself.
    Renamed(Box<Question>),
    /// The user wants the same question answered again.
    Rerun,
    /// The user has pressed Stop.
    Stop,
    Export(Export),
    /// A message from the worker.
    Response(Response),
    WorkerFailed(WorkerFailure),
    /// A timer from [`Command::SetTimer`] has run out.
    Timeout(Timer),
    /// The watchdog's clock has ticked.
    Tick,
}

/// Why a worker that was started is no more.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WorkerFailure {
    /// It has raised an error, or sent something unreadable.
    Died,
    NotStarted(Obstacle),
}

/// What keeps a worker from starting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    /// The browser has no workers, or lets this page make none.
    Forbidden,
    /// Its code could not be downloaded.
    Unreachable,
    /// The host now has the worker of another release than the page's.
    Outdated,
}

/// Something that the client wants done. Commands are performed in order.
pub(crate) enum Command {
    /// Starts a worker, and terminates the current one if there is one.
    StartWorker,
    TerminateWorker,
    Post(Request),
    /// Asks for an [`Event::Timeout`] after this long. Timers are never cancelled: the client ignores stale ones.
    SetTimer(Timer, Duration),
    ShowActivity(Activity),
    ShowReport(Box<Report>),
    /// Shows the search on screen as cancelled, unless it has already ended.
    ShowCancelled,
    /// Shows whether a newer panel for the open topic is on its way.
    ShowTopicState {
        is_pending: bool,
    },
    ShowIncident(Incident),
    /// Hands the user the file that they asked for, given its text.
    Download(Export, String),
}

/// All that the worker must know to fill the screen.
#[derive(Clone, Default)]
pub(crate) struct Input {
    pub question: Question,
    /// The statements of the chosen explanation, by name.
    pub chosen: Vec<String>,
    pub view_options: ViewOptions,
}

/// When a changed question is sent.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Pace {
    #[default]
    Immediate,
    /// After a pause in typing.
    Debounced,
}

/// A timer, with the run for which it was set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Timer {
    /// The pause in typing, after which the question is sent.
    Debounce(RunId),
    /// The time that a busy worker has to begin the run.
    Acknowledgement(RunId),
}

/// Where the latest question stands. In any state but `Answered`, the results on screen are of an earlier one.
#[derive(Clone, PartialEq)]
pub(crate) enum Activity {
    Working(Progress),
    /// There are results, though the search may still go on.
    Answered,
    /// The program or the goal has errors.
    Invalid {
        program: Vec<EditorDiagnostic>,
        goal: Vec<EditorDiagnostic>,
        /// The format in which each file was read.
        languages: Vec<Language>,
    },
    /// Stopped before there was anything to show.
    Halted,
    /// The worker died twice on it.
    Crashed,
    /// There is no worker to answer it.
    NoWorker(Obstacle),
}

impl Default for Activity {
    fn default() -> Self {
        Self::Working(Progress::default())
    }
}

/// A mishap of which the user is told.
#[derive(Debug, PartialEq)]
pub(crate) enum Incident {
    /// The worker died, and another has been started.
    Restarted,
    /// The worker was terminated before it had written a file.
    ExportLost,
    /// The worker cannot write the file, for this reason.
    ExportRefused(String),
}

/// A file that the user has asked for.
#[derive(Clone)]
pub(crate) struct Export {
    /// The file's name, less its extension.
    pub stem: &'static str,
    pub kind: FileKind,
    /// For a drawing, how much of the graph to draw. `None` is what is on screen.
    pub scope: Option<Scope>,
}

/// The type of an exported file.
#[derive(Clone, Copy)]
pub(crate) enum FileKind {
    /// Text, as the worker writes it.
    Text(Format),
    /// The worker writes SVG, and the page rasterises it.
    Png,
}

impl Export {
    pub fn file_name(&self) -> String {
        match self.kind {
            FileKind::Text(format) => format!("{}.{}", self.stem, format.extension()),
            FileKind::Png => format!("{}.png", self.stem),
        }
    }

    pub(super) fn request(&self) -> Request {
        match self.kind {
            FileKind::Text(format) => Request::Export(format, self.scope),
            FileKind::Png => Request::Export(Format::Svg, self.scope),
        }
    }
}
