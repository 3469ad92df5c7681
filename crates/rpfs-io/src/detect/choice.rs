//! Which of a file's tables holds the times.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::{Purpose, Table};
use crate::base::{Result, Role, bail, choice_note, pick};
use crate::values::is_number;
use crate::words::{Meaning, TIMES, ends_with, has, is_job_label, is_slot_label, level_named};

/// Takes the table of times out of `tables`, or one for each level. `wanted` is `--instance`.
pub(super) fn take_times<'a>(
    tables: &mut Vec<Table<'a>>,
    stem: &str,
    mut wanted: Option<&str>,
) -> Result<Vec<Table<'a>>> {
    let untitled: Vec<_> =
        (0..tables.len()).filter(|&it| tables[it].block.heading.is_none()).collect();
    let by_sheet: Vec<_> =
        untitled.chunk_by(|&a, &b| is_same_sheet(&tables[a], &tables[b])).collect();
    let mut choices: Vec<_> = by_sheet.iter().map(|own| best_on_sheet(tables, own)).collect();
    let sheet_name = |index: usize| tables[index].view.sheet.name.clone();
    let mut names: Vec<_> = choices.iter().map(|&it| sheet_name(it)).collect();
    let kind = match by_sheet[..] {
        [] => bail!("there is no table of jobs"),
        // A benchmark text has instances of its own to pick from.
        [&[only]] if tables[only].block.is_benchmark && names[0].is_empty() => {
            return Ok(vec![tables.remove(only)]);
        }
        [own] => {
            let first = choices[0];
            choices.extend(own.iter().filter(|&&it| it != first && tables[it].may_hold_times()));
            let is_its_name = |it: &&str| {
                [stem, &names[0]].iter().any(|name| name.eq_ignore_ascii_case(it.trim()))
            };
            wanted = wanted.filter(is_its_name).map(|_| "1").or(wanted);
            if choices.len() > 1 || names[0].is_empty() {
                let cells = |&it: &usize| tables[it].block.view.whole().area.to_string();
                names = choices.iter().map(cells).collect();
            }
            "table"
        }
        _ => "sheet",
    };
    let asked = pick(wanted, &names)?;
    let best = || if kind == "sheet" { best_sheet(tables, &choices) } else { 0 };
    let place = asked.unwrap_or_else(best);

    let ledger = tables[choices[place]].ledger();
    let level = |&index: &usize| level_named(&tables[index].view.sheet.name);
    let mut chosen: Vec<_> = choices.iter().copied().filter(|it| level(it).is_some()).collect();
    chosen.sort_by_key(level);
    let is_a_level = chosen.len() > 1 && chosen.contains(&choices[place]);
    if asked.is_none() && kind == "sheet" && is_a_level {
        ledger.describe("a sheet per level");
    } else {
        chosen = vec![choices[place]];
        let width = |index: usize| tables[index].columns.times.len();
        let is_rival = |&it: &usize| {
            it != chosen[0] && tables[it].may_hold_times() && width(it) >= width(chosen[0]).min(2)
        };
        ledger.describe(match choices.iter().any(is_rival) {
            true => choice_note(kind, place, &names, asked.is_some()),
            false => tables[chosen[0]].view.sheet.place(),
        });
    }
    let mut all: Vec<_> = tables.drain(..).map(Some).collect();
    let times = chosen.into_iter().filter_map(|index| all[index].take()).collect();
    tables.extend(all.into_iter().flatten());
    Ok(times)
}

fn is_same_sheet(first: &Table, second: &Table) -> bool {
    std::ptr::eq(first.view.sheet, second.view.sheet)
}

/// The first table that may hold times, unless a later one has both clearer labels and more
/// numbers.
fn best_on_sheet(tables: &[Table], own: &[usize]) -> usize {
    let candidates: Vec<_> =
        own.iter().copied().filter(|&it| tables[it].may_hold_times()).collect();
    let is_better = |new: &Table, old: &Table| {
        let merit = |table: &Table| (label_score(table), table.columns.times.len() > 1);
        merit(new) > merit(old) && size(new) > size(old)
    };
    let better =
        |old: usize, new: usize| if is_better(&tables[new], &tables[old]) { new } else { old };
    let best = candidates.iter().copied().reduce(better);
    let fallback = || own.iter().copied().find(|&it| tables[it].has_rows()).unwrap_or(own[0]);
    best.map_or_else(fallback, |best| better_half(tables, best, &candidates))
}

/// The sheet that most likely holds the times, by its place among `choices`.
fn best_sheet(tables: &[Table], choices: &[usize]) -> usize {
    let rank = |&index: &usize| {
        let (table, label_score) = (&tables[index], label_score(&tables[index]));
        let size = if label_score == 2 { 0 } else { size(table) };
        // Such as `Machine order`.
        let says = |meaning| has(&table.view.sheet.name, meaning);
        let says_order = says(Meaning::Step) || ends_with(&table.view.sheet.name, Meaning::Job);
        let is_of_routes = says(Meaning::Machine) && says_order && !says(Meaning::Time);
        let is_other = matches!(table.purpose, Purpose::Orders | Purpose::Routes | Purpose::Square);
        let may_be = table.may_hold_times();
        let merit = Reverse((label_score, may_be, !is_of_routes, size));
        let is_mapped = table.mapped_as() == Some(TIMES);
        (!is_mapped, (is_other || table.is_shop_list()) && !may_be, table.is_hidden(), merit)
    };
    let best =
        choices.iter().copied().min_by_key(rank).map(|best| better_half(tables, best, choices));
    choices.iter().position(|&it| Some(it) == best).unwrap_or(0)
}

/// Orders with a column such as `Crates` look like a shop of one machine. If another table has the
/// same jobs under other labels, the one whose columns look more like machines has the times.
fn better_half(tables: &[Table], best: usize, others: &[usize]) -> usize {
    let first = &tables[best];
    let has_own_dates = first.columns.facts().next().is_some();
    let goes_with = |&index: &usize| {
        let other = &tables[index];
        let is_orders = |table: &Table| matches!(table.purpose, Purpose::Orders);
        let is_pair = is_orders(first) != is_orders(other) && (is_orders(first) || !has_own_dates);
        let may_be = other.may_hold_times() && !other.is_hidden();
        is_pair && may_be && share_jobs(first, other)
    };
    let Some(partner) = others.iter().copied().find(goes_with) else { return best };
    let is_below = is_same_sheet(first, &tables[partner]);
    let merit = |&index: &usize| {
        let columns = &tables[index].columns;
        let named = columns.of_times().filter(|it| it.names_a_machine());
        let has_no_dates = columns.facts().next().is_none();
        (named.count(), (!is_below).then_some((columns.times.len(), has_no_dates)))
    };
    if merit(&partner) > merit(&best) { partner } else { best }
}

/// Whether two tables name mostly the same jobs, and no machine in common.
fn share_jobs(first: &Table, second: &Table) -> bool {
    let names = |table: &Table| -> HashSet<_> {
        let of = |job| table.body().map(move |row| table.view.get(row, job).to_lowercase());
        table.columns.job.into_iter().flat_map(of).collect()
    };
    let labels = |table: &Table| {
        table.columns.of_times().map(|it| it.label.to_lowercase()).collect::<HashSet<_>>()
    };
    let (own, other) = (names(first), names(second));
    2 * own.intersection(&other).count() > own.len().min(other.len())
        && labels(first).is_disjoint(&labels(second))
}

/// How many of two things the header names: the times, and the jobs.
fn label_score(table: &Table) -> usize {
    let (view, header) = (&table.block.view, &table.block.header);
    let roles =
        |wanted: [Role; 2]| header.cells(view).filter_map(Role::of).any(|it| wanted.contains(&it));
    let has_times = header.cells(view).any(is_slot_label) || roles([Role::Time, Role::Level]);
    let has_jobs = roles([Role::Job, Role::Due]) || header.cells(view).any(is_job_label);
    let has_matrix = header.body < view.len() && view.numbers_in(header.body) > 1;
    usize::from(has_times) + usize::from(has_jobs && has_matrix)
}

/// How many numbers there are among a table's first cells.
fn size(table: &Table) -> usize {
    let view = &table.block.view;
    (0..view.len()).flat_map(|row| view.cells(row)).take(100_000).filter(|it| is_number(it)).count()
}
