//! The field's benchmark files: a size, then a matrix, with or without captions around them.

mod matrix;

use std::ops::Range;

use matrix::{Matrix, Shape};

use crate::ReadOptions;
use crate::choice::{choice_note, pick};
use crate::draft::Draft;
use crate::error::Result;
use crate::grid::{Grid, Row};
use crate::number::{Numbers, whole};

/// The sizes of Taillard's sets, in the order that numbers his instances from ta001 to ta120.
const TAILLARD: [(usize, usize); 12] = [
    (20, 5),
    (20, 10),
    (20, 20),
    (50, 5),
    (50, 10),
    (50, 20),
    (100, 5),
    (100, 10),
    (100, 20),
    (200, 10),
    (200, 20),
    (500, 20),
];

/// Whether a text has the captions of Taillard's or OR-Library's files, or starts with a size.
pub(crate) fn is_plain(sample: &str) -> bool {
    let sample = sample.to_lowercase();
    let lines = || sample.lines().map(str::trim).filter(|line| !line.is_empty());
    let has_captions = lines()
        .any(|line| line.starts_with("number of jobs") && line.contains("machines"))
        || lines().any(|line| line.starts_with("+++++"))
            && lines().any(|line| line.starts_with("instance "));
    let is_size = |line: &str| line.split_whitespace().all(|word| word.parse::<u32>().is_ok());
    has_captions
        || lines().next().is_some_and(|line| is_size(line) && line.split_whitespace().count() <= 3)
}

/// The size that a text's first line gives, if that is plainly what the line is.
pub(crate) fn check_declared_size(sample: &Grid) -> Result<()> {
    let rows: Vec<_> = sample.rows().filter(|row| !row.is_comment()).collect();
    Shape::read(&rows)
        .filter(|shape| shape.is_certain(&rows))
        .map_or(Ok(()), |shape| shape.size(rows[0]).map(drop))
}

/// `None` if the grid is not a benchmark file.
pub(crate) fn read(grid: &Grid, options: &ReadOptions) -> Option<Result<Draft>> {
    let has = |is_caption: fn(Row) -> bool| grid.rows().take(200).any(is_caption);
    let (kind, parts) = if has(is_taillard_caption) {
        ("Taillard's layout", taillard_parts(grid))
    } else if has(is_instance_caption) && has(|row| row.get(0).starts_with("+++++")) {
        ("OR-Library's layout", library_parts(grid))
    } else {
        let start: Vec<_> = grid.rows().filter(|row| !row.is_comment()).take(3).collect();
        Shape::read(&start)?;
        ("a size and a matrix", vec![Part { name: None, rows: 0..grid.len() }])
    };
    let names: Vec<_> = parts
        .iter()
        .zip(1..)
        .map(|(part, number)| part.name.clone().unwrap_or(format!("{number}")))
        .collect();
    let asked = match pick(options.instance.as_deref(), &names) {
        Ok(asked) => asked,
        Err(_) if parts.len() == 1 && parts[0].name.is_none() => None,
        Err(error) => return Some(Err(error)),
    };
    let part = parts.get(asked.unwrap_or(0))?;
    let rows: Vec<_> =
        part.rows.clone().map(|index| grid.row(index)).filter(|row| !row.is_comment()).collect();
    let matrix = Matrix { numbers: Numbers::new(grid, options.decimal), asked: options.rows };
    Some(matrix.read(&rows)?.map(|mut draft| {
        draft.name.clone_from(&part.name);
        draft.notes.insert(0, kind.into());
        draft.was_picked = asked.is_some();
        draft.notes.extend(choice_note("instance", asked.unwrap_or(0), &names, asked.is_some()));
        draft
    }))
}

/// One instance of a file.
struct Part {
    name: Option<String>,
    rows: Range<usize>,
}

fn starts_with(row: Row, words: &[&str]) -> bool {
    words
        .iter()
        .enumerate()
        .all(|(index, word)| row.get(index).trim_end_matches([',', ':']).eq_ignore_ascii_case(word))
}

fn is_taillard_caption(row: Row) -> bool {
    starts_with(row, &["number", "of", "jobs", "number", "of", "machines"])
}

fn is_instance_caption(row: Row) -> bool {
    row.len() == 2 && starts_with(row, &["instance"])
}

/// The rows from each caption to the next.
fn between(grid: &Grid, is_caption: fn(Row) -> bool) -> Vec<Range<usize>> {
    let starts: Vec<_> =
        (0..grid.len()).filter(|&index| is_caption(grid.row(index))).chain([grid.len()]).collect();
    starts.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

fn taillard_parts(grid: &Grid) -> Vec<Part> {
    let ranges = between(grid, is_taillard_caption);
    let is_whole_set = ranges.len() == 10;
    let parts = ranges.into_iter().zip(1..).map(|(rows, number)| {
        let size = grid.row((rows.start + 1).min(grid.len() - 1));
        let size = [0, 1].map(|column| count(size.get(column)).unwrap_or(0)).into();
        let set = TAILLARD.iter().position(|&known| known == size).filter(|_| is_whole_set);
        Part { name: set.map(|set| format!("ta{:03}", set * 10 + number)), rows }
    });
    parts.collect()
}

fn library_parts(grid: &Grid) -> Vec<Part> {
    let parts = between(grid, is_instance_caption).into_iter();
    parts.map(|rows| Part { name: Some(grid.row(rows.start).get(1).into()), rows }).collect()
}

fn count(cell: &str) -> Option<usize> {
    whole(cell)?.try_into().ok()
}
