//! A planner's lists, which may have few numbers or none. Their labels show where they begin.

use super::{Header, SAMPLE, View, is_units, known_labels};
use crate::words::{DOWN_TIMES, Field, Labels, SHIFTS, STATIONS, Week, is_of_the_shop, split_days};

/// The most titles and lines of help over a list.
const MOST_TITLES: usize = 25;

/// A list's header, if that is not the one that was found `by_numbers`.
pub(super) fn header(view: &View, by_numbers: &Header, topic: Option<&str>) -> Option<Header> {
    let is_a_shift = |&row: &usize| {
        let text = view.filled(row).collect::<Vec<_>>().join(" ");
        split_days(&text).is_some()
    };
    let first_row = (0..view.len()).find(|row| !view.is_title(*row) || is_a_shift(row));
    if let Some(row) = first_row.filter(|it| topic == Some(SHIFTS) && is_a_shift(it)) {
        return Some(Header::none(row));
    }
    let mut rows = (0..by_numbers.body.min(MOST_TITLES)).filter(|&row| row + 1 < view.len());
    let top = match rows.clone().find(|&row| has_labels(view, row)) {
        Some(row) if by_numbers.labels.contains(&row) => return None,
        Some(row) => row,
        None if by_numbers.body < view.len() => return None,
        // A list without numbers, which its title or its first label must show to be one.
        None => {
            let is_known = |row| starts_with_field(view, row);
            let first =
                (0..view.len()).find(|&row| !view.has_one_cell(row) || view.has_values(row));
            match first {
                Some(row) if !view.has_values(row) && (topic.is_some() || is_known(row)) => row,
                Some(row) if topic == Some(DOWN_TIMES) => return Some(Header::none(row)),
                None if topic == Some(STATIONS) => rows.rfind(|&row| is_known(row))?,
                _ => return None,
            }
        }
    };
    let units = (top + 2 < view.len() && is_units(view, top + 1)).then_some(top + 1);
    Some(Header { top, labels: top..top + 1, units, body: units.unwrap_or(top) + 1 })
}

fn starts_with_field(view: &View, row: usize) -> bool {
    Field::of(view.first(row)).is_some()
}

/// Whether a row has the labels of one of a planner's tables.
fn has_labels(view: &View, row: usize) -> bool {
    let is_no_header = view.has_one_cell(row) || view.is_cut_at_spaces() || view.has_values(row);
    let labels = (!is_no_header).then(|| Labels::new(view.filled(row)));
    labels.is_some_and(|labels| view.topics.iter().any(|topic| (topic.header)(&labels)))
}

pub(super) fn is_list(view: &View, header: &Header) -> bool {
    let has_no_values = || header.first_rows(view).next().is_some_and(|row| !view.has_values(row));
    let is_of_texts = |row| starts_with_field(view, row) && has_no_values();
    header.labels.clone().any(|row| has_labels(view, row) || is_of_texts(row))
}

/// Whether a row without values belongs to the list above it.
pub(super) fn is_item(view: &View, header: &Header, row: usize) -> bool {
    let is_as_above = || {
        let above = (header.body..row).rev().take(SAMPLE);
        let is_there =
            |column| above.clone().any(|it| view.get(it, column) == view.get(row, column));
        (0..view.width(row)).any(|column| !view.get(row, column).is_empty() && is_there(column))
    };
    let follows_on = row == header.body || !view.follows_gap(row) && !view.is_title(row - 1);
    let known = known_labels(view, row);
    let may_be_header = row > header.body && view.has_values(row - 1) && known > 1;
    let is_like_items = || Week::is_days(view.first(row)) || known == 0 && is_as_above();
    let is_no_item = view.has_one_cell(row) || has_labels(view, row);
    !is_no_item && (follows_on && !may_be_header || is_like_items())
}

/// Whether a row is the header of another list. Under a list, its first label is enough.
pub(super) fn begins(view: &View, row: usize, is_under_a_list: bool) -> bool {
    let is_known = || !view.has_one_cell(row) && starts_with_field(view, row);
    row + 1 < view.len() && (has_labels(view, row) || is_under_a_list && is_known())
}

/// Whether a title, such as `Holidays`, begins a list about the shop.
pub(super) fn is_title(view: &View, row: usize) -> bool {
    let topic = view.topic_at(row);
    let is_over_a_list = || {
        let next =
            (row + 1..view.len()).take(3).find(|&it| !view.has_one_cell(it) || view.has_values(it));
        next.is_some_and(|it| view.numbers_in(it) == 0)
    };
    view.follows_gap(row) && topic.is_some_and(is_of_the_shop) && is_over_a_list()
}
