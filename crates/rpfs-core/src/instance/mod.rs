//! A shop and its jobs, and what is minimised.

pub(crate) mod builder;
pub(crate) mod clock;
pub(crate) mod data;
pub(crate) mod details;
pub(crate) mod feature;
pub(crate) mod generator;
pub(crate) mod horizon;
pub(crate) mod hours;
pub(crate) mod job;
pub(crate) mod objective;
pub(crate) mod past;
pub(crate) mod ranking;
pub(crate) mod setups;
