//! What each column of a table is for: by its label here, and by its values in [`guesses`].

mod column;
mod guesses;
mod slots;

use std::collections::{BTreeSet, HashSet};

use column::Column;
use guesses::Sample;
pub(super) use slots::Slot;

use super::header::Header;
use super::view::{SAMPLE, View};
use super::vocabulary::{Role, ends_in, is_called};
use crate::error::{ReadError, Result, quoted};
use crate::grid::Origin;
use crate::{ReadOptions, Unit};

pub(super) struct Columns {
    pub(super) all: Vec<Column>,
    pub(super) job: Option<usize>,
    pub(super) level: Option<usize>,
    pub(super) machine: Option<usize>,
    pub(super) step: Option<usize>,
    pub(super) due: Option<usize>,
    pub(super) release: Option<usize>,
    pub(super) weight: Option<usize>,
    /// The columns of times.
    pub(super) slots: Vec<Slot>,
    pub(super) unit: Option<Unit>,
    pub(super) has_header: bool,
}

impl Columns {
    pub(super) fn name(view: &View, header: &Header, options: &ReadOptions) -> Result<Self> {
        let labels = header.rows(view);
        let sample = Sample { view, rows: first_data(view, header) };
        let mut all = column::describe(view, &labels, header.units, &sample.rows);
        sample.correct_roles(&mut all);
        obey(options, &mut all)?;

        let mut columns = Self::by_role(all, labels.iter().any(|row| !row.is_empty()))?;
        columns.machine = columns.machine.or_else(|| sample.machine_by_names(&columns));
        let mut times = columns.find_times(options)?;
        sample.guess(&mut columns, &mut times, options);
        if times.is_empty() {
            let cause = "no column holds times: they are numbers, under the machines' names";
            return Err(ReadError::new(cause));
        }
        columns.unit = columns.common_unit(view, header, &times, options)?;
        columns.slots = slots::assign(view, &times, &columns, sample.rows.first().copied())?;
        Ok(columns)
    }

    /// The columns by which a row says its level and its machine.
    pub(super) fn keys(&self) -> impl Iterator<Item = usize> {
        self.level.into_iter().chain(self.machine)
    }

    /// The column with the times of day that belong to a column of dates.
    pub(super) fn clock_of(&self, dates: usize) -> Option<usize> {
        self.all.get(dates + 1).filter(|column| column.is_clock).map(|column| column.index)
    }

    /// The columns with something in them that are used for nothing.
    pub(super) fn left_out(&self) -> impl Iterator<Item = &Column> {
        let named = [self.job, self.step, self.due, self.release, self.weight];
        let clocks = named.map(|column| self.clock_of(column?));
        let times = self.slots.iter().map(|slot| slot.column);
        let used: HashSet<_> =
            named.into_iter().chain(clocks).flatten().chain(self.keys()).chain(times).collect();
        let is_blank = |column: &Column| column.is_empty() && column.label.is_empty();
        self.all.iter().filter(move |column| !used.contains(&column.index) && !is_blank(column))
    }

    fn by_role(all: Vec<Column>, has_header: bool) -> Result<Self> {
        let with = |role| all.iter().filter(move |column| column.role == role);
        let first = |role| with(Some(role)).find(|it| !it.is_empty()).map(|it| it.index);
        let only = |role, what| {
            let valued: Vec<_> = with(Some(role)).filter(|it| it.has_values()).collect();
            match valued[..] {
                [a, b, ..] => Err(rivals(a, b, what)),
                [one] => Ok(Some(one.index)),
                [] => Ok(first(role)),
            }
        };
        let delivery = with(Some(Role::Delivery)).find(|it| it.has_values());
        let dated: Vec<_> = with(None).filter(|it| it.dates > it.numbers + it.texts).collect();
        let due = match (only(Role::Due, "due date")?.or(delivery.map(|it| it.index)), &dated[..]) {
            (None, [a, b, ..]) => return Err(rivals(a, b, "due date")),
            (labelled, _) => labelled.or(dated.first().map(|it| it.index)),
        };
        Ok(Self {
            job: first(Role::Job).or_else(|| first(Role::Name)),
            level: first(Role::Level),
            machine: first(Role::Machine),
            step: first(Role::Step),
            due,
            release: only(Role::Release, "release date")?,
            weight: only(Role::Weight, "weight")?,
            slots: Vec::new(),
            unit: None,
            has_header,
            all,
        })
    }

    /// Also settles whether the rows name their machines.
    fn find_times(&mut self, options: &ReadOptions) -> Result<Vec<Column>> {
        let with = |role| self.all.iter().filter(move |column| column.role == role);
        let called_time: Vec<_> = with(Some(Role::Time)).cloned().collect();

        let mut times: Vec<_> = with(None)
            .filter(|it| Some(it.index) != self.due && (it.is_numbered() || it.is_numeric()))
            .cloned()
            .collect();

        let by_level =
            !times.is_empty() && times.iter().all(|it| it.level.is_some() && it.label.is_empty());
        let is_single = times.len() == 1 && self.job.is_some();
        let machine = self.machine.or(self.step);
        if machine.is_some() && (!called_time.is_empty() || by_level || is_single) {
            self.step = self.step.filter(|_| self.machine.is_some());
            self.machine = machine;
            return match &called_time[..] {
                [] => Ok(times),
                [_] => Ok(called_time),
                [a, b, ..] => Err(rivals(a, b, "time")),
            };
        }

        // Here "machine" is the corner of a matrix: it names the header, and is over the jobs.
        self.job = self.job.or(machine.filter(|&index| index == 0));
        (self.machine, self.step) = (None, None);
        if times.is_empty() {
            times = called_time;
        } else {
            // Beside machines O and Q, P is a machine too.
            times.extend(called_time.into_iter().filter(|it| it.label.len() == 1));
            times.sort_by_key(|it| it.index);
        }
        if self.has_header && !options.machines.is_empty() {
            times.retain(|it| it.is_among(&options.machines));
        }
        Ok(times)
    }

    fn common_unit(
        &self,
        view: &View,
        header: &Header,
        times: &[Column],
        options: &ReadOptions,
    ) -> Result<Option<Unit>> {
        let has_seconds = |it: &&Column| it.label.contains("m:ss") && !it.label.contains("h:m");
        if let Some(column) =
            times.iter().find(has_seconds).filter(|_| view.grid.origin != Origin::Workbook)
        {
            let cause =
                "1:30 is read as hours and minutes; write 0:01:30 under another label, or seconds";
            return Err(ReadError::at(view.column_place(column.index, &column.label), cause));
        }
        let of_units = self.all.iter().filter(|it| ends_in(&it.label, "unit units uom einheit"));
        let in_rows = of_units.flat_map(|column| {
            (header.body..view.len())
                .filter_map(|row| crate::parse_unit(view.get(row, column.index)).ok())
        });
        let dates = [self.due, self.release].into_iter().flatten().map(|index| &self.all[index]);
        let counted = times.iter().chain(dates.filter(|it| it.dates == 0));
        let units: BTreeSet<_> =
            counted.filter_map(|it| it.unit).chain(in_rows).chain(options.unit).collect();
        if units.len() > 1 {
            let units = units.iter().map(Unit::to_string).collect::<Vec<_>>().join(" and ");
            let cause = format!("the times are given in {units}; bring them to one unit");
            return Err(ReadError::new(cause));
        }
        Ok(units.first().copied())
    }
}

/// The first rows that have numbers and are no totals; fewer if the table is very wide.
fn first_data(view: &View, header: &Header) -> Vec<usize> {
    let most = (4_000_000 / view.width(header.body).max(1)).clamp(3, SAMPLE);
    let is_total = |row| view.filled(row).take(2).any(|it| Role::of(it) == Some(Role::Total));
    let rows = (header.body..view.len()).take(most);
    rows.filter(|&row| view.numbers_in(row) > 0 && !is_total(row)).collect()
}

/// The flags outrank what a label seems to say.
fn obey(options: &ReadOptions, all: &mut [Column]) -> Result<()> {
    let ignored = options.ignore.iter().map(|name| (Role::Other, name, "--ignore"));
    let assigned = options.columns.iter().map(|it| (it.role, &it.column, "--column"));
    for (role, name, flag) in ignored.chain(assigned) {
        let is_meant = |it: &Column| is_called(&it.label, name) || name.parse() == Ok(it.index + 1);
        if !all.iter().any(is_meant) {
            return Err(ReadError::new(format!(
                "{flag} {}: there is no such column",
                quoted(name)
            )));
        }
        for column in &mut *all {
            if is_meant(column) {
                column.role = Some(role);
            } else if column.role == Some(role) {
                column.role = Some(Role::Other);
            }
        }
    }
    all.iter_mut().filter(|it| it.is_among(&options.machines)).for_each(|it| it.role = None);
    Ok(())
}

fn rivals(first: &Column, second: &Column, what: &str) -> ReadError {
    let (first, second) = (quoted(&first.label), quoted(&second.label));
    ReadError::new(format!(
        "{first} and {second} may both be the {what}; leave one out with --ignore NAME"
    ))
}
