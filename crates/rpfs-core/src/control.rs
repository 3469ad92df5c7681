//! Watching and ending a run from another thread.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::Decimal;
use crate::solution::relative_gap;

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The best value so far.
    pub value: Decimal,
    /// The best lower bound so far.
    pub bound: Decimal,
}

impl Progress {
    /// (value - bound) / value.
    pub fn gap(&self) -> f64 {
        relative_gap(self.value, self.bound)
    }
}

/// A handle on a run. Its clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<State>);

#[derive(Debug, Default)]
struct State {
    interrupted: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Control {
    /// A handle that is not interrupted.
    pub fn new() -> Self {
        Self::default()
    }

    /// Ends every run that has this handle, each with its best result so far.
    pub fn interrupt(&self) {
        self.0.interrupted.store(true, Ordering::Relaxed);
    }

    /// Whether [`interrupt`](Self::interrupt) was called.
    pub fn is_interrupted(&self) -> bool {
        self.0.interrupted.load(Ordering::Relaxed)
    }

    /// The latest report, once the run has an order.
    pub fn progress(&self) -> Option<Progress> {
        *lock(&self.0.progress)
    }

    pub(crate) fn report(&self, progress: Progress) {
        *lock(&self.0.progress) = Some(progress);
    }
}

/// Locks a mutex. A panic in another thread surfaces where that thread is joined, not here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
