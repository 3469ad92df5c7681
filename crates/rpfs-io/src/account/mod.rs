//! Step 5: every number is used, or left out for a reason that can be named, or gives a warning.
//!
//! The readers mark each cell that they use, and enter in the [`Ledger`] what they leave out and
//! why. [`reasons`] knows why a column, a row or a table may be left out. [`audit`] then looks at
//! every cell once more, so a number that no reader has thought of still gives a warning.
//! [`doubts`] questions what was used, and [`advice`] tries out what a refusal advises.

pub(crate) mod advice;
mod audit;
pub(crate) mod doubts;
mod ledger;
mod reasons;
mod report;

pub(crate) use audit::audit;
pub use ledger::{Fate, Part};
pub(crate) use ledger::{Ledger, Spot};
pub(crate) use reasons::{MOST_COLUMNS, columns, is_prose, open, remark, unused, uses};
pub(crate) use report::{in_full, note};
