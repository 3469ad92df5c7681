//! Schedule files read back, to replan from or to check. They may come from other programs.

mod json;
mod table;

use std::collections::HashSet;
use std::path::Path;

use rpfs_core::{Calendar, Decimal, Instance, ParseError, Plan, parse_error};

use crate::base::{
    DateOrder, ReadError, Result, Text, Within, bytes, decode, first_case, name_of, some_of,
};
use crate::cells::workbook;
use crate::json::is_json;
use crate::values::parse_start;
use crate::words::parse_unit;

/// Keys are only ever added to a schedule file, so all releases write the same version.
pub(crate) const SCHEDULE_VERSION: i64 = 1;

/// A schedule as its file has it.
#[derive(Default)]
struct Stored {
    order: Vec<String>,
    operations: Vec<Row>,
    /// Whether it has no list of operations at all.
    is_an_order: bool,
    calendar: Calendar,
    now: Option<Decimal>,
}

/// What a schedule is of.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Shop,
    Plant,
}

/// An operation. Its level, which in a plant is its step, and its copy count from 1.
struct Row {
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
}

/// Reads a schedule file, with its times as `today` counts them, and notes on how it was read.
pub fn read_plan(path: &Path, today: Calendar) -> Result<(Plan, Vec<String>)> {
    read_plan_bytes(&name_of(path), bytes(path)?, today)
}

/// As [`read_plan`], from a file's content. `name` is for messages.
pub fn read_plan_bytes(name: &str, bytes: Vec<u8>, today: Calendar) -> Result<(Plan, Vec<String>)> {
    let mut stored = read_stored(bytes, Kind::Shop, today).within(name)?;
    if stored.order.is_empty() {
        stored.order = order_of(&stored.operations);
    }
    let theirs = stored.calendar;
    let convert = |time| converted(time, theirs.or(today), today.or(theirs));
    let plan = stored.now.map(convert).into_iter().fold(Plan::new(stored.order), Plan::made_at);
    let plan = stored.operations.into_iter().fold(plan, |plan, it| {
        let plan = plan.operation(it.job, it.level - 1, it.machine, it.copy - 1, convert(it.start));
        it.end.map(convert).into_iter().fold(plan, Plan::until)
    });
    Ok((plan, conversion(theirs, today)))
}

/// As [`read_plan`], for a plant.
pub fn read_plant_plan(
    path: &Path,
    today: Calendar,
) -> Result<(Vec<rpfs_plant::Row>, Vec<String>)> {
    read_plant_plan_bytes(&name_of(path), bytes(path)?, today)
}

/// As [`read_plan_bytes`], for a plant.
pub fn read_plant_plan_bytes(
    name: &str,
    bytes: Vec<u8>,
    today: Calendar,
) -> Result<(Vec<rpfs_plant::Row>, Vec<String>)> {
    let Stored { operations, calendar, is_an_order, .. } =
        read_stored(bytes, Kind::Plant, today).within(name)?;
    if is_an_order {
        return Err(not_a_schedule("\"operations\"").within(name));
    }
    let convert = |time| converted(time, calendar.or(today), today.or(calendar));
    let rows = operations.into_iter().map(|it| {
        let [machine, operator] =
            [it.machine, it.operator].map(|it| Some(it).filter(|it| !it.is_empty()));
        let (start, end) = (convert(it.start), convert(it.end.unwrap_or(it.start)));
        rpfs_plant::Row { job: it.job, step: it.level, machine, operator, start, end }
    });
    Ok((rows.collect(), conversion(calendar, today)))
}

fn read_stored(bytes: Vec<u8>, kind: Kind, today: Calendar) -> Result<Stored> {
    if workbook::is_workbook(&bytes) {
        return table::read_xlsx(&bytes, kind);
    }
    let Text { content, .. } = decode(bytes, None)?;
    if is_json(&content) {
        json::read(&content, kind)
    } else {
        table::read_csv(&content, kind, today)
    }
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
