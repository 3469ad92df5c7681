//! Iterated greedy (Ruiz and Stützle, 2007): take jobs out, put them back, improve, accept.

use rand::RngExt;
use rpfs_core::{
    Cost, Instance, JobId, Measure, Parameters, Random, Run, Search, SolveError, Solver, Stop,
    by_due_date,
};

use crate::annealing::accepts;
use crate::insertion::Insertion;
use crate::passes::{self, Walk};
use crate::{Beams, Start};

/// With more jobs, a narrow beam gives a better first order than insertion does, and far sooner.
const MOST_INSERTED: usize = 150;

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
        let mut order =
            match run.warm_start().is_none() && run.length() > MOST_INSERTED && Beams::suit(run) {
                true => Beams::new(run)?.best().1.clone(),
                false => Start::Neh.order(&mut search, &mut run.random("ig"))?,
            };
        if run.warm_start().is_some() && run.best() < search.cost(&order)? {
            order = run.best_order().unwrap_or(order);
        }
        drop(search);
        self.chains_from(run, order)
    }

    /// Gives each of the run's threads a chain that starts at this order of jobs.
    pub fn chains_from(&self, run: &Run, order: Vec<JobId>) -> Result<Chains, Stop> {
        let mut search = run.search();
        let cost = search.cost(&order)?;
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

/// The mean setup from each job to the next by number, which is as good a sample as any.
fn mean_setup(instance: &Instance) -> f64 {
    let pairs = (1..instance.jobs()).filter(|_| instance.has_setups());
    let all = pairs
        .flat_map(|job| (0..instance.machines()).map(move |it| instance.setup(it, job - 1, job)));
    all.map(|it| it as f64).sum::<f64>() / (instance.jobs() * instance.machines()) as f64
}

/// The scale of the cost differences between neighbouring local optima.
fn natural_temperature(run: &Run) -> f64 {
    let instance = run.instance();
    let (jobs, levels) = (instance.jobs(), instance.levels());
    let weight = match &run.criterion().measure {
        Measure::Count => return 0.25,
        // Setups make the landscape much rougher than they make the times longer.
        Measure::Largest => {
            (if levels == 1 { 1.5 } else { 1.0 })
                + 3.0 * mean_setup(instance) / mean_time(instance).max(1.0)
        }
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
        let until = run.monitor.evaluations().saturating_add(evaluations);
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
        // A long descent is cut into rounds, and goes on in the next.
        let removals = if insertion.was_cut_short() { 0 } else { self.removals };
        let removed: Vec<_> =
            (0..removals).map(|_| order.remove(random.random_range(0..order.len()))).collect();
        let mut cost = self.cost;
        for job in removed {
            cost = insertion.insert(search, &mut order, job, random.random())?;
        }
        // Most rounds on a small instance rebuild the order that they began with.
        if order != self.order || removals == 0 {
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
