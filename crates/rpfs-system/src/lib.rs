//! What differs between Linux, macOS and Windows. `unix.rs` and `windows.rs` have the same items.
//!
//! This crate is a part of `rpfs`, and its interface may change in any version.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
#[allow(unsafe_code)]
mod os;

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Without the `\\?\` that Windows puts before the path, which many programs refuse as a folder.
pub use dunce::canonicalize;
pub use os::{
    ProcessGroup, lock_paths, new_file_permissions, processor_name, skip_destructors_if,
    why_not_replaceable,
};

const OPEN_ELSEWHERE: &str = "this file is open in another program, such as Excel";

/// Has `handler` called on a thread of its own at Ctrl-C, SIGTERM and SIGHUP.
pub fn on_interrupt(handler: fn()) {
    // Without a handler a signal still ends the program, only less gently.
    let _ = ctrlc::set_handler(handler);
    let _ = os::on_termination(handler);
}

/// A file that [`exit`] removes, as long as this is not dropped.
#[must_use]
pub struct RemovedAtExit(PathBuf);

impl RemovedAtExit {
    /// Notes the file.
    pub fn new(path: &Path) -> Self {
        removed_at_exit().push(path.into());
        Self(path.into())
    }
}

impl Drop for RemovedAtExit {
    fn drop(&mut self) {
        removed_at_exit().retain(|path| *path != self.0);
    }
}

fn removed_at_exit() -> MutexGuard<'static, Vec<PathBuf>> {
    static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process from any thread, without running destructors of Rust or C++.
pub fn exit(status: i32) -> ! {
    let paths = removed_at_exit();
    for path in paths.iter() {
        let _ = std::fs::remove_file(path);
    }
    signal_hook::low_level::exit(status)
}

/// The physical cores that this process may use, each by a number that other processes give it too.
pub fn physical_cores() -> Vec<usize> {
    os::allowed_cores().unwrap_or_else(|| {
        let threads = std::thread::available_parallelism().map_or(1, usize::from);
        (0..num_cpus::get_physical().min(threads)).collect()
    })
}

/// The files that `pattern` matches from `folder`, by name. Hidden files are left out, and so is
/// the `~$orders.xlsx` that Excel keeps beside an open workbook.
pub fn matching_files(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>, String> {
    let full = PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy())).join(pattern);
    let options = glob::MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..glob::MatchOptions::new()
    };
    let entries = glob::glob_with(&full.to_string_lossy(), options).map_err(|it| it.to_string())?;
    let mut paths: Vec<_> = entries.collect::<Result<_, _>>().map_err(|it| it.to_string())?;
    let is_excels = |name: &std::ffi::OsStr| name.as_encoded_bytes().starts_with(b"~$");
    paths.retain(|path| path.is_file() && !path.file_name().is_some_and(is_excels));
    Ok(paths)
}
