//! A table of setup times.

use super::{SETUPS, Table};
use crate::error::{ReadError, Result, quoted};

/// The columns of a table of setups.
struct Layout {
    machine: Option<usize>,
    from: usize,
    /// Each column of times, and the job that they lead to.
    times: Vec<(usize, Next)>,
}

#[derive(Clone, Copy)]
enum Next {
    /// In a matrix, the job that the column is for.
    Job(usize),
    /// In a list, the column that names the job.
    NamedIn(usize),
}

impl Table<'_> {
    /// Fills `setups`, which is by machine, from job and to job. Where the table names no machine,
    /// the times hold for `only` or else for every machine.
    pub(super) fn setups(&self, only: Option<usize>, setups: &mut [i64]) -> Result<()> {
        let (view, first, jobs) = (self.view, self.top + 1, self.jobs.all.len());
        let layout = self.layout()?;
        let mut given = vec![false; setups.len()];
        let mut machines = only.map_or(0..self.machines.all.len(), |machine| machine..machine + 1);
        for row in first..view.len() {
            // The machine may be on its first row only.
            if let Some(column) = layout.machine
                && (row == first || !view.get(row, column).is_empty())
            {
                let machine = self.machine(row, column)?;
                machines = machine..machine + 1;
            }
            let from = self.job(row, layout.from)?;
            for &(column, next) in &layout.times {
                let to = match next {
                    Next::Job(job) => job,
                    Next::NamedIn(column) => self.job(row, column)?,
                };
                let is_blank = from == to && ["", "-", "x"].contains(&view.get(row, column));
                let time = if is_blank { 0 } else { self.time(row, column)? };
                for index in machines.clone().map(|machine| (machine * jobs + from) * jobs + to) {
                    if std::mem::replace(&mut given[index], true) {
                        let [from, to] = [from, to].map(|job| quoted(&self.jobs.all[job]));
                        let cause = format!("the setup from {from} to {to} is given twice");
                        return Err(ReadError::at(view.row_place(row), cause));
                    }
                    setups[index] = time;
                }
            }
        }
        // A list may leave out the changes that take no time.
        if matches!(layout.times[..], [(_, Next::NamedIn(_))]) {
            Ok(())
        } else {
            self.check_whole(&given)
        }
    }

    fn layout(&self) -> Result<Layout> {
        let (view, width) = (self.view, self.view.width(self.top));
        let rows = self.top + 1..view.len();
        let from = self.labelled("from previous before predecessor");
        let to = self.labelled("to next after successor");
        let machine = self.machine_column(&[from, to]);
        let from = from.unwrap_or(machine.map_or(0, |it| it + 1));
        let unfit = || {
            let cause = "a table of setups has the columns machine, from, to and time, \
                or machine, from and one for each job";
            Err(ReadError::at(view.row_place(self.top), cause))
        };
        if to == Some(from) {
            return unfit();
        }
        if let Some(to) = to {
            let time = self.time_column(&[machine, Some(from), Some(to)], rows, SETUPS)?;
            return Ok(Layout { machine, from, times: vec![(time, Next::NamedIn(to))] });
        }
        let mut times = Vec::new();
        for column in (0..width).filter(|&column| column != from && Some(column) != machine) {
            match self.job(self.top, column) {
                Ok(job) => times.push((column, Next::Job(job))),
                Err(error) if column > from && self.has_times(column, rows.clone()) => {
                    return Err(error);
                }
                // Remarks, or the rows' own numbers.
                Err(_) => {}
            }
        }
        if times.len() != self.jobs.all.len() {
            return unfit();
        }
        Ok(Layout { machine, from, times })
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
