//! The list of stations: their order, and how many machines each has.

use rpfs_core::limits;

use super::{ListCell, Output, Style, TableKind, Uses, at, is_about_orders, open_list, output};
use crate::base::{Result, Role, fault, quoted, some_of, unguard_text};
use crate::cells::Value;
use crate::detect::{Column, Table};
use crate::draft::{Draft, Names};
use crate::ledger::Ledger;
use crate::values::{is_number, whole};
use crate::words::{Field, Meaning, STATIONS, Timing, ends_with, has, is_literal};

pub(super) const KIND: TableKind = TableKind {
    rank: 9,
    is_list,
    is_list_beside_routings: |table| table.is_about(STATIONS) && find_columns(table).is_some(),
    write,
    template: TEMPLATE,
    ..TableKind::new(STATIONS, &[Meaning::Machine, Meaning::Shop, Meaning::Capacity], |labels| {
        labels.has(Field::Station) && labels.has(Field::Copies)
    })
};

const TEMPLATE: &str = "\
# The stations in the usual order of work. Each has one machine or several identical ones.
Station,Machines
Clean,1
Laminate,1
Expose,2
Develop,1
Etch,1
Drill,1";

/// A capacity of this or more may be the hours of a day.
const HOURS: usize = 8;

fn write(style: Style<'_>) -> Output<'_> {
    let (instance, machines) = (style.instance, 0..style.instance.machines());
    let has_copies = machines.clone().any(|it| instance.copies(it) > 1);
    let row = move |it| vec![Value::Text(style.machine(it)), style.count(instance.copies(it))];
    output(["station", "machines"], machines.filter(move |_| has_copies).map(row))
}

fn is_list(table: &Table) -> bool {
    let Some((name, Some(copies))) = find_columns(table) else { return false };
    // `Machine, Count, A, B` has times, and so has `Station, Setup`, unless a title says otherwise.
    let may_be_times = |it: &Column| {
        let is_free =
            it.role.is_none() && it.field.is_none() || Timing::of_time(&it.label).is_some();
        it.is_numeric() && is_free && ![name, copies].contains(&it.index)
    };
    !is_about_orders(table) && (table.is_about(STATIONS) || !table.kept().any(may_be_times))
}

/// The stations' names, and their numbers of machines if a column has them.
fn find_columns(table: &Table) -> Option<(usize, Option<usize>)> {
    let is_text =
        |it: &&Column| it.is_text() || is_literal(table.view.get(table.header.body, it.index));
    let plural = table.with(Field::Copies).filter(|it| it.says(Meaning::Machine));
    let labelled = table.with(Field::Station).chain(plural).filter(is_text);
    // Of `Machine, Station` over `Press 1, Press` and `Press 2, Press`, the second.
    let by_label = labelled.min_by_key(|it| table.sample.distinct(it.index));
    let by_place = || table.kept().find(is_text).filter(|_| table.is_about(STATIONS));
    let name = by_label.or_else(by_place).or_else(|| table.with(Field::Station).next())?.index;

    let is_count = |it: &&Column| {
        // `Number`, but not `Machine no.`
        let may_be = match it.field {
            Some(Field::Copies) => return !it.is_empty(),
            Some(field) => field == Field::Station && !ends_with(&it.label, Meaning::Id),
            None => it.is(Role::Name) && it.index > name,
        };
        may_be && table.cells(it).any(is_number) && !table.sample.counts_up(it.index, 3)
    };
    let counts = table.kept().filter(|it| it.index != name && it.unit.is_none()).filter(is_count);
    let rank = |it: &&Column| (!it.holds(Field::Copies), it.says(Meaning::Capacity));
    Some((name, counts.min_by_key(rank).map(|it| it.index)))
}

/// It is read before the jobs, as it gives their machines an order.
pub(crate) struct Stations<'a> {
    /// In the order of the list, like the others.
    pub(crate) names: Names,
    copies: Vec<usize>,
    pub(super) cells: Vec<ListCell<'a>>,
}

impl<'a> Stations<'a> {
    pub(crate) fn read(table: &'a Table<'a>) -> Result<Self> {
        let (view, (column, count)) = (&table.view, find_columns(table).unwrap_or_default());
        let is_name = |name: &str| !name.is_empty() && name.split(' ').count() <= 3;
        let is_item =
            |row| is_name(view.get(row, column)) && (count.is_none() || !view.follows_gap(row));
        let mut rows = open_list(table, "stations", is_item);
        let is_whole = |column| rows.iter().all(|&row| whole(view.get(row, column)).is_some());
        let step = table.find(|it| it.is(Role::Step) && it.index != column && is_whole(it.index));
        rows.sort_by_key(|&row| whole(view.take(row, step?)));
        // Without a count, a list may have a row for each machine.
        let has_machines =
            count.is_none() && table.with(Field::Station).any(|it| it.index != column);

        let (mut names, mut copies, mut cells) = (Vec::new(), Vec::new(), Vec::<ListCell>::new());
        for cell in rows.into_iter().map(|row| at(table, row, column)) {
            let name = cell.required("the station has no name")?;
            let is_same = |it: &String| match unguard_text(name) {
                literal if literal != name => it == literal,
                _ => it.to_lowercase() == name.to_lowercase(),
            };
            match names.iter().position(is_same) {
                Some(known) if has_machines => copies[known] += 1,
                Some(known) => {
                    let (name, first) = (quoted(name), cells[known].name());
                    return cell.refuse(format!(
                        "station {name} is also in {first}; list each station once"
                    ));
                }
                None => {
                    check_station_count(names.len(), cell)?;
                    copies.push(count.map_or(Ok(1), |it| at(table, cell.row, it).read(machines))?);
                    names.push(unguard_text(name).into());
                    cells.push(cell);
                }
            }
        }
        let mut uses = Uses::default();
        uses.add([column], "station").add(count, "number of machines");
        uses.add(step, "order of the stations").report(table);
        let may_be_hours = |&it: &usize| has(table.label(it), Meaning::Capacity);
        if let Some(count) = count.filter(may_be_hours)
            && copies.iter().any(|&it| it >= HOURS)
        {
            let text =
                "it is taken for the number of machines, but may be hours; label it Machines";
            let flag = table.columns.all[count].ignore_flag();
            table.warn(count, format!("{text}, or leave it out with {flag}"));
        }
        Ok(Self { names: Names::new("station", &names), copies, cells })
    }

    /// By machine of the instance. One that the list lacks is there once.
    pub(crate) fn copies(&self, draft: &Draft, ledger: &Ledger) -> Result<Vec<usize>> {
        let (own, names) = (draft.stations(), &self.names.all);
        let (mut copies, mut idle) = (vec![1; own.all.len()], Vec::new());
        for (station, name) in names.iter().enumerate() {
            let is_typo = || own.typo_of(name).is_some_and(|it| self.names.named(it).is_none());
            match own.exactly(name).or_else(|| own.named(name)) {
                Some(machine) => copies[machine] = self.copies[station],
                None if is_typo() => {
                    return Err(self.cells[station].fault_on_sheet(own.unknown(name)));
                }
                None => idle.push(station),
            }
        }
        if let Some(&first) = idle.first() {
            let (cell, nearest) = (self.cells[first], quoted(own.nearest(&names[first])));
            let names = some_of(idle.iter().map(|&it| quoted(&names[it])));
            let flag = cell.table.view.row_region(cell.row).flag();
            cell.warn(format!(
                "no job has a time on {names}, and the nearest name is {nearest}; mend it, or leave it out as in {flag}"
            ));
        }
        let several = own.all.iter().zip(&copies).filter(|it| *it.1 > 1);
        let several = some_of(several.map(|(name, count)| format!("{count} at {name}")));
        if !several.is_empty() {
            ledger.note(format!("several machines: {several}"));
        }
        Ok(copies)
    }
}

/// Refuses the station in `cell` if the `earlier` ones are as many as there may be.
pub(super) fn check_station_count(earlier: usize, cell: ListCell) -> Result<()> {
    if earlier >= limits::MACHINES {
        return cell.refuse(format!("this is past the limit of {} stations", limits::MACHINES));
    }
    Ok(())
}

fn machines(cell: &str) -> Result<usize> {
    let (count, most) = (if cell.is_empty() { Some(1) } else { whole(cell) }, limits::COPIES);
    let count = count.filter(|it| (1..=most as i64).contains(it));
    let remedy = format!("write a whole number from 1 to {most}");
    Ok(count.ok_or_else(|| fault!("{} is no number of machines; {remedy}", quoted(cell)))? as usize)
}
