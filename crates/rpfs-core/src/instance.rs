//! A problem to solve.

use crate::placing::OperationId;
use crate::{Decimal, InstanceBuilder, Objective, Size};

/// A time or date in ticks: the input's unit divided by 10^[`Instance::decimals`].
pub type Time = i64;

/// An objective value in ticks. A weighted sum of [`Time`]s needs more than 64 bits.
pub type Cost = i128;

/// A re-entrant permutation flow shop: rectangular, uniquely named and within the limits.
///
/// Jobs, levels and machines are indexed from 0, and an index out of range panics. Times are
/// whole ticks, so that arithmetic is exact; [`Instance::in_units`] gives the input's unit back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(crate) name: String,
    pub(crate) size: Size,
    pub(crate) job_names: Vec<String>,
    pub(crate) machine_names: Vec<String>,
    pub(crate) decimals: u32,
    pub(crate) weight_decimals: u32,
    /// By job, then level, then machine.
    pub(crate) times: Vec<Time>,
    pub(crate) due: Vec<Option<Time>>,
    pub(crate) has_due_dates: bool,
    pub(crate) release: Vec<Time>,
    pub(crate) weight: Vec<i64>,
    pub(crate) transport: Vec<Time>,
    /// By previous job, then next job, then machine. Empty when every setup is 0.
    pub(crate) setups: Vec<Time>,
    pub(crate) horizon: Time,
}

impl Instance {
    /// Starts an instance with this name.
    pub fn builder(name: impl Into<String>) -> InstanceBuilder {
        InstanceBuilder::new(name.into())
    }

    /// The instance's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same instance under another name.
    #[must_use]
    pub fn renamed(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), ..self }
    }

    /// Jobs x machines x levels.
    pub fn size(&self) -> Size {
        self.size
    }

    /// The number of jobs.
    pub fn jobs(&self) -> usize {
        self.size.jobs()
    }

    /// The number of machines.
    pub fn machines(&self) -> usize {
        self.size.machines()
    }

    /// The number of levels.
    pub fn levels(&self) -> usize {
        self.size.levels()
    }

    /// A job's name.
    pub fn job_name(&self, job: usize) -> &str {
        &self.job_names[job]
    }

    /// A machine's name.
    pub fn machine_name(&self, machine: usize) -> &str {
        &self.machine_names[machine]
    }

    /// The fewest decimals that write every time and date exactly.
    pub fn decimals(&self) -> u32 {
        self.decimals
    }

    /// A time in the input's unit.
    pub fn in_units(&self, time: Time) -> Decimal {
        Decimal::new(time.into(), self.decimals)
    }

    /// The processing times of one job in one level, by machine.
    #[inline]
    pub fn times(&self, job: usize, level: usize) -> &[Time] {
        let (levels, machines) = (self.levels(), self.machines());
        &self.times[job * levels * machines..][..levels * machines][level * machines..][..machines]
    }

    pub(crate) fn operation_id(&self, job: usize, level: usize, machine: usize) -> OperationId {
        let (levels, machines) = (self.levels(), self.machines());
        assert!(job < self.jobs() && level < levels && machine < machines, "no such operation");
        ((job * levels + level) * machines + machine) as OperationId
    }

    /// The job, level and machine.
    pub(crate) fn operation_of(&self, id: OperationId) -> (usize, usize, usize) {
        let (pass, machine) = (id as usize / self.machines(), id as usize % self.machines());
        (pass / self.levels(), pass % self.levels(), machine)
    }

    /// A job's due date, if it has one.
    pub fn due(&self, job: usize) -> Option<Time> {
        self.due[job]
    }

    /// The date that a job's tardiness is measured from.
    ///
    /// A job without a due date is never late, unless no job has one: then all are due at 0.
    #[inline]
    pub fn effective_due(&self, job: usize) -> Time {
        self.due[job].unwrap_or(if self.has_due_dates { self.horizon } else { 0 })
    }

    /// The earliest start of a job's first operation.
    pub fn release(&self, job: usize) -> Time {
        self.release[job]
    }

    /// A job's weight in the weighted tardiness.
    pub fn weight(&self, job: usize) -> Decimal {
        Decimal::new(self.weight[job].into(), self.weight_decimals)
    }

    /// The delay after leaving a machine, before the job's next operation.
    pub fn transport(&self, machine: usize) -> Time {
        self.transport[machine]
    }

    /// A machine's idle time between an operation of job `from` and one of job `to`.
    #[inline]
    pub fn setup(&self, machine: usize, from: usize, to: usize) -> Time {
        if self.has_setups() { self.setups_between(from, to)[machine] } else { 0 }
    }

    /// By machine. Only for an instance that has setups.
    #[inline]
    pub(crate) fn setups_between(&self, from: usize, to: usize) -> &[Time] {
        &self.setups[(from * self.jobs() + to) * self.machines()..][..self.machines()]
    }

    /// Whether any job has a due date.
    pub fn has_due_dates(&self) -> bool {
        self.has_due_dates
    }

    /// Whether any job is released after 0.
    pub fn has_releases(&self) -> bool {
        self.release.iter().any(|&release| release != 0)
    }

    /// Whether any weight differs from 1.
    pub fn has_weights(&self) -> bool {
        self.weight_decimals > 0 || self.weight.iter().any(|&weight| weight != 1)
    }

    /// Whether any transport takes time.
    pub fn has_transport(&self) -> bool {
        self.transport.iter().any(|&delay| delay != 0)
    }

    /// Whether any setup takes time.
    pub fn has_setups(&self) -> bool {
        !self.setups.is_empty()
    }

    /// Tmax if there are due dates, else the makespan.
    pub fn default_objective(&self) -> Objective {
        if self.has_due_dates { Objective::Tmax } else { Objective::Makespan }
    }

    /// A time by which every operation has ended, whatever the order. It need not be the least.
    pub fn horizon(&self) -> Time {
        self.horizon
    }
}
