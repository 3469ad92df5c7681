//! Numbers, dates and units as people type them.

pub(crate) mod clock;
pub(crate) mod dates;
pub(crate) mod kind;
pub(crate) mod number;
pub(crate) mod route_text;
pub(crate) mod units;
