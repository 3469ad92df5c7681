//! Iterated greedy (Ruiz and Stützle, 2007): take jobs out, put them back, improve, accept.

use rand::RngExt;
use rpfs_core::{
    Cost, Instance, JobId, Measure, Parameters, Random, Run, Search, SolveError, Solver, Stop,
    by_due_date,
};

use crate::Start;
use crate::annealing::accepts;
use crate::insertion::Insertion;
use crate::passes::{self, Walk};

/// The method `ig`.
#[derive(Clone, Debug)]
pub struct IteratedGreedy {
    removals: usize,
    temperature: f64,
}

impl IteratedGreedy {
    /// Reads the parameters.
    pub fn configure(parameters: &mut Parameters) -> Result<Self, SolveError> {
        Ok(Self {
            removals: parameters.number(
                "removals",
                5,
                1..=10_000,
                "jobs taken out in each round",
            )?,
            temperature: parameters.number(
                "temperature",
                1.0,
                0.0..=1e6,
                "readiness to accept a worse order; 1 suits the instance's times and size",
            )?,
        })
    }

    /// Constructs a first order, and gives each of the run's threads a chain that starts there.
    pub fn chains(&self, run: &Run) -> Result<Chains, Stop> {
        let mut search = run.search();
        // A complete order at once, in case the run ends during the construction.
        search.cost(&by_due_date(run.instance(), run.criterion()))?;
        if passes::are_ordered(run) {
            let order = passes::first_order(&mut search)?;
            let walk = |thread| {
                Walk::new(&search, &order, self.temperature, run.random(&format!("ig {thread}")))
            };
            return Ok(Chains((0..run.threads()).map(|it| Box::new(walk(it)) as _).collect()));
        }
        let mut order = Start::Neh.order(&mut search, &mut run.random("ig"))?;
        let mut cost = search.cost(&order)?;
        if run.given().is_some() && run.best() < cost {
            (order, cost) = (run.best_order().unwrap_or(order), run.best());
        }
        let temperature = self.temperature * natural_temperature(run) * run.ranking().span() as f64;
        let chains = (0..run.threads()).map(|thread| Rebuilding {
            removals: self.removals.min(order.len() - 1),
            temperature,
            random: run.random(&format!("ig {thread}")),
            insertion: Insertion::screening(&search),
            order: order.clone(),
            cost,
        });
        Ok(Chains(chains.map(|it| Box::new(it) as _).collect()))
    }
}

impl Solver for IteratedGreedy {
    fn solve(&self, run: &Run) -> Result<Stop, SolveError> {
        let ended = self.chains(run).and_then(|mut it| it.advance(run, u64::MAX, run.threads()));
        Ok(ended.err().unwrap_or(Stop::Finished))
    }
}

/// The mean time of an operation.
pub(crate) fn mean_time(instance: &Instance) -> f64 {
    let (jobs, levels) = (instance.jobs(), instance.levels());
    let passes = (0..jobs).flat_map(|job| (0..levels).map(move |level| instance.times(job, level)));
    let work: f64 = passes.map(|times| times.iter().sum::<i64>() as f64).sum();
    work / instance.operations() as f64
}

/// The scale of the cost differences between neighbouring local optima.
fn natural_temperature(run: &Run) -> f64 {
    let instance = run.instance();
    let (jobs, levels) = (instance.jobs(), instance.levels());
    let weight = match &run.criterion().measure {
        Measure::Count => return 0.25,
        Measure::Largest => 1.0,
        Measure::Sum(weights) => weights.iter().sum::<i64>() as f64 / 4.0,
    };
    // Few jobs have few local optima, and it takes more heat to leave one.
    let smallness = (40.0 / jobs as f64).clamp(1.0, 2.5);
    0.04 * mean_time(instance) * levels as f64 * weight * smallness
}

/// Independent searches, one per thread, that can be paused and taken up again.
pub struct Chains(Vec<Box<dyn Chain>>);

/// One thread's search.
pub(crate) trait Chain: Send {
    /// Takes one short step.
    fn iterate(&mut self, search: &mut Search) -> Result<(), Stop>;
}

impl Chains {
    /// Searches on `threads` threads until the run has made about `evaluations` more.
    pub fn advance(&mut self, run: &Run, evaluations: u64, threads: usize) -> Result<(), Stop> {
        let until = run.evaluations().saturating_add(evaluations);
        run.in_parallel(self.0.iter_mut().take(threads), |chain, search| {
            while search.evaluations() < until {
                chain.iterate(search)?;
            }
            Ok(())
        })
    }
}

/// The search over orders of jobs.
struct Rebuilding {
    removals: usize,
    temperature: f64,
    random: Random,
    insertion: Insertion,
    order: Vec<JobId>,
    cost: Cost,
}

impl Chain for Rebuilding {
    fn iterate(&mut self, search: &mut Search) -> Result<(), Stop> {
        let Self { random, insertion, .. } = self;
        let mut order = self.order.clone();
        let removed: Vec<_> =
            (0..self.removals).map(|_| order.remove(random.random_range(0..order.len()))).collect();
        let mut cost = self.cost;
        for job in removed {
            cost = insertion.insert(search, &mut order, job, random.random())?;
        }
        // Most rounds on a small instance rebuild the order that they began with.
        if order != self.order {
            cost = insertion.descend(search, &mut order, cost, random)?;
        }
        // A screen is blind to what breaks ties, so an order that ties with the best goes without.
        let ranking = search.run().ranking();
        if ranking.then().is_some()
            && search.can_screen()
            && ranking.first_of(cost) == ranking.first_of(search.best())
        {
            cost = Insertion::exact(search).descend(search, &mut order, cost, random)?;
        }
        if accepts(cost - self.cost, self.temperature, random.random()) {
            (self.order, self.cost) = (order, cost);
        }
        Ok(())
    }
}
