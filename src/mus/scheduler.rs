//! Shares the time between two methods that race for the same answer, each working in short turns.
//!
//! The primary method has the turn while its time is below `head_start + ratio * (the secondary's time)`. So after the
//! head start, the race takes at most a constant factor longer than the faster method would alone.

use std::time::Duration;

use web_time::Instant;

/// How much time the primary method gets.
#[derive(Clone, Copy, Default)]
pub(crate) struct Share {
    /// Its time alone, before the secondary method has a first turn.
    pub head_start: Duration,
    /// After that, it gets this many times as long as the secondary.
    pub ratio: u32,
}

/// The time that each method has had.
#[derive(Default)]
pub(crate) struct Scheduler {
    primary_time: Duration,
    secondary_time: Duration,
}

impl Scheduler {
    pub fn is_primary_due(&self, share: Share) -> bool {
        self.primary_time < share.head_start + share.ratio * self.secondary_time
    }

    pub fn run_primary<T>(&mut self, turn: impl FnOnce() -> T) -> T {
        run_timed(turn, &mut self.primary_time)
    }

    pub fn run_secondary<T>(&mut self, turn: impl FnOnce() -> T) -> T {
        run_timed(turn, &mut self.secondary_time)
    }
}

fn run_timed<T>(turn: impl FnOnce() -> T, total: &mut Duration) -> T {
    let start = Instant::now();
    let result = turn();
    *total += start.elapsed();
    result
}
