//! Steps that wait for each other, and their way through one block of futures.

use rpfs_core::{Criterion, Measure, Objective, SolveError, Time, limits};
use rpfs_plant::hours::Hours;
use rpfs_plant::plant::HORIZON;

use crate::chance::{Factor, Means};
use crate::draws::Futures;
use crate::hours::Shifts;
use crate::{LANES, Lanes};

/// The most failures, and the most periods of a shift, in one step on average.
const MOST_IN_A_STEP: f64 = 1000.0;

/// A shop or a plant, as far as chance needs it. Times are in thousandths.
pub(crate) struct Network {
    pub(crate) jobs: Vec<Job>,
    /// A step's index names its draws.
    pub(crate) steps: Vec<Step>,
    /// The machines, and then the operators.
    pub(crate) resources: Vec<Resource>,
    pub(crate) factor: Option<Factor>,
    /// What [`Step::breakdowns`] points to.
    pub(crate) breakdowns: Vec<Option<Means>>,
}

pub(crate) struct Job {
    pub(crate) name: String,
    pub(crate) due: Option<Time>,
    pub(crate) weight: i64,
    /// When its first open step may start or, if it has none, its completion.
    pub(crate) ready: f64,
}

pub(crate) struct Resource {
    /// Unless it always works.
    pub(crate) hours: Option<Hours>,
    /// The end of what it has begun.
    pub(crate) free: f64,
}

/// An operation, or an oven's run.
#[derive(Default)]
pub(crate) struct Step {
    pub(crate) job: u32,
    pub(crate) breakdowns: Option<u16>,
    pub(crate) time: f64,
    /// From its end until its job can go on.
    pub(crate) wait: f64,
    pub(crate) ties: Option<Box<Ties>>,
}

/// What only a plant's step may have.
#[derive(Default, PartialEq)]
pub(crate) struct Ties {
    pub(crate) operator: Option<usize>,
    pub(crate) earliest: f64,
    pub(crate) is_unbroken: bool,
    /// The jobs that must complete first.
    pub(crate) after: Vec<usize>,
    /// The other jobs in its run, each with its wait.
    pub(crate) sharing: Vec<(usize, f64)>,
}

/// A step's turn. In a sequence of these, each comes after all that it waits for.
#[derive(Clone, Copy)]
pub(crate) struct Turn {
    pub(crate) step: u32,
    pub(crate) machine: Option<u32>,
    pub(crate) setup: f64,
}

/// Lanes that begin a cache line, as a vector across two takes twice as long.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Aligned(pub(crate) Lanes);

/// One block of futures on its way.
#[derive(Default)]
pub(crate) struct State {
    /// By job: when it can go on, which in the end is its completion.
    pub(crate) ready: Vec<Aligned>,
    /// By resource.
    free: Vec<Aligned>,
}

impl Network {
    /// Fails if a step would take for ever to simulate.
    pub(crate) fn checked(self) -> Result<Self, SolveError> {
        let shifts = self.resources.iter().filter_map(|it| it.hours.as_ref()?.shift.as_ref());
        let period = shifts.map(|it| it.0 as f64).fold(f64::INFINITY, f64::min);
        for step in &self.steps {
            let means = self.means(step);
            let failures = means.map_or(0.0, |it| step.time / it.to_failure);
            let length = step.time + means.map_or(0.0, |it| failures * it.to_repair);
            let what = match (failures > MOST_IN_A_STEP, length / period > MOST_IN_A_STEP) {
                (true, _) => "failures",
                (_, true) if step.breakdowns.is_some() => "periods of a shift",
                _ => continue,
            };
            return Err(SolveError::TooLarge(format!(
                "an operation of job {:?} would have more than the limit of {MOST_IN_A_STEP} {what} \
                 on average; the means of breakdowns are in the unit of the times",
                self.jobs[step.job as usize].name
            )));
        }
        Ok(self)
    }

    pub(crate) fn criterion(&self, objective: Objective) -> Criterion {
        let (due, weights): (Vec<_>, Vec<_>) =
            self.jobs.iter().map(|it| (it.due, it.weight)).unzip();
        let decimals = limits::DECIMALS;
        Criterion::of_jobs(objective, (&due, decimals), (&weights, decimals), HORIZON)
    }

    #[inline(always)]
    fn means(&self, step: &Step) -> Option<Means> {
        self.breakdowns[usize::from(step.breakdowns?)]
    }

    /// Writes the working time that a step needs in these futures.
    #[inline(always)]
    pub(crate) fn draw(&self, step: usize, futures: &Futures, work: &mut Aligned) {
        let it = &self.steps[step];
        futures.work((step, it.time), self.factor, self.means(it), &mut work.0);
    }
}

impl State {
    #[inline(always)]
    pub(crate) fn reset(&mut self, network: &Network) {
        self.ready.clear();
        self.ready.extend(network.jobs.iter().map(|it| Aligned([it.ready; LANES])));
        self.free.clear();
        self.free.extend(network.resources.iter().map(|it| Aligned([it.free; LANES])));
    }

    /// Starts a step as early as it can, and lets it take this much working time.
    #[inline(always)]
    pub(crate) fn take(&mut self, network: &Network, turn: Turn, work: &Aligned) {
        let step = &network.steps[turn.step as usize];
        match turn.machine.map(|it| it as usize) {
            Some(machine) if step.ties.is_none() && network.resources[machine].hours.is_none() => {
                let (ready, free) = (&mut self.ready[step.job as usize], &mut self.free[machine]);
                advance(&mut ready.0, &mut free.0, &work.0, turn.setup, step.wait);
            }
            machine => self.take_any(network, step, (machine, turn.setup), &work.0),
        }
    }

    #[inline(always)]
    fn take_any(
        &mut self,
        network: &Network,
        step: &Step,
        (machine, setup): (Option<usize>, f64),
        work: &Lanes,
    ) {
        let none = Ties::default();
        let ties = step.ties.as_deref().unwrap_or(&none);
        let hours = |resource: Option<usize>| network.resources[resource?].hours.as_ref();
        let (mut times, own) = ([ties.earliest; LANES], [(step.job as usize, step.wait)]);
        let jobs = own.iter().chain(&ties.sharing);
        for job in jobs.clone().map(|it| it.0).chain(ties.after.iter().copied()) {
            delay(&mut times, &self.ready[job].0, 0.0);
        }
        if let Some(operator) = ties.operator {
            delay(&mut times, &self.free[operator].0, 0.0);
        }
        if let Some(free) = machine.map(|it| &self.free[it].0) {
            match Shifts::of([hours(machine).filter(|_| setup > 0.0), None]) {
                Some(mut shifts) => delay(&mut times, &free.map(|it| shifts.end(it, setup)), 0.0),
                None => delay(&mut times, free, setup),
            }
        }
        let lanes = times.iter_mut().zip(work);
        match Shifts::of([hours(machine), hours(ties.operator)]) {
            None => lanes.for_each(|(time, work)| *time += work),
            Some(shifts) if ties.is_unbroken => lanes
                .for_each(|(time, work)| *time = shifts.start_unbroken(*time, step.time) + work),
            Some(mut shifts) => lanes.for_each(|(time, &work)| *time = shifts.end(*time, work)),
        }
        for &(job, wait) in jobs {
            delay(&mut self.ready[job].0, &times, wait);
        }
        for resource in machine.into_iter().chain(ties.operator) {
            self.free[resource].0 = times;
        }
    }

    /// The objective's value in each future, in the input's unit.
    #[inline(always)]
    pub(crate) fn values(&self, criterion: &Criterion) -> Lanes {
        let mut values = [0.0; LANES];
        for (job, (Aligned(ends), &due)) in self.ready.iter().zip(&criterion.due).enumerate() {
            let due = due as f64;
            let lanes = values.iter_mut().zip(ends);
            match &criterion.measure {
                Measure::Largest => lanes.for_each(|(it, end)| *it = later(*it, end - due)),
                Measure::Sum(weights) => {
                    let weight = weights[job] as f64;
                    lanes.for_each(|(it, end)| *it += weight * later(end - due, 0.0));
                }
                Measure::Count => lanes.for_each(|(it, &end)| *it += f64::from(end > due)),
            }
        }
        let unit = f64::from(10_u32.pow(criterion.decimals));
        values.iter_mut().for_each(|it| *it /= unit);
        values
    }
}

/// A step that needs only its job and a machine which always works.
#[inline(always)]
fn advance(ready: &mut Lanes, free: &mut Lanes, work: &Lanes, setup: f64, wait: f64) {
    for lane in 0..LANES {
        free[lane] = later(ready[lane], free[lane] + setup) + work[lane];
        ready[lane] = free[lane] + wait;
    }
}

/// Makes `times` no sooner than `lag` after `others`.
#[inline(always)]
fn delay(times: &mut Lanes, others: &Lanes, lag: f64) {
    for lane in 0..LANES {
        times[lane] = later(times[lane], others[lane] + lag);
    }
}

/// One instruction, where `f64::max` takes three for its care of NaN.
#[inline(always)]
fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The steps, which are sorted by time, with each behind those that it waits for. Only steps of time
/// 0 at one moment can change places. If those wait in a circle, it is cut.
pub(crate) fn in_sequence<Earlier: Iterator<Item = usize>>(
    by_time: impl Iterator<Item = usize>,
    count: usize,
    waits_for: impl Fn(usize) -> Earlier,
) -> Vec<usize> {
    let (mut is_seen, mut path, mut sequence) = (vec![false; count], Vec::new(), Vec::new());
    for step in by_time {
        path.extend((!is_seen[step]).then_some(step));
        while let Some(&last) = path.last() {
            is_seen[last] = true;
            match waits_for(last).find(|&it| !is_seen[it]) {
                Some(earlier) => path.push(earlier),
                None => sequence.extend(path.pop()),
            }
        }
    }
    sequence
}
