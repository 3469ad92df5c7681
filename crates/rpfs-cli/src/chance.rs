//! The flags that leave something to chance.

use rpfs::{Breakdowns, Options, Variation};

const CHANCE: &str = "Chance";

#[derive(clap::Args)]
pub(crate) struct Chance {
    /// Multiply each time by a draw of mean 1: uniform:0.2 is from 0.8 to 1.2, and lognormal:0.2 has
    /// a standard deviation of 0.2
    #[arg(long, value_name = "KIND:SPREAD", help_heading = CHANCE)]
    vary: Option<Variation>,
    /// With 500/40, a machine fails after a mean of 500 of work and is repaired in a mean of 40; may
    /// be repeated
    #[arg(long, value_name = "[MACHINE=]WORK/REPAIR", help_heading = CHANCE)]
    breakdowns: Vec<Breakdowns>,
    /// The futures to draw from the seed [default: 10000, and 2048 to search by; fewer in a large shop]
    #[arg(long, value_name = "N", help_heading = CHANCE)]
    samples: Option<usize>,
}

impl Chance {
    pub(crate) fn is_any(&self) -> bool {
        self.vary.is_some() || !self.breakdowns.is_empty()
    }

    pub(crate) fn apply(&self, mut options: Options) -> Options {
        options = self.vary.into_iter().fold(options, Options::vary);
        options = self.samples.into_iter().fold(options, Options::samples);
        self.breakdowns.iter().cloned().fold(options, Options::breakdowns)
    }
}
