//! Long work on a thread of its own, while the calling thread stays Python's.
//!
//! Only the main thread hears of Ctrl-C, and a notebook shows only what the cell's thread prints.
//! So the calling thread waits without the interpreter's lock, looks for signals, and runs all
//! Python code that the work asks for.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use pyo3::prelude::*;
use rpfs::Control;

const POLL: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK: usize = 8 << 20;

enum Message {
    Call(Box<dyn FnOnce(Python) -> PyResult<()> + Send>),
    Ended,
}

/// The work's way to the calling thread.
#[derive(Clone)]
pub(crate) struct Caller(Sender<Message>);

/// The calling thread's end.
pub(crate) struct Waiter {
    messages: Receiver<Message>,
    ended: Ended,
}

/// Says that the work has ended, also if it panics.
struct Ended(Sender<Message>);

impl Drop for Ended {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Ended);
    }
}

pub(crate) fn connect() -> (Caller, Waiter) {
    let (sender, messages) = channel();
    (Caller(sender.clone()), Waiter { messages, ended: Ended(sender) })
}

impl Caller {
    /// Runs `code` on the calling thread. `None` if that, or anything before it, has raised.
    pub(crate) fn call<T: Send + 'static>(
        &self,
        code: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Option<T> {
        let (reply, answer) = channel();
        let call = move |py: Python| code(py).map(|value| drop(reply.send(value)));
        self.0.send(Message::Call(Box::new(call))).ok()?;
        answer.recv().ok()
    }
}

impl Waiter {
    /// Gives the work's result, and the first exception that was raised meanwhile. That exception
    /// interrupts `control`, upon which the work must end soon.
    pub(crate) fn wait_for<T: Send + 'static>(
        self,
        py: Python,
        control: &Control,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> PyResult<(T, Option<PyErr>)> {
        let Self { mut messages, ended } = self;
        let worker = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            let _ended = ended;
            work()
        })?;
        let mut raised = None;
        loop {
            // A receiver may move to another thread, but not be shared with one.
            let messages = &mut messages;
            let outcome = match py.detach(move || messages.recv_timeout(POLL)) {
                Ok(Message::Ended) | Err(RecvTimeoutError::Disconnected) => break,
                Ok(Message::Call(code)) if raised.is_none() => code(py),
                _ => Ok(()),
            };
            if let Err(error) = outcome.and_then(|()| py.check_signals()) {
                control.interrupt();
                raised.get_or_insert(error);
            }
        }
        let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Ok((result, raised))
    }
}
