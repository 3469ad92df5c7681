//! The signs of the lists about the shop: stations, shifts and down times.

use super::{Column, Purpose, Table};
use crate::detect::blocks::Block;
use crate::detect::flags::Flags;
use crate::values::clock;
use crate::values::number::is_number;
use crate::words::label::is_literal;
use crate::words::{Field, Meaning, Role, Timing, Topic, Week, ends_with, has};

/// The block as such a list, if it is one.
pub(super) fn table<'a>(block: &Block<'a>, flags: Flags) -> Option<Table<'a>> {
    let may_be = block.listing.is_none()
        && block.heading.is_none_or(|it| it.is_vague)
        && block.header.body < block.view.len()
        && (block.topic.is_some_and(Topic::is_of_the_shop)
            || block.header.cells(&block.view).take(10).any(|it| Field::of(it).is_some()));
    let mut table = may_be.then(|| Table::as_list(block, flags))?;
    table.purpose = Purpose::of_list(&table)?;
    // Its dates are no due dates.
    table.columns = super::Columns { all: table.columns.all, ..super::Columns::default() };
    Some(table)
}

/// A plan or a log has stations and dates too.
fn is_about_orders(table: &Table) -> bool {
    let has_role = |it: &Column| matches!(it.role, Some(Role::Job | Role::Due));
    let has_product = |it: &Column| it.field == Some(Field::Product) && it.role == Some(Role::Name);
    table.kept().any(|it| has_role(it) || has_product(it))
}

fn has_field(table: &Table, field: Field) -> bool {
    table.with(field).next().is_some()
}

fn has_interval(table: &Table) -> bool {
    has_field(table, Field::From) && has_field(table, Field::To)
}

pub(super) fn is_down(table: &Table) -> bool {
    let has_dates = table.kept().any(|it| it.dates > 0);
    let says_why = |it: &Column| has(&it.label, Meaning::Down) || it.field == Some(Field::Reason);
    let is_of_stations = has_interval(table) && has_field(table, Field::Station);
    // Dates under the title `Shifts` may be the days on which there is work.
    let is_plain = table.kept().any(says_why) || is_of_stations && !table.is_about(Topic::Shifts);
    match table.is_about(Topic::Down) {
        true => (has_dates || has_field(table, Field::From)) && !is_about_orders(table),
        false => has_dates && is_plain && !is_about_orders(table),
    }
}

pub(super) fn is_shifts(table: &Table) -> bool {
    let has_days = days_column(table).is_some() || day_columns(table).nth(3).is_some();
    let has_hours = has_interval(table) || hours_columns(table).next().is_some();
    let is_named = table.is_about(Topic::Shifts) || has_field(table, Field::Shift);
    has_hours
        && (has_days || is_named || has_field(table, Field::Period))
        && !is_about_orders(table)
}

/// The column that says on which days a row holds.
pub(crate) fn days_column(table: &Table) -> Option<usize> {
    let has_days = |it: &&Column| {
        let filled = || table.sample.cells(it.index).filter(|cell| !cell.is_empty());
        2 * filled().filter(|cell| Week::is_days(cell)).count() > filled().count()
    };
    let unlabelled = table.kept().filter(|it| it.texts > 0 && it.field != Some(Field::Station));
    let labelled = table.with(Field::Day).chain(table.with(Field::Date));
    labelled.chain(unlabelled.filter(has_days)).next().map(|it| it.index)
}

/// The columns that are each for some days.
pub(crate) fn day_columns<'t>(table: &'t Table) -> impl Iterator<Item = &'t Column> + Clone {
    let days = days_column(table);
    table.kept().filter(move |it| Some(it.index) != days && Week::is_days(&it.label))
}

/// The columns with cells such as `6:00-14:00`.
pub(crate) fn hours_columns<'t>(table: &'t Table) -> impl Iterator<Item = &'t Column> + Clone {
    let has_hours =
        |it: &&Column| table.sample.cells(it.index).any(|it| clock::hours(it).is_some());
    table.kept().filter(|it| it.field != Some(Field::Day) && !it.is_numeric()).filter(has_hours)
}

pub(super) fn is_stations(table: &Table) -> bool {
    let Some((name, Some(copies))) = station_columns(table) else { return false };
    // `Machine, Count, A, B` has times, and so has `Station, Setup`, unless a title says otherwise.
    let may_be_times = |it: &Column| {
        let is_free =
            it.role.is_none() && it.field.is_none() || Timing::of_time(&it.label).is_some();
        it.is_numeric() && is_free && ![name, copies].contains(&it.index)
    };
    !is_about_orders(table) && (table.is_about(Topic::Stations) || !table.kept().any(may_be_times))
}

/// The stations' names, and their numbers of machines if a column has them.
pub(crate) fn station_columns(table: &Table) -> Option<(usize, Option<usize>)> {
    let is_titled = table.is_about(Topic::Stations);
    let is_text = |it: &&Column| {
        it.texts > it.numbers || is_literal(table.view.get(table.header.body, it.index))
    };
    let is_plural =
        |it: &Column| it.field == Some(Field::Copies) && has(&it.label, Meaning::Machine);
    let labelled = table.with(Field::Station).chain(table.kept().filter(|it| is_plural(it)));
    // Of `Machine, Station` over `Press 1, Press` and `Press 2, Press`, the second.
    let by_label = labelled.filter(is_text).min_by_key(|it| table.sample.distinct(it.index));
    let by_place = || table.kept().filter(is_text).find(|_| is_titled);
    let name = by_label.or_else(by_place).or_else(|| table.with(Field::Station).next())?.index;

    let is_count = |it: &&Column| {
        let is_sure = it.field == Some(Field::Copies);
        // `Number`, but not `Machine no.`
        let may_be = it.field == Some(Field::Station) && !ends_with(&it.label, Meaning::Id)
            || it.role == Some(Role::Name) && it.field.is_none() && it.index > name;
        let has_numbers = table.sample.cells(it.index).any(is_number);
        it.index != name
            && it.unit.is_none()
            && (is_sure && !it.is_empty()
                || may_be && has_numbers && !table.sample.counts_up(it.index, 3))
    };
    let doubt = |it: &&Column| (it.field != Some(Field::Copies), has(&it.label, Meaning::Capacity));
    Some((name, table.kept().filter(is_count).min_by_key(doubt).map(|it| it.index)))
}
