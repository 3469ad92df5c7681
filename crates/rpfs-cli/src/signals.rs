//! Ctrl-C, SIGTERM and SIGHUP.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use rpfs::Control;

use crate::exit;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static RUNNING: OnceLock<Control> = OnceLock::new();

/// Until [`control`] is called there is no result to save, and a signal ends the program at once.
pub(crate) fn install() {
    rpfs_system::on_interrupt(interrupt);
}

fn interrupt() {
    INTERRUPTED.store(true, SeqCst);
    RUNNING.get().map_or_else(|| exit::now(exit::INTERRUPTED), Control::interrupt);
}

/// The handle that a signal interrupts from now on.
pub(crate) fn control() -> &'static Control {
    RUNNING.get_or_init(Control::new)
}

pub(crate) fn was_interrupted() -> bool {
    INTERRUPTED.load(SeqCst)
}
