//! A core of its own for each timed run, also when several studies share a machine.

use std::fs::{self, File, TryLockError};
use std::num::NonZero;
use std::time::Duration;

use rpfs::Control;

/// The threads that this process may run at once.
pub(crate) fn threads() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

/// The physical cores that this process may use, each named by its first hardware thread.
pub(crate) fn physical() -> Vec<usize> {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let Some(allowed) = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:"))
    else {
        return (0..num_cpus::get_physical().min(threads())).collect();
    };
    let first_sibling = |cpu: usize| {
        let siblings = fs::read_to_string(format!(
            "/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list"
        ));
        numbers(&siblings.unwrap_or_default()).into_iter().min().unwrap_or(cpu)
    };
    let mut cores: Vec<_> = numbers(allowed).into_iter().map(first_sibling).collect();
    cores.sort_unstable();
    cores.dedup();
    cores
}

/// The numbers in a list such as `0-2,8`.
fn numbers(list: &str) -> Vec<usize> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?)
    };
    list.trim().split(',').filter_map(range).flatten().collect()
}

/// The right to one core, until it is dropped or the process dies.
pub(crate) struct Seat {
    _lock: Option<File>,
}

impl Seat {
    /// Waits for one of `cores`, and gives up only when interrupted.
    ///
    /// The locks are on the machine's own temporary folder, never on the study's. Where they
    /// cannot be had, the number of threads alone keeps this process's runs apart.
    pub(crate) fn take(cores: &[usize], control: &Control) -> Option<Self> {
        // Slurm may give each job a TMPDIR of its own, or one that all machines share.
        let folder = if cfg!(unix) { "/tmp".into() } else { std::env::temp_dir() };
        while !control.is_interrupted() {
            for core in cores {
                let path = folder.join(format!("rpfs-core-{core}.lock"));
                let file = File::open(&path)
                    .or_else(|_| File::create_new(&path))
                    .or_else(|_| File::open(&path));
                match file.as_ref().map(File::try_lock) {
                    Ok(Err(TryLockError::WouldBlock)) => {}
                    _ => return Some(Self { _lock: file.ok() }),
                }
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_of_processors() {
        assert_eq!(numbers("\t0-2,8\n"), [0, 1, 2, 8]);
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
