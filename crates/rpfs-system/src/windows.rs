//! Windows.

use std::fs::{File, Permissions};
use std::io;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, OwnedHandle};
use std::os::windows::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::ptr::null;

use windows_sys::Win32::Foundation::{ERROR_SHARING_VIOLATION, HANDLE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::Storage::FileSystem::DELETE;
use windows_sys::Win32::System::Diagnostics::ToolHelp::{
    CreateToolhelp32Snapshot, TH32CS_SNAPTHREAD, THREADENTRY32, Thread32First, Thread32Next,
};
use windows_sys::Win32::System::JobObjects::{
    AssignProcessToJobObject, CreateJobObjectW, JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE,
    JOBOBJECT_EXTENDED_LIMIT_INFORMATION, JobObjectExtendedLimitInformation,
    SetInformationJobObject,
};
use windows_sys::Win32::System::Threading::{
    CREATE_NEW_PROCESS_GROUP, CREATE_SUSPENDED, OpenThread, ResumeThread, THREAD_SUSPEND_RESUME,
};

/// The handler of Ctrl-C gets every event of the console.
pub(crate) fn on_termination(_: fn()) -> io::Result<()> {
    Ok(())
}

/// Processes that end, with all that they started, when this is dropped or rpfs is killed.
pub struct ProcessGroup {
    /// A job object, which kills its processes once this one handle closes.
    job: OwnedHandle,
}

impl ProcessGroup {
    /// An empty group.
    pub fn new() -> io::Result<Self> {
        let mut limits = JOBOBJECT_EXTENDED_LIMIT_INFORMATION::default();
        limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
        let (class, size) = (JobObjectExtendedLimitInformation, size_of_val(&limits) as u32);
        // SAFETY: the handle is new, and `limits` has the type and the size that `class` asks for.
        unsafe {
            let job = owned(CreateJobObjectW(null(), null()))?;
            let limits = (&raw const limits).cast();
            succeeded(SetInformationJobObject(job.as_raw_handle(), class, limits, size))?;
            Ok(Self { job })
        }
    }

    /// Starts `command` in the group.
    pub fn spawn(&self, command: &mut Command) -> io::Result<Child> {
        // Suspended, so that it starts nothing before it is in the job. Ctrl-C is for rpfs alone.
        let mut child =
            command.creation_flags(CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP).spawn()?;
        // SAFETY: both handles are open.
        let joined =
            unsafe { AssignProcessToJobObject(self.job.as_raw_handle(), child.as_raw_handle()) };
        if let Err(error) = succeeded(joined).and_then(|()| resume(child.id())) {
            let _ = child.kill();
            return Err(error);
        }
        Ok(child)
    }
}

/// The standard library keeps no handle to a child's thread, so it is looked for among all.
fn resume(process: u32) -> io::Result<()> {
    let mut entry =
        THREADENTRY32 { dwSize: size_of::<THREADENTRY32>() as u32, ..Default::default() };
    // SAFETY: the handles are new, and `entry` states its size.
    unsafe {
        let all = owned(CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0))?;
        succeeded(Thread32First(all.as_raw_handle(), &mut entry))?;
        let mut resumed = Err(io::Error::other("the command has no thread to start"));
        loop {
            if entry.th32OwnerProcessID == process {
                let thread = owned(OpenThread(THREAD_SUSPEND_RESUME, 0, entry.th32ThreadID))?;
                resumed = succeeded((ResumeThread(thread.as_raw_handle()) != u32::MAX).into());
            }
            if Thread32Next(all.as_raw_handle(), &mut entry) == 0 {
                return resumed;
            }
        }
    }
}

/// # Safety
/// `handle` is what a call has just returned, and nothing else closes it.
unsafe fn owned(handle: HANDLE) -> io::Result<OwnedHandle> {
    succeeded((!handle.is_null() && handle != INVALID_HANDLE_VALUE).into())?;
    // SAFETY: it is open, and the caller gives it up.
    Ok(unsafe { OwnedHandle::from_raw_handle(handle) })
}

fn succeeded(result: i32) -> io::Result<()> {
    if result == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Why no other file can take the place of the existing `file`, where its folder can be written.
pub fn why_not_replaceable(file: &Path) -> Option<&'static str> {
    let error = File::options().access_mode(DELETE).open(file).err()?;
    if error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32) {
        return Some(crate::OPEN_ELSEWHERE);
    }
    (error.kind() == io::ErrorKind::PermissionDenied)
        .then_some("this user may not replace the file")
}

/// Those of any new file, where temporary files are private.
pub fn new_file_permissions() -> Option<Permissions> {
    None
}

/// Where a lock file for this machine may be, the best place first.
pub fn lock_paths(name: &str) -> Vec<PathBuf> {
    // The temporary folder is each user's own.
    let shared = std::env::var_os("ProgramData").map(PathBuf::from);
    shared.into_iter().chain([std::env::temp_dir()]).map(|it| it.join(name)).collect()
}

pub(crate) fn allowed_cores() -> Option<Vec<usize>> {
    None
}

/// The maker's name for the processor.
pub fn processor_name() -> Option<String> {
    std::env::var("PROCESSOR_IDENTIFIER").ok()
}

/// Does nothing: Windows ends all other threads before the destructors of a library run.
pub fn skip_destructors_if(_: fn() -> bool) {}
