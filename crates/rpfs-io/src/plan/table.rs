//! A schedule as a table of operations.

use std::collections::BTreeSet;
use std::num::NonZero;

use rpfs_core::{Calendar, Decimal};

use super::{Row, Stored, not_a_schedule, parse_date};
use crate::error::{ReadError, Result, quoted};
use crate::write::unguard_text;

/// CSV states no start and no unit. Where it has dates and `today` has too, the dates decide.
pub(super) fn read_csv(text: &str, today: Calendar) -> Result<Stored> {
    // A spreadsheet that saves the file again may put its own sign between the cells.
    let delimiter = text.bytes().find(|it| b",;\t".contains(it)).unwrap_or(b',');
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(delimiter).has_headers(false).flexible(true);
    let rows = reader.from_reader(text.as_bytes()).into_records().flatten().map(|record| {
        let number = record.position().map_or(0, csv::Position::line);
        (number, record.iter().map(|cell| unguard_text(cell).to_owned()).collect())
    });
    read(rows, today)
}

/// Each row comes with its number in the file.
fn read(mut rows: impl Iterator<Item = (u64, Vec<String>)>, today: Calendar) -> Result<Stored> {
    let header = rows.next().unwrap_or_default().1;
    let needed = ["position", "job", "level", "machine", "start"];
    if let Some(key) = needed.iter().find(|&key| !header.iter().any(|it| it == key)) {
        return Err(not_a_schedule(&format!("column \"{key}\"")));
    }
    let (mut stored, mut mentions) = (Stored::default(), BTreeSet::new());
    for (number, cells) in rows.filter(|(_, cells)| cells.iter().any(|it| !it.is_empty())) {
        let line = Line { header: &header, cells: &cells };
        let (position, row) = line.read(today).map_err(|it| it.within(format!("row {number}")))?;
        mentions.insert((position, row.job.clone()));
        stored.operations.push(row);
    }
    stored.order = mentions.into_iter().map(|(_, job)| job).collect();
    Ok(stored)
}

struct Line<'a> {
    header: &'a [String],
    cells: &'a [String],
}

impl Line<'_> {
    /// The operation, and its position in the order.
    fn read(&self, today: Calendar) -> Result<(usize, Row)> {
        let name = |key| self.parse(key, "a name", |it| (!it.is_empty()).then(|| it.to_owned()));
        let count = |key| self.parse(key, "a whole number from 1", |it| it.parse().ok());
        let count = |key| count(key).map(NonZero::get);
        let row = Row {
            job: name("job")?,
            level: count("level")?,
            machine: name("machine")?,
            copy: self.cell("copy").map_or(Ok(1), |_| count("copy"))?,
            start: self.start(today)?,
        };
        Ok((count("position")?, row))
    }

    fn start(&self, today: Calendar) -> Result<Decimal> {
        let time = self.parse("start", "a number", |it| it.replace(',', ".").parse().ok())?;
        if !today.has_dates() || self.cell("start_date").is_none_or(str::is_empty) {
            return Ok(time);
        }
        let date = self.parse("start_date", "a date such as 2027-01-04 08:00", parse_date)?;
        // The number is the more exact of the two: a spreadsheet may even cut off the seconds.
        let agrees = today.date(time).is_some_and(|own| {
            own == date || own.with().second(0).build().is_ok_and(|minute| minute == date)
        });
        Ok(today.time(date).filter(|_| !agrees).unwrap_or(time))
    }

    fn cell(&self, key: &str) -> Option<&str> {
        let column = self.header.iter().position(|it| it == key)?;
        Some(self.cells.get(column).map_or("", String::as_str))
    }

    fn parse<T>(&self, key: &str, what: &str, read: impl Fn(&str) -> Option<T>) -> Result<T> {
        let cell = self.cell(key).unwrap_or_default();
        let cause = || format!("{} is not {what}", quoted(cell));
        read(cell).ok_or_else(|| ReadError::at(format!("column \"{key}\""), cause()))
    }
}
