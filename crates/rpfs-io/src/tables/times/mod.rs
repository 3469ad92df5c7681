//! The table of times.
//!
//! Every time has a job, a level and a machine, and each of the three comes either from its row or
//! from its column. [`slots`] says what the columns give, and [`rows`] which rows are data.
//! [`reader`] takes the times, and [`finish`] puts levels and machines in their order.

mod finish;
mod folded;
mod reader;
mod report;
mod rows;
pub(crate) mod slots;
mod steps;
mod unit;
mod warnings;

use std::borrow::Cow;

use super::stations::machine_count;
use super::{Output, Style, TableKind, Values, output};
use crate::base::{ReadOptions, Result, bail, fault};
use crate::cells::Value;
use crate::detect::Table;
use crate::draft::{Draft, Names};
use reader::TimesReader;
use rows::{Body, RowKind};

pub(super) const KIND: TableKind = TableKind {
    write,
    labels: &[
        "Job", "Level", "Step", "Machine", "Time", "Due date", "Release", "Weight", "Due time",
        "Quantity",
    ],
    ..TableKind::new("Jobs", &[], |_| false)
};

/// A row per job and level.
fn write(style: Style<'_>) -> Output<'_> {
    let (instance, machines) = (style.instance, 0..style.instance.machines());
    let is_given = [instance.has_due_dates(), instance.has_releases(), instance.has_weights()];
    let [due, release] =
        if style.has_dates { ["due_date", "release_date"] } else { ["due", "release"] };
    let facts = [due, release, "weight"].into_iter().zip(is_given).filter(|it| it.1).map(|it| it.0);
    let header = ["job", "level"].into_iter().chain(facts).map(Cow::from);
    let header = header.chain(machines.map(|it| style.machine(it)));

    let moment = move |time| style.moment(instance.in_units(time));
    let row = move |index| {
        let (job, level) = (index / instance.levels(), index % instance.levels());
        let due = instance.due(job).map_or("none".into(), moment);
        let facts = [due, moment(instance.release(job)), instance.weight(job).into()];
        let time =
            |it| (level < instance.job_levels(job)).then(|| instance.time(job, level, it))?;
        let mut row = vec![Value::Text(style.job(job)), style.count(level + 1)];
        row.extend(facts.into_iter().zip(is_given).filter(|it| it.1).map(|it| it.0));
        row.extend(
            (0..instance.machines()).map(|it| time(it).map_or("-".into(), |it| style.time(it))),
        );
        row
    };
    output(header, (0..instance.jobs() * instance.levels()).map(row))
}

/// `listed` are the stations, if they have a table of their own.
pub(crate) fn read(table: &Table, listed: Option<&Names>, options: &ReadOptions) -> Result<Draft> {
    check_shape(table)?;
    let (unit, slots) = (unit::of_times(table, options)?, slots::of(table)?);
    let (mut body, mut data, mut others) = (Body::new(table, &slots), Vec::new(), Vec::new());
    for row in table.body() {
        match body.next(row)? {
            RowKind::Data => data.push(row),
            kind => others.push((row, kind)),
        }
    }
    let (values, is_by_step) = (Values::new(table, options, unit), steps::sort(table, &mut data)?);
    let reader = TimesReader::read(&values, &slots, &data)?;
    let mut draft = Draft { unit, ..reader.finish(listed, is_by_step)? };
    if let Some(&(row, _)) = others.iter().find(|it| it.1 == RowKind::Copies) {
        draft.copies = Some(copies(table, row, &slots, &draft)?);
    }
    reader.report(&draft, &others);
    warnings::of_times(table, &draft, options);
    values.note();
    Ok(draft)
}

/// By machine, from the row that has their numbers.
fn copies(table: &Table, row: usize, slots: &[slots::Slot], draft: &Draft) -> Result<Vec<usize>> {
    let (machines, mut copies) = (draft.stations(), vec![1; draft.machines.len()]);
    for slot in slots {
        let count = machine_count(table.view.take(row, slot.column))
            .map_err(|it| table.locate(row, slot.column, it))?;
        let Some(machine) = machines.named(&slot.machine) else {
            return table.view.refuse_row(row, "the numbers of machines need a column for each station; put them in a table Stations");
        };
        copies[machine] = count.max(copies[machine]);
    }
    table.ledger().note(format!("the numbers of machines from {}", table.view.row_place(row)));
    Ok(copies)
}

/// The faults of a table as a whole.
fn check_shape(table: &Table) -> Result<()> {
    if !table.has_rows() || table.sample.rows.is_empty() {
        bail!("there is no row of numbers to read times from");
    }
    if !table.is_oriented && !table.columns.is_in_pairs {
        let fault = fault!("the numbers have no labels, so a row may be a job or a machine");
        return Err(fault.advise_rows());
    }
    if table.columns.times.is_empty() {
        bail!("no column holds times: they are numbers, under the machines' names");
    }
    table.columns.ambiguity.clone().map_or(Ok(()), Err)
}
