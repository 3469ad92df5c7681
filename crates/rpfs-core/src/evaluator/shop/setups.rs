//! Setups by family, so that a row of them fits in a register.

use std::collections::HashMap;

use crate::evaluator::lanes::{Lanes, Lookup, Word};
use crate::evaluator::registers::ByJob;
use crate::{Instance, Time};

/// One machine's jobs, in groups that its setups do not tell apart.
pub(super) struct Families {
    /// By job: its family as the one that comes before, from 1. 0 stands for no job at all.
    pub(super) from: Vec<u16>,
    /// By job: its family as the one that comes next.
    pub(super) into: Vec<usize>,
    /// By next family, then the family before.
    rows: Vec<Vec<Time>>,
}

impl Families {
    /// `None` if the machine has no setups.
    pub(super) fn new(instance: &Instance, machine: usize) -> Option<Self> {
        // One machine may tell fewer families apart than the shop does.
        let all = 0..if instance.has_setups() { instance.setup_families() } else { return None };
        let setup = |from, to| instance.family_setup(machine, from, to);
        let (from, rows) =
            grouped(all.clone().map(|from| all.clone().map(move |to| setup(from, to))));
        let column = |to| [0].into_iter().chain(rows.iter().map(move |row: &Vec<Time>| row[to]));
        let (into, rows) = grouped(all.map(column));
        let jobs = (0..instance.jobs()).map(|job| instance.setup_family(job));
        let (from, into) = jobs.map(|it| (from[it] as u16 + 1, into[it])).unzip();
        rows.iter().flatten().any(|&setup| setup > 0).then_some(Self { from, into, rows })
    }

    /// By next family. Setups are cut at `longest`.
    pub(super) fn in_lanes<V: Lanes>(&self, isa: V::Isa, longest: Time) -> Vec<Row<V>> {
        let each = match V::LOOKUP {
            Lookup::None | Lookup::Pairs => 0,
            Lookup::Words => V::LEN,
            Lookup::Bytes => 16,
        };
        let registers = (1..=2).find(|count| self.rows[0].len() <= count * each).unwrap_or(0);
        let table =
            |row: &Vec<Time>| ByJob::new(isa, registers, row.iter().map(|&it| it.min(longest)));
        self.rows.iter().map(|row| Row { table: table(row), registers }).collect()
    }
}

/// Each list's group, and the lists that differ.
fn grouped(
    lists: impl Iterator<Item = impl Iterator<Item = Time>>,
) -> (Vec<usize>, Vec<Vec<Time>>) {
    let mut groups = HashMap::new();
    let group = |list: Vec<Time>| {
        let next = groups.len();
        *groups.entry(list).or_insert(next)
    };
    let members = lists.map(Iterator::collect).map(group).collect();
    let mut distinct = vec![Vec::new(); groups.len()];
    groups.into_iter().for_each(|(list, group)| distinct[group] = list);
    (members, distinct)
}

/// The setups into one family.
pub(super) struct Row<V: Lanes> {
    table: ByJob<V>,
    registers: usize,
}

impl<V: Lanes> Row<V> {
    /// The setup from one family.
    #[inline(always)]
    pub(super) fn after_one(&self, family: V::Word) -> V::Word {
        self.table.word(family.get() as usize)
    }

    /// The setup from each lane's family.
    #[inline(always)]
    pub(super) fn after(&self, isa: V::Isa, families: V) -> V {
        match self.registers {
            1 => self.table.of::<1>(isa, families),
            2 => self.table.of::<2>(isa, families),
            _ => self.table.of::<0>(isa, families),
        }
    }
}
