//! A table of setups from product to product, as a matrix or a list.
//!
//! A station or a product that the table leaves open stands for any. So `Product, Setup` has the
//! time to change to each product, and `Station, Setup` the time for any change.

use std::collections::{BTreeSet, HashMap};

use rpfs_core::Unit;

use super::groups::Groups;
use crate::base::{Result, bail, mostly, quoted};
use crate::detect::{SAMPLE, Table};
use crate::draft::{Draft, DraftJob, Names, SKIPPED};
use crate::tables::{DelayTable, at, report_remark, scope, warn_of_empty};
use crate::values::is_blank;
use crate::words::{Delays, Field, Meaning, Timing, is_all};

/// `None` is any.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Change {
    pub(super) station: Option<usize>,
    pub(super) from: Option<usize>,
    pub(super) to: Option<usize>,
}

#[derive(Default)]
pub(super) struct Changes {
    pub(super) times: HashMap<Change, i64>,
    /// The stations that have a matrix, which should be whole. A list leaves out what takes no
    /// time.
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

/// The jobs of `delays` are the products. Until the table names a station, it is for `only` or all.
pub(super) fn read(
    delays: DelayTable,
    only: Option<usize>,
    mut unit: Option<Unit>,
) -> Result<Changes> {
    let DelayTable { table, view, machines, jobs: products, .. } = delays;
    let (mut changes, mut layout) = (Changes::default(), Layout::default());
    // `empty` are the cells of a matrix that may have been forgotten.
    let (mut stations, mut empty) = (vec![only], Vec::new());
    for row in 0..view.len() {
        let is_header = || {
            row == delays.top
                || layout.times.is_empty()
                || table.header.comes_again(view, row, true)
        };
        let text = if view.is_title(row) && products.named(view.first(row)).is_none() {
            report_remark(view, row);
            view.first(row)
        } else if is_header() {
            view.take_row(row);
            layout = Layout::of(DelayTable { top: row, ..delays })?;
            // A matrix may name its station in its corner.
            let corner = layout.from.filter(|_| layout.is_matrix && layout.station.is_none());
            corner.map_or("", |it| view.get(row, it))
        } else {
            // The station may be on its first row only.
            if layout.station.is_some_and(|it| !view.get(row, it).is_empty()) {
                stations = scope(table, (row, layout.station), machines, |it| machines.find(it))?;
            }
            let product = |column: Option<usize>| {
                column.map_or(Ok(None), |it| at(table, row, it).read(|it| product(it, products)))
            };
            let (from, to) = (product(layout.from)?, product(layout.to)?);
            for &(column, own, own_unit) in &layout.times {
                let (cell, from, to) = (at(table, row, column), own.from.or(from), own.to.or(to));
                let time = cell.read(|text| {
                    let is_forgotten = text.is_empty() && layout.is_matrix && from != to;
                    empty.extend(is_forgotten.then_some(cell));
                    let is_none = is_blank(text) || from == to && text.eq_ignore_ascii_case("x");
                    if is_none { Ok(0) } else { delays.values.time_in(text, own_unit.or(unit)) }
                })?;
                for station in stations.iter().map(|&it| own.station.or(it)) {
                    changes.with_matrix.extend(layout.is_matrix.then_some(station));
                    if changes.times.insert(Change { station, from, to }, time).is_some() {
                        return cell.refuse("an earlier row has this setup too; give it once");
                    }
                }
            }
            continue;
        };
        unit = Timing::of_title(text).unit.or(unit);
        // A line of help may mention a station in passing.
        let named =
            delays.machines_in(row, if text.split(' ').count() <= 6 { text } else { "" })?;
        if !named.is_empty() {
            stations = named.into_iter().map(Some).collect();
        }
    }
    if layout.times.is_empty() {
        return view.refuse_row(delays.top, "no column holds the setup times; label it \"time\"");
    }
    warn_of_empty(&empty, |cells| {
        format!("an empty cell is taken for no setup; write 0 or - in {cells} if that is meant")
    });
    Ok(changes)
}

/// `None` is any.
fn product(cell: &str, products: &Names) -> Result<Option<usize>> {
    match products.named(cell) {
        None if is_all(cell) => Ok(None),
        None if cell.is_empty() => bail!("the cell is empty; write a product, or All"),
        None => Err(products.unknown(cell)),
        found => Ok(found),
    }
}

impl Layout {
    fn of(delays: DelayTable) -> Result<Self> {
        let (view, body) = (delays.view, delays.top + 1);
        let is_product = |cell: &str| delays.jobs.named(cell).is_some();
        let with = |meaning, field| {
            let by_field = || delays.find(|it| Field::of(it) == Some(field) && !delays.is_name(it));
            delays.labelled(meaning).or_else(by_field)
        };
        let (from, to) = (with(Meaning::From, Field::From), with(Meaning::To, Field::To));
        let station =
            delays.find(|it| Field::of(it) == Some(Field::Station) && !it.contains(['\\', '/']));
        let station = station.or_else(|| delays.machine_column(&[from, to]));

        // Products may be numbered, and so look like times.
        let has_products = |&column: &usize| {
            let cells = (body..view.len().min(delays.top + SAMPLE)).map(|it| view.get(it, column));
            let (label, cells) = (delays.label(column), cells.filter(|it| !it.is_empty()));
            !is_product(label)
                && (Field::of(label) == Some(Field::Product) || mostly(cells, is_product))
        };
        let (keys, is_matrix) = ([station, from, to], delays.find(is_product).is_some());
        let mut unlabelled = delays.others(&keys).filter(has_products);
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
        if body < view.len() && view.has_values(body) {
            layout.find_times(delays)?;
        }
        Ok(layout)
    }

    fn find_times(&mut self, delays: DelayTable) -> Result<()> {
        let (keys, any) = ([self.station, self.from, self.to], Change::default());
        for column in delays.others(&keys) {
            let (name, timing) = Timing::of_station(delays.label(column));
            let change =
                match (delays.jobs.named(delays.label(column)), delays.machines.named(name)) {
                    (None, None) => continue,
                    (None, station) => Change { station, ..any },
                    (from, _) if self.from.is_none() && self.to.is_some() => Change { from, ..any },
                    (to, _) => Change { to, ..any },
                };
            self.times.push((column, change, timing.unit));
        }
        if self.times.is_empty() {
            let column = delays.time_column(&keys, delays.top + 1, Delays::Setups)?;
            let label = delays.label(column);
            let timing = Timing::of_time(label).unwrap_or(Timing::of_station(label).1);
            self.times.push((column, any, timing.unit));
            return Ok(());
        }
        let known: Vec<_> = self.times.iter().map(|it| Some(it.0)).chain(keys).collect();
        delays.check_others(&known, if self.is_matrix { delays.jobs } else { delays.machines })
    }
}

impl Changes {
    pub(super) fn has_matrix(&self) -> bool {
        !self.with_matrix.is_empty()
    }

    /// The time of the most specific entry. Within one product, only an entry that names it twice
    /// holds.
    pub(super) fn time(&self, station: usize, from: usize, to: usize) -> Option<i64> {
        let pairs = [(Some(from), Some(to)), (None, Some(to)), (Some(from), None), (None, None)];
        let pairs = &pairs[..if from == to { 1 } else { 4 }];
        let on = |station| {
            pairs.iter().find_map(|&(from, to)| self.times.get(&Change { station, from, to }))
        };
        on(Some(station)).or_else(|| on(None)).copied()
    }

    /// Gives each pair of families the setup of their products, and returns the machines covered.
    pub(super) fn spread(
        self,
        groups: &Groups,
        table: &Table,
        draft: &mut Draft,
    ) -> Result<Vec<usize>> {
        let named: BTreeSet<_> = self.times.keys().map(|it| it.station).collect();
        let is_covered = |&it: &usize| named.contains(&None) || named.contains(&Some(it));
        let covered: Vec<_> = (0..draft.machines.len()).filter(is_covered).collect();
        let setups = draft.setups_by(groups.of_job.iter().copied())?;
        let products: Vec<_> = setups.firsts.iter().map(|&job| groups.of_job[job]).collect();
        for &machine in &covered {
            let matrix = &mut setups.times[machine * products.len().pow(2)..];
            for (row, &from) in matrix.chunks_mut(products.len()).zip(&products) {
                for (setup, &to) in row.iter_mut().zip(&products) {
                    *setup = self.time(machine, from, to).unwrap_or(0);
                }
            }
        }
        if let Some(warning) = covered.iter().find_map(|&it| self.gap(it, groups, draft)) {
            table.ledger().warn(&table.region(), warning);
        }
        Ok(covered)
    }

    /// A change that may happen on a machine, and that its matrix lacks.
    fn gap(&self, machine: usize, groups: &Groups, draft: &Draft) -> Option<String> {
        self.with_matrix.iter().find(|it| it.is_none_or(|it| it == machine))?;
        let visits = |job: &DraftJob| {
            job.times.chunks(draft.machines.len()).any(|it| it[machine] != SKIPPED)
        };
        let jobs = draft.jobs.iter().zip(&groups.of_job);
        let there: BTreeSet<_> = jobs.filter(|it| visits(it.0)).map(|it| *it.1).collect();
        let mut pairs = there.iter().flat_map(|&from| there.iter().map(move |&to| [from, to]));
        let pair =
            pairs.find(|&[from, to]| from != to && self.time(machine, from, to).is_none())?;
        let [from, to] = pair.map(|it| quoted(&groups.names.all[it]));
        let station = quoted(&draft.machines[machine]);
        Some(format!(
            "the change from {from} to {to} on {station} is missing, and so takes no time; give each a row and a column"
        ))
    }
}
