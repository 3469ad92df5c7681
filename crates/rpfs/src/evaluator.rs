//! Many orders at once, for a method of the caller's own.

use std::fmt::{self, Display};

use rpfs_core::{Batch, Cost, Criterion, JobId, open_part};

use crate::{Decimal, Instance, Objective, Order, ParseError, Schedule, Simd};

/// Orders that are checked and then scored together, while they are still in the nearest cache.
const BLOCK: usize = 64;

/// Checks and scores many orders at once. On the paper's shop, each takes one lane of a vector.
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
        if self.scorer.is_paper_shop() { self.scorer.lanes() } else { 1 }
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
    pub fn steps<J>(
        &mut self,
        orders: &[J],
        mut take: impl FnMut(&[i128]),
    ) -> Result<(), BatchError>
    where
        J: Copy + Display + TryInto<usize>,
    {
        let (length, mut costs) = (self.length, [0; BLOCK]);
        for (first, block) in (0..).step_by(BLOCK).zip(orders.chunks(BLOCK * length)) {
            self.rows.resize(block.len(), 0);
            for (at, order) in block.chunks(length).enumerate() {
                if !self.copy_if_valid(order, at) {
                    let fault = |cause| BatchError { index: first + at, cause };
                    let checked = checked(self.instance, order).map_err(fault)?;
                    let row = self.rows[at * length..].iter_mut();
                    row.zip(checked.jobs()).for_each(|(to, job)| *to = job as JobId);
                }
            }
            let costs = &mut costs[..block.len() / length];
            self.score(costs);
            take(costs);
        }
        Ok(())
    }

    /// The quick form of [`checked`], which gives no cause.
    #[inline]
    fn copy_if_valid<J: Copy + TryInto<usize>>(&mut self, order: &[J], at: usize) -> bool {
        let pairs = self.rows[at * self.length..].iter_mut().zip(order);
        if self.length == self.mentions.len() && self.length <= 64 {
            let mut seen = 0_u64;
            for (to, &job) in pairs {
                let Ok(job @ ..64) = job.try_into() else { return false };
                (*to, seen) = (job as JobId, seen | 1 << job);
            }
            return seen == u64::MAX >> (64 - self.length);
        }
        self.owed.copy_from_slice(&self.mentions);
        for (to, &job) in pairs {
            let job = job.try_into().unwrap_or(usize::MAX);
            let Some(owed @ 1..) = self.owed.get_mut(job) else { return false };
            (*to, *owed) = (job as JobId, *owed - 1);
        }
        order.len() == self.length
    }

    fn score(&mut self, costs: &mut [Cost]) {
        if let Some(cost) = self.settled {
            costs.fill(cost);
        } else if self.instance.now().is_none() {
            self.scorer.score(Batch::Orders { rows: &self.rows, jobs: self.length }, costs);
        } else {
            for (row, cost) in self.rows.chunks(self.length).zip(costs.chunks_mut(1)) {
                self.scorer.score(Batch::single(&open_part(self.instance, row)), cost);
            }
        }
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

#[cold]
fn checked<J>(instance: &Instance, order: &[J]) -> Result<Order, String>
where
    J: Copy + Display + TryInto<usize>,
{
    let last = instance.jobs() - 1;
    let jobs = order.iter().zip(1..).map(|(&job, position)| {
        job.try_into().ok().filter(|&job| job <= last).ok_or_else(|| {
            format!("position {position} of the order: {job} is no job index from 0 to {last}")
        })
    });
    Order::new(instance, jobs.collect::<Result<Vec<_>, _>>()?).map_err(|fault| fault.to_string())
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
