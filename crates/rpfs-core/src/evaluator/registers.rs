//! Tables so short that they fit in a few vectors, where one step gives each lane its entry.

use super::lanes::{Lanes, Lookup, Word};
use crate::{Instance, Time};

/// Beyond this many levels x machines, tables of whole vectors would crowd the cache.
const MOST_TABLES: usize = 1 << 14;

/// The vectors that hold one time of every job: 1, 2 or 4, or else 0 if that does not pay.
pub(super) fn count<V: Lanes>(instance: &Instance) -> usize {
    let (each, most, longest) = match V::LOOKUP {
        Lookup::None => return 0,
        Lookup::Words => (V::LEN, 2, Time::MAX),
        Lookup::Bytes => (16, 4, u8::MAX.into()),
    };
    let registers = instance.jobs().div_ceil(each).next_power_of_two();
    let fits = registers <= most
        && instance.levels() * instance.machines() <= MOST_TABLES
        && instance.times.iter().all(|&time| time <= longest);
    if fits { registers } else { 0 }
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
    if V::LOOKUP == Lookup::Bytes {
        let mut bytes = [0; 64];
        bytes.iter_mut().zip(values).for_each(|(byte, value)| *byte = value as u8);
        for (vector, block) in table.iter_mut().zip(bytes.chunks(16)) {
            for (word, &pair) in
                vector.words_mut().iter_mut().zip(block.as_chunks().0.iter().cycle())
            {
                *word = Word::new(u16::from_ne_bytes(pair).into());
            }
        }
    } else {
        let words = table.iter_mut().flat_map(V::words_mut);
        words.zip(values).for_each(|(word, value)| *word = Word::new(value));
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
        if V::LOOKUP == Lookup::Bytes {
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
            match V::LOOKUP {
                Lookup::Bytes => low.or(V::pick(&tables[1], &selectors).times_256()),
                _ => low,
            }
        } else {
            for job in jobs.words_mut() {
                *job = self.words[job.get() as usize];
            }
            jobs
        }
    }
}
