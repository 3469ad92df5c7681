//! The instance as far as it has been read, and what builds it. Numbers are in thousandths.

mod fold;
mod instance;
mod job;
mod names;
mod plant;
mod route;
mod setups;
mod week;

pub(crate) use fold::*;
pub(crate) use instance::*;
pub(crate) use job::*;
pub(crate) use names::*;
pub(crate) use plant::*;
pub(crate) use route::*;
pub(crate) use setups::*;
pub(crate) use week::*;
