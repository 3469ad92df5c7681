//! Many orders at once, for a method of the caller's own.

use std::fmt::{self, Display};

use rpfs_core::{Batch, Cost, Criterion, JobId, Move, Time, open_part};

use crate::{Decimal, Instance, Objective, Order, ParseError, Schedule, Simd};

/// Orders that are checked and then scored together, while they are still in the nearest cache.
const BLOCK: usize = 64;

/// What [`Evaluator::query`] gives for each order. A number is the orders' length, from 1: they
/// may then leave out jobs, which count for nothing.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// Its value.
    Value,
    /// Its value with only its own jobs in the shop.
    Partial(usize),
    /// That value with its last job at each position.
    Insertions(usize),
    /// The completion of each job, by index.
    Completions,
}

/// Checks and scores many orders at once. Each takes one lane of a vector.
///
/// ```
/// use rpfs::{Evaluator, Instance, Job, Objective};
///
/// let instance = Instance::builder("two").job(Job::new([[1, 5]])).job(Job::new([[4, 2]])).build()?;
/// let mut evaluator = Evaluator::new(&instance, Objective::Makespan)?;
///
/// // Two orders of job indices, one after the other.
/// assert_eq!(evaluator.values(&[0, 1, 1, 0])?, [8.into(), 11.into()]);
/// assert!(evaluator.values(&[0, 0]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Evaluator<'a> {
    instance: &'a Instance,
    criterion: Criterion,
    scorer: rpfs_core::Evaluator<'a>,
    /// By job: how often an order names it.
    mentions: Vec<u16>,
    length: usize,
    /// The block in hand.
    rows: Vec<JobId>,
    /// By job: the mentions that the order in hand still owes.
    owed: Vec<u16>,
    /// The cost of every order, if replanning has left nothing to do.
    settled: Option<Cost>,
    /// Whether the scorer takes a job that is left out as costing nothing. It is then complete at
    /// 0, which is late for a negative due date, or where the past left it.
    scores_partial_orders: bool,
}

impl<'a> Evaluator<'a> {
    /// On the widest instruction set that the variable `RPFS_SIMD` allows. It fails only if that
    /// variable names none.
    pub fn new(instance: &'a Instance, objective: Objective) -> Result<Self, ParseError> {
        let criterion = Criterion::new(instance, objective);
        let mentions: Vec<_> =
            (0..instance.jobs()).map(|it| instance.mentions(it) as u16).collect();
        let settled = rpfs_core::as_listed(instance).is_empty().then(|| {
            let schedule = Schedule::new(instance, &crate::Plan::default().order_for(instance));
            schedule.value(objective).floor_units(criterion.decimals)
        });
        Ok(Self {
            instance,
            scores_partial_orders: instance.now().is_none()
                && criterion.due.iter().all(|&due| due >= 0),
            criterion,
            scorer: rpfs_core::Evaluator::new(instance, objective, Simd::detect()?),
            length: mentions.iter().map(|&count| usize::from(count)).sum(),
            owed: mentions.clone(),
            mentions,
            rows: Vec::new(),
            settled,
        })
    }

    /// The length of an order: the number of jobs or, if levels interleave, of passes.
    pub fn length(&self) -> usize {
        self.length
    }

    /// How many orders take the same time as one.
    pub fn lanes(&self) -> usize {
        self.scorer.lanes_for_unrelated()
    }

    /// The decimals that a value may have.
    pub fn decimals(&self) -> u32 {
        self.criterion.decimals
    }

    /// A value that no order exceeds.
    #[doc(hidden)]
    pub fn ceiling(&self) -> Decimal {
        let latest = (0..self.instance.jobs()).map(|job| (job, self.instance.horizon()));
        self.criterion.in_units(self.criterion.cost(latest))
    }

    /// The value of each order. `orders` has them one after another, as job indices from 0.
    pub fn values<J>(&mut self, orders: &[J]) -> Result<Vec<Decimal>, BatchError>
    where
        J: Copy + Display + TryInto<usize>,
    {
        let (mut values, decimals) = (Vec::new(), self.decimals());
        self.steps(orders, |steps| {
            values.extend(steps.iter().map(|&count| Decimal::new(count, decimals)));
        })?;
        Ok(values)
    }

    /// As [`values`](Self::values), but faster: gives them to `take` a few at a time, as whole
    /// numbers of steps of 10^-[`decimals`](Self::decimals).
    pub fn steps<J>(&mut self, orders: &[J], take: impl FnMut(&[i128])) -> Result<(), BatchError>
    where
        J: Copy + Display + TryInto<usize>,
    {
        self.query(Query::Value, orders, take)
    }

    /// As [`steps`](Self::steps). Completions are in steps of the instance's last decimal.
    #[doc(hidden)]
    pub fn query<J>(
        &mut self,
        query: Query,
        orders: &[J],
        mut take: impl FnMut(&[i128]),
    ) -> Result<(), BatchError>
    where
        J: Copy + Display + TryInto<usize>,
    {
        let (length, each, is_whole) = match query {
            Query::Value => (self.length, 1, true),
            Query::Partial(length) => (length, 1, false),
            Query::Insertions(length) => (length, length, false),
            Query::Completions => (self.length, self.instance.jobs(), true),
        };
        let mut found = vec![0; each * BLOCK.min(orders.len() / length)];
        for (first, block) in (0..).step_by(BLOCK).zip(orders.chunks(BLOCK * length)) {
            self.rows.resize(block.len(), 0);
            for (at, order) in block.chunks(length).enumerate() {
                let is_short = is_whole && order.len() < length;
                if is_short || !self.copy_if_valid(order, at * length) {
                    let cause = fault(self.instance, order);
                    return Err(BatchError { index: first + at, cause });
                }
            }
            let found = &mut found[..each * (block.len() / length)];
            let rows = std::mem::take(&mut self.rows);
            match query {
                Query::Value => self.score(&rows, found),
                Query::Partial(_) => self.score_partial(&rows, length, found),
                Query::Insertions(_) => (rows.chunks(length).zip(found.chunks_mut(length)))
                    .for_each(|(order, costs)| self.score_insertions(order, costs)),
                Query::Completions => (found.iter_mut().zip(self.completions(&rows, length)))
                    .for_each(|(to, end)| *to = end.into()),
            }
            self.rows = rows;
            take(found);
        }
        Ok(())
    }

    /// Whether `order` names only jobs, and none too often. [`fault`] gives the cause if not.
    #[inline]
    fn copy_if_valid<J: Copy + TryInto<usize>>(&mut self, order: &[J], start: usize) -> bool {
        let pairs = self.rows[start..].iter_mut().zip(order);
        if self.length == self.mentions.len() && self.length <= 64 {
            let mut seen = 0_u64;
            for (to, &job) in pairs {
                let Ok(job @ ..64) = job.try_into() else { return false };
                (*to, seen) = (job as JobId, seen | 1 << job);
            }
            let all = u64::MAX >> (64 - self.length);
            return match order.len() == self.length {
                true => seen == all,
                false => seen <= all && seen.count_ones() as usize == order.len(),
            };
        }
        self.owed.copy_from_slice(&self.mentions);
        for (to, &job) in pairs {
            let job = job.try_into().unwrap_or(usize::MAX);
            let Some(owed @ 1..) = self.owed.get_mut(job) else { return false };
            (*to, *owed) = (job as JobId, *owed - 1);
        }
        true
    }

    fn score(&mut self, rows: &[JobId], costs: &mut [Cost]) {
        if let Some(cost) = self.settled {
            costs.fill(cost);
        } else if self.instance.now().is_none() {
            self.scorer.score(Batch::Orders { rows, jobs: self.length }, costs);
        } else {
            let open = rows.chunks(self.length).flat_map(|row| open_part(self.instance, row));
            let rows = &open.collect::<Vec<_>>();
            self.scorer.score(Batch::Orders { rows, jobs: rows.len() / costs.len() }, costs);
        }
    }

    fn score_partial(&mut self, rows: &[JobId], length: usize, costs: &mut [Cost]) {
        if self.scores_partial_orders {
            return self.scorer.score(Batch::Orders { rows, jobs: length }, costs);
        }
        let ends = self.completions(rows, length);
        let ends = ends.chunks(self.instance.jobs());
        for ((row, ends), cost) in rows.chunks(length).zip(ends).zip(costs) {
            let mut jobs: Vec<_> = row.iter().map(|&job| usize::from(job)).collect();
            jobs.sort_unstable();
            jobs.dedup();
            *cost = self.criterion.cost(jobs.into_iter().map(|job| (job, ends[job])));
        }
    }

    fn score_insertions(&mut self, order: &[JobId], costs: &mut [Cost]) {
        let from = order.len() as u16 - 1;
        let moves: Vec<_> = (0..=from).map(|to| Move { from, to }).collect();
        if self.scores_partial_orders {
            return self.scorer.score(Batch::Moves(order, &moves), costs);
        }
        for (moves, costs) in moves.chunks(BLOCK).zip(costs.chunks_mut(BLOCK)) {
            let mut rows = order.repeat(moves.len());
            rows.chunks_mut(order.len()).zip(moves).for_each(|(row, it)| it.apply(row));
            self.score_partial(&rows, order.len(), costs);
        }
    }

    /// By order, then job.
    fn completions(&mut self, rows: &[JobId], length: usize) -> Vec<Time> {
        let jobs = self.instance.jobs();
        let mut ends = vec![0; rows.len() / length * jobs];
        if self.instance.now().is_none() {
            self.scorer.completions(rows, length, &mut ends);
        } else {
            for (row, ends) in rows.chunks(length).zip(ends.chunks_mut(jobs)) {
                let open = open_part(self.instance, row);
                self.scorer.completions(&open, open.len(), ends);
            }
        }
        ends
    }
}

/// A clone is for another thread. It shares the tables of times.
impl Clone for Evaluator<'_> {
    fn clone(&self) -> Self {
        Self {
            criterion: self.criterion.clone(),
            scorer: self.scorer.fork(),
            mentions: self.mentions.clone(),
            rows: Vec::new(),
            owed: self.owed.clone(),
            ..*self
        }
    }
}

impl fmt::Debug for Evaluator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluator").field("instance", &self.instance.name()).finish_non_exhaustive()
    }
}

/// Why an order was refused.
#[cold]
fn fault<J>(instance: &Instance, order: &[J]) -> String
where
    J: Copy + Display + TryInto<usize>,
{
    let last = instance.jobs() - 1;
    let jobs = order.iter().zip(1..).map(|(&job, position)| {
        job.try_into().ok().filter(|&job| job <= last).ok_or_else(|| {
            format!("position {position} of the order: {job} is no job index from 0 to {last}")
        })
    });
    let checked = |jobs| Order::new(instance, jobs).map_err(|it| it.to_string());
    jobs.collect::<Result<Vec<_>, _>>().and_then(checked).err().unwrap_or_default()
}

/// The first order of a batch that is no permutation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BatchError {
    /// Its place in the batch, from 0.
    pub index: usize,
    /// What is wrong with it.
    pub cause: String,
}

impl Display for BatchError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "orders[{}]: {}", self.index, self.cause)
    }
}

impl std::error::Error for BatchError {}
