//! Annealing over orders of passes, a vector of changes at a time.

use rand::RngExt;
use rpfs_core::{Edits, JobId, Measure, Pass, Random, Search, Stop};

use super::GROUP;
use super::cooling::Cooling;
use super::energy::Energy;
use super::line::Line;
use super::proposals::{self, Proposals};
use crate::greedy::{Chain, mean_time};

/// Steps between two changes of the temperature.
const STAGE: usize = 32;
/// A rise of this many times the temperature is taken too seldom to be worth a draw.
const HOPELESS: f64 = 8.0;

pub(crate) struct Walk {
    line: Line,
    before_leap: Line,
    /// The chance of a leap in place of a step.
    leaps: f64,
    random: Random,
    proposals: Proposals,
    edits: Edits,
    cooling: Cooling,
    /// The user's factor on the temperature.
    heat: f64,
    /// The mean time of an operation, which is the unit of energy.
    time: f64,
}

impl Walk {
    pub(crate) fn new(search: &Search, order: &[JobId], heat: f64, random: Random) -> Self {
        let instance = search.run().instance();
        // A leap takes a batch for each level. Sums gain most, as they turn on which jobs give way.
        let levels = (order.len() as f64 / instance.jobs() as f64).max(1.0);
        let effort = if search.run().criterion().measure == Measure::Largest { 0.3 } else { 0.6 };
        Self {
            line: Line::new(instance, order),
            before_leap: Line::new(instance, order),
            leaps: effort / (1.0 + levels),
            random,
            proposals: Proposals::default(),
            edits: Edits::default(),
            cooling: Cooling::first(search),
            heat,
            time: mean_time(instance).max(1.0),
        }
    }

    /// Scores some changes to the order, and takes one of them or none.
    fn step(&mut self, search: &mut Search, energy: &Energy, temperature: f64) -> Result<(), Stop> {
        self.proposals.nearby(&self.line, &mut self.random, &mut self.edits);
        self.take_one(search, energy, temperature, 0.0).map(drop)
    }

    /// Moves a whole job far, fits its passes in one by one, and only then decides whether to stay.
    ///
    /// A job seldom fits where it lands, so single steps would hardly ever take it there.
    fn leap(&mut self, search: &mut Search, energy: &Energy, temperature: f64) -> Result<(), Stop> {
        self.before_leap.copy(&self.line);
        let job = self.proposals.far_away(&self.line, &mut self.random, &mut self.edits);
        let mut rise = self.take_one(search, energy, 0.0, f64::INFINITY)?;
        for level in self.line.levels(job) {
            proposals::around(&self.line, Pass::new(job.into(), level), &mut self.edits);
            rise += self.take_one(search, energy, 0.0, 0.0)?;
        }
        if rise + temperature * libm::log(1.0 - self.random.random::<f64>()) > 0.0 {
            std::mem::swap(&mut self.line, &mut self.before_leap);
        }
        Ok(())
    }

    /// Makes the edit of least energy, each lowered by chance, if it rises by no more than `most`.
    /// Gives that rise. The first edit must be the one that changes nothing.
    fn take_one(
        &mut self,
        search: &mut Search,
        energy: &Energy,
        temperature: f64,
        most: f64,
    ) -> Result<f64, Stop> {
        let Self { line, random, edits, .. } = self;
        let scores = search.score_edits(line.passes(), edits, energy.guide(search.best()), true)?;
        let (mut chosen, mut least) = (0, most);
        for (edit, score) in scores.iter().enumerate().skip(1) {
            let rise = energy.above(score, &scores[0]);
            if rise <= least + HOPELESS * temperature {
                // Alone, a change would pass with the probability exp(-rise / temperature).
                let rise = rise + temperature * libm::log(1.0 - random.random::<f64>());
                if rise <= least {
                    (chosen, least) = (edit, rise);
                }
            }
        }
        if chosen > 0 {
            line.apply(edits, chosen);
        }
        Ok(energy.above(&scores[chosen], &scores[0]))
    }
}

impl Chain for Walk {
    fn iterate(&mut self, search: &mut Search) -> Result<(), Stop> {
        let run = search.run();
        let Some(temperature) = self.cooling.advance(search, STAGE) else {
            self.cooling = self.cooling.next(search);
            if let Some(order) = run.best_order() {
                self.line = Line::new(run.instance(), &order);
            }
            return Ok(());
        };
        let energy = match run.ranking().then().filter(|_| self.cooling.is_for_ties) {
            Some(second) => Energy::of_second(run, second, self.time),
            None => Energy::of_first(run, self.time, temperature),
        };
        let until = search.evaluations() + (STAGE * GROUP) as u64;
        while search.evaluations() < until {
            if self.random.random_bool(self.leaps) {
                self.leap(search, &energy, self.heat * temperature)?;
            } else {
                self.step(search, &energy, self.heat * temperature)?;
            }
        }
        Ok(())
    }
}
