//! What only a plant can state. Each of these tables adds to a plant that is otherwise whole.

pub(super) mod fixed;
pub(crate) mod operators;
pub(super) mod progress;
mod steps;

pub(super) use steps::step_of;
