//! The placing rule in lanes. Sums saturate, so that a time past the lanes' width shows at the end.

use std::sync::Arc;

use super::base::Weave;
use super::routes::{Operation, Routes, Snapshot, Station};
use super::setups::Families;
use super::totals::Totals;
use super::{Guide, Score};
use crate::evaluator::blocks::Blocks;
use crate::evaluator::engine::on_vectors;
use crate::evaluator::lanes::{Lanes, Vector, Word};
use crate::placing::Floor;
use crate::{Instance, Pass, Ranking, Simd, Time, by_due_date, level_by_level};

/// A [`Kernel`] with its lane type hidden.
pub(super) trait Tier: Send + Sync {
    fn lanes(&self) -> usize;
    /// Says that the base has changed from this position on.
    fn forget_from(&mut self, position: usize);
    /// Gives `false` if a time has outgrown the lanes.
    fn score(&mut self, base: &[Pass], weave: &Weave, guide: Guide, scores: &mut [Score]) -> bool;
    fn fork(&self) -> Box<dyn Tier>;
}

/// The kernels whose lanes hold a plain order of this shop with room to spare, narrowest first.
pub(super) fn tiers(instance: &Instance, ranking: &Ranking, simd: Simd) -> Vec<Box<dyn Tier>> {
    fn all<S: Blocks>(isa: S, instance: &Instance, ranking: &Ranking) -> Vec<Box<dyn Tier>> {
        let (mut jobs, mut passes) = (by_due_date(instance, ranking.first()), Vec::new());
        jobs.dedup();
        level_by_level(instance, &jobs, &mut passes);
        let mut floor = Floor::new(instance);
        passes.iter().for_each(|&pass| floor.place(instance, pass, |_, _| {}));
        let usual = floor.done.into_iter().max().unwrap_or(0);
        let families: Vec<_> =
            (0..instance.machines()).map(|it| Families::new(instance, it)).collect();
        let shop = (instance, ranking, &families[..], usual, passes.len());

        let narrow = tier::<Vector<S, S::u16s>>(isa, shop);
        let needs_wide = narrow.as_ref().is_none_or(|&(_, limit)| limit <= instance.horizon());
        let wide = needs_wide.then(|| tier::<Vector<S, S::u32s>>(isa, shop)).flatten();
        narrow.into_iter().chain(wide).map(|(tier, _)| tier).collect()
    }
    on_vectors!(simd, all(instance, ranking)).unwrap_or_default()
}

/// A kernel and its limit, given the makespan of a plain order and the number of passes.
fn tier<V: Lanes>(
    isa: V::Isa,
    (instance, ranking, families, usual, passes): (
        &Instance,
        &Ranking,
        &[Option<Families>],
        Time,
        usize,
    ),
) -> Option<(Box<dyn Tier>, Time)> {
    let holds = |limit: Time| limit > instance.horizon().min(usual.saturating_add(usual / 16));
    if !holds(V::Word::MAX.get() as Time) {
        return None;
    }
    let routes = Routes::<V>::new(isa, instance, families, instance.horizon() + 1);
    let limit = routes.limit;
    let totals = Totals::new(isa, ranking, limit).filter(|_| holds(limit))?;
    // A snapshot is as long as the list of jobs, so that many jobs make it dearer.
    let stride = (passes / 64).max(instance.jobs() / 16).max(4);
    Some((Box::new(Kernel::new(Arc::new((routes, totals)), stride)), limit))
}

struct Kernel<V: Lanes> {
    tables: Arc<(Routes<V>, Totals<V>)>,
    state: State<V>,
    /// The shop at every `stride`-th position of the base. The first `known` are up to date.
    snapshots: Vec<Snapshot<V::Word>>,
    known: usize,
    stride: usize,
}

/// A [`Snapshot`] in lanes.
struct State<V> {
    done: Vec<V>,
    free: Vec<V>,
    family: Vec<V>,
    next_pause: Vec<u32>,
}

impl<V: Lanes> Kernel<V> {
    fn new(tables: Arc<(Routes<V>, Totals<V>)>, stride: usize) -> Self {
        let (routes, at_first) = (&tables.0, tables.0.at_first.clone());
        let zeros = |words: &[V::Word]| vec![V::splat(routes.isa, Word::new(0)); words.len()];
        let state = State {
            done: zeros(&at_first.done),
            free: zeros(&at_first.free),
            family: zeros(&at_first.family),
            next_pause: at_first.next_pause.clone(),
        };
        Self { tables, state, snapshots: vec![at_first], known: 1, stride }
    }

    #[inline(always)]
    fn run<const DELAYS: bool>(&mut self, base: &[Pass], weave: &Weave) {
        let (routes, state) = (&self.tables.0, &mut self.state);
        let everywhere = V::splat(routes.isa, Word::MAX);
        let resumed = (weave.edited.start / self.stride).min(self.known - 1);
        state.restore(routes.isa, &self.snapshots[resumed]);
        let mut position = resumed * self.stride;
        while position < weave.edited.start {
            let until = weave.edited.start.min(position + self.stride);
            for &pass in &base[position..until] {
                state.place::<DELAYS, false>(routes, pass, everywhere);
            }
            position = until;
            if position == self.known * self.stride {
                if self.snapshots.len() == self.known {
                    self.snapshots.push(Snapshot::default());
                }
                state.save(&mut self.snapshots[self.known]);
                self.known += 1;
            }
        }

        // A lane's bit, in the half of a step's lanes that has it.
        let (mut bit, mut is_high) = (everywhere, everywhere);
        for lane in 0..V::LEN {
            bit.words_mut()[lane] = Word::new(1 << (lane % 16));
            is_high.words_mut()[lane] = Word::new((lane / 16) as Time);
        }
        let zero = V::splat(routes.isa, Word::new(0));
        for step in &weave.steps {
            if step.lanes == u32::MAX {
                state.place::<DELAYS, false>(routes, step.pass, everywhere);
            } else {
                let low = V::splat(routes.isa, Word::new((step.lanes & 0xffff).into()));
                let high = V::splat(routes.isa, Word::new((step.lanes >> 16).into()));
                let absent = is_high.if_equal(zero, low, high).and(bit);
                state.place::<DELAYS, true>(
                    routes,
                    step.pass,
                    absent.if_equal(zero, zero, everywhere),
                );
            }
        }
        for &pass in &base[weave.edited.end..] {
            state.place::<DELAYS, false>(routes, pass, everywhere);
        }
    }
}

impl<V: Lanes> Tier for Kernel<V> {
    fn lanes(&self) -> usize {
        V::LEN
    }

    fn forget_from(&mut self, position: usize) {
        self.known = self.known.min(position / self.stride + 1);
    }

    fn score(&mut self, base: &[Pass], weave: &Weave, guide: Guide, scores: &mut [Score]) -> bool {
        let mut fits = false;
        V::enter(
            self.tables.0.isa,
            #[inline(always)]
            || {
                if self.tables.0.has_delays {
                    self.run::<true>(base, weave);
                } else {
                    self.run::<false>(base, weave);
                }
                fits = self.tables.1.write(&self.state.done, guide, scores);
            },
        );
        fits
    }

    fn fork(&self) -> Box<dyn Tier> {
        Box::new(Self::new(Arc::clone(&self.tables), self.stride))
    }
}

/// `new` in the lanes that take the pass, and `old` in the rest.
#[inline(always)]
fn merge<V: Lanes, const MASKED: bool>(mask: V, zero: V, new: V, old: V) -> V {
    if MASKED { mask.if_equal(zero, old, new) } else { new }
}

impl<V: Lanes> State<V> {
    #[inline(always)]
    fn restore(&mut self, isa: V::Isa, snapshot: &Snapshot<V::Word>) {
        let Snapshot { done, free, family, next_pause } = snapshot;
        for (vectors, words) in
            [(&mut self.done, done), (&mut self.free, free), (&mut self.family, family)]
        {
            for (vector, &word) in vectors.iter_mut().zip(words) {
                *vector = V::splat(isa, word);
            }
        }
        self.next_pause.copy_from_slice(next_pause);
    }

    #[inline(always)]
    fn save(&self, snapshot: &mut Snapshot<V::Word>) {
        let Snapshot { done, free, family, next_pause } = snapshot;
        for (vectors, words) in [(&self.done, done), (&self.free, free), (&self.family, family)] {
            words.clear();
            words.extend(vectors.iter().map(|vector| vector.words()[0]));
        }
        next_pause.clone_from(&self.next_pause);
    }

    /// Places one pass: in all lanes, or if `MASKED` in those where `mask` is not 0.
    #[inline(always)]
    fn place<const DELAYS: bool, const MASKED: bool>(
        &mut self,
        routes: &Routes<V>,
        pass: Pass,
        mask: V,
    ) {
        let (route, job) = (&routes.routes[pass.index(routes.levels)], usize::from(pass.job));
        let (zero, earliest) =
            (V::splat(routes.isa, Word::new(0)), V::splat(routes.isa, route.earliest));
        let mut ready = if DELAYS { self.done[job] } else { self.done[job].max(earliest) };
        let operations = route.operations.start as usize..route.operations.end as usize;
        for operation in &routes.operations[operations] {
            if DELAYS {
                ready =
                    ready.saturating_add(V::splat(routes.isa, operation.transport)).max(earliest);
            }
            let copy = operation.first_copy as usize;
            ready = match operation.station {
                Station::Single => {
                    let free = self.free[copy];
                    let end = self.end::<DELAYS>(routes, copy, ready.max(free), operation.time);
                    self.free[copy] = merge::<V, MASKED>(mask, zero, end, free);
                    end
                }
                Station::Pool => self.in_pool::<DELAYS, MASKED>(routes, operation, ready, mask),
                Station::Choice => {
                    self.on_best_copy::<DELAYS, MASKED>(routes, operation, ready, mask)
                }
            };
        }
        self.done[job] = merge::<V, MASKED>(mask, zero, ready, self.done[job]);
    }

    /// The end of an operation that is ready at `from`, which is not before the copy is free.
    #[inline(always)]
    fn end<const DELAYS: bool>(
        &mut self,
        routes: &Routes<V>,
        copy: usize,
        from: V,
        time: V::Word,
    ) -> V {
        let end = from.saturating_add(V::splat(routes.isa, time));
        if DELAYS && time > Word::new(0) { self.with_pauses(routes, copy, from, end) } else { end }
    }

    /// Lengthens work by each pause that it runs into, in the lanes where there is any work.
    #[inline(always)]
    fn with_pauses(&mut self, routes: &Routes<V>, copy: usize, from: V, mut end: V) -> V {
        let mut next = self.next_pause[copy];
        loop {
            let (stops, resumes) = routes.pauses[next as usize];
            let stops = V::splat(routes.isa, stops);
            if !stops.any_less(end) {
                return end;
            }
            let resumes = V::splat(routes.isa, resumes);
            let lost = resumes.saturating_sub(from.max(stops));
            end = stops.if_less(end, end.saturating_add(lost), end);
            next += 1;
            if !self.free[copy].any_less(resumes) {
                self.next_pause[copy] = next;
            }
        }
    }

    /// The earliest copy gives the end. The operation takes the latest copy that gives the same.
    #[inline(always)]
    fn in_pool<const DELAYS: bool, const MASKED: bool>(
        &mut self,
        routes: &Routes<V>,
        operation: &Operation<V::Word>,
        ready: V,
        mask: V,
    ) -> V {
        let (first, zero) = (operation.first_copy as usize, V::splat(routes.isa, Word::new(0)));
        let from = ready.max(self.free[first]);
        let end = self.end::<DELAYS>(routes, first, from, operation.time);
        let pool = &mut self.free[first..][..operation.copies.into()];
        let mut carried = end;
        for copy in 0..pool.len() - 1 {
            let kept = from.if_less(pool[copy + 1], pool[copy + 1], pool[copy]);
            pool[copy] = merge::<V, MASKED>(mask, zero, kept.min(carried), pool[copy]);
            carried = kept.max(carried);
        }
        let last = pool.len() - 1;
        pool[last] = merge::<V, MASKED>(mask, zero, carried, pool[last]);
        end
    }

    #[inline(always)]
    fn on_best_copy<const DELAYS: bool, const MASKED: bool>(
        &mut self,
        routes: &Routes<V>,
        operation: &Operation<V::Word>,
        ready: V,
        mask: V,
    ) -> V {
        let (isa, first) = (routes.isa, operation.first_copy as usize);
        let (zero, never) = (V::splat(isa, Word::new(0)), V::splat(isa, Word::MAX));
        let family = V::splat(isa, operation.family);
        let mut best_end = self.try_on::<DELAYS>(routes, operation, first, ready);
        if operation.copies == 1 {
            self.free[first] = merge::<V, MASKED>(mask, zero, best_end, self.free[first]);
            self.family[first] = merge::<V, MASKED>(mask, zero, family, self.family[first]);
            return best_end;
        }
        let (mut best, mut best_free) = (zero, self.free[first]);
        for copy in 1..operation.copies.into() {
            let (end, free) = (
                self.try_on::<DELAYS>(routes, operation, first + copy, ready),
                self.free[first + copy],
            );
            let if_tied = best_free.if_less(free, never, zero);
            let wins = end.if_less(best_end, never, end.if_equal(best_end, if_tied, zero));
            best = wins.if_equal(zero, best, V::splat(isa, Word::new(copy as Time)));
            best_free = wins.if_equal(zero, best_free, free);
            best_end = best_end.min(end);
        }
        let best = merge::<V, MASKED>(mask, zero, best, never);
        for copy in 0..operation.copies.into() {
            let (here, at) = (V::splat(isa, Word::new(copy as Time)), first + copy);
            self.free[at] = best.if_equal(here, best_end, self.free[at]);
            self.family[at] = best.if_equal(here, family, self.family[at]);
        }
        best_end
    }

    /// The end of an operation on one copy.
    #[inline(always)]
    fn try_on<const DELAYS: bool>(
        &mut self,
        routes: &Routes<V>,
        operation: &Operation<V::Word>,
        copy: usize,
        ready: V,
    ) -> V {
        let free = self.free[copy];
        let mut set_up = free;
        if let Some(setups) = routes.setups.get(operation.setups as usize) {
            set_up = free.saturating_add(setups.after(routes.isa, self.family[copy]));
            if DELAYS {
                set_up = set_up.if_equal(free, free, self.with_pauses(routes, copy, free, set_up));
            }
        }
        self.end::<DELAYS>(routes, copy, ready.max(set_up), operation.time)
    }
}
