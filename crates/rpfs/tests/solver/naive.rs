//! A simulation as anybody would write it: one future after another, and a clock to the next failure
//! on each machine. It shares no code with `simulate`. The benchmark times it too.

use std::f64::consts::TAU;

use rand::RngExt;
use rpfs::{Instance, Timetable};
use rpfs_core::Random;

/// The factor on each time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Factor {
    Uniform(f64),
    Lognormal(f64),
}

struct Operation {
    job: usize,
    copy: usize,
    time: f64,
    setup: f64,
    transport: f64,
}

/// For whole times above 0.
pub(crate) struct Naive<'a> {
    instance: &'a Instance,
    /// By planned start.
    operations: Vec<Operation>,
    /// By copy.
    pauses: Vec<Vec<(f64, f64)>>,
}

impl<'a> Naive<'a> {
    pub(crate) fn new(timetable: &Timetable<'a>) -> Self {
        let instance = timetable.instance();
        let copies = (0..instance.machines())
            .flat_map(|machine| (0..instance.copies(machine)).map(move |copy| (machine, copy)));
        let copies: Vec<_> = copies.collect();
        let mut operations: Vec<_> = timetable.operations().collect();
        operations.sort_by_key(|it| it.start);
        let operations = operations.iter().map(|it| Operation {
            job: it.job,
            copy: copies.iter().position(|&copy| copy == (it.machine, it.copy)).unwrap(),
            time: instance.times(it.job, it.level)[it.machine] as f64,
            setup: it.setup as f64,
            transport: instance.transport(it.machine) as f64,
        });
        let pauses = |&(machine, copy): &(usize, usize)| {
            instance.pauses(machine, copy).take(500).map(|it| (it.0 as f64, it.1 as f64)).collect()
        };
        Self {
            instance,
            operations: operations.collect(),
            pauses: copies.iter().map(pauses).collect(),
        }
    }

    /// Each job's completion in one future. `breakdowns` has the mean work and the mean repair.
    pub(crate) fn future(
        &self,
        factor: Factor,
        breakdowns: Option<(f64, f64)>,
        random: &mut Random,
    ) -> Vec<f64> {
        let exponential =
            |mean: f64, random: &mut Random| -mean * (1.0 - random.random::<f64>()).ln();
        let jobs = self.instance.jobs();
        let mut ready: Vec<_> = (0..jobs).map(|job| self.instance.release(job) as f64).collect();
        let (mut ends, mut free) = (vec![0.0; jobs], vec![0.0; self.pauses.len()]);
        let first_failure = |_| breakdowns.map_or(0.0, |it| exponential(it.0, random));
        let mut to_failure: Vec<_> = (0..free.len()).map(first_failure).collect();
        let sigma = if let Factor::Lognormal(it) = factor { (it * it).ln_1p().sqrt() } else { 0.0 };
        for it in &self.operations {
            let mut work = it.time
                * match factor {
                    Factor::Uniform(half) => 1.0 + half * (2.0 * random.random::<f64>() - 1.0),
                    Factor::Lognormal(_) => {
                        let normal =
                            exponential(2.0, random).sqrt() * (TAU * random.random::<f64>()).cos();
                        (sigma * normal - sigma * sigma / 2.0).exp()
                    }
                };
            if let Some((between, repair)) = breakdowns {
                to_failure[it.copy] -= work;
                while to_failure[it.copy] < 0.0 {
                    work += exponential(repair, random);
                    to_failure[it.copy] += exponential(between, random);
                }
            }
            let pauses = &self.pauses[it.copy];
            let start = ready[it.job].max(end(pauses, free[it.copy], it.setup));
            free[it.copy] = end(pauses, start, work);
            (ends[it.job], ready[it.job]) = (free[it.copy], free[it.copy] + it.transport);
        }
        ends
    }

    pub(crate) fn tmax(&self, ends: &[f64]) -> f64 {
        let late = |(job, end): (usize, &f64)| end - self.instance.due(job).unwrap_or(0) as f64;
        ends.iter().enumerate().map(late).fold(0.0, f64::max)
    }
}

fn end(pauses: &[(f64, f64)], start: f64, work: f64) -> f64 {
    let mut end = start + work;
    for &(from, to) in pauses {
        if work == 0.0 || from >= end {
            break;
        }
        end += (to - from.max(start)).max(0.0);
    }
    end
}
