//! The flags that say how long to search, and on what.

use std::time::Duration;

use rpfs::{Decimal, Options, parse_duration};

const BUDGET: &str = "Budget (the first limit reached ends the run)";

#[derive(clap::Args)]
pub(crate) struct Budget {
    /// The seed of the random choices
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// The most threads for auto, bb, ig, beam and mip [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Such as 500ms, 10s, 5m or 2h [default: 10s with no other limit; none for mip and bb]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration, help_heading = BUDGET)]
    time_limit: Option<Duration>,
    /// Orders to score. The run then repeats exactly, on one thread
    #[arg(long, value_name = "N", help_heading = BUDGET)]
    evaluations: Option<u64>,
    /// Evaluations in a row without a better order
    #[arg(long, value_name = "N", help_heading = BUDGET)]
    stall: Option<u64>,
    /// A value that is good enough
    #[arg(long, value_name = "V", allow_negative_numbers = true, help_heading = BUDGET)]
    target: Option<Decimal>,
}

impl Budget {
    pub(crate) fn apply(&self, mut options: Options) -> Options {
        options = self.threads.into_iter().fold(options.seed(self.seed), Options::threads);
        options = self.time_limit.into_iter().fold(options, Options::time_limit);
        options = self.evaluations.into_iter().fold(options, Options::evaluations);
        options = self.stall.into_iter().fold(options, Options::stall);
        self.target.into_iter().fold(options, Options::target)
    }
}
