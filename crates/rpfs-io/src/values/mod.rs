//! Numbers, dates and units as people type them.

mod clock;
mod dates;
mod durations;
mod kind;
mod number;
mod route_text;
mod units;

pub(crate) use clock::*;
pub(crate) use dates::*;
pub(crate) use durations::*;
pub(crate) use kind::*;
pub(crate) use number::*;
pub(crate) use route_text::*;
pub(crate) use units::*;
