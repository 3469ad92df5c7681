//! Which search gets which part of the budget.
//!
//! A thread works in rounds. Each search in a round gets a share of what is left of the budget, but no
//! more evaluations than the plant's size makes useful. So a large plant has one round, and a small one
//! many.

use std::convert::Infallible;

use rand::RngExt;
use rpfs_core::{Measure, RunSettings, Stop};

use crate::annealing::anneal;
use crate::goal::Energy;
use crate::graph::Graph;
use crate::relinking::Population;
use crate::rules::Rules;
use crate::stages::Stages;
use crate::windows::Windows;
use crate::worker::{Shared, Turn, Worker};

/// A plain plant with more steps than this is searched in windows.
const MOST_FOR_A_POPULATION: f64 = 1500.0;
/// The most evaluations in a turn: of rules and of orders for each pair of jobs, and of the tabu search
/// and of lists for each pair of steps.
const MOST_RULES: f64 = 20.0;
const MOST_ORDERS: f64 = 400.0;
const MOST_TABU: f64 = 500.0;
const MOST_LISTS: f64 = 10.0;
/// Rules come close to a start if their value is at most this times its own.
const CLOSE: f64 = 1.08;
/// Once the objective is proved: the most evaluations for each step that go to the default ties.
const MOST_ON_TIES: f64 = 300.0;

/// What a run's threads share beside their best schedule.
pub(crate) struct Search<'a> {
    shared: &'a Shared<'a>,
    threads: usize,
    /// Whether the run ends soon after the objective is proved, though ties are left.
    has_default_ties: bool,
    /// Whether the first schedule came from another search.
    has_a_start: bool,
    population: Population,
    windows: Windows,
}

/// One round of one thread.
struct Round<'a, 'b> {
    search: &'b Search<'a>,
    worker: &'b mut Worker<'a>,
    rules: &'b mut Rules<'a>,
    /// From 0.
    number: usize,
    /// The share of the round's budget that no turn has had yet.
    left: f64,
    jobs: f64,
    steps: f64,
}

impl<'a> Search<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, settings: &RunSettings, has_a_start: bool) -> Self {
        let threads = if settings.budget.is_counted() { 1 } else { settings.threads };
        let (has_default_ties, (population, windows)) =
            (settings.then.is_none(), Default::default());
        Self { shared, threads, has_default_ties, has_a_start, population, windows }
    }

    /// Does `work` on each thread, with `first` on this one.
    pub(crate) fn on_all_threads<T>(
        &self,
        seed: u64,
        (rules, first): (&mut Rules<'a>, &mut Worker<'a>),
        work: impl Fn(&mut Rules<'a>, &mut Worker<'a>) -> T + Sync,
    ) {
        std::thread::scope(|scope| {
            for thread in 1..self.threads {
                let (work, mut worker) = (&work, Worker::new(self.shared, seed, thread));
                // A thread that the system refuses leaves its share of the time to the others.
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
                    work(&mut Rules::new(&worker), &mut worker);
                });
            }
            work(rules, first);
        });
    }

    /// One round for the objective alone, with this share of what is left of the budget.
    pub(crate) fn round(
        &self,
        rules: &mut Rules<'a>,
        worker: &mut Worker<'a>,
        (number, share): (usize, f64),
    ) -> Result<(), Stop> {
        let Shared { model, criteria, .. } = self.shared;
        let mut round = Round::first(self, rules, worker);
        round.number = number;
        if Graph::suits(model, &criteria[0]) { round.plain(share) } else { round.general(share) }
    }

    /// One thread's work, until the run is over.
    pub(crate) fn run(
        &self,
        rules: &mut Rules<'a>,
        worker: &mut Worker<'a>,
    ) -> Result<Infallible, Stop> {
        let Shared { model, criteria, monitor, .. } = self.shared;
        let (steps, is_plain) = (model.open_steps as f64, Graph::suits(model, &criteria[0]));
        // A sum has few ties.
        let ties = match criteria[0].measure {
            _ if criteria.len() == 1 => 0.0,
            Measure::Sum(_) => 0.03,
            _ => 0.1,
        };
        let mut round = Round::first(self, rules, worker);
        loop {
            match self.shared.is_optimal() {
                false if is_plain => round.plain(1.0 - ties)?,
                false => round.general(1.0 - ties)?,
                true if self.has_default_ties || ties == 0.0 => {
                    round.break_ties(ties, MOST_ON_TIES * steps)?;
                    return Err(monitor.end(Stop::Proved));
                }
                true => round.break_ties(1.0, f64::INFINITY)?,
            }
            if !self.shared.is_optimal() {
                round.break_ties(ties, 3.0 * steps * steps)?;
            }
            (round.number, round.left) = (round.number + 1, 1.0);
        }
    }
}

impl<'a, 'b> Round<'a, 'b> {
    fn first(search: &'b Search<'a>, rules: &'b mut Rules<'a>, worker: &'b mut Worker<'a>) -> Self {
        let model = search.shared.model;
        let (jobs, steps) = (model.plant.jobs.len() as f64, model.open_steps as f64);
        Self { search, worker, rules, number: 0, left: 1.0, jobs, steps }
    }

    fn turn(&mut self, share: f64, most: f64) -> Turn {
        let of_the_rest = (share / self.left).clamp(0.0, 1.0);
        self.left = (self.left - share).max(1e-9);
        self.worker.turn(of_the_rest, most)
    }

    fn energy(&self) -> Energy<'a> {
        let Shared { model, criteria, .. } = self.search.shared;
        Energy::new(&criteria[0], None, model.mean_time)
    }

    /// Where another search has made the start, rules get their share only if they come close to it.
    fn anneal_rules(&mut self, mut share: f64) -> Result<(), Stop> {
        let most = MOST_RULES * self.jobs * self.jobs;
        if self.search.has_a_start && self.number == 0 {
            let (turn, energy) = (self.turn(share / 6.0, most), self.energy());
            let reached = self.rules.anneal(self.worker, turn, energy)?;
            if reached as f64 > CLOSE * self.search.shared.best_score().values[0] as f64 {
                return Ok(());
            }
            share -= share / 6.0;
        }
        let (turn, energy) = (self.turn(share, most), self.energy());
        self.rules.anneal(self.worker, turn, energy).map(drop)
    }

    fn general(&mut self, share: f64) -> Result<(), Stop> {
        let (shared, pairs, after) =
            (self.search.shared, self.steps * self.steps, self.left - share);
        // The fewer moves of a list there is time for, the more depends on the rules.
        let moves = self.worker.turn(share, f64::INFINITY).expected(8.0 * self.steps) / pairs;
        self.anneal_rules(share * (0.25 - 0.06 * libm::log(moves)).clamp(0.08, 0.8))?;
        if self.search.has_a_start && self.number == 0 {
            let turn = self.turn(0.25 * (self.left - after), pairs);
            anneal(self.worker, turn, (shared.best_list(), self.energy()), 0.2)?;
        }
        // Later rounds differ in their heat, and every other one starts afresh.
        let heat =
            if self.number == 0 { 1.0 } else { libm::pow(8.0, self.worker.random.random()) / 2.0 };
        let list = if self.number % 2 == 1 {
            self.rules.list(0.2, &mut self.worker.random)
        } else {
            shared.best_list()
        };
        let turn = self.turn(self.left - after, MOST_LISTS * pairs);
        anneal(self.worker, turn, (list, self.energy()), heat)
    }

    fn plain(&mut self, share: f64) -> Result<(), Stop> {
        let (Search { shared, population, windows, threads, .. }, after) =
            (self.search, self.left - share);
        let is_large = self.steps > MOST_FOR_A_POPULATION;
        if Stages::suit(shared.model) {
            self.anneal_stages(0.7 * share)?;
        } else {
            self.anneal_rules(if is_large { 0.3 } else { 0.05 } * share)?;
        }
        let turn = self.turn(self.left - after, MOST_TABU * self.steps * self.steps);
        if is_large {
            windows.search(self.worker, turn)
        } else {
            population.evolve(self.worker, turn, self.rules, *threads)
        }
    }

    /// Tries both directions, and then takes the one that has done better.
    fn anneal_stages(&mut self, share: f64) -> Result<(), Stop> {
        let (Shared { model, criteria, .. }, most) =
            (self.search.shared, MOST_ORDERS * self.jobs * self.jobs);
        let mut tried = Vec::new();
        for stages in [false, true].map(|is_backward| Stages::new(model, &criteria[0], is_backward))
        {
            let turn = self.turn(0.12 * share, 0.12 * most);
            tried.push((stages.anneal(self.worker, turn, stages.first_order())?, stages));
        }
        let ((_, order), stages) = tried.swap_remove(usize::from(tried[1].0.0 < tried[0].0.0));
        let turn = self.turn(0.76 * share, most);
        stages.anneal(self.worker, turn, order).map(drop)
    }

    /// Lowers the second objective, with the first held to its best value.
    fn break_ties(&mut self, share: f64, most: f64) -> Result<(), Stop> {
        let Shared { model, criteria, .. } = self.search.shared;
        let Some(then) = criteria.get(1) else { return Ok(()) };
        let cap = (&criteria[0], self.search.shared.best_score().values[0]);
        let energy = || Energy::new(then, Some(cap), model.mean_time);
        if self.search.shared.is_optimal() {
            let turn =
                self.turn(0.4 * share, (most / 10.0).min(MOST_RULES * self.jobs * self.jobs));
            self.rules.anneal(self.worker, turn, energy())?;
        }
        let turn = self.turn(
            if share > 0.5 { 1.0 } else { share },
            most.min(MOST_LISTS * self.steps * self.steps),
        );
        anneal(self.worker, turn, (self.search.shared.best_list(), energy()), 0.5)
    }
}
