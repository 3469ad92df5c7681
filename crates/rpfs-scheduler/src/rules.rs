//! Simulated annealing on the dispatching rule. It shapes a plan as a whole: which job goes before which.

use rand::RngExt;
use rpfs_core::{Cost, Measure, Random, Stop, Time};

use crate::annealing::{Level, Penalty};
use crate::dispatch::Dispatcher;
use crate::goal::Energy;
use crate::list::List;
use crate::priorities::Priorities;
use crate::worker::{Turn, Worker};

/// Temperatures and penalties are in units of a step's mean time: for a maximum, and for a sum or count.
/// The second temperature is for each job.
const HOTTEST: [f64; 2] = [0.35, 0.12];
const LEAST_PENALTY: [f64; 2] = [0.5, 3.0];
/// The last temperature as a share of the first.
const COLDEST: f64 = 0.1;
/// A cooling with fewer moves than this for each pair of jobs starts colder.
const MOVES_FOR_FULL_HEAT: f64 = 100.0;
/// The first so many moves change only the rule as a whole, and later this share of them does.
const FIRST_MOVES: f64 = 150.0;
const SHARE_OF_WHOLE_MOVES: f64 = 0.12;

/// A dispatcher, and the best rule that it has had.
pub(crate) struct Rules<'a> {
    dispatcher: Dispatcher<'a>,
    best: Priorities,
    /// Whether the rule as a whole is still to be chosen.
    is_new: bool,
}

impl<'a> Rules<'a> {
    pub(crate) fn new(worker: &Worker<'a>) -> Self {
        let dispatcher = Dispatcher::new(worker.shared.model);
        let best = dispatcher.keys.for_objective(&worker.shared.criteria[0], 0.0);
        Self { dispatcher, best, is_new: true }
    }

    /// Offers the schedule of the plain rule by due date, or else of the one for the objective.
    pub(crate) fn offer_one(&mut self, worker: &mut Worker, is_plain: bool) {
        let rule = if is_plain { self.dispatcher.keys.by_due_date() } else { self.best.clone() };
        let overrun = self.dispatcher.run(&rule);
        worker.offer(overrun, &self.dispatcher.state.ready, &self.dispatcher.entries);
    }

    /// The list of the best rule, with each job's date moved at random by up to `share` of a job's work.
    pub(crate) fn list(&mut self, share: f64, random: &mut Random) -> List<'a> {
        let (mut rule, size) = (self.best.clone(), share * self.dispatcher.keys.mean_work);
        rule.dates.iter_mut().for_each(|date| *date += size * random.random_range(-1.0..1.0));
        self.dispatcher.run(&rule);
        List::new(self.dispatcher.model, self.dispatcher.entries.clone())
    }

    fn try_rule(&mut self, worker: &mut Worker, energy: &Energy, rule: &Priorities) -> Level {
        let overrun = self.dispatcher.run(rule);
        let completions = &self.dispatcher.state.ready;
        worker.offer(overrun, completions, &self.dispatcher.entries);
        Level {
            value: energy.of(completions),
            missed: energy.excess(completions) + energy.of_overrun(overrun),
            overrun,
        }
    }

    /// Cools the best rule so far. Gives the least value that it has reached.
    pub(crate) fn anneal(
        &mut self,
        worker: &mut Worker,
        mut turn: Turn,
        energy: Energy,
    ) -> Result<Cost, Stop> {
        let model = worker.shared.model;
        let (jobs, expected) =
            (model.plant.jobs.len() as f64, turn.expected(120.0 * model.open_steps as f64));
        let is_largest = energy.criterion.measure == Measure::Largest;
        let ease = libm::pow((expected / (MOVES_FOR_FULL_HEAT * jobs * jobs)).min(1.0), 0.3);
        let hottest = ease * if is_largest { HOTTEST[0] } else { HOTTEST[1] * jobs };
        let mut penalty = Penalty::new(LEAST_PENALTY[usize::from(!is_largest)]);

        let worst = Level { value: f64::INFINITY, missed: 0.0, overrun: 0 };
        let (mut current, mut least) =
            ((worst, self.best.clone(), model.at_first.ready.clone()), worst);
        let mut rule = self.best.clone();
        let mut reached = Cost::MAX;
        while worker.next(&mut turn)? {
            rule.clone_from(&current.1);
            let is_choosing = self.is_new && turn.progress < (FIRST_MOVES / expected).min(0.4);
            if current.0.value < f64::INFINITY {
                self.change(&mut rule, is_choosing, (&energy, &current.2), &mut worker.random);
            }
            let trial = self.try_rule(worker, &energy, &rule);
            if (trial.missed, trial.value) < (least.missed, least.value)
                || least.value == f64::INFINITY
            {
                (least, self.best) = (trial, rule.clone());
                reached =
                    energy.criterion.cost(self.dispatcher.state.ready.iter().copied().enumerate());
            }
            let temperature = hottest * libm::pow(COLDEST, turn.progress);
            if trial.total(&penalty) <= current.0.total(&penalty) + worker.tolerance(temperature) {
                current.0 = trial;
                std::mem::swap(&mut current.1, &mut rule);
                current.2.copy_from_slice(&self.dispatcher.state.ready);
            }
            penalty.adapt(
                current.0.overrun > worker.shared.bound.overrun
                    || current.0.missed > energy.of_overrun(current.0.overrun),
                1.0 + 20.0 / expected.max(100.0),
            );
        }
        self.is_new = false;
        Ok(reached)
    }

    fn change(
        &self,
        rule: &mut Priorities,
        is_choosing: bool,
        (energy, completions): (&Energy, &[Time]),
        random: &mut Random,
    ) {
        let (keys, jobs) = (&self.dispatcher.keys, rule.dates.len());
        if is_choosing || random.random_bool(SHARE_OF_WHOLE_MOVES) {
            match random.random_range(0..4) {
                0 if is_choosing => {
                    rule.dates =
                        keys.for_objective(energy.criterion, random.random_range(0.0..4.0)).dates
                }
                0 | 1 => learn_from(rule, energy, completions, random),
                _ => change_factors(rule, random),
            }
            return;
        }
        for _ in 0..=(random.random::<u32>().trailing_zeros() as f64 * 0.6) as u32 {
            let size =
                3.0 * keys.mean_work * libm::pow(0.03, random.random()) * random.random::<f64>();
            let (job, other) = (random.random_range(0..jobs), random.random_range(0..jobs));
            let draw: f64 = random.random();
            if draw < 0.3 {
                rule.dates[energy.costly_job(completions, random).unwrap_or(job)] -= size;
            } else if draw < 0.5 {
                // With the nearest of a few, or most trades would be far too large.
                let others =
                    (0..1 << random.random_range(0..5)).map(|_| random.random_range(0..jobs));
                let distance = |&it: &usize| {
                    if it == job { u64::MAX } else { completions[it].abs_diff(completions[job]) }
                };
                rule.dates.swap(job, others.min_by_key(distance).unwrap_or(other));
            } else {
                rule.dates[job] += if random.random_bool(0.6) { size } else { -size };
            }
        }
    }
}

/// Moves every job's date by how it has fared.
fn learn_from(rule: &mut Priorities, energy: &Energy, completions: &[Time], random: &mut Random) {
    let (rate, due) = (libm::pow(0.02, random.random()), &energy.criterion.due);
    let mean = completions.iter().map(|&it| it as f64).sum::<f64>() / completions.len() as f64;
    let is_largest = energy.criterion.measure == Measure::Largest;
    let gives_up = !is_largest && random.random();
    for ((date, &end), &due) in rule.dates.iter_mut().zip(completions).zip(due) {
        let lateness = ((end - due) as f64).max(-mean.abs());
        // For a sum it may pay to give up on the late ones.
        *date += rate
            * if gives_up {
                lateness.max(0.0)
            } else if is_largest {
                -lateness
            } else {
                -lateness.min(0.0)
            };
    }
}

fn change_factors(rule: &mut Priorities, random: &mut Random) {
    let size = libm::pow(0.1, random.random());
    let factors = [
        (&mut rule.lead, 3.0, -8.0, 8.0),
        (&mut rule.brevity, 10.0, -10.0, 100.0),
        (&mut rule.arrival, 1.0, -0.5, 8.0),
        (&mut rule.setup, 20.0, 0.0, 200.0),
        (&mut rule.queue_share, 0.5, 0.0, 1.5),
        (&mut rule.patience, 0.4, 0.0, 1.0),
        (&mut rule.foresight, 2.0, 0.0, 20.0),
    ];
    for (factor, step, least, most) in factors {
        if random.random_ratio(1, 3) {
            *factor = (*factor + size * step * random.random_range(-1.0..1.0)).clamp(least, most);
        }
    }
}
