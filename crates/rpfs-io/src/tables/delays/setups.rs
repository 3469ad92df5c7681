//! A table of setup times, or several below each other.

use super::DelayTable;
use crate::base::error::{ReadError, Result, quoted};
use crate::words::{Delays, Meaning, Role, starts_with};

/// The columns of a table of setups.
struct Layout {
    machine: Option<usize>,
    from: usize,
    /// In a list, the column that names the next job.
    to: Option<usize>,
    times: Vec<Times>,
}

/// A column of times, and what its label says of them.
#[derive(Clone, Copy)]
struct Times {
    column: usize,
    to: Option<usize>,
    machine: Option<usize>,
}

impl DelayTable<'_> {
    /// Fills `setups`, which is by machine, from job and to job, and gives the machines covered.
    /// Until the table names a machine, the times hold for `only` or else for every machine.
    pub(super) fn setups(&self, only: Option<usize>, setups: &mut [i64]) -> Result<Vec<usize>> {
        let (view, jobs) = (self.view, self.jobs.all.len());
        let mut machines =
            only.map_or_else(|| (0..self.machines.all.len()).collect(), |it| vec![it]);
        if let Some(covered) = self.bare_matrices(&machines, setups) {
            return covered;
        }
        let mut given = vec![false; setups.len()];
        let mut layout = self.layout()?;
        let mut has_matrix = false;
        for row in 0..view.len() {
            let named = if view.is_title(row) {
                self.machines_in(row, view.filled(row).next().unwrap_or(""))?
            } else if row == self.top || self.header.comes_again(view, row, true) {
                view.take_row(row);
                let table = DelayTable { top: row, ..*self };
                layout = table.layout()?;
                has_matrix |= layout.to.is_none();
                // A matrix may name its machine in its corner.
                let corner = view.get(row, layout.from);
                let is_free =
                    layout.machine.or(layout.to).is_none() && !starts_with(corner, Meaning::From);
                self.machines_in(row, if is_free { corner } else { "" })?
            } else {
                // The machine may be on its first row only.
                if let Some(column) = layout.machine
                    && (row == self.top + 1 || !view.get(row, column).is_empty())
                {
                    machines = vec![self.machine(row, column)?];
                }
                self.read_row(row, &layout, &machines, setups, &mut given)?;
                continue;
            };
            if let Some(only) = only.filter(|&only| named.iter().any(|&it| it != only)) {
                let cause = format!(
                    "this table is for {}, but names another machine",
                    quoted(&self.machines.all[only])
                );
                return Err(view.row_error(row, cause));
            }
            if !named.is_empty() {
                machines = named;
            }
        }
        // A list may leave out the changes that take no time.
        if has_matrix {
            self.check_whole(&given)?;
        }
        let matrices = given.chunks(jobs * jobs).enumerate();
        Ok(matrices.filter(|(_, matrix)| matrix.contains(&true)).map(|it| it.0).collect())
    }

    /// Numbers alone, with the jobs in their order: one matrix for all `machines`, or one for each.
    fn bare_matrices(&self, machines: &[usize], setups: &mut [i64]) -> Option<Result<Vec<usize>>> {
        let (view, jobs) = (self.view, self.jobs.all.len());
        let is_bare = |row| view.width(row) == jobs && view.numbers_in(row) == jobs;
        let rows =
            is_bare(self.top).then(|| (self.top..view.len()).filter(|&row| !view.is_title(row)))?;
        // A title such as `Machine 1` may have been cut in two words.
        let rows: Vec<_> = rows.filter(|&row| view.numbers_in(row) == view.width(row)).collect();
        if rows.len() != jobs && rows.len() != jobs * machines.len() {
            let (count, found) = (machines.len(), rows.len());
            let cause =
                format!("{count} matrices of setups need {jobs} rows each, but {found} follow");
            return Some(Err(view.row_error(self.top, cause)));
        }
        let titled =
            rows.chunks(jobs).map(|it| it[0].checked_sub(1).filter(|&it| view.is_title(it)));
        let named: Option<Vec<_>> =
            titled.map(|row| self.machines.named(view.filled(row?).next()?)).collect();
        let is_each_once =
            |it: &&Vec<usize>| (1..it.len()).all(|end| !it[..end].contains(&it[end]));
        let machines = named.as_ref().filter(is_each_once).map_or(machines, Vec::as_slice);
        let mut matrices = machines.iter().zip(rows.chunks(jobs).cycle());
        let read = matrices.try_for_each(|(machine, rows)| {
            let cells = rows.iter().flat_map(|&row| (0..jobs).map(move |column| (row, column)));
            let own = setups[machine * jobs * jobs..].iter_mut();
            cells
                .zip(own)
                .try_for_each(|((row, column), setup)| self.time(row, column).map(|it| *setup = it))
        });
        Some(read.map(|()| machines.to_vec()))
    }

    fn read_row(
        &self,
        row: usize,
        layout: &Layout,
        machines: &[usize],
        setups: &mut [i64],
        given: &mut [bool],
    ) -> Result<()> {
        let jobs = self.jobs.all.len();
        let from = self.job(row, layout.from)?;
        let listed = layout.to.map(|column| self.job(row, column)).transpose()?;
        for times in &layout.times {
            let to = times.to.or(listed).unwrap_or(from);
            let is_blank = from == to && ["", "-", "x"].contains(&self.view.get(row, times.column));
            let time = if is_blank { 0 } else { self.time(row, times.column)? };
            for machine in times.machine.as_ref().map_or(machines, std::slice::from_ref) {
                let index = (machine * jobs + from) * jobs + to;
                if std::mem::replace(&mut given[index], true) {
                    let [from, to] = [from, to].map(|job| quoted(&self.jobs.all[job]));
                    let cause = format!("the setup from {from} to {to} is given twice");
                    return Err(self.view.row_error(row, cause));
                }
                setups[index] = time;
            }
        }
        Ok(())
    }

    /// The machines that a title or a corner names.
    pub(super) fn machines_in(&self, row: usize, text: &str) -> Result<Vec<usize>> {
        let named = self.machines.mentioned(text);
        if named.is_empty() && self.machines.is_near_miss(text) {
            return Err(self.machines.unknown(text).within(self.view.row_place(row)));
        }
        Ok(named)
    }

    fn layout(&self) -> Result<Layout> {
        let from = self.labelled(Meaning::From);
        let to = self.labelled(Meaning::To);
        let machine = self.machine_column(&[from, to]);
        let from = from.unwrap_or(machine.map_or(0, |it| it + 1));
        let keys = [machine, Some(from), to];
        let times = match to {
            Some(to) if to == from => Vec::new(),
            Some(_) => self.of_list(&keys)?,
            None => self.of_matrix(&keys, from)?,
        };
        if times.is_empty() || to.is_none() && times.len() != self.jobs.all.len() {
            let cause = "a table of setups has the columns machine, from, to and time, \
                or machine, from and one for each job";
            return Err(self.view.row_error(self.top, cause));
        }
        Ok(Layout { machine, from, to, times })
    }

    /// A column for each machine, or else one of times.
    fn of_list(&self, keys: &[Option<usize>]) -> Result<Vec<Times>> {
        let labels = self.labels().into_iter().enumerate();
        let mut others = labels.filter(|&(column, _)| !keys.contains(&Some(column)));
        let by_machine = others.clone().filter_map(|(column, label)| {
            Some(Times { column, to: None, machine: Some(self.machines.named(label)?) })
        });
        let times: Vec<_> = by_machine.collect();
        let rows = self.top + 1..self.view.len();
        if times.is_empty() {
            let column = self.time_column(keys, rows, Delays::Setups)?;
            return Ok(vec![Times { column, to: None, machine: None }]);
        }
        let is_stray = |&(column, label): &(usize, &str)| {
            self.machines.named(label).is_none()
                && Role::of(label).is_none()
                && self.has_times(column, rows.clone())
        };
        match others.find(is_stray) {
            Some((column, label)) => {
                Err(self.view.locate(self.top, column, "", self.machines.unknown(label)))
            }
            None => Ok(times),
        }
    }

    fn of_matrix(&self, keys: &[Option<usize>], from: usize) -> Result<Vec<Times>> {
        let mut times = Vec::new();
        for column in (0..self.view.width(self.top)).filter(|&it| !keys.contains(&Some(it))) {
            let is_needed =
                || column > from && self.has_times(column, self.top + 1..self.view.len());
            match self.job(self.top, column) {
                Ok(job) => times.push(Times { column, to: Some(job), machine: None }),
                Err(error) if is_needed() => return Err(error),
                // Remarks, or the rows' own numbers.
                Err(_) => {}
            }
        }
        Ok(times)
    }

    /// A machine's matrix has a row for every job, or none at all.
    fn check_whole(&self, given: &[bool]) -> Result<()> {
        let jobs = self.jobs.all.len();
        for (matrix, machine) in given.chunks(jobs * jobs).zip(&self.machines.all) {
            if let Some(gap) = matrix.iter().position(|it| !it).filter(|_| matrix.contains(&true)) {
                let (machine, job) = (quoted(machine), quoted(&self.jobs.all[gap / jobs]));
                let cause = format!("the setups of machine {machine} have no row for job {job}");
                return Err(ReadError::new(cause));
            }
        }
        Ok(())
    }
}
