//! A shop laid out for one lane type: each pass as the list of its operations.

use std::ops::Range;

use super::pauses::Pauses;
use super::setups::{Families, Row};
use crate::evaluator::lanes::{Lanes, Word};
use crate::order::placing::{ShopState, pending};
use crate::{Instance, Pass, Time, open_levels};

/// How much of the placing rule a machine needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Station {
    /// One copy, without setups.
    Single,
    /// A pool of two.
    Pair,
    /// Copies that differ only in when they are free, so that they can be kept sorted by that.
    Pool,
    /// Anything else: each copy is tried.
    Choice,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Operation<W> {
    pub(super) time: W,
    /// From the machine before, within the pass.
    pub(super) transport: W,
    /// The job's family, for the setup after it.
    pub(super) family: W,
    pub(super) station: Station,
    pub(super) copies: u8,
    /// The first copy, and where its state is written. The two differ only for a stand-in.
    pub(super) read: u32,
    pub(super) write: u32,
    /// An index into [`Routes::setups`], or past its end.
    pub(super) setups: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route<W> {
    pub(super) operations: Range<u32>,
    /// To its first machine.
    pub(super) transport: W,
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
    /// By copy: an index into [`Pauses::intervals`], before which all of its pauses are over.
    pub(super) next_pause: Vec<u32>,
}

/// What a kernel reads and never writes.
pub(super) struct Routes<V: Lanes> {
    pub(super) isa: V::Isa,
    pub(super) levels: usize,
    /// By [`Pass::index`].
    pub(super) routes: Vec<Route<V::Word>>,
    pub(super) operations: Vec<Operation<V::Word>>,
    /// By machine: what all operations on it share, with its first setups and the transport *from* it.
    pub(super) stations: Vec<Operation<V::Word>>,
    /// The operations' times, if each pass has one on each machine and needs nothing more.
    pub(super) plain_times: Option<Vec<V::Word>>,
    pub(super) setups: Vec<Row<V>>,
    pub(super) pauses: Pauses<V>,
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
        let pauses = Pauses::new(instance, needed.min(most));
        let moment = |time| word(pauses.in_lanes(time));

        let (mut setups, mut first_rows) = (Vec::new(), Vec::new());
        for families in families {
            first_rows.push(setups.len());
            setups.extend(families.iter().flat_map(|it| it.in_lanes(isa, most)));
        }
        let stations: Vec<_> = (0..instance.machines())
            .map(|machine| station(instance, machine, families[machine].is_some()))
            .collect();

        // Passes of one length and one pattern of stations spare the processor a wrong guess each.
        // So a skipped machine gets a stand-in, which reads idle copies and writes spare ones.
        let (copies, widest) = (
            instance.clocks.of_copy.len(),
            (0..instance.machines()).map(|it| instance.copies(it)).max().unwrap_or(1),
        );
        let passes: usize = (0..instance.jobs()).map(|job| instance.job_levels(job)).sum();
        let pads = instance.operations() * 2 > passes * instance.machines();
        let stand_in = |machine: usize| Operation {
            time: word(0),
            transport: word(0),
            family: word(0),
            station: stations[machine],
            copies: instance.copies(machine) as u8,
            read: copies as u32,
            write: (copies + widest) as u32,
            setups: families[machine].as_ref().map_or(u32::MAX, |_| first_rows[machine] as u32),
        };
        let mut routes = vec![Route::default(); instance.jobs() * instance.levels()];
        let mut operations = Vec::with_capacity(instance.operations());
        for job in 0..instance.jobs() {
            for pass in open_levels(instance, job).map(|level| Pass::new(job, level)) {
                let first = operations.len();
                let pad = |operations: &mut Vec<_>, until| {
                    let skipped = operations.len() - first..if pads { until } else { 0 };
                    operations.extend(skipped.map(stand_in));
                };
                let mut entry = None;
                for it in pending(instance, pass) {
                    let transport = word(it.left.map_or(0, |left| instance.transport(left)));
                    let families = families[it.machine].as_ref();
                    let row = families.map(|of| first_rows[it.machine] + of.into[job]);
                    pad(&mut operations, it.machine);
                    operations.push(Operation {
                        time: word(it.time),
                        transport: if entry.is_some() { transport } else { word(0) },
                        family: word(families.map_or(0, |of| of.from[job].into())),
                        read: instance.first_copy[it.machine] as u32,
                        write: instance.first_copy[it.machine] as u32,
                        setups: row.map_or(u32::MAX, |row| row as u32),
                        ..stand_in(it.machine)
                    });
                    entry.get_or_insert(transport);
                }
                pad(&mut operations, instance.machines());
                routes[pass.index(instance.levels())] = Route {
                    operations: first as u32..operations.len() as u32,
                    transport: entry.unwrap_or_default(),
                    earliest: moment(instance.release(job).max(instance.now().unwrap_or(0))),
                };
            }
        }

        let state = ShopState::new(instance);
        let mut at_first = Snapshot {
            done: state.done.iter().copied().map(moment).collect(),
            next_pause: instance.clocks.of_copy.iter().map(|&it| pauses.firsts[it]).collect(),
            ..Snapshot::default()
        };
        for (machine, copies) in instance.first_copy.windows(2).enumerate() {
            for latest in &state.latest[copies[0]..copies[1]] {
                let family = latest.zip(families[machine].as_ref());
                at_first.free.push(moment(latest.map_or(0, |it| it.end)));
                at_first
                    .family
                    .push(word(family.map_or(0, |(it, of)| of.from[usize::from(it.job)].into())));
            }
            if matches!(stations[machine], Station::Pair | Station::Pool) {
                at_first.free[copies[0]..].sort_unstable();
            }
        }
        at_first.free.resize(copies + 2 * widest, word(0));
        at_first.family.resize(copies + 2 * widest, word(0));
        at_first.next_pause.resize(copies + widest, pauses.intervals.len() as u32 - 1);

        let has_delays = instance.has_transport() || pauses.interrupt_work();
        let is_plain = |it: &Operation<_>| it.station == Station::Single && it.read == it.write;
        let plain_times = (pads && !has_delays && operations.iter().all(is_plain))
            .then(|| operations.iter().map(|it| it.time).collect());
        let station = |machine: usize| Operation {
            transport: word(instance.transport(machine)),
            read: instance.first_copy[machine] as u32,
            write: instance.first_copy[machine] as u32,
            ..stand_in(machine)
        };
        let (levels, stations) =
            (instance.levels(), (0..instance.machines()).map(station).collect());
        Self {
            isa,
            levels,
            routes,
            operations,
            stations,
            plain_times,
            setups,
            pauses,
            has_delays,
            at_first,
        }
    }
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
    } else if clocks.len() == 2 {
        Station::Pair
    } else {
        Station::Pool
    }
}
