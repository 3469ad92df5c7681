//! When and where each operation runs, however that came about.

pub(crate) mod load;
pub(crate) mod plan;
