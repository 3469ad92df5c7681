//! Step 3: each column gets a role, and then each table a purpose.
//!
//! Every block is described alike, whatever it turns out to be: it is turned if its machines run
//! down the side ([`orientation`]), and its [`Columns`] are named. [`purpose`] says what such a
//! table can be, and [`choice`] which of them holds the times.

mod choice;
mod column;
mod columns;
mod guesses;
mod orientation;
mod purpose;
mod sample;

pub(crate) use column::Column;
pub(crate) use columns::Columns;
pub(crate) use orientation::mostly;
pub(crate) use purpose::{Purpose, routes};
pub(crate) use sample::{Sample, is_route};

use crate::account::{Ledger, Spot};
use crate::blocks::{Block, Header, View};
use crate::error::{ReadError, Result};
use crate::flags::Flags;
use crate::{ReadOptions, Rows};

/// A block, and what it means.
pub(crate) struct Table<'a> {
    /// As it stands in the sheet.
    pub(crate) block: Block<'a>,
    /// Turned if need be, so that jobs run down the side.
    pub(crate) view: View<'a>,
    pub(crate) header: Header,
    pub(crate) sample: Sample<'a>,
    pub(crate) columns: Columns,
    /// Whether anything shows which way round it is.
    pub(crate) is_oriented: bool,
    pub(crate) purpose: Purpose<'a>,
}

/// The tables of a file.
pub(crate) struct Tables<'a> {
    /// One, or one for each level.
    pub(crate) times: Vec<Table<'a>>,
    pub(crate) others: Vec<Table<'a>>,
}

/// `stem` is the file's name, by which `--instance` may call a text's only table.
pub(crate) fn assign<'a>(
    blocks: Vec<Block<'a>>,
    stem: &str,
    options: &ReadOptions,
    ledger: &mut Ledger,
) -> Result<Tables<'a>> {
    let describe = |block| Table::describe(block, Flags::for_any_table(options));
    let mut others: Vec<_> = blocks.into_iter().map(describe).collect();
    purpose::confirm(&mut others);
    let mut times = choice::take_times(&mut others, stem, options.instance.as_deref(), ledger)?;
    if let Some(flags) = Flags::for_times(options) {
        times = times.into_iter().map(|table| Table::describe(table.block, flags)).collect();
    }
    if times.iter().all(|table| table.block.listing.is_none() && table.has_rows()) {
        let tables = times.iter().map(|it| (it, true)).chain(others.iter().map(|it| (it, false)));
        let columns = tables
            .flat_map(|(table, is_times)| table.columns.all.iter().map(move |it| (it, is_times)));
        Flags::check(options, columns)?;
    }
    Ok(Tables { times, others })
}

impl<'a> Table<'a> {
    pub(crate) fn describe(block: Block<'a>, flags: Flags) -> Self {
        let (mut view, mut header) = (block.view.clone(), block.header.clone());
        let is_plain =
            block.listing.is_none() && block.heading.is_none() && header.body < view.len();
        let rows = if is_plain { orientation::of(&view, &header, flags) } else { Some(Rows::Jobs) };
        if rows == Some(Rows::Machines) {
            view = view.turned(header.top);
            header = Header::find(&view, false);
        }
        let sample = Sample::new(&view, &header);
        let columns = match block.listing {
            Some(_) => Columns::default(),
            None => Columns::name(&sample, &header, flags),
        };
        let (is_oriented, purpose) = (rows.is_some(), Purpose::Unknown);
        let table = Self { block, view, header, sample, columns, is_oriented, purpose };
        Self { purpose: Purpose::of(&table), ..table }
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.header.body < self.view.len()
    }

    pub(crate) fn label(&self, column: usize) -> &str {
        self.columns.all.get(column).map_or("", |it| &it.label)
    }

    pub(crate) fn column_place(&self, column: usize) -> String {
        self.view.column_place(column, self.label(column))
    }

    /// Gives a fault the place of its cell.
    pub(crate) fn locate(&self, row: usize, column: usize, fault: ReadError) -> ReadError {
        self.view.locate(row, column, self.label(column), fault)
    }

    /// A column under the header, which must have rows.
    pub(crate) fn column_spot(&self, column: usize) -> Spot<'a> {
        self.view.spot(
            self.header.body..self.view.len(),
            column..column + 1,
            self.column_place(column),
        )
    }

    /// All of it, by its sheet's name if it is alone there.
    pub(crate) fn spot(&self) -> Spot<'a> {
        let spot = self.block.view.whole();
        match (self.block.is_alone, &spot.sheet.title) {
            (true, Some((_, line))) => Spot { name: format!("line {line}"), ..spot },
            (true, None) if !spot.sheet.name.is_empty() || spot.sheet.file.is_some() => {
                Spot { name: String::new(), ..spot }
            }
            _ => spot,
        }
    }
}
