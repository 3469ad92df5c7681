//! The plan as a workbook: lists for people, beside the tables that scripts read.

mod causes;
mod changes;
mod list;
mod load;
mod orders;
mod stations;

use std::collections::HashSet;
use std::io::{self, Write};

use rpfs_core::{Decimal, Outcome, Time, printable};
use rpfs_io::{Sheet, Value, save, worksheet};
use rust_xlsxwriter::{Worksheet, XlsxError};

use self::list::{Kind, List};
use crate::{Summary, View};

/// Beyond this many operations nobody prints the stations' lists, and they would double the file.
const MOST_LISTED: usize = 100_000;

/// Writes the plan as xlsx, with the `tables` of its jobs, its operations and its result.
pub fn write_workbook(view: &View, tables: [Sheet; 3], out: &mut dyn Write) -> io::Result<()> {
    let workbook = PlanWorkbook { outcome: &view.outcome, summary: Summary::new(view) };
    save(workbook.sheets(tables), out)
}

struct PlanWorkbook<'a> {
    outcome: &'a Outcome<'a>,
    summary: Summary<'a>,
}

impl<'a> PlanWorkbook<'a> {
    fn sheets(&self, tables: [Sheet; 3]) -> Result<Vec<Worksheet>, XlsxError> {
        let view = self.summary.view;
        // A spreadsheet keeps the last of these names for itself.
        let names = tables
            .iter()
            .map(|it| it.name)
            .chain(["Orders", "Changes", "Load", "Why late", "History"]);
        let names = names.chain(view.is_a_plant().then_some("Overruns"));
        let mut taken = names.map(str::to_uppercase).collect();
        let mut lists = vec![self.orders().worksheet("Orders")?];
        // Scripts may take the first sheet of a shop's workbook for its orders.
        if let Some(changes) = self.changes() {
            lists.insert(usize::from(!view.is_a_plant()), changes.worksheet("Changes")?);
        }
        if !self.outcome.overruns.is_empty() {
            lists.insert(0, self.overruns().worksheet("Overruns")?);
        }
        if view.operation_count <= MOST_LISTED {
            for (machine, list) in self.stations() {
                let name = sheet_name(view.stations[machine].name, &mut taken);
                lists.push(list.worksheet(&name)?);
            }
        }
        lists.push(self.load().worksheet("Load")?);
        lists.extend(self.causes().map(|it| it.worksheet("Why late")).transpose()?);

        let rows = [Some(view.jobs.len()), Some(view.operation_count), None];
        let mut sheets = Vec::new();
        for (table, rows) in tables.into_iter().zip(rows) {
            let last = table.header.len() as u16 - 1;
            let mut sheet = worksheet(table)?;
            sheet.set_tab_color(0x00A0_A8B0).set_landscape().set_print_fit_to_pages(1, 0);
            if let Some(rows) = rows {
                sheet.autofilter(0, 0, rows as u32, last)?.autofit();
            }
            sheets.push(sheet);
        }
        let at = if self.is_for_planners() { 0 } else { sheets.len() };
        sheets.splice(at..at, lists);
        Ok(sheets)
    }

    /// Scripts may take sheets by their place. So the lists come first only for a shop that
    /// release 0.1, which had none, could not plan.
    fn is_for_planners(&self) -> bool {
        let Summary { view, details, .. } = self.summary;
        let has_lots = details.product.is_some() && details.quantity.is_some();
        has_lots || view.interleaves || self.outcome.is_beyond_the_paper
    }

    /// A list of `items` with the instance's name in its title.
    fn list<T>(&self, title: &str, items: Vec<T>) -> List<'a, T> {
        let name = self.summary.view.outcome.name;
        List::new(printable(title).into(), printable(name).into(), items)
    }

    /// As in `Planned from 2027-01-04 06:00 to 2027-01-06 14:20, replanned at ...`.
    fn period(&self) -> String {
        let Summary { view, span, .. } = &self.summary;
        let now = view.now.map(|now| format!(", replanned at {}", view.show(now)));
        let (from, to) = (view.show(span.start), view.show(span.end));
        format!("Plan from {from} to {to}{}", now.unwrap_or_default())
    }

    /// The labels of a job's and a machine's column.
    fn labels(&self) -> (String, String) {
        let capital = |noun: &str| noun[..1].to_uppercase() + &noun[1..];
        let (job, machine) = self.outcome.nouns();
        (capital(job), capital(machine))
    }

    /// What people call a job's step, as a number if it is a plain one.
    fn step(&self, job: usize, step: usize) -> Value<'a> {
        let text = self.summary.view.source.number(job, step);
        let number = text.parse::<Decimal>().ok().filter(|it| it.to_string() == text);
        number.map_or_else(|| text.into(), Value::from)
    }

    /// A moment as its date if it has one, else as a number.
    fn moment(&self, time: Time) -> Value<'a> {
        self.moment_in_units(self.summary.view.in_units(time))
    }

    fn moment_in_units(&self, time: Decimal) -> Value<'a> {
        self.summary.view.calendar().date(time).map_or(time.into(), Value::Date)
    }

    /// The label and kind of a column of [`hours`](Self::hours).
    fn in_hours(&self, label: &str) -> (String, Kind) {
        match self.summary.view.calendar().unit {
            Some(_) => (format!("{label} (h)"), Kind::Tenths),
            None => (label.into(), Kind::Number),
        }
    }

    /// A length of time in hours, or as it is if there is no unit.
    fn hours(&self, ticks: i128) -> Value<'a> {
        let view = self.summary.view;
        let seconds = view.calendar().unit.map_or(3600, |unit| unit.seconds());
        let millionths = Decimal::new(ticks, view.decimals).floor_units(6);
        Decimal::new(millionths.saturating_mul(seconds.into()) / 3600, 6).into()
    }
}

/// `name` as a spreadsheet allows it for a sheet: at most 31 UTF-16 units, without some signs, and
/// unlike any other in whatever letter case.
fn sheet_name(name: &str, taken: &mut HashSet<String>) -> String {
    let allowed = printable(name).replace(['*', '?', ':', '[', ']', '\\', '/'], "-");
    let candidate = |number: usize| {
        let suffix = if number > 1 { format!(" ({number})") } else { String::new() };
        let mut used = suffix.len();
        let fits = |it: &char| {
            used += it.len_utf16();
            used <= 31
        };
        let stem: String = allowed.chars().take_while(fits).collect();
        format!("{}{suffix}", stem.trim_matches(['\'', ' ']))
    };
    let is_free = |name: &String| !name.is_empty() && taken.insert(name.to_uppercase());
    (1..).map(candidate).find(is_free).expect("numbers do not run out")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_station_gets_a_name_for_its_sheet() {
        let mut taken = HashSet::from(["LOAD".into()]);
        let long = "Automatic optical inspection, line 1";
        let names = ["Etch", "ETCH", "load", "'Saw/Drill [2]'", long, long, "''"];
        assert_eq!(
            names.map(|it| sheet_name(it, &mut taken)),
            [
                "Etch",
                "ETCH (2)",
                "load (2)",
                "Saw-Drill -2-",
                "Automatic optical inspection, l",
                "Automatic optical inspectio (2)",
                " (2)"
            ]
        );
    }
}
