//! What is left to chance, as the user states it.

use std::str::FromStr;

use rpfs_core::{ParseError, SolveError, bad_value, limits, nearest, parse_error};

/// The most futures. Each takes eight bytes for the quantiles.
const MOST_SAMPLES: usize = 10_000_000;

/// The factor on each processing time, whose mean is 1. Get one by parsing `uniform:0.2`, which is
/// from 0.8 to 1.2, or `lognormal:0.2`, which has a standard deviation of 0.2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variation(pub(crate) Factor);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Factor {
    Uniform {
        half_width: f32,
    },
    /// `sigma` is the standard deviation of its logarithm.
    Lognormal {
        sigma: f32,
    },
}

impl FromStr for Variation {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let fault = |problem| parse_error(text, problem);
        let (name, spread) = text.split_once(':').unwrap_or_default();
        match (&*name.trim().to_lowercase(), spread.trim().parse::<f64>()) {
            ("uniform", Ok(it @ 0.0..=1.0)) => Ok(Self(Factor::Uniform { half_width: it as f32 })),
            ("lognormal", Ok(it @ 0.0..=10.0)) => {
                Ok(Self(Factor::Lognormal { sigma: libm::log1p(it * it).sqrt() as f32 }))
            }
            ("uniform", Ok(_)) => Err(fault("must be from 0 to 1, as no time is negative")),
            ("lognormal", Ok(_)) => Err(fault("must have a standard deviation from 0 to 10")),
            _ => Err(fault("is not a variation; write uniform:0.2 or lognormal:0.2")),
        }
    }
}

/// Random failures. Get them by parsing `500/40`: a machine fails after a mean of 500 of work, and is
/// repaired in a mean of 40, both exponential. `Saw=500/40` is for one machine or station.
#[derive(Clone, Debug, PartialEq)]
pub struct Breakdowns {
    machine: Option<String>,
    means: Means,
}

/// In thousandths of the input's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Means {
    pub(crate) to_failure: f64,
    pub(crate) to_repair: f64,
}

impl FromStr for Breakdowns {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let (machine, means) =
            text.rsplit_once('=').map_or((None, text), |it| (Some(it.0.trim().into()), it.1));
        let number = |text: &str| text.trim().parse::<f64>().ok();
        let Some((work, repair)) =
            means.split_once('/').and_then(|it| number(it.0).zip(number(it.1)))
        else {
            let problem = "is not the mean work between failures and the mean repair; \
                write 500/40 or MACHINE=500/40";
            return Err(parse_error(text, problem));
        };
        let most = limits::MAGNITUDE as f64;
        if !(0.001..=most).contains(&work) || !(0.0..=most).contains(&repair) {
            let problem = "needs a mean work from 0.001 to 10^9, and a mean repair from 0 to 10^9";
            return Err(parse_error(text, problem));
        }
        Ok(Self { machine, means: Means { to_failure: work * 1e3, to_repair: repair * 1e3 } })
    }
}

/// All that is left to chance.
#[derive(Clone, Debug, Default)]
pub struct Chance {
    /// Of every processing time.
    pub variation: Option<Variation>,
    /// Those of a machine outrank those of its station, and these those of all machines.
    pub breakdowns: Vec<Breakdowns>,
    /// The number of futures.
    pub samples: Option<usize>,
}

impl Chance {
    /// Whether anything is.
    pub fn is_any(&self) -> bool {
        self.variation.is_some() || !self.breakdowns.is_empty()
    }

    /// Finds the mistakes that are such whatever the instance.
    pub fn check(&self) -> Result<(), SolveError> {
        match self.samples {
            Some(samples) if !(2..=MOST_SAMPLES).contains(&samples) => {
                Err(bad_value("samples", samples, format!("from 2 to {MOST_SAMPLES}")))
            }
            _ => Ok(()),
        }
    }

    /// By machine, given each one's name and its station's.
    pub(crate) fn means(&self, machines: &[[&str; 2]]) -> Result<Vec<Option<Means>>, SolveError> {
        let known = machines.as_flattened();
        let mut named = self.breakdowns.iter().filter_map(|it| it.machine.as_deref());
        if let Some(name) = named.find(|name| !known.contains(name)) {
            let like = nearest(name, known.iter().copied()).unwrap_or(known.first().unwrap_or(&""));
            return Err(bad_value("breakdowns", name, format!("on a machine, such as {like:?}")));
        }
        let latest = |name| self.breakdowns.iter().rfind(|it| it.machine.as_deref() == name);
        let of = |&[machine, station]: &[_; 2]| {
            let found = [Some(machine), Some(station), None].into_iter().find_map(latest);
            found.map(|it| it.means).filter(|it| it.to_repair > 0.0)
        };
        Ok(machines.iter().map(of).collect())
    }
}
