//! The search over orders of passes, for shops whose levels interleave.

mod construction;
mod cooling;
mod energy;
mod line;
mod proposals;
mod walk;

pub(crate) use construction::{Reach, first_order, insert_all};
pub(crate) use walk::Walk;

use rpfs_core::Run;

/// Edits are scored in this number whatever the lanes, so that every processor takes one path.
const GROUP: usize = 32;

/// Whether the run orders passes, and not jobs.
pub(crate) fn are_ordered(run: &Run) -> bool {
    run.instance().interleaves() && run.instance().levels() > 1
}
