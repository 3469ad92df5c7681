//! A table of transport times.

use super::TRANSPORT;
use super::table::Table;
use crate::error::{ReadError, Result, quoted};

/// A machine's time, and the row that names the machine.
struct Entry {
    row: usize,
    machine: usize,
    time: i64,
}

impl Table<'_> {
    /// By machine. The way back from the last one may be left out unless a job `comes_back`.
    pub(super) fn transport(&self, comes_back: bool) -> Result<Vec<i64>> {
        let names = &self.machines.all;
        let needed = (names.len() - usize::from(!comes_back)).max(1);
        let in_a_line = self.bare(needed).or_else(|| self.across(needed));
        let entries = in_a_line.unwrap_or_else(|| self.down())?;
        let mut given = vec![None; names.len()];
        for Entry { row, machine, time } in entries {
            if given[machine].replace(time).is_some() {
                let cause = format!("machine {} is given twice", quoted(&names[machine]));
                return Err(ReadError::at(self.view.row_place(row), cause));
            }
        }
        given[needed..].iter_mut().for_each(|time| *time = time.or(Some(0)));
        let missing = |name: &str| {
            let name = quoted(name);
            ReadError::new(format!(
                "the transport after machine {name} is missing; write 0 for none"
            ))
        };
        given.into_iter().zip(names).map(|(time, name)| time.ok_or_else(|| missing(name))).collect()
    }

    /// Nothing but a number for each machine.
    fn bare(&self, needed: usize) -> Option<Result<Vec<Entry>>> {
        let (view, rows) = (self.view, self.top..self.view.len());
        let places = rows.clone().flat_map(|row| (0..view.width(row)).map(move |it| (row, it)));
        let fits = (needed..=self.machines.all.len()).contains(&places.clone().count())
            && rows.clone().all(|row| view.numbers_in(row) == view.width(row));
        let entry =
            |(machine, (row, column))| Ok(Entry { row, machine, time: self.time(row, column)? });
        fits.then(|| places.enumerate().map(entry).collect())
    }

    /// One row of times under the machines' names.
    fn across(&self, needed: usize) -> Option<Result<Vec<Entry>>> {
        let (view, row) = (self.view, self.top);
        let labels = self.labels().into_iter().enumerate();
        let named: Vec<_> =
            labels.filter_map(|(column, it)| Some((column, self.machines.named(it)?))).collect();
        let has_time = |&(column, _): &(usize, usize)| self.has_times(column, row + 1..row + 2);
        let fits = view.len() == row + 2 && named.len() >= needed && named.iter().all(has_time);
        let entry =
            |(column, machine)| Ok(Entry { row, machine, time: self.time(row + 1, column)? });
        fits.then(|| named.into_iter().map(entry).collect())
    }

    /// A row per machine or per way between two, with one time or with one for each next machine.
    /// Only the ways that jobs take are kept.
    fn down(&self) -> Result<Vec<Entry>> {
        let (view, count) = (self.view, self.machines.all.len());
        let has_header = view.numbers_in(self.top) == 0;
        let body = self.top + usize::from(has_header)..view.len();
        let from = self.labelled("from after von");
        let to = self.labelled("to next before nach");
        let names = from.or_else(|| self.machine_column(&[to]).filter(|_| has_header));
        let names = names.or(to).unwrap_or(0);

        let nexts: Vec<_> = self.labels().into_iter().map(|it| self.machines.named(it)).collect();
        let column_of =
            |machine| (0..nexts.len()).find(|&it| it != names && nexts[it] == Some(machine));
        let matrix = (0..count).map(column_of).collect::<Option<Vec<_>>>().filter(|_| has_header);
        let times = match matrix {
            Some(columns) if to != Some(names) => columns,
            _ => vec![self.time_column(&[Some(names), to], body.clone(), TRANSPORT)?; count],
        };
        let mut entries = Vec::new();
        for row in body {
            // A way in from the store. A slip in a name shows later, as a way that is missing.
            if from.and(to).is_some() && self.machines.find(view.get(row, names)).is_err() {
                continue;
            }
            let named = self.machine(row, names)?;
            let machine = if to == Some(names) { (named + count - 1) % count } else { named };
            let next = (machine + 1) % count;
            let goal = to.and_then(|column| self.machines.find(view.get(row, column)).ok());
            if goal.is_none_or(|goal| goal == next) {
                entries.push(Entry { row, machine, time: self.time(row, times[next])? });
            }
        }
        Ok(entries)
    }
}
