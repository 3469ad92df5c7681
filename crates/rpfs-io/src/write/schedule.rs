//! Schedules as JSON, CSV or xlsx.

use std::borrow::Cow;
use std::io::{self, Write};

use rpfs_core::{Objective, Outcome, Time, Timetable};

use super::file::Format;
use super::json::{Document, Object};
use super::result::{Field, fields};
use super::sheet::{Sheet, Value, guard_text, number, write_csv};
use crate::plan::SCHEDULE_VERSION;

/// A schedule's jobs and operations, for one format.
pub struct ScheduleTables<'a> {
    pub(super) outcome: &'a Outcome<'a>,
    pub(super) format: Format,
    pub(super) jobs: Sheet<'a>,
    pub(super) operations: Sheet<'a>,
    /// Whether all names are.
    pub(super) is_ascii: bool,
}

impl<'a> ScheduleTables<'a> {
    /// Those of a shop.
    pub fn of_shop(timetable: &'a Timetable<'a>, outcome: &'a Outcome<'a>, format: Format) -> Self {
        let (tables, instance) =
            (Tables { timetable, outcome, is_flat: format == Format::Csv }, timetable.instance());
        let jobs = (0..instance.jobs()).map(|job| instance.job_name(job));
        let is_ascii = jobs
            .chain((0..instance.machines()).map(|it| instance.machine_name(it)))
            .all(str::is_ascii);
        Self { outcome, format, jobs: tables.jobs(), operations: tables.operations(), is_ascii }
    }

    /// Writes them as CSV, or else as JSON.
    pub fn write(self, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Csv {
            // Without this mark Excel takes UTF-8 for the local code page.
            write!(out, "{}", if self.is_ascii { "" } else { "\u{feff}" })?;
            return write_csv(vec![self.operations], out);
        }
        let mut document = Document::new(out);
        document.field("version", SCHEDULE_VERSION)?;
        for (key, field) in fields(self.outcome) {
            document.on_a_new_line().field(key, field)?;
        }
        for Sheet { name, header, rows } in [self.jobs, self.operations] {
            let objects = rows.map(|row| Object(header.iter().zip(row).collect()));
            document.on_a_new_line().lines(&name.to_lowercase(), objects)?;
        }
        document.end()
    }

    /// The sheets of a plan's workbook that scripts and replanning read: Jobs, Operations and Result.
    pub fn sheets(self) -> [Sheet<'a>; 3] {
        [self.jobs, self.operations, result(self.outcome)]
    }
}

#[derive(Clone, Copy)]
struct Tables<'a> {
    timetable: &'a Timetable<'a>,
    outcome: &'a Outcome<'a>,
    /// CSV has one table, so each operation's row carries its job's summary.
    is_flat: bool,
}

pub(super) type Fields<'a> = Vec<(&'static str, Value<'a>)>;

impl<'a> Tables<'a> {
    fn name(self, name: &'a str) -> Value<'a> {
        Value::Text(if self.is_flat { guard_text(name) } else { name.into() })
    }

    fn time(self, time: impl Into<Option<Time>>) -> Value<'a> {
        time.into().map(|time| self.timetable.instance().in_units(time)).into()
    }

    fn dates(self, fields: &mut Fields<'a>, times: &[(&'static str, Option<Time>)]) {
        let instance = self.timetable.instance();
        let calendar = instance.calendar();
        let date = |time: Option<Time>| calendar.date(instance.in_units(time?));
        let dates =
            times.iter().map(|&(key, time)| (key, date(time).map_or(Value::Empty, Value::Date)));
        fields.extend(dates.filter(|_| calendar.has_dates()));
    }

    fn summary(self, job: usize) -> Fields<'a> {
        let timetable = self.timetable;
        let counts =
            timetable.instance().has_due_dates() || self.outcome.objective != Objective::Makespan;
        let tardiness = counts.then(|| timetable.tardiness(job));
        vec![
            ("completion", self.time(timetable.completion(job))),
            ("due", self.time(timetable.instance().due(job))),
            ("tardiness", self.time(tardiness)),
        ]
    }

    fn summary_dates(self, fields: &mut Fields<'a>, job: usize) {
        let timetable = self.timetable;
        let (completion, due) = (Some(timetable.completion(job)), timetable.instance().due(job));
        self.dates(fields, &[("completion_date", completion), ("due_date", due)]);
    }

    /// By job: where the order names it, which is once or once for each level.
    fn positions(self) -> Vec<Vec<usize>> {
        let timetable = self.timetable;
        let mut positions = vec![Vec::new(); timetable.instance().jobs()];
        timetable.completions().order().enumerate().for_each(|(at, job)| positions[job].push(at));
        positions
    }

    fn jobs(self) -> Sheet<'a> {
        let (timetable, instance) = (self.timetable, self.timetable.instance());
        let positions = self.positions();
        let rows = timetable.jobs().into_iter().map(move |job| {
            let name = self.name(instance.job_name(job));
            let mut fields = vec![("position", number(positions[job][0])), ("job", name)];
            fields.extend(self.summary(job));
            fields.push(("release", self.time(instance.release(job))));
            fields.push(("weight", instance.weight(job).into()));
            self.summary_dates(&mut fields, job);
            let details = self.outcome.job_details;
            let columns = [("product", &details.product), ("quantity", &details.quantity)];
            for (key, column) in columns {
                fields.extend(column.as_ref().map(|it| (key, (&it.values[job]).into())));
            }
            fields
        });
        sheet("Jobs", rows)
    }

    fn operations(self) -> Sheet<'a> {
        let (timetable, instance) = (self.timetable, self.timetable.instance());
        let positions = self.positions();
        let rows = timetable.operations().map(move |it| {
            let (start, end) = (Some(it.start), Some(it.end));
            let mention = if instance.interleaves() { it.level } else { 0 };
            let mut fields = vec![
                ("position", number(positions[it.job][mention])),
                ("job", self.name(instance.job_name(it.job))),
                ("level", number(it.level)),
                ("machine", self.name(instance.machine_name(it.machine))),
                ("start", self.time(start)),
                ("end", self.time(end)),
            ];
            // Scripts find columns by their place, so each new one goes after all others.
            if self.is_flat {
                fields.extend(self.summary(it.job));
            }
            fields.push(("setup", self.time(it.setup)));
            self.dates(&mut fields, &[("start_date", start), ("end_date", end)]);
            if self.is_flat {
                self.summary_dates(&mut fields, it.job);
            }
            fields.push(("copy", number(it.copy)));
            if self.is_flat && instance.now().is_some() {
                fields.push(("now", self.time(instance.now())));
            }
            fields
        });
        sheet("Operations", rows)
    }
}

/// The order and the overruns are left to the other sheets: they may be too long for one cell.
fn result<'a>(outcome: &Outcome) -> Sheet<'a> {
    let rows = fields(outcome).into_iter().flat_map(|(key, field)| {
        let values = match field {
            Field::Number(digits) if key != "seed" => {
                // A mean has more decimals than an exact number.
                let rounded = || format!("{:.6}", digits.parse::<f64>().ok()?).parse().ok();
                vec![digits.parse().ok().or_else(rounded).map_or(digits.into(), Value::Number)]
            }
            Field::Text(it) | Field::Number(it) => vec![it.into()],
            Field::List(_) if key == "order" => Vec::new(),
            Field::Objects(_) | Field::Named(_) => Vec::new(),
            Field::Numbers(items) => items
                .iter()
                .filter_map(|it| format!("{it:.6}").parse().ok())
                .map(Value::Number)
                .collect(),
            Field::List(items) => items.into_iter().map(Value::from).collect(),
        };
        values.into_iter().map(move |value| vec![("key", key.into()), ("value", value)])
    });
    sheet("Result", rows)
}

/// Takes the header from the first row.
pub(super) fn sheet<'a>(
    name: &'static str,
    rows: impl Iterator<Item = Fields<'a>> + 'a,
) -> Sheet<'a> {
    let mut rows = rows.peekable();
    let header = rows.peek().into_iter().flatten().map(|&(key, _)| Cow::from(key)).collect();
    let rows = Box::new(rows.map(|row| row.into_iter().map(|(_, value)| value).collect()));
    Sheet { name, header, rows }
}
