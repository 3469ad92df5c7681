//! What the kinds of table share.

mod delays;
mod facts;
mod kind;
mod list;
mod reasons;
mod values;

pub(crate) use delays::*;
pub(crate) use facts::*;
pub(crate) use kind::*;
pub(crate) use list::*;
pub(crate) use reasons::*;
pub(crate) use values::*;
