//! The state that all threads of one run share: the best order, the bound and the budget.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::open_part;
use crate::order::placing::completions;
use crate::{
    Budget, Control, Cost, Criterion, Evaluator, Improvement, Instance, JobId, Objective, Order,
    Plan, Progress, Random, Ranking, Search, Simd, Solution, SolveError, Stop, by_due_date, lock,
    stream,
};

/// Up to this many operations, placing an order takes some tens of milliseconds at most.
const MOST_PLACED_IN_NO_TIME: usize = 500_000;

/// A method with its parameters set.
pub trait Solver: Send + Sync {
    /// Searches until there is a reason to stop, and gives it. What it finds is left in `run`.
    fn solve(&self, run: &Run) -> Result<Stop, SolveError>;
}

/// What a run is asked for, whatever its method.
#[derive(Clone, Debug)]
pub struct RunSettings {
    /// What to minimise.
    pub objective: Objective,
    /// What breaks its ties.
    pub then: Option<Objective>,
    /// The plan to start from.
    pub from: Option<Arc<Plan>>,
    /// When to stop.
    pub budget: Budget,
    /// The seed of the random choices.
    pub seed: u64,
    /// The most threads to use.
    pub threads: usize,
    /// The widest instruction set to use.
    pub simd: Simd,
    /// The caller's handle.
    pub control: Control,
}

impl RunSettings {
    /// No limits, seed 1, one thread and the widest instruction set.
    pub fn new(objective: Objective) -> Self {
        let (budget, control) = Default::default();
        Self {
            objective,
            then: None,
            from: None,
            budget,
            seed: 1,
            threads: 1,
            simd: Simd::Avx512,
            control,
        }
    }
}

/// One run of one method on one instance.
pub struct Run<'a> {
    instance: &'a Instance,
    settings: RunSettings,
    ranking: Ranking,
    length: usize,
    warm_start: Option<WarmStart>,
    started: Instant,
    /// How long the placing rule takes for one order, where that matters to the time limit.
    placing_time: Duration,
    /// The latest order that went through the placing rule, and its cost.
    scored: Mutex<Option<(Vec<JobId>, Cost)>>,
    /// Once the objective is proved, the run ends after so many evaluations without a better order.
    pub(crate) stall_on_ties: Option<u64>,
    pub(crate) evaluator: Evaluator<'a>,
    pub(crate) evaluations: AtomicU64,
    /// Counts changes to `state`, so that a thread can see without the lock that there are none.
    pub(crate) version: AtomicU64,
    pub(crate) state: Mutex<State>,
}

#[derive(Default)]
pub(crate) struct State {
    pub(crate) best: Option<(Cost, Vec<JobId>)>,
    pub(crate) stop: Option<Stop>,
    /// The evaluations up to and including the best order.
    pub(crate) improved_at: u64,
    trace: Vec<Improvement>,
    pub(crate) bound: Cost,
}

/// An earlier order, which a run's result is no worse than.
#[derive(Clone, Debug)]
pub struct WarmStart {
    /// An open order: the earlier one, and then what it lacked.
    pub order: Vec<JobId>,
    /// How much of it is the earlier one.
    pub kept: usize,
}

impl<'a> Run<'a> {
    /// Starts the clock, and takes the bound of the order with every job free.
    pub fn new(instance: &'a Instance, settings: RunSettings) -> Result<Self, SolveError> {
        let started = Instant::now();
        let ranking = Ranking::new(instance, settings.objective, settings.then)?;
        let jobs = by_due_date(instance, ranking.first());
        let warm_start = settings.from.as_ref().map(|plan| {
            let (earlier, lacking) = plan.split(instance);
            let kept = open_part(instance, &earlier).len();
            WarmStart { order: open_part(instance, &[earlier, lacking].concat()), kept }
        });
        let (mut scored, mut placing_time) = (None, Duration::ZERO);
        if settings.budget.time.is_some() && instance.operations() > MOST_PLACED_IN_NO_TIME {
            let first = warm_start.as_ref().map_or(&jobs, |it| &it.order);
            let began = Instant::now();
            scored = Some((first.clone(), cost_by_the_rule(instance, &ranking, first)));
            placing_time = began.elapsed();
        }
        // Laying out the lanes and taking the bound each last about as long as two placings.
        let has_time_for = |placings: u32| {
            settings.budget.time.is_none_or(|it| {
                placing_time.is_zero() || started.elapsed() + placings * placing_time < it
            })
        };
        let simd = if has_time_for(5) { settings.simd } else { Simd::Scalar };
        let mut evaluator = Evaluator::ranked(instance, ranking.clone(), simd);
        let has_a_choice = jobs.first() != jobs.last();
        let mut bound = [0];
        if !jobs.is_empty() && (!has_a_choice || has_time_for(2)) {
            let free = 0..if has_a_choice { jobs.len() } else { 0 };
            evaluator.bound(crate::Batch::single(&jobs), free.into(), &mut bound);
        }
        let state = Mutex::new(State { bound: bound[0], ..State::default() });
        let (evaluations, version, length) = (AtomicU64::new(0), AtomicU64::new(0), jobs.len());
        let run = Self {
            instance,
            settings,
            ranking,
            length,
            warm_start,
            started,
            placing_time,
            scored: Mutex::new(scored),
            stall_on_ties: None,
            evaluator,
            evaluations,
            version,
            state,
        };
        if let Some(warm_start) = &run.warm_start {
            run.offer(&warm_start.order);
        }
        if jobs.is_empty() {
            run.offer(&jobs);
            run.raise_bound(run.best());
        }
        Ok(run)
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
        let earlier = std::mem::take(&mut *lock(&self.state));
        // Without the caller's handle at first, which has already heard of what is done.
        let (from, control) = Default::default();
        let settings = RunSettings { then: Some(then), budget, from, control, ..self.settings };
        let mut run = Self::new(self.instance, settings)?;
        (run.started, run.evaluations) = (self.started, self.evaluations);
        (run.settings.control, run.stall_on_ties) = (self.settings.control, Some(stall));
        let (bound, span) = (run.bound(), run.ranking.span());
        *lock(&run.state) = State {
            bound: run.ranking.combine([earlier.bound.max(bound / span), bound % span]),
            trace: earlier.trace,
            ..State::default()
        };
        run.offer(&order);
        run.warm_start = Some(WarmStart { kept: order.len(), order });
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

    /// The limits [to plan by](Budget::to_plan_by).
    pub fn budget(&self) -> Budget {
        self.settings.budget.to_plan_by()
    }

    /// The time limit, even of a counted run, for a solver that keeps its own clock.
    pub fn time_limit(&self) -> Option<Duration> {
        self.settings.budget.time
    }

    /// The threads to use. A run that counts evaluations gets one, so that it repeats exactly.
    pub fn threads(&self) -> usize {
        if self.budget().is_counted() { 1 } else { self.settings.threads }
    }

    /// The random stream for one purpose in this run.
    pub fn random(&self, purpose: &str) -> Random {
        stream(self.settings.seed, purpose)
    }

    /// The time since the run began.
    pub fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The evaluations that the threads have reported so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations.load(Relaxed)
    }

    /// Counts evaluations that were made outside a [`Search`].
    pub fn count(&self, evaluations: u64) {
        self.evaluations.fetch_add(evaluations, Relaxed);
    }

    /// One thread's access to the evaluator.
    pub fn search(&self) -> Search<'_> {
        Search::new(self)
    }

    /// Calls `work` for each item, each on a thread of its own with a [`Search`] of its own.
    ///
    /// An `Err` must come from that search or from [`check`](Self::check), so that all get it.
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
        lock(&self.state).best.as_ref().map_or(Cost::MAX, |&(cost, _)| cost)
    }

    /// The best order so far.
    pub fn best_order(&self) -> Option<Vec<JobId>> {
        lock(&self.state).best.as_ref().map(|(_, order)| order.clone())
    }

    /// The best lower bound so far.
    pub fn bound(&self) -> Cost {
        lock(&self.state).bound
    }

    /// Scores an order with the placing rule, and keeps it if it is the best.
    pub fn offer(&self, order: &[JobId]) {
        let cost = self.cost(order);
        self.improve(cost, order, self.evaluations());
    }

    /// Makes `order` the result of a run that has ended, even if a better one was seen, unless it
    /// is worse than the [warm start](Self::warm_start).
    ///
    /// An order that ended the run, by meeting the bound or the target, is its last and stays.
    pub fn settle_on(&self, order: &[JobId]) {
        let orders = [order].into_iter().chain(self.warm_start.as_ref().map(|it| &it.order[..]));
        let scored = orders.map(|order| (self.cost(order), order));
        let Some((cost, order)) = scored.min_by_key(|&(cost, _)| cost) else { return };
        let mut state = lock(&self.state);
        if !matches!(state.stop, Some(Stop::Proved | Stop::Target)) {
            state.best = Some((cost, order.to_vec()));
        }
    }

    /// Records that no order costs less than `bound`, unless the best order so far does.
    pub fn raise_bound(&self, bound: Cost) {
        let mut state = lock(&self.state);
        let bound = state.best.as_ref().map_or(bound, |&(best, _)| bound.min(best));
        if bound > state.bound {
            state.bound = bound;
            self.publish(&mut state);
        }
    }

    /// Looks at the clock and the caller's handle, and says whether the run must end.
    pub fn check(&self) -> Result<(), Stop> {
        if let Some(stop) = lock(&self.state).stop {
            return Err(stop);
        }
        self.check_clock()
    }

    /// Scores the best order again with the placing rule, and reports.
    pub fn finish(self, method: &'static str, stop: Stop) -> Result<Solution, SolveError> {
        if lock(&self.state).best.is_none() {
            self.offer(&by_due_date(self.instance, self.criterion()));
        }
        let mut state = lock(&self.state);
        let (claimed, order) = state.best.take().unwrap_or_default();
        let fault = |what: &str| SolveError::Solver(format!("a fault in rpfs: {method} {what}"));
        let whole = Order::from_open(self.instance, &order)
            .map_err(|_| fault("gave an order that is no permutation"))?;
        let cost = self.cost(&order);
        if cost != claimed || cost < state.bound {
            return Err(fault("gave a value or a bound that its own order contradicts"));
        }
        let is_optimal = self.ranking.first_of(cost) == self.ranking.first_of(state.bound);
        Ok(Solution {
            method,
            objective: self.settings.objective,
            then: self.settings.then,
            order: whole,
            value: self.ranking.in_units(cost),
            bound: self.ranking.in_units(state.bound),
            stop: match state.stop.unwrap_or(stop) {
                _ if cost == state.bound => Stop::Proved,
                Stop::Stalled if self.stall_on_ties.is_some() && is_optimal => Stop::Proved,
                stop => stop,
            },
            evaluations: self.evaluations(),
            elapsed: self.elapsed(),
            seed: self.settings.seed,
            simd: self.evaluator.simd(),
            trace: std::mem::take(&mut state.trace),
        })
    }

    /// An order's cost by the placing rule.
    fn cost(&self, order: &[JobId]) -> Cost {
        let mut scored = lock(&self.scored);
        let known = scored.take().filter(|(known, _)| known == order);
        let fresh = || (order.to_vec(), cost_by_the_rule(self.instance, &self.ranking, order));
        scored.insert(known.unwrap_or_else(fresh)).1
    }

    pub(crate) fn check_clock(&self) -> Result<(), Stop> {
        if self.settings.control.is_interrupted() {
            Err(self.end(Stop::Interrupted))
        } else if self.time_limit().is_some_and(|it| self.elapsed() + self.wind_down() >= it) {
            Err(self.end(Stop::TimeLimit))
        } else {
            Ok(())
        }
    }

    /// What ending a run takes: the batch in hand, and scoring the best order again.
    fn wind_down(&self) -> Duration {
        3 * self.placing_time
    }

    /// Ends the run for every thread. The first reason given holds.
    pub(crate) fn end(&self, stop: Stop) -> Stop {
        let stop = *lock(&self.state).stop.get_or_insert(stop);
        self.version.fetch_add(1, Relaxed);
        stop
    }

    pub(crate) fn improve(&self, cost: Cost, order: &[JobId], evaluations: u64) {
        let mut state = lock(&self.state);
        if state.best.as_ref().is_none_or(|&(best, _)| cost < best) {
            state.best = Some((cost, order.to_vec()));
            // Threads report their counts late, and the trace must not run backwards.
            let evaluations = state.improved_at.max(evaluations);
            state.improved_at = evaluations;
            let value = self.ranking.in_units(cost);
            self.publish(&mut state);
            if state.trace.last().is_none_or(|last| value < last.value) {
                let found = Improvement { value, evaluations, elapsed: self.elapsed() };
                state.trace.push(found);
                let whole = || Order::from_open(self.instance, order).ok();
                self.settings.control.announce(&found, whole);
            }
        }
    }

    fn publish(&self, state: &mut State) {
        let Some((cost, _)) = state.best else { return };
        let value = self.ranking.in_units(cost);
        if cost <= state.bound {
            state.stop = Some(Stop::Proved);
        } else if self.budget().target.is_some_and(|target| value <= target) {
            state.stop.get_or_insert(Stop::Target);
        }
        self.settings.control.report(Progress { value, bound: self.ranking.in_units(state.bound) });
        self.version.fetch_add(1, Relaxed);
    }
}

fn cost_by_the_rule(instance: &Instance, ranking: &Ranking, order: &[JobId]) -> Cost {
    ranking.cost(completions(instance, order, |_, _| {}).iter().copied().enumerate())
}
