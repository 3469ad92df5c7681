//! How a schedule fares under chance.

/// What became of a schedule in many futures. Values are in the input's unit.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// The number of futures.
    pub samples: usize,
    /// The objective's mean value in them.
    pub mean: f64,
    /// The 95 % confidence interval of the true mean.
    pub interval: (f64, f64),
    /// Shares of the futures, rising, each with the value that so many do not exceed.
    pub quantiles: Vec<(f64, f64)>,
    /// By job: its name, and the share of the futures in which it completes after its due date.
    pub late_chance: Vec<(String, f64)>,
}

impl Simulation {
    #[doc(hidden)]
    pub fn new(
        samples: usize,
        (mean, interval): (f64, (f64, f64)),
        quantiles: Vec<(f64, f64)>,
        late_chance: Vec<(String, f64)>,
    ) -> Self {
        Self { samples, mean, interval, quantiles, late_chance }
    }

    /// A job's chance of being late in whole percent. Only never and always are 0 % and 100 %.
    #[doc(hidden)]
    pub fn late_percent(&self, job: usize) -> String {
        match self.late_chance[job].1 * 100.0 {
            percent if 0.0 < percent && percent < 1.0 => "< 1 %".into(),
            percent if 99.0 < percent && percent < 100.0 => "> 99 %".into(),
            percent => format!("{percent:.0} %"),
        }
    }

    /// A value with the decimals that the interval can tell apart.
    pub(super) fn rounded(&self, value: f64) -> String {
        let decimals = (1.0 - (self.interval.1 - self.interval.0).log10().floor()).clamp(0.0, 3.0);
        format!("{value:.0$}", decimals as usize)
    }
}
