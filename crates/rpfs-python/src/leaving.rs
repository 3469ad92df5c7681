//! The end of the process, if HiGHS is still winding down.
#![allow(unsafe_code)]

/// After a limit or Ctrl-C, HiGHS may work on for minutes, and would find its globals gone once C++
/// destructors run. So this leaves a hook that ends the process before those, when Python has long
/// finished. Hooks run last first, so this is called late: by Python's `atexit`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[pyo3::pyfunction]
pub(crate) fn guard_against_highs() {
    use std::ffi::{c_int, c_void};
    use std::ptr::null_mut;

    unsafe extern "C" {
        fn on_exit(hook: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        fn fflush(stream: *mut c_void) -> c_int;
        safe fn _exit(status: c_int) -> !;
    }
    extern "C" fn hook(status: c_int, _: *mut c_void) {
        if rpfs::highs_is_at_work() {
            // SAFETY: a null stream means all streams.
            unsafe { fflush(null_mut()) };
            _exit(status)
        }
    }
    if rpfs::highs_is_at_work() {
        // SAFETY: Python never unloads a module, so the hook is still there at the end.
        unsafe { on_exit(hook, null_mut()) };
    }
}

/// Only glibc tells a hook the exit status.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
#[pyo3::pyfunction]
pub(crate) fn guard_against_highs() {}
