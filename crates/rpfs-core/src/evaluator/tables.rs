//! An instance laid out for one lane type.

use std::sync::OnceLock;

use super::insertions::Insertions;
use super::lanes::{Lanes, Word};
use super::registers::{self, ByJob};
use super::rows::Rows;
use super::setup_rows::SetupRows;
use crate::{Cost, Criterion, Instance, Measure, Time};

/// How the tardiness in lanes becomes a cost.
pub(super) enum Total {
    /// The cost is the largest, less `earliest_due`, and at least 0.
    Largest { earliest_due: Time },
    /// The cost is `fixed` + `least_weight` x the sum + each job's `extra_weight` x its own.
    Sum { fixed: Cost, least_weight: i64, extra_weight: Vec<i64> },
    /// The cost is `fixed` + the number of jobs with any.
    Count { fixed: Cost },
}

impl Total {
    pub(super) fn new(criterion: &Criterion) -> Self {
        let fixed = criterion.cost((0..criterion.due.len()).map(|job| (job, 0)));
        match &criterion.measure {
            Measure::Largest => {
                Self::Largest { earliest_due: criterion.due.iter().copied().min().unwrap_or(0) }
            }
            Measure::Sum(weight) => {
                let least_weight = weight.iter().copied().min().unwrap_or(0);
                let mut extra_weight: Vec<_> = weight.iter().map(|it| it - least_weight).collect();
                if extra_weight.iter().all(|&extra| extra == 0) {
                    extra_weight.clear();
                }
                Self::Sum { fixed, least_weight, extra_weight }
            }
            Measure::Count => Self::Count { fixed },
        }
    }

    /// Writes each lane's cost. `word` has its largest tardiness or its count of late jobs, and `sums`
    /// gives its total tardiness and what the extra weights add.
    #[inline(always)]
    pub(super) fn write<V: Lanes>(
        &self,
        word: V,
        sums: impl Fn(usize) -> (Cost, Cost),
        costs: &mut [Cost],
    ) {
        let lanes = costs.iter_mut().zip(word.words());
        match *self {
            Self::Largest { earliest_due } => {
                for (cost, word) in lanes {
                    *cost = (word.get() as Time - earliest_due).max(0).into();
                }
            }
            Self::Count { fixed } => {
                for (cost, word) in lanes {
                    *cost = fixed + Cost::from(word.get());
                }
            }
            Self::Sum { fixed, least_weight, .. } => {
                for (lane, (cost, _)) in lanes.enumerate() {
                    let (tardiness, extra) = sums(lane);
                    *cost = fixed + Cost::from(least_weight) * tardiness + extra;
                }
            }
        }
    }

    /// Whether the extra weights times any tardiness up to `limit` add up within 64 bits.
    pub(super) fn fits_a_tally(&self, limit: Time) -> bool {
        let Self::Sum { extra_weight, .. } = self else { return true };
        extra_weight.iter().sum::<i64>().checked_mul(limit).is_some()
    }

    /// A due date shifted or cut to lie between 0 and the horizon.
    pub(super) fn due_in_lanes(&self, due: Time, horizon: Time) -> Time {
        match self {
            Self::Largest { earliest_due } => (due - earliest_due).min(horizon),
            // The job is late whatever the order, and counted in `fixed`.
            Self::Count { .. } if due < 0 => horizon,
            _ => due.clamp(0, horizon),
        }
    }
}

/// What a kernel reads and never writes.
pub(super) struct Tables<V: Lanes> {
    pub(super) isa: V::Isa,
    pub(super) zero: V,
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) levels: usize,
    /// The machines, rounded up to whole blocks.
    pub(super) stride: usize,
    /// The vectors that hold one time of every job, or 0 if times are transposed from rows.
    pub(super) registers: usize,
    /// By level, then machine, then register.
    register_times: Vec<V>,
    /// By level.
    row_times: Vec<Rows<V>>,
    pub(super) release: ByJob<V>,
    /// Shifted or cut to lie between 0 and the horizon; `total` makes up for it.
    pub(super) due: ByJob<V>,
    /// The latest of `due`.
    pub(super) latest_due: V::Word,
    pub(super) total: Total,
    pub(super) fits_a_tally: bool,
    pub(super) transport: Vec<V>,
    pub(super) setups: Option<SetupRows<V>>,
    insertions: OnceLock<Insertions<V>>,
}

impl<V: Lanes> Tables<V> {
    pub(super) fn new(isa: V::Isa, instance: &Instance, criterion: &Criterion) -> Self {
        let (jobs, machines, levels) = (instance.jobs(), instance.machines(), instance.levels());
        let registers = registers::count::<V>(instance);
        let (mut register_times, mut row_times) = (Vec::new(), Vec::new());
        for level in 0..levels {
            let rows = (0..jobs).map(|job| instance.times(job, level));
            if registers > 0 {
                for machine in 0..machines {
                    let times = rows.clone().map(|row| row[machine]);
                    registers::append(isa, registers, times, &mut register_times);
                }
            } else {
                row_times.push(Rows::new(isa, rows));
            }
        }

        let total = Total::new(criterion);
        let due = criterion.due.iter().map(|&due| total.due_in_lanes(due, instance.horizon()));
        Self {
            isa,
            zero: V::splat(isa, Word::new(0)),
            jobs,
            machines,
            levels,
            stride: machines.next_multiple_of(V::BLOCK),
            registers,
            register_times,
            row_times,
            release: ByJob::new(isa, registers, instance.release.iter().copied()),
            latest_due: Word::new(due.clone().max().unwrap_or(0)),
            due: ByJob::new(isa, registers, due),
            fits_a_tally: total.fits_a_tally(instance.horizon()),
            total,
            transport: instance.transport.iter().map(|&it| V::splat(isa, Word::new(it))).collect(),
            setups: instance.has_setups().then(|| SetupRows::new(isa, instance)),
            insertions: OnceLock::new(),
        }
    }

    /// The setups as the screen wants them, if there are any. They are laid out on first use.
    pub(super) fn insertions(&self, instance: &Instance) -> Option<&Insertions<V>> {
        instance.has_setups().then(|| self.insertions.get_or_init(|| Insertions::new(instance)))
    }

    /// Writes each lane's job's times in a level, machine by machine. `out` has a whole stride.
    #[inline(always)]
    pub(super) fn write_times(&self, level: usize, jobs: V, out: &mut [V]) {
        match self.registers {
            1 => self.pick_times::<1>(level, jobs, out),
            2 => self.pick_times::<2>(level, jobs, out),
            4 => self.pick_times::<4>(level, jobs, out),
            _ => self.transpose_times(level, jobs, out),
        }
    }

    /// [`write_times`](Self::write_times) where the times are kept in rows.
    #[inline(always)]
    pub(super) fn transpose_times(&self, level: usize, jobs: V, out: &mut [V]) {
        self.row_times[level].stage(
            self.isa,
            #[inline(always)]
            |lane| jobs.words()[lane].get() as u32,
            out,
        );
    }

    /// By machine: the times of all jobs in a level, where they are kept in registers.
    #[inline(always)]
    pub(super) fn times_in_registers<const REGISTERS: usize>(
        &self,
        level: usize,
    ) -> &[[V; REGISTERS]] {
        &self.register_times.as_chunks().0[level * self.machines..][..self.machines]
    }

    #[inline(always)]
    fn pick_times<const REGISTERS: usize>(&self, level: usize, jobs: V, out: &mut [V]) {
        let selectors = jobs.selectors::<REGISTERS>();
        for (time, table) in out.iter_mut().zip(self.times_in_registers(level)) {
            *time = V::pick(table, &selectors);
        }
    }

    #[inline(always)]
    pub(super) fn splat(&self, time: Time) -> V {
        V::splat(self.isa, Word::new(time))
    }
}
