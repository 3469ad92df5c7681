//! A core of its own for each timed run, also when several studies share a machine.

use std::fs::{File, TryLockError};
use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use rpfs::Control;
pub(crate) use rpfs_system::physical_cores as physical;

/// The threads that this process may run at once.
pub(crate) fn threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// The right to one core, until it is dropped or the process dies.
pub(crate) struct Seat {
    _lock: Option<File>,
}

impl Seat {
    /// Waits for one of `cores`, and gives up only when interrupted.
    ///
    /// The locks are in a folder of the machine's own, never in the study's. Where they
    /// cannot be had, the number of threads alone keeps this process's runs apart.
    pub(crate) fn take(cores: &[usize], control: &Control) -> Option<Self> {
        while !control.is_interrupted() {
            for core in cores {
                let file = open_first(&rpfs_system::lock_paths(&format!("rpfs-core-{core}.lock")));
                match file.as_ref().map(File::try_lock) {
                    Some(Err(TryLockError::WouldBlock)) => {}
                    _ => return Some(Self { _lock: file }),
                }
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        None
    }
}

/// The first that is there or can be made. It may be another user's, so it is only read.
fn open_first(paths: &[PathBuf]) -> Option<File> {
    paths.iter().find_map(|path| {
        File::open(path).or_else(|_| File::create_new(path)).or_else(|_| File::open(path)).ok()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_goes_to_the_next_folder_if_the_first_is_missing() {
        let mut paths = rpfs_system::lock_paths(&format!("rpfs-test-{}.lock", std::process::id()));
        paths[0] = paths[0].join("missing");
        drop(open_first(&paths).unwrap());
        assert_eq!(paths.iter().filter(|it| std::fs::remove_file(it).is_ok()).count(), 1);
    }

    #[test]
    fn a_core_has_one_seat() {
        let cores = [1_000_000];
        let held = Seat::take(&cores, &Control::new());
        let control = Control::new();
        std::thread::scope(|scope| {
            let second = scope.spawn(|| Seat::take(&cores, &control).is_some());
            std::thread::sleep(Duration::from_millis(50));
            control.interrupt();
            assert!(!second.join().unwrap());
        });
        drop(held);
        assert!(Seat::take(&cores, &Control::new()).is_some());
    }
}
