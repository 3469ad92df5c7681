//! The placing rule in lanes. Sums saturate, so that a time past the lanes' width shows at the end.

use super::base::Step;
use super::routes::{Operation, Route, Routes, Station};
use super::setups::Row;
use crate::evaluator::lanes::{Lanes, Word};
use crate::{Pass, Time};

/// A mode for shops with nothing but interleaved levels and releases.
pub(super) const PLAIN: u8 = 0;
/// A mode that adds skipped machines, copies and setups.
pub(super) const STATIONS: u8 = 1;
/// A mode that adds pauses and transport too.
pub(super) const DELAYS: u8 = 2;

/// The shop in each lane. It holds slices, so that the compiler can keep them in registers.
pub(super) struct Floor<'a, V: Lanes, const MODE: u8> {
    isa: V::Isa,
    levels: usize,
    routes: &'a [Route<V::Word>],
    operations: &'a [Operation<V::Word>],
    plain_times: &'a [V::Word],
    setups: &'a [Row<V>],
    pauses: &'a [(V::Word, V::Word)],
    pub(super) done: &'a mut [V],
    free: &'a mut [V],
    family: &'a mut [V],
    next_pause: &'a mut [u32],
}

/// What each lane's job asks of a machine.
#[derive(Clone, Copy)]
pub(super) struct Demand<V> {
    pub(super) time: V,
    /// For the setup after it.
    pub(super) family: V,
    /// Where the lanes have different jobs: how far their rows of setups lie past the operation's.
    pub(super) into: Option<V>,
}

/// The lanes that take a pass: those where `mask` is not `zero`, or all unless `MASKED`.
#[derive(Clone, Copy)]
struct Takers<V, const MASKED: bool> {
    mask: V,
    zero: V,
}

impl<V: Lanes, const MASKED: bool> Takers<V, MASKED> {
    #[inline(always)]
    fn merge(self, new: V, old: V) -> V {
        if MASKED { self.mask.if_equal(self.zero, old, new) } else { new }
    }
}

impl<'a, V: Lanes, const MODE: u8> Floor<'a, V, MODE> {
    /// The slices are those of a [`Snapshot`](super::routes::Snapshot).
    #[inline(always)]
    pub(super) fn new(
        routes: &'a Routes<V>,
        done: &'a mut [V],
        free: &'a mut [V],
        family: &'a mut [V],
        next_pause: &'a mut [u32],
    ) -> Self {
        Self {
            isa: routes.isa,
            levels: routes.levels,
            routes: &routes.routes,
            operations: &routes.operations,
            plain_times: routes.plain_times.as_deref().unwrap_or_default(),
            setups: &routes.setups,
            pauses: &routes.pauses.intervals,
            done,
            free,
            family,
            next_pause,
        }
    }

    #[inline(always)]
    fn splat(&self, word: V::Word) -> V {
        V::splat(self.isa, word)
    }

    #[inline(always)]
    fn number(&self, number: usize) -> V {
        self.splat(Word::new(number as Time))
    }

    /// Places these passes in every lane.
    #[inline(always)]
    pub(super) fn place_all(&mut self, passes: &[Pass]) {
        let zero = self.number(0);
        for &pass in passes {
            self.place(pass, Takers::<V, false> { mask: zero, zero });
        }
    }

    /// Places each step's pass in its lanes.
    #[inline(always)]
    pub(super) fn place_steps(&mut self, steps: &[Step]) {
        // A lane's bit, in the half of a step's lanes that has it.
        let zero = self.number(0);
        let (mut bit, mut half) = (zero, zero);
        for lane in 0..V::LEN {
            bit.words_mut()[lane] = Word::new(1 << (lane % 16));
            half.words_mut()[lane] = Word::new((lane / 16) as Time);
        }
        for step in steps {
            let (low, high) =
                (self.number(step.lanes as usize & 0xffff), self.number(step.lanes as usize >> 16));
            let mask = half.if_equal(zero, low, high).and(bit);
            self.place(step.pass, Takers::<V, true> { mask, zero });
        }
    }

    #[inline(always)]
    fn place<const MASKED: bool>(&mut self, pass: Pass, takers: Takers<V, MASKED>) {
        let (route, job) = (&self.routes[pass.index(self.levels)], usize::from(pass.job));
        let (earliest, before) = (self.splat(route.earliest), self.done[job]);
        let operations = route.operations.start as usize..route.operations.end as usize;
        let mut ready = before.max(earliest);
        if MODE == PLAIN {
            for (free, &time) in self.free.iter_mut().zip(&self.plain_times[operations]) {
                ready = ready.max(*free).saturating_add(V::splat(self.isa, time));
                *free = takers.merge(ready, *free);
            }
        } else {
            if MODE == DELAYS {
                // Transport runs from the job's previous end, and may be over by `earliest`.
                ready = before.saturating_add(self.splat(route.transport)).max(earliest);
            }
            for operation in &self.operations[operations] {
                if MODE == DELAYS {
                    ready = ready.saturating_add(self.splat(operation.transport));
                }
                let (time, family) = (self.splat(operation.time), self.splat(operation.family));
                ready = self.operate(operation, Demand { time, family, into: None }, ready, takers);
            }
        }
        self.done[job] = takers.merge(ready, before);
    }

    /// Takes each lane's own job through one of [`Routes::stations`], unless its time is the largest
    /// word. Takes and gives when the job is ready for a machine, and when it last left one.
    #[inline(always)]
    pub(super) fn visit(
        &mut self,
        station: &Operation<V::Word>,
        demand: Demand<V>,
        (ready, left): (V, V),
    ) -> (V, V) {
        let (mask, zero) = (self.splat(Word::MAX).sub(demand.time), self.number(0));
        let takers = Takers::<V, true> { mask, zero };
        let demand = Demand { time: takers.merge(demand.time, zero), ..demand };
        let end = self.operate(station, demand, ready, takers);
        let onward =
            if MODE == DELAYS { end.saturating_add(self.splat(station.transport)) } else { end };
        (takers.merge(onward, ready), takers.merge(end, left))
    }

    /// Places one operation, and gives its end.
    #[inline(always)]
    fn operate<const MASKED: bool>(
        &mut self,
        operation: &Operation<V::Word>,
        demand: Demand<V>,
        ready: V,
        takers: Takers<V, MASKED>,
    ) -> V {
        let (time, copies) = (demand.time, operation.copies.into());
        match operation.station {
            Station::Single => self.in_pool(operation, (1, time), ready, takers),
            Station::Pair => self.in_pool(operation, (2, time), ready, takers),
            Station::Pool => self.in_pool(operation, (copies, time), ready, takers),
            Station::Choice => self.on_best_copy(operation, demand, ready, takers),
        }
    }

    /// The end of an operation that is ready at `from`, which is not before the copy is free.
    #[inline(always)]
    fn end(&mut self, copy: usize, from: V, time: V) -> V {
        let end = from.saturating_add(time);
        if MODE == DELAYS { self.with_pauses(copy, from, end) } else { end }
    }

    /// Lengthens work by each pause that it runs into. No work runs into none.
    #[inline(always)]
    fn with_pauses(&mut self, copy: usize, from: V, plain: V) -> V {
        let mut next = self.next_pause[copy];
        let mut stops = self.splat(self.pauses[next as usize].0);
        if !stops.any_less(plain) {
            return plain;
        }
        let mut end = plain;
        while stops.any_less(end) {
            let resumes = self.splat(self.pauses[next as usize].1);
            let lost = resumes.saturating_sub(from.max(stops));
            end = stops.if_less(end, end.saturating_add(lost), end);
            next += 1;
            self.next_pause[copy] += u32::from(!self.free[copy].any_less(resumes));
            stops = self.splat(self.pauses[next as usize].0);
        }
        plain.if_equal(from, plain, end)
    }

    /// The earliest copy gives the end. The operation takes the latest copy that gives the same.
    #[inline(always)]
    fn in_pool<const MASKED: bool>(
        &mut self,
        operation: &Operation<V::Word>,
        (copies, time): (usize, V),
        ready: V,
        takers: Takers<V, MASKED>,
    ) -> V {
        let (read, write) = (operation.read as usize, operation.write as usize);
        let mut own = self.free[read];
        let from = ready.max(own);
        let end = self.end(read, from, time);
        let mut carried = end;
        for copy in 1..copies {
            let next = self.free[read + copy];
            let kept = from.if_less(next, next, own);
            self.free[write + copy - 1] = takers.merge(kept.min(carried), own);
            (carried, own) = (kept.max(carried), next);
        }
        self.free[write + copies - 1] = takers.merge(carried, own);
        end
    }

    #[inline(always)]
    fn on_best_copy<const MASKED: bool>(
        &mut self,
        operation: &Operation<V::Word>,
        demand: Demand<V>,
        ready: V,
        takers: Takers<V, MASKED>,
    ) -> V {
        let (read, write) = (operation.read as usize, operation.write as usize);
        let (zero, never, family) = (takers.zero, self.splat(Word::MAX), demand.family);
        let mut best_end = self.try_on(operation, demand, read, ready);
        if operation.copies == 1 {
            self.free[write] = takers.merge(best_end, self.free[read]);
            self.family[write] = takers.merge(family, self.family[read]);
            return best_end;
        }
        let (mut best, mut best_free) = (zero, self.free[read]);
        for copy in 1..operation.copies.into() {
            let (end, free) =
                (self.try_on(operation, demand, read + copy, ready), self.free[read + copy]);
            let if_tied = best_free.if_less(free, never, zero);
            let wins = end.if_less(best_end, never, end.if_equal(best_end, if_tied, zero));
            best = wins.if_equal(zero, best, self.number(copy));
            best_free = wins.if_equal(zero, best_free, free);
            best_end = best_end.min(end);
        }
        let best = takers.merge(best, never);
        for copy in 0..operation.copies.into() {
            let here = self.number(copy);
            self.free[write + copy] = best.if_equal(here, best_end, self.free[read + copy]);
            self.family[write + copy] = best.if_equal(here, family, self.family[read + copy]);
        }
        best_end
    }

    /// The end of an operation on one copy.
    #[inline(always)]
    fn try_on(
        &mut self,
        operation: &Operation<V::Word>,
        demand: Demand<V>,
        copy: usize,
        ready: V,
    ) -> V {
        let free = self.free[copy];
        let mut set_up = free;
        if let Some(setups) = self.setups.get(operation.setups as usize) {
            let mut setup = self.family[copy];
            if let Some(into) = demand.into {
                let rows = &self.setups[operation.setups as usize..];
                for (word, into) in setup.words_mut().iter_mut().zip(into.words()) {
                    *word = rows[into.get() as usize].after_one(*word);
                }
            } else {
                setup = setups.after(self.isa, setup);
            }
            set_up = free.saturating_add(setup);
            if MODE == DELAYS {
                set_up = self.with_pauses(copy, free, set_up);
            }
        }
        self.end(copy, ready.max(set_up), demand.time)
    }
}
