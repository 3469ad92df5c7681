//! What each column of a table is for: by the flags, else by its label, else by its values.

use super::{Column, Columns, Flags, Header, Sample, describe_columns, guesses, indices};
use crate::base::Role;
use crate::cells::MappedColumn;
use crate::words::{Field, Term};

impl Columns {
    pub(super) fn of_table(sample: &Sample, header: &Header, flags: Flags) -> Self {
        let labels = header.rows(&sample.view);
        let mut columns = Self::by_labels(sample, &labels, header, flags);
        columns.has_header = labels.iter().any(|row| !row.is_empty());
        columns.job = columns.first(Role::Job).or_else(|| columns.first(Role::Name));
        [columns.level, columns.machine, columns.step] =
            [Role::Level, Role::Machine, Role::Step].map(|it| columns.first(it));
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
        let cells = |row| sample.view.cells(row).map(String::from).collect();
        let labels: Vec<Vec<_>> = header.labels.clone().map(cells).collect();
        let mut columns = Self::by_labels(sample, &labels, header, flags);
        for column in &mut columns.all {
            let label =
                labels.iter().rev().filter_map(|it| it.get(column.index)).find(|it| !it.is_empty());
            column.field = match column.role.filter(|_| column.has_flag) {
                Some(Role::Product) => Some(Field::Product),
                Some(Role::Machine) => Some(Field::Station),
                Some(_) => None,
                None => label.and_then(|it| Field::of(it)),
            };
        }

        columns.take_facts(flags);
        columns
    }

    fn by_labels(sample: &Sample, labels: &[Vec<String>], header: &Header, flags: Flags) -> Self {
        let mut all = describe_columns(sample, labels, header.units);
        for column in &mut all {
            match sample.view.mapped(column.index).map(|it| &it.1) {
                Some(MappedColumn::Times) => (column.role, column.has_flag) = (None, true),
                Some(
                    own @ (MappedColumn::Show
                    | MappedColumn::Ignore
                    | MappedColumn::Unnamed { is_outranked: true }),
                ) => {
                    (column.role, column.has_flag) = (Some(Role::Ignored), true);
                    column.is_shown = *own == MappedColumn::Show;
                }
                _ => {}
            }
        }
        flags.apply(&mut all);
        guesses::correct_labels(sample, &mut all);
        guesses::mark_unclear(&mut all);
        Self { all, has_header: !labels.is_empty(), ..Self::default() }
    }

    fn first(&self, role: Role) -> Option<usize> {
        self.with(role).find(|it| !it.is_empty()).map(|it| it.index)
    }

    fn take_facts(&mut self, flags: Flags) {
        // `Qty due` is no date.
        for column in
            self.all.iter_mut().filter(|it| it.means(Term::OpenQuantity) && it.is(Role::Due))
        {
            column.role = Some(Role::Quantity);
        }
        let facts =
            [(Role::Due, "due date"), (Role::Release, "release date"), (Role::Weight, "weight")];
        [self.due, self.release, self.weight] = facts.map(|(role, what)| {
            let valued = indices(self.with(role).filter(|it| it.has_values()));
            self.one_of(&valued, what).or(self.first(role))
        });
        let delivery = self.with(Role::Delivery).find(|it| it.has_values());
        self.due = self.due.or(delivery.map(|it| it.index));
        if self.due.is_none() && !flags.gives(Role::Due) {
            let dated = indices(self.without_role().filter(|it| it.dates > it.numbers + it.texts));
            self.due = self.one_of(&dated, "due date");
        }
    }

    /// Also settles whether the rows name their machines.
    fn take_times(&mut self, flags: Flags) {
        let called_time = indices(self.with(Role::Time));
        let may_be =
            |it: &&Column| Some(it.index) != self.due && (it.is_numbered() || it.is_numeric());
        self.times = indices(self.without_role().filter(may_be));

        let is_of_level = |it: &Column| it.level.is_some() && it.label.is_empty();
        let by_level = !self.times.is_empty() && self.of_times().all(is_of_level);
        let is_single = self.times.len() == 1 && self.job.is_some();
        let machine = self.machine.or(self.step);
        let is_row_per_machine = !called_time.is_empty() || by_level || is_single;
        if machine.is_some() && is_row_per_machine {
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
        // `P` is the symbol for a time, but beside other machines it is one more machine.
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
            self.ambiguity.get_or_insert(Column::ambiguity(both, both.map(Column::handle), what));
        }
        candidates.first().copied()
    }
}
