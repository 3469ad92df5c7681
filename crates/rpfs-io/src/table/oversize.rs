//! Refusing a huge table that is past a limit, without the work of reading it.

use std::collections::HashSet;

use rpfs_core::limits;

use super::columns::Columns;
use super::header::Header;
use super::view::View;
use super::vocabulary::is_total_label;
use crate::delimited::SLACK;
use crate::error::{ReadError, Result};
use crate::grid::{Grid, Origin};
use crate::number::{quick, whole};
use crate::text::trim;
use crate::{ReadOptions, Rows};

/// `sample` is the first rows of `text`, which has `lines` rows in all.
pub(crate) fn check_size(
    sample: &Grid,
    text: &str,
    lines: usize,
    options: &ReadOptions,
) -> Result<()> {
    let (view, _) = View::main_table(sample);
    let Ok(header) = Header::find(&view) else { return Ok(()) };
    let is_upright = options.rows.or_else(|| header.orientation(&view)) != Some(Rows::Machines);
    let columns = Columns::name(&view, &header, options).ok().filter(|_| is_upright);
    let per_row = columns
        .as_ref()
        .map_or_else(|| view.numbers_in(header.body).saturating_sub(8), |it| it.slots.len());
    let rows = lines.saturating_sub(header.body + (lines / 100).min(SLACK) + 2);
    if rows * per_row > limits::OPERATIONS {
        let limit = limits::OPERATIONS;
        return Err(ReadError::new(format!(
            "{lines} rows of {per_row} times is past the limit of {limit} operations"
        )));
    }
    match (sample.origin, columns) {
        (Origin::Separated(separator), Some(columns)) => {
            check_names(&view, &header, &columns, text, separator)
        }
        _ => Ok(()),
    }
}

/// Counts the different jobs, levels and machines in the rows that are plainly data.
fn check_names(
    view: &View,
    header: &Header,
    columns: &Columns,
    text: &str,
    separator: u8,
) -> Result<()> {
    let kinds = [
        (columns.job, "jobs", limits::JOBS),
        (columns.level, "levels", limits::LEVELS),
        (columns.machine, "machines", limits::MACHINES),
    ];
    let mut counts = kinds.map(|_| ("", HashSet::new()));
    let (mut cells, mut start, mut number) = (Vec::new(), 0, 0);
    for (index, byte) in
        text.bytes().enumerate().filter(|&(_, it)| it == b'\n' || it == separator && it.is_ascii())
    {
        cells.push(&text[start..index]);
        start = index + 1;
        if byte != b'\n' {
            continue;
        }
        number += 1;
        let cell = |column: usize| {
            cells.get(view.first_column() + column).map_or("", |it| trim(it.trim_matches('"')))
        };
        if number >= view.row_number(header.body) && quick(cell(columns.slots[0].column)).is_some()
        {
            for ((column, what, limit), (last, seen)) in kinds.into_iter().zip(&mut counts) {
                let name = column.map_or("", cell);
                if name == std::mem::replace(last, name) || name.is_empty() || seen.contains(name) {
                    continue;
                }
                let is_aside = cells[0].starts_with(['#', '%', '/']) || is_total_label(name);
                // A level may be spelt in several ways, so only one of them is counted.
                let is_plain =
                    what != "levels" || whole(name).is_some_and(|it| it.to_string() == name);
                if !is_aside && is_plain && seen.insert(name) && seen.len() > limit {
                    return Err(ReadError::at(
                        format!("row {number}"),
                        format!("this is past the limit of {limit} {what}"),
                    ));
                }
            }
        }
        cells.clear();
    }
    Ok(())
}
