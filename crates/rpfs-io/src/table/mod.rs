//! Tables of jobs, worked out from what their rows and columns mean.
//!
//! Every time has a job, a level and a machine, and each of the three comes either from its row
//! or from its column. The steps are: find the table in the grid ([`view`]), find its header
//! ([`header`]), turn it if the machines run down the side, name the columns ([`columns`]),
//! and read the rows ([`body`]).

mod body;
mod cells;
mod columns;
mod delays;
mod facts;
mod header;
mod names;
mod orders;
mod oversize;
mod route;
mod rows;

mod view;
mod vocabulary;

pub(crate) use delays::{Delays, Heading};
use header::Header;
pub(crate) use orders::Orders;
pub(crate) use oversize::check_size;
use view::View;
pub(crate) use vocabulary::{Role, is_called};

use crate::draft::Draft;
use crate::error::{ReadError, Result, some_of};
use crate::grid::Grid;
use crate::number::is_number;
use crate::{ReadOptions, Rows};

pub(crate) fn read(grid: &Grid, options: &ReadOptions) -> Result<Draft> {
    let (mut view, mut left_out) = View::main_table(grid);
    let mut header = Header::find(&view)?;
    let above = (0..header.top).map(|row| view.row_number(row));
    let mut skipped: Vec<_> = above.chain(view.comments.iter().copied()).collect();
    let Some(rows) = options.rows.or_else(|| header.orientation(&view)) else {
        return Err(ReadError::new(
            "the numbers have no labels, so a row may be a job or a machine; \
             say which with --rows jobs|machines",
        ));
    };
    if rows == Rows::Machines {
        view = view.turned(header.top, &mut skipped);
        header = Header::find(&view)?;
    }
    let columns = columns::Columns::name(&view, &header, options)?;
    let mut draft = body::read(&view, &header, &columns, options, &mut skipped)?;
    if rows == Rows::Machines {
        draft.notes.insert(0, "machines down the side".into());
    }
    draft.left_out.append(&mut left_out);
    if !skipped.is_empty() {
        skipped.sort_unstable();
        let plural = if skipped.len() > 1 { "s" } else { "" };
        draft.left_out.push(format!("row{plural} {}", some_of(skipped.iter().map(u32::to_string))));
    }
    Ok(draft)
}

/// The number in a sheet's name such as `Level 2`.
pub(crate) fn level_named(name: &str) -> Option<i64> {
    vocabulary::split_level(name).filter(|(_, rest)| rest.is_empty()).map(|(level, _)| level)
}

/// How likely a sheet is to hold the jobs: one whose header says so, or else one with many numbers.
pub(crate) fn promise(grid: &Grid) -> usize {
    let (view, _) = View::main_table(grid);
    let Ok(header) = Header::find(&view) else { return 0 };
    let labels = || header.cells(&view);
    let roles = |wanted: &[Role]| labels().filter_map(Role::of).any(|role| wanted.contains(&role));
    let has_times = labels().any(vocabulary::is_slot_label) || roles(&[Role::Time, Role::Level]);
    let has_jobs = roles(&[Role::Job, Role::Due]) || labels().any(vocabulary::is_job_label);
    let numbers = grid.cells().take(100_000).filter(|cell| is_number(cell)).count();
    match (has_times, has_jobs && view.numbers_in(header.body) > 1) {
        (true, true) => usize::MAX,
        (true, false) | (false, true) => 1_000_000 + numbers,
        (false, false) => numbers,
    }
}
