//! A line of progress on a terminal during long runs, and Ctrl-C as a stop that keeps what was found.

use std::cell::RefCell;
use std::process::exit;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::base::Progress;

/// A run shorter than this shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(400);
const UPDATE_INTERVAL: Duration = Duration::from_millis(100);
/// What a shell reports of a process that Ctrl-C has ended.
const INTERRUPTED_STATUS: i32 = 130;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// It draws on standard error, and only if that is a terminal.
pub(super) struct Spinner(Rc<RefCell<Line>>);

#[derive(Default)]
struct Line {
    /// `None` while the line is not on screen.
    bar: Option<ProgressBar>,
    has_ended: bool,
}

impl Spinner {
    /// From now on, the first Ctrl-C stops the run, and the second ends the process.
    pub fn new() -> Self {
        // Without the handler, Ctrl-C still ends the process, so a failure to set it does no harm.
        let _ = ctrlc::set_handler(|| {
            if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
                exit(INTERRUPTED_STATUS);
            }
        });
        Self(Rc::default())
    }

    /// For a budget: shows the progress, and says whether the run may go on.
    pub fn watcher(&self) -> impl FnMut(Progress) -> bool + 'static {
        let line = Rc::clone(&self.0);
        let start = Instant::now();
        let mut next_update = QUIET_TIME;
        move |progress| {
            let elapsed = start.elapsed();
            let mut line = line.borrow_mut();
            if elapsed > next_update && !line.has_ended {
                next_update = elapsed + UPDATE_INTERVAL;
                let bar = line.bar.get_or_insert_with(|| {
                    ProgressBar::new_spinner()
                        .with_style(ProgressStyle::default_spinner())
                        .with_finish(ProgressFinish::AndClear)
                });
                bar.set_message(format!(
                    "{progress} ({} s). Ctrl-C stops, and prints what was found.",
                    elapsed.as_secs()
                ));
                bar.tick();
            }
            !IS_INTERRUPTED.load(Ordering::Relaxed)
        }
    }

    /// Takes the line away before something is printed. It comes back if the run goes on.
    pub fn clear(&self) {
        self.0.borrow_mut().bar = None;
    }

    /// Takes the line away for good, because the output has begun.
    pub fn end(&self) {
        self.0.replace(Line { bar: None, has_ended: true });
    }
}
