//! The Lagrangian bound as a part of a run: it gets a share of the effort, and rises with that.

use std::time::Duration;

use crate::bounds::lagrangian::bundle::Bundle;
use crate::bounds::lagrangian::relaxation::Relaxation;
use crate::{Cost, Criterion, Instance, Measure, Monitor, RelaxedShop};

/// The most that the bound takes of one thread.
const SHARE: f64 = 0.1;
/// Its work is counted in pieces of functions, each of which takes about this many nanoseconds.
const PIECE: f64 = 10.0;
/// The work for each step up to the first result, and the work between two looks at the clock.
const FIRST_WORK: usize = 60;
const WORK_PER_CHECK: usize = 20_000;
/// The nanoseconds that a shop's evaluation takes for each operation, in lanes.
const SHOP_OPERATION: f64 = 0.4;

/// A bound on a sum of tardiness or of completions.
#[derive(Default)]
pub struct LagrangianBound {
    /// A short run never makes it.
    bundle: Option<Bundle>,
    /// Whether there is no more to gain.
    is_done: bool,
    bound: Cost,
    /// The nanoseconds that an evaluation is taken to last, where those are counted.
    evaluation: f64,
    work: usize,
    time: Duration,
    /// A guess at the work of the next trial of prices.
    next: usize,
}

impl LagrangianBound {
    /// For a shop with so many steps, each of which adds `nanoseconds` to an evaluation.
    pub fn new(steps: usize, nanoseconds: f64) -> Self {
        let (is_done, evaluation) = (steps >= RelaxedShop::MOST_MODES, steps as f64 * nanoseconds);
        Self { is_done, evaluation, next: FIRST_WORK * steps, ..Self::default() }
    }

    /// For a shop whose orders are scored in lanes.
    pub fn of_shop(instance: &Instance) -> Self {
        Self::new(instance.operations(), SHOP_OPERATION)
    }

    /// Works until it has had its share of the run so far, and gives the bound. That is 0 for a
    /// criterion that is no sum. Each call must be for the same shop and criterion.
    pub fn advance(
        &mut self,
        monitor: &Monitor,
        criterion: &Criterion,
        shop: impl Fn() -> Option<RelaxedShop>,
    ) -> Cost {
        let Measure::Sum(weights) = &criterion.measure else { return 0 };
        while !self.is_done && self.is_due(monitor) {
            let (began, mut checked) = (monitor.elapsed(), self.work);
            let first = || Relaxation::new(shop()?, &criterion.due, weights).map(Bundle::new);
            let Some(mut bundle) = self.bundle.take().or_else(first) else {
                self.is_done = true;
                break;
            };
            let mut may_go_on = |work: usize| {
                let is_time = work >= checked + WORK_PER_CHECK;
                checked = if is_time { work } else { checked };
                !is_time || monitor.check().is_ok()
            };
            self.is_done = bundle.advance(&mut may_go_on).is_none();
            (self.bound, self.next) = (bundle.bound(), bundle.work() - self.work);
            (self.work, self.time) = (bundle.work(), self.time + (monitor.elapsed() - began));
            self.bundle = (!self.is_done).then_some(bundle);
        }
        self.bound
    }

    /// A counted run must not look at the clock for this.
    fn is_due(&self, monitor: &Monitor) -> bool {
        let (own, all) = if monitor.budget().is_counted() {
            (self.work as f64 * PIECE, monitor.evaluations() as f64 * self.evaluation)
        } else {
            (self.time.as_nanos() as f64, monitor.elapsed().as_nanos() as f64)
        };
        own + self.next as f64 * PIECE < SHARE * all && monitor.check().is_ok()
    }
}
