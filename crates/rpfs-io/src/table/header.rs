//! Where a table's header is, and which way the table lies.

use std::ops::Range;

use super::view::{SAMPLE, View};
use super::vocabulary::{Role, belong_together, is_job_label, is_slot_label, split_level};
use crate::error::{ReadError, Result};
use crate::grid::Origin;
use crate::number::{is_number, whole};
use crate::{Rows, Unit};

pub(super) struct Header {
    /// The table's first row. What is above is a title.
    pub(super) top: usize,
    /// The rows of labels; none if the table is bare.
    pub(super) labels: Range<usize>,
    /// The row of units.
    pub(super) units: Option<usize>,
    /// The first row of data.
    pub(super) body: usize,
}

impl Header {
    pub(super) fn find(view: &View) -> Result<Self> {
        // The rows of a very wide table are slow to look at, and a few are enough.
        let rows = view.len().min(SAMPLE).min(
            20 + 2_000_000 / (1 + if view.len() > 0 { view.width(view.len() / 2) } else { 0 }),
        );
        let numbers: Vec<_> = (0..rows).map(|row| view.numbers_in(row)).collect();
        let mut counts: Vec<_> = numbers.iter().copied().filter(|&count| count > 0).collect();
        counts.sort_unstable();
        let usual = *counts
            .get(counts.len() / 2)
            .ok_or_else(|| ReadError::new("there is no row of numbers to read times from"))?;

        let filled = |row| view.filled(row).count();
        let known = |row| {
            view.filled(row)
                .take(100)
                .filter(|cell| Role::of(cell).is_some() || is_slot_label(cell))
                .count()
        };
        let mut lowest: Option<usize> = None;
        let mut first_data: Option<usize> = None;
        for (row, &count) in numbers.iter().enumerate() {
            let is_text = count == 0;
            match first_data {
                // What came before was a few details of the export, such as "Week, 12".
                Some(first)
                    if is_text
                        && row + 1 < rows
                        && row < first + 20
                        && 2 * known(row) >= filled(row)
                        && (first..row)
                            .all(|above| filled(above) < filled(row) && filled(above) <= 2) =>
                {
                    (lowest, first_data) = (Some(row), None);
                }
                Some(_) => {}
                None if is_units(view, row) && lowest.is_some() => {}
                None if is_text
                    || is_numbered_header(view, row, lowest)
                    || view.grid.origin == Origin::Words && is_worded_header(view, row) =>
                {
                    let is_wide = known(row) > 0 && (filled(row) > 1 || usual == 1)
                        || filled(row) > 1
                            && (2 * filled(row) > usual
                                || lowest.is_some_and(|above| above + 1 == row));
                    // Text under a label such as "job" is a job whose times are all faulty.
                    let is_faulty_job = known(row) == 0
                        && lowest.is_some_and(|above| {
                            is_under_role(view, above, row) && filled(above) >= filled(row)
                        });
                    if is_faulty_job {
                        first_data = Some(row);
                    } else if is_wide {
                        lowest = Some(row);
                    }
                }
                None if 2 * count > usual => first_data = Some(row),
                None => {}
            }
        }
        let no_data = || ReadError::new("the table has a header, but no rows of times");
        let first_data = first_data.ok_or_else(no_data)?;
        // Over unlabelled words, a line that names nothing known and does not fit is a title.
        let fits = |&row: &usize| {
            view.grid.origin != Origin::Words
                || 2 * known(row) >= filled(row)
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

    /// Every label.
    pub(super) fn cells<'a>(&self, view: &View<'a>) -> impl Iterator<Item = &'a str> {
        self.labels.clone().flat_map(|row| view.filled(row).take(SAMPLE))
    }

    /// The labels by row, then column.
    pub(super) fn rows(&self, view: &View) -> Vec<Vec<String>> {
        let body = self.body..view.len().min(self.body + SAMPLE);
        let width = body
            .filter(|&row| view.numbers_in(row) > 0)
            .map(|row| view.width(row))
            .min()
            .unwrap_or(0);
        let rows = self.labels.clone().map(|row| {
            let mut labels: Vec<String> =
                (0..view.width(row)).map(|column| view.get(row, column).into()).collect();
            if view.grid.origin == Origin::Words && !view.is_turned {
                labels = rejoin(labels, width);
            }
            // R and aligned text leave out the label over the names.
            let lacks_corner = labels.len() + 1 == width
                && self.labels.len() == 1
                && !is_number(view.get(self.body, 0));
            if lacks_corner
                && !labels
                    .iter()
                    .any(|label| matches!(Role::of(label), Some(Role::Job | Role::Name)))
            {
                labels.insert(0, String::new());
            }
            labels
        });
        rows.collect()
    }

    /// What the rows are, by the labels. `None` if there are none at all.
    pub(super) fn orientation(&self, view: &View) -> Option<Rows> {
        let above: Vec<_> = self
            .rows(view)
            .into_iter()
            .flatten()
            .filter(|it| !it.is_empty())
            .take(SAMPLE)
            .collect();
        let has = |role| above.iter().any(|label| Role::of(label) == Some(role));
        let body = self.body..view.len().min(self.body + SAMPLE);
        let side: Vec<_> = body
            .map(|row| view.get(row, 0))
            .filter(|it| !it.is_empty() && !is_number(it))
            .collect();
        let mostly = |labels: &[&str], test: fn(&str) -> bool| {
            2 * labels.iter().filter(|it| test(it)).count() > labels.len()
        };
        let names: Vec<_> =
            above.iter().map(String::as_str).filter(|it| Role::of(it).is_none()).collect();

        let corner = above.first().and_then(|label| Role::of(label));
        let due_at_side = side
            .iter()
            .chain(
                self.labels
                    .clone()
                    .map(|row| view.get(row, 0))
                    .filter(|_| names.iter().all(|it| is_number(it)))
                    .collect::<Vec<_>>()
                    .iter(),
            )
            .any(|it| Role::of(it) == Some(Role::Due));
        let keyed = has(Role::Time)
            || has(Role::Job) && (has(Role::Machine) || has(Role::Level)) && self.labels.len() == 1;
        Some(if keyed || mostly(&names, is_slot_label) {
            Rows::Jobs
        } else if mostly(&names, is_job_label) || due_at_side {
            Rows::Machines
        } else if has(Role::Due) || mostly(&side, is_job_label) {
            Rows::Jobs
        } else if has(Role::Machine) && self.labels.len() == 1
            || corner == Some(Role::Step)
            || mostly(&side, is_slot_label)
        {
            Rows::Machines
        } else if above.is_empty() && side.is_empty() {
            return None;
        } else {
            Rows::Jobs
        })
    }
}

/// Puts `Due` `date` and `Machine` `1` together again, until the header is as wide as the rows.
fn rejoin(words: Vec<String>, width: usize) -> Vec<String> {
    let mut spare = words.len().saturating_sub(width);
    let by_level =
        words.iter().any(|word| word.eq_ignore_ascii_case("level")) && words.len() < width;
    let mut labels: Vec<String> = Vec::new();
    for word in words {
        match labels.last_mut() {
            Some(last) if spare > 0 && last == "#" => (*last, spare) = (word, spare - 1),
            Some(last)
                if (spare > 0 || by_level)
                    && belong_together(last, &word)
                    && !(last.eq_ignore_ascii_case("job") && is_number(&word) && spare < 2) =>
            {
                *last = format!("{last} {word}");
                spare = spare.saturating_sub(1);
            }
            _ => labels.push(word),
        }
    }
    labels
}

fn is_units(view: &View, row: usize) -> bool {
    let is_unit = |cell: &str| {
        let inner = cell.trim_matches(['(', ')', '[', ']']);
        inner.parse::<Unit>().is_ok()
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
    view.numbers_in(row) > 1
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
