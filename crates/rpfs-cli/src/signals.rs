//! Ctrl-C, SIGTERM and SIGHUP.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use rpfs::Control;

use crate::exit;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static RUNNING: OnceLock<Control> = OnceLock::new();

/// Until [`control`] is called there is no result to save, and a signal ends the program at once.
pub(crate) fn install() {
    // Without a handler a signal still ends the program, only less gently.
    let _ = ctrlc::set_handler(interrupt);
    #[cfg(unix)]
    let _ = watch_for_termination();
}

fn interrupt() {
    INTERRUPTED.store(true, SeqCst);
    RUNNING.get().map_or_else(|| exit::now(exit::INTERRUPTED), Control::interrupt);
}

#[cfg(unix)]
fn watch_for_termination() -> std::io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGTERM};

    // A handler would undo `nohup`. Where that cannot be known, a hang-up is left as it was.
    let hang_up = (is_ignored(SIGHUP) == Some(false)).then_some(SIGHUP);
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM].into_iter().chain(hang_up))?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| interrupt())).map(drop)
}

#[cfg(unix)]
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some((u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1)) & 1 == 1)
}

/// The handle that a signal interrupts from now on.
pub(crate) fn control() -> &'static Control {
    RUNNING.get_or_init(Control::new)
}

pub(crate) fn was_interrupted() -> bool {
    INTERRUPTED.load(SeqCst)
}
