//! One run of a method: its budget, its best order and its result.

pub(crate) mod budget;
pub(crate) mod control;
pub(crate) mod front;
pub(crate) mod lagrangian;
pub(crate) mod monitor;
pub(crate) mod orders;
pub(crate) mod outcome;
pub(crate) mod parameters;
pub(crate) mod search;
pub(crate) mod settings;
pub(crate) mod simulation;
pub(crate) mod solution;
