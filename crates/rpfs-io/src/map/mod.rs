//! A map says which documented table and label each of the user's own stands for.
//!
//! [`file`] parses one. [`apply`] rewrites the sheets with it before any guess is made, so that the
//! readers in `tables` meet only documented labels. [`propose`] writes today's reading as one.

mod apply;
mod file;
mod labels;
mod propose;

pub(crate) use apply::*;
pub(crate) use file::*;
pub(crate) use propose::*;
