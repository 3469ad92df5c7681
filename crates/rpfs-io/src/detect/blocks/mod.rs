//! Step 2: a sheet is cut into blocks, each a table with its titles, or some notes.
//!
//! A part of a sheet is cut at empty columns ([`sides`]), and else where another header begins
//! ([`ends`]), until neither finds a place. [`Header::find`] is the only code that finds a header.

mod ends;
mod header;
mod labels;
mod lists;
mod sides;
mod view;

pub(crate) use header::Header;
pub(crate) use view::{SAMPLE, View};

use crate::benchmark::BenchmarkFile;
use crate::cells::{Origin, Row, Sheet, values_in};
use crate::ledger::{Ledger, Region};
use crate::values::number::is_number;
use crate::words::label::is_slot_label;
use crate::words::{Heading, Role, Topic};
use crate::{ReadOptions, Rows};

/// A sheet is cut no further than this. The account still sees every number.
const MOST_BLOCKS: usize = 100;

/// Has at least one row.
#[derive(Clone)]
pub(crate) struct Block<'a> {
    pub(crate) view: View<'a>,
    pub(crate) header: Header,
    /// What its title or its sheet's name says that it is.
    pub(crate) heading: Option<Heading<'a>>,
    /// Likewise, if it is one of a planner's tables. That may be a chance word.
    pub(crate) topic: Option<Topic>,
    /// If the sheet is a benchmark file.
    pub(crate) listing: Option<BenchmarkFile<'a>>,
    /// Whether it is its sheet's only block.
    pub(crate) is_alone: bool,
}

/// The blocks of every sheet. A file's only sheet holds the times, whatever its name.
pub(crate) fn of_file<'a>(
    sheets: &'a [Sheet],
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Vec<Block<'a>> {
    let heading = |sheet: &'a Sheet| Heading::of(sheet.caption()).filter(|_| sheets.len() > 1);
    sheets.iter().flat_map(|sheet| cut(sheet, heading(sheet), options.rows, ledger)).collect()
}

/// The blocks of a sheet that has this `heading`: the likeliest to hold the times comes first.
pub(crate) fn cut<'a>(
    sheet: &'a Sheet,
    heading: Option<Heading<'a>>,
    rows: Option<Rows>,
    ledger: &mut Ledger,
) -> Vec<Block<'a>> {
    if let Some(listing) =
        heading.is_none().then(|| BenchmarkFile::find(&sheet.grid, rows)).flatten()
    {
        let view = View::new(sheet, (0..sheet.grid.len() as u32).collect());
        let header = Header::none(0);
        return vec![Block {
            view,
            header,
            heading,
            topic: None,
            listing: Some(listing),
            is_alone: true,
        }];
    }
    let (mut blocks, whole) = (Vec::new(), without_comments(sheet, ledger));
    // Each part has the heading that holds over it, and whether it is in the sheet's first corner.
    let mut parts = vec![(whole, heading, true)];
    while let Some((view, inherited, is_first)) = parts.pop() {
        if view.len() == 0 {
            continue;
        }
        let may_cut = blocks.len() + parts.len() < MOST_BLOCKS;
        let sides = sides::find(&view);
        if sides.is_split() && may_cut {
            let ranges = [
                (sides.right, false),
                (sides.left.clone(), is_first),
                (sides.main, is_first && sides.left.is_empty()),
            ];
            let filled = ranges.into_iter().filter(|(range, _)| !range.is_empty());
            parts.extend(
                filled.map(|(range, is_first)| (view.of_columns(range), inherited, is_first)),
            );
            continue;
        }
        let view = if sides.margin > 0 { view.of_columns(sides.margin..usize::MAX) } else { view };
        let titles = (0..view.len()).take_while(|&row| view.is_title(row));
        let own = titles.clone().filter(|_| !is_first).find_map(|row| ends::heading_at(&view, row));
        let titled = titles.take(5).find_map(|row| view.filled(row).find_map(Topic::of_title));
        // The table under a title such as `Shifts` is no part of the setups above it.
        let is_apart = !is_first && titled.is_some_and(Topic::is_of_the_shop);
        let heading = own.or(inherited.filter(|_| !is_apart));
        let named = Topic::of_title(sheet.caption());
        let topic = if is_first { named.or(titled) } else { titled.or(named) };
        let header = Header::find(&view, heading.is_some(), topic);
        match ends::find(&view, &header, heading.is_some()).filter(|_| may_cut) {
            Some(end) => parts.extend([
                (view.of_rows(end..view.len()), heading, false),
                (view.of_rows(0..end), inherited, is_first),
            ]),
            None => {
                blocks.push(Block { view, header, heading, topic, listing: None, is_alone: false })
            }
        }
    }
    if let [only] = &mut blocks[..] {
        only.is_alone = true;
    }
    blocks
}

/// Also without the rules under headers.
fn without_comments<'a>(sheet: &'a Sheet, ledger: &mut Ledger) -> View<'a> {
    let grid = &sheet.grid;
    // If most rows of numbers start with #, that is how the jobs are named.
    let has_numbers = |row: &Row| row.cells().skip(1).take(50).any(is_number);
    let sample = grid.rows().take(SAMPLE).filter(has_numbers);
    let marked = sample.clone().filter(|row| row.is_comment() && row.get(0).len() > 1);
    let marks_are_names = 2 * marked.count() > sample.count();

    let is_exempt =
        |row: Row| marks_are_names && row.len() > 1 || is_marked_header(row, grid.origin);
    let mut rows = Vec::with_capacity(grid.len());
    for (row, index) in grid.rows().zip(0..) {
        if row.is_comment() && !is_exempt(row) {
            set_comment_aside(sheet, row, ledger);
        } else if !is_rule(row) {
            rows.push(index);
        }
    }
    View::new(sheet, rows)
}

/// One that looks like a row of data gets no excuse, so that the account warns of it.
pub(crate) fn set_comment_aside(sheet: &Sheet, row: Row, ledger: &mut Ledger) {
    let values: usize = row.cells().skip(1).map(values_in).sum();
    let is_data = match sheet.grid.origin {
        Origin::Words => row.get(0).len() > 1 && 2 * values > row.len(),
        _ => values > 0 && 2 * values + 1 >= row.filled().count() && !row.get(0).starts_with("# "),
    };
    if !is_data {
        ledger.set_aside(Region::row(sheet, row), "a comment");
    }
}

/// `# job M1 M2`, or `#` as the name of the job column.
fn is_marked_header(row: Row, origin: Origin) -> bool {
    let is_label = |cell: &str| Role::of(cell).is_some() || is_slot_label(cell);
    let mut labels = row.cells().skip(1).take(50);
    if origin == Origin::Words {
        return row.len() > 2 && labels.all(is_label);
    }
    let first = row.get(0);
    row.len() > 1 && is_label(first) && !first.contains(':') && !labels.any(is_number)
}

/// A line of dashes under a header.
#[inline]
fn is_rule(row: Row) -> bool {
    row.filled().all(|cell| cell.bytes().all(|byte| b"-=+:_| ".contains(&byte)))
        || row.len() == 1 && row.get(0).len() <= 5 && row.get(0).to_lowercase().starts_with("sep=")
}
