//! What labels and titles mean. The words themselves are data, in `words.csv`.
//!
//! [`words()`] cuts a label into words with their meanings. From those come a column's role, or its
//! [`Field`] in a planner's table, the [`Timing`] of a routing's times, and a table's [`Topic`].
//! A [`Term`] is a label or a value that counts only as a whole.

mod field;
mod harmless;
mod heading;
mod label;
mod meaning;
mod role;
mod term;
mod timing;
mod topic;
mod unit;
mod vocabulary;
mod weekday;

pub(crate) use field::*;
pub(crate) use harmless::*;
pub(crate) use heading::*;
pub(crate) use label::*;
pub(crate) use meaning::*;
pub(crate) use role::*;
pub(crate) use term::*;
pub(crate) use timing::*;
pub(crate) use topic::*;
pub use unit::*;
pub(crate) use vocabulary::*;
pub(crate) use weekday::*;
