//! What the floor has typed into the lists of a plan's workbook.

use std::collections::{BTreeMap, HashMap};

use rpfs_core::{Calendar, DateTime, Decimal};
use rpfs_plant::{Moment, Report};

use super::{Kind, Row, Stored, is_about, nearest_date, number};
use crate::base::{ReadError, Result, quoted};
use crate::cells::Sheet;
use crate::values::{is_clock, time_of_day, with_units};

/// A list has one of these. Older ones have `Done`.
const TYPED: [&str; 4] = ["started", "finished", "minutes left", "done"];
const TICKS: [&str; 9] = ["x", "y", "yes", "ok", "done", "true", "✓", "✔", "☑"];

/// The reports in these sheets, with their times as the plan counts them.
pub(super) fn reports(sheets: &[Sheet], plan: &Stored) -> Result<Vec<Report>> {
    let places = plan.places();
    let steps = plan.operations.iter().zip(&places).enumerate().map(|(index, (it, place))| {
        ((it.job.trim(), it.number.clone().unwrap_or_else(|| place.to_string())), index)
    });
    let (steps, mut reports): (HashMap<_, _>, _) = (steps.collect(), BTreeMap::<_, Report>::new());
    for sheet in sheets {
        let mut rows = sheet.grid.rows();
        let headers = rows
            .by_ref()
            .take(40)
            .map(|row| Vec::from_iter(row.cells().map(|it| it.trim().to_lowercase())));
        let has =
            |header: &[String], labels: &[&str]| header.iter().any(|it| labels.contains(&&**it));
        let Some(header) = { headers }.find(|it| has(it, &["step"]) && has(it, &TYPED)) else {
            continue;
        };
        for row in rows {
            let cell = |label: &str| {
                header.iter().position(|it| it == label).map_or("", |it| row.get(it).trim())
            };
            let place = format!("sheet {}, row {}", quoted(&sheet.name), row.number);
            let job = Some(cell("order")).filter(|it| !it.is_empty()).unwrap_or(cell("job"));
            let step = cell("step").split(" of ").next().unwrap_or_default();
            let Some(&index) = steps.get(&(job, step.into())) else {
                if TYPED.iter().any(|it| !cell(it).is_empty() && !cell(it).eq_ignore_ascii_case(it))
                {
                    let cause = format!("the plan has no step {} of {}", quoted(step), quoted(job));
                    return Err(ReadError::at(place, cause));
                }
                continue;
            };
            let line = Line { plan, planned: &plan.operations[index], cell: &cell, place: &place };
            if let Some(report) = line.report(index)? {
                let merged = match reports.remove(&index) {
                    Some(other) => merged(other, report)?,
                    None => report,
                };
                reports.insert(index, merged);
            }
        }
    }
    Ok(reports.into_values().collect())
}

/// A step stands in the list of its machine and in that of its operator.
pub(super) fn merged(first: Report, second: Report) -> Result<Report> {
    fn either<T: PartialEq>(first: Option<T>, second: Option<T>) -> Option<Option<T>> {
        (first.is_none() || second.is_none() || first == second).then(|| first.or(second))
    }
    let fault = ReadError::at(
        &second.place,
        format!("this disagrees with {}, which is the same step", first.place),
    );
    let both = || {
        Some(Report {
            machine: either(first.machine, second.machine)?,
            operator: either(first.operator, second.operator)?,
            started: either(first.started, second.started)?,
            finished: either(first.finished, second.finished)?,
            left: either(first.left, second.left)?,
            end: either(first.end, second.end)?,
            ..first
        })
    };
    both().ok_or(fault)
}

/// A row of a list.
struct Line<'a> {
    plan: &'a Stored,
    planned: &'a Row,
    cell: &'a dyn Fn(&str) -> &'a str,
    place: &'a str,
}

impl Line<'_> {
    /// What the row says beyond what was printed in it.
    fn report(&self, row: usize) -> Result<Option<Report>> {
        let Self { plan, planned, cell, .. } = *self;
        let (start, end) =
            (planned.start, planned.planned_end.or(planned.end).unwrap_or(planned.start));
        let has_begun = plan.source_of(planned).is_some();
        let is_over = has_begun && planned.left.is_none() && plan.now.is_none_or(|now| end <= now);
        let started =
            self.moment("started", start)?.filter(|&it| !has_begun || it != Moment::At(start));
        let mut finished = self.moment("finished", end)?;
        if !["", "begun"].contains(&cell("done")) {
            finished = finished.or(self.moment("done", end)?);
        }
        let finished =
            finished.filter(|it| !is_over || ![Moment::At(end), Moment::AsPlanned].contains(it));
        let left = self.left()?.filter(|&it| Some(it) != planned.left);
        let end = match self.moment("end", end) {
            Ok(Some(Moment::At(edited))) if edited != end => Some(edited),
            _ => None,
        };
        let copy = planned.copy.to_string();
        let is_planned = |it: &str| match plan.kind {
            Kind::Shop => it == planned.machine.trim() || it.rsplit('#').next() == Some(&copy),
            Kind::Plant => it == planned.machine.trim() || planned.machine.is_empty(),
        };
        let machine = Some(cell("machine")).filter(|it| !it.is_empty() && !is_planned(it));
        let operator =
            Some(cell("operator")).filter(|it| !it.is_empty() && *it != planned.operator.trim());
        let is_typed = started.or(finished).is_some() || left.or(end).is_some();
        let (place, machine, operator) =
            (self.place.into(), machine.map(Into::into), operator.map(Into::into));
        Ok(is_typed.then_some(Report {
            place,
            row,
            machine,
            operator,
            started,
            finished,
            left,
            end,
        }))
    }

    /// A cell that shows the `planned` time, to the minute, gives that exactly.
    fn moment(&self, label: &str, planned: Decimal) -> Result<Option<Moment>> {
        let (text, calendar) = ((self.cell)(label), self.plan.calendar);
        let of_day =
            |date: DateTime| Moment::OfDay(date.duration_since(date.start_of_day()).as_secs());
        let moment = match nearest_date(text, calendar.date(planned)) {
            _ if text.is_empty() => return Ok(None),
            _ if TICKS.contains(&&*text.to_lowercase()) => Some(Moment::AsPlanned),
            _ if !calendar.has_dates() => number(text).map(Moment::At),
            _ if is_clock(text) => time_of_day(text).map(|it| Moment::OfDay(it.as_secs())),
            // A spreadsheet gives a time that is typed alone the first day of its calendar.
            Some(date) if date.year() < 1905 => Some(of_day(date)),
            Some(date) if is_about(calendar.date(planned), Some(date)) => Some(Moment::At(planned)),
            date => date.and_then(|it| calendar.time(it)).map(Moment::At),
        };
        let what =
            if calendar.has_dates() { "a date with its time, a time of day" } else { "a number" };
        moment.map(Some).ok_or_else(|| self.fault(label, &format!("{what}, or an x")))
    }

    fn left(&self) -> Result<Option<Decimal>> {
        let (text, Calendar { unit, .. }) = ((self.cell)("minutes left"), self.plan.calendar);
        let in_units = |number: Decimal, seconds: i64| {
            number.floor_units(6) * i128::from(seconds)
                / i128::from(unit.map_or(60, |it| it.seconds()))
        };
        let with_unit = || {
            with_units(text)?
                .into_iter()
                .map(|(it, unit)| Some(in_units(number(it)?, unit.seconds())))
                .sum()
        };
        let as_clock = || {
            time_of_day(text).filter(|_| is_clock(text)).map(|it| in_units(1.into(), it.as_secs()))
        };
        match number(text).map(|it| in_units(it, 60)).or_else(with_unit).or_else(as_clock) {
            _ if text.is_empty() => Ok(None),
            Some(millionths @ 0..) => Ok(Some(Decimal::new((millionths + 500) / 1000, 3))),
            _ => Err(self.fault("minutes left", "a number of minutes")),
        }
    }

    fn fault(&self, label: &str, what: &str) -> ReadError {
        let place =
            format!("{}, column \"{}{}\"", self.place, label[..1].to_uppercase(), &label[1..]);
        ReadError::at(place, format!("{} is not {what}", quoted((self.cell)(label))))
    }
}
