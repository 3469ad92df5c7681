//! The choice of prices, by a proximal bundle method. Any prices give a true bound, so nothing here
//! needs to be exact.
//!
//! Each job keeps its latest cheapest ways, and is spread over them. A price is that of the centre,
//! moved in proportion to the time by which the jobs then exceed the capacity.

use super::relaxation::{Relaxation, Way};
use crate::Cost;

/// At first, a bucket that is taken twice over raises its price by this many mean weights.
const FIRST_STEP: f64 = 4.0;
/// A way is dropped once it has had no part of its job for this many trials.
const MOST_IDLE: usize = 5;
/// How often each job is shifted between two trials.
const SWEEPS: usize = 15;
/// The most trials with buckets that can still be halved, and with the narrowest.
const MOST_TRIALS: [usize; 2] = [20, 60];
/// Those end sooner if a trial promises less than this part of the value.
const LEAST_HOPE: [f64; 2] = [0.05, 0.001];
/// The narrowest buckets are at least this part of a step's mean time.
const NARROWEST: f64 = 0.25;

struct Column {
    way: Way,
    usage: Vec<(usize, f64)>,
    /// The part of its job that takes it.
    part: f64,
    /// The trials since it last had any.
    idle: usize,
}

impl Column {
    fn cost(&self, prices: &[f64]) -> f64 {
        let paid = self.usage.iter().map(|&(at, time)| time * prices[at].max(0.0));
        self.way.tardiness + paid.sum::<f64>()
    }
}

pub(crate) struct Bundle {
    relaxation: Relaxation,
    /// The highest value so far.
    best: Cost,
    /// By job.
    columns: Vec<Vec<Column>>,
    /// The prices to move from, and their value.
    centre: Vec<f64>,
    at_centre: f64,
    /// The prices to try next, where those below 0 count as 0, and what the known ways give for them.
    prices: Vec<f64>,
    expected: f64,
    /// By how much a price moves for each tick of excess.
    step: f64,
    /// Since the buckets were last halved.
    trials: usize,
    is_narrowest: bool,
    /// By resource and bucket. All 0 between calls.
    change: Vec<f64>,
}

impl Bundle {
    pub(crate) fn new(relaxation: Relaxation) -> Self {
        let zeros = vec![0.0; relaxation.capacity.len()];
        Self {
            columns: (0..relaxation.jobs()).map(|_| Vec::new()).collect(),
            centre: zeros.clone(),
            at_centre: 0.0,
            prices: zeros.clone(),
            expected: 0.0,
            step: FIRST_STEP * relaxation.means().0 / (1_i64 << relaxation.buckets.bits) as f64,
            trials: 0,
            is_narrowest: false,
            best: 0,
            change: zeros,
            relaxation,
        }
    }

    /// No schedule costs less.
    pub(crate) fn bound(&self) -> Cost {
        self.relaxation.bound(self.best)
    }

    /// The work so far, in pieces of functions.
    pub(crate) fn work(&self) -> usize {
        self.relaxation.work
    }

    /// Tries one set of prices, and chooses the next. `may_go_on` is shown the work as it grows.
    /// After `None` there is no more to do.
    pub(crate) fn advance(&mut self, may_go_on: &mut dyn FnMut(usize) -> bool) -> Option<()> {
        let value = self.try_prices(may_go_on)?;
        self.best = self.best.max(value);
        self.move_centre(value as f64)?;
        self.balance(may_go_on)
    }

    /// The relaxation's exact value at the prices.
    fn try_prices(&mut self, may_go_on: &mut dyn FnMut(usize) -> bool) -> Option<Cost> {
        let whole = |&price: &f64| (price as i64).clamp(0, self.relaxation.most_price);
        let prices: Vec<_> = self.prices.iter().map(whole).collect();
        let mut value = -self.relaxation.set_prices(&prices);
        for (job, columns) in self.columns.iter_mut().enumerate() {
            let known = columns.iter().map(|it| it.cost(&self.prices)).fold(f64::MAX, f64::min);
            let ceiling = (known * (1.0 + 1e-9) + 1.0) as i64;
            let (cost, way) = self.relaxation.cheapest(job, ceiling, may_go_on)?;
            value += Cost::from(cost);
            let (usage, part) = (self.relaxation.usage(&way), f64::from(columns.is_empty()));
            let column = Column { way, usage, part, idle: 0 };
            columns.iter_mut().for_each(|it| it.idle = if it.part > 0.0 { 0 } else { it.idle + 1 });
            columns.retain(|it| it.idle < MOST_IDLE);
            if column.cost(&self.prices) < known {
                columns.push(column);
            }
        }
        Some(value)
    }

    /// Moves to the prices just tried if their `value` is higher, and halves the buckets once these
    /// promise little more.
    fn move_centre(&mut self, value: f64) -> Option<()> {
        let (gain, hope) = (value - self.at_centre, self.expected - self.at_centre);
        if gain > 0.0 {
            self.centre = self.prices.iter().map(|it| it.max(0.0)).collect();
            self.at_centre = value;
            self.step *= if gain > hope / 2.0 { 1.5 } else { 1.0 };
        } else {
            self.step *= 0.9;
        }
        self.trials += 1;
        let stage = usize::from(self.is_narrowest);
        let least = LEAST_HOPE[stage] * (self.at_centre + self.relaxation.scale as f64);
        if self.trials < 4 || (self.trials < MOST_TRIALS[stage] && hope > least) {
            return Some(());
        } else if self.is_narrowest {
            return None;
        }
        self.trials = 0;
        self.is_narrowest = !self.relaxation.refine((NARROWEST * self.relaxation.means().1) as i64);
        if !self.is_narrowest {
            self.centre = self.centre.iter().flat_map(|&it| [it; 2]).collect();
            self.change = vec![0.0; self.centre.len()];
            for column in self.columns.iter_mut().flatten() {
                column.usage = self.relaxation.usage(&column.way);
            }
        }
        Some(())
    }

    /// Spreads the jobs over their ways until each takes only the cheapest, or nearly.
    fn balance(&mut self, may_go_on: &mut dyn FnMut(usize) -> bool) -> Option<()> {
        let capacity = &self.relaxation.capacity;
        let unused = self.centre.iter().zip(capacity);
        self.prices = unused.map(|(price, &time)| price - self.step * time as f64).collect();
        for Column { usage, part, .. } in self.columns.iter().flatten() {
            usage.iter().for_each(|&(at, time)| self.prices[at] += self.step * part * time);
        }
        for _ in 0..SWEEPS {
            (0..self.columns.len()).for_each(|job| self.shift(job));
            may_go_on(self.work()).then_some(())?;
        }
        let least = |columns: &Vec<Column>| {
            columns.iter().map(|it| it.cost(&self.prices)).fold(f64::MAX, f64::min)
        };
        let rents = self.prices.iter().zip(&self.relaxation.capacity);
        self.expected = self.columns.iter().map(least).sum::<f64>()
            - rents.map(|(price, &time)| price.max(0.0) * time as f64).sum::<f64>();
        Some(())
    }

    /// Moves a part of a job from its dearest way to its cheapest.
    fn shift(&mut self, job: usize) {
        let columns = &mut self.columns[job];
        let (mut cheapest, mut dearest) = ((f64::MAX, 0), (f64::MIN, 0));
        for (index, column) in columns.iter().enumerate() {
            let cost = column.cost(&self.prices);
            self.relaxation.work += 1 + column.usage.len() / 8;
            if cost < cheapest.0 {
                cheapest = (cost, index);
            }
            if cost > dearest.0 && column.part > 0.0 {
                dearest = (cost, index);
            }
        }
        let Ok([to, from]) = columns.get_disjoint_mut([cheapest.1, dearest.1]) else { return };
        let changes = || to.usage.iter().copied().chain(from.usage.iter().map(|it| (it.0, -it.1)));
        changes().for_each(|(at, time)| self.change[at] += time);
        let mut curvature = 0.0;
        for (at, _) in changes() {
            let change = self.step * std::mem::take(&mut self.change[at]);
            if self.prices[at] + change.max(0.0) * from.part > 0.0 {
                curvature += change * change / self.step;
            }
        }
        let part = ((dearest.0 - cheapest.0) / curvature).min(from.part);
        changes().for_each(|(at, time)| self.prices[at] += self.step * part * time);
        self.relaxation.work += (to.usage.len() + from.usage.len()) / 2;
        (to.part, from.part) = (to.part + part, from.part - part);
    }
}
