//! A table of transport times.

use super::{DelayTable, Output, Style, TableKind, begins_with, output};
use crate::base::{Result, bail, quoted};
use crate::cells::Value;
use crate::draft::Draft;
use crate::words::{Delays, Meaning};

pub(super) const KIND: TableKind = TableKind {
    write,
    labels: &["Machine", "From", "To", "Time"],
    ..TableKind::new("Transport", &[], |_| false)
};

const NO_JOB: &str = "a way that no job takes";

/// The row that names a machine, that machine, and its time.
type Entry = (usize, usize, i64);

fn write(style: Style<'_>) -> Output<'_> {
    let instance = style.instance;
    let row = move |it| vec![Value::Text(style.machine(it)), style.time(instance.transport(it))];
    let machines = if instance.has_transport() { instance.machines() } else { 0 };
    output(["machine", "time"], (0..machines).map(row))
}

pub(super) fn read(delays: DelayTable, draft: &mut Draft) -> Result<()> {
    let (view, names) = (delays.view, &delays.machines.all);
    if draft.transport.is_some() {
        return view.refuse_row(delays.top, "the transport is in another table too");
    }
    // The way back from the last machine may be left out unless a job takes it.
    let comes_back = draft.jobs.iter().any(|job| job.times.len() > names.len());
    let needed = (names.len() - usize::from(!comes_back)).max(1);
    let in_a_line = bare(delays, needed).or_else(|| across(delays, needed));
    let mut given = vec![None; names.len()];
    for (row, machine, time) in in_a_line.unwrap_or_else(|| down(delays))? {
        if given[machine].replace(time).is_some() {
            let machine = quoted(&names[machine]);
            return view.refuse_row(row, format!("machine {machine} is given twice"));
        }
    }
    if let Some(gap) = given[..needed].iter().position(Option::is_none) {
        bail!("the transport after machine {} is missing; write 0 for none", quoted(&names[gap]));
    }
    draft.transport = Some(given.into_iter().map(|time| time.unwrap_or(0)).collect());
    view.ledger.note(format!("transport from {}", delays.table.region().place()));
    Ok(())
}

/// Nothing but a number for each machine.
fn bare(delays: DelayTable, needed: usize) -> Option<Result<Vec<Entry>>> {
    let (view, rows) = (delays.view, delays.top..delays.view.len());
    let places = rows.clone().flat_map(|row| (0..view.width(row)).map(move |it| (row, it)));
    let fits = (needed..=delays.machines.all.len()).contains(&places.clone().count())
        && rows.clone().all(|row| view.numbers_in(row) == view.width(row));
    let entry = |(machine, (row, column))| Ok((row, machine, delays.time(row, column)?));
    fits.then(|| places.enumerate().map(entry).collect())
}

/// One row of times under the machines' names.
fn across(delays: DelayTable, needed: usize) -> Option<Result<Vec<Entry>>> {
    let (view, row) = (delays.view, delays.top);
    let named = |column| Some((column, delays.machines.named(delays.label(column))?));
    let named: Vec<_> = delays.others(&[]).filter_map(named).collect();
    let have_times = || named.iter().all(|it| delays.has_times(it.0, row + 1));
    (view.len() == row + 2 && named.len() >= needed && have_times()).then(|| view.take_row(row))?;
    let entry = |&(column, machine)| Ok((row, machine, delays.time(row + 1, column)?));
    Some(named.iter().map(entry).collect())
}

/// A row per machine or per way between two, with one time or with one for each next machine.
/// Only the ways that jobs take are kept.
fn down(delays: DelayTable) -> Result<Vec<Entry>> {
    let DelayTable { view, machines, top, .. } = delays;
    let (count, has_header) = (machines.all.len(), view.numbers_in(top) == 0);
    let body = top + usize::from(has_header)..view.len();
    // Transport is from the machine that it comes after, where a setup is from the job before.
    let is_swapped =
        |&it: &usize| ["after", "before"].iter().any(|word| begins_with(delays.label(it), word));
    let [from, to] = [Meaning::From, Meaning::To].map(|it| delays.labelled(it));
    let [from, to] = [(from, to), (to, from)]
        .map(|(own, other)| own.filter(|it| !is_swapped(it)).or(other.filter(is_swapped)));
    let names = from.or_else(|| delays.machine_column(&[to]).filter(|_| has_header));
    let names = names.or(to).unwrap_or(0);

    let nexts: Vec<_> = view.cells(top).map(|it| machines.named(it)).collect();
    let column_of =
        |machine| (0..nexts.len()).find(|&it| it != names && nexts[it] == Some(machine));
    let times = match (0..count).map(column_of).collect::<Option<Vec<_>>>() {
        Some(matrix) if has_header && to != Some(names) => matrix,
        _ => vec![delays.time_column(&[Some(names), to], body.start, Delays::Transport)?; count],
    };
    let (first, last) = (*times.iter().min().unwrap_or(&0), *times.iter().max().unwrap_or(&0));
    if has_header {
        view.take_row(top);
    }
    // A machine, or `None` for a place such as the store. A misspelt machine is neither.
    let end_of_way = |row, column| match machines.get(view.take(row, column)) {
        None if machines.typo_of(view.get(row, column)).is_some() => {
            delays.machine(row, column).map(Some)
        }
        found => Ok(found),
    };
    let mut entries = Vec::new();
    for row in body.filter(|&it| !view.is_title(it) || machines.get(view.get(it, names)).is_some())
    {
        if from.and(to).is_some() && end_of_way(row, names)?.is_none() {
            view.ledger.leave_out(view.row_region(row), "a way from no machine");
            continue;
        }
        let named = delays.machine(row, names)?;
        let machine = if to == Some(names) { (named + count - 1) % count } else { named };
        let next = (machine + 1) % count;
        let goal = to.map(|column| end_of_way(row, column)).transpose()?;
        if goal.flatten().is_some_and(|goal| goal != next) {
            view.ledger.set_aside(view.row_region(row), NO_JOB);
            continue;
        }
        if let (Some(column), Some(None), 1..) = (to, goal, next) {
            let (place, name) = (quoted(view.get(row, column)), quoted(&machines.all[next]));
            let text = format!(
                "{place} is no machine, and is taken for the way to {name}; write that name"
            );
            view.ledger.warn(&view.row_region(row), text);
        }
        entries.push((row, machine, delays.time(row, times[next])?));
        let unused = [first..times[next], times[next] + 1..last + 1];
        for columns in unused.into_iter().filter(|it| !it.is_empty()) {
            let region = view.region(row..row + 1, columns, String::new());
            view.ledger.set_aside(region.by_its_cells(), NO_JOB);
        }
    }
    Ok(entries)
}
