//! Where each row of a table of routings has its steps.

use std::collections::HashSet;

use crate::base::error::{ReadError, Result, quoted};
use crate::detect::flags::Flag;
use crate::detect::{Column, Key, Table};
use crate::draft::names::Names;
use crate::values::number::is_number;
use crate::values::units::unit_named;
use crate::words::label::{is_machine_label, split_number};
use crate::words::{Basis, Field, Meaning, Role, Timing, ends_with, has};

/// A column of times, with what its label and the titles say of them.
#[derive(Clone, Copy)]
pub(super) struct Times {
    pub(super) column: usize,
    pub(super) timing: Timing,
}

#[derive(Clone, PartialEq)]
pub(super) enum Station {
    /// In this column of the row.
    Cell(usize),
    /// Over the times.
    Label(String),
}

/// One step that a row may have.
pub(super) struct Slot {
    pub(super) station: Station,
    /// If the label over the times names the product.
    pub(super) product: Option<String>,
    pub(super) level: Option<i64>,
    /// They add up.
    pub(super) times: Vec<Times>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) step: Option<usize>,
    pub(super) level: Option<usize>,
    /// The column that gives each row's unit.
    pub(super) unit: Option<usize>,
    /// The column with a whole route in each cell, and those with as many times.
    pub(super) route: Option<(usize, Vec<Times>)>,
    pub(super) slots: Vec<Slot>,
    /// What the titles say.
    pub(super) timing: Timing,
}

struct Finder<'a> {
    table: &'a Table<'a>,
    key: Key,
    listed: Option<&'a Names>,
    timing: Timing,
}

impl Layout {
    /// `listed` are the stations, if they have a table.
    pub(super) fn of(table: &Table, key: Key, listed: Option<&Names>) -> Result<Self> {
        let timing = table.titles().map(Timing::of_title).fold(Timing::default(), Timing::or);
        let finder = Finder { table, key, listed, timing };
        let is_numbered = |it: &&Column| {
            let mut cells = table.sample.cells(it.index).filter(|cell| !cell.is_empty());
            !it.is_empty() && cells.all(|cell| is_number(cell) || split_number(cell).is_some())
        };
        let with = |role| finder.free().filter(move |it| it.role == Some(role));
        let has_units =
            |it: &&Column| table.sample.cells(it.index).any(|cell| unit_named(cell).is_some());
        let mut layout = Self {
            level: with(Role::Level).find(is_numbered).map(|it| it.index),
            unit: finder
                .free()
                .filter(|it| ends_with(&it.label, Meaning::Unit))
                .find(has_units)
                .map(|it| it.index),
            timing,
            ..Self::default()
        };
        let stations = finder.station_columns();
        let has_route = |it: &&Column| {
            table.sample.cells(it.index).any(|it| crate::values::route_text::items(it).len() > 1)
        };
        let route = table.with(Field::Route).filter(|_| stations.is_empty()).find(has_route);
        match (&stations[..], route) {
            ([], None) => layout.slots = finder.across(&layout)?,
            ([], Some(route)) => {
                let is_list = |it: &Times| table.columns.all[it.column].texts > 0;
                let lists = finder.labelled_times().into_iter().filter(is_list);
                layout.route = Some((route.index, lists.collect()));
                layout.slots = finder.across(&layout)?;
            }
            (&[station], _) => {
                // `Op`, `Seq`, or a plain `No.`
                let is_count = |it: &&Column| {
                    it.role == Some(Role::Name) || it.label.to_lowercase().starts_with("pos")
                };
                let numbers = with(Role::Step)
                    .chain(finder.free().filter(is_count).filter(|it| it.texts == 0));
                layout.step =
                    numbers.filter(|it| it.index != station).find(is_numbered).map(|it| it.index);
                layout.slots = finder.down(station, &layout)?;
            }
            _ => layout.slots = finder.in_pairs(&stations),
        }
        Ok(layout)
    }

    pub(super) fn times(&self) -> impl Iterator<Item = &Times> + Clone {
        let listed = self.route.iter().flat_map(|it| &it.1);
        self.slots.iter().flat_map(|slot| &slot.times).chain(listed)
    }
}

impl<'a> Finder<'a> {
    fn free(&self) -> impl Iterator<Item = &'a Column> + Clone {
        let key = self.key;
        self.table.kept().filter(move |it| key != Key::Column(it.index))
    }

    fn is_listed(&self, name: &str) -> bool {
        self.listed.is_some_and(|it| it.named(name).is_some())
    }

    /// One, or several as in `Station 1, Time 1, Station 2, Time 2`.
    fn station_columns(&self) -> Vec<usize> {
        let sample = &self.table.sample;
        let stem_role = |it: &Column| it.role.or_else(|| Role::of(split_number(&it.label)?.0));
        let is_labelled =
            |it: &&Column| it.field == Some(Field::Station) || stem_role(it) == Some(Role::Step);
        let has_names = |it: &&Column| it.texts > it.numbers;
        let in_series: Vec<_> = self.free().filter(is_labelled).filter(has_names).collect();
        let stem =
            |it: &Column| split_number(&it.label).map_or(&*it.label, |it| it.0).to_lowercase();
        if in_series.len() > 1 && in_series.iter().all(|it| stem(it) == stem(in_series[0])) {
            let is_same = |it: &&Column| stem(it) == stem(in_series[0]);
            return self.free().filter(is_same).map(|it| it.index).collect();
        }
        let listed =
            |it: &Column| sample.cells(it.index).filter(|cell| self.is_listed(cell)).count();
        let is_station = |it: &Column| {
            it.field == Some(Field::Station) && it.level.is_none() && !is_machine_label(&it.label)
        };
        let rank = |it: &Column| {
            let cases = [
                is_station(it) && it.has_flag,
                2 * listed(it) > sample.rows.len() && (is_station(it) || has_names(&it)),
                is_station(it) && has_names(&it),
                // Work centres are often numbered.
                is_station(it) && !it.is_empty(),
                it.role == Some(Role::Step) && has_names(&it),
                self.key == Key::Labels && has_names(&it),
            ];
            cases.iter().position(|&holds| holds)
        };
        let is_no_route =
            |it: &&Column| it.field != Some(Field::Route) || it.role == Some(Role::Step);
        let best =
            self.free().filter(is_no_route).filter_map(|it| Some((rank(it)?, it.index))).min();
        best.map(|(_, index)| index).into_iter().collect()
    }

    /// The columns whose labels speak of a time and nothing else.
    fn labelled_times(&self) -> Vec<Times> {
        let times = |it: &Column| {
            let label = self.table.full_label(it.index);
            let told = (it.role == Some(Role::Time)).then(|| Timing::of_station(&label).1);
            let is_another = it.has_flag && it.role != Some(Role::Time);
            let timing = Timing::of_time(&label)
                .or(told)
                .filter(|_| !is_another && it.numbers + it.texts > 0)?;
            Some(Times { column: it.index, timing: timing.or(self.timing) })
        };
        self.free().filter_map(times).collect()
    }

    /// A row for each step.
    fn down(&self, station: usize, layout: &Layout) -> Result<Vec<Slot>> {
        let slot =
            |product, times| Slot { station: Station::Cell(station), product, level: None, times };
        let keys = [Some(station), layout.step, layout.level, layout.unit];
        let unnamed = self.free().filter(|it| it.is_numeric() && !keys.contains(&Some(it.index)));
        if self.key == Key::Labels {
            let of_product = |it: &Column| {
                let label = self.table.view.get(self.table.header.labels.end - 1, it.index);
                let (name, timing) = Timing::of_station(label);
                slot(
                    Some(name.into()),
                    vec![Times { column: it.index, timing: timing.or(self.timing) }],
                )
            };
            return Ok(unnamed.filter(|it| it.role != Some(Role::Total)).map(of_product).collect());
        }
        let mut times = self.labelled_times();
        times.retain(|it| !keys.contains(&Some(it.column)));
        if times.iter().all(|it| it.timing.basis == Some(Basis::Setup)) {
            let is_new = |it: &&Column| {
                it.role.is_none() && times.iter().all(|time| time.column != it.index)
            };
            let found: Vec<_> = unnamed.filter(is_new).collect();
            let timing = |it: &Column| {
                Timing::of_station(&self.table.full_label(it.index)).1.or(self.timing)
            };
            times
                .extend(found.into_iter().map(|it| Times { column: it.index, timing: timing(it) }));
        }
        let kind =
            |it: &Times| it.timing.basis.filter(|it| matches!(it, Basis::Lot | Basis::Setup));
        for (index, second) in times.iter().enumerate() {
            if let Some(first) = times[..index].iter().find(|it| kind(it) == kind(second)) {
                let both = [first, second].map(|it| self.table.columns.all[it.column].handle());
                let [a, b] = [first, second].map(|it| quoted(&self.table.full_label(it.column)));
                let fault = ReadError::new(format!("{a} and {b} may both be the time"));
                return Err(
                    fault.advise("leave one out with --ignore NAME", both.map(Flag::Ignore))
                );
            }
        }
        Ok(vec![slot(None, times)])
    }

    /// Each column of stations has the times that follow it.
    fn in_pairs(&self, stations: &[usize]) -> Vec<Slot> {
        let times = self.labelled_times();
        let ends = stations.iter().copied().skip(1).chain([usize::MAX]);
        let slot = |(&station, end): (&usize, usize)| {
            let times = times
                .iter()
                .filter(|it| (station + 1..end).contains(&it.column))
                .copied()
                .collect();
            Slot { station: Station::Cell(station), product: None, level: None, times }
        };
        stations.iter().zip(ends).map(slot).collect()
    }

    /// A column for each visit to a station, or one per piece and one per lot.
    fn across(&self, layout: &Layout) -> Result<Vec<Slot>> {
        let Table { view, header, .. } = self.table;
        let (mut slots, mut level) = (Vec::<Slot>::new(), None);
        let is_taken =
            |column| layout.level == Some(column) || layout.times().any(|it| it.column == column);
        for column in self.free().filter(|it| !is_taken(it.index)) {
            let lowest = view.get(header.labels.end - 1, column.index);
            let label =
                if column.level.is_some() || lowest.is_empty() { &column.label } else { lowest };
            let before = slots.last().and_then(|slot| match &slot.station {
                Station::Label(name) => Some(name.as_str()),
                Station::Cell(_) => None,
            });
            let (name, timing) = match Timing::of_time(label) {
                _ if self.is_listed(label) && crate::words::label::name(label) == label => {
                    (label, Timing::default())
                }
                // Under a station's name, which may be merged over several columns.
                Some(timing) if header.labels.len() > 1 => (
                    Some(&*column.group).filter(|it| !it.is_empty()).or(before).unwrap_or(label),
                    timing,
                ),
                Some(_) => continue,
                None if label.is_empty() && column.level.is_some() => {
                    (before.unwrap_or(""), Timing::default())
                }
                None => Timing::of_station(label),
            };
            let is_station = Role::of(name).is_none()
                || has(name, Meaning::Process)
                || column.has_flag && column.role.is_none();
            let is_of_times = column.numbers > 0 && column.numbers >= column.texts
                || column.is_empty() && self.listed.is_none();
            if name.is_empty() || !(self.is_listed(name) || is_station && is_of_times) {
                continue;
            }
            level = column.level.or(level);
            let timing = timing.or(Timing { basis: None, unit: column.unit }).or(self.timing);
            let (station, times) =
                (Station::Label(name.into()), Times { column: column.index, timing });
            let is_other_half = |slot: &&mut Slot| {
                let bases = || slot.times.iter().map(|it| it.timing.basis);
                slot.station == station
                    && slot.level == level
                    && bases().all(|it| it != timing.basis)
            };
            match slots.iter_mut().find(is_other_half) {
                Some(slot) => slot.times.push(times),
                None => slots.push(Slot { station, product: None, level, times: vec![times] }),
            }
        }
        self.strip_counts(&mut slots);
        if slots.is_empty() && layout.route.is_none() {
            return Err(ReadError::new(
                "no column names the stations, and none has a station's times",
            ));
        }
        Ok(slots)
    }

    /// The `Etch 2` that follows `Etch` or `Etch 1` is its second visit.
    fn strip_counts(&self, slots: &mut [Slot]) {
        let name = |slot: &Slot| match &slot.station {
            Station::Label(name) => name.clone(),
            Station::Cell(_) => String::new(),
        };
        let names: Vec<_> = slots.iter().map(name).collect();
        let stem = |name: &str| {
            split_number(name)
                .filter(|_| !is_machine_label(name))
                .map_or(name, |it| it.0)
                .to_owned()
        };
        let stems: Vec<_> = names.iter().map(|it| stem(it)).collect();
        // `Rinse 1` and `Rinse 2` may well be two stations, unless others come round again too.
        let comes_again = |at: usize| stems[..at.saturating_sub(1)].contains(&stems[at]);
        let again: HashSet<_> =
            (0..stems.len()).filter(|&it| comes_again(it)).map(|it| &stems[it]).collect();
        for ((slot, name), stem) in slots.iter_mut().zip(&names).zip(&stems) {
            let is_visit = match self.listed {
                Some(_) => !self.is_listed(name) && self.is_listed(stem),
                None => again.contains(stem) && (again.len() > 1 || names.contains(stem)),
            };
            if is_visit {
                slot.station = Station::Label(stem.clone());
            }
        }
    }
}
