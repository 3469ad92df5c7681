//! The paper's simulated annealing.

use std::time::Duration;

use rand::RngExt;
use rpfs_core::{Cost, JobId, Parameters, Random, Run, Search, SolveError, Solver, Stop, Swap};

use crate::neighbourhood::{Neighbourhood, Neighbours};
use crate::{Endless, Start};

/// The method `sa`.
#[derive(Clone, Debug)]
pub struct Annealing {
    stages: u32,
    initial_temperature: Option<f64>,
    final_temperature: f64,
    sample: usize,
    returns_last: bool,
    start: Start,
    neighbourhood: Neighbourhood,
}

impl Annealing {
    /// Reads the parameters; the defaults are the paper's.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self {
            stages: parameters.number(
                "stages",
                50,
                1..=1_000_000,
                "temperatures, the paper's N",
            )?,
            initial_temperature: parameters.optional(
                "initial-temperature",
                0.0..=1e18,
                "T0 in the input's unit; if not set, the mean absolute change over some moves",
            )?,
            final_temperature: parameters.number(
                "final-temperature",
                0.0,
                0.0..=1e18,
                "Tf in the input's unit",
            )?,
            sample: parameters.number("sample", 20, 1..=100_000, "moves that estimate T0")?,
            returns_last: parameters.choice(
                "result",
                &[("best", false), ("last", true)],
                "the order returned: the best seen, or the last, as in the paper's pseudo-code",
            )?,
            start: Start::configure(parameters)?,
            neighbourhood: Neighbourhood::configure(parameters, "neighbourhood")?,
        })
    }

    fn begin(&self, search: &mut Search) -> Result<Walk, Stop> {
        let mut random = search.run().random("sa");
        let order = self.start.order(search, &mut random)?;
        let cost = search.cost(&order)?;
        search.track_mean(&[cost]);
        let neighbours = Neighbours::new(self.neighbourhood);
        Ok(Walk { order, cost, random, neighbours, changes: Vec::new(), draws: Vec::new() })
    }

    fn anneal(&self, search: &mut Search, walk: &mut Walk) -> Endless {
        let ranking = search.run().ranking();
        let ticks = f64::from(10_u32.pow(ranking.first().decimals)) * ranking.span() as f64;
        let hottest = match self.initial_temperature {
            Some(given) => given * ticks,
            None => walk.mean_change(search, self.sample)?,
        };
        let coldest = self.final_temperature * ticks;

        let span = Span::rest_of_budget(search);
        for stage in 1..self.stages {
            let temperature = temperature(hottest, coldest, stage, self.stages);
            while let room @ 1.. = span.room(search, stage, self.stages) {
                walk.step(search, temperature, room)?;
            }
        }
        loop {
            walk.step(search, coldest, u64::MAX)?;
        }
    }
}

impl Solver for Annealing {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let mut search = run.search();
        let mut walk = match self.begin(&mut search) {
            Ok(walk) => walk,
            Err(stop) => return Ok(stop),
        };
        let Err(stop) = self.anneal(&mut search, &mut walk);
        if self.returns_last {
            run.settle_on(&walk.order);
        }
        Ok(stop)
    }
}

/// Equation (18), for a `draw` that is uniform in [0, 1).
pub(crate) fn accepts(increase: Cost, temperature: f64, draw: f64) -> bool {
    // The detour is for speed: converting 128 bits to a float is a library call.
    let worse_by = || i64::try_from(increase).map_or_else(|_| increase as f64, |it| it as f64);
    increase <= 0 || (temperature > 0.0 && draw < libm::exp(-worse_by() / temperature))
}

/// Equation (19): a straight line that reaches `coldest` in the last stage.
fn temperature(hottest: f64, coldest: f64, stage: u32, stages: u32) -> f64 {
    hottest - f64::from(stage) * (hottest - coldest) / f64::from(stages)
}

/// The budget that the stages share equally.
enum Span {
    Evaluations { first: u64, count: u64 },
    Time { first: Duration, length: Duration },
}

impl Span {
    fn rest_of_budget(search: &Search) -> Self {
        let (budget, first) = (search.run().monitor.budget(), search.evaluations());
        match (budget.evaluations, budget.time) {
            (Some(limit), _) => Self::Evaluations { first, count: limit - first },
            (None, Some(limit)) => {
                let first = search.run().monitor.elapsed();
                Self::Time { first, length: limit.saturating_sub(first) }
            }
            (None, None) => Self::Evaluations { first, count: budget.stall.unwrap_or(0) },
        }
    }

    /// The evaluations that `stage` may still make.
    fn room(&self, search: &Search, stage: u32, stages: u32) -> u64 {
        match *self {
            Self::Evaluations { first, count } => {
                share(count, stage, stages).saturating_sub(search.evaluations() - first)
            }
            Self::Time { first, length } => {
                if search.run().monitor.elapsed() - first < length / stages * stage {
                    u64::MAX
                } else {
                    0
                }
            }
        }
    }
}

/// The evaluations made by the end of `stage`.
fn share(count: u64, stage: u32, stages: u32) -> u64 {
    (u128::from(count) * u128::from(stage) / u128::from(stages)) as u64
}

/// The current order, and the changes that will be proposed next, each with its draw.
struct Walk {
    order: Vec<JobId>,
    cost: Cost,
    random: Random,
    neighbours: Neighbours,
    changes: Vec<Swap>,
    draws: Vec<f64>,
}

impl Walk {
    fn mean_change(&mut self, search: &mut Search, sample: usize) -> Result<f64, Stop> {
        let (kind, mut costs) = (self.neighbours.kind, Vec::new());
        let changes: Vec<_> =
            (0..sample).map(|_| kind.draw(&mut self.random, self.order.len())).collect();
        for changes in changes.chunks(Neighbours::MOST) {
            costs.extend_from_slice(search.score(self.neighbours.batch(&self.order, changes))?);
        }
        Ok(mean_absolute_change(self.cost, &costs))
    }

    /// Proposes up to `room` changes and makes the first that is accepted.
    ///
    /// Proposals that were scored ahead but not reached stay in line, so the walk is the same
    /// however far it looks ahead.
    fn step(&mut self, search: &mut Search, temperature: f64, room: u64) -> Result<(), Stop> {
        let (kind, ahead) = (self.neighbours.kind, room.min(search.lanes() as u64) as usize);
        while self.changes.len() < ahead {
            self.changes.push(kind.draw(&mut self.random, self.order.len()));
            self.draws.push(self.random.random());
        }
        let batch = self.neighbours.batch(&self.order, &self.changes[..ahead]);
        let accepted = search.first(batch, |index, cost| {
            accepts(cost - self.cost, temperature, self.draws[index])
        })?;
        if let Some((index, cost)) = accepted {
            kind.apply(self.changes[index], &mut self.order);
            self.cost = cost;
        }
        search.track_mean(&[self.cost]);
        let proposed = accepted.map_or(ahead, |(index, _)| index + 1);
        self.changes.drain(..proposed);
        self.draws.drain(..proposed);
        Ok(())
    }
}

fn mean_absolute_change(cost: Cost, neighbours: &[Cost]) -> f64 {
    neighbours.iter().map(|other| other.abs_diff(cost) as f64).sum::<f64>()
        / neighbours.len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_worse_order_passes_with_the_probability_of_equation_18() {
        // exp(-10 / 20) = 0.60653...
        assert!(accepts(10, 20.0, 0.6065));
        assert!(!accepts(10, 20.0, 0.6066));
    }

    #[test]
    fn at_zero_temperature_only_what_is_no_worse_passes() {
        assert!(!accepts(1, 0.0, 0.0));
        assert!(accepts(0, 0.0, 0.999));
        assert!(accepts(-5, 0.0, 0.999));
    }

    #[test]
    fn temperature_falls_as_in_equation_19() {
        let line = [1, 25, 49, 50].map(|stage| temperature(100.0, 0.0, stage, 50));
        assert_eq!(line, [98.0, 50.0, 2.0, 0.0]);
        assert_eq!(temperature(100.0, 20.0, 1, 4), 80.0);
    }

    #[test]
    fn stages_share_the_budget_equally() {
        assert_eq!([1, 2, 3, 4].map(|stage| share(10, stage, 4)), [2, 5, 7, 10]);
        assert_eq!(share(u64::MAX, 50, 50), u64::MAX);
    }

    #[test]
    fn t0_counts_gains_and_losses_alike() {
        assert_eq!(mean_absolute_change(100, &[90, 100, 130, 104]), 11.0);
    }
}
