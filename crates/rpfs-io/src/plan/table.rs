//! A schedule as a table of operations.

use std::num::NonZero;

use rpfs_core::{Calendar, Decimal};
use rpfs_plant::plant::Source;

use super::{Kind, Row, Stored, is_about, lists, not_a_schedule, number, stated};
use crate::base::{DateOrder, ReadError, Result, fault, quoted, unguard_text};
use crate::cells::{Sheet, Splitter, workbook};
use crate::values::parse_start;

/// A row's number in its file, and its cells.
type Cells = (usize, Vec<String>);
/// How to read a cell, and what a message calls such a value.
type Parser<T> = (fn(&str) -> Option<T>, &'static str);

pub(super) fn read_csv(text: &str, kind: Kind, today: Calendar) -> Result<Stored> {
    // A spreadsheet that saves the file again may put its own sign between the cells.
    let header =
        text.lines().find(|line| line.to_lowercase().contains(kind.columns()[0])).unwrap_or("");
    let separator = header.bytes().find(|it| b",;\t".contains(it)).unwrap_or(b',');
    let grid = Splitter::Separator(separator).split_lines(text, 0)?;
    let rows = grid
        .rows()
        .map(|it| (it.number as usize, it.cells().map(|it| unguard_text(it).into()).collect()));
    let table = Table::new(rows, kind)?;
    Ok(Stored { calendar: table.calendar(today)?, ..table.operations()? })
}

impl Kind {
    /// Those that a table must have. The first marks its header.
    fn columns(self) -> [&'static str; 4] {
        match self {
            Self::Shop => ["machine", "job", "level", "start"],
            Self::Plant => ["step", "job", "start", "end"],
        }
    }
}

pub(super) fn read_xlsx(bytes: &[u8], kinds: [Kind; 2], today: Calendar) -> Result<Stored> {
    let sheets = workbook::sheets(bytes, None)?;
    let named = |name: &str| sheets.iter().find(|it| it.name == name);
    let table = |sheet: &Sheet| {
        let rows = || {
            sheet.grid.rows().map(|it| (it.number as usize, it.cells().map(Into::into).collect()))
        };
        Table::new(rows(), kinds[0])
            .or_else(|fault| Table::new(rows(), kinds[1]).map_err(|_| fault))
    };
    // A workbook from elsewhere may call the sheet anything, and has no Result.
    let sheet = named("Operations").or_else(|| sheets.iter().find(|it| table(it).is_ok()));
    let sheet = sheet.ok_or_else(|| not_a_schedule("sheet \"Operations\""))?;
    let stored = table(sheet).and_then(|table| table.operations());
    let stored = stored.map_err(|it| it.within(format!("sheet {}", quoted(&sheet.name))))?;
    let value = |key: &str| {
        named("Result")?.grid.rows().find(|row| row.get(0) == key).map(|row| row.get(1))
    };
    let calendar =
        stated(value("start"), value("unit")).map_err(|it| it.within("sheet \"Result\""))?;
    let jobs = named("Jobs")
        .filter(|it| it.grid.rows().next().is_some_and(|it| it.get(2) == "completion"));
    let jobs = jobs.into_iter().flat_map(|it| it.grid.rows());
    let completions = jobs.filter_map(|it| Some((it.get(1).into(), number(it.get(2))?))).collect();
    let now = value("now").and_then(number);
    let stored = Stored { calendar: calendar.or(today), now, completions, ..stored };
    Ok(Stored { reports: lists::reports(&sheets, &stored)?, calendar, ..stored })
}

struct Table {
    kind: Kind,
    header: Vec<String>,
    rows: Vec<Cells>,
}

impl Table {
    fn new(rows: impl Iterator<Item = Cells>, kind: Kind) -> Result<Self> {
        let mut rows = rows.filter(|(_, cells)| cells.iter().any(|it| !it.is_empty()));
        let header = rows
            .find(|(_, cells)| cells.iter().any(|it| it.eq_ignore_ascii_case(kind.columns()[0])));
        let header = header.unwrap_or_default().1.iter().map(|it| it.to_lowercase()).collect();
        let table = Self { kind, header, rows: rows.collect() };
        match kind.columns().into_iter().find(|key| table.column(key).is_none()) {
            Some(key) => Err(not_a_schedule(&format!("column \"{key}\""))),
            None => Ok(table),
        }
    }

    fn operations(&self) -> Result<Stored> {
        let (mut stored, is_shop) =
            (Stored { kind: self.kind, ..Stored::default() }, self.kind == Kind::Shop);
        for row in &self.rows {
            let filled = |it: &str| (!it.is_empty()).then(|| it.to_owned());
            let name = |key| self.parse(row, key, (filled, "a name"));
            let count = |key| self.parse(row, key, (count, "a whole number from 1"));
            stored.operations.push(Row {
                line: row.0,
                planned_end: number(self.cell(row, "planned_end")),
                end_date: self.cell(row, "end_date").into(),
                number: filled(self.cell(row, "number")).filter(|_| !is_shop),
                source: Source::named(self.cell(row, "source")).filter(|_| !is_shop),
                left: number(self.cell(row, "left")),
                job: name("job")?,
                position: self.column("position").map(|_| count("position")).transpose()?,
                level: count(if is_shop { "level" } else { "step" })?,
                machine: if is_shop { name("machine")? } else { self.cell(row, "machine").into() },
                operator: self.cell(row, "operator").into(),
                copy: if self.cell(row, "copy").is_empty() { 1 } else { count("copy")? },
                start: self.start(row)?,
                end: if is_shop {
                    number(self.cell(row, "end"))
                } else {
                    Some(self.parse(row, "end", (number, "a number"))?)
                },
            });
        }
        let completion =
            |row| Some((self.cell(row, "job").into(), number(self.cell(row, "completion"))?));
        stored.completions = self.rows.iter().filter_map(completion).collect();
        stored.completions.dedup();
        stored.now = self.rows.iter().find_map(|row| number(self.cell(row, "now")));
        Ok(stored)
    }

    /// The start and the unit under which each `start` is its `start_date`: today's if those do.
    fn calendar(&self, today: Calendar) -> Result<Calendar> {
        let dated: Vec<_> =
            self.rows.iter().filter(|it| !self.cell(it, "start_date").is_empty()).collect();
        let Some(&first) = dated.first().filter(|_| today.unit.is_some()) else {
            return Ok(Calendar::default());
        };
        let times = dated.iter().map(|row| self.start(row)).collect::<Result<Vec<_>>>()?;
        let back = Decimal::new(-times[0].floor_units(6), 6);
        let units = ["seconds", "minutes", "hours", "days", "weeks"].map(|it| it.parse().ok());
        let date = |row: &Cells, order| parse_start(self.cell(row, "start_date"), order).ok();
        let first = date(first, None);
        let own =
            |unit| (Calendar { start: Calendar { start: first, unit }.date(back), unit }, None);
        // A date such as 1/4/2027 may confirm today's start, but cannot give another.
        let todays = [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| (today, Some(order)));
        let mut most = 0;
        for (calendar, order) in todays.into_iter().chain([own(today.unit)]).chain(units.map(own)) {
            let agrees =
                |&(row, &time): &(&&Cells, _)| is_about(calendar.date(time), date(row, order));
            let agreeing = dated.iter().zip(&times).take_while(agrees).count();
            if agreeing == dated.len() {
                return Ok(calendar);
            }
            most = most.max(agreeing);
        }
        let date = quoted(self.cell(dated[most], "start_date"));
        let cause =
            format!("{date} is not the date of the start {}; correct it or empty it", times[most]);
        Err(ReadError::at(place(dated[most], "start_date"), cause))
    }

    fn start(&self, row: &Cells) -> Result<Decimal> {
        self.parse(row, "start", (number, "a number"))
    }

    fn column(&self, key: &str) -> Option<usize> {
        self.header.iter().position(|it| it == key)
    }

    fn cell<'a>(&self, (_, cells): &'a Cells, key: &str) -> &'a str {
        self.column(key).and_then(|column| cells.get(column)).map_or("", String::as_str)
    }

    fn parse<T>(&self, row: &Cells, key: &str, (read, what): Parser<T>) -> Result<T> {
        let cell = self.cell(row, key);
        read(cell).ok_or_else(|| fault!("{} is not {what}", quoted(cell)).within(place(row, key)))
    }
}

fn place((number, _): &Cells, key: &str) -> String {
    format!("row {number}, column \"{key}\"")
}

fn count(cell: &str) -> Option<usize> {
    number(cell)?.to_string().parse().ok().map(NonZero::get)
}
