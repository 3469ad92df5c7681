//! Linux and macOS.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use libc::{SIGHUP, SIGTERM};

pub(crate) fn on_termination(handler: fn()) -> io::Result<()> {
    // A handler would undo `nohup`.
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = signal_hook::iterator::Signals::new([SIGTERM].into_iter().chain(hang_up))?;
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|_| handler())).map(drop)
}

fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Processes that end, with all that they started, when this is dropped or rpfs is killed.
pub struct ProcessGroup {
    /// A shell that kills its group once its input closes.
    leader: Child,
}

impl ProcessGroup {
    /// An empty group.
    pub fn new() -> io::Result<Self> {
        let leader = Command::new("/bin/sh")
            .args(["-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        Ok(Self { leader })
    }

    /// Starts `command` in the group.
    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        command.process_group(self.leader.id() as i32).spawn()
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.leader.wait();
    }
}

/// Why no other file can take the place of the existing `file`, where its folder can be written.
pub fn why_not_replaceable(file: &Path) -> Option<&'static str> {
    match File::options().write(true).open(file).err().and_then(|it| it.raw_os_error()) {
        // On a Windows share.
        Some(libc::EBUSY) => return Some(crate::OPEN_ELSEWHERE),
        Some(libc::EPERM) => return Some("this file is locked against changes"),
        _ => {}
    }
    let (about, folder) = (fs::metadata(file).ok()?, fs::metadata(file.parent()?).ok()?);
    // SAFETY: the call has no conditions.
    let user = unsafe { libc::geteuid() };
    let is_sticky = folder.mode() & 0o1000 != 0;
    (is_sticky && ![0, about.uid(), folder.uid()].contains(&user))
        .then_some("this file is another user's, in a folder where only its owner may replace it")
}

/// Those of any new file, where temporary files are private.
pub fn new_file_permissions() -> Option<Permissions> {
    Some(Permissions::from_mode(0o666))
}

/// Where a lock file for this machine may be, the best place first.
pub fn lock_paths(name: &str) -> Vec<PathBuf> {
    let mut host = [0_u8; 256];
    // SAFETY: the length leaves the buffer's last zero in place.
    unsafe { libc::gethostname(host.as_mut_ptr().cast(), host.len() - 1) };
    let host = String::from_utf8_lossy(host.split(|&byte| byte == 0).next().unwrap_or_default());
    // TMPDIR comes last: Slurm may give each job its own, or one that all machines share.
    let own = std::env::temp_dir().join(format!("{host}-{name}"));
    vec![Path::new("/tmp").join(name), Path::new("/dev/shm").join(name), own]
}

/// Each is named by its first hardware thread. Only Linux tells.
pub(crate) fn allowed_cores() -> Option<Vec<usize>> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let allowed = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:"))?;
    let first_sibling = |cpu: usize| {
        let siblings = fs::read_to_string(format!(
            "/sys/devices/system/cpu/cpu{cpu}/topology/thread_siblings_list"
        ));
        numbers(&siblings.unwrap_or_default()).min().unwrap_or(cpu)
    };
    let mut cores: Vec<_> = numbers(allowed).map(first_sibling).collect();
    cores.sort_unstable();
    cores.dedup();
    Some(cores)
}

/// The numbers in a list such as `0-2,8`.
fn numbers(list: &str) -> impl Iterator<Item = usize> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse::<usize>().ok()?..=last.parse().ok()?)
    };
    list.trim().split(',').filter_map(range).flatten()
}

/// The maker's name for the processor.
pub fn processor_name() -> Option<String> {
    let name = if cfg!(target_os = "macos") {
        let asked =
            Command::new("/usr/sbin/sysctl").args(["-n", "machdep.cpu.brand_string"]).output();
        String::from_utf8(asked.ok()?.stdout).ok()?
    } else {
        let about = fs::read_to_string("/proc/cpuinfo").ok()?;
        about.lines().find(|line| line.starts_with("model name"))?.split_once(':')?.1.into()
    };
    Some(name.trim().to_owned()).filter(|it| !it.is_empty())
}

/// Leaves a hook that ends the process before C++ destructors run, if `condition` then holds.
/// Hooks run last first, so call this late. The code of `condition` must stay loaded.
///
/// It does nothing but with glibc, which alone tells a hook the exit status.
pub fn skip_destructors_if(condition: fn() -> bool) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        use std::ffi::{c_int, c_void};
        use std::ptr::null_mut;

        static CONDITION: std::sync::OnceLock<fn() -> bool> = std::sync::OnceLock::new();
        unsafe extern "C" {
            fn on_exit(hook: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        }
        extern "C" fn hook(status: c_int, _: *mut c_void) {
            if CONDITION.get().is_some_and(|holds| holds()) {
                // SAFETY: a null stream means all streams.
                unsafe { libc::fflush(null_mut()) };
                crate::exit(status)
            }
        }
        CONDITION.get_or_init(|| condition);
        // SAFETY: the hook ignores its argument, and is in the same library as `condition`.
        unsafe { on_exit(hook, null_mut()) };
    }
    let _ = condition;
}

#[cfg(test)]
mod tests {
    #[test]
    fn lists_of_processors() {
        assert!(super::numbers("\t0-2,8\n").eq([0, 1, 2, 8]));
    }
}
