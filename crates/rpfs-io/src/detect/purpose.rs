//! From a block to a table with a purpose.

use std::collections::HashSet;

use super::{Block, Columns, Flags, Purpose, SAMPLE, Sample, Table, find_header, orientation};
use crate::base::{Role, Rows};
use crate::values::{is_number, is_route, whole};
use crate::words::{Field, Term, Terms, is_of_the_shop, split_number};

/// Says which list about the shop a table is, if any. The flag is whether the file has routings.
pub(crate) type ListOf = fn(&Table, bool) -> Option<&'static str>;

impl<'a> Table<'a> {
    pub(crate) fn describe(block: Block<'a>, flags: Flags) -> Self {
        let (mut view, mut header) = (block.view.clone(), block.header.clone());
        let rows = match block.is_ordinary() {
            true => orientation::of(&view, &header, flags),
            false => Some(Rows::Jobs),
        };
        if rows == Some(Rows::Machines) {
            view = view.transposed(header.top);
            header = find_header(&view, false, None);
        }
        let sample = Sample::new(&view, &header);
        let columns = (!block.is_benchmark).then(|| Columns::of_table(&sample, &header, flags));
        let columns = columns.unwrap_or_default();
        let (is_oriented, purpose) = (rows.is_some(), Purpose::Unknown);
        let table = Self { block, view, header, sample, columns, is_oriented, purpose };
        Self { purpose: table.find_purpose(), ..table }
    }

    /// As one of a planner's lists: never transposed, and its rows need no numbers.
    pub(super) fn as_list(block: &Block<'a>, flags: Flags) -> Self {
        let (mut view, header) = (block.view.clone(), block.header.clone());
        view.names_cells = true;
        let sample = Sample::of_list(&view, &header);
        let columns = Columns::of_list(&sample, &header, flags);
        let (block, purpose) = (block.clone(), Purpose::Unknown);
        Self { block, view, header, sample, columns, is_oriented: true, purpose }
    }

    fn find_purpose(&self) -> Purpose<'a> {
        match self.block.heading {
            _ if self.block.is_benchmark => Purpose::Times,
            _ if is_orders(self) => Purpose::Orders,
            Some(heading) => Purpose::Delays(heading),
            None if routes_in(&self.block).is_some() => Purpose::Routes,
            None if is_square(self) => Purpose::Square,
            None if self.columns.times.is_empty() => Purpose::Unknown,
            None => Purpose::Times,
        }
    }

    /// Whether it has columns that may be the instance's times.
    pub(crate) fn may_hold_times(&self) -> bool {
        let has_times = !self.columns.times.is_empty() || self.block.is_benchmark;
        has_times && matches!(self.purpose, Purpose::Times | Purpose::Orders)
    }
}

/// The block as a list about the shop, if it is one.
pub(crate) fn shop_list<'a>(block: &Block<'a>, flags: Flags, list_of: ListOf) -> Option<Table<'a>> {
    let is_free = !block.is_benchmark && block.heading.is_none_or(|it| it.is_vague);
    let is_of_a_list = |label: &str| {
        let terms = [Term::Operator, Term::Started, Term::Finished, Term::FixedStart];
        Field::of(label).is_some() || Terms::of_label(label).has_any(&terms)
    };
    let has_field = || block.header.cells(&block.view).take(10).any(is_of_a_list);
    let may_be = || block.topic.is_some_and(is_of_the_shop) || has_field();
    let mut table =
        (is_free && block.has_rows() && may_be()).then(|| Table::as_list(block, flags))?;
    table.purpose = Purpose::ShopList(list_of(&table, false)?);
    // Its dates are no due dates.
    table.columns = Columns { all: table.columns.all, ..Columns::default() };
    Some(table)
}

/// Times may happen to look like routes, and jobs may be named as machines are. Such a table holds
/// times after all, unless another has times for as many jobs. And in a file without any times,
/// what looked like lists about the shop is described anew.
pub(super) fn confirm_purposes(tables: &mut [Table], flags: Flags) {
    let jobs = |table: &Table| {
        table.columns.job.map_or(table.sample.rows.len(), |it| table.sample.distinct(it))
    };
    let has_times = |it: &&Table| it.may_hold_times() && !it.block.is_benchmark;
    let counts: HashSet<_> = tables.iter().filter(has_times).map(jobs).collect();
    for table in tables.iter_mut().filter(|it| !it.columns.times.is_empty()) {
        let is_in_doubt = matches!(table.purpose, Purpose::Routes | Purpose::Square);
        if is_in_doubt && !counts.contains(&jobs(table)) {
            table.purpose = Purpose::Times;
        }
    }
    if !tables.iter().any(Table::may_hold_times) {
        for table in tables.iter_mut().filter(|it| it.is_shop_list()) {
            *table = Table::describe(table.block.clone(), flags);
        }
    }
}

fn is_orders(table: &Table) -> bool {
    let columns = &table.columns;
    let has_facts = columns.facts().any(|it| columns.all[it].role.is_some());
    let has_plain_times = columns.of_times().any(|it| it.is(Role::Time) || it.is_numbered());
    let is_key = |job: usize| table.block.heading.is_none() || columns.all[job].role.is_some();
    has_facts && columns.job.is_some_and(is_key) && !has_plain_times
}

/// The route in each row, if every row has one. A table of names such as `M2` has no header.
pub(crate) fn routes_in(block: &Block) -> Option<Vec<Vec<i64>>> {
    let view = &block.view;
    let number = |cell| whole(cell).or_else(|| Some(split_number(cell)?.1));
    let rows = (if block.has_rows() { block.header.body } else { 1 }..view.len()).take(SAMPLE);
    // With a job's name before the route, or without.
    let routes = [0, 1].into_iter().find_map(|names| {
        let route = |row| view.filled(row).skip(names).map(number).collect::<Option<Vec<_>>>();
        rows.clone().map(|row| route(row).filter(|it| is_route(it))).collect::<Option<Vec<_>>>()
    })?;
    (routes.len() > 1 && routes.iter().map(Vec::len).sum::<usize>() > 4).then_some(routes)
}

fn is_square(table: &Table) -> bool {
    let Some(job) = table.columns.job else { return false };
    let names: HashSet<_> = table.sample.cells(job).filter(|it| !is_number(it)).collect();
    let labels: HashSet<_> = table.columns.all.iter().map(|it| it.label.as_str()).collect();
    names.len() > 1 && names.is_subset(&labels)
}
