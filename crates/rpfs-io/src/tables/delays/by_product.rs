//! A table of setups from product to product, as a matrix or a list.
//!
//! A station or a product that the table leaves open stands for any. So `Product, Setup` has the
//! time to change to each product, and `Station, Setup` the time for any change.

use std::collections::{BTreeSet, HashMap};

use super::DelayTable;
use super::groups::Groups;
use crate::Unit;
use crate::base::error::{ReadError, Result, quoted, some_of};
use crate::detect::Table;
use crate::detect::blocks::SAMPLE;
use crate::draft::{Draft, SKIPPED};
use crate::ledger::{self, Ledger};
use crate::tables::list;
use crate::tables::shop::scope;
use crate::words::{Delays, Field, Meaning, Role, Timing, is_all};

/// `None` is any.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Change {
    station: Option<usize>,
    from: Option<usize>,
    to: Option<usize>,
}

#[derive(Default)]
pub(super) struct Changes {
    times: HashMap<Change, i64>,
    /// The stations that have a matrix, which should be whole. A list leaves out what takes no time.
    with_matrix: BTreeSet<Option<usize>>,
}

/// The columns under one header.
#[derive(Default)]
struct Layout {
    station: Option<usize>,
    from: Option<usize>,
    to: Option<usize>,
    /// Each with what its label says of the change.
    times: Vec<(usize, Change, Option<Unit>)>,
    is_matrix: bool,
}

/// The `reader`'s jobs are the products. Until the table names a station, it is for `only` or all.
pub(super) fn read(
    table: &Table,
    reader: DelayTable,
    only: Option<usize>,
    mut unit: Option<Unit>,
    ledger: &mut Ledger,
) -> Result<Changes> {
    let (view, mut changes) = (reader.view, Changes::default());
    let (mut layout, mut stations) = (Layout::default(), vec![only]);
    let mut empty = Vec::new();
    for row in 0..view.len() {
        let is_header_again = || reader.header.comes_again(view, row, true);
        let text =
            if view.is_title(row) && !view.filled(row).any(|it| reader.jobs.named(it).is_some()) {
                ledger::remark(view, row, ledger);
                view.filled(row).next().unwrap_or("")
            } else if row == reader.top || layout.times.is_empty() || is_header_again() {
                view.take_row(row);
                layout = Layout::of(DelayTable { top: row, ..reader })?;
                // A matrix may name its station in its corner.
                layout
                    .from
                    .filter(|_| layout.is_matrix && layout.station.is_none())
                    .map_or("", |it| view.get(row, it))
            } else {
                // The station may be on its first row only.
                if layout.station.is_some_and(|it| !view.get(row, it).is_empty()) {
                    stations = scope(table, row, layout.station, reader.machines, |it| {
                        reader.machines.find(it)
                    })?;
                }
                changes.add_row(table, reader, row, (&layout, &stations, unit), &mut empty)?;
                continue;
            };
        unit = Timing::of_title(text).unit.or(unit);
        // A line of help may mention a station in passing.
        let named =
            if text.split(' ').count() <= 6 { reader.machines_in(row, text)? } else { Vec::new() };
        if !named.is_empty() {
            stations = named.into_iter().map(Some).collect();
        }
    }
    if layout.times.is_empty() {
        return Err(
            view.row_error(reader.top, "no column holds the setup times; label it \"time\"")
        );
    }
    if let Some(&(row, column)) = empty.first() {
        let cells = some_of(empty.iter().map(|it| view.cell(it.0, it.1)));
        list::doubt(
            table,
            row,
            column,
            format!(
                "an empty cell is taken for no setup; write 0 or - in {cells} if that is meant"
            ),
            ledger,
        );
    }
    Ok(changes)
}

impl DelayTable<'_> {
    fn is_no_name(&self, cell: &str) -> bool {
        self.jobs.named(cell).or(self.machines.named(cell)).is_none()
    }
}

impl Layout {
    fn of(reader: DelayTable) -> Result<Self> {
        let (view, labels) = (reader.view, reader.labels());
        let rows = reader.top + 1..view.len().min(reader.top + SAMPLE);
        let with = |meaning, field| {
            let has_field =
                |label: &&str| Field::of(label) == Some(field) && reader.is_no_name(label);
            reader.labelled(meaning).or_else(|| labels.iter().position(has_field))
        };
        let (from, to) = (with(Meaning::From, Field::From), with(Meaning::To, Field::To));
        let station = labels
            .iter()
            .position(|it| Field::of(it) == Some(Field::Station) && !it.contains(['\\', '/']));
        let station = station.or_else(|| reader.machine_column(&[from, to]));

        // Products may be numbered, and so look like times.
        let has_products = |&column: &usize| {
            let cells =
                || rows.clone().map(|row| view.get(row, column)).filter(|it| !it.is_empty());
            let is_labelled = Field::of(labels[column]) == Some(Field::Product);
            reader.jobs.named(labels[column]).is_none()
                && (is_labelled
                    || 2 * cells().filter(|it| reader.jobs.named(it).is_some()).count()
                        > cells().count())
        };
        let mut unlabelled = (0..labels.len())
            .filter(|&it| ![station, from, to].contains(&Some(it)))
            .filter(has_products);
        let is_matrix = labels.iter().any(|it| reader.jobs.named(it).is_some());
        let (from, to) = match (from, to) {
            (None, None) if is_matrix => (unlabelled.next(), None),
            _ if is_matrix => (from, to.filter(|_| from.is_none())),
            (None, None) => match (unlabelled.next(), unlabelled.next()) {
                (only, None) => (None, only),
                both => both,
            },
            _ => (from.or_else(|| unlabelled.next()), to.or_else(|| unlabelled.next())),
        };
        let mut layout = Self { station, from, to, times: Vec::new(), is_matrix };
        if reader.top + 1 < view.len() && view.has_values(reader.top + 1) {
            layout.times = layout.find_times(reader)?;
        }
        Ok(layout)
    }

    fn find_times(&self, reader: DelayTable) -> Result<Vec<(usize, Change, Option<Unit>)>> {
        let (keys, labels) = ([self.station, self.from, self.to], reader.labels());
        let rows = reader.top + 1..reader.view.len();
        let (mut times, mut strays) = (Vec::new(), Vec::new());
        for column in (0..labels.len()).filter(|&it| !keys.contains(&Some(it))) {
            let (name, timing) = Timing::of_station(labels[column]);
            let change = match (reader.jobs.named(labels[column]), reader.machines.named(name)) {
                (from @ Some(_), _) if self.from.is_none() && self.to.is_some() => {
                    Change { from, ..Change::default() }
                }
                (to @ Some(_), _) => Change { to, ..Change::default() },
                (_, station @ Some(_)) => Change { station, ..Change::default() },
                _ => {
                    strays.push(column);
                    continue;
                }
            };
            times.push((column, change, timing.unit));
        }
        if times.is_empty() {
            let column = reader.time_column(&keys, rows, Delays::Setups)?;
            let timing =
                Timing::of_time(labels[column]).unwrap_or(Timing::of_station(labels[column]).1);
            return Ok(vec![(column, Change::default(), timing.unit)]);
        }
        let is_a_typo =
            |&it: &usize| Role::of(labels[it]).is_none() && reader.has_times(it, rows.clone());
        match strays.into_iter().find(is_a_typo) {
            Some(column) => {
                let names = if self.is_matrix { reader.jobs } else { reader.machines };
                Err(reader.view.locate(reader.top, column, "", names.unknown(labels[column])))
            }
            None => Ok(times),
        }
    }
}

impl Changes {
    /// `empty` gets the cells of a matrix that may have been forgotten.
    fn add_row(
        &mut self,
        table: &Table,
        reader: DelayTable,
        row: usize,
        (layout, stations, unit): (&Layout, &[Option<usize>], Option<Unit>),
        empty: &mut Vec<(usize, usize)>,
    ) -> Result<()> {
        let product = |column: Option<usize>| {
            let find = |cell: &str| match reader.jobs.named(cell) {
                None if is_all(cell) => Ok(None),
                None if cell.is_empty() => {
                    Err(ReadError::new("the cell is empty; write a product, or All"))
                }
                found => found.map(Some).ok_or_else(|| reader.jobs.unknown(cell)),
            };
            column.map_or(Ok(None), |it| list::read(table, row, it, find))
        };
        let (from, to) = (product(layout.from)?, product(layout.to)?);
        for &(column, own, own_unit) in &layout.times {
            let (from, to) = (own.from.or(from), own.to.or(to));
            let time = list::read(table, row, column, |cell| match cell {
                "" if layout.is_matrix && from != to => {
                    empty.push((row, column));
                    Ok(0)
                }
                _ if list::is_blank(cell) || from == to && cell.eq_ignore_ascii_case("x") => Ok(0),
                _ => reader.values.time_in(cell, own_unit.or(unit)),
            })?;
            for &station in stations {
                let station = own.station.or(station);
                self.with_matrix.extend(layout.is_matrix.then_some(station));
                if self.times.insert(Change { station, from, to }, time).is_some() {
                    return Err(list::fault(
                        table,
                        row,
                        column,
                        "an earlier row has this setup too; give it once",
                    ));
                }
            }
        }
        Ok(())
    }

    /// The entry that says most. Only one that names both products holds within a product.
    fn time(&self, station: usize, from: usize, to: usize) -> Option<i64> {
        let pairs = [(Some(from), Some(to)), (None, Some(to)), (Some(from), None), (None, None)];
        let pairs = &pairs[..if from == to { 1 } else { 4 }];
        let on = |station| {
            pairs.iter().find_map(|&(from, to)| self.times.get(&Change { station, from, to }))
        };
        on(Some(station)).or_else(|| on(None)).copied()
    }

    /// Gives each pair of jobs the setup of their products, and returns the machines covered.
    pub(super) fn spread(
        self,
        groups: &Groups,
        table: &Table,
        draft: &mut Draft,
        ledger: &mut Ledger,
    ) -> Result<Vec<usize>> {
        let (jobs, machines) = (draft.jobs.len(), draft.machines.len());
        let named: BTreeSet<_> = self.times.keys().map(|it| it.station).collect();
        let covered: Vec<_> = (0..machines)
            .filter(|&it| named.contains(&None) || named.contains(&Some(it)))
            .collect();
        let ordered: Vec<_> =
            groups.of_job.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let places: Vec<_> =
            groups.of_job.iter().map(|group| ordered.partition_point(|it| it < group)).collect();
        for &machine in &covered {
            let matrices = draft.setups_mut()?;
            let own = matrices[machine * jobs * jobs..][..jobs * jobs].chunks_mut(jobs);
            for (setups, &from) in own.zip(&groups.of_job) {
                let times: Vec<_> =
                    ordered.iter().map(|&to| self.time(machine, from, to).unwrap_or(0)).collect();
                setups.iter_mut().zip(&places).for_each(|(setup, &place)| *setup = times[place]);
            }
        }
        if let Some(doubt) = covered.iter().find_map(|&it| self.gap(it, groups, draft)) {
            ledger.doubt(&table.region(), doubt);
        }
        Ok(covered)
    }

    /// A change that may happen on a machine, and that its matrix lacks.
    fn gap(&self, machine: usize, groups: &Groups, draft: &Draft) -> Option<String> {
        self.with_matrix.iter().find(|it| it.is_none_or(|it| it == machine))?;
        let visits = |times: &[i64]| {
            times[machine..].iter().step_by(draft.machines.len()).any(|&it| it != SKIPPED)
        };
        let there: BTreeSet<_> = draft
            .jobs
            .iter()
            .zip(&groups.of_job)
            .filter(|it| visits(&it.0.times))
            .map(|it| *it.1)
            .collect();
        let mut pairs = there.iter().flat_map(|&from| there.iter().map(move |&to| [from, to]));
        let pair =
            pairs.find(|&[from, to]| from != to && self.time(machine, from, to).is_none())?;
        let ([from, to], station) =
            (pair.map(|it| quoted(&groups.names.all[it])), quoted(&draft.machines[machine]));
        Some(format!(
            "the change from {from} to {to} on {station} is missing, and so takes no time; give each a row and a column"
        ))
    }
}
