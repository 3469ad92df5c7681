//! Watching and ending a run from another thread.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::run::solution::relative_gap;
use crate::{Decimal, Improvement, Order};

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
    #[doc(hidden)]
    pub fn new(value: Decimal, bound: Decimal) -> Self {
        Self { value, bound }
    }

    /// (value - bound) / value.
    pub fn gap(&self) -> f64 {
        relative_gap(self.value, self.bound)
    }
}

/// A handle on a run. Its clones share one state.
#[derive(Clone, Debug, Default)]
pub struct Control(Arc<State>, Option<Improvement>);

#[derive(Debug, Default)]
struct State {
    interrupted: AtomicBool,
    progress: Mutex<Option<Progress>>,
    callback: Option<Mutex<Box<dyn Callback>>>,
}

trait Callback: FnMut(&Improvement, &Order) -> ControlFlow<()> + Send {}
impl<F: FnMut(&Improvement, &Order) -> ControlFlow<()> + Send> Callback for F {}

impl fmt::Debug for dyn Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}

impl Control {
    /// A handle that is not interrupted.
    pub fn new() -> Self {
        Self::default()
    }

    /// A handle that shows `callback` each improvement and its order, until it is interrupted.
    /// `Break` interrupts it. A schedule without an order has its jobs as they start, or none if
    /// there are more than 65,536.
    ///
    /// The call comes from the thread that found the order, and the whole run waits for it.
    pub fn with_callback(
        callback: impl FnMut(&Improvement, &Order) -> ControlFlow<()> + Send + 'static,
    ) -> Self {
        Self(
            Arc::new(State { callback: Some(Mutex::new(Box::new(callback))), ..State::default() }),
            None,
        )
    }

    /// The handle for a run that goes on from `earlier` ones, which have reached that value with
    /// that effort. Its callback sees them all as one.
    #[doc(hidden)]
    #[must_use]
    pub fn after(&self, earlier: Improvement) -> Self {
        Self(Arc::clone(&self.0), Some(earlier))
    }

    /// The handle for a run that only prepares this one's. Its callback sees nothing of it.
    #[doc(hidden)]
    #[must_use]
    pub fn unheard(&self) -> Self {
        self.after(Improvement::new(Decimal::ZERO, 0, Default::default()))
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

    /// The order is made only if somebody looks at it.
    pub(crate) fn announce(&self, found: &Improvement, order: impl FnOnce() -> Option<Order>) {
        if let Some(callback) = self.0.callback.as_ref().filter(|_| !self.is_interrupted())
            && let Some(found) = self.1.map_or(Some(*found), |earlier| found.after(earlier))
            && let Some(order) = order()
            && lock(callback)(&found, &order).is_break()
        {
            self.interrupt();
        }
    }
}

/// Locks a mutex. A panic in another thread surfaces where that thread is joined, not here.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
