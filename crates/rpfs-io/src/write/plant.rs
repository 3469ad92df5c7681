//! A plant as JSON, the tables of its schedule, and the verdict on one.

use std::io::{self, Write};

use rpfs_core::{Decimal, Objective, Outcome};
use rpfs_plant::{Plant, Row, Timetable};

use super::file::Format;
use super::json::{Document, Object};
use super::result::{Fault, write_found};
use super::schedule::{Fields, ScheduleTables, sheet};
use super::sheet::{Value, guard_text, number};

/// Writes version 3 of the JSON format.
pub fn write_plant(plant: &Plant, out: &mut dyn Write) -> io::Result<()> {
    let (mut document, stated, calendar) = (Document::new(out), &plant.stated, plant.calendar());
    document.field("version", 3)?;
    document.field("name", plant.name())?;
    document.optional("start", calendar.start.map(|it| it.to_string()))?;
    document.optional("unit", calendar.unit.map(|it| it.to_string()))?;
    document.optional("now", stated.now)?;
    document.optional("shifts", Some(&stated.shifts).filter(|it| !it.0.is_empty()))?;
    document.optional("down", Some(&stated.down).filter(|it| !it.is_empty()))?;
    document.on_a_new_line().lines("machines", stated.machines.iter())?;
    if !stated.operators.is_empty() {
        document.on_a_new_line().lines("operators", stated.operators.iter())?;
    }
    if plant.stated_setups().next().is_some() {
        document.on_a_new_line().lines("setups", plant.stated_setups())?;
    }
    document.on_a_new_line().lines("jobs", plant.stated_jobs())?;
    document.end()
}

/// Writes the verdict on a plant's schedule as one line of JSON.
pub fn write_plant_verdict(
    plant: &Plant,
    objective: Objective,
    verdict: &Result<Timetable, Vec<rpfs_plant::Fault>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    fn row(it: &Row) -> Object<&str, Value<'_>> {
        Object(vec![
            ("job", it.job.as_str().into()),
            ("step", Decimal::from(it.step as u64).into()),
            ("machine", it.machine.as_deref().into()),
            ("operator", it.operator.as_deref().into()),
            ("start", it.start.into()),
            ("end", it.end.into()),
        ])
    }
    let faults = verdict.as_ref().err().into_iter().flatten();
    let faults = faults.map(|it| Fault {
        rule: it.rule.name(),
        message: &it.message,
        operations: it.operations.iter().map(row).collect(),
    });
    let found = verdict.as_ref().ok().map(|it| [it.value(objective), it.overrun()]);
    write_found((plant.name(), objective), found, faults.collect(), out)
}

impl<'a> ScheduleTables<'a> {
    /// Those of a plant.
    pub fn of_plant(
        timetable: &'a Timetable<'a>,
        outcome: &'a Outcome<'a>,
        format: Format,
    ) -> Self {
        let (plant, calendar) = (timetable.plant(), outcome.calendar);
        let date = move |time: Option<Decimal>| {
            time.and_then(|it| calendar.date(it)).map_or(Value::Empty, Value::Date)
        };
        let has_tardiness = plant.has_due_dates() || outcome.objective != Objective::Makespan;
        let jobs = timetable.jobs().into_iter().enumerate().map(move |(position, job)| {
            let mut fields: Fields = vec![
                ("position", number(position)),
                ("job", job.name.into()),
                ("completion", job.completion.into()),
                ("due", job.due.into()),
                ("tardiness", has_tardiness.then_some(job.tardiness).into()),
                ("release", job.release.into()),
                ("weight", job.weight.into()),
            ];
            let dates =
                [("completion_date", date(Some(job.completion))), ("due_date", date(job.due))];
            fields.extend(dates.into_iter().filter(|_| calendar.has_dates()));
            fields
        });

        let name = move |name: Option<&str>| {
            Value::from(name.map(|it| {
                if format == Format::Csv { guard_text(it).into_owned() } else { it.into() }
            }))
        };
        let has_a_past = plant.steps.iter().any(|it| it.actual.is_some());
        let rows = timetable.operations().map(move |it| {
            let Row { job, step, machine, operator, start, end } = it.row;
            let (has_dates, is_flat) = (calendar.has_dates(), format == Format::Csv);
            let fields = [
                (true, "job", name(Some(&job))),
                (true, "step", number(step - 1)),
                (true, "name", name(it.name)),
                (true, "station", name(it.station)),
                (true, "machine", name(machine.as_deref())),
                (true, "operator", name(operator.as_deref())),
                (true, "start", start.into()),
                (true, "end", end.into()),
                (true, "setup", it.setup.into()),
                (true, "past", Value::Flag(it.is_past)),
                (has_dates, "start_date", date(Some(start))),
                (has_dates, "end_date", date(Some(end))),
                (true, "planned_end", end.into()),
                (it.number.is_some(), "number", name(it.number)),
                (has_a_past, "source", it.source.map(|it| it.name()).into()),
                (has_a_past, "left", it.left.into()),
                (is_flat && outcome.now.is_some(), "now", outcome.now.into()),
            ];
            fields
                .into_iter()
                .filter_map(|(is_there, key, value)| is_there.then_some((key, value)))
                .collect()
        });
        let mut operations = sheet("Operations", rows);
        if operations.header.is_empty() {
            operations.header =
                ["job", "step", "machine", "operator", "start", "end"].map(Into::into).into();
        }
        let others = plant
            .stations
            .iter()
            .map(|it| &*it.name)
            .chain(plant.steps.iter().filter_map(|it| it.name.as_deref()));
        let mut names = plant
            .job_names()
            .chain(plant.machine_names())
            .chain(plant.operator_names())
            .chain(others);
        Self {
            outcome,
            format,
            jobs: sheet("Jobs", jobs),
            operations,
            is_ascii: names.all(str::is_ascii),
        }
    }
}
