//! Long work as a future that yields every so often. There is no executor: the caller resumes it when it likes.

use std::cell::Cell;
use std::future::poll_fn;
use std::mem::replace;
use std::pin::{Pin, pin};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use crate::base::{Budget, StopReason};

/// About a millisecond, in units of roughly one operation on a node.
const WORK_BETWEEN_YIELDS: usize = 20_000;

/// The bytes that the work held when it last yielded.
pub(super) type MemoryGauge = Rc<Cell<usize>>;

pub(in crate::mus) struct Coroutine<T> {
    future: Pin<Box<dyn Future<Output = T>>>,
    memory: MemoryGauge,
}

impl<T> Coroutine<T> {
    pub(super) fn new<F: Future<Output = T> + 'static>(work: impl FnOnce(Yielder) -> F) -> Self {
        let yielder = Yielder::default();
        Self { memory: yielder.memory_gauge(), future: Box::pin(work(yielder)) }
    }

    /// Works until the next yield, and gives the result if it has finished instead.
    pub fn resume(&mut self) -> Option<T> {
        poll_once(self.future.as_mut())
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> usize {
        self.memory.get()
    }

    pub(super) fn run_to_end(self, budget: &mut Budget) -> Result<T, StopReason> {
        run_to_end(self.future, &self.memory, budget)
    }
}

fn poll_once<T>(future: Pin<&mut (impl Future<Output = T> + ?Sized)>) -> Option<T> {
    match future.poll(&mut Context::from_waker(Waker::noop())) {
        Poll::Ready(result) => Some(result),
        Poll::Pending => None,
    }
}

/// Runs a future, and checks the budget whenever it yields. `memory` is the gauge of its [`Yielder`].
pub(super) fn run_to_end<T>(
    future: impl Future<Output = T>,
    memory: &MemoryGauge,
    budget: &mut Budget,
) -> Result<T, StopReason> {
    let mut future = pin!(future);
    loop {
        if let Some(result) = poll_once(future.as_mut()) {
            return Ok(result);
        }
        budget.check()?;
        budget.check_memory(memory.get())?;
    }
}

/// The work's own side of a coroutine, which tells it when to yield.
#[derive(Default)]
pub(super) struct Yielder {
    work_since_yield: usize,
    memory: MemoryGauge,
}

impl Yielder {
    pub fn memory_gauge(&self) -> MemoryGauge {
        Rc::clone(&self.memory)
    }

    /// Counts some work, and says whether it is time to yield.
    #[inline]
    pub fn is_due_after(&mut self, work: usize) -> bool {
        self.work_since_yield += work;
        self.work_since_yield > WORK_BETWEEN_YIELDS
    }

    /// Hands control back, and reports how much memory is in use.
    pub async fn yield_now(&mut self, bytes_in_use: usize) {
        self.work_since_yield = 0;
        self.memory.set(bytes_in_use);
        let mut has_yielded = false;
        poll_fn(|_| if replace(&mut has_yielded, true) { Poll::Ready(()) } else { Poll::Pending }).await;
    }
}
