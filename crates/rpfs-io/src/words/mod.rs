//! What labels and titles mean. The words themselves are data, in `words.csv`.
//!
//! [`words()`] cuts a label into words with their meanings. From those come a column's role, or its
//! [`Field`] in a planner's table, the [`Timing`] of a routing's times, and a table's [`Topic`].

mod field;
mod heading;
mod label;
mod meaning;
mod role;
mod timing;
mod topic;
mod unit;
mod vocabulary;
mod weekday;

pub(crate) use field::*;
pub(crate) use heading::*;
pub(crate) use label::*;
pub(crate) use meaning::*;
pub(crate) use role::*;
pub(crate) use timing::*;
pub(crate) use topic::*;
pub use unit::*;
pub(crate) use vocabulary::*;
pub(crate) use weekday::*;
