//! A run that searches orders: the best one so far, and the bound over all of them.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::order::placing::completions;
use crate::{
    Batch, Budget, Cost, Criterion, Decimal, Evaluator, Instance, JobId, Monitor, Objective, Order,
    Progress, Random, Ranking, RunSettings, Scope, Search, Simd, Solution, SolveError, Stop,
    by_due_date, lock, open_part, stream,
};

/// Up to this many operations, placing an order takes some tens of milliseconds at most.
const MOST_PLACED_IN_NO_TIME: usize = 500_000;

/// A method with its parameters set.
pub trait Solver: Send + Sync {
    /// Searches until there is a reason to stop, and gives it. What it finds is left in `run`.
    fn solve(&self, run: &Run) -> Result<Stop, SolveError>;
}

/// An open order's mean value under chance, in the input's unit. The order may leave out jobs.
pub type Mean<'a> = &'a (dyn Fn(&[JobId]) -> f64 + Sync);

/// One run of one method on one instance. All its threads share it.
pub struct Run<'a> {
    /// The budget, the clock and the trace.
    pub monitor: Monitor,
    instance: &'a Instance,
    settings: RunSettings,
    ranking: Ranking,
    length: usize,
    warm_start: Option<WarmStart>,
    /// The latest order that went through the placing rule, and its cost.
    scored: Mutex<Option<(Vec<JobId>, Cost)>>,
    /// Once the objective is proved, the run ends after so many evaluations without a better order.
    pub(super) stall_on_ties: Option<u64>,
    pub(super) evaluator: Evaluator<'a>,
    /// Under chance, this takes the place of the evaluator and of the placing rule.
    pub(super) mean: Option<Mean<'a>>,
    pub(super) incumbent: Mutex<Incumbent>,
}

#[derive(Default)]
pub(super) struct Incumbent {
    pub(super) best: Option<(Cost, Vec<JobId>)>,
    /// The evaluations up to and including the best order.
    pub(super) improved_at: u64,
    pub(super) bound: Cost,
    /// For [`Solution::means`].
    pub(super) means: Vec<(u64, f64)>,
}

/// An earlier order, which a run's result is no worse than.
#[derive(Clone, Debug)]
pub struct WarmStart {
    /// An open order: the earlier one, and then the jobs that it lacked.
    pub order: Vec<JobId>,
    /// How much of it is the earlier one.
    pub kept: usize,
}

impl<'a> Run<'a> {
    /// Starts the clock, and takes the bound of the order with every job free.
    pub fn new(instance: &'a Instance, settings: RunSettings) -> Result<Self, SolveError> {
        Self::minimising(instance, settings, None)
    }

    /// A run whose costs are this `mean`, if there is one. It then breaks no ties and has no bound.
    pub fn minimising(
        instance: &'a Instance,
        settings: RunSettings,
        mean: Option<Mean<'a>>,
    ) -> Result<Self, SolveError> {
        let monitor = Monitor::new(settings.budget, settings.control.clone());
        let warm_start = settings.from.as_ref().map(|plan| {
            let (earlier, lacking) = plan.split(instance);
            let kept = open_part(instance, &earlier).len();
            WarmStart { order: open_part(instance, &[earlier, lacking].concat()), kept }
        });
        Self::start(instance, settings, monitor, warm_start, mean)
    }

    /// Goes on from the best order of a run that has stopped, now with ties broken by `then` and
    /// within the whole `budget`. The clock, the count, the trace and the bound carry over.
    ///
    /// Only the objective needs a proof: from then on, `stall` evaluations in vain end the run.
    pub fn breaking_ties(
        self,
        then: Objective,
        budget: Budget,
        stall: u64,
    ) -> Result<Self, SolveError> {
        let order =
            self.best_order().unwrap_or_else(|| by_due_date(self.instance, self.criterion()));
        let (bound, warm_start) = (self.bound(), WarmStart { kept: order.len(), order });
        let settings = RunSettings { then: Some(then), budget, ..self.settings };
        let monitor = self.monitor.extended(budget);
        let run = Self::start(self.instance, settings, monitor, Some(warm_start), None)?;
        run.raise_bound(run.ranking.combine([bound, run.bound() % run.ranking.span()]));
        Ok(Self { stall_on_ties: Some(stall), ..run })
    }

    fn start(
        instance: &'a Instance,
        settings: RunSettings,
        mut monitor: Monitor,
        warm_start: Option<WarmStart>,
        mean: Option<Mean<'a>>,
    ) -> Result<Self, SolveError> {
        let ranking = match mean {
            Some(_) => Ranking::by_mean(instance, settings.objective),
            None => Ranking::new(instance, settings.objective, settings.then)?,
        };
        let jobs = by_due_date(instance, ranking.first());
        let (mut scored, mut placing_time) = (None, Duration::ZERO);
        if monitor.time_limit().is_some() && instance.operations() > MOST_PLACED_IN_NO_TIME {
            let first = warm_start.as_ref().map_or(&jobs, |it| &it.order);
            let began = Instant::now();
            scored = Some((first.clone(), exact_cost(instance, &ranking, mean, first)));
            placing_time = began.elapsed();
        }
        // To end, a run finishes the batch in hand and scores its best order again. Laying out the
        // lanes and taking the bound each last about as long as two placings.
        monitor.wind_down = 3 * placing_time;
        let has_time_for =
            |placings: u32| placing_time.is_zero() || monitor.has_time_for(placings * placing_time);
        let simd = if has_time_for(5) { settings.simd } else { Simd::Scalar };
        let mut evaluator = Evaluator::ranked(instance, ranking.clone(), simd);
        let has_a_choice = jobs.first() != jobs.last();
        let mut bound = [0];
        if mean.is_none() && !jobs.is_empty() && (!has_a_choice || has_time_for(2)) {
            let free = 0..if has_a_choice { jobs.len() } else { 0 };
            evaluator.bound(Batch::single(&jobs), free.into(), &mut bound);
        }
        let run = Self {
            monitor,
            instance,
            settings,
            ranking,
            length: jobs.len(),
            warm_start,
            scored: Mutex::new(scored),
            stall_on_ties: None,
            evaluator,
            mean,
            incumbent: Mutex::new(Incumbent { bound: bound[0], ..Incumbent::default() }),
        };
        if let Some(warm_start) = &run.warm_start {
            run.offer(&warm_start.order);
        }
        if jobs.is_empty() || mean.is_some() && !has_a_choice {
            run.offer(&jobs);
            run.raise_bound(run.best());
        }
        Ok(run)
    }

    /// The length of an [open](crate::as_listed) order. If it is 0, there is nothing to solve.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The earlier order, if the run starts from one.
    pub fn warm_start(&self) -> Option<&WarmStart> {
        self.warm_start.as_ref()
    }

    /// [`Evaluator::is_paper_shop`].
    pub fn is_paper_shop(&self) -> bool {
        self.evaluator.is_paper_shop()
    }

    /// The instance.
    pub fn instance(&self) -> &'a Instance {
        self.instance
    }

    /// What is minimised.
    pub fn objective(&self) -> Objective {
        self.settings.objective
    }

    /// The objective, applied to the instance.
    pub fn criterion(&self) -> &Criterion {
        self.ranking.first()
    }

    /// What breaks ties in the objective.
    pub fn then(&self) -> Option<Objective> {
        self.settings.then
    }

    /// What the costs of this run are made of.
    pub fn ranking(&self) -> &Ranking {
        &self.ranking
    }

    /// The threads to use. A run that counts evaluations gets one, so that it repeats exactly.
    pub fn threads(&self) -> usize {
        if self.monitor.budget().is_counted() { 1 } else { self.settings.threads }
    }

    /// The random stream for one purpose in this run.
    pub fn random(&self, purpose: &str) -> Random {
        stream(self.settings.seed, purpose)
    }

    /// One thread's access to the evaluator.
    pub fn search(&self) -> Search<'_> {
        Search::new(self)
    }

    /// Calls `work` for each item, each on a thread of its own with a [`Search`] of its own.
    ///
    /// An `Err` must come from that search or from [`Monitor::check`], so that all get it.
    pub fn in_parallel<T: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T, &mut Search) -> Result<(), Stop> + Sync,
    ) -> Result<(), Stop> {
        let work = |item| work(item, &mut self.search());
        let mut items = items.into_iter();
        let Some(own) = items.next() else { return Ok(()) };
        std::thread::scope(|scope| {
            // A thread that the system refuses leaves its share of the time to the others.
            let spawn = |item| std::thread::Builder::new().spawn_scoped(scope, || work(item)).ok();
            let others: Vec<_> = items.filter_map(spawn).collect();
            others.into_iter().fold(work(own), |result, other| {
                result.and(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            })
        })
    }

    /// The cost of the best order so far, or the largest cost if there is none.
    pub fn best(&self) -> Cost {
        lock(&self.incumbent).best.as_ref().map_or(Cost::MAX, |&(cost, _)| cost)
    }

    /// The best order so far.
    pub fn best_order(&self) -> Option<Vec<JobId>> {
        lock(&self.incumbent).best.as_ref().map(|(_, order)| order.clone())
    }

    /// The best lower bound so far.
    pub fn bound(&self) -> Cost {
        lock(&self.incumbent).bound
    }

    /// Scores an order with the placing rule, and keeps it if it is the best.
    pub fn offer(&self, order: &[JobId]) {
        let cost = self.cost(order);
        self.improve(cost, order, self.monitor.evaluations());
    }

    /// Makes `order` the result of a run that has ended, even if a better one was seen, unless it
    /// is worse than the [warm start](Self::warm_start).
    ///
    /// If the run ended by meeting the bound or the target, the order that did so stays.
    pub fn settle_on(&self, order: &[JobId]) {
        let orders = [order].into_iter().chain(self.warm_start.as_ref().map(|it| &it.order[..]));
        let scored = orders.map(|order| (self.cost(order), order));
        let Some((cost, order)) = scored.min_by_key(|&(cost, _)| cost) else { return };
        if !matches!(self.monitor.stop(), Some(Stop::Proved | Stop::Target)) {
            lock(&self.incumbent).best = Some((cost, order.to_vec()));
        }
    }

    /// Records that no order costs less than `bound`, unless the best order so far does.
    pub fn raise_bound(&self, bound: Cost) {
        let mut incumbent = lock(&self.incumbent);
        let bound = incumbent.best.as_ref().map_or(bound, |&(best, _)| bound.min(best));
        if bound > incumbent.bound {
            incumbent.bound = bound;
            self.publish(&incumbent);
        }
    }

    /// Scores the best order again with the placing rule, and reports.
    pub fn finish(self, method: &'static str, stop: Stop) -> Result<Solution, SolveError> {
        if lock(&self.incumbent).best.is_none() {
            self.offer(&by_due_date(self.instance, self.criterion()));
        }
        let Incumbent { best, bound, means, .. } = std::mem::take(&mut *lock(&self.incumbent));
        let (claimed, order) = best.unwrap_or_default();
        let fault = |what: &str| SolveError::Solver(format!("a fault in rpfs: {method} {what}"));
        let whole = Order::from_open(self.instance, &order)
            .map_err(|_| fault("gave an order that is no permutation"))?;
        let cost = self.cost(&order);
        if cost != claimed || cost < bound {
            return Err(fault("gave a value or a bound that its own order contradicts"));
        }
        let is_optimal = self.ranking.first_of(cost) == self.ranking.first_of(bound);
        Ok(Solution {
            method,
            objective: self.settings.objective,
            then: self.settings.then,
            order: whole,
            value: self.ranking.in_units(cost),
            bound: self.ranking.in_units(bound),
            scope: Scope::Orders,
            stop: match self.monitor.stop().unwrap_or(stop) {
                _ if cost == bound => Stop::Proved,
                Stop::Stalled if self.stall_on_ties.is_some() && is_optimal => Stop::Proved,
                stop => stop,
            },
            evaluations: self.monitor.evaluations(),
            elapsed: self.monitor.elapsed(),
            seed: self.settings.seed,
            simd: self.evaluator.simd(),
            trace: self.monitor.into_trace(),
            simulation: None,
            means,
        })
    }

    /// An order's cost by the placing rule.
    fn cost(&self, order: &[JobId]) -> Cost {
        let mut scored = lock(&self.scored);
        let known = scored.take().filter(|(known, _)| known == order);
        let fresh = || (order.to_vec(), exact_cost(self.instance, &self.ranking, self.mean, order));
        scored.insert(known.unwrap_or_else(fresh)).1
    }

    pub(super) fn improve(&self, cost: Cost, order: &[JobId], evaluations: u64) {
        let mut incumbent = lock(&self.incumbent);
        if incumbent.best.as_ref().is_none_or(|&(best, _)| cost < best) {
            incumbent.best = Some((cost, order.to_vec()));
            // Threads report their counts late, and the trace must not run backwards.
            incumbent.improved_at = incumbent.improved_at.max(evaluations);
            self.publish(&incumbent);
            let whole = || Order::from_open(self.instance, order).ok();
            let value = self.ranking.in_units(cost);
            self.monitor.record((Decimal::ZERO, value), incumbent.improved_at, whole);
        }
    }

    fn publish(&self, &Incumbent { ref best, bound, .. }: &Incumbent) {
        let Some((cost, _)) = *best else { return };
        let progress =
            Progress { value: self.ranking.in_units(cost), bound: self.ranking.in_units(bound) };
        self.monitor.publish(progress, cost <= bound);
    }
}

fn exact_cost(instance: &Instance, ranking: &Ranking, mean: Option<Mean>, order: &[JobId]) -> Cost {
    match mean {
        Some(mean) => ranking.cost_of_mean(mean(order)),
        None => ranking.cost(completions(instance, order, |_, _| {}).iter().copied().enumerate()),
    }
}
