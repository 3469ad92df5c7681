//! What the threads of a run share, and each thread's share of the budget.

use std::sync::Mutex;
use std::time::Duration;

use rand::RngExt;
use rpfs_core::{
    Cost, Criterion, LagrangianBound, Monitor, Order, Progress, Random, Stop, Time, lock, stream,
};
use rpfs_plant::plant::in_units;

use crate::goal::Score;
use crate::list::List;
use crate::model::Model;
use crate::placing::Entry;
use crate::relaxed::relaxed;

/// A thread looks at the clock about once in so many placed steps, and at least once in so many
/// evaluations.
const STEPS_BETWEEN_CHECKS: usize = 16_000;
const MOST_BETWEEN_CHECKS: usize = 32;
/// The nanoseconds that an evaluation takes for each step.
const STEP: f64 = 8.0;

pub(crate) struct Shared<'a> {
    pub(crate) model: &'a Model<'a>,
    /// The objective, and perhaps the one that breaks its ties.
    pub(crate) criteria: &'a [Criterion],
    pub(crate) monitor: &'a Monitor,
    /// No schedule is below it in any of its parts. The run may [prove](Self::proved) more.
    pub(crate) bound: Score,
    /// Whether the run is over once a schedule meets that.
    pub(crate) ends_at_the_bound: bool,
    best: Mutex<Best>,
    lagrangian: Option<Mutex<LagrangianBound>>,
}

struct Best {
    score: Score,
    entries: Vec<Entry>,
    improved_at: u64,
    /// The Lagrangian bound on the objective so far.
    raised: Cost,
}

impl<'a> Shared<'a> {
    pub(crate) fn new(
        model: &'a Model<'a>,
        criteria: &'a [Criterion],
        monitor: &'a Monitor,
        bound: Score,
    ) -> Self {
        let best = Best { score: Score::WORST, entries: Vec::new(), improved_at: 0, raised: 0 };
        Self {
            model,
            criteria,
            monitor,
            bound,
            ends_at_the_bound: true,
            best: best.into(),
            lagrangian: None,
        }
    }

    /// Lets the run raise the bound on a sum.
    pub(crate) fn with_lagrangian(self) -> Self {
        Self { lagrangian: Some(LagrangianBound::new(self.model.open_steps, STEP).into()), ..self }
    }

    pub(crate) fn best_score(&self) -> Score {
        lock(&self.best).score
    }

    pub(crate) fn best_list(&self) -> List<'a> {
        let entries = lock(&self.best).entries.clone();
        List::new(self.model, entries)
    }

    /// Whether the overrun and the value of the best schedule meet their bounds.
    pub(crate) fn is_optimal(&self) -> bool {
        self.meets_the_bound(self.best_score())
    }

    fn meets_the_bound(&self, Score { overrun, values: [value, _] }: Score) -> bool {
        (overrun, value) == (self.bound.overrun, self.proved().values[0])
    }

    /// The bound, with what the run has added to it.
    pub(crate) fn proved(&self) -> Score {
        self.bound_with(&lock(&self.best))
    }

    fn bound_with(&self, best: &Best) -> Score {
        let [value, ties] = self.bound.values;
        Score { values: [value.max(best.raised), ties], ..self.bound }
    }

    /// Gives the Lagrangian bound its share of the run, unless another thread is doing so.
    fn raise_the_bound(&self) {
        let Some(Ok(mut lagrangian)) = self.lagrangian.as_ref().map(Mutex::try_lock) else {
            return;
        };
        let raised = lagrangian.advance(self.monitor, &self.criteria[0], || relaxed(self.model));
        let mut best = lock(&self.best);
        if raised > best.raised && best.score < Score::WORST {
            best.raised = raised;
            self.publish(&best);
        }
    }

    fn publish(&self, best: &Best) {
        let (score, least) = (best.score, self.bound_with(best));
        let [value, bound] = [score, least].map(|it| self.criteria[0].in_units(it.values[0]));
        // No value is good enough for a target while limits are missed that may not need to be.
        let is_over = self.ends_at_the_bound && score == least;
        match score.overrun == least.overrun {
            true => self.monitor.publish(Progress::new(value, bound), is_over),
            false => self.monitor.report(Progress::new(value, bound)),
        }
    }

    /// Gives the best score of all threads.
    fn offer(&self, score: Score, entries: &[Entry]) -> Score {
        let mut best = lock(&self.best);
        if score < best.score {
            (best.score, best.improved_at) = (score, self.monitor.evaluations());
            entries.clone_into(&mut best.entries);
            self.publish(&best);
            let value = self.criteria[0].in_units(score.values[0]);
            self.monitor.record((in_units(score.overrun), value), best.improved_at, || {
                Some(self.order(entries))
            });
        }
        best.score
    }

    fn order(&self, entries: &[Entry]) -> Order {
        let slots = List::new(self.model, entries.into()).timetable();
        Order::unchecked(crate::timetable(self.model.plant, &slots).by_start())
    }
}

/// One thread.
pub(crate) struct Worker<'a> {
    pub(crate) shared: &'a Shared<'a>,
    pub(crate) random: Random,
    /// The best of all threads when this one last looked.
    pub(crate) best: Score,
    /// Evaluations that the monitor has not been told of, and how many there may be.
    pending: u64,
    allowed: u64,
}

/// A part of the budget, for one search.
pub(crate) struct Turn {
    /// It is over after so many evaluations, or after that time.
    evaluations: u64,
    time: Option<Duration>,
    begun: Duration,
    done: u64,
    /// Whether it is also over once the objective meets its bound.
    seeks_the_optimum: bool,
    /// From 0 to 1, as of the last look at the clock.
    pub(crate) progress: f64,
}

impl Turn {
    /// How many evaluations it is likely to have, if each takes this many nanoseconds.
    pub(crate) fn expected(&self, nanoseconds: f64) -> f64 {
        let by_time = self.time.map_or(f64::INFINITY, |it| it.as_secs_f64() * 1e9 / nanoseconds);
        by_time.min(self.evaluations as f64)
    }
}

impl<'a> Worker<'a> {
    pub(crate) fn new(shared: &'a Shared<'a>, seed: u64, thread: usize) -> Self {
        let random = stream(seed, &format!("plant {thread}"));
        Self { shared, random, best: Score::WORST, pending: 0, allowed: 0 }
    }

    /// This share of what is left of the budget, but at most `most` evaluations.
    pub(crate) fn turn(&mut self, share: f64, most: f64) -> Turn {
        self.report();
        let (monitor, budget) = (self.shared.monitor, self.shared.monitor.budget());
        let left = budget.evaluations.map(|limit| limit.saturating_sub(monitor.evaluations()));
        let left = left.into_iter().chain(budget.stall).min().map_or(f64::INFINITY, |it| it as f64);
        let begun = monitor.elapsed();
        let time = budget.time.map(|limit| {
            limit.saturating_sub(begun).min(Duration::from_secs(1 << 32)).mul_f64(share)
        });
        Turn {
            evaluations: (left * share).min(most).ceil().max(1.0) as u64,
            time,
            begun,
            done: 0,
            seeks_the_optimum: !self.shared.is_optimal(),
            progress: 0.0,
        }
    }

    /// Counts one more evaluation, unless the turn is over. Fails if the run is.
    #[inline]
    pub(crate) fn next(&mut self, turn: &mut Turn) -> Result<bool, Stop> {
        if self.pending == self.allowed {
            self.check()?;
            let spent = self.shared.monitor.elapsed() - turn.begun;
            let by_time =
                turn.time.filter(|_| turn.done > 0).map_or(0.0, |it| spent.div_duration_f64(it));
            turn.progress = by_time.max(turn.done as f64 / turn.evaluations as f64);
            if turn.seeks_the_optimum && self.shared.meets_the_bound(self.best) {
                turn.progress = 1.0;
            }
            if turn.progress >= 1.0 {
                self.allowed = 0;
                return Ok(false);
            }
            self.allowed = self.allowed.min(turn.evaluations - turn.done);
        }
        (self.pending, turn.done) = (self.pending + 1, turn.done + 1);
        Ok(true)
    }

    /// Whether the latest call of [`next`](Self::next) has looked at the clock.
    pub(crate) fn has_just_checked(&self) -> bool {
        self.pending == 1
    }

    /// Counts an evaluation that no budget can forbid.
    pub(crate) fn count_the_first(&self) {
        self.shared.monitor.count(1);
    }

    fn report(&mut self) {
        self.shared.monitor.count(std::mem::take(&mut self.pending));
        self.allowed = 0;
    }

    fn check(&mut self) -> Result<(), Stop> {
        self.report();
        let Shared { monitor, model, .. } = self.shared;
        self.shared.raise_the_bound();
        monitor.check()?;
        let (budget, best) = (monitor.budget(), lock(&self.shared.best));
        self.best = best.score;
        self.allowed =
            (STEPS_BETWEEN_CHECKS / model.open_steps.max(1)).clamp(1, MOST_BETWEEN_CHECKS) as u64;
        let stall = budget.stall.map(|it| best.improved_at.saturating_add(it));
        for (limit, stop) in [(budget.evaluations, Stop::EvaluationLimit), (stall, Stop::Stalled)] {
            match limit.map(|it| it.saturating_sub(monitor.evaluations())) {
                Some(0) => return Err(monitor.end(stop)),
                left => self.allowed = self.allowed.min(left.unwrap_or(u64::MAX)),
            }
        }
        Ok(())
    }

    /// Takes a schedule as the best of the run, if it is that.
    #[inline]
    pub(crate) fn offer(&mut self, overrun: Cost, completions: &[Time], entries: &[Entry]) {
        let criteria = self.shared.criteria;
        let could_be = || Score::new(&criteria[..1], overrun, completions) <= self.best;
        if overrun <= self.best.overrun && could_be() {
            let score = Score::new(criteria, overrun, completions);
            if score < self.best {
                self.report();
                self.best = self.shared.offer(score, entries);
            }
        }
    }

    /// How much a move may raise the energy at this temperature, by the rule of Metropolis.
    pub(crate) fn tolerance(&mut self, temperature: f64) -> f64 {
        -temperature * f64::from(libm::logf(1.0 - self.random.random::<f32>()))
    }
}

impl Drop for Worker<'_> {
    fn drop(&mut self) {
        self.report();
    }
}
