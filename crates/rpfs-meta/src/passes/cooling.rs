//! How long each cooling takes, and how hot it is at each moment.
//!
//! Coolings grow longer, so that a run that is stopped early has a good order too. The last two
//! share what is left of the budget.

use rpfs_core::{Measure, Search};

/// How much longer a cooling is than the one before.
const GROWTH: f64 = 16.0;
/// The longest cooling, in steps for each pair of passes. Past that, several do better than one.
const LONGEST: f64 = 100.0;
/// The temperature that melts an order, in units of [energy](super::energy).
const MELTING: f64 = 1.2;
/// The steps for each pass that it takes to rebuild a melted order. Shorter coolings start cooler.
const REBUILDING: f64 = 300.0;
/// A mild cooling starts at this part of the usual temperature, and keeps the order's outline.
const MILDNESS: f64 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct Cooling {
    /// Whether it works on what breaks ties.
    pub(super) is_for_ties: bool,
    is_mild: bool,
    steps: f64,
    /// In steps. If `share` is set, this is only an estimate.
    length: f64,
    /// The part of the run's whole budget that it lasts for.
    share: Option<f64>,
    /// The part of the run's budget that was spent before it.
    began: f64,
}

impl Cooling {
    /// A step for each pass, which shows how much of the budget a step takes.
    pub(super) fn first(search: &Search) -> Self {
        let (length, began) = (search.run().length() as f64, spent(search));
        Self { is_for_ties: false, is_mild: false, steps: 0.0, length, share: None, began }
    }

    pub(super) fn next(&self, search: &Search) -> Self {
        let (run, began) = (search.run(), spent(search));
        let ranking = run.ranking();
        let is_proved = ranking.first_of(search.best()) == ranking.first_of(run.bound());
        let is_for_ties = ranking.then().is_some() && (is_proved || !self.is_for_ties);
        let grown = if is_for_ties && !is_proved { self.length } else { self.length * GROWTH };
        let wanted = grown.min(LONGEST * (run.length() as f64).powi(2));
        let affordable = self.steps / (began - self.began) * (1.0 - began);

        let next = Self { is_for_ties, steps: 0.0, began, ..*self };
        if self.share.is_some() {
            let share = Some(1.0 - began);
            Self { is_mild: true, length: affordable.max(1.0), share, ..next }
        } else if affordable < 3.0 * wanted {
            // The objective gets the larger share, whoever's turn it is.
            let (is_for_ties, share) = (is_for_ties && is_proved, Some(0.6 * (1.0 - began)));
            Self { is_for_ties, is_mild: false, length: (0.6 * affordable).max(1.0), share, ..next }
        } else {
            let is_mild = wanted == self.length && !self.is_mild && ranking.then().is_none();
            Self { is_mild, length: wanted, ..next }
        }
    }

    /// Counts these steps, and gives their temperature unless the cooling is over.
    pub(super) fn advance(&mut self, search: &Search, steps: usize) -> Option<f64> {
        let by_budget = |share| (spent(search) - self.began) / share;
        let progress = self.share.map_or(self.steps / self.length, by_budget).min(1.0);
        if progress == 1.0 && self.steps > 0.0 {
            return None;
        }
        self.steps += steps as f64;
        let run = search.run();
        let criterion = &run.ranking().criteria()[usize::from(self.is_for_ties)];
        // A sum moves in finer steps than the largest of its terms does.
        let coldest = if matches!(criterion.measure, Measure::Sum(_)) { 0.012 } else { 0.035 };
        let ease = (self.length / run.length() as f64 / REBUILDING).sqrt().min(1.0);
        let hottest = (MELTING * ease * if self.is_mild { MILDNESS } else { 1.0 }).max(coldest);
        Some(hottest * libm::pow(coldest / hottest, progress))
    }
}

/// The part of the budget that is spent.
fn spent(search: &Search) -> f64 {
    let (run, budget) = (search.run(), search.run().monitor.budget());
    match (budget.evaluations, budget.time) {
        (Some(limit), _) => search.evaluations() as f64 / limit as f64,
        (None, Some(limit)) => run.monitor.elapsed().div_duration_f64(limit),
        _ => 0.0,
    }
}
