//! Taillard's speed-up, with another job taken out in each lane.
//!
//! With the job out, every operation has a head (its earliest end) and a tail (the longest chain
//! from its start to the objective). With the job in a gap, the longest chain across that gap is a
//! head, the job's own times and setups, and a tail. With one level this is exact. With more, a
//! chain can cross the gap in every level; adding up the levels' gains estimates that.
//!
//! All lanes go through the whole order together, and each only passes over the row of its own
//! job. So times are broadcast, and nothing is looked up. Transport is left out: with one level
//! it lengthens every chain alike.

use super::Move;
use super::insertions::Insertions;
use super::lanes::{Lanes, Word};
use super::tables::{Tables, Total};
use crate::{Cost, Instance, JobId, Time};

/// The tails take one vector per operation: 32 MB at this size.
pub(super) const MOST_OPERATIONS: usize = 500_000;

/// Which gaps a screen chooses among.
#[derive(Clone, Copy, Debug)]
pub struct Gaps {
    /// Whether it takes the latest of equals, not the earliest.
    pub prefer_late: bool,
    /// Whether the one move is of a job just added at the end, which may also stay there.
    pub is_new: bool,
}

pub(super) struct Screen<V> {
    /// By level, then position, then machine. A row of zeros follows.
    tails: Vec<V>,
    /// By machine.
    heads: Vec<V>,
    /// By machine: the times of the job that is out, in the current level.
    times: Vec<V>,
    /// By position, and one more. A place's gap comes before its job.
    places: Vec<Place<V>>,
    no_setups: Vec<Time>,
}

#[derive(Clone, Copy)]
struct Place<V> {
    /// Whether some lane has this job out.
    is_out: bool,
    /// This job's head or tail at the edge of the current level.
    edge: V,
    /// The longest chain that begins with this job or a later one.
    behind: V,
    /// When the job in the gap can start its next level, on a clock set back by `value`.
    ready: V,
    /// With one level, the longest chain with the job in the gap. With more, what it gains.
    value: V,
}

/// The order, and what each lane has out of it.
struct Task<'a, V: Lanes> {
    instance: &'a Instance,
    tables: &'a Tables<V>,
    order: &'a [JobId],
    from: V,
    /// The jobs that are out. Where there are setups, they follow one another by number.
    jobs: V,
    insertions: Option<&'a Insertions<V>>,
}

/// One row's setups towards a neighbour: the one `near`, or the `far` one where that is out.
struct Link<'a, V> {
    near: &'a [Time],
    far: &'a [Time],
    position: V,
}

impl<V: Lanes> Screen<V> {
    pub(super) fn new(tables: &Tables<V>) -> Self {
        Self {
            tails: Vec::new(),
            heads: vec![tables.zero; tables.machines],
            times: vec![tables.zero; tables.stride],
            places: Vec::new(),
            no_setups: vec![0; tables.machines],
        }
    }

    /// Points the first moves at their best gaps, writes their costs, and gives how many it took.
    #[inline(never)]
    pub(super) fn best_gaps(
        &mut self,
        (instance, tables): (&Instance, &Tables<V>),
        (order, moves): (&[JobId], &mut [Move]),
        Gaps { prefer_late, is_new }: Gaps,
        costs: &mut [Cost],
    ) -> usize {
        let insertions = tables.insertions(instance);
        let job_of = |step: &Move| usize::from(order[usize::from(step.from)]);
        let first = job_of(&moves[0]);
        let lane_of = |index: usize, step: &Move| match insertions {
            Some(_) => (job_of(step) + tables.jobs - first) % tables.jobs,
            None => index,
        };
        let taken =
            moves.iter().enumerate().take_while(|&(index, it)| lane_of(index, it) < V::LEN).count();
        let (zero, rows) = (tables.zero, &order[..order.len() - usize::from(is_new)]);
        self.places.clear();
        self.places.resize(
            rows.len() + 1,
            Place { is_out: false, edge: zero, behind: zero, ready: zero, value: zero },
        );
        // A spare lane is a copy of the first, but for its setups.
        let mut task = Task { instance, tables, order: rows, from: zero, jobs: zero, insertions };
        task.from.words_mut().fill(Word::new(if is_new {
            order.len() as Time
        } else {
            moves[0].from.into()
        }));
        task.jobs.words_mut().fill(Word::new(first as Time));
        for (index, step) in moves[..taken].iter().enumerate().filter(|_| !is_new) {
            task.from.words_mut()[lane_of(index, step)] = Word::new(step.from.into());
            task.jobs.words_mut()[lane_of(index, step)] = Word::new(job_of(step) as Time);
            self.places[usize::from(step.from)].is_out = true;
        }

        let (mut gaps, mut values) = (zero, zero);
        V::enter(
            tables.isa,
            #[inline(always)]
            || {
                if insertions.is_some() {
                    self.compute_tails::<true>(&task);
                    self.compute_values::<true>(&task);
                } else {
                    self.compute_tails::<false>(&task);
                    self.compute_values::<false>(&task);
                }
                (gaps, values) = self.least(&task, prefer_late);
            },
        );
        let Total::Largest { earliest_due } = tables.total else { panic!("sums have no screen") };
        let carried: Time = instance.transport[..tables.machines - 1].iter().sum();
        for (index, (step, cost)) in moves[..taken].iter_mut().zip(costs).enumerate() {
            let lane = lane_of(index, step);
            let gap = gaps.words()[lane].get() as u16;
            step.to = gap - u16::from(gap > step.from);
            let late =
                values.words()[lane].get() as Time + carried - tables.latest_due.get() as Time;
            *cost = (late.max(0) - earliest_due).max(0).into();
        }
        taken
    }

    /// Each lane's best gap, apart from the two beside its own job, and the value there.
    #[inline(always)]
    fn least(&self, task: &Task<V>, prefer_late: bool) -> (V, V) {
        let tables = task.tables;
        let (never, one, two) = (V::splat(tables.isa, Word::MAX), tables.splat(1), tables.splat(2));
        let (mut best, mut least) = (task.from, never);
        for step in 0..self.places.len() {
            let gap = if prefer_late { self.places.len() - 1 - step } else { step };
            let here = tables.splat(gap as Time);
            let value =
                here.sub(task.from).if_less(two, never, self.places[gap].value.min(never.sub(one)));
            best = value.if_less(least, here, best);
            least = least.min(value);
        }
        (best, least)
    }

    #[inline(always)]
    fn compute_tails<const SETUPS: bool>(&mut self, task: &Task<V>) {
        let (tables, count) = (task.tables, task.order.len());
        let (machines, zero) = (tables.machines, tables.zero);
        let operations = tables.levels * count * machines;
        if self.tails.len() < operations + machines {
            self.tails.resize(operations + machines, zero);
        }
        self.tails[operations..][..machines].fill(zero);
        for (place, &job) in self.places.iter_mut().zip(task.order) {
            place.edge = V::splat(tables.isa, tables.due.word(job.into()));
            place.edge = task.final_tail(place.edge);
        }
        for level in (0..tables.levels).rev() {
            for position in (0..count).rev() {
                if self.places[position].is_out || (SETUPS && self.places[position + 1].is_out) {
                    self.tail_row::<SETUPS, true>(task, level, position);
                } else {
                    self.tail_row::<SETUPS, false>(task, level, position);
                }
            }
        }
        let mut behind = zero;
        for (position, (place, &job)) in self.places.iter_mut().zip(task.order).enumerate().rev() {
            let release = V::splat(tables.isa, tables.release.word(job.into()));
            let own = place.edge.saturating_add(release);
            behind = behind.max(task.from.if_equal(tables.splat(position as Time), zero, own));
            (place.behind, place.edge) = (behind, release);
        }
    }

    /// `MIXED` is whether the lanes differ in this row's job or its neighbour.
    #[inline(always)]
    fn tail_row<const SETUPS: bool, const MIXED: bool>(
        &mut self,
        task: &Task<V>,
        level: usize,
        position: usize,
    ) {
        let (tables, count) = (task.tables, task.order.len());
        let (machines, job) = (tables.machines, usize::from(task.order[position]));
        let times = &task.instance.times(job, level)[..machines];
        let row = level * count + position;
        let (tails, next) = self.tails[row * machines..].split_at_mut(machines);
        let next = &next[..machines];
        let link = task.link::<SETUPS>([row + 1, row + 2], &self.no_setups, |other| (job, other));
        let (zero, away) = (tables.zero, task.distance_to(position));
        let mut tail = self.places[position].edge;
        for machine in (0..machines).rev() {
            let after = link.add_to::<SETUPS, MIXED>(task, machine, next[machine]);
            tail = tail.max(after).saturating_add(tables.splat(times[machine]));
            tails[machine] = if MIXED { away.if_equal(zero, next[machine], tail) } else { tail };
        }
        self.places[position].edge = tail;
    }

    /// Computes the heads, and tries the job in each gap as they pass it.
    #[inline(always)]
    fn compute_values<const SETUPS: bool>(&mut self, task: &Task<V>) {
        let (tables, count) = (task.tables, task.order.len());
        let (isa, zero) = (tables.isa, tables.zero);
        let release = tables.release.of::<0>(isa, task.jobs);
        let final_tail = task.final_tail(tables.due.of::<0>(isa, task.jobs));
        let without = self.places[0].behind;
        self.places.iter_mut().for_each(
            #[inline(always)]
            |place| place.ready = release,
        );
        self.heads.fill(zero);
        // The longest chain that ends ahead of the gap.
        let mut ahead = zero;
        for level in 0..tables.levels {
            tables.write_times(level, task.jobs, &mut self.times);
            for position in 0..=count {
                let follows_one_out = SETUPS && position > 0 && self.places[position - 1].is_out;
                let (end, mut longest) = if position == count {
                    self.head_row::<SETUPS, false, false>(task, level, position)
                } else if self.places[position].is_out || follows_one_out {
                    self.head_row::<SETUPS, true, true>(task, level, position)
                } else {
                    self.head_row::<SETUPS, false, true>(task, level, position)
                };
                if level + 1 == tables.levels {
                    longest = longest.max(end.saturating_add(final_tail));
                }
                let place = &mut self.places[position];
                if tables.levels > 1 {
                    let gain = longest.saturating_sub(without);
                    (place.ready, place.value) =
                        (end.saturating_sub(gain), place.value.saturating_add(gain));
                } else {
                    // A job in between may shorten a setup, so `without` is no floor.
                    place.value = longest.max(ahead).max(place.behind);
                    let job = task.order[position.min(count - 1)];
                    let own = place.edge.saturating_add(
                        task.final_tail(V::splat(isa, tables.due.word(job.into()))),
                    );
                    ahead =
                        ahead.max(task.from.if_equal(tables.splat(position as Time), zero, own));
                }
            }
        }
    }

    /// Gives the end of the job in this gap and the longest chain through it. With `ADVANCE`, the
    /// heads then pass the job behind the gap.
    #[inline(always)]
    fn head_row<const SETUPS: bool, const MIXED: bool, const ADVANCE: bool>(
        &mut self,
        task: &Task<V>,
        level: usize,
        position: usize,
    ) -> (V, V) {
        let (tables, count) = (task.tables, task.order.len());
        let (machines, row) = (tables.machines, level * count + position);
        let job = usize::from(task.order[position.min(count - 1)]);
        let times = &task.instance.times(job, level)[..machines];
        let (tails, own) = (&self.tails[row * machines..][..machines], &self.times[..machines]);
        let heads = &mut self.heads[..machines];
        let earlier = [row.wrapping_sub(1), row.wrapping_sub(2)];
        let link = task.link::<SETUPS>(earlier, &self.no_setups, |other| (other, job));
        let first = task.jobs.words()[0].get() as usize;
        let (into, out_of) = match task.insertions.filter(|_| SETUPS) {
            Some(it) => {
                (it.after(task.job_in(earlier[0]), first), it.before(task.job_in(row), first))
            }
            None => Default::default(),
        };
        let (mut end, mut head) = (self.places[position].ready, self.places[position].edge);
        let (zero, away) = (tables.zero, task.distance_to(position));
        let mut longest = zero;
        for machine in 0..machines {
            let (mut free, mut tail) = (heads[machine], tails[machine]);
            if ADVANCE {
                head = head
                    .max(link.add_to::<SETUPS, MIXED>(task, machine, free))
                    .add(tables.splat(times[machine]));
                heads[machine] = if MIXED { away.if_equal(zero, free, head) } else { head };
            }
            if SETUPS {
                free = free.saturating_add(into.of(tables.isa, machine));
                tail = tail.saturating_add(out_of.of(tables.isa, machine));
            }
            end = end.max(free).saturating_add(own[machine]);
            longest = longest.max(end.saturating_add(tail));
        }
        self.places[position].edge = head;
        (end, longest)
    }
}

impl<'a, V: Lanes> Task<'a, V> {
    /// What follows a job's completion: the earlier it is due, the more.
    #[inline(always)]
    fn final_tail(&self, due: V) -> V {
        V::splat(self.tables.isa, self.tables.latest_due).sub(due)
    }

    /// 0 in the lanes that have this position's job out. A loop would read `from` anew each time.
    #[inline(always)]
    fn distance_to(&self, position: usize) -> V {
        self.from.sub(self.tables.splat(position as Time))
    }

    /// The job in a row, counted through all levels, if there is such a row.
    #[inline(always)]
    fn job_in(&self, row: usize) -> Option<usize> {
        (row < self.tables.levels * self.order.len())
            .then(|| self.order[self.position_of(row)].into())
    }

    #[inline(always)]
    fn position_of(&self, row: usize) -> usize {
        if self.tables.levels == 1 { row } else { row % self.order.len() }
    }

    /// The link to the jobs in two rows. `pair` puts such a job and the row's own in their order.
    #[inline(always)]
    fn link<'b, const SETUPS: bool>(
        &'b self,
        rows: [usize; 2],
        none: &'b [Time],
        pair: impl Fn(usize) -> (usize, usize),
    ) -> Link<'b, V> {
        let machines = self.tables.machines;
        let mut setups = [none; 2];
        for (setups, row) in setups.iter_mut().zip(rows) {
            if SETUPS && let Some((from, to)) = self.job_in(row).map(&pair) {
                *setups = self.instance.setups_between(from, to);
            }
        }
        let position =
            self.tables.splat(if SETUPS { self.position_of(rows[0]) as Time } else { 0 });
        Link { near: &setups[0][..machines], far: &setups[1][..machines], position }
    }
}

impl<V: Lanes> Link<'_, V> {
    #[inline(always)]
    fn add_to<const SETUPS: bool, const MIXED: bool>(
        &self,
        task: &Task<V>,
        machine: usize,
        time: V,
    ) -> V {
        if !SETUPS {
            return time;
        }
        let (near, far) =
            (task.tables.splat(self.near[machine]), task.tables.splat(self.far[machine]));
        time.saturating_add(if MIXED { task.from.if_equal(self.position, far, near) } else { near })
    }
}
