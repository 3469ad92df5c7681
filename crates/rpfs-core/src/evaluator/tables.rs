//! An instance laid out for one lane type.

use super::lanes::{Lanes, MOST_LANES, Word};
use crate::{Cost, Criterion, Instance, Time};

/// Beyond this many levels x machines, tables of whole vectors would crowd the cache.
const MOST_REGISTER_TABLES: usize = 1 << 14;

/// One number for each job.
pub(super) struct ByJob<V: Lanes> {
    words: Vec<V::Word>,
    /// The same numbers in vectors, where they fit in two.
    registers: Vec<V>,
    all_equal: bool,
}

impl<V: Lanes> ByJob<V> {
    fn new(isa: V::Isa, registers: usize, values: impl Iterator<Item = Time>) -> Self {
        let words: Vec<_> = values.map(V::Word::new).collect();
        let all_equal = words.iter().all(|&word| word == words[0]);
        let registers = in_registers(isa, registers, words.iter().copied());
        Self { words, registers, all_equal }
    }

    /// The number of each lane's job.
    #[inline(always)]
    pub(super) fn of<const REGISTERS: usize>(&self, isa: V::Isa, mut jobs: V) -> V {
        if self.all_equal {
            V::splat(isa, self.words[0])
        } else if REGISTERS > 0 {
            V::pick(&self.registers[..REGISTERS], jobs.selector())
        } else {
            for job in jobs.words_mut() {
                *job = self.words[job.get() as usize];
            }
            jobs
        }
    }
}

fn in_registers<V: Lanes>(
    isa: V::Isa,
    count: usize,
    words: impl Iterator<Item = V::Word>,
) -> Vec<V> {
    let mut vectors = vec![V::splat(isa, V::Word::default()); count];
    vectors.iter_mut().flat_map(V::words_mut).zip(words).for_each(|(lane, word)| *lane = word);
    vectors
}

/// Rows of one number per machine, cut into blocks so that any rows can be transposed into lanes.
pub(super) struct Rows<V: Lanes> {
    /// By block of machines, then row.
    blocks: Vec<V::Block>,
    rows: usize,
}

impl<V: Lanes> Rows<V> {
    fn new<'a>(isa: V::Isa, rows: impl Iterator<Item = &'a [Time]> + Clone) -> Self {
        let machines = rows.clone().next().map_or(0, <[Time]>::len);
        let count = rows.clone().count();
        let mut words = [V::Word::default(); 8];
        let zeros = V::block(isa, &words[..V::BLOCK]);
        let mut blocks = vec![zeros; machines.div_ceil(V::BLOCK) * count];
        for (row, times) in rows.enumerate() {
            for (block, times) in times.chunks(V::BLOCK).enumerate() {
                words.fill(V::Word::default());
                words.iter_mut().zip(times).for_each(|(word, &time)| *word = V::Word::new(time));
                blocks[block * count + row] = V::block(isa, &words[..V::BLOCK]);
            }
        }
        Self { blocks, rows: count }
    }

    /// Writes one vector per machine, with row `row(lane)` in each lane.
    #[inline(always)]
    #[allow(unsafe_code)]
    pub(super) fn stage(&self, isa: V::Isa, row: impl Fn(usize) -> u32, out: &mut [V]) {
        // One vector operation here spares a bounds check and a shift for every block of every lane.
        let last = self.rows.checked_sub(1).expect("a table has rows") as u32;
        let mut offsets = [0; MOST_LANES];
        for (lane, offset) in offsets[..V::LEN].iter_mut().enumerate() {
            *offset = row(lane).min(last) * size_of::<V::Block>() as u32;
        }
        let offsets = std::hint::black_box(&offsets);
        for (block, out) in out.chunks_exact_mut(V::BLOCK).enumerate() {
            let blocks = &self.blocks[block * self.rows..][..self.rows];
            V::transpose(
                isa,
                #[inline(always)]
                // SAFETY: the offset is that of a row up to `last`, and `blocks` has all of those.
                // The limit on setups keeps the largest offset below 2^32.
                |lane| unsafe { *blocks.as_ptr().byte_add(offsets[lane] as usize) },
                out,
            );
        }
    }
}

/// How the tardiness in lanes becomes a cost.
pub(super) enum Total {
    /// The cost is the largest, less `earliest_due`, and at least 0.
    Largest { earliest_due: Time },
    /// The cost is `fixed` + `least_weight` x the sum + each job's `extra_weight` x its own.
    Sum { fixed: Cost, least_weight: i64, extra_weight: Vec<i64> },
}

/// What a kernel reads and never writes.
pub(super) struct Tables<V: Lanes> {
    pub(super) isa: V::Isa,
    pub(super) jobs: usize,
    pub(super) machines: usize,
    pub(super) levels: usize,
    /// The machines, rounded up to whole blocks.
    pub(super) stride: usize,
    /// The vectors that hold one time of every job, or 0 if times are transposed from rows.
    pub(super) registers: usize,
    /// By level, then machine, then register.
    pub(super) register_times: Vec<V>,
    /// By level.
    pub(super) row_times: Vec<Rows<V>>,
    pub(super) release: ByJob<V>,
    /// Shifted or cut to lie between 0 and the horizon; `total` makes up for it.
    pub(super) due: ByJob<V>,
    /// The latest of `due`.
    pub(super) latest_due: V::Word,
    pub(super) total: Total,
    pub(super) transport: Vec<V>,
    /// Row `from * jobs + to`, and then row `jobs * jobs + to` for the least into `to`.
    pub(super) setups: Option<Rows<V>>,
}

impl<V: Lanes> Tables<V> {
    pub(super) fn new(isa: V::Isa, instance: &Instance, criterion: &Criterion) -> Self {
        let (jobs, machines, levels) = (instance.jobs(), instance.machines(), instance.levels());
        let permutes =
            V::PERMUTES && jobs <= 2 * V::LEN && levels * machines <= MOST_REGISTER_TABLES;
        let registers = if permutes { jobs.div_ceil(V::LEN) } else { 0 };
        let (mut register_times, mut row_times) = (Vec::new(), Vec::new());
        for level in 0..levels {
            let rows = (0..jobs).map(|job| instance.times(job, level));
            if permutes {
                register_times.extend((0..machines).flat_map(|machine| {
                    in_registers::<V>(isa, registers, rows.clone().map(|it| Word::new(it[machine])))
                }));
            } else {
                row_times.push(Rows::new(isa, rows));
            }
        }

        let total = total(criterion);
        let shift = if let Total::Largest { earliest_due } = total { earliest_due } else { 0 };
        let due = criterion.due.iter().map(|due| (due - shift).clamp(0, instance.horizon()));
        Self {
            isa,
            jobs,
            machines,
            levels,
            stride: machines.next_multiple_of(V::BLOCK),
            registers,
            register_times,
            row_times,
            release: ByJob::new(isa, registers, instance.release.iter().copied()),
            latest_due: Word::new(due.clone().max().unwrap_or(0)),
            due: ByJob::new(isa, registers, due),
            total,
            transport: instance.transport.iter().map(|&it| V::splat(isa, Word::new(it))).collect(),
            setups: instance.has_setups().then(|| {
                let least = least_setups(instance);
                Rows::new(isa, instance.setups.chunks(machines).chain(least.chunks(machines)))
            }),
        }
    }

    #[inline(always)]
    pub(super) fn splat(&self, time: Time) -> V {
        V::splat(self.isa, Word::new(time))
    }
}

fn total(criterion: &Criterion) -> Total {
    let Some(weight) = &criterion.weight else {
        return Total::Largest { earliest_due: criterion.due.iter().copied().min().unwrap_or(0) };
    };
    let least_weight = weight.iter().copied().min().unwrap_or(0);
    let mut extra_weight: Vec<_> = weight.iter().map(|weight| weight - least_weight).collect();
    if extra_weight.iter().all(|&extra| extra == 0) {
        extra_weight.clear();
    }
    let fixed = criterion.cost((0..weight.len()).map(|job| (job, 0)));
    Total::Sum { fixed, least_weight, extra_weight }
}

/// By job, then machine: the least setup into that job from any other.
fn least_setups(instance: &Instance) -> Vec<Time> {
    let (jobs, machines) = (instance.jobs(), instance.machines());
    let mut least = vec![if jobs > 1 { Time::MAX } else { 0 }; jobs * machines];
    for from in 0..jobs {
        for (to, least) in least.chunks_mut(machines).enumerate().filter(|&(to, _)| to != from) {
            let setups = instance.setups_between(from, to);
            least.iter_mut().zip(setups).for_each(|(least, &setup)| *least = setup.min(*least));
        }
    }
    least
}
