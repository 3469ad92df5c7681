//! A table of setups from job to job, or several below each other.

use crate::base::{Result, bail, quoted};
use crate::tables::DelayTable;
use crate::words::{Delays, Meaning, starts_with};

/// The columns under one header.
struct Layout {
    machine: Option<usize>,
    from: usize,
    /// In a list, the column that names the next job.
    to: Option<usize>,
    /// Each column of times, with the next job or the machine that its label names.
    times: Vec<(usize, Option<usize>, Option<usize>)>,
}

/// Fills `setups`, which is by machine, from job and to job, and gives the machines covered.
/// Until the table names a machine, the times hold for `only` or else for every machine.
pub(super) fn read(
    delays: DelayTable,
    only: Option<usize>,
    setups: &mut [i64],
) -> Result<Vec<usize>> {
    let (view, jobs, names) = (delays.view, delays.jobs.all.len(), &delays.machines.all);
    let mut machines = only.map_or_else(|| (0..names.len()).collect(), |it| vec![it]);
    if view.width(delays.top) == jobs && view.numbers_in(delays.top) == jobs {
        return bare_matrices(delays, machines, setups);
    }
    let mut given = vec![false; setups.len()];
    let (mut layout, mut has_matrix) = (Layout::of(delays)?, false);
    for row in 0..view.len() {
        let text = if view.is_title(row) {
            view.first(row)
        } else if row == delays.top || delays.table.header.comes_again(view, row, true) {
            view.take_row(row);
            layout = Layout::of(DelayTable { top: row, ..delays })?;
            has_matrix |= layout.to.is_none();
            // A matrix may name its machine in its corner.
            let corner = view.get(row, layout.from);
            let is_free =
                layout.machine.or(layout.to).is_none() && !starts_with(corner, Meaning::From);
            if is_free { corner } else { "" }
        } else {
            // The machine may be on its first row only.
            let is_named = |&it: &usize| row == delays.top + 1 || !view.get(row, it).is_empty();
            if let Some(column) = layout.machine.filter(is_named) {
                machines = vec![delays.machine(row, column)?];
            }
            let from = delays.job(row, layout.from)?;
            let listed = layout.to.map(|column| delays.job(row, column)).transpose()?;
            for (column, to, machine) in &layout.times {
                let to = to.or(listed).unwrap_or(from);
                let is_blank = from == to && ["", "-", "x"].contains(&view.get(row, *column));
                let time = if is_blank { 0 } else { delays.time(row, *column)? };
                for machine in machine.as_ref().map_or(&machines[..], std::slice::from_ref) {
                    let index = (machine * jobs + from) * jobs + to;
                    if std::mem::replace(&mut given[index], true) {
                        let [from, to] = [from, to].map(|job| quoted(&delays.jobs.all[job]));
                        let cause = format!("the setup from {from} to {to} is given twice");
                        return view.refuse_row(row, cause);
                    }
                    setups[index] = time;
                }
            }
            continue;
        };
        let named = delays.machines_in(row, text)?;
        if let Some(only) = only.filter(|&only| named.iter().any(|&it| it != only)) {
            let cause =
                format!("this table is for {}, but names another machine", quoted(&names[only]));
            return view.refuse_row(row, cause);
        }
        if !named.is_empty() {
            machines = named;
        }
    }
    let matrices = given.chunks(jobs * jobs).enumerate().filter(|it| it.1.contains(&true));
    // A list may leave out the changes that take no time, but a matrix has a row for every job.
    let gap =
        |(machine, given): (usize, &[bool])| Some((machine, given.iter().position(|it| !it)?));
    if let Some((machine, gap)) = matrices.clone().filter(|_| has_matrix).find_map(gap) {
        let (machine, job) = (quoted(&names[machine]), quoted(&delays.jobs.all[gap / jobs]));
        bail!("the setups of machine {machine} have no row for job {job}");
    }
    Ok(matrices.map(|it| it.0).collect())
}

/// Numbers alone, with the jobs in their order: one matrix for all `machines`, or one for each.
fn bare_matrices(
    delays: DelayTable,
    machines: Vec<usize>,
    setups: &mut [i64],
) -> Result<Vec<usize>> {
    let (view, jobs) = (delays.view, delays.jobs.all.len());
    // A title such as `Machine 1` may have been cut in two words.
    let is_numbers = |&row: &usize| !view.is_title(row) && view.numbers_in(row) == view.width(row);
    let rows: Vec<_> = (delays.top..view.len()).filter(is_numbers).collect();
    let (count, found) = (machines.len(), rows.len());
    if found != jobs && found != jobs * count {
        let cause = format!("{count} matrices of setups need {jobs} rows each, but {found} follow");
        return view.refuse_row(delays.top, cause);
    }
    let titles = rows.chunks(jobs).map(|it| it[0].checked_sub(1).filter(|&it| view.is_title(it)));
    let named: Option<Vec<_>> = titles.map(|row| delays.machines.named(view.first(row?))).collect();
    let is_each_once = |it: &Vec<usize>| (1..it.len()).all(|end| !it[..end].contains(&it[end]));
    let machines = named.filter(is_each_once).unwrap_or(machines);
    for (machine, rows) in machines.iter().zip(rows.chunks(jobs).cycle()) {
        for (index, setup) in setups[machine * jobs * jobs..][..jobs * jobs].iter_mut().enumerate()
        {
            *setup = delays.time(rows[index / jobs], index % jobs)?;
        }
    }
    Ok(machines)
}

impl Layout {
    fn of(delays: DelayTable) -> Result<Self> {
        let [from, to] = [Meaning::From, Meaning::To].map(|it| delays.labelled(it));
        let (machine, body) = (delays.machine_column(&[from, to]), delays.top + 1);
        let from = from.unwrap_or(machine.map_or(0, |it| it + 1));
        let (keys, mut times) = ([machine, Some(from), to], Vec::new());
        for column in delays.others(&keys) {
            if to.is_some() {
                let machine = delays.machines.named(delays.label(column));
                times.extend(machine.map(|it| (column, None, Some(it))));
                continue;
            }
            match delays.job(delays.top, column) {
                Ok(job) => times.push((column, Some(job), None)),
                Err(fault) if column > from && delays.has_times(column, body) => return Err(fault),
                // Remarks, or the rows' own numbers.
                Err(_) => {}
            }
        }
        if to == Some(from) || to.is_none() && times.len() != delays.jobs.all.len() {
            let cause = "a table of setups has the columns machine, from, to and time, \
                or machine, from and one for each job";
            return delays.view.refuse_row(delays.top, cause);
        }
        // A list has a column for each machine, or else one of times.
        if times.is_empty() {
            times.push((delays.time_column(&keys, body, Delays::Setups)?, None, None));
        } else if to.is_some() {
            let known: Vec<_> = times.iter().map(|it| Some(it.0)).chain(keys).collect();
            delays.check_others(&known, delays.machines)?;
        }
        Ok(Self { machine, from, to, times })
    }
}
