//! A batch of orders in lanes, and the times and setups of their jobs.

use std::ops::Range;

use super::lanes::{Lanes, MOST_LANES, Word};
use super::tables::Tables;
use super::{Batch, Origin, Parents, job_of};
use crate::{JobId, Time};

/// Positions that go through a level side by side, to hide the latency of each one's chain.
const WIDEST_STRIP: usize = 4;

/// The orders, position by position, and the means to fetch their times.
pub(super) struct Columns<V: Lanes> {
    /// By position: each lane's job.
    pub(super) jobs: Vec<V>,
    /// The positions whose jobs may come in any order.
    pub(super) free: Range<usize>,
    /// By position in the strip, then machine: times transposed from rows.
    staged: Vec<V>,
    /// By position, then machine: the setup before that job. A row of zeros comes first.
    setups: Vec<V>,
}

/// The times and setups of P positions in one level.
pub(super) struct Strip<'a, V, const REGISTERS: usize, const P: usize> {
    registers: &'a [[V; REGISTERS]],
    selectors: [[V; REGISTERS]; P],
    staged: [&'a [V]; P],
    pub(super) setups: [&'a [V]; P],
}

impl<V: Lanes, const REGISTERS: usize, const P: usize> Strip<'_, V, REGISTERS, P> {
    #[inline(always)]
    pub(super) fn time(&self, offset: usize, machine: usize) -> V {
        if REGISTERS == 0 {
            self.staged[offset][machine]
        } else {
            V::pick(&self.registers[machine], &self.selectors[offset])
        }
    }
}

impl<V: Lanes> Columns<V> {
    pub(super) fn new<const REGISTERS: usize, const DELAYS: bool>(tables: &Tables<V>) -> Self {
        let zero = tables.zero;
        let staged = vec![zero; if REGISTERS == 0 { WIDEST_STRIP * tables.stride } else { 0 }];
        let setups = vec![zero; if DELAYS { tables.stride } else { 0 }];
        Self { jobs: Vec::new(), free: 0..0, staged, setups }
    }

    #[inline(always)]
    pub(super) fn strip<'a, const REGISTERS: usize, const DELAYS: bool, const P: usize>(
        &'a mut self,
        tables: &'a Tables<V>,
        level: usize,
        first: usize,
    ) -> Strip<'a, V, REGISTERS, P> {
        let (machines, stride) = (tables.machines, tables.stride);
        let jobs: &[V; P] = array(&self.jobs[first..]);
        let selectors = [[jobs[0]; REGISTERS]; P];
        let mut strip = Strip { registers: &[], selectors, staged: [&[]; P], setups: [&[]; P] };
        if REGISTERS == 0 {
            for (offset, &jobs) in jobs.iter().enumerate() {
                tables.transpose_times(level, jobs, &mut self.staged[offset * stride..][..stride]);
            }
            for offset in 0..P {
                strip.staged[offset] = &self.staged[offset * stride..][..machines];
            }
        } else {
            strip.registers = tables.times_in_registers(level);
            for (selectors, jobs) in strip.selectors.iter_mut().zip(jobs) {
                *selectors = jobs.selectors();
            }
        }
        if DELAYS {
            for (setups, position) in strip.setups.iter_mut().zip(first..) {
                let may_be_first =
                    position == 0 || (self.free.start == 0 && position < self.free.end);
                let none = tables.setups.is_none() || (level == 0 && may_be_first);
                *setups = &self.setups[if none { 0 } else { position + 1 } * stride..][..machines];
            }
        }
        strip
    }

    /// Turns a batch into one vector per position. Spare lanes hold valid jobs that nobody reads.
    #[inline(always)]
    pub(super) fn load(&mut self, tables: &Tables<V>, batch: Batch) {
        let word = |job: JobId| V::Word::new(job.into());
        let zero = tables.zero;
        self.jobs.clear();
        match batch {
            Batch::Orders { rows, jobs } => self.load_rows(tables, rows, jobs, 0..batch.len()),
            Batch::Children(parents, origins) => {
                let numbers = origins.iter().map(|origin| origin.parent.into());
                self.load_rows(tables, parents.rows, parents.jobs, numbers);
                self.fix(tables, parents, origins);
            }
            Batch::Swaps(order, swaps) => {
                for &job in order {
                    self.jobs.push(tables.splat(job.into()));
                }
                for (lane, swap) in (0..V::LEN).zip(swaps) {
                    let (a, b) = (usize::from(swap.0), usize::from(swap.1));
                    self.jobs[a].words_mut()[lane] = word(order[b]);
                    self.jobs[b].words_mut()[lane] = word(order[a]);
                }
            }
            Batch::Moves(order, moves) => {
                let (mut from, mut to) = (zero, zero);
                for (lane, step) in (0..V::LEN).zip(moves) {
                    (from.words_mut()[lane], to.words_mut()[lane]) =
                        (word(step.from), word(step.to));
                }
                for (position, &job) in order.iter().enumerate() {
                    let here = tables.splat(position as Time);
                    let same = tables.splat(job.into());
                    let next = tables.splat(order[(position + 1).min(order.len() - 1)].into());
                    let previous = tables.splat(order[position.saturating_sub(1)].into());
                    let before_to = here.if_less(from, same, next);
                    let after_to = from.if_less(here, same, previous);
                    self.jobs.push(here.if_less(to, before_to, after_to));
                }
                for (lane, step) in (0..V::LEN).zip(moves) {
                    let job = order[usize::from(step.from)];
                    self.jobs[usize::from(step.to)].words_mut()[lane] = word(job);
                }
            }
        }
    }

    /// Loads the rows of these numbers, one into each lane.
    #[inline(always)]
    fn load_rows(
        &mut self,
        tables: &Tables<V>,
        rows: &[JobId],
        jobs: usize,
        numbers: impl ExactSizeIterator<Item = usize>,
    ) {
        let word = |job: JobId| V::Word::new(job.into());
        self.jobs.resize(jobs, tables.zero);
        if jobs < V::BLOCK || numbers.len() * 4 < V::LEN {
            for (lane, number) in (0..V::LEN).zip(numbers) {
                for (column, &job) in self.jobs.iter_mut().zip(&rows[number * jobs..]) {
                    column.words_mut()[lane] = word(job);
                }
            }
            return;
        }
        let mut starts = [0_u32; MOST_LANES];
        starts.iter_mut().zip(numbers).for_each(|(start, number)| *start = (number * jobs) as u32);
        for first in (0..jobs).step_by(V::BLOCK) {
            // The last block overlaps the one before it.
            let first = first.min(jobs - V::BLOCK);
            let rows = &rows[first..];
            V::transpose(
                tables.isa,
                #[inline(always)]
                |lane| {
                    let mut words = [V::Word::default(); 8];
                    let row = &rows[starts[lane] as usize..starts[lane] as usize + V::BLOCK];
                    words.iter_mut().zip(row).for_each(|(it, &job)| *it = word(job));
                    V::block(tables.isa, &words[..V::BLOCK])
                },
                &mut self.jobs[first..],
            );
        }
    }

    /// [`End::fix`](super::End::fix) in lanes.
    #[inline(always)]
    fn fix(&mut self, tables: &Tables<V>, parents: &Parents, origins: &[Origin]) {
        let Parents { ref free, end, .. } = *parents;
        let mut distances = tables.zero;
        for (word, origin) in distances.words_mut().iter_mut().zip(origins) {
            *word = Word::new(origin.distance.into());
        }
        let unmarked = tables.splat((!end.mark()).into());
        let mut carried = self.jobs[end.position(free, 0)];
        for distance in 1..free.len() {
            let (here, jobs) =
                (tables.splat(distance as Time), &mut self.jobs[end.position(free, distance)]);
            let stays = distances.if_less(here, *jobs, carried);
            carried = distances.if_less(here, carried, *jobs);
            *jobs = stays.and(unmarked);
        }
        self.jobs[end.position(free, 0)] = carried.and(tables.splat(job_of(JobId::MAX).into()));
    }

    /// Setups are the same in every level, so they are fetched once. Where the job before is
    /// not known, the least setup from any job stands in.
    #[inline(always)]
    pub(super) fn stage_setups(&mut self, tables: &Tables<V>) {
        let Some(setups) = &tables.setups else { return };
        let count = self.jobs.len();
        self.setups.resize((count + 1) * tables.stride, tables.zero);
        for (position, out) in self.setups.chunks_exact_mut(tables.stride).skip(1).enumerate() {
            let before = (position + count - 1) % count;
            let unknown = self.free.contains(&before) || self.free.contains(&position);
            let from = if unknown { tables.splat(tables.jobs as Time) } else { self.jobs[before] };
            setups.stage(tables.isa, &from, &self.jobs[position], out);
        }
    }
}

/// The first P items.
#[inline(always)]
pub(super) fn array<T, const P: usize>(items: &[T]) -> &[T; P] {
    items.first_chunk().expect("a strip lies within the order")
}
