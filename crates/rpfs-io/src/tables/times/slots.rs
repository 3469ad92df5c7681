//! The level and the machine that each column of times stands for.

use std::collections::{HashMap, HashSet};

use crate::base::{ReadError, Result, fault};
use crate::detect::{Column, Table};
use crate::values::{is_number, whole};
use crate::words::{machine_key, split_number};

/// A place in each row that holds a time.
#[derive(Default)]
pub(crate) struct Slot {
    pub(crate) column: usize,
    /// Which of how many numbers, if the cell holds a whole level.
    pub(crate) part: Option<(usize, usize)>,
    /// `None` if the row gives the level.
    pub(crate) level: Option<i64>,
    /// Whether the level only counts how often the machine has come so far.
    pub(crate) is_repeat: bool,
    /// Empty if the row gives the machine.
    pub(crate) machine: String,
}

/// The table has at least one column of times.
pub(crate) fn of(table: &Table) -> Result<Vec<Slot>> {
    let (columns, times): (_, Vec<_>) = (&table.columns, table.columns.of_times().collect());
    let slot = |it: &&Column| Slot {
        column: it.index,
        level: it.level,
        machine: it.label.clone(),
        ..Slot::default()
    };
    let mut slots: Vec<_> = times.iter().map(slot).collect();
    if columns.machine.is_some() {
        slots.iter_mut().for_each(|slot| slot.machine.clear());
        return Ok(slots);
    }
    if columns.is_in_pairs {
        name_pairs(table, &mut slots)?;
        number_repeats(&mut slots);
        return Ok(slots);
    }
    let cell = table.sample.cells(times[0].index).next().unwrap_or("");
    let parts = cell.split_whitespace().filter(|it| is_number(it)).count();
    if parts > 1 && !is_number(cell) {
        return Ok(within_cells(&times, parts, columns.level.is_none()));
    }

    let all_have_levels = slots.iter().all(|slot| slot.level.is_some());
    let all_are_nameless = slots.iter().all(|slot| slot.machine.is_empty());
    if all_have_levels && all_are_nameless && times.iter().all(|it| !it.group.is_empty()) {
        // L1, L2 and L3 alone are machines.
        for (slot, column) in slots.iter_mut().zip(&times) {
            (slot.level, slot.machine) = (None, column.group.clone());
        }
    } else if all_have_levels && !slots[0].machine.is_empty() {
        // A name that is merged over several columns stands in the first of them only.
        let mut name = String::new();
        for slot in &mut slots {
            name = if slot.machine.is_empty() { name } else { slot.machine.clone() };
            slot.machine.clone_from(&name);
        }
    } else if all_are_nameless {
        (1..slots.len()).for_each(|it| slots[it].level = slots[it].level.or(slots[it - 1].level));
    } else if columns.level.is_none() {
        number_repeats(&mut slots);
    }
    name_and_check(table, &mut slots, times.iter().any(|it| !it.label.is_empty()))?;
    Ok(slots)
}

/// Each machine is named in the cell before its time. Numbers may count from 0.
fn name_pairs(table: &Table, slots: &mut [Slot]) -> Result<()> {
    let name = |slot: &Slot| table.sample.cells(slot.column - 1).next().unwrap_or("");
    let from_zero = slots.iter().any(|slot| whole(name(slot)) == Some(0));
    for slot in slots {
        if name(slot).is_empty() {
            let row = table.sample.rows.first().map_or(table.header.body, |&row| row);
            return Err(table.locate(row, slot.column - 1, fault!("the cell is empty")));
        }
        let number = whole(name(slot)).map(|it| it + i64::from(from_zero));
        slot.machine = number.map_or_else(|| name(slot).into(), |it| format!("M{it}"));
        slot.level = None;
    }
    Ok(())
}

/// The paper's Table 1: a column per level, with all its times in one cell.
fn within_cells(times: &[&Column], parts: usize, gives_level: bool) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (column, place) in times.iter().zip(1..) {
        slots.extend((0..parts).map(|part| Slot {
            column: column.index,
            part: Some((part, parts)),
            level: gives_level.then(|| column.level.unwrap_or(place)),
            is_repeat: false,
            machine: format!("M{}", part + 1),
        }));
    }
    slots
}

/// Numbers the machines if none has a name, and finds any that comes twice in a level.
fn name_and_check(table: &Table, slots: &mut [Slot], some_have_names: bool) -> Result<()> {
    let mut counts = HashMap::new();
    let mut seen = HashSet::new();
    for slot in slots {
        let count = counts.entry(slot.level).or_insert(0);
        *count += 1;
        if slot.machine.is_empty() {
            if some_have_names {
                let flag = table.columns.all[slot.column].ignore_flag();
                let cause = "these numbers have no name over them; give them one";
                let fault = ReadError::at(table.view.column_place(slot.column, ""), cause);
                return Err(fault.advise(format!("or leave them out with {flag}"), [flag]));
            }
            slot.machine = format!("M{count}");
        }
        if !seen.insert((slot.level, machine_key(&slot.machine))) {
            let place = table.view.column_place(slot.column, &slot.machine);
            return Err(ReadError::at(place, "this machine has two columns in one level"));
        }
    }
    Ok(())
}

/// Where the machines' names come round again, each round is a level.
fn number_repeats(slots: &mut [Slot]) {
    if slots.iter().all(|slot| slot.level.is_none()) {
        split_suffixes(slots);
    }
    if slots.iter().all(|slot| slot.level.is_some()) {
        return;
    }
    let mut rounds: Vec<usize> = Vec::with_capacity(slots.len());
    let mut counts = HashMap::new();
    let mut labels = HashMap::new();
    for slot in slots.iter() {
        let count = counts.entry(machine_key(&slot.machine)).or_insert(0);
        rounds.push(*count);
        labels.extend(slot.level.map(|level| (*count, level)));
        *count += 1;
    }
    let levels = counts.into_values().max().unwrap_or(1);
    if levels == 1 && labels.is_empty() {
        return;
    }
    for (slot, round) in slots.iter_mut().zip(rounds) {
        slot.level = Some(if labels.len() == levels { labels[&round] } else { round as i64 + 1 });
        slot.is_repeat = labels.is_empty();
    }
}

/// A label's stem and the number at its end, if it has both.
type Parts = Option<(String, i64)>;

/// Finds levels that only the numbers at the end of the labels show.
fn split_suffixes(slots: &mut [Slot]) {
    let is_stem = |stem: &str| !stem.is_empty() && !stem.starts_with('\'');
    let split = |slot: &Slot| {
        let (stem, number) = split_number(&slot.machine)?;
        is_stem(stem).then(|| (stem.into(), number))
    };
    let parts: Vec<Parts> = slots.iter().map(split).collect();
    let count = slots.len();
    for period in (2..=count / 2).filter(|period| count.is_multiple_of(*period)) {
        let by_suffix = rounds_share_a_suffix(slots, &parts, period);
        let is_repeat = slots[0].machine == slots[period].machine;
        if (by_suffix || rounds_share_a_stem(&parts, period)) && !is_repeat {
            for (index, slot) in slots.iter_mut().enumerate() {
                let Some((stem, number)) = &parts[period + index % period] else { return };
                slot.machine = if by_suffix { stem.clone() } else { format!("M{number}") };
                slot.level = Some((index / period) as i64 + 1);
            }
            return;
        }
    }
}

/// `Coat 1, Etch 1, Coat 2, Etch 2`, or `Coat, Etch, Coat.1, Etch.1` from pandas.
fn rounds_share_a_suffix(slots: &[Slot], parts: &[Parts], period: usize) -> bool {
    let is_first = |index: usize, stem: &str| {
        slots[index].machine == stem || parts[index].as_ref().is_some_and(|it| it.0 == stem)
    };
    parts.chunks(period).skip(1).all(|round| {
        let Some((_, suffix)) = round[0] else { return false };
        round.iter().enumerate().all(|(index, part)| {
            part.as_ref().is_some_and(|(stem, number)| *number == suffix && is_first(index, stem))
        })
    })
}

/// `p_1_1, p_1_2, p_2_1, p_2_2`.
fn rounds_share_a_stem(parts: &[Parts], period: usize) -> bool {
    parts.chunks(period).all(|round| {
        let Some((stem, _)) = &round[0] else { return false };
        let fits = |pair: (&Parts, &Parts)| match pair {
            (Some(part), Some(first)) => part.0 == *stem && part.1 == first.1,
            _ => false,
        };
        split_number(stem).is_some() && round.iter().zip(parts).all(fits)
    })
}
