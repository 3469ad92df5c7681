//! Annealing over orders of passes, a vector of changes at a time.

use std::time::Duration;

use rand::RngExt;
use rpfs_core::{Edits, JobId, Random, Run, Search, Stop};

use super::energy::Energy;
use super::line::Line;
use super::proposals::Proposals;
use super::{GROUP, knob};
use crate::greedy::Chain;

/// Steps between two changes of the temperature.
const STAGE: u64 = 16;

pub(crate) struct Walk {
    line: Line,
    random: Random,
    proposals: Proposals,
    edits: Edits,
    energy: Energy,
    focus: usize,
    width: usize,
    heat: f64,
    cycle: Cycle,
}

/// One cooling.
struct Cycle {
    steps: u64,
    length: u64,
    hottest: f64,
    coldest: f64,
    began: (Duration, u64),
}

impl Walk {
    pub(crate) fn new(run: &Run, order: &[JobId], heat: f64, random: Random) -> Self {
        let cycle = Cycle {
            steps: 0,
            length: 0,
            hottest: 0.0,
            coldest: 0.0,
            began: (run.elapsed(), run.evaluations()),
        };
        Self {
            line: Line::new(run.instance(), order),
            random,
            proposals: Proposals::new(order.len()),
            edits: Edits::default(),
            energy: Energy::of_first(run),
            focus: 0,
            width: (knob("WIDTH", 32.0) as usize).min(order.len()),
            heat,
            cycle,
        }
    }

    fn step(&mut self, search: &mut Search, temperature: f64) -> Result<(), Stop> {
        let Self { line, random, edits, energy, .. } = self;
        self.focus =
            (self.focus + 1 + random.random_range(0..self.width / 4 + 1)) % line.passes().len();
        edits.clear();
        edits.close();
        let kind = random.random_range(0..self.proposals.odds[3]);
        for _ in 1..GROUP {
            self.proposals.add(line, self.focus, self.width, kind, random, edits);
        }
        let scores = search.score_edits(line.passes(), edits, energy.guide(search.best()), true)?;
        let (mut chosen, mut least) = (0, 0.0);
        for (edit, score) in scores.iter().enumerate().skip(1) {
            let rise = energy.above(score, &scores[0]);
            if rise < least + 8.0 * temperature {
                let rise = rise + temperature * libm::log(random.random());
                if rise <= least {
                    (chosen, least) = (edit, rise);
                }
            }
        }
        if chosen > 0 {
            line.apply(edits, chosen);
        }
        Ok(())
    }

    fn progress(&self, search: &Search) -> f64 {
        let (run, cycle) = (search.run(), &self.cycle);
        let own = cycle.steps as f64 / cycle.length as f64;
        let of_budget = match (run.budget().evaluations, run.budget().time) {
            (Some(limit), _) => {
                (search.evaluations() - cycle.began.1) as f64 / (limit - cycle.began.1) as f64
            }
            (None, Some(limit)) if !run.budget().is_counted() => (run.elapsed() - cycle.began.0)
                .div_duration_f64(limit.saturating_sub(cycle.began.0)),
            _ => 0.0,
        };
        own.max(of_budget)
    }

    fn reheat(&mut self, search: &Search) {
        let run = search.run();
        let passes = self.line.passes().len() as f64;
        let length = (knob("LEN", 100.0) * passes * passes) as u64;
        if let Some(order) = run.best_order() {
            self.line = Line::new(run.instance(), &order);
        }
        let _ = Energy::of_second;
        self.cycle = Cycle {
            steps: 0,
            length,
            hottest: self.heat * knob("HOT", 1.0),
            coldest: self.heat * knob("COLD", 0.05),
            began: (run.elapsed(), search.evaluations()),
        };
    }
}

impl Chain for Walk {
    fn iterate(&mut self, search: &mut Search) -> Result<(), Stop> {
        if self.cycle.steps >= self.cycle.length {
            self.reheat(search);
        }
        let Cycle { hottest, coldest, .. } = self.cycle;
        let temperature = hottest * libm::pow(coldest / hottest, self.progress(search));
        self.cycle.steps += STAGE;
        (0..STAGE).try_for_each(|_| self.step(search, temperature))
    }
}
