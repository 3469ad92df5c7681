//! The paper's random instances.

use std::fmt;
use std::str::FromStr;

use rand::RngExt;

use crate::{Instance, InstanceError, Job, ParseError, Size, Time, choose, stream};

const LONGEST_TIME: i64 = 100;
const HEAVIEST_WEIGHT: i64 = 10;
const LONGEST_TRANSPORT: i64 = 20;
const LONGEST_SETUP: i64 = 50;

/// One of the paper's four settings of due dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scenario(u8);

impl Scenario {
    /// Scenarios 1 to 4.
    pub const ALL: [Self; 4] = [Self(1), Self(2), Self(3), Self(4)];

    /// The number, from 1 to 4.
    pub fn number(self) -> u8 {
        self.0
    }

    /// The paper's T: the larger, the earlier the due dates.
    pub fn tardiness_factor(self) -> f64 {
        if self.0 <= 2 { 0.2 } else { 0.4 }
    }

    /// The paper's R: the width of the range of due dates.
    pub fn range_factor(self) -> f64 {
        if self.0 % 2 == 1 { 0.6 } else { 1.2 }
    }
}

impl FromStr for Scenario {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "a scenario", &Self::ALL, |it| ["1", "2", "3", "4"][usize::from(it.0) - 1])
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Data that the paper's instances do not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Release dates, uniform from 0 to 50 n: about one level's load on a machine.
    Release,
    /// Weights, uniform in 1..=10.
    Weight,
    /// Transport times, uniform in 1..=20.
    Transport,
    /// Setup times, uniform in 1..=50, and 0 between a job and itself.
    Setups,
}

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = &[Self::Release, Self::Weight, Self::Transport, Self::Setups];

    /// The name on the command line, which is also its key in a JSON instance.
    pub fn name(self) -> &'static str {
        match self {
            Self::Release => "release",
            Self::Weight => "weight",
            Self::Transport => "transport",
            Self::Setups => "setups",
        }
    }
}

impl FromStr for Feature {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "a feature", Self::ALL, Self::name)
    }
}

/// Makes random instances. The scenarios of one size and seed share their processing times.
#[derive(Clone, Debug)]
pub struct Generator {
    size: Size,
    seed: u64,
    features: Vec<Feature>,
}

impl Generator {
    /// A generator of the paper's instances.
    pub fn new(size: Size, seed: u64) -> Self {
        Self { size, seed, features: Vec::new() }
    }

    /// Adds a feature. The times, the due dates and the other features stay as they were.
    #[must_use]
    pub fn with(mut self, feature: Feature) -> Self {
        self.features.push(feature);
        self
    }

    /// The instance of one scenario, named as in `8x8x4-s1`.
    ///
    /// It fails only if setups are asked for and the size has too many.
    pub fn instance(&self, scenario: Scenario) -> Result<Instance, InstanceError> {
        let size = self.size;
        let (jobs, machines) = (size.jobs(), size.machines());
        let has = |feature| self.features.contains(&feature);
        let draws = |purpose: &str| stream(self.seed, &format!("{size} {purpose}"));
        let uniform = |purpose: &str, count, least, most| -> Vec<Time> {
            let mut random = draws(purpose);
            (0..count).map(|_| random.random_range(least..=most)).collect()
        };

        let times = uniform("times", size.operations(), 1, LONGEST_TIME);
        let estimate = makespan_estimate(times.chunks(machines)) as f64;
        let (tardiness, range) = (scenario.tardiness_factor(), scenario.range_factor());
        let mut due_draws = draws(&format!("due {scenario}"));
        let releases = uniform("release", jobs, 0, jobs as i64 * LONGEST_TIME / 2);
        let weights = uniform("weight", jobs, 1, HEAVIEST_WEIGHT);

        let mut builder = Instance::builder(format!("{size}-s{scenario}"));
        for (index, times) in times.chunks(size.levels() * machines).enumerate() {
            let share = 1.0 - tardiness + range * (due_draws.random::<f64>() - 0.5);
            let mut job = Job::new(times.chunks(machines).map(|pass| pass.iter().copied()))
                .due((estimate * share).round() as i64);
            if has(Feature::Release) {
                job = job.release(releases[index]);
            }
            if has(Feature::Weight) {
                job = job.weight(weights[index]);
            }
            builder = builder.job(job);
        }
        if has(Feature::Transport) {
            builder = builder.transport(uniform("transport", machines, 1, LONGEST_TRANSPORT));
        }
        if has(Feature::Setups) {
            let mut setups = uniform("setups", size.setups()?, 1, LONGEST_SETUP);
            for matrix in setups.chunks_mut(jobs * jobs) {
                matrix.iter_mut().step_by(jobs + 1).for_each(|to_itself| *to_itself = 0);
            }
            let matrices = setups.chunks(jobs * jobs);
            builder = builder.setups(matrices.map(|it| it.chunks(jobs).map(|row| row.to_vec())));
        }
        builder.build()
    }
}

/// The paper's P, equation (20): a bound on the makespan if each pass were a job of its own.
pub fn makespan_estimate<'a>(passes: impl Iterator<Item = &'a [Time]>) -> Time {
    #[derive(Clone)]
    struct Machine {
        load: Time,
        least_before: Time,
        least_after: Time,
    }
    let mut machines = Vec::new();
    let mut longest_pass = 0;
    for pass in passes {
        let unused = Machine { load: 0, least_before: Time::MAX, least_after: Time::MAX };
        machines.resize(pass.len(), unused);
        let total: Time = pass.iter().sum();
        longest_pass = longest_pass.max(total);
        let mut before = 0;
        for (machine, &time) in machines.iter_mut().zip(pass) {
            machine.load += time;
            machine.least_before = machine.least_before.min(before);
            before += time;
            machine.least_after = machine.least_after.min(total - before);
        }
    }
    machines
        .iter()
        .map(|it| it.least_before + it.load + it.least_after)
        .fold(longest_pass, Time::max)
}
