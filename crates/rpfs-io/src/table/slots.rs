//! The level and the machine that each column of times stands for.

use std::collections::HashMap;

use super::columns::Column;
use super::view::View;
use super::vocabulary::{machine_key, split_number};
use crate::error::{ReadError, Result};
use crate::number::is_number;

/// A place in each row that holds a time.
#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub(super) column: usize,
    /// Which of how many numbers, if the cell holds a whole level.
    pub(super) part: Option<(usize, usize)>,
    /// `None` if the row says.
    pub(super) level: Option<i64>,
    /// Empty if the row says.
    pub(super) machine: String,
}

/// Which of the two the rows give.
#[derive(Clone, Copy)]
pub(super) struct Keys {
    pub(super) level: bool,
    pub(super) machine: bool,
}

pub(super) fn assign(
    view: &View,
    times: &[Column],
    keys: Keys,
    sample: &[usize],
) -> Result<Vec<Slot>> {
    let mut slots: Vec<_> = times
        .iter()
        .map(|it| Slot { column: it.index, part: None, level: it.level, machine: it.label.clone() })
        .collect();
    if keys.machine {
        slots.iter_mut().for_each(|slot| slot.machine.clear());
        return Ok(slots);
    }
    let parts = sample.first().map_or(1, |&row| {
        let cell = view.get(row, times[0].index);
        if is_number(cell) { 1 } else { cell.split_whitespace().filter(|it| is_number(it)).count() }
    });
    if parts > 1 {
        // The paper's Table 1: a column per level, with all its times in one cell.
        let levels = times
            .iter()
            .zip(1..)
            .map(|(it, place)| (it.index, (!keys.level).then(|| it.level.unwrap_or(place))));
        let slot = |column, level, part| Slot {
            column,
            part: Some((part, parts)),
            level,
            machine: format!("M{}", part + 1),
        };
        return Ok(levels
            .flat_map(|(column, level)| (0..parts).map(move |part| slot(column, level, part)))
            .collect());
    }

    let only_levels = slots.iter().all(|slot| slot.machine.is_empty() && slot.level.is_some());
    if only_levels && times.iter().all(|it| !it.group.is_empty()) {
        for (slot, column) in slots.iter_mut().zip(times) {
            (slot.level, slot.machine) = (None, column.group.clone());
        }
    } else if slots.iter().all(|slot| slot.level.is_some()) && !slots[0].machine.is_empty() {
        // Each machine's name is merged over its levels.
        carry_on(
            &mut slots,
            |slot| !slot.machine.is_empty(),
            |slot, before| slot.machine.clone_from(&before.machine),
        );
    } else if slots.iter().all(|slot| slot.machine.is_empty()) {
        spread_levels(&mut slots);
    } else if !keys.level {
        number_repeats(&mut slots);
    }

    let mut counts = HashMap::new();
    let mut seen = HashMap::new();
    for slot in &mut slots {
        let count = counts.entry(slot.level).or_insert(0);
        *count += 1;
        if slot.machine.is_empty() {
            if times.iter().any(|it| !it.label.is_empty()) {
                return Err(ReadError::at(
                    view.column_place(slot.column, ""),
                    "these numbers have no name over them; give them one, or leave them out with --ignore NUMBER",
                ));
            }
            slot.machine = format!("M{count}");
        }
        if seen.insert((slot.level, machine_key(&slot.machine)), slot.column).is_some() {
            return Err(ReadError::at(
                view.column_place(slot.column, &slot.machine),
                "this machine has two columns in one level",
            ));
        }
    }
    Ok(slots)
}

fn carry_on(slots: &mut [Slot], has: impl Fn(&Slot) -> bool, copy: impl Fn(&mut Slot, &Slot)) {
    for index in 1..slots.len() {
        if !has(&slots[index]) {
            let before = slots[index - 1].clone();
            copy(&mut slots[index], &before);
        }
    }
}

/// A merged cell has its text in its first column only.
fn spread_levels(slots: &mut [Slot]) {
    carry_on(slots, |slot| slot.level.is_some(), |slot, before| slot.level = before.level);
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
    }
}

/// `Coat 1, Etch 1, Coat 2, Etch 2`; `Coat, Etch, Coat.1, Etch.1` from pandas; `p_1_1, p_1_2, p_2_1`.
fn split_suffixes(slots: &mut [Slot]) {
    let split = |slot: &Slot| {
        split_number(&slot.machine).filter(|(stem, _)| !stem.is_empty() && !stem.starts_with('\''))
    };
    let parts: Vec<_> = slots.iter().map(split).collect();
    let count = slots.len();
    for period in (2..=count / 2).filter(|period| count.is_multiple_of(*period)) {
        let rounds = || parts.chunks(period).zip(slots.chunks(period));
        let is_first = |index: usize, stem: &str| {
            slots[index].machine == stem || parts[index].as_ref().is_some_and(|it| it.0 == stem)
        };
        let same_suffix = rounds().skip(1).all(|(round, _)| {
            let suffix = round[0].as_ref().map(|it| it.1);
            round.iter().enumerate().all(|(index, part)| {
                part.as_ref().is_some_and(|it| Some(it.1) == suffix && is_first(index, &it.0))
            })
        });
        let same_stem = rounds().all(|(round, _)| {
            let stem =
                round[0].as_ref().map(|it| &it.0).filter(|stem| split_number(stem).is_some());
            round.iter().zip(&parts).all(|(part, first)| {
                part.as_ref()
                    .zip(first.as_ref())
                    .is_some_and(|(it, first)| Some(&it.0) == stem && it.1 == first.1)
            })
        });
        let is_repeat = slots[0].machine == slots[period].machine;
        if (same_suffix || same_stem) && !is_repeat {
            for (index, slot) in slots.iter_mut().enumerate() {
                let Some((stem, number)) = &parts[period + index % period] else { return };
                slot.machine = if same_suffix { stem.clone() } else { format!("M{number}") };
                slot.level = Some((index / period) as i64 + 1);
            }
            return;
        }
    }
}
