//! Where each row of a table of routings has its steps.

use std::collections::HashSet;

use super::needs::NeedColumns;
use super::scale::ScaleColumns;
use crate::base::{Result, Role, bail, mostly, unanimous};
use crate::detect::{Column, Key, Table, best_column, indices};
use crate::draft::Names;
use crate::tables::IN_A_MAP;
use crate::tables::stations::Stations;
use crate::values::{is_number, route_items};
use crate::words::{
    Basis, Field, Meaning, Term, Timing, has, is_machine_label, look_up, machine_name,
    split_number, split_unit,
};

/// A column of times, with what its label and the titles say of them.
#[derive(Clone)]
pub(super) struct TimeColumn {
    pub(super) column: usize,
    pub(super) label: String,
    pub(super) timing: Timing,
}

pub(super) enum Station {
    /// In this column of the row.
    Cell(usize),
    /// Over the times.
    Label(String),
}

/// One step that a row may have.
pub(super) struct StepColumns {
    pub(super) station: Station,
    /// If the label over the times names the product.
    pub(super) product: Option<String>,
    pub(super) level: Option<i64>,
    /// They add up.
    pub(super) times: Vec<TimeColumn>,
}

impl StepColumns {
    fn new(station: Station, times: Vec<TimeColumn>) -> Self {
        Self { station, product: None, level: None, times }
    }
}

pub(super) struct RoutingColumns<'a> {
    table: &'a Table<'a>,
    key: Key,
    /// The stations, if they have a table.
    listed: Option<&'a Names>,
    /// What the titles say.
    pub(super) timing: Timing,
    pub(super) step: Option<usize>,
    pub(super) level: Option<usize>,
    pub(super) scale: ScaleColumns,
    pub(super) needs: NeedColumns,
    /// The column with a whole route in each cell, and those with as many times in each.
    pub(super) route: Option<TimeColumn>,
    pub(super) route_times: Vec<TimeColumn>,
    pub(super) steps: Vec<StepColumns>,
}

impl<'a> RoutingColumns<'a> {
    pub(super) fn of(table: &'a Table<'a>, key: Key, list: Option<&'a Stations>) -> Result<Self> {
        let timing = table.titles().map(Timing::of_title).fold(Timing::default(), Timing::or);
        let (step, level, scale, needs, route, route_times, steps) = Default::default();
        let listed = list.map(|it| &it.names);
        let mut layout = Self {
            table,
            key,
            listed,
            timing,
            step,
            level,
            scale,
            needs,
            route,
            route_times,
            steps,
        };
        let find = |test: &dyn Fn(&Column) -> bool| {
            table.find(|it| key != Key::Column(it.index) && test(it))
        };
        let is_number =
            |cell: &str| cell.is_empty() || is_number(cell) || split_number(cell).is_some();
        let is_numbered = |it: &Column| !it.is_empty() && table.cells(it).all(is_number);
        layout.level = find(&|it| it.is(Role::Level) && is_numbered(it));

        match layout.station_columns()[..] {
            [] => {
                let has_route = |it: &Column| table.cells(it).any(|it| route_items(it).len() > 1);
                if let Some(route) = table.find(|it| it.holds(Field::Route) && has_route(it)) {
                    layout.route = Some(layout.by_label(route));
                    layout.route_times = layout.labelled_times();
                    layout.route_times.retain(|it| table.columns.all[it.column].texts > 0);
                }
                layout.find_across()?;
            }
            [station] => {
                let may_be = |it: &Column| it.index != station && is_numbered(it);
                // `Op`, `Seq`, or a plain `No.`
                let is_count =
                    |it: &Column| it.is(Role::Name) || it.label.to_lowercase().starts_with("pos");
                let by_count = || find(&|it| is_count(it) && it.texts == 0 && may_be(it));
                layout.step = find(&|it| it.is(Role::Step) && may_be(it)).or_else(by_count);
                let is_machine =
                    |name: &str| list.is_some_and(|it| it.find_machine(name).is_some());
                let taken = [key.column(), Some(station), layout.step];
                layout.needs = NeedColumns::of(table, &taken, is_machine);
                layout.steps = layout.down(station)?;
            }
            ref stations => layout.steps = layout.in_pairs(stations),
        }
        let bases: Vec<_> = layout.times().map(|it| it.timing.basis).collect();
        let is_taken = |column| {
            let names_station =
                |it: &StepColumns| matches!(it.station, Station::Cell(own) if own == column);
            layout.times().any(|it| it.column == column) || layout.steps.iter().any(names_station)
        };
        let free: Vec<_> = layout.free().filter(|it| !is_taken(it.index)).collect();
        layout.scale = ScaleColumns::of(table, free.into_iter(), &bases);
        Ok(layout)
    }

    pub(super) fn times(&self) -> impl Iterator<Item = &TimeColumn> {
        self.steps.iter().flat_map(|step| &step.times).chain(&self.route_times)
    }

    /// The columns other than the products', and those of a step's needs.
    fn free(&self) -> impl Iterator<Item = &'a Column> + use<'a> {
        let (key, needs) = (self.key, self.needs);
        self.table.kept().filter(move |it| key != Key::Column(it.index) && !needs.has(it.index))
    }

    fn is_listed(&self, name: &str) -> bool {
        self.listed.is_some_and(|it| it.named(name).is_some())
    }

    /// The titles say what `timing` leaves open.
    fn time_column(&self, column: usize, timing: Timing) -> TimeColumn {
        TimeColumn { column, label: self.table.full_label(column), timing: timing.or(self.timing) }
    }

    /// A column of times whose label may have other words too.
    fn by_label(&self, column: usize) -> TimeColumn {
        let label = self.table.full_label(column);
        let unit = Timing { basis: None, unit: split_unit(&label).1 };
        self.time_column(column, Timing::of_station(&label).1.or(unit))
    }

    /// One, or several as in `Station 1, Time 1, Station 2, Time 2`.
    fn station_columns(&self) -> Vec<usize> {
        let is_labelled =
            |it: &Column| it.holds(Field::Station) || it.numbered_role() == Some(Role::Step);
        let stem =
            |it: &Column| split_number(&it.label).map_or(&*it.label, |it| it.0).to_lowercase();
        let stems: Vec<_> =
            self.free().filter(|it| is_labelled(it) && it.is_text()).map(stem).collect();
        if let Some(shared) = unanimous(stems.iter()).filter(|_| stems.len() > 1) {
            return indices(self.free().filter(|it| stem(it) == *shared));
        }
        let has_labelled = self.free().any(|it| it.holds(Field::Station) && it.is_text());
        let cases = |it: &Column| {
            let is_a_need =
                it.terms.has_any(&[Term::Description, Term::Skill, Term::Family, Term::Machines]);
            let is_station =
                it.holds(Field::Station) && it.level.is_none() && !is_machine_label(&it.label);
            [
                is_station && it.has_flag,
                is_station
                    && it.means(Term::Station)
                    && has_labelled
                    && self.table.termed(Term::Machine).is_some(),
                (is_station || it.is_text() && !(is_a_need && has_labelled))
                    && mostly(self.table.cells(it), |it| self.is_listed(it)),
                is_station && it.is_text(),
                // Work centres are often numbered.
                is_station && !it.is_empty(),
                it.is(Role::Step) && it.is_text(),
                self.key == Key::Labels && it.is_text(),
            ]
        };
        let columns = self.free().filter(|it| !it.holds(Field::Route) || it.is(Role::Step));
        best_column(columns, cases).into_iter().collect()
    }

    /// The columns whose labels speak of a time and nothing else.
    fn labelled_times(&self) -> Vec<TimeColumn> {
        let times = |it: &Column| match Timing::of_time(&self.table.full_label(it.index)) {
            Some(_) if it.means(Term::BatchSize) || it.means(Term::BaseQuantity) => None,
            Some(_) if look_up(&it.label).means(Meaning::Per) => None,
            Some(timing) => Some(self.time_column(it.index, timing)),
            None => it.is(Role::Time).then(|| self.by_label(it.index)),
        };
        let may_be =
            |it: &&Column| (!it.has_flag || it.is(Role::Time)) && it.numbers + it.texts > 0;
        self.free().filter(may_be).filter_map(times).collect()
    }

    /// A row for each step.
    fn down(&self, station: usize) -> Result<Vec<StepColumns>> {
        let step = |times| StepColumns::new(Station::Cell(station), times);
        let keys = [Some(station), self.step, self.level];
        let numeric = self.free().filter(|it| it.is_numeric() && !keys.contains(&Some(it.index)));
        if self.key == Key::Labels {
            let of_product = |it: &Column| {
                let (name, timing) = Timing::of_station(self.table.lowest_label(it.index));
                let times = vec![self.time_column(it.index, timing)];
                StepColumns { product: Some(name.into()), ..step(times) }
            };
            return Ok(numeric.filter(|it| !it.is(Role::Total)).map(of_product).collect());
        }
        let mut times = self.labelled_times();
        times.retain(|it| !keys.contains(&Some(it.column)));
        if times.iter().all(|it| it.timing.basis == Some(Basis::Setup)) {
            let is_new = |it: &&Column| {
                it.role.is_none()
                    && !it.terms.is_any()
                    && times.iter().all(|own| own.column != it.index)
            };
            for column in indices(numeric.filter(is_new)) {
                let flag = self.table.columns.all[column].role_flag("time");
                let text = "it is taken for the time, but its label does not say so";
                self.table.warn(column, format!("{text}; {IN_A_MAP}, or confirm it with {flag}"));
                times.push(self.by_label(column));
            }
        }
        let kind =
            |it: &TimeColumn| it.timing.basis.filter(|it| matches!(it, Basis::Lot | Basis::Setup));
        for (index, second) in times.iter().enumerate() {
            if let Some(first) = times[..index].iter().find(|it| kind(it) == kind(second)) {
                let both = [first, second].map(|it| &self.table.columns.all[it.column]);
                let labels = [first, second].map(|it| it.label.clone());
                return Err(Column::ambiguity(both, labels, "time"));
            }
        }
        Ok(vec![step(times)])
    }

    /// Each column of stations has the times that follow it.
    fn in_pairs(&self, stations: &[usize]) -> Vec<StepColumns> {
        let (all, ends) = (self.labelled_times(), stations[1..].iter().chain(&[usize::MAX]));
        let step = |(&station, &end): (&usize, &usize)| {
            let times = all.iter().filter(|it| (station + 1..end).contains(&it.column));
            StepColumns::new(Station::Cell(station), times.cloned().collect())
        };
        stations.iter().zip(ends).map(step).collect()
    }

    /// A column for each visit to a station, or one per piece and one per lot.
    fn find_across(&mut self) -> Result<()> {
        let (mut visits, mut level) = (Vec::<(&str, Option<i64>, Vec<TimeColumn>)>::new(), None);
        let is_taken =
            |column| self.level == Some(column) || self.times().any(|it| it.column == column);
        for column in self.free().filter(|it| !is_taken(it.index)) {
            let before = visits.last().map(|it| it.0);
            let Some((name, timing)) = self.station_over(column, before) else { continue };
            level = column.level.or(level);
            let times = self
                .time_column(column.index, timing.or(Timing { basis: None, unit: column.unit }));
            let lacks_it =
                |own: &[TimeColumn]| own.iter().all(|it| it.timing.basis != times.timing.basis);
            match visits.iter_mut().find(|it| (it.0, it.1) == (name, level) && lacks_it(&it.2)) {
                Some(visit) => visit.2.push(times),
                None => visits.push((name, level, vec![times])),
            }
        }
        if visits.is_empty() && self.route.is_none() {
            bail!("no column names the stations, and none has a station's times");
        }
        let names = self.without_counts(&visits.iter().map(|it| it.0).collect::<Vec<_>>());
        for (name, (_, level, times)) in names.into_iter().zip(visits) {
            self.steps.push(StepColumns { level, ..StepColumns::new(Station::Label(name), times) });
        }
        Ok(())
    }

    /// The station whose times a column has, if any, and what else its label says.
    fn station_over(
        &self,
        column: &'a Column,
        before: Option<&'a str>,
    ) -> Option<(&'a str, Timing)> {
        let lowest = self.table.lowest_label(column.index);
        let label =
            if column.level.is_some() || lowest.is_empty() { &column.label } else { lowest };
        let group = Some(&*column.group).filter(|it| !it.is_empty());
        let (name, timing) = match Timing::of_time(label) {
            _ if self.is_listed(label) && machine_name(label) == label => {
                (label, Timing::default())
            }
            // Under a station's name, which may be merged over several columns.
            Some(it) if self.table.header.labels.len() > 1 => {
                (group.or(before).unwrap_or(label), it)
            }
            Some(_) => return None,
            None if label.is_empty() && column.level.is_some() => (before?, Timing::default()),
            None => Timing::of_station(label),
        };
        let is_confirmed = column.has_flag && column.role.is_none();
        let is_station = Role::of(name).is_none() || has(name, Meaning::Process) || is_confirmed;
        let is_of_times = column.is_numeric() || column.is_empty() && self.listed.is_none();
        let is_meant = self.is_listed(name) || is_station && is_of_times;
        (is_meant && !name.is_empty()).then_some((name, timing))
    }

    /// The `Etch 2` that follows `Etch` or `Etch 1` is its second visit, and so is named `Etch`.
    fn without_counts(&self, names: &[&'a str]) -> Vec<String> {
        let stem = |&name: &&'a str| {
            split_number(name).filter(|_| !is_machine_label(name)).map_or(name, |it| it.0)
        };
        let stems: Vec<_> = names.iter().map(stem).collect();
        // `Rinse 1` and `Rinse 2` may well be two stations, unless others come round again too.
        let comes_again = |&at: &usize| stems[..at.saturating_sub(1)].contains(&stems[at]);
        let again: HashSet<_> = (0..stems.len()).filter(comes_again).map(|it| stems[it]).collect();
        let is_visit = |name, stem| match self.listed {
            Some(_) => !self.is_listed(name) && self.is_listed(stem),
            None => again.contains(stem) && (again.len() > 1 || names.contains(&stem)),
        };
        let name = |(&name, &stem)| if is_visit(name, stem) { stem } else { name };
        names.iter().zip(&stems).map(name).map(String::from).collect()
    }
}
