//! Simulated annealing on a list of steps.

use rand::RngExt;
use rpfs_core::{Cost, Measure, Stop};

use crate::critical::{Wait, ready, waits_before};
use crate::goal::Energy;
use crate::list::List;
use crate::model::Model;
use crate::moves::Moves;
use crate::worker::{Turn, Worker};

/// Temperatures and penalties are in units of a step's mean time: for a maximum, and for a sum or count.
const HOTTEST: [f64; 2] = [0.3, 1.5];
const LEAST_PENALTY: [f64; 2] = [0.3, 1.2];
/// The last temperature as a share of the first.
const COLDEST: f64 = 0.08;
/// A cooling with fewer moves than this for each pair of steps starts colder.
const MOVES_FOR_FULL_HEAT: f64 = 10.0;
/// How often in a cooling the list is sorted by time, and a maximum made sharper.
const STAGES: f64 = 50.0;

/// What an overrun costs. It rises for as long as the search misses limits that it has kept before.
pub(crate) struct Penalty {
    pub(crate) weight: f64,
    least: f64,
}

impl Penalty {
    pub(crate) fn new(least: f64) -> Self {
        Self { weight: least, least }
    }

    pub(crate) fn adapt(&mut self, is_missed: bool, factor: f64) {
        let weight = if is_missed { self.weight * factor } else { self.weight / factor };
        self.weight = weight.clamp(self.least, 1000.0 * self.least);
    }
}

/// The current schedule's energy, in its parts.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    pub(crate) value: f64,
    /// The overrun, and the objective's excess while ties are broken.
    pub(crate) missed: f64,
    pub(crate) overrun: Cost,
}

impl Level {
    pub(crate) fn total(&self, penalty: &Penalty) -> f64 {
        self.value + penalty.weight * self.missed
    }
}

fn level(energy: &Energy, list: &mut List) -> Level {
    let (overrun, completions) = (list.overrun(), list.completions());
    Level {
        value: energy.of(completions),
        missed: energy.excess(completions) + energy.of_overrun(overrun),
        overrun,
    }
}

/// Cools a list, from `heat` times the usual temperature.
pub(crate) fn anneal<'a>(
    worker: &mut Worker<'a>,
    mut turn: Turn,
    (mut list, mut energy): (List<'a>, Energy),
    heat: f64,
) -> Result<(), Stop> {
    let (shared, model) = (worker.shared, worker.shared.model);
    let steps = model.open_steps as f64;
    // A short cooling could not rebuild what a hot start melts.
    let ease = libm::pow(
        (turn.expected(8.0 * steps) / (MOVES_FOR_FULL_HEAT * steps * steps)).min(1.0),
        0.5,
    );
    let is_largest = energy.criterion.measure == Measure::Largest;
    let hottest = heat * ease * HOTTEST[usize::from(!is_largest)];
    let is_unsure = shared.best_score().overrun > shared.bound.overrun;
    let mut penalty = Penalty::new(
        if is_unsure { 5.0 * heat.max(1.0) } else { 1.0 } * LEAST_PENALTY[usize::from(!is_largest)],
    );

    let mut current = level(&energy, &mut list);
    let (mut waits, mut places, mut temperature, mut stage) =
        (Vec::new(), Vec::new(), hottest, -1.0);
    while worker.next(&mut turn)? {
        if worker.has_just_checked() {
            temperature = hottest * libm::pow(COLDEST, turn.progress);
            let is_missed = current.missed > energy.of_overrun(worker.best.overrun);
            penalty.adapt(is_missed, 1.01);
            if (turn.progress * STAGES).floor() > stage {
                stage = (turn.progress * STAGES).floor();
                energy.softness = 2.0 * (1.0 - turn.progress) + 0.1;
                let mut sorted = list.sorted();
                if level(&energy, &mut sorted).total(&penalty)
                    <= level(&energy, &mut list).total(&penalty) + temperature
                {
                    list = sorted;
                }
                current = level(&energy, &mut list);
            }
            find_waits(worker, (&energy, current), &list, &mut waits);
        }
        for _ in 0..8 {
            Moves { model, list: &mut list, random: &mut worker.random, places: &mut places }
                .any(&waits);
            if list.has_changed() {
                break;
            }
        }
        if !list.has_changed() {
            continue;
        }
        list.place();
        let most = current.total(&penalty) + worker.tolerance(temperature);
        // The overrun takes a second pass, which most trials can do without.
        let (value, excess) = (energy.of(list.completions()), energy.excess(list.completions()));
        if value + penalty.weight * excess <= most {
            let overrun = list.overrun();
            let trial = Level { value, missed: excess + energy.of_overrun(overrun), overrun };
            worker.offer(overrun, list.completions(), list.entries());
            if trial.total(&penalty) <= most {
                current = trial;
                list.keep();
                continue;
            }
        }
        list.undo();
    }
    Ok(())
}

/// The waits on the critical path of a costly job, or of a limit that is missed.
pub(crate) fn find_waits(
    worker: &mut Worker,
    (energy, current): (&Energy, Level),
    list: &List,
    waits: &mut Vec<Wait>,
) {
    let model = worker.shared.model;
    waits.clear();
    let job = energy.costly_job(list.completions(), &mut worker.random);
    let last = job.and_then(|job| model.plant.jobs[job].open().last());
    let is_missed = current.overrun > worker.shared.bound.overrun && worker.random.random();
    let missed = is_missed
        .then(|| missed_limit(model, list, worker.random.random_range(0..model.open_steps)));
    if let Some(step) = missed.flatten().or(last) {
        waits_before(model, list, step, waits);
        waits.truncate(if is_missed { 6 } else { usize::MAX });
    }
}

/// The first step from this position on, and round again, that seems to miss a limit.
fn missed_limit(model: &Model, list: &List, from: usize) -> Option<usize> {
    let (before, after) = list.slots().split_at(from);
    let missed = after.iter().chain(before).find(|slot| {
        let (index, step) = (slot.step as usize, &model.steps[slot.step as usize]);
        let job = &model.plant.jobs[step.job as usize];
        let is_too_late =
            index + 1 == job.steps.end && job.deadline.is_some_and(|it| slot.end + step.wait > it);
        is_too_late
            || step.has_a_limit()
                && slot.start > step.fixed.min(ready(model, list, slot).0 + step.slack)
    });
    missed.map(|it| it.step as usize)
}
