//! A problem to solve.

use crate::instance::clock::Clock;
use crate::instance::hours::Clocks;
use crate::instance::past::Past;
use crate::instance::setups::Setups;
use crate::{Calendar, Decimal, Down, InstanceBuilder, Objective, Shifts, Size};

/// A time or date in ticks: the input's unit divided by 10^[`Instance::decimals`].
pub type Time = i64;

/// An objective value in ticks. A weighted sum of [`Time`]s needs more than 64 bits.
pub type Cost = i128;

/// A job's index as the solvers hold it. The limit on jobs leaves its top two bits unused.
pub type JobId = u16;

/// The index of an operation among all of an instance's: by job, then level, then machine.
pub(crate) type OperationId = u32;

/// A re-entrant permutation flow shop: uniquely named and within the limits.
///
/// Jobs, levels, machines and copies are indexed from 0, and an index out of range panics. Times are
/// whole ticks, so that arithmetic is exact; [`Instance::in_units`] gives the input's unit back.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    pub(crate) name: String,
    pub(crate) calendar: Calendar,
    pub(crate) size: Size,
    pub(crate) job_names: Vec<String>,
    pub(crate) machine_names: Vec<String>,
    pub(crate) decimals: u32,
    pub(crate) weight_decimals: u32,
    /// By job, then level, then machine. What a job skips or lacks is 0.
    pub(crate) times: Vec<Time>,
    /// Likewise, whether there is an operation. Empty when there always is.
    pub(crate) visits: Vec<bool>,
    /// By job.
    pub(crate) job_levels: Vec<usize>,
    pub(crate) operations: usize,
    pub(crate) due: Vec<Option<Time>>,
    pub(crate) has_due_dates: bool,
    pub(crate) release: Vec<Time>,
    pub(crate) weight: Vec<i64>,
    pub(crate) transport: Vec<Time>,
    pub(crate) setups: Setups,
    /// By machine: the copies of all machines before it. Their total comes last.
    pub(crate) first_copy: Vec<usize>,
    pub(crate) shifts: Vec<Shifts>,
    pub(crate) down: Vec<Down>,
    pub(crate) clocks: Clocks,
    pub(crate) interleaves: bool,
    pub(crate) past: Option<Past>,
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

    /// The unit of the times and the date of time 0, as far as they are known.
    pub fn calendar(&self) -> Calendar {
        self.calendar
    }

    /// The same instance with another meaning for its times. No number changes.
    #[must_use]
    pub fn with_calendar(self, calendar: Calendar) -> Self {
        Self { calendar, ..self }
    }

    /// A moment for people to read: its date if there are dates, else its number.
    #[doc(hidden)]
    pub fn show(&self, time: Time) -> String {
        self.calendar.show(self.in_units(time))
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

    /// The number of levels of the job that has most.
    pub fn levels(&self) -> usize {
        self.size.levels()
    }

    /// The number of levels of one job.
    #[inline]
    pub fn job_levels(&self, job: usize) -> usize {
        self.job_levels[job]
    }

    /// The number of operations: those of its size, less what jobs skip or lack.
    pub fn operations(&self) -> usize {
        self.operations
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

    /// The processing times of one job in one level, by machine. What it skips or lacks is 0.
    #[inline]
    pub fn times(&self, job: usize, level: usize) -> &[Time] {
        let (levels, machines) = (self.levels(), self.machines());
        &self.times[job * levels * machines..][..levels * machines][level * machines..][..machines]
    }

    /// The time of an operation, or `None` if the job skips the machine or lacks the level.
    pub fn time(&self, job: usize, level: usize, machine: usize) -> Option<Time> {
        let id = (level < self.levels()).then(|| self.operation_id(job, level, machine))? as usize;
        self.visits.get(id).is_none_or(|&it| it).then(|| self.times[id])
    }

    /// The machines that a job visits in one level, each with its time.
    #[inline]
    pub fn route(
        &self,
        job: usize,
        level: usize,
    ) -> impl DoubleEndedIterator<Item = (usize, Time)> + Clone {
        let first = self.operation_id(job, level, 0) as usize;
        let times = self.times(job, level).iter().copied().enumerate();
        times.filter(move |(machine, _)| self.visits.get(first + machine).is_none_or(|&it| it))
    }

    /// The last machine that a job visits in one of its levels.
    #[inline]
    pub(crate) fn last_machine(&self, job: usize, level: usize) -> usize {
        self.route(job, level).next_back().expect("a level has an operation").0
    }

    #[inline]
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
    #[doc(hidden)]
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
        self.setups.between(self.setups.family[from].into(), self.setups.family[to].into())
    }

    /// The number of families: groups of jobs that no setup tells apart. 0 without setups.
    pub fn setup_families(&self) -> usize {
        self.setups.families
    }

    /// A job's family. They are numbered from 0, by their first jobs. 0 without setups.
    #[inline]
    pub fn setup_family(&self, job: usize) -> usize {
        if self.has_setups() { self.setups.family[job].into() } else { 0 }
    }

    /// As [`setup`](Self::setup), between jobs of two families.
    #[inline]
    pub fn family_setup(&self, machine: usize, from: usize, to: usize) -> Time {
        if self.has_setups() { self.setups.between(from, to)[machine] } else { 0 }
    }

    /// The number of identical copies of a machine.
    #[inline]
    pub fn copies(&self, machine: usize) -> usize {
        self.first_copy[machine + 1] - self.first_copy[machine]
    }

    /// The working hours, as they were given.
    pub fn shifts(&self) -> &[Shifts] {
        &self.shifts
    }

    /// The breakdowns, as they were given.
    pub fn down(&self) -> &[Down] {
        &self.down
    }

    #[inline]
    pub(crate) fn clock(&self, machine: usize, copy: usize) -> &Clock {
        &self.clocks.all[self.clocks.of_copy[self.first_copy[machine] + copy]]
    }

    /// The hours in which some copy of a machine may work.
    pub(crate) fn machine_clock(&self, machine: usize) -> &Clock {
        &self.clocks.all[self.clocks.of_machine[machine]]
    }

    /// The time from 0 to `until` in which a copy is neither closed nor down.
    pub fn working_time(&self, machine: usize, copy: usize, until: Time) -> Time {
        assert!(copy < self.copies(machine), "no such copy");
        self.clock(machine, copy).worked(until.max(0))
    }

    /// The intervals in which a copy is closed or down, in rising order. Shifts make them endless.
    pub fn pauses(&self, machine: usize, copy: usize) -> impl Iterator<Item = (Time, Time)> {
        assert!(copy < self.copies(machine), "no such copy");
        self.clock(machine, copy).pauses()
    }

    /// Whether a job may begin a level before the other jobs have had the one before.
    pub fn interleaves(&self) -> bool {
        self.interleaves
    }

    /// How often an [`Order`](crate::Order) names a job: once, or once for each of its levels.
    pub fn mentions(&self, job: usize) -> usize {
        if self.interleaves { self.job_levels[job] } else { 1 }
    }

    /// The moment of [replanning](Self::replanned), if there is one.
    #[inline]
    pub fn now(&self) -> Option<Time> {
        self.past.as_ref().map(|past| past.now)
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
    #[doc(hidden)]
    pub fn horizon(&self) -> Time {
        self.horizon
    }
}
