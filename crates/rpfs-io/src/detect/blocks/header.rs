//! Where a table's header is, among titles and remarks.

use std::collections::HashSet;
use std::ops::Range;

use super::{SAMPLE, View};
use crate::base::Role;
use crate::cells::Origin;
use crate::values::{is_number, whole};
use crate::words::{Meaning, is_slot_label, level_named, look_up, split_unit, unit_named};

/// The most rows of details, such as `Week, 12`, that an export may have above its header.
const MOST_DETAILS: usize = 20;

#[derive(Clone)]
pub(crate) struct Header {
    /// The table's first row. What is above are titles.
    pub(crate) top: usize,
    /// The rows of labels; none if the table is bare.
    pub(crate) labels: Range<usize>,
    /// The row of units.
    pub(crate) units: Option<usize>,
    /// The first row of data, or the view's length if there is none.
    pub(crate) body: usize,
}

impl Header {
    pub(super) fn none(body: usize) -> Self {
        Self { top: body, labels: 0..0, units: None, body }
    }

    pub(crate) fn one_row(top: usize) -> Self {
        Self { top, labels: top..top + 1, units: None, body: top + 1 }
    }

    /// The header over the first rows of numbers.
    pub(super) fn over_numbers(view: &View) -> Self {
        let (lowest, Some(first_data)) = FirstRows::new(view).scan() else {
            return Self::none(view.len());
        };
        // In a text that is split at spaces, a line of unknown words and of another width is a
        // title.
        let fits = |&row: &usize| {
            view.origin() != Origin::Words
                || is_mostly_known(view, row)
                || view.width(first_data).abs_diff(view.width(row)) <= 1
        };
        let Some(lowest) = lowest.filter(fits) else { return Self::none(first_data) };
        let mut top = lowest;
        while top > 0 && top + 2 > lowest && completes(view, top - 1, top) {
            top -= 1;
        }
        let units = (lowest + 1..first_data).find(|&row| is_units(view, row));
        Self { top, labels: top..lowest + 1, units, body: units.unwrap_or(lowest) + 1 }
    }

    /// Whether a row is this header once more. Under a heading, its labels may then be in another
    /// order, and one of them may differ: the machine in the corner.
    #[inline]
    pub(crate) fn comes_again(&self, view: &View, row: usize, has_heading: bool) -> bool {
        let is_copy = |own: usize| {
            (0..view.width(own)).rev().all(|column| view.get(row, column) == view.get(own, column))
        };
        let is_alike = || {
            let cells: HashSet<_> = view.filled(row).collect();
            let missing = view.filled(self.top).filter(|label| !cells.contains(label)).count();
            let has_text = cells.iter().any(|cell| !is_number(cell) && !["-", "x"].contains(cell));
            missing <= 1 && has_text && view.width(row) == view.width(self.top)
        };
        let is_apart = || view.follows_gap(row) || view.is_title(row - 1);
        self.labels.clone().chain(self.units).any(is_copy)
            || has_heading && is_apart() && is_alike()
    }
}

/// A table's first rows.
struct FirstRows<'a> {
    view: &'a View<'a>,
    /// By row: how many numbers it has.
    numbers: Vec<usize>,
    /// The median of those that have any.
    usual: usize,
}

impl<'a> FirstRows<'a> {
    fn new(view: &'a View) -> Self {
        // The rows of a very wide table are slow to look at, and a few are enough.
        let width = if view.len() > 0 { view.width(view.len() / 2) } else { 0 };
        let rows = view.len().min(SAMPLE).min(20 + 2_000_000 / (1 + width));
        let numbers: Vec<_> = (0..rows).map(|row| view.numbers_in(row)).collect();
        let mut counts: Vec<_> = numbers.iter().copied().filter(|&count| count > 0).collect();
        counts.sort_unstable();
        Self { view, numbers, usual: counts.get(counts.len() / 2).copied().unwrap_or(1) }
    }

    /// The lowest row of labels, and the first row of data.
    fn scan(&self) -> (Option<usize>, Option<usize>) {
        let view = self.view;
        let (mut lowest, mut first_data) = (None, None);
        for (row, &numbers) in self.numbers.iter().enumerate() {
            let is_under_orders = || lowest.is_some_and(|it| is_of_orders(view, it));
            let is_labels = || is_numbered_header(view, row, lowest) || is_worded_header(view, row);
            if let Some(first) = first_data {
                if !is_under_orders() && self.follows_details(first, row) {
                    (lowest, first_data) = (Some(row), None);
                }
            } else if is_units(view, row) && lowest.is_some() {
                continue;
            } else if numbers == 0 || is_labels() {
                if lowest.is_some_and(|above| is_job(view, above, row)) {
                    first_data = Some(row);
                } else if self.is_wide_enough(row, lowest) {
                    lowest = Some(row);
                }
            } else if 2 * numbers > self.usual || is_under_orders() {
                first_data = Some(row);
            }
        }
        (lowest, first_data)
    }

    /// Whether `row` is the header, and what looked like data from `first` on were mere details.
    fn follows_details(&self, first: usize, row: usize) -> bool {
        let filled = |row| self.view.filled(row).count();
        let view = self.view;
        let are_details = || {
            is_mostly_known(view, row)
                && (first..row).all(|above| filled(above) < filled(row).min(3))
        };
        // Such as `Capacity, 8, 8`.
        let is_under_one_row =
            first == 0 && row == 1 && Role::of(view.get(row, 0)) == Some(Role::Job);
        let may_be_header = self.numbers[row] == 0 && row + 1 < self.numbers.len();
        may_be_header && row < first + MOST_DETAILS && (is_under_one_row || are_details())
    }

    /// Whether a row of text has enough in it to be labels, and not a title.
    fn is_wide_enough(&self, row: usize, lowest: Option<usize>) -> bool {
        let (filled, has_known) = (self.view.filled(row).count(), known_labels(self.view, row) > 0);
        if filled <= 1 {
            // With only one machine, its name may stand alone under the level's.
            let column = self.view.width(row).saturating_sub(1);
            let is_under_level =
                |it| it + 1 == row && level_named(self.view.get(it, column)).is_some();
            let is_only_machine = column > 0 && lowest.is_some_and(is_under_level);
            return has_known && self.usual == 1 || is_only_machine;
        }
        has_known || 2 * filled > self.usual || lowest.is_some_and(|above| above + 1 == row)
    }
}

/// How many of a row's cells are labels that rpfs knows.
pub(super) fn known_labels(view: &View, row: usize) -> usize {
    let is_known = |cell: &&str| {
        Role::of(cell).is_some() || is_slot_label(cell) || split_unit(cell).0.is_empty()
    };
    view.filled(row).take(100).filter(is_known).count()
}

pub(super) fn is_mostly_known(view: &View, row: usize) -> bool {
    2 * known_labels(view, row) >= view.filled(row).count()
}

/// Whether a row is the header of a list of orders, whose rows may have only one number.
fn is_of_orders(view: &View, row: usize) -> bool {
    let roles = || view.filled(row).take(100).filter_map(Role::of);
    let is_over_numbers = row + 2 < view.len() && (1..=2).all(|it| view.has_values(row + it));
    let has_jobs_and_facts = roles().any(Role::names_jobs) && roles().any(Role::is_fact);
    has_jobs_and_facts || Role::of(view.get(row, 0)) == Some(Role::Job) && is_over_numbers
}

/// Whether a row without numbers is a job all the same: one with only a date, or with faulty times.
fn is_job(view: &View, above: usize, row: usize) -> bool {
    let is_no_header =
        known_labels(view, row) == 0 || is_of_orders(view, above) && view.has_values(row);
    let fits = view.filled(above).count() >= view.filled(row).count();
    is_no_header && fits && is_under_role(view, above, row)
}

pub(super) fn is_units(view: &View, row: usize) -> bool {
    let is_unit = |cell: &str| {
        let inner = cell.trim_matches(['(', ')', '[', ']']);
        let (entry, is_bracketed) = (look_up(inner), inner.len() + 2 == cell.len());
        let is_word = entry.means_any(&[Meaning::Unit, Meaning::Date]) || inner == "-";
        is_bracketed || is_word || unit_named(inner).is_some()
    };
    view.filled(row).all(is_unit)
}

/// `job, 1, 2, 3`, `level, 1, 1, 2, 2`, or `, 0, 1, 2` as pandas writes it.
fn is_numbered_header(view: &View, row: usize, above: Option<usize>) -> bool {
    let under_roles =
        above.is_some_and(|above| view.numbers_in(above) == 0 && is_under_role(view, above, row));
    match Role::of(view.first(row)) {
        Some(Role::Level | Role::Machine | Role::Step) => return true,
        Some(Role::Job | Role::Name) => return !under_roles,
        // Under the jobs' names, these are their due dates.
        Some(Role::Due) => return above.is_none_or(|above| view.width(above) < view.width(row)),
        _ => {}
    }
    let counts: Vec<_> = view.filled(row).map_while(whole).collect();
    let follows = |it: &[i64]| it[1] == it[0] + 1 || it[1] == counts[0] && it[0] > counts[0];
    let counts_up = counts.len() > 1 && counts[0] <= 1 && counts.windows(2).all(follows);
    let has_due = || view.filled(row).any(|cell| Role::of(cell) == Some(Role::Due));
    let has_corner = || view.get(row, 0).is_empty() || has_due();
    counts_up && !under_roles && has_corner()
}

/// `Machine 1 Machine 2`, which has numbers only because it was cut at spaces.
fn is_worded_header(view: &View, row: usize) -> bool {
    let words: Vec<_> = view.filled(row).take(SAMPLE).collect();
    let has_lone_numbers =
        || !is_number(words[0]) && !words.windows(2).any(|it| is_number(it[0]) && is_number(it[1]));
    view.origin() == Origin::Words && view.numbers_in(row) > 1 && has_lone_numbers()
}

/// Whether `row` has something in a column that `above` gives to the job or its due date.
fn is_under_role(view: &View, above: usize, row: usize) -> bool {
    (0..view.width(above).min(SAMPLE)).any(|column| {
        matches!(Role::of(view.get(above, column)), Some(Role::Job | Role::Name | Role::Due))
            && !view.get(row, column).is_empty()
    })
}

/// Whether `upper` is part of the header whose next row is `lower`, and not a title.
fn completes(view: &View, upper: usize, lower: usize) -> bool {
    let is_level = |cell: &str| level_named(cell).is_some();
    let names_row = |row| {
        matches!(Role::of(view.first(row)), Some(Role::Level | Role::Machine))
            && view.numbers_in(row) > 1
    };
    let fills_gap = (0..view.width(upper).min(SAMPLE)).any(|column| {
        Role::of(view.get(upper, column)).is_some() && view.get(lower, column).is_empty()
    });
    // Such as `Planner, Kim`.
    let is_detail =
        view.width(upper) == 2 && view.width(lower) > 2 && known_labels(view, upper) == 0;
    let is_title = view.follows_gap(lower) || is_detail || view.has_one_cell(upper);
    let has_levels = || {
        view.filled(upper).any(is_level) || view.filled(lower).filter(|it| is_level(it)).count() > 1
    };
    let is_keyed = || names_row(upper) || names_row(lower);
    !is_title && (fills_gap || is_keyed() || has_levels())
}
