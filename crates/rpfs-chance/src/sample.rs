//! The futures that a search holds every order against.

use rpfs_core::{
    Criterion, Instance, JobId, Plan, RunSettings, Schedule, Simd, SolveError, compiled_for,
    derive_seed,
};

use crate::draws::Futures;
use crate::network::{Aligned, State};
use crate::shop::Shop;
use crate::{Chance, LANES};

const DEFAULT_SAMPLES: usize = 2048;
/// A large shop gets fewer by default, so as to have this many operations in all of them.
const DEFAULT_OPERATIONS: usize = 4_000_000;
/// Each takes eight bytes.
const MOST_OPERATIONS: usize = 250_000_000;

/// A shop with the time of every operation in each of some futures. They are not those of
/// [`simulate_shop`](crate::simulate_shop), whatever the seed.
pub struct Sample<'a> {
    shop: Shop<'a>,
    criterion: Criterion,
    simd: Simd,
    samples: usize,
    /// By block of futures, and then by step.
    work: Vec<Aligned>,
}

impl<'a> Sample<'a> {
    /// Draws the futures.
    pub fn new(
        instance: &'a Instance,
        chance: &Chance,
        settings: &RunSettings,
    ) -> Result<Self, SolveError> {
        let steps = instance.size().operations();
        let blocks = (DEFAULT_OPERATIONS / steps).clamp(LANES, DEFAULT_SAMPLES) / LANES;
        let samples = chance.samples.unwrap_or(blocks * LANES);
        let blocks = samples.div_ceil(LANES);
        if blocks * LANES > MOST_OPERATIONS / steps {
            return Err(SolveError::TooLarge(format!(
                "{} samples of {steps} operations is past the limit of 250 million that a search \
                 keeps; simulate has no such limit",
                blocks * LANES
            )));
        }
        // Any order has the instance's past.
        let any = Schedule::new(instance, &Plan::default().order_for(instance));
        let (shop, simd) = (Shop::new(any.timetable(), chance)?, settings.simd);
        let mut work = vec![Aligned([0.0; LANES]); blocks * steps];
        for (block, work) in work.chunks_mut(steps).enumerate() {
            let futures = Futures::new(derive_seed(settings.seed, "futures to search"), block);
            compiled_for(
                simd,
                #[inline(always)]
                || {
                    for (step, work) in work.iter_mut().enumerate() {
                        shop.network.draw(step, &futures, work);
                    }
                },
            );
        }
        Ok(Self {
            criterion: shop.network.criterion(settings.objective),
            shop,
            simd,
            samples,
            work,
        })
    }

    /// The mean value of an open order, which may leave out jobs.
    pub fn mean(&self, order: &[JobId]) -> f64 {
        let mut values = Vec::with_capacity(self.samples);
        self.score(order, &mut State::default(), &mut values, |_| true);
        mean(&values)
    }

    /// Writes an order's value in each future. After each block, `goes_on` sees those so far.
    /// Gives whether it always said so.
    pub(crate) fn score(
        &self,
        order: &[JobId],
        state: &mut State,
        values: &mut Vec<f64>,
        mut goes_on: impl FnMut(&[f64]) -> bool,
    ) -> bool {
        let (network, sequence) = (&self.shop.network, self.shop.sequence_of_order(order));
        values.clear();
        self.work.chunks(network.steps.len()).all(|work| {
            let block = compiled_for(
                self.simd,
                #[inline(always)]
                || {
                    state.reset(network);
                    for &turn in &sequence {
                        state.take(network, turn, &work[turn.step as usize]);
                    }
                    state.values(&self.criterion)
                },
            );
            values.extend_from_slice(&block[..LANES.min(self.samples - values.len())]);
            goes_on(values)
        })
    }
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}
