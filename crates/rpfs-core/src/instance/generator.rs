//! The paper's random instances, and random shops that go beyond it.

use std::fmt;
use std::str::FromStr;

use rand::RngExt;

use crate::{
    Decimal, Down, Instance, InstanceBuilder, InstanceError, Job, ParseError, Random, Shifts, Size,
    Time, choose, parse_error, stream,
};

const LONGEST_TIME: i64 = 100;
const HEAVIEST_WEIGHT: i64 = 10;
const LONGEST_TRANSPORT: i64 = 20;
const LONGEST_SETUP: i64 = 50;
const SHARE_SKIPPED: f64 = 0.2;
const MOST_COPIES: i64 = 3;
const PERIOD: Time = 480;
const OPEN: Time = 320;
const OPEN_WITH_OVERTIME: Time = 400;
const SHARE_WITH_OVERTIME: f64 = 0.25;
const SHORTEST_BREAKDOWN: Time = 50;
const LONGEST_BREAKDOWN: Time = 200;

/// A setting of due dates: one of the paper's four, or any factors T and R, parsed from `0.3/0.8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scenario {
    /// T and R, in thousandths.
    tardiness: u16,
    range: u16,
}

impl Scenario {
    /// Scenarios 1 to 4.
    pub const ALL: [Self; 4] = [
        Self { tardiness: 200, range: 600 },
        Self { tardiness: 200, range: 1200 },
        Self { tardiness: 400, range: 600 },
        Self { tardiness: 400, range: 1200 },
    ];

    /// The number, from 1 to 4, or 0 for factors that are not the paper's.
    pub fn number(self) -> u8 {
        Self::ALL.iter().position(|&it| it == self).map_or(0, |index| index as u8 + 1)
    }

    /// The paper's T: the larger, the earlier the due dates.
    pub fn tardiness_factor(self) -> f64 {
        f64::from(self.tardiness) / 1000.0
    }

    /// The paper's R: the width of the range of due dates.
    pub fn range_factor(self) -> f64 {
        f64::from(self.range) / 1000.0
    }

    /// What stands for it in an instance's name.
    fn suffix(self) -> String {
        match self.number() {
            0 => format!("T{}-R{}", self.tardiness_factor(), self.range_factor()),
            number => format!("s{number}"),
        }
    }
}

impl FromStr for Scenario {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let factor = |text: &str| {
            let factor: Decimal = text.trim().parse().ok()?;
            let thousandths = factor.floor_units(3);
            let fits =
                Decimal::new(thousandths, 3) == factor && (0..=10_000).contains(&thousandths);
            fits.then_some(thousandths as u16)
        };
        let found = match text.split_once('/') {
            Some((t, r)) => {
                factor(t).zip(factor(r)).map(|(tardiness, range)| Self { tardiness, range })
            }
            None => Self::ALL.into_iter().find(|it| it.to_string() == text.trim()),
        };
        let advice = "is not a scenario; choose from 1, 2, 3, 4, or give the factors T/R, as in \
            0.3/0.8, each from 0 to 10 with up to three decimals";
        found.ok_or_else(|| parse_error(text, advice))
    }
}

impl fmt::Display for Scenario {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.number() {
            0 => f.pad(&format!("{}/{}", self.tardiness_factor(), self.range_factor())),
            number => number.fmt(f),
        }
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
    /// A job skips each machine with a chance of 0.2, but never all of a level.
    Skips,
    /// Each job's levels are uniform from 1 to L, and one job has all L.
    Uneven,
    /// Each machine's copies are uniform in 1..=3, and one machine has at least 2.
    Copies,
    /// The shop is open for the first 320 of every 480; a machine has a chance of 0.25 to have 400.
    Shifts,
    /// One copy of each machine breaks down once, for a time uniform in 50..=200.
    Down,
    /// Levels interleave.
    Interleave,
}

impl Feature {
    /// The features that leave the structure of the paper's shop as it is.
    pub const ALL: &[Self] = &[Self::Release, Self::Weight, Self::Transport, Self::Setups];

    /// The features of a real shop, which go beyond the paper's.
    pub const SHOP: &[Self] =
        &[Self::Skips, Self::Uneven, Self::Copies, Self::Shifts, Self::Down, Self::Interleave];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Release => "release",
            Self::Weight => "weight",
            Self::Transport => "transport",
            Self::Setups => "setups",
            Self::Skips => "skips",
            Self::Uneven => "uneven",
            Self::Copies => "copies",
            Self::Shifts => "shifts",
            Self::Down => "down",
            Self::Interleave => "interleave",
        }
    }
}

impl FromStr for Feature {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        choose(text, "a feature", &[Self::ALL, Self::SHOP].concat(), Self::name)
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

    /// Adds a feature. The times stay as they were, and so do the due dates, unless it changes how
    /// much work there is or how fast the shop does it.
    #[must_use]
    pub fn with(mut self, feature: Feature) -> Self {
        self.features.push(feature);
        self
    }

    /// The instance of one scenario, named as in `8x8x4-s1` or `8x8x4-T0.3-R0.8`.
    ///
    /// It fails only if the size is past a limit on setups or on interleaved passes.
    pub fn instance(&self, scenario: Scenario) -> Result<Instance, InstanceError> {
        let size = self.size;
        let (jobs, machines) = (size.jobs(), size.machines());
        let routes = self.routes();
        let copies = self.copies();
        let estimate = self.estimate(&routes, &copies);
        let (tardiness, range) = (scenario.tardiness_factor(), scenario.range_factor());
        let mut due_draws = self.draws(&format!("due {scenario}"));
        let releases = self.uniform("release", jobs, 0, jobs as i64 * LONGEST_TIME / 2);
        let weights = self.uniform("weight", jobs, 1, HEAVIEST_WEIGHT);

        let mut builder = Instance::builder(format!("{size}-{}", scenario.suffix()));
        for (index, route) in routes.iter().enumerate() {
            let share = 1.0 - tardiness + range * (due_draws.random::<f64>() - 0.5);
            let levels =
                route.chunks(machines).map(|it| it.iter().map(|&it| (it > 0).then_some(it)));
            let mut job = Job::skipping(levels).due((estimate as f64 * share).round() as i64);
            if self.has(Feature::Release) {
                job = job.release(releases[index]);
            }
            if self.has(Feature::Weight) {
                job = job.weight(weights[index]);
            }
            builder = builder.job(job);
        }
        if self.has(Feature::Transport) {
            builder = builder.transport(self.uniform("transport", machines, 1, LONGEST_TRANSPORT));
        }
        if self.has(Feature::Setups) {
            let mut setups = self.uniform("setups", size.setups()?, 1, LONGEST_SETUP);
            for matrix in setups.chunks_mut(jobs * jobs) {
                matrix.iter_mut().step_by(jobs + 1).for_each(|to_itself| *to_itself = 0);
            }
            let matrices = setups.chunks(jobs * jobs);
            builder = builder.setups(matrices.map(|it| it.chunks(jobs).map(|row| row.to_vec())));
        }
        builder =
            self.add_hours(builder, &copies, estimate).interleave(self.has(Feature::Interleave));
        builder.copies(copies.into_iter().map(|count| count as usize)).build()
    }

    fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    fn draws(&self, purpose: &str) -> Random {
        stream(self.seed, &format!("{} {purpose}", self.size))
    }

    fn uniform(&self, purpose: &str, count: usize, least: i64, most: i64) -> Vec<i64> {
        let mut random = self.draws(purpose);
        (0..count).map(|_| random.random_range(least..=most)).collect()
    }

    /// By job: its times by level and then machine, with 0 for what it skips.
    fn routes(&self) -> Vec<Vec<Time>> {
        let (jobs, machines, levels) = (self.size.jobs(), self.size.machines(), self.size.levels());
        let mut times = self.uniform("times", self.size.operations(), 1, LONGEST_TIME);
        if self.has(Feature::Skips) {
            let mut random = self.draws("skips");
            for pass in times.chunks_mut(machines) {
                let kept = index(&mut random, machines);
                let time = pass[kept];
                pass.iter_mut()
                    .filter(|_| random.random_bool(SHARE_SKIPPED))
                    .for_each(|it| *it = 0);
                if pass.iter().all(|&it| it == 0) {
                    pass[kept] = time;
                }
            }
        }
        let mut routes: Vec<_> = times.chunks(levels * machines).map(<[Time]>::to_vec).collect();
        if self.has(Feature::Uneven) {
            let mut random = self.draws("uneven");
            let whole = index(&mut random, jobs);
            for job in (0..jobs).filter(|&job| job != whole) {
                routes[job].truncate((1 + index(&mut random, levels)) * machines);
            }
        }
        routes
    }

    fn copies(&self) -> Vec<i64> {
        let machines = self.size.machines();
        if !self.has(Feature::Copies) {
            return vec![1; machines];
        }
        let mut copies = self.uniform("copies", machines, 1, MOST_COPIES);
        let doubled = &mut copies[index(&mut self.draws("doubled"), machines)];
        *doubled = 2.max(*doubled);
        copies
    }

    /// What the due dates are drawn around: the paper's P, for this shop's work and hours.
    fn estimate(&self, routes: &[Vec<Time>], copies: &[i64]) -> Time {
        let shares = routes.iter().flatten().zip(copies.iter().cycle());
        let shares: Vec<_> = shares.map(|(time, count)| (time + count - 1) / count).collect();
        let mut estimate = makespan_estimate(shares.chunks(copies.len()));
        // With less work for each machine, the longest job may be what decides.
        if [Feature::Skips, Feature::Uneven, Feature::Copies].into_iter().any(|it| self.has(it)) {
            estimate = routes.iter().map(|route| route.iter().sum()).fold(estimate, Time::max);
        }
        if self.has(Feature::Shifts) {
            estimate += estimate / OPEN * (PERIOD - OPEN);
        }
        if self.has(Feature::Down) {
            estimate += (SHORTEST_BREAKDOWN + LONGEST_BREAKDOWN) / 2;
        }
        estimate
    }

    fn add_hours(
        &self,
        mut builder: InstanceBuilder,
        copies: &[i64],
        end: Time,
    ) -> InstanceBuilder {
        let machines = || (1..).map(|number| format!("M{number}")).zip(copies);
        if self.has(Feature::Shifts) {
            let mut random = self.draws("shifts");
            builder = builder.shifts(Shifts::new(PERIOD, [(0, OPEN)]));
            for (machine, _) in machines().filter(|_| random.random_bool(SHARE_WITH_OVERTIME)) {
                builder =
                    builder.shifts(Shifts::new(PERIOD, [(0, OPEN_WITH_OVERTIME)]).on(machine));
            }
        }
        if self.has(Feature::Down) {
            let mut random = self.draws("down");
            for (machine, &count) in machines() {
                let from = random.random_range(0..=end);
                let to = from + random.random_range(SHORTEST_BREAKDOWN..=LONGEST_BREAKDOWN);
                builder = builder
                    .down(Down::new(from, to).on_copy(machine, index(&mut random, count as usize)));
            }
        }
        builder
    }
}

/// One of `count`, drawn alike on every platform.
fn index(random: &mut Random, count: usize) -> usize {
    random.random_range(0..count as u32) as usize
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
