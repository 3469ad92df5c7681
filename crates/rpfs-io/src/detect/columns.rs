//! What each column of a table is for: by the flags, else by its label, else by its values.

use super::{Column, Sample, column, guesses};
use crate::base::error::{ReadError, quoted};
use crate::detect::blocks::Header;
use crate::detect::flags::{Flag, Flags};
use crate::words::{Field, Role};

/// Each number is an index into `all`.
#[derive(Default)]
pub(crate) struct Columns {
    pub(crate) all: Vec<Column>,
    pub(crate) job: Option<usize>,
    pub(crate) level: Option<usize>,
    pub(crate) machine: Option<usize>,
    pub(crate) step: Option<usize>,
    pub(crate) due: Option<usize>,
    pub(crate) release: Option<usize>,
    pub(crate) weight: Option<usize>,
    pub(crate) times: Vec<usize>,
    /// Whether each column of times follows one that names its machine.
    pub(crate) is_in_pairs: bool,
    pub(crate) has_header: bool,
    /// Two columns that may both have one role. The first of them has got it.
    pub(crate) ambiguity: Option<ReadError>,
}

impl Columns {
    pub(super) fn name(sample: &Sample, header: &Header, flags: Flags) -> Self {
        let labels = header.rows(&sample.view);
        let mut all = column::describe(sample, &labels, header.units);
        flags.apply(&mut all);
        guesses::correct_labels(sample, &mut all);

        let has_header = labels.iter().any(|row| !row.is_empty());
        let mut columns = Self { all, has_header, ..Self::default() };
        columns.take_keys();
        columns.take_facts(flags);
        if !guesses::pairs(sample, &mut columns) {
            columns.machine = columns.machine.or_else(|| guesses::machine(sample, &columns));
            columns.take_times(flags);
        }
        guesses::among_times(sample, &mut columns, flags);
        columns
    }

    /// Those of a planner's list. Its reader finds the keys and the times.
    pub(super) fn of_list(sample: &Sample, header: &Header, flags: Flags) -> Self {
        let labels: Vec<Vec<_>> = header
            .labels
            .clone()
            .map(|row| sample.view.cells(row).map(String::from).collect())
            .collect();
        let mut all = column::describe(sample, &labels, header.units);
        flags.apply(&mut all);
        guesses::correct_labels(sample, &mut all);
        for column in &mut all {
            let label =
                labels.iter().rev().filter_map(|it| it.get(column.index)).find(|it| !it.is_empty());
            column.field = match column.role.filter(|_| column.has_flag) {
                Some(Role::Product) => Some(Field::Product),
                Some(Role::Machine) => Some(Field::Station),
                Some(_) => None,
                None => label.and_then(|it| Field::of(it)),
            };
        }
        let mut columns = Self { all, has_header: !labels.is_empty(), ..Self::default() };
        columns.take_facts(flags);
        columns
    }

    /// The columns by which a row says its level and its machine.
    pub(crate) fn keys(&self) -> impl Iterator<Item = usize> {
        self.level.into_iter().chain(self.machine)
    }

    pub(crate) fn facts(&self) -> impl Iterator<Item = usize> {
        [self.due, self.release, self.weight].into_iter().flatten()
    }

    pub(crate) fn of_times(&self) -> impl Iterator<Item = &Column> + Clone {
        self.times.iter().map(|&index| &self.all[index])
    }

    /// The column with the times of day that belong to a column of dates.
    pub(crate) fn clock_of(&self, dates: usize) -> Option<usize> {
        self.all.get(dates + 1).filter(|it| it.role == Some(Role::Clock)).map(|it| it.index)
    }

    pub(crate) fn with(&self, role: Option<Role>) -> impl Iterator<Item = &Column> + Clone {
        self.all.iter().filter(move |column| column.role == role)
    }

    fn first(&self, role: Role) -> Option<usize> {
        self.with(Some(role)).find(|it| !it.is_empty()).map(|it| it.index)
    }

    fn take_keys(&mut self) {
        self.job = self.first(Role::Job).or_else(|| self.first(Role::Name));
        self.level = self.first(Role::Level);
        self.machine = self.first(Role::Machine);
        self.step = self.first(Role::Step);
    }

    fn take_facts(&mut self, flags: Flags) {
        let mut only = |role, what| {
            let valued = indices(self.with(Some(role)).filter(|it| it.has_values()));
            self.one_of(&valued, what).or(self.first(role))
        };
        (self.due, self.release, self.weight) = (
            only(Role::Due, "due date"),
            only(Role::Release, "release date"),
            only(Role::Weight, "weight"),
        );
        let delivery = self.with(Some(Role::Delivery)).find(|it| it.has_values());
        self.due = self.due.or(delivery.map(|it| it.index));
        if self.due.is_none() && !flags.gives(Role::Due) {
            let dated = indices(self.with(None).filter(|it| it.dates > it.numbers + it.texts));
            self.due = self.one_of(&dated, "due date");
        }
    }

    /// Also settles whether the rows name their machines.
    fn take_times(&mut self, flags: Flags) {
        let called_time = indices(self.with(Some(Role::Time)));
        let may_be =
            |it: &&Column| Some(it.index) != self.due && (it.is_numbered() || it.is_numeric());
        self.times = indices(self.with(None).filter(may_be));

        let is_of_level = |it: &Column| it.level.is_some() && it.label.is_empty();
        let by_level = !self.times.is_empty() && self.of_times().all(is_of_level);
        let is_single = self.times.len() == 1 && self.job.is_some();
        let machine = self.machine.or(self.step);
        if machine.is_some() && (!called_time.is_empty() || by_level || is_single) {
            self.step = self.step.filter(|_| self.machine.is_some());
            self.machine = machine;
            if let Some(time) = self.one_of(&called_time, "time") {
                self.times = vec![time];
            }
            return;
        }

        // Here "machine" is the corner of a matrix: it names the header, and is over the jobs.
        self.job = self.job.or(machine.filter(|&index| index == 0));
        (self.machine, self.step) = (None, None);
        // Beside machines O and Q, P is a machine too.
        let is_alone = self.times.is_empty();
        self.times
            .extend(called_time.iter().filter(|&&it| is_alone || self.all[it].label.len() == 1));
        self.times.sort_unstable();
        if self.has_header && flags.names_machines() {
            let (kept, others) =
                self.times.iter().partition(|&&it| flags.is_machine(&self.all[it].label));
            self.times = kept;
            Vec::into_iter(others).for_each(|it: usize| self.all[it].role = Some(Role::Ignored));
        }
    }

    /// The first of the columns that may be `what`.
    fn one_of(&mut self, candidates: &[usize], what: &str) -> Option<usize> {
        if let [first, second, ..] = *candidates {
            let both = [&self.all[first], &self.all[second]];
            let [a, b] = both.map(|it| quoted(&it.handle()));
            let fault = ReadError::new(format!("{a} and {b} may both be the {what}"));
            let flags = both.map(|it| Flag::Ignore(it.handle()));
            self.ambiguity.get_or_insert(fault.advise("leave one out with --ignore NAME", flags));
        }
        candidates.first().copied()
    }
}

pub(super) fn indices<'a>(columns: impl Iterator<Item = &'a Column>) -> Vec<usize> {
    columns.map(|column| column.index).collect()
}
