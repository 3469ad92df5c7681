//! A lower bound on a sum of tardiness, by Lagrangian relaxation of the machines' capacity
//! (Hoitomt, Luh and Pattipati, 1993). `docs/exact.md` has the proof.

pub(crate) mod bundle;
mod piecewise;
pub(crate) mod problem;
pub(crate) mod relaxation;
mod shop;
mod tariff;
#[cfg(test)]
mod tests;
