//! A table of setup times, or several below each other.

use super::SETUPS;
use super::table::{Table, is_title};
use crate::error::{ReadError, Result, quoted};
use crate::table::vocabulary::{Role, after_word};

const FROM: &str = "from previous before predecessor von";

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

impl Table<'_> {
    /// Fills `setups`, which is by machine, from job and to job, and gives the machines covered.
    /// Until the table names a machine, the times hold for `only` or else for every machine.
    pub(super) fn setups(&self, only: Option<usize>, setups: &mut [i64]) -> Result<Vec<usize>> {
        let (view, jobs) = (self.view, self.jobs.all.len());
        let mut machines =
            only.map_or_else(|| (0..self.machines.all.len()).collect(), |it| vec![it]);
        let mut given = vec![false; setups.len()];
        let mut layout = self.layout()?;
        let mut has_matrix = false;
        for row in 0..view.len() {
            let named = if is_title(view, row) {
                self.machines_in(row, view.filled(row).next().unwrap_or(""))?
            } else if self.is_header(row, &layout) {
                let table = Table { top: row, ..*self };
                layout = table.layout()?;
                has_matrix |= layout.to.is_none();
                // A matrix may name its machine in its corner.
                let corner = view.get(row, layout.from);
                let is_free =
                    layout.machine.or(layout.to).is_none() && after_word(corner, FROM).is_none();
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
                return Err(ReadError::at(view.row_place(row), cause));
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
                    return Err(ReadError::at(self.view.row_place(row), cause));
                }
                setups[index] = time;
            }
        }
        Ok(())
    }

    /// The first header, or that of a further table: it stands apart, and starts from no job.
    fn is_header(&self, row: usize, before: &Layout) -> bool {
        let view = self.view;
        row == self.top
            || (view.follows_gap(row) || is_title(view, row - 1))
                && self.jobs.find(view.get(row, before.from)).is_err()
    }

    /// The machines that a title or a corner names.
    fn machines_in(&self, row: usize, text: &str) -> Result<Vec<usize>> {
        let named = self.machines.mentioned(text);
        if named.is_empty() && self.machines.is_near_miss(text) {
            return Err(ReadError::at(self.view.row_place(row), self.machines.unknown(text)));
        }
        Ok(named)
    }

    fn layout(&self) -> Result<Layout> {
        let from = self.labelled(FROM);
        let to = self.labelled("to next after successor nach");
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
            return Err(ReadError::at(self.view.row_place(self.top), cause));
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
            let column = self.time_column(keys, rows, SETUPS)?;
            return Ok(vec![Times { column, to: None, machine: None }]);
        }
        let is_stray = |&(column, label): &(usize, &str)| {
            self.machines.named(label).is_none()
                && Role::of(label).is_none()
                && self.has_times(column, rows.clone())
        };
        match others.find(is_stray) {
            Some((column, label)) => {
                Err(self.view.error(self.top, column, "", self.machines.unknown(label)))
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
