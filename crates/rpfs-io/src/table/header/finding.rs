//! Where a table's header is, among titles and remarks.

use super::Header;
use crate::error::{ReadError, Result};
use crate::grid::Origin;
use crate::number::{is_number, whole};
use crate::parse_unit;
use crate::table::view::{SAMPLE, View};
use crate::table::vocabulary::{Role, is_slot_label, split_level, split_unit};

/// The most rows of details, such as `Week, 12`, that an export may have above its header.
const MOST_DETAILS: usize = 20;

impl Header {
    pub(in crate::table) fn find(view: &View) -> Result<Self> {
        let (lowest, first_data) = Top::new(view)?.scan();
        let first_data = first_data
            .ok_or_else(|| ReadError::new("the table has a header, but no rows of times"))?;
        // Over unlabelled words, a line that names nothing known and does not fit is a title.
        let fits = |&row: &usize| {
            view.grid.origin != Origin::Words
                || is_mostly_known(view, row)
                || view.width(first_data).abs_diff(view.width(row)) <= 1
        };
        let Some(lowest) = lowest.filter(fits) else {
            return Ok(Self { top: first_data, labels: 0..0, units: None, body: first_data });
        };
        let mut top = lowest;
        while top > 0 && top + 2 > lowest && completes(view, top - 1, top) {
            top -= 1;
        }
        let units = (lowest + 1..first_data).find(|&row| is_units(view, row));
        Ok(Self { top, labels: top..lowest + 1, units, body: units.unwrap_or(lowest) + 1 })
    }
}

/// A table's first rows.
struct Top<'a> {
    view: &'a View<'a>,
    /// By row: how many numbers it has.
    numbers: Vec<usize>,
    /// The median of those that have any.
    usual: usize,
}

impl<'a> Top<'a> {
    fn new(view: &'a View) -> Result<Self> {
        // The rows of a very wide table are slow to look at, and a few are enough.
        let width = if view.len() > 0 { view.width(view.len() / 2) } else { 0 };
        let rows = view.len().min(SAMPLE).min(20 + 2_000_000 / (1 + width));
        let numbers: Vec<_> = (0..rows).map(|row| view.numbers_in(row)).collect();
        let mut counts: Vec<_> = numbers.iter().copied().filter(|&count| count > 0).collect();
        counts.sort_unstable();
        match counts.get(counts.len() / 2) {
            Some(&usual) => Ok(Self { view, numbers, usual }),
            None => Err(ReadError::new("there is no row of numbers to read times from")),
        }
    }

    /// The lowest row of labels, and the first row of data.
    fn scan(&self) -> (Option<usize>, Option<usize>) {
        let view = self.view;
        let (mut lowest, mut first_data) = (None, None);
        for (row, &numbers) in self.numbers.iter().enumerate() {
            if let Some(first) = first_data {
                if self.follows_details(first, row) {
                    (lowest, first_data) = (Some(row), None);
                }
            } else if is_units(view, row) && lowest.is_some() {
                continue;
            } else if numbers == 0
                || is_numbered_header(view, row, lowest)
                || is_worded_header(view, row)
            {
                if lowest.is_some_and(|above| is_faulty_job(view, above, row)) {
                    first_data = Some(row);
                } else if self.is_wide_enough(row, lowest) {
                    lowest = Some(row);
                }
            } else if 2 * numbers > self.usual {
                first_data = Some(row);
            }
        }
        (lowest, first_data)
    }

    /// Whether `row` is the header, and what looked like data from `first` on were mere details.
    fn follows_details(&self, first: usize, row: usize) -> bool {
        let filled = |row| self.view.filled(row).count();
        self.numbers[row] == 0
            && row + 1 < self.numbers.len()
            && row < first + MOST_DETAILS
            && is_mostly_known(self.view, row)
            && (first..row).all(|above| filled(above) < filled(row).min(3))
    }

    /// Whether a row of text has enough in it to be labels, and not a title.
    fn is_wide_enough(&self, row: usize, lowest: Option<usize>) -> bool {
        let (filled, has_known) = (self.view.filled(row).count(), known(self.view, row) > 0);
        if filled <= 1 {
            return has_known && self.usual == 1;
        }
        has_known || 2 * filled > self.usual || lowest.is_some_and(|above| above + 1 == row)
    }
}

/// The labels in a row that mean something.
fn known(view: &View, row: usize) -> usize {
    let is_known = |cell: &&str| {
        Role::of(cell).is_some() || is_slot_label(cell) || split_unit(cell).0.is_empty()
    };
    view.filled(row).take(100).filter(is_known).count()
}

fn is_mostly_known(view: &View, row: usize) -> bool {
    2 * known(view, row) >= view.filled(row).count()
}

/// Text under a label such as "job" is a job whose times are all faulty.
fn is_faulty_job(view: &View, above: usize, row: usize) -> bool {
    known(view, row) == 0
        && is_under_role(view, above, row)
        && view.filled(above).count() >= view.filled(row).count()
}

fn is_units(view: &View, row: usize) -> bool {
    let is_unit = |cell: &str| {
        let inner = cell.trim_matches(['(', ')', '[', ']']);
        parse_unit(inner).is_ok()
            || inner.len() + 2 == cell.len()
            || ["-", "unit", "units", "date"].contains(&inner.to_lowercase().as_str())
    };
    view.filled(row).all(is_unit)
}

/// `job, 1, 2, 3`, `level, 1, 1, 2, 2`, or `, 0, 1, 2` as pandas writes it.
fn is_numbered_header(view: &View, row: usize, above: Option<usize>) -> bool {
    let first = view.filled(row).next().unwrap_or("");
    let under_roles =
        above.is_some_and(|above| view.numbers_in(above) == 0 && is_under_role(view, above, row));
    match Role::of(first) {
        Some(Role::Level | Role::Machine | Role::Step) => return true,
        Some(Role::Job | Role::Name) => return !under_roles,
        // Under the jobs' names, these are their due dates.
        Some(Role::Due) => return above.is_none_or(|above| view.width(above) < view.width(row)),
        _ => {}
    }
    let counts: Vec<_> = view.filled(row).map_while(whole).collect();
    let counts_up = counts.len() > 1
        && counts[0] <= 1
        && counts
            .windows(2)
            .all(|pair| pair[1] == pair[0] + 1 || pair[1] == counts[0] && pair[0] > counts[0]);
    let has_due = || view.filled(row).any(|cell| Role::of(cell) == Some(Role::Due));
    counts_up && !under_roles && (view.get(row, 0).is_empty() || has_due())
}

/// `Machine 1 Machine 2`, which has numbers only because it was cut at spaces.
fn is_worded_header(view: &View, row: usize) -> bool {
    let words: Vec<_> = view.filled(row).take(SAMPLE).collect();
    view.grid.origin == Origin::Words
        && view.numbers_in(row) > 1
        && !is_number(words[0])
        && words.windows(2).all(|pair| !is_number(pair[0]) || !is_number(pair[1]))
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
    let is_level = |cell: &str| split_level(cell).is_some_and(|(_, rest)| rest.is_empty());
    let names_row = |row| {
        matches!(view.filled(row).next().and_then(Role::of), Some(Role::Level | Role::Machine))
            && view.numbers_in(row) > 1
    };
    let fills_gap = (0..view.width(upper).min(SAMPLE)).any(|column| {
        Role::of(view.get(upper, column)).is_some() && view.get(lower, column).is_empty()
    });
    !view.follows_gap(lower)
        && view.filled(upper).nth(1).is_some()
        && (fills_gap
            || names_row(upper)
            || names_row(lower)
            || view.filled(upper).any(is_level)
            || view.filled(lower).filter(|it| is_level(it)).count() > 1)
}
