//! A column of steps, which gives the order of each job's operations.

use rpfs_core::limits;

use super::reader::Index;
use crate::base::{Result, quoted};
use crate::detect::Table;
use crate::values::whole;

/// Puts each job's rows in the order of their steps, if every row has both, and gives whether it
/// has.
pub(super) fn sort(table: &Table, data: &mut [usize]) -> Result<bool> {
    let Table { view, columns, .. } = table;
    let Some((job, step)) = columns.job.zip(columns.step) else { return Ok(false) };
    let has_both =
        |&row: &usize| !view.get(row, job).is_empty() && whole(view.get(row, step)).is_some();
    let can_sort = data.iter().all(has_both);
    if can_sort {
        let mut names = Index::default();
        data.sort_by_cached_key(|&row| {
            (names.place(view.get(row, job), 0), whole(view.get(row, step)))
        });
    }
    check_in_series(table, job, step, data)?;
    Ok(can_sort)
}

/// Refuses machines that share a step, as they are alternatives. But if they all come again in the
/// next step, the column counts levels.
fn check_in_series(table: &Table, job: usize, step: usize, data: &[usize]) -> Result<()> {
    let (view, Some(machine)) = (&table.view, table.columns.machine) else { return Ok(()) };
    let Some(&first) = data.first() else { return Ok(()) };
    let is_same = |a: usize, b: usize, column| view.get(a, column) == view.get(b, column);
    let is_own = |&row: &usize| is_same(row, first, job) || view.get(row, job).is_empty();
    let rows: Vec<_> = data.iter().copied().take_while(is_own).take(2 * limits::MACHINES).collect();
    let is_in_one_step =
        |&row: &usize| rows.iter().all(|&it| !is_same(it, row, machine) || is_same(it, row, step));
    let share_step = |a, b| !view.get(a, step).is_empty() && is_same(a, b, step);
    let shared =
        rows.windows(2).find(|it| share_step(it[0], it[1]) && !is_same(it[0], it[1], machine));
    let has_steps = rows.iter().any(|&row| !is_same(row, first, step));
    match shared {
        Some(&[a, b]) if has_steps && rows.iter().all(is_in_one_step) => {
            let [one, other] = [a, b].map(|row| quoted(view.get(row, machine)));
            let cause = format!(
                "{one} and {other} share a step, and so are parallel machines with times of their own; \
                 a table has one row for each step of a job"
            );
            view.refuse_row(b, cause)
        }
        _ => Ok(()),
    }
}
