//! A sheet is cut into blocks, each a table with its titles, or some notes.
//!
//! A part of a sheet is cut at empty columns ([`sides`]), and else where another header begins
//! ([`ends`]), until neither finds a place. [`find_header`] is the only code that finds a header.

mod ends;
mod header;
mod labels;
mod lists;
mod sides;
mod view;

pub(crate) use header::*;
pub(crate) use view::*;

use crate::base::Role;
use crate::cells::{MappedTable, Origin, Row, is_rule};
use crate::values::is_number;
use crate::words::{Heading, is_of_the_shop, is_slot_label, topic_of};
use ends::heading_at;
use sides::Sides;

/// A sheet is cut no further than this. The audit still sees every number.
const MOST_BLOCKS: usize = 100;

/// Has at least one row.
#[derive(Clone)]
pub(crate) struct Block<'a> {
    pub(crate) view: View<'a>,
    pub(crate) header: Header,
    /// Whether its title or its sheet's name says that it has transport or setup times.
    pub(crate) heading: Option<Heading<'a>>,
    /// The planner's table that its title or its sheet's name speaks of, perhaps by chance.
    pub(crate) topic: Option<&'static str>,
    /// Whether the sheet is a benchmark file, which is not cut.
    pub(crate) is_benchmark: bool,
    /// Whether it is its sheet's only block.
    pub(crate) is_alone: bool,
}

impl<'a> Block<'a> {
    /// A sheet that is a benchmark file.
    pub(crate) fn of_benchmark(view: View<'a>) -> Self {
        Self { is_benchmark: true, is_alone: true, ..Self::bare(view) }
    }

    fn bare(view: View<'a>) -> Self {
        let header = Header::none(0);
        Self { view, header, heading: None, topic: None, is_benchmark: false, is_alone: false }
    }

    /// The blocks of a sheet that has this `heading`. The likeliest to hold the times comes first.
    pub(crate) fn all_of(sheet: View<'a>, heading: Option<Heading<'a>>) -> Vec<Self> {
        let (mut blocks, named) = (Vec::new(), topic_of(sheet.sheet.caption(), sheet.topics));
        if let Some(mapped) = sheet.sheet.mapped() {
            return Vec::from_iter(Self::of_mapped(without_comments(&sheet), mapped, heading));
        }
        // Each part has the heading over it, and whether it is in the sheet's first corner.
        let mut parts = vec![(without_comments(&sheet), heading, true)];
        while let Some((view, inherited, is_first)) = parts.pop() {
            if view.len() == 0 {
                continue;
            }
            let may_cut = blocks.len() + parts.len() < MOST_BLOCKS;
            if let Some(row) = ends::documented_title(&view).filter(|_| may_cut) {
                parts.push((view.of_rows(row..view.len()), None, false));
                parts.push((view.of_rows(0..row), inherited, is_first));
                continue;
            }
            let Sides { margin, left, main, right } = sides::find(&view);
            if may_cut && !(left.is_empty() && right.is_empty()) {
                let is_main_first = is_first && left.is_empty();
                let ranges = [(right, false), (left, is_first), (main, is_main_first)];
                let filled = ranges.into_iter().filter(|it| !it.0.is_empty());
                parts.extend(filled.map(|it| (view.of_columns(it.0), inherited, it.1)));
                continue;
            }
            let view = if margin > 0 { view.of_columns(margin..usize::MAX) } else { view };
            let titles = (0..view.len()).take_while(|&row| view.is_title(row));
            let own = titles.clone().filter(|_| !is_first).find_map(|it| heading_at(&view, it));
            let titled = titles.take(5).find_map(|row| view.topic_at(row));
            // The table under a title such as `Shifts` is no part of the setups above it.
            let is_apart = !is_first && titled.is_some_and(is_of_the_shop);
            let heading = own.or(inherited.filter(|_| !is_apart));
            let topic = if is_first { named.or(titled) } else { titled.or(named) };
            let header = find_header(&view, heading.is_some(), topic);
            if let Some(end) = ends::find(&view, &header, heading.is_some()).filter(|_| may_cut) {
                parts.push((view.of_rows(end..view.len()), heading, false));
                parts.push((view.of_rows(0..end), inherited, is_first));
                continue;
            }
            blocks.push(Self { header, heading, topic, ..Self::bare(view) });
        }
        if let [only] = &mut blocks[..] {
            only.is_alone = true;
        }
        blocks
    }

    /// A sheet that a map has made one table. `None` if nothing is left of it.
    fn of_mapped(
        view: View<'a>,
        mapped: &MappedTable,
        heading: Option<Heading<'a>>,
    ) -> Option<Self> {
        let topic = topic_of(mapped.name, view.topics);
        let heading =
            Heading::of(mapped.name).map(|it| Heading { is_vague: false, ..heading.unwrap_or(it) });
        let header = match (0..view.len()).find(|&row| Some(view.row_number(row)) == mapped.header)
        {
            Some(top) if top + 2 < view.len() && is_units(&view, top + 1) => {
                Header { units: Some(top + 1), body: top + 2, ..Header::one_row(top) }
            }
            Some(top) => Header::one_row(top),
            None => find_header(&view, heading.is_some(), topic),
        };
        (view.len() > 0).then(|| Self {
            header,
            heading,
            topic,
            is_alone: true,
            ..Self::bare(view)
        })
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.header.body < self.view.len()
    }

    /// Whether it has rows, and is no benchmark file and no table of transport or setups.
    pub(super) fn is_ordinary(&self) -> bool {
        !self.is_benchmark && self.heading.is_none() && self.has_rows()
    }
}

/// Under a heading the labels are names out of the instance, which may well be numbers. So there
/// the header is the first row that is no title.
pub(super) fn find_header(view: &View, has_heading: bool, topic: Option<&str>) -> Header {
    if has_heading {
        let top = (0..view.len()).find(|&row| !view.is_title(row));
        return top.map_or(Header::none(view.len()), Header::one_row);
    }
    let by_numbers = Header::over_numbers(view);
    lists::header(view, &by_numbers, topic).unwrap_or(by_numbers)
}

/// A whole sheet without its comments, and without the rules under headers.
fn without_comments<'a>(view: &View<'a>) -> View<'a> {
    let grid = &view.sheet.grid;
    // If most rows of numbers start with #, that is how the jobs are named.
    let has_numbers = |row: &Row| row.cells().skip(1).take(50).any(is_number);
    let sample = grid.rows().take(SAMPLE).filter(has_numbers);
    let marked = sample.clone().filter(|row| row.is_comment() && row.get(0).len() > 1);
    let marks_are_names = 2 * marked.count() > sample.count();

    let is_exempt = |row: Row| {
        marks_are_names && row.len() > 1
            || is_marked_header(row, grid.origin)
            || is_marked_name(row, grid.origin)
    };
    let mut rows = Vec::with_capacity(grid.len());
    for (row, index) in grid.rows().zip(0..) {
        let is_mapped =
            view.sheet.mapped().is_some_and(|it| it.header == Some(row.number as usize));
        if row.is_comment() && !is_exempt(row) && !is_mapped {
            view.ledger.set_comment_aside(view.sheet, row);
        } else if !is_rule(row) {
            rows.push(index);
        }
    }
    view.with_rows(rows)
}

/// `# 105` before the cells of a job. Nobody comments a row out in a workbook.
fn is_marked_name(row: Row, origin: Origin) -> bool {
    let name = row.get(0).strip_prefix('#').unwrap_or("").trim();
    let may_be = origin == Origin::Workbook
        || matches!(origin, Origin::Separated(_))
            && row.get(0).starts_with("# ")
            && is_number(name);
    may_be && !name.is_empty() && row.filled().count() > 2 && row.cells().skip(1).any(is_number)
}

/// `# job M1 M2`, or `#` as the name of the job column.
fn is_marked_header(row: Row, origin: Origin) -> bool {
    let is_label = |cell: &str| Role::of(cell).is_some() || is_slot_label(cell);
    let mut labels = row.cells().skip(1).take(50);
    if origin == Origin::Words {
        return row.len() > 2 && labels.all(is_label);
    }
    let first = row.get(0);
    let is_first_a_label = is_label(first) && !first.contains(':');
    row.len() > 1 && is_first_a_label && !labels.any(is_number)
}
