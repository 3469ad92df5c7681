//! Step 5: every number is used, or left out for a reason that can be named, or gives a warning.
//!
//! The readers mark each cell that they use, and enter in the [`Ledger`] what they leave out and
//! why. [`reasons`] knows why a column, a row or a table may be left out. [`audit`] then looks at
//! every cell once more, so a number that no reader has thought of still gives a warning.
//! [`doubts`] questions what was used, and [`advice`] tries out what a refusal advises.

mod audit;
mod record;
mod report;

pub(crate) use crate::tables::reasons::{
    MOST_COLUMNS, columns, is_prose, open, remark, unused, uses,
};
pub(crate) use audit::audit;
pub use record::{Fate, Part};
pub(crate) use record::{Ledger, Region};
pub(crate) use report::{in_full, note};
