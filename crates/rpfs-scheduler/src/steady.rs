//! Simulated annealing that stays near an earlier plan: each changed step has a price.
//!
//! The price goes with the temperature. Otherwise the many moves that make no difference to the value
//! would soon have changed every step.

use std::sync::Mutex;

use rand::RngExt;
use rpfs_core::{Cost, Criterion, Measure, Stop, lock};

use crate::annealing::{Level, Penalty, find_waits};
use crate::changes::{Candidates, Changes};
use crate::goal::{Energy, Score};
use crate::list::List;
use crate::moves::Moves;
use crate::placing::{ANY, Entry};
use crate::worker::{Turn, Worker};

/// How often in a cooling the list is sorted by time.
const STAGES: f64 = 50.0;
/// The first temperature, in mean times of a step: for a maximum, and for a sum or count.
const HOTTEST: [f64; 2] = [0.07, 0.4];
/// The least price of an overrun, in first temperatures.
const LEAST_PENALTY: f64 = 5.0;
/// What breaks ties counts this much for each job, so that the other jobs do not drift later.
const WEIGHT_OF_TIES: f64 = 2.0;
/// The share of moves in which steps keep the machines that they had.
const SHARE_ON_OWN_MACHINES: f64 = 0.7;
/// A move is not counted if it would have to take back more changes than this to be accepted.
const MOST_RESTORED: f64 = 8.0;

/// What a promise must not do to the other jobs.
#[derive(Clone, Copy)]
pub(crate) struct Harm<'a> {
    /// Its cost must be 0.
    pub(crate) lateness: &'a Criterion,
    /// So much overrun was there before, and counts as none.
    pub(crate) overrun: Cost,
}

/// One thread's search. All threads share the candidates.
pub(crate) struct Steady<'a, 'b> {
    pub(crate) worker: &'b mut Worker<'a>,
    pub(crate) candidates: &'b Mutex<Candidates>,
    pub(crate) changes: Changes,
    pub(crate) harm: Option<Harm<'a>>,
}

/// How a list is cooled.
struct Cooling<'a> {
    energy: Energy<'a>,
    /// That of the energy.
    weight: f64,
    /// The first and the last temperature, as multiples of the usual first.
    heat: [f64; 2],
    /// A changed step, in temperatures, at first and at last.
    prices: [f64; 2],
    /// The share of moves that take a change back.
    restoring: f64,
}

impl<'a> Steady<'a, '_> {
    /// Takes the list's trial as a candidate, and as the best of the run if it is that.
    pub(crate) fn offer(&mut self, list: &List, overrun: Cost, changed: usize) {
        let completions = list.completions();
        let is_harmful = |it: Harm| it.lateness.cost(completions.iter().copied().enumerate()) > 0;
        if !self.harm.is_some_and(is_harmful) {
            let overrun = overrun.max(self.harm.map_or(0, |it| it.overrun));
            let score = Score::new(self.worker.shared.criteria, overrun, completions);
            lock(self.candidates).offer(score, changed, list.entries());
            self.worker.offer(overrun, completions, list.entries());
        }
    }

    pub(crate) fn offer_whole(&mut self, list: &mut List) {
        let (overrun, changed) = (list.overrun(), self.changes.count(list.slots()));
        self.offer(list, overrun, changed);
    }

    /// Lowers the value, from the candidate that has the best.
    pub(crate) fn improve(&mut self, turn: Turn, heat: f64) -> Result<(), Stop> {
        let (criterion, model) = (&self.worker.shared.criteria[0], self.worker.shared.model);
        let energy = Energy::new(criterion, self.harm.map(|it| (it.lateness, 0)), model.mean_time);
        let cooling = Cooling {
            energy,
            weight: 1.0,
            heat: [heat, 0.1 * heat],
            prices: [0.3, 0.5],
            restoring: 0.15,
        };
        let entries = lock(self.candidates).best().entries.clone();
        self.cool(turn, List::new(model, entries), cooling)
    }

    /// Takes changes back as far as the value allows, from the candidate that has the fewest.
    pub(crate) fn restore(&mut self, turn: Turn) -> Result<(), Stop> {
        let (criterion, model) = (&self.worker.shared.criteria[0], self.worker.shared.model);
        let (cap, entries) = {
            let candidates = lock(self.candidates);
            (candidates.cap(), candidates.steadiest().entries.clone())
        };
        let (cap, weight) = match self.harm {
            Some(harm) => ((harm.lateness, 0), 30.0),
            None => ((criterion, cap), 0.2),
        };
        let energy = Energy::new(criterion, Some(cap), model.mean_time);
        let cooling =
            Cooling { energy, weight, heat: [1.0, 0.3], prices: [1.0, 4.0], restoring: 0.5 };
        self.cool(turn, List::new(model, entries), cooling)
    }

    fn cool(&mut self, mut turn: Turn, mut list: List<'a>, mut how: Cooling) -> Result<(), Stop> {
        let (shared, model) = (self.worker.shared, self.worker.shared.model);
        let ties = shared.criteria.get(1).filter(|it| it.measure != Measure::Largest);
        let ties = ties.map(|it| Energy::new(it, None, model.mean_time));
        let excused = self.harm.map_or(0, |it| it.overrun);
        let weights = [how.weight, WEIGHT_OF_TIES / model.plant.jobs.len() as f64];
        let hottest = HOTTEST[usize::from(shared.criteria[0].measure != Measure::Largest)];
        // Without the overrun, which takes a second pass.
        let level = |energy: &Energy, list: &List| Level {
            value: weights[0] * energy.of(list.completions())
                + weights[1] * ties.as_ref().map_or(0.0, |it| it.of(list.completions())),
            missed: energy.excess(list.completions()),
            overrun: 0,
        };
        let with_overrun = |energy: &Energy, level: Level, overrun: Cost| Level {
            missed: level.missed + energy.of_overrun((overrun - excused).max(0)),
            overrun,
            ..level
        };
        let mut penalty = Penalty::new(LEAST_PENALTY * hottest * weights[0].max(1.0));
        let mut current = with_overrun(&how.energy, level(&how.energy, &list), list.overrun());
        let (mut waits, mut places, mut changed) = (Vec::new(), Vec::new(), Vec::new());
        let (mut temperature, mut price, mut stage) = (0.0, 0.0, -1.0);
        while self.worker.next(&mut turn)? {
            if self.worker.has_just_checked() {
                let between = |[from, to]: [f64; 2]| from * libm::pow(to / from, turn.progress);
                temperature = hottest * between(how.heat);
                price = temperature * between(how.prices);
                let least = (self.worker.best.overrun - excused).max(0);
                penalty.adapt(current.missed > how.energy.of_overrun(least), 1.01);
                if (turn.progress * STAGES).floor() > stage {
                    stage = (turn.progress * STAGES).floor();
                    how.energy.softness = 2.0 * (1.0 - turn.progress) + 0.1;
                    let mut sorted = list.sorted();
                    if sorted.completions() == list.completions()
                        && sorted.overrun() <= current.overrun
                    {
                        list = sorted;
                    }
                    self.pin(&mut list);
                    current = with_overrun(&how.energy, level(&how.energy, &list), list.overrun());
                    self.changes.count(list.slots());
                    changed.clone_from(&self.changes.changed);
                }
                find_waits(self.worker, (&how.energy, current), &list, &mut waits);
            }
            let random = &mut self.worker.random;
            let restored = (!changed.is_empty() && random.random_bool(how.restoring))
                .then(|| changed[random.random_range(0..changed.len())] as usize);
            let mut moves = Moves { model, list: &mut list, random, places: &mut places };
            match restored.and_then(|step| Some((step, self.changes.places[step]?))) {
                Some((step, place)) => moves.restore(step, place),
                None => moves.any(&waits),
            }
            if !list.has_changed() {
                continue;
            }
            if restored.is_some() || self.worker.random.random_bool(SHARE_ON_OWN_MACHINES) {
                self.keep_machines(&mut list);
            }
            list.place();
            let most = current.total(&penalty) + self.worker.tolerance(temperature);
            let trial = level(&how.energy, &list);
            if trial.total(&penalty) - MOST_RESTORED * price <= most {
                let count = self.changes.count(list.trial_slots());
                let most = most + price * (changed.len() as f64 - count as f64);
                if trial.total(&penalty) <= most {
                    let trial = with_overrun(&how.energy, trial, list.overrun());
                    if trial.total(&penalty) <= most {
                        self.offer(&list, trial.overrun, count);
                        current = trial;
                        std::mem::swap(&mut changed, &mut self.changes.changed);
                        list.keep();
                        continue;
                    }
                }
            }
            list.undo();
        }
        Ok(())
    }

    /// Gives the steps that a move has left to the placing rule the machines that they had.
    fn keep_machines(&self, list: &mut List) {
        for at in list.changed() {
            let entry = list.entries()[at];
            if let (ANY, Some(place)) = (entry.machine, self.changes.places[entry.step as usize]) {
                list.set(at, Entry { machine: place.machine, ..entry });
            }
        }
    }

    /// Pins the steps of the earlier plan to their machines, so that no move elsewhere changes those.
    fn pin(&self, list: &mut List) {
        for at in 0..list.slots().len() {
            let (entry, machine) = (list.entries()[at], list.slots()[at].machine);
            if self.changes.places[entry.step as usize].is_some() {
                list.set(at, Entry { machine, ..entry });
            }
        }
        if list.has_changed() {
            list.place();
            list.keep();
        }
    }
}
