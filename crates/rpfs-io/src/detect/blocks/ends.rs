//! Tables below each other: where one ends and the next begins.

use super::{Header, SAMPLE, View, is_mostly_known, known_labels, lists};
use crate::base::Role;
use crate::words::{Heading, MACHINES, are_numbered_alike, is_job_label, is_total_label};

/// The first row that belongs to the next table, if there is one.
pub(super) fn find(view: &View, header: &Header, has_heading: bool) -> Option<usize> {
    let mut last_data = None;
    let is_a_list = !has_heading && lists::is_list(view, header);
    for row in header.body..view.len() {
        if view.has_values(row) && !is_numbered_header(view, row) {
            last_data = Some(row);
            continue;
        }
        let is_item = is_a_list && lists::is_item(view, header, row);
        let Some(last) = last_data.filter(|_| !is_item) else {
            last_data = is_item.then_some(row);
            continue;
        };
        if view.is_title(row) && (heading_at(view, row).is_some() || lists::is_title(view, row)) {
            return Some(row);
        }
        let goes_on = header.comes_again(view, row, has_heading);
        let begins_list = || !has_heading && lists::begins(view, row, is_a_list);
        if !goes_on && (begins_list() || begins_table(view, row, last, has_heading)) {
            // The titles over that header belong to the next table.
            return Some((last + 1..row).find(|&it| view.follows_gap(it)).unwrap_or(row));
        }
    }
    None
}

/// The first row, after an empty one and a table, that is nothing but a documented table's name.
pub(super) fn documented_title(view: &View) -> Option<usize> {
    let is_name = |title: &str| {
        let names = view.topics.iter().map(|it| it.name).chain([MACHINES]);
        names.filter(|it| Heading::of(it).is_none()).any(|it| it.eq_ignore_ascii_case(title))
    };
    let first = (0..view.len()).find(|&row| !view.is_title(row))?;
    let is_title =
        |&row: &usize| view.width(row) == 1 && is_name(view.get(row, 0)) && view.follows_gap(row);
    (first + 1..view.len()).find(is_title)
}

/// What a title says of the table under it. `Setups not included` is a remark.
pub(super) fn heading_at<'a>(view: &View<'a>, row: usize) -> Option<Heading<'a>> {
    let heading = Heading::of(view.first(row))?;
    let cells = view.sheet.grid.rows().take(SAMPLE).flat_map(|row| row.cells());
    let is_named = |machine: &str| cells.clone().any(|cell| cell.eq_ignore_ascii_case(machine));
    let has_table = (row + 1..view.len()).take(4).any(|below| view.has_values(below));
    (has_table && heading.machine.is_none_or(is_named)).then_some(heading)
}

/// `job, 1, 2, 3` after an empty row.
#[inline]
fn is_numbered_header(view: &View, row: usize) -> bool {
    view.follows_gap(row)
        && Role::of(view.get(row, 0)) == Some(Role::Job)
        && view.cells(row).skip(1).zip(1..).all(|(cell, number)| cell.parse() == Ok(number))
}

/// Whether a row without values is another table's header. `last` is the last row of data.
fn begins_table(view: &View, row: usize, last: usize, has_heading: bool) -> bool {
    if view.has_one_cell(row) || row + 1 == view.len() || !view.has_values(row + 1) {
        return false;
    }
    let (first, name_above) = (view.get(row, 0), view.get(last, 0));
    let is_apart = last + 1 < row || view.follows_gap(row) || is_total_label(name_above);
    let is_faulty_job = is_job_label(first) || are_numbered_alike(first, name_above);
    // With machines down the side, a row such as `Customer` is part of the table.
    let is_text_across =
        Role::of(first) == Some(Role::Aside) && view.width(row) == view.width(last);
    if known_labels(view, row) > 1 && is_mostly_known(view, row) {
        return true;
    }
    // A sentence that was cut at spaces has as many cells as some header.
    let fits_below = known_labels(view, row) > 0 && view.width(row) == view.width(row + 1);
    let is_sentence = view.is_cut_at_spaces() && !has_heading && !fits_below;
    is_apart && !(is_faulty_job || is_text_across || is_sentence)
}
