//! What became of each cell: every number is used, or left out for a reason that can be named, or
//! gives a warning.
//!
//! The readers mark each cell that they use, and enter in the [`Ledger`] what they leave out and
//! why. [`audit()`] then looks at every cell once more, so a number that no reader has thought of
//! still gives a warning.

mod audit;
mod record;
mod report;

pub(crate) use audit::*;
pub use record::*;
pub(crate) use report::*;
