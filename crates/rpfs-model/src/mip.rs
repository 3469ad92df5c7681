//! The integer program as a method.

use rpfs_core::{Control, Parameters, Run, SolveError, Solver, Stop};

/// Waits until HiGHS has ended every run that this thread gave it, or `control` is interrupted.
///
/// A run returns at its limit while HiGHS may go on for a while, on a core that the next run needs.
#[cfg_attr(not(feature = "highs"), expect(unused_variables))]
pub fn wait_for_highs(control: &Control) {
    #[cfg(feature = "highs")]
    crate::highs::wait(control);
}

/// Whether HiGHS is at work anywhere in this process, as it may be for a while after a run of `mip`
/// has ended at a limit.
///
/// If so, end the process without running C++ destructors: HiGHS would find its globals gone.
pub fn highs_is_at_work() -> bool {
    #[cfg(feature = "highs")]
    return crate::highs::is_at_work();
    #[cfg(not(feature = "highs"))]
    false
}

/// The method `mip`.
#[derive(Clone, Debug)]
pub struct Mip {
    #[cfg(feature = "highs")]
    presolve: bool,
}

#[cfg(feature = "highs")]
impl Mip {
    /// Reads the parameters.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        // HiGHS is compiled with this one instruction beyond the baseline of x86-64.
        #[cfg(target_arch = "x86_64")]
        if !is_x86_feature_detected!("popcnt") {
            return Err(SolveError::Unavailable(
                "mip needs a processor with POPCNT, and this one has none: use bb, or give a \
                 virtual machine the processor of its host"
                    .into(),
            ));
        }
        let choices = [("on", true), ("off", false)];
        Ok(Self {
            presolve: parameters.choice("presolve", &choices, "HiGHS's presolve: on or off")?,
        })
    }
}

#[cfg(feature = "highs")]
impl Solver for Mip {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        crate::highs::solve(run, self.presolve)
    }
}

#[cfg(not(feature = "highs"))]
impl Mip {
    /// Says that this build has no HiGHS.
    pub fn configure(_: &mut Parameters) -> Result<Self, SolveError> {
        Err(unavailable())
    }
}

#[cfg(not(feature = "highs"))]
impl Solver for Mip {
    fn solve(&self, _: &Run) -> Result<Stop, SolveError> {
        Err(unavailable())
    }
}

#[cfg(not(feature = "highs"))]
fn unavailable() -> SolveError {
    SolveError::Unavailable(
        "this build has no HiGHS, which mip needs: use bb, or build with the feature `highs`"
            .into(),
    )
}
