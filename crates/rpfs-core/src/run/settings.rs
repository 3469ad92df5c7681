//! What a run is asked for.

use std::sync::Arc;

use crate::{Budget, Control, Objective, Plan, Simd};

/// What a run is asked for, whatever its method.
#[derive(Clone, Debug)]
pub struct RunSettings {
    /// What to minimise.
    pub objective: Objective,
    /// What breaks its ties.
    pub then: Option<Objective>,
    /// The plan to start from.
    pub from: Option<Arc<Plan>>,
    /// When to stop.
    pub budget: Budget,
    /// The seed of the random choices.
    pub seed: u64,
    /// The most threads to use.
    pub threads: usize,
    /// The widest instruction set to use.
    pub simd: Simd,
    /// The caller's handle.
    pub control: Control,
}

impl RunSettings {
    /// No limits, seed 1, one thread and the widest instruction set.
    pub fn new(objective: Objective) -> Self {
        let (budget, control) = Default::default();
        Self {
            objective,
            then: None,
            from: None,
            budget,
            seed: 1,
            threads: 1,
            simd: Simd::Avx512,
            control,
        }
    }
}
