//! Lower bounds. That of the paper's shop works in vector lanes, and is a part of the evaluator.

pub(crate) mod lagrangian;
pub(crate) mod scope;
pub(crate) mod shop;
