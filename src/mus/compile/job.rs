//! Long work as a future that pauses every so often. That is how methods take turns, and get stopped.

use std::cell::Cell;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use crate::base::{Budget, StopReason};

pub(in crate::mus) struct Job<T> {
    work: Pin<Box<dyn Future<Output = T>>>,
    bytes: Rc<Cell<usize>>,
}

impl<T> Job<T> {
    pub(super) fn new<F: Future<Output = T> + 'static>(work: impl FnOnce(Pace) -> F) -> Self {
        let pace = Pace::default();
        Self { bytes: Rc::clone(&pace.bytes), work: Box::pin(work(pace)) }
    }

    /// Works for about a millisecond.
    pub fn advance(&mut self) -> Option<T> {
        poll(self.work.as_mut())
    }

    pub fn bytes(&self) -> usize {
        self.bytes.get()
    }

    pub fn finish(self, budget: &mut Budget) -> Result<T, StopReason> {
        finish(self.work, &self.bytes, budget)
    }
}

fn poll<T>(work: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    if let Poll::Ready(result) = work.poll(&mut Context::from_waker(Waker::noop())) {
        Some(result)
    } else {
        None
    }
}

/// Runs work to its end, as far as the budget lets it. `bytes` belongs to the pace that it keeps.
pub(super) fn finish<T>(
    work: impl Future<Output = T>,
    bytes: &Cell<usize>,
    budget: &mut Budget,
) -> Result<T, StopReason> {
    let mut work = std::pin::pin!(work);
    loop {
        if let Some(result) = poll(work.as_mut()) {
            return Ok(result);
        }
        budget.check()?;
        budget.hold(bytes.get())?;
    }
}

/// Tells the work when to pause.
#[derive(Default)]
pub(super) struct Pace {
    work: usize,
    pub bytes: Rc<Cell<usize>>,
}

impl Pace {
    const WORK_BETWEEN_PAUSES: usize = 20_000;

    #[inline]
    pub fn is_due(&mut self, work: usize) -> bool {
        self.work += work;
        self.work > Self::WORK_BETWEEN_PAUSES
    }

    /// Hands control back, and says how much memory is in use.
    pub async fn pause(&mut self, bytes: usize) {
        self.work = 0;
        self.bytes.set(bytes);
        let mut has_paused = false;
        std::future::poll_fn(|_| {
            if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }
}
