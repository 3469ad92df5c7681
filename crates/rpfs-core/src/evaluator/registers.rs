//! Tables so short that they fit in a few vectors, where one step gives each lane its entry.

use super::lanes::{Lanes, Lookup, MOST_LANES, Word};
use crate::{Instance, Time};

/// Beyond this many levels x machines, tables of whole vectors would crowd the cache.
const MOST_TABLES: usize = 1 << 14;

/// The vectors that hold one time of every job: 1, 2 or 4, or else 0 if that does not pay.
pub(super) fn count<V: Lanes>(instance: &Instance) -> usize {
    let holds = |&registers: &usize| {
        let (each, longest) = match V::lookup(registers) {
            Lookup::Words => (V::LEN, Time::MAX),
            Lookup::Bytes => (16, u8::MAX.into()),
            Lookup::Pairs if size_of::<V::Word>() == 2 => (2 * V::LEN, u8::MAX.into()),
            _ => return false,
        };
        instance.jobs() <= registers * each && instance.times.iter().all(|&time| time <= longest)
    };
    let pays = instance.levels() * instance.machines() <= MOST_TABLES;
    [1, 2, 4].into_iter().find(holds).filter(|_| pays).unwrap_or(0)
}

/// Adds a table of `registers` vectors. Where entries are bytes, each value's lowest is taken.
pub(super) fn append<V: Lanes>(
    isa: V::Isa,
    registers: usize,
    values: impl Iterator<Item = Time>,
    tables: &mut Vec<V>,
) {
    let start = tables.len();
    tables.resize(start + registers, V::splat(isa, V::Word::default()));
    let table = &mut tables[start..];
    if V::lookup(registers) == Lookup::Words {
        let words = table.iter_mut().flat_map(V::words_mut);
        return words.zip(values).for_each(|(word, value)| *word = Word::new(value));
    }
    let mut bytes = [0; 8 * MOST_LANES];
    bytes.iter_mut().zip(values).for_each(|(byte, value)| *byte = value as u8);
    let each = if V::lookup(registers) == Lookup::Pairs { 2 * V::LEN } else { 16 };
    for (vector, block) in table.iter_mut().zip(bytes.chunks(each)) {
        for (word, &pair) in vector.words_mut().iter_mut().zip(block.as_chunks().0.iter().cycle()) {
            *word = Word::new(u16::from_ne_bytes(pair).into());
        }
    }
}

/// One number for each job.
pub(super) struct ByJob<V: Lanes> {
    words: Vec<V::Word>,
    /// A table of the same numbers, or one of their low bytes and one of their high bytes.
    tables: Vec<V>,
    all_equal: bool,
}

impl<V: Lanes> ByJob<V> {
    pub(super) fn new(
        isa: V::Isa,
        registers: usize,
        values: impl Iterator<Item = Time> + Clone,
    ) -> Self {
        let words: Vec<_> = values.clone().map(V::Word::new).collect();
        let all_equal = words.iter().all(|&word| word == words[0]);
        let mut tables = Vec::new();
        append(isa, registers, values.clone(), &mut tables);
        if V::lookup(registers) != Lookup::Words {
            append(isa, registers, values.map(|value| value >> 8), &mut tables);
        }
        Self { words, tables, all_equal }
    }

    #[inline(always)]
    pub(super) fn word(&self, job: usize) -> V::Word {
        self.words[job]
    }

    /// The number of each lane's job.
    #[inline(always)]
    pub(super) fn of<const REGISTERS: usize>(&self, isa: V::Isa, mut jobs: V) -> V {
        if self.all_equal {
            V::splat(isa, self.words[0])
        } else if REGISTERS > 0 {
            let (tables, selectors) = (self.tables.as_chunks().0, jobs.selectors::<REGISTERS>());
            let low = V::pick(&tables[0], &selectors);
            match V::lookup(REGISTERS) {
                Lookup::Words => low,
                _ => low.or(V::pick(&tables[1], &selectors).times_256()),
            }
        } else {
            for job in jobs.words_mut() {
                *job = self.words[job.get() as usize];
            }
            jobs
        }
    }
}
