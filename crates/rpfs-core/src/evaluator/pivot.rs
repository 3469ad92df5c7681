//! Orders that differ only in where one job goes.
//!
//! At most positions all lanes have the same job, so its times are broadcast and nothing is looked
//! up. With one level, the shop's state is also kept along the front that the lanes share, and a
//! batch starts at the last state before they part.

use std::array::from_fn;

use super::Batch;
use super::lanes::{Lanes, Word};
use super::tables::Tables;
use super::tally::Tally;
use crate::{Cost, Instance, JobId, Time};

/// The positions between two kept states.
const KEPT_EVERY: usize = 8;

/// One vector of moves of the job at `from`, or of swaps with it.
pub(super) struct Fan<'a, V> {
    order: &'a [JobId],
    from: usize,
    is_swap: bool,
    /// Where the job goes in each lane, and the least and the greatest of those.
    to: V,
    low: usize,
    high: usize,
}

impl<'a, V: Lanes> Fan<'a, V> {
    /// The batch as a fan, if it is one.
    pub(super) fn of(tables: &Tables<V>, batch: Batch<'a>) -> Option<Self> {
        match batch {
            Batch::Moves(order, moves) => {
                Self::new(tables, order, false, moves.iter().map(|it| (it.from, it.to)))
            }
            // The jobs that come to `from` are transposed from rows.
            Batch::Swaps(order, swaps) if tables.registers == 0 => {
                Self::new(tables, order, true, swaps.iter().map(|it| (it.0, it.1)))
            }
            _ => None,
        }
    }

    fn new(
        tables: &Tables<V>,
        order: &'a [JobId],
        is_swap: bool,
        pairs: impl Iterator<Item = (u16, u16)> + Clone,
    ) -> Option<Self> {
        let (from, first) = pairs.clone().next()?;
        let (mut to, mut low, mut high) = (tables.zero, first, first);
        to.words_mut().fill(Word::new(first.into()));
        for (word, pair) in to.words_mut().iter_mut().zip(pairs) {
            if pair.0 != from {
                return None;
            }
            (*word, low, high) = (Word::new(pair.1.into()), low.min(pair.1), high.max(pair.1));
        }
        Some(Self { order, from: from.into(), is_swap, to, low: low.into(), high: high.into() })
    }

    /// The job at a position that comes before the one that `from` goes to.
    #[inline(always)]
    fn ahead(&self, position: usize) -> usize {
        let shifted = position + usize::from(!self.is_swap && position >= self.from);
        self.order[shifted.min(self.order.len() - 1)].into()
    }

    /// The job at a position that comes after it.
    #[inline(always)]
    fn behind(&self, position: usize) -> usize {
        self.order[position.saturating_sub(usize::from(!self.is_swap && position <= self.from))]
            .into()
    }

    /// The job at a position where the lanes agree.
    #[inline(always)]
    fn shared(&self, position: usize) -> usize {
        if position < self.low { self.ahead(position) } else { self.behind(position) }
    }

    /// The first position from this one on at which the lanes may differ, or the end.
    #[inline(always)]
    fn shared_until(&self, position: usize) -> usize {
        let until = if position <= self.high { self.low.max(position) } else { self.order.len() };
        if self.is_swap && position <= self.from { until.min(self.from) } else { until }
    }

    /// A number of each lane's job at a position.
    #[inline(always)]
    fn each(&self, isa: V::Isa, position: usize, number: impl Fn(usize) -> V::Word) -> V {
        if self.is_swap && position == self.from {
            let mut numbers = self.to;
            for word in numbers.words_mut() {
                *word = number(self.order[word.get() as usize].into());
            }
            return numbers;
        }
        let jobs = [self.ahead(position), self.order[self.from].into(), self.behind(position)];
        self.choose(isa, position, [number(jobs[0]), number(jobs[1]), number(jobs[2])])
    }

    /// In each lane, the word for before, at or after the place that the job goes to.
    #[inline(always)]
    fn choose(&self, isa: V::Isa, position: usize, [before, at, after]: [V::Word; 3]) -> V {
        let here = V::splat(isa, Word::new(position as Time));
        let other = here.if_less(self.to, V::splat(isa, before), V::splat(isa, after));
        here.if_equal(self.to, V::splat(isa, at), other)
    }

    /// Shared jobs ahead of the lanes' parting.
    #[inline(always)]
    fn stretch(&self, first: usize) -> [JobId; KEPT_EVERY] {
        let is_shifted = !self.is_swap && first + KEPT_EVERY > self.from;
        match self.order[first + usize::from(is_shifted)..].first_chunk() {
            Some(&jobs) if !is_shifted || first >= self.from => jobs,
            _ => from_fn(|offset| self.ahead(first + offset) as JobId),
        }
    }
}

pub(super) struct Pivot<V: Lanes> {
    /// By machine: the end of its latest operation.
    free: Vec<V>,
    /// By position: when that job can start its next level.
    ready: Vec<V>,
    tally: Tally<V>,
    /// By machine: the times and setups at a position where lanes differ.
    times: Vec<V>,
    setups: Vec<V>,
    no_setups: Vec<Time>,
    /// The front of an earlier batch, stretch by stretch, and the tally after each.
    kept: Vec<([JobId; KEPT_EVERY], Tally<V>)>,
    /// By stretch, then machine.
    kept_free: Vec<V>,
}

/// One level of a batch.
struct Round<'a, V: Lanes> {
    instance: &'a Instance,
    tables: &'a Tables<V>,
    fan: &'a Fan<'a, V>,
    level: usize,
}

impl<V: Lanes> Pivot<V> {
    pub(super) fn new(tables: &Tables<V>) -> Self {
        Self {
            free: vec![tables.zero; tables.machines],
            ready: Vec::new(),
            tally: Tally::new(tables.isa),
            times: vec![tables.zero; tables.stride],
            setups: vec![tables.zero; tables.stride],
            no_setups: vec![0; tables.machines],
            kept: Vec::new(),
            kept_free: Vec::new(),
        }
    }

    #[inline(never)]
    pub(super) fn score<const DELAYS: bool>(
        &mut self,
        (instance, tables): (&Instance, &Tables<V>),
        fan: &Fan<V>,
        costs: &mut [Cost],
    ) {
        V::enter(
            tables.isa,
            #[inline(always)]
            || {
                self.ready.resize(fan.order.len(), tables.zero);
                let first = self.resume(tables, fan);
                for level in 0..tables.levels {
                    self.pass::<DELAYS>(&Round { instance, tables, fan, level }, first);
                }
                self.tally.write(&tables.total, costs);
            },
        );
    }

    /// Takes up the latest kept state that holds for this fan, and gives its position.
    #[inline(always)]
    fn resume(&mut self, tables: &Tables<V>, fan: &Fan<V>) -> usize {
        let (most, mut valid) = (self.kept.len().min(fan.shared_until(0) / KEPT_EVERY), 0);
        while valid < most && self.kept[valid].0 == fan.stretch(valid * KEPT_EVERY) {
            valid += 1;
        }
        if valid < most {
            self.kept.truncate(valid);
            self.kept_free.truncate(valid * tables.machines);
        }
        if let Some(last) = valid.checked_sub(1) {
            self.tally = self.kept[last].1;
            self.free.copy_from_slice(&self.kept_free[last * tables.machines..][..tables.machines]);
        } else {
            self.tally = Tally::new(tables.isa);
            self.free.fill(tables.zero);
        }
        valid * KEPT_EVERY
    }

    /// One level, from a position on.
    #[inline(always)]
    fn pass<const DELAYS: bool>(&mut self, round: &Round<V>, mut position: usize) {
        let fan = round.fan;
        let front = if round.tables.levels == 1 { fan.shared_until(0) } else { 0 };
        while position < fan.order.len() {
            // A setup is shared only if the job before is.
            let before = round.before(position).filter(|_| DELAYS);
            let until = match before {
                Some(before) if fan.shared_until(before) == before => position,
                _ => fan.shared_until(position),
            };
            position += match until - position {
                0 => self.mixed::<DELAYS>(round, position),
                1..4 => self.shared::<DELAYS, 1>(round, position),
                _ => self.shared::<DELAYS, 4>(round, position),
            };
            if position <= front && position == (self.kept.len() + 1) * KEPT_EVERY {
                self.kept.push((fan.stretch(position - KEPT_EVERY), self.tally));
                self.kept_free.extend_from_slice(&self.free);
            }
        }
    }

    /// P positions at which the lanes agree, side by side to hide each one's latency. Gives P.
    #[inline(always)]
    fn shared<const DELAYS: bool, const P: usize>(
        &mut self,
        round: &Round<V>,
        first: usize,
    ) -> usize {
        let Round { instance, tables, fan, level } = *round;
        let machines = tables.machines;
        let (mut jobs, mut ready) = ([0; P], [tables.zero; P]);
        let (mut times, mut setups) = ([&[][..]; P], [&self.no_setups[..machines]; P]);
        for offset in 0..P {
            let position = first + offset;
            jobs[offset] = fan.shared(position);
            times[offset] = &instance.times(jobs[offset], level)[..machines];
            ready[offset] = if level > 0 {
                self.ready[position]
            } else {
                tables.splat(instance.release(jobs[offset]))
            };
            if DELAYS && let Some(before) = round.before(position) {
                setups[offset] =
                    &instance.setups_between(fan.shared(before), jobs[offset])[..machines];
            }
        }
        let transport = &tables.transport[..machines];
        for (machine, free) in self.free[..machines].iter_mut().enumerate() {
            let mut end = *free;
            for (offset, ready) in ready.iter_mut().enumerate() {
                if DELAYS {
                    end = end.add(tables.splat(setups[offset][machine]));
                }
                end = end.max(*ready).add(tables.splat(times[offset][machine]));
                *ready = if DELAYS { end.add(transport[machine]) } else { end };
            }
            *free = end;
        }
        if level + 1 < tables.levels {
            self.ready[first..][..P].copy_from_slice(&ready);
            return P;
        }
        for offset in 0..P {
            let due = V::splat(tables.isa, tables.due.word(jobs[offset]));
            let end =
                if DELAYS { ready[offset].sub(transport[machines - 1]) } else { ready[offset] };
            self.tally.add(tables.isa, &tables.total, end.saturating_sub(due), |_| jobs[offset]);
        }
        P
    }

    /// A position at which the lanes' jobs or setups may differ. Gives 1.
    #[inline(always)]
    fn mixed<const DELAYS: bool>(&mut self, round: &Round<V>, position: usize) -> usize {
        let Round { instance, tables, fan, level } = *round;
        let (isa, machines) = (tables.isa, tables.machines);
        let jobs = fan.each(isa, position, |job| Word::new(job as Time));
        if DELAYS && let Some(setups) = &tables.setups {
            if let Some(before) = round.before(position) {
                let before = fan.each(isa, before, |job| Word::new(job as Time));
                setups.stage(isa, &before, &jobs, &mut self.setups);
            } else {
                self.setups.fill(tables.zero);
            }
        }
        let ready = match level {
            0 => fan.each(isa, position, |job| tables.release.word(job)),
            _ => self.ready[position],
        };
        let (free, setups) = (&mut self.free[..machines], &self.setups[..machines]);
        let transport = &tables.transport[..machines];
        let ready = if fan.is_swap && position == fan.from {
            tables.transpose_times(level, jobs, &mut self.times);
            let times = &self.times[..machines];
            send::<V, DELAYS>(
                ready,
                free,
                (setups, transport),
                #[inline(always)]
                |machine| times[machine],
            )
        } else {
            let [before, at, after] =
                [fan.ahead(position), fan.order[fan.from].into(), fan.behind(position)].map(
                    #[inline(always)]
                    |job| instance.times(job, level),
                );
            let (before, at, after) = (&before[..machines], &at[..machines], &after[..machines]);
            send::<V, DELAYS>(
                ready,
                free,
                (setups, transport),
                #[inline(always)]
                |it| {
                    fan.choose(
                        isa,
                        position,
                        [Word::new(before[it]), Word::new(at[it]), Word::new(after[it])],
                    )
                },
            )
        };
        if level + 1 < tables.levels {
            self.ready[position] = ready;
        } else {
            let late = free[machines - 1]
                .saturating_sub(fan.each(isa, position, |job| tables.due.word(job)));
            self.tally.add(isa, &tables.total, late, |lane| jobs.words()[lane].get() as usize);
        }
        1
    }
}

impl<V: Lanes> Round<'_, V> {
    /// The position that the machines are set up from, if they are.
    #[inline(always)]
    fn before(&self, position: usize) -> Option<usize> {
        let last = (self.level > 0).then_some(self.fan.order.len() - 1);
        position.checked_sub(1).or(last).filter(|_| self.instance.has_setups())
    }
}

/// Sends a job over the machines, and gives when it is ready for more.
#[inline(always)]
fn send<V: Lanes, const DELAYS: bool>(
    mut ready: V,
    free: &mut [V],
    (setups, transport): (&[V], &[V]),
    time: impl Fn(usize) -> V,
) -> V {
    for machine in 0..free.len() {
        let set_up = if DELAYS { free[machine].add(setups[machine]) } else { free[machine] };
        free[machine] = set_up.max(ready).add(time(machine));
        ready = if DELAYS { free[machine].add(transport[machine]) } else { free[machine] };
    }
    ready
}
