//! Taillard's speed-up, with another job taken out in each lane.
//!
//! With the job out, every operation has a head (its earliest end) and a tail (the longest chain
//! from its start to the objective). Putting the job into a gap lengthens the schedule by the
//! longest head + own times + tail across that gap. With one level this is exact. With more, a
//! chain can cross the gap in every level; adding up the levels' gains estimates that.

use super::Move;
use super::kernel::Kernel;
use super::lanes::{Lanes, Word};
use crate::{JobId, Time};

/// The tails take one vector per operation: 32 MB at this size.
pub(super) const MOST_OPERATIONS: usize = 500_000;

pub(super) struct Screen<V> {
    /// By level, then position, then machine. A row of zeros follows.
    tails: Vec<V>,
    /// By machine: the times of the job that is out, in the current level.
    times: Vec<V>,
    /// By gap.
    gaps: Vec<Gap<V>>,
}

#[derive(Clone, Copy)]
struct Gap<V> {
    /// When the job can start its next level, on a clock set back by `gain`.
    ready: V,
    gain: V,
}

impl<V> Screen<V> {
    pub(super) fn new() -> Self {
        Self { tails: Vec::new(), times: Vec::new(), gaps: Vec::new() }
    }
}

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Kernel<V, REGISTERS, DELAYS> {
    #[inline(always)]
    pub(super) fn best_gaps(&mut self, order: &[JobId], moves: &mut [Move], prefer_late: bool) {
        let from = self.take_out(order, moves);
        let without = self.compute_tails();
        self.compute_gains(without);

        let (tables, gaps) = (&*self.tables, &self.screen.gaps);
        let never = V::splat(tables.isa, Word::MAX);
        let (mut least, mut best) = (never, from);
        for step in 0..gaps.len() {
            let gap = if prefer_late { gaps.len() - 1 - step } else { step };
            let here = tables.splat(gap as Time);
            let gain = from.min(here).if_less(from.max(here), gaps[gap].gain, never);
            best = gain.if_less(least, here, best);
            least = least.min(gain);
        }
        for (step, gap) in moves.iter_mut().zip(best.words()) {
            step.to = gap.get() as u16;
        }
    }

    /// Fills the columns with the remaining jobs and, last, the job that is out.
    #[inline(always)]
    fn take_out(&mut self, order: &[JobId], moves: &[Move]) -> V {
        let tables = &*self.tables;
        let (mut from, mut out) = (tables.splat(0), tables.splat(0));
        for (lane, step) in (0..V::LEN).zip(moves) {
            from.words_mut()[lane] = Word::new(step.from.into());
            out.words_mut()[lane] = Word::new(order[usize::from(step.from)].into());
        }
        self.columns.jobs.clear();
        for (position, pair) in order.windows(2).enumerate() {
            let (same, next) = (tables.splat(pair[0].into()), tables.splat(pair[1].into()));
            self.columns.jobs.push(tables.splat(position as Time).if_less(from, same, next));
        }
        self.columns.jobs.push(out);
        from
    }

    /// What follows a job's completion: the earlier it is due, the more.
    #[inline(always)]
    fn final_tail(&self, position: usize) -> V {
        let tables = &*self.tables;
        let due = tables.due.of::<REGISTERS>(tables.isa, self.columns.jobs[position]);
        V::splat(tables.isa, tables.latest_due).sub(due)
    }

    /// Gives the longest chain of the order without the job.
    #[inline(always)]
    fn compute_tails(&mut self) -> V {
        let count = self.columns.jobs.len() - 1;
        self.job_ready.clear();
        for position in 0..count {
            self.job_ready.push(self.final_tail(position));
        }
        let tables = &*self.tables;
        let (machines, zero) = (tables.machines, tables.splat(0));
        let operations = tables.levels * count * machines;
        if self.screen.tails.len() < operations + machines {
            self.screen.tails.resize(operations + machines, zero);
        }
        self.screen.tails[operations..][..machines].fill(zero);
        for level in (0..tables.levels).rev() {
            for position in (0..count).rev() {
                let strip = self.columns.strip::<REGISTERS, false, 1>(tables, level, position);
                let rows = &mut self.screen.tails[(level * count + position) * machines..];
                let (row, next) = rows.split_at_mut(machines);
                let (next, mut tail) = (&next[..machines], self.job_ready[position]);
                for machine in (0..machines).rev() {
                    tail = tail.max(next[machine]).saturating_add(strip.time(0, machine));
                    row[machine] = tail;
                }
                self.job_ready[position] = tail;
            }
        }
        let mut longest = zero;
        for (&jobs, tail) in self.columns.jobs.iter().zip(&self.job_ready) {
            longest =
                longest.max(tail.saturating_add(tables.release.of::<REGISTERS>(tables.isa, jobs)));
        }
        longest
    }

    /// Computes the heads, and tries the job in each gap as they pass it.
    #[inline(always)]
    fn compute_gains(&mut self, without: V) {
        self.reset();
        let count = self.columns.jobs.len() - 1;
        let final_tail = self.final_tail(count);
        let (tables, screen) = (&*self.tables, &mut self.screen);
        let (machines, zero) = (tables.machines, tables.splat(0));
        screen.gaps.clear();
        screen.gaps.resize(count + 1, Gap { ready: self.job_ready[count], gain: zero });
        screen.times.resize(machines, zero);
        let (heads, times) = (&mut self.machine_free[..machines], &mut screen.times[..machines]);
        for level in 0..tables.levels {
            let strip = self.columns.strip::<REGISTERS, false, 1>(tables, level, count);
            for (machine, time) in times.iter_mut().enumerate() {
                *time = strip.time(0, machine);
            }
            for (position, gap) in screen.gaps.iter_mut().enumerate() {
                let tails = &screen.tails[(level * count + position) * machines..][..machines];
                let strip = self.columns.strip::<REGISTERS, false, 1>(tables, level, position);
                let (mut end, mut longest) = (gap.ready, zero);
                let mut head = self.job_ready[position];
                // The last gap has no job behind it in this level.
                let advance = position < count;
                for machine in 0..machines {
                    end = end.max(heads[machine]).saturating_add(times[machine]);
                    longest = longest.max(end.saturating_add(tails[machine]));
                    if advance {
                        head = head.max(heads[machine]).add(strip.time(0, machine));
                        heads[machine] = head;
                    }
                }
                self.job_ready[position] = head;
                if level + 1 == tables.levels {
                    longest = longest.max(end.saturating_add(final_tail));
                }
                let gain = longest.saturating_sub(without);
                *gap = Gap { ready: end.saturating_sub(gain), gain: gap.gain.saturating_add(gain) };
            }
        }
    }
}
