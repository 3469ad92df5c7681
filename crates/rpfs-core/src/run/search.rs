//! The evaluator as one thread of a run uses it: this counts evaluations, reports better orders and
//! enforces the budget.

use crate::{
    Batch, Cost, Edits, Evaluator, Free, Gaps, Guide, JobId, Mean, Move, Pass, Run, Score, Simd,
    Stop, lock,
};

/// Operations, each in all lanes, between two looks at the clock: some tens of microseconds.
const WORK_PER_CHECK: usize = 40_000;
/// A screen does about as much work as this many evaluations.
const SCREEN_WORK: usize = 4;

/// Every method returns `Err` once the run must end, so a heuristic stops with `?`.
///
/// Results are as if the orders of a batch were scored one by one: an order after the one that
/// ends the run is neither counted nor kept. So they do not depend on the number of lanes.
pub struct Search<'a> {
    run: &'a Run<'a>,
    evaluator: Evaluator<'a>,
    /// The run's state as of `version`.
    version: u64,
    best: Cost,
    stop: Option<Stop>,
    /// The count of evaluations at which the budget or the stall limit is reached.
    limit: u64,
    /// The run's count of evaluations, with those not reported yet.
    evaluations: u64,
    unreported: u64,
    /// The count of evaluations from which the next mean is recorded.
    next_mean: u64,
    work: usize,
    /// Vectors that take about [`WORK_PER_CHECK`].
    vectors: usize,
    costs: Vec<Cost>,
    scores: Vec<Score>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(run: &'a Run<'a>) -> Self {
        let evaluator = run.evaluator.fork();
        let vectors = (WORK_PER_CHECK / run.instance().operations()).max(1);
        let vectors = if run.mean.is_some() { 1 } else { vectors };
        let mut search = Self {
            run,
            vectors,
            evaluator,
            version: 0,
            best: Cost::MAX,
            stop: None,
            limit: 0,
            evaluations: run.monitor.evaluations(),
            unreported: 0,
            next_mean: 0,
            work: WORK_PER_CHECK,
            costs: Vec::new(),
            scores: Vec::new(),
        };
        search.catch_up();
        search
    }

    /// The run that this is part of.
    pub fn run(&self) -> &'a Run<'a> {
        self.run
    }

    /// The cost of the best order that this thread knows of.
    pub fn best(&self) -> Cost {
        self.best
    }

    /// The run's evaluations so far.
    pub fn evaluations(&self) -> u64 {
        self.evaluations
    }

    /// How many orders cost the same time as one.
    pub fn lanes(&self) -> usize {
        if self.run.mean.is_some() { 1 } else { self.evaluator.lanes() }
    }

    /// The cost of one order.
    pub fn cost(&mut self, order: &[JobId]) -> Result<Cost, Stop> {
        Ok(self.score(Batch::single(order))?[0])
    }

    /// [`Run::offer`], for an order that is put together after the run has ended.
    pub fn offer(&mut self, order: &[JobId]) {
        self.report();
        self.run.offer(order);
    }

    /// Tells the costs of the orders that the method now holds, for
    /// [`Solution::means`](crate::Solution::means). That grows with the logarithm of the budget.
    #[inline]
    pub fn track_mean(&mut self, costs: &[Cost]) {
        if self.evaluations >= self.next_mean {
            self.record_mean(costs);
        }
    }

    #[cold]
    fn record_mean(&mut self, costs: &[Cost]) {
        self.next_mean = self.evaluations + self.evaluations / 8 + 1;
        let total: f64 = costs.iter().map(|&it| self.run.ranking().in_units(it).to_f64()).sum();
        lock(&self.run.incumbent).means.push((self.evaluations, total / costs.len() as f64));
    }

    /// The cost of every order of a batch.
    pub fn score(&mut self, batch: Batch) -> Result<&[Cost], Stop> {
        self.first(batch, |_, _| false)?;
        Ok(&self.costs[..batch.len()])
    }

    /// The index and cost of the first order that `accept` takes. Later ones are not counted.
    #[inline]
    pub fn first(
        &mut self,
        batch: Batch,
        mut accept: impl FnMut(usize, Cost) -> bool,
    ) -> Result<Option<(usize, Cost)>, Stop> {
        let total = batch.len();
        let complete = batch.jobs() == self.run.length();
        let are_unrelated = matches!(batch, Batch::Orders { .. });
        let lanes = if are_unrelated { self.evaluator.lanes_for_unrelated() } else { self.lanes() };
        if self.costs.len() < total {
            self.costs.resize(total, 0);
        }
        let mut done = 0;
        while done < total {
            let count =
                self.admit(if self.run.mean.is_some() { 1 } else { total - done }, lanes, 1)?;
            match self.run.mean {
                None => {
                    self.evaluator.score(batch.part(done, count), &mut self.costs[done..][..count])
                }
                Some(mean) => self.costs[done] = self.cost_of(mean, |it| batch.write(done, it)),
            }
            for index in done..done + count {
                let cost = self.costs[index];
                self.charge(1);
                if complete && cost < self.best {
                    self.improve(cost, |order| batch.write(index, order))?;
                }
                if accept(index, cost) {
                    return Ok(Some((index, cost)));
                }
            }
            done += count;
        }
        Ok(None)
    }

    /// [`Evaluator::score_edits`] for an instance that interleaves, at one evaluation an edit.
    ///
    /// `complete` says whether the edited orders have every pass.
    pub fn score_edits(
        &mut self,
        base: &[Pass],
        edits: &Edits,
        guide: Guide,
        complete: bool,
    ) -> Result<&[Score], Stop> {
        let write = |edit, order: &mut Vec<JobId>| {
            let (position, mut passes) =
                (|pass| base.iter().position(|&it| it == pass), Vec::new());
            edits.write(edit, base, position, &mut passes);
            order.extend(passes.iter().map(|pass| pass.job));
        };
        self.scores.resize(edits.len(), Score::default());
        let mut done = 0;
        while done < edits.len() {
            let which = done..done + self.admit(edits.len() - done, self.lanes(), 1)?;
            if let Some(mean) = self.run.mean {
                self.scores[done].cost = self.cost_of(mean, |order| write(done, order));
            } else {
                let scores = &mut self.scores[which.clone()];
                self.evaluator.score_edits(base, (edits, which.clone()), guide, scores);
            }
            done = which.end;
            for edit in which {
                let cost = self.scores[edit].cost;
                self.charge(1);
                if complete && cost < self.best {
                    self.improve(cost, |order| write(edit, order))?;
                }
            }
        }
        Ok(&self.scores)
    }

    /// [`Evaluator::bound`], at one evaluation a row.
    pub fn bound(&mut self, batch: Batch, free: Free) -> Result<&[Cost], Stop> {
        let total = batch.len();
        self.costs.resize(total, 0);
        let mut done = 0;
        while done < total {
            let count = self.admit(total - done, self.lanes_for_bounds(), 2)?;
            self.evaluator.bound(
                batch.part(done, count),
                free.clone(),
                &mut self.costs[done..][..count],
            );
            self.charge(count as u64);
            done += count;
        }
        Ok(&self.costs)
    }

    /// Whether [`screen`](Self::screen) may be called.
    pub fn can_screen(&self) -> bool {
        self.run.mean.is_none() && self.evaluator.can_screen()
    }

    /// [`Evaluator::screens_exactly`].
    pub fn screens_exactly(&self) -> bool {
        self.can_screen() && self.evaluator.screens_exactly()
    }

    /// [`Evaluator::screen`], at one evaluation for each position that each job is tried in.
    ///
    /// It keeps no order as the best: that takes scoring it.
    pub fn screen(
        &mut self,
        order: &[JobId],
        moves: &mut [Move],
        gaps: Gaps,
    ) -> Result<&[Cost], Stop> {
        let price = (moves.len() * (order.len() - 1)) as u64;
        if price > self.limit.saturating_sub(self.evaluations) {
            return Err(self.exhausted());
        }
        self.costs.resize(moves.len(), 0);
        let each = self.vectors * self.lanes();
        for (index, moves) in moves.chunks_mut(each).enumerate() {
            self.admit(moves.len(), self.lanes(), SCREEN_WORK)?;
            self.evaluator.screen(
                order,
                moves,
                gaps,
                &mut self.costs[index * each..][..moves.len()],
            );
        }
        self.charge(price);
        Ok(&self.costs)
    }

    /// The instruction set in use.
    pub fn simd(&self) -> Simd {
        self.evaluator.simd()
    }

    /// Pays for partial orders that a method is about to score by itself. `work` is the operations
    /// that they take, with a vector as one.
    #[inline]
    pub fn pay(&mut self, evaluations: u64, work: usize) -> Result<(), Stop> {
        self.admit(0, 1, 0)?;
        if evaluations > self.limit - self.evaluations {
            return Err(self.exhausted());
        }
        self.work += work;
        self.charge(evaluations);
        Ok(())
    }

    /// Lets other threads run for a moment, and catches up with them.
    pub fn idle(&mut self) -> Result<(), Stop> {
        std::thread::yield_now();
        self.report();
        self.run.monitor.check()
    }

    #[inline]
    fn lanes_for_bounds(&self) -> usize {
        if self.evaluator.is_paper_shop() { self.lanes() } else { 1 }
    }

    /// How many of `wanted` orders may be scored before the next look at the budget.
    #[inline]
    fn admit(&mut self, wanted: usize, lanes: usize, weight: usize) -> Result<usize, Stop> {
        if self.run.monitor.version() != self.version {
            self.catch_up();
        }
        if let Some(stop) = self.stop {
            return Err(stop);
        }
        if self.work >= WORK_PER_CHECK {
            self.work = 0;
            self.report();
            self.run.monitor.check_clock()?;
        }
        let left = self.limit.saturating_sub(self.evaluations);
        if left == 0 {
            return Err(self.exhausted());
        }
        let count = left.min(wanted.min(self.vectors * lanes) as u64) as usize;
        // A vector has an overhead beside its operations, which tiny instances would hide.
        let each = self.run.instance().operations() + 100;
        self.work += weight * count.div_ceil(lanes) * each;
        Ok(count)
    }

    #[inline]
    fn charge(&mut self, evaluations: u64) {
        self.evaluations += evaluations;
        self.unreported += evaluations;
    }

    /// Under chance, where orders come one at a time and each is worth a look at the clock.
    #[cold]
    fn cost_of(&mut self, mean: Mean, write: impl FnOnce(&mut Vec<JobId>)) -> Cost {
        let mut order = Vec::new();
        write(&mut order);
        self.work = WORK_PER_CHECK;
        self.run.ranking().cost_of_mean(mean(&order))
    }

    #[cold]
    fn improve(&mut self, cost: Cost, write: impl FnOnce(&mut Vec<JobId>)) -> Result<(), Stop> {
        let mut order = Vec::new();
        write(&mut order);
        self.run.improve(cost, &order, self.evaluations);
        self.catch_up();
        self.stop.map_or(Ok(()), Err)
    }

    fn exhausted(&self) -> Stop {
        let is_the_budget = self.run.monitor.budget().evaluations == Some(self.limit);
        self.run.monitor.end(if is_the_budget { Stop::EvaluationLimit } else { Stop::Stalled })
    }

    fn catch_up(&mut self) {
        self.version = self.run.monitor.version();
        let (incumbent, budget) = (lock(&self.run.incumbent), self.run.monitor.budget());
        self.best = incumbent.best.as_ref().map_or(Cost::MAX, |&(cost, _)| cost);
        self.stop = self.run.monitor.stop();
        let ranking = self.run.ranking();
        let is_proved = |_: &u64| ranking.first_of(self.best) == ranking.first_of(incumbent.bound);
        let stall = budget.stall.into_iter().chain(self.run.stall_on_ties.filter(is_proved)).min();
        let patience = stall.map_or(u64::MAX, |stall| stall.saturating_add(incumbent.improved_at));
        self.limit = budget.evaluations.unwrap_or(u64::MAX).min(patience);
    }

    fn report(&mut self) {
        let unreported = std::mem::take(&mut self.unreported);
        self.evaluations = self.run.monitor.count(unreported);
    }
}

impl Drop for Search<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            // Or the other threads would wait for ever for the work that this one held.
            self.run.monitor.end(Stop::Interrupted);
        }
        self.report();
    }
}
