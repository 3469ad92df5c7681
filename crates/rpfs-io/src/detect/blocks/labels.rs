//! The labels of a header, one over each column.

use std::ops::Range;

use super::{Header, SAMPLE, View};
use crate::base::Role;
use crate::values::is_number;
use crate::words::belong_together;

impl Header {
    /// Every label.
    pub(crate) fn cells<'a>(&self, view: &View<'a>) -> impl Iterator<Item = &'a str> {
        self.labels.clone().flat_map(|row| view.filled(row).take(SAMPLE))
    }

    /// The labels by row, then column.
    pub(crate) fn rows(&self, view: &View) -> Vec<Vec<String>> {
        let data = self.first_rows(view).filter(|&row| view.numbers_in(row) > 0);
        let width = data.map(|row| view.width(row)).min().unwrap_or(0);
        let names_jobs = |label: &String| Role::of(label).is_some_and(Role::names_jobs);
        let rows = self.labels.clone().map(|row| {
            let mut labels: Vec<String> = view.cells(row).map(String::from).collect();
            if view.is_cut_at_spaces() {
                labels = rejoin(labels, width);
            }
            // R and aligned text leave out the label over the names.
            let lacks_one = self.labels.len() == 1 && labels.len() + 1 == width;
            if lacks_one && !is_number(view.get(self.body, 0)) && !labels.iter().any(names_jobs) {
                labels.insert(0, String::new());
            }
            labels
        });
        rows.collect()
    }

    pub(crate) fn first_rows(&self, view: &View) -> Range<usize> {
        self.body..view.len().min(self.body + SAMPLE)
    }
}

/// Puts `Due` `date` and `Machine` `1` together again, until the header is as wide as the rows.
fn rejoin(words: Vec<String>, width: usize) -> Vec<String> {
    let mut spare = words.len().saturating_sub(width);
    let by_level =
        words.iter().any(|word| word.eq_ignore_ascii_case("level")) && words.len() < width;
    let mut labels: Vec<String> = Vec::new();
    for word in words {
        let joins = |last: &str| {
            let is_numbered_column =
                last.eq_ignore_ascii_case("job") && is_number(&word) && spare < 2;
            (spare > 0 || by_level) && belong_together(last, &word) && !is_numbered_column
        };
        match labels.last_mut() {
            Some(last) if spare > 0 && last == "#" => (*last, spare) = (word, spare - 1),
            Some(last) if joins(last) => {
                *last = format!("{last} {word}");
                spare = spare.saturating_sub(1);
            }
            _ => labels.push(word),
        }
    }
    labels
}
