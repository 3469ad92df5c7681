//! One vector of orders to their scores. Edited ones start at the last snapshot of their base.

use std::sync::{Arc, OnceLock};

use super::base::Weave;
use super::placing::{DELAYS, Floor, PLAIN, STATIONS};
use super::routes::{Routes, Snapshot};
use super::setups::Families;
use super::totals::Totals;
use super::unrelated::PassRows;
use super::{Guide, Score};
use crate::evaluator::blocks::Blocks;
use crate::evaluator::engine::on_vectors;
use crate::evaluator::lanes::{Lanes, Vector, Word};
use crate::{Instance, Pass, Ranking, ShopFeature, Simd, Time, by_due_date, level_by_level};

/// What these kernels take. A shop with anything else is scored by the placing rule itself.
const FEATURES: &[ShopFeature] = {
    use ShopFeature::*;
    &[
        Releases,
        Weights,
        Transport,
        Setups,
        UnevenLevels,
        Skips,
        Copies,
        Shifts,
        Down,
        Interleaving,
        Replanning,
    ]
};

/// A [`Kernel`] with its lane type hidden.
pub(super) trait Tier: Send + Sync {
    fn lanes(&self) -> usize;
    /// Says that the base has changed from this position on.
    fn forget_from(&mut self, position: usize);
    /// Gives `false` if a time has outgrown the lanes.
    fn score(&mut self, base: &[Pass], weave: &Weave, guide: Guide, scores: &mut [Score]) -> bool;
    /// The same for orders without a base, one a lane.
    fn score_unrelated(&mut self, orders: &[Vec<Pass>], scores: &mut [Score]) -> bool;
    /// Writes each job's completion in one lane of the latest vector.
    fn completions(&self, lane: usize, ends: &mut [Time]);
    fn fork(&self) -> Box<dyn Tier>;
}

/// The kernels whose lanes hold a plain order of this shop with room to spare, narrowest first.
pub(super) fn tiers(instance: &Instance, ranking: &Ranking, simd: Simd) -> Vec<Box<dyn Tier>> {
    fn all<S: Blocks>(isa: S, instance: &Instance, ranking: &Ranking) -> Vec<Box<dyn Tier>> {
        let (mut jobs, mut passes) = (by_due_date(instance, ranking.first()), Vec::new());
        jobs.dedup();
        level_by_level(instance, &jobs, &mut passes);
        let mut floor = crate::order::placing::ShopState::new(instance);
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
    if instance.feature_outside(FEATURES).is_some() {
        return Vec::new();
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
    let limit = routes.pauses.limit;
    let totals = Totals::new(isa, ranking, limit).filter(|_| holds(limit))?;
    // A snapshot is as long as the list of jobs, so that many jobs make it dearer.
    let stride = (passes / 64).max(instance.jobs() / 16).max(4);
    Some((Box::new(Kernel::new(Arc::new((routes, totals, OnceLock::new())), stride)), limit))
}

/// The rows are laid out on first use.
type Tables<V> = (Routes<V>, Totals<V>, OnceLock<PassRows<V>>);

struct Kernel<V: Lanes> {
    tables: Arc<Tables<V>>,
    state: State<V>,
    /// The shop at every `stride`-th position of the base. The first `known` are up to date.
    snapshots: Vec<Snapshot<V::Word>>,
    known: usize,
    stride: usize,
    /// By job, for the way back to real time.
    hints: Vec<u32>,
    columns: Vec<V>,
}

/// A [`Snapshot`] in lanes.
struct State<V> {
    done: Vec<V>,
    free: Vec<V>,
    family: Vec<V>,
    next_pause: Vec<u32>,
}

impl<V: Lanes> Kernel<V> {
    fn new(tables: Arc<Tables<V>>, stride: usize) -> Self {
        let (routes, at_first) = (&tables.0, tables.0.at_first.clone());
        let zeros = |words: &[V::Word]| vec![V::splat(routes.isa, Word::new(0)); words.len()];
        let state = State {
            done: zeros(&at_first.done),
            free: zeros(&at_first.free),
            family: zeros(&at_first.family),
            next_pause: at_first.next_pause.clone(),
        };
        let hints = vec![0; at_first.done.len()];
        Self {
            tables,
            state,
            snapshots: vec![at_first],
            known: 1,
            stride,
            hints,
            columns: Vec::new(),
        }
    }

    #[inline(always)]
    fn run<const MODE: u8>(&mut self, base: &[Pass], weave: &Weave) {
        let (routes, state) = (&self.tables.0, &mut self.state);
        let resumed = (weave.edited.start / self.stride).min(self.known - 1);
        state.restore(routes.isa, &self.snapshots[resumed]);
        let mut position = resumed * self.stride;
        while position < weave.edited.start {
            let until = weave.edited.start.min(position + self.stride);
            state.floor::<MODE>(routes).place_all(&base[position..until]);
            position = until;
            if position == self.known * self.stride {
                if self.snapshots.len() == self.known {
                    self.snapshots.push(Snapshot::default());
                }
                state.save(&mut self.snapshots[self.known]);
                self.known += 1;
            }
        }
        let mut floor = state.floor::<MODE>(routes);
        floor.place_steps(&weave.steps);
        floor.place_all(&base[weave.edited.end..]);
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
                if self.tables.0.plain_times.is_some() {
                    self.run::<PLAIN>(base, weave);
                } else if self.tables.0.has_delays {
                    self.run::<DELAYS>(base, weave);
                } else {
                    self.run::<STATIONS>(base, weave);
                }
                let routes = &self.tables.0;
                routes.pauses.to_real_time(routes.isa, &mut self.state.done, &mut self.hints);
                fits = self.tables.1.write(&self.state.done, guide, scores);
            },
        );
        fits
    }

    fn score_unrelated(&mut self, orders: &[Vec<Pass>], scores: &mut [Score]) -> bool {
        let ((routes, totals, rows), state, mut fits) = (&*self.tables, &mut self.state, false);
        let rows = rows.get_or_init(|| PassRows::new(routes));
        V::enter(
            routes.isa,
            #[inline(always)]
            || {
                state.restore(routes.isa, &routes.at_first);
                if routes.has_delays {
                    rows.place(routes, state.floor::<DELAYS>(routes), orders, &mut self.columns);
                } else {
                    rows.place(routes, state.floor::<STATIONS>(routes), orders, &mut self.columns);
                }
                routes.pauses.to_real_time(routes.isa, &mut state.done, &mut self.hints);
                fits = totals.write(&state.done, Guide::default(), scores);
            },
        );
        fits
    }

    fn completions(&self, lane: usize, ends: &mut [Time]) {
        for (end, done) in ends.iter_mut().zip(&self.state.done) {
            *end = done.words()[lane].get() as Time;
        }
    }

    fn fork(&self) -> Box<dyn Tier> {
        Box::new(Self::new(Arc::clone(&self.tables), self.stride))
    }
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

    #[inline(always)]
    fn floor<'a, const MODE: u8>(&'a mut self, routes: &'a Routes<V>) -> Floor<'a, V, MODE> {
        Floor::new(routes, &mut self.done, &mut self.free, &mut self.family, &mut self.next_pause)
    }
}
