//! The lower bound's step over the jobs whose order is still open. `docs/exact.md` has the proof.

use std::ops::Range;

use super::columns::array;
use super::kernel::{Kernel, in_strips};
use super::lanes::{Lanes, Word};
use super::{NOT_FIRST, NOT_LAST};
use crate::Time;

/// What is known of one machine while the free jobs are on it, in the current level.
#[derive(Clone, Copy)]
pub(super) struct Stay<V> {
    /// The earliest start of the first free job's setup.
    pub(super) entry: V,
    /// The free jobs' times and least setups.
    load: V,
    /// The latest of the free jobs' earliest ends; then the end of the block, whoever is last.
    exit: V,
}

pub(super) struct FreeBlock<V> {
    /// By free job: all ones in the lanes where it may not be first, else 0.
    not_first: Vec<V>,
    /// Likewise for last.
    pub(super) not_last: Vec<V>,
    /// By free job: when it can start its next level if it is the last of the free jobs.
    pub(super) ready_if_last: Vec<V>,
    /// By machine.
    pub(super) stays: Vec<Stay<V>>,
    /// By free job: its time and least setup on the last machine, in the last level.
    pub(super) final_times: Vec<V>,
    /// The free jobs' due dates, once they are ranked.
    pub(super) dues: Vec<V>,
    /// The end of the block on the last machine, in the latest level.
    pub(super) exit: Option<V>,
}

impl<V> FreeBlock<V> {
    pub(super) fn new() -> Self {
        Self {
            not_first: Vec::new(),
            not_last: Vec::new(),
            ready_if_last: Vec::new(),
            stays: Vec::new(),
            final_times: Vec::new(),
            dues: Vec::new(),
            exit: None,
        }
    }
}

impl<V: Lanes, const REGISTERS: usize, const DELAYS: bool> Kernel<V, REGISTERS, DELAYS> {
    /// Moves the marks out of the free jobs' indices, into masks.
    #[inline(always)]
    pub(super) fn take_marks(&mut self) {
        let (tables, block) = (&*self.tables, &mut self.block);
        let (zero, ones) = (tables.zero, V::splat(tables.isa, Word::MAX));
        block.not_first.clear();
        block.not_last.clear();
        for jobs in &mut self.columns.jobs[self.columns.free.clone()] {
            block.not_first.push(zero.if_less(
                jobs.and(tables.splat(NOT_FIRST.into())),
                ones,
                zero,
            ));
            block.not_last.push(zero.if_less(jobs.and(tables.splat(NOT_LAST.into())), ones, zero));
            *jobs = jobs.and(tables.splat(Time::from(!(NOT_FIRST | NOT_LAST))));
        }
    }

    #[inline(always)]
    pub(super) fn reset_free_block(&mut self) {
        let ready = &self.job_ready[self.columns.free.clone()];
        for list in [&mut self.block.ready_if_last, &mut self.block.final_times] {
            list.clear();
            list.extend_from_slice(ready);
        }
        let zero = self.tables.zero;
        self.block.stays.resize(self.tables.machines, Stay { entry: zero, load: zero, exit: zero });
    }

    /// Takes the free jobs through one level, leaving lower bounds where the recurrence would
    /// leave exact times.
    #[inline(always)]
    pub(super) fn pass_free_block(&mut self, level: usize, is_quick: bool) {
        let (zero, never) = (self.tables.zero, V::splat(self.tables.isa, Word::MAX));
        let free = self.columns.free.clone();
        // A fixed job beside the block does for the bound most of what the first or the last would.
        let may_spare = is_quick && level + 1 < self.tables.levels;
        let (has_head, has_tail) = (free.start > 0, free.end < self.columns.jobs.len());
        if may_spare && has_head {
            in_strips!(self.add_load(level, free.clone()));
            if has_tail {
                return;
            }
            let stays = self.block.stays.iter_mut().zip(&self.machine_free);
            stays.for_each(
                #[inline(always)]
                |(stay, &exit)| stay.exit = exit,
            );
        } else if is_quick && has_head {
            self.pass_behind_the_head(level);
        } else {
            self.block.stays.fill(Stay { entry: never, load: zero, exit: zero });
            in_strips!(self.each_alone::<false>(level, free.clone()));
            for (stay, machine_free) in self.block.stays.iter_mut().zip(&mut self.machine_free) {
                stay.exit = stay.exit.max(stay.entry.add(stay.load));
                *machine_free = stay.exit;
            }
            if may_spare && has_tail {
                return;
            }
        }
        self.machine_free.fill(never);
        in_strips!(self.each_last(level, free));
        self.block.exit = self.machine_free.last().copied();
    }

    /// Steps 1 and 2 for the last level, where only the last machine waits for the first free job.
    #[inline(always)]
    fn pass_behind_the_head(&mut self, level: usize) {
        let (free, last) = (self.columns.free.clone(), self.tables.machines - 1);
        for (stay, &machine_free) in self.block.stays.iter_mut().zip(&self.machine_free) {
            stay.exit = machine_free;
        }
        in_strips!(self.each_alone::<true>(level, free.clone()));
        let (block, way_back) = (&mut self.block, self.tables.transport[last]);
        let mut entry = V::splat(self.tables.isa, Word::MAX);
        for (index, ready) in self.job_ready[free].iter().enumerate() {
            let start = ready.sub(way_back).sub(block.final_times[index]);
            entry = entry.min(start.or(block.not_first[index]));
        }
        let stay = &mut block.stays[last];
        (stay.entry, stay.exit) = (entry, stay.exit.sub(self.machine_free[last]).add(entry));
    }

    /// Keeps each machine busy with P more free jobs, whenever those arrive.
    #[inline(always)]
    fn add_load<const P: usize>(&mut self, level: usize, first: usize) {
        let tables = &*self.tables;
        let strip = self.columns.strip::<REGISTERS, DELAYS, P>(tables, level, first);
        for (machine, machine_free) in self.machine_free[..tables.machines].iter_mut().enumerate() {
            let mut end = *machine_free;
            for offset in 0..P {
                end = end.add(strip.time(offset, machine));
                if DELAYS {
                    end = end.add(strip.setups[offset][machine]);
                }
            }
            *machine_free = end;
        }
    }

    /// Sends each of P free jobs through the level as if no other free job were before it.
    ///
    /// With `ONLY_LOAD`, a machine's exit just grows by its load, and its entry is left as it is.
    #[inline(always)]
    fn each_alone<const P: usize, const ONLY_LOAD: bool>(&mut self, level: usize, first: usize) {
        let (tables, block) = (&*self.tables, &mut self.block);
        let index = first - self.columns.free.start;
        let strip = self.columns.strip::<REGISTERS, DELAYS, P>(tables, level, first);
        let transport = &tables.transport[..tables.machines];
        let machine_free = &self.machine_free[..tables.machines];
        let not_first: [V; P] = *array(&block.not_first[index..]);
        let mut ready: [V; P] = *array(&self.job_ready[first..]);
        let mut work = ready;
        for (machine, stay) in block.stays[..tables.machines].iter_mut().enumerate() {
            let Stay { mut entry, mut load, mut exit } = *stay;
            for offset in 0..P {
                let (mut arrival, mut time) = (ready[offset], strip.time(offset, machine));
                if DELAYS {
                    // The setup may be spent before the job arrives.
                    let setup = strip.setups[offset][machine];
                    (arrival, time) = (arrival.saturating_sub(setup), time.add(setup));
                }
                let start = arrival.max(machine_free[machine]);
                let end = start.add(time);
                if ONLY_LOAD {
                    exit = exit.add(time);
                } else {
                    entry = entry.min(start.or(not_first[offset]));
                    load = load.add(time);
                    exit = exit.max(end);
                }
                ready[offset] = if DELAYS { end.add(transport[machine]) } else { end };
                work[offset] = time;
            }
            stay.exit = exit;
            if !ONLY_LOAD {
                (stay.entry, stay.load) = (entry, load);
            }
        }
        self.job_ready[first..][..P].copy_from_slice(&ready);
        block.final_times[index..][..P].copy_from_slice(&work);
    }

    /// Sends each of P free jobs through the level as if it were the last of them.
    #[inline(always)]
    fn each_last<const P: usize>(&mut self, level: usize, first: usize) {
        let (tables, block) = (&*self.tables, &mut self.block);
        let index = first - self.columns.free.start;
        let strip = self.columns.strip::<REGISTERS, false, P>(tables, level, first);
        let transport = &tables.transport[..tables.machines];
        let stays = &block.stays[..tables.machines];
        let not_last: [V; P] = *array(&block.not_last[index..]);
        let mut ready: [V; P] = *array(&block.ready_if_last[index..]);
        for (machine, machine_free) in self.machine_free[..tables.machines].iter_mut().enumerate() {
            let mut least = *machine_free;
            for offset in 0..P {
                let end = ready[offset].add(strip.time(offset, machine)).max(stays[machine].exit);
                least = least.min(end.or(not_last[offset]));
                ready[offset] = if DELAYS { end.add(transport[machine]) } else { end };
            }
            *machine_free = least;
        }
        block.ready_if_last[index..][..P].copy_from_slice(&ready);
    }
}
