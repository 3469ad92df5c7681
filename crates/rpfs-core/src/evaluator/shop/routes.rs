//! A shop laid out for one lane type: each pass as the list of its operations.

use std::ops::Range;

use super::setups::{Families, Row};
use crate::evaluator::lanes::{Lanes, Word};
use crate::placing::{Floor, waiting};
use crate::{Instance, Pass, Time, open_levels};

/// The pauses written out for all clocks together. Later dates are left to the placing rule.
const MOST_PAUSES: usize = 1 << 14;

/// How much of the placing rule a machine needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Station {
    /// One copy, without setups.
    Single,
    /// Copies that differ only in when they are free, so that they can be kept sorted by that.
    Pool,
    /// Anything else: each copy is tried.
    Choice,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operation<W> {
    pub(super) time: W,
    /// From the machine before.
    pub(super) transport: W,
    /// The job's family, for the setup after it.
    pub(super) family: W,
    pub(super) station: Station,
    pub(super) copies: u8,
    pub(super) first_copy: u32,
    /// An index into [`Routes::setups`], or past its end.
    pub(super) setups: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route<W> {
    pub(super) operations: Range<u32>,
    /// The job's release, or the moment of replanning.
    pub(super) earliest: W,
}

/// The shop between two passes, the same in every lane.
#[derive(Clone, Debug, Default)]
pub(super) struct Snapshot<W> {
    /// By job: the end of its latest operation.
    pub(super) done: Vec<W>,
    /// By copy: the end of its latest operation.
    pub(super) free: Vec<W>,
    /// By copy: the family of its latest job.
    pub(super) family: Vec<W>,
    /// By copy: an index into [`Routes::pauses`], before which all of its pauses are over.
    pub(super) next_pause: Vec<u32>,
}

/// What a kernel reads and never writes.
pub(super) struct Routes<V: Lanes> {
    pub(super) isa: V::Isa,
    pub(super) levels: usize,
    /// By [`Pass::index`].
    pub(super) routes: Vec<Route<V::Word>>,
    pub(super) operations: Vec<Operation<V::Word>>,
    pub(super) setups: Vec<Row<V>>,
    /// Clock after clock, each ending in one that never comes.
    pub(super) pauses: Vec<(V::Word, V::Word)>,
    /// Times below this are exact. Those that reach it stay at or above it.
    pub(super) limit: Time,
    /// Whether there is any pause or transport.
    pub(super) has_delays: bool,
    pub(super) at_first: Snapshot<V::Word>,
}

impl<V: Lanes> Routes<V> {
    /// `families` is by machine. Times past `needed` are not provided for.
    pub(super) fn new(
        isa: V::Isa,
        instance: &Instance,
        families: &[Option<Families>],
        needed: Time,
    ) -> Self {
        let most = V::Word::MAX.get() as Time;
        let word = |time: Time| V::Word::new(time.min(most));
        let (pauses, first_pauses, limit) = write_out_pauses(instance, needed.min(most));

        let (mut setups, mut first_rows) = (Vec::new(), Vec::new());
        for families in families {
            first_rows.push(setups.len());
            setups.extend(families.iter().flat_map(|it| it.in_lanes(isa, most)));
        }
        let stations: Vec<_> = (0..instance.machines())
            .map(|machine| station(instance, machine, families[machine].is_some()))
            .collect();

        let mut routes = vec![Route::default(); instance.jobs() * instance.levels()];
        let mut operations = Vec::with_capacity(instance.operations());
        for job in 0..instance.jobs() {
            for pass in open_levels(instance, job).map(|level| Pass::new(job, level)) {
                let first = operations.len() as u32;
                operations.extend(waiting(instance, pass).map(|it| {
                    let families = families[it.machine].as_ref();
                    let row = families.map(|of| first_rows[it.machine] + of.into[job]);
                    Operation {
                        time: word(it.time),
                        transport: word(it.left.map_or(0, |left| instance.transport(left))),
                        family: word(families.map_or(0, |of| of.from[job].into())),
                        station: stations[it.machine],
                        copies: instance.copies(it.machine) as u8,
                        first_copy: instance.first_copy[it.machine] as u32,
                        setups: row.map_or(u32::MAX, |row| row as u32),
                    }
                }));
                routes[pass.index(instance.levels())] = Route {
                    operations: first..operations.len() as u32,
                    earliest: word(instance.release(job).max(instance.now().unwrap_or(0))),
                };
            }
        }

        let floor = Floor::new(instance);
        let mut at_first = Snapshot {
            done: floor.done.iter().copied().map(word).collect(),
            next_pause: instance.clocks.of_copy.iter().map(|&it| first_pauses[it]).collect(),
            ..Snapshot::default()
        };
        for (machine, copies) in instance.first_copy.windows(2).enumerate() {
            for latest in &floor.latest[copies[0]..copies[1]] {
                let family = latest.zip(families[machine].as_ref());
                at_first.free.push(word(latest.map_or(0, |it| it.end)));
                at_first
                    .family
                    .push(word(family.map_or(0, |(it, of)| of.from[usize::from(it.job)].into())));
            }
            if stations[machine] == Station::Pool {
                at_first.free[copies[0]..].sort_unstable();
            }
        }
        Self {
            isa,
            levels: instance.levels(),
            routes,
            operations,
            setups,
            has_delays: instance.has_transport() || pauses.len() > first_pauses.len(),
            pauses: pauses.into_iter().map(|(from, to)| (word(from), word(to))).collect(),
            limit,
            at_first,
        }
    }
}

/// The pauses that begin before a limit, where each clock's start, and that limit.
fn write_out_pauses(instance: &Instance, mut limit: Time) -> (Vec<(Time, Time)>, Vec<u32>, Time) {
    let each = (MOST_PAUSES / instance.clocks.all.len()).max(16);
    let (mut pauses, mut firsts) = (Vec::new(), Vec::new());
    for clock in &instance.clocks.all {
        firsts.push(pauses.len() as u32);
        let mut own = clock.pauses().take_while(move |&(from, _)| from < limit);
        pauses.extend(own.by_ref().take(each));
        limit = own.next().map_or(limit, |(from, _)| from);
        pauses.push((Time::MAX, Time::MAX));
    }
    (pauses, firsts, limit)
}

fn station(instance: &Instance, machine: usize, has_setups: bool) -> Station {
    let clocks =
        &instance.clocks.of_copy[instance.first_copy[machine]..][..instance.copies(machine)];
    // An operation of time 0 can end in closed hours, and its copy then ties with those free sooner.
    let may_end_in_a_pause = || {
        let is_instant = |job, level| instance.time(job, level, machine) == Some(0);
        !instance.clock(machine, 0).always_works()
            && (0..instance.jobs()).any(|job| (0..instance.levels()).any(|it| is_instant(job, it)))
    };
    if has_setups || clocks.iter().any(|&clock| clock != clocks[0]) {
        Station::Choice
    } else if clocks.len() == 1 {
        Station::Single
    } else if may_end_in_a_pause() {
        Station::Choice
    } else {
        Station::Pool
    }
}
