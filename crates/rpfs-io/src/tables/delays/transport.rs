//! A table of transport times.

use super::DelayTable;
use crate::base::error::{ReadError, Result, quoted};
use crate::ledger::Ledger;
use crate::words::{Delays, Meaning, words};

const NO_JOB: &str = "a way that no job takes";

/// A machine's time, and the row that names the machine.
struct Entry {
    row: usize,
    machine: usize,
    time: i64,
}

impl DelayTable<'_> {
    /// By machine. The way back from the last one may be left out unless a job `comes_back`.
    pub(super) fn transport(&self, comes_back: bool, ledger: &mut Ledger) -> Result<Vec<i64>> {
        let names = &self.machines.all;
        let needed = (names.len() - usize::from(!comes_back)).max(1);
        let in_a_line = self.bare(needed).or_else(|| self.across(needed));
        let entries = in_a_line.unwrap_or_else(|| self.down(ledger))?;
        let mut given = vec![None; names.len()];
        for Entry { row, machine, time } in entries {
            if given[machine].replace(time).is_some() {
                let cause = format!("machine {} is given twice", quoted(&names[machine]));
                return Err(self.view.row_error(row, cause));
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
        if fits {
            view.take_row(row);
        }
        fits.then(|| named.into_iter().map(entry).collect())
    }

    /// A row per machine or per way between two, with one time or with one for each next machine.
    /// Only the ways that jobs take are kept.
    fn down(&self, ledger: &mut Ledger) -> Result<Vec<Entry>> {
        let (view, count) = (self.view, self.machines.all.len());
        let has_header = view.numbers_in(self.top) == 0;
        let body = self.top + usize::from(has_header)..view.len();
        // Transport is from the machine that it comes after, where a setup is from the job before.
        let is_transposed = |column: &usize| {
            words(view.get(self.top, *column))
                .first()
                .is_some_and(|it| ["after", "before"].contains(&&*it.text))
        };
        let [from, to] = [Meaning::From, Meaning::To].map(|it| self.labelled(it));
        let (from, to) = (
            from.filter(|it| !is_transposed(it)).or(to.filter(is_transposed)),
            to.filter(|it| !is_transposed(it)).or(from.filter(is_transposed)),
        );
        let names = from.or_else(|| self.machine_column(&[to]).filter(|_| has_header));
        let names = names.or(to).unwrap_or(0);

        let nexts: Vec<_> = self.labels().into_iter().map(|it| self.machines.named(it)).collect();
        let column_of =
            |machine| (0..nexts.len()).find(|&it| it != names && nexts[it] == Some(machine));
        let matrix = (0..count).map(column_of).collect::<Option<Vec<_>>>().filter(|_| has_header);
        let times = match matrix {
            Some(columns) if to != Some(names) => columns,
            _ => {
                vec![self.time_column(&[Some(names), to], body.clone(), Delays::Transport)?; count]
            }
        };
        if has_header {
            view.take_row(self.top);
        }
        let mut entries = Vec::new();
        let is_way = from.and(to).is_some();
        for row in body
            .filter(|&row| !view.is_title(row) || self.machines.get(view.get(row, names)).is_some())
        {
            // A way in from the store.
            if is_way && self.end_of_way(row, names)?.is_none() {
                ledger.leave_out(view.row_region(row), "a way from no machine");
                continue;
            }
            let named = self.machine(row, names)?;
            let machine = if to == Some(names) { (named + count - 1) % count } else { named };
            let next = (machine + 1) % count;
            let goal = to.map(|column| self.end_of_way(row, column)).transpose()?;
            if goal.flatten().is_some_and(|goal| goal != next) {
                ledger.set_aside(view.row_region(row), NO_JOB);
                continue;
            }
            if let (Some(column), Some(None), 1..) = (to, goal, next) {
                let (place, name) =
                    (quoted(view.get(row, column)), quoted(&self.machines.all[next]));
                let doubt = format!(
                    "{place} is no machine, and is taken for the way to {name}; write that name"
                );
                ledger.doubt(&view.row_region(row), doubt);
            }
            entries.push(Entry { row, machine, time: self.time(row, times[next])? });
            let (first, last) =
                (times.iter().min().unwrap_or(&0), times.iter().max().unwrap_or(&0));
            for columns in [*first..times[next], times[next] + 1..last + 1]
                .into_iter()
                .filter(|it| !it.is_empty())
            {
                let region = view.region(row..row + 1, columns, String::new());
                ledger.set_aside(region.by_its_cells(), NO_JOB);
            }
        }
        Ok(entries)
    }

    /// A machine, or `None` for a place such as the store. A slip in a machine's name is neither.
    fn end_of_way(&self, row: usize, column: usize) -> Result<Option<usize>> {
        let cell = self.view.take(row, column);
        match self.machines.get(cell) {
            None if self.machines.typo_of(cell).is_some() => self.machine(row, column).map(Some),
            found => Ok(found),
        }
    }
}
