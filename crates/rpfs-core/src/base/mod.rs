//! Numbers, dates, limits and errors, which know nothing of shops.

pub(crate) mod calendar;
pub(crate) mod decimal;
pub(crate) mod error;
pub mod limits;
pub(crate) mod printable;
pub(crate) mod random;
pub(crate) mod simd;
pub(crate) mod size;
