//! A line of progress on a terminal during long runs, and Ctrl-C as a stop that keeps what was found.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::base::Progress;

/// A run shorter than this shows nothing.
const QUIET: Duration = Duration::from_millis(400);
const BETWEEN_UPDATES: Duration = Duration::from_millis(100);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// It draws on standard error, and only if that is a terminal.
pub(super) struct Spinner(Rc<RefCell<Option<ProgressBar>>>, Rc<Cell<bool>>);

impl Spinner {
    pub fn new() -> Self {
        // Without the handler, Ctrl-C still ends the process, so a failure to set it does no harm.
        let _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
        Self(Rc::default(), Rc::default())
    }

    pub fn watcher(&self) -> impl FnMut(Progress) -> bool + 'static {
        let (bar, has_ended, start) = (Rc::clone(&self.0), Rc::clone(&self.1), Instant::now());
        let mut due = QUIET;
        move |progress| {
            let elapsed = start.elapsed();
            if elapsed > due && !has_ended.get() {
                due = elapsed + BETWEEN_UPDATES;
                let mut bar = bar.borrow_mut();
                let bar = bar.get_or_insert_with(|| {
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
            !INTERRUPTED.load(Ordering::Relaxed)
        }
    }

    /// Takes the line away before something is printed. It comes back if the run goes on.
    pub fn clear(&self) {
        self.0.take();
    }

    /// Takes the line away for good, because the output has begun.
    pub fn end(&self) {
        self.1.set(true);
        self.clear();
    }
}
