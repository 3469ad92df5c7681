//! A table of shifts: by weekday and time of day, or as intervals of a period.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use rpfs_core::{Calendar, Decimal, Shifts};
use rpfs_plant::statement::Number;

use super::stations::Stations;
use super::{
    ListCell, Output, Style, TableKind, Uses, Values, at, hours_columns, is_about_orders,
    open_list, output, scope, scope_column,
};
use crate::base::{ReadOptions, Result, Role, Within, fault, mostly, quoted};
use crate::cells::Value;
use crate::detect::{Column, Table, indices};
use crate::draft::{Draft, Holder, Hours, Names};
use crate::values::{
    DAY, clock_text, decimal, hour_ranges, is_blank, read_time_of_day, time_of_day, yes_or_no,
};
use crate::words::{Days, Field, Labels, Meaning, SHIFTS, Term, Week, has, split_days};

pub(super) const KIND: TableKind = TableKind {
    rank: 2,
    is_list,
    read: Some(read),
    write,
    template: TEMPLATE,
    labels: &[
        "Shift",
        "Station",
        "Days",
        "From",
        "To",
        "Hours",
        "Break from",
        "Break to",
        "Working",
        "Period",
    ],
    ..TableKind::new(SHIFTS, &[Meaning::Shift, Meaning::Break], is_header)
};

const TEMPLATE: &str = "\
# Optional. The working hours of every week. A station with rows of its own keeps to those. An end before the start is on the next day. A column Shift names them for machines and operators.
Station,Days,From,To
All,Mon-Fri,06:00,22:00";

/// A shift that ends before it starts runs over midnight. Past the first length that gives a
/// warning. From the second on it is refused, as in 16:00 to 8:00, which were likely swapped.
const LONGEST_NIGHT: SignedDuration = SignedDuration::from_hours(12);
const REFUSED_NIGHT: SignedDuration = SignedDuration::from_hours(16);

fn write<'a>(style: Style<'a>) -> Output<'a> {
    let all = style.instance.shifts();
    let calendar = if style.has_dates { style.instance.calendar() } else { Calendar::default() };
    let weekly = |it: &'a Shifts| {
        by_weekday(calendar, style.scope(it.machine()), it.period(), it.open().iter().copied())
    };
    if let Some(weeks) = all.iter().map(weekly).collect::<Option<Vec<_>>>() {
        return output(["station", "day", "from", "to"], weeks.concat());
    }
    let rows = all.iter().flat_map(move |shifts| {
        let (scope, period) = (style.scope(shifts.machine()), shifts.period());
        shifts
            .open()
            .iter()
            .map(move |it| vec![scope.clone(), period.into(), it.0.into(), it.1.into()])
    });
    output(["station", "period", "from", "to"], rows)
}

/// The rows, each beginning with `holder`, if the period is a week. An interval is cut at each midnight.
pub(crate) fn by_weekday<'a>(
    calendar: Calendar,
    holder: Value<'a>,
    period: Decimal,
    open: impl Iterator<Item = (Decimal, Decimal)>,
) -> Option<Vec<Vec<Value<'a>>>> {
    let period = calendar.date(period)?.duration_since(calendar.date(Decimal::ZERO)?);
    let mut rows = (period == DAY * 7).then(Vec::new)?;
    for (from, to) in open {
        let (mut from, to) = (calendar.date(from)?, calendar.date(to)?);
        while from < to {
            let (midnight, day) = (from.start_of_day(), from.strftime("%a").to_string());
            let end = to.min(midnight.checked_add(DAY).ok()?);
            let [first, last] =
                [from, end].map(|it| clock_text(it.duration_since(midnight)).into());
            rows.push(vec![holder.clone(), day.into(), first, last]);
            from = end;
        }
    }
    Some(rows)
}

fn is_header(labels: &Labels) -> bool {
    let has_interval = labels.has(Field::From) && labels.has(Field::To);
    let has_hours = labels.has(Field::Shift) || labels.has_any(&[Role::Time]);
    let has_days = || labels.cells.iter().filter(|it| Week::is_days(it)).count() > 3;
    has_interval || labels.has(Field::Day) && has_hours || has_days()
}

fn is_list(table: &Table) -> bool {
    let has_days = days_column(table).is_some() || day_columns(table).len() > 3;
    let has_interval = table.has(Field::From) && table.has(Field::To);
    let is_bare = table.header.labels.is_empty() && table.is_about(SHIFTS);
    let has_hours = has_interval || !hours_columns(table).is_empty() || is_bare;
    let is_named = table.is_about(SHIFTS) || table.has(Field::Shift) || table.has(Field::Period);
    has_hours && (has_days || is_named) && !is_about_orders(table)
}

/// The column that says on which days a row holds.
fn days_column(table: &Table) -> Option<usize> {
    let has_days = |it: &Column| mostly(table.cells(it).filter(|it| !it.is_empty()), Week::is_days);
    let labelled = table.with(Field::Day).chain(table.with(Field::Date)).next().map(|it| it.index);
    let labelled = labelled.filter(|&it| {
        !table.cells(&table.columns.all[it]).all(|it| yes_or_no(it).is_some() && it != "1")
    });
    labelled.or_else(|| table.find(|it| it.texts > 0 && !it.holds(Field::Station) && has_days(it)))
}

/// The columns that are each for some days, and have hours or a mark.
fn day_columns(table: &Table) -> Vec<usize> {
    let days = days_column(table);
    indices(table.kept().filter(|it| Some(it.index) != days && Week::is_days(&it.label)))
}

struct ShiftColumns<'a> {
    table: &'a Table<'a>,
    week: &'static Week,
    days: Option<usize>,
    by_day: Vec<usize>,
    /// Each start with its end.
    pairs: Vec<(usize, usize)>,
    /// The other columns of hours.
    ranges: Vec<usize>,
    /// Whether the cells of the days have the hours too.
    is_in_one_cell: bool,
    /// The column that says whether a row is worked.
    working: Option<usize>,
}

fn read(table: &Table, draft: &mut Draft, options: &ReadOptions) -> Result<()> {
    let (columns, stations) = (ShiftColumns::new(table), draft.stations());
    let values = Values::new(table, options, draft.unit);
    let station = scope_column(table, &stations);
    let stations_of = |row| scope(table, (row, station), &stations, |name| stations.find(name));
    let period =
        table.find(|it| it.holds(Field::Period) && it.is_numeric() && columns.days.is_none());
    let in_period = period.zip(columns.pairs.first()).map(|(period, it)| [period, it.0, it.1]);
    let names = indices(table.with(Field::Shift).filter(|it| !it.says(Meaning::Break)));
    let rows = open_list(table, "shifts", |row| split_days(table.view.first(row)).is_some());
    let (mut days, mut worked_days) = (Days::ALL, BTreeMap::<_, Vec<_>>::new());
    for &row in &rows {
        if !columns.is_worked(row)? {
            table.ledger().set_aside(table.view.row_region(row), "it is not worked");
            continue;
        }
        let name = names
            .first()
            .and_then(|&it| at(table, row, it).filled())
            .filter(|_| !draft.week.wanted.is_empty());
        let is_wanted = |name: &str| {
            draft.week.wanted.iter().any(|it| it.to_lowercase().contains(&name.to_lowercase()))
        };
        let name = name.map(ListCell::text).filter(|it| !has(it, Meaning::Break) || is_wanted(it));
        let (shift, mut stations) = (name.map(|it| draft.week.shift(it)), stations_of(row)?);
        stations.retain(|it| it.is_some() || shift.is_none());
        if let Some(columns) = in_period {
            add_interval(columns.map(|it| at(table, row, it)), &stations, shift, &values, draft)?;
            continue;
        }
        days = columns.days_of(row, days)?;
        let all = columns.hours(row, days)?;
        let (start, unit) =
            values.calendar("shifts are by day and hour").within(table.view.row_place(row))?;
        let weekday = i32::from(start.weekday().to_monday_zero_offset());
        let monday = -(DAY * weekday + start.duration_since(start.start_of_day()));
        let holders = stations.iter().map(|it| it.map_or(Holder::Shop, Holder::Station));
        for holder in holders.chain(shift.map(Holder::Shift)) {
            for &(days, hours) in &all {
                worked_days
                    .entry(holder)
                    .or_default()
                    .extend(days.iter().filter(|_| !hours.is_break));
                for midnight in days.iter().map(|day| monday + DAY * day as i32) {
                    draft.week.add(holder, Hours { from: midnight + hours.from, ..hours }, unit);
                }
            }
        }
    }
    warn_of_lost_days(table, &worked_days, &stations);

    if in_period.is_none() && columns.days.is_none() && columns.by_day.is_empty() {
        let text = "no column gives the days, so these hours hold on all seven; \
            add a column Days, with Mon-Fri or Mon-Sun";
        table.ledger().warn(&table.region(), text);
    }
    let (mut uses, (starts, ends)) =
        (Uses::default(), columns.pairs.into_iter().unzip::<_, _, Vec<_>, Vec<_>>());
    uses.add(names.clone(), "the shift's name").add(starts, "start").add(ends, "end");
    uses.add(columns.ranges, "hours").add(columns.by_day, "hours").add(station, "station");
    uses.add(columns.days, "days")
        .add(period, "period")
        .add(columns.working, "whether it is worked")
        .report(table);
    names.into_iter().for_each(|column| table.view.take_column(&rows, column));
    draft.week.sources.push(table.region().place());
    Ok(())
}

/// A station's rows replace the shop's. If they are for other days only, they were likely meant to add.
fn warn_of_lost_days(table: &Table, days: &BTreeMap<Holder, Vec<i64>>, stations: &Names) {
    let Some(shop) = days.get(&Holder::Shop).filter(|it| !it.is_empty()) else { return };
    for (holder, own) in days {
        if let &Holder::Station(station) = holder
            && !own.is_empty()
            && own.iter().all(|it| !shop.contains(it))
        {
            let text = format!(
                "{} keeps to its own rows, and so is closed on all days on which the shop works; to add a day, give it rows for the others too, or use a table Overtime",
                quoted(&stations.all[station])
            );
            table.ledger().warn(&table.region(), text);
        }
    }
}

/// Gives the stations of a shop the shifts that their machines name.
pub(crate) fn assign(stations: &Stations, draft: &mut Draft) -> Result<()> {
    let own = draft.stations();
    for (name, machines) in stations.names.all.iter().zip(&stations.machines) {
        let Some((cell, station)) = machines[0].shift.zip(own.named(name)) else { continue };
        let read = cell.read(|text| draft.week.hours_of(&draft.week.find(text)?));
        let (period, open) = cell.table.on_sheet(read)?;
        let open = open.into_iter().map(|(from, to)| (decimal(from), decimal(to)));
        let station = &own.all[station];
        let known = draft.shifts.iter().position(|it| it.machine() == Some(station));
        let rows = known.map(|it| draft.shifts.remove(it));
        let open = open.chain(rows.iter().flat_map(Shifts::open).copied());
        draft.shifts.push(Shifts::new(decimal(period), open).on(station));
    }
    Ok(())
}

/// A row of `period, from, to`, in the unit of the times.
fn add_interval(
    cells: [ListCell; 3],
    stations: &[Option<usize>],
    shift: Option<usize>,
    values: &Values,
    draft: &mut Draft,
) -> Result<()> {
    let [period, from, to] = cells.map(|it| it.read(|cell| values.time(cell).map(decimal)));
    let (period, from, to) = (period?, from?, to?);
    if to <= from || to > period {
        return cells[2].refuse(format!(
            "the shift must end after its start at {from}, and within the period of {period}"
        ));
    }
    let [length, begin, end] = [period, from, to].map(|it| Number::of(it).0);
    let first = shift.map(|it| draft.week.add_in_period(it, length, (begin, end)));
    if let Some(other) = first.filter(|&it| it != length) {
        return cells[0].refuse(format!("an earlier row has the period {}", decimal(other)));
    }
    for name in stations.iter().map(|station| station.map(|it| draft.machines[it].as_str())) {
        let known = draft.shifts.iter().position(|it| it.machine() == name);
        let earlier = known.map(|it| &draft.shifts[it]);
        if let Some(other) = earlier.map(Shifts::period).filter(|&it| it != period) {
            return cells[0].refuse(format!("an earlier row has the period {other}"));
        }
        let open = earlier.into_iter().flat_map(Shifts::open).copied().chain([(from, to)]);
        let shifts = name.into_iter().fold(Shifts::new(period, open), Shifts::on);
        match known {
            Some(index) => draft.shifts[index] = shifts,
            None => draft.shifts.push(shifts),
        }
    }
    Ok(())
}

impl<'a> ShiftColumns<'a> {
    fn new(table: &'a Table<'a>) -> Self {
        let (by_day, mut ranges) = (day_columns(table), hours_columns(table));
        let with_hours = table.find(|it| table.cells(it).any(|cell| split_days(cell).is_some()));
        let days = with_hours.or(days_column(table));
        ranges.retain(|it| !by_day.contains(it) && Some(*it) != days);
        let named =
            days.into_iter().flat_map(|it| table.sample.cells(it)).filter(|it| !it.is_empty());
        let named: Vec<_> = named
            .map(|it| split_days(it).map_or(it, |it| it.0))
            .chain(by_day.iter().map(|&it| table.label(it)))
            .collect();
        let of_kind = |field, is_break| {
            indices(table.with(field).filter(|it| it.says(Meaning::Break) == is_break))
        };
        let pairs_of = |it| of_kind(Field::From, it).into_iter().zip(of_kind(Field::To, it));
        let mut pairs: Vec<_> = pairs_of(false).chain(pairs_of(true)).collect();
        if table.header.labels.is_empty() {
            let clocks = indices(
                table.kept().filter(|it| table.cells(it).any(|cell| time_of_day(cell).is_some())),
            );
            pairs = clocks.as_chunks().0.iter().map(|&[from, to]| (from, to)).collect();
        }
        let says_closed = |it: &Column| {
            it.texts > 0
                && Some(it.index) != days
                && table.cells(it).any(|it| Term::Closed.is_value(it))
        };
        let is_of_hours = |index| {
            by_day.contains(&index)
                || ranges.contains(&index)
                || pairs.iter().any(|it| it.0 == index || it.1 == index)
        };
        let is_labelled =
            |it: &Column| it.terms.has_any(&[Term::Working, Term::Closed, Term::Status]);
        let working = table.find(|it| {
            !is_of_hours(it.index) && Some(it.index) != days && (is_labelled(it) || says_closed(it))
        });
        let (week, is_in_one_cell) = (Week::of(named.into_iter()), with_hours.is_some());
        Self { table, week, days, ranges, by_day, pairs, is_in_one_cell, working }
    }

    fn is_worked(&self, row: usize) -> Result<bool> {
        let Some(cell) = self.working.and_then(|it| at(self.table, row, it).filled()) else {
            return Ok(true);
        };
        let terms = self.table.columns.all[cell.column].terms;
        cell.read(|text| match yes_or_no(text) {
            _ if Term::Closed.is_value(text) => Ok(false),
            Some(answer) => Ok(answer != terms.has(Term::Closed)),
            None if Term::Working.is_value(text) || Term::Up.is_value(text) => Ok(true),
            None if !terms.has_any(&[Term::Working, Term::Closed, Term::Status]) => Ok(true),
            None => Err(fault!(
                "{} does not say whether the row is worked; write yes or no",
                quoted(text)
            )),
        })
    }

    /// An empty cell goes on with the days `above`, as a merged one does.
    fn days_of(&self, row: usize, above: Days) -> Result<Days> {
        let Some(column) = self.days else { return Ok(above) };
        let remedy = "write days such as Mon or Mon-Fri, and put dates among the down times";
        let unknown = |cell| {
            let (cell, nearest) = (quoted(cell), quoted(self.week.nearest(cell)));
            fault!("{cell} is no day of the week, and the nearest is {nearest}; {remedy}")
        };
        let days = |cell| {
            self.week.days(split_days(cell).map_or(cell, |it| it.0)).ok_or_else(|| unknown(cell))
        };
        at(self.table, row, column)
            .read(|cell| if cell.is_empty() { Ok(above) } else { days(cell) })
    }

    fn hours(&self, row: usize, days: Days) -> Result<Vec<(Days, Hours)>> {
        let (table, view) = (self.table, &self.table.view);
        let says_break = |it: &str| {
            has(it, Meaning::Break) && !has(it, Meaning::Shift) && it.split(' ').count() <= 2
        };
        let is_break = view.filled(row).chain(table.titles()).any(says_break);
        let in_one_cell = |column| -> Result<Vec<_>> {
            let cell = at(table, row, column);
            let ranges = cell.read(|it| read_ranges(split_days(it).map_or(it, |it| it.1)))?;
            ranges.into_iter().map(|it| hours_between(it, is_break, cell)).collect()
        };
        let mut own = Vec::new();
        for &(from, to) in &self.pairs {
            // A day without work may say so in one cell, and leave the other empty.
            if ![from, to].map(|it| view.take(row, it)).iter().all(|it| is_closed(it) && *it != "0")
            {
                let [start, end] = [from, to].map(|it| at(table, row, it).read(read_time_of_day));
                own.push(hours_between((start?, end?), is_break, at(table, row, to))?);
            }
        }
        let with_days =
            self.days.filter(|&it| self.is_in_one_cell && split_days(view.get(row, it)).is_some());
        for &column in self.ranges.iter().chain(&with_days) {
            own.extend(in_one_cell(column)?);
        }
        let mut all: Vec<_> =
            own.iter().filter(|_| self.by_day.is_empty()).map(|&it| (days, it)).collect();
        for &column in &self.by_day {
            let days = self.week.days(table.label(column)).unwrap_or_default();
            let is_marked = !own.is_empty() && yes_or_no(view.take(row, column)) == Some(true);
            let hours = if is_marked { own.clone() } else { in_one_cell(column)? };
            all.extend(hours.into_iter().map(|it| (days, it)));
        }
        Ok(all)
    }
}

/// `cell` is that of the end.
fn hours_between(
    (from, to): (SignedDuration, SignedDuration),
    is_break: bool,
    cell: ListCell,
) -> Result<Hours> {
    let is_break = is_break || has(cell.table.label(cell.column), Meaning::Break);
    let length = if to > from { to - from } else { to + DAY - from };
    let is_over_midnight = to < from && !to.is_zero();
    let [start, end, next_day] = [from, to, to + DAY].map(clock_text);
    let hours = length.as_mins() as f64 / 60.0;
    let cause = format!(
        "the shift ends at {end}, before it starts at {start}; if it does run over midnight for {hours} hours, write {next_day}"
    );
    if length.is_negative() || is_over_midnight && length >= REFUSED_NIGHT {
        return cell.refuse(cause);
    }
    if is_over_midnight && length > LONGEST_NIGHT {
        cell.warn(cause);
    }
    if is_over_midnight {
        cell.table
            .ledger()
            .note("a shift that ends earlier in the day than it starts runs over midnight");
    }
    Ok(Hours { from, length, is_break })
}

/// The hours in one cell, which are none on a day without work.
fn read_ranges(cell: &str) -> Result<Vec<(SignedDuration, SignedDuration)>> {
    let ranges = if is_closed(cell) { Some(Vec::new()) } else { hour_ranges(cell) };
    ranges.ok_or_else(|| fault!("{} are no hours; write 06:00-14:00", quoted(cell)))
}

fn is_closed(cell: &str) -> bool {
    is_blank(cell) || yes_or_no(cell) == Some(false)
}
