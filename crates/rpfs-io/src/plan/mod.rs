//! Schedule files read back, to replan from or to check. They may come from other programs.

mod ends;
mod json;
mod lists;
mod table;

use std::collections::HashSet;
use std::path::Path;

use rpfs_core::{Calendar, DateTime, Decimal, Instance, ParseError, Plan, Unit, parse_error};
use rpfs_plant::plant::Source;
use rpfs_plant::{Moment, PlanRow, Report};

use crate::base::{
    DateOrder, ReadError, Result, Text, Within, bytes, decode, first_case, name_of, some_of,
};
use crate::cells::workbook;
use crate::json::is_json;
use crate::values::{parse_start, with_units};
use crate::words::parse_unit;

/// Keys are only ever added to a schedule file, so all releases write the same version.
pub(crate) const SCHEDULE_VERSION: i64 = 1;

/// A schedule as its file has it.
#[derive(Clone, Debug, Default)]
struct Stored {
    kind: Kind,
    order: Vec<String>,
    operations: Vec<Row>,
    /// Whether it has no list of operations at all.
    is_an_order: bool,
    calendar: Calendar,
    now: Option<Decimal>,
    /// Each job with its completion.
    completions: Vec<(String, Decimal)>,
    reports: Vec<Report>,
}

/// What a schedule is of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Kind {
    #[default]
    Shop,
    Plant,
}

/// An operation. Its level, which in a plant is its step, and its copy count from 1.
#[derive(Clone, Debug, Default)]
struct Row {
    /// Its row in a table, or its place in a list.
    line: usize,
    /// Its place in the order, where a table has that.
    position: Option<usize>,
    job: String,
    level: usize,
    /// In a plant, these are empty where there is none.
    machine: String,
    operator: String,
    copy: usize,
    start: Decimal,
    /// Replanning does without it.
    end: Option<Decimal>,
    /// The end once more, and as a date. Where they differ, somebody has edited it.
    planned_end: Option<Decimal>,
    end_date: String,
    /// As in a [`PlanRow`].
    number: Option<String>,
    source: Option<Source>,
    left: Option<Decimal>,
}

/// A schedule file of a shop or a plant, with what has been typed into it.
#[derive(Clone, Debug)]
pub struct PlanFile {
    name: String,
    stored: Stored,
    /// How the instance counts its times.
    today: Calendar,
}

impl PlanFile {
    /// Reads a file for an instance that is a plant or not. It may be a plan of the other.
    pub fn read(path: &Path, today: Calendar, is_for_a_plant: bool) -> Result<Self> {
        Self::of_bytes(&name_of(path), bytes(path)?, today, is_for_a_plant)
    }

    /// The same from a file's content. `name` is for messages.
    pub fn of_bytes(
        name: &str,
        bytes: Vec<u8>,
        today: Calendar,
        is_for_a_plant: bool,
    ) -> Result<Self> {
        let kinds =
            if is_for_a_plant { [Kind::Plant, Kind::Shop] } else { [Kind::Shop, Kind::Plant] };
        let mut stored = read_stored(bytes, kinds, today).within(name)?;
        stored.add_edited_ends(today).within(name)?;
        Ok(Self { name: name.into(), stored, today })
    }

    /// Whether its rows are steps of a plant.
    pub fn is_of_a_plant(&self) -> bool {
        self.stored.kind == Kind::Plant
    }

    /// What was typed into it, each with the index of its row.
    pub fn reports(&self) -> &[Report] {
        &self.stored.reports
    }

    /// The moment from which it plans, as a date if it has those.
    pub fn now(&self) -> Option<String> {
        self.stored.now.map(|it| self.stored.calendar.show(it))
    }

    /// A note, if its times are converted.
    pub fn notes(&self) -> Vec<String> {
        conversion(self.stored.calendar, self.today)
    }

    fn converted(&self, time: Decimal) -> Decimal {
        let (theirs, today) = (self.stored.calendar, self.today);
        converted(time, theirs.or(today), today.or(theirs))
    }

    /// As the plan of a shop, with its rows in the same order.
    pub fn of_a_shop(&self) -> Result<Plan> {
        let (stored, convert) = (&self.stored, |time| self.converted(time));
        if self.is_of_a_plant() {
            return Err(ReadError::new("this is a plant's schedule: it has steps, and no levels")
                .within(&self.name));
        }
        let order = if stored.order.is_empty() {
            order_of(&stored.operations)
        } else {
            stored.order.clone()
        };
        let plan = stored.now.map(convert).into_iter().fold(Plan::new(order), Plan::made_at);
        Ok(stored.operations.iter().fold(plan, |plan, it| {
            let plan =
                plan.operation(&it.job, it.level - 1, &it.machine, it.copy - 1, convert(it.start));
            it.end.map(convert).into_iter().fold(plan, Plan::until)
        }))
    }

    /// As the plan of a plant, which a shop's can be too.
    pub fn of_a_plant(&self) -> Result<rpfs_plant::Plan> {
        let (stored, convert) = (&self.stored, |time| self.converted(time));
        if stored.is_an_order {
            return Err(not_a_schedule("\"operations\"").within(&self.name));
        }
        let length = |it: Decimal| {
            Decimal::new(convert(it).floor_units(6) - convert(Decimal::ZERO).floor_units(6), 6)
        };
        let rows = stored.operations.iter().zip(stored.places()).map(|(it, step)| {
            let [machine, operator] =
                [&it.machine, &it.operator].map(|it| (!it.is_empty()).then(|| it.clone()));
            let (start, end) = (convert(it.start), convert(it.end.unwrap_or(it.start)));
            PlanRow {
                row: rpfs_plant::Row { job: it.job.clone(), step, machine, operator, start, end },
                copy: (stored.kind == Kind::Shop).then(|| it.copy - 1),
                number: it.number.clone(),
                source: stored.source_of(it),
                left: it.left.map(length),
            }
        });
        let moment = |it| if let Moment::At(time) = it { Moment::At(convert(time)) } else { it };
        let reports = stored.reports.iter().cloned().map(|it| Report {
            place: format!("{}, {}", self.name, it.place),
            started: it.started.map(moment),
            finished: it.finished.map(moment),
            left: it.left.map(length),
            end: it.end.map(convert),
            ..it
        });
        let completions = stored.completions.iter().map(|(job, end)| (job.clone(), convert(*end)));
        let (rows, now) = (rows.collect(), stored.now.map(convert));
        Ok(rpfs_plant::Plan {
            rows,
            now,
            completions: completions.collect(),
            reports: reports.collect(),
        })
    }
}

impl Stored {
    /// By row: its place in its job's route, from 1.
    fn places(&self) -> Vec<usize> {
        let rows = &self.operations;
        let mut places: Vec<_> = rows.iter().map(|it| it.level).collect();
        if self.kind == Kind::Shop {
            let mut order: Vec<_> = (0..rows.len()).collect();
            order.sort_by_key(|&it| (&rows[it].job, rows[it].level, rows[it].start));
            for route in order.chunk_by(|&a, &b| rows[a].job == rows[b].job) {
                route.iter().zip(1..).for_each(|(&row, place)| places[row] = place);
            }
        }
        places
    }

    /// A shop's plan has a past only by assuming that an earlier one was kept.
    fn source_of(&self, row: &Row) -> Option<Source> {
        let is_past = self.kind == Kind::Shop && self.now.is_some_and(|now| row.start < now);
        row.source.or(is_past.then_some(Source::Assumed))
    }
}

fn number(cell: &str) -> Option<Decimal> {
    parse_time(&cell.replace(',', ".")).ok()
}

/// Dates are written to the second, and a spreadsheet may cut them to the minute.
fn is_about(exact: Option<DateTime>, written: Option<DateTime>) -> bool {
    exact.zip(written).is_some_and(|(exact, written)| {
        let most = if written.second() == 0 { 59 } else { 1 };
        (-1..=most).contains(&exact.duration_since(written).as_secs())
    })
}

/// A date as text. Where day and month could be either way round, the one nearer to `planned`.
fn nearest_date(text: &str, planned: Option<DateTime>) -> Option<DateTime> {
    let orders = [DateOrder::DayFirst, DateOrder::MonthFirst];
    let dates = orders.into_iter().filter_map(|it| parse_start(text, Some(it)).ok());
    dates.min_by_key(|&it| planned.map(|planned| it.duration_since(planned).abs()))
}

/// Tries both kinds. The fault is that of the first, unless the file has no rows of that kind.
fn read_stored(bytes: Vec<u8>, kinds: [Kind; 2], today: Calendar) -> Result<Stored> {
    if workbook::is_workbook(&bytes) {
        return table::read_xlsx(&bytes, kinds, today);
    }
    let Text { content, .. } = decode(bytes, None)?;
    let read = |kind| match is_json(&content) {
        true => json::read(&content, kind),
        false => table::read_csv(&content, kind, today),
    };
    let marks = kinds.map(|it| content.contains(if it == Kind::Shop { "level" } else { "step" }));
    read(kinds[0]).or_else(|fault| {
        read(kinds[1]).map_err(|other| if marks == [false, true] { other } else { fault })
    })
}

/// A note, if a plan's calendar is not today's.
fn conversion(theirs: Calendar, today: Calendar) -> Vec<String> {
    let (from, to) = (describe(theirs.or(today)), describe(today.or(theirs)));
    let outcome = first_case([
        (from != to, format!("are converted to times{to}")),
        (today.or(theirs) != today, "the instance's are taken to be so too".into()),
    ]);
    Vec::from_iter(outcome.map(|it| format!("the plan's times are{from}, and {it}")))
}

/// The jobs by the positions of their rows or, without those, each level of each job as it starts.
fn order_of(rows: &[Row]) -> Vec<String> {
    let mut sorted: Vec<_> = rows.iter().collect();
    sorted.sort_by_key(|it| (it.position, it.start));
    let mut seen = HashSet::new();
    sorted.retain(|it| seen.insert((&it.job, it.position.unwrap_or(it.level))));
    sorted.into_iter().map(|it| it.job.clone()).collect()
}

/// A time that a program computed in floating point may have more decimals than mean anything.
fn parse_time(text: &str) -> Result<Decimal, ParseError> {
    let rounded = || format!("{:.6}", text.parse::<f64>().ok()?).parse().ok();
    text.parse().or_else(|fault| rounded().ok_or(fault))
}

/// Notes that name the jobs that only the plan has, and those that only the instance has.
pub fn plan_changes(plan: &Plan, instance: &Instance) -> Vec<String> {
    let added = plan.added(instance).into_iter().map(|job| instance.job_name(job)).collect();
    let lists = [
        ("dropped, as the instance lacks them", plan.dropped(instance)),
        ("inserted, as the plan lacks them", added),
    ];
    let lists = lists.into_iter().filter(|(_, jobs)| !jobs.is_empty());
    lists.map(|(what, jobs)| format!("jobs {what}: {}", some_of(jobs))).collect()
}

/// A moment, given as a time or as a date.
pub fn parse_moment(
    text: &str,
    calendar: Calendar,
    dates: Option<DateOrder>,
) -> Result<Decimal, ParseError> {
    let fault = |problem: &str| parse_error(text, problem);
    let is_ambiguous = || parse_start(text, Some(DateOrder::DayFirst)).is_ok();
    let time = match (text.trim().parse(), parse_start(text, dates).map(|it| calendar.time(it))) {
        (Ok(time), _) | (_, Ok(Some(time))) => Ok(time),
        (_, Ok(None)) => Err("is a date, and the instance has none; give --start and --unit"),
        _ if is_ambiguous() => {
            Err("may have the day or the month first; say which with --dates dmy|mdy")
        }
        _ => Err("is neither a number nor a date such as 2027-01-04 08:00"),
    };
    let time = time.map_err(fault)?;
    if time < Decimal::ZERO {
        return Err(fault(&format!("is before the start, which is {}", calendar.show(0.into()))));
    }
    rpfs_core::thousandths(time).map_err(|cause| fault(&format!("cannot be used: {cause}")))?;
    Ok(time)
}

/// A length of time: a number in the instance's unit, or one such as `8h` or `1 d 4 h`.
pub fn parse_length(text: &str, calendar: Calendar) -> Result<Decimal, ParseError> {
    let fault = |problem: &str| parse_error(text, problem);
    let in_seconds = |(number, unit): (&str, Unit)| {
        Some(self::number(number)?.floor_units(6) * i128::from(unit.seconds()))
    };
    let seconds = || with_units(text.trim())?.into_iter().map(in_seconds).sum::<Option<i128>>();
    let length = match (text.trim().parse(), seconds(), calendar.unit) {
        (Ok(length), ..) => length,
        (_, Some(seconds), Some(unit)) => {
            Decimal::new(seconds / i128::from(unit.seconds()) / 1000, 3)
        }
        (_, Some(_), None) => {
            return Err(fault(
                "has a unit, and the instance has none; give --unit, or a bare number",
            ));
        }
        _ => return Err(fault("is no length of time such as 8h, 90min or 2d")),
    };
    let thousandths = rpfs_core::thousandths(length)
        .map_err(|cause| fault(&format!("cannot be used: {cause}")))?;
    if thousandths < 0 { Err(fault("is negative")) } else { Ok(length) }
}

/// The calendar of a file that states this `start` and `unit`.
fn stated(start: Option<&str>, unit: Option<&str>) -> Result<Calendar> {
    let date = |text: &str| parse_start(text, None).map_err(|_| parse_error(text, "is not a date"));
    Ok(Calendar {
        start: start.map(date).transpose().map_err(|it| ReadError::at("start", it))?,
        unit: unit.map(parse_unit).transpose().map_err(|it| ReadError::at("unit", it))?,
    })
}

fn describe(calendar: Calendar) -> String {
    let unit = calendar.unit.map(|unit| format!(" in {unit}"));
    unit.into_iter().chain(calendar.date_text(0.into()).map(|it| format!(" from {it}"))).collect()
}

/// A time that needs more than three decimals keeps six. If its operation has begun, replanning
/// then refuses it.
fn converted(time: Decimal, from: Calendar, to: Calendar) -> Decimal {
    let [old, new] = [from, to].map(|it| i128::from(it.unit.map_or(1, |unit| unit.seconds())));
    let later =
        from.start.zip(to.start).map_or(0, |(from, to)| from.duration_since(to).as_micros());
    Decimal::new(time.floor_units(6).saturating_mul(old).saturating_add(later).div_euclid(new), 6)
}

fn not_a_schedule(lacks: &str) -> ReadError {
    ReadError::new(format!("this is not a schedule in .json, .csv or .xlsx: it has no {lacks}"))
}
