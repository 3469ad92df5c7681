//! The end of the process, if HiGHS is still winding down.

/// After a limit or Ctrl-C, HiGHS may work on for minutes, and would find its globals gone once C++
/// destructors run. So this leaves a hook that ends the process before those, when Python has long
/// finished. Hooks run last first, so this is called late: by Python's `atexit`.
#[pyo3::pyfunction]
pub(crate) fn guard_against_highs() {
    if rpfs::highs_is_at_work() {
        // Python never unloads a module.
        rpfs_system::skip_destructors_if(rpfs::highs_is_at_work);
    }
}
