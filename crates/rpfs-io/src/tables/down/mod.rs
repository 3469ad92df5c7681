//! Tables of down times, such as breakdowns, services and holidays, and of overtime.

mod holders;
mod intervals;

use rpfs_core::Down;
use rpfs_plant::statement::{Interval, Number};

use super::{
    Output, Style, TableKind, Uses, hours_columns, is_about_orders, open_list, output, scope,
    scope_column,
};
use crate::base::{ReadOptions, Result, fault, quoted, unguard_text};
use crate::detect::{Column, Table};
use crate::draft::{Draft, PlantDraft};
use crate::values::{decimal, whole};
use crate::words::{DOWN_TIMES, Field, Meaning, OVERTIME, Term, is_all, split_number};
use holders::{HolderColumns, Holders};
use intervals::DownColumns;

pub(super) const KIND: TableKind = TableKind {
    rank: 1,
    is_list,
    read: Some(read),
    amend: Some(|table, plant, options| amend(table, plant, options, false)),
    write,
    template: TEMPLATE,
    labels: &[
        "Station", "Copy", "Machine", "Operator", "From", "To", "Date", "Duration", "Days",
        "Repeat", "Reason",
    ],
    ..TableKind::new(DOWN_TIMES, &[Meaning::Down], |it| {
        it.has(Field::Date) && it.has(Field::Reason)
    })
};

pub(super) const OVERTIME_KIND: TableKind = TableKind {
    is_list: |table| table.is_about(OVERTIME) && has_intervals(table) && !is_about_orders(table),
    amend: Some(|table, plant, options| amend(table, plant, options, true)),
    template: "\
# Optional. Hours of work beside the shifts: for a station or a machine or an operator.
Station,Machine,Operator,From,To",
    labels: &[
        "Station", "Machine", "Operator", "From", "To", "Date", "Duration", "Days", "Repeat",
        "Reason",
    ],
    ..TableKind::new(OVERTIME, &[], |_| false).titled(Term::Overtime)
};

const TEMPLATE: &str = "\
# Optional. A row for each service or breakdown or holiday. Write All for the whole shop. Copy says which of a station's machines it is and may stay empty.
Station,Copy,From,To,Reason
Expose,2,2027-01-06 06:00,2027-01-06 10:00,New lamp";

fn write(style: Style<'_>) -> Output<'_> {
    let [from, to] = if style.has_dates { ["from_date", "to_date"] } else { ["from", "to"] };
    let rows = style.instance.down().iter().map(move |down| {
        let ((from, to), copy) = (down.interval(), down.copy().map(|it| style.count(it + 1)));
        vec![style.scope(down.machine()), copy.into(), style.moment(from), style.moment(to)]
    });
    output(["station", "copy", from, to], rows)
}

fn has_intervals(table: &Table) -> bool {
    table.kept().any(|it| it.dates > 0)
        || table.has(Field::From)
        || !hours_columns(table).is_empty()
}

fn is_list(table: &Table) -> bool {
    let has_dates = table.kept().any(|it| it.dates > 0);
    // Under any other title, such as `Availability`, dates may be those on which there is work.
    let is_down = match table.is_about(DOWN_TIMES) {
        true => has_intervals(table),
        false => has_dates && (says_why(table) || is_of_stations(table) && is_untitled(table)),
    };
    is_down && !is_about_orders(table)
}

fn says_why(table: &Table) -> bool {
    table.kept().any(|it| it.says(Meaning::Down) || it.holds(Field::Reason))
}

fn is_of_stations(table: &Table) -> bool {
    [Field::From, Field::To, Field::Station].iter().all(|&it| table.has(it))
}

/// Whether it has no title, or one such as `Sheet 3`.
fn is_untitled(table: &Table) -> bool {
    table.titles().all(|it| it.is_empty() || split_number(it).is_some_and(|it| !it.0.contains(' ')))
}

fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let (columns, stations) = (DownColumns::new(table, options, draft.unit), draft.stations());
    let station = scope_column(table, &stations);
    let is_second = |it: &Column| it.holds(Field::Station) && station.is_some();
    let copy =
        table.find(|it| (it.holds(Field::Copy) || is_second(it)) && Some(it.index) != station);
    let listed = |name: &str| {
        draft.named_copies.iter().find(|it| it.0.eq_ignore_ascii_case(unguard_text(name)))
    };
    // From 0.
    let copy_of = |station: usize, number: Option<i64>, cell: &str| {
        let count = draft.copies.as_ref().map_or(1, |it| it[station]);
        let (cell, name) = (quoted(cell), quoted(&stations.all[station]));
        let copy = number.filter(|it| (1..=count as i64).contains(it)).map(|it| it as usize - 1);
        copy.map(Some).ok_or_else(|| fault!("{cell} is no machine of {name}, which has {count}"))
    };
    // `Expose 2` is the second machine of `Expose`.
    let find = |name: &str| match split_number(name).map(|it| (stations.named(it.0), it.1)) {
        _ if stations.named(name).is_none() && listed(name).is_some() => {
            Ok(listed(name).map_or((0, None), |it| (it.1, Some(it.2))))
        }
        Some((Some(station), number)) if stations.get(name).is_none() => {
            Ok((station, copy_of(station, Some(number), name)?))
        }
        _ => Ok((stations.find(name)?, None)),
    };
    let mut all = Vec::new();
    for row in open_list(table, "down times", |row| table.view.has_values(row)) {
        if let Some(cell) = columns.filled(row, table.termed(Term::Operator)) {
            return cell.refuse("there is no table of operators; add one, or take the row out");
        }
        let (intervals, own) =
            (columns.intervals(row)?, columns.filled(row, copy).filter(|it| !is_all(it.text())));
        let reason = columns.filled(row, columns.reason).map(|it| unguard_text(it.text()));
        for place in scope(table, (row, station), &stations, find)? {
            let place = match (place, own) {
                (Some((station, None)), Some(cell)) if whole(cell.text()).is_some() => {
                    Some((station, cell.read(|it| copy_of(station, whole(it), it))?))
                }
                (None | Some((_, None)), Some(cell)) => Some(cell.read(find)?),
                _ => place,
            };
            all.extend(intervals.iter().map(|&(from, to)| {
                let down =
                    reason.into_iter().fold(Down::new(decimal(from), decimal(to)), Down::because);
                match place {
                    Some((station, Some(copy))) => down.on_copy(&stations.all[station], copy),
                    Some((station, None)) => down.on(&stations.all[station]),
                    None => down,
                }
            }));
        }
    }
    columns.report(
        Uses::default().add(station, "station").add(copy, "which machine"),
        all.len(),
        "down time",
    );
    warn_if_untitled(table);
    draft.down.extend(all);
    Ok(())
}

fn amend(
    table: &Table,
    plant: &mut PlantDraft,
    options: &ReadOptions,
    is_overtime: bool,
) -> Result<()> {
    let (columns, holders) =
        (DownColumns::new(table, options, plant.unit), HolderColumns::of(table, plant));
    let (what, mut count) = (if is_overtime { "overtime" } else { "down times" }, 0);
    for row in open_list(table, what, |row| table.view.has_values(row)) {
        let reason = columns.filled(row, columns.reason).map(|it| unguard_text(it.text()).into());
        let interval = |(from, to)| Interval(Number(from), Number(to), reason.clone());
        let intervals: Vec<_> = columns.intervals(row)?.into_iter().map(interval).collect();
        count += intervals.len();
        let (machines, operators) = match holders.read(row, plant)? {
            Holders::Some(machines, operators) => (machines, operators),
            Holders::Everybody if is_overtime => (
                (0..plant.stated.machines.len()).collect(),
                (0..plant.stated.operators.len()).collect(),
            ),
            Holders::Everybody => {
                plant.stated.down.extend(intervals);
                continue;
            }
        };
        for index in machines {
            let own = &mut plant.stated.machines[index];
            if is_overtime { &mut own.overtime } else { &mut own.down }.extend(intervals.clone());
        }
        for index in operators {
            let own = &mut plant.stated.operators[index];
            if is_overtime { &mut own.overtime } else { &mut own.down }.extend(intervals.clone());
        }
    }
    let mut uses = Uses::default();
    uses.add(holders.station, "station")
        .add(holders.machine, "machine")
        .add(holders.operator, "operator");
    columns.report(&mut uses, count, if is_overtime { "overtime" } else { "down time" });
    warn_if_untitled(table);
    Ok(())
}

fn warn_if_untitled(table: &Table) {
    if !table.is_about(DOWN_TIMES) && !table.is_about(OVERTIME) && !says_why(table) {
        let text = "its rows are taken for down times, but nothing says so; give it the title Down times, or Overtime";
        table.ledger().warn(&table.region(), text);
    }
}
